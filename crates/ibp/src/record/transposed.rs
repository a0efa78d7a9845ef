//! Solving the stages from the top down, recorded.
//!
//! Each integral carries its weight in each of a few sums, where `stages` gives it a coefficient for each master. The
//! substitutions are those of `stages`, transposed and in reverse, so the cost follows the sums and not the masters.

use c2z_algebra::Result;
use c2z_algebra::control::Control;
use rustc_hash::FxHashMap;

use super::lu::SparseRow;
use super::stages::{RowSum, pivots_of};
use super::tracer::{Traced, Tracer};
use crate::identities::{Expander, Scope};
use crate::integral::IntegralKey;
use crate::learn::Stage;

/// Rows of weights, and for each integral the multiples of those that add up to its own.
#[derive(Default)]
pub(super) struct Weights {
    rows: Vec<SparseRow>,
    parts: FxHashMap<IntegralKey, Vec<(Traced, usize)>>,
}

impl Weights {
    /// Adds `row`, times each factor, to the weights of the integral beside that factor.
    pub fn add(&mut self, row: SparseRow, terms: impl IntoIterator<Item = (IntegralKey, Traced)>) {
        terms
            .into_iter()
            .for_each(|(key, factor)| self.parts.entry(key).or_default().push((factor, self.rows.len())));
        self.rows.push(row);
    }

    pub fn take(&mut self, tracer: &mut Tracer, sum: &mut RowSum, key: &IntegralKey) -> SparseRow {
        let parts = self.parts.remove(key).unwrap_or_default();
        sum.of(tracer, parts.into_iter().map(|(factor, row)| (factor, &self.rows[row])))
    }

    /// Moves the weights of the stage's unknowns to its masters and to lower sectors. Other integrals of its scope get
    /// weights that add up to zero, and nobody takes those.
    pub fn pass_through(
        &mut self,
        expander: &mut Expander<'_, Tracer>,
        stage: &Stage,
        sum: &mut RowSum,
        control: &Control,
    ) -> Result<()> {
        let columns: FxHashMap<IntegralKey, u32> = stage.unknowns.iter().copied().zip(0..).collect();
        let (mut rows, mut others) = (Vec::new(), Vec::new());
        for equation in &stage.equations {
            control.check()?;
            let (own, other): (Vec<_>, Vec<_>) = expander
                .terms(equation, Scope::All)?
                .into_iter()
                .partition(|(key, _)| columns.contains_key(key));
            let mut row: SparseRow = own.into_iter().map(|(key, value)| (columns[&key], value)).collect();
            row.sort_unstable_by_key(|&(column, _)| column);
            rows.push(row);
            others.push(other);
        }
        let tracer = &mut expander.arithmetic;
        let pivots = pivots_of(tracer, rows, control)?;
        // Each pivot hands a multiple of its weights on: first to later columns, and then to earlier steps.
        let (mut handed, mut of_steps) = (vec![Vec::new(); pivots.len()], Vec::<SparseRow>::new());
        for (step, pivot) in pivots.iter().enumerate() {
            let own = self.take(tracer, sum, &stage.unknowns[pivot.column]);
            let earlier = std::mem::take(&mut handed[pivot.column])
                .into_iter()
                .map(|(factor, step): (Traced, usize)| (factor, &of_steps[step]));
            let weights = sum.of(tracer, earlier.chain([(Traced::ONE, &own)]));
            pivot.upper.iter().for_each(|&(column, factor)| handed[column as usize].push((factor, step)));
            of_steps.push(weights);
        }
        for (step, pivot) in pivots.iter().enumerate().rev() {
            control.check()?;
            let later = std::mem::take(&mut handed[step]).into_iter().chain([(Traced::ONE, step)]);
            of_steps[step] = sum.scaled(
                tracer,
                pivot.inverse,
                later.map(|(factor, step)| (factor, &of_steps[step])).collect(),
            );
            pivot.lower.iter().for_each(|&(earlier, factor)| handed[earlier as usize].push((factor, step)));
        }
        for (pivot, weights) in pivots.iter().zip(of_steps).filter(|(_, weights)| !weights.is_empty()) {
            self.add(weights, others[pivot.row].iter().map(|&(key, value)| (key, tracer.neg(value))));
        }
        Ok(())
    }
}
