//! A file once it is compiled, and its generators over a field.

use c2z_algebra::{Algebra, Error, Field, Result, Vector};

use crate::code::{Code, DefinitionId};
use crate::lexer::Dialect;
use crate::machine::dependencies::Dependencies;
use crate::machine::value::Generators;
use crate::machine::{Machine, Operations};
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
    pub fn relations<F: Field>(
        &self,
        algebra: &Algebra<F>,
        operations: Operations<'_, F>,
    ) -> Result<Vec<Vector<F>>> {
        self.relations.map_or(Ok(Vec::new()), |relations| {
            Ok(self.evaluate(algebra, operations, relations, true)?.columns)
        })
    }

    /// The generators, likewise.
    pub fn generators<F: Field>(
        &self,
        algebra: &Algebra<F>,
        operations: Operations<'_, F>,
    ) -> Result<Generators<F>> {
        self.evaluate(algebra, operations, self.problem, self.any_generators)
    }

    fn evaluate<F: Field>(
        &self,
        algebra: &Algebra<F>,
        operations: Operations<'_, F>,
        root: DefinitionId,
        any_generators: bool,
    ) -> Result<Generators<F>> {
        let mut machine = Machine::new(algebra, self.text);
        (machine.dialect, machine.operations) = (self.dialect, Some(operations));
        let code = self.values[root.index()].as_ref().map_err(Error::clone)?;
        Dependencies::of(code, &self.values, self.text, any_generators)?.define_in(&mut machine)?;
        machine.generators(code)
    }
}
