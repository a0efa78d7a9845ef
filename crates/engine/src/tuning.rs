//! The thresholds of the engine, each with its reason. `cargo bench --bench peers` shows their effect.
//!
//! Those on threads and caches cannot change an answer. Those on counted work can change which of several right
//! answers comes out, but alike on every machine.

use std::time::Duration;

// Counted work, in units of about a nanosecond.

/// Taking in one term of the input, with its share of the way out.
pub const TERM_UNITS: u64 = 500;

/// Setting up any matrix, however small.
pub const MATRIX_UNITS: u64 = 4000;

/// Finding the column of one entry, and the reducer of one column.
pub const ENTRY_UNITS: usize = 8;
pub const COLUMN_UNITS: usize = 150;

/// One monomial in the recursion for a Hilbert series.
pub const MONOMIAL_UNITS: usize = 300;

/// One set of vertices in Hochster's formula.
pub const SUBSET_UNITS: usize = 20;

/// A product and a sum of fractions: for each word, and for each pair of words, which the gcd costs.
pub const WORD_UNITS: u64 = 90;
pub const WORD_PAIR_UNITS: u64 = 1;

/// With parameters a word is a term of a polynomial, and costs so many times as much.
pub const PARAMETER_FACTOR: u64 = 12;

// The size of a step.

/// Small classes share a matrix until it has about so many entries or rows, since setting one up costs more than
/// reducing a few short rows. Input with many gradings, such as minors, has thousands of classes.
pub const BATCH_ENTRIES: usize = 20_000;
pub const BATCH_ROWS: usize = 128;

/// For the same reason, about so many second syzygies are worth a matrix of their own.
pub const BATCH_RELATIONS: usize = 32;

/// So many matrices are reduced before their results are taken in. That keeps all threads busy and bounds the memory.
pub const MATRICES_AT_ONCE: usize = 32;

/// Without a grading, a fall in degree can make the rest of the pairs cheap or needless, so it is looked for this often.
pub const UNGRADED_PAIRS: usize = 640;

// Shortcuts, which are given up where they would cost more than they save.

/// The bound from a regular sequence lists the monomials that are left in each degree.
pub const MOST_STANDARD_MONOMIALS: usize = 50_000;
pub const HIGHEST_COUNTED_DEGREE: usize = 64;

/// So many dimensions of a Hilbert series are looked at for a negative one.
pub const MOST_SERIES_DEGREES: usize = 256;

/// The search for the finest grading is cubic in the number of variables and components.
pub const MOST_CLASS_UNKNOWNS: usize = 256;

/// A mask tells exponents apart only up to 4. Where they can pass this, a divisor is sought by the floors of runs.
pub const HIGHEST_MASKED_EXPONENT: u64 = 127;

// Threads and caches.

/// Waking a thread costs tens of microseconds. Each of these is the least work that repays it: in products of an
/// elimination, in entries of new relations, and in terms of an answer.
pub const PARALLEL_PRODUCTS: usize = 200_000;
pub const PARALLEL_RELATION_ENTRIES: usize = 50_000;
pub const PARALLEL_EXPORT_TERMS: usize = 10_000;

/// An answer is converted in parts of at most about so many terms, whose tables stay in the cache.
pub const EXPORT_PART_TERMS: usize = 60_000;

/// The least work for threads, in the terms that the search for critical pairs compares.
pub const PARALLEL_COMPARISONS: usize = 30_000;

/// Columns get their reducers so many at a time, and threads look up about so many terms between two rounds of
/// insertions. Both keep the lists of one round in the second-level cache.
pub const COLUMNS_AT_ONCE: usize = 2048;
pub const LOOKUPS_AT_ONCE: usize = 1 << 16;

/// A table with more terms leaves that cache, and is then searched in two passes whose waits overlap.
pub const CACHED_TERMS: usize = 8192;

/// A full block of rows with so many columns takes half a megabyte, and stays in it.
pub const CACHED_COLUMNS: usize = 2048;

/// With fewer entries than this for each column, the rows of a block seldom meet, and a small block is faster.
pub const SPARSE_TAIL: usize = 12;

// The way back from images.

/// After so many unlucky images, the field itself is the surer way.
pub const IMAGE_ATTEMPTS: usize = 5;

/// The images get so long before the direct replay has its first turn, so short runs never see it.
pub const HEAD_START: Duration = Duration::from_micros(500);

/// The direct replay gets so many sixteenths of the time of the images: usually, which costs cubics7in4-q and
/// dbox-par a few per cent, and for input that favours it.
pub const USUAL_SHARE: u32 = 1;
pub const FAVOURED_SHARE: u32 = 48;

/// Input favours it from so many parameters on, since interpolation is dense in them, or with numbers of so many
/// words, since each word costs two primes for each degree.
pub const MANY_PARAMETERS: usize = 4;
pub const LONG_NUMBER_WORDS: usize = 8;

/// Under its deadline so many rows go at a time. They share the preparation of the pivots.
pub const TIMED_ROWS: usize = 4;

// Resolutions. `cargo bench --bench peers -- --parts resolutions` shows their effect.

/// With fewer rows or columns, a rank is done before the dense kernel has set up its blocks.
pub const FEWEST_DENSE_ROWS: usize = 96;

/// Rows of so many entries fill a matrix in within a few rounds.
pub const DENSE_ROW_LENGTH: usize = 24;

/// A sparse round that finds pivots in less than one of so many rows is not repeated.
pub const ROUND_SHARE: usize = 16;

/// Small classes of a frame share a matrix until it has so many rows.
pub const FRAME_BATCH_ROWS: usize = 64;

/// Division one element at a time gives way to a matrix once it has added so many entries for each that it looked at,
/// and so many elements are left. The vector kernels then repay the pivots that no element needs.
pub const SHARED_PIVOT_USES: usize = 8;
pub const FEWEST_SHARING_ROWS: usize = 64;

/// Up to so many terms on one basis vector are searched one by one.
pub const SMALL_FAMILY: usize = 48;

/// So many elements of a frame or a Koszul complex are worth a task of their own.
pub const ELEMENTS_OF_A_TASK: usize = 512;

/// Hochster's formula keeps four bytes for each set of vertices, which is 256 MB for so many.
pub const MOST_GRAPH_VERTICES: usize = 26;

/// It looks for a cancellation after so many sets, which take about a millisecond.
pub const SUBSETS_OF_A_REPORT: usize = 1 << 16;

/// Koszul homology lists the monomials that are left, and gives up beyond so many.
pub const MOST_KOSZUL_MONOMIALS: usize = 200_000;

/// Its complex may start with so many times the elements of the basis. Beyond that, the coordinates are far from
/// generic, and the frame is much smaller.
pub const KOSZUL_EXCESS: usize = 3;
