//! Runs each `$` line of the `console` blocks in a shell, and compares what it prints with the lines below it.
//!
//! A page has one scratch folder, with `examples` and `benches` in it. A command must succeed, unless `echo $?`
//! follows. Standard error may be left out, and so may all output. `...` stands for any text, also of many
//! lines, and a number with a decimal point for any other, since those are times.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::pages::{self, Page, ROOT};

fn without_times(text: &str) -> String {
    let pieces =
        text.as_bytes().chunk_by(|a, b| [a, b].iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')));
    let is_time = |piece: &[u8]| piece.windows(3).any(|w| w[1] == b'.' && w[0] != b'.' && w[2] != b'.');
    let kept: Vec<_> = pieces.map(|piece| if is_time(piece) { b"0.0" } else { piece }).collect();
    String::from_utf8_lossy(&kept.concat()).lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

fn fits(shown: &str, printed: &str) -> bool {
    let (shown, printed) = (without_times(shown), without_times(printed));
    let mut parts = shown.split("...").map(str::trim).collect::<Vec<_>>().into_iter();
    let Some(mut rest) = parts.next().and_then(|first| printed.trim().strip_prefix(first)) else {
        return false;
    };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    parts.all(|part| rest.split_once(part).map(|(_, after)| rest = after).is_some()) && rest.ends_with(last)
}

/// Each command of a block with the output that is shown for it.
fn commands(block: &[String]) -> Vec<(String, String)> {
    let mut commands: Vec<(String, String)> = Vec::new();
    for line in block {
        match (line.strip_prefix("$ "), commands.last_mut()) {
            (Some(command), _) => {
                commands.push((command.replace("cargo run --release --", "c2z"), String::new()))
            }
            (None, Some((command, _))) if command.ends_with('\\') => command.extend(["\n", line]),
            (None, Some((_, shown))) => shown.extend([line, "\n"]),
            (None, None) => panic!("a console block starts with `{line}`, which is no command"),
        }
    }
    commands
}

/// What is wrong with each command of a page.
fn faults(page: &Page) -> Vec<Option<String>> {
    let folder = tempfile::tempdir().unwrap();
    for name in ["examples", "benches"] {
        std::os::unix::fs::symlink(Path::new(ROOT).join(name), folder.path().join(name)).unwrap();
    }
    let programs = Path::new(env!("CARGO_BIN_EXE_c2z")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let blocks = page.blocks.iter().filter(|(language, _)| language == "console");
    let (mut commands, mut faults) = (blocks.flat_map(|(_, block)| commands(block)).peekable(), Vec::new());
    while let Some((command, shown)) = commands.next() {
        let status =
            commands.next_if(|next| next.0 == "echo $?").map_or(0, |next| next.1.trim().parse().unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", &command]).env("PATH", &path).current_dir(folder.path()).stdin(Stdio::null());
        let output = shell.output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        // Notes come before the result, and the summary after it.
        let cuts = err.match_indices('\n').map(|(at, _)| at + 1).chain([0]);
        let mut merged = cuts.map(|cut| [&err[..cut], &out, &err[cut..]].concat());
        let same = shown.is_empty() || fits(&shown, &out) || merged.any(|printed| fits(&shown, &printed));
        let fault =
            || format!("{}: `{command}` gives {} and\n{out:.3000}{err:.3000}", page.name(), output.status);
        faults.push((!same || output.status.code() != Some(status)).then(fault));
    }
    faults
}

#[test]
fn commands_print_what_is_shown() {
    let results: Vec<_> = pages::all().flat_map(|page| faults(&page)).collect();
    assert!(!results.is_empty());
    let faults: Vec<_> = results.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn only_times_and_dots_may_differ() {
    assert!(fits("2 in 0.5 s\n...\nend", "2 in 11.25 s\nmore\nlines\nend\n"));
    assert!(!fits("2 in 0.5 s", "3 in 0.5 s") && !fits("a", "a\nb") && !fits("a...c...b", "abc"));
}
