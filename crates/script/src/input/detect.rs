//! Tells the language of a text by its content.

use crate::lexer::{Dialect, Kind, Lexer};

/// A language of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// A script of Singular.
    Singular,
    /// A script of Macaulay2.
    Macaulay2,
    /// A session of Oscar or SymPy.
    Session,
    /// Lists in braces.
    Mathematica,
    /// Variables, characteristic and polynomials, each from a new line.
    Msolve,
    /// What c2z writes as JSON.
    Json,
    /// A matrix as Macaulay2 shows it, each row between bars.
    Bars,
    /// Lists as people type them, and as SymPy prints them.
    Plain,
}

impl Language {
    /// The language that `text` seems to be in.
    pub fn of(text: &str) -> Self {
        language(text)
    }

    pub(crate) fn dialect(self) -> Dialect {
        match self {
            Self::Singular | Self::Bars => Dialect::Singular,
            Self::Macaulay2 => Dialect::Macaulay2,
            Self::Mathematica => Dialect::Mathematica,
            Self::Session | Self::Msolve | Self::Json | Self::Plain => Dialect::Plain,
        }
    }
}

fn language(text: &str) -> Language {
    let first = Lexer::new(text, Dialect::Plain);
    let value = if first.ahead().is(b'=') { first.ahead().ahead() } else { first };
    let first_line = text[first.token.start..].lines().next().unwrap_or_default();
    // No script starts with a list, whatever its names are. `{*` is an old comment of Macaulay2.
    let opens_list = first.is(b'[') || (first.is(b'{') && !first.ahead().is(b'*'));
    if first.is(b'{') && first.ahead().token.kind == Kind::Quoted {
        Language::Json
    } else if is_singular(text) {
        Language::Singular
    } else if first.is_word("GroebnerBasis") && first.ahead().is(b'[') {
        Language::Mathematica
    } else if !opens_list && super::sessions::is_session(text) {
        Language::Session
    } else if first_line.trim_end().ends_with('|') {
        Language::Bars
    } else if !opens_list && is_macaulay2(text) {
        Language::Macaulay2
    } else if value.is(b'{') {
        Language::Mathematica
    } else if is_msolve(first) {
        Language::Msolve
    } else {
        Language::Plain
    }
}

/// Whether one of `words` stands outside comments, at a place that `fits`. That gets the token before too.
fn has_word(text: &str, dialect: Dialect, words: &[&str], fits: fn(Kind, Lexer<'_>) -> bool) -> bool {
    if !words.iter().any(|word| text.contains(word)) {
        return false;
    }
    let (mut before, mut lexer) = (Kind::Sign(b';'), Lexer::new(text, dialect));
    while !lexer.at_end() {
        if lexer.token.kind == Kind::Name && words.contains(&lexer.word()) && fits(before, lexer) {
            return true;
        }
        (before, lexer) = (lexer.token.kind, lexer.ahead());
    }
    false
}

fn is_singular(text: &str) -> bool {
    let types = ["ring", "ideal", "module", "matrix", "poly", "vector"];
    has_word(text, Dialect::Singular, &types, |before, lexer| {
        let (name, after) = (lexer.ahead(), lexer.ahead().ahead());
        (before == Kind::Sign(b';') || lexer.token.starts_line)
            && name.token.kind == Kind::Name
            && (after.is(b'=')
                || after.is(b'[')
                || (lexer.is_word("ring") && (after.is(b';') || after.at_end())))
    })
}

fn is_macaulay2(text: &str) -> bool {
    let words = ["QQ", "ZZ", "GF", "RR", "CC", "matrix", "ideal", "map"];
    // Beside an operator, the word is a variable of a list.
    let used = |before: Kind, lexer: Lexer<'_>| {
        let after = lexer.ahead().token.kind;
        !matches!(before, Kind::Sign(b'*' | b'+' | b'-'))
            && !matches!(after, Kind::Sign(b'*' | b'+' | b'-' | b'^' | b',' | b'}' | b']') | Kind::End)
    };
    // The two dialects have different comments, and the word must be in neither kind.
    [Dialect::Macaulay2, Dialect::Plain].iter().all(|&dialect| has_word(text, dialect, &words, used))
}

/// Names with commas on one line, then a number alone on the next, then more.
fn is_msolve(mut lexer: Lexer<'_>) -> bool {
    while lexer.eat_kind(Kind::Name) {
        if lexer.is(b'[') && lexer.skip().is_err() {
            return false;
        }
        if !lexer.eat(b',') {
            let number = lexer.token.kind == Kind::Natural && lexer.token.starts_line;
            return number && lexer.ahead().token.starts_line && !lexer.ahead().at_end();
        }
    }
    false
}
