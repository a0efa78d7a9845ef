//! The growing basis. Each element remembers how it arose, so a relation among the elements lifts to a
//! syzygy of the generators (Schreyer). Cofactors are multiplied out when a lifting first needs them.

use std::ops::Deref;

use super::job::{Degree, Goal, Job};
use super::pairs::Pair;
use super::reducers::{Reducers, Reduction, Steps};
use crate::algebra::{Component, Monomial, Term};
use crate::sorting::sort_by;
use crate::{Field, Result, Vector};

/// A sum of multiples of elements, and perhaps one of a generator.
struct Origin<F: Field> {
    generator: Option<Term<F::Element>>,
    steps: Steps<F>,
}

pub(super) struct Basis<'a, F: Field> {
    job: &'a Job<'a, F>,
    reducers: Reducers<'a, F>,
    /// By how much the sugar of each element, its degree had the generators been homogenized, passes the
    /// degree of its leading term.
    excess: Vec<Degree>,
    /// The origin of each element whose cofactors are not yet known.
    origins: Vec<Option<Origin<F>>>,
    cofactors: Vec<Vector<F>>,
}

impl<'a, F: Field> Deref for Basis<'a, F> {
    type Target = Reducers<'a, F>;

    fn deref(&self) -> &Self::Target {
        &self.reducers
    }
}

impl<'a, F: Field> Basis<'a, F> {
    pub fn new(job: &'a Job<'a, F>) -> Self {
        let reducers = Reducers::new(job.algebra, &job.options.control);
        Self { job, reducers, excess: Vec::new(), origins: Vec::new(), cofactors: Vec::new() }
    }

    /// Appends the value of a reduction that started from `generator`, or from zero, and returns its position.
    pub fn push(&mut self, generator: Option<usize>, reduction: Reduction<F>, sugar: Degree) -> usize {
        let Reduction { value, mut steps } = reduction;
        self.excess.push(sugar.max(self.job.sugar(&value)) - self.job.degree(value.terms[0].place()));
        let factor = self.reducers.push(value);
        steps
            .iter_mut()
            .for_each(|step| step.coefficient = self.algebra.field.mul(&step.coefficient, &factor));
        self.origins.push(Some(Origin { generator: generator.map(|index| multiple(factor, index)), steps }));
        self.cofactors.push(self.algebra.zero());
        self.elements.len() - 1
    }

    pub fn sugar(&self, pair: &Pair) -> Degree {
        self.job.degree(pair.lcm.parts()) + self.excess[pair.old].max(self.excess[pair.new])
    }

    /// `generator` plus `steps`, in terms of the generators. It is zero if only the basis is asked for.
    pub fn lift(&mut self, generator: Option<usize>, steps: Steps<F>) -> Result<Vector<F>> {
        if self.job.goal == Goal::Basis {
            return Ok(self.algebra.zero());
        }
        let mut wanted: Vec<_> = steps.iter().map(|step| step.component.index()).collect();
        let mut missing = Vec::new();
        while let Some(index) = wanted.pop() {
            if let Some(origin) = self.origins[index].take() {
                wanted.extend(origin.steps.iter().map(|step| step.component.index()));
                missing.push((index, origin));
            }
        }
        sort_by(&mut missing, |a, b| a.0.cmp(&b.0));
        for (index, origin) in missing {
            self.cofactors[index] = self.multiply_out(origin)?;
        }
        let generator = generator.map(|index| multiple(self.algebra.field.one(), index));
        self.multiply_out(Origin { generator, steps })
    }

    fn multiply_out(&self, Origin { generator, steps }: Origin<F>) -> Result<Vector<F>> {
        let algebra = &self.algebra;
        let mut sum = algebra.sorted_vector(generator.into_iter().collect());
        // In pieces, so that a cancellation is soon seen.
        for piece in steps.chunks(64) {
            self.job.options.control.check()?;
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
