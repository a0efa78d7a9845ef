use c2z_field::{Evaluate, Field, Image, ImageError};
use c2z_prime::PrimeField;
use malachite::{Natural, Rational};
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::Rationals;

/// The field Q on num-rational's numbers, for callers who hold such values. A ring refuses one that is not
/// in lowest terms, as `Ratio::new_raw` can make it. It has the same images as [`Rationals`].
///
/// ```
/// use c2z_field::Field;
/// use c2z_rational::Ratios;
/// use num_rational::BigRational;
///
/// let half = BigRational::new(1.into(), 2.into());
/// assert_eq!(Ratios.add(&half, &half), Ratios.one());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ratios;

fn to_rationals(ratios: &[BigRational]) -> Vec<Rational> {
    let natural = |n: &BigInt| Natural::from_owned_limbs_asc(n.magnitude().to_u64_digits());
    let convert = |a: &BigRational| {
        Rational::from_sign_and_naturals(
            a.numer().sign() != Sign::Minus,
            natural(a.numer()),
            natural(a.denom()),
        )
    };
    ratios.iter().map(convert).collect()
}

fn to_ratio(a: &Rational) -> BigRational {
    let halves = |n: &Natural| n.limbs().flat_map(|limb| [limb as u32, (limb >> 32) as u32]).collect();
    let [size, denominator] =
        [a.numerator_ref(), a.denominator_ref()].map(|n| BigInt::from(BigUint::new(halves(n))));
    BigRational::new_raw(if *a < 0u32 { -size } else { size }, denominator)
}

impl Field for Ratios {
    type Element = BigRational;
    type Image = PrimeField;

    fn name(&self) -> String {
        Rationals.name()
    }

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn one(&self) -> BigRational {
        BigRational::one()
    }

    fn contains(&self, a: &BigRational) -> bool {
        a.denom().sign() == Sign::Plus && a.reduced().denom() == a.denom()
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a + b
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a * b
    }

    fn inv(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn format(&self, a: &BigRational) -> String {
        a.to_string()
    }

    fn integer(&self, n: i64) -> BigRational {
        BigRational::from_integer(n.into())
    }

    fn size(&self, a: &BigRational) -> usize {
        (a.numer().bits() + a.denom().bits()).div_ceil(64) as usize
    }

    fn normalize(&self, vector: &mut [BigRational]) {
        let mut rationals = to_rationals(vector);
        Rationals.normalize(&mut rationals);
        vector.iter_mut().zip(&rationals).for_each(|(a, normal)| *a = to_ratio(normal));
    }

    fn image(&self, elements: &[BigRational], seed: u64) -> Option<Image<PrimeField>> {
        Rationals.image(&to_rationals(elements), seed)
    }

    fn reconstruct(
        &self,
        inputs: &[BigRational],
        seed: u64,
        known: Option<&[u64]>,
        evaluate: &Evaluate<'_, PrimeField>,
    ) -> Result<Vec<BigRational>, ImageError> {
        Ok(Rationals
            .reconstruct(&to_rationals(inputs), seed, known, evaluate)?
            .iter()
            .map(to_ratio)
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    c2z_field::field_laws!(laws, Ratios);

    #[test]
    fn converts_long_fractions_both_ways() {
        let text = "-340282366920938463463374607431768211507/18446744073709551629";
        let rationals = to_rationals(&[text.parse().unwrap()]);
        assert_eq!([rationals[0].to_string(), to_ratio(&rationals[0]).to_string()], [text; 2]);
    }
}
