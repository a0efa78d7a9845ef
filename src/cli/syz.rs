//! `c2z syz`.

use std::io::{self, Write};

use c2z_script::Listing;

use super::degrees::Degrees;
use super::failure::{Failure, Outcome, Status};
use super::meter::Advice;
use super::problem::{Command, Input, Task};
use super::report::{Report, counted, quoted, timed};
use super::session::Session;
use crate::{Algorithm, Certainty, Completeness, Criteria, Field, Options, Ring, Statistics, Vector};

/// The flag `--algorithm`.
#[derive(Debug, clap::Args)]
pub(super) struct AlgorithmFlag {
    /// How to compute; auto is the fastest for the input
    #[arg(long, ignore_case = true, value_parser = algorithm_names())]
    pub algorithm: Option<Algorithm>,
}

fn algorithm_names() -> impl clap::builder::TypedValueParser<Value = Algorithm> {
    use Algorithm::{Auto, Buchberger, C2z, Matrix, Mmt};
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    const ALL: [Algorithm; 5] = [Auto, Matrix, C2z, Mmt, Buchberger];
    PossibleValuesParser::new(ALL.map(Algorithm::name)).try_map(|name| name.parse::<Algorithm>())
}

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flag: AlgorithmFlag,
    /// Spend time and degree on a smaller number of syzygies
    #[arg(long)]
    fewest: bool,
    /// Spend time and count on a lower highest degree
    #[arg(long)]
    low_degree: bool,
    /// Give any generating set as soon as there is one, redundant or not
    #[arg(long, conflicts_with_all = ["fewest", "low_degree"])]
    no_prune: bool,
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

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let session = task.report.session;
        session.watchdog.meter.advise(Advice::NO_PRUNE);
        let statistics = solve(&task.report, task.ring, task.generators, &self.options(session)?)?;
        if self.stats {
            let _ = writeln!(io::stderr(), "{statistics}");
        }
        Ok(Status::Done)
    }
}

/// Computes the syzygies of `generators`, and writes them and their summary.
pub(super) fn solve<F: Field, O, M>(
    report: &Report<'_>,
    ring: &Ring<F, O, M>,
    generators: &[Vector<F>],
    options: &Options,
) -> Outcome<Statistics> {
    let (found, seconds) = timed(|| ring.syzygies_with(generators, options))?;
    let crate::Syzygies { lower_bound, complete, irredundant, algorithm, statistics, .. } = found;
    let (smallest, cut) =
        (found.is_smallest(), options.max_degree.filter(|_| complete == Completeness::Truncated));
    let facts = Facts { lower_bound, smallest, cut, complete, irredundant, algorithm, statistics, seconds };
    let mut listing = Listing::of("syzygies", "syzygies", &found.vectors, Some(generators.len()));
    let length = generators.iter().map(Vector::rank).max().unwrap_or(0);
    Degrees::of(report, ring, generators, length).over(generators).add_to(&mut listing);
    write(report, listing, generators.len(), &facts)?;
    report.session.discard(found);
    Ok(statistics)
}

impl Arguments {
    fn options(&self, session: &Session) -> Outcome<Options> {
        let steps = &self.steps;
        let algorithm = match self.flag.algorithm {
            chosen if *steps == Steps::default() => chosen.unwrap_or_default(),
            None | Some(Algorithm::Auto | Algorithm::C2z) => Algorithm::C2z,
            Some(_) => {
                return Err(Failure::usage("--explain and the --no-... flags are for --algorithm c2z"));
            }
        };
        let mut criteria = Criteria::default();
        criteria.barriers = !steps.no_barriers;
        criteria.rewriting = !steps.no_rewriting;
        criteria.cell_complex = !steps.no_cell_complex;
        criteria.common_factors = !steps.no_common_factors;
        criteria.regular_sequence = !steps.no_regular_sequence;
        let mut options = session
            .options()
            .algorithm(algorithm)
            .criteria(criteria)
            .fewest(self.fewest)
            .low_degree(self.low_degree)
            .prune(!self.no_prune)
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

fn write(report: &Report<'_>, mut listing: Listing<'_>, generators: usize, facts: &Facts) -> Outcome<()> {
    let Facts { lower_bound, smallest, cut, complete, irredundant, algorithm, seconds, .. } = *facts;
    let counts = facts.statistics.counts();

    let size =
        if smallest { "a smallest set".to_owned() } else { format!("no set has fewer than {lower_bound}") };
    let summary = format!(
        "{} of {} in {seconds:.4} s by {}; complete: {}, irredundant: {}; {size}",
        counted(listing.vectors.len(), "syzygy", "syzygies"),
        counted(generators, "generator", "generators"),
        algorithm.name(),
        complete.name(),
        irredundant.name(),
    );
    let statistics: Vec<_> = counts.map(|(key, count)| format!("\"{key}\": {count}")).collect();
    listing.facts.extend([
        ("algorithm", quoted(algorithm.name())),
        ("lower_bound", lower_bound.to_string()),
        ("smallest", smallest.to_string()),
        ("complete", quoted(complete.name())),
        ("irredundant", quoted(irredundant.name())),
        ("statistics", format!("{{{}}}", statistics.join(", "))),
        ("seconds", seconds.to_string()),
    ]);
    listing.facts.extend(cut.map(|degree| ("max_degree", degree.to_string())));
    listing.remarks =
        cut.iter().map(|degree| format!("truncated: this set is cut at degree {degree}")).collect();
    report.answer(listing, &summary)
}
