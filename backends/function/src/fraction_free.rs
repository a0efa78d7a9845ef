//! Elimination on polynomials over one denominator for each row.
//!
//! With fractions each product and each sum takes gcds of long polynomials. Here the denominator is kept as a product of
//! those of the pivots, so every gcd has one of these short factors as an argument.

use std::collections::BTreeMap;

use c2z_field::{Field, Pivots, Row, SparseRow};

use crate::field::{Element, Poly};
use crate::{BaseField, RationalFunctions};

/// Whether any row meets a pivot that has a denominator. Otherwise there are no gcds to save.
pub(crate) fn is_worthwhile<B: BaseField>(
    pivots: &Pivots<'_, Element<B>>,
    rows: &[Row<'_, Element<B>>],
) -> bool {
    let mut tails = rows.iter().flat_map(|row| row.columns).filter_map(|&column| pivots.tail(column));
    tails.any(|tail| tail.values.iter().any(|value| value.denominator.is_some()))
}

/// The part of a row that is still to be reduced.
struct Rest<'a, B: BaseField> {
    field: &'a RationalFunctions<B>,
    numerators: BTreeMap<u32, Poly<B>>,
    /// Their product is the denominator.
    factors: Vec<Poly<B>>,
}

impl<'a, B: BaseField> Rest<'a, B> {
    fn new(field: &'a RationalFunctions<B>, row: &Row<'_, Element<B>>) -> Self {
        let (numerators, denominator) = field.over_one_denominator(row.values);
        let mut rest = Self { field, numerators: BTreeMap::new(), factors: vec![denominator] };
        row.columns.iter().zip(numerators).for_each(|(&column, numerator)| rest.add(column, numerator));
        rest
    }

    fn add(&mut self, column: u32, numerator: Poly<B>) {
        let sum = self.numerators.entry(column).or_insert(Poly::<B>::ZERO);
        *sum = if sum.is_zero() { numerator } else { sum.add(self.field.base(), &numerator) };
    }

    /// Subtracts a tail, which lies in these `columns`, times `numerator` over the row's denominator.
    fn subtract(
        &mut self,
        numerator: &Poly<B>,
        columns: &[u32],
        (tail, denominator): &(Vec<Poly<B>>, Poly<B>),
    ) {
        let (field, base) = (self.field, self.field.base());
        let shared = field.common(Some(numerator), Some(denominator));
        let scale = field.without(denominator, &shared).into_owned();
        let factor = field.without(numerator, &shared).into_owned().scaled(base, &base.integer(-1));
        if scale != field.one().numerator {
            self.numerators.values_mut().for_each(|value| *value = value.mul(base, &scale));
            self.factors.push(scale);
        }
        columns.iter().zip(tail).for_each(|(&column, entry)| self.add(column, factor.mul(base, entry)));
    }

    /// Divides all entries by the factors of the denominator that they share.
    fn cancel(&mut self) {
        let base = self.field.base();
        self.factors.retain(|factor| {
            let quotients: Option<Vec<_>> =
                self.numerators.values().map(|value| value.quotient(base, factor)).collect();
            let Some(quotients) = quotients else { return true };
            self.numerators.values_mut().zip(quotients).for_each(|(value, quotient)| *value = quotient);
            false
        });
    }

    /// `numerator` over the row's denominator, in lowest terms.
    fn fraction(&mut self, mut numerator: Poly<B>) -> Element<B> {
        let (field, base, mut denominator) = (self.field, self.field.base(), self.field.one().numerator);
        for factor in std::mem::take(&mut self.factors) {
            if let Some(quotient) = numerator.quotient(base, &factor) {
                numerator = quotient;
                self.factors.push(factor);
                continue;
            }
            let shared = field.common(Some(&numerator), Some(&factor));
            let rest = field.without(&factor, &shared).into_owned();
            numerator = field.without(&numerator, &shared).into_owned();
            denominator = denominator.mul(base, &rest);
            // The next entries are likely to share the same part, which a division then finds.
            self.factors.extend(shared.into_iter().chain([rest]));
        }
        field.fraction(numerator, denominator)
    }
}

/// The same as [`Field::eliminate`].
pub(crate) fn eliminate<B: BaseField>(
    field: &RationalFunctions<B>,
    pivots: &Pivots<'_, Element<B>>,
    rows: &[Row<'_, Element<B>>],
) -> Vec<SparseRow<Element<B>>> {
    let mut cleared_tails = BTreeMap::new();
    let reduce = |row: &Row<'_, Element<B>>| {
        let (mut rest, mut reduced) = (Rest::new(field, row), SparseRow::default());
        while let Some((column, numerator)) = rest.numerators.pop_first() {
            if numerator.is_zero() {
                continue;
            }
            let tail = pivots.tail(column);
            if tail.is_none() || pivots.keeps_multipliers() {
                reduced.push(column, rest.fraction(numerator.clone()));
            }
            if let Some(tail) = tail {
                let cleared =
                    cleared_tails.entry(column).or_insert_with(|| field.over_one_denominator(tail.values));
                rest.subtract(&numerator, tail.columns, cleared);
                rest.cancel();
            }
        }
        reduced
    };
    rows.iter().map(reduce).collect()
}
