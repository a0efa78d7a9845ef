//! How hard to look for a smaller set of syzygies, and what that may cost in length and degree.

use c2z_engine::{Context, Degree, Poly};

use crate::Options;
use crate::tuning::{
    FEW_TERMS, SEARCH_GROWTH, SEARCH_UNITS, THOROUGH_GROWTH, THOROUGH_UNITS, degrees_for_a_vector,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The budget of each search.
    pub units: u64,
    /// Whether the dearer searches are made too.
    pub thorough: bool,
    /// Whether the highest degree must not rise at all.
    keeps_degree: bool,
}

/// How large a set of vectors is to read and to compute with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bulk {
    pub terms: usize,
    /// The highest total degree.
    pub degree: Degree,
}

impl Bulk {
    pub fn of(cx: Context<'_>, vectors: &[Poly]) -> Self {
        let degree = vectors.iter().map(|vector| vector.degree(&cx.plain_module())).max().unwrap_or(0);
        Self { terms: vectors.iter().map(Poly::len).sum(), degree }
    }

    pub fn is_within(self, limit: Self) -> bool {
        self.terms <= limit.terms && self.degree <= limit.degree
    }
}

impl Effort {
    pub fn new(options: &Options) -> Self {
        let units = if options.fewest { THOROUGH_UNITS } else { SEARCH_UNITS };
        Self { units, thorough: options.fewest, keeps_degree: options.low_degree }
    }

    /// The most that a set may have if it saves so many vectors on one that has `bulk`.
    pub fn limit(self, bulk: Bulk, saved: usize) -> Bulk {
        let growth = if self.thorough { THOROUGH_GROWTH } else { SEARCH_GROWTH };
        Bulk { terms: growth * (bulk.terms + FEW_TERMS), degree: self.highest_degree(bulk.degree, saved) }
    }

    pub fn highest_degree(self, degree: Degree, saved: usize) -> Degree {
        match self {
            Self { keeps_degree: true, .. } => degree,
            Self { thorough: true, .. } => Degree::MAX,
            _ => degree + saved as Degree * degrees_for_a_vector(degree),
        }
    }
}
