//! The program from the outside: what it reads, writes and refuses, and how it stops.

#![cfg(feature = "cli")]

mod commands;
mod forms;
mod limits;
mod program;
mod random;
mod refusals;
mod round_trips;
#[cfg(target_os = "linux")]
mod stopping;
