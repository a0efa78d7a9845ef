//! A ring as a text declares it, over no field type yet.

pub(crate) mod field;
pub(crate) mod order;
pub(crate) mod variables;

use std::ops::Range;
use std::sync::Arc;

use c2z_algebra::order::{ModuleOrder, MonomialOrder};
use c2z_algebra::{Degree, Error, Result};

use crate::lexer::syntax;
use crate::ring::field::FieldSpec;
use crate::ring::order::OrderSpec;

/// A polynomial ring.
#[derive(Clone, Debug, Default)]
pub struct RingSpec {
    /// The coefficients.
    pub field: FieldSpec,
    /// Largest first.
    pub variables: Vec<String>,
    /// The monomial order, with the place of the components in it.
    pub order: OrderSpec,
    /// Whether a script gives its variables other degrees than 1.
    pub has_degrees: bool,
    /// The degrees of the variables, where the order does not tell them.
    pub degrees: Option<Vec<i32>>,
    /// Where it is declared. It is `None` for the ring that a plain list implies.
    pub declared: Option<Range<usize>>,
}

impl RingSpec {
    /// The parameters, then the variables.
    pub fn names(&self) -> Vec<String> {
        [&self.field.parameters[..], &self.variables].concat()
    }

    /// The positive degrees that the text gives the variables, if the order may not tell them.
    pub fn grading(&self) -> Option<Arc<[Degree]>> {
        let is_grading = |own: &&Vec<i32>| own.len() == self.variables.len() && own.iter().all(|&n| n > 0);
        Some(self.degrees.as_ref().filter(is_grading)?.iter().map(|&degree| degree.into()).collect())
    }

    /// The monomial order, and the order on the terms of vectors.
    pub fn orders(&self) -> Result<(Arc<dyn MonomialOrder>, Arc<dyn ModuleOrder>)> {
        Ok((self.order.monomials(self.variables.len())?, self.order.module()))
    }

    /// Gives the place of the declaration to an error that arose in building the ring.
    pub fn blame(&self, error: Error) -> Error {
        match (error, &self.declared) {
            (Error::Invalid(message), Some(span)) => syntax(span.clone(), message),
            (error, _) => error,
        }
    }
}
