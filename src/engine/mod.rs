//! The parts of the matrix engine.
//!
//! `terms` packs terms and `numeric` does the linear algebra. `matrix` turns multiples of vectors into a
//! triangular system, and `basis` grows a Gröbner basis from such systems. `substitution` restricts vectors
//! to a subspace. A `job` takes a ring's vectors in, runs a program on them, over the field itself or through
//! its images, and takes the results out.

mod basis;
mod context;
mod convert;
mod job;
mod matrix;
mod numeric;
mod poly;
mod substitution;
mod terms;

pub(crate) use basis::{Basis, Memory, Needed};
pub(crate) use context::{Budget, Context, Run, Stop, affordable};
pub(crate) use job::{Job, Program, Solved};
pub(crate) use matrix::combine;
pub(crate) use poly::{Multiple, Poly};
pub(crate) use substitution::restricted;
pub(crate) use terms::{Degree, FreeModule, Packing, Tag};
