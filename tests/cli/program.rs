//! Runs the program as a user does.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn done(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

pub fn c2z() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_c2z"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

/// Runs any command with `input` as its standard input.
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A program may end before it has read everything.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

/// Runs c2z with arguments that blanks part.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    feed(c2z().args(arguments.split_whitespace()), input)
}

/// Runs a command on a problem and a second text.
pub fn run_pair(command: &str, problem: &str, second: &str) -> Run {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(problem.as_bytes()).unwrap();
    feed(c2z().args(command.split_whitespace()).arg(file.path()).arg("-"), second)
}
