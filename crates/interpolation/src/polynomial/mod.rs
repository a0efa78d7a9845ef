//! Polynomials over any field, in several variables. `keys` packs their exponents for long products.

mod keys;
mod sparse;

pub use sparse::{Exponents, Polynomial};
