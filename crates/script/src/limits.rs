//! The limits on input, which the book's page on limits repeats.

use c2z_algebra::{Error, Result};

/// Places in a text are stored in 32 bits.
pub const TEXT_BYTES: usize = u32::MAX as usize;
pub(crate) const VARIABLES: usize = 100_000;
/// The names that all rings of a file bind together.
pub(crate) const BOUND_NAMES: usize = 10 * VARIABLES;
/// The numbers in one list of weights or degrees.
pub(crate) const WEIGHTS: usize = 1_000_000;
pub(crate) const PARAMETERS: usize = 1_000;
pub(crate) const ORDER_BLOCKS: usize = 1_000;
/// No minimal polynomial beyond this is even written out; the field has a lower limit of its own.
pub(crate) const EXTENSION_DEGREE: usize = 1 << 16;
pub(crate) const BRACKET_DEPTH: usize = 10_000;
/// Exponents and indices within exponents and indices, which the parser reads by recursion.
pub(crate) const INDEX_DEPTH: usize = 32;
/// The tokens that loops read again, and the variables that maps list.
pub(crate) const REPEATS: u64 = if cfg!(fuzzing) { 1 << 12 } else { 2_000_000 };
pub(crate) const DECIMAL_EXPONENT: u64 = 10_000;

/// The terms that products, powers and copies may form in a text of no length. Fuzzing takes less, so that
/// time goes to new inputs.
pub(crate) const EXPANSION: u64 = if cfg!(fuzzing) { 1 << 14 } else { 1 << 24 };
const EXPANSION_PER_BYTE: u64 = 16;

/// An error for a limit that is passed at byte `at` of `text`.
pub(crate) fn passed(text: &str, at: usize, message: impl std::fmt::Display) -> Error {
    Error::Limit(format!("line {}: {message}", line_of(text, at)))
}

/// The line of byte `at`, counted from 1.
pub(crate) fn line_of(text: &str, at: usize) -> usize {
    1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count()
}

pub fn text_too_long() -> Error {
    Error::Limit("the text passes the limit of 4 GB".to_owned())
}

/// The terms that multiplying out may form in `text`.
pub(crate) fn expansion(text: &str) -> u64 {
    EXPANSION + EXPANSION_PER_BYTE * text.len() as u64
}

pub(crate) fn too_much_work(limit: u64) -> String {
    format!(
        "multiplying out passes the limit of {limit} terms, in which a long number or a high power of a parameter \
        counts as many"
    )
}

/// What is left of the work that a text may cause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    whole: u64,
    spent: u64,
}

impl Allowance {
    pub fn for_text(text: &str) -> Self {
        Self { whole: expansion(text), spent: 0 }
    }

    /// Call it before the work is done.
    pub fn spend(&mut self, terms: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(terms as u64);
        if self.spent > self.whole {
            return Err(Error::Limit(too_much_work(self.whole)));
        }
        Ok(())
    }
}
