//! Terms without their coefficients, as keys of maps and heaps.

use std::cmp::Ordering;

use c2z_algebra::{Component, Monomial, Term, TermOrder};

/// A term without its coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub monomial: Monomial,
    pub component: Component,
}

impl Place {
    pub fn of<E>(term: &Term<E>) -> Self {
        Self { monomial: term.monomial.clone(), component: term.component }
    }

    pub fn parts(&self) -> (&Monomial, Component) {
        (&self.monomial, self.component)
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.component == other.component && self.monomial.divides(&other.monomial)
    }
}

/// A place that compares by an order.
#[derive(Clone)]
pub(super) struct Ranked<'a> {
    pub place: Place,
    pub order: &'a TermOrder,
}

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.compare(self.place.parts(), other.place.parts())
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place
    }
}

impl Eq for Ranked<'_> {}
