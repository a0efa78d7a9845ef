//! How many generators a module needs at least: as many as at any one point. Each count here is exact.
//!
//! At a point, some generators span a space whose dimension is their number less the rank of their relations there.

use c2z_engine::{Budget, affordable};

use super::compute::all_relations;
use super::prune::Pruning;
use crate::ground::Ground;
use crate::matrix::effort::Effort;
use crate::matrix::one_by_one::first_pass;
use crate::membership::non_members;
use crate::{Algorithm, Field, Options, Result, Vector};

/// Generators of all relations among some vectors.
pub(super) struct Relations<'a, F: Field> {
    problem: &'a Pruning<'a, F>,
    relations: Vec<Vector<F>>,
    /// The number of the vectors.
    count: usize,
}

impl<'a, F: Field> Relations<'a, F> {
    /// `None` if they take more than the `effort`.
    pub fn among(problem: &'a Pruning<'a, F>, vectors: &[Vector<F>], effort: Effort) -> Result<Option<Self>> {
        let options = Options { algorithm: Algorithm::Auto, max_degree: None, ..problem.options.clone() };
        if options.executor(problem.algebra, vectors).cost_of_inputs() > effort.units {
            return Ok(None);
        }
        let (all, budget) = ([vectors, &problem.zeros].concat(), Budget::new(effort.units / 2));
        let found = affordable(all_relations(problem.algebra, &all, &options, Some(&budget)))?;
        Ok(found.map(|relations| Self { problem, relations, count: vectors.len() }))
    }

    /// The dimension of the span of the vectors at the origin.
    pub fn count_at_origin(&self) -> Result<usize> {
        let mut constants = self.relations.clone();
        for relation in &mut constants {
            relation.terms.retain(|term| term.monomial.is_one() && term.component.index() < self.count);
        }
        let rank =
            self.problem.options.executor(self.problem.algebra, &constants).exactly(&|cx, constants| {
                Ok((Vec::new(), first_pass(cx, &cx.plain_module(), &[], constants)?.len()))
            })?;
        Ok(self.count - rank.facts)
    }

    /// Whether it is proved that all relations vanish at one point, over any extension of the field. The vectors are
    /// independent there. Their entries generate Fitting's last ideal, so this asks whether that is proper.
    pub fn have_common_zero(&self) -> Result<bool> {
        let Pruning { algebra, options, .. } = self.problem;
        let entries = self
            .relations
            .iter()
            .flat_map(|relation| (0..self.count).map(|position| relation.entry(position)));
        let (outside, ground) =
            non_members(algebra, &Vec::from_iter(entries), &[algebra.unit(Default::default())], options)?;
        Ok(!outside.is_empty() && ground == Ground::Exact)
    }
}
