//! Row reduction on each kernel: criterion's figures, and then a table of multiply-adds for each cycle.

use std::hint::black_box;
use std::time::{Duration, Instant};

use c2z::field::{Kernel, Pivots, SparseRow};
use c2z::{Field, PrimeField};
use c2z_field::{BLOCK_ROWS, Random};
use criterion::{Criterion, Throughput};

const PRIME: u64 = (1 << 31) - 1;

/// A block of rows, and a triangular system whose tails have about one entry in ten.
struct System {
    width: usize,
    tails: Vec<SparseRow<u64>>,
    rows: Vec<SparseRow<u64>>,
}

impl System {
    fn new(width: usize) -> Self {
        let mut random = Random::new(1);
        let mut row = |first: usize, gap: u64| {
            let mut row = SparseRow::default();
            for column in first as u32..width as u32 {
                if random.below(gap) == 0 {
                    row.push(column, 1 + random.below(PRIME - 1));
                }
            }
            row
        };
        let tails = (0..width * 4 / 5).map(|column| row(column + 1, 10)).collect();
        Self { width, tails, rows: (0..BLOCK_ROWS).map(|_| row(0, 1)).collect() }
    }

    fn multiply_adds(&self) -> u64 {
        (self.rows.len() * self.tails.iter().map(|tail| tail.columns.len()).sum::<usize>()) as u64
    }

    fn reducer(&self, kernel: Kernel) -> impl Fn() + '_ {
        let field = PrimeField::new(PRIME)
            .ok()
            .and_then(|field| field.with_kernel(kernel))
            .expect("an available kernel");
        let pivots = Pivots::new(
            (0..self.width).map(|column| self.tails.get(column).map(SparseRow::as_row)).collect(),
            false,
        );
        let rows: Vec<_> = self.rows.iter().map(SparseRow::as_row).collect();
        move || drop(black_box(field.eliminate(&pivots, &rows)))
    }
}

fn least_seconds(work: impl Fn()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..30).map(once).fold(f64::INFINITY, f64::min)
}

/// A product takes three cycles and an exclusive or one, on current x86-64 and Apple cores.
fn cycles_per_second() -> f64 {
    const STEPS: u32 = 2_000_000;
    let chain = || {
        let (factor, mask) = black_box((0x9E37_79B9_7F4A_7C15u64, 0x1234_5678_9ABC));
        black_box((0..STEPS).fold(black_box(1u64), |value, _| value.wrapping_mul(factor) ^ mask));
    };
    4.0 * f64::from(STEPS) / least_seconds(chain)
}

fn main() {
    let systems = [System::new(2000), System::new(10_000)];
    let short = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = short.sample_size(10).configure_from_args();
    for system in &systems {
        let mut group = criterion.benchmark_group(format!("eliminate/{}", system.width));
        group.throughput(Throughput::Elements(system.multiply_adds()));
        for kernel in Kernel::available() {
            let reduce = system.reducer(kernel);
            group.bench_function(kernel.name(), |bencher| bencher.iter(&reduce));
        }
    }
    let clock = cycles_per_second();
    println!("At about {:.1} GHz:\n", clock / 1e9);
    println!("| columns | kernel | multiply-adds per cycle | against portable |\n|---:|---|---:|---:|");
    for system in &systems {
        let portable = least_seconds(system.reducer(Kernel::Portable));
        for kernel in Kernel::available() {
            let seconds =
                if kernel == Kernel::Portable { portable } else { least_seconds(system.reducer(kernel)) };
            let rate = system.multiply_adds() as f64 / seconds / clock;
            println!("| {} | {} | {rate:.2} | {:.1}× |", system.width, kernel.name(), portable / seconds);
        }
    }
}
