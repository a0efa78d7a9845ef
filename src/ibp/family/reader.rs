//! Expressions in momenta and invariants.

use super::{Externals, Geometry};
use crate::ibp::input::{Propagator, Text};
use crate::ibp::linear::{self, Matrix};
use crate::ibp::scalars::{Exact, Scalar, depends_on_dimension};
use crate::{Error, Field, GrevLex, Result, Ring};

/// Reads an expression as a polynomial in the momenta, whose degree tells what it is.
pub(super) struct Reader<'a> {
    field: &'a Exact,
    ring: Ring<Exact>,
    /// Each variable of the ring in terms of the independent momenta.
    momenta: Matrix<Exact>,
    independent: usize,
}

/// A coefficient, and the variables that it multiplies.
type Term = (Scalar, Vec<usize>);

impl<'a> Reader<'a> {
    pub fn new(externals: &'a Externals, loops: &[String]) -> Result<Self> {
        let field = &externals.field;
        let mut names = [loops, &externals.momenta].concat();
        let independent = names.len();
        let mut momenta = linear::identity(field, independent);
        if let Some((name, sum)) = &externals.dependent {
            names.push(name.clone());
            momenta.push([&vec![field.zero(); loops.len()][..], sum].concat());
        }
        Ok(Self { field, ring: Ring::new(field.clone(), names, GrevLex)?, momenta, independent })
    }

    fn terms(&self, text: &Text) -> Result<Vec<Term>> {
        let refuse = |cause: &str| text.place.error(format_args!("in `{}`: {cause}", text.value));
        let polynomial = self.ring.parse(&text.value).map_err(|error| match error {
            Error::Syntax { message, .. } => refuse(&message),
            other => text.place.locate(other),
        })?;
        let term = |(coefficient, monomial, component): (&Scalar, &crate::Monomial, usize)| {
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
