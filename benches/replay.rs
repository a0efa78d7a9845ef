//! The cost of samples: lanes against one point, two threads against one, and two ranks against one.
//!
//! `cargo bench --bench replay`, and with `--features mpi` for the ranks.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use c2z::PrimeField;
use c2z::field::Kernel;
use c2z::ibp::solve::{Builder, Program, Replay, Role, Settings, Value, join_cluster, solve};
use c2z_field::Random;
use c2z_function::interpolation::Batch;
use c2z_prime::lanes::{LANES, LaneField};

const MASTERS: usize = 8;
const DEPTH: usize = 8;
const TERMS: usize = 10;
const TARGETS: usize = 250;
/// The width of the program that is solved whole.
const SOLVED_WIDTH: usize = 8000;

/// A back substitution in d, s, t and m²: each of `width` integrals of a layer is a sum of some of the layer
/// below, with coefficients that are linear in `d` and in the invariants, over a pivot.
fn substitution(width: usize) -> Program {
    let (mut builder, mut random) = (Builder::new(4), Random::new(0));
    let linear = |builder: &mut Builder, random: &mut Random| {
        let [a, b, c, shift] = [(); 4].map(|()| builder.integer(random.below(4) as i64 + 1));
        let sum =
            (1..).zip([a, b, -c]).fold(Value::ZERO, |sum, (i, c)| builder.mul_add(sum, c, builder.input(i)));
        let dimension = builder.add(builder.input(0), -shift);
        builder.mul(sum, dimension)
    };
    let coefficients: Vec<_> = (0..100).map(|_| linear(&mut builder, &mut random)).collect();
    let mut layer: Vec<[Value; MASTERS]> = coefficients.as_chunks().0.to_vec();
    for _ in 0..DEPTH {
        let pivot = linear(&mut builder, &mut random);
        let inverse = builder.invert(pivot);
        let integral = |_| {
            let mut sum = [Value::ZERO; MASTERS];
            for _ in 0..TERMS {
                let factor = builder.mul(coefficients[random.below(100) as usize], inverse);
                let lower = layer[random.below(layer.len() as u64) as usize];
                sum = std::array::from_fn(|master| builder.mul_sub(sum[master], factor, lower[master]));
            }
            sum
        };
        layer = (0..width).map(integral).collect();
    }
    builder.finish(layer[..TARGETS].as_flattened()).expect("it is small")
}

/// The shortest of three runs, in seconds.
fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::INFINITY, f64::min)
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start").install(work)
}

fn lanes_against_one_point(width: usize) {
    let (program, mut random) = (substitution(width), Random::new(1));
    let field = PrimeField::random(&mut random);
    let points: Vec<Vec<_>> =
        (0..LANES).map(|_| (0..4).map(|_| random.integer_in(&field)).collect()).collect();
    let per_operation = |seconds: f64| seconds * 1e9 / program.operations() as f64;
    let scalar = seconds(|| program.evaluate(&field, &points[0]));
    println!("{} operations; nanoseconds for one operation of one sample", program.operations());
    println!("  {:10}{:8.3}", "one point", per_operation(scalar));
    for kernel in Kernel::available() {
        let field = field.with_kernel(kernel).and_then(LaneField::new).expect("the kernel is available");
        let batch =
            Batch { field, points: points.clone(), wanted: (0..(TARGETS * MASTERS) as u32).collect() };
        let (replay, batches) = (Replay::new(&program), [&batch; 16]);
        let [one, two] =
            [1, 2].map(|n| on_threads(n, || seconds(|| replay.run(&batches))) / (16 * LANES) as f64);
        let (name, time) = (kernel.name(), per_operation(one));
        println!(
            "  {name:10}{time:8.3}  {:5.1}x one point, and two threads give {:.2}x",
            scalar / one,
            one / two
        );
    }
}

/// Seconds, samples, exchanges and bytes of a whole solution.
fn solve_whole(threads: usize) -> [f64; 4] {
    let (program, mut settings, mut counts) = (substitution(SOLVED_WIDTH), Settings::default(), [0; 3]);
    settings.weights = vec![0, 2, 2, 2];
    let run = || {
        let solution = solve(&program, &settings).expect("the program is regular");
        counts = [solution.samples, solution.traffic.exchanges, solution.traffic.bytes];
    };
    let time = on_threads(threads, || seconds(run));
    [time, counts[0] as f64, counts[1] as f64, counts[2] as f64]
}

/// Runs this benchmark again under Open MPI, confined to shared memory and the loopback interface.
fn solve_on_two_ranks() -> Option<[f64; 4]> {
    let options = "-n 2 --host localhost:2 --oversubscribe --allow-run-as-root --bind-to none \
        --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo";
    let mut command = Command::new("mpirun");
    let output =
        command.args(options.split_whitespace()).arg(std::env::current_exe().ok()?).arg("--rank").output();
    let text = String::from_utf8(output.ok()?.stdout).ok()?;
    text.split_whitespace().map_while(|word| word.parse().ok()).collect::<Vec<_>>().try_into().ok()
}

fn main() {
    if std::env::args().any(|argument| argument == "--rank") {
        if let Role::Leader(_cluster) = join_cluster().expect("MPI starts") {
            solve_whole(1).iter().for_each(|figure| println!("{figure}"));
        }
        return;
    }
    [TARGETS, SOLVED_WIDTH, 10 * SOLVED_WIDTH].into_iter().for_each(lanes_against_one_point);
    let ([one, samples, ..], [two, ..]) = (solve_whole(1), solve_whole(2));
    println!("{} functions of d, s, t and m2 from {samples} samples", TARGETS * MASTERS);
    println!("  one thread  {one:6.2} s\n  two threads {two:6.2} s  {:.2}x", one / two);
    match cfg!(feature = "mpi").then(solve_on_two_ranks).flatten() {
        Some([time, _, exchanges, bytes]) => println!(
            "  two ranks   {time:6.2} s  {:.2}x, with {exchanges} exchanges of {:.0} kB on average",
            one / time,
            bytes / exchanges / 1e3
        ),
        None => println!("  two ranks need `--features mpi` and Open MPI's mpirun"),
    }
}
