//! The gcd of polynomials in the parameters. Their arithmetic is shared with the interpolation.

pub(crate) mod gcd;
mod zippel;

pub use c2z_interpolation::polynomial::{Exponents, Polynomial};
