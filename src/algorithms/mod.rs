//! The algorithms, and the methods of [`Ring`](crate::Ring) that run them.
//!
//! `matrix` holds the programs of the matrix engine and `classical` the pair-by-pair algorithms. Either gives
//! `syzygies` a generating set, which `shrink` makes irredundant and small. `questions` asks the engine about
//! membership for all of them, and says how sure each answer is.

mod classical;
mod generate;
mod grading;
mod groebner;
mod lift;
mod matrix;
mod methods;
mod positive;
mod questions;
mod quotient;
mod shrink;
mod simplify;
mod syzygies;
mod verify;
