//! Membership in a submodule, by a Gröbner basis that grows only as far as a question needs.

use c2z_algebra::Algebra;
use c2z_algebra::control::Control;

use super::pairs::{Pair, Queue};
use super::reducers::{Depth, Reducers};
use super::setup::WideDegree;
use crate::{Field, Result, Vector};

/// The module that some vectors generate.
#[derive(Clone)]
pub(super) struct Span<'a, F: Field> {
    basis: Reducers<'a, F>,
    /// By how much the sugar of each element passes the degree of its leading term.
    excess: Vec<WideDegree>,
    pairs: Queue<'a, Pair>,
}

impl<'a, F: Field> Span<'a, F> {
    pub fn new(algebra: &'a Algebra<F>, control: &'a Control) -> Self {
        Self { basis: Reducers::new(algebra, control), excess: Vec::new(), pairs: Queue::new(&algebra.order) }
    }

    pub fn add(&mut self, vector: &Vector<F>) -> Result<()> {
        self.add_remainder(vector.clone(), vector.degree().unwrap_or(0).into()).map(drop)
    }

    /// Whether the pairs of sugar up to `limit` show `vector` to be a member. Without a limit, a no is exact too.
    pub fn contains(&mut self, vector: &Vector<F>, limit: WideDegree) -> Result<bool> {
        let mut remainder = vector.clone();
        loop {
            remainder = self.basis.reduce(remainder.into(), Depth::LeadingTerm)?.value;
            if remainder.is_zero() || !self.grow(limit)? {
                return Ok(remainder.is_zero());
            }
        }
    }

    pub fn into_groebner_basis(mut self) -> Result<Vec<Vector<F>>> {
        while self.grow(WideDegree::MAX)? {}
        Ok(self.basis.elements)
    }

    /// Reduces pairs of sugar up to `limit` until one gives an element, and says whether one did.
    fn grow(&mut self, limit: WideDegree) -> Result<bool> {
        while let Some((sugar, pair)) = self.pairs.pop(limit) {
            if self.basis.leads.face(&pair).is_none()
                && self.add_remainder(self.basis.s_vector(&pair)?.value, sugar)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Appends what the basis leaves of `vector`, and says whether it left anything.
    fn add_remainder(&mut self, vector: Vector<F>, sugar: WideDegree) -> Result<bool> {
        self.basis.control.spend(|| vector.terms.len() + self.excess.len())?;
        let remainder = self.basis.reduce(vector.into(), Depth::AllTerms)?.value;
        let Some(degree) = remainder.degree() else { return Ok(false) };
        self.excess.push(sugar.max(degree.into()) - WideDegree::from(remainder.terms[0].monomial.degree()));
        self.basis.push(remainder);
        let new = self.excess.len() - 1;
        for pair in self.basis.leads.pairs(new) {
            let sugar =
                WideDegree::from(pair.lcm.monomial.degree()) + self.excess[pair.old].max(self.excess[new]);
            self.pairs.push(sugar, Some(pair.lcm.clone()), pair);
        }
        Ok(true)
    }
}
