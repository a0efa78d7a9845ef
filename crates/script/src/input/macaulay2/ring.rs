//! Macaulay2's fields, rings and quotients, and the statements that change what the variables mean.

use c2z_algebra::Result;

use super::monoid::read_monoid;
use super::{Statements, expect_end_of_statement};
use crate::code::RingId;
use crate::input::effects::is_keyword;
use crate::lexer::Lexer;
use crate::parser::functions::Function;
use crate::parser::scope::{Names, Symbol};
use crate::ring::RingSpec;
use crate::ring::field::FieldSpec;
use crate::ring::order::Part;

const FIELDS: [&str; 7] = ["QQ", "ZZ", "GF", "RR", "CC", "frac", "toField"];
const NO_FIELD: &str = "these coefficients are no field; write `frac`, or one ring with all variables";

impl<'a> Statements<'_, 'a> {
    /// Reads a statement that makes, assigns or uses a ring or a field, if one stands here.
    pub(super) fn ring_statement(&mut self, name: Option<&'a str>) -> Result<bool> {
        let first = *self.lexer();
        let mut head = first;
        while head.eat(b'(') {}
        if FIELDS.contains(&head.word()) || self.fields.contains_key(head.word()) {
            return self.new_ring(name).map(|()| true);
        }
        if first.is_word("newRing") && self.changed_ring(name)? {
            return Ok(true);
        }
        let is_used = first.is_word("use");
        let Some((ring, after)) = self.known_ring(if is_used { first.ahead() } else { first }) else {
            return Ok(false);
        };
        if after.is(b'[') && !after.token.starts_line {
            return Err(first.error(NO_FIELD));
        }
        let is_quotient = after.is(b'/') && !is_used;
        // Only `use` and an assignment bind the variables.
        if !(is_used || name.is_some()) || !(is_quotient || expect_end_of_statement(after).is_ok()) {
            return Ok(false);
        }
        *self.lexer() = after;
        let ring = if is_quotient { self.quotient(ring)? } else { ring };
        self.assign_ring(name, ring).map(|()| true)
    }

    /// The ring that `R`, `(R)` or `ring I` at `lexer` stands for, and the place after it.
    fn known_ring(&self, mut lexer: Lexer<'a>) -> Option<(RingId, Lexer<'a>)> {
        let scope = &self.reader.parser.scope;
        let mut brackets = usize::from(lexer.eat(b'('));
        let ring = if lexer.eat_word("ring") {
            brackets += usize::from(lexer.eat(b'('));
            match scope.get(lexer.word())? {
                Symbol::Value(id) => {
                    let definition = self.reader.definition(id);
                    definition.ring.filter(|_| definition.is_plain)?
                }
                Symbol::Variable(_) if self.reader.ring_in_doubt.is_none() => scope.ring()?,
                _ => return None,
            }
        } else {
            *scope.named_rings.get(lexer.word())?
        };
        lexer.advance();
        (0..brackets).all(|_| lexer.eat(b')')).then_some((ring, lexer))
    }

    /// `newRing(R, options)`, for a ring that has no options of its own.
    fn changed_ring(&mut self, name: Option<&'a str>) -> Result<bool> {
        let first = *self.lexer();
        let Some((ring, after)) = self.known_ring(first.ahead().ahead()).filter(|(_, after)| after.is(b','))
        else {
            return Ok(false);
        };
        let old = self.reader.spec(ring);
        let is_plain = matches!(old.order.parts[..], [Part::GrevLex(_)]) && old.order.position.is_none();
        if !is_plain || !self.reader.parser.scope.outlines[ring.index()].is_standard {
            return Ok(false);
        }
        let mut spec = RingSpec { order: Default::default(), ..old.clone() };
        *self.lexer() = after;
        read_monoid(&mut self.reader.parser, &mut spec, self.reader.options.order.is_some())?;
        spec.declared = Some(first.token.start..self.lexer().previous_end);
        let ring = self.reader.declare_ring(spec)?;
        self.assign_ring(name, ring).map(|()| true)
    }

    /// A field, or a polynomial ring over it, or a quotient of that.
    fn new_ring(&mut self, name: Option<&'a str>) -> Result<()> {
        let first = *self.lexer();
        // `(QQ[x])/(f)` has the whole ring in its bracket, and `(ZZ/7)[x]` the field alone.
        let mut after = first;
        let is_bracketed = first.is(b'(')
            && after.skip().is_ok()
            && !after.is(b'[')
            && first.text[..after.previous_end].ends_with("])")
            && !first.ahead().is_word("frac");
        if is_bracketed {
            self.lexer().advance();
        }
        let field = self.field()?;
        if !self.lexer().is(b'[') {
            if !field.parameters.is_empty() {
                self.doubt_ring(first);
            }
            if let Some(name) = name {
                self.reader.parser.scope.undefine(name);
                self.fields.insert(name, field);
            }
            return Ok(());
        }
        let mut spec = RingSpec { field, ..RingSpec::default() };
        read_monoid(&mut self.reader.parser, &mut spec, self.reader.options.order.is_some())?;
        if is_bracketed {
            self.lexer().expect(b')')?;
        }
        if self.lexer().is(b'[') {
            return Err(self.lexer().error(NO_FIELD));
        }
        spec.declared = Some(first.token.start..self.lexer().previous_end);
        let ambient = self.reader.declare_ring(spec)?;
        self.use_ring(ambient)?;
        let mut ring = ambient;
        if self.lexer().is(b'/') {
            ring = self.quotient(ambient)?;
        }
        self.declarations.insert(ring, first);
        // A quotient that gets no name leaves the variables in the polynomial ring.
        self.assign_ring(name, if name.is_some() { ring } else { ambient })
    }

    fn field(&mut self) -> Result<FieldSpec> {
        let first = *self.lexer();
        let name = if first.is(b'(') && first.ahead().ahead().is(b')') { first.ahead() } else { first };
        if let Some(field) = self.fields.get(name.word()).cloned() {
            self.lexer().skip()?;
            return Ok(field);
        }
        match self.known_ring(first.ahead()) {
            Some((ring, after))
                if first.is_word("frac") && self.reader.rings[ring.index()].relations.is_none() =>
            {
                *self.lexer() = after;
                let spec = self.reader.spec(ring);
                spec.field.clone().with_parameters(spec.variables.clone())
            }
            Some((ring, after)) if first.is_word("toField") && self.declarations.contains_key(&ring) => {
                *self.lexer() = self.declarations[&ring];
                let field = FieldSpec::read_named(&mut self.reader.parser)?;
                *self.lexer() = after;
                Ok(field)
            }
            _ => FieldSpec::read(&mut self.reader.parser, 0),
        }
    }

    /// Reads `/I`.
    fn quotient(&mut self, ring: RingId) -> Result<RingId> {
        let at = self.lexer().token.start;
        self.lexer().advance();
        self.reader.parser.expression()?;
        let ideal = self.reader.parser.take();
        // The variables in it are still those of the current ring.
        if let Some(own) = self.reader.ring_of(&ideal, false)?
            && self.reader.rings[own.index()].spec != self.reader.rings[ring.index()].spec
        {
            return Err(self.reader.foreign_value("this ideal", at));
        }
        self.reader.parser.scope.enter(ring);
        self.reader.declare_quotient(ideal, at)
    }

    fn assign_ring(&mut self, name: Option<&'a str>, ring: RingId) -> Result<()> {
        self.use_ring(ring)?;
        if let Some(name) = name {
            self.fields.remove(name);
            self.procedures.remove(name);
            self.reader.parser.scope.undefine(name);
            self.reader.parser.scope.named_rings.insert(name.to_owned(), ring);
        }
        Ok(())
    }

    /// Binds the variables of `ring`, whatever their names have meant since.
    fn use_ring(&mut self, ring: RingId) -> Result<()> {
        let spec = self.reader.spec(ring);
        let (own, names) = (spec.names(), Names::of_ring(&spec.field.parameters, &spec.variables));
        self.reader.count_bound_names(own.len())?;
        self.reader.ring_in_doubt = None;
        let scope = &mut self.reader.parser.scope;
        scope.enter(ring);
        for name in &own {
            scope.undefine(name);
            names.get(name).into_iter().for_each(|symbol| scope.local.define(name, symbol));
        }
        Ok(())
    }

    /// From here on, nothing is known of the ring that the variables lie in.
    pub(super) fn doubt_ring(&mut self, cause: Lexer<'_>) {
        let message = "this may change the ring of the variables, in a way that c2z does not follow; \
            declare the ring after it, as in `R = QQ[x,y]`, or go back with `use R`";
        self.reader.ring_in_doubt.get_or_insert_with(|| cause.error(message));
    }

    /// The token that may make the assigned `value` a ring. Assigning a ring binds its variables.
    pub(super) fn possible_ring(&self, value: Lexer<'a>) -> Option<Lexer<'a>> {
        let scope = &self.reader.parser.scope;
        let mut lexer = value;
        let mut depth = 0usize;
        loop {
            let is_ring = scope.named_rings.contains_key(lexer.word()) && !lexer.ahead().is(b'^');
            let is_field = FIELDS.contains(&lexer.word()) && !lexer.is_word("QQ") && !lexer.is_word("ZZ");
            let stem = lexer.word().split('_').next().unwrap_or_default();
            let is_unknown = matches!(scope.get(stem), Some(Symbol::Value(id)) if self.rings.contains(&id));
            match self.reader.function(lexer) {
                Some(Function::GivesRing) => return Some(lexer),
                // These two also simplify the relations of a ring.
                Some(_) if ["trim", "prune", "minimalPresentation"].contains(&lexer.word()) => {}
                // Whatever the arguments of another function are, its value is no ring.
                Some(_) if depth == 0 && !is_keyword(value) => return None,
                Some(_) => {
                    lexer.advance();
                    lexer.skip().ok()?;
                    continue;
                }
                None if is_ring || is_field || is_unknown => return Some(lexer),
                None if lexer.is(b'(') || lexer.is(b'{') => depth += 1,
                None if lexer.is(b')') || lexer.is(b'}') => depth = depth.checked_sub(1)?,
                None => {}
            }
            let is_open = is_keyword(lexer) || !lexer.ends_operand();
            lexer.advance();
            if lexer.at_end() || (depth == 0 && (lexer.is(b';') || (lexer.token.starts_line && !is_open))) {
                return None;
            }
        }
    }
}
