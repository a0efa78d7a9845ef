//! Extensions of the tiniest prime fields, which have too few points for a gcd by evaluation.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use c2z_field::Field;

/// A field with fewer elements than this is extended.
pub(super) const ENOUGH_POINTS: u64 = 512;

/// GF(pᵏ) by tables of logarithms. An element is its polynomial in the generator, read as a number in
/// base p, so the prime field's residues stand for themselves.
#[derive(Clone, Debug)]
pub(super) struct Galois {
    prime: u64,
    powers: Arc<[u32]>,
    logarithms: Arc<[u32]>,
}

impl Galois {
    /// The smallest extension with enough points. Its tables are built once.
    pub fn over(prime: u64) -> Self {
        static BUILT: Mutex<BTreeMap<u64, Galois>> = Mutex::new(BTreeMap::new());
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        built.entry(prime).or_insert_with(|| Self::build(prime)).clone()
    }

    fn build(prime: u64) -> Self {
        let degree = (ENOUGH_POINTS - 1).ilog(prime) + 1;
        let order = prime.pow(degree);
        // Tries each rule xᵏ = tail, until the powers of x run through all elements but zero.
        let powers_for = |tail: u64| {
            let times_x = |&a: &u64| {
                let (top, rest) = (a * prime / order, a * prime % order);
                let places = (0..degree).map(|place| prime.pow(place));
                let next = places.map(|unit| (rest / unit + top * (tail / unit)) % prime * unit).sum();
                (next != 1).then_some(next)
            };
            std::iter::successors(Some(1), times_x).map(|a| a as u32).collect::<Vec<_>>()
        };
        let mut tables = (prime..order).filter(|tail| tail % prime != 0).map(powers_for);
        let powers = tables.find(|powers| powers.len() as u64 == order - 1).expect("the group is cyclic");
        let mut logarithms = vec![0; order as usize];
        (0..).zip(&powers).for_each(|(logarithm, a)| logarithms[*a as usize] = logarithm);
        Self { prime, powers: powers.into(), logarithms: logarithms.into() }
    }

    pub fn order(&self) -> u64 {
        self.logarithms.len() as u64
    }

    fn logarithm(&self, a: u64) -> usize {
        self.logarithms[a as usize] as usize
    }

    /// The generator's power, for an exponent below twice the number of powers.
    fn power(&self, exponent: usize) -> u64 {
        self.powers[exponent.min(exponent.wrapping_sub(self.powers.len()))].into()
    }
}

impl Field for Galois {
    type Element = u64;
    type Image = Self;

    fn name(&self) -> String {
        format!("GF({})", self.order())
    }

    fn characteristic(&self) -> u64 {
        self.prime
    }

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        // a + b = b·(a/b + 1), and adding one changes only the last digit.
        let Some(ratio) = self.div(a, b) else { return *a };
        self.mul(b, &if (ratio + 1) % self.prime == 0 { ratio + 1 - self.prime } else { ratio + 1 })
    }

    fn neg(&self, a: &u64) -> u64 {
        self.mul(a, &(self.prime - 1))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if *a == 0 || *b == 0 { 0 } else { self.power(self.logarithm(*a) + self.logarithm(*b)) }
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| self.power(self.powers.len() - self.logarithm(*a)))
    }

    fn format(&self, a: &u64) -> String {
        a.to_string()
    }

    fn parameters(&self) -> Vec<(String, u64)> {
        vec![("x".to_owned(), self.prime)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    c2z_field::field_laws!(binary, Galois::over(2));
    c2z_field::field_laws!(quadratic, Galois::over(101));
}
