//! A generating set of the syzygies, from the matrix engine.

use super::grading::Grading;
use super::matrix::graded::{Notes, Plan, homogenized};
use super::matrix::regular::complete_intersection;
use super::questions::{if_cheap, non_syzygies};
use super::quotient::{components, moved};
use crate::algebra::{Algebra, Component, Term};
use crate::engine::{Budget, Context, Degree, FreeModule, Job, Poly, Run, Solved};
use crate::{Algorithm, Certainty, Completeness, Field, Options, Result, Statistics, Vector};

/// Syzygies on their way to an answer.
pub(super) struct Found<F: Field> {
    pub vectors: Vec<Vector<F>>,
    pub complete: Completeness,
    /// `None` while there may be redundant vectors.
    pub irredundant: Option<Certainty>,
    /// Whether these vectors, once irredundant, are a smallest set. So it is for graded generators.
    pub smallest: bool,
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
        Some(Some((Certainty::Probable, _))) => match if_cheap(&job, options, exactly)? {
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
        Found { vectors, complete, irredundant: Some(certainty), smallest: true, lower_bound, statistics }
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

/// The minimal syzygies of graded generators, or else those of the homogenised ones.
///
/// They are proved to generate even when they come from images. They are checked to be syzygies, and they
/// generate at one image; in each degree a span can only shrink at an image, and a kernel only grow.
pub(super) fn by_matrices<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    grading: Option<&Grading>,
    options: &Options,
    budget: Option<&Budget>,
) -> Run<Found<F>> {
    let mut job = Job::new(algebra, generators, options).within(budget);
    (job.homogenizes, job.checks) = (grading.is_none(), true);
    let order =
        (options.algorithm == Algorithm::Matrix).then(|| (algebra.order.clone(), algebra.variables.len()));
    let prepare = |cx: Context<'_>, inputs: &[Poly]| -> Run<_> {
        let (module, inputs) = match grading {
            Some(grading) => (grading.module(cx.packing), inputs.to_vec()),
            None => homogenized(cx, inputs)?,
        };
        Ok((FreeModule { order: order.clone(), ..module }, inputs))
    };
    let program = |cx: Context<'_>, inputs: &[Poly]| {
        let (module, inputs) = prepare(cx, inputs)?;
        let highest = inputs
            .iter()
            .filter(|input| !input.is_zero())
            .map(|input| input.degree(&module))
            .max()
            .unwrap_or(0);
        let bound = options
            .max_degree
            .map_or(Degree::MAX, |n| highest + Degree::from(n) * grading.map_or(1, Grading::heaviest));
        Plan::new(cx, &module, &inputs, bound)?.build(cx, &module, &inputs)
    };
    // An unlucky image can only need too many syzygies, and that shows below the highest of them.
    let is_minimal_elsewhere = |degrees: &[Degree]| -> Run<bool> {
        let Some(&top) = degrees.last().filter(|&top| grading.is_some() && *top != degrees[0]) else {
            return Ok(true);
        };
        let program = |cx: Context<'_>, inputs: &[Poly]| {
            let (module, inputs) = prepare(cx, inputs)?;
            Ok((Vec::new(), Plan::new(cx, &module, &inputs, top)?.notes))
        };
        Ok(job.opinion(0, &program)?.is_none_or(|notes| !notes.regular && notes.degrees == degrees))
    };
    let accept = |solved: &Solved<F, Notes>| {
        let are_syzygies =
            || non_syzygies(algebra, generators, &[], &solved.vectors, options).map(|wrong| wrong.is_empty());
        let (are_syzygies, is_minimal) =
            rayon::join(are_syzygies, || is_minimal_elsewhere(&solved.notes.degrees));
        Ok(are_syzygies? && is_minimal?)
    };
    let Solved { vectors, notes, exact } = job.solve(&program, &accept)?;
    let vectors = if notes.regular { koszul(algebra, generators) } else { vectors };
    let rank = if notes.truncated { components(generators).len().min(generators.len()) } else { notes.rank };
    let mut lower_bound = generators.len() - rank;
    if grading.is_some() {
        // The lowest syzygies are independent at an image, and so over the field.
        let unproved = notes.degrees.iter().filter(|&&degree| !exact && degree != notes.degrees[0]).count();
        lower_bound = lower_bound.max(vectors.len() - unproved);
    }
    let certainty = if lower_bound == vectors.len() { Certainty::Proved } else { Certainty::Probable };
    Ok(Found {
        vectors,
        complete: if notes.truncated { Completeness::Truncated } else { Completeness::Proved },
        irredundant: grading.map(|_| certainty),
        smallest: grading.is_some(),
        lower_bound,
        statistics: notes.statistics,
    })
}
