//! The rounds of an interpolation.

use c2z_field::Random;

use crate::factors::{self, Outline};
use crate::numerators::{self, Reference};
use crate::packed::PackedPolynomial;
use crate::sample_field::Primes;
use crate::sampler::Sampler;
use crate::scaling::Scaling;
use crate::tuning::FRUITLESS_ROUNDS;
use crate::{BlackBox, Failure, Functions, Problem};

/// The outputs of `black_box`. They are very probably right, and the caller checks them.
pub fn reconstruct(black_box: &mut dyn BlackBox, problem: &Problem) -> Result<Functions, Failure> {
    let mut random = Random::new(problem.seed);
    let (scaling, degrees, probe) = Scaling::detect(black_box, problem, &mut random)?;
    let reference = Reference { degrees: &degrees, probe: &probe };
    let mut functions = Functions::new(scaling.clone(), problem.outputs);
    let mut sampler = Sampler { black_box, scaling: &scaling, most_points: problem.most_points };
    let (mut missing, mut fruitless) = (Vec::from_iter(0..problem.outputs as u32), 0);
    while !missing.is_empty() {
        // The probe tests the guesses, so its prime must have no part in them.
        let used = vec![probe.sampling.field().order()];
        let primes =
            Primes { base: problem.base, axes: scaling.axes(), random: Random::new(random.word()), used };
        match round(&mut sampler, primes, &missing, &reference, &mut functions) {
            Ok(()) | Err(Failure::Unlucky) => {}
            Err(failure) => return Err(failure),
        }
        let before = missing.len();
        missing.retain(|output| functions.functions[*output as usize].is_none());
        fruitless += usize::from(missing.len() == before);
        if fruitless == FRUITLESS_ROUNDS {
            return Err(Failure::Unlucky);
        }
    }
    Ok(functions)
}

/// Stores in `functions` those of `outputs` that meet no accident.
fn round(
    sampler: &mut Sampler<'_>,
    primes: Primes,
    outputs: &[u32],
    reference: &Reference<'_>,
    functions: &mut Functions,
) -> Result<(), Failure> {
    let (factors, mut outlines) = factors::find(sampler, primes.clone(), outputs)?;
    let numbers = store_factors(factors, functions);
    outlines.retain_mut(|outline| renumber(outline, &numbers).is_some());
    numerators::find(sampler, primes, outlines, reference, functions)
}

/// Returns the number that each factor gets among those of all rounds, unless it is missing.
fn store_factors(factors: Vec<Option<PackedPolynomial>>, functions: &mut Functions) -> Vec<Option<u32>> {
    let store = |factor: Option<PackedPolynomial>| {
        functions.factors.push(functions.scaling.homogenize(factor?));
        Some(functions.factors.len() as u32 - 1)
    };
    factors.into_iter().map(store).collect()
}

/// Fails if the output has a factor that is missing.
fn renumber(outline: &mut Outline, numbers: &[Option<u32>]) -> Option<()> {
    for (factor, _) in &mut outline.powers {
        *factor = numbers[*factor as usize]?;
    }
    Some(())
}
