//! Sparse elimination modulo a prime below 2³¹ that remembers how each row arose.

use crate::{Field, PrimeField};

/// A column or a row, with a residue.
pub(super) type Entry = (u32, u32);

const NO_PIVOT: u32 = u32::MAX;

/// The equation that a row came from is `row/inverse + Σ multiplier·(earlier row)`.
struct Row {
    /// What follows the leading 1, in lower columns.
    tail: Box<[Entry]>,
    inverse: u32,
    multipliers: Box<[Entry]>,
}

/// Rows whose highest columns differ. Only leading terms are reduced, which keeps the rows short.
pub(super) struct Echelon {
    field: PrimeField,
    rows: Vec<Row>,
    pivots: Vec<u32>,
    work: Accumulator,
}

impl Echelon {
    pub fn new(field: PrimeField) -> Self {
        Self { field, rows: Vec::new(), pivots: Vec::new(), work: Accumulator::new(field, 0) }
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

    /// Adds a row, unless it depends on the others.
    pub fn insert(&mut self, entries: &[Entry]) -> bool {
        self.work.add(1, entries);
        let mut multipliers = Vec::new();
        let Some((column, lead)) = self.next_free(&mut multipliers) else { return false };
        let inverse = self.field.inv(&lead.into()).unwrap_or_default();
        let rest = std::iter::from_fn(|| self.work.pop());
        let tail =
            rest.map(|(column, value)| (column, self.field.mul(&value.into(), &inverse) as u32)).collect();
        self.pivots[column as usize] = self.rows.len() as u32;
        self.rows.push(Row { tail, inverse: inverse as u32, multipliers: multipliers.into() });
        true
    }

    /// Reduces the accumulator down to its highest entry without a pivot, and takes that out.
    fn next_free(&mut self, multipliers: &mut Vec<Entry>) -> Option<Entry> {
        loop {
            let (column, value) = self.work.pop()?;
            let row = self.pivots[column as usize];
            if row == NO_PIVOT {
                return Some((column, value));
            }
            self.work.add(self.field.neg(&value.into()), &self.rows[row as usize].tail);
            multipliers.push((row, value));
        }
    }

    /// Splits `entries` into a remainder without pivots and a combination of the inserted rows as they were
    /// given. Returns both; the rows count in the order of their insertion.
    pub fn reduce(&mut self, entries: &[Entry]) -> (Vec<Entry>, Vec<Entry>) {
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
    fn add(&mut self, factor: u64, entries: &[Entry]) {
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
    fn pop(&mut self) -> Option<Entry> {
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
