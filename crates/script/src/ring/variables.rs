//! Lists of variables, with the ranges of Singular and Macaulay2.

use c2z_algebra::{Error, Result};

use crate::lexer::{Dialect, Kind};
use crate::limits;
use crate::names::split;
use crate::parser::Parser;
use crate::parser::scope::Symbol;

/// Reads the value of `--vars`.
pub fn parse_variables(text: &str) -> Result<Vec<String>> {
    Parser::read_flag(text, names)
}

/// Names with commas between them: `x`, `x(1..4)`, `x[1]`, `a..d`, `w_0..w_3`.
pub(crate) fn names(parser: &mut Parser<'_>) -> Result<Vec<String>> {
    let mut names = Vec::new();
    while names.is_empty() || parser.lexer.eat(b',') {
        more_names(parser, &mut names)?;
    }
    Ok(names)
}

/// Adds one name or one range.
pub(crate) fn more_names(parser: &mut Parser<'_>, names: &mut Vec<String>) -> Result<()> {
    let start = parser.lexer.token.start;
    let mut new = name_with_indices(parser)?;
    if parser.lexer.eat_kind(Kind::Dots) {
        let last = name_with_indices(parser)?;
        new = name_range(parser, &new[0], &last[0]).map_err(|error| parser.lexer.place_from(start, error))?;
    }
    names.append(&mut new);
    if names.len() > limits::VARIABLES {
        return Err(parser.limit(format!("a ring passes the limit of {} variables", limits::VARIABLES)));
    }
    Ok(())
}

fn name_with_indices(parser: &mut Parser<'_>) -> Result<Vec<String>> {
    let stem = parser.lexer.name()?;
    if !parser.lexer.is(b'(') && !parser.lexer.is(b'[') {
        Ok(vec![stem.to_owned()])
    } else if parser.lexer.dialect == Dialect::Singular && !parser.reads_flag {
        parser.indexed_verbatim(stem)
    } else {
        parser.indexed(stem)
    }
}

/// The names from `first` to `last`: `a..d`, `x1..x4`, `w_0..w_n` or `m_(1,1)..m_(2,3)`.
fn name_range(parser: &Parser<'_>, first: &str, last: &str) -> Result<Vec<String>> {
    if let ([a], [b]) = (first.as_bytes(), last.as_bytes()) {
        let letters = (b'a'..=b'z').chain(b'A'..=b'Z').skip_while(|letter| letter != a);
        if let Some(steps) = letters.clone().position(|letter| letter == *b) {
            return Ok(letters.take(steps + 1).map(|letter| char::from(letter).into()).collect());
        }
    }
    let indices = |name: &str| -> Option<(String, Vec<i64>)> {
        let (stem, indices) = split(name);
        if !indices.is_empty() {
            return Some((
                format!("{stem}_"),
                indices.iter().map(|index| index.parse().ok()).collect::<Option<_>>()?,
            ));
        }
        if let Some((stem, Some(Symbol::Integer(n)))) =
            name.rsplit_once('_').map(|(a, b)| (a, parser.scope.get(b)))
        {
            return Some((format!("{stem}_"), vec![n.into()]));
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem.to_owned(), vec![name[stem.len()..].parse().ok()?]))
    };
    let rising = |a: &[i64], b: &[i64]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a <= b);
    let ends = indices(first).zip(indices(last)).filter(|(a, b)| a.0 == b.0 && rising(&a.1, &b.1));
    let ((stem, from), (_, to)) =
        ends.ok_or_else(|| Error::Invalid("this is no range of names".to_owned()))?;
    let mut names = vec![stem];
    for (i, (&from, &to)) in from.iter().zip(&to).enumerate() {
        names = parser.with_range(names, if i == 0 { '(' } else { ',' }, from, to)?;
    }
    let close = |name: String| if name.contains([',', '-']) { name + ")" } else { name.replace('(', "") };
    Ok(names.into_iter().map(close).collect())
}
