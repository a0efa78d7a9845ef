//! What a computation returns.

use crate::{Algorithm, BettiTable, Field, Statistics, Vector};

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
    /// Whether [`Options::max_basis_degree`](crate::Options::max_basis_degree) cut the run.
    pub truncated: bool,
}

/// The vectors that an operation on ideals or modules gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vectors<F: Field> {
    /// The polynomials or vectors.
    pub vectors: Vec<Vector<F>>,
    /// How sure it is that they are what the operation promises.
    pub certainty: Certainty,
}

impl<F: Field> Vectors<F> {
    /// The same vectors, which were made from something that is only so sure.
    pub(crate) fn resting_on(self, certainty: Certainty) -> Self {
        Self { certainty: self.certainty.and(certainty), ..self }
    }
}

/// A free resolution of a cokernel. It is minimal if the input has a grading, and otherwise each step is irredundant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resolution<F: Field> {
    /// The columns of each map. The first present the cokernel, and the others generate the syzygies of the step before.
    pub steps: Vec<Vec<Vector<F>>>,
    /// The input's component for each component of the first step. One that a constant entry makes needless is left out.
    pub components: Vec<usize>,
    /// The degrees, if the input has a grading.
    pub betti: Option<BettiTable>,
    /// How sure it is that the steps are exact.
    pub certainty: Certainty,
    /// Whether the resolution may go on beyond these steps.
    pub truncated: bool,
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
    /// The judge: [`Algorithm::Buchberger`], which shares no code with the matrix engine, or [`Algorithm::Matrix`]
    /// where that would have taken too long.
    pub algorithm: Algorithm,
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
    /// Nothing was done to make it hold, as [`Options::prune`](crate::Options::prune) allows.
    Unchecked,
}

impl Certainty {
    /// Of a statement that needs both.
    pub(crate) fn and(self, other: Self) -> Self {
        if other == Self::Proved || self == Self::Unchecked { self } else { other }
    }

    /// Of a statement that needs this and one more, which is proved or else probable.
    pub(crate) fn and_if(self, is_proved: bool) -> Self {
        if is_proved { self } else { self.and(Self::Probable) }
    }

    /// `proved`, `probable` or `unchecked`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Probable => "probable",
            Self::Unchecked => "unchecked",
        }
    }
}
