//! Singular's statements. Declarations are compiled; what only computes or prints is passed over; and a value
//! that c2z cannot follow is an error as soon as the problem depends on it.

use rustc_hash::FxHashMap;

use super::order_spec::{IntegerLists, integers};
use super::reader::{Reader, Role};
use crate::formats::Format;
use crate::formats::expression::{Code, Gather, Op, Symbol};
use crate::formats::lexer::{Kind, Lexer};
use crate::formats::output::taken;
use crate::{Error, Result};

const SETTINGS: &str = "short degBound multBound echo printlevel timer rtimer TRACE pagewidth voice";
const OTHER_TYPES: &str = "list string resolution map link bigintmat bigintvec smatrix package cring";
const CONTROL: &str = "for while if else";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Type {
    /// A number, a polynomial or a vector.
    Element,
    Ideal,
    Module,
    Matrix(Option<(u32, u32)>),
    Integer,
    Integers,
    /// One that input is never made of.
    Other,
}

#[derive(Clone, Copy, Debug)]
struct Declared {
    kind: Type,
    /// Its position among the candidates for the problem.
    candidate: Option<usize>,
    /// Whether it has had no value yet.
    bare: bool,
}

struct Statements<'r, 'a> {
    reader: &'r mut Reader<'a>,
    declared: FxHashMap<String, Declared>,
    lists: IntegerLists<'a>,
}

fn listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The type that a declaration starts with.
fn declared_type(lexer: Lexer<'_>) -> Option<Type> {
    let kind = match lexer.word() {
        "poly" | "vector" | "number" | "bigint" => Type::Element,
        "ideal" => Type::Ideal,
        "module" => Type::Module,
        "matrix" => Type::Matrix(None),
        "int" => Type::Integer,
        "intvec" | "intmat" => Type::Integers,
        "def" => match lexer.ahead().ahead().ahead().word() {
            "ideal" => Type::Ideal,
            "module" | "matrix" => Type::Module,
            _ => Type::Element,
        },
        word if listed(OTHER_TYPES, word) => Type::Other,
        _ => return None,
    };
    (lexer.ahead().token.kind == Kind::Name).then_some(kind)
}

impl Reader<'_> {
    pub(super) fn singular(&mut self) -> Result<()> {
        let mut statements =
            Statements { reader: self, declared: FxHashMap::default(), lists: IntegerLists::default() };
        loop {
            let lexer = statements.lexer();
            while lexer.eat(b';') {}
            if lexer.at_end() || lexer.is(b'$') || lexer.is_word("quit") || lexer.is_word("exit") {
                return statements.close();
            }
            statements.statement()?;
        }
    }

    /// Goes to the end of a statement, and refuses to swallow the next one where a `;` is missing.
    pub(super) fn skip_declaration(&mut self) -> Result<()> {
        let lexer = &mut self.parser.lexer;
        while !(lexer.at_end() || lexer.is(b';') || lexer.is(b'$')) {
            if declared_type(*lexer).is_some() || lexer.is_word("ring") || lexer.is_word("qring") {
                return Err(lexer.expected("`;`"));
            }
            lexer.skip()?;
        }
        Ok(())
    }
}

impl<'a> Statements<'_, 'a> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.reader.parser.lexer
    }

    /// Singular reads nothing after `quit`, and nor does c2z, but it says so.
    fn close(&mut self) -> Result<()> {
        let lexer = self.lexer();
        lexer.advance();
        while lexer.eat(b';') || lexer.eat(b'$') {}
        if !lexer.at_end() {
            let start = lexer.token.start;
            lexer.resume(lexer.text.len());
            self.reader.pass_over(start);
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        let first = *self.lexer();
        let (start, word, second) = (first.token.start, first.word(), first.ahead());
        let named = second.token.kind == Kind::Name;
        if listed(CONTROL, word) || word == "proc" || (word == "static" && named) || first.is(b'{') {
            return self.block();
        }
        if let Some(kind) = declared_type(first) {
            self.lexer().advance();
            self.declaration(start, kind)?;
        } else if self.reader.parser.scope.get(word).is_some() || self.declared.contains_key(word) {
            self.use_of_name()?;
        } else {
            self.lexer().advance();
            match word {
                "ring" => self.reader.singular_ring(start, &self.lists)?,
                "minpoly" => self.reader.minpoly()?,
                "qring" => {
                    let name = self.lexer().name()?;
                    self.lexer().expect(b'=')?;
                    let items = self.reader.parser.list()?;
                    self.reader.parser.emit(Op::Gather(Gather::Ideal, items), start);
                    let place = self.reader.declare_quotient(start)?;
                    self.reader.named_rings.insert(name, place);
                }
                "setring" => {
                    let bracket = self.lexer().eat(b'(');
                    let (name, unknown) = (self.lexer().word(), self.lexer().expected("a ring of this file"));
                    self.reader.enter(*self.reader.named_rings.get(name).ok_or(unknown)?);
                    self.lexer().advance();
                    if bracket {
                        self.lexer().expect(b')')?;
                    }
                }
                "LIB" | "option" => self.reader.skip_declaration()?,
                "execute" | "<" | "getdump" => {
                    return Err(first.error("c2z runs no other file or string; put its declarations here"));
                }
                _ if named
                    && first.token.kind == Kind::Name
                    && !listed("kill export keepring type help", word) =>
                {
                    return Err(first.error(format!(
                        "`{word}` is no type; expected `ring`, `ideal`, `module` or the like"
                    )));
                }
                _ => {
                    *self.lexer() = first;
                    self.use_of_name()?;
                }
            }
        }
        self.end_of_statement()
    }

    fn end_of_statement(&mut self) -> Result<()> {
        let lexer = self.lexer();
        match lexer.token.kind {
            Kind::End | Kind::Sign(b';' | b'$') => Ok(()),
            Kind::Name | Kind::Natural | Kind::Sign(b'(') if !lexer.token.starts_line => {
                Err(lexer.expected("`*` or another operator, `,` or `;`"))
            }
            Kind::Sign(b',') => Err(lexer.expected("`;` after the one value that fits here")),
            _ => Err(lexer.expected("an operator, `,` or `;`")),
        }
    }

    /// A name, perhaps with indices in round brackets.
    fn name(&mut self) -> Result<String> {
        let stem = self.lexer().name()?;
        if !self.lexer().is(b'(') {
            return Ok(stem.to_owned());
        }
        let mut names = self.reader.parser.indexed(stem)?;
        names
            .pop()
            .filter(|_| names.is_empty())
            .ok_or_else(|| self.lexer().error("declare one name at a time"))
    }

    fn declaration(&mut self, start: usize, mut kind: Type) -> Result<()> {
        let (request, table) =
            (self.reader.request, matches!(kind, Type::Ideal | Type::Module | Type::Matrix(_)));
        if table && self.reader.place.is_none() && request.ring.is_none() && request.variables.is_none() {
            let message = "there is no ring yet; declare one, such as `ring r = 0,(x,y),dp;`, or give --vars";
            return Err(self.lexer().error_from(start, message));
        }
        if (table || kind == Type::Element) && (request.ring.is_some() || request.variables.is_some()) {
            self.reader.ensure_ring()?;
        }
        let mut first = true;
        loop {
            let (at, word, name) = (*self.lexer(), self.lexer().word(), self.name()?);
            // In an answer, a variable with the name of a result goes by another one.
            let is_result = request.ring.is_some() && taken(Format::Singular).contains(&&name[..]);
            if !is_result
                && matches!(
                    self.reader.parser.scope.get(&name),
                    Some(Symbol::Variable(_) | Symbol::Parameter(_))
                )
            {
                return Err(at.error(format!("`{name}` is already a name of the ring")));
            }
            if self.lexer().is(b'[') {
                let rows = self.reader.parser.position()?.0 + 1;
                let size =
                    (rows, if self.lexer().is(b'[') { self.reader.parser.position()?.0 + 1 } else { 1 });
                kind = if let Type::Matrix(_) = kind { Type::Matrix(Some(size)) } else { kind };
            }
            let candidate = table.then_some(self.reader.candidates.len());
            self.reader.candidates.extend(candidate.map(|_| None));
            self.declared.insert(name.clone(), Declared { kind, candidate, bare: true });
            if self.lexer().is(b'=') && !first && kind != Type::Other {
                return Err(self.lexer().error("declare one name at a time"));
            }
            first = false;
            if self.lexer().eat(b'=') {
                return self.assignment(start, word, &name, None);
            }
            self.reader.parser.emit(Op::Integer(0), start);
            self.finish_value(kind, 1, start);
            let code = self.reader.parser.take();
            self.bind(&name, Role::Input, Ok(code));
            if kind == Type::Integer {
                self.reader.parser.scope.define_global(&name, Symbol::Integer(0));
            }
            if !self.lexer().eat(b',') {
                return Ok(());
            }
        }
    }

    /// An assignment, or a statement that only computes or prints.
    fn use_of_name(&mut self) -> Result<()> {
        let first = *self.lexer();
        let (start, word) = (first.token.start, first.word());
        if !assigns(first) || listed(SETTINGS, word) {
            self.reader.skip_declaration()?;
            self.forget_assigned(first, false);
            self.reader.pass_over(start);
            return Ok(());
        }
        let name = self.name()?;
        let known =
            self.declared.get(&name).map(|declared| declared.kind).zip(self.reader.parser.scope.get(&name));
        let Some((kind, symbol)) = known else {
            return Err(first.error(format!("`{name}` is not declared")));
        };
        let mut place = None;
        if self.lexer().is(b'[') {
            let (Type::Ideal | Type::Module | Type::Matrix(_), Symbol::Value(old)) = (kind, symbol) else {
                self.reader.skip_declaration()?;
                self.forget_assigned(first, false);
                return Ok(());
            };
            place = Some(match self.reader.parser.position()? {
                (item, None) => Op::SetItem(item),
                (row, Some(column)) => Op::SetEntry { row, column },
            });
            self.reader.parser.emit(Op::Value(old), start);
        }
        self.lexer().expect(b'=')?;
        self.assignment(start, word, &name, place)
    }

    /// Reads on after the `=` of a statement that begins at byte `start`.
    fn assignment(&mut self, start: usize, word: &'a str, name: &str, place: Option<Op>) -> Result<()> {
        let (kind, right) = (self.declared[name].kind, *self.lexer());
        self.lists.remove(word);
        let unusable = || right.error(format!("c2z cannot work out this value of `{name}`"));
        let read = match (kind, place) {
            (Type::Integer, _) => self.reader.parser.integer().and_then(|n| {
                self.end_of_statement()?;
                let symbol = Symbol::Integer(n.try_into().map_err(|_| unusable())?);
                self.reader.parser.scope.define_global(name, symbol);
                Ok(())
            }),
            (Type::Integers, _) => integers(&mut self.reader.parser, &self.lists).and_then(|list| {
                self.lists.extend(
                    self.reader
                        .parser
                        .lexer
                        .is(b';')
                        .then_some((word, list))
                        .filter(|_| self.lists.len() < 100),
                );
                Err(unusable())
            }),
            (Type::Other, _) => Err(unusable()),
            (Type::Element, _) | (_, Some(_)) => self
                .reader
                .parser
                .expression()
                .map(|()| place.into_iter().for_each(|op| self.reader.parser.emit(op, start))),
            _ => self.reader.parser.list().map(|items| self.finish_value(kind, items, start)),
        };
        let code = self.reader.parser.take();
        let value = read.and_then(|()| self.end_of_statement()).map(|()| code);
        match &value {
            Ok(_) if kind == Type::Integer => return Ok(()),
            Ok(_) => {}
            Err(Error::Limit(_)) => return value.map(drop),
            Err(error) => {
                *self.lexer() = right;
                let mistake = |skipping| {
                    if matches!(kind, Type::Integer | Type::Integers | Type::Other) {
                        skipping
                    } else {
                        error.clone()
                    }
                };
                self.reader.skip_declaration().map_err(mistake)?;
            }
        }
        let role = self.reader.role(right, &value);
        // After `i = std(i);`, an answer for the earlier `i` would not fit the `i` that Singular has.
        let role = if role == Role::Basis && !self.declared[name].bare { Role::Input } else { role };
        let side_matter = matches!(kind, Type::Integer | Type::Integers | Type::Other);
        match value {
            Err(error) if role == Role::Input && !side_matter => return Err(error),
            _ if role == Role::Answer => self.bind(name, role, Err(unusable())),
            value => self.bind(name, role, value),
        }
        if role != Role::Input || kind == Type::Other {
            self.reader.pass_over(start);
        }
        self.declared.entry(name.to_owned()).and_modify(|declared| declared.bare = false);
        Ok(())
    }

    /// Turns so many compiled items into a value of the type.
    fn finish_value(&mut self, kind: Type, items: u32, at: usize) {
        let parser = &mut self.reader.parser;
        match kind {
            Type::Ideal => parser.emit(Op::Gather(Gather::Ideal, items), at),
            Type::Module | Type::Matrix(None) => parser.emit(Op::Gather(Gather::Module, items), at),
            Type::Matrix(Some((rows, columns))) => {
                parser.emit(Op::Gather(Gather::Alike, items), at);
                parser.emit(Op::Fill { rows, columns }, at);
            }
            _ => {}
        }
    }

    fn bind(&mut self, name: &str, role: Role, value: Result<Code>) {
        let id = self.reader.define(name, role, value);
        match self.declared.get(name) {
            Some(&Declared { candidate: Some(candidate), bare, .. }) if role == Role::Input || bare => {
                self.reader.candidates[candidate] = (role == Role::Input).then_some(id);
            }
            Some(Declared { kind: Type::Integer, .. }) => {
                self.reader.parser.scope.define_global(name, Symbol::Value(id))
            }
            _ => {}
        }
    }

    /// Passes over a procedure, a loop or a condition.
    fn block(&mut self) -> Result<()> {
        let first = *self.lexer();
        while !self.lexer().is(b'{') {
            if self.lexer().at_end() || self.lexer().is(b';') {
                return Err(self.lexer().expected("`{`"));
            }
            self.lexer().skip()?;
        }
        self.lexer().skip()?;
        if !matches!(first.word(), "proc" | "static") {
            self.forget_assigned(first, true);
        }
        self.reader.pass_over(first.token.start);
        Ok(())
    }

    /// Makes each name unusable that the statements from `first` up to here may change or declare.
    fn forget_assigned(&mut self, first: Lexer<'a>, nested: bool) {
        let (mut lexer, end, mut starts) = (first, self.lexer().previous_end, true);
        while lexer.token.start < end {
            let kind = declared_type(lexer);
            let target = if kind.is_some() { lexer.ahead() } else { lexer };
            let (name, counts) =
                (target.word(), matches!(&target.text[target.token.end..].get(..2), Some("++" | "--")));
            if starts && (kind.is_some() || self.declared.contains_key(name) && (counts || assigns(target))) {
                if let Some(kind) = kind {
                    let table = matches!(kind, Type::Ideal | Type::Module | Type::Matrix(_));
                    let candidate = table.then_some(self.reader.candidates.len());
                    self.reader.candidates.extend(candidate.map(|_| None));
                    self.declared.insert(name.to_owned(), Declared { kind, candidate, bare: true });
                }
                let message =
                    format!("`{name}` changes here, in a way that c2z does not follow; write out its value");
                self.lists.remove(name);
                self.bind(name, Role::Input, Err(target.error(message)));
            }
            starts = nested && matches!(lexer.token.kind, Kind::Sign(b';' | b'{' | b'}' | b'('));
            lexer.advance();
        }
    }
}

/// Whether a name, perhaps with indices, is followed by `=`.
fn assigns(mut lexer: Lexer<'_>) -> bool {
    /// Indices are short. The bound keeps nested brackets from being walked again and again.
    const TOKENS: usize = 64;
    let mut depth = 0;
    for _ in 0..if lexer.eat_kind(Kind::Name) { TOKENS } else { 0 } {
        match lexer.token.kind {
            Kind::Sign(b'(' | b'[') => depth += 1,
            Kind::Sign(b')' | b']') if depth > 0 => depth -= 1,
            _ if depth == 0 => return lexer.is(b'=') && !lexer.ahead().is(b'='),
            _ => {}
        }
        lexer.advance();
    }
    false
}
