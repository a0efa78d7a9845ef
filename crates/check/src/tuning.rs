//! How much a check may cost, and how sure it has to be.

/// A wrong identity passes at a point with a chance of at most 2⁻ⁿ. More bits need a larger extension of a small
/// field, whose products cost the square of its degree.
pub const CONFIDENCE_BITS: u32 = 20;

/// The S-vectors of a basis are divided until that has taken so many products, and as many more as the basis has
/// terms. Dividing all of them would cost more than finding the basis.
pub const PAIR_PRODUCTS: usize = 5_000;

/// A thread takes on so many terms at least. It evaluates each distinct monomial anew, so fewer gain nothing.
pub const TERMS_OF_A_TASK: usize = 20_000;

/// The division of one generator by a basis is given up after so many products, under a second. Division
/// cannot square as the engine does, so a power such as x^1000000000 would never end.
pub(crate) const GENERATOR_PRODUCTS: usize = 1 << 20;
