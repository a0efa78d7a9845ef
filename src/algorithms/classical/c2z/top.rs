//! The Top-syzygy set: the syzygies of the generators that are marked T. It is irredundant at all times.

use super::explain::{Name, Narrator, list};
use crate::algorithms::classical::job::{Goal, Job};
use crate::algorithms::questions::{irredundant, outsiders};
use crate::{Certainty, Field, Options, Result, Vector};

pub(super) type Named<F> = (Name, Vector<F>);

pub(super) struct TopSet<'a, F: Field> {
    job: &'a Job<'a, F>,
    narrator: Narrator<'a, F>,
    /// The syzygies of generators that reduced to zero. Each has a constant entry where no other syzygy of
    /// the set has a term, so they are never redundant and make no other so.
    dependencies: Vec<Named<F>>,
    members: Vec<Named<F>>,
    /// What was left out on the word of images alone. A part of the syzygy module can have a far larger
    /// Gröbner basis than the whole, so the proof waits for the end.
    doubtful: Vec<Named<F>>,
    irredundant: Certainty,
}

impl<'a, F: Field> TopSet<'a, F> {
    pub fn new(job: &'a Job<'a, F>) -> Self {
        let (dependencies, members, doubtful) = Default::default();
        Self {
            job,
            narrator: Narrator::new(job),
            dependencies,
            members,
            doubtful,
            irredundant: Certainty::Proved,
        }
    }

    pub fn add_dependency(&mut self, syzygy: Named<F>) {
        self.dependencies.push(syzygy);
    }

    /// Forgets all but the dependencies.
    pub fn clear(&mut self) {
        self.members.clear();
        self.doubtful.clear();
    }

    /// Marks syzygies that rewriting left. If they are graded, that has shown them to be new.
    pub fn offer(&mut self, mut fresh: Vec<Named<F>>) -> Result<()> {
        if self.job.goal == Goal::Basis {
            return Ok(());
        }
        fresh = fresh.into_iter().map(|(name, vector)| (name, self.job.algebra.normalize(vector))).collect();
        let quick = self.job.options.clone().certify(false).fewest(false);
        if !self.job.is_graded() && !fresh.is_empty() && !self.members.is_empty() {
            let verdict = outsiders(self.job.algebra, &vectors(&self.members), &vectors(&fresh), &quick)?;
            fresh = self.keep(fresh, verdict, "is F: the T syzygies generate it");
        }
        if fresh.is_empty() {
            return Ok(());
        }
        self.narrator.say(|_| format!("  marked T: {}", list(fresh.iter().map(|(name, _)| name))));
        self.members.extend(fresh);
        if self.job.is_graded() { Ok(()) } else { self.trim(&quick) }
    }

    fn trim(&mut self, options: &Options) -> Result<()> {
        let members = std::mem::take(&mut self.members);
        let verdict = irredundant(self.job.algebra, &[], &vectors(&members), options)?;
        self.irredundant = verdict.1;
        self.members = self.keep(members, verdict, "leaves the Top-syzygy set: the others generate it");
        Ok(())
    }

    /// The syzygies at the positions of a verdict. The reader is told the `fate` of the others.
    fn keep(
        &mut self,
        all: Vec<Named<F>>,
        (positions, certainty): (Vec<usize>, Certainty),
        fate: &str,
    ) -> Vec<Named<F>> {
        let mut kept = Vec::new();
        for (position, syzygy) in all.into_iter().enumerate() {
            if positions.binary_search(&position).is_ok() {
                kept.push(syzygy);
                continue;
            }
            self.narrator.say(|_| format!("  {} {fate}", syzygy.0));
            if certainty != Certainty::Proved {
                self.doubtful.push(syzygy);
            }
        }
        kept
    }

    /// Asks again about all that is only probable, now with the caller's demand for proof.
    fn confirm(&mut self) -> Result<Certainty> {
        let mut complete = Certainty::Proved;
        if !self.doubtful.is_empty() {
            let (lost, certainty) = outsiders(
                self.job.algebra,
                &vectors(&self.members),
                &vectors(&self.doubtful),
                self.job.options,
            )?;
            for position in lost {
                self.members.push(self.doubtful[position].clone());
                self.irredundant = Certainty::Probable;
            }
            complete = certainty;
        }
        if self.irredundant != Certainty::Proved {
            self.trim(self.job.options)?;
        }
        Ok(if complete == Certainty::Proved { self.irredundant } else { complete })
    }

    fn all(&self) -> impl Iterator<Item = &Named<F>> {
        self.dependencies.iter().chain(&self.members)
    }

    pub fn names(&self) -> String {
        list(self.all().map(|(name, _)| name))
    }

    /// The set, and how sure it is that it is irredundant and generates all that was offered.
    pub fn finish(mut self) -> Result<(Vec<Vector<F>>, Certainty)> {
        let certainty = self.confirm()?;
        self.narrator.say(|n| {
            let line = |(name, vector): &Named<F>| {
                format!("\n  {name} = {}", n.row(&vector.terms, self.job.generators.len()))
            };
            format!(
                "The Top-syzygy set, in terms of the generators:{}",
                self.all().map(line).collect::<String>()
            )
        });
        if !self.job.is_graded() {
            self.narrator
                .say(|_| "It is irredundant. Moves towards fewer generators may now replace it.".to_owned());
        }
        Ok((self.dependencies.into_iter().chain(self.members).map(|(_, vector)| vector).collect(), certainty))
    }
}

fn vectors<F: Field>(syzygies: &[Named<F>]) -> Vec<Vector<F>> {
    syzygies.iter().map(|(_, vector)| vector.clone()).collect()
}
