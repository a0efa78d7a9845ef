//! One command on one problem: how to run c2z, and how to have Singular judge the answer.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::judges::{Judge, MACAULAY2, SINGULAR};
use crate::problem::Problem;

/// Why a trial did not end in agreement.
#[derive(Clone, Debug)]
pub enum Stop {
    /// `claim` should hold and does not. Shrinking keeps the claim, while the detail may change.
    Disagreement {
        claim: String,
        detail: String,
    },
    /// Of time, memory or size.
    C2zReachedLimit,
    JudgeTimedOut,
    /// It crashed, or its exponents overflowed.
    JudgeGaveUp,
}

impl Stop {
    pub fn disagreement(claim: &str, detail: &str) -> Self {
        Self::Disagreement { claim: claim.to_owned(), detail: detail.to_owned() }
    }
}

pub fn require(claim: &str, holds: bool) -> Result<(), Stop> {
    if holds { Ok(()) } else { Err(Stop::disagreement(claim, "")) }
}

/// A run of c2z, as a report needs it.
#[derive(Clone, Default)]
pub struct Run {
    pub command: String,
    pub flags: Vec<String>,
    pub second_file: Option<String>,
    pub output: String,
}

/// c2z and its judges.
pub struct Programs<'a> {
    c2z: &'a Path,
    limit: Duration,
    singular: Judge,
    pub macaulay2: Judge,
    folder: TempDir,
    pub last_run: Run,
}

/// What c2z said.
pub struct Answer {
    pub json: Value,
    /// Whether the exit status was 1.
    pub said_no: bool,
}

impl<'a> Programs<'a> {
    pub fn new(c2z: &'a Path, limit: Duration) -> Self {
        let folder = TempDir::new().expect("a temporary folder");
        let [singular, macaulay2] = [&SINGULAR, &MACAULAY2].map(|language| Judge::new(language, limit));
        Self { c2z, limit, singular, macaulay2, folder, last_run: Run::default() }
    }

    /// Runs a command of c2z. Every problem is valid, so a refusal or a crash is a disagreement.
    pub fn c2z(
        &mut self,
        name: &str,
        flags: &[String],
        problem: &Problem,
        second_file: Option<&str>,
    ) -> Result<Answer, Stop> {
        let mut command = Command::new(self.c2z);
        command.args([name, "-"]);
        if let Some(text) = second_file {
            let path = self.folder.path().join("second.sing");
            // Some file systems write a file to disk at once if it replaces the contents of another.
            let _ = std::fs::remove_file(&path);
            std::fs::write(&path, text).expect("a temporary file");
            command.arg(path);
        }
        command.args(flags).args(["--format=json", "--quiet", "--threads=1", "--max-memory=1G"]);
        command.arg(format!("--timeout={}", self.limit.as_secs_f64()));
        // Clearing huge pages would take most of so short a run.
        command.env("MIMALLOC_ALLOW_THP", "0");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child =
            command.spawn().unwrap_or_else(|error| panic!("cannot start {:?}: {error}", self.c2z));
        // If c2z ends before it has read this, its status tells why.
        let _ = child.stdin.take().unwrap().write_all(problem.text().as_bytes());
        let ended = child.wait_with_output().expect("the output of c2z");

        let (output, errors) =
            (String::from_utf8_lossy(&ended.stdout), String::from_utf8_lossy(&ended.stderr));
        self.last_run = Run {
            command: name.to_owned(),
            flags: flags.to_vec(),
            second_file: second_file.map(str::to_owned),
            output: format!("{output}{errors}"),
        };
        match (ended.status.code(), serde_json::from_str(&output)) {
            (Some(status @ (0 | 1)), Ok(json)) => Ok(Answer { json, said_no: status == 1 }),
            (Some(3), _) if errors.contains("limit") || errors.contains("--timeout") => {
                Err(Stop::C2zReachedLimit)
            }
            _ => Err(Stop::disagreement("c2z answers", &ended.status.to_string())),
        }
    }

    /// The lines that a script prints, with the problem declared in `order`. A false `claim` in it stops the trial.
    pub fn singular_in(&mut self, order: &str, problem: &Problem, script: &str) -> Result<Vec<String>, Stop> {
        let lines = self.singular.ask(&format!("{}{script}\nkill r;", problem.for_the_judge(order)))?;
        match lines.iter().find_map(|line| line.strip_prefix("false: ")) {
            Some(claim) => Err(Stop::disagreement(claim, "")),
            None => Ok(lines),
        }
    }

    /// For what does not depend on the order, Singular gets its fastest.
    pub fn singular(&mut self, problem: &Problem, script: &str) -> Result<Vec<String>, Stop> {
        self.singular_in("dp", problem, script)
    }
}
