//! The first stage: from the caller's generators to the problem that every algorithm gets.
//!
//! `quotient` turns a quotient ring into further generators, and `simplify` reduces generators by each other.

mod quotient;
mod simplify;

use std::borrow::Cow;

use c2z_algebra::{Algebra, Grading};
use c2z_engine::{Context, Executor, Poly};
pub(crate) use quotient::{Quotient, multiples};
pub(crate) use simplify::Simplified;

use crate::ground::Ground;
use crate::matrix::regular::complete_intersection;
use crate::membership::if_cheap;
use crate::{Field, Options, Result, Statistics, Vector};

/// Vectors of a polynomial ring whose syzygies are wanted.
pub(crate) struct Normalised<'a, F: Field> {
    pub generators: Cow<'a, [Vector<F>]>,
    pub structure: Structure,
    /// The change that made these generators from the caller's, if there was one.
    pub change: Option<Simplified<F>>,
}

/// What is known about generators beforehand.
pub(crate) enum Structure {
    Graded(Grading),
    /// They have no grading, but are a complete intersection. Seeing that took this much work.
    CompleteIntersection(Ground, Statistics),
    General,
}

impl<'a, F: Field> Normalised<'a, F> {
    /// For the syzygies of `generators` in `quotient`. In a quotient ring the multiples of the relations follow
    /// them, and the entries for those are to be dropped afterwards.
    pub fn new(quotient: &Quotient<'_, F>, generators: &'a [Vector<F>], options: &Options) -> Result<Self> {
        let algebra = quotient.algebra;
        let mut problem = Self::unchanged(quotient, generators, options)?;
        // A change would move the degrees, and only pays in the size of a pruned set.
        let may_change = quotient.relations.is_empty()
            && options.max_degree.is_none()
            && !options.low_degree
            && options.prune;
        if may_change
            && matches!(problem.structure, Structure::General)
            && let Some(mut change) = Simplified::find(algebra, generators, options)?
        {
            problem.generators = std::mem::take(&mut change.generators).into();
            problem.structure = Structure::of(algebra, &problem.generators, options)?;
            problem.change = Some(change);
        }
        Ok(problem)
    }

    /// The same without a change of the generators.
    pub fn unchanged(
        quotient: &Quotient<'_, F>,
        generators: &'a [Vector<F>],
        options: &Options,
    ) -> Result<Self> {
        let zeros = quotient.zeros(generators);
        let mut generators = quotient.lowered(generators, options)?;
        if !zeros.is_empty() {
            generators.to_mut().extend(zeros);
        }
        Ok(Self {
            structure: Structure::of(quotient.algebra, &generators, options)?,
            generators,
            change: None,
        })
    }
}

impl Structure {
    fn of<F: Field>(algebra: &Algebra<F>, generators: &[Vector<F>], options: &Options) -> Result<Self> {
        if let Some(grading) = Grading::find(algebra.variables.len(), generators) {
            return Ok(Self::Graded(grading));
        }
        let verdict = match options.max_degree {
            None => is_complete_intersection(algebra, generators, options)?,
            Some(_) => None,
        };
        Ok(verdict
            .map_or(Self::General, |(ground, statistics)| Self::CompleteIntersection(ground, statistics)))
    }
}

/// What it rests on that `generators` are a complete intersection, if they are one.
pub(crate) fn is_complete_intersection<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Option<(Ground, Statistics)>> {
    if generators.len() > algebra.variables.len() || generators.iter().any(|generator| generator.rank() != 1)
    {
        return Ok(None);
    }
    let executor = options.executor(algebra, generators);
    let program =
        |cx: Context<'_>, generators: &[Poly]| Ok((Vec::new(), complete_intersection(cx, generators)?));
    let exactly = |executor: &Executor<'_, F>| {
        Ok(executor.exactly(&program)?.facts.map(|(_, statistics)| (Ground::Exact, statistics)))
    };
    Ok(match executor.at_image(0, &program)? {
        None => exactly(&executor)?,
        Some(Some((Ground::Images, _))) => match if_cheap(&executor, options, 1, exactly)? {
            Some(exact_verdict) => exact_verdict,
            None => executor.at_image(1, &program)?.flatten(),
        },
        // A wrong no costs only this shortcut.
        Some(verdict) => verdict,
    })
}
