use c2z_field::{Digest, Evaluate, Field, Image, ImageError, Pivots, Row, SparseRow, eliminate_with};
use c2z_prime::PrimeField;
use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Lcm, Pow, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use rayon::prelude::*;

use crate::residues::short_fractions;
use crate::sum::{Sum, word};
use crate::{Residues, fraction_free, reduce};

/// The field Q, on malachite's numbers. c2z computes over it through prime-field images.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

/// After so many unlucky primes in a row, the function is the trouble and not the primes.
const UNLUCKY_PRIMES: usize = 4;

impl Field for Rationals {
    type Element = Rational;
    type Image = PrimeField;
    const IS_PRECOMPILED: bool = true;

    fn name(&self) -> String {
        "QQ".to_owned()
    }

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Rational {
        Rational::ZERO
    }

    fn one(&self) -> Rational {
        Rational::ONE
    }

    fn is_zero(&self, a: &Rational) -> bool {
        *a.numerator_ref() == 0u32
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        // Most numbers are short integers, and those need no gcd.
        word(a).zip(word(b)).map_or_else(|| a + b, |(a, b)| Rational::from(a + b))
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        word(a).zip(word(b)).map_or_else(|| a - b, |(a, b)| Rational::from(a - b))
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        word(a).zip(word(b)).and_then(|(a, b)| a.checked_mul(b)).map_or_else(|| a * b, Rational::from)
    }

    fn inv(&self, a: &Rational) -> Option<Rational> {
        (!self.is_zero(a)).then(|| a.reciprocal())
    }

    fn pow(&self, a: &Rational, exponent: u64) -> Rational {
        a.pow(exponent)
    }

    fn format(&self, a: &Rational) -> String {
        a.to_string()
    }

    fn write(&self, a: &Rational, out: &mut String) {
        match i64::try_from(a) {
            Ok(n) => out.push_str(itoa::Buffer::new().format(n)),
            Err(_) => out.push_str(&a.to_string()),
        }
    }

    fn integer(&self, n: i64) -> Rational {
        Rational::from(n)
    }

    fn natural(&self, digits: &str) -> Option<Rational> {
        let plain = digits.bytes().all(|digit| digit.is_ascii_digit());
        plain.then(|| digits.parse::<Natural>().ok().map(Rational::from))?
    }

    fn size(&self, a: &Rational) -> usize {
        a.significant_bits().div_ceil(64) as usize
    }

    /// Leaves coprime integers, the first non-zero one positive.
    fn normalize(&self, vector: &mut [Rational]) {
        let Some(first) = vector.iter().find(|a| !self.is_zero(a)) else { return };
        let positive = *first > 0u32;
        let (mut content, mut multiple) = (Natural::ZERO, Natural::ONE);
        for a in vector.iter() {
            if content != 1u32 {
                content = content.gcd(a.numerator_ref());
            }
            if *a.denominator_ref() != 1u32 && *a.denominator_ref() != multiple {
                multiple = multiple.lcm(a.denominator_ref());
            }
        }
        if positive && content == 1u32 && multiple == 1u32 {
            return;
        }
        for a in vector {
            let size = a.numerator_ref().div_exact(&content) * (&multiple).div_exact(a.denominator_ref());
            *a = if (*a > 0u32) == positive { Rational::from(size) } else { -Rational::from(size) };
        }
    }

    fn eliminate(
        &self,
        pivots: &Pivots<'_, Rational>,
        rows: &[Row<'_, Rational>],
    ) -> Vec<SparseRow<Rational>> {
        if fraction_free::is_worthwhile(pivots, rows) {
            return fraction_free::eliminate(pivots, rows);
        }
        eliminate_with::<Self, Sum>(self, pivots, rows)
    }

    fn guess(&self, image: &Image<PrimeField>) -> Option<Vec<Rational>> {
        short_fractions(&image.field, &image.elements)
    }

    fn image(&self, elements: &[Rational], seed: u64) -> Option<Image<PrimeField>> {
        images(elements, seed).next()
    }

    fn reconstruct(
        &self,
        inputs: &[Rational],
        seed: u64,
        known: Option<&[u64]>,
        evaluate: &Evaluate<'_, PrimeField>,
    ) -> Result<Vec<Rational>, ImageError> {
        let (mut images, mut residues) = (images(inputs, seed), Residues::default());
        if let Some((values, image)) = known.and_then(|values| Some((values, images.next()?))) {
            residues.add(&image.field, values);
        }
        let (mut used, mut unlucky) = (1, 0);
        loop {
            // A prime too many wastes little once there are several.
            let batch: Vec<_> =
                images.by_ref().take(rayon::current_num_threads().min(1 + used / 2)).collect();
            used += batch.len();
            for (image, values) in batch.iter().zip(batch.par_iter().map(evaluate).collect::<Vec<_>>()) {
                match values {
                    Ok(values) => {
                        unlucky = 0;
                        residues.add(&image.field, &values);
                        if let Some(rationals) = residues.rationals() {
                            return Ok(rationals);
                        }
                    }
                    Err(ImageError::Unlucky) if unlucky + 1 < UNLUCKY_PRIMES => unlucky += 1,
                    Err(error) => return Err(error),
                }
            }
        }
    }
}

/// Makes `digest` depend on all of `a`: its sign, and where its numerator and its denominator end.
#[doc(hidden)]
pub fn absorb(digest: &mut Digest, a: &Rational) {
    let (numerator, denominator) = (a.numerator_ref(), a.denominator_ref());
    let is_fraction = *denominator != 1u32;
    let denominator_limbs = if is_fraction { denominator.limb_count() } else { 0 };
    digest.absorb(numerator.limb_count() << 32 | denominator_limbs << 1 | u64::from(*a < 0u32));
    numerator.limbs().for_each(|limb| digest.absorb(limb));
    denominator.limbs().filter(|_| is_fraction).for_each(|limb| digest.absorb(limb));
}

/// Images of `elements` at which none of them vanishes. The primes depend on the elements, so that a change of
/// the input to suit them changes them.
fn images(elements: &[Rational], seed: u64) -> impl Iterator<Item = Image<PrimeField>> {
    let mut digest = Digest::new(seed);
    elements.iter().for_each(|a| absorb(&mut digest, a));
    let mut random = digest.random();
    std::iter::repeat_with(move || PrimeField::random(&mut random)).filter_map(|field| {
        let keep = |a: &Rational| reduce(a, &field).filter(|residue| *residue != 0 || *a == 0u32);
        Some(Image { field, elements: elements.iter().map(keep).collect::<Option<_>>()? })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    c2z_field::field_laws!(laws, Rationals);

    #[test]
    fn normalizing_clears_denominators_and_content() {
        let mut vector = [Rational::ZERO, Rational::from_signeds(-2, 3), Rational::from_signeds(4, 5)];
        Rationals.normalize(&mut vector);
        assert_eq!(vector, [0, 5, -6].map(Rational::from));
    }
}
