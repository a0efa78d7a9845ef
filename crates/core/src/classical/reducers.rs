//! Division by a list of monic vectors.

use super::leads::Leads;
use super::pairs::Pair;
use super::place::Place;
use super::sum::Sum;
use crate::{Field, Result, Vector};
use c2z_algebra::control::Control;
use c2z_algebra::sorting::sort_by;
use c2z_algebra::{Algebra, Component, Monomial, Term};

/// Multiples of elements of a list. The component of each term is the position of its element.
pub(super) type Steps<F> = Vec<Term<<F as Field>::Element>>;

/// A vector under reduction, with the multiples that were added to it so far.
#[derive(Clone)]
pub(super) struct Reduction<F: Field> {
    pub value: Vector<F>,
    pub steps: Steps<F>,
}

impl<F: Field> From<Vector<F>> for Reduction<F> {
    fn from(value: Vector<F>) -> Self {
        Self { value, steps: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    LeadingTerm,
    AllTerms,
}

/// Monic vectors, in the order of their arrival.
#[derive(Clone)]
pub(super) struct Reducers<'a, F: Field> {
    pub algebra: Algebra<F>,
    pub elements: Vec<Vector<F>>,
    pub leads: Leads,
    pub control: &'a Control,
}

impl<'a, F: Field> Reducers<'a, F> {
    pub fn new(algebra: &Algebra<F>, control: &'a Control) -> Self {
        Self { algebra: algebra.clone(), elements: Vec::new(), leads: Leads::default(), control }
    }

    /// Appends a vector that is not zero, times the factor that makes it monic, which it returns.
    pub fn push(&mut self, mut vector: Vector<F>) -> F::Element {
        let (field, lead) = (&self.algebra.field, &vector.terms[0]);
        let factor = field.inv(&lead.coefficient).expect("no term is zero");
        self.leads.push(Place::of(lead));
        if !field.is_one(&factor) {
            vector.terms.iter_mut().for_each(|term| term.coefficient = field.mul(&term.coefficient, &factor));
        }
        self.elements.push(vector);
        factor
    }

    /// Takes an element out. The others keep their positions.
    pub fn take(&mut self, index: usize) -> Vector<F> {
        self.leads.retire(index);
        std::mem::replace(&mut self.elements[index], self.algebra.zero())
    }

    /// The difference of the pair's two multiples, in which their leading terms cancel.
    pub fn s_vector(&self, pair: &Pair) -> Result<Reduction<F>> {
        let field = &self.algebra.field;
        let first = self.add(self.algebra.zero().into(), field.one(), &pair.lcm.monomial, pair.old)?;
        self.add(first, field.integer(-1), &pair.lcm.monomial, pair.new)
    }

    /// Adds the multiple of element `index` that leads with `coefficient * target`.
    pub fn add(
        &self,
        mut sum: Reduction<F>,
        coefficient: F::Element,
        target: &Monomial,
        index: usize,
    ) -> Result<Reduction<F>> {
        let monomial = target.colon(&self.leads[index].monomial);
        sum.value = self.algebra.add_multiple(sum.value, &coefficient, &monomial, &self.elements[index])?;
        sum.steps.push(Term { coefficient, monomial, component: Component::new(index) });
        Ok(sum)
    }

    pub fn reduce(&self, reduction: Reduction<F>, depth: Depth) -> Result<Reduction<F>> {
        self.reduce_if(reduction, depth, &|_, _| true)
    }

    /// Reduces by the shortest element that fits and that `allows` accepts, given its position and the
    /// monomial that it would cancel.
    pub fn reduce_if(
        &self,
        mut reduction: Reduction<F>,
        depth: Depth,
        allows: &dyn Fn(usize, &Monomial) -> bool,
    ) -> Result<Reduction<F>> {
        let reducer = |term: &Term<F::Element>| {
            let allowed = self.leads.divisors(term.place()).filter(|&index| allows(index, &term.monomial));
            allowed.min_by_key(|&index| self.elements[index].terms.len())
        };
        let reach = if depth == Depth::LeadingTerm { 1 } else { usize::MAX };
        let terms = &mut reduction.value.terms;
        let Some(first) = terms.iter().take(reach).position(|term| reducer(term).is_some()) else {
            return Ok(reduction);
        };
        let (field, mut sum) = (&self.algebra.field, Sum::new(&self.algebra));
        terms.drain(first..).for_each(|term| sum.add(term));
        while let Some(term) = sum.pop() {
            let Some(index) = (terms.len() < reach).then(|| reducer(&term)).flatten() else {
                terms.push(term);
                continue;
            };
            self.control.spend(|| self.elements[index].terms.len() * field.size(&term.coefficient).pow(2))?;
            let (coefficient, monomial) =
                (field.neg(&term.coefficient), term.monomial.colon(&self.leads[index].monomial));
            for term in &self.elements[index].terms[1..] {
                let coefficient = field.mul(&coefficient, &term.coefficient);
                sum.add(Term {
                    coefficient,
                    monomial: monomial.mul(&term.monomial)?,
                    component: term.component,
                });
            }
            reduction.steps.push(Term { coefficient, monomial, component: Component::new(index) });
        }
        Ok(reduction)
    }
}

/// Makes a Gröbner basis the reduced one.
pub(super) fn interreduce<F: Field>(
    algebra: &Algebra<F>,
    mut vectors: Vec<Vector<F>>,
    control: &Control,
) -> Result<Vec<Vector<F>>> {
    sort_by(&mut vectors, |a, b| algebra.order.compare(a.terms[0].place(), b.terms[0].place()));
    let mut basis = Reducers::new(algebra, control);
    for vector in vectors {
        if !basis.leads.divide(vector.terms[0].place()) {
            basis.push(basis.reduce(vector.into(), Depth::AllTerms)?.value);
        }
    }
    Ok(basis.elements.into_iter().map(|vector| algebra.normalize(vector)).collect())
}
