//! The vector kernels, and the choice among them. All `unsafe` code of c2z lives in this folder.
#![allow(unsafe_code)]

mod choice;
mod elimination;
pub mod lanes;
mod product;
mod rank;
mod vectors;

pub use choice::Kernel;
pub(crate) use elimination::eliminate;
pub(crate) use rank::dense_rank;
