//! Polynomials in the parameters: `sparse` in several variables, `dense` in one, and their gcd.

pub(crate) mod dense;
pub(crate) mod gcd;
mod sparse;
mod zippel;

pub use sparse::{Exponents, Polynomial};
