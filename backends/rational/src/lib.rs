//! The rational numbers for c2z, with reconstruction from prime-field images.
//!
//! ```
//! use c2z_field::Field;
//! use c2z_rational::Rationals;
//!
//! let half = Rationals.inv(&Rationals.integer(-2)).expect("not zero");
//! assert_eq!(Rationals.format(&half), "-1/2");
//! ```

mod fraction_free;
mod rationals;
mod ratios;
mod residues;
mod sum;

pub use malachite::Rational;
pub use rationals::Rationals;
#[doc(hidden)]
pub use rationals::absorb;
pub use ratios::Ratios;
#[doc(hidden)]
pub use residues::{Residues, reduce};
