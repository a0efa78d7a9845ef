//! The algorithms, against each other and against known answers.

mod behaviour;
mod engine;
mod inputs;
mod judge;
mod laws;
mod paper;
#[cfg(feature = "cli")]
#[path = "../cli/program.rs"]
mod program;
mod properties;
#[cfg(feature = "cli")]
mod rare_fields;
