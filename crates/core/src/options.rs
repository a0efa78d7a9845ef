//! What a caller can choose.

use std::sync::Arc;

use c2z_algebra::control::{Control, Listener};
use c2z_algebra::{Algebra, Cancellation, Component, Degree, Error, Field, Progress, Result, Vector};
use c2z_engine::Executor;

use crate::BettiTable;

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

    /// Whether it runs on the matrix engine.
    pub(crate) fn is_matrix(self) -> bool {
        matches!(self, Self::Auto | Self::Matrix)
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
/// # use c2z_core as c2z;
/// use c2z::{Algorithm, Options};
///
/// let options = Options::new().algorithm(Algorithm::C2z).fewest(true).threads(1);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    #[doc(hidden)]
    pub algorithm: Algorithm,
    #[doc(hidden)]
    pub criteria: Criteria,
    #[doc(hidden)]
    pub fewest: bool,
    pub(crate) low_degree: bool,
    pub(crate) max_basis_degree: Option<u32>,
    pub(crate) prune: bool,
    pub(crate) length: Option<usize>,
    pub(crate) rank: Option<usize>,
    pub(crate) shifts: Option<Vec<u32>>,
    /// The degrees of the variables for a resolution, in place of those of the order.
    #[doc(hidden)]
    pub weights: Option<Arc<[Degree]>>,
    pub(crate) multigraded: bool,
    pub(crate) on_table: Option<Listener<BettiTable>>,
    #[doc(hidden)]
    pub max_degree: Option<u32>,
    #[doc(hidden)]
    pub certify: bool,
    #[doc(hidden)]
    pub seed: u64,
    #[doc(hidden)]
    pub threads: Option<usize>,
    #[doc(hidden)]
    pub control: Control,
    #[doc(hidden)]
    pub explain: Option<Listener<str>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            criteria: Criteria::default(),
            fewest: false,
            low_degree: false,
            max_basis_degree: None,
            prune: true,
            length: None,
            rank: None,
            shifts: None,
            weights: None,
            multigraded: false,
            on_table: None,
            max_degree: None,
            certify: false,
            seed: 0,
            threads: None,
            control: Control::default(),
            explain: None,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// What runs the engine's programs on `inputs`, under these options.
    pub(crate) fn executor<'a, F: Field>(
        &'a self,
        algebra: &'a Algebra<F>,
        inputs: impl IntoIterator<Item = &'a Vector<F>>,
    ) -> Executor<'a, F> {
        Executor::new(algebra, inputs, &self.control, self.seed)
    }

    /// The rank of the free module that `generators` lie in.
    pub(crate) fn rank_for<F: Field>(&self, generators: &[Vector<F>]) -> Result<usize> {
        let used = generators.iter().map(Vector::rank).max().unwrap_or(0);
        match self.shifts.as_ref().map(Vec::len).or(self.rank) {
            Some(rank) if rank < used.max(self.rank.unwrap_or(0)) => {
                let used = used.max(self.rank.unwrap_or(0));
                Err(Error::Invalid(format!(
                    "the vectors have {used} entries, and the shifts or the rank give {rank}"
                )))
            }
            rank => Component::checked(rank.unwrap_or(used.max(1))).map(Component::index),
        }
    }

    /// The last step and the highest degree of a resolution.
    pub(crate) fn resolution_bounds(&self) -> (usize, Degree) {
        (self.length.unwrap_or(usize::MAX), self.max_degree.map_or(Degree::MAX, Degree::from))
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

    /// Spends time and count on a lower highest degree of the syzygies. It goes before [`Options::fewest`], which
    /// then trades only within that degree.
    pub fn low_degree(self, low_degree: bool) -> Self {
        Self { low_degree, ..self }
    }

    /// With `false`, syzygies and the operations on ideals come as any generating set, as soon as there is one.
    pub fn prune(self, prune: bool) -> Self {
        Self { prune, ..self }
    }

    /// Stops once the set generates every syzygy whose entries have total degree at most `degree`. A resolution
    /// or a Betti table stops above that degree in its own grading.
    pub fn max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Stops a Gröbner basis above this total degree. For graded input that leaves exactly the elements up to it.
    /// For other input it leaves what the generators and pairs up to it give.
    pub fn max_basis_degree(self, degree: u32) -> Self {
        Self { max_basis_degree: Some(degree), ..self }
    }

    /// Stops a resolution or a Betti table after so many steps.
    pub fn length(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    /// The rank of the free module that the generators lie in, if their last components are all zero.
    pub fn rank(self, rank: usize) -> Self {
        Self { rank: Some(rank), ..self }
    }

    /// The degree of each component of that free module. Without it, they are as low as they can be from 0 up.
    pub fn shifts(self, shifts: impl IntoIterator<Item = u32>) -> Self {
        Self { shifts: Some(shifts.into_iter().collect()), ..self }
    }

    /// Also gives Betti numbers in the finest grading that the input has.
    pub fn multigraded(self, multigraded: bool) -> Self {
        Self { multigraded, ..self }
    }

    /// Calls `listener` with what is known of a Betti table, each time that grows.
    pub fn on_table(self, listener: impl Fn(&BettiTable) + Send + Sync + 'static) -> Self {
        Self { on_table: Some(Listener(Arc::new(listener))), ..self }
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
