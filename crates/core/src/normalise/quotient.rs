//! Work modulo an ideal is work in the polynomial ring, with the ideal's multiples of each basis vector added.

use std::borrow::Cow;

use crate::structured::with_low_powers;
use crate::{Field, Options, Result, Vector};
use c2z_algebra::{Algebra, used_components};
use c2z_engine::{Degree, GrowingBasis, Trace};

/// The relations of a ring, as a Gröbner basis for a degree order. Without relations it changes nothing.
pub(crate) struct Quotient<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    pub relations: Vec<Vector<F>>,
}

impl<'a, F: Field> Quotient<'a, F> {
    pub fn new(algebra: &'a Algebra<F>, relations: &[Vector<F>], options: &Options) -> Result<Self> {
        if relations.is_empty() {
            return Ok(Self { algebra, relations: Vec::new() });
        }
        let output = options.executor(algebra, relations).exactly(&|cx, relations| {
            let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Nothing);
            basis.absorb(cx, relations, 0)?;
            basis.complete(cx, Degree::MAX)?;
            Ok((basis.reduced(cx)?, ()))
        })?;
        Ok(Self { algebra, relations: output.vectors })
    }

    /// Generators of the vectors that count as zero, in the components that `vectors` use.
    pub fn zeros<'b>(&self, vectors: impl IntoIterator<Item = &'b Vector<F>>) -> Vec<Vector<F>> {
        if self.relations.is_empty() { Vec::new() } else { multiples(self.algebra, &self.relations, vectors) }
    }

    /// The same elements of the quotient ring, without the high powers that a relation lowers. The cofactor of that
    /// relation would have a term for each step of the division, and every later one would carry it along.
    pub fn lowered<'b>(&self, vectors: &'b [Vector<F>], options: &Options) -> Result<Cow<'b, [Vector<F>]>> {
        let rules = self.relations.len();
        if rules == 0 {
            return Ok(Cow::Borrowed(vectors));
        }
        let all = with_low_powers(self.algebra, &[&self.relations, vectors].concat(), rules, options)?;
        Ok(all.map_or(Cow::Borrowed(vectors), |mut all| all.split_off(rules).into()))
    }

    /// Where the zeros start after `count` generators, if the engine may drop their cofactors. Where coefficients grow it
    /// may not, since a result is checked or shortened with those.
    pub fn first_zero(&self, count: usize) -> Option<usize> {
        self.algebra.field.is_finite().then_some(count)
    }

    /// Whether the relations generate everything.
    pub fn is_zero_ring(&self) -> bool {
        self.relations.iter().any(|relation| relation.degree() == Some(0))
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
        let mut executor = options.executor(self.algebra, zeros.iter().chain(&vectors));
        executor.normalizes = false;
        let output = executor.exactly(&|cx, inputs| {
            let (zeros, vectors) = inputs.split_at(zeros.len());
            let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Nothing);
            basis.absorb(cx, zeros, 0)?;
            Ok((basis.reduce(cx, vectors)?, ()))
        })?;
        Ok(output.vectors)
    }
}

/// Each of `polynomials` in each component that `vectors` use.
pub(crate) fn multiples<'a, F: Field>(
    algebra: &Algebra<F>,
    polynomials: &[Vector<F>],
    vectors: impl IntoIterator<Item = &'a Vector<F>>,
) -> Vec<Vector<F>> {
    let in_component =
        |component| polynomials.iter().map(move |polynomial| algebra.in_component(polynomial, component));
    used_components(vectors).into_iter().flat_map(in_component).collect()
}
