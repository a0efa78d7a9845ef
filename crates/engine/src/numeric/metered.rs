//! Elimination that can be stopped after any pivot, for fields whose elements grow.
//!
//! A field's own elimination is faster, but one call of it can take any time there.

use std::collections::BTreeMap;
use std::time::Instant;

use c2z_algebra::Field;
use c2z_algebra::control::Control;
use c2z_field::{Pivots, Row, SparseRow};

use crate::tuning::{PARAMETER_FACTOR, WORD_PAIR_UNITS, WORD_UNITS};
use crate::{Run, Stop};

/// Is told of each piece of work, in budget units, and may end it.
pub type Meter<'a> = &'a (dyn Fn(u64) -> Run<()> + Sync);

/// What can end a numerical step.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub control: &'a Control,
    pub meter: Option<Meter<'a>>,
    /// If this passes between two blocks of rows, the step ends.
    pub deadline: Option<Instant>,
}

impl<'a> Limits<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, meter: None, deadline: None }
    }

    pub fn check(&self) -> Run<()> {
        self.control.check()?;
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            Err(Stop::Budget)
        } else {
            Ok(())
        }
    }
}

/// The same as [`Field::eliminate`].
pub(super) fn eliminate_metered<F: Field>(
    field: &F,
    pivots: &Pivots<'_, F::Element>,
    rows: &[Row<'_, F::Element>],
    control: &Control,
    meter: Meter<'_>,
) -> Run<Vec<SparseRow<F::Element>>> {
    let factor = if field.parameters().is_empty() { 1 } else { PARAMETER_FACTOR };
    let add = |sums: &mut BTreeMap<u32, F::Element>, column: u32, value: F::Element| {
        let sum = match sums.remove(&column) {
            Some(sum) => field.add(&sum, &value),
            None => value,
        };
        let words = field.size(&sum) as u64;
        sums.insert(column, sum);
        words
    };
    let reduce = |row: &Row<'_, F::Element>| {
        let (mut sums, mut reduced) = (BTreeMap::new(), SparseRow::default());
        row.entries().for_each(|(column, value)| _ = add(&mut sums, column, value.clone()));
        while let Some((column, value)) = sums.pop_first() {
            if field.is_zero(&value) {
                continue;
            }
            let tail = pivots.tail(column);
            if let Some(tail) = tail {
                control.check()?;
                let (multiplier, multiplier_words) = (field.neg(&value), field.size(&value) as u64);
                for (column, entry) in tail.entries() {
                    let sum_words = add(&mut sums, column, field.mul(&multiplier, entry));
                    let words = multiplier_words + field.size(entry) as u64 + sum_words;
                    meter(factor * words * (WORD_UNITS + words * WORD_PAIR_UNITS))?;
                }
            }
            if tail.is_none() || pivots.keeps_multipliers() {
                reduced.push(column, value);
            }
        }
        Ok(reduced)
    };
    rows.iter().map(reduce).collect()
}
