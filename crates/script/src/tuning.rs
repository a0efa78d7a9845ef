//! The thresholds of this crate, each with its reason. None of them changes what a text means. The limits that users
//! are told of are in [`crate::limits`].

/// The bound on the terms of a product may pass the limit by this factor. Terms merge in long products far more than
/// in powers, and the allowance still stops what is too large.
pub const PRODUCT_SLACK: f64 = 16.0;

/// So many machine words of a coefficient and a monomial count as one more term, which takes about as much memory.
pub const WORDS_PER_TERM: usize = 8;

/// The same in bits.
pub const BITS_PER_TERM: f64 = 64.0 * WORDS_PER_TERM as f64;

/// The most bits of one number, as a multiple of the limit on terms. That is ten million digits, which take seconds
/// to print.
pub const BITS_PER_NUMBER: f64 = 2.0;

/// Brackets deeper than this are taken for a Horner form and rewritten. Up to here, running it as it stands multiplies
/// each term at most so often.
pub const HORNER_DEPTH: usize = 64;

/// A monomial with more variables stays outside its bracket, so that rewriting grows the code by this factor at most.
pub const HORNER_VARIABLES: usize = 64;

/// So many lists of integers are kept for the weights of orders. Each may have a million entries, and a short file
/// must not fill the memory.
pub const KEPT_LISTS: usize = 100;

/// A thread writes so many terms at a time. That is some hundred kilobytes, and less is not worth a task.
pub const PIECE_TERMS: usize = 1 << 13;

/// So many pieces for each thread are in memory at once: enough to even out their sizes.
pub const PIECES_PER_THREAD: usize = 16;

/// Singular gets `gen(i)` for a vector of at least this length in which at most one entry in four is not zero. A
/// shorter one is easier to read whole.
pub const LONG_VECTOR: usize = 16;
