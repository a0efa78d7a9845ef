//! Sparse LU factorisation of a square system, recorded.
//!
//! Once the equations and the unknowns are chosen, the order of elimination is free. Markowitz's rule picks
//! the pivots that make the least fill.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use c2z_algebra::Result;
use c2z_algebra::control::Control;

use super::tracer::{Traced, Tracer};
use crate::scalars::Arithmetic;

/// Columns in increasing order, or masters, each with a value that is not zero.
pub(super) type SparseRow = Vec<(u32, Traced)>;

/// One step of the elimination. With `b` the right side of its row, and `y` that of each step,
/// `y = inverse·(b + Σ lower·y)` and `x[column] = y + Σ upper·x`.
pub(super) struct Pivot {
    pub row: usize,
    pub column: usize,
    pub inverse: Traced,
    /// Over earlier steps.
    pub lower: SparseRow,
    /// Over the columns of later steps.
    pub upper: SparseRow,
}

/// The rows and columns that have no pivot yet.
struct ActiveSubmatrix {
    rows: Vec<SparseRow>,
    lower: Vec<SparseRow>,
    /// The rows that have, or once had, an entry in each column.
    holders: Vec<Vec<u32>>,
    /// The number of entries in each column.
    counts: Vec<u32>,
    /// Columns by a lower estimate of their cost, the highest first among equals.
    queue: BinaryHeap<(Reverse<u64>, u32)>,
    /// For each column, what the latest look at it has shown. A checkpoint of format 1 has a record made without.
    looks: Option<Vec<Look>>,
}

/// It spares most looks at long columns, which would otherwise follow each change of them.
#[derive(Clone, Copy, Default)]
struct Look {
    /// The other entries of its shortest row.
    shortest: u64,
    /// Its one estimate in the queue that counts.
    queued: u64,
}

/// The steps that solve `rows`, or `None` if they are dependent.
pub(super) fn factorize(
    tracer: &mut Tracer,
    rows: Vec<SparseRow>,
    control: &Control,
) -> Result<Option<Vec<Pivot>>> {
    let size = rows.len();
    let mut holders = vec![Vec::new(); size];
    for (index, row) in rows.iter().enumerate() {
        row.iter().for_each(|&(column, _)| holders[column as usize].push(index as u32));
    }
    let counts = holders.iter().map(|rows| rows.len() as u32).collect();
    let queue = (0..size as u32).map(|column| (Reverse(0), column)).collect();
    let looks = (!tracer.as_first_format).then(|| vec![Look::default(); size]);
    let mut active = ActiveSubmatrix { rows, lower: vec![Vec::new(); size], holders, counts, queue, looks };
    let mut pivots = Vec::with_capacity(size);
    while let Some((row, column)) = active.cheapest() {
        control.check()?;
        pivots.extend(active.eliminate(tracer, row, column, pivots.len() as u32));
    }
    Ok((pivots.len() == size).then_some(pivots))
}

fn find(row: &SparseRow, column: u32) -> Option<usize> {
    row.binary_search_by_key(&column, |&(column, _)| column).ok()
}

impl ActiveSubmatrix {
    fn enqueue(&mut self, column: u32, estimate: u64) {
        if let Some(looks) = &mut self.looks {
            let queued = &mut looks[column as usize].queued;
            if *queued <= estimate {
                return;
            }
            *queued = estimate;
        }
        self.queue.push((Reverse(estimate), column));
    }

    /// About the fill of a pivot in `column`.
    fn estimate(&self, column: u32) -> u64 {
        let shortest = self.looks.as_ref().map_or(1, |looks| looks[column as usize].shortest);
        u64::from(self.counts[column as usize].saturating_sub(1)) * shortest
    }

    fn cheapest(&mut self) -> Option<(usize, u32)> {
        loop {
            let (Reverse(estimate), column) = self.queue.pop()?;
            if let Some(looks) = &mut self.looks {
                let queued = &mut looks[column as usize].queued;
                if *queued != estimate {
                    continue;
                }
                *queued = u64::MAX;
                if estimate > 0 && self.estimate(column) > estimate {
                    self.enqueue(column, self.estimate(column));
                    continue;
                }
            }
            let holders = &mut self.holders[column as usize];
            holders.sort_unstable();
            holders.dedup();
            holders.retain(|&row| find(&self.rows[row as usize], column).is_some());
            // An inversion costs as much as many products, unless it is of a constant.
            let cost = |&row: &u32| {
                let entries = &self.rows[row as usize];
                (
                    entries.len(),
                    find(entries, column).is_some_and(|at| !entries[at].1.is_integer()),
                    self.lower[row as usize].len(),
                )
            };
            let Some(row) = holders.iter().copied().min_by_key(cost) else { continue };
            let shortest = self.rows[row as usize].len() as u64 - 1;
            let fill = (holders.len() as u64 - 1) * shortest;
            if fill <= estimate {
                return Some((row as usize, column));
            }
            self.looks.iter_mut().for_each(|looks| looks[column as usize].shortest = shortest);
            self.enqueue(column, fill);
        }
    }

    fn eliminate(&mut self, tracer: &mut Tracer, row: usize, column: u32, step: u32) -> Option<Pivot> {
        let mut upper = std::mem::take(&mut self.rows[row]);
        let inverse = tracer.invert(&upper.remove(find(&upper, column)?).1)?;
        let minus_inverse = tracer.neg(inverse);
        for (column, value) in &mut upper {
            *value = tracer.mul(*value, minus_inverse);
            self.counts[*column as usize] -= 1;
        }
        for other in std::mem::take(&mut self.holders[column as usize]) {
            let Some(at) = find(&self.rows[other as usize], column) else { continue };
            let (_, factor) = self.rows[other as usize].remove(at);
            self.lower[other as usize].push((step, tracer.neg(factor)));
            self.add_multiple(tracer, other, factor, &upper);
            if let [(single, _)] = self.rows[other as usize][..] {
                self.enqueue(single, 0);
            }
        }
        for &(column, _) in &upper {
            self.enqueue(column, self.estimate(column));
        }
        Some(Pivot {
            row,
            column: column as usize,
            inverse,
            lower: std::mem::take(&mut self.lower[row]),
            upper,
        })
    }

    fn add_multiple(&mut self, tracer: &mut Tracer, row: u32, factor: Traced, other: &SparseRow) {
        if other.is_empty() {
            return;
        }
        let mut old = std::mem::take(&mut self.rows[row as usize]).into_iter().peekable();
        let mut sum = Vec::with_capacity(old.len() + other.len());
        for &(column, value) in other {
            sum.extend(std::iter::from_fn(|| old.next_if(|&(before, _)| before < column)));
            let before = old.next_if(|&(same, _)| same == column).map_or(Traced::ZERO, |(_, value)| value);
            if before.is_zero() {
                self.holders[column as usize].push(row);
                self.counts[column as usize] += 1;
            }
            let after = tracer.add_product(before, factor, value);
            if after.is_zero() {
                self.counts[column as usize] -= 1;
            } else {
                sum.push((column, after));
            }
        }
        sum.extend(old);
        self.rows[row as usize] = sum;
    }
}
