//! The command line. `syz`, `generators`, `checks` and `ibp` hold the commands. `session` is what all of
//! them share and `problem` what those on polynomials do; `failure` is how they fail; and `watchdog` and
//! `meter` watch them from another thread.

mod checks;
mod failure;
mod generators;
#[cfg(feature = "ibp")]
mod ibp;
mod meter;
mod problem;
mod session;
mod syz;
mod watchdog;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use failure::{Outcome, Status};
use session::Session;

const AFTER_HELP: &str = "\
Examples:
  c2z syz ideal.sing                        the syzygies, for Singular
  echo 'x*y, y*z, x*z' | c2z syz -          a plain list needs no ring
  c2z syz ideal.m2 --format m2 -o syz.m2    from Macaulay2 and back
  c2z verify ideal.sing answer.sing         check any program's answer
  c2z ibp reduce family --targets list      from a Kira folder to a table

Exit status:
  0 done; 1 a check said no; 2 bad input or usage; 3 a limit was reached; 130 interrupted";

/// Irredundant syzygies of polynomial ideals and modules, and IBP reduction of Feynman integrals
#[derive(Debug, Parser)]
#[command(name = "c2z", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: session::Flags,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Irredundant generators of the syzygy module
    #[command(after_help = "Examples:
  c2z syz ideal.sing --fewest --certify
  c2z syz ideal.sing --algorithm c2z --explain
  c2z syz list.txt --field 'QQ(a)' --max-degree 3 --format json")]
    Syz(syz::Arguments),
    /// The reduced Gröbner basis
    #[command(after_help = "Example:\n  c2z gb list.txt --vars x,y,z --order lex")]
    Gb(generators::Basis),
    /// An irredundant subset of the generators themselves
    #[command(after_help = "Example:\n  c2z trim ideal.sing")]
    Trim(generators::Trim),
    /// The cofactors of each target, or the news that it is no member
    #[command(after_help = "Example:\n  echo 'x^3*y, z^7' | c2z lift ideal.sing -")]
    Lift(checks::Lift),
    /// Is a result made of syzygies, complete, irredundant? Exact, each answered apart
    #[command(after_help = "Example:\n  c2z syz ideal.sing | c2z verify ideal.sing -")]
    Verify(checks::Verify),
    /// The input as c2z reads it, with its ring, in any format
    #[command(after_help = "Example:\n  c2z convert ideal.sing --format m2")]
    Convert(generators::Convert),
    /// Integration-by-parts reduction of Feynman integrals
    #[cfg(feature = "ibp")]
    Ibp(ibp::Arguments),
    /// A script that completes c2z's commands in a shell
    #[command(
        after_help = "Example:\n  c2z completions bash > ~/.local/share/bash-completion/completions/c2z"
    )]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// Runs the program on the arguments of the process.
pub fn main() -> ExitCode {
    let Arguments { command, flags } = Arguments::parse();
    let session = Session::start(flags).unwrap_or_else(|failure| failure.exit());
    let outcome = match &command {
        Command::Syz(command) => problem::run(command, &session),
        Command::Gb(command) => problem::run(command, &session),
        Command::Trim(command) => problem::run(command, &session),
        Command::Lift(command) => problem::run(command, &session),
        Command::Verify(command) => problem::run(command, &session),
        Command::Convert(command) => problem::run(command, &session),
        #[cfg(feature = "ibp")]
        Command::Ibp(arguments) => ibp::run(arguments, &session),
        Command::Completions { shell } => completions(*shell, &session),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| session.watchdog.exit(&failure)) as u8)
}

fn completions(shell: clap_complete::Shell, session: &Session) -> Outcome {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "c2z", &mut script);
    session.write(|out| out.write_all(&script)).map(|()| Status::Done)
}
