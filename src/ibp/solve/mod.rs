//! The numerical half of a reduction: a recorded elimination becomes exact rational functions.
//!
//! `builder` compiles the record to a `program`, and `replay` runs that in vector lanes. `source` gives the
//! interpolation its samples: from the `checkpoint`, from the replay, or from the rest of the `cluster`.

mod builder;
mod checkpoint;
mod cluster;
#[cfg(feature = "mpi")]
mod mpi;
mod program;
mod replay;
mod source;
#[cfg(test)]
mod tests;

pub use builder::{Builder, Value};
use c2z_field::Random;
use c2z_function::interpolation::{self, Batch, Lanewise, Problem};
pub use c2z_function::interpolation::{Functions, Printer};
use c2z_prime::PrimeField;
use c2z_prime::lanes::LANES;
pub use checkpoint::Checkpoint;
pub use cluster::{Cluster, Role, join_cluster};
pub use program::Program;
pub use replay::Replay;

use self::cluster::Team;
use self::source::{Source, Tally};
use super::trace::trace;
use crate::control::Control;
use crate::{Error, Result};

/// The most terms that one numerator may have.
const MOST_POINTS: usize = 1 << 25;
/// If so many primes give only special points, the program is the trouble.
const ATTEMPTS: usize = 8;

/// How to solve.
#[derive(Clone, Debug, Default)]
pub struct Settings<'a> {
    /// The mass dimension of each input, zero for `d`. It saves a variable if the outputs are homogeneous.
    pub weights: Vec<u32>,
    /// Chooses primes and points.
    pub seed: u64,
    /// Keeps the samples.
    pub checkpoint: Option<&'a Checkpoint>,
    pub(crate) control: Control,
}

/// The outputs of a program, exactly.
#[derive(Clone, Debug)]
pub struct Solution {
    /// One function for each output.
    pub functions: Functions,
    /// The number of points at which the program ran, now or before the checkpoint.
    pub samples: u64,
}

/// Finds the outputs of `program` as rational functions of its inputs, and checks them at a fresh point and prime.
///
/// [`Error::CheckFailed`] means that the record does not hold in general, so that another seed may help.
pub fn solve(program: &Program, settings: &Settings<'_>) -> Result<Solution> {
    lead(cluster::current_team(), program, settings)
}

fn lead(team: &dyn Team, program: &Program, settings: &Settings<'_>) -> Result<Solution> {
    let mut random = Random::new(settings.seed);
    random.absorb(program.operations() as u64);
    trace!(1, "solving");
    check_record(program, &mut random)?;
    let (mut weights, seed) = (settings.weights.clone(), random.word());
    weights.resize(program.inputs, 0);
    let mut log = settings.checkpoint.map(|checkpoint| checkpoint.log_for(program));
    cluster::announce(team, program, &weights, seed);
    let mut source = Source::new(program, &settings.control, team, log.as_deref_mut());
    let functions = interpolate(&mut source, program, &weights, seed)?;
    let Tally { samples, time, exchanges, bytes } = source.tally;
    drop(source);
    trace!(
        1,
        "solved samples {samples} seconds {:.3} exchanges {exchanges} bytes {bytes}",
        time.as_secs_f64()
    );
    settings.control.report("checking", 0, None)?;
    check_functions(program, &functions, &mut random)?;
    Ok(Solution { functions, samples })
}

fn interpolate(source: &mut Source<'_>, program: &Program, weights: &[u32], seed: u64) -> Result<Functions> {
    let problem = Problem {
        outputs: program.outputs.len(),
        weights: weights.to_vec(),
        occurring: program.occurring_inputs(),
        base: None,
        seed,
        first: None,
        most_points: MOST_POINTS,
    };
    let result = interpolation::reconstruct(source, &problem);
    source.finish(result)
}

fn random_point(program: &Program, field: &PrimeField, random: &mut Random) -> Vec<u64> {
    (0..program.inputs).map(|_| random.integer_in(field)).collect()
}

/// Finds out early whether the record holds away from the point at which it was made.
fn check_record(program: &Program, random: &mut Random) -> Result<()> {
    let consistent = (0..ATTEMPTS).find_map(|_| {
        let field = PrimeField::random(random);
        let points = (0..LANES).map(|_| random_point(program, &field, random)).collect();
        Replay::is_consistent(
            program,
            &Batch { field: Lanewise::new(field.into())?, points, wanted: Vec::new() },
        )
    });
    match consistent {
        Some(true) => Ok(()),
        Some(false) => Err(Error::CheckFailed("the elimination was learnt at a special point".to_owned())),
        None => {
            Err(Error::Invalid("the reduction is singular: a divisor vanishes at every point".to_owned()))
        }
    }
}

/// Compares the functions with the program at one point. Neither lanes nor pruned code take part, and the
/// prime is longer than any that was sampled.
fn check_functions(program: &Program, functions: &Functions, random: &mut Random) -> Result<()> {
    let primes = std::iter::repeat_with(|| PrimeField::new(1 << 61 | random.word() >> 3 | 1).ok());
    let fields: Vec<_> = primes.flatten().take(ATTEMPTS).collect();
    let agree = fields.iter().find_map(|field| {
        let point = random_point(program, field, random);
        let (expected, found) =
            rayon::join(|| program.evaluate(field, &point), || functions.values(field, &point));
        Some(expected?.into_iter().map(Some).eq(found))
    });
    let failed = || Error::CheckFailed("the table failed its check at a fresh point and prime".to_owned());
    agree.filter(|agree| *agree).map(drop).ok_or_else(failed)
}
