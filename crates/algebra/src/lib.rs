//! Monomials, their orders, and vectors of polynomials with their arithmetic. A polynomial is a vector of
//! rank 1. Nothing here knows an algorithm.
//!
//! Use it through the crate `c2z`. What the documentation hides serves the other crates of c2z, and may change.

// The hidden items are plumbing between our own crates.
#![allow(missing_debug_implementations)]

mod arithmetic;
mod calculus;
#[doc(hidden)]
pub mod control;
mod error;
mod grading;
mod images;
mod matrix;
mod minors;
mod module_order;
mod monomial;
#[doc(hidden)]
pub mod monomial_index;
mod monomial_order;
mod operators;
#[doc(hidden)]
pub mod parallel;
mod powers;
#[doc(hidden)]
pub mod printing;
mod simplex;
#[doc(hidden)]
pub mod sorting;
mod vector;

pub use c2z_field::Field;
pub use control::{Cancellation, Progress};
pub use error::{Error, Result};
pub use matrix::Matrix;
pub use monomial::Monomial;
pub use vector::Vector;
#[doc(hidden)]
pub use {
    arithmetic::{Algebra, RingData},
    grading::{Degree, Grading},
    module_order::{EliminateComponents, Position, TermOrder},
    monomial::{MAX_EXPONENT, exponent_limit},
    monomial_order::Tiebreak,
    vector::{Component, Term, used_components},
};

/// Monomial orders, and their extensions to the terms of a module.
pub mod order {
    pub use crate::module_order::{ModuleOrder, PositionOverTerm, Schreyer, TermOverPosition};
    pub use crate::monomial_order::{
        Block, GradedLex, GrevLex, Lex, MatrixOrder, MonomialOrder, RevLex, Weighted,
    };
}
