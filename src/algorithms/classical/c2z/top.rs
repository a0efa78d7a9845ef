//! The Top-syzygy set: the syzygies of the generators that are marked T. It is irredundant at all times.

use super::explain::{Name, Narrator, list};
use crate::algorithms::classical::job::{Goal, Job};
use crate::algorithms::classical::reducers::{Depth, Reducers};
use crate::{Field, Result, Vector};

pub(super) type Named<F> = (Name, Vector<F>);

pub(super) struct TopSet<'a, F: Field> {
    job: &'a Job<'a, F>,
    narrator: Narrator<'a, F>,
    /// The syzygies of generators that reduced to zero. Each has a constant entry where no other syzygy of
    /// the set has a term, so they are never redundant and make no other so.
    dependencies: Vec<Named<F>>,
    members: Vec<Named<F>>,
}

impl<'a, F: Field> TopSet<'a, F> {
    pub fn new(job: &'a Job<'a, F>) -> Self {
        Self { job, narrator: Narrator::new(job), dependencies: Vec::new(), members: Vec::new() }
    }

    pub fn add_dependency(&mut self, syzygy: Named<F>) {
        self.dependencies.push(syzygy);
    }

    /// Forgets all but the dependencies.
    pub fn clear(&mut self) {
        self.members.clear();
    }

    /// Marks syzygies that rewriting left. If they are graded, that has shown them to be new.
    pub fn offer(&mut self, fresh: Vec<Named<F>>) -> Result<()> {
        if self.job.goal == Goal::Basis || fresh.is_empty() {
            return Ok(());
        }
        let old = self.members.len();
        self.members
            .extend(fresh.into_iter().map(|(name, vector)| (name, self.job.algebra.normalize(vector))));
        let stays = if self.job.is_graded() { vec![true; self.members.len()] } else { self.needed(old)? };
        for (index, (name, _)) in self.members.iter().enumerate() {
            match (index < old, stays[index]) {
                (true, true) => {}
                (true, false) => self
                    .narrator
                    .say(|_| format!("  {name} leaves the Top-syzygy set: the others now generate it")),
                (false, true) => self.narrator.say(|_| format!("  {name} is T")),
                (false, false) => self.narrator.say(|_| format!("  {name} is F: the T syzygies generate it")),
            }
        }
        let mut stays = stays.into_iter();
        self.members.retain(|_| stays.next() == Some(true));
        Ok(())
    }

    /// The exact test.
    fn needed(&self, old: usize) -> Result<Vec<bool>> {
        let mut stays = vec![true; self.members.len()];
        let mut algebra = self.job.algebra.clone();
        algebra.order = crate::algebra::TermOrder {
            monomials: std::sync::Arc::new(crate::GrevLex),
            module: std::sync::Arc::new(crate::order::TermOverPosition::default()),
        };
        let member = |i: usize| algebra.vector(self.members[i].1.terms.clone());
        let mut order: Vec<_> = (0..stays.len()).collect();
        order.sort_by_key(|&i| (self.members[i].1.degree(), self.members[i].1.terms.len()));
        order.sort_by_key(|&i| i >= old);
        for &i in order.iter().rev() {
            if i < old && !stays[old..].contains(&true) {
                break;
            }
            stays[i] = false;
            let others: Vec<_> = (0..stays.len()).filter(|&j| stays[j]).map(member).collect();
            let options = self.job.options;
            let job = Job::new(&algebra, &others, options, Goal::Basis)?;
            let mut reducers = Reducers::new(&algebra, &options.control);
            for v in crate::algorithms::classical::buchberger::run(&job)?.basis.unwrap() {
                reducers.push(v);
            }
            stays[i] = !reducers.reduce(member(i).into(), Depth::LeadingTerm)?.value.is_zero();
        }
        Ok(stays)
    }

    fn all(&self) -> impl Iterator<Item = &Named<F>> {
        self.dependencies.iter().chain(&self.members)
    }

    pub fn names(&self) -> String {
        list(self.all().map(|(name, _)| name))
    }

    pub fn finish(self) -> Vec<Vector<F>> {
        for (name, vector) in self.all().filter(|(_, vector)| !vector.is_zero()) {
            self.narrator.say(|n| format!("  {name} = {}", n.row(&vector.terms, self.job.generators.len())));
        }
        self.dependencies.into_iter().chain(self.members).map(|(_, vector)| vector).collect()
    }
}
