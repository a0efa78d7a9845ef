//! IBP reduction, against formulas, published tables and itself by other routes.
#![cfg(feature = "ibp")]

mod amplitudes;
mod closed_forms;
#[cfg(feature = "cli")]
mod commands;
mod differential;
mod families;
mod inputs;
#[cfg(feature = "cli")]
mod kira;
mod methods;
mod preferred;
mod relations;
mod released;
mod support;
