//! The rarer fields as one type, so that the program compiles its algorithms once for all of them. Beside
//! their arithmetic, the choice among them at each operation costs nothing.

use c2z_extension::{Algebraic, Extension};
use c2z_field::{Evaluate, Field, Image, ImageError, Pivots, Row, SparseRow};
use c2z_function::{FiniteField, RationalFunction, RationalFunctions};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals};

/// One of the rarer fields.
#[derive(Clone, Debug)]
pub enum RareField {
    /// Rational functions over a prime field.
    Functions(RationalFunctions<PrimeField>),
    /// A number field.
    Numbers(Extension<Rationals>),
    /// A finite field that is not prime.
    Galois(Extension<PrimeField>),
}

/// An element of a [`RareField`], in the case of that field.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub enum Element {
    Function(RationalFunction<u64>),
    Number(Box<Algebraic<Rational>>),
    Galois(Algebraic<u64>),
}

/// One of the fields, with the way between its own elements and the common type.
trait Variant: Field {
    fn wrap(&self, a: Self::Element) -> Element;
    fn own<'a>(&self, a: &'a Element) -> &'a Self::Element;

    fn wrap_all(&self, elements: Vec<Self::Element>) -> Vec<Element> {
        elements.into_iter().map(|a| self.wrap(a)).collect()
    }

    fn own_all(&self, elements: &[Element]) -> Vec<Self::Element> {
        elements.iter().map(|a| self.own(a).clone()).collect()
    }

    /// The field's own elimination, on copies of the pivots that the rows can reach.
    fn eliminate_copies(
        &self,
        pivots: &Pivots<'_, Element>,
        rows: &[Row<'_, Element>],
    ) -> Vec<SparseRow<Element>> {
        let mut reached = vec![false; pivots.width()];
        rows.iter().flat_map(|row| row.columns).for_each(|&column| reached[column as usize] = true);
        let mut tails = Vec::new();
        for column in 0..pivots.width() {
            let tail = pivots.tail(column as u32).filter(|_| reached[column]);
            tail.iter().flat_map(|tail| tail.columns).for_each(|&column| reached[column as usize] = true);
            tails.push(tail.map(|tail| (tail.columns, self.own_all(tail.values))));
        }
        let rows: Vec<_> = rows.iter().map(|row| (row.columns, self.own_all(row.values))).collect();
        let tails = tails.iter().map(|tail| tail.as_ref().map(|(columns, values)| Row { columns, values }));
        let rows: Vec<_> = rows.iter().map(|(columns, values)| Row { columns, values }).collect();
        let reduced = self.eliminate(&Pivots::new(tails.collect(), pivots.keeps_multipliers()), &rows);
        reduced
            .into_iter()
            .map(|row| SparseRow { columns: row.columns, values: self.wrap_all(row.values) })
            .collect()
    }
}

fn common<F: Field<Element = u64> + Into<FiniteField>>(image: &Image<F>) -> Image<FiniteField> {
    Image { field: image.field.clone().into(), elements: image.elements.clone() }
}

macro_rules! variants {
    ($($field:ty => $case:ident),+) => {$(
        impl Variant for $field {
            fn wrap(&self, a: Self::Element) -> Element {
                Element::$case(a.into())
            }

            fn own<'a>(&self, a: &'a Element) -> &'a Self::Element {
                let Element::$case(a) = a else { unreachable!("a ring holds the elements of one field") };
                a
            }
        }
    )+};
}

variants!(RationalFunctions<PrimeField> => Function, Extension<Rationals> => Number, Extension<PrimeField> => Galois);

/// Evaluates `$body` with `$field` as the field inside.
macro_rules! inner {
    ($rare:expr, |$field:ident| $body:expr) => {
        match $rare {
            RareField::Functions($field) => $body,
            RareField::Numbers($field) => $body,
            RareField::Galois($field) => $body,
        }
    };
}

impl Field for RareField {
    type Element = Element;
    type Image = FiniteField;
    const IS_PRECOMPILED: bool = true;

    fn name(&self) -> String {
        inner!(self, |f| f.name())
    }

    fn characteristic(&self) -> u64 {
        inner!(self, |f| f.characteristic())
    }

    fn zero(&self) -> Element {
        inner!(self, |f| f.wrap(f.zero()))
    }

    fn one(&self) -> Element {
        inner!(self, |f| f.wrap(f.one()))
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        inner!(self, |f| f.wrap(f.add(f.own(a), f.own(b))))
    }

    fn neg(&self, a: &Element) -> Element {
        inner!(self, |f| f.wrap(f.neg(f.own(a))))
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        inner!(self, |f| f.wrap(f.mul(f.own(a), f.own(b))))
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        inner!(self, |f| Some(f.wrap(f.inv(f.own(a))?)))
    }

    fn format(&self, a: &Element) -> String {
        inner!(self, |f| f.format(f.own(a)))
    }

    fn is_zero(&self, a: &Element) -> bool {
        inner!(self, |f| f.is_zero(f.own(a)))
    }

    fn is_one(&self, a: &Element) -> bool {
        inner!(self, |f| f.is_one(f.own(a)))
    }

    fn integer(&self, n: i64) -> Element {
        inner!(self, |f| f.wrap(f.integer(n)))
    }

    fn natural(&self, digits: &str) -> Option<Element> {
        inner!(self, |f| Some(f.wrap(f.natural(digits)?)))
    }

    fn parameters(&self) -> Vec<(String, Element)> {
        inner!(self, |f| f.parameters().into_iter().map(|(name, a)| (name, f.wrap(a))).collect())
    }

    fn size(&self, a: &Element) -> usize {
        inner!(self, |f| f.size(f.own(a)))
    }

    fn sparse_size(&self, a: &Element) -> Option<usize> {
        inner!(self, |f| f.sparse_size(f.own(a)))
    }

    fn normalize(&self, vector: &mut [Element]) {
        inner!(self, |f| {
            let mut own = f.own_all(vector);
            f.normalize(&mut own);
            vector.iter_mut().zip(own).for_each(|(place, a)| *place = f.wrap(a));
        });
    }

    fn eliminate(&self, pivots: &Pivots<'_, Element>, rows: &[Row<'_, Element>]) -> Vec<SparseRow<Element>> {
        inner!(self, |f| f.eliminate_copies(pivots, rows))
    }

    fn image(&self, elements: &[Element], seed: u64) -> Option<Image<FiniteField>> {
        inner!(self, |f| f.image(&f.own_all(elements), seed).as_ref().map(common))
    }

    fn confirming_image(
        &self,
        elements: &[Element],
        degree_bits: u32,
        seed: u64,
    ) -> Option<Image<FiniteField>> {
        inner!(self, |f| f.confirming_image(&f.own_all(elements), degree_bits, seed).as_ref().map(common))
    }

    fn is_finite(&self) -> bool {
        inner!(self, |f| f.is_finite())
    }

    fn reconstruct(
        &self,
        inputs: &[Element],
        seed: u64,
        known: Option<&[u64]>,
        evaluate: &Evaluate<'_, FiniteField>,
    ) -> Result<Vec<Element>, ImageError> {
        inner!(self, |f| Ok(f.wrap_all(f.reconstruct(
            &f.own_all(inputs),
            seed,
            known,
            &|image| evaluate(&common(image))
        )?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use c2z_field::field_laws;

    field_laws!(
        functions,
        RareField::Functions(RationalFunctions::new(PrimeField::new(32003).unwrap(), ["a"]))
    );
    field_laws!(
        numbers,
        RareField::Numbers(Extension::new(Rationals, "i", [1, 0, 1].map(|n| Rationals.integer(n))).unwrap())
    );
    field_laws!(galois, RareField::Galois(Extension::galois(3, 2, "a").unwrap()));
}
