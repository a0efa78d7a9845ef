//! Trades an irredundant set for a better one: of lower degree if the caller asks for that, and with fewer vectors.

use c2z_engine::{Context, Degree, Output, Poly, Run};

use super::Candidate;
use super::lower_bound::Relations;
use super::prune::Pruning;
use crate::ground::Ground;
use crate::matrix::effort::Effort;
use crate::matrix::low_degree::lower_degree;
use crate::matrix::moves::fewer;
use crate::membership::{non_members, non_syzygies};
use crate::tuning::THOROUGH_UNITS;
use crate::{Field, Result, Vector};

/// Makes other generators from the vectors that count as zero and the present generators, or gives up.
type Trade<'a> = &'a (dyn Fn(Context<'_>, &[Poly], &[Poly]) -> Run<Option<Vec<Poly>>> + Sync);

pub(super) fn improve<F: Field>(
    problem: &Pruning<'_, F>,
    mut candidate: Candidate<F>,
) -> Result<Candidate<F>> {
    if problem.options.low_degree && !has_lowest_degree(problem, &candidate.vectors) {
        let lower = trade(problem, &candidate, &|cx, zeros, vectors| {
            lower_degree(cx, zeros, vectors, THOROUGH_UNITS)
        })?;
        if let Some(lower) = lower {
            candidate = Candidate { irredundant_is_smallest: false, ..lower };
            problem.make_irredundant(&mut candidate)?;
        }
    }
    if candidate.vectors.len() > candidate.lower_bound && !candidate.irredundant_is_smallest {
        candidate = with_fewer_vectors(problem, candidate, Effort::new(problem.options))?;
        candidate.conclude();
    }
    Ok(candidate)
}

/// Minimal generators have the same degrees however they are chosen. So it is for their total degrees too, if those
/// are the grading.
fn has_lowest_degree<F: Field>(problem: &Pruning<'_, F>, vectors: &[Vector<F>]) -> bool {
    problem.zeros.iter().chain(vectors).all(Vector::is_homogeneous)
}

fn with_fewer_vectors<F: Field>(
    problem: &Pruning<'_, F>,
    mut candidate: Candidate<F>,
    effort: Effort,
) -> Result<Candidate<F>> {
    let mut floor = candidate.lower_bound;
    if !candidate.origin_is_counted
        && let Some(relations) = Relations::among(problem, &candidate.vectors, effort)?
    {
        floor = floor.max(relations.count_at_origin()?);
    }
    if candidate.is_whole() {
        candidate.lower_bound = floor;
    }
    let is_affordable =
        problem.options.executor(problem.algebra, &candidate.vectors).cost_of_inputs() <= effort.units;
    if candidate.vectors.len() > floor
        && is_affordable
        && let Some(mut moved) =
            trade(problem, &candidate, &|cx, zeros, vectors| fewer(cx, zeros, vectors, floor, effort))?
        && keeps_degree_in_bounds(problem, &candidate, &moved, effort)?
    {
        problem.make_irredundant(&mut moved)?;
        candidate = moved;
    }
    if effort.thorough
        && candidate.is_whole()
        && candidate.vectors.len() > candidate.lower_bound
        && let Some(relations) = Relations::among(problem, &candidate.vectors, effort)?
        && relations.have_common_zero()?
    {
        candidate.lower_bound = candidate.vectors.len();
    }
    Ok(candidate)
}

/// The moves watch the degree in the generators that they see, but the caller sees it after the way back.
fn keeps_degree_in_bounds<F: Field>(
    problem: &Pruning<'_, F>,
    old: &Candidate<F>,
    new: &Candidate<F>,
    effort: Effort,
) -> Result<bool> {
    let Some(change) = problem.change.filter(|_| !effort.thorough) else { return Ok(true) };
    let degree = |candidate: &Candidate<F>| {
        change.restored_degree(problem.algebra, &candidate.vectors).map(|degree| degree as Degree)
    };
    Ok(degree(new)? <= effort.highest_degree(degree(old)?, old.vectors.len() - new.vectors.len()))
}

/// The outcome of `make`, if it has one that generates as much. It is not yet known to be irredundant.
fn trade<F: Field>(
    problem: &Pruning<'_, F>,
    candidate: &Candidate<F>,
    make: Trade<'_>,
) -> Result<Option<Candidate<F>>> {
    let Pruning { algebra, generators, zero_generators, zeros, options, .. } = problem;
    let mut executor = options.executor(algebra, zeros.iter().chain(&candidate.vectors));
    (executor.homogenizes, executor.guesses) = (true, true);
    let are_syzygies = |output: &Output<F, ()>| {
        Ok(non_syzygies(algebra, generators, zero_generators, &output.vectors, options)?.is_empty())
    };
    let program = |cx: Context<'_>, inputs: &[Poly]| {
        let (zeros, vectors) = inputs.split_at(zeros.len());
        Ok((make(cx, zeros, vectors)?.unwrap_or_default(), ()))
    };
    let Output { vectors, exact, .. } = executor.solve(&program, &are_syzygies)?;
    if vectors.is_empty() {
        return Ok(None);
    }
    let (lost, ground) = match exact {
        true => (Vec::new(), Ground::Exact),
        false => non_members(algebra, zeros.iter().chain(&vectors), &candidate.vectors, options)?,
    };
    let complete = candidate.complete.and(ground);
    Ok(lost.is_empty().then_some(Candidate { vectors, complete, irredundant: None, ..*candidate }))
}
