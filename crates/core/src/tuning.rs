//! The thresholds of this crate, each with its reason. None of them changes whether an answer is right.
//!
//! Units are those of [`c2z_engine::Budget`]: counted work of about a nanosecond each.

/// An exact attempt that nobody demanded may cost so much, times its worth. It turns `probable` into `proved` for
/// small input, and is a tenth of the quickest rows over Q in the peers benchmark.
pub const PROOF_UNITS: u64 = 1_000_000;

/// The same in a search for the fewest, whose caller has asked to spend time.
pub const FEWEST_PROOF_UNITS: u64 = 1_000_000_000;

/// A proof without a grading spends so much on bases over the field itself, before it computes the relations. Those
/// take about as long on paper-par.
pub const DIRECT_PROOF_UNITS: u64 = 200_000_000;
/// Then a test by relations with helpers, and the search for those without, take turns of so much, and so many times
/// more each round.
pub const FIRST_PROOF_TURN_UNITS: u64 = 1_000_000_000;
pub const PROOF_TURN_GROWTH: u64 = 3;
/// One step of a proof takes the cofactors of as many vectors as have so many terms together.
pub const PROOF_STEP_TERMS: usize = 12_000;
/// Cofactors of one vector with more terms, each a function of parameters, take minutes. Exact arithmetic then finds an
/// answer sooner.
pub const PROOF_TERMS: usize = 100_000;

/// If no two of so many images agree, the field itself is the surer way.
pub const MOST_IMAGES: u64 = 5;

/// `verify` stays with Buchberger's algorithm for so many words of products, which is about 30 ms. That settles
/// what people check by hand. Beyond it the reference is often a thousand times as slow as the engine.
pub const REFERENCE_WORDS: u64 = 300_000;

/// The search for few variables that meet all leading terms gives up after so many nodes. It only finds a shortcut.
pub const COVER_NODES: usize = 2000;

// Pruning, and the search for a smaller set.

/// A test for redundancy that costs more than this is first tried on so many coordinate subspaces. On pentabox-num
/// one of those settles each hard test.
pub const TEST_UNITS: u64 = 30_000_000;
pub const SUBSPACES: u64 = 24;

/// Any set is first tested against bases of the others for so much, which ends the usual case.
pub const FIRST_TEST_UNITS: u64 = 4_000_000;

/// If at that pace the rest would take less than one part in so many of the next budget, the tests go on, for so many
/// times what is expected. The last ones are the dearest.
pub const TEST_MARGIN: u64 = 4;

/// A test turns to slices after so much, which few tests need, and again whenever its cost has grown so many times.
pub const FIRST_SLICE_UNITS: u64 = 300_000;
pub const SLICE_GROWTH: u64 = 3;

/// A slice sets variables to integers up to this. They are seldom special, and short over Q.
pub const LARGEST_SLICE_VALUE: u64 = 60;

/// Then so many vectors are tested by their relations for so much. That is three times as fast on the binomials of the
/// sweep, and with fewer vectors the bases are too few to matter.
pub fn presentation_units(vectors: usize) -> Option<u64> {
    (vectors >= 10).then(|| (vectors as u64).saturating_pow(2).saturating_mul(100_000))
}

/// Witnesses are sought on so many lines. A line serves as many dense vectors as their rank times their degree, so
/// the modules of two-loop families need about five.
pub const WITNESS_LINES: u64 = 64;

/// The effort for each stage of pruning so many syzygies without a grading: their relations, the tests, and the drop
/// in bulk. The floor keeps the whole under a second. The cube is that of dense linear algebra, and makes pruning
/// cost a few times what the syzygies of two-loop modules with masses do.
pub fn pruning_units(syzygies: usize) -> u64 {
    (syzygies as u64).saturating_pow(3).saturating_mul(60).max(250_000_000)
}

/// Over Q and with parameters the effort is so many times as large, since witnesses lengthen the coefficients.
pub const GROWING_FIELD_PATIENCE: u64 = 10;

/// And so many times for a caller who asks for the fewest, or for a low degree.
pub const SEARCH_PATIENCE: u64 = 30;

/// The relations of one more degree cost about so many times as much. On those modules it is 4 to 26.
pub const DEGREE_GROWTH: u64 = 5;

/// So many of the lowest syzygies are never dropped in bulk. Generic vectors generate from the sum of the rank and
/// the dimension on, but near that count it takes a very high degree to see it.
pub fn trusted_vectors(rank: usize, variables: usize) -> usize {
    2 * (rank + variables)
}

/// A drop in bulk keeps vectors in so many batches, and goes over them so often. On tth_b16 the passes leave 128, 121
/// and 117 of 164, and a quarter of the batches leaves 128 in the end.
pub const BULK_BATCHES: usize = 48;
pub const BULK_PASSES: usize = 3;

/// Each search for a smaller set gets so much, by default and with `fewest`. The first is enough for the paper's
/// ideals, and the second is a few seconds.
pub const SEARCH_UNITS: u64 = 3_000_000;
pub const THOROUGH_UNITS: u64 = 1_000_000_000;

/// A smaller set may have so many times the terms, by default and with `fewest`.
pub const SEARCH_GROWTH: usize = 4;
pub const THOROUGH_GROWTH: usize = 1000;

/// With `fewest`, so many random combinations of the relations are tried for a move. One is enough over a large field.
pub const RANDOM_RELATIONS: u64 = 4;

/// The growth counts from so many terms more than the set has, since nobody minds the length of a tiny one.
pub const FEW_TERMS: usize = 250;

/// By default, one vector fewer may raise the highest degree by so much. That reaches the paper's counts, and refuses
/// the 17 for 7 that its warm-up would pay.
pub fn degrees_for_a_vector(degree: i64) -> i64 {
    (2 * degree / 3).max(4)
}

/// Pairs of this much more than a vector's degree are reduced before it gets the cheap test. Most redundant vectors
/// show one degree up.
pub const PRUNING_LOOKAHEAD: i64 = 1;

/// Generators are reduced by the pairs of the others up to so far above their degree. The paper's ideals need no more.
pub const FARTHEST_LOOKAHEAD: i64 = 4;

// The matrix algorithms.

/// Input with fewer terms is done before a trial of other orders of the variables could help.
pub const FEWEST_ARRANGED_TERMS: usize = 100;

/// A trial goes so many degrees past the generators, within this budget, which is a sixth of a two-loop module's run.
pub const TRIAL_DEGREES: i64 = 2;
pub const TRIAL_UNITS: u64 = 1_500_000;

/// A basis must have cost so much before a linear section is tried: for a regular sequence, which is quick to see,
/// and for a bound on the degree. Before that, the substitution alone costs more than the basis.
pub const REGULAR_SECTION_AFTER: u64 = 500_000;
pub const BOUNDING_SECTION_AFTER: u64 = 20_000_000;

/// A section is dense, so it must lose so many variables to be the cheaper problem.
pub const FEWEST_CUT_VARIABLES: usize = 2;

/// The budget of the first round between a direct basis and a conversion. Triangular input ends within it.
pub const FIRST_ROUND_UNITS: u64 = 4_000_000;

// The algorithm C2Z. Words are those of `Control::spend`, about 100 ns each.

/// The search for a common factor of two generators may cost so many words for each product of their terms. A
/// factor that a person would see is found within that, and most generators have none.
pub const COMMON_FACTOR_EFFORT: u64 = 8;

/// And so many words in all.
pub const COMMON_FACTOR_WORDS: u64 = 20_000;

/// Without a grading, a row serves only for barriers, and is set aside once rewriting makes it so many times larger
/// than any row that came in. Without a bound its coefficients can double in length at each step.
pub const ROW_GROWTH: usize = 8;

/// Without a grading, rows get their marks level by level for so many words. That covers the examples which one
/// would follow with `--explain`. One test at the end is cheaper.
pub const EARLY_MARK_WORDS: u64 = 5_000;

/// The test at the end stays in the field itself for so many words, before it turns to images.
pub const EXACT_MARK_WORDS: u64 = 50_000;

/// Pairs of this much more than a vector's degree are reduced before it gets the cheap test.
pub const MARK_LOOKAHEAD: u64 = 1;

/// Graded rows are rewritten in the field itself, which proves their marks, if an image takes at most so many
/// products. Over Q that is a few milliseconds.
pub const EXACT_REWRITING_PRODUCTS: u64 = 5_000;

/// So many principal syzygies are written down at a time. Of a thousand generators, the first few fill all vacancies.
pub const PRINCIPAL_ROWS_AT_ONCE: usize = 1024;

/// A syzygy matrix with more columns fits no screen, and `--explain` leaves it out.
pub const EXPLAINED_COLUMNS: usize = 16;

// Where the methods for structured input take over from the engine.

/// The engine takes well under a millisecond for fewer monomials or linear forms.
pub const LEAST_GENERATORS: usize = 12;

/// The same for vectors in one variable whose degrees add up to less.
pub const LEAST_DEGREES: u64 = 24;

/// With so many more components than degrees, the engine's matrices are large enough for its kernels to win.
pub const FEW_LANES: u64 = 8;

/// So many products of rationals take about a millisecond, even if they swell.
pub const FEW_PRODUCTS: u64 = 1000;

/// A computation has few steps if it takes at most so many products for each term of its input and its answer.
pub const PRODUCTS_OF_A_TERM: u64 = 4;

/// From so many parameters on, interpolation can lose by far to a replay in the field, which only the engine has.
pub const MANY_PARAMETERS: usize = 3;

/// The products that sparse elimination may take, which is about what the engine spends on the pairs of so many
/// forms. `None` for a large and dense matrix, where its kernels win from the start.
pub fn linear_products(forms: usize, variables: usize, terms: usize) -> Option<u64> {
    let [forms, variables, terms] = [forms, variables, terms].map(|count| count as u64);
    let is_dense = forms > 64 && variables > 64 && 4 * terms > forms * variables;
    (!is_dense).then(|| 64 * terms + forms.pow(2).saturating_mul(variables + 1000) / 32)
}

/// The same for Buchberger's algorithm on sparse terms, where a product takes about 100 ns. `None` where the
/// engine's terms are narrow, its pairs few, or the polynomials long.
pub fn sparse_products(generators: usize, variables: usize, terms: usize) -> Option<u64> {
    let [generators, variables, terms] = [generators, variables, terms].map(|count| count as u64);
    let is_sparse = variables >= 128 && generators >= 32 && terms <= 16 * generators;
    is_sparse.then(|| 32 * terms + generators.pow(2).saturating_mul(variables) / 500)
}

/// So many products of words in long coefficients cost as much as the handling of one term.
pub const WORDS_OF_A_PRODUCT: usize = 16;

/// A power is reduced by squaring if it is so many times as high as a generator's leading power.
pub const HIGH_POWER: u32 = 64;

/// Squaring gives up after so many products, which take about 30 ms.
pub const POWERING_PRODUCTS: u64 = 400_000;

// Resolutions. `cargo bench --bench peers -- --parts resolutions` shows their effect.

/// A resolution is first tried in the field itself, for so many times [`PROOF_UNITS`]. That proves those of textbooks.
pub const CHEAP_RESOLUTION_WORTH: u64 = 2;
/// A frame that is split by a finer grading and costs less is done before a linear section would be.
pub const FRAME_WORTH_A_SECTION: f64 = 1e7;

/// The cost of Koszul homology in so many variables, for a cokernel with this largest dimension in one degree. Cancelling
/// leaves about two in five of the cells in the middle step, and their rank is the cube of that. Up to some thousands,
/// writing the matrix down costs as much.
pub fn koszul_units(variables: usize, dimension: f64) -> f64 {
    let sets: f64 = (0..variables / 2).map(|taken| (variables - taken) as f64 / (taken + 1) as f64).product();
    let side = sets * dimension / 2.5;
    side.powi(3) / 60.0 + 40.0 * side.powi(2)
}

/// A Betti table leaves out a longer run of empty rows.
pub const SHOWN_EMPTY_ROWS: i64 = 100;
