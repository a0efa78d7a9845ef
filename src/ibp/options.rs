//! What a caller can choose.

use std::path::PathBuf;
use std::sync::Arc;

use c2z_rational::Rational;

use super::Integral;
use crate::control::{Control, Listener};
use crate::{Cancellation, Progress};

/// Where the identities come from. The table is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    pub(super) method: Method,
    pub(super) symmetries: bool,
    pub(super) preferred: Vec<Integral>,
    pub(super) values: Vec<(String, Rational)>,
    pub(super) cross_checks: usize,
    pub(super) checkpoint: Option<PathBuf>,
    pub(super) seed: u64,
    pub(super) threads: Option<usize>,
    pub(crate) control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            symmetries: true,
            preferred: Vec::new(),
            values: Vec::new(),
            cross_checks: 0,
            checkpoint: None,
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

    /// Prefers these integrals as masters. They must be independent; if they are too few, others are added.
    pub fn masters(self, preferred: impl IntoIterator<Item = Integral>) -> Self {
        Self { preferred: preferred.into_iter().collect(), ..self }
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
