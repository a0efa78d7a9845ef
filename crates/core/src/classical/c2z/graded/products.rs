//! Numbers for the terms of one degree, which arise as products of a monomial and a term of a row.
//!
//! Most products were met before. To find one without forming it, a term has a *code*: its exponents and its column
//! side by side in 128 bits. Codes add when terms multiply, and tell terms apart as long as the exponents fit.

use c2z_algebra::{Component, Monomial};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::classical::place::Place;
use crate::classical::setup::WideDegree;

/// The number of a term within its degree.
pub(super) type TermNumber = u32;

pub(super) type Code = u128;

/// The column has the lowest bits of a code.
const COLUMN_BITS: u32 = u32::BITS;

/// How the terms of a ring are coded.
#[derive(Clone, Copy)]
pub(super) struct Coding {
    bits_of_an_exponent: u32,
}

impl Coding {
    pub fn new(variables: usize) -> Self {
        Self { bits_of_an_exponent: ((Code::BITS - COLUMN_BITS) as usize / variables.max(1)) as u32 }
    }

    pub fn code(self, (monomial, column): (&Monomial, Component)) -> Code {
        let shifted = |(variable, exponent): (usize, u32)| {
            Code::from(exponent) << (COLUMN_BITS + variable as u32 * self.bits_of_an_exponent)
        };
        monomial.powers().map(shifted).fold(column.0.into(), Code::wrapping_add)
    }
}

pub(super) struct Products {
    coding: Coding,
    /// Whether codes tell the terms apart. If not, each product is formed and looked up as it is.
    exponents_fit: bool,
    by_code: FxHashMap<Code, TermNumber>,
    by_place: FxHashMap<Place, TermNumber>,
    places: Vec<Place>,
}

impl Products {
    pub fn new(coding: Coding, largest_exponent: WideDegree) -> Self {
        let exponents_fit = largest_exponent >> coding.bits_of_an_exponent == 0;
        let (by_code, by_place, places) = Default::default();
        Self { coding, exponents_fit, by_code, by_place, places }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn place(&self, number: TermNumber) -> &Place {
        &self.places[number as usize]
    }

    pub fn number(&mut self, term: &Place) -> Result<TermNumber> {
        let code = self.coding.code(term.parts());
        Ok(self.numbers(&Monomial::one(), std::slice::from_ref(term), &[code])?[0])
    }

    /// The numbers of `multiplier` times each of `terms`, whose `codes` are given.
    pub fn numbers(
        &mut self,
        multiplier: &Monomial,
        terms: &[Place],
        codes: &[Code],
    ) -> Result<Vec<TermNumber>> {
        let multiplier_code = self.coding.code((multiplier, Component(0)));
        let product = |term: &Place| {
            term.monomial.mul(multiplier).map(|monomial| Place { monomial, component: term.component })
        };
        let mut numbers = Vec::with_capacity(terms.len());
        for (term, code) in terms.iter().zip(codes) {
            let fresh = TermNumber::try_from(self.places.len()).expect("no memory holds 2^32 terms");
            let number = if self.exponents_fit {
                let code = code + multiplier_code;
                self.by_code.get(&code).copied().unwrap_or_else(|| *self.by_code.entry(code).or_insert(fresh))
            } else {
                *self.by_place.entry(product(term)?).or_insert(fresh)
            };
            if number == fresh {
                self.places.push(product(term)?);
            }
            numbers.push(number);
        }
        Ok(numbers)
    }
}
