//! Coefficient fields, and what it takes to add one.

pub use c2z_extension::*;
pub use c2z_field::{Evaluate, Field, Image, ImageError, Pivots, Row, SparseRow, field_laws};
pub use c2z_function::*;
pub use c2z_prime::{Kernel, ModulusError, PrimeField};
pub use c2z_rational::*;
