//! The algorithms, and the methods of [`Ring`](crate::Ring) that run them.
//!
//! `matrix` holds the programs of the matrix engine and `classical` the pair-by-pair algorithms. Either gives
//! `syzygies` a generating set, the first through `generate`. `simplify` before it and `shrink` after it make
//! that set irredundant and small. `questions` asks the engine about membership for all of them, and says how sure
//! each answer is. `grading` and `positive` look for weights, and `quotient` serves quotient rings.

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
