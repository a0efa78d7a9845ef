//! Multiplying out, and division.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use c2z_algebra::{Component, Field, Monomial, Result, TermOrder};
use rustc_hash::FxHashMap;

use crate::divisors::{Divisor, Divisors};
use crate::plain::{Fingerprint, Prepared, Setting};

/// A term that waits to be divided.
struct Waiting<'a> {
    monomial: Monomial,
    component: Component,
    order: &'a TermOrder,
}

impl Ord for Waiting<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.compare((&self.monomial, self.component), (&other.monomial, other.component))
    }
}

impl PartialOrd for Waiting<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting<'_> {}

/// A sum of multiples of vectors, with a coefficient for each fingerprint.
pub struct Sum<'a, G: Field> {
    setting: &'a Setting<'a, G>,
    order: &'a TermOrder,
    divisors: &'a Divisors<'a, G>,
    coefficients: FxHashMap<Fingerprint, G::Element>,
    /// Without divisors nothing needs the monomials, and this stays empty.
    waiting: BinaryHeap<Waiting<'a>>,
    /// How many products of terms it has taken.
    pub products: usize,
}

impl<'a, G: Field> Sum<'a, G> {
    /// Zero, modulo `divisors`. They are a Gröbner basis in `order`.
    pub fn new(setting: &'a Setting<'a, G>, order: &'a TermOrder, divisors: &'a Divisors<'a, G>) -> Self {
        Self {
            setting,
            order,
            divisors,
            coefficients: FxHashMap::default(),
            waiting: BinaryHeap::new(),
            products: 0,
        }
    }

    /// Adds `coefficient * monomial * vector`, with each component raised by `shift`.
    pub fn add(
        &mut self,
        coefficient: &G::Element,
        (monomial, shift): (&Monomial, Component),
        vector: &Prepared<'_, G>,
    ) -> Result<()> {
        let (field, factor) = (self.setting.field, self.setting.term_fingerprint(monomial, shift));
        self.setting.control.check()?;
        self.products += vector.terms.len();
        for (term, &fingerprint) in vector.terms.iter().zip(&vector.fingerprints) {
            let product = field.mul(coefficient, &term.coefficient);
            match self.coefficients.entry(factor + fingerprint) {
                Entry::Occupied(mut sum) => *sum.get_mut() = field.add(sum.get(), &product),
                Entry::Vacant(place) => {
                    place.insert(product);
                    if !self.divisors.all.is_empty() {
                        let component = Component(term.component.0 + shift.0);
                        self.waiting.push(Waiting {
                            monomial: monomial.mul(term.monomial)?,
                            component,
                            order: self.order,
                        });
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the multiple of `divisor` that leads with this term.
    pub fn add_leading_with(
        &mut self,
        coefficient: &G::Element,
        (monomial, component): (&Monomial, Component),
        divisor: &Divisor<'_, G>,
    ) -> Result<()> {
        let shift = if divisor.is_relation { component } else { Component(0) };
        let coefficient = self.setting.field.mul(coefficient, &divisor.inverse);
        self.add(&coefficient, (&monomial.colon(divisor.lead.monomial), shift), &divisor.vector)
    }

    /// Whether division leaves a remainder. It gives up, and says no, after `most_products` in all.
    pub fn leaves_remainder(&mut self, most_products: usize) -> Result<bool> {
        let (field, divisors) = (self.setting.field, self.divisors);
        while let Some(Waiting { monomial, component, .. }) = self.waiting.pop() {
            let fingerprint = self.setting.term_fingerprint(&monomial, component);
            let negated = field.neg(&self.coefficients[&fingerprint]);
            if !field.is_zero(&negated) {
                let Some(divisor) = divisors.shortest(&monomial, component) else {
                    return Ok(true);
                };
                if self.products > most_products {
                    return Ok(false);
                }
                self.add_leading_with(&negated, (&monomial, component), divisor)?;
            }
            self.coefficients.remove(&fingerprint);
        }
        Ok(self.coefficients.values().any(|coefficient| !field.is_zero(coefficient)))
    }
}
