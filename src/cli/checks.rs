//! The commands that may say no: `lift` and `verify`.

use std::path::PathBuf;

use c2z_algebra::printing::Terms;
use c2z_script::Listing;

use super::failure::{Outcome, Status};
use super::problem::{Command, Input, Task};
use super::report::{Report, counted, quoted, timed};
use crate::Field;

#[derive(Debug, clap::Args)]
pub(super) struct Lift {
    #[command(flatten)]
    input: Input,
    /// The polynomials or vectors to write in the generators, in any input language; it needs no ring
    targets: PathBuf,
}

impl Command for Lift {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let (options, generators) = (task.report.session.options(), task.generators);
        let length = task.length;
        // Singular forgets rows of zeros, so a target may be longer than every generator.
        let targets = task.read_beside(&self.targets, length.unwrap_or(1), length.is_some())?;
        let (cofactors, seconds) = timed(|| task.ring.lift_with(generators, &targets, &options))?;
        let vectors = cofactors.iter().map(|vector| Some(vector.as_ref()? as &dyn Terms)).collect();
        let mut listing = Listing::new("cofactors", "cofactors", vectors, Some(generators.len()));
        task.degrees().over(generators).add_to(&mut listing);
        report_lift(&task.report, listing, seconds)
    }
}

fn report_lift(report: &Report<'_>, mut listing: Listing<'_>, seconds: f64) -> Outcome {
    let members: Vec<_> = listing.vectors.iter().map(Option::is_some).collect();
    let outside: Vec<_> = (1..).zip(&members).filter(|(_, member)| !**member).map(|(i, _)| i).collect();
    listing.remarks =
        outside.iter().map(|i| format!("target {i} is not a member, and has no cofactors")).collect();
    listing.facts.extend([("members", format!("{members:?}")), ("seconds", seconds.to_string())]);
    let (lifted, all) = (members.len() - outside.len(), counted(members.len(), "target", "targets"));
    let first = outside.first().map(|i| format!("; target {i} is not a member")).unwrap_or_default();
    report.answer(listing, &format!("lifted {lifted} of {all} in {seconds:.4} s{first}"))?;
    Ok(if outside.is_empty() { Status::Done } else { Status::No })
}

#[derive(Debug, clap::Args)]
pub(super) struct Verify {
    #[command(flatten)]
    input: Input,
    /// The supposed syzygies, as c2z, Singular, Macaulay2, Mathematica or SymPy writes them
    result: PathBuf,
    /// The judge; auto is buchberger, which shares no code with the matrix engine, unless that takes too long
    #[arg(long, ignore_case = true, value_parser = ["auto", "buchberger", "matrix"], default_value = "auto")]
    algorithm: String,
}

impl Command for Verify {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let (options, generators) = (task.report.session.options(), task.generators);
        let options = options.algorithm(self.algorithm.parse()?);
        let mut vectors = task.read_beside(&self.result, generators.len(), false)?;
        // `module syzygies = 0;` is the empty list.
        if matches!(&vectors[..], [only] if only.is_zero()) {
            vectors.clear();
        }
        let (verdict, seconds) = timed(|| task.ring.verify_with(generators, &vectors, &options))?;
        let entries = |vector: &crate::Vector<F>| {
            (0..generators.len()).map(|i| task.ring.display(&vector.entry(i))).collect()
        };
        let findings = Findings {
            wrong: verdict.wrong,
            missing: verdict.missing.as_ref().map(entries),
            redundant: verdict.redundant,
            judge: verdict.algorithm.name(),
        };
        findings.report(&task.report, vectors.len(), seconds)
    }
}

/// A verdict, whatever its field.
struct Findings {
    wrong: Option<usize>,
    missing: Option<Vec<String>>,
    redundant: Option<usize>,
    judge: &'static str,
}

impl Findings {
    fn report(&self, report: &Report<'_>, count: usize, seconds: f64) -> Outcome {
        let (wrong, redundant) = (self.wrong.map(|i| i + 1), self.redundant.map(|i| i + 1));
        let answers = [
            ("syzygies", wrong.map(|i| format!("vector {i} is wrong: it is not a syzygy"))),
            (
                "complete",
                self.missing
                    .as_ref()
                    .map(|entries| format!("this syzygy is missing: [{}]", entries.join(", "))),
            ),
            (
                "irredundant",
                redundant.map(|i| format!("vector {i} is redundant: it lies in the module of the others")),
            ),
        ];
        report.session.write(|out| {
            if !report.is_json() {
                return answers.iter().try_for_each(|(question, fault)| match fault {
                    Some(fault) => writeln!(out, "{question}: no, {fault}"),
                    None => writeln!(out, "{question}: yes"),
                });
            }
            report.writer().open_json(out)?;
            write!(out, "\n \"count\": {count}, \"algorithm\": \"{}\"", self.judge)?;
            answers.iter().try_for_each(|(question, fault)| write!(out, ", {}: {}", quoted(question), fault.is_none()))?;
            let [wrong, redundant] = [wrong, redundant].map(serde_json::Value::from);
            let missing = serde_json::Value::from(self.missing.clone());
            writeln!(out, ",\n \"wrong\": {wrong}, \"missing\": {missing}, \"redundant\": {redundant}, \"seconds\": {seconds}}}")
        })?;
        let right = answers.iter().all(|(_, fault)| fault.is_none());
        let (verdict, vectors) =
            (if right { "accepted" } else { "rejected" }, counted(count, "vector", "vectors"));
        report.sum_up(&format!("{verdict} {vectors} in {seconds:.4} s by {}", self.judge));
        Ok(if right { Status::Done } else { Status::No })
    }
}
