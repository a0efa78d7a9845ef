//! Times c2z beside Singular, Macaulay2 and msolve, and prints Markdown. `.ci/install` brings the peers.
//!
//! `cargo bench --bench peers -- --help` lists the options. [`table`] is the main comparison and [`chart`] its
//! picture, [`studies`] has the smaller ones, and [`programs`] runs everything.

mod chart;
mod families;
mod process;
mod programs;
mod studies;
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
    let mut inputs = table::inputs(&settings.inputs)?;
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
