//! The Top-syzygy set: the syzygies of the generators that are marked T.
//!
//! While exact tests are cheap, each new syzygy gets its mark at once and the set is irredundant at every level. But
//! a part of the syzygy module can have a far larger Gröbner basis than the whole. So once the tests have used up
//! their allowance, new syzygies wait for the end of the run.

use c2z_algebra::control::Control;

use super::irredundant::irredundant;
use crate::classical::c2z::explain::{Name, Narrator, list};
use crate::classical::c2z::list::Named;
use crate::classical::setup::Setup;
use crate::tuning::{EARLY_MARK_WORDS, EXACT_MARK_WORDS};
use crate::{Certainty, Field, Result, Vector};

pub(super) struct TopSet<'a, F: Field> {
    setup: &'a Setup<'a, F>,
    narrator: Narrator<'a, F>,
    /// Those that are marked T, and after them those that wait.
    syzygies: Vec<Named<F>>,
    marked: usize,
    early_allowance: Control,
}

impl<'a, F: Field> TopSet<'a, F> {
    pub fn new(setup: &'a Setup<'a, F>) -> Self {
        let early_allowance = setup.options.control.with_allowance(EARLY_MARK_WORDS);
        Self { setup, narrator: Narrator::new(setup), syzygies: Vec::new(), marked: 0, early_allowance }
    }

    /// Takes syzygies that rewriting has not shown to be F.
    pub fn offer(&mut self, mut fresh: Vec<Named<F>>) -> Result<()> {
        fresh.retain(|(name, vector)| {
            if vector.is_zero() {
                self.narrator.say(|_| format!("  {name} is F: the definitions take it to zero"));
            }
            !vector.is_zero()
        });
        if fresh.is_empty() {
            return Ok(());
        }
        let start = self.syzygies.len();
        self.syzygies
            .extend(fresh.into_iter().map(|(name, vector)| (name, self.setup.algebra.normalize(vector))));
        match self.needed_within(&self.early_allowance, 0)? {
            Some(needed) => self.keep(&needed),
            None => self.narrator.say(|_| format!("  marked at the end: {}", list(self.names().skip(start)))),
        }
        Ok(())
    }

    /// The set, and how sure it is that it is irredundant and generates all that was offered. No generating set has
    /// fewer than `least` vectors.
    pub fn finish(mut self, least: usize) -> Result<(Vec<Named<F>>, Certainty)> {
        if self.marked == self.syzygies.len() {
            return Ok((self.syzygies, Certainty::Proved));
        }
        let (needed, certainty) = self.needed_at_last(least)?;
        self.keep(&needed);
        Ok((self.syzygies, certainty))
    }

    /// Over the field itself if that is cheap or demanded, and else at two images that agree.
    fn needed_at_last(&self, least: usize) -> Result<(Vec<usize>, Certainty)> {
        let Setup { algebra, options, .. } = *self.setup;
        if !options.certify && algebra.has_images() {
            if let Some(needed) =
                self.needed_within(&options.control.with_allowance(EXACT_MARK_WORDS), least)?
            {
                return Ok((needed, Certainty::Proved));
            }
            if let Some(needed) = self.needed_at_image(0, least)?
                && self.needed_at_image(1, least)?.as_ref() == Some(&needed)
            {
                return Ok((needed, Certainty::Probable));
            }
        }
        Ok((irredundant(algebra, &self.vectors(), least, &options.control)?, Certainty::Proved))
    }

    /// `None` if the allowance runs out.
    fn needed_within(&self, allowance: &Control, least: usize) -> Result<Option<Vec<usize>>> {
        if allowance.is_spent() {
            return Ok(None);
        }
        match irredundant(self.setup.algebra, &self.vectors(), least, allowance) {
            Err(_) if allowance.is_spent() => Ok(None),
            needed => needed.map(Some),
        }
    }

    fn needed_at_image(&self, number: u64, least: usize) -> Result<Option<Vec<usize>>> {
        let Some((algebra, vectors)) = self.setup.at_image(&self.vectors(), number) else { return Ok(None) };
        irredundant(&algebra, &vectors.iter().collect::<Vec<_>>(), least, &self.setup.options.control)
            .map(Some)
    }

    /// Marks the syzygies at these rising positions T, and drops the others.
    fn keep(&mut self, positions: &[usize]) {
        let mut newly_marked = Vec::new();
        for (position, (name, vector)) in std::mem::take(&mut self.syzygies).into_iter().enumerate() {
            let is_new = position >= self.marked;
            if positions.binary_search(&position).is_ok() {
                newly_marked.extend(is_new.then_some(name));
                self.syzygies.push((name, vector));
            } else {
                let fate = if is_new { "is F" } else { "leaves the Top-syzygy set" };
                self.narrator.say(|_| format!("  {name} {fate}: the others generate it"));
            }
        }
        if !newly_marked.is_empty() {
            self.narrator.say(|_| format!("  marked T: {}", list(newly_marked.iter())));
        }
        self.marked = self.syzygies.len();
    }

    fn vectors(&self) -> Vec<&Vector<F>> {
        self.syzygies.iter().map(|(_, vector)| vector).collect()
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.syzygies.iter().map(|(name, _)| *name)
    }

    pub fn mark_of(&self, name: Name) -> &'static str {
        match self.names().position(|other| other == name) {
            Some(position) if position < self.marked => "T",
            Some(_) => "?",
            None if matches!(name, Name::Definition(..)) => "",
            None => "F",
        }
    }
}
