//! What a table would cost, known once its degrees are.

use std::fmt;
use std::time::Duration;

use c2z_algebra::{Error, Result};

use super::Reduction;
use crate::record::expand;
use crate::solve::{Settings, plan};
use crate::{Options, Project, Sums};

/// The size of a reduction. Each prime takes the same samples again, for the coefficients that are not yet known; two to
/// five primes are usual.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The number of different coefficients.
    pub coefficients: usize,
    /// The highest total degree of a numerator.
    pub degree: u32,
    /// About how many samples one prime takes.
    pub samples: u64,
    /// If it would take long to find which monomials occur, a prime takes at least about so many samples. The other
    /// figures are then those of the dense grid, and bounds from above.
    pub least_samples: Option<u64>,
    /// The time of `samples`, at the pace of the samples so far and on the same threads.
    pub time: Duration,
    /// The bytes that the numerators take for one prime.
    pub bytes: u64,
    /// Whether a numerator has more terms than c2z can interpolate.
    pub is_beyond_the_limit: bool,
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { coefficients, degree, samples, .. } = self;
        writeln!(f, "coefficients: {coefficients}\nhighest degree of a numerator: {degree}")?;
        writeln!(
            f,
            "samples for each prime: {samples}\nseconds for each prime: {:.1}",
            self.time.as_secs_f64()
        )?;
        writeln!(f, "megabytes for each prime: {:.1}", self.bytes as f64 / 1e6)?;
        if let Some(least) = self.least_samples {
            writeln!(f, "these are bounds from above; a prime takes at least about {least} samples")?;
        }
        if self.is_beyond_the_limit {
            writeln!(f, "this passes the limit on one numerator; give some invariants values")
        } else {
            Ok(())
        }
    }
}

impl Project {
    /// Learns the equations and measures the degrees as [`Project::reduce_sums`] would, and stops before the bulk of the
    /// samples.
    pub fn estimate(&self, sums: &Sums, options: &Options) -> Result<Estimate> {
        if options.layered {
            return Err(Error::Invalid("there is no estimate for a layered table".to_owned()));
        }
        let (targets, reduction) = (self.sum_targets(sums)?, Reduction::new(self, options)?);
        reduction.attempt(&reduction.region(&targets), |attempt| {
            let parts = reduction.parts_by_dimension(&targets, attempt.values);
            let learnt = reduction.learn(attempt, &parts.targets)?;
            let (recording, mut values) = reduction.record(attempt, &learnt)?;
            let mut program = recording.program;
            if let Some(order) = options.expand {
                (program, values) =
                    (expand(&program, order, &mut attempt.random)?.0, values.with(&[0], &[4.into()]));
            }
            let (weights, control) = (values.of_free(&self.externals.dimensions), options.control.clone());
            Ok(plan(&program, &Settings { weights, seed: options.seed, checkpoint: None, control })?)
        })
    }
}
