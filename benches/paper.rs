//! Prints the paper's tables again, with our counts, pair statistics and times for each algorithm.
//!
//! `cargo bench --bench paper` takes all inputs, and `cargo bench --bench paper -- I7 Ia5` the named ones.

#[path = "paper/inputs.rs"]
mod inputs;

use std::time::{Duration, Instant};

use c2z::field::RationalFunctions;
use c2z::{Algorithm, Field, Options, Rationals, Statistics};
use inputs::{INPUTS, Input};

const METHODS: [(&str, Algorithm, bool); 6] = [
    ("auto", Algorithm::Auto, false),
    ("fewest", Algorithm::Auto, true),
    ("matrix", Algorithm::Matrix, false),
    ("c2z", Algorithm::C2z, false),
    ("mmt", Algorithm::Mmt, false),
    ("buchberger", Algorithm::Buchberger, false),
];

/// A quick run is repeated for about so long, and its best time counts.
const PATIENCE: Duration = Duration::from_millis(100);

struct Measurement {
    count: usize,
    lower_bound: usize,
    time: Duration,
    /// Those of a pair-by-pair algorithm. All three start from the same simplified generators.
    statistics: Option<Statistics>,
}

fn measure<F: Field>(input: &Input, field: F) -> c2z::Result<Vec<Measurement>> {
    let (ring, generators) = input.over(field);
    let run = |&(_, algorithm, fewest)| {
        let options = Options::new().algorithm(algorithm).fewest(fewest);
        let (first, mut time) = (Instant::now(), Duration::MAX);
        loop {
            let start = Instant::now();
            let found = ring.syzygies_with(&generators, &options)?;
            time = time.min(start.elapsed());
            if first.elapsed() > PATIENCE {
                let (count, lower_bound) = (found.vectors.len(), found.lower_bound);
                let is_pair_by_pair = !matches!(algorithm, Algorithm::Auto | Algorithm::Matrix);
                let statistics = is_pair_by_pair.then_some(found.statistics);
                return Ok(Measurement { count, lower_bound, time, statistics });
            }
        }
    };
    METHODS.iter().map(run).collect()
}

fn line(head: &str, width: usize, cells: impl IntoIterator<Item = impl std::fmt::Display>) {
    println!("{head:16}{}", cells.into_iter().map(|cell| format!("{cell:>width$}")).collect::<String>());
}

fn print_counts(rows: &[(&Input, Vec<Measurement>)]) {
    let counts = |(input, all): &(&Input, Vec<Measurement>)| {
        let bound = all.iter().map(|measurement| measurement.lower_bound).max().unwrap_or(0);
        [input.paper, bound]
            .into_iter()
            .chain(all.iter().map(|measurement| measurement.count))
            .collect::<Vec<_>>()
    };
    println!("Syzygies\n");
    line("", 11, ["paper", "at least"].into_iter().chain(METHODS.map(|method| method.0)));
    rows.iter().for_each(|row| line(row.0.name, 11, counts(row)));
    let ideals: Vec<_> = rows.iter().filter(|row| row.0.name.starts_with('I')).map(counts).collect();
    let sums = (0..METHODS.len() + 2).map(|column| ideals.iter().map(|row| row[column]).sum::<usize>());
    line(&format!("{} ideals", ideals.len()), 11, sums);
}

fn print_times(rows: &[(&Input, Vec<Measurement>)]) {
    println!("\nMilliseconds\n");
    line("", 11, METHODS.map(|method| method.0));
    for (input, all) in rows {
        line(
            input.name,
            11,
            all.iter().map(|measurement| format!("{:.2}", measurement.time.as_secs_f64() * 1e3)),
        );
    }
}

fn print_pairs(rows: &[(&Input, Vec<Measurement>)]) {
    for (column, (name, ..)) in METHODS.iter().enumerate() {
        let statistics =
            |(input, all): &(&Input, Vec<Measurement>)| Some((input.name, all[column].statistics?));
        let Some(rows) = rows.iter().map(statistics).collect::<Option<Vec<_>>>() else { continue };
        println!(
            "\nPairs of {name}: made, skipped by each criterion, reduced to zero; syzygies found and kept\n"
        );
        line(
            "",
            10,
            ["made", "barrier", "rewriting", "complex", "factor", "regular", "to zero", "found", "kept"],
        );
        for (name, s) in rows {
            let skipped = [
                s.skipped_by_barrier,
                s.skipped_by_rewriting,
                s.skipped_by_cell_complex,
                s.skipped_by_common_factor,
                s.skipped_by_regular_sequence,
            ];
            let rest = [s.reductions_to_zero, s.syzygies_before_pruning, s.syzygies_after_pruning];
            line(name, 10, [s.pairs].into_iter().chain(skipped).chain(rest));
        }
    }
}

fn main() -> c2z::Result<()> {
    let names: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let mut rows = Vec::new();
    for input in INPUTS.iter().filter(|input| names.is_empty() || names.iter().any(|name| name == input.name))
    {
        let all = if input.has_parameter() {
            measure(input, RationalFunctions::new(Rationals, ["a"]))
        } else {
            measure(input, Rationals)
        };
        rows.push((input, all?));
    }
    print_counts(&rows);
    print_times(&rows);
    print_pairs(&rows);
    Ok(())
}
