//! Singular's declarations and assignments.

use c2z_algebra::{Error, Result};

use super::{Statements, skip_statement};
use crate::code::{Build, Code, DefinitionId, Gather, Op, Step};
use crate::format::Format;
use crate::input::effects::Stretch;
use crate::input::reader::{Role, past_conversions};
use crate::input::singular::types::Type;
use crate::lexer::Lexer;
use crate::parser::scope::Symbol;
use crate::ring::order::integers;
use crate::{reserved, tuning};

impl<'a> Statements<'_, 'a> {
    pub(super) fn type_of_name(&self, name: &str) -> Option<Type> {
        match self.reader.parser.scope.get(name)? {
            Symbol::Integer(_) => Some(Type::Integer),
            Symbol::Value(id) => self.types.get(&id).copied(),
            Symbol::Variable(_) | Symbol::Parameter(_) => None,
        }
    }

    /// Whether `name` has had no value since it was declared, or only a basis or an answer.
    pub(super) fn is_empty(&self, name: &str) -> bool {
        let Some(Symbol::Value(id)) = self.reader.parser.scope.get(name) else { return true };
        let is_zero = |code: &Code| {
            code.iter().all(|step| matches!(step.op, Op::Integer(0) | Op::Gather(..) | Op::Fill { .. }))
        };
        self.reader.definition(id).role != Role::Input || self.reader.value(id).as_ref().is_ok_and(is_zero)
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

    pub(super) fn declaration(&mut self) -> Result<()> {
        let first = *self.lexer();
        self.lexer().advance();
        let kind = Type::named(first.word(), None, self.reader);
        if self.reader.options.ring.is_some() || self.reader.options.variables.is_some() {
            if kind.belongs_to_ring() {
                self.reader.ensure_ring()?;
            }
        } else if kind.is_generators() && self.reader.current_ring().is_none() {
            let message = "there is no ring yet; declare one, such as `ring r = 0,(x,y),dp;`, or give --vars";
            return Err(first.error(message));
        }
        for position in 0.. {
            let stem = self.lexer().word();
            let (name, kind) = self.declare_name(kind, first.token.start)?;
            if self.lexer().is(b'=') && position > 0 && kind != Type::Other {
                return Err(self.lexer().error("declare one name at a time"));
            }
            if self.lexer().eat(b'=') {
                return self.value(first.token.start, stem, &name, kind);
            }
            if !self.lexer().eat(b',') {
                break;
            }
        }
        Ok(())
    }

    /// Reads a name and its size, and makes it zero. As in Singular, that is its value right of the `=` too.
    fn declare_name(&mut self, mut kind: Type, at: usize) -> Result<(String, Type)> {
        let (place, name) = (*self.lexer(), self.name()?);
        // In an answer, a variable with the name of a result goes by another one.
        let is_result = self.reader.options.ring.is_some()
            && reserved::result_names(Format::Singular).contains(&&name[..]);
        let symbol = self.reader.parser.scope.get(&name);
        if !is_result && matches!(symbol, Some(Symbol::Variable(_) | Symbol::Parameter(_))) {
            return Err(place.error(format!("`{name}` is already a name of the ring")));
        }
        if self.lexer().is(b'[') {
            let rows = self.reader.parser.position()?.0 + 1;
            let columns = if self.lexer().is(b'[') { self.reader.parser.position()?.0 + 1 } else { 1 };
            if let Type::Matrix(size) = &mut kind {
                *size = Some((rows, columns));
            }
        }
        self.lists.remove(place.word());
        if kind == Type::Integer {
            self.reader.parser.scope.define_global(&name, Symbol::Integer(0));
            return Ok((name, kind));
        }
        self.reader.parser.emit(Op::Integer(0), at);
        self.convert(kind, 1, at)?;
        let zero = self.reader.parser.take();
        let id = self.bind(&name, kind, Role::Input, Ok(zero));
        if kind.is_generators() {
            self.reader.choice.empty = self.reader.choice.candidates.pop_if(|last| *last == id);
        }
        Ok((name, kind))
    }

    /// `name = ..;` or `name[i] = ..;`.
    pub(super) fn assignment(&mut self) -> Result<()> {
        let first = *self.lexer();
        let (start, name) = (first.token.start, self.name()?);
        let (Some(kind), Some(symbol)) = (self.type_of_name(&name), self.reader.parser.scope.get(&name))
        else {
            return Err(first.error(format!("`{name}` is not declared")));
        };
        if self.lexer().eat(b'=') {
            return self.value(start, first.word(), &name, kind);
        }
        let (true, Symbol::Value(old)) = (kind.is_generators(), symbol) else {
            skip_statement(self.lexer())?;
            return self.take_effects(first);
        };
        let set = match self.reader.parser.position()? {
            (item, None) => Op::SetItem(item),
            (row, Some(column)) => Op::SetEntry { row, column },
        };
        self.lexer().expect(b'=')?;
        let right = *self.lexer();
        self.reader.parser.emit(Op::Value(old), start);
        let read = self.reader.parser.expression();
        self.reader.parser.emit(set, start);
        self.finish_assignment(start, right, &name, read.map(|()| kind), kind)
    }

    /// `f, i[2] = a, b;`, if the targets are polynomials or items and no value names one of them.
    pub(super) fn multiple_assignment(&mut self) -> Result<bool> {
        let (first, mut targets) = (*self.lexer(), Vec::new());
        let read = self.targets_and_values(&mut targets);
        self.reader.parser.take();
        let Ok(Some(values)) = read else {
            *self.lexer() = first;
            return Ok(false);
        };
        for ((name, kind, item), mut code) in targets.into_iter().zip(values) {
            if let (Some(item), Some(Symbol::Value(old))) = (item, self.reader.parser.scope.get(&name)) {
                let at = first.token.start as u32;
                code.insert(0, Step { op: Op::Value(old), at });
                code.push(Step { op: Op::SetItem(item), at });
            }
            self.bind(&name, kind, Role::Input, Ok(code));
        }
        Ok(true)
    }

    fn targets_and_values(
        &mut self,
        targets: &mut Vec<(String, Type, Option<u32>)>,
    ) -> Result<Option<Vec<Code>>> {
        while targets.is_empty() || self.lexer().eat(b',') {
            let name = self.name()?;
            let position = if self.lexer().is(b'[') { Some(self.reader.parser.position()?) } else { None };
            match (self.type_of_name(&name), position) {
                (Some(kind @ Type::Element), None) => targets.push((name, kind, None)),
                (Some(kind @ (Type::Ideal | Type::Module)), Some((item, None))) => {
                    targets.push((name, kind, Some(item)))
                }
                _ => return Ok(None),
            }
        }
        self.lexer().expect(b'=')?;
        let mut values = Vec::new();
        while values.is_empty() || self.lexer().eat(b',') {
            self.reader.parser.expression()?;
            let is_element = self.type_of_code(self.reader.parser.lexer) == Type::Element;
            let value = Ok(self.reader.parser.take());
            let is_plain = self.reader.is_plain(&value);
            let code = value?;
            let is_target = |step: &Step| matches!(step.op, Op::Value(id) if targets.iter().any(|target| target.0 == self.reader.definition(id).name));
            if !is_element || !is_plain || code.iter().any(is_target) {
                return Ok(None);
            }
            self.reader.check_ring_of_values(&code).map(|()| values.push(code))?;
        }
        Ok((values.len() == targets.len() && self.lexer().is(b';')).then_some(values))
    }

    /// `map f = r, a, b;`, if `r` is a ring and the images can be read.
    pub(super) fn ring_map(&mut self) -> bool {
        let first = *self.lexer();
        let (name, source) = (first.ahead(), first.ahead().ahead().ahead());
        let ring = self.reader.parser.scope.named_rings.get(source.word()).copied();
        let Some(ring) = ring.filter(|_| name.ahead().is(b'=') && source.ahead().is(b',')) else {
            return false;
        };
        *self.lexer() = source.ahead().ahead();
        let map = self.reader.parser.list().and_then(|items| {
            self.reader.parser.emit(Op::Gather(Gather::Ideal, items), first.token.start);
            self.reader.define_map(name.word(), ring, name)
        });
        match map {
            Ok(id) => {
                self.types.insert(id, Type::Other);
                self.reader.parser.scope.local.define(name.word(), Symbol::Value(id));
            }
            Err(_) => (*self.lexer(), _) = (first, self.reader.parser.take()),
        }
        map.is_ok()
    }

    /// Reads on after the `=` of a statement that begins at byte `start`.
    fn value(&mut self, start: usize, stem: &'a str, name: &str, kind: Type) -> Result<()> {
        let right = *self.lexer();
        self.lists.remove(stem);
        if matches!(kind, Type::Integer | Type::Open) && self.integer_value(name, kind)? {
            return Ok(());
        }
        if kind == Type::Open && self.ring_alias(name) {
            return Ok(());
        }
        let read = match kind {
            Type::Integers => self.integer_list(stem).and(Err(unusable(right, name))),
            Type::Integer | Type::Other => Err(unusable(right, name)),
            Type::Element => self.reader.parser.expression().map(|()| kind),
            Type::Open => self.reader.parser.expression().map(|()| self.type_of_code(right)),
            _ => self.reader.parser.list().and_then(|items| self.convert(kind, items, start)),
        };
        self.finish_assignment(start, right, name, read, kind)
    }

    /// Gives `name` the value that follows, if that is a small integer.
    fn integer_value(&mut self, name: &str, kind: Type) -> Result<bool> {
        let right = *self.lexer();
        let value = self.reader.parser.integer();
        self.reader.parser.take();
        match value.map(i32::try_from) {
            Ok(Ok(n)) if self.end_of_statement().is_ok() => {
                self.reader.parser.scope.define_global(name, Symbol::Integer(n));
                Ok(true)
            }
            Err(limit @ Error::Limit(_)) if kind == Type::Integer => Err(limit),
            _ => {
                *self.lexer() = right;
                Ok(false)
            }
        }
    }

    fn integer_list(&mut self, name: &'a str) -> Result<()> {
        let list = integers(&mut self.reader.parser, &self.lists)?;
        if self.lexer().is(b';') && self.lists.len() < tuning::KEPT_LISTS {
            self.lists.insert(name, list);
        }
        Ok(())
    }

    /// Binds `name` to what was compiled from `right` on. `read` is its type, or why it could not be compiled.
    fn finish_assignment(
        &mut self,
        start: usize,
        right: Lexer<'a>,
        name: &str,
        read: Result<Type>,
        declared: Type,
    ) -> Result<()> {
        let (kind, code) = (*read.as_ref().unwrap_or(&declared), self.reader.parser.take());
        let value = read
            .and_then(|_| self.end_of_statement())
            .and_then(|()| self.reader.check_ring_of_values(&code))
            .map(|()| code);
        if self.reader.is_plain(&value) {
            self.bind(name, kind, Role::Input, value);
            return Ok(());
        }
        // A mistake in a polynomial is told at once, since it is most likely one in the problem.
        let must_be_read = kind.is_generators() || kind == Type::Element;
        if let Err(error) = &value {
            if matches!(error, Error::Limit(_)) {
                return Err(error.clone());
            }
            *self.lexer() = right;
            skip_statement(self.lexer())
                .map_err(|skipping| if must_be_read { error.clone() } else { skipping })?;
        }
        let mut role = self.reader.role(right, self.reader.parser.lexer.previous_end);
        if role == Role::Basis && !self.is_basis_beside(name, right)? {
            role = Role::Input;
        }
        if let (Err(error), Role::Input, true) =
            (&value, role, must_be_read && !self.reader.has_asked_for_syzygies())
        {
            return Err(error.clone());
        }
        if role != Role::Input || kind == Type::Other {
            self.reader.pass_over(start);
        }
        let stretch = Stretch { start: right, end: self.lexer().previous_end };
        let value = if role == Role::Answer { Err(unusable(right, name)) } else { value };
        // After `i = lead(i);`, the old value of `i` is no longer the problem.
        if role == Role::Answer && !self.is_empty(name) && !self.reader.asks_question(stretch) {
            role = Role::Input;
        }
        self.take_effects(right)?;
        self.bind(name, kind, role, value);
        Ok(())
    }

    /// Whether the basis at `right` goes to a name of its own, beside the generators that it is made from. After
    /// `i = std(i);` or `ideal g = std(i^2);`, no earlier ideal is what the script goes on with.
    fn is_basis_beside(&mut self, name: &str, right: Lexer<'a>) -> Result<bool> {
        let argument = self.reader.argument(past_conversions(right), true)?;
        Ok(self.is_empty(name) && !self.reader.definition(argument).name.is_empty())
    }

    /// The type of the expression that was just compiled from `start` on.
    fn type_of_code(&self, start: Lexer<'_>) -> Type {
        match self.reader.parser.last_op() {
            Some(Op::Value(id)) => self.types.get(&id).copied().unwrap_or(Type::Other),
            Some(Op::Gather(Gather::Ideal, _) | Op::SameIdeal) => Type::Ideal,
            Some(Op::Gather(Gather::Module | Gather::Matrix, _) | Op::Fill { .. } | Op::Transpose) => {
                Type::Matrix(None)
            }
            Some(Op::Build(Build::Jacobian(_) | Build::Reverse | Build::As(_))) => Type::Matrix(None),
            Some(Op::Build(Build::Determinant)) => Type::Element,
            Some(Op::Unknown) => match Type::named("def", Some(start), self.reader) {
                Type::Open => Type::Other,
                known => known,
            },
            // Arithmetic on an ideal gives an ideal.
            _ if self
                .reader
                .parser
                .whole_values()
                .any(|id| self.types.get(&id).is_some_and(|kind| kind.is_generators())) =>
            {
                Type::Matrix(None)
            }
            _ => Type::Element,
        }
    }

    /// Turns so many compiled items into a value of the type, and returns the type with its new size.
    fn convert(&mut self, kind: Type, items: u32, at: usize) -> Result<Type> {
        let is_matrix = |id| matches!(self.types.get(&id), Some(Type::Module | Type::Matrix(_)));
        let is_generators = |id| self.types.get(&id).is_some_and(|kind| kind.is_generators());
        let is_one_matrix = items == 1
            && match self.reader.parser.last_op() {
                Some(Op::Value(id)) => is_matrix(id),
                Some(Op::Gather(Gather::Module | Gather::Matrix, _) | Op::Fill { .. } | Op::Transpose) => {
                    true
                }
                Some(Op::Build(Build::Jacobian(_))) => {
                    self.reader.parser.is_jacobian_of_a_list()
                        || self.reader.parser.whole_values().any(is_generators)
                }
                Some(
                    Op::Add
                    | Op::Subtract
                    | Op::Negate
                    | Op::Multiply
                    | Op::Times { .. }
                    | Op::Build(_)
                    | Op::InRing(_),
                ) => self.reader.parser.whole_values().any(is_matrix),
                Some(_) => false,
                None => false,
            };
        let parser = &mut self.reader.parser;
        match kind {
            Type::Ideal => parser.emit(Op::Gather(Gather::Ideal, items), at),
            Type::Module => parser.emit(Op::Gather(Gather::Module, items), at),
            // A matrix keeps its own size. All else fills the old size, row by row.
            Type::Matrix(_) if is_one_matrix => {
                parser.emit(Op::Gather(Gather::Matrix, 1), at);
                return Ok(Type::Matrix(None));
            }
            Type::Matrix(Some((rows, columns))) => {
                parser.emit(Op::Gather(Gather::Flat, items), at);
                parser.emit(Op::Fill { rows, columns }, at);
            }
            Type::Matrix(None) => {
                let message =
                    "c2z does not know the size of this matrix; declare it anew, as in `matrix m[2][3]`";
                return Err(parser.lexer.error_from(at, message));
            }
            _ => {}
        }
        Ok(kind)
    }

    /// Gives `name` a new value. Generators that are input become the problem, for now.
    pub(super) fn bind(&mut self, name: &str, kind: Type, role: Role, value: Result<Code>) -> DefinitionId {
        let id = self.reader.define(name, role, value);
        self.types.insert(id, kind);
        if kind.belongs_to_ring() && self.reader.current_ring().is_some() {
            self.reader.parser.scope.local.define(name, Symbol::Value(id));
        } else {
            self.reader.definitions[id.index()].ring = None;
            self.reader.parser.scope.define_global(name, Symbol::Value(id));
        }
        if kind.is_generators() && role == Role::Input {
            self.reader.choice.candidates.push(id);
        }
        id
    }
}

fn unusable(value: Lexer<'_>, name: &str) -> Error {
    value.error(format!("c2z cannot work out this value of `{name}`; write it out"))
}
