//! Other programs judge c2z's answers. These tests are ignored unless asked for, and then fail without the
//! programs, which `.ci/install` brings: `cargo test --test peers -- --include-ignored`.

#![cfg(feature = "cli")]

mod bases;
mod bindings;
mod inputs;
mod languages;
#[path = "../cli/program.rs"]
mod program;
#[path = "../cli/random.rs"]
mod random;
mod resolutions;
mod singular;
mod syzygies;
mod verdicts;
