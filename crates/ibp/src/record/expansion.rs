//! A program for the Laurent coefficients of another's outputs, around d = 4.

use c2z_algebra::{Error, Result};
use c2z_field::Random;

use super::tracer::Tracer;
use crate::scalars::{Arithmetic, Point, pole_at_random_point};
use crate::solve::{Program, Series};
use crate::tuning::MAX_SERIES_LENGTH;

/// For each old output, each power of ε with the new output that is its coefficient.
pub(crate) type Powers = Vec<Vec<(i32, u32)>>;

/// The first input of `program` is d. The new program has only the others.
pub(crate) fn expand(program: &Program, order: i32, random: &mut Random) -> Result<(Program, Powers)> {
    let (count, point) = (program.inputs() - 1, Point::random_wide(program.inputs() - 1, random));
    // Poles that cancel cost precision. Runs on numbers find out how much, before the one that is recorded.
    let mut length = 1;
    loop {
        let outputs = run(program, &mut &point, length);
        let precision =
            outputs.map(|outputs| outputs.iter().map(|series| series.precision).min().unwrap_or(i32::MAX));
        match precision.map_or(1, |precision| (i64::from(order) + 1 - i64::from(precision)).max(0) as usize) {
            0 => break,
            missing if length + missing <= MAX_SERIES_LENGTH => length += missing,
            _ => {
                return Err(Error::Limit(format!(
                    "the expansion needs more than {MAX_SERIES_LENGTH} terms of each series"
                )));
            }
        }
    }
    let mut tracer = Tracer::new(&vec![None; count], &[], &point).ok_or_else(pole_at_random_point)?;
    let (mut outputs, mut powers) = (Vec::new(), Powers::new());
    for series in run(program, &mut tracer, length).ok_or_else(pole_at_random_point)? {
        let terms = (series.lowest..=order).zip(series.terms).filter(|(_, term)| !term.is_zero());
        let output = |(power, term): (i32, super::Traced)| {
            outputs.push(term.value);
            (power, outputs.len() as u32 - 1)
        };
        powers.push(terms.map(output).collect());
    }
    Ok((tracer.builder.finish(&outputs)?, powers))
}

fn run<A: Arithmetic>(program: &Program, arithmetic: &mut A, length: usize) -> Option<Vec<Series<A::Value>>> {
    let dimension = vec![arithmetic.integer(4), arithmetic.integer(-2)];
    let invariants = (0..program.inputs() - 1).map(|input| vec![arithmetic.symbol(input)]);
    let inputs =
        std::iter::once(dimension).chain(invariants).map(|terms| Series::exact(arithmetic, terms)).collect();
    program.on_series(arithmetic, inputs, length)
}
