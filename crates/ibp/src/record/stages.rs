//! Solving the stages from the bottom up, recorded.
//!
//! The integrals of lower sectors are put in as their short rows of masters before a sector is solved, so no
//! elimination carries them along.

use c2z_algebra::control::Control;
use c2z_algebra::{Error, Result};
use rustc_hash::FxHashMap;

use super::lu::{Pivot, SparseRow, factorize};
use super::tracer::{Traced, Tracer};
use crate::identities::{Expander, Scope};
use crate::integral::IntegralKey;
use crate::learn::Stage;

/// Integrals as rows of masters.
pub(super) type Solved = FxHashMap<IntegralKey, SparseRow>;

/// Sums multiples of rows of masters.
pub(super) struct RowSum {
    sums: Vec<Traced>,
}

impl RowSum {
    pub fn new(masters: usize) -> Self {
        Self { sums: vec![Traced::ZERO; masters] }
    }

    pub fn of<'a>(
        &mut self,
        tracer: &mut Tracer,
        terms: impl IntoIterator<Item = (Traced, &'a SparseRow)>,
    ) -> SparseRow {
        for (factor, row) in terms {
            for &(master, value) in row {
                let sum = &mut self.sums[master as usize];
                *sum = tracer.add_product(*sum, factor, value);
            }
        }
        let sums = self.sums.iter_mut().enumerate().filter(|(_, sum)| !sum.is_zero());
        sums.map(|(master, sum)| (master as u32, std::mem::replace(sum, Traced::ZERO))).collect()
    }

    /// `scale` times the sum. It scales the factors or the result, whichever are fewer.
    pub fn scaled(
        &mut self,
        tracer: &mut Tracer,
        scale: Traced,
        mut terms: Vec<(Traced, &SparseRow)>,
    ) -> SparseRow {
        terms.retain(|(_, row)| !row.is_empty());
        if terms.iter().any(|(_, row)| row.len() >= terms.len()) {
            terms.iter_mut().for_each(|(factor, _)| *factor = tracer.mul(*factor, scale));
            return self.of(tracer, terms);
        }
        self.of(tracer, terms).into_iter().map(|(master, sum)| (master, tracer.mul(sum, scale))).collect()
    }
}

/// Writes the wanted integrals of `stage` in masters. `masters` has the rows of its own masters, and `below`
/// what the lower stages have solved.
pub(super) fn solve_stage(
    expander: &mut Expander<'_, Tracer>,
    stage: &Stage,
    masters: &Solved,
    below: &Solved,
    sum: &mut RowSum,
    control: &Control,
) -> Result<Solved> {
    let columns: FxHashMap<IntegralKey, u32> = stage.unknowns.iter().copied().zip(0..).collect();
    let own: FxHashMap<IntegralKey, &SparseRow> =
        stage.masters.iter().filter_map(|key| Some((*key, masters.get(key)?))).collect();
    // The unknowns stay on the left. What is known goes to the right, and anything else cancels in the end.
    let (mut rows, mut right_sides) = (Vec::new(), Vec::new());
    for equation in &stage.equations {
        control.check()?;
        let (mut row, mut right_side) = (SparseRow::new(), Vec::new());
        for (key, value) in expander.terms(equation, Scope::All)? {
            if let Some(&column) = columns.get(&key) {
                row.push((column, value));
            } else if let Some(known) = below.get(&key).or_else(|| own.get(&key).copied()) {
                right_side.push((expander.arithmetic.neg(value), known));
            }
        }
        row.sort_unstable_by_key(|&(column, _)| column);
        rows.push(row);
        right_sides.push(right_side);
    }
    let wanted = stage.wanted.iter().filter_map(|key| columns.get(key).copied());
    let mut x = solve_system(&mut expander.arithmetic, rows, right_sides, wanted, sum, control)?;
    let mut row = |key: &IntegralKey| match columns.get(key) {
        Some(&column) => Some(std::mem::take(&mut x[column as usize])),
        None => own.get(key).map(|&row| row.clone()),
    };
    Ok(stage.wanted.iter().filter_map(|key| Some((*key, row(key)?))).collect())
}

/// The steps that solve a square system.
pub(super) fn pivots_of(tracer: &mut Tracer, rows: Vec<SparseRow>, control: &Control) -> Result<Vec<Pivot>> {
    let singular = || Error::CheckFailed("the chosen equations are dependent".to_owned());
    factorize(tracer, rows, control)?.ok_or_else(singular)
}

/// The `wanted` unknowns of a square system, whose right sides are sums of multiples of rows of masters.
pub(super) fn solve_system(
    tracer: &mut Tracer,
    rows: Vec<SparseRow>,
    mut right_sides: Vec<Vec<(Traced, &SparseRow)>>,
    wanted: impl Iterator<Item = u32>,
    sum: &mut RowSum,
    control: &Control,
) -> Result<Vec<SparseRow>> {
    let pivots = pivots_of(tracer, rows, control)?;
    let (forward, backward) = needs(&pivots, wanted);
    // Forward and backward substitution, in the notation of `Pivot`.
    let mut y = vec![SparseRow::new(); pivots.len()];
    for (step, pivot) in pivots.iter().enumerate().filter(|&(step, _)| forward[step]) {
        control.check()?;
        let mut terms = std::mem::take(&mut right_sides[pivot.row]);
        terms.extend(pivot.lower.iter().map(|&(step, factor)| (factor, &y[step as usize])));
        y[step] = sum.scaled(tracer, pivot.inverse, terms);
    }
    let mut x = vec![SparseRow::new(); pivots.len()];
    for (pivot, y) in pivots.iter().zip(y).rev().filter(|(pivot, _)| backward[pivot.column]) {
        control.check()?;
        let upper = pivot.upper.iter().map(|&(column, factor)| (factor, &x[column as usize]));
        x[pivot.column] = sum.of(tracer, [(Traced::ONE, &y)].into_iter().chain(upper));
    }
    Ok(x)
}

/// The steps whose right sides, and the columns whose values, the wanted columns depend on.
fn needs(pivots: &[Pivot], wanted: impl Iterator<Item = u32>) -> (Vec<bool>, Vec<bool>) {
    let mut backward = vec![false; pivots.len()];
    wanted.for_each(|column| backward[column as usize] = true);
    for pivot in pivots {
        if backward[pivot.column] {
            pivot.upper.iter().for_each(|&(column, _)| backward[column as usize] = true);
        }
    }
    let mut forward: Vec<_> = pivots.iter().map(|pivot| backward[pivot.column]).collect();
    for (step, pivot) in pivots.iter().enumerate().rev() {
        if forward[step] {
            pivot.lower.iter().for_each(|&(step, _)| forward[step as usize] = true);
        }
    }
    (forward, backward)
}
