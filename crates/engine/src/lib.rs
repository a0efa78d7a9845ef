//! The matrix engine of c2z. Use it through the crate `c2z`.
//!
//! An `executor` takes a ring's vectors in, runs a *program* on them, and takes the results out. A program is a
//! function of a `context` and some `poly`s, whose coefficients it cannot see. So it is compiled once for all fields,
//! and what it does modulo one prime can be recorded and replayed at others, for `reconstruction`.
//!
//! ```text
//! terms      packed monomials with a component, tables of them, their order and divisibility
//! numeric    elimination on rows, the only code that sees coefficients
//! matrix     from multiples of vectors to a triangular system that reduces them
//! basis      a Gröbner basis that grows by such systems, with its syzygies and cofactors
//! resolution complexes that resolve the cokernel of a basis, and their minimal part
//! ```
//!
//! `series` counts monomials, `substitution` restricts vectors to a subspace, and `stop` has the budgets that end work early.

// Only `Statistics` reaches users. The rest is plumbing between our own crates.
#![allow(missing_docs, missing_debug_implementations, clippy::len_without_is_empty)]

mod basis;
mod context;
mod convert;
mod executor;
mod matrix;
mod numeric;
mod poly;
mod reconstruction;
mod resolution;
mod series;
mod statistics;
mod stop;
mod substitution;
mod terms;
mod tuning;

pub use basis::{GrowingBasis, Needed, Trace};
pub use context::Context;
pub use executor::{Executor, Output, Program};
pub use matrix::combine;
pub use poly::{Multiple, Poly, rank_of};
pub use resolution::{Complex, Frame, Graph, KoszulComplex, Pairing, Sizes};
pub use series::Numerator;
pub use statistics::Statistics;
pub use stop::{Budget, Run, Stop, affordable};
pub use substitution::{restricted, specialized};
pub use terms::{Degree, FreeModule, Packing, Tag};
