//! The numerical half of a reduction: a recorded elimination becomes exact rational functions.
//!
//! `builder` compiles the record to a `program`, and `replay` runs that in vector lanes, or `series` on
//! Laurent series. `source` gives the
//! interpolation its samples: from the `checkpoint`, from the replay, or from the rest of its `team`.
//! `cluster` forms that team from the processes that `mpi` has started.

mod builder;
mod checkpoint;
mod cluster;
#[cfg(feature = "mpi")]
mod mpi;
mod program;
mod replay;
mod series;
mod source;
mod team;
#[cfg(test)]
mod tests;

pub use builder::{Builder, Value};
use c2z_field::Random;
use c2z_interpolation::{Batch, Lanewise};
pub use c2z_interpolation::{Functions, Printer, SAMPLING};
use c2z_prime::PrimeField;
use c2z_prime::lanes::LANES;
pub use checkpoint::Checkpoint;
pub(crate) use checkpoint::refused;
pub use cluster::{Cluster, Role, join_cluster};
pub use program::Program;
pub use replay::Replay;
pub(crate) use series::Series;

use self::source::{Recipe, SampleSource, Tally};
use self::team::Team;
use super::Estimate;
use super::log::log;
use super::tuning::{MAX_NUMERATOR_TERMS, PRIMES_TO_TRY};
use std::time::Duration;

use c2z_algebra::control::Control;
use c2z_algebra::{Error, Result};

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

/// What [`solve`] would take after the degrees. This process finds that alone.
pub(crate) fn plan(program: &Program, settings: &Settings<'_>) -> Result<Estimate> {
    let planned = |is_dense: bool| {
        let mut source = SampleSource::new(program, &settings.control, &team::Alone, None);
        source.plan = Some(None);
        let recipe = Recipe { weights: settings.weights.clone(), seed: settings.seed, is_dense };
        (source.interpolate(program, &recipe), source)
    };
    let (mut ended, mut source) = planned(false);
    // The search for the monomials that occur would be much of the work itself. The dense grid bounds it.
    let least_samples = source.dear_search;
    if least_samples.is_some() {
        drop(source);
        (ended, source) = planned(true);
    }
    // A program without outputs ends before it has a plan.
    let plan = source.plan.flatten().map_or_else(|| ended.map(|_| Default::default()), Ok)?;
    let pace = source.tally.time.as_secs_f64() / source.tally.samples.max(1) as f64;
    Ok(Estimate {
        coefficients: program.outputs(),
        degree: plan.degree,
        samples: plan.most_terms as u64,
        least_samples,
        time: Duration::try_from_secs_f64(pace * plan.most_terms).unwrap_or(Duration::MAX),
        bytes: (plan.all_terms * size_of::<u32>() as f64) as u64,
        is_beyond_the_limit: least_samples.is_none() && plan.most_terms > MAX_NUMERATOR_TERMS as f64,
    })
}

fn lead(team: &dyn Team, program: &Program, settings: &Settings<'_>) -> Result<Solution> {
    let mut random = Random::new(settings.seed);
    random.absorb(program.operations() as u64);
    log!(1, "solving");
    check_record(program, &mut random)?;
    let (mut weights, seed) = (settings.weights.clone(), random.word());
    weights.resize(program.inputs, 0);
    let recipe =
        Recipe { weights, seed, is_dense: settings.checkpoint.is_some_and(Checkpoint::has_first_format) };
    let mut samples_log = settings.checkpoint.map(|checkpoint| checkpoint.log_for(program));
    cluster::announce(team, program, &recipe);
    let mut source = SampleSource::new(program, &settings.control, team, samples_log.as_deref_mut());
    let functions = source.interpolate(program, &recipe)?;
    let Tally { samples, time, exchanges, bytes } = source.tally;
    drop(source);
    log!(1, "solved samples {samples} seconds {:.3} exchanges {exchanges} bytes {bytes}", time.as_secs_f64());
    settings.control.report("checking", 0, None)?;
    check_functions(program, &functions, &mut random)?;
    Ok(Solution { functions, samples })
}

fn random_point(program: &Program, field: &PrimeField, random: &mut Random) -> Vec<u64> {
    (0..program.inputs).map(|_| random.integer_in(field)).collect()
}

/// Finds out early whether the record holds away from the point at which it was made.
fn check_record(program: &Program, random: &mut Random) -> Result<()> {
    let consistent = (0..PRIMES_TO_TRY).find_map(|_| {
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
    let fields: Vec<_> = primes.flatten().take(PRIMES_TO_TRY).collect();
    let agree = fields.iter().find_map(|field| {
        let point = random_point(program, field, random);
        let (expected, found) =
            rayon::join(|| program.evaluate(field, &point), || functions.values(field, &point));
        Some(expected?.into_iter().map(Some).eq(found))
    });
    let failed = || Error::CheckFailed("the table failed its check at a fresh point and prime".to_owned());
    agree.filter(|agree| *agree).map(drop).ok_or_else(failed)
}
