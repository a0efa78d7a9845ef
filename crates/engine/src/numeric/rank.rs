//! The rank of a matrix: sparse rounds as long as it stays sparse, and the field's dense kernel for the rest.

use c2z_algebra::{Field, parallel};
use c2z_field::{Pivots, Row, SparseRow, Team};

use super::Limits;
use super::linear::{eliminate, pivot_columns};
use crate::Run;
use crate::tuning::{DENSE_ROW_LENGTH, FEWEST_DENSE_ROWS, ROUND_SHARE};

pub(super) fn rank<F: Field>(
    field: &F,
    width: usize,
    rows: &[Row<'_, F::Element>],
    limits: Limits<'_>,
) -> Run<usize> {
    let is_small = |rows: usize| rows.min(width) < FEWEST_DENSE_ROWS;
    if is_small(rows.len()) || limits.meter.is_some() {
        return sparse_rank(field, width, rows, limits);
    }
    let is_dense = |rows: &[Row<'_, F::Element>]| entries(rows) >= DENSE_ROW_LENGTH * rows.len();
    if is_dense(rows) {
        return dense_rank(field, width, rows, limits);
    }
    // Without any pivot, this sorts each row and adds up what shares a column.
    let (mut rank, mut left) =
        (0, eliminate(field, &Pivots::new(vec![None; width], false), 0, rows, limits)?);
    loop {
        left.retain(|row| !row.columns.is_empty());
        let before = left.len();
        let found = sparse_round(field, width, &mut left, limits)?;
        rank += found;
        let rows: Vec<_> = left.iter().map(SparseRow::as_row).filter(|row| !row.columns.is_empty()).collect();
        if !is_small(rows.len()) && is_dense(&rows) {
            return Ok(rank + dense_rank(field, width, &rows, limits)?);
        }
        if is_small(rows.len()) || found * ROUND_SHARE < before {
            return Ok(rank + sparse_rank(field, width, &rows, limits)?);
        }
    }
}

fn entries<E>(rows: &[Row<'_, E>]) -> usize {
    rows.iter().map(|row| row.columns.len()).sum()
}

/// Takes the shortest row that starts in each column as a pivot, reduces the others, and counts the pivots.
fn sparse_round<F: Field>(
    field: &F,
    width: usize,
    rows: &mut Vec<SparseRow<F::Element>>,
    limits: Limits<'_>,
) -> Run<usize> {
    let (mut pivots, mut others) = (vec![SparseRow::default(); width], Vec::new());
    for mut row in rows.drain(..) {
        let pivot = &mut pivots[row.columns[0] as usize];
        if pivot.columns.is_empty() || row.columns.len() < pivot.columns.len() {
            std::mem::swap(pivot, &mut row);
        }
        others.extend((!row.columns.is_empty()).then_some(row));
    }
    for pivot in &mut pivots {
        if let Some(inverse) = pivot.values.first().and_then(|lead| field.inv(lead)) {
            field.scale(&mut pivot.values, &inverse);
        }
    }
    let tails: Vec<_> = pivots
        .iter()
        .map(|pivot| Some(Row { columns: pivot.columns.get(1..)?, values: &pivot.values[1..] }))
        .collect();
    let (count, entries) =
        (tails.iter().flatten().count(), pivots.iter().map(|pivot| pivot.columns.len()).sum());
    let others: Vec<_> = others.iter().map(SparseRow::as_row).collect();
    *rows = eliminate(field, &Pivots::new(tails, false), entries, &others, limits)?;
    Ok(count)
}

fn sparse_rank<F: Field>(
    field: &F,
    width: usize,
    rows: &[Row<'_, F::Element>],
    limits: Limits<'_>,
) -> Run<usize> {
    Ok(pivot_columns(field, width, rows, limits)?.into_iter().flatten().count())
}

fn dense_rank<F: Field>(
    field: &F,
    width: usize,
    rows: &[Row<'_, F::Element>],
    limits: Limits<'_>,
) -> Run<usize> {
    let (used, columns) = without_empty_columns(width, &mut rows.iter().map(|row| row.columns));
    let narrow: Vec<_> =
        rows.iter().zip(&columns).map(|(row, columns)| Row { columns, values: row.values }).collect();
    let (control, total) = (limits.control, Some(rows.len() as u64));
    let team = Team {
        on_each_thread: &|work| _ = parallel::map(parallel::threads(), &|_| work()),
        goes_on: &|done| control.report("rows of a rank", done as u64, total).is_ok(),
    };
    match field.dense_rank(used, &narrow, &team) {
        Some(rank) => limits.check().map(|()| rank),
        None => sparse_rank(field, used, &narrow, limits),
    }
}

/// How many columns are in use, and the columns of each row counted among those.
fn without_empty_columns(width: usize, rows: &mut dyn Iterator<Item = &[u32]>) -> (usize, Vec<Vec<u32>>) {
    let (mut rows, mut numbers): (Vec<_>, _) = (rows.map(<[u32]>::to_vec).collect(), vec![0; width]);
    rows.iter().flatten().for_each(|&column| numbers[column as usize] = 1);
    let used = numbers.iter_mut().fold(0, |before, number| before + std::mem::replace(number, before));
    rows.iter_mut().flatten().for_each(|column| *column = numbers[*column as usize]);
    (used as usize, rows)
}
