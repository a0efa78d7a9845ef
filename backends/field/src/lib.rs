//! The coefficient field contract of c2z, and its laws as tests.
//!
//! A field is an object and its elements are plain data, so a prime chosen at run time costs nothing in an
//! element. Implement [`Field`], then write [`field_laws!`] once to test the implementation.

mod digest;
mod elimination;
mod field;
mod images;
#[doc(hidden)]
pub mod laws;
mod random;
#[doc(hidden)]
pub mod residues;
#[doc(hidden)]
pub mod univariate;

#[doc(hidden)]
pub use digest::Digest;
#[doc(hidden)]
pub use elimination::Team;
pub use elimination::{
    Accumulator, BLOCK_ROWS, Pivots, Row, SparseRow, eliminate_row_by_row, eliminate_with,
};
pub use field::Field;
pub use images::{Evaluate, Image, ImageError};
pub use random::Random;
