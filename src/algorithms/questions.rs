//! Questions about membership, answered by the engine: exactly where that is cheap or demanded, and
//! otherwise at images of the field.

use super::grading::Grading;
use super::matrix::prune;
use crate::algebra::Algebra;
use crate::engine::{
    Basis, Budget, Context, FreeModule, Job, Memory, Poly, Program, Run, affordable, combine,
};
use crate::{Certainty, Field, Options, Result, Vector, parallel};

/// The [`Budget`] of an exact attempt that nobody demanded, by default and in a search for the fewest.
const PROOF_UNITS: u64 = 1_500_000;
const FEWEST_PROOF_UNITS: u64 = 1_000_000_000;

/// Runs a job over the field itself, unless that is too dear and need not be. `worth` multiplies the budget.
pub(super) fn if_cheap<F: Field, T>(
    job: &Job<'_, F>,
    options: &Options,
    worth: u64,
    work: impl Fn(&Job<'_, F>) -> Run<T>,
) -> Run<Option<T>> {
    let budget = Budget::new(if options.fewest { FEWEST_PROOF_UNITS } else { worth * PROOF_UNITS });
    let optional = !options.certify && job.has_images();
    affordable(work(&job.within(optional.then_some(&budget))))
}

/// The notes of `program`: exact ones, or those on which two images agree.
pub(super) fn decide<F: Field, N: PartialEq + Send>(
    job: &Job<'_, F>,
    options: &Options,
    program: Program<'_, N>,
) -> Result<(N, Certainty)> {
    if let Some(solved) = if_cheap(job, options, 2, |job| job.exactly(program))? {
        return Ok((solved.notes, Certainty::Proved));
    }
    let (first, second) = parallel::join(|| job.opinion(0, program), || job.opinion(1, program));
    let mut opinions = Vec::from_iter(first?);
    for next in std::iter::once(second).chain((2..5).map(|number| job.opinion(number, program))) {
        let Some(next) = next? else { break };
        if opinions.contains(&next) {
            return Ok((next, Certainty::Probable));
        }
        opinions.push(next);
    }
    Ok((job.exactly(program)?.notes, Certainty::Proved))
}

pub(super) fn module(cx: Context<'_>, grading: Option<&Grading>) -> FreeModule {
    grading.map_or(cx.plain_module(), |grading| grading.module(cx.packing))
}

/// The positions, in order, of an irredundant subset of `vectors` that generates as much as all of them,
/// modulo the `fixed` ones. Those of high degree go first, and among equals the later ones.
pub(super) fn irredundant<F: Field>(
    algebra: &Algebra<F>,
    fixed: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<(Vec<usize>, Certainty)> {
    let grading = Grading::find(algebra.variables.len(), fixed.iter().chain(vectors));
    decide(&Job::new(algebra, fixed.iter().chain(vectors), options), options, &|cx, inputs| {
        let (fixed, vectors) = inputs.split_at(fixed.len());
        Ok((Vec::new(), prune::irredundant(cx, &module(cx, grading.as_ref()), fixed, vectors)?))
    })
}

/// The positions of the `targets` that lie outside the module of `generators`.
pub(super) fn outsiders<'a, F: Field>(
    algebra: &'a Algebra<F>,
    generators: impl IntoIterator<Item = &'a Vector<F>>,
    targets: &'a [Vector<F>],
    options: &'a Options,
) -> Result<(Vec<usize>, Certainty)> {
    let all: Vec<_> = targets.iter().chain(generators).collect();
    let grading = Grading::find(algebra.variables.len(), all.iter().copied());
    decide(&Job::new(algebra, all, options), options, &|cx, inputs| {
        let (targets, generators) = inputs.split_at(targets.len());
        let mut basis = Basis::new(module(cx, grading.as_ref()), Memory::Nothing);
        basis.absorb(cx, generators, 0)?;
        Ok((Vec::new(), prune::outsiders(cx, &mut basis, targets)?))
    })
}

/// The positions of the `vectors` that are no syzygies of `generators`, modulo the `fixed` vectors.
/// They are always exact.
pub(super) fn non_syzygies<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    fixed: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Vec<usize>> {
    let job = Job::new(algebra, generators.iter().chain(fixed).chain(vectors), options);
    let solved = job.exactly(&|cx, inputs: &[Poly]| {
        let (generators, rest) = inputs.split_at(generators.len());
        let (fixed, vectors) = rest.split_at(fixed.len());
        let mut basis = Basis::new(cx.plain_module(), Memory::Nothing);
        basis.absorb(cx, fixed, 0)?;
        Ok((Vec::new(), prune::outsiders(cx, &mut basis, &combine(cx, vectors, generators)?)?))
    });
    Ok(solved?.notes)
}
