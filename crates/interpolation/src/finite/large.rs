//! Extensions of prime degree that are as large as a word allows.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use c2z_field::residues::{DEGREES, Residues};
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;

/// GF(pᵏ). An element is a polynomial in t, each coefficient in a few bits of its own, the constant one lowest.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Large {
    pub base: PrimeField,
    degree: usize,
    /// The bits of one coefficient.
    width: usize,
    /// The coefficients of tᵏ.
    top_power: Vec<u64>,
}

impl Large {
    /// The smallest extension with 2^`bits` elements whose degree does not divide `avoided`. Each is built once.
    pub fn over(base: PrimeField, bits: u32, avoided: usize) -> Option<&'static Self> {
        static BUILT: Mutex<BTreeMap<(u64, usize), &'static Large>> = Mutex::new(BTreeMap::new());
        let (prime, width) = (base.modulus(), (base.modulus() - 1).ilog2() as usize + 1);
        let mut fitting = DEGREES.into_iter().take_while(|degree| degree * width < 64);
        let degree = fitting
            .find(|&degree| !avoided.is_multiple_of(degree) && prime.pow(degree as u32).ilog2() >= bits)?;
        let build = || {
            let modulus = Residues::irreducible(&base, degree, &mut Random::new(0)).modulus;
            let top_power = modulus.iter().map(|coefficient| base.neg(coefficient)).collect();
            &*Box::leak(Box::new(Self { base, degree, width, top_power }))
        };
        Some(
            BUILT.lock().unwrap_or_else(PoisonError::into_inner).entry((prime, degree)).or_insert_with(build),
        )
    }

    pub fn order(&self) -> u64 {
        self.base.modulus().pow(self.degree as u32)
    }

    pub fn draw(&self, random: &mut Random) -> u64 {
        self.packed((0..self.degree).map(|_| random.below(self.base.modulus())))
    }

    fn coefficients(&self, a: u64) -> impl Iterator<Item = u64> {
        (0..self.degree).map(move |place| a >> (place * self.width) & ((1 << self.width) - 1))
    }

    fn packed(&self, coefficients: impl Iterator<Item = u64>) -> u64 {
        coefficients.enumerate().map(|(place, coefficient)| coefficient << (place * self.width)).sum()
    }

    /// The product for a degree of at most `ROOM / 2`. No sum overflows, since (2k − 1)·p² is below 2⁶⁴.
    fn product<const ROOM: usize>(&self, a: u64, b: u64) -> u64 {
        let (mut sums, mut right) = ([0u64; ROOM], [0u64; ROOM]);
        right.iter_mut().zip(self.coefficients(b)).for_each(|(place, coefficient)| *place = coefficient);
        let add_multiple = |sums: &mut [u64], factor: u64, row: &[u64]| {
            sums.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += factor * entry);
        };
        for (shift, factor) in self.coefficients(a).enumerate() {
            add_multiple(&mut sums[shift..], factor, &right[..self.degree]);
        }
        for shift in (0..self.degree - 1).rev() {
            let top = self.base.reduce(sums[shift + self.degree]);
            add_multiple(&mut sums[shift..], top, &self.top_power);
        }
        self.packed(sums[..self.degree].iter().map(|&sum| self.base.reduce(sum)))
    }
}

impl Field for &'static Large {
    type Element = u64;
    type Image = Self;

    fn name(&self) -> String {
        format!("GF({})", self.order())
    }

    fn characteristic(&self) -> u64 {
        self.base.modulus()
    }

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        if self.width == 1 {
            return a ^ b;
        }
        self.packed(self.coefficients(*a).zip(self.coefficients(*b)).map(|(a, b)| self.base.add(&a, &b)))
    }

    fn neg(&self, a: &u64) -> u64 {
        if self.width == 1 { *a } else { self.packed(self.coefficients(*a).map(|a| self.base.neg(&a))) }
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if self.degree <= 4 { self.product::<8>(*a, *b) } else { self.product::<128>(*a, *b) }
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| self.pow(a, self.order() - 2))
    }

    fn format(&self, a: &u64) -> String {
        a.to_string()
    }

    fn parameters(&self) -> Vec<(String, u64)> {
        vec![("t".to_owned(), 1 << self.width)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn over(prime: u64, bits: u32) -> &'static Large {
        Large::over(PrimeField::new(prime).unwrap(), bits, 1).unwrap()
    }

    c2z_field::field_laws!(binary, over(2, 30));
    c2z_field::field_laws!(ternary, over(3, 20));
    c2z_field::field_laws!(cubic, over(32003, 40));
    c2z_field::field_laws!(quadratic, over((1 << 31) - 1, 60));
}
