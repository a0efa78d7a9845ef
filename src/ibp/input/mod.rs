//! What people write: descriptions of kinematics and families, Kira's YAML files for them, and lists of
//! integrals. Everything keeps its file and line for later messages.

mod description;
mod kira;
mod list;
mod yaml;

pub use description::{Family, Kinematics};
pub(super) use description::{Place, Placed, Propagator, Text};
pub(super) use kira::{read_families, read_kinematics};
pub(super) use list::read_list;
