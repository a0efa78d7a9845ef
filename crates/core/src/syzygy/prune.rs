//! The third stage: from any generating set to an irredundant one. Every algorithm ends here.

use c2z_algebra::sorting::sort_by;
use c2z_algebra::{Algebra, Grading};
use c2z_engine::{Executor, FreeModule};

use super::Candidate;
use crate::ground::Ground;
use crate::matrix::one_by_one::first_pass;
use crate::membership::{self, if_cheap};
use crate::normalise::{Quotient, Simplified};
use crate::{Field, Options, Result, Vector};

/// The problem that a candidate holds syzygies of.
pub(super) struct Pruning<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    pub generators: &'a [Vector<F>],
    /// What counts as zero among the generators, in a quotient ring.
    pub zero_generators: Vec<Vector<F>>,
    /// What counts as zero among the syzygies.
    pub zeros: Vec<Vector<F>>,
    /// The change that made the generators from the caller's, if there was one.
    pub change: Option<&'a Simplified<F>>,
    pub options: &'a Options,
}

impl<'a, F: Field> Pruning<'a, F> {
    pub fn new(
        quotient: &Quotient<'a, F>,
        generators: &'a [Vector<F>],
        change: Option<&'a Simplified<F>>,
        candidate: &Candidate<F>,
        options: &'a Options,
    ) -> Self {
        let (zero_generators, zeros) = (quotient.zeros(generators), quotient.zeros(&candidate.vectors));
        Self { algebra: quotient.algebra, generators, zero_generators, zeros, change, options }
    }

    pub fn make_irredundant(&self, candidate: &mut Candidate<F>) -> Result<()> {
        candidate.conclude();
        match candidate.irredundant {
            None => self.drop_redundant(candidate)?,
            Some(Ground::Images) if candidate.irredundant_is_smallest => self.repeat_exactly(candidate)?,
            Some(_) => {}
        }
        candidate.conclude();
        if candidate.vectors.len() > candidate.lower_bound && !candidate.irredundant_is_smallest {
            candidate.irredundant_is_smallest = !candidate.truncated && self.are_graded(&candidate.vectors);
            candidate.conclude();
        }
        Ok(())
    }

    fn are_graded(&self, vectors: &[Vector<F>]) -> bool {
        Grading::find(self.algebra.variables.len(), self.zeros.iter().chain(vectors)).is_some()
    }

    /// Tests the vectors of high degree first, and among those the long ones.
    pub fn drop_redundant(&self, candidate: &mut Candidate<F>) -> Result<()> {
        let mut keyed: Vec<_> = candidate
            .vectors
            .drain(..)
            .map(|vector| ((vector.degree(), vector.terms.len()), vector))
            .collect();
        sort_by(&mut keyed, |a, b| a.0.cmp(&b.0));
        candidate.vectors.extend(keyed.into_iter().map(|(_, vector)| vector));
        let (kept, ground) =
            membership::irredundant(self.algebra, &self.zeros, &candidate.vectors, self.options)?;
        if kept.len() < candidate.vectors.len() {
            candidate.complete = candidate.complete.and(ground);
        }
        candidate.keep(&kept);
        candidate.irredundant = Some(ground);
        Ok(())
    }

    /// Repeats in exact arithmetic what images have said about graded syzygies, if that is cheap.
    fn repeat_exactly(&self, candidate: &mut Candidate<F>) -> Result<()> {
        let attempt = |executor: &Executor<'_, F>| {
            executor.afford_inputs()?;
            let Some(grading) = Grading::find(self.algebra.variables.len(), &candidate.vectors) else {
                return Ok(None);
            };
            let output = executor.exactly(&|cx, vectors| {
                Ok((Vec::new(), first_pass(cx, &FreeModule::new(cx.packing, Some(&grading)), &[], vectors)?))
            })?;
            Ok(Some(output.facts))
        };
        let executor = self.options.executor(self.algebra, &candidate.vectors);
        if let Some(mut kept) = if_cheap(&executor, self.options, 1, attempt)?.flatten() {
            kept.sort_unstable();
            candidate.keep(&kept);
            candidate.irredundant = Some(Ground::Exact);
        }
        Ok(())
    }
}
