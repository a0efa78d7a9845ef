//! Resolutions, Betti numbers and Hilbert series of a graded cokernel over a polynomial ring.
//!
//! The engine's programs start from the `basis` of a `presentation`. `betti` picks a complex and finds as few of its
//! ranks as the `ledger` needs. `maps` builds the resolution itself. This file runs them over the caller's field.

mod basis;
mod betti;
mod ledger;
mod maps;
mod presentation;

use c2z_algebra::{Algebra, Grading};
use c2z_engine::{Context, Degree, Numerator, Output, Poly};
pub(crate) use presentation::{Origins, Presentation};

use self::basis::Start;
pub(crate) use self::betti::Numbers;
use crate::ground::Ground;
use crate::membership::{decide, if_cheap};
use crate::tuning::CHEAP_RESOLUTION_WORTH;
use crate::{Field, Options, Result, Vector};

/// The maps of a resolution on their way to an answer.
pub(crate) struct Maps<F: Field> {
    pub steps: Vec<Vec<Vector<F>>>,
    pub numbers: Numbers,
    pub ground: Ground,
}

pub(crate) fn numerator<F: Field>(
    algebra: &Algebra<F>,
    presentation: &Presentation,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<(Numerator, Ground)> {
    let program = |cx: Context<'_>, generators: &[Poly]| {
        Ok((Vec::new(), Start::new(cx, presentation, generators, Degree::MAX)?.numerator))
    };
    decide(&options.executor(algebra, generators), options, &program)
}

pub(crate) fn numbers<F: Field>(
    algebra: &Algebra<F>,
    presentation: &Presentation,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<(Numbers, Ground)> {
    let executor = options.executor(algebra, generators);
    let program = |cx: Context<'_>, generators: &[Poly]| {
        let numbers = match options.multigraded {
            true => maps::resolve(cx, presentation, generators, options, false)?.1,
            false => betti::numbers(cx, presentation, generators, options)?,
        };
        Ok((Vec::new(), numbers))
    };
    if let Some(output) = if_cheap(&executor, options, 1, |executor| executor.exactly(&program))? {
        return Ok((output.facts, Ground::Exact));
    }
    if let Some(first) = executor.at_image(0, &program)? {
        // With the same Hilbert series, an image can only add equal generators to neighbouring steps.
        if first.has_no_cancellation() && !first.truncated && options.length.is_none() {
            let (numerator, ground) = numerator(algebra, presentation, generators, options)?;
            if numerator == first.numerator {
                return Ok((first, ground));
            }
        } else if executor.at_image(1, &program)?.as_ref() == Some(&first) {
            return Ok((first, Ground::Images));
        }
    }
    decide(&executor, options, &program)
}

pub(crate) fn maps<F: Field>(
    algebra: &Algebra<F>,
    presentation: &Presentation,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Maps<F>> {
    let mut executor = options.executor(algebra, generators);
    // Scaling a vector would change the syzygies of its step.
    (executor.normalizes, executor.guesses) = (false, true);
    let program =
        |cx: Context<'_>, generators: &[Poly]| maps::resolve(cx, presentation, generators, options, true);
    let mut output =
        if_cheap(&executor, options, CHEAP_RESOLUTION_WORTH, |executor| executor.exactly(&program))?;
    // Input with several gradings is sparse. Its maps seldom have long coefficients, and are found far sooner without a tape.
    let is_sparse = || Grading::finest(algebra.variables.len(), generators).is_some_and(|all| all.len() > 1);
    if output.is_none() && algebra.field.parameters().is_empty() && is_sparse() {
        output = executor.by_guess(&program)?;
    }
    // `certify` multiplies the steps out at a fresh image, and a request that fails there is run again.
    let Output { vectors, facts: numbers, exact } =
        output.map_or_else(|| executor.solve(&program, &|_| Ok(true)), Ok)?;
    let mut vectors = vectors.into_iter();
    let steps =
        numbers.origins.iter().skip(1).map(|step| vectors.by_ref().take(step.len()).collect()).collect();
    Ok(Maps { steps, numbers, ground: Ground::exact_if(exact) })
}
