//! A growing basis whose elements know their cofactors, and reduction by it.

use super::pairs::{Lead, Pair};
use crate::algebra::{Algebra, Component, Monomial, Term};
use crate::control::Control;
use crate::{Field, Result, Vector};

/// A vector, and how the generators combine to it.
#[derive(Clone, Debug)]
pub(super) struct Tracked<F: Field> {
    pub value: Vector<F>,
    pub cofactors: Vector<F>,
}

impl<F: Field> Tracked<F> {
    pub fn generator(algebra: &Algebra<F>, generators: &[Vector<F>], index: usize) -> Self {
        Self { value: generators[index].clone(), cofactors: algebra.unit(Component::new(index)) }
    }

    fn add_multiple(self, algebra: &Algebra<F>, c: &F::Element, m: &Monomial, other: &Self) -> Result<Self> {
        Ok(Self {
            value: algebra.add_multiple(self.value, c, m, &other.value)?,
            cofactors: algebra.add_multiple(self.cofactors, c, m, &other.cofactors)?,
        })
    }
}

/// Monic vectors, in the order of their arrival.
pub(super) struct Basis<'a, F: Field> {
    algebra: &'a Algebra<F>,
    control: &'a Control,
    pub elements: Vec<Tracked<F>>,
}

impl<'a, F: Field> Basis<'a, F> {
    pub fn new(algebra: &'a Algebra<F>, control: &'a Control) -> Self {
        Self { algebra, control, elements: Vec::new() }
    }

    /// Appends the monic multiple of a vector that is not zero, and returns its leading term.
    pub fn push(&mut self, mut element: Tracked<F>) -> Lead {
        let (field, lead) = (&self.algebra.field, element.value.terms[0].clone());
        let inverse = field.inv(&lead.coefficient).expect("a term is not zero");
        for Term { coefficient, .. } in element.value.terms.iter_mut().chain(&mut element.cofactors.terms) {
            *coefficient = field.mul(coefficient, &inverse);
        }
        self.elements.push(element);
        Lead { monomial: lead.monomial, component: lead.component }
    }

    pub fn s_vector(&self, pair: &Pair) -> Result<Tracked<F>> {
        let zero = Tracked { value: self.algebra.zero(), cofactors: self.algebra.zero() };
        [(pair.old, 1), (pair.new, -1)].into_iter().try_fold(zero, |sum, (index, sign)| {
            let element = &self.elements[index];
            let factor = pair.lcm.monomial.colon(&element.value.terms[0].monomial);
            sum.add_multiple(self.algebra, &self.algebra.field.integer(sign), &factor, element)
        })
    }

    /// Reduces every term of the value.
    pub fn reduce(&self, mut vector: Tracked<F>) -> Result<Tracked<F>> {
        let mut done = 0;
        while let Some(term) = vector.value.terms.get(done) {
            self.control.check()?;
            let divides = |element: &&Tracked<F>| {
                let lead = &element.value.terms[0];
                lead.component == term.component && lead.monomial.divides(&term.monomial)
            };
            let Some(reducer) = self.elements.iter().find(divides) else {
                done += 1;
                continue;
            };
            let coefficient = self.algebra.field.neg(&term.coefficient);
            let factor = term.monomial.colon(&reducer.value.terms[0].monomial);
            vector = vector.add_multiple(self.algebra, &coefficient, &factor, reducer)?;
        }
        Ok(vector)
    }

    pub fn into_values(self) -> Vec<Vector<F>> {
        self.elements.into_iter().map(|element| element.value).collect()
    }
}

/// Makes a Gröbner basis the reduced one.
pub(super) fn interreduce<F: Field>(
    algebra: &Algebra<F>,
    mut vectors: Vec<Vector<F>>,
    control: &Control,
) -> Result<Vec<Vector<F>>> {
    vectors.sort_by(|a, b| algebra.order.compare(a.terms[0].place(), b.terms[0].place()));
    let mut basis = Basis::new(algebra, control);
    for value in vectors {
        let reduced = basis.reduce(Tracked { value, cofactors: algebra.zero() })?;
        if !reduced.value.is_zero() {
            basis.push(reduced);
        }
    }
    Ok(basis.into_values().into_iter().map(|vector| algebra.normalize(vector)).collect())
}
