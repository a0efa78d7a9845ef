//! Degrees and orders of packed terms.

use std::cmp::{Ordering, Reverse};
use std::sync::Arc;

use super::{Packing, Tag, TermList};
use crate::Monomial;
use crate::algebra::{Component, TermOrder};

pub(crate) type Degree = i64;

/// A free module with a degree and an order on its terms.
#[derive(Clone, Debug)]
pub(crate) struct FreeModule {
    pub packing: Packing,
    /// The positive weight of each variable, unless all are 1.
    pub weights: Option<Arc<[Degree]>>,
    /// The degree of each basis vector. Those past the end have degree 0.
    pub shifts: Arc<[Degree]>,
    /// Whether every vector in use is homogeneous.
    pub graded: bool,
    /// A ring's order, and its number of variables; a further variable homogenises and is not compared.
    /// Without it: degree, reverse lexicographic order, and the smaller tag.
    pub order: Option<(TermOrder, usize)>,
}

impl FreeModule {
    /// Another free module over the same graded ring, in the engine's own order.
    pub fn with_shifts(&self, shifts: impl IntoIterator<Item = Degree>) -> Self {
        Self { shifts: shifts.into_iter().collect(), order: None, ..self.clone() }
    }

    pub fn monomial_degree(&self, term: &[u64]) -> Degree {
        match &self.weights {
            Some(weights) => {
                self.packing.powers(term).map(|(v, exponent)| weights[v] * Degree::from(exponent)).sum()
            }
            None => self.packing.total_degree(term) as Degree,
        }
    }

    pub fn degree(&self, term: &[u64]) -> Degree {
        self.monomial_degree(term) + self.shifts.get(Tag::of(term).index()).unwrap_or(&0)
    }

    /// The positions of `terms`, from the largest term down. Equal terms keep their order.
    pub fn sort(&self, terms: &TermList) -> Vec<u32> {
        let degree = |term| if self.graded { self.degree(term) } else { 0 };
        let Some((order, variables)) = &self.order else { return by_key(terms, |term| self.degree(term)) };
        let unpack = |term| Monomial::from_powers(self.packing.powers(term).filter(|(v, _)| v < variables));
        let keys: Vec<_> =
            terms.iter().map(|term| (degree(term), unpack(term), Component(Tag::of(term).0))).collect();
        let mut positions: Vec<u32> = (0..terms.len() as u32).collect();
        positions.sort_by(|&a, &b| {
            let (a, b) = (&keys[a as usize], &keys[b as usize]);
            b.0.cmp(&a.0).then_with(|| order.compare((&b.1, b.2), (&a.1, a.2)))
        });
        positions
    }
}

/// The positions of `terms`, those with the largest tag first.
pub(crate) fn by_falling_tag(terms: &TermList) -> Vec<u32> {
    by_key(terms, |term| Tag::of(term).0.into())
}

/// Sorts by a falling key, and then by rising words.
fn by_key<'a>(terms: &'a TermList, key: impl Fn(&'a [u64]) -> i64) -> Vec<u32> {
    let start = |term: &[u64]| (term[0], term.get(1).copied().unwrap_or(0));
    let mut keyed: Vec<_> =
        terms.iter().zip(0u32..).map(|(term, at)| ((Reverse(key(term)), start(term)), at)).collect();
    keyed.sort_unstable_by(|a, b| match a.0.cmp(&b.0) {
        Ordering::Equal => (terms.get(a.1), a.1).cmp(&(terms.get(b.1), b.1)),
        unequal => unequal,
    });
    keyed.into_iter().map(|(_, position)| position).collect()
}
