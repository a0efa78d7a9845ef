//! Sparse rows whose values belong to some field.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use c2z_algebra::Field;

/// A list of values on a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot(pub u32);

impl Slot {
    pub const ONE: Self = Self(0);
    pub const INPUTS: Self = Self(1);
    pub const UNRECORDED: Self = Self(u32::MAX);
}

/// Where some values start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    pub slot: Slot,
    pub start: usize,
}

/// Elements of a field that the holder need not know.
#[derive(Clone, Debug)]
pub struct Values {
    data: Arc<dyn Any + Send + Sync>,
    pub(super) address: Address,
}

impl Values {
    pub(super) fn new<E: Send + Sync + 'static>(values: Vec<E>, slot: Slot) -> Self {
        Self { data: Arc::new(values), address: Address { slot, start: 0 } }
    }

    /// The single value one.
    pub fn one<F: Field>(field: &F) -> Self {
        Self::new(vec![field.one()], Slot::ONE)
    }

    /// The values that a computation starts from.
    pub fn inputs<E: Send + Sync + 'static>(values: Vec<E>) -> Self {
        Self::new(values, Slot::INPUTS)
    }

    /// The values after the first `count`.
    pub fn skip(&self, count: usize) -> Self {
        Self {
            data: Arc::clone(&self.data),
            address: Address { start: self.address.start + count, ..self.address },
        }
    }

    pub(super) fn get<E: 'static>(&self) -> &[E] {
        &self.data.downcast_ref::<Vec<E>>().expect("a computation stays in one field")[self.address.start..]
    }
}

/// The columns of a row.
#[derive(Clone, Debug)]
pub(super) struct Support {
    columns: Arc<Vec<u32>>,
    range: Range<usize>,
}

impl Support {
    #[inline]
    pub fn get(&self) -> &[u32] {
        &self.columns[self.range.clone()]
    }
}

/// A sparse row. Clones and parts share its memory.
#[derive(Clone, Debug)]
pub struct Row {
    pub(super) support: Support,
    pub values: Values,
}

impl Row {
    /// `values` may go on past the columns.
    pub fn new(columns: Vec<u32>, values: Values) -> Self {
        Self { support: Support { range: 0..columns.len(), columns: Arc::new(columns) }, values }
    }

    /// A row whose columns are part of a longer list.
    pub fn shared(columns: &Arc<Vec<u32>>, range: Range<usize>, values: Values) -> Self {
        Self { support: Support { columns: Arc::clone(columns), range }, values }
    }

    #[inline]
    pub fn columns(&self) -> &[u32] {
        self.support.get()
    }

    pub fn len(&self) -> usize {
        self.support.range.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn part(&self, range: Range<usize>) -> Self {
        let start = self.support.range.start;
        let support = Support {
            columns: Arc::clone(&self.support.columns),
            range: start + range.start..start + range.end,
        };
        Self { support, values: self.values.skip(range.start) }
    }

    /// The parts that end at these rising positions.
    pub fn cut_at(&self, ends: Vec<usize>) -> Vec<Self> {
        let mut start = 0;
        ends.into_iter().map(|end| self.part(std::mem::replace(&mut start, end)..end)).collect()
    }

    pub(super) fn typed<E: 'static>(&self) -> c2z_field::Row<'_, E> {
        c2z_field::Row { columns: self.columns(), values: &self.values.get()[..self.len()] }
    }
}

/// Consecutive values of one source of a [`Gather`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub source: u32,
    pub start: u32,
    pub length: u32,
}

/// A recipe for a list of values, copied from others.
#[derive(Debug, Default)]
pub struct Gather<'a> {
    /// Each with whether it is negated.
    pub(super) sources: Vec<(&'a Values, bool)>,
    pub(super) stretches: Vec<Stretch>,
}

impl<'a> Gather<'a> {
    /// A list of so many values, each still to be [put](Self::put).
    pub fn with_places(count: usize) -> Self {
        Self { sources: Vec::new(), stretches: vec![Stretch { source: 0, start: 0, length: 1 }; count] }
    }

    #[inline]
    pub fn put(&mut self, place: usize, source: u32, index: usize) {
        self.stretches[place] = Stretch { source, start: index as u32, length: 1 };
    }

    /// Makes `values` the source of the next copies, and returns its number.
    pub fn source(&mut self, values: &'a Values, negated: bool) -> u32 {
        self.sources.push((values, negated));
        self.sources.len() as u32 - 1
    }

    /// Appends some values of a source.
    #[inline]
    pub fn copy(&mut self, source: u32, range: Range<usize>) {
        let (start, length) = (range.start as u32, range.len() as u32);
        match self.stretches.last_mut() {
            Some(stretch) if stretch.source == source && stretch.start + stretch.length == start => {
                stretch.length += length
            }
            _ => self.stretches.push(Stretch { source, start, length }),
        }
    }

    /// Appends some of `values`.
    pub fn append(&mut self, values: &'a Values, negated: bool, range: Range<usize>) {
        let source = self.source(values, negated);
        self.copy(source, range);
    }
}
