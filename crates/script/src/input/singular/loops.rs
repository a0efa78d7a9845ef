//! Counted loops, which are read once for each turn, and the conditions on integers inside them.

use c2z_algebra::Result;

use super::{Statements, skip_block};
use crate::input::effects::is_listed;
use crate::lexer::Lexer;
use crate::parser::functions::Function;
use crate::parser::scope::Symbol;

impl<'a> Statements<'_, 'a> {
    /// Runs `for (k = 1; k <= n; k++) {..}`, if that stands here and may help to build the problem.
    pub(super) fn counted_loop(&mut self) -> Result<bool> {
        let first = *self.lexer();
        let Some(end) = self.end_of_building_loop()? else { return Ok(false) };
        *self.lexer() = first.ahead().ahead();
        let header = self.header();
        self.reader.parser.take();
        let Some((condition, step)) = header else {
            *self.lexer() = first;
            return Ok(false);
        };
        let (body, length) = (self.lexer().ahead(), first.tokens_to(end.previous_end).count());
        loop {
            *self.lexer() = condition;
            let holds = self.condition();
            if !matches!(holds, Ok(true)) {
                // If the condition has ceased to be known, the caller passes over the loop.
                self.reader.parser.take();
                *self.lexer() = if holds.is_ok() { end } else { first };
                return Ok(holds.is_ok());
            }
            self.reader.parser.count_repeats(length as u64)?;
            *self.lexer() = body;
            self.block()?;
            *self.lexer() = step;
            let (name, value) = self.counter_assignment()?;
            self.reader.parser.scope.define_global(name, Symbol::Integer(value));
        }
    }

    /// Runs `while (k <= n) {..}`, as long as its condition compares known integers. If it ceases to, the caller
    /// passes over the loop, which makes unknown whatever the turns so far have changed.
    pub(super) fn counted_while(&mut self) -> Result<bool> {
        let first = *self.lexer();
        let Some(end) = self.end_of_building_loop()? else { return Ok(false) };
        let length = first.tokens_to(end.previous_end).count();
        loop {
            *self.lexer() = first;
            match self.known_condition() {
                None => return Ok(false),
                Some(true) => self.reader.parser.count_repeats(length as u64).and_then(|()| self.block())?,
                Some(false) => {
                    *self.lexer() = end;
                    return Ok(true);
                }
            }
        }
    }

    /// The end of the loop that starts here, unless it leaves early, asks a question or comes after the question.
    fn end_of_building_loop(&mut self) -> Result<Option<Lexer<'a>>> {
        let (first, mut end) = (*self.lexer(), *self.lexer());
        skip_block(&mut end)?;
        let leaves_or_asks = |lexer: Lexer<'_>| {
            is_listed("break continue return quit exit proc", lexer.word())
                || matches!(self.reader.function(lexer), Some(Function::Syzygies | Function::Question))
        };
        let builds =
            !self.reader.has_asked_for_syzygies() && !first.tokens_to(end.previous_end).any(leaves_or_asks);
        Ok(builds.then_some(end))
    }

    /// Passes a keyword and its condition, if that compares known integers and a block follows.
    fn known_condition(&mut self) -> Option<bool> {
        let first = *self.lexer();
        *self.lexer() = first.ahead().ahead();
        let holds = self.condition().ok().filter(|_| self.lexer().eat(b')') && self.lexer().is(b'{'));
        self.reader.parser.take();
        if holds.is_none() {
            *self.lexer() = first;
        }
        holds
    }

    /// Starts the counter, and gives the places of the condition and of the step. It stops at the closing bracket.
    fn header(&mut self) -> Option<(Lexer<'a>, Lexer<'a>)> {
        let is_declared = self.lexer().eat_word("int");
        let old = self.reader.parser.scope.get(self.reader.parser.lexer.word());
        let (name, value) = self
            .counter_assignment()
            .ok()
            .filter(|_| is_declared || matches!(old, Some(Symbol::Integer(_))))?;
        // If the loop is passed over after all, that makes the counter unknown anyway.
        self.reader.parser.scope.define_global(name, Symbol::Integer(value));
        self.lexer().expect(b';').ok()?;
        let condition = *self.lexer();
        self.condition().and_then(|_| self.lexer().expect(b';')).ok()?;
        let step = *self.lexer();
        self.counter_assignment().ok()?;
        (self.lexer().is(b')') && self.lexer().ahead().is(b'{')).then_some((condition, step))
    }

    /// The name and the new value in `k++`, `k--` or `k = ..`.
    pub(super) fn counter_assignment(&mut self) -> Result<(&'a str, i32)> {
        let (place, name) = (*self.lexer(), self.lexer().name()?);
        let sign = *self.lexer();
        let value = match self.reader.parser.scope.get(name) {
            _ if self.lexer().eat(b'=') => self.reader.parser.integer()?,
            Some(Symbol::Integer(n))
                if (sign.is(b'+') || sign.is(b'-')) && sign.ahead().word() == sign.word() =>
            {
                *self.lexer() = sign.ahead().ahead();
                i64::from(n) + if sign.is(b'+') { 1 } else { -1 }
            }
            _ => return Err(place.error("c2z cannot follow this counter; write out what the loop builds")),
        };
        Ok((name, value.try_into().map_err(|_| place.error("this counter passes 2^31"))?))
    }

    /// A comparison of two integers.
    fn condition(&mut self) -> Result<bool> {
        let left = self.reader.parser.integer()?;
        let (place, mut signs) = (*self.lexer(), String::new());
        while b"<>=!".iter().any(|&sign| self.lexer().is(sign)) {
            signs += self.lexer().word();
            self.lexer().advance();
        }
        let right = self.reader.parser.integer()?;
        match &signs[..] {
            "<" => Ok(left < right),
            "<=" => Ok(left <= right),
            ">" => Ok(left > right),
            ">=" => Ok(left >= right),
            "==" => Ok(left == right),
            "!=" | "<>" => Ok(left != right),
            _ => Err(place.expected("a comparison")),
        }
    }

    fn block(&mut self) -> Result<()> {
        if self.blocks == crate::limits::INDEX_DEPTH {
            return Err(self.reader.parser.limit(format!("loops pass the limit on depth, {}", self.blocks)));
        }
        self.lexer().expect(b'{')?;
        self.blocks += 1;
        loop {
            while self.lexer().eat(b';') {}
            if self.lexer().eat(b'}') {
                self.blocks -= 1;
                return Ok(());
            }
            if self.lexer().at_end() {
                return Err(self.lexer().expected("`}`"));
            }
            self.statement()?;
        }
    }

    /// Runs `if (j < k) {..} else {..}`, if the condition compares integers.
    pub(super) fn known_branch(&mut self) -> Result<bool> {
        let Some(holds) = self.known_condition() else { return Ok(false) };
        if holds { self.block() } else { self.lexer().skip() }?;
        if self.lexer().eat_word("else") {
            if holds { skip_block(self.lexer()) } else { self.block() }?;
        }
        Ok(true)
    }
}
