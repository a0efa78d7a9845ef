//! A field behind a trait object.

use c2z_field::{Pivots, SparseRow};

use super::rank::rank;
use super::row::Slot;
use super::sums::SumsOver;
use super::{Gather, Limits, Row, Sums, Values, linear};
use crate::Run;
use c2z_algebra::Field;

/// A triangular system whose first columns have the pivots.
#[derive(Debug)]
pub struct System {
    pub width: usize,
    /// What follows the one in each pivot.
    pub tails: Vec<Row>,
}

impl System {
    pub fn entries(&self) -> usize {
        self.tails.iter().map(|tail| tail.len() + 1).sum()
    }
}

/// A reduced row echelon form.
#[derive(Debug)]
pub struct Echelon {
    /// The given rows that are no combination of earlier ones.
    pub independent: Vec<usize>,
    /// Monic, by rising first column.
    pub rows: Vec<Row>,
}

/// The operations that read values or make new ones.
pub trait Store: Sync {
    fn reduce(&self, system: &System, rows: &[Row], multipliers: bool, limits: Limits<'_>) -> Run<Vec<Row>>;
    fn echelon(&self, width: usize, rows: &[Row], limits: Limits<'_>) -> Run<Echelon>;
    fn pivot_columns(&self, width: usize, rows: &[Row], limits: Limits<'_>) -> Run<Vec<Option<u32>>>;
    fn rank(&self, width: usize, rows: &[Row], limits: Limits<'_>) -> Run<usize>;

    fn gather(&self, gather: &Gather<'_>) -> Values;
    fn integers(&self, integers: &[i64]) -> Values;
    fn sums(&self) -> Box<dyn Sums + '_>;
}

fn erased<E: Send + Sync + 'static>(rows: Vec<SparseRow<E>>) -> Vec<Row> {
    rows.into_iter().map(|row| Row::new(row.columns, Values::new(row.values, Slot::UNRECORDED))).collect()
}

/// The values of a row that a computation over `F` made.
pub fn values_of<F: Field>(row: &Row) -> &[F::Element] {
    row.typed().values
}

impl<F: Field> Store for F {
    fn reduce(&self, system: &System, rows: &[Row], multipliers: bool, limits: Limits<'_>) -> Run<Vec<Row>> {
        let mut tails: Vec<_> = system.tails.iter().map(|tail| Some(tail.typed())).collect();
        tails.resize(system.width, None);
        let rows: Vec<_> = rows.iter().map(Row::typed).collect();
        Ok(erased(linear::eliminate(
            self,
            &Pivots::new(tails, multipliers),
            system.entries(),
            &rows,
            limits,
        )?))
    }

    fn echelon(&self, width: usize, rows: &[Row], limits: Limits<'_>) -> Run<Echelon> {
        let rows: Vec<_> = rows.iter().map(Row::typed).collect();
        let echelon = linear::echelon(self, width, &rows, limits)?;
        Ok(Echelon { independent: echelon.independent, rows: erased(echelon.rows) })
    }

    fn pivot_columns(&self, width: usize, rows: &[Row], limits: Limits<'_>) -> Run<Vec<Option<u32>>> {
        let rows: Vec<_> = rows.iter().map(Row::typed).collect();
        linear::pivot_columns(self, width, &rows, limits)
    }

    fn rank(&self, width: usize, rows: &[Row], limits: Limits<'_>) -> Run<usize> {
        rank(self, width, &rows.iter().map(Row::typed).collect::<Vec<_>>(), limits)
    }

    fn gather(&self, gather: &Gather<'_>) -> Values {
        let sources: Vec<_> =
            gather.sources.iter().map(|(values, negated)| (values.get(), *negated)).collect();
        Values::new(linear::gather(self, &sources, &gather.stretches), Slot::UNRECORDED)
    }

    fn sums(&self) -> Box<dyn Sums + '_> {
        Box::new(SumsOver::new(self))
    }

    fn integers(&self, integers: &[i64]) -> Values {
        Values::new(integers.iter().map(|&n| self.integer(n)).collect(), Slot::UNRECORDED)
    }
}
