//! A file once it is compiled, and its generators over a field.

use c2z_algebra::{Algebra, Error, Field, Result, Vector};

use crate::code::{Build, Code, DefinitionId, Gather, Op, Step};
use crate::lexer::Dialect;
use crate::machine::Machine;
use crate::machine::value::Generators;
use crate::ring::RingSpec;

/// A ring and compiled definitions, one of which is the problem.
#[derive(Debug)]
pub struct Document<'a> {
    /// The ring of the problem, without its relations.
    pub ring: RingSpec,
    /// What was passed over.
    pub notes: Vec<String>,
    /// The refusal for a question that depends on the degrees of the components, if the text gives any.
    pub stated_shifts: Option<Error>,
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    /// Whether any generators of the problem's ideal or module will do.
    pub(super) any_generators: bool,
    /// The code of each definition, or why it cannot be used. Code refers to earlier definitions alone.
    pub(super) values: Vec<Result<Code>>,
    pub(super) problem: DefinitionId,
    pub(super) relations: Option<DefinitionId>,
}

impl Document<'_> {
    /// Frees the code.
    pub fn into_ring(self) -> RingSpec {
        self.ring
    }

    /// Whether the problem lies in a quotient ring.
    pub fn has_relations(&self) -> bool {
        self.relations.is_some()
    }

    /// The relations of the ring, in the polynomial ring `algebra` that [`Self::ring`] describes.
    pub fn relations<F: Field>(&self, algebra: &Algebra<F>) -> Result<Vec<Vector<F>>> {
        self.relations
            .map_or(Ok(Vec::new()), |relations| Ok(self.evaluate(algebra, relations, true)?.columns))
    }

    /// The generators, likewise.
    pub fn generators<F: Field>(&self, algebra: &Algebra<F>) -> Result<Generators<F>> {
        self.evaluate(algebra, self.problem, self.any_generators)
    }

    fn evaluate<F: Field>(
        &self,
        algebra: &Algebra<F>,
        root: DefinitionId,
        any_generators: bool,
    ) -> Result<Generators<F>> {
        let mut machine = Machine::new(algebra, self.text);
        machine.dialect = self.dialect;
        let (code, needed) = self.needed(root)?;
        let in_order = needed.iter().rev().map(|&(id, code, _)| (id, code)).chain([(root, code)]);
        self.check_unknown_generators(in_order, any_generators)?;
        needed.into_iter().rev().try_for_each(|(id, code, uses)| machine.define(id, code, uses))?;
        machine.generators(code)
    }

    /// After a step such as `std`, the ideal is known and its generators are not. Nothing may then depend on those.
    fn check_unknown_generators<'c>(
        &self,
        definitions: impl Iterator<Item = (DefinitionId, &'c Code)>,
        any_generators: bool,
    ) -> Result<()> {
        let mut causes: Vec<Option<Step>> = vec![None; self.values.len()];
        for (id, code) in definitions {
            let mut stack: Vec<Option<Step>> = Vec::new();
            for &step in code {
                let operands = stack.len() - step.op.operands();
                let is_image = step.op == Op::Build(Build::Map) && stack[operands + 1].is_some();
                let cause = match (step.op, stack.drain(operands..).flatten().next()) {
                    (Op::SameIdeal, _) if !any_generators => return Err(step.unknown_generators(self.text)),
                    (Op::SameIdeal, _) => Some(step),
                    (Op::Value(used), _) => causes[used.index()],
                    (op, Some(cause)) if is_image || !depends_on_ideal_alone(op) => {
                        return Err(cause.unknown_generators(self.text));
                    }
                    (_, cause) => cause,
                };
                stack.push(cause);
            }
            causes[id.index()] = stack.pop().flatten();
        }
        Ok(())
    }

    /// The code of `root`, and from last to first what it depends on.
    fn needed(&self, root: DefinitionId) -> Result<(&Code, Vec<Needed<'_>>)> {
        let (mut uses, mut needed) = (vec![0; root.index() + 1], Vec::new());
        for id in (0..=root.0).rev().map(DefinitionId) {
            if id != root && uses[id.index()] == 0 {
                continue;
            }
            let code = self.values[id.index()].as_ref().map_err(Error::clone)?;
            for step in code {
                match step.op {
                    Op::Value(used) => uses[used.index()] += 1,
                    Op::Unknown => return Err(step.unknown_call(self.text)),
                    _ => {}
                }
            }
            needed.push((id, code, uses[id.index()]));
        }
        Ok((needed.remove(0).1, needed))
    }
}

/// A definition, its code, and how often it is used.
type Needed<'a> = (DefinitionId, &'a Code, usize);

/// A matrix is no such value, so no sum or product of matrices gets generators that are not known.
fn depends_on_ideal_alone(op: Op) -> bool {
    let is_arithmetic = matches!(op, Op::Add | Op::Multiply | Op::Times { .. } | Op::Raise(_));
    let is_list = matches!(op, Op::Gather(Gather::Ideal | Gather::Module, _) | Op::Entries);
    is_arithmetic || is_list || matches!(op, Op::Foreign | Op::InRing(_) | Op::Build(Build::Map))
}
