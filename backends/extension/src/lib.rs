//! Finite fields and algebraic extensions for c2z.
//!
//! ```
//! use c2z_extension::Extension;
//! use c2z_field::Field;
//! use c2z_rational::Rationals;
//!
//! let gaussian = Extension::new(Rationals, "i", [1, 0, 1].map(|n| Rationals.integer(n)))?;
//! let i = gaussian.generator();
//! assert_eq!(gaussian.mul(&i, &i), gaussian.integer(-1));
//!
//! let nine = Extension::galois(3, 2, "a")?;
//! assert_eq!(nine.format(&nine.pow(&nine.generator(), 2)), "a+1");
//! # Ok::<(), c2z_extension::ExtensionError>(())
//! ```

mod base;
mod conway;
mod error;
mod extension;
mod factors;
mod images;
mod inverse;
mod logarithms;
#[cfg(test)]
mod tests;
mod tuning;
mod zassenhaus;

pub use base::ExtensionBase;
pub use error::ExtensionError;
pub use extension::{Algebraic, Extension};
