//! The time and the memory of whole processes. It needs GNU `time` and `timeout`.

use std::error::Error;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::NamedTempFile;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const C2Z: &str = env!("CARGO_BIN_EXE_c2z");

#[derive(Debug)]
pub struct Process {
    pub seconds: f64,
    pub megabytes: f64,
    /// Standard output, which may be too large to hold.
    pub out: NamedTempFile,
    pub err: String,
}

/// A command that also finds what `.ci/install` installs.
pub fn command(words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    let own = C2Z.trim_end_matches("c2z");
    let path = format!("{own}:{ROOT}/target/tools/bin:{}", std::env::var("PATH").unwrap_or_default());
    command.args(&words[1..]).env("PATH", path).stdin(Stdio::null());
    command
}

/// Runs a program once. `None` says that it did not end within `limit` seconds.
pub fn once(words: &[&str], limit: f64) -> Result<Option<Process>, Box<dyn Error>> {
    let (memory, limit) = (NamedTempFile::new()?, limit.to_string());
    let report = format!("--output={}", memory.path().display());
    let watchers = ["time", "--format=%M", &report, "timeout", "--foreground", "--signal=KILL", &limit];
    let Some(process) = bare(&[&watchers, words].concat())? else { return Ok(None) };
    let kilobytes: f64 = fs::read_to_string(memory.path())?.trim().parse()?;
    Ok(Some(Process { megabytes: kilobytes / 1024.0, ..process }))
}

/// Runs a program with nothing around it, which would cost a millisecond or two. Memory is not measured.
pub fn bare(words: &[&str]) -> Result<Option<Process>, Box<dyn Error>> {
    const TIMED_OUT: i32 = 124;
    const KILLED: i32 = 128 + 9;
    let out = NamedTempFile::new()?;
    let mut command = command(words);
    command.stdout(File::create(out.path())?);
    let start = Instant::now();
    let output = command.output().map_err(|error| format!("cannot start {}: {error}", words[0]))?;
    let (seconds, err) =
        (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr).into_owned());
    match output.status.code() {
        Some(0) => Ok(Some(Process { seconds, megabytes: 0.0, out, err })),
        Some(TIMED_OUT | KILLED) => Ok(None),
        _ => Err(format!("`{}` failed with {}: {err}", words.join(" "), output.status).into()),
    }
}

/// Runs a program, and if it is quick up to five times. The first run measures the memory, and the fastest counts.
pub fn repeated(words: &[&str], limit: f64) -> Result<Option<Process>, Box<dyn Error>> {
    let Some(mut best) = once(words, limit)? else { return Ok(None) };
    for _ in 1..((2.0 / best.seconds) as usize).min(5) {
        if let Some(again) = bare(words)?.filter(|again| again.seconds < best.seconds) {
            best = Process { megabytes: best.megabytes, ..again };
        }
    }
    Ok(Some(best))
}

/// A number with three digits, or all that stand before the point.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

/// Prints the head of a table whose columns, but for the first, hold numbers.
pub fn head(title: &str, columns: &[&str]) {
    println!("### {title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

pub fn line(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}
