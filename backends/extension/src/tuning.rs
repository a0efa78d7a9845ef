//! The thresholds of this crate, each with its reason.

/// The search for a first prime that splits takes about so many steps, a few milliseconds. If none is found
/// by then, such primes are too rare to compute with.
pub const SPLITTING_EFFORT: usize = 1 << 15;

/// After so many unlucky primes in a row, the function is the trouble and not the primes.
pub const UNLUCKY_PRIMES: usize = 4;

/// Of so many primes, the one with the fewest factors is lifted. Far fewer settle a generic polynomial.
pub const FACTORING_PRIMES: usize = 12;

/// The products to try double with each factor, and half a million take a fraction of a second.
pub const MAX_FACTORS: usize = 20;

/// Lifting may multiply about so many machine words, which takes half a second.
pub const MAX_LIFTING_WORK: u64 = 1 << 26;

/// Trial divisions may multiply about so many numbers, which also takes half a second.
pub const MAX_DIVISION_WORK: usize = 1 << 20;

/// A repeated factor modulo so many random primes of 31 bits is taken for one over Q. That only refuses a field.
pub const SQUARE_FREE_TRIALS: usize = 8;

/// With fewer coefficients than this in the element, Euclid's algorithm takes few steps, and is quicker over Q.
pub const LONG_ELEMENT: usize = 16;

/// A finite field up to this size multiplies and eliminates on logarithms. Its tables take about a millisecond to build.
pub const MOST_TABLED_ELEMENTS: u64 = 1 << 14;
