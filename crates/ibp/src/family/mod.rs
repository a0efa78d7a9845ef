//! From descriptions to checked families: the kinematics solved for the external scalar products, and the
//! propagators as a basis of the other scalar products.

mod declared;
mod externals;
mod geometry;
mod line_order;
mod reader;
mod scaling;
mod topology;

pub(crate) use declared::DeclaredFamily;
pub(crate) use externals::Externals;
pub(crate) use geometry::Geometry;
pub(crate) use scaling::sets_the_scale;
pub(crate) use topology::Topology;
