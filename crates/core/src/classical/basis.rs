//! The growing basis. Each element remembers how it arose, so a relation among the elements lifts to a
//! syzygy of the generators (Schreyer). Cofactors are multiplied out when a lifting first needs them.

use std::ops::Deref;

use super::pairs::Pair;
use super::reducers::{Reducers, Reduction, Steps};
use super::setup::{Setup, WideDegree};
use crate::{Field, Result, Vector};
use c2z_algebra::{Component, Monomial, Term};

/// A sum of multiples of elements, and perhaps one of a generator.
pub(super) struct Origin<F: Field> {
    pub generator: Option<Term<F::Element>>,
    pub steps: Steps<F>,
}

pub(super) struct TrackedBasis<'a, F: Field> {
    setup: &'a Setup<'a, F>,
    reducers: Reducers<'a, F>,
    /// By how much the sugar of each element, its degree had the generators been homogenized, passes the
    /// degree of its leading term.
    excess: Vec<WideDegree>,
    /// Each element is the sum that its origin says.
    pub origins: Vec<Origin<F>>,
    has_cofactors: Vec<bool>,
    cofactors: Vec<Vector<F>>,
}

impl<'a, F: Field> Deref for TrackedBasis<'a, F> {
    type Target = Reducers<'a, F>;

    fn deref(&self) -> &Self::Target {
        &self.reducers
    }
}

impl<'a, F: Field> TrackedBasis<'a, F> {
    pub fn new(setup: &'a Setup<'a, F>) -> Self {
        let reducers = Reducers::new(setup.algebra, &setup.options.control);
        Self {
            setup,
            reducers,
            excess: Vec::new(),
            origins: Vec::new(),
            has_cofactors: Vec::new(),
            cofactors: Vec::new(),
        }
    }

    /// Appends the value of a reduction that started from `generator`, or from zero, and returns its position.
    pub fn push(&mut self, generator: Option<usize>, reduction: Reduction<F>, sugar: WideDegree) -> usize {
        let Reduction { value, mut steps } = reduction;
        self.excess.push(sugar.max(self.setup.sugar(&value)) - self.setup.degree(value.terms[0].place()));
        let factor = self.reducers.push(value);
        steps
            .iter_mut()
            .for_each(|step| step.coefficient = self.algebra.field.mul(&step.coefficient, &factor));
        self.origins.push(Origin { generator: generator.map(|index| multiple(factor, index)), steps });
        self.has_cofactors.push(false);
        self.cofactors.push(self.algebra.zero());
        self.elements.len() - 1
    }

    pub fn sugar(&self, pair: &Pair) -> WideDegree {
        self.setup.degree(pair.lcm.parts()) + self.excess[pair.old].max(self.excess[pair.new])
    }

    /// `generator` plus `steps`, in terms of the generators. It is zero if only the basis is asked for.
    pub fn lift(&mut self, generator: Option<usize>, steps: Steps<F>) -> Result<Vector<F>> {
        if !self.setup.aim.wants_syzygies() {
            return Ok(self.algebra.zero());
        }
        let mut wanted: Vec<_> = steps.iter().map(|step| step.component.index()).collect();
        let mut missing = Vec::new();
        while let Some(index) = wanted.pop() {
            if !std::mem::replace(&mut self.has_cofactors[index], true) {
                wanted.extend(self.origins[index].steps.iter().map(|step| step.component.index()));
                missing.push(index);
            }
        }
        missing.sort_unstable();
        for index in missing {
            self.cofactors[index] = self.multiply_out(&self.origins[index])?;
        }
        let generator = generator.map(|index| multiple(self.algebra.field.one(), index));
        self.multiply_out(&Origin { generator, steps })
    }

    fn multiply_out(&self, Origin { generator, steps }: &Origin<F>) -> Result<Vector<F>> {
        let algebra = &self.algebra;
        let mut sum = algebra.sorted_vector(generator.iter().cloned().collect());
        // In pieces, so that a cancellation is soon seen.
        for piece in steps.chunks(64) {
            let words = |step: &Term<_>| {
                let cofactors = self.cofactors[step.component.index()].terms.iter();
                cofactors.map(|term| algebra.field.size(&term.coefficient).pow(2)).sum::<usize>()
            };
            self.setup.options.control.spend(|| piece.iter().map(words).sum())?;
            let product = algebra.combine(&algebra.vector(piece.to_vec()), &self.cofactors)?;
            sum = algebra.add_multiple(sum, &algebra.field.one(), &Monomial::one(), &product)?;
        }
        Ok(sum)
    }

    pub fn into_elements(self) -> Vec<Vector<F>> {
        self.reducers.elements
    }
}

fn multiple<E>(coefficient: E, index: usize) -> Term<E> {
    Term { coefficient, monomial: Monomial::one(), component: Component::new(index) }
}
