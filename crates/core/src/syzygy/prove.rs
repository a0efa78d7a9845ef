//! Puts a candidate on exact ground, without changing it.
//!
//! Images still do the searching. What they find is a certificate, which exact arithmetic only has to check.

use c2z_algebra::Grading;
use c2z_engine::{Budget, FreeModule, affordable};
use rustc_hash::FxHashSet;

use super::compute::by_matrices;
use super::{Candidate, Goal, compute};
use crate::ground::Ground;
use crate::ideal::{lift, terms_of_cofactors};
use crate::matrix::prune;
use crate::matrix::task::Wanted;
use crate::matrix::witnesses::have_witnesses;
use crate::membership::non_members;
use crate::normalise::{Normalised, Quotient, Structure, is_complete_intersection};
use crate::tuning::{DIRECT_PROOF_UNITS, PROOF_TERMS};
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
    if candidate.complete == Ground::Images {
        if !generates(quotient, problem, generators.len(), candidate, &exact)? {
            return Ok(false);
        }
        candidate.complete = Ground::Exact;
        candidate.conclude();
    }
    if candidate.irredundant == Some(Ground::Images) {
        if first_redundant(quotient, &candidate.vectors, &Options { max_degree: None, ..exact })?.is_some() {
            return Ok(false);
        }
        candidate.irredundant = Some(Ground::Exact);
        candidate.conclude();
    }
    Ok(true)
}

/// The engine's unpruned set is proved to generate, so it is enough to write that in the candidate.
fn generates<F: Field>(
    quotient: &Quotient<'_, F>,
    problem: &Normalised<'_, F>,
    count: usize,
    candidate: &Candidate<F>,
    exact: &Options,
) -> Result<bool> {
    if matches!(problem.structure, Structure::CompleteIntersection(Ground::Images, _))
        && is_complete_intersection(quotient.algebra, &problem.generators, exact)?.is_none()
    {
        return Ok(false);
    }
    let all = compute(quotient, problem, count, Goal::Generating, exact)?.vectors;
    let algebra = quotient.algebra;
    if !algebra.field.parameters().is_empty()
        && Grading::find(algebra.variables.len(), &all).is_none()
        && terms_of_cofactors(quotient, &candidate.vectors, &all, exact)?
            .is_some_and(|terms| terms > PROOF_TERMS)
    {
        return Ok(false);
    }
    Ok(first_missing(quotient, &candidate.vectors, &all, exact)?.is_none())
}

/// The position of the first vector that lies in the module of the others. It is exact.
///
/// Bases over the field itself settle graded input, and small input soonest. Beyond that, a vector is redundant
/// exactly if its entries in the relations among all of them generate the unit ideal, and images find the relations.
pub(super) fn first_redundant<F: Field>(
    quotient: &Quotient<'_, F>,
    vectors: &[Vector<F>],
    exact: &Options,
) -> Result<Option<usize>> {
    let (algebra, zeros) = (quotient.algebra, quotient.zeros(vectors));
    let grading = Grading::find(algebra.variables.len(), zeros.iter().chain(vectors));
    let (executor, budget) =
        (exact.executor(algebra, zeros.iter().chain(vectors)), Budget::new(DIRECT_PROOF_UNITS));
    let directly = executor.within(grading.is_none().then_some(&budget)).exactly(&|cx, inputs| {
        let ((zeros, vectors), module) =
            (inputs.split_at(zeros.len()), FreeModule::new(cx.packing, grading.as_ref()));
        Ok((Vec::new(), prune::first_redundant(cx, &module, zeros, vectors)?))
    });
    if let Some(output) = affordable(directly)? {
        return Ok(output.facts);
    }
    let has_witness = executor.exactly(&|cx, inputs| {
        let (zeros, vectors) = inputs.split_at(zeros.len());
        Ok((Vec::new(), have_witnesses(cx, zeros, vectors)?))
    })?;
    let open: Vec<_> = (0..vectors.len()).filter(|&position| !has_witness.facts[position]).collect();
    if open.is_empty() {
        return Ok(None);
    }
    let relations =
        by_matrices(algebra, (&[vectors, &zeros].concat(), None), Wanted::Generating, exact, None)?.vectors;
    let one = [algebra.unit(Default::default())];
    for position in open {
        let entries: Vec<_> = relations.iter().map(|relation| relation.entry(position)).collect();
        let vanish_at_origin =
            entries.iter().flat_map(|entry| &entry.terms).all(|term| !term.monomial.is_one());
        if !vanish_at_origin && non_members(algebra, &entries, &one, exact)?.0.is_empty() {
            return Ok(Some(position));
        }
    }
    Ok(None)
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
