//! A project, and the checks on what callers say about it. What can be asked of it is in `commands`.

mod coefficients;
mod definition;
mod file;
mod lists;
mod points;
mod sums;
mod values;

pub(crate) use coefficients::{EPSILONS, identifiers, parse_scalar};
pub use definition::Project;
pub(crate) use file::{read_file, read_stream};
pub use points::Points;
pub(crate) use points::number;
pub use sums::Sums;
pub(crate) use values::SymbolValues;
