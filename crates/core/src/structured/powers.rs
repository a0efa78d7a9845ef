//! High powers of a variable that leads a generator, reduced by repeated squaring.
//!
//! Division takes a step for each degree that it lowers, and a matrix has a column for every term on the way.

use c2z_algebra::{Algebra, Component, Term};
use c2z_engine::{Run, affordable};

use super::row::Arithmetic;
use crate::tuning::{HIGH_POWER, POWERING_PRODUCTS};
use crate::{Field, Monomial, Options, Result, Vector};

/// Generators of the same ideal with the high powers reduced by the first `rules` of them, if there are any and that is cheap.
pub(crate) fn with_low_powers<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    rules: usize,
    options: &Options,
) -> Result<Option<Vec<Vector<F>>>> {
    let terms = || generators.iter().flat_map(|vector| &vector.terms);
    let highest = terms().flat_map(|term| term.monomial.powers()).map(|power| power.1).max().unwrap_or(0);
    if options.max_degree.or(options.max_basis_degree).is_some()
        || highest < HIGH_POWER
        || terms().any(|term| term.component != Component(0))
    {
        return Ok(None);
    }
    let mut arithmetic = Arithmetic::new(&algebra.field, &options.control, POWERING_PRODUCTS);
    let (mut generators, mut has_changed) = (generators.to_vec(), false);
    for position in 0..rules {
        let Some(rule) = Rule::new(algebra, &generators[position], highest) else { continue };
        for generator in
            generators.iter_mut().filter(|generator| generator.terms.iter().any(|term| rule.is_for(term)))
        {
            let Some(lowered) = affordable(rule.apply(&mut arithmetic, generator))? else {
                return Ok(has_changed.then_some(generators));
            };
            (*generator, has_changed) = (lowered, true);
        }
    }
    Ok(has_changed.then_some(generators))
}

/// `variable^exponent` equals `value`, which has only lower powers of it.
struct Rule<'a, F: Field> {
    algebra: &'a Algebra<F>,
    variable: usize,
    exponent: u32,
    value: Vector<F>,
}

impl<'a, F: Field> Rule<'a, F> {
    fn new(algebra: &'a Algebra<F>, generator: &Vector<F>, highest: u32) -> Option<Self> {
        let (lead, tail) = generator.terms.split_first()?;
        let (variable, exponent) =
            lead.monomial.powers().next().filter(|_| lead.monomial.powers().len() == 1)?;
        if exponent > highest / HIGH_POWER {
            return None;
        }
        let field = &algebra.field;
        let factor = field.neg(&field.inv(&lead.coefficient)?);
        let scaled =
            |term: &Term<_>| Term { coefficient: field.mul(&term.coefficient, &factor), ..term.clone() };
        Some(Self {
            algebra,
            variable,
            exponent,
            value: algebra.sorted_vector(tail.iter().map(scaled).collect()),
        })
    }

    fn is_for(&self, term: &Term<F::Element>) -> bool {
        term.monomial.exponent(self.variable) / HIGH_POWER >= self.exponent
    }

    fn apply(&self, arithmetic: &mut Arithmetic<'_, F>, generator: &Vector<F>) -> Run<Vector<F>> {
        let mut terms = Vec::new();
        for term in &generator.terms {
            if self.is_for(term) {
                let exponent = term.monomial.exponent(self.variable);
                let rest = self.algebra.sorted_vector(vec![self.divided(term, exponent)]);
                let power = self.power(arithmetic, exponent)?;
                terms.extend(self.product(arithmetic, &rest, &power)?.terms);
            } else {
                terms.push(term.clone());
            }
        }
        Ok(self.algebra.vector(terms))
    }

    fn divided(&self, term: &Term<F::Element>, exponent: u32) -> Term<F::Element> {
        Term {
            monomial: term.monomial.colon(&Monomial::from_powers([(self.variable, exponent)])),
            ..term.clone()
        }
    }

    /// The remainder of this power of the variable.
    fn power(&self, arithmetic: &mut Arithmetic<'_, F>, exponent: u32) -> Run<Vector<F>> {
        let algebra = self.algebra;
        let mut power = algebra.unit(Component(0));
        for bit in (0..=exponent.ilog2()).rev() {
            let factor = Monomial::from_powers([(self.variable, exponent >> bit & 1)]);
            let other = algebra.add_multiple(algebra.zero(), &algebra.field.one(), &factor, &power)?;
            power = self.product(arithmetic, &power, &other)?;
            while power.degree_in(self.variable) >= Some(self.exponent) {
                let (high, low): (Vec<_>, _) = power
                    .terms
                    .into_iter()
                    .partition(|term| term.monomial.exponent(self.variable) >= self.exponent);
                let quotient = algebra
                    .sorted_vector(high.iter().map(|term| self.divided(term, self.exponent)).collect());
                power = algebra
                    .add(algebra.sorted_vector(low), &self.product(arithmetic, &quotient, &self.value)?)?;
            }
        }
        Ok(power)
    }

    fn product(&self, arithmetic: &mut Arithmetic<'_, F>, a: &Vector<F>, b: &Vector<F>) -> Run<Vector<F>> {
        arithmetic.spend_on(&a.terms, &b.terms)?;
        Ok(self.algebra.mul(a, b)?)
    }
}
