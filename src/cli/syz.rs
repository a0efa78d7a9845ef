//! `c2z syz`.

use std::io::{self, Write};

use super::failure::{Failure, Outcome, Status};
use super::problem::{Command, Context, Input, Problem, counted, erased, quoted, timed};
use super::session::Session;
use crate::formats::output::Listing;
use crate::formats::terms::{InField, Terms};
use crate::{Algorithm, Certainty, Completeness, Criteria, Field, Options, Ring, Statistics, Vector};

/// The flag `--algorithm`.
#[derive(Debug, clap::Args)]
pub(super) struct Choice {
    /// How to compute; auto is the fastest for the input
    #[arg(long, ignore_case = true, value_parser = algorithm_names())]
    pub algorithm: Option<Algorithm>,
}

fn algorithm_names() -> impl clap::builder::TypedValueParser<Value = Algorithm> {
    use Algorithm::{Auto, Buchberger, C2z, Matrix, Mmt};
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    const ALL: [Algorithm; 5] = [Auto, Matrix, C2z, Mmt, Buchberger];
    PossibleValuesParser::new(ALL.map(Algorithm::name)).map(|name| {
        ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(&name)).unwrap_or_default()
    })
}

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    choice: Choice,
    /// Spend time and degree on a smaller number of syzygies
    #[arg(long)]
    fewest: bool,
    /// Stop once the set generates every syzygy whose entries have total degree at most N
    #[arg(long, value_name = "N")]
    max_degree: Option<u32>,
    /// Turn each `probable` into `proved` in exact arithmetic, or fail
    #[arg(long)]
    certify: bool,
    /// Show the counts of pairs and syzygies on standard error
    #[arg(long, alias = "statistics")]
    stats: bool,
    #[command(flatten)]
    steps: Steps,
}

/// The flags that only C2Z has. Each of them chooses it.
#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "The steps of C2Z")]
struct Steps {
    /// Tell each step on standard error: pair, barriers, T and F marks
    #[arg(long)]
    explain: bool,
    /// Skip no pair for the leading term of a known syzygy
    #[arg(long)]
    no_barriers: bool,
    /// Do not reduce the known syzygies by each other
    #[arg(long)]
    no_rewriting: bool,
    /// Skip no pair for a face of the cell complex
    #[arg(long)]
    no_cell_complex: bool,
    /// Take no rank-2 syzygies from common factors
    #[arg(long)]
    no_common_factors: bool,
    /// Do not stop early at a regular sequence
    #[arg(long)]
    no_regular_sequence: bool,
}

/// What is known about a result, whatever its field.
struct Facts {
    lower_bound: usize,
    smallest: bool,
    /// The degree at which the set is cut.
    cut: Option<u32>,
    complete: Completeness,
    irredundant: Certainty,
    algorithm: Algorithm,
    statistics: Statistics,
    seconds: f64,
}

impl Command for Arguments {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, problem: &Problem<'_, F>) -> Outcome {
        let session = problem.context.session;
        let statistics =
            solve(&problem.context, &problem.ring, &problem.generators.columns, &self.options(session)?)?;
        for (key, count) in counts(&statistics).iter().filter(|_| self.stats) {
            let _ = writeln!(io::stderr(), "{:<28} {count:>9}", key.replace('_', " "));
        }
        Ok(Status::Done)
    }
}

/// Computes the syzygies of `generators`, and writes them and their summary.
pub(super) fn solve<F: Field, O, M>(
    context: &Context<'_>,
    ring: &Ring<F, O, M>,
    generators: &[Vector<F>],
    options: &Options,
) -> Outcome<Statistics> {
    let (found, seconds) = timed(|| ring.syzygies_with(generators, options))?;
    let crate::Syzygies { lower_bound, complete, irredundant, algorithm, statistics, .. } = found;
    let (smallest, cut) =
        (found.is_smallest(), options.max_degree.filter(|_| complete == Completeness::Truncated));
    let facts = Facts { lower_bound, smallest, cut, complete, irredundant, algorithm, statistics, seconds };
    let lent: Vec<_> = found.vectors.iter().map(|vector| InField(ring.field(), vector)).collect();
    report(context, erased(&lent), generators.len(), &facts)?;
    // The process ends, and freeing millions of terms one by one would only delay that.
    std::mem::forget(found);
    Ok(statistics)
}

impl Arguments {
    fn options(&self, session: &Session) -> Outcome<Options> {
        let steps = &self.steps;
        let algorithm = match self.choice.algorithm {
            chosen if *steps == Steps::default() => chosen.unwrap_or_default(),
            None | Some(Algorithm::Auto | Algorithm::C2z) => Algorithm::C2z,
            Some(_) => {
                return Err(Failure::usage("--explain and the --no-... flags are for --algorithm c2z"));
            }
        };
        let criteria = Criteria {
            barriers: !steps.no_barriers,
            rewriting: !steps.no_rewriting,
            cell_complex: !steps.no_cell_complex,
            common_factors: !steps.no_common_factors,
            regular_sequence: !steps.no_regular_sequence,
        };
        let mut options = session
            .options()
            .algorithm(algorithm)
            .criteria(criteria)
            .fewest(self.fewest)
            .certify(self.certify);
        if let Some(degree) = self.max_degree {
            options = options.max_degree(degree);
        }
        if steps.explain {
            session.watchdog.meter.clear(true);
            options = options.on_explain(|line| drop(writeln!(io::stderr(), "{line}")));
        }
        Ok(options)
    }
}

fn report(
    context: &Context<'_>,
    vectors: Vec<Option<&dyn Terms>>,
    generators: usize,
    facts: &Facts,
) -> Outcome<()> {
    let Facts { lower_bound, smallest, cut, complete, irredundant, algorithm, seconds, .. } = *facts;
    let counts = counts(&facts.statistics);

    let size =
        if smallest { "a smallest set".to_owned() } else { format!("no set has fewer than {lower_bound}") };
    let summary = format!(
        "{} of {} in {seconds:.4} s by {}; complete: {}, irredundant: {}; {size}",
        counted(vectors.len(), "syzygy", "syzygies"),
        counted(generators, "generator", "generators"),
        algorithm.name(),
        complete.name(),
        irredundant.name(),
    );
    let statistics: Vec<_> = counts.iter().map(|(key, count)| format!("\"{key}\": {count}")).collect();
    let mut facts = vec![
        ("algorithm", quoted(algorithm.name())),
        ("lower_bound", lower_bound.to_string()),
        ("smallest", smallest.to_string()),
        ("complete", quoted(complete.name())),
        ("irredundant", quoted(irredundant.name())),
        ("statistics", format!("{{{}}}", statistics.join(", "))),
        ("seconds", seconds.to_string()),
    ];
    facts.extend(cut.map(|degree| ("max_degree", degree.to_string())));
    let remarks = cut.iter().map(|degree| format!("truncated: this set is cut at degree {degree}")).collect();
    let listing =
        Listing { name: "syzygies", key: "syzygies", vectors, length: Some(generators), remarks, facts };
    context.answer(&listing, &summary)
}

fn counts(statistics: &Statistics) -> [(&'static str, u64); 9] {
    [
        ("pairs", statistics.pairs),
        ("skipped_by_barrier", statistics.skipped_by_barrier),
        ("skipped_by_rewriting", statistics.skipped_by_rewriting),
        ("skipped_by_cell_complex", statistics.skipped_by_cell_complex),
        ("skipped_by_common_factor", statistics.skipped_by_common_factor),
        ("skipped_by_regular_sequence", statistics.skipped_by_regular_sequence),
        ("reductions_to_zero", statistics.reductions_to_zero),
        ("syzygies_before_pruning", statistics.syzygies_before_pruning),
        ("syzygies_after_pruning", statistics.syzygies_after_pruning),
    ]
}
