//! The command line. Each command has a module; [`session`] holds what they share, [`failure`] how they fail,
//! and [`watchdog`] and [`meter`] watch them from another thread.

mod failure;
#[cfg(feature = "ibp")]
mod ibp;
mod meter;
mod session;
mod watchdog;

use std::process::ExitCode;

use clap::Parser;

use session::Session;

#[derive(Debug, Parser)]
#[command(name = "c2z", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: session::Flags,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Integration-by-parts reduction of Feynman integrals
    #[cfg(feature = "ibp")]
    Ibp(ibp::Arguments),
}

/// Runs the program on the arguments of the process.
pub fn main() -> ExitCode {
    let Arguments { command, flags } = Arguments::parse();
    let session = Session::start(flags).unwrap_or_else(|failure| failure.exit());
    let outcome = match &command {
        #[cfg(feature = "ibp")]
        Command::Ibp(arguments) => ibp::run(arguments, &session),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| session.watchdog.exit(&failure)) as u8)
}
