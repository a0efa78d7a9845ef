//! Macaulay2's statements: rings, their quotients, and assignments of polynomials, ideals and matrices.

use rustc_hash::{FxHashMap, FxHashSet};

use super::macaulay2_ring::read_monoid;
use super::reader::{Reader, Role};
use super::{FieldSpec, RingSpec};
use crate::formats::expression::{Code, DefinitionId, Op, Symbol};
use crate::formats::lexer::{Kind, Lexer};
use crate::{Error, Result};

const FIELDS: [&str; 7] = ["QQ", "ZZ", "GF", "RR", "CC", "frac", "toField"];
/// The functions that make a list of generators.
const TABLES: [&str; 9] =
    ["ideal", "monomialIdeal", "matrix", "map", "image", "transpose", "module", "gens", "generators"];

struct Statements<'r, 'a> {
    reader: &'r mut Reader<'a>,
    fields: FxHashMap<&'a str, FieldSpec>,
    tables: FxHashSet<DefinitionId>,
}

impl Reader<'_> {
    pub(super) fn macaulay2(&mut self) -> Result<()> {
        self.parser.lines_end = true;
        let mut statements =
            Statements { reader: self, fields: FxHashMap::default(), tables: FxHashSet::default() };
        loop {
            let lexer = statements.lexer();
            while lexer.eat(b';') || lexer.eat_word("restart") {}
            if lexer.at_end() {
                return Ok(());
            }
            if ["end", "exit", "quit"].contains(&lexer.word()) {
                let start = lexer.token.start;
                lexer.resume(lexer.text.len());
                statements.reader.pass_over(start);
            } else {
                statements.statement()?;
            }
        }
    }
}

fn ends_statement(lexer: Lexer<'_>) -> Result<()> {
    let ends =
        lexer.at_end() || lexer.is(b';') || (lexer.token.starts_line && !lexer.is(b'+') && !lexer.is(b'-'));
    if ends { Ok(()) } else { Err(lexer.expected("the end of the statement")) }
}

impl<'a> Statements<'_, 'a> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.reader.parser.lexer
    }

    fn statement(&mut self) -> Result<()> {
        let first = *self.lexer();
        let (start, mut after) = (first.token.start, first.ahead());
        after.eat(b':');
        let assigned = first.token.kind == Kind::Name && after.eat(b'=') && !after.is(b'=');
        let name = if assigned { first.word() } else { "" };
        let right = if assigned { after } else { first };
        let mut head = right;
        while head.eat(b'(') {}
        *self.lexer() = right;
        let ring = self.reader.named_rings.get(right.word()).copied();
        match (ring, self.reader.named_rings.get(right.ahead().word())) {
            _ if FIELDS.contains(&head.word()) || self.fields.contains_key(right.word()) => {
                self.ring(name)?
            }
            (Some(place), _) if assigned && right.ahead().is(b'/') => {
                self.reader.enter(place);
                self.lexer().advance();
                self.quotient(name)?;
            }
            (Some(_), _) if right.ahead().is(b'[') => {
                return Err(right
                    .error("these coefficients are no field; write `frac`, or one ring with all variables"));
            }
            (_, Some(&place)) if right.is_word("use") => {
                self.reader.enter(place);
                *self.lexer() = right.ahead().ahead();
            }
            _ if ["load", "input", "needs", "value"].contains(&right.word()) => {
                return Err(right.error("c2z runs no other file or string; put its declarations here"));
            }
            _ if assigned || TABLES.contains(&right.word()) => return self.assignment(start, name),
            _ if ["syz", "ker", "kernel"].contains(&right.word()) && right.ahead().is_word("matrix") => {
                self.lexer().advance();
                return self.assignment(start, name);
            }
            _ => return self.other(),
        }
        ends_statement(*self.lexer())
    }

    /// A field, or a polynomial ring over it, or a quotient of that.
    fn ring(&mut self, name: &'a str) -> Result<()> {
        let first = *self.lexer();
        // `(QQ[x])/(f)` has the whole ring in its bracket, and `(ZZ/7)[x]` the field alone.
        let mut after = first;
        let whole = first.is(b'(')
            && after.skip().is_ok()
            && !after.is(b'[')
            && first.text[..after.previous_end].ends_with("])");
        if whole && !first.ahead().is_word("frac") {
            self.lexer().advance();
        }
        let field = match (
            self.fields.get(self.reader.parser.lexer.word()),
            self.reader.named_rings.get(first.ahead().word()),
        ) {
            (Some(field), _) => {
                self.reader.parser.lexer.advance();
                field.clone()
            }
            (_, Some(place)) if first.is_word("frac") && place.relations.is_none() => {
                let ring = &self.reader.rings[place.ring].0;
                self.reader.parser.lexer = first.ahead().ahead();
                ring.field.clone().with_parameters(ring.variables.clone())?
            }
            _ => FieldSpec::read(&mut self.reader.parser, 0)?,
        };
        if !self.lexer().is(b'[') {
            self.fields.insert(name, field);
            return Ok(());
        }
        let mut ring = RingSpec { field, ..RingSpec::default() };
        read_monoid(&mut self.reader.parser, &mut ring)?;
        if whole && !first.ahead().is_word("frac") {
            self.lexer().expect(b')')?;
        }
        if self.lexer().is(b'[') {
            return Err(self
                .lexer()
                .error("these coefficients are no field; write `frac`, or one ring with all variables"));
        }
        ring.declared = Some(first.token.start..self.lexer().previous_end);
        let place = self.reader.declare_ring(ring)?;
        self.reader.named_rings.insert(name, place);
        if self.lexer().is(b'/') { self.quotient(name) } else { Ok(()) }
    }

    fn quotient(&mut self, name: &'a str) -> Result<()> {
        let at = self.lexer().token.start;
        self.lexer().advance();
        self.reader.parser.expression()?;
        let place = self.reader.declare_quotient(at)?;
        self.reader.named_rings.insert(name, place);
        Ok(())
    }

    fn assignment(&mut self, start: usize, name: &str) -> Result<()> {
        let right = *self.lexer();
        if let Ok(Ok(n)) = self.reader.parser.integer().map(i32::try_from)
            && ends_statement(*self.lexer()).is_ok()
        {
            self.reader.parser.scope.define_global(name, Symbol::Integer(n));
            return Ok(());
        }
        self.reader.parser.take();
        *self.lexer() = right;
        self.reader.skip_statement()?;
        let (end, table) = (*self.lexer(), self.makes_table(right));
        if table {
            self.reader.ensure_ring()?;
        }
        *self.lexer() = right;
        let read = self.reader.parser.expression().and_then(|()| ends_statement(*self.lexer()));
        let code = self.reader.parser.take();
        let value = read.map(|()| code);
        if let Err(Error::Limit(_)) = value {
            return value.map(drop);
        }
        *self.lexer() = end;
        let role = self.reader.role(right, &value);
        if role != Role::Input || (value.is_err() && !table) {
            self.reader.pass_over(start);
        }
        let unusable = || Err(right.error(format!("c2z cannot work out this value of `{name}`")));
        let place = self.place_of(&value);
        let id = self.reader.define(name, role, if role == Role::Input { value } else { unusable() });
        let definition = &mut self.reader.definitions[id.index()];
        definition.place = place.or(definition.place);
        if table {
            self.tables.insert(id);
            self.reader.candidates.extend((role == Role::Input).then_some(Some(id)));
        }
        Ok(())
    }

    /// Whether the statement from `lexer` up to here has an ideal or a matrix as its value.
    fn makes_table(&self, mut lexer: Lexer<'_>) -> bool {
        const NUMBERS: &str = "dim codim degree numgens numcols numrows rank hilbertSeries isHomogeneous det";
        let parser = &self.reader.parser;
        if NUMBERS.split(' ').any(|name| lexer.is_word(name)) {
            return false;
        }
        while lexer.token.start < parser.lexer.previous_end {
            match parser.scope.get(lexer.word()) {
                None if TABLES.contains(&lexer.word()) => return true,
                Some(Symbol::Value(id)) if self.tables.contains(&id) => return true,
                _ => lexer.advance(),
            }
        }
        false
    }

    /// A value that is made of earlier ones alone stays in their ring, whichever ring is current.
    fn place_of(&self, value: &Result<Code>) -> Option<super::reader::Place> {
        let mut places = Vec::new();
        for step in value.as_ref().ok()? {
            match step.op {
                Op::Power { .. } | Op::Times { .. } => return None,
                Op::Value(id) => places.extend(self.reader.definitions[id.index()].place),
                _ => {}
            }
        }
        places.into_iter().max_by_key(|place| place.relations.map(|id| id.0))
    }

    /// Passes over a statement, and makes each name unusable that it may assign.
    fn other(&mut self) -> Result<()> {
        let mut lexer = *self.lexer();
        self.reader.skip_statement()?;
        self.reader.pass_over(lexer.token.start);
        while lexer.token.start < self.lexer().previous_end {
            let (name, next) = (lexer.word(), lexer.ahead());
            let known =
                self.reader.parser.scope.get(name).filter(|_| next.is(b'=') && !next.ahead().is(b'='));
            if let Some(symbol) = known {
                let message =
                    format!("`{name}` changes here, in a way that c2z does not follow; write out its value");
                let id = self.reader.define(name, Role::Input, Err(lexer.error(message)));
                if matches!(symbol, Symbol::Value(old) if self.tables.contains(&old)) {
                    self.tables.insert(id);
                    self.reader.candidates.push(Some(id));
                }
            }
            lexer = next;
        }
        Ok(())
    }
}
