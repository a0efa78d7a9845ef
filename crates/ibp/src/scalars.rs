//! Exact coefficients, and the kinds of arithmetic that they are evaluated in.

use c2z_algebra::Error;
use c2z_field::{Field, Random};
use c2z_function::RationalFunctions;
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, reduce};

use super::linear::Matrix;

/// Rational functions of the symbols: `d`, then the invariants.
pub(crate) type Exact = RationalFunctions<Rationals>;
pub(crate) type Scalar = <Exact as Field>::Element;

/// The name of symbol 0.
pub(crate) const DIMENSION: &str = "d";

pub(crate) fn depends_on_dimension(scalar: &Scalar) -> bool {
    scalar
        .numerator()
        .chain(scalar.denominator().into_iter().flatten())
        .any(|(exponents, _)| exponents[0] > 0)
}

/// The derivative by the symbol at `position`.
pub(crate) fn derivative(field: &Exact, scalar: &Scalar, position: usize) -> Scalar {
    let symbols = Point::symbolic(field);
    // A polynomial and its derivative.
    let both = |terms: &mut dyn Iterator<Item = (&[u32], &Rational)>| {
        terms.fold([field.zero(), field.zero()], |[value, slope], (exponents, coefficient)| {
            let mut lowered = exponents.to_vec();
            lowered[position] = lowered[position].saturating_sub(1);
            let factor = field.constant(coefficient * Rational::from(exponents[position]));
            let term = field.mul(&field.constant(coefficient.clone()), &(&symbols).monomial(exponents));
            [field.add(&value, &term), field.add(&slope, &field.mul(&factor, &(&symbols).monomial(&lowered)))]
        })
    };
    let [_, above] = both(&mut scalar.numerator());
    let Some([below, slope]) = scalar.denominator().map(|mut terms| both(&mut terms)) else { return above };
    field.div(&field.sub(&above, &field.mul(scalar, &slope)), &below).expect("a denominator is not zero")
}

/// A random point hit a pole. The caller tries another.
pub(crate) fn pole_at_random_point() -> Error {
    Error::CheckFailed("a coefficient has a pole at the random point".to_owned())
}

/// Numbers modulo a prime, exact functions, or steps of a program.
pub(crate) trait Arithmetic {
    type Value: Clone;

    fn integer(&mut self, n: i64) -> Self::Value;
    fn rational(&mut self, number: &Rational) -> Option<Self::Value>;
    fn symbol(&self, index: usize) -> Self::Value;
    fn is_zero(&self, a: &Self::Value) -> bool;
    /// `c + a·b`.
    fn mul_add(&mut self, c: &Self::Value, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// The same for operands that will not come again.
    fn accumulate(&mut self, c: &Self::Value, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.mul_add(c, a, b)
    }
    fn invert(&mut self, a: &Self::Value) -> Option<Self::Value>;

    /// The value of an exact function, unless it has a pole here.
    fn scalar(&mut self, scalar: &Scalar) -> Option<Self::Value> {
        let numerator = self.polynomial(scalar.numerator())?;
        let Some(denominator) = scalar.denominator() else { return Some(numerator) };
        let (zero, denominator) = (self.integer(0), self.polynomial(denominator)?);
        let inverse = self.invert(&denominator)?;
        Some(self.mul_add(&zero, &numerator, &inverse))
    }

    fn polynomial<'a>(
        &mut self,
        mut terms: impl Iterator<Item = (&'a [u32], &'a Rational)>,
    ) -> Option<Self::Value> {
        terms.try_fold(self.integer(0), |sum, (exponents, coefficient)| {
            let (monomial, coefficient) = (self.monomial(exponents), self.rational(coefficient)?);
            Some(self.mul_add(&sum, &coefficient, &monomial))
        })
    }

    fn monomial(&mut self, exponents: &[u32]) -> Self::Value {
        let (zero, mut product) = (self.integer(0), self.integer(1));
        for (index, &exponent) in exponents.iter().enumerate().filter(|&(_, &exponent)| exponent > 0) {
            let mut square = self.symbol(index);
            for bit in 0..=exponent.ilog2() {
                if bit > 0 {
                    square = self.mul_add(&zero, &square, &square);
                }
                if exponent >> bit & 1 == 1 {
                    product = self.mul_add(&zero, &product, &square);
                }
            }
        }
        product
    }
}

/// A field that rational numbers map to.
pub(crate) trait Numbers: Field {
    fn number(&self, number: &Rational) -> Option<Self::Element>;
}

impl Numbers for PrimeField {
    fn number(&self, number: &Rational) -> Option<u64> {
        reduce(number, self)
    }
}

impl Numbers for Exact {
    fn number(&self, number: &Rational) -> Option<Scalar> {
        Some(self.constant(number.clone()))
    }
}

/// A value in a field for each symbol.
#[derive(Clone, Debug)]
pub(crate) struct Point<F: Field> {
    pub field: F,
    pub values: Vec<F::Element>,
}

impl Point<PrimeField> {
    pub fn random(field: PrimeField, symbols: usize, random: &mut Random) -> Self {
        Self { field, values: (0..symbols).map(|_| random.below(field.modulus())).collect() }
    }

    /// Modulo a prime of 62 bits, where a polynomial of ours vanishes by chance once in 10¹⁵ tries.
    pub fn random_wide(symbols: usize, random: &mut Random) -> Self {
        loop {
            if let Ok(field) = PrimeField::new(random.word() >> 2 | 1 << 61 | 1) {
                return Self::random(field, symbols, random);
            }
        }
    }
}

impl Point<Exact> {
    /// Each symbol stands for itself.
    pub fn symbolic(field: &Exact) -> Self {
        Self {
            field: field.clone(),
            values: field.parameters().into_iter().map(|(_, symbol)| symbol).collect(),
        }
    }

    /// Each symbol takes its value, or else the parameter of `field` with its name, or else zero.
    pub fn fixing(field: &Exact, symbols: &[String], values: &[Option<Rational>]) -> Self {
        let parameters = field.parameters();
        let value = |(symbol, value): (&String, &Option<Rational>)| match value {
            Some(number) => field.constant(number.clone()),
            None => {
                parameters.iter().find(|(name, _)| name == symbol).map_or(field.zero(), |(_, x)| x.clone())
            }
        };
        Self { field: field.clone(), values: symbols.iter().zip(values).map(value).collect() }
    }
}

impl<F: Numbers> Point<F> {
    pub fn row(&self, row: &[Scalar]) -> Option<Vec<F::Element>> {
        row.iter().map(|scalar| (&mut &*self).scalar(scalar)).collect()
    }

    pub fn matrix(&self, matrix: &Matrix<Exact>) -> Option<Matrix<F>> {
        matrix.iter().map(|row| self.row(row)).collect()
    }
}

impl<F: Numbers> Arithmetic for &Point<F> {
    type Value = F::Element;

    #[inline]
    fn integer(&mut self, n: i64) -> F::Element {
        self.field.integer(n)
    }

    fn rational(&mut self, number: &Rational) -> Option<F::Element> {
        self.field.number(number)
    }

    fn symbol(&self, index: usize) -> F::Element {
        self.values[index].clone()
    }

    fn is_zero(&self, a: &F::Element) -> bool {
        self.field.is_zero(a)
    }

    #[inline]
    fn mul_add(&mut self, c: &F::Element, a: &F::Element, b: &F::Element) -> F::Element {
        self.field.add(c, &self.field.mul(a, b))
    }

    fn invert(&mut self, a: &F::Element) -> Option<F::Element> {
        self.field.inv(a)
    }
}
