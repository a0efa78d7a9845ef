//! The algorithm of Chen, Liu, Xie, Zhang and Zhou. The book's page on it has the terms and the proofs.
//!
//! A run grows a `list` of elements by performing pairs. It keeps a *syzygy matrix*, with a column for each element
//! and a row for each known syzygy among them. The leading terms of the rows are `barriers`, by which the
//! `criteria` forbid pairs. A row is marked T if the answer needs it, and F if not. `explain` tells all that.
//!
//! How a row gets its mark depends on the input, so there are two main loops: `graded` and `ungraded`.

mod barriers;
mod criteria;
mod explain;
mod graded;
mod list;
mod ungraded;

use super::setup::Setup;
use crate::{Field, RawSyzygies, Result};

pub(super) fn run<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    if setup.is_graded() { graded::run(setup) } else { ungraded::run(setup) }
}
