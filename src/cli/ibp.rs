//! `c2z ibp`.

use super::failure::{Failure, Outcome};
use super::session::Session;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: &Arguments, _: &Session) -> Outcome {
    Err(Failure::usage("this command is not implemented"))
}
