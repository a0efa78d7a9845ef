//! Elimination on integers over one denominator for each row.
//!
//! With fractions each product and each sum takes a gcd, which costs as much as dozens of long products. Here there
//! is one for each pivot, and one for each entry of the result.

use std::collections::BTreeMap;

use c2z_field::{Pivots, Row, SparseRow};
use malachite::base::num::arithmetic::traits::{
    DivExact, DivExactAssign, DivisibleBy, Gcd, Lcm, SubMulAssign,
};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

/// Below so many bits a gcd is about as quick as the allocations around it.
const LONG_DENOMINATOR_BITS: u64 = 64;

/// Whether long denominators are among the rows, or among the pivots that they meet first.
pub(crate) fn is_worthwhile(pivots: &Pivots<'_, Rational>, rows: &[Row<'_, Rational>]) -> bool {
    let is_long = |value: &Rational| value.denominator_ref().significant_bits() > LONG_DENOMINATOR_BITS;
    let meets_long = |(column, value): (u32, &Rational)| {
        pivots.tail(column).is_some_and(|tail| is_long(value) || tail.values.last().is_some_and(is_long))
    };
    rows.iter().flat_map(|row| row.entries()).any(meets_long)
}

/// Fractions over their least common denominator.
struct Cleared {
    numerators: Vec<Integer>,
    denominator: Natural,
}

impl Cleared {
    fn new(values: &[Rational]) -> Self {
        let mut denominator = Natural::ONE;
        for own in values.iter().map(Rational::denominator_ref) {
            if !(&denominator).divisible_by(own) {
                denominator = denominator.lcm(own);
            }
        }
        let numerator = |value: &Rational| {
            Integer::from_sign_and_abs(
                *value >= 0u32,
                value.numerator_ref() * (&denominator).div_exact(value.denominator_ref()),
            )
        };
        Self { numerators: values.iter().map(numerator).collect(), denominator }
    }
}

/// The part of a row that is still to be reduced.
struct Rest {
    numerators: BTreeMap<u32, Integer>,
    denominator: Natural,
    /// The length of the denominator when the row was last in lowest terms.
    reduced_bits: u64,
}

impl Rest {
    fn new(row: &Row<'_, Rational>) -> Self {
        let Cleared { numerators: values, denominator } = Cleared::new(row.values);
        let mut numerators = BTreeMap::<u32, Integer>::new();
        row.columns
            .iter()
            .zip(values)
            .for_each(|(&column, value)| *numerators.entry(column).or_default() += value);
        Self { numerators, reduced_bits: denominator.significant_bits(), denominator }
    }

    /// Subtracts `tail`, which lies in these `columns`, times `numerator` over the row's denominator.
    fn subtract(&mut self, numerator: Integer, columns: &[u32], tail: &Cleared) {
        let shared = numerator.unsigned_abs_ref().gcd(&tail.denominator);
        let scale = (&tail.denominator).div_exact(&shared);
        let factor = numerator.div_exact(Integer::from(shared));
        if scale != 1u32 {
            self.denominator *= &scale;
            let scale = Integer::from(scale);
            self.numerators.values_mut().for_each(|value| *value *= &scale);
        }
        for (&column, entry) in columns.iter().zip(&tail.numerators) {
            self.numerators.entry(column).or_default().sub_mul_assign(&factor, entry);
        }
        if self.denominator.significant_bits() > 2 * self.reduced_bits + LONG_DENOMINATOR_BITS {
            self.cancel();
        }
    }

    fn cancel(&mut self) {
        let mut shared = self.denominator.clone();
        for size in self.numerators.values().map(Integer::unsigned_abs_ref) {
            if !size.divisible_by(&shared) {
                shared = shared.gcd(size);
            }
        }
        self.denominator.div_exact_assign(&shared);
        let shared = Integer::from(shared);
        self.numerators.values_mut().for_each(|value| value.div_exact_assign(&shared));
        self.reduced_bits = self.denominator.significant_bits();
    }
}

/// The same as [`Field::eliminate`](c2z_field::Field::eliminate).
pub(crate) fn eliminate(
    pivots: &Pivots<'_, Rational>,
    rows: &[Row<'_, Rational>],
) -> Vec<SparseRow<Rational>> {
    let mut cleared_tails = BTreeMap::new();
    let reduce = |row: &Row<'_, Rational>| {
        let (mut rest, mut reduced) = (Rest::new(row), SparseRow::default());
        while let Some((column, numerator)) = rest.numerators.pop_first() {
            if numerator == 0u32 {
                continue;
            }
            let tail = pivots.tail(column);
            if tail.is_none() || pivots.keeps_multipliers() {
                let size = Rational::from_naturals_ref(numerator.unsigned_abs_ref(), &rest.denominator);
                reduced.push(column, if numerator < 0u32 { -size } else { size });
            }
            if let Some(tail) = tail {
                rest.subtract(
                    numerator,
                    tail.columns,
                    cleared_tails.entry(column).or_insert_with(|| Cleared::new(tail.values)),
                );
            }
        }
        reduced
    };
    rows.iter().map(reduce).collect()
}

#[cfg(test)]
mod tests {
    use c2z_field::laws::sample;
    use c2z_field::{Random, eliminate_row_by_row};

    use super::*;
    use crate::Rationals;

    #[test]
    fn equals_elimination_with_fractions() {
        let mut random = Random::new(4);
        let mut row_from = |start: u32| {
            let mut row = SparseRow::default();
            for column in (start..14).chain(start.max(12)..14) {
                row.push(column, sample(&Rationals, &mut random));
            }
            row
        };
        let (tails, rows) =
            (Vec::from_iter((1..=14).map(&mut row_from)), Vec::from_iter((0..6).map(&mut row_from)));
        let rows: Vec<_> = rows.iter().map(SparseRow::as_row).collect();
        for multipliers in [false, true] {
            let tails =
                tails.iter().enumerate().map(|(column, tail)| (column % 4 != 1).then(|| tail.as_row()));
            let pivots = Pivots::new(tails.collect(), multipliers);
            assert_eq!(eliminate(&pivots, &rows), eliminate_row_by_row(&Rationals, &pivots, &rows));
        }
    }
}
