//! A long sum that gives up its terms from the largest down. Adding to it costs only the terms added.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::place::{Place, Ranked};
use crate::Field;
use c2z_algebra::{Algebra, Term};

pub(super) struct Sum<'a, F: Field> {
    algebra: &'a Algebra<F>,
    coefficients: FxHashMap<Place, F::Element>,
    places: BinaryHeap<Ranked<'a>>,
}

impl<'a, F: Field> Sum<'a, F> {
    pub fn new(algebra: &'a Algebra<F>) -> Self {
        Self { algebra, coefficients: FxHashMap::default(), places: BinaryHeap::new() }
    }

    pub fn add(&mut self, Term { coefficient, monomial, component }: Term<F::Element>) {
        match self.coefficients.entry(Place { monomial, component }) {
            Entry::Occupied(mut sum) => *sum.get_mut() = self.algebra.field.add(sum.get(), &coefficient),
            Entry::Vacant(vacant) => {
                self.places.push(Ranked { place: vacant.key().clone(), order: &self.algebra.order });
                vacant.insert(coefficient);
            }
        }
    }

    /// Takes the leading term out.
    pub fn pop(&mut self) -> Option<Term<F::Element>> {
        loop {
            let place = self.places.pop()?.place;
            let coefficient = self.coefficients.remove(&place)?;
            if !self.algebra.field.is_zero(&coefficient) {
                return Some(Term { coefficient, monomial: place.monomial, component: place.component });
            }
        }
    }
}
