//! The vector kernels, and the choice among them. All `unsafe` code of c2z lives in this folder.
#![allow(unsafe_code)]

mod choice;
pub mod lanes;

use c2z_field::{Pivots, Row, SparseRow};

pub use choice::Kernel;

use crate::PrimeField;

pub(crate) fn eliminate(
    field: &PrimeField,
    pivots: &Pivots<'_, u64>,
    rows: &[Row<'_, u64>],
) -> Vec<SparseRow<u64>> {
    c2z_field::eliminate_row_by_row(field, pivots, rows)
}
