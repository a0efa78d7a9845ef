//! The differential hunt: draws problems, runs every command of c2z on each, has Singular and Macaulay2 judge the answers,
//! and shrinks a disagreement to a small file. `cargo test --test hunt -- --help` lists the arguments.
//!
//! `draw` makes a `problem`; `commands`, `resolutions` and `operations` say what must hold, with the procedures of
//! `judge.sing`; `trial` and `judges` run the programs; `shrink` and `report` deal with what is found.

mod commands;
mod draw;
mod judges;
mod operations;
mod problem;
mod report;
mod resolutions;
mod shrink;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use clap::Parser;

use commands::{COMMANDS, Check};
use draw::Dice;
use problem::Problem;
use report::Tally;
use trial::{Programs, Run, Stop};

/// Shrinking one disagreement stops after this long, with what it has.
const TIME_TO_SHRINK: Duration = Duration::from_secs(30);

const DRAWS_BETWEEN_REPORTS: u64 = 5000;

/// Runs c2z beside Singular on random problems
#[derive(Parser)]
struct Arguments {
    /// The time budget [default: 60, or none beside --draws]
    #[arg(long)]
    seconds: Option<u64>,
    /// Stop after this many problems
    #[arg(long)]
    draws: Option<u64>,
    /// With its number, this determines a draw
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of the first draw
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// The c2z to judge
    #[arg(long, default_value = env!("CARGO_BIN_EXE_c2z"))]
    program: PathBuf,
    /// Hunt in these commands alone
    #[arg(long, value_delimiter = ',', value_parser = COMMANDS.map(|(name, _)| name))]
    commands: Vec<String>,
    /// The milliseconds that either program has for one question
    #[arg(long, default_value_t = 1000)]
    limit: u64,
    /// Stop after this many disagreements
    #[arg(long, default_value_t = 10)]
    disagreements: u64,
    /// The number of draws at a time, each with its own Singular
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// Where the disagreements go; the problems without a verdict go to `undecided` in it
    #[arg(long, default_value = "target/hunt")]
    folder: PathBuf,
}

struct Hunt {
    arguments: Arguments,
    start: Instant,
    draws_begun: AtomicU64,
    tally: Mutex<Tally>,
}

impl Hunt {
    /// The number of the next draw, while the budget lasts.
    fn next_draw(&self) -> Option<u64> {
        let Arguments { seconds, draws, first, disagreements, .. } = self.arguments;
        let seconds = seconds.unwrap_or(if draws.is_some() { u64::MAX } else { 60 });
        let begun = self.draws_begun.fetch_add(1, Ordering::Relaxed);
        let goes_on = self.start.elapsed().as_secs() < seconds
            && draws.is_none_or(|draws| begun < draws)
            && self.tally.lock().unwrap().disagreements() < disagreements;
        goes_on.then_some(first + begun)
    }

    fn work(&self) {
        let Arguments { program, limit, seed, commands, .. } = &self.arguments;
        let mut programs = Programs::new(program, Duration::from_millis(*limit));
        let is_chosen = |name: &str| commands.is_empty() || commands.iter().any(|chosen| chosen == name);
        while let Some(number) = self.next_draw() {
            let mut dice = Dice::new(*seed, number);
            let kind = draw::kind(&mut dice);
            let problem = draw::problem(&mut dice, kind);
            for (name, check) in COMMANDS {
                let flags_seed = dice.below(usize::MAX) as u64;
                if is_chosen(name) {
                    let outcome =
                        self.try_command(&mut programs, &problem, number, (name, check), flags_seed);
                    self.tally.lock().unwrap().add(name, &outcome);
                }
            }
            let mut tally = self.tally.lock().unwrap();
            tally.draws += 1;
            if tally.draws.is_multiple_of(DRAWS_BETWEEN_REPORTS) {
                println!("{}", self.summary(&tally));
            }
        }
    }

    /// Runs one check, and leaves a file unless the programs agree.
    fn try_command(
        &self,
        programs: &mut Programs<'_>,
        problem: &Problem,
        number: u64,
        (command, check): (&str, Check),
        flags_seed: u64,
    ) -> Result<(), Stop> {
        let mut attempt = |problem: &Problem| {
            programs.last_run = Run::default();
            let outcome = check(programs, problem, &mut Dice::new(flags_seed, 0));
            (outcome, std::mem::take(&mut programs.last_run))
        };
        let (Err(stop), mut run) = attempt(problem) else { return Ok(()) };
        let Arguments { seed, folder, .. } = &self.arguments;
        let name = format!("{command}-{seed}-{number}");
        let Stop::Disagreement { claim, detail } = &stop else {
            report::save(&folder.join("undecided"), &name, &format!("{stop:?}"), problem, &run)
                .expect("a report");
            return Err(stop);
        };

        let deadline = Instant::now() + TIME_TO_SHRINK;
        let small = shrink::shrink(problem.clone(), |smaller| {
            Instant::now() < deadline
                && match attempt(smaller) {
                    (Err(Stop::Disagreement { claim: same, .. }), smaller_run) if same == *claim => {
                        run = smaller_run;
                        true
                    }
                    _ => false,
                }
        });
        let headline = format!("It is false that {claim}. {detail}");
        let path = report::save(folder, &name, headline.trim_end(), &small, &run).expect("a report");
        println!("{}: {headline}\n{}", path.display(), small.text());
        Err(stop)
    }

    fn summary(&self, tally: &Tally) -> String {
        let (seed, seconds) = (self.arguments.seed, self.start.elapsed().as_secs());
        format!(
            "{} draws of seed {seed} in {seconds} s: {} disagreements",
            tally.draws,
            tally.disagreements()
        )
    }
}

fn main() -> ExitCode {
    let hunt = Hunt {
        arguments: Arguments::parse(),
        start: Instant::now(),
        draws_begun: AtomicU64::new(0),
        tally: Mutex::default(),
    };
    std::thread::scope(|scope| {
        for _ in 0..hunt.arguments.jobs {
            scope.spawn(|| hunt.work());
        }
    });
    let tally = hunt.tally.lock().unwrap();
    println!("{tally}{}", hunt.summary(&tally));
    if !tally.is_conclusive() {
        println!("too few trials had a verdict; raise --limit");
    }
    if tally.disagreements() == 0 && tally.is_conclusive() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
