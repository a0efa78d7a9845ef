use std::sync::atomic::{AtomicU64, Ordering};

use super::Monomial;
use crate::Field;

/// A position in a vector, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Component(pub u32);

impl Component {
    /// Components lie below this.
    pub const LIMIT: usize = 1 << 24;

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term<E> {
    pub coefficient: E,
    pub monomial: Monomial,
    pub component: Component,
}

impl<E> Term<E> {
    /// What the order compares.
    pub fn place(&self) -> (&Monomial, Component) {
        (&self.monomial, self.component)
    }
}

/// Tells rings apart. Clones of a ring share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RingId(u64);

impl RingId {
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A vector of polynomials. A polynomial is a vector with component 0 alone.
///
/// A vector belongs to the [`Ring`](crate::Ring) that made it, which also does its arithmetic. It has no
/// length: all components past its last term are zero.
#[derive(Clone, Debug)]
pub struct Vector<F: Field> {
    pub(super) ring: RingId,
    /// Strictly decreasing in the ring's order, with no zero coefficient.
    pub(crate) terms: Vec<Term<F::Element>>,
}

impl<F: Field> PartialEq for Vector<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.terms == other.terms
    }
}

impl<F: Field> Vector<F> {
    /// Whether the vector has no term.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The coefficient, monomial and component of each term, from the leading term down.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&F::Element, &Monomial, usize)> + ExactSizeIterator {
        self.terms.iter().map(|term| (&term.coefficient, &term.monomial, term.component.index()))
    }

    /// The largest total degree of a term, or `None` for zero.
    pub fn degree(&self) -> Option<u64> {
        self.terms.iter().map(|term| term.monomial.degree()).max()
    }

    /// The polynomial in one component.
    #[must_use]
    pub fn entry(&self, component: usize) -> Self {
        let terms = self.terms.iter().filter(|term| term.component.index() == component);
        Self {
            ring: self.ring,
            terms: terms.map(|term| Term { component: Component(0), ..term.clone() }).collect(),
        }
    }

    /// The number of components up to the last that is not zero.
    pub(crate) fn rank(&self) -> usize {
        self.terms.iter().map(|term| term.component.index() + 1).max().unwrap_or(0)
    }

    pub(crate) fn lead(&self) -> Option<&Term<F::Element>> {
        self.terms.first()
    }
}
