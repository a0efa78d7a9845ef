//! Sums of products that are mostly of integers, without a gcd for each.

use c2z_field::Accumulator;
use malachite::base::num::arithmetic::traits::{AddMulAssign, NegAssign, Sign};
use malachite::{Natural, Rational};

use crate::Rationals;

#[derive(Default)]
pub(crate) struct Sum {
    /// Each term is below 2⁹⁴ and a column gets fewer than 2³² of them, so this cannot overflow.
    words: i128,
    rest: Option<Box<Rest>>,
}

#[derive(Default)]
struct Rest {
    positive: Natural,
    negative: Natural,
    fractions: Rational,
}

/// `a`, if it is an integer of at most 47 bits.
#[inline]
pub(crate) fn word(a: &Rational) -> Option<i64> {
    let size = u64::try_from(a.numerator_ref()).ok().filter(|size| size >> 47 == 0 && is_integer(a))? as i64;
    Some(if is_negative(a) { -size } else { size })
}

#[inline]
fn is_negative(a: &Rational) -> bool {
    a.sign().is_lt()
}

#[inline]
fn is_integer(a: &Rational) -> bool {
    *a.denominator_ref() == 1u32
}

impl Accumulator<Rationals> for Sum {
    fn add(&mut self, _: &Rationals, value: &Rational) {
        match word(value) {
            Some(word) => self.words += i128::from(word),
            None => self.rest.get_or_insert_default().fractions += value,
        }
    }

    #[inline]
    fn add_product(&mut self, _: &Rationals, a: &Rational, b: &Rational) {
        if let (Some(a), Some(b)) = (word(a), word(b)) {
            self.words += i128::from(a) * i128::from(b);
            return;
        }
        let rest = self.rest.get_or_insert_default();
        if is_integer(a) && is_integer(b) {
            let sum = if is_negative(a) == is_negative(b) { &mut rest.positive } else { &mut rest.negative };
            sum.add_mul_assign(a.numerator_ref(), b.numerator_ref());
        } else {
            rest.fractions += a * b;
        }
    }

    fn finish(self, _: &Rationals) -> Rational {
        let words = i64::try_from(self.words).map_or_else(|_| Rational::from(self.words), Rational::from);
        let Some(rest) = self.rest else { return words };
        let mut integers = malachite::Integer::from(rest.negative);
        integers.neg_assign();
        integers += malachite::Integer::from(rest.positive);
        if self.words == 0 && integers == 0u32 {
            rest.fractions
        } else {
            rest.fractions + (words + Rational::from(integers))
        }
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::{Field, Random};

    use super::*;

    #[test]
    fn equals_the_plain_sum() {
        let mut random = Random::new(3);
        let mut number = || {
            let sizes = [1, 1 << 20, (1 << 47) - 1, 1 << 47, i64::MAX];
            let size =
                Rational::from(sizes[random.below(5) as usize]) * Rational::from(random.below(3) as i64 - 1);
            if random.below(4) == 0 { size / Rational::from(1 + random.below(9)) } else { size }
        };
        for length in 0..200 {
            let (mut sum, mut expected) = (Sum::default(), number());
            sum.add(&Rationals, &expected);
            for _ in 0..length % 9 {
                let (a, b) = (number(), number());
                sum.add_product(&Rationals, &a, &b);
                expected += Rationals.mul(&a, &b);
            }
            assert_eq!(sum.finish(&Rationals), expected);
        }
    }
}
