//! The values on the stack of the machine.

use c2z_algebra::{Field, Vector};

use crate::code::Meaning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Ideal,
    Module,
    /// A module written as a list of lists, which Macaulay2's `matrix` takes for rows.
    Lists,
}

/// Generators, as the columns of a matrix.
#[derive(Clone, Debug)]
pub struct Generators<F: Field> {
    /// One for each generator.
    pub columns: Vec<Vector<F>>,
    /// The number of entries of each.
    pub rows: usize,
    pub(super) layout: Layout,
    pub(super) meaning: Meaning,
}

impl<F: Field> Generators<F> {
    /// Whether the generators are written as polynomials.
    pub fn is_ideal(&self) -> bool {
        self.layout == Layout::Ideal
    }

    pub(super) fn column_shape(&self) -> Shape<F> {
        if self.is_ideal() { Shape::Polynomial } else { Shape::Column(self.rows) }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape<F: Field> {
    Polynomial,
    /// A vector of so many entries that is written as a list.
    Bracket(usize),
    /// Any other vector, with a bound on its length.
    Column(usize),
    /// It has no terms in the shared list.
    Generators(Box<Generators<F>>),
}

/// A value whose terms run from `start` to the next slot's.
#[derive(Debug)]
pub(super) struct Slot<F: Field> {
    pub start: usize,
    pub shape: Shape<F>,
}
