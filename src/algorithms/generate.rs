//! A generating set of the syzygies, from the matrix engine.

use std::sync::OnceLock;

use super::matrix::graded::Notes;
use super::matrix::regular::complete_intersection;
use super::matrix::task::{Goal, Task};
use super::questions::{if_cheap, non_syzygies};
use super::quotient::{components, moved};
use crate::algebra::{Algebra, Component, Term};
use crate::engine::{Budget, Context, Job, Poly, Run, Solved};
use crate::{Algorithm, Certainty, Completeness, Field, Options, Result, Statistics, Vector, parallel};

/// Syzygies on their way to an answer.
pub(super) struct Found<F: Field> {
    pub vectors: Vec<Vector<F>>,
    pub complete: Completeness,
    /// `None` while there may be redundant vectors.
    pub irredundant: Option<Certainty>,
    /// Whether these vectors, once irredundant, are a smallest set. So it is for graded generators.
    pub smallest: bool,
    /// Whether the lower bound takes in what the origin needs.
    pub knows_origin: bool,
    pub lower_bound: usize,
    pub statistics: Statistics,
}

/// Koszul's syzygies, if the engine is to find all syzygies and `generators`, which are not homogeneous, are a
/// complete intersection.
pub(super) fn of_complete_intersection<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Option<Found<F>>> {
    let applies =
        matches!(options.algorithm, Algorithm::Auto | Algorithm::Matrix) && options.max_degree.is_none();
    if !applies
        || generators.len() > algebra.variables.len()
        || generators.iter().any(|generator| generator.rank() != 1)
    {
        return Ok(None);
    }
    let job = Job::new(algebra, generators, options);
    let program =
        |cx: Context<'_>, generators: &[Poly]| Ok((Vec::new(), complete_intersection(cx, generators)?));
    let exactly = |job: &Job<'_, F>| {
        Ok(job.exactly(&program)?.notes.map(|(_, statistics)| (Certainty::Proved, statistics)))
    };
    let verdict = match job.opinion(0, &program)? {
        None => exactly(&job)?,
        Some(Some((Certainty::Probable, _))) => match if_cheap(&job, options, 1, exactly)? {
            Some(verdict) => verdict,
            None => job.opinion(1, &program)?.flatten(),
        },
        Some(verdict) => verdict,
    };
    Ok(verdict.map(|(certainty, statistics)| {
        let vectors = koszul(algebra, generators);
        let (complete, lower_bound) = match certainty {
            Certainty::Proved => (Completeness::Proved, vectors.len()),
            Certainty::Probable => (Completeness::Probable, generators.len().saturating_sub(1)),
        };
        Found {
            vectors,
            complete,
            irredundant: Some(certainty),
            smallest: true,
            knows_origin: false,
            lower_bound,
            statistics,
        }
    }))
}

fn koszul<F: Field>(algebra: &Algebra<F>, polynomials: &[Vector<F>]) -> Vec<Vector<F>> {
    let syzygy = |a: usize, b: usize| {
        let negated = |term: Term<_>| Term { coefficient: algebra.field.neg(&term.coefficient), ..term };
        let terms = moved(&polynomials[b], Component::new(a))
            .chain(moved(&polynomials[a], Component::new(b)).map(negated));
        algebra.normalize(algebra.vector(terms.collect()))
    };
    (0..polynomials.len()).flat_map(|b| (0..b).map(move |a| syzygy(a, b))).collect()
}

/// The engine's syzygies.
///
/// Unless some are dropped, they are proved to generate even when they come from images. They are checked to be
/// syzygies, and they generate at one image; in each degree a span can only shrink at an image, and a kernel
/// only grow.
pub(super) fn by_matrices<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    goal: Goal<'_>,
    options: &Options,
    budget: Option<&Budget<'_>>,
) -> Run<Found<F>> {
    let mut job = Job::new(algebra, generators, options).within(budget);
    (job.homogenizes, job.checks) = (!matches!(goal, Goal::Minimal(_)), true);
    let order = (options.algorithm == Algorithm::Matrix).then(|| algebra.order.clone());
    let (variables, max_degree) = (algebra.variables.len(), options.max_degree);
    let task = Task { goal, variables, order, max_degree, arrangement: OnceLock::new() };
    let program = |cx: Context<'_>, inputs: &[Poly]| task.run(cx, inputs);
    let holds_elsewhere = |notes: &Notes| -> Run<bool> {
        let top = match (goal, &notes.degrees[..]) {
            // An unlucky image can only need too many syzygies, and that shows below the highest of them.
            (Goal::Minimal(_), [lowest, .., top]) if lowest != top => Some(*top),
            (Goal::Irredundant, _) if !notes.regular => None,
            _ => return Ok(true),
        };
        let other = job.opinion(0, &|cx, inputs| Ok((Vec::new(), task.notes(cx, inputs, top)?)))?;
        Ok(other.is_none_or(|other| !other.regular && other.degrees == notes.degrees))
    };
    let accept = |solved: &Solved<F, Notes>| {
        let wrong = || non_syzygies(algebra, generators, &[], &solved.vectors, options);
        let (wrong, holds) = parallel::join(wrong, || holds_elsewhere(&solved.notes));
        Ok(wrong?.is_empty() && holds?)
    };
    let exactly = match goal {
        Goal::Irredundant => if_cheap(&job, options, 4, |job| job.exactly(&program))?,
        _ => None,
    };
    let Solved { vectors, notes, exact } = exactly.map_or_else(|| job.solve(&program, &accept), Ok)?;
    let vectors = if notes.regular { koszul(algebra, generators) } else { vectors };
    let rank = if notes.truncated { components(generators).len().min(generators.len()) } else { notes.rank };
    Ok(assess(goal, vectors, &notes, exact, generators.len() - rank))
}

/// What is proved about the engine's syzygies, of which there are at least `rank`.
fn assess<F: Field>(
    goal: Goal<'_>,
    vectors: Vec<Vector<F>>,
    notes: &Notes,
    exact: bool,
    rank: usize,
) -> Found<F> {
    let own_bound = match goal {
        // The lowest syzygies are independent at an image, and so over the field.
        Goal::Minimal(_) => {
            vectors.len()
                - notes.degrees.iter().filter(|&&degree| !exact && degree != notes.degrees[0]).count()
        }
        Goal::Irredundant if exact && !notes.truncated => notes.local_count,
        _ => 0,
    };
    let lower_bound = own_bound.max(rank);
    let complete = match notes {
        Notes { truncated: true, .. } => Completeness::Truncated,
        Notes { dropped: 1.., .. } if !exact => Completeness::Probable,
        _ => Completeness::Proved,
    };
    let is_proved =
        exact || own_bound == vectors.len() || rank == vectors.len() && complete == Completeness::Proved;
    let certainty = if is_proved { Certainty::Proved } else { Certainty::Probable };
    let mut statistics = notes.statistics;
    statistics.syzygies_before_pruning = (vectors.len() + notes.dropped) as u64;
    // Koszul's syzygies of homogenised generators can be redundant, if the ideal is the whole ring.
    let is_pruned = matches!(goal, Goal::Minimal(_)) || matches!(goal, Goal::Irredundant) && !notes.regular;
    let smallest = matches!(goal, Goal::Minimal(_));
    let knows_origin = matches!(goal, Goal::Irredundant) && exact && !notes.regular;
    Found {
        vectors,
        complete,
        irredundant: is_pruned.then_some(certainty),
        smallest,
        knows_origin,
        lower_bound,
        statistics,
    }
}
