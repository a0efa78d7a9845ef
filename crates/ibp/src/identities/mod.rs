//! The identities among the integrals: plain IBP identities, those from syzygies, symmetries and null products.
//!
//! A `template` is an exact identity with open indices, and an equation is a template at one seed integral.
//! `set` holds the templates of a reduction, `syzygy` makes more of them for a sector, and the `expander` turns
//! an equation into its terms. `residues` does that faster at a point modulo a prime.

mod expander;
mod permutations;
mod residues;
mod set;
mod syzygy;
mod template;
#[cfg(test)]
mod tests;

pub(crate) use expander::{Expander, Scope};
pub(crate) use permutations::Permutations;
pub(crate) use residues::{CodedIntegral, ResidueExpander};
pub(crate) use set::{FamilyTemplates, Identities};
pub(crate) use syzygy::SyzygyModule;
pub(crate) use template::{Equation, NullProduct, PolynomialTerm, Template, VectorField, WeightedEquations};
