//! Integration-by-parts reduction: from families of Feynman integrals to their master integrals.
//!
//! A [`Project`] comes from a Kira folder, or from [`Kinematics`] and [`Family`] values.
//!
//! ```
//! use c2z::ibp::{Options, Project, TableFormat};
//!
//! let project = Project::load("examples/families/paper")?;
//! let targets = project.load_integrals("examples/families/paper/targets")?;
//! let table = project.reduce(&targets, &Options::new())?;
//! table.write(TableFormat::Mathematica, std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The way through: `input` is read and `family` checks it. `sectors` finds zero sectors and symmetries, and
// `identities` the equations. `learn` picks masters and equations at one point, `record` writes their solution
// as a program, `solve` turns that into rational functions, and `output` prints them. `plan` and `reduce` lead.
mod family;
mod identities;
mod input;
mod integral;
mod learn;
mod linear;
mod options;
pub(crate) mod output;
mod plan;
mod project;
mod record;
mod reduce;
mod scalars;
mod sectors;
#[doc(hidden)]
pub mod solve;
mod system;
mod trace;

pub use input::{Family, Kinematics};
pub use integral::Integral;
pub use options::{Method, Options};
pub use output::{System, Table, TableFormat};
pub use project::Project;
pub use reduce::SectorModule;
