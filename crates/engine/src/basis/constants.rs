//! The constant entries of second syzygies.
//!
//! Pivots that lead to no candidate are dropped, and the rest is solved transposed: one row for each candidate,
//! however many relations there are.

use super::GrowingBasis;
use crate::matrix::{Closure, Placed};
use crate::numeric::{Gather, Row, System};
use crate::terms::{MISSING, TermList, by_key};
use crate::{Context, Poly, Run, Tag};

impl GrowingBasis {
    /// These columns from the smallest term up, in Schreyer's order. Terms on generators come last.
    fn rising(&self, terms: &TermList, mut columns: Vec<u32>) -> Vec<u32> {
        let tag = |column| Tag::of(terms.get(column));
        let by_tag = by_key(columns.iter().map(|&column| u64::from(!tag(column).0)));
        columns = by_tag.into_iter().map(|at| columns[at]).collect();
        let on_generators = columns
            .split_off(columns.partition_point(|&column| tag(column).index() >= self.history().generators));
        let mut products = terms.select([]);
        columns.iter().for_each(|&column| _ = products.push(&self.history().image(terms.get(column))));
        self.module
            .sort(&products)
            .into_iter()
            .rev()
            .map(|at| columns[at as usize])
            .chain(on_generators)
            .collect()
    }

    /// For each candidate, its constant entry in each row of the closure. Those are the last columns.
    pub(super) fn constants(
        &self,
        cx: Context<'_>,
        closure: &Closure<'_, ()>,
        candidates: &[&Poly],
    ) -> Run<Constants> {
        let terms = closure.table.terms();
        let found: Vec<_> = candidates.iter().map(|vector| closure.table.find(vector.term(0))).collect();
        let with_pivot = (0..terms.len() as u32).filter(|&column| closure.pivots[column as usize].is_some());
        let mut numbers = vec![MISSING; terms.len()];
        // Each column that leads to a candidate, with its pivot.
        let mut live: Vec<Option<&Placed<'_>>> = Vec::new();
        for column in self.rising(terms, with_pivot.chain(found.iter().flatten().copied()).collect()) {
            let pivot = closure.pivots[column as usize].as_ref().map(|(pivot, ())| pivot);
            if pivot.is_none_or(|pivot| {
                closure.columns(pivot).iter().any(|&column| numbers[column as usize] != MISSING)
            }) {
                numbers[column as usize] = live.len() as u32;
                live.push(pivot);
            }
        }
        let pivots = live.len();
        live.extend(closure.rows.iter().map(Some));
        let system = transpose(cx, closure, &live, &numbers, pivots);
        let unit = |column: &Option<u32>| {
            Row::new(column.iter().map(|&column| numbers[column as usize]).collect(), cx.one.clone())
        };
        Ok(Constants {
            rows: cx.reduce(&system, &found.iter().map(unit).collect::<Vec<_>>(), false)?,
            width: system.width,
        })
    }
}

pub(super) struct Constants {
    pub width: usize,
    pub rows: Vec<Row>,
}

/// The system in which column `numbers[c]` has the negated entries of the `rows` in column `c` as its tail.
fn transpose(
    cx: Context<'_>,
    closure: &Closure<'_, ()>,
    rows: &[Option<&Placed<'_>>],
    numbers: &[u32],
    pivots: usize,
) -> System {
    let rows = || rows.iter().zip(0u32..).filter_map(|(row, target)| Some(((*row)?, target)));
    // Columns that lead nowhere are counted in one more tail, which is left out.
    let tail = |&column: &u32| (numbers[column as usize] as usize).min(pivots);
    let mut ends = vec![0; pivots + 1];
    rows().for_each(|(row, _)| closure.columns(row).iter().for_each(|column| ends[tail(column)] += 1));
    ends.truncate(pivots);
    let total = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let (mut targets, mut gather) = (vec![0; total], Gather::with_places(total));
    for (row, target) in rows() {
        let source = gather.source(row.values, true);
        for (column, index) in closure.columns(row).iter().zip(row.first_value as usize..) {
            if let Some(end) = ends.get_mut(tail(column)) {
                targets[*end] = target;
                gather.put(*end, source, index);
                *end += 1;
            }
        }
    }
    let tails = Row::new(targets, cx.gather(gather)).cut_at(ends);
    System { width: pivots + closure.rows.len(), tails }
}
