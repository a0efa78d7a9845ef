//! The only part of the engine that sees coefficients.
//!
//! The rest handles [`Row`]s, whose values are opaque, and so is compiled once for all fields. Three
//! operations make new values: elimination, echelon form and gathering. A [`Tape`] records them at one image
//! of a field and replays them at others.

mod linear;
mod metered;
mod rank;
mod row;
mod store;
mod sums;
mod tape;

pub use metered::Limits;
pub use row::{Gather, Row, Values};
pub use store::{Echelon, Store, System, values_of};
pub use sums::{Entry, Sums};
pub use tape::{Replay, Replaying, Tape};
