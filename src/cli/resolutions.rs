//! The commands on the cokernel: `betti`, `res` and `hilbert`.

use std::sync::Arc;

use c2z_script::{Format, Listing};

use super::failure::{Failure, Outcome, Status};
use super::problem::{Command, Input, Task};
use super::report::{Report, counted, quoted, timed};
use super::tables::{self, Fact};
use crate::{BettiTable, Certainty, Field, HilbertSeries, Options};

/// The flags of all three.
#[derive(Debug, clap::Args)]
pub(super) struct Hilbert {
    #[command(flatten)]
    input: Input,
    /// The degree of each component, such as 0,1,1 [default: as low as possible from 0 up]
    #[arg(long, value_name = "DEGREES", value_delimiter = ',')]
    pub shifts: Option<Vec<u32>>,
    /// Turn `probable` into `proved` in exact arithmetic, or fail
    #[arg(long)]
    certify: bool,
}

#[derive(Debug, clap::Args)]
pub(super) struct Betti {
    #[command(flatten)]
    pub cokernel: Hilbert,
    /// Stop after N steps; a quotient ring needs this
    #[arg(long, value_name = "N")]
    length: Option<usize>,
    /// Stop above degree N
    #[arg(long, value_name = "N")]
    max_degree: Option<u32>,
    /// Give the degrees in the finest grading that the input has
    #[arg(long)]
    multigraded: bool,
}

#[derive(Debug, clap::Args)]
pub(super) struct Res {
    #[command(flatten)]
    pub table: Betti,
}

impl Hilbert {
    fn options(&self, report: &Report<'_>, rank: Option<usize>) -> Options {
        let mut options = report.session.options().certify(self.certify).rank(rank.unwrap_or(1));
        options.weights = report.ring.grading();
        self.shifts.iter().cloned().fold(options, Options::shifts)
    }
}

impl Betti {
    /// They leave the table so far with the watchdog, for a run that is stopped.
    fn options(&self, report: &Report<'_>, rank: Option<usize>) -> Options {
        let options = self.cokernel.options(report, rank).multigraded(self.multigraded);
        let options = self.max_degree.into_iter().fold(options, Options::max_degree);
        let (watchdog, format, head) =
            (Arc::clone(&report.session.watchdog), report.format(), report.json_head());
        self.length.into_iter().fold(options, Options::length).on_table(move |table| {
            let (table, head) = (table.clone(), head.clone());
            watchdog.leave_last_words(Box::new(move || unfinished(&table, format, &head)));
        })
    }
}

/// The table of a run that was stopped.
fn unfinished(table: &BettiTable, format: Format, json_head: &str) -> String {
    if format == Format::Json {
        let mut facts = tables::facts(table);
        let unknown = serde_json::json!(table.unknown().collect::<Vec<_>>());
        facts.extend([
            ("unknown", unknown.to_string()),
            ("truncated", "true".to_owned()),
            ("stopped", "true".to_owned()),
        ]);
        return json_head.to_owned() + &tables::closed(&facts);
    }
    // No program may take this for the whole table, so it comes only in the layouts for people.
    let (format, comment) = if format == Format::Latex { (format, "% ") } else { (Format::Singular, "") };
    format!(
        "{}{comment}stopped: entries marked ?, and any beyond those shown, are unknown\n",
        tables::text(table, format)
    )
}

fn closing_facts(certainty: Certainty, truncated: bool, seconds: f64) -> [Fact; 3] {
    [
        ("certainty", quoted(certainty.name())),
        ("truncated", truncated.to_string()),
        ("seconds", seconds.to_string()),
    ]
}

/// Names the grading, unless it is the standard one.
fn grading(weights: &[i64]) -> String {
    if weights.iter().all(|&weight| weight == 1) {
        String::new()
    } else {
        format!("; the variables have degrees {weights:?}")
    }
}

/// What a summary says of a table, after its time.
fn findings(table: &BettiTable) -> String {
    let shape = match table.regularity().zip(table.projective_dimension()) {
        Some((regularity, last)) => format!("regularity {regularity}, projective dimension {last}"),
        None if table.truncated => "truncated".to_owned(),
        None => "the cokernel is zero".to_owned(),
    };
    let fine = table
        .multigraded
        .as_ref()
        .map(|fine| format!("; the variables have multidegrees {:?}", fine.variables));
    format!("{shape}; {}{}", table.certainty, fine.unwrap_or_else(|| grading(&table.weights)))
}

/// Writes a result that is no list of vectors.
fn answer(report: &Report<'_>, text: String, remarks: &[String], summary: &str) -> Outcome {
    let writer = report.writer();
    report.session.write(|out| {
        writer.write_remarks(remarks, out)?;
        out.write_all(text.as_bytes())
    })?;
    report.sum_up(summary);
    Ok(Status::Done)
}

fn truncation(truncated: bool) -> Vec<String> {
    Vec::from_iter(truncated.then(|| "truncated: the resolution may go on beyond this".to_owned()))
}

impl Command for Betti {
    fn input(&self) -> &Input {
        &self.cokernel.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let options = self.options(&task.report, task.length);
        let (table, seconds) = timed(|| task.ring.betti_with(task.generators, &options))?;
        report_table(&task.report, &table, seconds)
    }
}

fn report_table(report: &Report<'_>, table: &BettiTable, seconds: f64) -> Outcome {
    let text = if report.is_json() {
        let mut facts = tables::facts(table);
        facts.extend(closing_facts(table.certainty, table.truncated, seconds));
        report.json_head() + &tables::closed(&facts)
    } else {
        tables::text(table, report.format())
    };
    answer(
        report,
        text,
        &truncation(table.truncated),
        &format!("a Betti table in {seconds:.4} s; {}", findings(table)),
    )
}

impl Command for Res {
    fn input(&self) -> &Input {
        self.table.input()
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let options = self.table.options(&task.report, task.length);
        let (found, seconds) = timed(|| task.ring.res_with(task.generators, &options))?;
        let names: Vec<_> = (1..=found.steps.len().max(1)).map(|step| format!("step{step}")).collect();
        let ranks: Vec<_> =
            std::iter::once(found.components.len()).chain(found.steps.iter().map(Vec::len)).collect();
        let listing = |at: usize| {
            Listing::of(&names[at], &names[at], found.steps.get(at).into_iter().flatten(), Some(ranks[at]))
        };
        // A script gets a `step1` even if it is empty.
        let count = if task.report.is_json() { found.steps.len() } else { names.len() };
        let steps: Vec<_> = (0..count).map(listing).collect();
        let mut remarks = truncation(found.truncated);
        let kept: Vec<_> = found.components.iter().map(|component| component + 1).collect();
        if kept.len() < task.length.unwrap_or(1) {
            remarks.push(format!(
                "constant entries make components needless; step1 has the components {kept:?}"
            ));
        }
        let mut facts = found.betti.as_ref().map(tables::facts).unwrap_or_default();
        facts.extend([("ranks", format!("{ranks:?}")), ("components", format!("{kept:?}"))]);
        facts.extend(closing_facts(found.certainty, found.truncated, seconds));
        let (kind, findings) = match &found.betti {
            Some(table) => ("a minimal resolution", findings(table)),
            None if found.truncated => {
                ("a resolution", format!("no grading, irredundant, truncated; {}", found.certainty))
            }
            None => ("a resolution", format!("no grading, irredundant; {}", found.certainty)),
        };
        let summary = format!(
            "{kind} of {} with ranks {ranks:?} in {seconds:.4} s; {findings}",
            counted(found.steps.len(), "step", "steps")
        );
        let outcome = report_steps(&task.report, &steps, remarks, &facts, &summary);
        drop(steps);
        task.report.session.discard(found);
        outcome
    }
}

fn report_steps(
    report: &Report<'_>,
    steps: &[Listing<'_>],
    mut remarks: Vec<String>,
    facts: &[Fact],
    summary: &str,
) -> Outcome {
    let writer = report.writer();
    report.session.write(|out| {
        if report.session.with_ring() {
            writer.write_ring(&mut remarks, out)?;
        }
        writer.write_remarks(&remarks, out)?;
        writer.write_steps(steps, facts, out)
    })?;
    report.sum_up(summary);
    Ok(Status::Done)
}

impl Command for Hilbert {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let options = self.options(&task.report, task.length);
        let (series, seconds) = timed(|| task.ring.hilbert_with(task.generators, &options))?;
        report_series(&task.report, &series, seconds)
    }
}

fn report_series(report: &Report<'_>, series: &HilbertSeries, seconds: f64) -> Outcome {
    let dimension = tables::dimension(series);
    let text = if report.is_json() {
        let polynomial = tables::hilbert_polynomial(series, Format::Json);
        let facts = [
            ("numerator", dense_numerator(series)?),
            ("weights", format!("{:?}", series.weights)),
            ("polynomial", serde_json::Value::from(polynomial).to_string()),
            ("dimension", dimension.to_string()),
            ("degree", series.degree.to_string()),
            ("certainty", quoted(series.certainty.name())),
            ("seconds", seconds.to_string()),
        ];
        report.json_head() + &tables::closed(&facts)
    } else {
        tables::series_text(series, report.format())
    };
    let (degree, certainty, grading) = (&series.degree, series.certainty, grading(&series.weights));
    let summary = format!(
        "a Hilbert series in {seconds:.4} s; dimension {dimension}, degree {degree}; {certainty}{grading}"
    );
    answer(report, text, &[], &summary)
}

/// The coefficients from degree 0 up, zeros too.
fn dense_numerator(series: &HilbertSeries) -> Outcome<String> {
    const MOST_COEFFICIENTS: i64 = 1 << 24;
    let mut coefficients = Vec::new();
    for (degree, coefficient) in series.numerator() {
        if degree >= MOST_COEFFICIENTS {
            return Err(Failure::new(
                Status::Limit,
                format!("JSON lists every coefficient up to degree {degree}; take another format"),
            ));
        }
        coefficients.resize(degree as usize, "0".to_owned());
        coefficients.push(coefficient.to_string());
    }
    Ok(format!("[{}]", coefficients.join(", ")))
}
