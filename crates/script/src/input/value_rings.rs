//! Which ring a value lies in. In Singular it is the current one, and in Macaulay2 that of its parts.

use c2z_algebra::{Error, Result};

use crate::code::{Build, Code, DefinitionId, Gather, Op, RingId, Step};
use crate::input::reader::{DeclaredRing, Definition, Reader, Role};
use crate::lexer::{Dialect, Lexer};

impl Reader<'_> {
    /// Makes the quotient of the current ring by `ideal` current. It starts with the names of that ring.
    pub fn declare_quotient(&mut self, ideal: Code, at: usize) -> Result<RingId> {
        let no_ring = || self.parser.lexer.error_from(at, "a quotient needs a ring first");
        let ambient = self.rings[self.current_ring().ok_or_else(no_ring)?.index()];
        self.check_ring_of_values(&ideal)?;
        self.parser.resume_code(ideal);
        if let Some(older) = ambient.relations {
            self.parser.emit(Op::Value(older), at);
        }
        self.parser.emit(Op::Gather(Gather::Ideal, 1 + u32::from(ambient.relations.is_some())), at);
        let code = self.parser.take();
        let relations = Some(self.define("", Role::Input, Ok(code)));
        self.add_ring(DeclaredRing { relations, ..ambient }, self.parser.scope.local.clone())
    }

    /// Refuses a value of another polynomial ring, whose code counts other variables.
    pub fn check_ring_of_values(&self, code: &Code) -> Result<()> {
        let spec_of = |ring: Option<RingId>| ring.map(|ring| self.rings[ring.index()].spec);
        for step in self.own_steps(code)? {
            if let Op::Value(id) = step.op
                && let Definition { name, ring: ring @ Some(_), .. } = self.definition(id)
                && spec_of(*ring) != spec_of(self.current_ring())
            {
                return Err(self.foreign_value(name, step.at as usize));
            }
        }
        Ok(())
    }

    /// The steps of `code` without the values that a map brings in. Those are run over this field, so they must have it.
    fn own_steps<'c>(&self, code: &'c Code) -> Result<impl Iterator<Item = &'c Step> + use<'c>> {
        for pair in code.windows(2).filter(|pair| pair[1].op == Op::Foreign) {
            let Op::Value(id) = pair[0].op else { continue };
            let Some((source, target)) = self.definition(id).ring.zip(self.current_ring()) else { continue };
            let [old, new] = [source, target].map(|ring| self.rings[ring.index()]);
            let is_reduced_elsewhere =
                old.relations.is_some() && (old.spec != new.spec || new.relations.is_none());
            if is_reduced_elsewhere || self.spec(source).field.name() != self.spec(target).field.name() {
                return Err(self.foreign_value(&self.definition(id).name, pair[0].at as usize));
            }
        }
        let is_own = move |&at: &usize| code.get(at + 1).is_none_or(|next| next.op != Op::Foreign);
        Ok((0..code.len()).filter(is_own).map(move |at| &code[at]))
    }

    pub fn foreign_value(&self, name: &str, at: usize) -> Error {
        let message = format!("`{name}` belongs to another ring; write out its value in this one");
        Lexer::within(self.parser.lexer.text, at..self.parser.lexer.text.len(), Dialect::Plain).error(message)
    }

    /// Adds a definition in the ring that its parts lie in. If they lie in a ring and in quotients of it, that is the
    /// last quotient. With `is_generators`, it must have a ring.
    pub(super) fn define_in_own_ring(
        &mut self,
        name: &str,
        role: Role,
        value: Result<Code>,
        is_generators: bool,
    ) -> DefinitionId {
        let ring = value.as_ref().map_err(Error::clone).and_then(|code| self.ring_of(code, is_generators));
        let (ring, value) = match ring {
            Ok(ring) => (ring, value),
            Err(error) => (None, Err(error)),
        };
        let id = self.define(name, role, value);
        self.definitions[id.index()].ring = ring;
        self.parser.scope.value_rings.remove(&id);
        self.parser.scope.value_rings.extend(ring.map(|ring| (id, ring)));
        id
    }

    /// The ring that the parts of `code` lie in, or `None` for numbers.
    pub(super) fn ring_of(&self, code: &Code, is_generators: bool) -> Result<Option<RingId>> {
        let (mut ring, mut is_known): (Option<RingId>, _) = (None, true);
        for step in self.own_steps(code)? {
            let (own, name) = match step.op {
                Op::Power { .. } | Op::Times { .. } | Op::Parameter(_) | Op::InRing(None) => {
                    if let (Some(doubt), None) = (&self.ring_in_doubt, self.options.ring) {
                        return Err(doubt.clone());
                    }
                    (self.current_ring(), "this variable")
                }
                Op::InRing(named) => (named, "this"),
                Op::Value(id) => {
                    is_known &= self.definition(id).is_plain;
                    (self.definition(id).ring, &self.definition(id).name[..])
                }
                op => {
                    is_known &= !matches!(op, Op::Unknown | Op::SameIdeal);
                    continue;
                }
            };
            if let Some((ring, own)) = ring.zip(own)
                && self.rings[ring.index()].spec != self.rings[own.index()].spec
            {
                return Err(self.foreign_value(name, step.at as usize));
            }
            ring = ring.max(own);
        }
        // Macaulay2 does these on normal forms, which c2z does not have here.
        let takes_terms_apart = |step: &&Step| {
            matches!(
                step.op,
                Op::Build(
                    Build::Derivative(_)
                        | Build::Jacobian(_)
                        | Build::Homogenize(_)
                        | Build::Minors(_)
                        | Build::Pfaffians(_)
                        | Build::Map
                        | Build::BracketPower(_)
                        | Build::Operation(_)
                )
            )
        };
        let is_quotient = ring.is_some_and(|ring| self.rings[ring.index()].relations.is_some());
        let is_carried_over = code.iter().any(|step| step.op == Op::Foreign);
        let mut suspects = code
            .iter()
            .filter(takes_terms_apart)
            .filter(|step| !is_carried_over || step.op != Op::Build(Build::Map));
        if let Some(step) =
            suspects.next().filter(|_| is_quotient && self.parser.lexer.dialect == Dialect::Macaulay2)
        {
            return Err(step.unknown_call(self.parser.lexer.text));
        }
        let is_declared = self.current_ring().is_some_and(|ring| self.spec(ring).declared.is_some());
        match code.last() {
            Some(last)
                if ring.is_none()
                    && is_generators
                    && is_known
                    && is_declared
                    && self.options.ring.is_none() =>
            {
                let message = "to Macaulay2 these are numbers outside the ring; write one of them as `1_R`";
                Err(last.blame(self.parser.lexer.text, Error::Invalid(message.to_owned())))
            }
            _ => Ok(ring),
        }
    }
}
