//! Results, and how they are written.

mod notation;
mod system;
mod table;

pub(crate) use notation::Notation;
pub use system::System;
pub use table::{Table, TableFormat};

/// The version of the JSON results.
pub(crate) const FORMAT_VERSION: u32 = 1;
