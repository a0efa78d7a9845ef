//! Two complexes that give the Betti numbers of the cokernel of a graded basis.
//!
//! Schreyer's `frame` is a free resolution that the leading terms lay out. Its `differentials` are found by matrices or by
//! `division`, and `minimal` cancels what their constant entries make needless. For a cokernel of finite length, the `koszul`
//! complex gives one rank at a time, without the steps before it. An `edge_ideal` needs neither.

mod differentials;
mod division;
mod edge_ideal;
mod frame;
mod koszul;
mod minimal;

use std::collections::BTreeMap;

pub use edge_ideal::Graph;
pub use frame::Frame;
pub use koszul::KoszulComplex;
pub use minimal::Pairing;

use crate::{Context, Degree, Run};

/// How many basis vectors a complex has in each step and degree, without zeros.
pub type Sizes = BTreeMap<(usize, Degree), u64>;

/// Graded vector spaces whose homology is Tor of the cokernel and the field.
pub trait Complex {
    fn sizes(&self) -> Sizes;

    /// The rank of the map from this step to the one before, in one degree.
    fn rank(&mut self, cx: Context<'_>, step: usize, degree: Degree) -> Run<u64>;
}
