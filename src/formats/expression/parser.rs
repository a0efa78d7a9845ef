//! Operators and brackets, by the shunting-yard method.

use super::calls::Call;
use super::code::{self, Step};
use super::{Code, Gather, Op, Scope};
use crate::algebra::MAX_EXPONENT;
use crate::formats::lexer::{Dialect, Kind, Lexer};
use crate::formats::{limits, syntax};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Sum,
    Product,
    Prefix,
}

/// What waits for operands.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pending {
    /// The start of an expression. It keeps an index or a quoted text from the operators around it.
    Start,
    Operator(Op, Precedence, usize),
    /// A function of Macaulay2 that stands before its argument without a bracket.
    Prefix(Call, usize),
    Bracket {
        closer: u8,
        call: Option<Call>,
        items: u32,
        at: usize,
    },
}

/// Compiles expressions. The readers of whole files drive its lexer between them.
#[derive(Debug)]
pub(crate) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub scope: Scope,
    /// Whether a line break outside brackets ends an expression that is complete.
    pub lines_end: bool,
    /// Whether the text is a flag's value, which mixes the notations of Singular and Macaulay2.
    pub reads_flag: bool,
    pub(super) code: Code,
    pub(super) pending: Vec<Pending>,
    pub(super) brackets: usize,
    recursion: usize,
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>, scope: Scope) -> Result<Self> {
        if lexer.text.len() > limits::TEXT_BYTES {
            return Err(limits::text_too_long());
        }
        let (code, pending) = (Vec::new(), Vec::new());
        Ok(Self {
            lexer,
            scope,
            lines_end: false,
            reads_flag: false,
            code,
            pending,
            brackets: 0,
            recursion: 0,
        })
    }

    /// Hands over what has been compiled, and starts afresh, also after an error.
    pub fn take(&mut self) -> Code {
        self.pending.clear();
        (self.brackets, self.recursion) = (0, 0);
        std::mem::take(&mut self.code)
    }

    pub fn emit(&mut self, op: Op, at: usize) {
        match (op, self.code.last_mut().map(|step| &mut step.op)) {
            (Op::Multiply, Some(last @ &mut Op::Power { variable, exponent })) => {
                *last = Op::Times { variable, exponent };
            }
            (Op::Raise(power @ 0..), Some(Op::Power { exponent: exponent @ 1, .. })) => {
                *exponent = power.unsigned_abs();
            }
            _ => self.code.push(Step { op, at: at as u32 }),
        }
    }

    /// Compiles expressions with commas between them, and counts them.
    pub fn list(&mut self) -> Result<u32> {
        let mut items = 0;
        while items == 0 || self.lexer.eat(b',') {
            self.expression()?;
            items += 1;
        }
        Ok(items)
    }

    /// Compiles one expression, and stops at the first token that cannot continue it.
    pub fn expression(&mut self) -> Result<()> {
        let outer = self.brackets;
        self.pending.push(Pending::Start);
        loop {
            while !self.operand()? {}
            loop {
                self.postfix()?;
                if self.operator(self.brackets == 0 && self.recursion == 0)? {
                    break;
                }
                self.reduce(Precedence::Sum)?;
                if self.brackets == outer {
                    self.pending.pop();
                    return Ok(());
                }
                if self.next_item()? {
                    break;
                }
            }
        }
    }

    /// Reads an expression whose value is an integer.
    pub fn integer(&mut self) -> Result<i64> {
        if self.recursion == limits::INDEX_DEPTH {
            return Err(
                self.limit(format!("exponents and indices pass the depth of {}", limits::INDEX_DEPTH))
            );
        }
        let start = self.code.len();
        self.recursion += 1;
        self.expression()?;
        self.recursion -= 1;
        let value = code::integer(&self.code[start..], self.lexer.text);
        self.code.truncate(start);
        value
    }

    /// Reads a position or a size, which is at least 1.
    pub fn positive(&mut self) -> Result<u32> {
        let start = self.lexer.token.start;
        match self.integer()? {
            ..=0 => Err(self.lexer.error_from(start, "expected a number from 1 up")),
            n if n as usize > crate::algebra::Component::LIMIT => {
                Err(self
                    .limit(format!("{n} passes the limit of {} entries", crate::algebra::Component::LIMIT)))
            }
            n => Ok(n as u32),
        }
    }

    pub fn limit(&self, message: String) -> Error {
        limits::passed(self.lexer.text, self.lexer.previous_end, message)
    }

    /// Reads a prefix or an opening bracket and returns `false`, or an operand and returns `true`.
    fn operand(&mut self) -> Result<bool> {
        let at = self.lexer.token.start;
        let braces = self.lexer.dialect != Dialect::Singular;
        match self.lexer.token.kind {
            Kind::Natural | Kind::Decimal => return self.number().map(|()| true),
            Kind::Name => return self.name(),
            // JSON has each polynomial in quotes.
            Kind::Quoted if self.lexer.dialect == Dialect::Plain => {
                return self.quoted(Dialect::Plain, Self::expression).map(|()| true);
            }
            Kind::Sign(b'+') => self.lexer.advance(),
            Kind::Sign(b'-') => {
                self.pending.push(Pending::Operator(Op::Negate, Precedence::Prefix, at));
                self.lexer.advance();
            }
            Kind::Sign(b'(' | b'[') => return self.open(None, at),
            Kind::Sign(b'{') if braces => return self.open(None, at),
            _ => return Err(self.lexer.expected("a number, a name or a bracket")),
        }
        Ok(false)
    }

    /// Passes an opening bracket. An empty one is closed at once, and is an operand.
    pub(super) fn open(&mut self, call: Option<Call>, at: usize) -> Result<bool> {
        if self.brackets == limits::BRACKET_DEPTH {
            return Err(self.limit(format!("brackets pass the depth of {}", limits::BRACKET_DEPTH)));
        }
        let closer = match self.lexer.token.kind {
            Kind::Sign(b'[') => b']',
            Kind::Sign(b'{') => b'}',
            _ => b')',
        };
        self.lexer.advance();
        if (closer != b')' || call.is_some()) && self.lexer.eat(closer) {
            return self.close(closer, call, 0, at).map(|()| true);
        }
        self.brackets += 1;
        self.pending.push(Pending::Bracket { closer, call, items: 1, at });
        Ok(false)
    }

    /// Passes a comma and returns `true`, or closes the innermost bracket.
    fn next_item(&mut self) -> Result<bool> {
        let Some(Pending::Bracket { closer, call, items, at }) = self.pending.pop() else {
            return Err(self.lexer.expected("an operator"));
        };
        // Python allows a comma after the last item.
        if self.lexer.eat(b',') && !(self.lexer.dialect == Dialect::Plain && self.lexer.is(closer)) {
            self.pending.push(Pending::Bracket { closer, call, items: items + 1, at });
            return Ok(true);
        }
        if self.lexer.at_end() || self.lexer.is(b';') {
            return Err(syntax(at..at + 1, format!("this has no closing `{}`", char::from(closer))));
        }
        if !self.lexer.eat(closer) {
            return Err(self.lexer.expected(&format!("an operator, `,` or `{}`", char::from(closer))));
        }
        self.brackets -= 1;
        self.close(closer, call, items, at).map(|()| false)
    }

    fn close(&mut self, closer: u8, call: Option<Call>, items: u32, at: usize) -> Result<()> {
        match call {
            Some(call) => self.apply(call, items, at)?,
            None if closer != b')' => self.emit(Op::Gather(Gather::Bracket, items), at),
            None if items > 1 => self.emit(Op::Gather(Gather::Alike, items), at),
            None => {}
        }
        Ok(())
    }

    /// Passes a binary operator, or sees that a product is written without one.
    fn operator(&mut self, outermost: bool) -> Result<bool> {
        let (token, dialect) = (self.lexer.token, self.lexer.dialect);
        let new_item = token.starts_line && outermost && self.lines_end;
        let (op, precedence) = match token.kind {
            Kind::Sign(b'+' | b'-') if new_item => return Ok(false),
            Kind::Sign(b'+') => (Op::Add, Precedence::Sum),
            Kind::Sign(b'-') => (Op::Subtract, Precedence::Sum),
            Kind::Sign(b'*') => (Op::Multiply, Precedence::Product),
            Kind::Sign(b'/') => (Op::Divide, Precedence::Product),
            Kind::Name | Kind::Sign(b'(') | Kind::Natural | Kind::Decimal => {
                let number = matches!(token.kind, Kind::Natural | Kind::Decimal);
                let wrapped = dialect == Dialect::Mathematica && !outermost;
                if dialect == Dialect::Singular || (token.starts_line && !wrapped) {
                    return Ok(false);
                }
                if dialect != Dialect::Mathematica {
                    self.check_juxtaposition(number)?;
                }
                self.push_operator(Op::Multiply, Precedence::Product)?;
                return Ok(true);
            }
            _ => return Ok(false),
        };
        self.push_operator(op, precedence)?;
        self.lexer.advance();
        Ok(true)
    }

    fn check_juxtaposition(&mut self, number: bool) -> Result<()> {
        if number {
            return Err(self.lexer.expected("an operator or `,`"));
        }
        self.reduce(Precedence::Prefix)?;
        let divides = matches!(self.pending[..], [.., Pending::Operator(Op::Divide, ..)]);
        if divides && !self.ends_with_number(0) | !self.ends_with_number(1) {
            return Err(self.lexer.error("`a/b c` may be `(a/b)*c` or `a/(b*c)`; write one of them"));
        }
        Ok(())
    }

    /// Whether the last expression is a list in square brackets or braces.
    pub fn ends_with_list(&self) -> bool {
        matches!(self.code.last(), Some(Step { op: Op::Gather(Gather::Bracket, _), .. }))
    }

    /// Whether the code, but for its last `skipped` steps, ends with a number or its negative.
    pub(super) fn ends_with_number(&self, skipped: usize) -> bool {
        let mut ops = self.code.iter().rev().skip(skipped).map(|step| step.op).filter(|&op| op != Op::Negate);
        matches!(ops.next(), Some(Op::Integer(_) | Op::Natural(_)))
    }

    fn push_operator(&mut self, op: Op, precedence: Precedence) -> Result<()> {
        self.reduce(precedence)?;
        self.pending.push(Pending::Operator(op, precedence, self.lexer.token.start));
        Ok(())
    }

    /// Emits the waiting operators that bind at least as tightly as `least`.
    fn reduce(&mut self, least: Precedence) -> Result<()> {
        loop {
            match self.pending[..] {
                [.., Pending::Operator(op, precedence, at)] if precedence >= least => self.emit(op, at),
                [.., Pending::Prefix(call, at)] => self.apply(call, 1, at)?,
                _ => return Ok(()),
            }
            self.pending.pop();
        }
    }

    /// Reads the indices and powers after an operand.
    fn postfix(&mut self) -> Result<()> {
        let dialect = self.lexer.dialect;
        while dialect == Dialect::Singular && self.lexer.is(b'[') {
            let at = self.lexer.token.start;
            match self.position()? {
                (item, None) => self.emit(Op::Item(item), at),
                (row, Some(column)) => self.emit(Op::Entry { row, column }, at),
            }
        }
        while self.lexer.is(b'^') {
            let at = self.lexer.token.start;
            self.lexer.advance();
            let exponent = self.exponent()?;
            self.emit(Op::Raise(exponent), at);
            if self.lexer.is(b'^') && matches!(dialect, Dialect::Plain | Dialect::Mathematica) {
                return Err(self.lexer.error("`a^b^c` may be `(a^b)^c` or `a^(b^c)`; write one of them"));
            }
        }
        Ok(())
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
                Some(super::Symbol::Integer(n)) => {
                    self.lexer.advance();
                    n.into()
                }
                _ => return Err(self.lexer.expected("an integer as the exponent")),
            },
        };
        self.bounded_exponent(size).map(|size| if negative { -size } else { size })
    }

    pub(super) fn bounded_exponent(&self, exponent: i64) -> Result<i32> {
        if exponent.unsigned_abs() > u64::from(MAX_EXPONENT) {
            return Err(self.limit(crate::algebra::exponent_limit().to_string()));
        }
        Ok(exponent as i32)
    }
}
