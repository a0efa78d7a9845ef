//! The commands inside another program, such as Python: they touch neither its signals nor its standard streams.

use std::sync::Arc;

use clap::Parser;

use super::failure::{Failure, Outcome, Status};
use super::session::{Host, Session};
use super::{Arguments, execute};
use crate::Cancellation;

/// What a command leaves behind.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Transcript {
    /// The program's exit status.
    pub status: u8,
    /// What would go to standard output.
    pub output: String,
    /// The notes, each without its `note:`.
    pub notes: Vec<String>,
    /// Why there is no output.
    pub error: Option<String>,
}

/// Runs a command line, without the name of the program. An argument that names one of `texts` is read from there.
pub fn run(arguments: &[String], texts: Vec<(String, String)>, cancellation: Cancellation) -> Transcript {
    let host = Arc::new(Host::new(texts));
    let outcome = obey(arguments, Arc::clone(&host), cancellation);
    let (output, notes) = host.take();
    let (status, error) =
        outcome.map_or_else(|failure| (failure.status, Some(failure.report)), |status| (status, None));
    Transcript { status: status as u8, output: String::from_utf8_lossy(&output).into_owned(), notes, error }
}

fn obey(arguments: &[String], host: Arc<Host>, cancellation: Cancellation) -> Outcome {
    /// That of a main thread, on which the program itself runs.
    const STACK_BYTES: usize = 8 << 20;
    let line = std::iter::once("c2z").chain(arguments.iter().map(String::as_str));
    let usage = |error: clap::Error| Failure {
        status: Status::BadInput,
        report: error.to_string().split("\n\n").next().unwrap_or_default().to_owned(),
    };
    let Arguments { command, flags } = Arguments::try_parse_from(line).map_err(usage)?;
    // A pool for each call, since the threads of a lasting one would be missing after a fork.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(flags.threads()).stack_size(STACK_BYTES).build();
    let pool =
        pool.map_err(|error| Failure::new(Status::Limit, format!("cannot start the threads: {error}")))?;
    pool.install(|| execute(&command, &Session::inside(host, flags, cancellation)))
}
