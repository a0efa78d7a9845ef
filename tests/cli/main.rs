//! The program from the outside: what it reads, writes and refuses, and how it stops.

#![cfg(feature = "cli")]

mod commands;
mod forms;
mod library;
mod limits;
mod operations;
#[cfg(target_os = "linux")]
mod output;
mod program;
mod random;
mod refusals;
mod resolutions;
mod round_trips;
mod scripts;
#[cfg(target_os = "linux")]
mod stopping;
