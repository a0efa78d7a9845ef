#![doc = include_str!("../README.md")]

mod algebra;
mod algorithms;
#[cfg(doctest)]
#[path = "../tests/book/doctests.rs"]
mod book;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod control;
mod engine;
mod error;
pub mod field;
mod formats;
#[cfg(feature = "ibp")]
pub mod ibp;
mod options;
mod outcome;
mod parallel;
mod sorting;

pub use algebra::{Monomial, Ring, Vector, order};
pub use c2z_field::Field;
pub use c2z_prime::PrimeField;
pub use c2z_rational::Rationals;
pub use control::{Cancellation, Progress};
pub use error::{Error, Result};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use formats::input::fuzzing;
pub use options::{Algorithm, Criteria, Options};
pub use order::{GrevLex, Lex, ModuleOrder, MonomialOrder};
pub use outcome::{
    Certainty, Completeness, GroebnerBasis, RawSyzygies, Statistics, Syzygies, Trimmed, Verdict,
};
