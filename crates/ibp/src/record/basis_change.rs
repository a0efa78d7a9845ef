//! The change to preferred masters, recorded.

use super::lu::SparseRow;
use super::stages::RowSum;
use super::tracer::{Traced, Tracer};
use crate::scalars::Arithmetic;

/// The masters that were found count from 0, and the preferred ones follow them.
pub(super) struct BasisChange {
    found: usize,
    /// Each master of either kind, in those that stay.
    rows: Vec<SparseRow>,
}

impl BasisChange {
    pub fn new(found: usize) -> Self {
        Self { found, rows: (0..found as u32).map(|master| vec![(master, Traced::ONE)]).collect() }
    }

    /// Puts the next preferred master in the place of the most complex one that was found and that its `row`
    /// holds. If there is none, it is zero or depends on those before it, and the answer is `false`.
    pub fn prefer(&mut self, tracer: &mut Tracer, sum: &mut RowSum, row: &SparseRow) -> bool {
        let mut row = self.apply(tracer, sum, row);
        let Some(at) = row.iter().rposition(|&(master, _)| (master as usize) < self.found) else {
            return false;
        };
        let (replaced, pivot) = row.remove(at);
        let Some(inverse) = tracer.invert(&pivot) else { return false };
        let preferred = vec![(self.rows.len() as u32, Traced::ONE)];
        let terms = [(inverse, &preferred), (tracer.neg(inverse), &row)];
        let replacement = sum.of(tracer, terms);
        for row in &mut self.rows {
            if let Some(at) = row.iter().position(|&(master, _)| master == replaced) {
                let (_, factor) = row.remove(at);
                *row = sum.of(tracer, [(Traced::ONE, &*row), (factor, &replacement)]);
            }
        }
        self.rows.push(preferred);
        true
    }

    pub fn into_rows(self) -> Vec<SparseRow> {
        self.rows
    }

    pub fn apply(&self, tracer: &mut Tracer, sum: &mut RowSum, row: &SparseRow) -> SparseRow {
        sum.of(tracer, row.iter().map(|&(master, factor)| (factor, &self.rows[master as usize])))
    }
}
