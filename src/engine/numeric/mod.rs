//! The only part of the engine that sees coefficients.
//!
//! The rest handles [`Row`]s, whose values are opaque, and so is compiled once for all fields. Three
//! operations make new values: elimination, echelon form and gathering. A [`Tape`] records them at one image
//! of a field and replays them at others.

mod linear;
mod row;
mod store;
mod tape;

pub(crate) use row::{Gather, Row, Values};
pub(crate) use store::{Echelon, Store, System, values_of};
pub(crate) use tape::Tape;
