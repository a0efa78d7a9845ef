//! Division by a list of monic vectors.

use rustc_hash::FxHashMap;

use super::place::Place;
use super::sum::Sum;
use crate::algebra::{Algebra, Component, Monomial, Term};
use crate::control::Control;
use crate::sorting::sort_by;
use crate::{Field, Result, Vector};

/// Multiples of elements of a list. The component of each term is the position of its element.
pub(super) type Steps<F> = Vec<Term<<F as Field>::Element>>;

/// A vector under reduction, with the multiples that were added to it so far.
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
pub(super) struct Reducers<'a, F: Field> {
    pub algebra: Algebra<F>,
    pub elements: Vec<Vector<F>>,
    by_component: FxHashMap<Component, Vec<usize>>,
    control: &'a Control,
}

impl<'a, F: Field> Reducers<'a, F> {
    pub fn new(algebra: &Algebra<F>, control: &'a Control) -> Self {
        Self { algebra: algebra.clone(), elements: Vec::new(), by_component: FxHashMap::default(), control }
    }

    pub fn lead(&self, index: usize) -> &Term<F::Element> {
        &self.elements[index].terms[0]
    }

    /// The positions, in order, of the elements that lead in `component`.
    pub fn leading_in(&self, component: Component) -> &[usize] {
        self.by_component.get(&component).map_or(&[], Vec::as_slice)
    }

    /// Whether the leading term of an element divides `place`.
    pub fn reduces(&self, place: &Place) -> bool {
        self.leading_in(place.component)
            .iter()
            .any(|&index| self.lead(index).monomial.divides(&place.monomial))
    }

    /// Appends a vector that is not zero, times the factor that makes it monic, which it returns.
    pub fn push(&mut self, mut vector: Vector<F>) -> F::Element {
        let (field, lead) = (&self.algebra.field, &vector.terms[0]);
        let factor = field.inv(&lead.coefficient).expect("no term is zero");
        self.by_component.entry(lead.component).or_default().push(self.elements.len());
        if !field.is_one(&factor) {
            vector.terms.iter_mut().for_each(|term| term.coefficient = field.mul(&term.coefficient, &factor));
        }
        self.elements.push(vector);
        factor
    }

    /// Takes an element out. The others keep their positions.
    pub fn take(&mut self, index: usize) -> Vector<F> {
        let component = self.lead(index).component;
        self.by_component.entry(component).or_default().retain(|&other| other != index);
        std::mem::replace(&mut self.elements[index], self.algebra.zero())
    }

    /// Adds the multiple of element `index` that leads with `coefficient * target`.
    pub fn add(
        &self,
        mut sum: Reduction<F>,
        coefficient: F::Element,
        target: &Monomial,
        index: usize,
    ) -> Result<Reduction<F>> {
        let monomial = target.colon(&self.lead(index).monomial);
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
            let fits = |&index: &usize| {
                self.lead(index).monomial.divides(&term.monomial) && allows(index, &term.monomial)
            };
            self.leading_in(term.component)
                .iter()
                .copied()
                .filter(fits)
                .min_by_key(|&index| self.elements[index].terms.len())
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
            self.control.check()?;
            let (coefficient, monomial) =
                (field.neg(&term.coefficient), term.monomial.colon(&self.lead(index).monomial));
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
        if !basis.reduces(&Place::of(&vector.terms[0])) {
            basis.push(basis.reduce(vector.into(), Depth::AllTerms)?.value);
        }
    }
    Ok(basis.elements.into_iter().map(|vector| algebra.normalize(vector)).collect())
}
