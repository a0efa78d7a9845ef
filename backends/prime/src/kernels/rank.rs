//! The rank of a matrix that fills in, with nearly all work in matrix products.
//!
//! The rows come in blocks. A block is reduced by the panels of all earlier ones, and its own reduced echelon form
//! becomes the next panel. Each thread takes the next block, and waits only if a panel that it needs is not done. A
//! panel keeps only the columns that are not zero and have no pivot yet, so all of them take half the matrix at most.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use c2z_field::{Field, Row, Team};

use super::product::{GROUP, MOST_SUMMANDS, Multipliers, Product, STRIP_ROWS, Strip, add_product};
use crate::PrimeField;

/// So many groups of a panel are converted at a time. They stay in the second-level cache while all strips pass.
const GROUPS_AT_ONCE: usize = 32;

/// The search for pivots looks at so many columns at a time.
const SEARCHED_COLUMNS: usize = 48;

/// A matrix is cut into about so many blocks, since the search for pivots costs the cube of a block's height.
const BLOCKS: usize = 24;

pub(crate) fn dense_rank(field: &PrimeField, width: usize, rows: &[Row<'_, u64>], team: &Team<'_>) -> usize {
    let height =
        (rows.len().min(width) / BLOCKS).next_multiple_of(STRIP_ROWS).clamp(STRIP_ROWS, MOST_SUMMANDS);
    let blocks: Vec<_> = rows.chunks(height).collect();
    let panels: Vec<OnceLock<Panel>> = blocks.iter().map(|_| OnceLock::new()).collect();
    let (next, rank) = (AtomicUsize::new(0), AtomicUsize::new(0));
    (team.on_each_thread)(&|| {
        let mut block = None;
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(rows) = blocks.get(index) else { return };
            let mut panel = Panel::default();
            if rank.load(Ordering::Relaxed) < width && (team.goes_on)(index * height) {
                let block = block.get_or_insert_with(|| Block::new(field, height, width));
                block.load(rows);
                panels[..index].iter().for_each(|panel| block.reduce(panel.wait()));
                panel = block.take_echelon_form(rows.len());
                rank.fetch_add(panel.pivots.len(), Ordering::Relaxed);
            }
            panels[index].get_or_init(|| panel);
        }
    });
    rank.into_inner()
}

/// Rows in reduced echelon form, negated.
#[derive(Default)]
struct Panel {
    pivots: Vec<u32>,
    /// The other columns that are not zero. The last group is filled up with the spare column.
    columns: Vec<[u32; GROUP]>,
    /// For each group, one line for each pivot.
    entries: Vec<[i32; GROUP]>,
}

/// Dense rows, as strips that each have all columns and a spare one.
struct Block<'a> {
    field: &'a PrimeField,
    height: usize,
    width: usize,
    strips: Vec<Strip>,
}

impl<'a> Block<'a> {
    fn new(field: &'a PrimeField, height: usize, width: usize) -> Self {
        Self { field, height, width, strips: vec![Strip::default(); height / STRIP_ROWS * (width + 1)] }
    }

    fn entry(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.strips[row / STRIP_ROWS * (self.width + 1) + column].rows_mut()[row % STRIP_ROWS]
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &Strip> {
        self.strips[column..].iter().step_by(self.width + 1)
    }

    fn entries_of(&self, column: usize) -> impl Iterator<Item = f64> {
        self.column(column).flat_map(|strip| strip.rows().iter().copied())
    }

    fn centred(&self, residue: u64) -> f64 {
        let modulus = self.field.modulus();
        if residue > modulus / 2 { residue as f64 - modulus as f64 } else { residue as f64 }
    }

    /// The block must be zero.
    fn load(&mut self, rows: &[Row<'_, u64>]) {
        let field = self.field;
        for (index, row) in rows.iter().enumerate() {
            for (column, value) in row.entries() {
                let sum = field.add(&field.integer(*self.entry(index, column as usize) as i64), value);
                *self.entry(index, column as usize) = self.centred(sum);
            }
        }
    }

    fn reduce(&mut self, panel: &Panel) {
        let field = self.field;
        let taken_out = |strip: &'_ mut [Strip]| {
            let entries = panel.pivots.iter().map(|&column| std::mem::take(&mut strip[column as usize]));
            Multipliers::new(field, entries.collect())
        };
        let strips = self.strips.chunks_exact_mut(self.width + 1).map(|strip| (taken_out(strip), strip));
        let mut strips: Vec<_> = strips.filter(|(multipliers, _)| !multipliers.is_zero()).collect();
        if strips.is_empty() {
            return;
        }
        let mut factors = Vec::new();
        let entries = panel.entries.chunks(GROUPS_AT_ONCE * panel.pivots.len());
        for (columns, entries) in panel.columns.chunks(GROUPS_AT_ONCE).zip(entries) {
            factors.clear();
            factors.extend(entries.iter().map(|line| line.map(f64::from)));
            for (multipliers, sums) in &mut strips {
                add_product(field, sums, &Product { multipliers, columns, factors: &factors });
            }
        }
    }

    /// Leaves the block zero. Its first `rows` are in use.
    fn take_echelon_form(&mut self, rows: usize) -> Panel {
        let (height, spare) = (self.height, self.width as u32);
        let is_used = |&column: &u32| !self.column(column as usize).all(Strip::is_zero);
        let used: Vec<u32> = (0..spare).filter(is_used).collect();
        let mut search = Search::new(self.field, height, rows);
        let (mut panel, mut others) = (Panel::default(), 0);
        for columns in used.chunks(SEARCHED_COLUMNS) {
            search.load(self, columns);
            for (at, &column) in columns.iter().enumerate() {
                if search.takes_as_pivot(at) {
                    panel.pivots.push(column);
                    continue;
                }
                if others % GROUP == 0 {
                    panel.columns.push([spare; GROUP]);
                    panel.entries.resize(panel.entries.len() + height, [0; GROUP]);
                }
                panel.columns[others / GROUP][others % GROUP] = column;
                let lines = &mut panel.entries[others / GROUP * height..];
                for (line, entry) in lines.iter_mut().zip(search.work.entries_of(height + at)) {
                    line[others % GROUP] = -entry as i32;
                }
                others += 1;
            }
        }
        self.strips.fill(Strip::default());
        let of_pivots =
            |lines: &'_ [[i32; GROUP]]| search.pivot_rows.iter().map(|&row| lines[row]).collect::<Vec<_>>();
        panel.entries = panel.entries.chunks_exact(height).map(of_pivots).collect::<Vec<_>>().concat();
        panel
    }
}

/// Gauss and Jordan's elimination of a block, a few columns at a time.
struct Search<'a> {
    /// The row operations so far as a square matrix, and then the columns at hand after those operations.
    work: Block<'a>,
    pivot_rows: Vec<usize>,
    free_rows: Vec<usize>,
    /// All columns of `work`, in groups.
    groups: Vec<[u32; GROUP]>,
}

impl<'a> Search<'a> {
    fn new(field: &'a PrimeField, height: usize, rows: usize) -> Self {
        let mut work = Block::new(field, height, height + SEARCHED_COLUMNS);
        (0..height).for_each(|row| *work.entry(row, row) = 1.0);
        let group = |first: usize| std::array::from_fn(|at| (first + at) as u32);
        let groups = (0..work.width).step_by(GROUP).map(group).collect();
        Self { work, pivot_rows: Vec::new(), free_rows: (0..rows).collect(), groups }
    }

    fn load(&mut self, block: &Block<'_>, columns: &[u32]) {
        let Block { field, height, width, .. } = self.work;
        let mut factors = vec![[0.0; GROUP]; SEARCHED_COLUMNS / GROUP * height];
        for (at, &column) in columns.iter().enumerate() {
            let lines = factors[at / GROUP * height..].iter_mut();
            lines.zip(block.entries_of(column as usize)).for_each(|(line, entry)| line[at % GROUP] = entry);
        }
        for strip in self.work.strips.chunks_exact_mut(width + 1) {
            let multipliers = &Multipliers::new(field, strip[..height].to_vec());
            strip[height..].fill(Strip::default());
            add_product(
                field,
                strip,
                &Product { multipliers, columns: &self.groups[height / GROUP..], factors: &factors },
            );
        }
    }

    /// Makes the column at hand with this number a unit vector, if it has an entry in a row without a pivot.
    fn takes_as_pivot(&mut self, at: usize) -> bool {
        let Block { field, height, width, .. } = self.work;
        let work = &mut self.work;
        let Some(found) = self.free_rows.iter().position(|&row| *work.entry(row, height + at) != 0.0) else {
            return false;
        };
        let row = self.free_rows.remove(found);
        self.pivot_rows.push(row);
        let inverse =
            field.inv(&field.integer(*work.entry(row, height + at) as i64)).expect("the entry is not zero");
        // Each row gains a multiple of the pivot's row, and that row itself gains what scales it by the inverse.
        let mut gains: Vec<Strip> = work.column(height + at).copied().collect();
        for (other, gain) in gains.iter_mut().flat_map(Strip::rows_mut).enumerate() {
            let wanted_change = field.integer(i64::from(other == row) - *gain as i64);
            *gain = work.centred(field.mul(&wanted_change, &inverse));
        }
        let of_group = |group: &[u32; GROUP]| group.map(|column| *work.entry(row, column as usize));
        let factors: Vec<_> = self.groups.iter().map(of_group).collect();
        for (strip, gain) in work.strips.chunks_exact_mut(width + 1).zip(gains) {
            let multipliers = &Multipliers::new(field, vec![gain]);
            add_product(field, strip, &Product { multipliers, columns: &self.groups, factors: &factors });
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;

    use super::*;
    use crate::Kernel;

    /// A lower triangular matrix times an upper one, both with ones on the diagonal, of which `rank` columns and rows
    /// are kept. That has this rank in every field.
    fn matrix_of_rank(field: &PrimeField, (height, width): (usize, usize), rank: usize) -> Vec<Vec<u64>> {
        let mut random = Random::new(rank as u64);
        let mut triangular = |length: usize| -> Vec<Vec<u64>> {
            let mut entry =
                |i: usize, k: usize| if i > k { random.integer_in(field) } else { u64::from(i == k) };
            (0..length).map(|i| (0..rank).map(|k| entry(i, k)).collect()).collect()
        };
        let (left, right) = (triangular(height), triangular(width));
        left.iter().rev().map(|row| right.iter().map(|column| field.dot(row, column)).collect()).collect()
    }

    #[test]
    fn each_kernel_finds_the_rank() {
        let on_each_thread =
            |work: &(dyn Fn() + Sync)| std::thread::scope(|scope| (0..2).for_each(|_| _ = scope.spawn(work)));
        let team = Team { on_each_thread: &on_each_thread, goes_on: &|_| true };
        for modulus in [2, 3, 32003, 8388593, 8388617, (1 << 31) - 1] {
            for (shape, rank) in [
                ((1, 1), 1),
                ((30, 7), 7),
                ((25, 131), 25),
                ((130, 101), 77),
                ((50, 50), 0),
                ((1300, 1210), 31),
            ] {
                let field = PrimeField::new(modulus).unwrap();
                let (matrix, columns) =
                    (matrix_of_rank(&field, shape, rank), Vec::from_iter(0..shape.1 as u32));
                let rows: Vec<_> = matrix.iter().map(|values| Row { columns: &columns, values }).collect();
                for field in Kernel::available().filter_map(|kernel| field.with_kernel(kernel)) {
                    assert_eq!(dense_rank(&field, shape.1, &rows, &team), rank, "{field:?} {shape:?}");
                }
            }
        }
    }

    #[test]
    fn the_longest_sums_are_exact() {
        for modulus in [8388593, (1 << 31) - 1] {
            let (field, largest) = (PrimeField::new(modulus).unwrap(), modulus / 2 - 32767);
            let expected = field.mul(&field.mul(&largest, &largest), &(MOST_SUMMANDS as u64));
            let multipliers = &Multipliers::new(&field, vec![Strip([[largest as f64; 8]; 3]); MOST_SUMMANDS]);
            let (columns, factors) = (&[[0, 1, 2, 3, 4, 5, 6, 7]], &[[largest as f64; GROUP]; MOST_SUMMANDS]);
            for field in Kernel::available().filter_map(|kernel| field.with_kernel(kernel)) {
                let mut sums = [Strip::default(); GROUP];
                add_product(&field, &mut sums, &Product { multipliers, columns, factors });
                assert!(sums.iter().flat_map(Strip::rows).all(|&sum| field.integer(sum as i64) == expected));
            }
        }
    }
}
