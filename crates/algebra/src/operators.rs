//! `+`, `-` and `*`, for every mix of values, references and integers.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{Field, Matrix, Monomial, Result, Vector};

/// An operator has no way to return an error.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

fn sum<F: Field>(a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
    a.algebra.owns([b])?;
    a.algebra.add(a.clone(), b)
}

fn difference<F: Field>(a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
    a.algebra.owns([b])?;
    a.algebra.sub(a.clone(), b)
}

/// Either factor may be the polynomial.
fn product<F: Field>(a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
    let (polynomial, vector) = if a.rank() > 1 { (b, a) } else { (a, b) };
    vector.algebra.owns_polynomials([polynomial])?;
    vector.algebra.mul(polynomial, vector)
}

/// Implements an operator for the four mixes of values and references, by a function of two references.
macro_rules! operator {
    ($(<$field:ident>)? $trait:ident::$method:ident($left:ty, $right:ty) -> $output:ty = $function:path) => {
        operator!(@one $(<$field>)? $trait, $method, &$left, &$right, $output, $function);
        operator!(@one $(<$field>)? $trait, $method, &$left, $right, $output, $function);
        operator!(@one $(<$field>)? $trait, $method, $left, &$right, $output, $function);
        operator!(@one $(<$field>)? $trait, $method, $left, $right, $output, $function);
    };
    (@one $(<$field:ident>)? $trait:ident, $method:ident, $left:ty, $right:ty, $output:ty, $function:path) => {
        impl$(<$field: Field>)? $trait<$right> for $left {
            type Output = $output;

            #[track_caller]
            fn $method(self, other: $right) -> $output {
                or_panic($function(&self, &other))
            }
        }
    };
}

/// The same for vectors, with integers on either side and the assigning form.
macro_rules! vector_operator {
    ($trait:ident::$method:ident, $assign_trait:ident::$assign_method:ident, $function:path) => {
        operator!(<F> $trait::$method(Vector<F>, Vector<F>) -> Vector<F> = $function);
        vector_operator!(@integers $trait, $method, Vector<F>);
        vector_operator!(@integers $trait, $method, &Vector<F>);

        impl<F: Field, T> $assign_trait<T> for Vector<F>
        where
            for<'a> &'a Vector<F>: $trait<T, Output = Vector<F>>,
        {
            #[track_caller]
            fn $assign_method(&mut self, other: T) {
                *self = $trait::$method(&*self, other);
            }
        }
    };
    (@integers $trait:ident, $method:ident, $vector:ty) => {
        impl<F: Field> $trait<i64> for $vector {
            type Output = Vector<F>;

            fn $method(self, integer: i64) -> Vector<F> {
                let constant = self.algebra.constant(self.algebra.field.integer(integer));
                $trait::$method(self, constant)
            }
        }

        impl<F: Field> $trait<$vector> for i64 {
            type Output = Vector<F>;

            fn $method(self, vector: $vector) -> Vector<F> {
                $trait::$method(vector.algebra.constant(vector.algebra.field.integer(self)), vector)
            }
        }
    };
}

vector_operator!(Add::add, AddAssign::add_assign, sum);
vector_operator!(Sub::sub, SubAssign::sub_assign, difference);
vector_operator!(Mul::mul, MulAssign::mul_assign, product);

operator!(Mul::mul(Monomial, Monomial) -> Monomial = Monomial::mul);
operator!(<F> Add::add(Matrix<F>, Matrix<F>) -> Matrix<F> = Matrix::checked_add);
operator!(<F> Sub::sub(Matrix<F>, Matrix<F>) -> Matrix<F> = Matrix::checked_sub);
operator!(<F> Mul::mul(Matrix<F>, Matrix<F>) -> Matrix<F> = Matrix::checked_mul);
operator!(<F> Mul::mul(Matrix<F>, Vector<F>) -> Vector<F> = Matrix::apply);

impl<F: Field> Neg for Vector<F> {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.coefficient = self.algebra.field.neg(&term.coefficient));
        self
    }
}

impl<F: Field> Neg for &Vector<F> {
    type Output = Vector<F>;

    fn neg(self) -> Vector<F> {
        -self.clone()
    }
}

impl<F: Field> Vector<F> {
    /// The power of a polynomial, where `0^0 = 1`.
    ///
    /// # Panics
    ///
    /// If this is no polynomial, or an exponent passes its limit. `Ring::pow` returns an error instead.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: u32) -> Self {
        or_panic(self.algebra.owns_polynomials([self]).and_then(|()| self.algebra.pow(self, exponent)))
    }

    /// The multiple that leads with a one. Zero stays.
    #[must_use]
    pub fn monic(&self) -> Self {
        let inverse = self.leading_coefficient().and_then(|coefficient| self.algebra.field.inv(coefficient));
        inverse.map_or_else(|| self.clone(), |inverse| self.algebra.constant(inverse) * self)
    }
}
