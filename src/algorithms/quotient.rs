//! Work modulo an ideal is work in the polynomial ring, with the ideal's multiples of each basis vector added.

use crate::algebra::{Algebra, Component, Term};
use crate::engine::{Basis, Degree, Job, Memory};
use crate::{Field, Options, Result, Vector};

/// The relations of a ring, as a Gröbner basis for a degree order. Without relations it changes nothing.
pub(super) struct Quotient<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    pub relations: Vec<Vector<F>>,
}

impl<'a, F: Field> Quotient<'a, F> {
    pub fn new(algebra: &'a Algebra<F>, relations: &[Vector<F>], options: &Options) -> Result<Self> {
        if relations.is_empty() {
            return Ok(Self { algebra, relations: Vec::new() });
        }
        let solved = Job::new(algebra, relations, options).exactly(&|cx, relations| {
            let mut basis = Basis::new(cx.plain_module(), Memory::Nothing);
            basis.absorb(cx, relations, 0)?;
            basis.complete(cx, Degree::MAX)?;
            Ok((basis.reduced(cx)?, ()))
        })?;
        Ok(Self { algebra, relations: solved.vectors })
    }

    /// Generators of the vectors that count as zero, in the components that `vectors` use.
    pub fn zeros<'b>(&self, vectors: impl IntoIterator<Item = &'b Vector<F>>) -> Vec<Vector<F>> {
        if self.relations.is_empty() { Vec::new() } else { multiples(self.algebra, &self.relations, vectors) }
    }

    /// The first `rank` components of each vector, reduced by the relations.
    pub fn project(
        &self,
        mut vectors: Vec<Vector<F>>,
        rank: usize,
        options: &Options,
    ) -> Result<Vec<Vector<F>>> {
        if self.relations.is_empty() {
            return Ok(vectors);
        }
        vectors.iter_mut().for_each(|vector| vector.terms.retain(|term| term.component.index() < rank));
        let zeros = self.zeros(&vectors);
        let mut job = Job::new(self.algebra, zeros.iter().chain(&vectors), options);
        job.normalizes = false;
        let solved = job.exactly(&|cx, inputs| {
            let (zeros, vectors) = inputs.split_at(zeros.len());
            let mut basis = Basis::new(cx.plain_module(), Memory::Nothing);
            basis.absorb(cx, zeros, 0)?;
            Ok((basis.reduce(cx, vectors)?, ()))
        })?;
        Ok(solved.vectors)
    }
}

/// Each of `polynomials` in each component that `vectors` use.
pub(super) fn multiples<'a, F: Field>(
    algebra: &Algebra<F>,
    polynomials: &[Vector<F>],
    vectors: impl IntoIterator<Item = &'a Vector<F>>,
) -> Vec<Vector<F>> {
    let multiples = |component| {
        polynomials
            .iter()
            .map(move |polynomial| algebra.sorted_vector(moved(polynomial, component).collect()))
    };
    components(vectors).into_iter().flat_map(multiples).collect()
}

/// The components that `vectors` use, in order.
pub(super) fn components<'a, F: Field>(vectors: impl IntoIterator<Item = &'a Vector<F>>) -> Vec<Component> {
    distinct(&mut vectors.into_iter().flat_map(|vector| &vector.terms).map(|term| term.component))
}

/// Each component once, in order.
pub(super) fn distinct(components: &mut dyn Iterator<Item = Component>) -> Vec<Component> {
    let mut used = Vec::new();
    for component in components {
        used.resize(used.len().max(component.index() + 1), false);
        used[component.index()] = true;
    }
    (0..used.len()).filter(|&index| used[index]).map(Component::new).collect()
}

/// The terms of a polynomial, in `component`.
pub(super) fn moved<F: Field>(
    polynomial: &Vector<F>,
    component: Component,
) -> impl Iterator<Item = Term<F::Element>> {
    polynomial.terms.iter().map(move |term| Term { component, ..term.clone() })
}
