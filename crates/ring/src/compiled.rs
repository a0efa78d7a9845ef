//! The algorithms that a reduction needs, compiled here for its two fields.
//!
//! Generic code is compiled in the crate that names the field. Tests optimise `c2z-ibp` and not this crate, so
//! they would otherwise optimise every algorithm again after each edit to one.

use c2z_algebra::order::{Block, GrevLex};
use c2z_algebra::{Result, Vector};
use c2z_core::{Options, Syzygies};
use c2z_function::RationalFunctions;
use c2z_rational::Rationals;

use c2z_algebra::{Monomial, control::Control};
use c2z_prime::PrimeField;

use crate::Ring;

type Functions = RationalFunctions<Rationals>;

#[inline(never)]
pub fn syzygies_over_rationals(
    ring: &Ring<Rationals>,
    generators: &[Vector<Rationals>],
    options: &Options,
) -> Result<Syzygies<Rationals>> {
    ring.syzygies_with(generators, options)
}

#[inline(never)]
pub fn syzygies_over_functions(
    ring: &Ring<Functions>,
    generators: &[Vector<Functions>],
    options: &Options,
) -> Result<Syzygies<Functions>> {
    ring.syzygies_with(generators, options)
}

pub type EliminationRing = Ring<Rationals, Block<GrevLex, GrevLex>>;

#[inline(never)]
pub fn normal_forms_over_rationals(
    ring: &EliminationRing,
    generators: &[Vector<Rationals>],
    targets: &[Vector<Rationals>],
    options: &Options,
) -> Result<Vec<Vector<Rationals>>> {
    ring.basis_with(generators, options)?.reduce_all(targets)
}

/// Those of a Gröbner basis, unless that takes more than so many units of work.
#[inline(never)]
pub fn leading_monomials_within(
    ring: &Ring<PrimeField>,
    generators: &[Vector<PrimeField>],
    units: u64,
    control: &Control,
) -> Result<Option<Vec<Monomial>>> {
    c2z_core::leading_monomials_within(&ring.algebra, generators, units, control)
}
