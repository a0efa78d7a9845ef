//! Whole files. The language is told by [`detect`]; its reader fills a [`Document`] with a ring and with compiled
//! definitions, over no field yet; and [`Document::generators`] runs those that the problem needs.

mod answers;
mod detect;
mod document;
mod field_spec;
#[cfg(fuzzing)]
pub mod fuzzing;
mod lists;
mod macaulay2;
mod macaulay2_ring;
mod order_spec;
mod rare_field;
mod reader;
mod singular;
mod singular_ring;

pub(crate) use document::{Document, RingSpec, RunTimeRing};
pub(crate) use field_spec::{FieldSpec, OverField};
pub(crate) use order_spec::{OrderSpec, Part};

use self::detect::Language;
use self::reader::Reader;
use super::expression::{Parser, Scope};
use super::lexer::{Dialect, Lexer};
use crate::Result;

/// What the caller knows beside the text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request<'a> {
    pub field: Option<&'a FieldSpec>,
    pub variables: Option<&'a [String]>,
    pub order: Option<&'a OrderSpec>,
    /// The definition that is the problem, if it is not the last.
    pub name: Option<&'a str>,
    /// The ring of an earlier file, in which this one is read.
    pub ring: Option<&'a RingSpec>,
    /// The length of the vectors that are expected. Above 1, a single list of polynomials is one vector.
    pub length: usize,
}

/// Reads a decoded text in any of the languages.
pub(crate) fn read<'a>(text: &'a str, request: Request<'a>) -> Result<Document<'a>> {
    read_as(detect::language(text), text, request)
}

fn read_as<'a>(language: Language, text: &'a str, request: Request<'a>) -> Result<Document<'a>> {
    let mut reader = Reader::new(text, language.dialect(), request)?;
    match language {
        Language::Singular => reader.singular(),
        Language::Macaulay2 => reader.macaulay2(),
        Language::Mathematica | Language::Plain => reader.lists(),
        Language::Msolve => reader.msolve(),
        Language::Json => reader.json(),
        Language::Bars => reader.bars(),
    }?;
    reader.finish()
}

/// Reads all of a short text, such as the value of a flag.
fn read_whole<T>(text: &str, read: impl FnOnce(&mut Parser<'_>) -> Result<T>) -> Result<T> {
    let mut parser = Parser::new(Lexer::new(text, Dialect::Singular), Scope::default())?;
    parser.reads_flag = true;
    let value = read(&mut parser)?;
    if parser.lexer.at_end() { Ok(value) } else { Err(parser.lexer.expected("the end")) }
}

/// Reads names with commas between them, and with the ranges of Singular and Macaulay2.
pub(crate) fn variables(text: &str) -> Result<Vec<String>> {
    read_whole(text, field_spec::names)
}
