//! From descriptions to checked families: the kinematics solved for the external scalar products, and the
//! propagators as a basis of the other scalar products.

mod externals;
mod geometry;
mod reader;
mod scaling;
mod topology;

pub(super) use externals::Externals;
pub(super) use geometry::Geometry;
use reader::Reader;
pub(super) use scaling::sets_the_scale;
pub(super) use topology::Topology;
