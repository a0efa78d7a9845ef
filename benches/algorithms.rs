//! Compares the algorithms for syzygies, and C2Z with each criterion off, on your files or on some of the paper's.
//!
//! ```sh
//! cargo bench --bench algorithms -- my.sing --field 32003 --order lex --module-order position-first
//! ```
//!
//! Each method runs in the program, on one thread, from the same normalised generators to an irredundant set. The
//! time is that of the computation, without reading and printing. `--help` lists the arguments.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use clap::{Parser, ValueEnum};
use serde_json::Value;

/// Each method with its flags.
const METHODS: [(&str, &str); 9] = [
    ("matrix", "--algorithm=matrix"),
    ("buchberger", "--algorithm=buchberger"),
    ("mmt", "--algorithm=mmt"),
    ("c2z", "--algorithm=c2z"),
    ("c2z-no-barriers", "--no-barriers"),
    ("c2z-no-rewriting", "--no-rewriting"),
    ("c2z-no-cell-complex", "--no-cell-complex"),
    ("c2z-no-common-factors", "--no-common-factors"),
    ("c2z-no-regular-sequence", "--no-regular-sequence"),
];

/// A small and a large ideal, one with a parameter, and a graded module.
const USUAL_FILES: [&str; 4] = [
    "examples/paper/I5.sing",
    "examples/paper/I7.sing",
    "examples/paper/Ia5.sing",
    "examples/paper/two-loop/module.sing",
];

/// A quick run is repeated for about so long, and its best time counts.
const PATIENCE: Duration = Duration::from_millis(500);

/// The program's exit status at a limit.
const LIMIT_REACHED: i32 = 3;

/// Compares the algorithms for syzygies
#[derive(Parser)]
struct Arguments {
    /// Files in any input language [default: some of the paper's]
    files: Vec<PathBuf>,
    /// Override the field: QQ, 32003, 'QQ(a,b)', 'GF(9)', 'QQ[a]/(a^2+1)'
    #[arg(long)]
    field: Option<String>,
    /// Override the monomial order: grevlex, grlex, lex, or as in Singular, such as 'dp(2),lp'
    #[arg(long)]
    order: Option<String>,
    /// Override the module order. Without --order, the monomial order is then grevlex
    #[arg(long)]
    module_order: Option<ModuleOrder>,
    /// Run these methods alone
    #[arg(long, value_delimiter = ',', value_parser = METHODS.map(|(name, _)| name))]
    methods: Vec<String>,
    /// The seconds that one run may take
    #[arg(long, default_value_t = 30.0)]
    timeout: f64,
    /// Measure this build of c2z
    #[arg(long, default_value = env!("CARGO_BIN_EXE_c2z"))]
    program: PathBuf,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

/// What decides first. Later components are larger, unless the order is descending.
#[derive(Clone, Copy, ValueEnum)]
enum ModuleOrder {
    TermFirst,
    TermFirstDescending,
    PositionFirst,
    PositionFirstDescending,
}

impl Arguments {
    /// Both orders in Singular's spelling.
    fn whole_order(&self) -> Option<String> {
        let Some(module_order) = self.module_order else { return self.order.clone() };
        let monomials = match self.order.as_deref().unwrap_or("grevlex") {
            "grevlex" => "dp",
            "grlex" => "Dp",
            "lex" => "lp",
            other => other.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(other),
        };
        Some(match module_order {
            ModuleOrder::TermFirst => format!("({monomials},C)"),
            ModuleOrder::TermFirstDescending => format!("({monomials},c)"),
            ModuleOrder::PositionFirst => format!("(C,{monomials})"),
            ModuleOrder::PositionFirstDescending => format!("(c,{monomials})"),
        })
    }

    /// The program's answer, or `None` if it reached a limit.
    fn run(&self, file: &Path, method: &str) -> Result<Option<Value>, String> {
        let mut command = Command::new(&self.program);
        command.arg("syz").arg(file).args([method, "--format=json", "--quiet", "--threads=1"]);
        command.arg(format!("--timeout={}", self.timeout));
        command.args(self.field.iter().map(|field| format!("--field={field}")));
        command.args(self.whole_order().map(|order| format!("--order={order}")));
        let output =
            command.output().map_err(|error| format!("cannot start {}: {error}", self.program.display()))?;
        match output.status.code() {
            Some(0) => serde_json::from_slice(&output.stdout).map(Some).map_err(|error| error.to_string()),
            Some(LIMIT_REACHED) => Ok(None),
            _ => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
        }
    }

    fn best_run(&self, file: &Path, method: &str) -> Result<Option<Value>, String> {
        let start = Instant::now();
        let Some(mut best) = self.run(file, method)? else { return Ok(None) };
        while start.elapsed() < PATIENCE {
            if let Some(faster) = self.run(file, method)?.filter(|answer| seconds(answer) < seconds(&best)) {
                best = faster;
            }
        }
        Ok(Some(best))
    }

    /// Prints the table of one file. It returns how many times as fast as MMT C2Z is, if both were run and one ended.
    /// A run that did not end counts as the limit.
    fn compare(&self, file: &Path) -> Result<Option<f64>, String> {
        println!("\n{}", file.display());
        line("method", ["ms", "pairs", "reduced", "to zero", "found", "generators"].map(str::to_owned));
        let mut times = Vec::new();
        for (name, flag) in METHODS {
            if self.methods.is_empty() || self.methods.iter().any(|chosen| chosen == name) {
                let answer = self.best_run(file, flag)?;
                match &answer {
                    Some(answer) => line(name, cells(answer)),
                    None => line(name, ["at a limit".to_owned()]),
                }
                times.push((name, answer.as_ref().map(seconds)));
            }
        }
        let time = |method: &str| times.iter().find(|(name, _)| *name == method).map(|&(_, time)| time);
        let both = time("mmt").zip(time("c2z")).filter(|(mmt, c2z)| mmt.is_some() || c2z.is_some());
        Ok(both.map(|(mmt, c2z)| mmt.unwrap_or(self.timeout) / c2z.unwrap_or(self.timeout)))
    }
}

fn seconds(answer: &Value) -> f64 {
    answer["seconds"].as_f64().expect("each answer has its time")
}

/// The time; the pairs made, those that no criterion skipped, and the reductions to zero; the syzygies before and
/// after pruning.
fn cells(answer: &Value) -> Vec<String> {
    let statistics = answer["statistics"].as_object().expect("each answer has statistics");
    let count = |key: &str| statistics[key].as_u64().expect("a count");
    let skipped: u64 =
        statistics.keys().filter(|key| key.starts_with("skipped_by")).map(|key| count(key)).sum();
    let counts = [
        count("pairs"),
        count("pairs").saturating_sub(skipped),
        count("reductions_to_zero"),
        count("syzygies_before_pruning"),
        count("syzygies_after_pruning"),
    ];
    [format!("{:.2}", seconds(answer) * 1e3)]
        .into_iter()
        .chain(counts.map(|count| count.to_string()))
        .collect()
}

fn line(head: &str, cells: impl IntoIterator<Item = String>) {
    println!("{head:24}{}", cells.into_iter().map(|cell| format!("{cell:>11}")).collect::<String>());
}

fn main() -> ExitCode {
    let mut arguments = Arguments::parse();
    if arguments.files.is_empty() {
        arguments.files = USUAL_FILES.map(PathBuf::from).into();
    }
    let mut ratios = Vec::new();
    for file in &arguments.files {
        match arguments.compare(file) {
            Ok(ratio) => ratios.extend(ratio),
            Err(message) => {
                eprintln!("{}", message.trim_end());
                return ExitCode::FAILURE;
            }
        }
    }
    if let Some(least) = ratios.iter().copied().reduce(f64::min) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "\nMMT's time over C2Z's, on {} files: geometric mean {mean:.2}, least {least:.2}",
            ratios.len()
        );
    }
    ExitCode::SUCCESS
}
