//! The few functions that build input.

use super::atoms::is_function;
use super::parser::Pending;
use super::{Gather, Op, Parser};
use crate::Result;
use crate::algebra::Component;
use crate::formats::lexer::{Dialect, Kind, Lexer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Call {
    /// It returns its argument.
    Same,
    /// It is one step on one argument.
    Unary(Op),
    Fraction,
    Gather(Gather),
    /// Macaulay2's `ideal`, which takes lists and matrices apart.
    Entries,
    /// Singular's `matrix(x)` and `matrix(x, rows, columns)`.
    Matrix,
}

fn known(name: &str, dialect: Dialect) -> Option<Call> {
    use Dialect::{Macaulay2, Mathematica, Plain, Singular};
    Some(match (name, dialect) {
        ("ideal", Singular | Plain) | ("Ideal", Plain) => Call::Gather(Gather::Ideal),
        ("ideal" | "monomialIdeal", Macaulay2) => Call::Entries,
        ("module", Singular) => Call::Gather(Gather::Module),
        ("matrix", Singular) => Call::Matrix,
        ("matrix" | "map", Macaulay2) => Call::Unary(Op::Rows),
        ("vector", Macaulay2) => Call::Unary(Op::Column),
        ("transpose", Singular | Macaulay2) | ("Transpose", Mathematica) => Call::Unary(Op::Transpose),
        ("std" | "groebner" | "slimgb" | "interred", Singular) => Call::Unary(Op::SameIdeal),
        ("poly" | "number" | "bigint" | "imap" | "fetch", Singular)
        | ("image" | "gens" | "generators" | "module", Macaulay2)
        | ("Integer" | "S" | "expand", Plain)
        | ("Expand", Mathematica) => Call::Same,
        ("Rational" | "Fraction", Plain | Mathematica) => Call::Fraction,
        _ => return None,
    })
}

impl Parser<'_> {
    /// Reads on after an undeclared `name`, if it is a function. Says whether a whole operand was read.
    pub(super) fn call(&mut self, name: &str, at: usize) -> Result<Option<bool>> {
        let dialect = self.lexer.dialect;
        let square = self.lexer.is(b'[') && matches!(dialect, Dialect::Plain | Dialect::Mathematica);
        let bracket = square || (self.lexer.is(b'(') && dialect != Dialect::Mathematica);
        let prefix = dialect == Dialect::Macaulay2
            && !self.lexer.token.starts_line
            && matches!(self.lexer.token.kind, Kind::Name | Kind::Quoted | Kind::Sign(b'{'));
        match known(name, dialect) {
            _ if name == "gen" && self.lexer.eat(b'(') => {
                let component = self.positive()? - 1;
                self.lexer.expect(b')')?;
                self.emit(Op::Unit(component), at);
            }
            Some(Call::Entries) if self.lexer.token.kind == Kind::Quoted => self.quoted_ideal(at)?,
            Some(call) if bracket => {
                let is_operand = self.open(Some(call), at)?;
                (0..self.leading_rings(name)).try_for_each(|_| self.skip_argument())?;
                return Ok(Some(is_operand));
            }
            Some(call) if prefix => {
                self.pending.push(Pending::Prefix(call, at));
                return Ok(Some(false));
            }
            // In a text without a ring, `x(y+1)` may be a product.
            _ if self.scope.found.is_some() && !square && !is_function(name) => return Ok(None),
            _ if bracket || prefix => {
                while dialect == Dialect::Macaulay2 && self.lexer.token.kind == Kind::Name {
                    self.lexer.advance();
                }
                if matches!(self.lexer.token.kind, Kind::Quoted | Kind::Sign(b'(' | b'[' | b'{')) {
                    self.lexer.skip()?;
                }
                self.emit(Op::Unknown, at);
            }
            _ => return Ok(None),
        }
        Ok(Some(true))
    }

    /// How many arguments of the call that was just opened name rings or free modules.
    fn leading_rings(&self, name: &str) -> usize {
        let named = self.lexer.token.kind == Kind::Name && self.lexer.ahead().is(b',');
        match name {
            "map" => 2,
            "imap" | "fetch" => 1,
            "matrix" if self.lexer.dialect == Dialect::Macaulay2 => {
                (named || self.lexer.is_word("ring")).into()
            }
            _ => 0,
        }
    }

    fn skip_argument(&mut self) -> Result<()> {
        while !self.lexer.eat(b',') {
            self.lexer.skip()?;
        }
        Ok(())
    }

    /// Macaulay2's `ideal"x2,xy"`.
    fn quoted_ideal(&mut self, at: usize) -> Result<()> {
        let short = std::mem::replace(&mut self.scope.short_monomials, true);
        let items = self.quoted(Dialect::Singular, Self::list);
        self.scope.short_monomials = short;
        self.emit(Op::Gather(Gather::Ideal, items?), at);
        Ok(())
    }

    /// Reads all of the string that is the current token.
    pub fn quoted<T>(&mut self, dialect: Dialect, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (after, token) = (self.lexer.ahead(), self.lexer.token);
        if token.kind != Kind::Quoted {
            return Err(self.lexer.expected("a string"));
        }
        self.lexer = Lexer::within(after.text, token.start + 1..token.end - 1, dialect);
        let value = read(self).and_then(|value| self.lexer.finish().map(|()| value));
        self.lexer = after;
        value
    }

    /// Emits a call whose arguments have been emitted.
    pub(super) fn apply(&mut self, call: Call, items: u32, at: usize) -> Result<()> {
        let size = |from_end: usize| match self.code.iter().nth_back(from_end)?.op {
            Op::Integer(n @ 1..) if n as usize <= Component::LIMIT => Some(n.unsigned_abs()),
            _ => None,
        };
        match (call, items, size(1).zip(size(0))) {
            (Call::Same | Call::Fraction, 1, _) => {}
            (Call::Unary(op), 1, _) => self.emit(op, at),
            (Call::Fraction, 2, _) => self.emit(Op::Divide, at),
            (Call::Gather(gather), ..) => self.emit(Op::Gather(gather, items), at),
            (Call::Entries, 1, _) => self.emit(Op::Entries, at),
            (Call::Entries, ..) => self.emit(Op::Gather(Gather::Ideal, items), at),
            (Call::Matrix, 1, _) => self.emit(Op::Gather(Gather::Module, 1), at),
            (Call::Matrix, 3, Some((rows, columns))) => {
                self.code.truncate(self.code.len() - 2);
                self.emit(Op::Fill { rows, columns }, at);
            }
            _ => {
                return Err(self.lexer.error_from(at, "c2z does not know this function with such arguments"));
            }
        }
        Ok(())
    }
}
