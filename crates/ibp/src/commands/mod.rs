//! What can be asked of a project: each file has one or two methods of [`Project`](super::Project). They share the
//! `reduction`, and `basis` chooses its masters.

mod basis;
mod differential;
mod estimate;
mod masters;
mod module;
mod points;
mod reduce;
mod reduction;
mod shift;
mod system;

pub use estimate::Estimate;
pub use module::SectorModule;
pub(crate) use reduction::Reduction;
