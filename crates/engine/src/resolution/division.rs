//! The images of a frame's elements, one element at a time.
//!
//! A matrix has a pivot for every term that a row *might* meet. In the resolution of a sparse ideal nearly all of those
//! terms cancel, and their pivots lead to ever more. Here a pivot is looked at only once its term is there, and is then
//! kept for the next elements. Terms without a divisor must cancel in the end, so they are never added.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::Arc;

use super::frame::Level;
use crate::numeric::{Entry, Row, Sums};
use crate::terms::{MISSING, TermList, TermTable, Words, with_width};
use crate::tuning::{ENTRY_UNITS, FEWEST_SHARING_ROWS, SHARED_PIVOT_USES};
use crate::{Context, Poly, Run, Stop, Tag};

/// The images of the first of `elements`. It stops where the rest would share their pivots enough for a matrix to pay.
pub(super) fn divide_each(
    cx: Context<'_>,
    level: &Level,
    parents: &Level,
    elements: &[Tag],
) -> Run<Vec<Poly>> {
    with_width!(cx.packing.words, W => Division::<W>::new(cx, parents).images(level, elements))
}

/// A term of the level before the parents, times the leading monomial of its basis vector.
struct Column {
    /// The parent whose leading term divides it, if there is one.
    divisor: Option<Tag>,
    /// Whether it is in the queue.
    is_waiting: bool,
    /// Once it has been cancelled: its term in the images, and the entries of its pivot's tail.
    quotient: u32,
    tail: Range<usize>,
}

struct Division<'a, W> {
    cx: Context<'a>,
    parents: &'a Level,
    table: TermTable,
    columns: Vec<Column>,
    /// Those of all pivots so far.
    entries: Vec<Entry>,
    /// The columns that may not be zero, with the largest term in Schreyer's order first.
    queue: BinaryHeap<(Reverse<W>, u32)>,
    sums: Box<dyn Sums + 'a>,
    /// The terms of the images.
    quotients: TermList,
    /// Room for the positions in one image that may have a divisor.
    candidates: Vec<u32>,
    /// How many terms were looked at, and how many entries added.
    looked_at: usize,
    added: usize,
}

impl<'a, W: Words + Ord> Division<'a, W> {
    fn new(cx: Context<'a>, parents: &'a Level) -> Self {
        Self {
            cx,
            parents,
            table: TermTable::new(cx.packing.words),
            columns: Vec::new(),
            entries: Vec::new(),
            queue: BinaryHeap::new(),
            sums: cx.store.sums(),
            quotients: TermList::new(cx.packing.words),
            candidates: Vec::new(),
            looked_at: 0,
            added: 0,
        }
    }

    fn images(mut self, level: &Level, elements: &[Tag]) -> Run<Vec<Poly>> {
        let (mut terms, mut ends) = (Vec::new(), Vec::with_capacity(elements.len()));
        for &element in elements {
            let before = ENTRY_UNITS * self.looked_at + self.added;
            self.image(level.lead(element), &mut terms)?;
            ends.push(terms.len());
            self.cx.spend(ENTRY_UNITS * self.looked_at + self.added - before)?;
            let are_shared = self.added > SHARED_PIVOT_USES * self.looked_at;
            if are_shared && elements.len() - ends.len() >= FEWEST_SHARING_ROWS {
                break;
            }
        }
        let (list, rows) = (Arc::new(self.quotients), Row::new(terms, self.sums.into_factors()).cut_at(ends));
        Ok(rows.into_iter().map(|row| Poly { list: Arc::clone(&list), row }).collect())
    }

    /// Appends the terms of the image that starts with `lead`. Their coefficients are the factors of the sums.
    fn image(&mut self, lead: &[u64], terms: &mut Vec<u32>) -> Run<()> {
        terms.push(self.quotients.push(lead));
        self.sums.push_one();
        let multiple = self.place(Tag::of(lead), lead, 0)?;
        self.add(Tag::of(lead), multiple);
        while let Some((_, number)) = self.queue.pop() {
            self.columns[number as usize].is_waiting = false;
            if !self.sums.push_cancelling(number) {
                continue;
            }
            let divisor = self.columns[number as usize].divisor.expect("only terms with a divisor are added");
            if self.columns[number as usize].quotient == MISSING {
                let term = divisor.on(self.table.terms().get(number));
                let tail = self.place(divisor, &term, 1)?;
                let column = &mut self.columns[number as usize];
                (column.quotient, column.tail) = (self.quotients.push(&term), tail);
            }
            terms.push(self.columns[number as usize].quotient);
            self.add(divisor, self.columns[number as usize].tail.clone());
        }
        Ok(())
    }

    /// Makes entries for the multiple of a parent's image that leads with the monomial of `term`, from position `first` on.
    fn place(&mut self, parent: Tag, term: &[u64], first: usize) -> Run<Range<usize>> {
        let (packing, image) = (self.cx.packing, self.parents.image(parent));
        let factor = packing.colon(term, image.term(0));
        let (positions, mut product, mut all) =
            (image.row.columns(), W::zeros(term.len()), W::zeros(term.len()));
        self.looked_at += positions.len();
        // Most terms have no divisor, and this pass drops them without a branch.
        self.candidates.resize(self.candidates.len().max(positions.len()), 0);
        let mut count = 0;
        for (at, &position) in positions.iter().enumerate().skip(first) {
            let product = image.list.product_into(&mut product, position, &factor);
            all.as_mut().iter_mut().zip(product).for_each(|(all, word)| *all |= word);
            self.candidates[count] = at as u32;
            count += usize::from(self.parents.may_divide(packing, product));
        }
        if packing.overflows(all.as_ref()) {
            return Err(Stop::Overflow);
        }
        let start = self.entries.len();
        for &position in &self.candidates[..count] {
            let product = image.list.product_into(&mut product, positions[position as usize], &factor);
            let column = self.table.insert(product);
            if column as usize == self.columns.len() {
                let divisor = self.parents.divisor(packing, product);
                self.columns.push(Column { divisor, is_waiting: false, quotient: MISSING, tail: 0..0 });
            }
            if self.columns[column as usize].divisor.is_some() {
                self.entries.push(Entry { column, position });
            }
        }
        Ok(start..self.entries.len())
    }

    /// Adds these entries of a parent's image, times the last factor.
    fn add(&mut self, parent: Tag, entries: Range<usize>) {
        let entries = &self.entries[entries];
        if entries.is_empty() {
            return;
        }
        self.added += entries.len();
        self.sums.add(self.columns.len(), entries, &self.parents.image(parent).row.values);
        for &Entry { column, .. } in entries {
            if !std::mem::replace(&mut self.columns[column as usize].is_waiting, true) {
                let mut key = W::zeros(self.cx.packing.words);
                key.as_mut().copy_from_slice(self.table.terms().get(column));
                Level::make_sort_key(key.as_mut());
                self.queue.push((Reverse(key), column));
            }
        }
    }
}
