//! What a computation returns.

use crate::{Algorithm, Field, Vector};

/// An irredundant generating set of a syzygy module, with what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Syzygies<F: Field> {
    /// The syzygies. Component `i` of each belongs to generator `i`.
    pub vectors: Vec<Vector<F>>,
    /// No generating set has fewer vectors. This is always proved.
    pub lower_bound: usize,
    /// Whether the vectors generate all syzygies.
    pub complete: Completeness,
    /// How sure it is that no vector lies in the module of the others.
    pub irredundant: Certainty,
    /// The algorithm that ran, which is never [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// The work that it did.
    pub statistics: Statistics,
}

impl<F: Field> Syzygies<F> {
    /// Whether it is proved that no generating set is smaller.
    pub fn is_smallest(&self) -> bool {
        self.complete == Completeness::Proved && self.vectors.len() == self.lower_bound
    }
}

/// The syzygies that a pair-by-pair algorithm finds, before pruning, with the basis that it builds on the way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RawSyzygies<F: Field> {
    /// A generating set of the syzygies. Component `i` of each belongs to generator `i`.
    pub vectors: Vec<Vector<F>>,
    /// A Gröbner basis of the generators, not reduced. A run that ended early has none.
    pub basis: Option<Vec<Vector<F>>>,
    /// Whether the run was cut at [`Options::max_degree`](crate::Options::max_degree).
    pub truncated: bool,
    /// How sure it is that the vectors generate, and that those of [`Algorithm::C2z`] are irredundant.
    pub certainty: Certainty,
    /// The work that it did.
    pub statistics: Statistics,
}

/// A reduced Gröbner basis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroebnerBasis<F: Field> {
    /// The basis, from the smallest leading term up, each vector scaled by [`Field::normalize`].
    pub vectors: Vec<Vector<F>>,
    /// How sure it is that they are a basis of the given generators.
    pub certainty: Certainty,
}

/// An irredundant subset of some generators that generates as much as all of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trimmed {
    /// The positions of the generators that stay, in order.
    pub kept: Vec<usize>,
    /// How sure it is that they generate and are irredundant.
    pub certainty: Certainty,
}

/// What exact arithmetic says about a list of supposed syzygies. Each question is answered apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict<F: Field> {
    /// The position of the first vector that is no syzygy.
    pub wrong: Option<usize>,
    /// A syzygy that the true syzygies of the list do not generate.
    pub missing: Option<Vector<F>>,
    /// The position of the first vector that lies in the module of the others.
    pub redundant: Option<usize>,
}

/// Whether a set generates the whole module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Completeness {
    /// It does.
    Proved,
    /// It does at pseudo-random primes and points.
    Probable,
    /// The computation was cut at [`Options::max_degree`](crate::Options::max_degree).
    Truncated,
}

impl Completeness {
    /// `proved`, `probable` or `truncated`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Probable => "probable",
            Self::Truncated => "truncated",
        }
    }
}

/// How sure a statement is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// It holds.
    Proved,
    /// It holds at pseudo-random primes and points.
    Probable,
}

impl Certainty {
    /// `proved` or `probable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Probable => "probable",
        }
    }
}

/// Counts from one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Critical pairs of the basis of the input.
    pub pairs: u64,
    /// Pairs that the leading term of a known syzygy blocked.
    pub skipped_by_barrier: u64,
    /// Pairs that a barrier from rewriting blocked.
    pub skipped_by_rewriting: u64,
    /// Pairs that the cell complex showed to depend on others.
    pub skipped_by_cell_complex: u64,
    /// Pairs that a Koszul syzygy or one from a common factor accounted for.
    pub skipped_by_common_factor: u64,
    /// Pairs left over when the generators were seen to be a regular sequence.
    pub skipped_by_regular_sequence: u64,
    /// Pairs and generators that reduced to zero.
    pub reductions_to_zero: u64,
    /// Syzygies found, before pruning.
    pub syzygies_before_pruning: u64,
    /// Syzygies kept.
    pub syzygies_after_pruning: u64,
}
