//! Lists that a script does not write out: loops, comprehensions and ranges of variables.

use std::ops::RangeInclusive;

use c2z_algebra::Result;

use crate::code::{Gather, Op, Step, split_operands};
use crate::lexer::{Kind, Lexer};
use crate::parser::scope::Symbol;
use crate::parser::{Parser, Pending};
use crate::ring::variables::more_names;

impl<'a> Parser<'a> {
    /// Reads `i from 1 to 3`, after Macaulay2's `for`.
    pub fn counted_header(&mut self) -> Result<(&'a str, RangeInclusive<i64>)> {
        let name = self.lexer.name()?;
        let first = if self.lexer.eat_word("from") { self.integer()? } else { 0 };
        if !self.lexer.eat_word("to") {
            return Err(self.lexer.expected("`from` or `to`"));
        }
        Ok((name, first..=self.integer()?))
    }

    /// Reads `i from 1 to 3 list ..` or `v in gens R list ..`, after `for`.
    pub(super) fn counted_list(&mut self, at: usize) -> Result<()> {
        let (name, values) = if self.lexer.ahead().is_word("in") {
            let name = self.lexer.name()?;
            self.lexer.advance();
            (name, self.counter_values(false)?)
        } else {
            let (name, range) = self.counted_header()?;
            (name, self.integers(range)?)
        };
        self.require(self.lexer.is_word("list"))?;
        self.list_over(name, values, self.lexer.ahead(), at)
    }

    /// Reads `3, i -> ..`, `1..3, i -> ..` or `gens R, v -> ..`.
    pub(super) fn applied_function(&mut self, at: usize) -> Result<()> {
        let values = self.counter_values(true)?;
        self.lexer.expect(b',')?;
        let name = self.lexer.name()?;
        self.require(self.lexer.word() == "->")?;
        self.list_over(name, values, self.lexer.ahead(), at)
    }

    /// Reads Julia's `[.. for i in 1:3]` or Python's `[.. for i in range(1, 4)]`, if the open bracket is one.
    pub(super) fn comprehension(&mut self, at: usize) -> Result<bool> {
        let body = self.lexer.ahead();
        let mut keyword = body;
        while !(keyword.is_word("for") || keyword.is(b',') || keyword.is(b']') || keyword.at_end()) {
            keyword.skip()?;
        }
        if !keyword.eat_word("for") {
            return Ok(false);
        }
        self.lexer = keyword;
        let name = self.lexer.name()?;
        let has_range = self.lexer.eat_word("in") || self.lexer.eat(b'=');
        self.require(has_range)?;
        let range = if self.lexer.eat_word("range") {
            self.lexer.expect(b'(')?;
            let bound = self.integer()?;
            let (first, end) = if self.lexer.eat(b',') { (bound, self.integer()?) } else { (0, bound) };
            self.lexer.expect(b')')?;
            first..=end.saturating_sub(1)
        } else {
            let first = self.integer()?;
            self.lexer.expect(b':')?;
            first..=self.integer()?
        };
        self.lexer.expect(b']')?;
        let (end, values) = (self.lexer, self.integers(range)?);
        self.require(!values.is_empty())?;
        self.list_over(name, values, body, at)?;
        self.require(self.lexer.is_word("for"))?;
        self.lexer = end;
        Ok(true)
    }

    fn integers(&mut self, range: RangeInclusive<i64>) -> Result<Vec<Symbol>> {
        self.count_repeats(range.end().saturating_sub(*range.start()).max(0).unsigned_abs())?;
        let values: Result<_, _> = range.map(|value| i32::try_from(value).map(Symbol::Integer)).collect();
        values.map_err(|_| self.lexer.error("the counter passes 2^31"))
    }

    /// Reads a range of integers, or a list of integers, variables and named values.
    fn counter_values(&mut self, may_be_a_count: bool) -> Result<Vec<Symbol>> {
        let start = self.code.len();
        self.nested()?;
        let code = self.code.split_off(start);
        let Some((Step { op: Op::Gather(Gather::Bracket, _), .. }, items)) = code.split_last() else {
            let first = crate::code::integer(&code, self.lexer.text)?;
            if self.lexer.eat_kind(Kind::Dots) {
                let last = self.integer()?;
                return self.integers(first..=last);
            }
            self.require(may_be_a_count)?;
            return self.integers(0..=first.saturating_sub(1));
        };
        let symbol = |step: &Step| match step.op {
            Op::Integer(n) | Op::NamedInteger(n) => Ok(Symbol::Integer(n)),
            Op::Power { variable, exponent: 1 } => Ok(Symbol::Variable(variable)),
            Op::Value(id) => Ok(Symbol::Value(id)),
            _ => Err(self.lexer.error("c2z runs only through lists of integers and names")),
        };
        items.iter().map(symbol).collect()
    }

    /// Compiles the expression at `body` once for each value of the counter `name`.
    fn list_over(&mut self, name: &str, values: Vec<Symbol>, body: Lexer<'a>, at: usize) -> Result<()> {
        self.lexer = body;
        if values.is_empty() {
            self.skip_item()?;
        }
        for &value in &values {
            self.lexer = body;
            self.scope.counters.push((name.to_owned(), value));
            let read = self.nested();
            self.scope.counters.pop();
            read?;
            self.count_repeats(body.tokens_to(self.lexer.previous_end).count() as u64)?;
        }
        self.emit(Op::Gather(Gather::Bracket, values.len() as u32), at);
        Ok(())
    }

    /// Passes an expression that is never evaluated.
    fn skip_item(&mut self) -> Result<()> {
        let ends_item = |lexer: &Lexer<'_>| b",;)}]".iter().any(|&sign| lexer.is(sign)) || lexer.at_end();
        let mut is_complete = false;
        while !(ends_item(&self.lexer) || (is_complete && self.lexer.token.starts_line && self.brackets == 0))
        {
            is_complete = self.lexer.ends_operand() || b"({[".iter().any(|&sign| self.lexer.is(sign));
            self.lexer.skip()?;
        }
        Ok(())
    }

    /// Makes one list of the list of lists that was just compiled.
    pub(super) fn flatten(&mut self, at: usize) {
        let Some(Op::Gather(Gather::Bracket, lists)) = self.last_op() else {
            split_operands(&mut self.code, 1);
            self.emit(Op::Unknown, at);
            return;
        };
        self.code.pop();
        let mut items = 0;
        for mut list in split_operands(&mut self.code, lists as usize) {
            match list.last().map(|step| step.op) {
                Some(Op::Gather(Gather::Bracket, length)) => {
                    list.pop();
                    items += length;
                }
                _ => items += 1,
            }
            self.code.append(&mut list);
        }
        self.emit(Op::Gather(Gather::Bracket, items), at);
    }

    /// Reads Macaulay2's `a..d` or `x_0..x_3` as so many items of the open bracket, if that stands here.
    pub(super) fn range_of_variables(&mut self) -> Result<bool> {
        // Nearly every name of a long file is followed by an operator, and needs no look at the next token.
        if !self.lexer.text[self.lexer.token.end..].starts_with(['.', '(', ' ']) {
            return Ok(false);
        }
        let (first, mut dots) = (self.lexer, self.lexer.ahead());
        if first.word().ends_with('_') && dots.is(b'(') {
            dots.skip()?;
        }
        let is_item = matches!(self.pending.last(), Some(Pending::Bracket { .. }));
        if !is_item || dots.token.kind != Kind::Dots {
            return Ok(false);
        }
        let mut names = Vec::new();
        more_names(self, &mut names)?;
        let variable = |name: &String| match self.scope.get(name) {
            Some(Symbol::Variable(variable)) => Some(variable),
            _ => None,
        };
        // The range may follow the alphabet or the ring, so both must give the same.
        let variables: Option<Vec<_>> = names.iter().map(variable).collect();
        let ends_item = b",)}".iter().any(|&sign| self.lexer.is(sign));
        let variables = variables
            .filter(|variables| ends_item && variables.is_sorted_by(|a, b| a + 1 == *b))
            .ok_or_else(|| first.error("expected a range of the ring's variables; write out its items"))?;
        self.count_repeats(variables.len() as u64)?;
        for &variable in &variables {
            self.emit(Op::Power { variable, exponent: 1 }, first.token.start);
        }
        if let Some(Pending::Bracket { items, .. }) = self.pending.last_mut() {
            *items += variables.len() as u32 - 1;
        }
        Ok(true)
    }

    /// Reads the `R` of Macaulay2's `gens R`, if the name is that of the current ring.
    pub(super) fn list_of_variables(&mut self, at: usize) -> Result<bool> {
        let mut after = self.lexer;
        let is_bracketed = after.eat(b'(');
        let ring = self.scope.named_rings.get(after.word()).copied();
        after.advance();
        let Some(ring) = ring.filter(|&ring| self.scope.ring() == Some(ring)) else { return Ok(false) };
        if is_bracketed && !after.eat(b')') {
            return Ok(false);
        }
        self.lexer = after;
        let count = self.variable_count(self.as_declared(ring)?);
        self.count_repeats(count.into())?;
        (0..count).for_each(|variable| self.emit(Op::Power { variable, exponent: 1 }, at));
        self.emit(Op::Gather(Gather::Bracket, count), at);
        Ok(true)
    }
}
