//! Syzygies from start to end: an algorithm finds a generating set, and the shared code shrinks it.

use super::classical;
use super::generate::{Found, by_matrices, of_complete_intersection};
use super::grading::Grading;
use super::matrix::task::Goal;
use super::quotient::{Quotient, components, distinct};
use super::shrink::Shrink;
use super::simplify::Simplified;
use crate::algebra::Algebra;
use crate::{Algorithm, Certainty, Completeness, Field, Options, Result, Syzygies, Vector};

pub(super) fn syzygies<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Syzygies<F>> {
    let Found { vectors, complete, irredundant, lower_bound, mut statistics, .. } =
        small_set(quotient, generators, options)?;
    statistics.syzygies_before_pruning = statistics.syzygies_before_pruning.max(vectors.len() as u64);
    statistics.syzygies_after_pruning = vectors.len() as u64;
    let algorithm = if options.algorithm == Algorithm::Auto { Algorithm::Matrix } else { options.algorithm };
    Ok(Syzygies {
        vectors,
        lower_bound,
        complete,
        irredundant: irredundant.unwrap_or(Certainty::Probable),
        algorithm,
        statistics,
    })
}

fn small_set<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Found<F>> {
    let algebra = quotient.algebra;
    let shrunk = |generators, mut found: Found<F>| -> Result<_> {
        let before_pruning = &mut found.statistics.syzygies_before_pruning;
        *before_pruning = (*before_pruning).max(found.vectors.len() as u64);
        let (zero_generators, zeros) = (&quotient.zeros(generators), &quotient.zeros(&found.vectors));
        Shrink { algebra, generators, zero_generators, zeros, options }.run(&mut found)?;
        Ok(found)
    };
    // The baselines take the generators as they are, and a change would move the bound on degrees.
    let is_baseline = matches!(options.algorithm, Algorithm::Mmt | Algorithm::Buchberger);
    if is_baseline || options.max_degree.is_some() || !quotient.relations.is_empty() {
        return shrunk(generators, generating_set(quotient, generators, Goal::Irredundant, options)?);
    }
    let grading = Grading::find(algebra.variables.len(), generators);
    if grading.is_none() {
        if let Some(found) = of_complete_intersection(algebra, generators, options)? {
            return shrunk(generators, found);
        }
        if let Some(simplified) = Simplified::find(algebra, generators, options)? {
            let simpler = &simplified.generators;
            let mut found =
                shrunk(simpler, in_polynomial_ring(algebra, simpler, Goal::Irredundant, options)?)?;
            simplified.restore(algebra, &mut found)?;
            return Ok(found);
        }
    }
    shrunk(generators, by_algorithm(algebra, generators, grading.as_ref(), Goal::Irredundant, options)?)
}

/// `ungraded` is the engine's goal for generators without a grading, outside quotient rings.
pub(super) fn generating_set<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    ungraded: Goal<'_>,
    options: &Options,
) -> Result<Found<F>> {
    let algebra = quotient.algebra;
    if quotient.relations.is_empty() {
        return in_polynomial_ring(algebra, generators, ungraded, options);
    }
    let mut found = in_polynomial_ring(
        algebra,
        &[generators, &quotient.zeros(generators)].concat(),
        Goal::Generating,
        options,
    )?;
    let projected = quotient.project(found.vectors, generators.len(), options)?;
    found.vectors = projected
        .into_iter()
        .filter(|vector| !vector.is_zero())
        .map(|vector| algebra.normalize(vector))
        .collect();
    // Lengths at a minimal prime give the bound that ranks give in a domain.
    let is_zero_ring = quotient.relations.iter().any(|relation| relation.degree() == Some(0));
    found.lower_bound =
        if is_zero_ring { 0 } else { generators.len().saturating_sub(components(generators).len()) };
    found.smallest &=
        Grading::find(algebra.variables.len(), quotient.zeros(&found.vectors).iter().chain(&found.vectors))
            .is_some();
    (found.irredundant, found.knows_origin) = (None, false);
    Ok(found)
}

fn in_polynomial_ring<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    ungraded: Goal<'_>,
    options: &Options,
) -> Result<Found<F>> {
    let grading = Grading::find(algebra.variables.len(), generators);
    if grading.is_none()
        && let Some(found) = of_complete_intersection(algebra, generators, options)?
    {
        return Ok(found);
    }
    by_algorithm(algebra, generators, grading.as_ref(), ungraded, options)
}

fn by_algorithm<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    grading: Option<&Grading>,
    ungraded: Goal<'_>,
    options: &Options,
) -> Result<Found<F>> {
    if !matches!(options.algorithm, Algorithm::Auto | Algorithm::Matrix) {
        return pair_by_pair(algebra, generators, grading.is_some(), options);
    }
    Ok(by_matrices(algebra, generators, grading.map_or(ungraded, Goal::Minimal), options, None)?)
}

fn pair_by_pair<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    graded: bool,
    options: &Options,
) -> Result<Found<F>> {
    let raw = classical::run(algebra, generators, options)?;
    let rank = match raw.basis.filter(|_| !raw.truncated) {
        Some(basis) => distinct(&mut basis.iter().filter_map(|vector| Some(vector.lead()?.component))).len(),
        None => components(generators).len(),
    };
    let is_irredundant = options.algorithm == Algorithm::C2z && options.max_degree.is_none();
    Ok(Found {
        vectors: raw.vectors.into_iter().map(|vector| algebra.normalize(vector)).collect(),
        complete: if raw.truncated {
            Completeness::Truncated
        } else {
            Completeness::Proved.at_most(raw.certainty)
        },
        irredundant: is_irredundant.then_some(raw.certainty),
        knows_origin: false,
        smallest: graded && !raw.truncated,
        lower_bound: generators.len().saturating_sub(rank),
        statistics: raw.statistics,
    })
}
