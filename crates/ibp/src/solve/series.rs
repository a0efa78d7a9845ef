//! A program run on truncated Laurent series. That expands its outputs, and with two terms differentiates them.

use super::Program;
use crate::scalars::Arithmetic;

/// The precision of a series that has no further terms.
const EXACT: i32 = i32::MAX / 4;

/// `Σ terms[k]·ε^(lowest + k) + O(ε^precision)`. The first term is not zero.
#[derive(Clone, Debug)]
pub(crate) struct Series<V> {
    pub lowest: i32,
    pub terms: Vec<V>,
    pub precision: i32,
}

impl<V: Clone> Series<V> {
    /// The polynomial with these coefficients.
    pub fn exact(arithmetic: &impl Arithmetic<Value = V>, terms: Vec<V>) -> Self {
        Self { lowest: 0, terms, precision: EXACT }.trimmed(arithmetic)
    }

    /// `None` if it is zero or not known.
    pub fn coefficient(&self, power: i32) -> Option<&V> {
        self.terms.get(usize::try_from(power - self.lowest).ok()?)
    }

    fn trimmed(mut self, arithmetic: &impl Arithmetic<Value = V>) -> Self {
        let zeros = self.terms.iter().take_while(|term| arithmetic.is_zero(term)).count();
        self.terms.drain(..zeros);
        self.lowest = if self.terms.is_empty() { self.precision } else { self.lowest + zeros as i32 };
        self
    }

    /// With at most `length` terms. Each product comes with whether it is subtracted.
    fn sum(
        arithmetic: &mut impl Arithmetic<Value = V>,
        products: &[(&Self, &Self, bool)],
        length: usize,
    ) -> Self {
        let products = || products.iter().filter(|(a, b, _)| a.lowest < EXACT && b.lowest < EXACT);
        let error = |a: &Self, b: &Self| if a.precision == EXACT { EXACT } else { a.precision + b.lowest };
        let mut precision = products().map(|(a, b, _)| error(a, b).min(error(b, a))).min().unwrap_or(EXACT);
        let lowest = products().map(|(a, b, _)| a.lowest + b.lowest).min().unwrap_or(EXACT).min(precision);
        let ends =
            products().map(|(a, b, _)| a.lowest + b.lowest + (a.terms.len() + b.terms.len()) as i32 - 1);
        let end = ends.max().unwrap_or(lowest).max(lowest);
        if end > lowest + length as i32 {
            precision = precision.min(lowest + length as i32);
        }
        let (zero, minus_one) = (arithmetic.integer(0), arithmetic.integer(-1));
        let mut terms = vec![zero.clone(); (end.min(precision) - lowest) as usize];
        for (a, b, is_negative) in products() {
            for (start, a) in ((a.lowest + b.lowest - lowest) as usize..terms.len()).zip(&a.terms) {
                let a = if *is_negative { arithmetic.accumulate(&zero, a, &minus_one) } else { a.clone() };
                terms[start..]
                    .iter_mut()
                    .zip(&b.terms)
                    .for_each(|(sum, b)| *sum = arithmetic.accumulate(sum, &a, b));
            }
        }
        Self { lowest, terms, precision }.trimmed(arithmetic)
    }

    fn inverse(&self, arithmetic: &mut impl Arithmetic<Value = V>, length: usize) -> Option<Self> {
        let (lowest, mut terms) = (-self.lowest, vec![arithmetic.invert(self.terms.first()?)?]);
        if self.terms.len() == 1 && self.precision == EXACT {
            return Some(Self { lowest, terms, precision: EXACT });
        }
        let (zero, minus_one) = (arithmetic.integer(0), arithmetic.integer(-1));
        let factor = arithmetic.accumulate(&zero, &terms[0], &minus_one);
        for _ in 1..length.min((self.precision - self.lowest) as usize) {
            let pairs = self.terms[1..].iter().zip(terms.iter().rev());
            let sum = pairs.fold(zero.clone(), |sum, (a, b)| arithmetic.accumulate(&sum, a, b));
            terms.push(arithmetic.accumulate(&zero, &sum, &factor));
        }
        Some(Self { lowest, precision: lowest + terms.len() as i32, terms })
    }
}

impl Program {
    /// The outputs, where each step keeps so many terms. `None` if that leaves none of a divisor.
    pub(crate) fn on_series<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        mut slots: Vec<Series<A::Value>>,
        length: usize,
    ) -> Option<Vec<Series<A::Value>>> {
        for constant in &self.constants {
            let value = arithmetic.rational(constant)?;
            slots.push(Series::exact(arithmetic, vec![value]));
        }
        slots.resize(self.slots, Series::exact(arithmetic, Vec::new()));
        for (terms, store) in self.code.terms.split_inclusive(|term| term.is_last()).zip(&self.code.stores) {
            let products: Vec<_> = terms
                .iter()
                .map(|term| (&slots[term.slots()[0]], &slots[term.slots()[1]], term.is_negative()))
                .collect();
            let sum = Series::sum(arithmetic, &products, length);
            slots[store.slot()] = if store.inverts() { sum.inverse(arithmetic, length)? } else { sum };
        }
        let one = arithmetic.integer(1);
        let one = Series::exact(arithmetic, vec![one]);
        let output = |&(slot, negative): &(u32, bool)| {
            Series::sum(arithmetic, &[(&slots[slot as usize], &one, negative)], length)
        };
        Some(self.outputs.iter().map(output).collect())
    }
}
