//! The pair-by-pair algorithms, against each other and against known answers.

mod behaviour;
mod inputs;
mod judge;
mod properties;
mod paper;
#[cfg(feature = "cli")]
#[path = "../cli/program.rs"]
mod program;
#[cfg(feature = "cli")]
mod rare_fields;
