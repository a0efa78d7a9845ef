//! Programs for the matrix engine. They work on its vectors, and are the same for every field.
//!
//! | module | what it does |
//! |---|---|
//! | `task` | the whole way to syzygies |
//! | `arrangement` | orders the variables |
//! | `graded` | finds the minimal syzygies of homogeneous vectors |
//! | `regular`, `linear_section` | see when Koszul's are all of them, and when no higher degree has any |
//! | `ungraded`, `presentation`, `witnesses` | make those of other vectors irredundant |
//! | `interreduce`, `moves`, `low_degree` | look for a smaller set or a lower degree, within an `effort` |
//! | `prune`, `one_by_one`, `slices` | drop redundant vectors from any set |
//! | `reduced` | finds Gröbner bases in any order |

mod arrangement;
pub(super) mod effort;
pub(super) mod graded;
pub(super) mod interreduce;
pub(super) mod linear_section;
pub(super) mod low_degree;
pub(super) mod moves;
pub(super) mod one_by_one;
pub(super) mod presentation;
pub(super) mod prune;
pub(super) mod reduced;
pub(super) mod regular;
mod slices;
pub(super) mod task;
#[cfg(test)]
mod tests;
pub(super) mod ungraded;
pub(super) mod witnesses;

/// The stage that progress reports name while vectors are tested.
pub const PRUNING: &str = "vectors tested for redundancy";
