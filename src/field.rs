//! Coefficient fields, and what it takes to add one.

pub use c2z_extension::{Algebraic, Extension, ExtensionBase, ExtensionError};
pub use c2z_field::{Evaluate, Field, Image, ImageError, Pivots, Random, Row, SparseRow, field_laws};
pub use c2z_function::{BaseField, RationalFunction, RationalFunctions};
#[doc(hidden)]
pub use c2z_prime::Kernel;
pub use c2z_prime::{ModulusError, PrimeField};
pub use c2z_rational::{Rational, Rationals, Ratios};
