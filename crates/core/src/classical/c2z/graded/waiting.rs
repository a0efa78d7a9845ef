//! The pairs that wait for their degree.

use std::collections::BTreeMap;

use c2z_algebra::Monomial;

use crate::classical::pairs::Pair;
use crate::classical::setup::WideDegree;

#[derive(Default)]
pub(super) struct Waiting {
    by_degree: BTreeMap<WideDegree, Vec<Pair>>,
    /// For each element, the minimal labels among the pairs in which it is the older, each with its other element.
    labels: Vec<Vec<(Monomial, usize)>>,
}

impl Waiting {
    /// The third corner of a face that makes the pair reducible, among the pairs that its older element has had.
    /// This finds most faces, and looks at a few labels where the whole search looks at every element.
    pub fn face(&self, pair: &Pair) -> Option<usize> {
        let divides = |(label, _): &&(Monomial, usize)| label.divides(&pair.lcm.monomial);
        self.labels.get(pair.old)?.iter().find(divides).map(|&(_, third)| third)
    }

    /// The pairs of one element must come in the order of their newer elements.
    pub fn push(&mut self, degree: WideDegree, pair: Pair) {
        self.labels.resize(self.labels.len().max(pair.old + 1), Vec::new());
        self.labels[pair.old].retain(|(label, _)| !pair.lcm.monomial.divides(label));
        self.labels[pair.old].push((pair.lcm.monomial.clone(), pair.new));
        self.by_degree.entry(degree).or_default().push(pair);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Pair> {
        self.by_degree.values().flatten()
    }

    pub fn len(&self) -> usize {
        self.by_degree.values().map(Vec::len).sum()
    }

    pub fn pop_lowest(&mut self) -> Option<(WideDegree, Vec<Pair>)> {
        self.by_degree.pop_first()
    }

    /// The pairs of one degree. Those below it are dropped.
    pub fn take(&mut self, degree: WideDegree) -> Vec<Pair> {
        self.by_degree.retain(|&other, _| other >= degree);
        self.by_degree.remove(&degree).unwrap_or_default()
    }
}
