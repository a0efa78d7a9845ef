//! The commands on an ideal or a module itself: its reduced basis, and cofactors.

mod basis;
mod groebner;
mod lift;

pub use basis::Basis;
pub use groebner::leading_monomials_within;
pub(crate) use groebner::{ReducedBasis, groebner_basis};
pub(crate) use lift::{cofactors_exactly, lift, terms_of_cofactors};
