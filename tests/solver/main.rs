//! The numerical half of a reduction: programs, checkpoints, threads and ranks.
#![cfg(feature = "ibp")]

mod checkpoints;
#[cfg(feature = "cli")]
mod processes;
mod programs;
