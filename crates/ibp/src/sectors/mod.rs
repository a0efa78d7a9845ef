//! Which sectors are zero, and which are the same up to a change of momenta. Both are decided for generic
//! invariants, so they hold at any values.
//!
//! `classify` walks through the sectors of a `region`. `symanzik` has their polynomials U + F, which show the zero
//! sectors and propose matchings of lines. `symmetries` turns a matching into a `momentum_map`, if there is one.

mod classify;
mod critical_points;
mod momentum_map;
mod region;
mod symanzik;
mod symmetries;

pub(crate) use classify::{SectorKind, Sectors, classify};
pub(crate) use critical_points::critical_points;
pub(crate) use region::{Region, Tier};
pub(crate) use symmetries::Symmetry;
