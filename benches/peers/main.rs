//! Times c2z beside Singular, Macaulay2 and msolve, and prints Markdown. `.ci/install` brings the peers.
//!
//! `cargo bench --bench peers -- --help` lists the options. [`table`] is the main comparison and [`chart`] its
//! picture, [`studies`] has the smaller ones, and [`programs`] runs everything.

mod chart;
mod families;
mod process;
mod programs;
mod resolutions;
mod studies;
mod sweep;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Part {
    /// `syz` against Singular and Macaulay2
    Table,
    /// One thread against two, on the rows that take a second or more
    Threads,
    /// `gb` against msolve
    Msolve,
    /// Time and memory along one family
    Growth,
    /// The whole process on the paper's warm-up
    StartUp,
    /// `betti` and `res` against Singular and Macaulay2
    Resolutions,
    /// `c2zSyz` inside Singular and Macaulay2; it runs only if it is named
    Sessions,
    /// Every command on many kinds of input, against Singular; it runs only if it is named alone
    Sweep,
}

#[derive(Debug, Parser)]
struct Settings {
    /// Singular files that declare `input`, or parts of names in benches/inputs [default: all of those]
    inputs: Vec<String>,
    /// What to run [default: everything, or the table if inputs are given]
    #[arg(long, value_delimiter = ',')]
    parts: Vec<Part>,
    /// The seconds that c2z gets for one run
    #[arg(long, default_value_t = 60.0)]
    limit: f64,
    /// The seconds that a peer gets for one run; 0 runs no peer in the table
    #[arg(long, default_value_t = 60.0)]
    peer_limit: f64,
    /// Try each method of the peers, even where known.tsv has the fastest, or has none that ends
    #[arg(long)]
    search: bool,
    /// The seconds that either program gets for one run of the sweep
    #[arg(long, default_value_t = 3.0)]
    sweep_limit: f64,
    /// The jobs of the sweep, such as gb,raw,lift [default: all]
    #[arg(long, value_delimiter = ',')]
    jobs: Vec<String>,
    /// Draws other inputs of the sweep's kinds
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The threads of c2z in the table [default: one for each core]
    #[arg(long)]
    threads: Option<String>,
    /// Draw the table into this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn run(settings: &Settings) -> Result {
    let wanted = |part| match &settings.parts[..] {
        [] => settings.inputs.is_empty() || part == Part::Table,
        parts => parts.contains(&part),
    };
    println!("{}\n", programs::versions());
    if settings.parts == [Part::Sweep] {
        return sweep::run(settings);
    }
    let mut inputs = table::inputs(&settings.inputs)?;
    if settings.parts.contains(&Part::Sessions) {
        resolutions::in_sessions(&inputs, settings)?;
    }
    if wanted(Part::Resolutions) {
        resolutions::run(settings)?;
    }
    if wanted(Part::Table) {
        let rows = table::run(&inputs, settings)?;
        if let Some(path) = &settings.chart {
            std::fs::write(path, chart::draw(&rows, settings.peer_limit))?;
        }
        let long = |name: &str| {
            rows.iter().any(|row| row.name == name && studies::shows_threads(&row.ours, settings))
        };
        inputs.retain(|input| long(&input.name));
    }
    if wanted(Part::Threads) {
        studies::threads(&inputs, settings)?;
    }
    if wanted(Part::Msolve) {
        studies::msolve(settings)?;
    }
    if wanted(Part::Growth) {
        studies::growth(settings)?;
    }
    if wanted(Part::StartUp) {
        studies::start_up()?;
    }
    Ok(())
}

fn main() -> ExitCode {
    run(&Settings::parse()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
