//! The algorithms, against each other and against known answers.

mod behaviour;
mod engine;
mod inputs;
mod judge;
mod laws;
mod library;
mod paper;
#[cfg(feature = "cli")]
#[path = "../cli/program.rs"]
mod program;
mod properties;
#[cfg(feature = "cli")]
mod rare_fields;
mod released;
mod structured;
mod trades;
#[cfg(feature = "cli")]
mod wrong_answers;
