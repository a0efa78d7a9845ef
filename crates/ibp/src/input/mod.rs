//! What people write: descriptions of kinematics and families, Kira's YAML files for them, and lists of
//! integrals. Everything keeps its file and line for later messages.

mod description;
pub(crate) mod kira;
mod list;
pub(crate) mod yaml;

pub use description::{Family, Kinematics};
pub(crate) use description::{LineOrder, Place, Placed, Propagator, Text, unplaced};
pub(crate) use kira::{read_families, read_kinematics};
pub(crate) use list::{ListEntry, read_blocks, read_entry, read_list};
