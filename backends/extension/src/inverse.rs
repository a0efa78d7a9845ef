//! Inverses in number fields of high degree. Euclid's algorithm over Q passes through numbers far longer than those
//! of its result, so it runs modulo primes instead.

use c2z_field::univariate::Univariate;
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, Residues, reduce};

use crate::tuning::LONG_ELEMENT;

/// The inverse of `a` modulo the irreducible `monic`.
pub(crate) fn modulo(a: &[Rational], monic: &[Rational]) -> Option<Vec<Rational>> {
    let exact = Univariate(&Rationals);
    if a.len() < LONG_ELEMENT {
        return exact.inv_mod(a, monic);
    }
    let (mut random, mut residues) = (Random::new(0), Residues::default());
    loop {
        let field = PrimeField::random(&mut random);
        let Some(image) = inverse_image(a, monic, &field) else { continue };
        residues.add(&field, &image);
        let inverse = residues.rationals().map(|inverse| exact.trim(inverse));
        if inverse.as_ref().is_some_and(|inverse| is_inverse(a, inverse, monic)) {
            return inverse;
        }
    }
}

/// All coefficients of the inverse modulo a prime, unless that divides a denominator.
fn inverse_image(a: &[Rational], monic: &[Rational], field: &PrimeField) -> Option<Vec<u64>> {
    let image = |a: &[Rational]| a.iter().map(|c| reduce(c, field)).collect::<Option<Vec<_>>>();
    let mut inverse = Univariate(field).inv_mod(&image(a)?, &image(monic)?)?;
    inverse.resize(monic.len() - 1, 0);
    Some(inverse)
}

/// It multiplies without the long common denominator, which would cost a gcd for each product.
fn is_inverse(a: &[Rational], inverse: &[Rational], monic: &[Rational]) -> bool {
    let mut cleared = inverse.to_vec();
    Rationals.normalize(&mut cleared);
    let scale = cleared.last().zip(inverse.last()).map(|(cleared, own)| cleared / own);
    scale.is_some_and(|scale| Univariate(&Rationals).mul_mod(a, &cleared, monic) == [scale])
}
