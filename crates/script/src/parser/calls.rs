//! Calls of the functions that build input.

use c2z_algebra::{Component, Result};

use crate::code::{Build, Gather, Meaning, Op, Operation, RingId};
use crate::lexer::{Dialect, Kind, Lexer};
use crate::parser::atoms::is_function;
use crate::parser::functions::{Call, Function, Typed};
use crate::parser::scope::Symbol;
use crate::parser::{Parser, Pending};

impl Parser<'_> {
    /// Reads on after an undeclared `name`, if it is a function. Says whether a whole operand was read.
    pub(super) fn call(&mut self, name: &str, at: usize) -> Result<Option<bool>> {
        let dialect = self.lexer.dialect;
        let square = self.lexer.is(b'[') && matches!(dialect, Dialect::Plain | Dialect::Mathematica);
        let bracket = square || (self.lexer.is(b'(') && dialect != Dialect::Mathematica);
        let prefix = dialect == Dialect::Macaulay2
            && !self.lexer.token.starts_line
            && matches!(self.lexer.token.kind, Kind::Name | Kind::Quoted | Kind::Sign(b'{'));
        let call = match Function::named(name, dialect) {
            // In a plain list these names are free.
            Some(Function::Computes(_)) if dialect == Dialect::Plain && !self.in_session => None,
            Some(Function::Builds(call) | Function::Computes(call)) => Some(call),
            Some(Function::Basis) if name != "gb" => Some(Call::Unary(Op::SameIdeal)),
            _ => None,
        };
        match call {
            _ if name == "gen" && self.lexer.eat(b'(') => {
                let component = self.positive()? - 1;
                self.lexer.expect(b')')?;
                self.emit(Op::Unit(component), at);
            }
            Some(call @ (Call::Entries | Call::MonomialIdeal)) if self.lexer.token.kind == Kind::Quoted => {
                self.quoted_ideal(at)?;
                self.apply(call, 1, at)?;
            }
            Some(Call::Unary(Op::Build(Build::As(Meaning::Matrix)))) if self.list_of_variables(at)? => {}
            Some(Call::Flatten) if prefix && self.lexer.eat_word("entries") => {
                let call = Call::Unary(Op::Build(Build::ListOfEntries));
                if self.lexer.is(b'(') {
                    return self.open(Some(call), at).map(Some);
                }
                self.pending.push(Pending::Prefix(call, at));
                return Ok(Some(false));
            }
            Some(Call::Fold(fold)) if bracket && self.has_second_argument()? => {
                self.typed_call(Typed::Apply, at)?;
                self.emit(Op::Build(fold), at);
            }
            // Oscar's `ideal(R, [f, g])` goes on after the ring.
            Some(call @ Call::Gather(_)) if self.in_session && bracket && self.names_current_ring() => {
                self.lexer = self.lexer.ahead().ahead();
                return self.open(Some(call), at).map(Some);
            }
            Some(Call::FromRing) if bracket => self.value_from_ring(name == "fetch", at)?,
            // As in `jacobian ideal f`.
            Some(call @ Call::Typed(Typed::Jacobian | Typed::Operation(Operation::Saturate))) if prefix => {
                self.pending.push(Pending::Prefix(call, at));
                return Ok(Some(false));
            }
            Some(Call::Typed(function)) if bracket || prefix => self.typed_call(function, at)?,
            Some(Call::FreeMap) if bracket => return self.free_map(at).map(Some),
            Some(Call::Rows) if bracket && self.names_ring() => return self.matrix_over_ring(at).map(Some),
            Some(call) if bracket => return self.open(Some(call), at).map(Some),
            Some(call) if prefix => {
                self.pending.push(Pending::Prefix(call, at));
                return Ok(Some(false));
            }
            // In a text without a ring, `x(y+1)` may be a product.
            _ if self.scope.implied.is_some() && !square && !is_function(name) => return Ok(None),
            _ if bracket || prefix => self.unknown_call(at)?,
            _ => return Ok(None),
        }
        Ok(Some(true))
    }

    /// Passes the arguments of a call whose value c2z does not know.
    pub(super) fn unknown_call(&mut self, at: usize) -> Result<()> {
        while self.lexer.dialect == Dialect::Macaulay2
            && self.lexer.token.kind == Kind::Name
            && !self.lexer.token.starts_line
        {
            self.lexer.advance();
        }
        if matches!(self.lexer.token.kind, Kind::Quoted | Kind::Sign(b'(' | b'[' | b'{')) {
            self.lexer.skip()?;
        }
        self.emit(Op::Unknown, at);
        Ok(())
    }

    /// Singular's `imap(r, name)`, or `by_position` its `fetch`.
    fn value_from_ring(&mut self, by_position: bool, at: usize) -> Result<()> {
        self.lexer.expect(b'(')?;
        let ring = self.scope.named_rings.get(self.lexer.name()?).copied();
        self.lexer.expect(b',')?;
        let mut name = self.lexer.name()?.to_owned();
        if self.lexer.is(b'(') {
            name = self.indexed(&name)?.concat();
        }
        match ring.and_then(|ring| Some((ring, self.scope.get_in(ring, &name)?))) {
            Some((ring, value @ Symbol::Value(_))) => self.carry_over(value, ring, by_position, at)?,
            _ => self.emit(Op::Unknown, at),
        }
        self.lexer.expect(b')')
    }

    /// Whether the bracket after Macaulay2's `matrix` starts with a ring.
    fn names_ring(&self) -> bool {
        let first = self.lexer.ahead();
        first.is_word("ring") || (first.is_name() && first.ahead().is(b','))
    }

    fn names_current_ring(&self) -> bool {
        let first = self.lexer.ahead();
        let ring = self.scope.named_rings.get(first.word()).copied();
        ring.is_some() && ring == self.scope.ring() && first.ahead().is(b',')
    }

    /// Whether the bracket that opens here holds a comma of its own.
    fn has_second_argument(&self) -> Result<bool> {
        let mut inside = self.lexer.ahead();
        while !(inside.is(b',') || inside.is(b')') || inside.at_end()) {
            inside.skip()?;
        }
        Ok(inside.is(b','))
    }

    /// Reads the name of a ring, or `ring x`, perhaps in brackets. `None` stands for the current ring.
    fn ring_argument(&mut self) -> Result<Option<RingId>> {
        let bracket = self.lexer.eat(b'(');
        let of_variable = self.lexer.eat_word("ring");
        let (place, name) = (self.lexer, self.lexer.name()?);
        if matches!(self.scope.get(name), Some(Symbol::Value(_))) {
            return Err(place.error("c2z does not know this ring; write the name of one that is declared"));
        }
        if of_variable && name.ends_with('_') {
            self.lexer.skip()?;
        }
        if bracket {
            self.lexer.expect(b')')?;
        }
        Ok(self.scope.named_rings.get(name).copied())
    }

    /// Opens Macaulay2's `matrix(R, rows)`.
    fn matrix_over_ring(&mut self, at: usize) -> Result<bool> {
        self.lexer.advance();
        let ring = self.ring_argument()?;
        self.open_last_argument(ring, Call::Rows, at)
    }

    /// Opens Macaulay2's `map(R^2, R^3, rows)`, or reads all of `map(R^2, R^3, 0)`.
    fn free_map(&mut self, at: usize) -> Result<bool> {
        self.lexer.advance();
        let ring = self.ring_of_free_module()?;
        let exponent = self.lexer;
        let rows = self.rank_of_free_module()?;
        if exponent.is(b'{') {
            self.note_shifts(exponent);
        }
        self.lexer.expect(b',')?;
        let columns = if self.lexer.is(b',') {
            None
        } else {
            self.ring_of_free_module().and_then(|_| self.rank_of_free_module())?
        };
        let entries = self.lexer.ahead();
        if let (Some(rows), Some(columns), "0", true) =
            (rows, columns, entries.word(), entries.ahead().is(b')'))
        {
            self.lexer = entries.ahead().ahead();
            for op in [Op::Gather(Gather::Ideal, 0), Op::Fill { rows, columns }, Op::InRing(ring)] {
                self.emit(op, at);
            }
            return Ok(true);
        }
        if let (Some(size), false) =
            (rows.filter(|_| rows == columns), entries.is(b'{') || entries.is_word("matrix"))
        {
            return self.open_last_argument(ring, Call::Unary(Op::Build(Build::Scalar(size))), at);
        }
        if !entries.is(b'{') && !entries.is_word("matrix") {
            return Err(
                entries.error("c2z reads a map only from its rows; write them as in `matrix{{x,0},{0,x}}`")
            );
        }
        self.open_last_argument(ring, Call::FreeMap, at)
    }

    /// Reads the `R^` of `R^2` or `R^{..}`.
    fn ring_of_free_module(&mut self) -> Result<Option<RingId>> {
        let first = self.lexer;
        let ring = self.ring_argument();
        if ring.is_err() || !self.lexer.eat(b'^') {
            let message = "c2z reads only maps between free modules, such as `R^2`; write out the matrix";
            return Err(first.error(message));
        }
        ring
    }

    /// Reads what follows that, and gives the rank if it is a number.
    fn rank_of_free_module(&mut self) -> Result<Option<u32>> {
        let rank = self.lexer.word().parse().ok().filter(|&rank| rank as usize <= Component::LIMIT);
        self.lexer.skip()?;
        Ok(rank)
    }

    /// Goes on at the comma before the last argument of a call that has named `ring`.
    fn open_last_argument(&mut self, ring: Option<RingId>, call: Call, at: usize) -> Result<bool> {
        if !self.lexer.is(b',') {
            return Err(self.lexer.expected("`,`"));
        }
        self.pending.push(Pending::InRing(ring, at));
        self.open(Some(call), at)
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
            Op::Integer(n @ 1..) | Op::NamedInteger(n @ 1..) if n as usize <= Component::LIMIT => {
                Some(n.unsigned_abs())
            }
            _ => None,
        };
        match (call, items, size(1).zip(size(0))) {
            (Call::Same | Call::Fraction, 1, _) => {}
            (Call::Unary(op), 1, _) => self.emit(op, at),
            (Call::Fold(fold), 1, _) => self.emit(Op::Build(fold), at),
            (Call::Typed(Typed::Jacobian), 1, _) => self.jacobian(at)?,
            (Call::Typed(Typed::Operation(Operation::Saturate)), 1, _) => self.saturate_by_variables(at)?,
            (Call::Flatten, 1, _) => self.flatten(at),
            (Call::Fraction, 2, _) => self.emit(Op::Divide, at),
            (Call::Gather(gather), ..) => self.emit(Op::Gather(gather, items), at),
            (Call::Rows | Call::FreeMap, 1, _) => self.emit(Op::Rows, at),
            (Call::MonomialIdeal, ..) => {
                self.apply(Call::Entries, items, at)?;
                self.emit(Op::MinimalMonomials, at);
            }
            (Call::Entries, 1, _) => self.emit(Op::Entries, at),
            (Call::Entries, ..) => self.emit(Op::Gather(Gather::Ideal, items), at),
            (Call::Matrix, 1, _) => self.emit(Op::Gather(Gather::Matrix, 1), at),
            (Call::Matrix, 3, Some((rows, columns))) => {
                self.code.truncate(self.code.len() - 2);
                self.emit(Op::Fill { rows, columns }, at);
            }
            _ => {
                return Err(self.lexer.error_from(
                    at,
                    "c2z does not know this function with such arguments; write out its value",
                ));
            }
        }
        Ok(())
    }
}
