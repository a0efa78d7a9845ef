//! Polynomials as text. Nothing here knows an algorithm.
//!
//! Bytes become [`text`], the [`lexer`] cuts it into tokens, and [`expression`] compiles them to postfix code,
//! which it then runs over a field. Only that last step and [`terms`] are generic, so little is compiled twice.
//! [`input`] reads whole files, and [`output`] writes results, with the [`names`] that each language allows.

// The other languages are the program's business alone.
#![cfg_attr(not(all(feature = "cli", feature = "ibp")), allow(dead_code, unused_imports))]

pub(crate) mod expression;
pub(crate) mod input;
pub(crate) mod lexer;
pub(crate) mod limits;
pub(crate) mod names;
pub(crate) mod output;
mod reserved;
mod ring;
pub(crate) mod terms;
pub(crate) mod text;

use std::ops::Range;

use crate::Error;

/// A language that results are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Format {
    Singular,
    #[cfg_attr(feature = "cli", value(name = "m2", alias = "macaulay2"))]
    Macaulay2,
    Mathematica,
    Form,
    Latex,
    Json,
}

/// An error at a place in the text.
pub(crate) fn syntax(span: Range<usize>, message: impl Into<String>) -> Error {
    Error::Syntax { message: message.into(), span }
}
