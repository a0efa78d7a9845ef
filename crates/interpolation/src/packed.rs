//! Polynomials with integer coefficients, kept as compactly as their residues were.

use c2z_field::Field;
use c2z_prime::PrimeField;
use malachite::{Integer, Natural};

use crate::FiniteField;
use crate::monomials::Monomials;
use crate::polynomial::Polynomial;

/// Numbers of factors, with their exponents. Those of a denominator are negative.
pub(crate) type Powers = Vec<(u32, i32)>;

/// The top bit of a number's last word is its sign.
pub(crate) const SIGN: u32 = 1 << 31;

/// An integer as words of its magnitude, the lowest first.
#[derive(Clone, Copy)]
pub(crate) struct PackedInteger<'a>(pub &'a [u32]);

impl PackedInteger<'_> {
    pub fn is_negative(self) -> bool {
        self.0[self.0.len() - 1] & SIGN != 0
    }

    /// The words of the magnitude, the highest first.
    fn falling(self) -> impl Iterator<Item = u32> {
        self.0.iter().rev().enumerate().map(|(place, word)| if place == 0 { word & !SIGN } else { *word })
    }

    pub fn is_unit(self) -> bool {
        self.short_magnitude() == Some(1)
    }

    pub fn short_magnitude(self) -> Option<u128> {
        self.falling()
            .try_fold(0, |high: u128, word| (high >> 96 == 0).then(|| high << 32 | u128::from(word)))
    }

    pub fn magnitude(self) -> Natural {
        self.short_magnitude().map(Natural::from).unwrap_or_else(|| {
            let words: Vec<_> = self.falling().map(u64::from).collect();
            let limb = |pair: &[u64]| pair.iter().fold(0, |high, word| high << 32 | word);
            Natural::from_owned_limbs_asc(words.rchunks(2).map(limb).collect())
        })
    }

    pub fn integer(self) -> Integer {
        Integer::from_sign_and_abs(!self.is_negative(), self.magnitude())
    }

    pub fn modulo(self, field: &PrimeField) -> u64 {
        let size = if field.modulus() >> 32 == 0 {
            self.falling().fold(0, |high, word| field.reduce(high << 32 | u64::from(word)))
        } else if let Some(size) = self.short_magnitude() {
            u64::try_from(size)
                .map_or_else(|_| (size % u128::from(field.modulus())) as u64, |size| field.reduce(size))
        } else {
            self.falling().fold(0, |high, word| field.add(&field.mul(&high, &(1 << 32)), &word.into()))
        };
        if self.is_negative() { field.neg(&size) } else { size }
    }

    /// Appends the magnitude in decimal digits.
    pub fn write(self, text: &mut String) {
        let mut digits = itoa::Buffer::new();
        match self.short_magnitude() {
            Some(size) if size >> 64 == 0 => text.push_str(digits.format(size as u64)),
            Some(size) => text.push_str(digits.format(size)),
            None => text.push_str(&self.magnitude().to_string()),
        }
    }
}

/// A polynomial with integer coefficients, over an integer denominator.
#[derive(Clone, Debug)]
pub(crate) struct PackedPolynomial {
    pub monomials: Monomials,
    /// The words of one number.
    pub width: usize,
    /// The denominator, then the coefficient of each monomial.
    pub words: Vec<u32>,
    /// The weighted degree that the dropped variable fills each term up to.
    pub weight: u32,
}

impl PackedPolynomial {
    pub fn denominator(&self) -> PackedInteger<'_> {
        PackedInteger(&self.words[..self.width])
    }

    /// Visits the terms that are not zero.
    pub fn for_each<'a>(&'a self, mut visit: impl FnMut(&[u32], PackedInteger<'a>)) {
        let mut numbers = self.words.chunks_exact(self.width).skip(1);
        self.monomials.for_each(|exponents| {
            if let Some(words) = numbers.next().filter(|words| words.iter().any(|word| *word != 0)) {
                visit(exponents, PackedInteger(words));
            }
        });
    }

    /// The value at a point of the axes, without the denominator.
    pub fn at(&self, field: &FiniteField, point: &[u64]) -> u64 {
        let mut numbers = self.words.chunks_exact(self.width).skip(1);
        self.monomials.value(field, point, &mut || {
            numbers.next().map_or(0, |words| PackedInteger(words).modulo(field.base()))
        })
    }

    /// The number of terms, counted up to two.
    pub fn few_terms(&self) -> usize {
        let numbers = self.words.chunks_exact(self.width).skip(1);
        numbers.filter(|words| words.iter().any(|word| *word != 0)).take(2).count()
    }

    /// The image of the polynomial, without its denominator.
    pub fn modulo(&self, field: &FiniteField) -> Polynomial<u64> {
        let mut terms = Vec::new();
        self.for_each(|exponents, c| terms.push((exponents.into(), c.modulo(field.base()))));
        Polynomial::new(field, terms)
    }
}
