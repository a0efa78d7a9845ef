//! One Singular or Macaulay2 that answers many questions, since starting it costs more than most of them do.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::trial::Stop;

/// The line that ends each answer.
const END: &str = "end of answer";

/// Starting is not held to the limit on a question.
const TIME_TO_START: Duration = Duration::from_secs(60);

/// How to talk to a program.
pub struct Language {
    command: &'static [&'static str],
    /// What it is told first.
    procedures: &'static str,
    /// What stands before a string to print it.
    print: &'static str,
}

pub const SINGULAR: Language = Language {
    command: &["Singular", "--quiet", "--no-rc", "--no-warn", "--no-tty", "--no-stdlib", "--cntrlc=q"],
    procedures: include_str!("judge.sing"),
    print: "",
};

pub const MACAULAY2: Language = Language {
    // A loop of our own goes on after an error, and marks it as Singular does.
    command: &[
        "M2",
        "--silent",
        "-q",
        "--stop",
        "--no-readline",
        "-e",
        r#"echoOff stdio; while (said = read "") != "" do (try value said else print("? " | said); flush stdio); exit 0"#,
    ],
    procedures: "printWidth = 0;",
    print: "print ",
};

pub struct Judge {
    language: &'static Language,
    limit: Duration,
    process: Option<Process>,
}

impl Judge {
    pub fn new(language: &'static Language, limit: Duration) -> Self {
        Self { language, limit, process: None }
    }

    /// The lines that a script prints. After any failure, the next question goes to a new process.
    pub fn ask(&mut self, script: &str) -> Result<Vec<String>, Stop> {
        let mut process = self.process.take().unwrap_or_else(|| Process::start(self.language));
        let lines = process.ask(script, self.limit)?;
        match lines.iter().find(|line| line.trim_start().starts_with("? ")) {
            Some(error) if error.contains("OVERFLOW") || error.contains("exponent") => Err(Stop::JudgeGaveUp),
            // Most likely it cannot read what c2z wrote.
            Some(error) => Err(Stop::disagreement("Singular runs the check", error)),
            None => {
                self.process = Some(process);
                Ok(lines)
            }
        }
    }
}

struct Process {
    print: &'static str,
    child: Child,
    lines: Receiver<String>,
}

impl Process {
    fn start(language: &Language) -> Self {
        let name = language.command[0];
        let mut child = Command::new(name)
            .args(&language.command[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap_or_else(|_| panic!("{name} must be on the PATH; .ci/install brings it"));
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let mut process = Self { print: language.print, child, lines };
        let said = process.ask(language.procedures, TIME_TO_START);
        assert!(said.as_ref().is_ok_and(Vec::is_empty), "{name} does not load the checks: {said:?}");
        process
    }

    fn ask(&mut self, script: &str, limit: Duration) -> Result<Vec<String>, Stop> {
        let deadline = Instant::now() + limit;
        let (mut input, lines) = (self.child.stdin.take().unwrap(), &self.lines);
        // A long script fills the pipe while the program computes, and the limit must hold then too.
        let text = format!("{script}\n{}\"{END}\";\n", self.print);
        let writer = std::thread::spawn(move || input.write_all(text.as_bytes()).map(|()| input));
        let mut answer = Vec::new();
        loop {
            match lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(line) if line == END => break,
                Ok(line) if line.starts_with("//") || line.is_empty() => {}
                Ok(line) => answer.push(line),
                Err(RecvTimeoutError::Timeout) => return Err(Stop::JudgeTimedOut),
                Err(RecvTimeoutError::Disconnected) => return Err(Stop::JudgeGaveUp),
            }
        }
        self.child.stdin = Some(writer.join().unwrap().map_err(|_| Stop::JudgeGaveUp)?);
        Ok(answer)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
