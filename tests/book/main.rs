//! The book and the README: their links lead somewhere, and their commands print what they show.
//! Their Rust examples run as doctests, through `doctests.rs`.

#![cfg(all(unix, feature = "cli", feature = "ibp"))]

mod console;
mod links;
mod pages;
