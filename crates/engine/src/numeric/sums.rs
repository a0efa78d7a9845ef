//! The arithmetic of a division that chooses its next step by the values so far. No tape can record it.

use c2z_algebra::Field;

use super::Values;
use super::row::Slot;

/// A column, and the position of the value that goes into it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub column: u32,
    pub position: u32,
}

/// A dense row that starts as zero, and the list of the factors with which vectors were added to it.
pub trait Sums {
    /// Lists the factor one.
    fn push_one(&mut self);

    /// Clears `column`. Unless it was zero, the factor that cancels it is listed, and the answer is true.
    fn push_cancelling(&mut self, column: u32) -> bool;

    /// Adds a vector times the last factor. The row is `width` long by now.
    fn add(&mut self, width: usize, entries: &[Entry], values: &Values);

    fn into_factors(self: Box<Self>) -> Values;
}

pub(super) struct SumsOver<'a, F: Field> {
    field: &'a F,
    row: Vec<F::Element>,
    factors: Vec<F::Element>,
}

impl<'a, F: Field> SumsOver<'a, F> {
    pub fn new(field: &'a F) -> Self {
        Self { field, row: Vec::new(), factors: Vec::new() }
    }
}

impl<F: Field> Sums for SumsOver<'_, F> {
    fn push_one(&mut self) {
        self.factors.push(self.field.one());
    }

    fn push_cancelling(&mut self, column: u32) -> bool {
        let sum = std::mem::replace(&mut self.row[column as usize], self.field.zero());
        let is_needed = !self.field.is_zero(&sum);
        if is_needed {
            self.factors.push(self.field.neg(&sum));
        }
        is_needed
    }

    fn add(&mut self, width: usize, entries: &[Entry], values: &Values) {
        let (field, values) = (self.field, values.get::<F::Element>());
        if self.row.len() < width {
            self.row.resize(2 * width, field.zero());
        }
        let factor = self.factors.last().expect("a factor is listed before its vector is added");
        for entry in entries {
            let sum = &mut self.row[entry.column as usize];
            *sum = field.add(sum, &field.mul(factor, &values[entry.position as usize]));
        }
    }

    fn into_factors(self: Box<Self>) -> Values {
        Values::new(self.factors, Slot::UNRECORDED)
    }
}
