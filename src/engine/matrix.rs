//! Symbolic preprocessing: from some multiples of vectors to a triangular system that reduces them.
//!
//! ```text
//!             with a pivot   free
//!   pivots  |  1 * * * *  |  * * *  |   one for each term that a reducer divides
//!           |      1 * *  |  * * *  |
//!   rows    |  * * * * *  |  * * *  |
//! ```
//!
//! Each row shares the coefficients of its vector, and owns only its column numbers.

use std::sync::Arc;

use rayon::prelude::*;

use super::numeric::{Row, System};
use super::terms::{MISSING, TermList, TermTable, by_falling_tag};
use super::{Context, Multiple, Poly, Run, Stop, Tag};
use crate::Error;

/// Columns get their reducers so many at a time.
const WAVE: usize = 4096;

/// Threads look up about so many terms between two rounds of insertions.
const BATCH: usize = 1 << 16;

/// Budget units for finding one column.
const ENTRY_UNITS: usize = 8;
const COLUMN_UNITS: usize = 150;

/// A multiple with the column of each of its terms.
pub(super) struct Placed<'a> {
    pub multiple: Multiple<'a>,
    pub columns: Vec<u32>,
}

impl Placed<'_> {
    fn into_row(mut self, numbers: &[u32]) -> Row {
        self.columns.iter_mut().for_each(|column| *column = numbers[*column as usize]);
        Row::new(self.columns, self.multiple.poly.row.values.skip(self.multiple.range.start))
    }
}

/// Some rows and every pivot that they lead to, with the columns in order of discovery.
pub(super) struct Closure<'a, L> {
    pub table: TermTable,
    pub rows: Vec<Placed<'a>>,
    /// For each column, the tail of its pivot and the label of its reducer.
    pub pivots: Vec<Option<(Placed<'a>, L)>>,
    entries: usize,
}

impl<'a, L: Copy + Send> Closure<'a, L> {
    /// `reducer` gives the tail of the pivot for a term, if it has one.
    pub fn new(
        cx: Context<'_>,
        rows: Vec<Multiple<'a>>,
        reducer: impl Fn(&[u64]) -> Option<(Multiple<'a>, L)> + Sync,
    ) -> Run<Self> {
        let mut closure = Self {
            table: TermTable::new(cx.packing.words),
            rows: Vec::new(),
            pivots: Vec::new(),
            entries: 0,
        };
        closure.rows = closure.place(cx, rows)?;
        while closure.pivots.len() < closure.table.terms().len() {
            let terms = closure.table.terms();
            let wave = closure.pivots.len() as u32..terms.len().min(closure.pivots.len() + WAVE) as u32;
            cx.spend(wave.len() * COLUMN_UNITS)?;
            if wave.clone().any(|column| cx.packing.overflows(terms.get(column))) {
                return Err(Stop::Overflow);
            }
            let find = |column| reducer(terms.get(column));
            let found: Vec<_> = if wave.len() < WAVE / 4 {
                wave.map(find).collect()
            } else {
                wave.into_par_iter().map(find).collect()
            };
            let labels: Vec<_> = found.iter().map(|found| found.as_ref().map(|(_, label)| *label)).collect();
            let mut placed =
                closure.place(cx, found.into_iter().flatten().map(|(tail, _)| tail).collect())?.into_iter();
            closure.pivots.extend(
                labels.into_iter().map(|label| label.and_then(|label| Some((placed.next()?, label)))),
            );
        }
        Ok(closure)
    }

    /// Most terms are in the table already, so threads look them up, and only the rest are inserted in turn.
    fn place(&mut self, cx: Context<'_>, multiples: Vec<Multiple<'a>>) -> Run<Vec<Placed<'a>>> {
        let mut placed: Vec<_> =
            multiples.into_iter().map(|multiple| Placed { multiple, columns: Vec::new() }).collect();
        let mut rest = &mut placed[..];
        while !rest.is_empty() {
            let mut entries = 0;
            let full = rest.iter().position(|row| {
                entries += row.multiple.range.len();
                entries >= BATCH.max(self.entries / 16)
            });
            let batch;
            (batch, rest) = rest.split_at_mut(full.map_or(rest.len(), |last| last + 1));
            cx.spend(entries * ENTRY_UNITS)?;
            if self.table.terms().len() + entries >= MISSING as usize / 4 {
                return Err(Error::Limit("a matrix would have more than 2^30 columns".to_owned()).into());
            }
            let mostly_known = self.entries > 4 * self.table.terms().len();
            if mostly_known && entries >= BATCH / 2 && rayon::current_num_threads() > 1 {
                batch.par_iter_mut().for_each(|Placed { multiple, columns }| {
                    *columns =
                        self.table.find_products(&multiple.poly.list, multiple.positions(), &multiple.factor);
                });
            } else {
                batch.iter_mut().for_each(|row| row.columns = vec![MISSING; row.multiple.range.len()]);
            }
            for Placed { multiple, columns } in batch.iter_mut().filter(|row| row.columns.contains(&MISSING))
            {
                self.table.insert_products(
                    &multiple.poly.list,
                    multiple.positions(),
                    &multiple.factor,
                    columns,
                );
            }
            self.entries += entries;
        }
        Ok(placed)
    }

    /// Numbers the columns. `sort` must put the term of each pivot before those of its tail.
    pub fn into_matrix(self, sort: impl FnOnce(&TermList) -> Vec<u32>) -> Matrix<L> {
        let Self { table, rows, mut pivots, entries } = self;
        let sorted = sort(table.terms());
        let (leading, free): (Vec<u32>, Vec<u32>) =
            sorted.iter().partition(|&&column| pivots[column as usize].is_some());
        let mut numbers = vec![0; sorted.len()];
        leading.iter().chain(&free).zip(0..).for_each(|(&column, number)| numbers[column as usize] = number);
        let (tails, reducers): (Vec<_>, Vec<_>) =
            leading.iter().filter_map(|&column| pivots[column as usize].take()).unzip();
        let renumber = |rows: Vec<Placed<'a>>| -> Vec<Row> {
            if entries < 4 * BATCH {
                rows.into_iter().map(|row| row.into_row(&numbers)).collect()
            } else {
                rows.into_par_iter().map(|row| row.into_row(&numbers)).collect()
            }
        };
        Matrix {
            terms: Arc::new(table.terms().select(leading.into_iter().chain(free))),
            system: System { width: sorted.len(), tails: renumber(tails) },
            rows: renumber(rows),
            reducers,
            falling: sorted.into_iter().map(|column| numbers[column as usize]).collect(),
        }
    }
}

pub(super) struct Matrix<L> {
    /// The term of each column.
    pub terms: Arc<TermList>,
    pub system: System,
    pub rows: Vec<Row>,
    /// The label of each pivot.
    pub reducers: Vec<L>,
    /// The columns, from the largest term down.
    pub falling: Vec<u32>,
}

impl<L> Matrix<L> {
    pub fn poly(&self, row: Row) -> Poly {
        Poly { list: Arc::clone(&self.terms), row }
    }

    /// The multipliers and the remainder of a reduced row.
    pub fn split(&self, reduced: &Row) -> (Row, Row) {
        let middle = reduced.columns().partition_point(|&column| (column as usize) < self.reducers.len());
        (reduced.part(0..middle), reduced.part(middle..reduced.len()))
    }

    pub fn remainders(&self, cx: Context<'_>) -> Run<Vec<Poly>> {
        Ok(cx.reduce(&self.system, &self.rows, false)?.into_iter().map(|row| self.poly(row)).collect())
    }
}

/// For each of `factors`, minus the sum of `vectors`, each times the factor's entry for it.
pub(crate) fn combine(cx: Context<'_>, factors: &[Poly], vectors: &[Poly]) -> Run<Vec<Poly>> {
    // The factors move to tags of their own, above those of the vectors.
    let offset =
        vectors.iter().flat_map(Poly::terms).map(|term| Tag::of(term).index() + 1).max().unwrap_or(0);
    Tag::check(offset + vectors.len())?;
    let rows = factors.iter().map(|factor| factor.shifted(cx.packing, Tag::new(offset))).collect();
    let reducer =
        |term: &[u64]| Some((vectors[Tag::of(term).index().checked_sub(offset)?].times(Tag(0).on(term)), ()));
    Closure::new(cx, rows, reducer)?.into_matrix(by_falling_tag).remainders(cx)
}
