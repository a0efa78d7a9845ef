//! Derivatives, and maps between rings.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::{Algebra, Error, Field, Monomial, Result, Term, Vector};

impl<F: Field> Vector<F> {
    /// The derivative of each entry by the variable with this number.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        let (field, divisor) = (&self.algebra.field, Monomial::variable(variable));
        let derived = |term: &Term<F::Element>| {
            let coefficient =
                field.mul(&term.coefficient, &field.integer(term.monomial.exponent(variable).into()));
            let monomial = term.monomial.colon(&divisor);
            (!field.is_zero(&coefficient)).then_some(Term {
                coefficient,
                monomial,
                component: term.component,
            })
        };
        // Division by a variable keeps the order of the terms.
        self.algebra.sorted_vector(self.terms.iter().filter_map(derived).collect())
    }

    /// The vector with the polynomial `value` in place of the variable with this number.
    pub fn substitute(&self, variable: usize, value: &Self) -> Result<Self> {
        let algebra = &self.algebra;
        algebra.variable(variable)?;
        let image = |own| if own == variable { Ok(value.clone()) } else { algebra.variable(own) };
        algebra.map(self, &(0..algebra.variables.len()).map(image).collect::<Result<Vec<_>>>()?)
    }
}

impl<F: Field> Algebra<F> {
    pub fn variable(&self, variable: usize) -> Result<Vector<F>> {
        if variable >= self.variables.len() {
            return Err(Error::Invalid(format!("the ring has no variable number {variable}")));
        }
        let monomial = Monomial::variable(variable);
        Ok(self.sorted_vector(vec![Term {
            coefficient: self.field.one(),
            monomial,
            component: Default::default(),
        }]))
    }

    /// Refuses a vector of a ring over another field.
    fn shares_field_with(&self, vector: &Vector<F>) -> Result<()> {
        let (own, other) = (self.field.name(), vector.algebra.field.name());
        if own == other {
            Ok(())
        } else {
            Err(Error::Invalid(format!("a vector over {other} has no place over {own}")))
        }
    }

    /// `vector`, of any ring over this field, with a polynomial of this ring for each of its variables.
    pub fn map(&self, vector: &Vector<F>, images: &[Vector<F>]) -> Result<Vector<F>> {
        self.shares_field_with(vector)?;
        self.owns_polynomials(images)?;
        let variables = vector.algebra.variables.len();
        if images.len() != variables {
            return Err(Error::Invalid(format!("{} images for {variables} variables", images.len())));
        }
        let (mut powers, mut terms) = (FxHashMap::default(), Vec::new());
        for term in &vector.terms {
            let mut product = self.in_component(&self.constant(term.coefficient.clone()), term.component);
            for power @ (variable, exponent) in term.monomial.powers() {
                let factor = match powers.entry(power) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(place) => place.insert(self.pow(&images[variable], exponent)?),
                };
                product = self.mul(factor, &product)?;
            }
            terms.append(&mut product.terms);
        }
        Ok(self.vector(terms))
    }

    /// `vector`, of any ring over this field, with each variable as the one of the same name here.
    pub fn embed(&self, vector: &Vector<F>) -> Result<Vector<F>> {
        self.shares_field_with(vector)?;
        let numbers: FxHashMap<&String, usize> = self.variables.iter().zip(0..).collect();
        let renumbered = |(variable, exponent): (usize, u32)| {
            let name = &vector.algebra.variables[variable];
            let missing = || Error::Invalid(format!("the ring has no variable `{name}`"));
            Ok((*numbers.get(name).ok_or_else(missing)?, exponent))
        };
        let moved = |term: &Term<F::Element>| {
            let mut powers = term.monomial.powers().map(renumbered).collect::<Result<Vec<_>>>()?;
            powers.sort_unstable();
            Ok(Term { monomial: Monomial::from_powers(powers), ..term.clone() })
        };
        Ok(self.vector(vector.terms.iter().map(moved).collect::<Result<_>>()?))
    }
}
