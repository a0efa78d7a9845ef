//! A file once it is compiled, and its generators over a field.

use std::ops::Range;
use std::sync::Arc;

use super::{FieldSpec, OrderSpec};
use crate::formats::expression::{Code, DefinitionId, Machine, Op, Table};
use crate::formats::syntax;
use crate::{Error, Field, ModuleOrder, MonomialOrder, Result, Ring};

/// A ring whose orders come from a file.
pub(crate) type RunTimeRing<F> = Ring<F, Arc<dyn MonomialOrder>, Arc<dyn ModuleOrder>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct RingSpec {
    pub field: FieldSpec,
    pub variables: Vec<String>,
    pub order: OrderSpec,
    /// Where it is declared. It is `None` for the ring that a plain list implies.
    pub declared: Option<Range<usize>>,
}

impl RingSpec {
    /// The parameters, then the variables.
    pub fn names(&self) -> Vec<String> {
        [&self.field.parameters[..], &self.variables].concat()
    }

    fn build<F: Field>(&self, field: F) -> Result<RunTimeRing<F>> {
        let ring =
            self.order.monomials(self.variables.len()).and_then(|o| Ring::new(field, &self.variables, o));
        ring.map(|ring| ring.with_module_order(self.order.module())).map_err(|error| {
            match (error, &self.declared) {
                (Error::Invalid(message), Some(span)) => syntax(span.clone(), message),
                (error, _) => error,
            }
        })
    }
}

#[derive(Debug)]
pub(crate) struct Document<'a> {
    pub ring: RingSpec,
    /// What was passed over.
    pub notes: Vec<String>,
    pub(super) text: &'a str,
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

    /// The ring over `field`, which is the one of [`FieldSpec::run`], and the generators.
    pub fn problem<F: Field>(&self, field: F) -> Result<(RunTimeRing<F>, Table<F>)> {
        let mut ring = self.ring.build(field)?;
        if let Some(relations) = self.relations {
            ring = ring.quotient(&self.evaluate(&ring, relations, true)?.columns)?;
        }
        let generators = self.generators(&ring)?;
        Ok((ring, generators))
    }

    /// The generators of a file that was read in the ring of another.
    pub fn generators<F: Field>(&self, ring: &RunTimeRing<F>) -> Result<Table<F>> {
        self.evaluate(ring, self.problem, false)
    }

    fn evaluate<F: Field>(
        &self,
        ring: &RunTimeRing<F>,
        root: DefinitionId,
        relations: bool,
    ) -> Result<Table<F>> {
        let mut machine = Machine::new(&ring.algebra, self.text);
        let (code, needed) = self.needed(root, relations)?;
        needed.into_iter().rev().try_for_each(|(id, code, uses)| machine.define(id, code, uses))?;
        machine.table(code)
    }

    /// The code of `root`, and from last to first what it depends on. Only for relations is any basis as good
    /// as another.
    fn needed(&self, root: DefinitionId, relations: bool) -> Result<(&Code, Vec<Needed<'_>>)> {
        let (mut uses, mut needed) = (vec![0; root.index() + 1], Vec::new());
        for id in (0..=root.0).rev().map(DefinitionId) {
            if id != root && uses[id.index()] == 0 {
                continue;
            }
            let code = self.values[id.index()].as_ref().map_err(Error::clone)?;
            for step in code {
                match step.op {
                    Op::Value(used) => uses[used.index()] += 1,
                    Op::SameIdeal if relations => {}
                    Op::SameIdeal | Op::Unknown => return Err(step.unknown_call(self.text)),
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
