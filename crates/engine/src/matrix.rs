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

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::numeric::{Row, System, Values};
use super::terms::{MISSING, TermList, TermTable, by_falling_tag};
use super::{Context, Multiple, Poly, Run, Stop, Tag};
use crate::tuning::{CACHED_TERMS, COLUMN_UNITS, COLUMNS_AT_ONCE, ENTRY_UNITS, LOOKUPS_AT_ONCE};
use c2z_algebra::Error;

/// What a matrix keeps of a multiple: which values it has, and where their columns are noted.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub values: &'a Values,
    pub first_value: u32,
    length: u32,
    buffer: u32,
    start: u32,
}

impl Placed<'_> {
    fn range(&self) -> Range<usize> {
        self.start as usize..(self.start + self.length) as usize
    }
}

/// Some rows and every pivot that they lead to, with the columns in order of discovery.
pub(super) struct Closure<'a, L> {
    pub table: TermTable,
    pub rows: Vec<Placed<'a>>,
    /// For each column, the tail of its pivot and the label of its reducer.
    pub pivots: Vec<Option<(Placed<'a>, L)>>,
    buffers: Vec<Vec<u32>>,
    pub entries: usize,
}

impl<'a, L: Copy> Closure<'a, L> {
    /// `reducer` gives the tail of the pivot for a term, if it has one.
    pub fn new(
        cx: Context<'_>,
        rows: Vec<Multiple<'a>>,
        reducer: impl Fn(&[u64]) -> Option<(Multiple<'a>, L)>,
    ) -> Run<Self> {
        let mut closure = Self {
            table: TermTable::new(cx.packing.words),
            rows: Vec::new(),
            pivots: Vec::new(),
            buffers: Vec::new(),
            entries: 0,
        };
        closure.rows = closure.place(cx, &rows)?;
        while closure.pivots.len() < closure.table.terms().len() {
            let terms = closure.table.terms();
            let wave =
                closure.pivots.len() as u32..terms.len().min(closure.pivots.len() + COLUMNS_AT_ONCE) as u32;
            cx.spend(wave.len() * COLUMN_UNITS)?;
            if wave.clone().any(|column| cx.packing.overflows(terms.get(column))) {
                return Err(Stop::Overflow);
            }
            let (mut tails, mut labels) = (Vec::with_capacity(wave.len()), Vec::with_capacity(wave.len()));
            for column in wave {
                let (tail, label) = reducer(terms.get(column)).unzip();
                tails.extend(tail);
                labels.push(label);
            }
            let mut placed = closure.place(cx, &tails)?.into_iter();
            closure.pivots.extend(
                labels.into_iter().map(|label| label.and_then(|label| Some((placed.next()?, label)))),
            );
        }
        Ok(closure)
    }

    pub fn columns(&self, placed: &Placed<'_>) -> &[u32] {
        &self.buffers[placed.buffer as usize][placed.range()]
    }

    fn place(&mut self, cx: Context<'_>, multiples: &[Multiple<'a>]) -> Run<Vec<Placed<'a>>> {
        let mut placed = Vec::with_capacity(multiples.len());
        let (mut done, mut entries, count) = (0, 0, multiples.len());
        for multiple in multiples {
            let start = entries as u32;
            entries += multiple.range.len();
            let (values, Range { start: first, end }) = (&multiple.poly.row.values, multiple.range.clone());
            let buffer = self.buffers.len() as u32;
            placed.push(Placed {
                values,
                first_value: first as u32,
                length: (end - first) as u32,
                buffer,
                start,
            });
            if entries >= LOOKUPS_AT_ONCE.max(self.entries / 16) || placed.len() == count {
                cx.spend(entries * ENTRY_UNITS)?;
                if self.table.terms().len() + entries >= MISSING as usize / 4 {
                    return Err(Error::Limit("a matrix would have more than 2^30 columns".to_owned()).into());
                }
                let mostly_known = self.entries > 4 * self.table.terms().len();
                self.buffers.push(find_columns(
                    &mut self.table,
                    &multiples[done..placed.len()],
                    entries,
                    mostly_known,
                ));
                self.entries += entries;
                (done, entries) = (placed.len(), 0);
            }
        }
        Ok(placed)
    }

    /// Numbers the columns. `sort` must put the term of each pivot before those of its tail.
    pub fn into_matrix(self, sort: impl FnOnce(&TermList) -> Vec<u32>) -> Matrix<L> {
        let mut falling = sort(self.table.terms());
        let (leading, free): (Vec<u32>, Vec<u32>) =
            falling.iter().partition(|&&column| self.pivots[column as usize].is_some());
        let mut numbers = vec![0; falling.len()];
        leading.iter().chain(&free).zip(0..).for_each(|(&column, number)| numbers[column as usize] = number);
        falling.iter_mut().for_each(|column| *column = numbers[*column as usize]);
        Matrix { falling, ..self.numbered(leading, free, &numbers) }
    }

    /// The same for rows that will leave no remainder. `sort` sees only the terms with a pivot, and all others share one
    /// column, in which the remainders add up.
    pub fn into_exact_division(self, sort: impl FnOnce(TermList) -> Vec<u32>) -> Matrix<L> {
        let has_pivot = |&column: &u32| self.pivots[column as usize].is_some();
        let with_pivot: Vec<u32> = (0..self.pivots.len() as u32).filter(has_pivot).collect();
        let order = sort(self.table.terms().select(with_pivot.iter().copied()));
        let leading: Vec<u32> = order.into_iter().map(|at| with_pivot[at as usize]).collect();
        let mut numbers = vec![leading.len() as u32; self.pivots.len()];
        leading.iter().zip(0..).for_each(|(&column, number)| numbers[column as usize] = number);
        let shared = Vec::from_iter((0..self.pivots.len() as u32).find(|column| !has_pivot(column)));
        self.numbered(leading, shared, &numbers)
    }

    fn numbered(self, leading: Vec<u32>, free: Vec<u32>, numbers: &[u32]) -> Matrix<L> {
        let Self { table, rows, pivots, buffers, entries } = self;
        let width = leading.len() + free.len();
        let buffers = renumbered(buffers, numbers, entries);
        let row = |placed: &Placed<'_>| {
            let values = placed.values.skip(placed.first_value as usize);
            Row::shared(&buffers[placed.buffer as usize], placed.range(), values)
        };
        let (mut tails, mut reducers) =
            (Vec::with_capacity(leading.len()), Vec::with_capacity(leading.len()));
        for (tail, label) in leading.iter().filter_map(|&column| pivots[column as usize].as_ref()) {
            tails.push(row(tail));
            reducers.push(*label);
        }
        Matrix {
            terms: Arc::new(table.terms().select(leading.into_iter().chain(free))),
            system: System { width, tails },
            rows: rows.iter().map(row).collect(),
            reducers,
            falling: Vec::new(),
        }
    }
}

/// The columns of `rows`, one after another. Where most terms are in the table already, threads look them up,
/// and only the rest are inserted in turn.
fn find_columns(
    table: &mut TermTable,
    rows: &[Multiple<'_>],
    entries: usize,
    mostly_known: bool,
) -> Vec<u32> {
    fn parts<'b>(mut rest: &'b mut [u32], rows: &[Multiple<'_>]) -> impl Iterator<Item = &'b mut [u32]> {
        rows.iter().filter_map(move |row| rest.split_off_mut(..row.range.len()))
    }
    let mut buffer = vec![MISSING; entries];
    let in_parallel = mostly_known && entries >= LOOKUPS_AT_ONCE / 2 && rayon::current_num_threads() > 1;
    if in_parallel {
        parts(&mut buffer, rows).collect::<Vec<_>>().into_par_iter().zip(rows).for_each(|(columns, row)| {
            table.find_products(&row.poly.list, row.positions(), &row.factor, columns);
        });
    }
    for (columns, row) in parts(&mut buffer, rows).zip(rows) {
        if !in_parallel && table.terms().len() > CACHED_TERMS {
            table.find_products(&row.poly.list, row.positions(), &row.factor, columns);
        }
        table.insert_products(&row.poly.list, row.positions(), &row.factor, columns);
    }
    buffer
}

fn renumbered(mut buffers: Vec<Vec<u32>>, numbers: &[u32], entries: usize) -> Vec<Arc<Vec<u32>>> {
    let renumber =
        |buffer: &mut Vec<u32>| buffer.iter_mut().for_each(|column| *column = numbers[*column as usize]);
    if entries < 4 * LOOKUPS_AT_ONCE {
        buffers.iter_mut().for_each(renumber)
    } else {
        buffers.par_iter_mut().for_each(renumber)
    }
    buffers.into_iter().map(Arc::new).collect()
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

    /// The budget units for making and reducing it, if its pivots have so many entries.
    pub fn units(&self, entries: usize) -> u64 {
        (self.system.width * COLUMN_UNITS + entries * (ENTRY_UNITS + self.rows.len() / 8)) as u64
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
pub fn combine(cx: Context<'_>, factors: &[Poly], vectors: &[Poly]) -> Run<Vec<Poly>> {
    // The factors move to tags of their own, above those of the vectors.
    let offset = crate::rank_of(vectors);
    Tag::check(offset + vectors.len())?;
    let rows = factors.iter().map(|factor| factor.shifted(cx.packing, Tag::new(offset))).collect();
    let reducer =
        |term: &[u64]| Some((vectors[Tag::of(term).index().checked_sub(offset)?].times(Tag(0).on(term)), ()));
    Closure::new(cx, rows, reducer)?.into_matrix(by_falling_tag).remainders(cx)
}
