//! What a caller can choose.

use std::sync::Arc;

use crate::control::{Control, Listener};
use crate::{Cancellation, Progress};

/// A way to compute syzygies and Gröbner bases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest way for the input: the matrix engine, in a monomial order of its own choice.
    #[default]
    Auto,
    /// The matrix engine, in the orders of the ring.
    Matrix,
    /// The algorithm of Chen, Liu, Xie, Zhang and Zhou.
    C2z,
    /// The algorithm of Möller, Mora and Traverso, then pruning.
    Mmt,
    /// Buchberger's algorithm with Schreyer's lifting, then pruning.
    Buchberger,
}

impl Algorithm {
    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Matrix => "matrix",
            Self::C2z => "c2z",
            Self::Mmt => "mmt",
            Self::Buchberger => "buchberger",
        }
    }
}

/// The criteria of [`Algorithm::C2z`]. All are on by default, and the answer is right with any of them off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Criteria {
    /// Skip a pair that the leading term of a known syzygy blocks.
    pub barriers: bool,
    /// Reduce the known syzygies by each other, which gives more barriers.
    pub rewriting: bool,
    /// Skip a pair that a face of the cell complex makes dependent on others.
    pub cell_complex: bool,
    /// Take the rank-2 syzygies that come from common factors.
    pub common_factors: bool,
    /// Stop once the generators are seen to be a regular sequence.
    pub regular_sequence: bool,
}

impl Default for Criteria {
    fn default() -> Self {
        Self {
            barriers: true,
            rewriting: true,
            cell_complex: true,
            common_factors: true,
            regular_sequence: true,
        }
    }
}

/// How to compute.
///
/// ```
/// use c2z::{Algorithm, Options};
///
/// let options = Options::new().algorithm(Algorithm::C2z).fewest(true).threads(1);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) criteria: Criteria,
    pub(crate) fewest: bool,
    pub(crate) max_degree: Option<u32>,
    pub(crate) certify: bool,
    pub(crate) seed: u64,
    pub(crate) threads: Option<usize>,
    pub(crate) control: Control,
    pub(crate) explain: Option<Listener<str>>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Switches criteria of [`Algorithm::C2z`] off.
    pub fn criteria(self, criteria: Criteria) -> Self {
        Self { criteria, ..self }
    }

    /// Spends time and degree on a smaller number of syzygies. The effort is bounded, and not by the clock.
    pub fn fewest(self, fewest: bool) -> Self {
        Self { fewest, ..self }
    }

    /// Stops once the set generates every syzygy whose entries have total degree at most `degree`.
    pub fn max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Proves in exact arithmetic whatever would be only probable, or fails.
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// Seeds the choice of primes and points.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses so many threads instead of the current rayon pool. The answer does not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Lets another thread end the computation.
    pub fn cancellation(mut self, cancellation: Cancellation) -> Self {
        self.control.cancellation = cancellation;
        self
    }

    /// Calls `listener` as the computation goes on, from any thread.
    pub fn on_progress(mut self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.control.progress = Some(Listener(Arc::new(listener)));
        self
    }

    /// Calls `listener` with each line of a walk through a run of [`Algorithm::C2z`].
    pub fn on_explain(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { explain: Some(Listener(Arc::new(listener))), ..self }
    }
}
