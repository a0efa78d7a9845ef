//! Linear algebra over a field, on its bulk operations and on all threads.

use std::sync::OnceLock;

use c2z_field::{BLOCK_ROWS, Pivots, Row, SparseRow};
use rayon::prelude::*;

use super::Limits;
use super::metered::eliminate_metered;
use super::row::Stretch;
use crate::Run;
use crate::tuning::{CACHED_COLUMNS, PARALLEL_PRODUCTS, SPARSE_TAIL, TIMED_ROWS};
use c2z_algebra::Field;

/// Rows come to a kernel in multiples of this.
const LANES: usize = 8;

/// [`Field::eliminate`] for any number of rows, by pivots that have `entries` entries in all.
pub(super) fn eliminate<F: Field>(
    field: &F,
    pivots: &Pivots<'_, F::Element>,
    entries: usize,
    rows: &[Row<'_, F::Element>],
    limits: Limits<'_>,
) -> Run<Vec<SparseRow<F::Element>>> {
    if let Some(meter) = limits.meter {
        return eliminate_metered(field, pivots, rows, limits.control, meter);
    }
    let block = |rows| limits.check().map(|()| field.eliminate(pivots, rows));
    // Rows seldom meet in a wide and sparse system, and a full block would only spread them over more memory.
    let is_sparse = pivots.width() > CACHED_COLUMNS && entries < SPARSE_TAIL * pivots.width();
    let height = if limits.deadline.is_some() {
        TIMED_ROWS
    } else if is_sparse {
        LANES
    } else {
        BLOCK_ROWS
    };
    let blocks: Run<Vec<_>> = if rows.len() <= LANES || entries.saturating_mul(rows.len()) < PARALLEL_PRODUCTS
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
    limits: Limits<'_>,
) -> Run<Echelon<F::Element>> {
    let found: Vec<_> = rows.iter().map(|_| OnceLock::new()).collect();
    let triangle = Triangle::new(field, width, rows, &found, limits)?;
    let independent = (0..rows.len()).filter(|&index| found[index].get().is_some()).collect();
    let mut monic: Vec<_> = found.iter().filter_map(OnceLock::get).collect();
    monic.sort_unstable_by_key(|row| row.columns[0]);
    let tails: Vec<_> = monic.iter().map(|row| tail(row)).collect();
    let mut rows = eliminate(field, &triangle.pivots, triangle.entries, &tails, limits)?;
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
    limits: Limits<'_>,
) -> Run<Vec<Option<u32>>> {
    let found: Vec<_> = rows.iter().map(|_| OnceLock::new()).collect();
    Triangle::new(field, width, rows, &found, limits)?;
    Ok(found.iter().map(|pivot| Some(pivot.get()?.columns[0])).collect())
}

fn tail<E>(row: &SparseRow<E>) -> Row<'_, E> {
    Row { columns: &row.columns[1..], values: &row.values[1..] }
}

/// The pivots found so far.
struct Triangle<'a, F: Field> {
    field: &'a F,
    limits: Limits<'a>,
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
        limits: Limits<'a>,
    ) -> Run<Self> {
        let mut triangle =
            Self { field, limits, pivots: Pivots::new(vec![None; width], false), entries: 0, found };
        let numbered: Vec<_> =
            rows.iter().copied().enumerate().filter(|(_, row)| !row.columns.is_empty()).collect();
        for chunk in numbered.chunks(2 * BLOCK_ROWS) {
            triangle.absorb(chunk)?;
        }
        Ok(triangle)
    }

    /// Reduces the rows together, and then in ever smaller groups by the pivots that they give each other.
    fn absorb(&mut self, rows: &[(usize, Row<'_, F::Element>)]) -> Run<()> {
        let plain: Vec<_> = rows.iter().map(|(_, row)| *row).collect();
        let reduced = eliminate(self.field, &self.pivots, self.entries, &plain, self.limits)?;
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
    stretches: &[Stretch],
) -> Vec<F::Element> {
    let mut gathered = Vec::with_capacity(stretches.iter().map(|stretch| stretch.length as usize).sum());
    for stretch in stretches {
        let (values, negated) = sources[stretch.source as usize];
        let values = values[stretch.start as usize..][..stretch.length as usize].iter();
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
