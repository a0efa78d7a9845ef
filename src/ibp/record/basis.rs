//! The change to preferred masters, recorded.

use super::factor::Sparse;
use super::stages::RowSum;
use super::tracer::{Traced, Tracer};
use crate::ibp::scalars::Arithmetic;

/// The masters that were found count from 0, and the preferred ones follow them.
pub(super) struct Basis {
    found: usize,
    /// Each master of either kind, in those that stay.
    rows: Vec<Sparse>,
}

impl Basis {
    pub fn new(found: usize) -> Self {
        Self { found, rows: (0..found as u32).map(|master| vec![(master, Traced::ONE)]).collect() }
    }

    /// Puts the next preferred master in the place of the most complex one that was found and that its `row`
    /// holds. If there is none, it returns the preferred masters that this one depends on.
    pub fn prefer(&mut self, tracer: &mut Tracer, sum: &mut RowSum, row: &Sparse) -> Result<(), Vec<usize>> {
        let mut row = self.apply(tracer, sum, row);
        let Some(at) = row.iter().rposition(|&(master, _)| (master as usize) < self.found) else {
            return Err(row.iter().map(|&(master, _)| master as usize - self.found).collect());
        };
        let (replaced, pivot) = row.remove(at);
        let inverse = tracer.invert(&pivot).ok_or_else(Vec::new)?;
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
        Ok(())
    }

    pub fn apply(&self, tracer: &mut Tracer, sum: &mut RowSum, row: &Sparse) -> Sparse {
        sum.of(tracer, row.iter().map(|&(master, factor)| (factor, &self.rows[master as usize])))
    }
}
