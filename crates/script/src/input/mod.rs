//! Whole files. [`detect`] tells the language. Its reader fills a [`Document`] with a ring and with compiled
//! definitions, over no field yet, and [`Document::generators`] runs those that the problem needs.
//!
//! | module | job |
//! |---|---|
//! | [`singular`], [`macaulay2`], [`sessions`], [`lists`], [`answers`] | the statements of one language |
//! | [`reader`], [`value_rings`] | the rings and definitions so far, and which value lies in which ring |
//! | [`scan`], [`effects`] | what a statement that is passed over may have changed |
//! | [`choice`] | which definition is the problem |

mod answers;
mod choice;
pub(crate) mod detect;
pub(crate) mod document;
mod effects;
mod lists;
mod macaulay2;
pub(crate) mod options;
mod reader;
mod scan;
mod sessions;
mod singular;
mod value_rings;

use c2z_algebra::{Algebra, Field, Result, Vector};

use crate::code::{Code, Gather, Op};
use crate::input::detect::Language;
use crate::input::document::Document;
use crate::input::options::ReadOptions;
use crate::input::reader::Reader;
use crate::lexer::{Dialect, Lexer};
use crate::machine::Machine;
use crate::parser::Parser;
use crate::parser::scope::Scope;

/// Reads a decoded text in any of the languages.
pub fn read<'a>(text: &'a str, options: ReadOptions<'a>) -> Result<Document<'a>> {
    read_as(Language::of(text), text, options)
}

/// Reads a text in a given language.
pub fn read_as<'a>(language: Language, text: &'a str, options: ReadOptions<'a>) -> Result<Document<'a>> {
    let mut reader = Reader::new(text, language.dialect(), options)?;
    match language {
        Language::Singular => reader.singular(),
        Language::Macaulay2 => reader.macaulay2(),
        Language::Session => reader.session(),
        Language::Mathematica if reader.parser.lexer.is_word("GroebnerBasis") => reader.groebner_basis_call(),
        Language::Mathematica | Language::Plain => reader.lists(),
        Language::Msolve => reader.msolve(),
        Language::Json => reader.json(),
        Language::Bars => reader.bars(),
    }?;
    reader.finish()
}

/// What to do about a script that is refused, if `text` is one.
pub fn way_out(text: &str) -> Option<String> {
    let system = match Language::of(text) {
        Language::Singular => "Singular",
        Language::Macaulay2 => "Macaulay2",
        _ => return None,
    };
    Some(format!("if {system} reads this, let it write out the ring and the generators, and give c2z those"))
}

/// Reads polynomials or vectors with commas between them, in the names of `algebra`.
pub fn read_list<F: Field>(algebra: &Algebra<F>, text: &str) -> Result<Vec<Vector<F>>> {
    let parameters: Vec<_> = algebra.field.parameters().into_iter().map(|(name, _)| name).collect();
    let code = compile_list(text, Scope::of_ring(&parameters, &algebra.variables))?;
    Ok(Machine::new(algebra, text).generators(&code)?.columns)
}

fn compile_list(text: &str, scope: Scope) -> Result<Code> {
    let mut parser = Parser::new(Lexer::new(text, Dialect::Plain), scope)?;
    let items = if parser.lexer.at_end() { 0 } else { parser.list()? };
    parser.lexer.finish()?;
    parser.emit(Op::Gather(Gather::Module, items), 0);
    Ok(parser.take())
}
