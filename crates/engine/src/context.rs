//! What every step of the engine needs: the field, the packing, and the reasons to stop.

use std::sync::{Mutex, MutexGuard, PoisonError};

use c2z_algebra::control::Control;

use crate::numeric::{Echelon, Gather, Limits, Row, Store, System, Tape, Values};
use crate::tuning::MATRIX_UNITS;
use crate::{Budget, FreeModule, Packing, Poly, Run, affordable};

#[derive(Clone, Copy)]
pub struct Context<'a> {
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
        let budget = Budget::inside(units, self.budget);
        let result = affordable(work(Context { budget: Some(&budget), ..self }))?;
        self.spend(0).map(|()| result)
    }

    /// The result of `work`, and the units that it took.
    pub fn counting<T>(self, work: impl FnOnce(Context<'_>) -> Run<T>) -> Run<(T, u64)> {
        let budget = Budget::inside(u64::MAX, self.budget);
        let result = work(Context { budget: Some(&budget), ..self })?;
        Ok((result, u64::MAX - budget.left()))
    }

    /// Whether a vector may have long coefficients, which will be reconstructed or computed with.
    pub fn may_be_long(self, vector: &Poly) -> bool {
        (self.tape.is_some() || self.swells) && !(self.is_short)(&vector.row)
    }

    /// Whether work may go by [`Sums`](crate::numeric::Sums), which no tape records and no meter weighs.
    pub(super) fn may_follow_values(self) -> bool {
        self.tape.is_none() && !(self.swells && self.budget.is_some())
    }

    /// The free module with the standard degree, for vectors that need not be homogeneous.
    pub fn plain_module(self) -> FreeModule {
        FreeModule::plain(self.packing)
    }

    pub(super) fn spend(self, units: usize) -> Run<()> {
        self.control.check()?;
        self.budget.map_or(Ok(()), |budget| budget.spend(units as u64))
    }

    /// Runs `work`, which takes `rows` through pivots with so many entries. In a finite field it is paid for
    /// beforehand. Where elements grow, only counting each product tells what it costs.
    fn paying<T>(self, entries: usize, rows: &[Row], work: impl FnOnce(Limits<'_>) -> Run<T>) -> Run<T> {
        let Some(budget) = self.budget else { return work(Limits::new(self.control)) };
        budget.spend(MATRIX_UNITS.saturating_add(entries as u64 * rows.len() as u64 / 8))?;
        let meter = |units| budget.spend(units);
        work(Limits { meter: self.swells.then_some(&meter), ..Limits::new(self.control) })
    }

    fn tape(self) -> Option<MutexGuard<'a, Tape>> {
        self.tape.map(|tape| tape.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The remainder of each row, after its multipliers if those are asked for.
    pub(super) fn reduce(self, system: &System, rows: &[Row], multipliers: bool) -> Run<Vec<Row>> {
        let mut results = self
            .paying(system.entries(), rows, |limits| self.store.reduce(system, rows, multipliers, limits))?;
        if let Some(mut tape) = self.tape() {
            tape.reduce(system, rows, multipliers, &mut results);
        }
        Ok(results)
    }

    pub(super) fn echelon(self, width: usize, rows: &[Row]) -> Run<Echelon> {
        let entries = rows.iter().map(Row::len).sum();
        let mut echelon = self.paying(entries, rows, |limits| self.store.echelon(width, rows, limits))?;
        if let Some(mut tape) = self.tape() {
            tape.echelon(width, rows, &mut echelon);
        }
        Ok(echelon)
    }

    /// The pivot column that each row adds to those of the earlier rows, if any. No tape records this.
    pub(super) fn pivot_columns(self, width: usize, rows: &[Row]) -> Run<Vec<Option<u32>>> {
        self.paying(rows.iter().map(Row::len).sum(), rows, |limits| {
            self.store.pivot_columns(width, rows, limits)
        })
    }

    /// No tape records this either.
    pub(super) fn rank(self, width: usize, rows: &[Row]) -> Run<usize> {
        self.paying(rows.iter().map(Row::len).sum(), rows, |limits| self.store.rank(width, rows, limits))
    }

    pub(super) fn integers(self, integers: &[i64]) -> Values {
        let mut values = self.store.integers(integers);
        if let Some(mut tape) = self.tape() {
            tape.integers(integers, &mut values);
        }
        values
    }

    pub(super) fn gather(self, gather: Gather<'_>) -> Values {
        let mut values = self.store.gather(&gather);
        if let Some(mut tape) = self.tape() {
            tape.gather(gather, &mut values);
        }
        values
    }
}
