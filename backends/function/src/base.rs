//! The fields that parameters can be added to.

use c2z_field::{Digest, Field};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, reduce};
use malachite::Integer;

use crate::polynomial::{Polynomial, gcd};

/// A field that [`RationalFunctions`](crate::RationalFunctions) can extend: Q or a prime field.
pub trait BaseField: Field + Sealed {}

impl BaseField for Rationals {}
impl BaseField for PrimeField {}

/// What differs between the bases.
pub trait Sealed: Field {
    /// Whether this is Q.
    const IS_RATIONALS: bool;

    /// The field itself, unless it is Q.
    fn as_prime_field(&self) -> Option<PrimeField>;

    /// The image of `a` in `field`, which is the base itself unless that is Q.
    fn residue(a: &Self::Element, field: &PrimeField) -> Option<u64>;

    /// Makes `digest` depend on all of `a`.
    fn absorb(digest: &mut Digest, a: &Self::Element);

    /// The image of an integer.
    fn long_integer(&self, n: Integer) -> Self::Element;

    /// A greatest common divisor of two polynomials that are not constant.
    fn gcd(&self, a: &Polynomial<Self::Element>, b: &Polynomial<Self::Element>) -> Polynomial<Self::Element>;
}

impl Sealed for Rationals {
    const IS_RATIONALS: bool = true;

    fn as_prime_field(&self) -> Option<PrimeField> {
        None
    }

    fn residue(a: &Rational, field: &PrimeField) -> Option<u64> {
        reduce(a, field)
    }

    fn absorb(digest: &mut Digest, a: &Rational) {
        c2z_rational::absorb(digest, a);
    }

    fn long_integer(&self, n: Integer) -> Rational {
        n.into()
    }

    fn gcd(&self, a: &Polynomial<Rational>, b: &Polynomial<Rational>) -> Polynomial<Rational> {
        gcd::with_short_cuts(self, [a, b], gcd::over_rationals)
    }
}

impl Sealed for PrimeField {
    const IS_RATIONALS: bool = false;

    fn as_prime_field(&self) -> Option<PrimeField> {
        Some(*self)
    }

    fn residue(a: &u64, _: &PrimeField) -> Option<u64> {
        Some(*a)
    }

    fn absorb(digest: &mut Digest, a: &u64) {
        digest.absorb(*a);
    }

    fn long_integer(&self, n: Integer) -> u64 {
        reduce(&n.into(), self).expect("an integer has no denominator")
    }

    fn gcd(&self, a: &Polynomial<u64>, b: &Polynomial<u64>) -> Polynomial<u64> {
        gcd::with_short_cuts(self, [a, b], |a, b| gcd::over_prime_field(self, a, b))
    }
}
