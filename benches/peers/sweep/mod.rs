//! Every command on many `kinds` of input, on one thread, beside Singular's fastest method for each of the `jobs`.
//! It looks for cliffs, so the worst ratios come first.

mod jobs;
mod kinds;

use std::fs;

use tempfile::NamedTempFile;

use self::jobs::{JOBS, Job, PARTS, Part};
use crate::process::{self, C2Z, figure, head, line};
use crate::programs::{SINGULAR, TICK, file, number_after, path};
use crate::{Result, Settings};

/// c2z should take at most so many times Singular's seconds, and so many more.
const ALLOWED_TIME: (f64, f64) = (1.5, 0.02);
/// The same in megabytes.
const ALLOWED_MEMORY: (f64, f64) = (3.0, 50.0);

/// Enough for Singular to start and to read.
const START_UP: f64 = 0.25;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

struct Row {
    kind: String,
    job: &'static str,
    /// `None` if it did not end within the limit.
    ours: Option<Cost>,
    /// `None` if it took longer than c2z, or refused.
    theirs: Option<(&'static str, Cost)>,
}

impl Row {
    /// c2z's share of what is allowed, in time and in memory. Above 1 is a cliff.
    fn shares(&self, limit: f64) -> Option<[f64; 2]> {
        let (_, theirs) = self.theirs?;
        let ours = self.ours.unwrap_or(Cost { seconds: limit, megabytes: 0.0 });
        let share = |own: f64, other: f64, (times, plus): (f64, f64)| own / (times * other + plus);
        Some([
            share(ours.seconds, theirs.seconds, ALLOWED_TIME),
            share(ours.megabytes, theirs.megabytes, ALLOWED_MEMORY),
        ])
    }
}

/// A script that declares `input`, with its parts written out for c2z.
struct Problem {
    script: String,
    first_variable: String,
    /// For each of [`Part::ALL`], a file with the ring and one without.
    files: Vec<[NamedTempFile; 2]>,
}

impl Problem {
    fn new(script: &str) -> Result<Self> {
        let print = |part: &Part| format!("typeof({0}) + \" {0} = \" + string({0}) + \";\";", part.name());
        let prints: String = Part::ALL.iter().map(print).collect();
        let maker = file(&format!("{script}{PARTS} varstr(1); {prints} quit;"))?;
        let made = process::bare(&[&SINGULAR[..], &[path(&maker)]].concat())?.ok_or("Singular was killed")?;
        let printed = fs::read_to_string(made.out.path())?;
        let lines: Vec<_> = printed.lines().collect();
        let Some((first_variable, parts)) = lines.split_first().filter(|all| all.1.len() == Part::ALL.len())
        else {
            return Err(format!("Singular cannot take the input apart: {printed:.500}").into());
        };
        let with_ring = |(part, text): (&Part, &&str)| match part {
            Part::Input => Ok([file(script)?, file(text)?]),
            _ => Ok([file(&format!("{script}\n{text}"))?, file(text)?]),
        };
        let files = Part::ALL.iter().zip(parts).map(with_ring).collect::<Result<_>>()?;
        Ok(Self { script: script.to_owned(), first_variable: (*first_variable).to_owned(), files })
    }

    fn ours(&self, job: &Job, limit: f64) -> Result<Option<Cost>> {
        let mut words = vec![C2Z];
        words.extend(
            job.command.iter().map(|&word| if word == "FIRST" { &self.first_variable } else { word }),
        );
        words.extend(job.files.iter().enumerate().map(|(at, &part)| path(&self.files[part as usize][at])));
        words.extend(["--threads", "1"]);
        let Some(run) = process::once(&words, limit)? else { return Ok(None) };
        Ok(Some(Cost { seconds: number_after(" in ", &run.err)?, megabytes: run.megabytes }))
    }

    /// Each method gets no more time than the best before it took.
    fn theirs(&self, job: &Job, mut limit: f64) -> Result<Option<(&'static str, Cost)>> {
        let mut best = None;
        for method in job.methods {
            let library = if method.starts_with("sat(") { "LIB \"elim.lib\";" } else { "" };
            let reduced = if job.name == "gb" { "option(redSB); option(redTail);" } else { "" };
            let script = file(&format!(
                "{library}{}{PARTS}{reduced} int started = rtimer;\ndef found = {method};\nrtimer - started; quit;",
                self.script
            ))?;
            let start_up = if library.is_empty() { START_UP } else { 2.0 * START_UP };
            let words = [&SINGULAR[..], &[path(&script)]].concat();
            // A method that does not fit the input crashes, or prints an error in place of the time.
            let Ok(Some(run)) = process::once(&words, limit + start_up) else { continue };
            let ticks = fs::read_to_string(run.out.path())?.trim().parse::<f64>();
            if let Some(seconds) = ticks.ok().map(|ticks| ticks * TICK).filter(|&seconds| seconds < limit) {
                (best, limit) = (Some((*method, Cost { seconds, megabytes: run.megabytes })), seconds);
            }
        }
        Ok(best)
    }
}

/// The files that are named, and the kinds whose names hold one of the other words.
fn scripts(settings: &Settings) -> Result<Vec<(String, String)>> {
    let (files, words): (Vec<_>, Vec<_>) =
        settings.inputs.iter().partition(|word| std::path::Path::new(word).is_file());
    let mut scripts = kinds::all(settings.seed);
    scripts.retain(|(name, _)| settings.inputs.is_empty() || words.iter().any(|word| name.contains(*word)));
    for path in files {
        let name = std::path::Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
        scripts.push((name.into_owned(), fs::read_to_string(path)?));
    }
    Ok(scripts)
}

pub fn run(settings: &Settings) -> Result {
    let limit = settings.sweep_limit;
    let mut rows = Vec::new();
    for (kind, script) in scripts(settings)? {
        let problem = Problem::new(&script).map_err(|error| format!("{kind}: {error}"))?;
        for job in JOBS
            .iter()
            .filter(|job| settings.jobs.is_empty() || settings.jobs.iter().any(|own| own == job.name))
        {
            let ours = problem.ours(job, limit).map_err(|error| format!("{kind}: {error}"))?;
            // No time of Singular's could make a cliff of a run this small.
            let is_small = |own: Cost| own.seconds < ALLOWED_TIME.1 / 2.0 && own.megabytes < ALLOWED_MEMORY.1;
            let theirs = match ours {
                Some(own) if is_small(own) => None,
                _ => problem.theirs(job, ours.map_or(limit, |own| own.seconds))?,
            };
            rows.push(Row { kind: kind.clone(), job: job.name, ours, theirs });
        }
    }
    report(rows, limit);
    Ok(())
}

fn report(mut rows: Vec<Row>, limit: f64) {
    let worst = |row: &Row| row.shares(limit).map_or(0.0, |[time, memory]| time.max(memory));
    rows.sort_by(|a, b| worst(b).total_cmp(&worst(a)));
    let columns = ["kind", "job", "c2z (s)", "Singular (s)", "method", "time ÷ allowed", "memory ÷ allowed"];
    head("The sweep: where Singular is the faster", &columns);
    for row in &rows {
        let Some(((method, theirs), shares)) = row.theirs.zip(row.shares(limit)) else { continue };
        let ours = row.ours.map_or(format!("> {limit}"), |ours| figure(ours.seconds));
        let cells =
            [row.kind.clone(), row.job.to_owned(), ours, figure(theirs.seconds), format!("`{method}`")];
        line(&[&cells[..], &shares.map(|share| format!("{share:.2}"))].concat());
    }
    let cliffs = rows.iter().filter(|row| worst(row) > 1.0).count();
    let open: Vec<_> = rows.iter().filter(|row| row.ours.is_none() && row.theirs.is_none()).collect();
    println!(
        "\nOf {} runs, {cliffs} take more than is allowed. Neither program ends {} within {limit} s:",
        rows.len(),
        open.len()
    );
    open.iter().for_each(|row| println!("- {} {}", row.kind, row.job));
    println!();
}
