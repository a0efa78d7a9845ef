//! What a statement that c2z does not evaluate may do.
//!
//! The answer errs on the side of too much: each name left of an `=` may change, wherever that stands, and a function
//! is harmless only if [`Function`] says so. A procedure of the script counts with all its body wherever its name
//! appears.

use c2z_algebra::{Error, Result};
use rustc_hash::FxHashMap;

use crate::input::reader::{Reader, Role};
use crate::lexer::{Dialect, Lexer};
use crate::parser::functions::Function;

const SINGULAR_TYPES: &str = "poly vector number bigint ideal module matrix int intvec intmat def list string \
    resolution map link bigintmat bigintvec smatrix package cring proc";
const SINGULAR_KEYWORDS: &str = "for while if else return break continue static parameter";
const MACAULAY2_KEYWORDS: &str = "if then else for from to in when while do list try catch throw and or xor not \
    return break continue new of symbol local global";

/// Tokens from `start` up to byte `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch<'a> {
    pub start: Lexer<'a>,
    pub end: usize,
}

impl Stretch<'_> {
    pub fn holds(&self, lexer: Lexer<'_>) -> bool {
        (self.start.token.start..self.end).contains(&lexer.token.start)
    }
}

/// The procedures of a script, each from its parameters to the end of its body.
pub(super) type Procedures<'a> = FxHashMap<&'a str, Stretch<'a>>;

/// A name that may get a new value. If it has indices, any name with its stem may.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change<'a> {
    pub name: Lexer<'a>,
    /// The type that declares it anew.
    pub declared_as: Option<&'a str>,
    /// The first token of the new value.
    pub value: Option<Lexer<'a>>,
    pub role: Role,
}

impl Change<'_> {
    pub fn error(&self, name: &str) -> Error {
        self.name
            .error(format!("`{name}` changes here, in a way that c2z does not follow; write out its value"))
    }
}

#[derive(Debug, Default)]
pub(super) struct Effects<'a> {
    pub changes: Vec<Change<'a>>,
    /// The first place where another ring may become current.
    pub ring_change: Option<Lexer<'a>>,
    /// The first place where anything at all may change.
    pub any_change: Option<Lexer<'a>>,
    /// Whether it mentions a procedure, or makes one.
    pub has_procedure: bool,
    /// The questions that are certain to be asked, without those inside the arguments of others.
    pub questions: Vec<Lexer<'a>>,
    /// Each `syz` under a condition, with the call that has its argument if that is known.
    pub possible_questions: Vec<(Lexer<'a>, Option<Lexer<'a>>)>,
}

pub(super) fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

pub(super) fn is_keyword(lexer: Lexer<'_>) -> bool {
    let keywords = if lexer.dialect == Dialect::Singular { SINGULAR_KEYWORDS } else { MACAULAY2_KEYWORDS };
    lexer.is_name() && is_listed(keywords, lexer.word())
}

/// Whether a declaration of Singular starts here.
pub(super) fn declares(lexer: Lexer<'_>) -> bool {
    lexer.dialect == Dialect::Singular
        && lexer.is_name()
        && lexer.ahead().is_name()
        && is_listed(SINGULAR_TYPES, lexer.word())
}

impl<'a> Reader<'a> {
    /// Stops at a statement after which nothing is known. That does no harm if the script has asked its question
    /// before, and asks no other.
    pub(super) fn give_up(&mut self, cause: Lexer<'a>) -> Result<()> {
        let asks = |lexer: Lexer<'_>| self.function(lexer) == Some(Function::Syzygies);
        if !self.has_asked_for_syzygies()
            || self.options.name.is_some()
            || cause.tokens_to(cause.text.len()).any(asks)
        {
            return Err(cause.error(
                "this may change any value or the ring, in a way that c2z does not follow; leave it out, or write \
                out what it does",
            ));
        }
        self.pass_over_the_rest(self.parser.lexer.token.start);
        Ok(())
    }

    /// Takes note of the questions that are certain. Call it before the changes take effect.
    pub(super) fn ask_certain(&mut self, effects: &Effects<'a>) -> Result<()> {
        effects.questions.iter().try_for_each(|&call| self.ask(call))
    }

    /// Takes note of the other questions. Call it after the changes, since a loop may ask after any of them.
    pub(super) fn ask_possible(&mut self, effects: &Effects<'a>) -> Result<()> {
        effects
            .possible_questions
            .iter()
            .try_for_each(|&(call, argument_of)| self.ask_perhaps(call, argument_of))
    }
}

/// Whether `lexer` is at an `=` that is no part of a comparison.
pub(super) fn is_assignment(lexer: Lexer<'_>, previous: Option<Lexer<'_>>) -> bool {
    let next = lexer.ahead();
    let compares_before = previous.is_some_and(|before| b"=!<>".iter().any(|&sign| before.is(sign)));
    let compares_after = next.is(b'=') || (next.is(b'!') && next.ahead().is(b'='));
    lexer.is(b'=') && !(compares_before && lexer.touches()) && !(compares_after && next.touches())
}
