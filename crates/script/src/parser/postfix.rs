//! The indices and powers that follow an operand.

use c2z_algebra::{MAX_EXPONENT, Result, exponent_limit};

use crate::code::{Axis, Build, Op};
use crate::lexer::{Dialect, Kind};
use crate::parser::Parser;
use crate::parser::scope::Symbol;

impl Parser<'_> {
    /// Reads the indices and powers after an operand.
    pub(super) fn postfix(&mut self) -> Result<()> {
        let dialect = self.lexer.dialect;
        while dialect == Dialect::Singular && self.lexer.is(b'[') {
            let at = self.lexer.token.start;
            match self.position()? {
                (item, None) => self.emit(Op::Item(item), at),
                (row, Some(column)) => self.emit(Op::Entry { row, column }, at),
            }
        }
        while self.lexer.is(b'^') || self.is_at_item_of_list() {
            let at = self.lexer.token.start;
            if dialect == Dialect::Macaulay2 && self.part_or_bracket_power(at)? {
                continue;
            }
            self.lexer.advance();
            let exponent = self.exponent()?;
            self.emit(Op::Raise(exponent), at);
            if self.lexer.is(b'^') && matches!(dialect, Dialect::Plain | Dialect::Mathematica) {
                return Err(self.lexer.error("`a^b^c` may be `(a^b)^c` or `a^(b^c)`; write one of them"));
            }
        }
        Ok(())
    }

    fn is_at_item_of_list(&self) -> bool {
        self.lexer.is(b'#') && self.lexer.dialect == Dialect::Macaulay2 && !self.lexer.token.starts_line
    }

    /// Reads Macaulay2's `#i`, `^{0,1}` or `^[2]`, if one stands here.
    fn part_or_bracket_power(&mut self, at: usize) -> Result<bool> {
        let next = self.lexer.ahead();
        if self.lexer.eat(b'#') {
            let item =
                self.exponent()?.try_into().map_err(|_| next.error("expected a position from 0 up"))?;
            self.emit(Op::Item(item), at);
        } else if next.is(b'{') && self.may_end_with_matrix() {
            self.lexer = next;
            self.pick(Axis::Rows, at)?;
        } else if next.is(b'[') {
            self.lexer = next.ahead();
            let exponent = self.positive()?;
            self.lexer.expect(b']')?;
            self.emit(Op::Build(Build::BracketPower(exponent)), at);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// After a polynomial, `^{2}` is a power as LaTeX writes it.
    fn may_end_with_matrix(&self) -> bool {
        let mut missing = 1;
        let mut last_operand = self.code.iter().rev().take_while(|step| {
            let is_part = missing > 0;
            missing = missing + step.op.operands() - usize::from(is_part);
            is_part
        });
        last_operand.any(|step| {
            matches!(step.op, Op::Value(_) | Op::Rows | Op::Fill { .. } | Op::Build(_) | Op::Unknown)
        })
    }

    /// Reads `[i]` or `[i,j]`, and counts from 0.
    pub fn position(&mut self) -> Result<(u32, Option<u32>)> {
        self.lexer.expect(b'[')?;
        let first = self.positive()? - 1;
        let second = if self.lexer.eat(b',') { Some(self.positive()? - 1) } else { None };
        self.lexer.expect(b']')?;
        Ok((first, second))
    }

    pub(super) fn exponent(&mut self) -> Result<i32> {
        let negative = !self.lexer.eat(b'+') && self.lexer.eat(b'-');
        let size = match (self.lexer.token.kind, self.lexer.word()) {
            (Kind::Natural, digits) => {
                self.lexer.advance();
                digits.parse().unwrap_or(i64::MAX)
            }
            (Kind::Sign(opener @ (b'(' | b'{')), _) => {
                self.lexer.advance();
                let value = self.integer()?;
                self.lexer.expect(if opener == b'(' { b')' } else { b'}' })?;
                value
            }
            (_, word) => match self.scope.get(word) {
                Some(Symbol::Integer(n)) => {
                    self.lexer.advance();
                    n.into()
                }
                Some(Symbol::Value(_)) => {
                    return Err(self
                        .lexer
                        .error(format!("c2z does not know `{word}` as an integer; write out its value")));
                }
                None if self.is_at_count() => self.integer_of(|parser| parser.name().map(drop))?,
                _ => return Err(self.lexer.expected("an integer as the exponent")),
            },
        };
        self.bounded_exponent(size).map(|size| if negative { -size } else { size })
    }

    pub(super) fn bounded_exponent(&self, exponent: i64) -> Result<i32> {
        if exponent.unsigned_abs() > u64::from(MAX_EXPONENT) {
            return Err(self.limit(exponent_limit().to_string()));
        }
        Ok(exponent as i32)
    }
}
