//! The reasons to stop early.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use c2z_algebra::{Error, exponent_limit};

/// Why the engine stopped early.
#[derive(Debug)]
pub enum Stop {
    /// An exponent needs a wider packing.
    Overflow,
    /// The [`Budget`] is spent.
    Budget,
    Failed(Error),
}

pub type Run<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Overflow => exponent_limit(),
            Stop::Budget => Self::Limit("the computation passes its bound on work".to_owned()),
            Stop::Failed(error) => error,
        }
    }
}

/// `None` where the budget ran out.
pub fn affordable<T>(run: Run<T>) -> Run<Option<T>> {
    match run {
        Err(Stop::Budget) => Ok(None),
        other => other.map(Some),
    }
}

/// A bound on work. It counts matrix entries, weighed so that a unit is about a nanosecond, and so it runs
/// out at the same step on every machine.
#[derive(Debug)]
pub struct Budget<'a> {
    left: AtomicU64,
    /// A wider bound, which the work counts against too.
    outer: Option<&'a Budget<'a>>,
}

impl<'a> Budget<'a> {
    pub fn new(units: u64) -> Self {
        Self::inside(units, None)
    }

    pub fn inside(units: u64, outer: Option<&'a Budget<'a>>) -> Self {
        Self { left: AtomicU64::new(units), outer }
    }

    pub fn left(&self) -> u64 {
        self.left.load(Relaxed)
    }

    pub fn spend(&self, units: u64) -> Run<()> {
        self.outer.map_or(Ok(()), |outer| outer.spend(units))?;
        let (Ok(left) | Err(left)) =
            self.left.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(units)));
        if units < left { Ok(()) } else { Err(Stop::Budget) }
    }
}
