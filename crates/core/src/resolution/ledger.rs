//! What the ranks that are known say about the Betti numbers and the other ranks.
//!
//! In each degree, a Betti number is the size of its cell less the ranks of the maps into and out of it. Three facts
//! give further Betti numbers, and with them further ranks:
//!
//! - The lowest degree rises from each step to the next.
//! - So does the highest, up to the codimension, since the dual complex is exact there.
//! - The resolution of a Gorenstein ring is its own dual.

use std::collections::BTreeMap;

use c2z_algebra::Error;
use c2z_engine::{Degree, Run, Sizes};

use crate::betti_table::Entries;

/// A step and a degree.
pub(super) type Cell = (usize, Degree);

pub(super) struct Ledger {
    sizes: Sizes,
    /// Of the maps out of the cells.
    ranks: BTreeMap<Cell, u64>,
    betti: BTreeMap<Cell, u64>,
    /// The last step that is wanted. The complex has one more, but perhaps none after that.
    length: usize,
    /// The codimension, if no cell up to it is missing from the complex.
    codimension: Option<usize>,
}

impl Ledger {
    pub fn new(sizes: Sizes, length: usize, codimension: Option<usize>) -> Run<Self> {
        let has_no_target = |&(step, degree): &Cell| step == 0 || !sizes.contains_key(&(step - 1, degree));
        let ranks = sizes.keys().copied().filter(has_no_target).map(|cell| (cell, 0)).collect();
        let codimension = codimension.filter(|&codimension| codimension <= length);
        let mut ledger = Self { sizes, ranks, betti: BTreeMap::new(), length, codimension };
        ledger.infer().map(|()| ledger)
    }

    pub fn record(&mut self, cell: Cell, rank: u64) -> Run<()> {
        self.ranks.insert(cell, rank);
        self.infer()
    }

    pub fn entries(&self) -> Entries {
        let entry = |cell: Cell| (cell, self.betti.get(&cell).copied());
        self.wanted().map(entry).filter(|(_, count)| *count != Some(0)).collect()
    }

    /// The map whose rank should be found next. In a row of the table, the first map that may be injective is likely
    /// to be so, which settles all after it. Then the last that may be surjective settles all before it.
    ///
    /// With `top_first`, the last step goes before these. That tells whether the ring is Gorenstein.
    pub fn next(&self, top_first: bool) -> Option<Cell> {
        let is_open =
            |&cell: &Cell| cell.0 <= self.length.saturating_add(1) && !self.ranks.contains_key(&cell);
        let open: Vec<Cell> = self.sizes.keys().copied().filter(is_open).collect();
        if let Some(&top) = open.last().filter(|&&(step, _)| top_first && Some(step) == self.codimension) {
            return Some(top);
        }
        let row = |&(step, degree): &Cell| degree - step as Degree;
        let lowest = open.iter().map(row).min()?;
        let mut in_row = open.into_iter().filter(|cell| row(cell) == lowest);
        let may_be_injective = |&(step, degree): &Cell| {
            let rows = self.sizes[&(step, degree)] - self.rank((step + 1, degree)).unwrap_or(0);
            rows <= self.sizes[&(step - 1, degree)] - self.rank((step - 1, degree)).unwrap_or(0)
        };
        in_row.clone().find(may_be_injective).or_else(|| in_row.next_back())
    }

    fn wanted(&self) -> impl Iterator<Item = Cell> + '_ {
        self.sizes.keys().copied().filter(|&(step, _)| step <= self.length)
    }

    fn rank(&self, cell: Cell) -> Option<u64> {
        if self.sizes.contains_key(&cell) { self.ranks.get(&cell).copied() } else { Some(0) }
    }

    /// The degrees in which a step may have generators, rising.
    fn possible(&self, step: usize) -> impl DoubleEndedIterator<Item = Degree> + '_ {
        let cells = self.sizes.range((step, Degree::MIN)..=(step, Degree::MAX)).map(|(&cell, _)| cell);
        cells.filter(|cell| self.betti.get(cell) != Some(&0)).map(|(_, degree)| degree)
    }

    fn infer(&mut self) -> Run<()> {
        let cells: Vec<_> = self.wanted().collect();
        loop {
            let known = self.ranks.len() + self.betti.len();
            let top_degree = self.gorenstein_degree();
            for &cell in &cells {
                if !self.betti.contains_key(&cell) {
                    let forced = self.forced(cell, top_degree);
                    self.betti.extend(forced.map(|count| (cell, count)));
                }
                self.balance(cell)?;
            }
            if known == self.ranks.len() + self.betti.len() {
                return Ok(());
            }
        }
    }

    /// The degree of the last generator, if the ring is seen to be Gorenstein.
    fn gorenstein_degree(&self) -> Option<Degree> {
        let only_generator = |step: usize| match self.possible(step).collect::<Vec<_>>()[..] {
            [degree] if self.betti.get(&(step, degree)) == Some(&1) => Some(degree),
            _ => None,
        };
        let last = self.codimension.filter(|&last| self.possible(last + 1).next().is_none())?;
        Some(only_generator(0)? + only_generator(last)?)
    }

    fn forced(&self, (step, degree): Cell, top_degree: Option<Degree>) -> Option<u64> {
        let is_too_low = step > 0 && self.possible(step - 1).next().is_none_or(|lowest| degree <= lowest);
        let is_too_high = self.codimension.is_some_and(|codimension| step < codimension)
            && self.possible(step + 1).next_back().is_none_or(|highest| degree >= highest);
        if is_too_low || is_too_high {
            return Some(0);
        }
        let dual = (self.codimension?.checked_sub(step)?, top_degree? - degree);
        if self.sizes.contains_key(&dual) { self.betti.get(&dual).copied() } else { Some(0) }
    }

    /// Of a cell's Betti number and its two ranks, two give the third. If those known use up the cell, the rest are 0.
    fn balance(&mut self, cell: Cell) -> Run<()> {
        let above = (cell.0 + 1, cell.1);
        let parts = [self.betti.get(&cell).copied(), self.rank(cell), self.rank(above)];
        let missing = parts.iter().filter(|part| part.is_none()).count();
        let rest = self.sizes[&cell].checked_sub(parts.iter().flatten().sum());
        let Some(rest) = rest.filter(|&rest| missing > 0 || rest == 0) else {
            let fault =
                "the table is withheld, since its ranks contradict each other; this is a fault in c2z";
            return Err(Error::CheckFailed(fault.to_owned()).into());
        };
        if missing == 1 || rest == 0 {
            self.betti.entry(cell).or_insert(rest);
            for map in [cell, above].into_iter().filter(|map| self.sizes.contains_key(map)) {
                self.ranks.entry(map).or_insert(rest);
            }
        }
        Ok(())
    }
}
