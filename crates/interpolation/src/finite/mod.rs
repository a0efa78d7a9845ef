//! The finite fields in which parameters get their values: a prime field, or a `galois` extension of one that
//! has too few elements. `lanewise` computes in either, sixteen elements at a time. A `large` extension confirms
//! what was found in them.

mod galois;
mod lanewise;
mod large;

use c2z_field::{Field, Pivots, Random, Row, SparseRow};
use c2z_prime::PrimeField;
use galois::Galois;
pub use lanewise::Lanewise;
use large::Large;

use crate::tuning::ENOUGH_POINTS;

/// The field of an image of `RationalFunctions`: a prime field, or an extension of a
/// small one.
///
/// An element is one word, and the residues of the prime field stand for themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FiniteField(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Prime(PrimeField),
    Galois(&'static Galois),
    Large(&'static Large),
}

macro_rules! either {
    ($self:ident.$name:ident($($argument:expr),*)) => {
        match &$self.0 {
            Kind::Prime(field) => field.$name($($argument),*),
            Kind::Galois(field) => field.$name($($argument),*),
            Kind::Large(field) => field.$name($($argument),*),
        }
    };
}

impl From<PrimeField> for FiniteField {
    fn from(field: PrimeField) -> Self {
        Self(Kind::Prime(field))
    }
}

impl FiniteField {
    /// The smallest field around `base` with enough points to sample.
    #[doc(hidden)]
    pub fn around(base: PrimeField) -> Self {
        if base.modulus() < ENOUGH_POINTS { Self(Kind::Galois(Galois::over(base))) } else { base.into() }
    }

    /// An extension of the same prime field with at least 2^`bits` elements, which shares no others with this one.
    /// `None` if its elements would not fit a word.
    #[doc(hidden)]
    pub fn other_extension(&self, bits: u32) -> Option<Self> {
        let own_degree = self.order().ilog(self.base().modulus());
        Large::over(*self.base(), bits, own_degree as usize).map(|field| Self(Kind::Large(field)))
    }

    /// A random element.
    #[doc(hidden)]
    pub fn draw(&self, random: &mut Random) -> u64 {
        match self.0 {
            Kind::Large(field) => field.draw(random),
            _ => random.below(self.order()),
        }
    }

    /// The prime field inside.
    #[doc(hidden)]
    pub fn base(&self) -> &PrimeField {
        match &self.0 {
            Kind::Prime(field) => field,
            Kind::Galois(field) => &field.base,
            Kind::Large(field) => &field.base,
        }
    }

    /// The number of elements.
    #[doc(hidden)]
    pub fn order(&self) -> u64 {
        match self.0 {
            Kind::Prime(field) => field.modulus(),
            Kind::Galois(field) => field.order,
            Kind::Large(field) => field.order(),
        }
    }
}

impl Field for FiniteField {
    type Element = u64;
    type Image = Self;

    fn name(&self) -> String {
        either!(self.name())
    }

    fn characteristic(&self) -> u64 {
        self.base().modulus()
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        either!(self.add(a, b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        either!(self.sub(a, b))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        either!(self.neg(a))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        either!(self.mul(a, b))
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        either!(self.inv(a))
    }

    /// An element outside the prime field is written as its number.
    fn format(&self, a: &u64) -> String {
        either!(self.format(a))
    }

    fn integer(&self, n: i64) -> u64 {
        self.base().integer(n)
    }

    fn eliminate(&self, pivots: &Pivots<'_, u64>, rows: &[Row<'_, u64>]) -> Vec<SparseRow<u64>> {
        either!(self.eliminate(pivots, rows))
    }
}
