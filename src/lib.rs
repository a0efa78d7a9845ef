#![doc = include_str!("../README.md")]

#[cfg(doctest)]
#[path = "../tests/book/doctests.rs"]
mod book;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod field;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;

pub use c2z_algebra::{Cancellation, Error, Matrix, Monomial, Progress, Result, Vector, order};
pub use c2z_core::{
    Algorithm, Basis, BettiTable, Certainty, Completeness, Criteria, GroebnerBasis, HilbertSeries, Integer,
    MultigradedTable, Options, RawSyzygies, Resolution, Statistics, Syzygies, Trimmed, Vectors, Verdict,
};
pub use c2z_field::Field;
#[cfg(feature = "ibp")]
#[doc(inline)]
pub use c2z_ibp as ibp;
pub use c2z_prime::PrimeField;
pub use c2z_rational::Rationals;
pub use c2z_ring::{Problem, Ring, RunTimeRing};
pub use c2z_script::Format;
pub use order::{GrevLex, Lex, ModuleOrder, MonomialOrder};
