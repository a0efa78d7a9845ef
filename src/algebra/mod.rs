//! Monomials, their orders, and vectors of polynomials with their arithmetic. A polynomial is a vector of
//! rank 1. Nothing here knows an algorithm.

mod arithmetic;
mod module_order;
mod monomial;
mod monomial_order;
mod ring;
mod vector;

pub(crate) use arithmetic::Algebra;
pub(crate) use module_order::TermOrder;
pub use monomial::Monomial;
pub(crate) use monomial::{MAX_EXPONENT, exponent_limit};
pub use ring::Ring;
pub use vector::Vector;
pub(crate) use vector::{Component, Term};

/// Monomial orders, and their extensions to the terms of a module.
pub mod order {
    pub use super::module_order::{ModuleOrder, PositionOverTerm, Schreyer, TermOverPosition};
    pub use super::monomial_order::{
        Block, GradedLex, GrevLex, Lex, MatrixOrder, MonomialOrder, RevLex, Weighted,
    };
}
