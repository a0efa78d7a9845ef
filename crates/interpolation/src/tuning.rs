//! Every threshold of the interpolation, with its reason. `cargo bench --bench replay` measures it.
//!
//! All but the last group decide which points are asked, and a checkpoint of a reduction is a log of the answers.
//! So a change to them needs a migration of checkpoints.

// Fields.

/// In a smaller field too many points are special, so samples are taken in an extension.
pub(crate) const ENOUGH_POINTS: u64 = 1 << 14;
/// Below this order, an accident with the chance of one in the order happens among the outputs of one table.
pub(crate) const SMALL_FIELD: u64 = 1 << 24;
/// In a small field an identity is tested at so many points. That is as sure as one point modulo 42 bits.
pub(crate) const CONTROLS_IN_A_SMALL_FIELD: usize = 3;

// Bad luck.

/// A prime is rarely unlucky, so if so many in a row fail, the fault is not theirs.
pub(crate) const PRIMES_TO_TRY: usize = 4;
/// So many rounds that find no output are no accident.
pub(crate) const FRUITLESS_ROUNDS: usize = 6;
/// So many points may be special, which is more than one whole batch, and then so many more for each good one.
pub(crate) const SPECIAL_POINTS: usize = 24;
pub(crate) const SPECIAL_POINTS_FOR_EACH_GOOD_ONE: usize = 4;

// Degrees and factors.

/// Degrees of homogeneity are recognised up to this size, from a table of powers. Beyond it no variable is saved.
pub(crate) const HIGHEST_HOMOGENEITY: i32 = 250;
/// A line that needs more points is given up: its matrices grow with the square, and take 64 MB here.
pub(crate) const MOST_POINTS_ON_A_LINE: usize = 4096;
/// Multiplicities up to this one are seen without dividing. Each takes a row of the sieve for every factor.
pub(crate) const SIEVED_POWERS: usize = 16;
/// So many of the lowest factors are also looked for in numerators. That only saves samples, and each costs a
/// pass over all outputs.
pub(crate) const NUMERATOR_FACTORS: usize = 200;
/// A residue passes for an integer if it is this many bits shorter than the modulus. That lets through one in
/// sixteen by chance, which the probe then rejects; a wider margin would cost whole primes.
pub(crate) const INTEGER_MARGIN: u32 = 5;
/// Guesses are spaced out if they may cost more than this share of the samples. So many then waste at most a fifth of
/// the primes of an output, and none of the last outputs, whose guesses are cheap.
pub(crate) const GUESSING_SHARE: f64 = 0.5;
pub(crate) const GUESSES_FOR_EACH_DOUBLING: usize = 4;
/// So many of the largest denominators that were found are tried for the other outputs. Four save a third of the primes
/// where the invariants are numbers, and one a quarter.
pub(crate) const HINTS: usize = 4;
/// A denominator that took fewer primes saves too little.
pub(crate) const PRIMES_FOR_HINTS: usize = 8;

// Homogeneity.

/// The variable to drop is chosen only among so many, and if a sample takes so many products for each output. Otherwise
/// the lines that tell would cost more than the choice can save.
pub(crate) const VARIABLES_TO_CHOOSE_FROM: usize = 4;
pub(crate) const OPERATIONS_FOR_EACH_OUTPUT: usize = 32;

// Sparse interpolation. Its costs count against those of one prime on the dense grid.

/// With fewer axes, the numerators of reductions fill most of their grids.
pub(crate) const SPARSE_AXES: usize = 5;
/// A smaller grid costs too little to look for better.
pub(crate) const SPARSE_POINTS: f64 = 10_000.0;
/// The search for monomials is given up beyond this share, which is then lost.
pub(crate) const SEARCH_SHARE: f64 = 0.25;
/// The skeletons are used if one prime on them costs less than this share.
pub(crate) const SPARSE_SHARE: f64 = 0.8;
/// The linear systems of so many tails take hours.
pub(crate) const MOST_TAILS: usize = 1 << 18;

// Sizes of pieces of work.

/// Beyond what keeps the workers busy, one request asks for about so many vectors of values, which is 16 MB.
pub(crate) const VALUES_AT_A_TIME: usize = 1 << 18;
/// It has at most so many batches for each worker, so that progress is reported and cancellation is seen.
pub(crate) const BATCHES_AT_A_TIME: usize = 16;
