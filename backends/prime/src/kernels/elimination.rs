//! Row reduction modulo a prime, with the modulus delayed.
//!
//! A block of rows is held densely and transposed, one row in each lane:
//!
//! ```text
//! column 0: | row 0 | row 1 | … | row 31 |
//! column 1: | row 0 | row 1 | … | row 31 |
//! ```
//!
//! So one entry of a sparse pivot updates all the rows with a few whole-vector operations, and the pivots are
//! read once for each block.

use std::cell::Cell;

use c2z_field::{BLOCK_ROWS, Field, Pivots, Row, SparseRow};

use super::Kernel;
use super::vectors::{Line, Portable, Vectors};
use crate::PrimeField;

type Rows<'a> = [Row<'a, u64>];

/// Memory that is zero or empty between calls, so that a sparse block pays only for what it touches.
#[derive(Default)]
struct Workspace {
    lines: Vec<Line>,
    sums: Vec<u64>,
    touched: Vec<u8>,
    /// Results grow here, and are copied out at their final size.
    reduced: [SparseRow<u64>; BLOCK_ROWS],
}

thread_local! {
    static WORKSPACE: Cell<Workspace> = Cell::default();
}

pub(crate) fn eliminate(
    field: &PrimeField,
    pivots: &Pivots<'_, u64>,
    rows: &Rows<'_>,
) -> Vec<SparseRow<u64>> {
    let mut workspace = WORKSPACE.take();
    grow(&mut workspace.touched, pivots.width() + 8);
    let mut reduced = Vec::with_capacity(rows.len());
    for block in rows.chunks(BLOCK_ROWS) {
        if block.len() == 1 || field.modulus() >> 31 != 0 {
            reduced.extend(block.iter().map(|row| one_row(field, pivots, *row, &mut workspace)));
            continue;
        }
        reduced.extend(match field.kernel() {
            // SAFETY: a field holds only a kernel that this processor has.
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 => unsafe { block_avx512(field, pivots, block, &mut workspace) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 => unsafe { block_avx2(field, pivots, block, &mut workspace) },
            _ => any_block(Portable, field, pivots, block, &mut workspace),
        });
    }
    WORKSPACE.set(workspace);
    reduced
}

fn grow<T: Clone + Default>(memory: &mut Vec<T>, length: usize) {
    if memory.len() < length {
        // Nothing in it is worth a copy.
        *memory = Vec::new();
        memory.resize(length, T::default());
    }
}

/// Clears the first mark at `from` or later, and returns its column. Eight spare bytes end `touched`.
#[inline(always)]
fn next_touched(touched: &mut [u8], mut from: usize) -> Option<usize> {
    loop {
        let marks = u64::from_le_bytes(*touched.get(from..)?.first_chunk()?);
        if marks != 0 {
            let column = from + marks.trailing_zeros() as usize / 8;
            touched[column] = 0;
            return Some(column);
        }
        from += 8;
        while touched[from..].first_chunk() == Some(&[0; 64]) {
            from += 64;
        }
    }
}

fn one_row(
    field: &PrimeField,
    pivots: &Pivots<'_, u64>,
    row: Row<'_, u64>,
    memory: &mut Workspace,
) -> SparseRow<u64> {
    grow(&mut memory.sums, pivots.width());
    let (sums, touched) = (&mut memory.sums[..], &mut memory.touched[..pivots.width() + 8]);
    let mut from = pivots.width();
    for (column, value) in row.entries() {
        sums[column as usize] = field.add(&sums[column as usize], value);
        touched[column as usize] = 1;
        from = from.min(column as usize);
    }
    let reduced = &mut memory.reduced[0];
    let modulus = field.modulus();
    while let Some(column) = next_touched(touched, from) {
        from = column + 1;
        let value = field.reduce(std::mem::take(&mut sums[column]));
        if value == 0 {
            continue;
        }
        let tail = pivots.tail(column as u32);
        if tail.is_none() || pivots.keeps_multipliers() {
            reduced.push(column as u32, value);
        }
        let Some(tail) = tail else { continue };
        if modulus >> 31 == 0 {
            for (column, entry) in tail.entries() {
                let sum = sums[column as usize].wrapping_sub(value * entry);
                sums[column as usize] = sum.min(sum.wrapping_add(modulus * modulus));
                touched[column as usize] = 1;
            }
        } else {
            // Shoup's product: one division for the row, and none for an entry.
            let ratio = ((u128::from(value) << 64) / u128::from(modulus)) as u64;
            for (column, &entry) in tail.entries() {
                let quotient = ((u128::from(ratio) * u128::from(entry)) >> 64) as u64;
                let product = value.wrapping_mul(entry).wrapping_sub(quotient.wrapping_mul(modulus));
                sums[column as usize] =
                    field.sub(&sums[column as usize], &product.min(product.wrapping_sub(modulus)));
                touched[column as usize] = 1;
            }
        }
    }
    take_copy(reduced)
}

fn take_copy(row: &mut SparseRow<u64>) -> SparseRow<u64> {
    let copy = row.clone();
    row.columns.clear();
    row.values.clear();
    copy
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn block_avx512(
    f: &PrimeField,
    pivots: &Pivots<'_, u64>,
    rows: &Rows<'_>,
    memory: &mut Workspace,
) -> Vec<SparseRow<u64>> {
    any_block(super::vectors::Avx512::new(), f, pivots, rows, memory)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn block_avx2(
    f: &PrimeField,
    pivots: &Pivots<'_, u64>,
    rows: &Rows<'_>,
    memory: &mut Workspace,
) -> Vec<SparseRow<u64>> {
    any_block(super::vectors::Avx2::new(), f, pivots, rows, memory)
}

#[inline(always)]
fn any_block<V: Vectors>(
    v: V,
    field: &PrimeField,
    pivots: &Pivots<'_, u64>,
    rows: &Rows<'_>,
    memory: &mut Workspace,
) -> Vec<SparseRow<u64>> {
    match rows.len().div_ceil(8) {
        1 => block::<V, 1>(v, field, pivots, rows, memory),
        2 => block::<V, 2>(v, field, pivots, rows, memory),
        _ => block::<V, 4>(v, field, pivots, rows, memory),
    }
}

/// Constants for arithmetic modulo a prime `p` below 2³¹.
struct Modulus<V: Vectors> {
    v: V,
    prime: V::Lanes,
    square: V::Lanes,
    /// 2³² mod p.
    radix: V::Lanes,
    /// ⌊radix · 2³² / p⌋ and ⌊2³² / p⌋, for Shoup's product.
    ratios: [V::Lanes; 2],
}

impl<V: Vectors> Modulus<V> {
    #[inline(always)]
    fn new(v: V, p: u64) -> Self {
        let radix = (1 << 32) % p;
        let ratios = [v.splat((radix << 32) / p), v.splat((1 << 32) / p)];
        Self { v, prime: v.splat(p), square: v.splat(p * p), radix: v.splat(radix), ratios }
    }

    /// The residues of lanes below 2⁶².
    #[inline(always)]
    fn reduce(&self, a: V::Lanes) -> V::Lanes {
        let (v, high) = (self.v, self.v.high(a));
        let upper = v.sub(v.mul(high, self.radix), v.mul(v.high(v.mul(high, self.ratios[0])), self.prime));
        let lower = v.sub(v.mul(a, v.splat(1)), v.mul(v.high(v.mul(a, self.ratios[1])), self.prime));
        self.fold(v.add(self.fold(upper), self.fold(lower)))
    }

    #[inline(always)]
    fn fold(&self, a: V::Lanes) -> V::Lanes {
        self.v.lift(self.v.sub(a, self.prime), self.prime)
    }

    /// `sum -= factor * entry`, which keeps `sum` below p².
    #[inline(always)]
    fn update(&self, sum: &mut Line, factor: V::Lanes, entry: V::Lanes) {
        let v = self.v;
        *sum = v.store(v.lift(v.sub(v.load(sum), v.mul(factor, entry)), self.square));
    }
}

#[inline(always)]
fn block<V: Vectors, const LINES: usize>(
    v: V,
    field: &PrimeField,
    pivots: &Pivots<'_, u64>,
    rows: &Rows<'_>,
    memory: &mut Workspace,
) -> Vec<SparseRow<u64>> {
    let width = pivots.width();
    grow(&mut memory.lines, width * LINES);
    let sums = &mut memory.lines.as_chunks_mut::<LINES>().0[..width];
    let touched = &mut memory.touched[..width + 8];
    let mut from = width;
    for (lane, row) in rows.iter().enumerate() {
        for (column, value) in row.entries() {
            let sum = &mut sums[column as usize][lane / 8].0[lane % 8];
            *sum = field.add(sum, value);
            touched[column as usize] = 1;
            from = from.min(column as usize);
        }
    }
    let modulus = Modulus::new(v, field.modulus());
    let reduced = &mut memory.reduced;
    while let Some(column) = next_touched(touched, from) {
        from = column + 1;
        let mut values = [v.splat(0); LINES];
        let (mut lanes, mut busy_lines) = (0, 0);
        for (line, sum) in sums[column].iter_mut().enumerate() {
            values[line] = modulus.reduce(v.load(sum));
            *sum = Line::default();
            let nonzero = v.nonzero(values[line]);
            lanes |= nonzero << (8 * line);
            busy_lines += usize::from(nonzero != 0);
        }
        let tail = pivots.tail(column as u32);
        match tail {
            Some(tail) if 2 * busy_lines > LINES => {
                for (column, &entry) in tail.entries() {
                    let entry = v.splat(entry);
                    for (sum, &value) in sums[column as usize].iter_mut().zip(&values) {
                        modulus.update(sum, value, entry);
                    }
                    touched[column as usize] = 1;
                }
            }
            Some(tail) => {
                for line in (0..LINES).filter(|line| lanes >> (8 * line) & 0xFF != 0) {
                    let value = values[line];
                    for (column, &entry) in tail.entries() {
                        modulus.update(&mut sums[column as usize][line], value, v.splat(entry));
                        touched[column as usize] = 1;
                    }
                }
            }
            None => {}
        }
        if tail.is_none() || pivots.keeps_multipliers() {
            let mut lines = [Line::default(); LINES];
            for (line, &value) in lines.iter_mut().zip(&values) {
                *line = v.store(value);
            }
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                reduced[lane].push(column as u32, lines[lane / 8 % LINES].0[lane % 8]);
                lanes &= lanes - 1;
            }
        }
    }
    reduced[..rows.len()].iter_mut().map(take_copy).collect()
}

#[cfg(test)]
mod tests {
    use c2z_field::{Random, eliminate_row_by_row};

    use super::*;

    /// Entries near the modulus make the delayed sums as large as they get.
    fn random_row(
        random: &mut Random,
        modulus: u64,
        columns: std::ops::Range<u32>,
        gap: u64,
    ) -> SparseRow<u64> {
        let mut row = SparseRow::default();
        for column in columns {
            if random.below(gap) == 0 {
                row.push(column, if random.below(2) == 0 { modulus - 1 } else { random.below(modulus) });
            }
        }
        row
    }

    #[test]
    fn every_kernel_equals_the_scalar_one() {
        let mut random = Random::new(5);
        for modulus in [2, 3, 32003, 65537, (1 << 31) - 1, (1 << 31) + 11, (1 << 63) - 25] {
            for (height, gap) in [(1, 2), (2, 1), (8, 3), (9, 40), (17, 2), (32, 60), (70, 1)] {
                let tails: Vec<_> =
                    (0..90).map(|c| random_row(&mut random, modulus, c + 1..120, gap)).collect();
                let rows: Vec<_> =
                    (0..height).map(|_| random_row(&mut random, modulus, 0..120, gap)).collect();
                let rows: Vec<_> = rows.iter().map(SparseRow::as_row).collect();
                let tails = (0..120).map(|c| tails.get(c).filter(|_| c % 7 != 3).map(SparseRow::as_row));
                let pivots = Pivots::new(tails.collect(), height % 2 == 0);
                let field = PrimeField::new(modulus).unwrap();
                let expected = eliminate_row_by_row(&field, &pivots, &rows);
                for kernel in Kernel::available() {
                    let found = field.with_kernel(kernel).unwrap().eliminate(&pivots, &rows);
                    assert_eq!(found, expected, "{kernel:?} modulo {modulus}, {height} rows");
                }
            }
        }
    }
}
