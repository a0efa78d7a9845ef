//! Programs for the matrix engine. They work on its vectors, and are the same for every field.
//!
//! `task` is the whole way to syzygies: `arrangement` orders the variables, `graded` finds the minimal syzygies,
//! `regular` sees when Koszul's are all of them, and `section` when no higher degree has any. For generators
//! without a grading, `presentation` drops the redundant syzygies, and `interreduce` and `moves` look for a
//! smaller set. `prune` drops redundant vectors from any set, and `reduced` finds Gröbner bases in any order.

mod arrangement;
pub(super) mod graded;
pub(super) mod interreduce;
pub(super) mod moves;
mod presentation;
pub(super) mod prune;
pub(super) mod reduced;
pub(super) mod regular;
mod section;
pub(super) mod task;
