//! What lies in a module, as the engine answers it: exactly where that is cheap or demanded, and otherwise at
//! images of the field.

use c2z_algebra::{Algebra, Grading};
use c2z_engine::{
    Budget, Context, Executor, FreeModule, GrowingBasis, Poly, Program, Run, Trace, affordable, combine,
};

use crate::ground::Ground;
use crate::matrix::prune::{Subset, subset};
use crate::matrix::witnesses::make_witnesses;
use crate::structured::{Structured, with_low_powers};
use crate::tuning::{FEWEST_PROOF_UNITS, MOST_IMAGES, PROOF_UNITS};
use crate::{Field, Options, Result, Vector, parallel};

/// Runs `work` over the field itself, unless that is too dear and need not be. `worth` multiplies the budget.
pub(crate) fn if_cheap<F: Field, T>(
    executor: &Executor<'_, F>,
    options: &Options,
    worth: u64,
    work: impl Fn(&Executor<'_, F>) -> Run<T>,
) -> Run<Option<T>> {
    let budget = Budget::new(if options.fewest { FEWEST_PROOF_UNITS } else { worth * PROOF_UNITS });
    let is_optional = !options.certify && executor.algebra.has_images();
    affordable(work(&executor.within(is_optional.then_some(&budget))))
}

/// The facts of `program`: exact ones, or those on which two images agree.
pub(crate) fn decide<F: Field, N: PartialEq + Send>(
    executor: &Executor<'_, F>,
    options: &Options,
    program: Program<'_, N>,
) -> Result<(N, Ground)> {
    if let Some(output) = if_cheap(executor, options, 2, |executor| executor.exactly(program))? {
        return Ok((output.facts, Ground::Exact));
    }
    let (first, second) = parallel::join(|| executor.at_image(0, program), || executor.at_image(1, program));
    let mut seen = Vec::from_iter(first?);
    let further = (2..MOST_IMAGES).map(|number| executor.at_image(number, program));
    for facts in std::iter::once(second).chain(further) {
        let Some(facts) = facts? else { break };
        if seen.contains(&facts) {
            return Ok((facts, Ground::Images));
        }
        seen.push(facts);
    }
    Ok((executor.exactly(program)?.facts, Ground::Exact))
}

/// The positions, in order, of an irredundant subset of `vectors` that generates as much as all of them,
/// modulo the `fixed` ones. Those of high degree go first, and among equals the later ones.
pub(crate) fn irredundant<F: Field>(
    algebra: &Algebra<F>,
    fixed: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<(Vec<usize>, Ground)> {
    let (Subset { positions, .. }, ground) = generating_subset(algebra, fixed, vectors, None, options)?;
    Ok((positions, ground))
}

/// The same, but the last tests may take only so many `units`.
pub(crate) fn generating_subset<F: Field>(
    algebra: &Algebra<F>,
    fixed: &[Vector<F>],
    vectors: &[Vector<F>],
    units: Option<u64>,
    options: &Options,
) -> Result<(Subset, Ground)> {
    if fixed.is_empty()
        && let Some((positions, ground)) = Structured::new(algebra, vectors, options).irredundant()?
    {
        return Ok((Subset { positions, is_irredundant: true }, ground));
    }
    let lowered = match fixed {
        [] => None,
        _ => with_low_powers(algebra, &[fixed, vectors].concat(), fixed.len(), options)?,
    };
    let (fixed, vectors) = lowered.as_ref().map_or((fixed, vectors), |all| all.split_at(fixed.len()));
    let grading = Grading::find(algebra.variables.len(), fixed.iter().chain(vectors));
    let mut executor = options.executor(algebra, fixed.iter().chain(vectors));
    executor.homogenizes = grading.is_none();
    decide(&executor, options, &|cx, inputs| {
        let (fixed, vectors) = inputs.split_at(fixed.len());
        Ok((Vec::new(), subset(cx, &FreeModule::new(cx.packing, grading.as_ref()), fixed, vectors, units)?))
    })
}

/// Constant combinations of `vectors` that generate as much and are irredundant, if witnesses can be made for them.
pub(crate) fn with_witnesses<F: Field>(
    algebra: &Algebra<F>,
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Option<Vec<Vector<F>>>> {
    let program =
        |cx: Context<'_>, vectors: &[Poly]| Ok((make_witnesses(cx, vectors)?.unwrap_or_default(), ()));
    Ok(Some(options.executor(algebra, vectors).exactly(&program)?.vectors).filter(|found| !found.is_empty()))
}

/// The positions of the `targets` that lie outside the module of `generators`.
pub(crate) fn non_members<'a, F: Field>(
    algebra: &'a Algebra<F>,
    generators: impl IntoIterator<Item = &'a Vector<F>>,
    targets: &'a [Vector<F>],
    options: &'a Options,
) -> Result<(Vec<usize>, Ground)> {
    let all: Vec<_> = targets.iter().chain(generators).collect();
    let grading = Grading::find(algebra.variables.len(), all.iter().copied());
    decide(&options.executor(algebra, all), options, &|cx, inputs| {
        let (targets, generators) = inputs.split_at(targets.len());
        let mut basis = GrowingBasis::new(FreeModule::new(cx.packing, grading.as_ref()), Trace::Nothing);
        basis.absorb(cx, generators, 0)?;
        Ok((Vec::new(), basis.non_members(cx, targets)?))
    })
}

/// The positions of the `vectors` that are no syzygies of `generators`, modulo the `fixed` vectors.
/// They are always exact.
pub(crate) fn non_syzygies<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    fixed: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Vec<usize>> {
    let executor = options.executor(algebra, generators.iter().chain(fixed).chain(vectors));
    let output = executor.exactly(&|cx, inputs: &[Poly]| {
        let (generators, rest) = inputs.split_at(generators.len());
        let (fixed, vectors) = rest.split_at(fixed.len());
        let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Nothing);
        basis.absorb(cx, fixed, 0)?;
        Ok((Vec::new(), basis.non_members(cx, &combine(cx, vectors, generators)?)?))
    });
    Ok(output?.facts)
}
