//! Prime fields for c2z, with vector kernels chosen at run time.
//!
//! ```
//! use c2z_field::Field;
//! use c2z_prime::PrimeField;
//!
//! let field = PrimeField::new(7)?;
//! assert_eq!(field.inv(&field.integer(3)), Some(field.integer(5)));
//! # Ok::<(), c2z_prime::ModulusError>(())
//! ```

mod field;
mod kernels;
mod primality;

pub use field::{ModulusError, PrimeField};
pub use kernels::Kernel;
#[doc(hidden)]
pub use kernels::lanes;
