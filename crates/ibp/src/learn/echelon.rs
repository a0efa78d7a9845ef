//! Sparse elimination modulo a prime below 2³¹ that remembers how each row arose.

use std::ops::Range;

use c2z_algebra::Result;
use c2z_algebra::control::Control;
use c2z_field::Field;
use c2z_prime::PrimeField;

use super::solutions::Solutions;

/// A column or a row, with a residue.
pub(crate) type SparseEntry = (u32, u32);

const NO_PIVOT: u32 = u32::MAX;

/// The equation that a row came from is `row/inverse + Σ multiplier·(earlier row)`.
struct Row {
    /// What follows the leading 1, in lower columns.
    tail: Box<[SparseEntry]>,
    inverse: u32,
    multipliers: Box<[SparseEntry]>,
}

/// Rows whose highest columns differ. Only leading terms are reduced, which keeps the rows short.
pub(crate) struct Echelon {
    field: PrimeField,
    rows: Vec<Row>,
    pivots: Vec<u32>,
    work: Accumulator,
    /// The length of all tails, and of all that reductions have gone through.
    entries: usize,
    spent: usize,
}

impl Echelon {
    pub fn new(field: PrimeField) -> Self {
        Self {
            field,
            rows: Vec::new(),
            pivots: Vec::new(),
            work: Accumulator::new(field, 0),
            entries: 0,
            spent: 0,
        }
    }

    /// Makes room for new columns. `moved` has the new place of each old one, and keeps their order.
    pub fn widen(&mut self, moved: &[u32], width: usize) {
        let old = std::mem::replace(&mut self.pivots, vec![NO_PIVOT; width]);
        old.into_iter().zip(moved).for_each(|(row, &column)| self.pivots[column as usize] = row);
        self.rows
            .iter_mut()
            .flat_map(|row| &mut row.tail)
            .for_each(|(column, _)| *column = moved[*column as usize]);
        self.work = Accumulator::new(self.field, width);
    }

    pub fn is_pivot(&self, column: u32) -> bool {
        self.pivots[column as usize] != NO_PIVOT
    }

    pub(super) fn mean_length(&self) -> usize {
        self.entries / self.rows.len().max(1) + 1
    }

    /// The entries that all reductions so far have gone through or left.
    pub(super) fn work(&self) -> usize {
        self.spent + self.entries
    }

    /// What follows the leading 1 in the row whose highest column this is.
    pub(super) fn tail(&self, column: u32) -> Option<&[SparseEntry]> {
        self.rows.get(self.pivots[column as usize] as usize).map(|row| &row.tail[..])
    }

    /// Adds a row, unless it depends on the others.
    pub fn insert(&mut self, entries: &[SparseEntry]) -> bool {
        self.pivot_for(entries).is_some()
    }

    /// Adds independent rows that span the same as all of `groups`, and returns their positions in the order of
    /// insertion. Of dependent rows, those of earlier groups stay. Each row comes with its highest column.
    ///
    /// Most rows depend on others, and reducing those to zero would be nearly all the work. So random solutions of the
    /// system show first whether a row is new.
    pub fn extend<'r>(
        &mut self,
        groups: impl Iterator<Item = Range<usize>>,
        row: impl Fn(usize) -> (u32, &'r [SparseEntry]),
        control: &Control,
    ) -> Result<Vec<usize>> {
        let (mut inserted, mut solutions) = (Vec::new(), Solutions::new(self.field));
        for group in groups {
            // A row that needs no reduction stays as short as it is, so these go first.
            let mut others = Vec::new();
            for position in group {
                let (highest, entries) = row(position);
                if !self.is_pivot(highest)
                    && let Some(pivot) = self.pivot_for(entries)
                {
                    solutions.forget_from(pivot);
                    inserted.push(position);
                } else {
                    others.push(position);
                }
            }
            for position in others {
                control.check()?;
                let (highest, entries) = row(position);
                if let Some(values) = solutions.violation(self, highest, entries)
                    && let Some(pivot) = self.pivot_for(entries)
                {
                    solutions.impose(values, pivot);
                    inserted.push(position);
                }
            }
        }
        Ok(inserted)
    }

    /// Adds a row and returns its pivot, unless it depends on the others.
    fn pivot_for(&mut self, entries: &[SparseEntry]) -> Option<u32> {
        self.work.add(1, entries);
        let mut multipliers = Vec::new();
        let (column, lead) = self.next_free(&mut multipliers)?;
        let inverse = self.field.inv(&lead.into()).unwrap_or_default();
        let mut tail = Vec::with_capacity(entries.len());
        while let Some((column, value)) = self.work.pop() {
            tail.push((column, self.field.reduce(u64::from(value) * inverse) as u32));
        }
        self.pivots[column as usize] = self.rows.len() as u32;
        self.entries += tail.len();
        self.rows.push(Row { tail: tail.into(), inverse: inverse as u32, multipliers: multipliers.into() });
        Some(column)
    }

    /// Reduces the accumulator down to its highest entry without a pivot, and takes that out.
    fn next_free(&mut self, multipliers: &mut Vec<SparseEntry>) -> Option<SparseEntry> {
        loop {
            let (column, value) = self.work.pop()?;
            let row = self.pivots[column as usize];
            if row == NO_PIVOT {
                return Some((column, value));
            }
            let tail = &self.rows[row as usize].tail;
            self.work.add(self.field.neg(&value.into()), tail);
            self.spent += tail.len() + 1;
            multipliers.push((row, value));
        }
    }

    /// Splits `entries` into a remainder without pivots and a combination of the inserted rows as they were
    /// given. Returns both; the rows count in the order of their insertion.
    pub fn reduce(&mut self, entries: &[SparseEntry]) -> (Vec<SparseEntry>, Vec<SparseEntry>) {
        self.work.add(1, entries);
        let mut multipliers = Vec::new();
        let remainder = std::iter::from_fn(|| self.next_free(&mut multipliers)).collect();
        let mut work = Accumulator::new(self.field, self.rows.len());
        work.add(1, &multipliers);
        let mut weights = Vec::new();
        while let Some((index, value)) = work.pop() {
            let row = &self.rows[index as usize];
            let weight = self.field.mul(&value.into(), &row.inverse.into());
            work.add(self.field.neg(&weight), &row.multipliers);
            weights.push((index, weight as u32));
        }
        (remainder, weights)
    }
}

/// A dense row that gives up its entries from the highest down. Two levels of bits tell where they are.
struct Accumulator {
    field: PrimeField,
    /// Each is below the square of the prime.
    values: Vec<u64>,
    occupied: Vec<u64>,
    summary: Vec<u64>,
    /// The words of `summary` from here on are zero.
    end: usize,
}

impl Accumulator {
    fn new(field: PrimeField, width: usize) -> Self {
        let (occupied, summary) = (vec![0; width.div_ceil(64)], vec![0; width.div_ceil(4096)]);
        Self { field, values: vec![0; width], occupied, summary, end: 0 }
    }

    #[inline]
    fn add(&mut self, factor: u64, entries: &[SparseEntry]) {
        let square = self.field.modulus().pow(2);
        for &(column, value) in entries {
            let column = column as usize;
            let old = self.values[column];
            let sum = old + factor * u64::from(value);
            self.values[column] = sum.min(sum.wrapping_sub(square));
            if old == 0 {
                self.occupied[column / 64] |= 1 << (column % 64);
                self.summary[column / 4096] |= 1 << (column / 64 % 64);
                self.end = self.end.max(column / 4096 + 1);
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<SparseEntry> {
        while self.end > 0 {
            let Some(bit) = self.summary[self.end - 1].checked_ilog2() else {
                self.end -= 1;
                continue;
            };
            let word = (self.end - 1) * 64 + bit as usize;
            let column = word * 64 + self.occupied[word].ilog2() as usize;
            self.occupied[word] ^= 1 << (column % 64);
            if self.occupied[word] == 0 {
                self.summary[self.end - 1] ^= 1 << bit;
            }
            let value = self.field.reduce(std::mem::take(&mut self.values[column]));
            if value != 0 {
                return Some((column as u32, value as u32));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;

    use super::*;
    use crate::linear::Span;

    #[test]
    fn the_rows_that_stay_are_those_that_a_dense_elimination_finds_new() {
        const WIDTH: usize = 120;
        let mut random = Random::new(7);
        let field = PrimeField::random(&mut random);
        // A third of the rows are random and end high, and the others are sums of two earlier ones.
        let mut dense: Vec<Vec<u64>> = Vec::new();
        for number in 0..270 {
            let mut row = vec![0; WIDTH];
            if number % 3 == 0 {
                (0..4).for_each(|_| row[random.below(WIDTH as u64) as usize] = random.below(field.modulus()));
                row[WIDTH - 1 - number / 30] = 1;
            } else {
                for _ in 0..2 {
                    let factor = random.below(field.modulus());
                    field.sub_scaled(&mut row, &factor, &dense[random.below(number as u64) as usize]);
                }
            }
            dense.push(row);
        }
        let sparse = |row: &Vec<u64>| {
            Vec::from_iter((0..).zip(row).filter(|(_, c)| **c != 0).map(|(at, c)| (at, *c as u32)))
        };
        let rows = Vec::from_iter(dense.iter().map(sparse));
        let mut span = Span::new(&field, WIDTH);
        let expected = Vec::from_iter((0..rows.len()).filter(|&at| span.insert(dense[at].clone()).is_ok()));

        let mut echelon = Echelon::new(field);
        echelon.widen(&[], WIDTH);
        let row = |at: usize| (rows[at][rows[at].len() - 1].0, &rows[at][..]);
        let found = echelon.extend((0..rows.len()).map(|at| at..at + 1), row, &Control::default()).unwrap();
        assert_eq!(found, expected);
    }
}
