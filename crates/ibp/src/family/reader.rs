//! Expressions in momenta and invariants.

use c2z_algebra::order::GrevLex;
use c2z_algebra::{Error, Result, Vector};
use c2z_field::Field;
use c2z_ring::Ring;

use super::Geometry;
use crate::input::{Propagator, Text};
use crate::linear::{self, Matrix};
use crate::scalars::{Exact, Scalar, depends_on_dimension};

/// Reads an expression as a polynomial in the momenta, whose degree tells what it is.
pub(crate) struct ExpressionReader<'a> {
    field: &'a Exact,
    ring: Ring<Exact>,
    /// Each variable of the ring in terms of the independent momenta.
    momenta: Matrix<Exact>,
    independent: usize,
}

/// A coefficient, and the variables that it multiplies.
type MomentumTerm = (Scalar, Vec<usize>);

impl<'a> ExpressionReader<'a> {
    /// `dependent` is the momentum that conservation removes, with its coefficients of the independent `legs`.
    pub fn new(
        field: &'a Exact,
        loops: &[String],
        legs: &[String],
        dependent: Option<&(String, Vec<Scalar>)>,
    ) -> Result<Self> {
        let mut names = [loops, legs].concat();
        let independent = names.len();
        let mut momenta = linear::identity(field, independent);
        if let Some((name, sum)) = dependent {
            names.push(name.clone());
            momenta.push([&vec![field.zero(); loops.len()][..], sum].concat());
        }
        Ok(Self { field, ring: Ring::new(field.clone(), names, GrevLex)?, momenta, independent })
    }

    fn parse(&self, text: &Text) -> Result<Vector<Exact>> {
        self.ring.parse(&text.value).map_err(|error| match error {
            Error::Syntax { message, .. } => text.place.error(format_args!("in `{}`: {message}", text.value)),
            other => text.place.locate(other),
        })
    }

    fn terms(&self, text: &Text) -> Result<Vec<MomentumTerm>> {
        let refuse = |cause: &str| text.place.error(format_args!("in `{}`: {cause}", text.value));
        let polynomial = self.parse(text)?;
        let term = |(coefficient, monomial, component): (&Scalar, &c2z_algebra::Monomial, usize)| {
            if monomial.degree() > 2 || component > 0 {
                Err(refuse("a term has more than two momenta"))
            } else if depends_on_dimension(coefficient) {
                Err(refuse("the dimension `d` has no place in the kinematics"))
            } else {
                let factors =
                    monomial.powers().flat_map(|(v, exponent)| std::iter::repeat_n(v, exponent as usize));
                Ok((coefficient.clone(), factors.collect()))
            }
        };
        polynomial.terms().map(term).collect()
    }

    pub fn scalar(&self, text: &Text) -> Result<Scalar> {
        match &self.terms(text)?[..] {
            [] => Ok(self.field.zero()),
            [(value, factors)] if factors.is_empty() => Ok(value.clone()),
            _ => Err(text
                .place
                .error(format_args!("`{}` holds a momentum, where only invariants may stand", text.value))),
        }
    }

    pub fn momentum(&self, text: &Text) -> Result<Vec<Scalar>> {
        let mut sum = vec![self.field.zero(); self.independent];
        for (coefficient, factors) in self.terms(text)? {
            let [variable] = factors[..] else {
                return Err(text.place.error(format_args!("`{}` is not a sum of momenta", text.value)));
            };
            linear::add_scaled(self.field, &mut sum, &coefficient, &self.momenta[variable]);
        }
        Ok(sum)
    }

    /// A propagator as a form in the scalar products.
    pub fn propagator(&self, propagator: &Propagator, geometry: &Geometry<Exact>) -> Result<Vec<Scalar>> {
        let Propagator { first, second, mass } = propagator;
        let mut form = if second.is_some() || self.terms(first)?.iter().all(|(_, factors)| factors.len() == 1)
        {
            geometry.dot(&self.momentum(first)?, &self.momentum(second.as_ref().unwrap_or(first))?)
        } else {
            self.form(first, geometry)?
        };
        linear::add_scaled(self.field, &mut form, &self.field.integer(-1), &self.form(mass, geometry)?);
        Ok(form)
    }

    fn form(&self, text: &Text, geometry: &Geometry<Exact>) -> Result<Vec<Scalar>> {
        let mut form = geometry.zero_form();
        for (coefficient, factors) in self.terms(text)? {
            let part = match factors[..] {
                [] => linear::unit(self.field, form.len(), geometry.size()),
                [i, j] => geometry.dot(&self.momenta[i], &self.momenta[j]),
                _ => {
                    return Err(text
                        .place
                        .error(format_args!("`{}` has a momentum where a scalar must stand", text.value)));
                }
            };
            linear::add_scaled(self.field, &mut form, &coefficient, &part);
        }
        Ok(form)
    }
}
