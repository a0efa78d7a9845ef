//! The counts of a hunt, and the files that it leaves.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::problem::Problem;
use crate::trial::{Run, Stop};

#[derive(Default)]
struct Counts {
    agreed: u64,
    disagreed: u64,
    c2z_reached_limit: u64,
    judge_timed_out: u64,
    judge_gave_up: u64,
}

/// How the trials of each command ended.
#[derive(Default)]
pub struct Tally {
    pub draws: u64,
    commands: BTreeMap<&'static str, Counts>,
}

impl Tally {
    pub fn add(&mut self, command: &'static str, outcome: &Result<(), Stop>) {
        let counts = self.commands.entry(command).or_default();
        *match outcome {
            Ok(()) => &mut counts.agreed,
            Err(Stop::Disagreement { .. }) => &mut counts.disagreed,
            Err(Stop::C2zReachedLimit) => &mut counts.c2z_reached_limit,
            Err(Stop::JudgeTimedOut) => &mut counts.judge_timed_out,
            Err(Stop::JudgeGaveUp) => &mut counts.judge_gave_up,
        } += 1;
    }

    pub fn disagreements(&self) -> u64 {
        self.commands.values().map(|counts| counts.disagreed).sum()
    }

    /// Whether nine in ten trials of each command had a verdict. A hunt that judges little must not pass.
    pub fn is_conclusive(&self) -> bool {
        self.draws > 0
            && self.commands.values().all(|counts| 10 * (counts.agreed + counts.disagreed) >= 9 * self.draws)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "command     agreed  disagreed  c2z at a limit  judge timed out  judge gave up")?;
        for (command, counts) in &self.commands {
            let Counts { agreed, disagreed, c2z_reached_limit, judge_timed_out, judge_gave_up } = counts;
            writeln!(
                out,
                "{command:<9} {agreed:>8} {disagreed:>10} {c2z_reached_limit:>15} {judge_timed_out:>16} {judge_gave_up:>14}"
            )?;
        }
        Ok(())
    }
}

/// Writes the problem as `name.sing`, under comments that say what went wrong and how to see it again.
pub fn save(
    folder: &Path,
    name: &str,
    headline: &str,
    problem: &Problem,
    run: &Run,
) -> std::io::Result<PathBuf> {
    const SHOWN_OF_A_LINE: usize = 200;
    std::fs::create_dir_all(folder)?;
    let mut arguments = vec![run.command.clone(), format!("{name}.sing")];
    if let Some(text) = &run.second_file {
        let second = format!("{name}.second.sing");
        std::fs::write(folder.join(&second), text)?;
        arguments.push(second);
    }
    arguments.extend_from_slice(&run.flags);
    let mut text = format!("// {headline}\n");
    if !run.command.is_empty() {
        text += &format!("// $ c2z {}\n", arguments.join(" "));
    }
    text.extend(run.output.lines().map(|line| format!("// {line:.SHOWN_OF_A_LINE$}\n")));
    let path = folder.join(format!("{name}.sing"));
    std::fs::write(&path, text + &problem.text())?;
    Ok(path)
}
