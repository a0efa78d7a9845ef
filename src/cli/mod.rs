//! The command line.
//!
//! | module | job |
//! |---|---|
//! | `syz`, `generators`, `checks`, `operations`, `resolutions`, `ibp`, `kira` | the commands |
//! | `problem` | from a file to generators over their field |
//! | `report`, `degrees`, `tables` | from an answer to its text |
//! | `session`, `destination` | the flags and files of all commands, and where `-o` leads |
//! | `embedded` | the commands inside another program |
//! | `failure` | errors and exit statuses |
//! | `watchdog`, `meter` | limits and progress, from another thread |

mod checks;
mod degrees;
mod destination;
pub mod embedded;
mod failure;
mod generators;
#[cfg(feature = "ibp")]
mod ibp;
#[cfg(feature = "ibp")]
mod kira;
mod meter;
mod operations;
mod problem;
mod report;
mod resolutions;
mod session;
mod syz;
mod tables;
mod watchdog;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use failure::{Outcome, Status};
use operations::Binary;
use problem::{Input, Task};
use session::Session;

use crate::Field;

const AFTER_HELP: &str = "\
Examples:
  c2z syz ideal.sing                        the syzygies, for Singular
  echo 'x*y, y*z, x*z' | c2z syz -          a plain list needs no ring
  c2z syz ideal.m2 --format m2 -o syz.m2    from Macaulay2 and back
  c2z betti ideal.sing                      the Betti table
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
    #[command(flatten)]
    OnPolynomials(OnPolynomials),
    /// Integration-by-parts reduction of Feynman integrals
    #[cfg(feature = "ibp")]
    Ibp(ibp::Arguments),
    /// Run a job file of Kira; `c2z kira --help` has its options
    #[cfg(feature = "ibp")]
    Kira,
    /// A script that completes c2z's commands in a shell
    #[command(
        after_help = "Example:\n  c2z completions bash > ~/.local/share/bash-completion/completions/c2z"
    )]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// These are one [`problem::Command`], so that the way to their field is compiled once for all of them.
#[derive(Debug, clap::Subcommand)]
enum OnPolynomials {
    /// Irredundant generators of the syzygy module
    #[command(after_help = "Examples:
  c2z syz ideal.sing --fewest --certify
  c2z syz ideal.sing --algorithm c2z --explain
  c2z syz list.txt --field 'QQ(a)' --max-degree 3 --format json")]
    Syz(syz::Arguments),
    /// The reduced Gröbner basis
    #[command(after_help = "Example:\n  c2z gb list.txt --vars x,y,z --order lex")]
    Gb(generators::Gb),
    /// An irredundant subset of the generators themselves
    #[command(after_help = "Example:\n  c2z trim ideal.sing")]
    Trim(generators::Trim),
    /// The cofactors of each target, or the news that it is no member
    #[command(after_help = "Example:\n  echo 'x^3*y, z^7' | c2z lift ideal.sing -")]
    Lift(checks::Lift),
    /// Is a result made of syzygies, complete, irredundant? Exact, each answered apart
    #[command(after_help = "Example:\n  c2z syz ideal.sing | c2z verify ideal.sing -")]
    Verify(checks::Verify),
    /// The graded Betti numbers of the cokernel, which is R/I for an ideal
    #[command(after_help = "Example:\n  c2z betti ideal.sing --format latex")]
    Betti(resolutions::Betti),
    /// A minimal free resolution of the cokernel
    #[command(after_help = "Example:\n  c2z res ideal.sing --length 3")]
    Res(resolutions::Res),
    /// The Hilbert series and polynomial, dimension and degree of the cokernel
    #[command(after_help = "Example:\n  c2z hilbert ideal.sing")]
    Hilbert(resolutions::Hilbert),
    /// The normal form of each polynomial or vector of OTHER
    #[command(after_help = "Example:\n  c2z reduce ideal.sing targets.txt")]
    Reduce(operations::TwoFiles),
    /// The intersection of FILE and OTHER
    #[command(after_help = "Example:\n  c2z intersect first.sing second.sing")]
    Intersect(operations::TwoFiles),
    /// The colon FILE : OTHER
    #[command(after_help = "Example:\n  c2z quotient first.sing second.sing")]
    Quotient(operations::TwoFiles),
    /// The saturation of FILE by the ideal OTHER
    #[command(after_help = "Example:\n  c2z saturate ideal.sing variables.txt")]
    Saturate(operations::TwoFiles),
    /// What is left without some variables
    #[command(after_help = "Example:\n  c2z eliminate ideal.sing --drop x,y")]
    Eliminate(operations::Eliminate),
    /// The combinations of the generators that lie in OTHER
    #[command(after_help = "Example:\n  c2z modulo first.sing second.sing")]
    Modulo(operations::TwoFiles),
    /// The polynomial relations among the generators, in new variables t1, t2, ...
    #[command(after_help = "Example:\n  c2z kernel list.txt --with-ring")]
    Kernel(operations::Kernel),
    /// The input as c2z reads it, with its ring, in any format
    #[command(after_help = "Example:\n  c2z convert ideal.sing --format m2")]
    Convert(generators::Convert),
}

impl problem::Command for OnPolynomials {
    fn input(&self) -> &Input {
        match self {
            Self::Syz(command) => command.input(),
            Self::Gb(command) => command.input(),
            Self::Trim(command) => command.input(),
            Self::Lift(command) => command.input(),
            Self::Verify(command) => command.input(),
            Self::Betti(command) => command.input(),
            Self::Res(command) => command.input(),
            Self::Hilbert(command) => command.input(),
            Self::Eliminate(command) => command.input(),
            Self::Kernel(command) => command.input(),
            Self::Reduce(command)
            | Self::Intersect(command)
            | Self::Quotient(command)
            | Self::Saturate(command)
            | Self::Modulo(command) => command.input(),
            Self::Convert(command) => command.input(),
        }
    }

    fn takes_any_generators(&self) -> bool {
        match self {
            Self::Gb(command) => !command.cofactors,
            Self::Syz(_) | Self::Trim(_) | Self::Lift(_) | Self::Verify(_) => false,
            Self::Modulo(_) | Self::Kernel(_) | Self::Convert(_) => false,
            _ => true,
        }
    }

    fn cokernel(&self) -> Option<&resolutions::Hilbert> {
        match self {
            Self::Betti(command) => Some(&command.cokernel),
            Self::Res(command) => Some(&command.table.cokernel),
            Self::Hilbert(command) => Some(command),
            _ => None,
        }
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        match self {
            Self::Syz(command) => command.run(task),
            Self::Gb(command) => command.run(task),
            Self::Trim(command) => command.run(task),
            Self::Lift(command) => command.run(task),
            Self::Verify(command) => command.run(task),
            Self::Betti(command) => command.run(task),
            Self::Res(command) => command.run(task),
            Self::Hilbert(command) => command.run(task),
            Self::Reduce(command) => command.run(Binary::Reduce, task),
            Self::Intersect(command) => command.run(Binary::Intersect, task),
            Self::Quotient(command) => command.run(Binary::Quotient, task),
            Self::Saturate(command) => command.run(Binary::Saturate, task),
            Self::Eliminate(command) => command.run(task),
            Self::Modulo(command) => command.run(Binary::Modulo, task),
            Self::Kernel(command) => command.run(task),
            Self::Convert(command) => command.run(task),
        }
    }
}

fn execute(command: &Command, session: &Session) -> Outcome {
    match command {
        Command::OnPolynomials(command) => problem::run(command, session),
        #[cfg(feature = "ibp")]
        Command::Ibp(arguments) => ibp::run(arguments, session),
        #[cfg(feature = "ibp")]
        Command::Kira => Err(failure::Failure::usage("`kira` must be the first argument")),
        Command::Completions { shell } => completions(*shell, session),
    }
}

/// Runs the program on the arguments of the process.
pub fn main() -> ExitCode {
    #[cfg(feature = "ibp")]
    if let Some(arguments) = kira::arguments() {
        return kira::main(&arguments);
    }
    let Arguments { command, flags } = Arguments::parse();
    let session = Session::start(flags).unwrap_or_else(|failure| failure.exit());
    let outcome = execute(&command, &session);
    ExitCode::from(outcome.unwrap_or_else(|failure| session.watchdog.exit(&failure)) as u8)
}

fn completions(shell: clap_complete::Shell, session: &Session) -> Outcome {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "c2z", &mut script);
    session.write(|out| out.write_all(&script)).map(|()| Status::Done)
}
