//! The second stage: a generating set of the syzygies, by the algorithm that the caller chose.

use std::sync::OnceLock;

use c2z_algebra::{Algebra, Component, Grading, used_components};
use c2z_engine::{Budget, Context, Output, Poly, Run};
use rustc_hash::FxHashSet;

use super::Candidate;
use crate::ground::Ground;
use crate::matrix::graded::Facts;
use crate::matrix::task::{Task, Wanted};
use crate::matrix::ungraded::Patience;
use crate::membership::{if_cheap, non_syzygies};
use crate::normalise::{Normalised, Quotient, Structure};
use crate::tuning::{GROWING_FIELD_PATIENCE, SEARCH_PATIENCE};
use crate::{Algorithm, Certainty, Field, Options, Result, Statistics, Vector, classical, parallel};

/// What the caller will do with the set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Generating,
    /// It will be pruned, so an algorithm that can drop vectors before it builds them should.
    Irredundant,
}

/// Syzygies of `problem`. In a quotient ring they are cut down to the caller's `count` generators.
pub(crate) fn compute<F: Field>(
    quotient: &Quotient<'_, F>,
    problem: &Normalised<'_, F>,
    count: usize,
    goal: Goal,
    options: &Options,
) -> Result<Candidate<F>> {
    let algebra = quotient.algebra;
    if quotient.relations.is_empty() {
        return in_polynomial_ring(algebra, problem, goal, None, options);
    }
    let first_zero = quotient.first_zero(count);
    let lifted = in_polynomial_ring(algebra, problem, Goal::Generating, first_zero, options)?;
    let mut vectors = quotient.project(lifted.vectors, count, options)?;
    vectors.retain(|vector| !vector.is_zero());
    let vectors: Vec<_> = vectors.into_iter().map(|vector| algebra.normalize(vector)).collect();
    // Lengths at a minimal prime give the bound that ranks give in a domain.
    let rank = used_components(&problem.generators[..count]).len();
    let lower_bound = if quotient.is_zero_ring() { 0 } else { count.saturating_sub(rank) };
    let irredundant_is_smallest = lifted.irredundant_is_smallest
        && Grading::find(algebra.variables.len(), quotient.zeros(&vectors).iter().chain(&vectors)).is_some();
    let mut statistics = lifted.statistics;
    statistics.syzygies_before_pruning = statistics.syzygies_before_pruning.max(vectors.len() as u64);
    let truncated = lifted.truncated;
    Ok(Candidate {
        truncated,
        lower_bound,
        irredundant_is_smallest,
        ..Candidate::new(vectors, lifted.complete, statistics)
    })
}

fn in_polynomial_ring<F: Field>(
    algebra: &Algebra<F>,
    problem: &Normalised<'_, F>,
    goal: Goal,
    first_zero: Option<usize>,
    options: &Options,
) -> Result<Candidate<F>> {
    let generators = &problem.generators;
    if !options.algorithm.is_matrix() {
        return pair_by_pair(algebra, generators, matches!(problem.structure, Structure::Graded(_)), options);
    }
    let wanted = match (&problem.structure, goal) {
        (&Structure::CompleteIntersection(ground, statistics), _) => {
            return Ok(of_complete_intersection(algebra, generators, ground, statistics));
        }
        (Structure::Graded(grading), _) => Wanted::Minimal(grading),
        (Structure::General, Goal::Generating) => Wanted::Generating,
        (Structure::General, Goal::Irredundant) => Wanted::Irredundant,
    };
    Ok(by_matrices(algebra, generators, first_zero, wanted, options, None)?)
}

/// Koszul's syzygies generate, and no set is smaller.
fn of_complete_intersection<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    ground: Ground,
    statistics: Statistics,
) -> Candidate<F> {
    Candidate {
        irredundant: Some(ground),
        irredundant_is_smallest: true,
        lower_bound: generators.len().saturating_sub(1),
        ..Candidate::new(koszul_syzygies(algebra, generators), ground, statistics)
    }
}

fn koszul_syzygies<F: Field>(algebra: &Algebra<F>, polynomials: &[Vector<F>]) -> Vec<Vector<F>> {
    let placed = |index: usize| (Component::new(index), &polynomials[index]);
    let syzygy = |a: usize, b: usize| algebra.normalize(algebra.koszul(placed(a), placed(b)));
    (0..polynomials.len()).flat_map(|b| (0..b).map(move |a| syzygy(a, b))).collect()
}

fn pair_by_pair<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    is_graded: bool,
    options: &Options,
) -> Result<Candidate<F>> {
    let raw = classical::syzygies(algebra, generators, options)?;
    let rank_at_most = match raw.basis.filter(|_| !raw.truncated) {
        Some(basis) => {
            basis.iter().filter_map(|vector| Some(vector.lead()?.component)).collect::<FxHashSet<_>>().len()
        }
        None => used_components(generators).len(),
    };
    let ground = Ground::exact_if(raw.certainty == Certainty::Proved);
    // With a grading, images only decide what is redundant among syzygies that are proved to generate.
    let complete = if is_graded { Ground::Exact } else { ground };
    let is_irredundant = options.algorithm == Algorithm::C2z && options.max_degree.is_none();
    let vectors = raw.vectors.into_iter().map(|vector| algebra.normalize(vector)).collect();
    Ok(Candidate {
        truncated: raw.truncated,
        irredundant: is_irredundant.then_some(ground),
        irredundant_is_smallest: is_graded && !raw.truncated,
        lower_bound: generators.len().saturating_sub(rank_at_most),
        ..Candidate::new(vectors, complete, raw.statistics)
    })
}

/// Generators of all relations among `vectors`, in the polynomial ring.
pub(super) fn all_relations<F: Field>(
    algebra: &Algebra<F>,
    vectors: &[Vector<F>],
    options: &Options,
    budget: Option<&Budget<'_>>,
) -> Run<Vec<Vector<F>>> {
    Ok(by_matrices(algebra, vectors, None, Wanted::Generating, options, budget)?.vectors)
}

/// The engine's syzygies. See [`Task::first_zero`] for that argument.
///
/// Unless some are dropped, they are proved to generate even when they come from images. They are checked to be
/// syzygies, and they generate at one image; in each degree a span can only shrink at an image, and a kernel
/// only grow.
fn by_matrices<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    first_zero: Option<usize>,
    wanted: Wanted<'_>,
    options: &Options,
    budget: Option<&Budget<'_>>,
) -> Run<Candidate<F>> {
    let mut executor = options.executor(algebra, generators).within(budget);
    executor.homogenizes = !matches!(wanted, Wanted::Minimal(_));
    executor.guesses = true;
    let order = (options.algorithm == Algorithm::Matrix).then(|| algebra.order.clone());
    let (variables, max_degree) = (algebra.variables.len(), options.max_degree);
    let patience = patience(algebra, options);
    let task =
        Task { wanted, variables, order, max_degree, patience, first_zero, arrangement: OnceLock::new() };
    let program = |cx: Context<'_>, inputs: &[Poly]| task.run(cx, inputs);

    // Whether another image needs the same syzygies, where that does not follow from the first.
    let is_confirmed = |facts: &Facts| -> Run<bool> {
        let top = match (wanted, &facts.degrees[..]) {
            // An unlucky image can only need too many syzygies, and that shows below the highest of them.
            (Wanted::Minimal(_), [lowest, .., top]) if lowest != top => Some(*top),
            (Wanted::Irredundant, _) if !facts.regular => None,
            _ => return Ok(true),
        };
        let only_facts = |cx: Context<'_>, inputs: &[Poly]| Ok((Vec::new(), task.facts(cx, inputs, top)?));
        let other = match executor.at_image(0, &only_facts)? {
            Some(other) => other,
            None => executor.exactly(&only_facts)?.facts,
        };
        Ok(!other.regular && other.degrees == facts.degrees)
    };
    let accept = |output: &Output<F, Facts>| {
        let wrong = || non_syzygies(algebra, generators, &[], &output.vectors, options);
        let (wrong, is_confirmed) = parallel::join(wrong, || is_confirmed(&output.facts));
        Ok(wrong?.is_empty() && is_confirmed?)
    };

    let exact_output = match wanted {
        Wanted::Irredundant => if_cheap(&executor, options, 4, |executor| executor.exactly(&program))?,
        _ => None,
    };
    let mut output = exact_output.map_or_else(|| executor.solve(&program, &accept), Ok)?;
    if output.facts.regular {
        output.vectors = koszul_syzygies(algebra, generators);
    }
    let rank_at_most = match output.facts.truncated {
        true => used_components(generators).len().min(generators.len()),
        false => output.facts.rank,
    };
    Ok(assess(wanted, output, generators.len() - rank_at_most))
}

/// Giving up on the tests leads to combinations of the syzygies, which are longer than those.
fn patience<F: Field>(algebra: &Algebra<F>, options: &Options) -> Patience {
    if options.max_degree.is_some() {
        // Who bounds the degree wants each vector to keep its own.
        return Patience::Endless;
    }
    let for_field = if algebra.field.is_finite() { 1 } else { GROWING_FIELD_PATIENCE };
    Patience::Times(if options.fewest || options.low_degree { SEARCH_PATIENCE } else { for_field })
}

/// What is known about the engine's syzygies, whose module has at least this `rank`.
fn assess<F: Field>(wanted: Wanted<'_>, output: Output<F, Facts>, rank: usize) -> Candidate<F> {
    let Output { vectors, facts, exact } = output;
    let own_bound = match wanted {
        Wanted::Minimal(_) if exact => vectors.len(),
        // The lowest syzygies are independent at an image, and so over the field.
        Wanted::Minimal(_) => {
            vectors.len() - facts.degrees.iter().filter(|&&degree| degree != facts.degrees[0]).count()
        }
        Wanted::Irredundant if exact && !facts.truncated => facts.local_count,
        _ => 0,
    };
    // Koszul's syzygies of homogenised generators can be redundant, if the ideal is the whole ring.
    let is_pruned = match wanted {
        Wanted::Minimal(_) => true,
        Wanted::Irredundant => !facts.regular,
        Wanted::Generating => false,
    };
    let mut statistics = facts.statistics;
    statistics.syzygies_before_pruning = (vectors.len() + facts.dropped) as u64;
    Candidate {
        truncated: facts.truncated,
        irredundant: is_pruned.then_some(Ground::exact_if(exact || own_bound == vectors.len())),
        irredundant_is_smallest: matches!(wanted, Wanted::Minimal(_)),
        lower_bound: own_bound.max(rank),
        origin_is_counted: matches!(wanted, Wanted::Irredundant) && exact && !facts.regular,
        ..Candidate::new(vectors, Ground::exact_if(exact || facts.dropped == 0), statistics)
    }
}
