//! Integration-by-parts reduction: from families of Feynman integrals to their master integrals.
//!
//! Use it as `c2z::ibp`. A [`Project`] comes from a Kira folder, or from [`Kinematics`] and [`Family`] values.
//!
//! ```
//! use c2z::ibp::{Options, Project, TableFormat};
//!
//! # std::env::set_current_dir("../..").unwrap();
//! let project = Project::load("examples/families/paper")?;
//! let targets = project.load_integrals("examples/families/paper/targets")?;
//! let table = project.reduce(&targets, &Options::new())?;
//! table.write(TableFormat::Mathematica, std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The way of `Project::reduce`, which `commands/reduction` leads and `attempt.rs` repeats after bad luck:
//
//   input       YAML files and lists, as they are written
//   family      kinematics and propagators, checked; `project` holds them together
//   sectors     zero sectors and symmetries
//   identities  the templates of all equations
//   learn       the masters, and the equations that the targets need, at one point modulo a prime
//   record      the solution of those equations as a straight-line program
//   solve       the outputs of that program as rational functions
//   check       the table against plain identities
//   output      the table as text
//   kira        job files, which drive all of this
//
// All use `integral`, `scalars` and `linear`, and take their thresholds from `tuning`.
mod attempt;
mod check;
mod commands;
mod family;
mod identities;
mod input;
mod integral;
#[doc(hidden)]
pub mod kira;
mod learn;
mod linear;
mod log;
mod options;
mod output;
mod preferred;
mod project;
mod record;
mod scalars;
mod sectors;
#[doc(hidden)]
pub mod solve;
mod tuning;

pub use commands::{Estimate, SectorModule};
pub use input::{Family, Kinematics};
pub use integral::Integral;
pub use options::{Basis, Method, Options};
pub use output::{DifferentialEquations, System, Table, TableFormat};
#[doc(hidden)]
pub use output::{FORMAT_VERSION, Notation};
pub use preferred::PreferredMasters;
pub use project::{Points, Project, Sums};
