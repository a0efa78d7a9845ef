//! Intersections, quotients, saturations and eliminations, which the machine hands to its caller.

use c2z_algebra::{Field, Result, Vector};

use crate::code::{Meaning, Operation};
use crate::lexer::Dialect;
use crate::machine::value::Shape;
use crate::machine::{Machine, invalid};

impl<F: Field> Machine<'_, F> {
    pub(super) fn operate(&mut self, operation: Operation) -> Result<Vec<Vector<F>>> {
        let (ideal, other) = match operation {
            // Macaulay2 takes the variables before the ideal too.
            Operation::Eliminate if self.dialect == Dialect::Macaulay2 && self.has_generators_on_top(1) => {
                (self.pop_ideal()?, self.pop_variables()?)
            }
            Operation::Eliminate => self.pop_variables().and_then(|other| Ok((self.pop_ideal()?, other)))?,
            _ => self.pop_ideal().and_then(|other| Ok((self.pop_ideal()?, other)))?,
        };
        // An ideal on its way from another ring may have more variables than this one.
        let mut powers =
            ideal.iter().chain(&other).flat_map(|f| &f.terms).flat_map(|term| term.monomial.powers());
        match self.operations {
            Some(operations) if powers.all(|(variable, _)| variable < self.algebra.variables.len()) => {
                operations(operation, &ideal, &other)
            }
            _ => invalid("c2z works this out only in the problem's own ring; write out its value"),
        }
    }

    /// The generators of the top, which must be an ideal or one polynomial.
    pub(super) fn pop_ideal(&mut self) -> Result<Vec<Vector<F>>> {
        match self.pop_operand()? {
            ideal if ideal.is_ideal() && ideal.meaning == Meaning::Span => Ok(ideal.columns),
            _ => invalid("c2z knows this for ideals alone; write out its value"),
        }
    }

    /// The monomials of the top, which must be a list of variables or a product of them.
    fn pop_variables(&mut self) -> Result<Vec<Vector<F>>> {
        let monomials = match self.pop() {
            (Shape::Polynomial, terms) => vec![self.algebra.vector(terms)],
            (Shape::Bracket(length), terms) => {
                let list = self.algebra.vector(terms);
                (0..length).map(|position| list.entry(position)).collect()
            }
            _ => return invalid("expected the variables to eliminate"),
        };
        if monomials.iter().any(|monomial| monomial.terms.len() != 1) {
            return invalid("expected the variables to eliminate");
        }
        Ok(monomials)
    }
}
