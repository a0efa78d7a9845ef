//! `size(i)`, `numgens I` and their relatives. Loops and indices need their values while the script is still being
//! read, so their argument is run at once.

use c2z_algebra::order::GrevLex;
use c2z_algebra::{Algebra, Field, Result, TermOrder};
use c2z_prime::PrimeField;
use c2z_rational::Rationals;
use rustc_hash::FxHashMap;

use crate::code::{Count, DefinitionId, Gather, Op, Step};
use crate::lexer::{Dialect, Kind};
use crate::limits::Allowance;
use crate::machine::Machine;
use crate::machine::dependencies::Dependencies;
use crate::parser::Parser;
use crate::parser::functions::{Call, Function, Typed};
use crate::parser::scope::{Outline, Symbol};

/// What counting has found so far, and the work that it may still do.
#[derive(Debug)]
pub(super) struct Counts {
    known: FxHashMap<(Count, DefinitionId), usize>,
    allowance: Allowance,
}

impl Counts {
    pub fn for_text(text: &str) -> Self {
        Self { known: FxHashMap::default(), allowance: Allowance::for_text(text) }
    }
}

impl Parser<'_> {
    /// Whether a call such as `size(i)` starts here.
    pub(super) fn is_at_count(&self) -> bool {
        let function = Function::named(self.lexer.word(), self.lexer.dialect);
        self.lexer.dialect == Dialect::Singular
            && self.lexer.ahead().is(b'(')
            && matches!(function, Some(Function::Computes(Call::Typed(Typed::Count(_)))))
    }

    /// Reads Macaulay2's `#L`.
    pub(super) fn length_of_list(&mut self, at: usize) -> Result<()> {
        self.lexer.advance();
        self.count(Count::Items, false, at)
    }

    /// Reads the argument, and emits the number.
    pub(super) fn count(&mut self, mut count: Count, is_bracketed: bool, at: usize) -> Result<()> {
        if self.lexer.dialect == Dialect::Macaulay2 && count == Count::Generators {
            if self.lexer.eat_word("target") {
                count = Count::Rows;
            } else {
                self.lexer.eat_word("source");
            }
        }
        let code = if is_bracketed { self.value_code()? } else { vec![self.bare_value()?] };
        let number = self.counted(count, &code).and_then(|number| i32::try_from(number).ok());
        let unknown = || self.lexer.error_from(at, "c2z cannot work out this number; write it out");
        self.emit(Op::NamedInteger(number.ok_or_else(unknown)?), at);
        Ok(())
    }

    /// Reads the name of a value, which nothing may follow that binds more tightly than a function.
    fn bare_value(&mut self) -> Result<Step> {
        let (place, name) = (self.lexer, self.lexer.name()?);
        let goes_on = matches!(self.lexer.token.kind, Kind::Sign(b'^' | b'#' | b'.' | b'(' | b'[' | b'{'))
            || self.lexer.word().starts_with('_');
        match self.scope.get(name) {
            Some(Symbol::Value(id)) if !goes_on || self.lexer.token.starts_line => {
                Ok(Step { op: Op::Value(id), at: place.token.start as u32 })
            }
            _ => Err(place.error("c2z counts only what has a name; give this one")),
        }
    }

    /// It is known only in the current ring, if that has neither parameters nor relations.
    fn counted(&mut self, count: Count, code: &[Step]) -> Option<usize> {
        let key = if let [Step { op: Op::Value(id), .. }] = code { Some((count, *id)) } else { None };
        if let Some(&number) = key.and_then(|key| self.counts.known.get(&key)) {
            return Some(number);
        }
        let ring = self.current_ring().ok()?;
        let is_foreign = |step: &Step| matches!(step.op, Op::Value(id) if self.scope.value_rings.get(&id).is_some_and(|&own| own != ring));
        let outline = self.scope.outlines[ring.index()].clone();
        let number = match outline.characteristic? {
            _ if outline.is_quotient || code.iter().any(is_foreign) => None,
            0 => self.count_over(Rationals, outline, count, code),
            prime => self.count_over(PrimeField::new(prime).ok()?, outline, count, code),
        }?;
        self.counts.known.extend(key.map(|key| (key, number)));
        Some(number)
    }

    fn count_over<F: Field>(
        &mut self,
        field: F,
        ring: Outline,
        count: Count,
        code: &[Step],
    ) -> Option<usize> {
        self.counts.allowance.spend(ring.variables.len()).ok()?;
        let dependencies = Dependencies::of(code, &self.values, self.lexer.text, false).ok()?;
        self.counts.allowance.spend(dependencies.steps().count()).ok()?;
        // Singular forgets the zeros at the end of a vector, and the machine does not.
        let mut steps = dependencies.steps().chain(code);
        if count == Count::Rows
            && self.lexer.dialect == Dialect::Singular
            && steps.any(|step| matches!(step.op, Op::Gather(Gather::Bracket, _)))
        {
            return None;
        }
        let algebra = Algebra::new(field, ring.variables, TermOrder::of(GrevLex));
        let mut machine = Machine::new(&algebra, self.lexer.text);
        (machine.dialect, machine.allowance) = (self.lexer.dialect, self.counts.allowance);
        let number = dependencies.define_in(&mut machine).and_then(|()| machine.count(count, code));
        self.counts.allowance = machine.allowance;
        number.ok().flatten()
    }
}
