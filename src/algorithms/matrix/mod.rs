//! Programs for the matrix engine. They work on its vectors, and are the same for every field.
//!
//! `graded` finds minimal syzygies, and `regular` sees when Koszul's are all of them. `presentation` drops
//! the redundant ones of homogenised generators, `prune` drops redundant vectors from any set,
//! `moves` trades an irredundant set for a smaller one, and `interreduce` finds
//! generators that lead to a small set. `reduced` finds Gröbner bases in any order.

pub(super) mod graded;
pub(super) mod interreduce;
pub(super) mod moves;
mod presentation;
pub(super) mod prune;
pub(super) mod reduced;
pub(super) mod regular;
