//! What a caller can choose.

use std::path::PathBuf;
use std::sync::Arc;

use c2z_algebra::control::{Control, Listener};
use c2z_algebra::{Cancellation, Progress};
use c2z_rational::Rational;

use super::input::Text;
use super::learn::Journal;
use super::{Integral, PreferredMasters};

/// Where the identities come from. The table is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Whichever cost least, sector by sector
    #[default]
    Auto,
    /// From syzygies, which raise no power of a propagator; plain ones only where those fall short
    Syzygy,
    /// Laporta's system
    Plain,
}

/// Which integrals to take as masters, after the preferred ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Basis {
    /// Those with the fewest dots
    #[default]
    Numerators,
    /// Those with the lowest rank
    Dots,
    /// Those with which no denominator mixes d with an invariant
    #[cfg_attr(feature = "clap", value(alias = "factorized"))]
    Factorised,
}

/// How to reduce.
///
/// ```
/// use c2z::ibp::{Method, Options};
///
/// let options = Options::new().identities(Method::Plain).symmetries(false).set("s", 3);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) symmetries: bool,
    pub(crate) preferred: PreferredMasters,
    pub(crate) values: Vec<(String, Rational)>,
    pub(crate) basis: Basis,
    /// Kira's `integral_ordering`, which goes before `basis`.
    pub(crate) ordering: Option<u8>,
    /// Combinations that are zero, beside the identities.
    pub(crate) relations: Vec<Vec<(Integral, Text)>>,
    /// The symbols that a list of points will set.
    pub(crate) set_by_points: Vec<String>,
    pub(crate) expand: Option<i32>,
    pub(crate) partial_fractions: bool,
    pub(crate) layered: bool,
    /// Whether to learn and record as for a checkpoint of format 1, whose samples fit no other program.
    pub(crate) as_first_format: bool,
    /// Whether the equations are the result, so that their number counts for more than the time.
    pub(crate) wants_few_equations: bool,
    pub(crate) cross_checks: usize,
    pub(crate) checkpoint: Option<PathBuf>,
    /// The learning's part of the checkpoint, once that is open.
    pub(crate) journal: Option<Arc<Journal>>,
    pub(crate) seed: u64,
    pub(crate) threads: Option<usize>,
    #[doc(hidden)]
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            symmetries: true,
            preferred: PreferredMasters::new(),
            values: Vec::new(),
            basis: Basis::Numerators,
            ordering: None,
            relations: Vec::new(),
            set_by_points: Vec::new(),
            expand: None,
            partial_fractions: false,
            layered: false,
            as_first_format: false,
            wants_few_equations: false,
            cross_checks: 0,
            checkpoint: None,
            journal: None,
            seed: 0,
            threads: None,
            control: Control::default(),
        }
    }
}

impl Options {
    /// The defaults: symmetries, automatic identities and masters, and every symbol symbolic.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the identities.
    pub fn identities(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether symmetries are used besides the IBP identities.
    pub fn symmetries(self, symmetries: bool) -> Self {
        Self { symmetries, ..self }
    }

    /// Prefers these integrals as masters. One that is zero, or that depends on those before it, is skipped.
    /// If they are too few, others are added.
    pub fn masters(self, preferred: impl IntoIterator<Item = Integral>) -> Self {
        self.preferred_masters(
            preferred.into_iter().fold(PreferredMasters::new(), PreferredMasters::integral),
        )
    }

    /// The same for masters of which some are combinations.
    pub fn preferred_masters(self, preferred: PreferredMasters) -> Self {
        Self { preferred, ..self }
    }

    /// Chooses the masters beyond the preferred ones.
    pub fn basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// Puts d = 4 − 2·`eps`, and gives each coefficient as its Laurent series through this power of `eps`.
    pub fn expand(self, order: i32) -> Self {
        Self { expand: Some(order), ..self }
    }

    /// Writes each coefficient as a sum over the factors of its denominator.
    pub fn partial_fractions(self, partial_fractions: bool) -> Self {
        Self { partial_fractions, ..self }
    }

    /// Gives the table in layers, each of which reduces the integrals that the ones before it have left.
    pub fn layered(self, layered: bool) -> Self {
        Self { layered, ..self }
    }

    /// Fixes an invariant, or `d`.
    pub fn set(mut self, symbol: &str, value: impl Into<Rational>) -> Self {
        self.values.push((symbol.to_owned(), value.into()));
        self
    }

    /// Also checks a seeded sample of so many rules against plain identities, chosen anew at a fresh point.
    pub fn cross_check(self, rules: usize) -> Self {
        Self { cross_checks: rules, ..self }
    }

    /// Keeps the samples in `folder`, and goes on from those that are there.
    pub fn checkpoint(self, folder: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(folder.into()), ..self }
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
}
