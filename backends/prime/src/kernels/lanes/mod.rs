//! Arithmetic at sixteen points at once.

mod code;

pub use code::{Code, Store, Term};
