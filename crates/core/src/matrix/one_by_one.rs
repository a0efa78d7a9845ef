//! Tests vectors for redundancy against a Gröbner basis of the others.

use std::ops::Range;

use c2z_engine::{Context, FreeModule, GrowingBasis, Poly, Run, Trace};

use super::PRUNING;
use super::slices::is_member;
use crate::tuning::PRUNING_LOOKAHEAD;

/// Drops what the vectors of no higher degree readily generate, and sorts the rest by degree. In a graded
/// module nothing redundant is left.
pub(crate) fn first_pass(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
) -> Run<Vec<usize>> {
    let lookahead = if module.graded { 0 } else { PRUNING_LOOKAHEAD };
    let all = [fixed, vectors].concat();
    let needed = GrowingBasis::new(module.refined_for(&all), Trace::Nothing).absorb(cx, &all, lookahead)?;
    Ok(needed.into_iter().filter_map(|position| position.checked_sub(fixed.len())).collect())
}

/// How far the tests of some vectors are. They go from the last to the first, and wherever they are stopped, those that are
/// kept generate. Each way of testing can go on where another has stopped.
pub(crate) struct Verdicts {
    pub kept: Vec<bool>,
    /// So many first vectors are still to be tested.
    untested: usize,
}

impl Verdicts {
    pub fn new(count: usize) -> Self {
        Self { kept: vec![true; count], untested: count }
    }

    pub fn are_complete(&self) -> bool {
        self.untested == 0
    }

    /// What the other tests will cost, if those so far took so many `units` and are like them.
    pub fn projected_units(&self, units: u64) -> Option<u64> {
        (units * self.untested as u64).checked_div((self.kept.len() - self.untested) as u64)
    }

    /// The vector whose turn it is.
    pub fn next(&self, cx: Context<'_>) -> Run<Option<usize>> {
        cx.control.report(PRUNING, (self.kept.len() - self.untested) as u64, Some(self.kept.len() as u64))?;
        Ok(self.untested.checked_sub(1))
    }

    pub fn decide(&mut self, is_needed: bool) {
        self.untested -= 1;
        self.kept[self.untested] = is_needed;
    }

    /// Those of `items`, one for each vector, that are kept.
    pub fn select<T: Clone>(&self, items: &[T]) -> Vec<T> {
        items.iter().zip(&self.kept).filter(|(_, kept)| **kept).map(|(item, _)| item.clone()).collect()
    }
}

/// Tests each of `vectors` that has no verdict yet against all others that are left, and the `fixed` ones.
pub(crate) fn test_each(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
    verdicts: &mut Verdicts,
) -> Run<()> {
    let untested = 0..verdicts.untested;
    if untested.is_empty() {
        return Ok(());
    }
    let mut basis = GrowingBasis::new(FreeModule { graded: false, ..module.clone() }, Trace::Nothing);
    basis.absorb(cx, &[fixed, &verdicts.select(vectors)[untested.end..]].concat(), 0)?;
    Tests { cx, fixed, vectors, verdicts }.halve(basis, untested)
}

struct Tests<'a> {
    cx: Context<'a>,
    fixed: &'a [Poly],
    vectors: &'a [Poly],
    verdicts: &'a mut Verdicts,
}

impl Tests<'_> {
    /// `others` holds every vector that is left outside `positions`. Each half shares the work on the other.
    fn halve(&mut self, others: GrowingBasis, positions: Range<usize>) -> Run<()> {
        if positions.len() == 1 {
            self.verdicts.next(self.cx)?;
            let generators = || self.others_than(positions.start);
            let is_redundant = is_member(self.cx, others, &generators, &self.vectors[positions.start])?;
            self.verdicts.decide(!is_redundant);
            return Ok(());
        }
        let middle = positions.start.midpoint(positions.end);
        let (early, late) = (positions.start..middle, middle..positions.end);
        self.halve(self.with(others.clone(), early.clone())?, late.clone())?;
        self.halve(self.with(others, late)?, early)
    }

    fn others_than(&self, position: usize) -> Vec<Poly> {
        let others = (0..self.vectors.len()).filter(|&other| other != position && self.verdicts.kept[other]);
        self.fixed.iter().chain(others.map(|other| &self.vectors[other])).cloned().collect()
    }

    fn with(&self, mut basis: GrowingBasis, positions: Range<usize>) -> Run<GrowingBasis> {
        let kept = positions.filter(|&position| self.verdicts.kept[position]);
        basis.absorb(self.cx, &Vec::from_iter(kept.map(|position| self.vectors[position].clone())), 0)?;
        Ok(basis)
    }
}
