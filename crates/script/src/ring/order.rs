//! Monomial and module orders as Singular spells them, and as objects.

use std::fmt;
use std::sync::Arc;

use c2z_algebra::order::{
    Block, GradedLex, GrevLex, Lex, MatrixOrder, ModuleOrder, MonomialOrder, PositionOverTerm, RevLex,
    TermOverPosition, Weighted,
};
use c2z_algebra::{Error, Result};
use rustc_hash::FxHashMap;

use crate::lexer::{Dialect, Kind};
use crate::limits;
use crate::parser::Parser;

/// The values of Singular's `intvec` and `intmat` names.
pub(crate) type IntegerLists<'a> = FxHashMap<&'a str, Vec<i32>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Lex(usize),
    GradedLex(usize),
    GrevLex(usize),
    WeightedLex(Vec<i32>),
    WeightedRevLex(Vec<i32>),
    /// Weights that come first, and use up no variable.
    Weights(Vec<i32>),
    Matrix(Vec<Vec<i32>>),
}

impl Part {
    fn size(&self) -> usize {
        match self {
            Self::Lex(size) | Self::GradedLex(size) | Self::GrevLex(size) => *size,
            Self::WeightedLex(weights) | Self::WeightedRevLex(weights) => weights.len(),
            Self::Weights(_) => 0,
            Self::Matrix(rows) => rows.len(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    /// Whether the component is compared before the monomial.
    pub first: bool,
    /// Whether earlier components are larger.
    pub descending: bool,
}

/// Blocks of variables. No block at all is grevlex, and a last one without weights takes the rest.
#[derive(Clone, Debug, Default)]
pub struct OrderSpec {
    pub(crate) parts: Vec<Part>,
    pub(crate) position: Option<Position>,
}

impl OrderSpec {
    /// Reads the value of `--order`.
    pub fn parse(text: &str) -> Result<Self> {
        Parser::read_flag(text, |parser| Self::read(parser, &IntegerLists::default(), true))
    }

    /// `bare` lets blocks stand without brackets around them.
    pub(crate) fn read(parser: &mut Parser<'_>, lists: &IntegerLists<'_>, bare: bool) -> Result<Self> {
        let (mut order, bracket) = (Self::default(), parser.lexer.eat(b'('));
        loop {
            if order.position.is_some_and(|position| !position.first) {
                return Err(parser
                    .lexer
                    .error("c2z takes `c` and `C` only at the start or the end of an order"));
            }
            if parser.lexer.is_word("c") || parser.lexer.is_word("C") {
                let descending = parser.lexer.name()? == "c";
                order.position = Some(Position { first: order.parts.is_empty(), descending });
            } else {
                order.push(read_part(parser, lists)?)?;
            }
            if !(bracket || bare) || !parser.lexer.eat(b',') {
                return if bracket { parser.lexer.expect(b')').map(|()| order) } else { Ok(order) };
            }
        }
    }

    pub(crate) fn push(&mut self, part: Part) -> Result<()> {
        if self.parts.len() == limits::ORDER_BLOCKS {
            return Err(Error::Limit(format!(
                "an order passes the limit of {} blocks",
                limits::ORDER_BLOCKS
            )));
        }
        self.parts.push(part);
        Ok(())
    }

    /// The blocks, with the last one as long as it must be.
    pub(crate) fn blocks(&self, variables: usize) -> Vec<Part> {
        let mut parts = if self.parts.is_empty() { vec![Part::GrevLex(0)] } else { self.parts.clone() };
        let before: usize = parts.iter().rev().skip(1).map(Part::size).sum();
        if let Some(Part::Lex(size) | Part::GradedLex(size) | Part::GrevLex(size)) = parts.last_mut() {
            *size = variables.saturating_sub(before).max(if *size > 1 { *size } else { 0 });
        }
        parts
    }

    pub(crate) fn monomials(&self, variables: usize) -> Result<Arc<dyn MonomialOrder>> {
        let blocks = self.blocks(variables);
        let covered: usize = blocks.iter().map(Part::size).sum();
        if covered != variables {
            return Err(Error::Invalid(format!(
                "the order is for {covered} variables, and there are {variables}"
            )));
        }
        let mut rest: Option<Arc<dyn MonomialOrder>> = None;
        for part in blocks.into_iter().rev() {
            let size = part.size();
            let own: Arc<dyn MonomialOrder> = match part {
                Part::Lex(_) => Arc::new(Lex),
                Part::GradedLex(_) => Arc::new(GradedLex),
                Part::GrevLex(_) => Arc::new(GrevLex),
                Part::WeightedLex(weights) => Arc::new(Weighted::new(weights, Lex)),
                Part::WeightedRevLex(weights) => Arc::new(Weighted::new(weights, RevLex)),
                Part::Matrix(rows) => Arc::new(MatrixOrder::new(rows)),
                Part::Weights(weights) => {
                    Arc::new(Weighted::new(weights, rest.take().unwrap_or(Arc::new(Lex))))
                }
            };
            rest = Some(if let Some(rest) = rest { Arc::new(Block::new(size, own, rest)) } else { own });
        }
        Ok(rest.unwrap_or(Arc::new(GrevLex)))
    }

    pub(crate) fn module(&self) -> Arc<dyn ModuleOrder> {
        match self.position.unwrap_or_default() {
            Position { first: true, descending: true } => Arc::new(PositionOverTerm::Descending),
            Position { first: true, descending: false } => Arc::new(PositionOverTerm::Ascending),
            Position { first: false, descending: true } => Arc::new(TermOverPosition::Descending),
            Position { first: false, descending: false } => Arc::new(TermOverPosition::Ascending),
        }
    }
}

/// Singular's spelling.
impl fmt::Display for OrderSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |name: &str, numbers: &[i32]| {
            format!("{name}({})", numbers.iter().map(i32::to_string).collect::<Vec<_>>().join(","))
        };
        let mut words: Vec<_> = (1..)
            .zip(&self.parts)
            .map(|(count, part)| {
                let sized = |name: &str| {
                    if count == self.parts.len() { name.into() } else { format!("{name}({})", part.size()) }
                };
                match part {
                    Part::Lex(_) => sized("lp"),
                    Part::GradedLex(_) => sized("Dp"),
                    Part::GrevLex(_) => sized("dp"),
                    Part::WeightedLex(weights) => list("Wp", weights),
                    Part::WeightedRevLex(weights) => list("wp", weights),
                    Part::Weights(weights) => list("a", weights),
                    Part::Matrix(rows) => list("M", &rows.concat()),
                }
            })
            .collect();
        if words.is_empty() {
            words.push("dp".to_owned());
        }
        if let Some(Position { first, descending }) = self.position {
            words.insert(if first { 0 } else { words.len() }, if descending { "c" } else { "C" }.to_owned());
        }
        if let [word] = &words[..] { f.write_str(word) } else { write!(f, "({})", words.join(",")) }
    }
}

fn read_part(parser: &mut Parser<'_>, lists: &IntegerLists<'_>) -> Result<Part> {
    let start = parser.lexer.token.start;
    let name = parser.lexer.name().map_err(|_| parser.lexer.expected("an order, such as `dp` or `lp`"))?;
    let mut numbers = Vec::new();
    if parser.lexer.eat(b'(') {
        numbers = integers(parser, lists)?;
        parser.lexer.expect(b')')?;
    }
    let refuse = |message: &str| Err(parser.lexer.error_from(start, message));
    let size = match numbers[..] {
        [] => Some(1),
        [size] if size > 0 => Some(size as usize),
        _ => None,
    };
    let side = numbers.len().isqrt();
    Ok(match (name, size) {
        ("lp" | "lex" | "Lex" | "plex", Some(size)) => Part::Lex(size),
        ("Dp" | "grlex" | "deglex" | "glex" | "GLex", Some(size)) => Part::GradedLex(size),
        ("dp" | "grevlex" | "degrevlex" | "GRevLex", Some(size)) => Part::GrevLex(size),
        ("lp" | "Dp" | "dp", None) => return refuse("a block has one size, from 1 up"),
        ("wp" | "Wp" | "a" | "M", _) if numbers.is_empty() => return refuse("this order needs its weights"),
        ("wp", _) => Part::WeightedRevLex(numbers),
        ("Wp", _) => Part::WeightedLex(numbers),
        ("a", _) => Part::Weights(numbers),
        ("M", _) if side * side == numbers.len() => {
            Part::Matrix(numbers.chunks(side).map(<[_]>::to_vec).collect())
        }
        ("M", _) => return refuse("the matrix of an order must be square"),
        ("ds" | "Ds" | "ls" | "rs" | "is" | "ws" | "Ws", _) => {
            return refuse(&format!(
                "`{name}` is a local order; c2z works with global ones, such as `dp` and `lp`"
            ));
        }
        _ => {
            return refuse(
                "c2z does not know this order; it has dp (grevlex), Dp (grlex), lp (lex), wp, Wp, a and M",
            );
        }
    })
}

/// Integers with commas between them: also `1..4`, the name of a list, and `a:b`.
pub(crate) fn integers(parser: &mut Parser<'_>, lists: &IntegerLists<'_>) -> Result<Vec<i32>> {
    let mut numbers = Vec::new();
    loop {
        let room = limits::WEIGHTS - numbers.len();
        if let Some(list) = lists.get(parser.lexer.word()) {
            parser.lexer.advance();
            numbers.extend(list);
        } else {
            let first = small_integer(parser)?;
            if parser.lexer.eat_kind(Kind::Dots) {
                let last = small_integer(parser)?;
                let step = if first < last { 1 } else { -1 };
                numbers.extend((0..=first.abs_diff(last).min(room as u32) as i32).map(|i| first + i * step));
            } else if parser.lexer.eat(b':') {
                // Singular repeats the first number, and Macaulay2 the second.
                let second = small_integer(parser)?;
                let singular = parser.lexer.dialect == Dialect::Singular;
                let (number, count) = if singular { (first, second) } else { (second, first) };
                numbers.extend(std::iter::repeat_n(number, (count.max(0) as usize).min(room)));
            } else {
                numbers.push(first);
            }
        }
        if numbers.len() >= limits::WEIGHTS {
            return Err(parser.limit("a list of weights passes the limit of a million".to_owned()));
        }
        if !parser.lexer.eat(b',') {
            return Ok(numbers);
        }
    }
}

pub(crate) fn small_integer(parser: &mut Parser<'_>) -> Result<i32> {
    parser
        .integer()?
        .try_into()
        .map_err(|_| parser.limit("a weight passes the limit of 2147483647".to_owned()))
}
