//! What lanes, a second thread and a second rank gain, on real reductions.
//!
//! ```text
//! cargo bench --bench replay --features mpi    without the feature, the ranks are left out
//! ```

use std::fs::{self, File};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use c2z::PrimeField;
use c2z::field::Kernel;
use c2z::ibp::solve::Replay;
use c2z::ibp::{Options, Project};
use c2z_field::Random;
use c2z_function::interpolation::{Batch, Lanewise};
use c2z_prime::lanes::LANES;

include!("../tests/solver/mpirun.rs");

/// All integrals of a top sector with up to so many dots and such a rank. Every invariant is symbolic.
struct Case {
    family: &'static str,
    lines: usize,
    numerators: usize,
    dots: i32,
    rank: i32,
}

const CASES: [Case; 2] = [
    Case { family: "box2l", lines: 7, numerators: 2, dots: 2, rank: 2 },
    Case { family: "pentabox", lines: 8, numerators: 3, dots: 0, rank: 2 },
];

/// All lists of so many natural numbers whose sum is at most `total`.
fn shares(count: usize, total: i32) -> Vec<Vec<i32>> {
    let starting_with =
        |first| shares(count - 1, total - first).into_iter().map(move |rest| [vec![first], rest].concat());
    if count == 0 { vec![Vec::new()] } else { (0..=total).flat_map(starting_with).collect() }
}

/// The shortest of five runs, in seconds.
fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min)
}

/// What one run of the program took.
struct Run {
    /// The seconds for the samples, with their messages; for samples and reconstruction; and for the process.
    seconds: [f64; 3],
    samples: f64,
    exchanges: f64,
    bytes: f64,
}

impl Case {
    fn folder(&self) -> String {
        format!("{}/examples/families/{}", env!("CARGO_MANIFEST_DIR"), self.family)
    }

    fn targets(&self) -> String {
        let mut list = String::new();
        for dots in shares(self.lines, self.dots) {
            for ranks in shares(self.numerators, self.rank) {
                let indices: Vec<_> = dots.iter().map(|n| n + 1).chain(ranks.iter().map(|n| -n)).collect();
                list += &format!("{}{indices:?}\n", self.family);
            }
        }
        list
    }

    fn print_lanes(&self) -> c2z::Result<()> {
        let project = Project::load(self.folder())?;
        let program = project.program(&project.parse_integrals(&self.targets())?, &Options::new())?;
        let mut random = Random::new(1);
        let field = PrimeField::random(&mut random);
        let point = |_| (0..program.inputs()).map(|_| random.integer_in(&field)).collect();
        let points: Vec<Vec<_>> = (0..LANES).map(point).collect();
        let scalar = seconds(|| program.evaluate(&field, &points[0]).expect("the point is not special"));
        let (family, operations, outputs) = (self.family, program.operations(), program.outputs());
        let print = |name: &str, time: f64| {
            println!(
                "| {family} | {operations} | {outputs} | {name} | {:.0} | {:.1} |",
                time * 1e6,
                scalar / time
            );
        };
        print("one point", scalar);
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
        for kernel in Kernel::available() {
            let field = field
                .with_kernel(kernel)
                .and_then(|field| Lanewise::new(field.into()))
                .expect("the kernel is available");
            let batch = Batch { field, points: points.clone(), wanted: (0..outputs as u32).collect() };
            let replay = Replay::new(&program);
            print(kernel.name(), one_thread.install(|| seconds(|| replay.run(&[&batch]))) / LANES as f64);
        }
        Ok(())
    }

    /// Runs the program, and reads the times of its phases from its trace.
    fn run(&self, scratch: &Path, launcher: &str, threads: &str) -> Run {
        let mut words = launcher.split_whitespace().chain([env!("CARGO_BIN_EXE_c2z")]);
        let mut command = Command::new(words.next().expect("there is a program"));
        command.args(words).args(["ibp", "reduce", &self.folder(), "--targets", "targets", "-o", "table.m"]);
        command.args(["--threads", threads]).env("C2Z_TRACE", "1").current_dir(scratch);
        File::create(scratch.join("table.m")).expect("the scratch folder takes files");
        let start = Instant::now();
        let output = command.output().expect("the program starts");
        let (whole, trace) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success(), "{trace}");
        let numbers = |phase: &str| -> Vec<f64> {
            let line = trace.lines().rfind(|line| line.contains(phase)).expect("the trace has each phase");
            line.split_whitespace().filter_map(|word| word.parse().ok()).collect()
        };
        let [end, samples, sampling, exchanges, bytes] = numbers(" solved samples ")[..] else {
            panic!("{trace}")
        };
        Run { seconds: [sampling, end - numbers(" solving")[0], whole], samples, exchanges, bytes }
    }

    fn print_workers(&self, scratch: &Path) {
        fs::write(scratch.join("targets"), self.targets()).expect("the scratch folder takes files");
        let teams = [("one thread", "", "1"), ("two threads", "", "2"), ("two ranks", MPIRUN, "1")];
        let mut alone = None;
        for (name, launcher, threads) in teams.into_iter().take(if cfg!(feature = "mpi") { 3 } else { 2 }) {
            let Run { seconds, samples, exchanges, bytes } = self.run(scratch, launcher, threads);
            let times = seconds.iter().zip(*alone.get_or_insert(seconds));
            let times: String =
                times.map(|(time, alone)| format!(" {time:.2} s, {:.2}× |", alone / time)).collect();
            println!("| {} | {samples} | {name} |{times} {exchanges} | {:.0} |", self.family, bytes / 1e6);
        }
    }
}

fn main() -> c2z::Result<()> {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    println!(
        "| family | operations | coefficients | replay | µs a sample | speed |\n|---|---|---|---|---|---|"
    );
    CASES.iter().try_for_each(Case::print_lanes)?;
    println!(
        "\n| family | samples | workers | sampling | with reconstruction | whole process | exchanges | MB sent |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    CASES.iter().for_each(|case| case.print_workers(scratch.path()));
    Ok(())
}
