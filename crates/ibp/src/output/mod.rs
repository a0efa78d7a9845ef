//! Results, and how they are written.

mod coefficients;
mod differential;
mod format;
mod notation;
mod partial_fractions;
mod rules;
mod system;
mod table;

pub(crate) use coefficients::{Coefficients, EPSILON, Product};
pub use differential::DifferentialEquations;
pub use format::FORMAT_VERSION;
pub use format::TableFormat;
pub use notation::Notation;
pub(crate) use notation::form;
pub use system::System;
pub use table::Table;
