//! Rational functions in parameters for c2z, with their interpolation.
//!
//! ```
//! use c2z_field::Field;
//! use c2z_function::RationalFunctions;
//! use c2z_rational::Rationals;
//!
//! let field = RationalFunctions::new(Rationals, ["a"]);
//! let (_, a) = field.parameters().remove(0);
//! let square_less_one = field.sub(&field.pow(&a, 2), &field.one());
//! let quotient = field.div(&field.add(&a, &field.one()), &square_less_one).expect("not zero");
//! assert_eq!(field.format(&quotient), "1/(a-1)");
//! ```

mod base;
mod field;
mod fraction_free;
mod images;
mod polynomial;

pub use base::BaseField;
#[doc(hidden)]
pub use c2z_interpolation as interpolation;
pub use c2z_interpolation::FiniteField;
pub use field::{RationalFunction, RationalFunctions};
