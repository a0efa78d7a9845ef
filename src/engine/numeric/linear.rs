//! Linear algebra over a field, on its bulk operations and on all threads.

use std::sync::OnceLock;

use c2z_field::{BLOCK_ROWS, Pivots, Row, SparseRow};
use rayon::prelude::*;

use super::row::Run;
use crate::control::Control;
use crate::{Field, Result};

/// Below so many multiplications, waking a thread costs more than it gains.
const PARALLEL_WORK: usize = 200_000;

/// Rows come to a kernel in multiples of this.
const LANES: usize = 8;

/// A full block with so many columns stays in the cache.
const CACHED_COLUMNS: usize = 2048;

/// A system is sparse if it has fewer entries than this for each column.
const SPARSE_TAIL: usize = 12;

/// [`Field::eliminate`] for any number of rows, by pivots that have `entries` entries in all.
pub(super) fn eliminate<F: Field>(
    field: &F,
    pivots: &Pivots<'_, F::Element>,
    entries: usize,
    rows: &[Row<'_, F::Element>],
    control: &Control,
) -> Result<Vec<SparseRow<F::Element>>> {
    let block = |rows| control.check().map(|()| field.eliminate(pivots, rows));
    // Rows seldom meet in a wide and sparse system, and a full block would only spread them over more memory.
    let is_sparse = pivots.width() > CACHED_COLUMNS && entries < SPARSE_TAIL * pivots.width();
    let height = if is_sparse { LANES } else { BLOCK_ROWS };
    let blocks: Result<Vec<_>> = if rows.len() <= LANES || entries.saturating_mul(rows.len()) < PARALLEL_WORK
    {
        rows.chunks(height).map(block).collect()
    } else {
        let share = rows.len().div_ceil(rayon::current_num_threads()).next_multiple_of(LANES);
        rows.par_chunks(share.min(height)).with_max_len(1).map(block).collect()
    };
    Ok(blocks?.into_iter().flatten().collect())
}

/// A reduced row echelon form.
pub(super) struct Echelon<E> {
    /// The rows that are no combination of earlier ones.
    pub independent: Vec<usize>,
    /// Monic, by rising first column.
    pub rows: Vec<SparseRow<E>>,
}

pub(super) fn echelon<F: Field>(
    field: &F,
    width: usize,
    rows: &[Row<'_, F::Element>],
    control: &Control,
) -> Result<Echelon<F::Element>> {
    let found: Vec<_> = rows.iter().map(|_| OnceLock::new()).collect();
    let triangle = Triangle::new(field, width, rows, &found, control)?;
    let independent = (0..rows.len()).filter(|&index| found[index].get().is_some()).collect();
    let mut monic: Vec<_> = found.iter().filter_map(OnceLock::get).collect();
    monic.sort_unstable_by_key(|row| row.columns[0]);
    let tails: Vec<_> = monic.iter().map(|row| tail(row)).collect();
    let mut rows = eliminate(field, &triangle.pivots, triangle.entries, &tails, control)?;
    for (row, monic) in rows.iter_mut().zip(monic) {
        row.columns.insert(0, monic.columns[0]);
        row.values.insert(0, field.one());
    }
    Ok(Echelon { independent, rows })
}

/// The pivot column that each row adds to those of the earlier rows, if any. Unlike [`echelon`], this needs no
/// back-substitution.
pub(super) fn pivot_columns<F: Field>(
    field: &F,
    width: usize,
    rows: &[Row<'_, F::Element>],
    control: &Control,
) -> Result<Vec<Option<u32>>> {
    let found: Vec<_> = rows.iter().map(|_| OnceLock::new()).collect();
    Triangle::new(field, width, rows, &found, control)?;
    Ok(found.iter().map(|pivot| Some(pivot.get()?.columns[0])).collect())
}

fn tail<E>(row: &SparseRow<E>) -> Row<'_, E> {
    Row { columns: &row.columns[1..], values: &row.values[1..] }
}

/// The pivots found so far.
struct Triangle<'a, F: Field> {
    field: &'a F,
    control: &'a Control,
    pivots: Pivots<'a, F::Element>,
    entries: usize,
    /// The pivot that each row gave.
    found: &'a [OnceLock<SparseRow<F::Element>>],
}

impl<'a, F: Field> Triangle<'a, F> {
    /// Takes in all `rows`. `found` has an empty place for each.
    fn new(
        field: &'a F,
        width: usize,
        rows: &[Row<'_, F::Element>],
        found: &'a [OnceLock<SparseRow<F::Element>>],
        control: &'a Control,
    ) -> Result<Self> {
        let mut triangle =
            Self { field, control, pivots: Pivots::new(vec![None; width], false), entries: 0, found };
        let numbered: Vec<_> =
            rows.iter().copied().enumerate().filter(|(_, row)| !row.columns.is_empty()).collect();
        for chunk in numbered.chunks(2 * BLOCK_ROWS) {
            triangle.absorb(chunk)?;
        }
        Ok(triangle)
    }

    /// Reduces the rows together, and then in ever smaller groups by the pivots that they give each other.
    fn absorb(&mut self, rows: &[(usize, Row<'_, F::Element>)]) -> Result<()> {
        let plain: Vec<_> = rows.iter().map(|(_, row)| *row).collect();
        let reduced = eliminate(self.field, &self.pivots, self.entries, &plain, self.control)?;
        let mut left = rows
            .iter()
            .map(|(index, _)| *index)
            .zip(reduced)
            .filter(|(_, row)| !row.columns.is_empty())
            .peekable();
        while let Some((index, row)) = left.next_if(|(_, row)| self.pivots.tail(row.columns[0]).is_none()) {
            self.insert(index, row);
        }
        let left: Vec<_> = left.collect();
        let left: Vec<_> = left.iter().map(|(index, row)| (*index, row.as_row())).collect();
        left.chunks(if left.len() > LANES { LANES } else { 1 }).try_for_each(|group| self.absorb(group))
    }

    fn insert(&mut self, index: usize, mut row: SparseRow<F::Element>) {
        if let Some(inverse) = self.field.inv(&row.values[0]).filter(|inverse| !self.field.is_one(inverse)) {
            self.field.scale(&mut row.values, &inverse);
        }
        let row = self.found[index].get_or_init(|| row);
        self.entries += row.columns.len();
        self.pivots.insert(row.columns[0], tail(row));
    }
}

/// `sources` holds each list with whether it is negated.
pub(super) fn gather<F: Field>(
    field: &F,
    sources: &[(&[F::Element], bool)],
    runs: &[Run],
) -> Vec<F::Element> {
    let mut gathered = Vec::with_capacity(runs.iter().map(|run| run.length as usize).sum());
    for run in runs {
        let (values, negated) = sources[run.source as usize];
        let values = values[run.start as usize..][..run.length as usize].iter();
        if let ([value], true) = (values.as_slice(), negated) {
            gathered.push(field.neg(value));
        } else if negated {
            gathered.extend(values.map(|value| field.neg(value)))
        } else {
            gathered.extend(values.cloned())
        }
    }
    gathered
}
