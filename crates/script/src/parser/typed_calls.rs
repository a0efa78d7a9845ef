//! Calls whose arguments are not all polynomials, and maps between rings.

use c2z_algebra::Result;

use crate::code::{Build, Code, Gather, Meaning, Op, RingId, Step};
use crate::lexer::Dialect;
use crate::limits;
use crate::parser::Parser;
use crate::parser::functions::Typed;
use crate::parser::scope::Symbol;

impl<'a> Parser<'a> {
    /// Reads the arguments of the function at byte `at`. With other arguments than c2z knows, its value is unknown.
    pub(super) fn typed_call(&mut self, function: Typed, at: usize) -> Result<()> {
        let (start, marks) =
            (self.lexer, (self.code.len(), self.pending.len(), self.brackets, self.recursion));
        let is_bracketed = self.lexer.eat(b'(');
        let read = self.typed_arguments(function, is_bracketed, at);
        match read.and_then(|()| if is_bracketed { self.lexer.expect(b')') } else { Ok(()) }) {
            Err(c2z_algebra::Error::Syntax { .. }) => {
                self.code.truncate(marks.0);
                self.pending.truncate(marks.1);
                (self.lexer, self.brackets, self.recursion) = (start, marks.2, marks.3);
                self.unknown_call(at)
            }
            read => read,
        }
    }

    fn typed_arguments(&mut self, function: Typed, is_bracketed: bool, at: usize) -> Result<()> {
        let is_singular = self.lexer.dialect == Dialect::Singular;
        let build = match function {
            Typed::Jacobian => return self.nested().and_then(|()| self.jacobian(at)),
            Typed::Derivative if self.lexer.dialect == Dialect::Macaulay2 => {
                let variable = self.variable()?;
                self.after_comma(Self::nested).map(|()| Build::Derivative(variable))?
            }
            Typed::Derivative => {
                self.nested().and_then(|()| self.after_comma(Self::variable)).map(Build::Derivative)?
            }
            Typed::Homogenize => {
                self.nested().and_then(|()| self.after_comma(Self::variable)).map(Build::Homogenize)?
            }
            Typed::Substitute => return if is_singular { self.subst(at) } else { self.substitute(at) },
            Typed::Minors if is_singular => {
                let size = self.nested().and_then(|()| self.after_comma(Self::positive))?;
                // Their order and signs follow Singular's choice of pivots.
                self.emit(Op::Build(Build::Minors(size)), at);
                self.emit(Op::SameIdeal, at);
                return Ok(());
            }
            Typed::Minors => {
                let size = self.positive()?;
                self.after_comma(Self::nested).map(|()| Build::Minors(size))?
            }
            Typed::Monomials => {
                let degree = self.positive()?;
                let ring =
                    if is_singular { self.current_ring()? } else { self.after_comma(Self::standard_ring)? };
                self.monomials(ring, degree, at);
                match degree {
                    _ if !is_singular => Build::As(Meaning::Matrix),
                    1 => Build::As(Meaning::Span),
                    _ => Build::Reverse,
                }
            }
            Typed::Variables => self
                .named_ring()
                .map(|ring| self.monomials(ring, 1, at))
                .map(|()| Build::As(Meaning::Matrix))?,
            Typed::Variable => {
                let (variable, ring) = (self.positive()? - 1, self.current_ring()?);
                self.require(variable < self.variable_count(ring))?;
                self.emit(Op::Power { variable, exponent: 1 }, at);
                return Ok(());
            }
            Typed::Count(count) if is_singular || !self.scope.named_rings.contains_key(self.lexer.word()) => {
                return self.count(count, is_bracketed, at);
            }
            Typed::Operation(operation) => return self.operation(operation, at),
            Typed::Submatrix => return self.submatrix(at),
            Typed::VariableCount | Typed::Count(_) => {
                let ring =
                    if self.lexer.eat_word("basering") { self.current_ring()? } else { self.named_ring()? };
                self.emit(Op::NamedInteger(self.variable_count(ring) as i32), at);
                return Ok(());
            }
            Typed::Generic | Typed::GenericSymmetric | Typed::GenericSkew => {
                return self.generic_matrix(function, at);
            }
            Typed::Apply => return self.applied_function(at),
            Typed::Pfaffians => {
                let size = self.positive()?;
                self.after_comma(Self::nested).map(|()| Build::Pfaffians(size))?
            }
            Typed::Simplify => match self.nested().and_then(|()| self.after_comma(Self::integer))? {
                2 => Build::WithoutZeros,
                // These also scale generators and drop repeats. Higher flags change the ideal.
                flags => {
                    return self.require((0..16).contains(&flags)).map(|()| self.emit(Op::SameIdeal, at));
                }
            },
        };
        self.emit(Op::Build(build), at);
        Ok(())
    }

    pub(super) fn require(&self, holds: bool) -> Result<()> {
        if holds { Ok(()) } else { Err(self.lexer.error("c2z does not know this; write out its value")) }
    }

    fn after_comma<T>(&mut self, read: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.lexer.expect(b',').and_then(|()| read(self))
    }

    fn variable(&mut self) -> Result<u32> {
        let start = self.code.len();
        self.nested()?;
        match self.code.split_off(start)[..] {
            [Step { op: Op::Power { variable, exponent: 1 }, .. }] => Ok(variable),
            _ => Err(self.lexer.error("expected a variable before this")),
        }
    }

    pub(super) fn current_ring(&self) -> Result<RingId> {
        let declared = self.scope.ring().filter(|_| self.scope.implied.is_none());
        self.as_declared(declared.ok_or_else(|| self.lexer.error("this needs a ring"))?)
    }

    /// Functions go by the number and the places of the variables, so those must be the script's own.
    pub(super) fn as_declared(&self, ring: RingId) -> Result<RingId> {
        if self.scope.outlines[ring.index()].is_replaced {
            return Err(self.lexer.error("this needs the same variables as the problem's ring has"));
        }
        Ok(ring)
    }

    fn named_ring(&mut self) -> Result<RingId> {
        let name = self.lexer.name()?;
        let ring = self.scope.named_rings.get(name).copied();
        self.as_declared(ring.ok_or_else(|| self.lexer.error("expected a ring before this"))?)
    }

    /// A ring in which the monomials of a degree are all that its variables make.
    fn standard_ring(&mut self) -> Result<RingId> {
        let ring = self.named_ring()?;
        self.require(self.scope.outlines[ring.index()].is_standard).map(|()| ring)
    }

    pub(super) fn variable_count(&self, ring: RingId) -> u32 {
        self.scope.outlines[ring.index()].variables.len() as u32
    }

    /// Emits the Jacobian of the last value. In Macaulay2 that need not lie in the current ring, so a mark makes the
    /// reader compare them.
    pub(super) fn jacobian(&mut self, at: usize) -> Result<()> {
        let ring = self.current_ring()?;
        self.emit(Op::InRing(None), at);
        self.emit(Op::Build(Build::Jacobian(self.variable_count(ring))), at);
        Ok(())
    }

    pub(super) fn monomials(&mut self, ring: RingId, degree: u32, at: usize) {
        self.emit(Op::Build(Build::Monomials { variables: self.variable_count(ring), degree }), at);
        self.emit(Op::InRing(Some(ring)), at);
    }

    /// Maps the value before by the `rules`, each a variable and the code of its value. Other variables stay.
    fn substitute_all(&mut self, mut rules: Vec<(u32, Code)>, at: usize) -> Result<()> {
        let count = self.variable_count(self.current_ring()?);
        self.count_repeats(count.into())?;
        for variable in 0..count {
            match rules.iter_mut().rfind(|rule| rule.0 == variable) {
                Some((_, value)) => self.code.append(value),
                None => self.emit(Op::Power { variable, exponent: 1 }, at),
            }
        }
        self.map_by_list(count, at);
        Ok(())
    }

    fn map_by_list(&mut self, images: u32, at: usize) {
        self.emit(Op::Gather(Gather::Ideal, images), at);
        self.emit(Op::Build(Build::Map), at);
    }

    pub(super) fn value_code(&mut self) -> Result<Code> {
        let start = self.code.len();
        self.nested().map(|()| self.code.split_off(start))
    }

    /// Singular's `subst(f, x, a, y, b)`, which takes one pair after another.
    fn subst(&mut self, at: usize) -> Result<()> {
        self.nested()?;
        while self.lexer.eat(b',') {
            let rule = (self.variable()?, self.after_comma(Self::value_code)?);
            self.substitute_all(vec![rule], at)?;
        }
        Ok(())
    }

    /// Macaulay2's `sub(f, x => a)`, `sub(f, {x => a, y => b})` and `sub(f, R)`.
    fn substitute(&mut self, at: usize) -> Result<()> {
        let ring = self.lexer.ahead().ahead();
        if let (true, Some(&ring)) = (self.lexer.ahead().is(b','), self.scope.named_rings.get(ring.word())) {
            let value = self.scope.get(self.lexer.name()?);
            self.lexer = self.lexer.ahead().ahead();
            let source = if let Some(Symbol::Value(id)) = value {
                self.scope.value_rings.get(&id).copied()
            } else {
                None
            };
            let (Some(value), Some(source)) = (value, source) else { return self.require(false) };
            self.require(self.scope.ring() == Some(ring))?;
            return self.carry_over(value, source, false, at);
        }
        self.nested()?;
        self.lexer.expect(b',')?;
        let (is_list, mut rules) = (self.lexer.eat(b'{'), Vec::new());
        while rules.is_empty() || (is_list && self.lexer.eat(b',')) {
            let variable = self.variable()?;
            self.require(self.lexer.word() == "=>")?;
            self.lexer.advance();
            rules.push((variable, self.value_code()?));
        }
        self.substitute_all(rules, at)?;
        self.emit(Op::InRing(None), at);
        if is_list { self.lexer.expect(b'}') } else { Ok(()) }
    }

    /// Brings a value of the ring `source` into the current one. A variable goes to the one of its name or, with
    /// `by_position`, of its place, and to zero if there is none.
    pub(super) fn carry_over(
        &mut self,
        value: Symbol,
        source: RingId,
        by_position: bool,
        at: usize,
    ) -> Result<()> {
        let [old, new] =
            [source, self.current_ring()?].map(|ring| self.scope.outlines[ring.index()].variables.clone());
        self.symbol(value, at);
        self.emit(Op::Foreign, at);
        self.count_repeats(old.len() as u64)?;
        let places: rustc_hash::FxHashMap<_, u32> = new.iter().zip(0..).collect();
        for (name, position) in old.iter().zip(0..) {
            let variable = if by_position {
                Some(position).filter(|&at| (at as usize) < new.len())
            } else {
                places.get(name).copied()
            };
            self.emit(variable.map_or(Op::Integer(0), |variable| Op::Power { variable, exponent: 1 }), at);
        }
        self.map_by_list(old.len() as u32, at);
        self.emit(Op::InRing(None), at);
        Ok(())
    }

    /// Reads the argument of a map that the script has named, if `name` is one.
    pub(super) fn applied_map(&mut self, name: &str, at: usize) -> Result<bool> {
        let Some(Symbol::Value(id)) = self.scope.get(name) else { return Ok(false) };
        let Some(&(source, images)) =
            self.scope.maps.get(&id).filter(|_| self.lexer.is_operand_on_this_line())
        else {
            return Ok(false);
        };
        let is_bracketed = self.lexer.eat(b'(');
        let (place, argument) = (self.lexer, self.lexer.name()?);
        let lies_in_source = |symbol: &Symbol| matches!(symbol, Symbol::Value(id) if self.scope.value_rings.get(id) == Some(&source));
        let value = self.scope.get_in(source, argument).or(self.scope.get(argument)).filter(lies_in_source);
        self.symbol(
            value.ok_or_else(|| place.error("c2z applies a map only to a named value of its source"))?,
            at,
        );
        [Op::Foreign, Op::Value(images), Op::Build(Build::Map)].into_iter().for_each(|op| self.emit(op, at));
        if is_bracketed { self.lexer.expect(b')') } else { Ok(()) }.map(|()| true)
    }

    /// `genericMatrix(R, x, 2, 3)` and its two relatives, whose first variable may be left out.
    fn generic_matrix(&mut self, function: Typed, at: usize) -> Result<()> {
        let ring = self.named_ring()?;
        let starts_with_variable = self.lexer.ahead().is_name()
            && !matches!(self.scope.get(self.lexer.ahead().word()), Some(Symbol::Integer(_)));
        let first = if starts_with_variable { self.after_comma(Self::variable)? } else { 0 };
        let rows = self.after_comma(Self::positive)?;
        let columns = if function == Typed::Generic { self.after_comma(Self::positive)? } else { rows };
        self.count_repeats(u64::from(rows) * u64::from(columns))?;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            // The upper triangle is filled row by row.
            let (low, high) = (row.min(column), row.max(column));
            let symmetric = low * rows - low * low.saturating_sub(1) / 2 + (high - low);
            let variable = match function {
                Typed::Generic => first + column * rows + row,
                Typed::GenericSkew if row == column => {
                    self.emit(Op::Integer(0), at);
                    continue;
                }
                Typed::GenericSkew => first + symmetric - low - 1,
                _ => first + symmetric,
            };
            self.require(variable < self.variable_count(ring) && self.scope.ring() == Some(ring))?;
            self.emit(Op::Power { variable, exponent: 1 }, at);
            if function == Typed::GenericSkew && row > column {
                self.emit(Op::Negate, at);
            }
        }
        self.emit(Op::Gather(Gather::Ideal, rows * columns), at);
        self.emit(Op::Fill { rows, columns }, at);
        Ok(())
    }

    /// Pays for so many turns of a loop, or items that one word stands for.
    pub fn count_repeats(&mut self, count: u64) -> Result<()> {
        self.repeats = self.repeats.saturating_add(count);
        if self.repeats > limits::REPEATS {
            return Err(
                self.limit(format!("loops and maps pass the limit of {} tokens in all", limits::REPEATS))
            );
        }
        Ok(())
    }
}
