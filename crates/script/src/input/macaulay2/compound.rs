//! Statements that set several names, loops, and maps between rings. What does not fit is left to be passed over.

use c2z_algebra::Result;

use super::{Statements, expect_end_of_statement, skip_statement};
use crate::code::{Code, Op};
use crate::input::effects::{Stretch, is_keyword};
use crate::input::reader::Role;
use crate::parser::scope::Symbol;

impl<'a> Statements<'_, 'a> {
    /// What `read` gives. If that is nothing, the place in the text stays as it was.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let first = *self.lexer();
        let found = read(self);
        self.reader.parser.take();
        if found.is_none() {
            *self.lexer() = first;
        }
        found
    }

    /// `(f, g) = (a, b)`.
    pub(super) fn parallel_assignment(&mut self) -> bool {
        let Some(assignments) = self.attempt(Self::names_and_values) else { return false };
        for (name, code, is_generators) in assignments {
            let id = self.reader.define_in_own_ring(name, Role::Input, Ok(code), is_generators);
            self.bind(name, Symbol::Value(id));
            self.add_generators(id, is_generators);
        }
        true
    }

    fn names_and_values(&mut self) -> Option<Vec<(&'a str, Code, bool)>> {
        let (mut names, mut assignments) = (Vec::new(), Vec::new());
        while self.lexer().eat(if names.is_empty() { b'(' } else { b',' }) {
            names.push(self.lexer().name().ok().filter(|name| !name.contains('_'))?);
        }
        (names.len() > 1 && self.lexer().eat(b')') && self.lexer().eat(b'=')).then_some(())?;
        for name in names {
            self.lexer().expect(if assignments.is_empty() { b'(' } else { b',' }).ok()?;
            let start = *self.lexer();
            self.reader.parser.expression().ok()?;
            let value = Ok(self.reader.parser.take());
            let is_generators = self.is_input(name)
                || self.gives_generators(Stretch { start, end: self.reader.parser.lexer.previous_end });
            self.reader.is_plain(&value).then_some(())?;
            assignments.push((name, value.ok()?, is_generators));
        }
        (self.lexer().eat(b')') && expect_end_of_statement(*self.lexer()).is_ok()).then_some(assignments)
    }

    /// `for i from 1 to 3 do name = ..`
    pub(super) fn counted_loop(&mut self) -> Result<bool> {
        if !self.lexer().is_word("for") || self.reader.has_asked_for_syzygies() {
            return Ok(false);
        }
        let header = self.attempt(|this| {
            this.lexer().advance();
            let (name, range) = this.reader.parser.counted_header().ok()?;
            let (body, mut end) = (this.lexer().ahead(), this.lexer().ahead());
            skip_statement(&mut end).ok()?;
            let is_simple =
                body.tokens_to(end.previous_end).all(|token| !is_keyword(token)) && body.word() != name;
            let assigns = body.is_name() && body.ahead().is(b'=') && !body.word().contains('_');
            (this.lexer().is_word("do") && is_simple && assigns).then_some((name, range, body, end))
        });
        let Some((name, range, body, end)) = header else { return Ok(false) };
        for value in range {
            self.reader.parser.count_repeats(body.tokens_to(end.previous_end).count() as u64)?;
            let value = value.try_into().map_err(|_| body.error("the counter passes 2^31"))?;
            self.reader.parser.scope.counters.push((name.to_owned(), Symbol::Integer(value)));
            *self.lexer() = body;
            self.statement()?;
            self.reader.parser.scope.counters.pop();
        }
        *self.lexer() = end;
        Ok(true)
    }

    /// `map(R, S, {a, b})`, where `R` is the current ring.
    pub(super) fn ring_map(&mut self, name: &'a str) -> bool {
        let map = self.attempt(|this| {
            let (first, parser) = (*this.lexer(), &mut this.reader.parser);
            (parser.lexer.eat_word("map") && parser.lexer.eat(b'(')).then_some(())?;
            let mut ring = || {
                let ring = parser.scope.named_rings.get(parser.lexer.name().ok()?).copied();
                ring.filter(|_| parser.lexer.eat(b','))
            };
            let (target, source) = (ring()?, ring()?);
            (parser.scope.ring() == Some(target) && this.reader.ring_in_doubt.is_none()).then_some(())?;
            parser
                .expression()
                .and_then(|()| parser.lexer.expect(b')'))
                .and_then(|()| expect_end_of_statement(parser.lexer))
                .ok()?;
            parser.emit(Op::Entries, first.token.start);
            this.reader.define_map(name, source, first).ok()
        });
        map.map(|id| self.bind(name, Symbol::Value(id))).is_some()
    }
}
