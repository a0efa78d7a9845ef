//! The commands that make one ideal or module from others.

use std::path::PathBuf;

use c2z_script::Listing;

use super::degrees::Degrees;
use super::failure::{Failure, Outcome, Status};
use super::meter::Advice;
use super::problem::{Command, Input, Task, flag};
use super::report::{Report, counted, quoted, timed};
use crate::{Field, Options, Vectors};

/// The flags of all of them.
#[derive(Debug, clap::Args)]
pub(super) struct Kernel {
    #[command(flatten)]
    input: Input,
    /// Turn `probable` into `proved` in exact arithmetic, or fail
    #[arg(long)]
    certify: bool,
    /// Give any generators as soon as there are some, and not irredundant ones
    #[arg(long)]
    no_prune: bool,
}

#[derive(Debug, clap::Args)]
pub(super) struct Eliminate {
    #[command(flatten)]
    first: Kernel,
    /// The variables to get rid of: x,y or 'x(1..4)'
    #[arg(long, value_name = "NAMES")]
    drop: String,
}

#[derive(Debug, clap::Args)]
pub(super) struct TwoFiles {
    #[command(flatten)]
    first: Kernel,
    /// More polynomials or vectors, in any input language; it needs no ring
    other: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Reduce,
    Intersect,
    Quotient,
    Saturate,
    Modulo,
}

impl Kernel {
    fn options<F: Field>(&self, task: &Task<'_, F>) -> Options {
        task.report.session.watchdog.meter.advise(Advice::NO_PRUNE);
        task.report
            .session
            .options()
            .certify(self.certify)
            .prune(!self.no_prune)
            .rank(task.length.unwrap_or(1))
    }

    fn nouns(&self) -> [&'static str; 2] {
        if self.no_prune {
            ["generator", "generators"]
        } else {
            ["irredundant generator", "irredundant generators"]
        }
    }
}

/// Writes what an operation found, as vectors of `length` entries or else as polynomials.
fn answer<F: Field>(
    report: &Report<'_>,
    (found, seconds): (Vectors<F>, f64),
    length: Option<usize>,
    degrees: Degrees,
    nouns: [&str; 2],
) -> Outcome {
    let mut listing = Listing::of("result", "generators", &found.vectors, length);
    degrees.add_to(&mut listing);
    listing.facts.extend([("certainty", quoted(found.certainty.name())), ("seconds", seconds.to_string())]);
    let count = counted(found.vectors.len(), nouns[0], nouns[1]);
    report.answer(listing, &format!("{count} in {seconds:.4} s; {}", found.certainty))?;
    Ok(Status::Done)
}

impl TwoFiles {
    pub fn input(&self) -> &Input {
        &self.first.input
    }

    pub fn run<F: Field>(&self, operation: Binary, task: &Task<'_, F>) -> Outcome {
        let (ring, generators, options) = (task.ring, task.generators, self.first.options(task));
        let may_be_ideal = matches!(operation, Binary::Quotient | Binary::Saturate);
        let other = task.read_other(&self.other, may_be_ideal)?;
        let (others, is_ideal) = (&other.columns[..], other.is_ideal() || other.rows == 1);
        if operation == Binary::Saturate && !is_ideal {
            return Err(Failure::usage(
                "`saturate` takes the powers of an ideal, and the second file holds vectors",
            ));
        }
        let found = timed(|| match operation {
            Binary::Reduce => ring.reduce_with(generators, others, &options),
            Binary::Intersect => ring.intersect_with(generators, others, &options),
            Binary::Quotient if is_ideal => ring.colon_with(generators, others, &options),
            Binary::Quotient => ring.colon_module_with(generators, others, &options),
            Binary::Saturate => ring.saturate_with(generators, others, &options),
            Binary::Modulo => ring.modulo_with(generators, others, &options),
        })?;
        // Singular forgets rows of zeros, so the second file may have longer vectors.
        let own_length = task.length.map(|length| length.max(other.rows));
        let (length, degrees) = match operation {
            Binary::Modulo => (Some(generators.len()), task.degrees().over(generators)),
            Binary::Quotient if !is_ideal => (None, Degrees::of(&task.report, ring, &found.0.vectors, 1)),
            _ => (own_length, task.degrees()),
        };
        let nouns =
            if operation == Binary::Reduce { ["normal form", "normal forms"] } else { self.first.nouns() };
        answer(&task.report, found, length, degrees, nouns)
    }
}

impl Command for Eliminate {
    fn input(&self) -> &Input {
        &self.first.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let variables = positions(&self.drop, task.ring.variables())?;
        let found =
            timed(|| task.ring.eliminate_with(task.generators, &variables, &self.first.options(task)))?;
        answer(&task.report, found, task.length, task.degrees(), self.first.nouns())
    }
}

/// The numbers of the variables that `--drop` names.
fn positions(names: &str, variables: &[String]) -> Outcome<Vec<usize>> {
    let position = |name: String| {
        let unknown = || Failure::usage(format!("--drop: the ring has no variable `{name}`"));
        variables.iter().position(|own| *own == name).ok_or_else(unknown)
    };
    flag("--drop", Some(names), c2z_script::parse_variables)?.into_iter().flatten().map(position).collect()
}

impl Command for Kernel {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        if task.length.is_some_and(|length| length > 1) {
            return Err(Failure::usage(
                "`kernel` takes polynomials; the linear relations among vectors are what `syz` gives",
            ));
        }
        let ((ring, found), seconds) = timed(|| task.ring.kernel_with(task.generators, &self.options(task)))?;
        let spec = c2z_script::RingSpec {
            field: task.report.ring.field.clone(),
            variables: ring.variables().to_vec(),
            ..Default::default()
        };
        let report = Report::new(task.report.session, spec, Vec::new())?;
        let degrees = Degrees::of(&report, &ring, &found.vectors, 1);
        answer(&report, (found, seconds), None, degrees, self.nouns())
    }
}
