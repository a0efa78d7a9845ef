//! Polynomials as text, in the languages of other systems. Nothing here knows an algorithm.
//!
//! Use it through the crate `c2z`. What the documentation hides serves the other crates of c2z, and may change.
//!
//! | from | by | to |
//! |---|---|---|
//! | bytes | `text` | one plain spelling |
//! | text | `lexer` | tokens |
//! | an expression | `parser` | postfix `code`, over no field yet |
//! | a file | `input` | a `ring`, and the code of each definition |
//! | code | `machine` | vectors over a field |
//! | vectors | `output` | text, with the `names` that the language allows |
//!
//! Only the machine is generic over the field, so all else is compiled once.

// The hidden items are plumbing between our own crates.
#![allow(missing_debug_implementations)]

mod code;
mod format;
mod input;
mod lexer;
#[doc(hidden)]
pub mod limits;
mod machine;
#[doc(hidden)]
pub mod names;
mod output;
mod parser;
mod reserved;
mod ring;
#[doc(hidden)]
pub mod text;
mod tuning;

pub use format::Format;
#[doc(hidden)]
pub use {
    code::Operation,
    input::{detect::Language, document::Document, options::ReadOptions, read, read_as, read_list, way_out},
    machine::{Operations, value::Generators},
    output::{FORMAT_VERSION, Listing, Writer},
    ring::{RingSpec, field::FieldSpec, field::OverField, order::OrderSpec, variables::parse_variables},
};
