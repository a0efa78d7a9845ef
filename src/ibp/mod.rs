//! Integration-by-parts reduction.

#[doc(hidden)]
pub mod solve;
