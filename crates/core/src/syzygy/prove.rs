//! Puts a candidate on exact ground, without changing it.
//!
//! Images still do the searching. What they find is a certificate, which exact arithmetic only has to check.

use c2z_algebra::Grading;
use c2z_algebra::sorting::sort_by;
use rustc_hash::FxHashSet;

use super::redundant::first_redundant;
use super::{Candidate, Goal, compute};
use crate::ground::Ground;
use crate::ideal::{lift, terms_of_cofactors};
use crate::membership::non_members;
use crate::normalise::{Normalised, Quotient, Structure, is_complete_intersection};
use crate::tuning::{PROOF_STEP_TERMS, PROOF_TERMS};
use crate::{Algorithm, Field, Options, Result, Vector};

/// Says whether the claims about `candidate`, syzygies of `generators`, are now exact. If not, they are false, or their
/// proof is out of reach.
pub(super) fn prove<F: Field>(
    quotient: &Quotient<'_, F>,
    problem: &Normalised<'_, F>,
    generators: &[Vector<F>],
    candidate: &mut Candidate<F>,
    options: &Options,
) -> Result<bool> {
    let exact = Options { algorithm: Algorithm::Auto, certify: true, ..options.clone() };
    // The engine's unpruned set is proved to generate, so it is enough to write that in the candidate.
    let mut unpruned = Vec::new();
    if candidate.complete == Ground::Images {
        if matches!(problem.structure, Structure::CompleteIntersection(Ground::Images, _))
            && is_complete_intersection(quotient.algebra, &problem.generators, &exact)?.is_none()
        {
            return Ok(false);
        }
        let given: FxHashSet<_> = candidate.vectors.iter().collect();
        unpruned = compute(quotient, problem, generators.len(), Goal::Generating, &exact)?.vectors;
        unpruned.retain(|vector| !given.contains(vector));
        if !generates(quotient, &candidate.vectors, &unpruned, &exact)? {
            return Ok(false);
        }
        candidate.complete = Ground::Exact;
        candidate.conclude();
    }
    if candidate.irredundant == Some(Ground::Images) {
        let exact = Options { max_degree: None, ..exact };
        if first_redundant(quotient, &candidate.vectors, &unpruned, &exact)?.is_some() {
            return Ok(false);
        }
        candidate.irredundant = Some(Ground::Exact);
        candidate.conclude();
    }
    Ok(true)
}

/// Whether `vectors` are proved to generate all `targets`.
///
/// Without a grading, most targets have long cofactors for one and the same reason. So the shortest go first, and each
/// that is proved a member helps to write the rest.
fn generates<F: Field>(
    quotient: &Quotient<'_, F>,
    vectors: &[Vector<F>],
    targets: &[Vector<F>],
    exact: &Options,
) -> Result<bool> {
    let algebra = quotient.algebra;
    let (mut members, mut open) = (vectors.to_vec(), targets.to_vec());
    let is_graded = Grading::find(algebra.variables.len(), vectors.iter().chain(targets)).is_some();
    while !is_graded
        && !open.is_empty()
        && let Some(terms) = terms_of_cofactors(quotient, &members, &open, exact)?
    {
        let mut by_length: Vec<_> = terms.into_iter().zip(open).collect();
        sort_by(&mut by_length, |a, b| a.0.cmp(&b.0));
        let shortest = by_length[0].0;
        if shortest > PROOF_TERMS && !algebra.field.parameters().is_empty() {
            return Ok(false);
        }
        let totals = by_length.iter().scan(0, |total, (terms, _)| {
            *total += terms;
            Some(*total)
        });
        let count = totals.take_while(|&total| total <= shortest.max(PROOF_STEP_TERMS)).count();
        let mut next: Vec<_> = by_length.into_iter().map(|(_, target)| target).collect();
        open = next.split_off(count);
        if first_missing(quotient, &members, &next, exact)?.is_some() {
            return Ok(false);
        }
        members.append(&mut next);
    }
    Ok(first_missing(quotient, &members, &open, exact)?.is_none())
}

/// The position of the first of `targets` that `vectors` do not generate. It is exact.
pub(super) fn first_missing<F: Field>(
    quotient: &Quotient<'_, F>,
    vectors: &[Vector<F>],
    targets: &[Vector<F>],
    exact: &Options,
) -> Result<Option<usize>> {
    let given: FxHashSet<_> = vectors.iter().collect();
    let positions: Vec<_> =
        (0..targets.len()).filter(|&position| !given.contains(&targets[position])).collect();
    if positions.is_empty() {
        return Ok(None);
    }
    let targets: Vec<_> = positions.iter().map(|&position| targets[position].clone()).collect();
    let missing = if quotient.algebra.has_images() {
        // Images find the cofactors, and exact arithmetic only multiplies them out.
        lift(quotient, vectors, &targets, exact)?.iter().position(Option::is_none)
    } else {
        let zeros = quotient.zeros(vectors.iter().chain(&targets));
        non_members(quotient.algebra, zeros.iter().chain(vectors), &targets, exact)?.0.first().copied()
    };
    Ok(missing.map(|at| positions[at]))
}
