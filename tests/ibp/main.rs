//! IBP reduction, against formulas, published tables and itself by other routes.
#![cfg(feature = "ibp")]

mod closed_forms;
#[cfg(feature = "cli")]
mod commands;
mod families;
mod inputs;
mod methods;
mod support;
