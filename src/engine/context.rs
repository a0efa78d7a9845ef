//! What every step of the engine needs: the field, the packing, and the reasons to stop.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::numeric::{Echelon, Gather, Row, Store, System, Tape, Values};
use super::{FreeModule, Packing, Poly};
use crate::Error;
use crate::algebra::exponent_limit;
use crate::control::Control;

/// Why the engine stopped early.
#[derive(Debug)]
pub(crate) enum Stop {
    /// An exponent needs a wider packing.
    Overflow,
    /// The [`Budget`] is spent.
    Budget,
    Failed(Error),
}

pub(crate) type Run<T> = Result<T, Stop>;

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
pub(crate) fn affordable<T>(run: Run<T>) -> Run<Option<T>> {
    match run {
        Err(Stop::Budget) => Ok(None),
        other => other.map(Some),
    }
}

/// A bound on work. It counts matrix entries, weighed so that a unit is about a nanosecond, and so it runs
/// out at the same step on every machine.
#[derive(Debug)]
pub(crate) struct Budget<'a> {
    left: AtomicU64,
    /// A wider bound, which the work counts against too.
    outer: Option<&'a Budget<'a>>,
}

impl Budget<'_> {
    pub fn new(units: u64) -> Self {
        Self { left: AtomicU64::new(units), outer: None }
    }

    pub fn spend(&self, units: u64) -> Run<()> {
        self.outer.map_or(Ok(()), |outer| outer.spend(units))?;
        let (Ok(left) | Err(left)) =
            self.left.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(units)));
        if units < left { Ok(()) } else { Err(Stop::Budget) }
    }
}

/// What setting up any matrix costs.
const MATRIX_UNITS: u64 = 4000;

/// What a multiplication of the shortest fractions costs.
const FRACTION_UNITS: u64 = 40;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub packing: Packing,
    pub control: &'a Control,
    pub(super) store: &'a dyn Store,
    pub(super) one: &'a Values,
    pub(super) tape: Option<&'a Mutex<Tape>>,
    pub(super) budget: Option<&'a Budget<'a>>,
    /// Whether the elements of the field can grow.
    pub swells: bool,
    /// Whether the values of a row are seen to be short in the caller's field.
    pub(super) is_short: &'a (dyn Fn(&Row) -> bool + Sync),
}

impl<'a> Context<'a> {
    /// For work that only decides, and whose values reach no output.
    pub fn unrecorded(self) -> Self {
        Self { tape: None, ..self }
    }

    /// For work in another ring over the same field.
    pub fn with_packing(self, packing: Packing) -> Self {
        Self { packing, ..self }
    }

    /// `None` if `work` needs more than `units`.
    pub fn within<T>(self, units: u64, work: impl FnOnce(Context<'_>) -> Run<T>) -> Run<Option<T>> {
        let budget = Budget { left: AtomicU64::new(units), outer: self.budget };
        let result = affordable(work(Context { budget: Some(&budget), ..self }))?;
        self.spend(0).map(|()| result)
    }

    /// Whether a vector may have long coefficients, which will be reconstructed or computed with.
    pub fn may_be_long(self, vector: &Poly) -> bool {
        (self.tape.is_some() || self.swells) && !(self.is_short)(&vector.row)
    }

    /// The free module with the standard degree, for vectors that need not be homogeneous.
    pub fn plain_module(self) -> FreeModule {
        FreeModule::plain(self.packing)
    }

    pub(super) fn spend(self, units: usize) -> Run<()> {
        self.control.check()?;
        self.budget.map_or(Ok(()), |budget| budget.spend(units as u64))
    }

    /// Pays for taking `rows` through pivots with so many entries.
    fn spend_on(self, pivots: &[Row], entries: usize, rows: &[Row]) -> Run<()> {
        let Some(budget) = self.budget else { return Ok(()) };
        let products = entries as u64 * rows.len() as u64;
        budget.spend(MATRIX_UNITS.saturating_add(if self.swells {
            let size = self.store.largest(pivots).max(self.store.largest(rows)) as u64;
            products.saturating_mul(FRACTION_UNITS * size * size)
        } else {
            products / 8
        }))
    }

    fn tape(self) -> Option<MutexGuard<'a, Tape>> {
        self.tape.map(|tape| tape.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The remainder of each row, after its multipliers if those are asked for.
    pub(super) fn reduce(self, system: &System, rows: &[Row], multipliers: bool) -> Run<Vec<Row>> {
        self.spend_on(&system.tails, system.entries(), rows)?;
        let mut results = self.store.reduce(system, rows, multipliers, self.control)?;
        if let Some(mut tape) = self.tape() {
            tape.reduce(system, rows, multipliers, &mut results);
        }
        Ok(results)
    }

    pub(super) fn echelon(self, width: usize, rows: &[Row]) -> Run<Echelon> {
        self.spend_on(&[], rows.iter().map(Row::len).sum(), rows)?;
        let mut echelon = self.store.echelon(width, rows, self.control)?;
        if let Some(mut tape) = self.tape() {
            tape.echelon(width, rows, &mut echelon);
        }
        Ok(echelon)
    }

    /// The pivot column that each row adds to those of the earlier rows, if any. No tape records this.
    pub(super) fn pivot_columns(self, width: usize, rows: &[Row]) -> Run<Vec<Option<u32>>> {
        self.spend_on(&[], rows.iter().map(Row::len).sum(), rows)?;
        Ok(self.store.pivot_columns(width, rows, self.control)?)
    }

    pub(super) fn gather(self, gather: Gather<'_>) -> Values {
        let mut values = self.store.gather(&gather);
        if let Some(mut tape) = self.tape() {
            tape.gather(gather, &mut values);
        }
        values
    }
}
