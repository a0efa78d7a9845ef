//! Degrees and orders of packed terms.

use std::sync::Arc;

use super::keys::keys;
use super::{Class, Classes, Packing, Tag, TermList};
use c2z_algebra::Monomial;
use c2z_algebra::sorting::sorted_positions;
use c2z_algebra::{Component, Grading, TermOrder};

pub use c2z_algebra::Degree;

/// A free module with a degree and an order on its terms.
#[derive(Clone, Debug)]
pub struct FreeModule {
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
    /// A finer grading that every vector in use has.
    pub classes: Option<Arc<Classes>>,
}

impl FreeModule {
    /// The standard degree, for vectors that need not be homogeneous.
    pub fn plain(packing: Packing) -> Self {
        Self { packing, weights: None, shifts: [].into(), graded: false, order: None, classes: None }
    }

    /// For vectors that are homogeneous in `grading`, if there is one.
    pub fn new(packing: Packing, grading: Option<&Grading>) -> Self {
        let Some(Grading { weights, shifts }) = grading.cloned() else { return Self::plain(packing) };
        Self { weights, shifts, graded: true, ..Self::plain(packing) }
    }

    /// Terms of different classes never meet in a matrix.
    pub fn class(&self, term: &[u64]) -> Class {
        self.classes.as_ref().map_or(Class::default(), |classes| classes.of(self.packing, term))
    }

    /// Another free module over the same graded ring, in the engine's own order.
    pub fn with_shifts(&self, shifts: impl IntoIterator<Item = Degree>) -> Self {
        Self { shifts: shifts.into_iter().collect(), order: None, classes: None, ..self.clone() }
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
        let Some((order, variables)) = &self.order else {
            return by_degree(terms, terms.iter().map(|term| self.degree(term)));
        };
        if let Some(keys) = keys(order, *variables, self.packing, terms) {
            return by_degree(&keys, terms.iter().map(degree));
        }
        // Most orders agree with the engine's on long stretches, which the sort finds.
        let guess = by_degree(terms, terms.iter().map(|term| self.degree(term)));
        let (places, degrees) =
            (unpacked(self.packing, *variables, terms), terms.iter().map(degree).collect::<Vec<_>>());
        let compare = |a: usize, b: usize| {
            let (a, b) = (guess[a] as usize, guess[b] as usize);
            let place = |at: usize| (&places[at].0, places[at].1);
            degrees[b].cmp(&degrees[a]).then_with(|| order.compare(place(b), place(a)))
        };
        sorted_positions(guess.len(), &compare).into_iter().map(|at| guess[at]).collect()
    }
}

/// `terms` as a ring with so many variables has them. A further variable is set to one.
pub fn unpacked(packing: Packing, variables: usize, terms: &TermList) -> Vec<(Monomial, Component)> {
    let monomial =
        |term| Monomial::from_powers(packing.powers(term).filter(|&(variable, _)| variable < variables));
    terms.iter().map(|term| (monomial(term), Component(Tag::of(term).0))).collect()
}

/// The positions of `terms`, those with the largest tag first.
pub fn by_falling_tag(terms: &TermList) -> Vec<u32> {
    let tags = || terms.iter().map(|term| Tag::of(term).index());
    let mut starts = vec![0; tags().max().map_or(0, |largest| largest + 1)];
    tags().for_each(|tag| starts[tag] += 1);
    starts.iter_mut().rev().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut positions = vec![0; terms.len()];
    for (tag, position) in tags().zip(0..) {
        positions[starts[tag]] = position;
        starts[tag] += 1;
    }
    positions
}

/// The positions of `terms` by rising words, which among those of one degree is from the largest down.
pub fn by_words(terms: &TermList) -> Vec<u32> {
    let mut keyed: Vec<_> = terms.iter().zip(0..).map(|(term, position)| keyed(term[0], position)).collect();
    sort_from_word(terms, &mut keyed, 1);
    keyed.into_iter().map(|entry| entry as u32).collect()
}

/// Sorts by a falling degree, and then by rising words.
fn by_degree(terms: &TermList, degrees: impl Iterator<Item = Degree>) -> Vec<u32> {
    let mut keyed: Vec<_> =
        degrees.zip(0..).map(|(degree, position)| keyed(Degree::MAX.abs_diff(degree), position)).collect();
    sort_from_word(terms, &mut keyed, 0);
    keyed.into_iter().map(|entry| entry as u32).collect()
}

/// The positions of `keys` from the smallest up. Equal keys keep their order.
pub fn by_key(keys: impl Iterator<Item = u64>) -> Vec<usize> {
    let mut keyed: Vec<_> = keys.zip(0..).map(|(key, position)| keyed(key, position)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|entry| entry as u32 as usize).collect()
}

fn keyed(key: u64, position: u32) -> u128 {
    u128::from(key) << 64 | u128::from(position)
}

/// Sorts by the keys, and equal ones by the words of their terms from `word` on.
fn sort_from_word(terms: &TermList, entries: &mut [u128], word: usize) {
    entries.sort_unstable();
    for equal in entries.chunk_by_mut(|a, b| a >> 64 == b >> 64).filter(|equal| equal.len() > 1) {
        if word < terms.get(0).len() {
            equal.iter_mut().for_each(|entry| *entry = keyed(terms.get(*entry as u32)[word], *entry as u32));
            sort_from_word(terms, equal, word + 1);
        }
    }
}
