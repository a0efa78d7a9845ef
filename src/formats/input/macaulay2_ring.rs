//! Macaulay2's polynomial rings: `[a..d, Degrees => {..}, MonomialOrder => ..]`.

use super::field_spec::more_names;
use super::order_spec::{IntegerLists, Part, Position, integers};
use super::{OrderSpec, RingSpec};
use crate::formats::expression::{Parser, Symbol};
use crate::formats::lexer::Kind;
use crate::formats::names::split;
use crate::{Error, Result};

/// Reads the square bracket after a field.
pub(super) fn read_monoid(parser: &mut Parser<'_>, ring: &mut RingSpec) -> Result<()> {
    let mut degrees = Vec::new();
    parser.lexer.expect(b'[')?;
    while !parser.lexer.eat(b']') {
        let option = parser.lexer;
        if option.ahead().token.kind == Kind::Arrow {
            parser.lexer = option.ahead().ahead();
            match option.word() {
                "Degrees" => degrees = read_degrees(parser)?,
                "MonomialOrder" => read_order(parser, &mut ring.order)?,
                "Weights" => ring.order.parts.insert(0, Part::Weights(braced(parser)?)),
                "MonomialSize" | "Heft" | "DegreeRank" => parser.lexer.skip()?,
                _ => return Err(option.error("c2z does not know this option of a ring")),
            }
        } else if parser.lexer.eat(b'{') {
            ring.variables.append(&mut super::field_spec::names(parser)?);
            parser.lexer.expect(b'}')?;
        } else {
            parser.lexer.eat_word("symbol");
            more_names(parser, &mut ring.variables)?;
        }
        if !parser.lexer.is(b']') {
            parser.lexer.expect(b',')?;
        }
        if ring.variables.len() > crate::formats::limits::VARIABLES
            || ring.order.parts.len() > crate::formats::limits::ORDER_BLOCKS
        {
            return Err(parser.limit("this ring passes the limit on variables or blocks".to_owned()));
        }
    }
    let count = ring.variables.len();
    if !degrees.is_empty() && degrees.len() != count {
        let message = format!("there are {} degrees for {count} variables", degrees.len());
        return Err(parser.lexer.error_from(parser.lexer.previous_end - 1, message));
    }
    ring.order.parts = complete_order(&ring.order.parts, &degrees, count);
    Ok(())
}

/// Gives the variables that no block has to grevlex, which weighs them by their degrees if those are positive.
fn complete_order(parts: &[Part], degrees: &[i32], count: usize) -> Vec<Part> {
    let weighted = degrees.iter().all(|&degree| degree > 0) && degrees.iter().any(|&degree| degree > 1);
    let (mut complete, mut used) = (Vec::new(), 0);
    for (i, part) in parts.iter().chain([&Part::GrevLex(0)]).enumerate() {
        let size = |&size: &usize| if size == 0 { count.saturating_sub(used) } else { size };
        let (part, size) = match part {
            Part::Lex(own) => (Part::Lex(size(own)), size(own)),
            Part::GradedLex(own) => (Part::GradedLex(size(own)), size(own)),
            Part::GrevLex(own) => match degrees.get(used..used + size(own)).filter(|_| weighted) {
                Some(degrees) => (Part::WeightedRevLex(degrees.to_vec()), size(own)),
                None => (Part::GrevLex(size(own)), size(own)),
            },
            Part::WeightedRevLex(weights) => (part.clone(), weights.len()),
            _ => (part.clone(), 0),
        };
        complete.extend((size > 0 || i < parts.len()).then_some(part));
        used += size;
    }
    complete
}

fn braced(parser: &mut Parser<'_>) -> Result<Vec<i32>> {
    parser.lexer.expect(b'{')?;
    let numbers = integers(parser, &IntegerLists::default())?;
    parser.lexer.expect(b'}').map(|()| numbers)
}

/// The degrees, each multidegree as its sum. They only choose the order.
fn read_degrees(parser: &mut Parser<'_>) -> Result<Vec<i32>> {
    let inside = parser.lexer.ahead();
    if !inside.is(b'{') && !inside.ahead().ahead().is(b'{') {
        return braced(parser);
    }
    let mut degrees = Vec::new();
    parser.lexer.expect(b'{')?;
    while degrees.is_empty() || parser.lexer.eat(b',') {
        let repeats = if parser.lexer.is(b'{') { 1 } else { parser.positive()? as usize };
        parser.lexer.eat(b':');
        if degrees.len() + repeats > crate::formats::limits::VARIABLES {
            return Err(parser.limit("there are more degrees than the limit on variables".to_owned()));
        }
        let sum = braced(parser)?.into_iter().fold(0, i32::saturating_add);
        degrees.extend(std::iter::repeat_n(sum, repeats));
    }
    parser.lexer.expect(b'}').map(|()| degrees)
}

/// A block of size 0 takes the rest.
fn read_order(parser: &mut Parser<'_>, order: &mut OrderSpec) -> Result<()> {
    let list = parser.lexer.eat(b'{');
    loop {
        let first = parser.lexer;
        let name = if first.token.kind == Kind::Natural { "GRevLex" } else { parser.lexer.name()? };
        let valued =
            first.token.kind == Kind::Natural || parser.lexer.eat_kind(Kind::Arrow) || name == "Eliminate";
        let size = |parser: &mut Parser<'_>| {
            if valued { parser.positive().map(|size| size as usize) } else { Ok(0) }
        };
        match name {
            "Position" => {
                let descending = parser.lexer.name()? == "Down";
                order.position =
                    Some(Position { first: order.parts.is_empty() && parser.lexer.is(b','), descending });
            }
            "GRevLex" if parser.lexer.is(b'{') => order.push(Part::WeightedRevLex(braced(parser)?))?,
            "Weights" => order.push(Part::Weights(braced(parser)?))?,
            "Eliminate" => {
                order.push(Part::Weights(vec![1; size(parser)?.min(crate::formats::limits::VARIABLES)]))?
            }
            "GRevLex" => order.push(Part::GrevLex(size(parser)?))?,
            "GLex" => order.push(Part::GradedLex(size(parser)?))?,
            "Lex" => order.push(Part::Lex(size(parser)?))?,
            _ => {
                return Err(
                    first.error("c2z knows the global orders GRevLex, GLex, Lex, Weights and Eliminate")
                );
            }
        }
        if !list || !parser.lexer.eat(b',') {
            return if list { parser.lexer.expect(b'}') } else { Ok(()) };
        }
    }
}

/// The names from `first` to `last`: `a..d`, `x1..x4`, `w_0..w_n` or `m_(1,1)..m_(2,3)`.
pub(super) fn name_range(parser: &Parser<'_>, first: &str, last: &str) -> Result<Vec<String>> {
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
