//! A list of leading terms, and which of them divide a given term.

use std::ops::Index;

use c2z_algebra::{Component, Monomial};
use rustc_hash::FxHashMap;

use super::place::Place;

#[derive(Clone, Default)]
pub(super) struct Leads {
    places: Vec<Place>,
    masks: Vec<u64>,
    by_component: FxHashMap<Component, Vec<usize>>,
}

/// A divisor has no bit that its multiple lacks, so one instruction refutes most divisions.
fn mask(monomial: &Monomial) -> u64 {
    const BITS_FOR_A_VARIABLE: u32 = 4;
    let bits = |(variable, exponent): (usize, u32)| {
        ((1u64 << exponent.min(BITS_FOR_A_VARIABLE)) - 1).rotate_left(variable as u32 * BITS_FOR_A_VARIABLE)
    };
    monomial.powers().map(bits).fold(0, |mask, bits| mask | bits)
}

impl Index<usize> for Leads {
    type Output = Place;

    fn index(&self, index: usize) -> &Place {
        &self.places[index]
    }
}

impl Leads {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn push(&mut self, place: Place) {
        self.by_component.entry(place.component).or_default().push(self.places.len());
        self.masks.push(mask(&place.monomial));
        self.places.push(place);
    }

    /// Hides a term from all searches. The others keep their positions.
    pub fn retire(&mut self, index: usize) {
        self.by_component.entry(self.places[index].component).or_default().retain(|&other| other != index);
    }

    /// The positions, in order, of the terms in `component`.
    pub fn leading_in(&self, component: Component) -> &[usize] {
        self.by_component.get(&component).map_or(&[], Vec::as_slice)
    }

    /// The positions, in order, of the terms that divide the given one.
    pub fn divisors(&self, (monomial, component): (&Monomial, Component)) -> impl Iterator<Item = usize> {
        let lacking = !mask(monomial);
        let divides =
            move |&index: &usize| self.masks[index] & lacking == 0 && self[index].monomial.divides(monomial);
        self.leading_in(component).iter().copied().filter(divides)
    }

    /// Whether one of the terms divides the given one.
    pub fn divide(&self, term: (&Monomial, Component)) -> bool {
        self.divisors(term).next().is_some()
    }
}
