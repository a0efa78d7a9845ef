//! Macaulay2's polynomial rings: `[a..d, Degrees => {..}, MonomialOrder => ..]`.

use c2z_algebra::Result;

use crate::lexer::{Kind, Lexer};
use crate::limits;
use crate::parser::Parser;
use crate::ring::RingSpec;
use crate::ring::order::{IntegerLists, OrderSpec, Part, Position, integers};
use crate::ring::variables::{more_names, names};

/// Reads the square bracket after a field, or the options of `newRing` from their first comma on. With `has_order`, a flag overrides the order.
pub(super) fn read_monoid(parser: &mut Parser<'_>, ring: &mut RingSpec, has_order: bool) -> Result<()> {
    let (mut degrees, mut heft) = (Vec::new(), None);
    let (opener, closer) = if ring.variables.is_empty() { (b'[', b']') } else { (b',', b')') };
    parser.lexer.expect(opener)?;
    while !parser.lexer.eat(closer) {
        let option = parser.lexer;
        if option.ahead().token.kind == Kind::Arrow {
            parser.lexer = option.ahead().ahead();
            match option.word() {
                "Degrees" => degrees = read_degrees(parser)?,
                "MonomialOrder" => read_order(parser, &mut ring.order)?,
                "Weights" => ring.order.parts.insert(0, Part::Weights(braced(parser)?)),
                "Heft" if opens_list(parser.lexer) => heft = Some(braced(parser)?),
                "MonomialSize" | "Heft" | "DegreeRank" => parser.lexer.skip()?,
                _ => return Err(option.error("c2z does not know this option of a ring")),
            }
        } else if parser.lexer.eat(b'{') {
            ring.variables.append(&mut names(parser)?);
            parser.lexer.expect(b'}')?;
        } else {
            parser.lexer.eat_word("symbol");
            more_names(parser, &mut ring.variables)?;
        }
        if !parser.lexer.is(closer) {
            parser.lexer.expect(b',')?;
        }
        if ring.variables.len() > limits::VARIABLES || ring.order.parts.len() > limits::ORDER_BLOCKS {
            return Err(parser.limit("this ring passes the limit on variables or blocks".to_owned()));
        }
    }
    let count = ring.variables.len();
    ring.has_degrees = degrees.iter().any(|degree| degree[..] != [1]);
    if !degrees.is_empty() && degrees.len() != count {
        let message = format!("there are {} degrees for {count} variables", degrees.len());
        return Err(parser.lexer.error_from(parser.lexer.previous_end - 1, message));
    }
    let weights = match heft.or_else(|| usual_heft(&degrees)) {
        Some(heft) => degrees.iter().map(|degree| dot_product(degree, &heft)).collect(),
        None if has_order => Vec::new(),
        None => {
            let message =
                "c2z cannot tell the order that these degrees give; add `Heft => {..}`, or give --order";
            return Err(parser.lexer.error_from(parser.lexer.previous_end - 1, message));
        }
    };
    ring.order.parts = complete_order(&ring.order.parts, &weights, count);
    ring.degrees = Some(if degrees.is_empty() { vec![1; count] } else { weights });
    Ok(())
}

/// The vector that Macaulay2 weighs multidegrees by, where it does not come from a linear program.
fn usual_heft(degrees: &[Vec<i32>]) -> Option<Vec<i32>> {
    let rank = degrees.first().map_or(1, Vec::len);
    let first_entries = || degrees.iter().map(|degree| degree.first().copied().unwrap_or(0));
    let is_axis =
        |degree: &[i32], axis: usize| degree.iter().enumerate().all(|(i, &n)| (n > 0) == (i == axis));
    let fill_the_orthant = || {
        degrees.iter().flatten().all(|&n| n >= 0)
            && (0..rank).all(|axis| degrees.iter().any(|degree| is_axis(degree, axis)))
    };
    if !degrees.is_empty() && first_entries().all(|n| n < 0) {
        Some(vec![-1])
    } else if rank == 1 || first_entries().all(|n| n > 0) {
        Some(vec![1])
    } else {
        fill_the_orthant().then(|| vec![1; rank])
    }
}

fn dot_product(degree: &[i32], heft: &[i32]) -> i32 {
    degree.iter().zip(heft).map(|(n, weight)| n.saturating_mul(*weight)).fold(0, i32::saturating_add)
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
            Part::WeightedRevLex(weights) if weights.iter().all(|&weight| weight == 1) => {
                (Part::GrevLex(weights.len()), weights.len())
            }
            Part::WeightedRevLex(weights) => (part.clone(), weights.len()),
            _ => (part.clone(), 0),
        };
        complete.extend((size > 0 || i < parts.len()).then_some(part));
        used += size;
    }
    complete
}

fn opens_list(lexer: Lexer<'_>) -> bool {
    lexer.is(b'{') || lexer.is_word("VerticalList")
}

fn braced(parser: &mut Parser<'_>) -> Result<Vec<i32>> {
    parser.lexer.eat_word("VerticalList");
    parser.lexer.expect(b'{')?;
    let numbers = integers(parser, &IntegerLists::default())?;
    parser.lexer.expect(b'}').map(|()| numbers)
}

/// The multidegree of each variable.
fn read_degrees(parser: &mut Parser<'_>) -> Result<Vec<Vec<i32>>> {
    parser.lexer.eat_word("VerticalList");
    let inside = parser.lexer.ahead();
    if !opens_list(inside) && !opens_list(inside.ahead().ahead()) {
        return Ok(braced(parser)?.into_iter().map(|degree| vec![degree]).collect());
    }
    let mut degrees = Vec::new();
    parser.lexer.expect(b'{')?;
    while degrees.is_empty() || parser.lexer.eat(b',') {
        let repeats = if opens_list(parser.lexer) { 1 } else { parser.positive()? as usize };
        parser.lexer.eat(b':');
        let degree = braced(parser)?;
        if degrees.len() + repeats > limits::VARIABLES
            || (degrees.len() + repeats) * degree.len() > limits::WEIGHTS
        {
            return Err(parser.limit(format!("the degrees pass the limit of {} numbers", limits::WEIGHTS)));
        }
        degrees.extend(std::iter::repeat_n(degree, repeats));
    }
    parser.lexer.expect(b'}').map(|()| degrees)
}

/// A block of size 0 takes the rest.
fn read_order(parser: &mut Parser<'_>, order: &mut OrderSpec) -> Result<()> {
    parser.lexer.eat_word("VerticalList");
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
            "MonomialSize" => parser.lexer.skip()?,
            "Position" => {
                let descending = parser.lexer.name()? == "Down";
                let first = order.parts.is_empty() && parser.lexer.is(b',');
                // Last and upwards is the default.
                order.position = (first || descending).then_some(Position { first, descending });
            }
            "GRevLex" if opens_list(parser.lexer) => order.push(Part::WeightedRevLex(braced(parser)?))?,
            "Weights" => order.push(Part::Weights(braced(parser)?))?,
            "Eliminate" => order.push(Part::Weights(vec![1; size(parser)?.min(limits::VARIABLES)]))?,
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
