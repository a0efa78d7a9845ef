//! Searches a fixed list of monomials without looking at most of them.
//!
//! Each monomial is filed under its rarest variable, which is what helps among many variables. Those under one
//! variable form a k-d tree, which is what helps among few. A node knows the greatest common divisor of all below it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::Monomial;

/// So many monomials are searched one by one.
const LEAF: usize = 8;

/// Monomials, known by their positions in the list that the index was made from.
#[derive(Debug, Default)]
pub struct MonomialIndex<'a> {
    /// In the order of the leaves.
    entries: Vec<Entry<'a>>,
    nodes: Vec<Node>,
    /// The tree of each variable. The monomial 1 is under `None`.
    roots: FxHashMap<Option<usize>, usize>,
}

#[derive(Clone, Copy, Debug)]
struct Entry<'a> {
    monomial: &'a Monomial,
    support: u64,
    position: usize,
}

#[derive(Debug)]
struct Node {
    gcd: Monomial,
    support: u64,
    first_position: usize,
    entries: Range<usize>,
    children: Option<[usize; 2]>,
}

/// A node, or an entry of a leaf.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Entry(usize),
    Node(usize),
}

/// Bits that a divisor cannot have more of.
fn support(monomial: &Monomial) -> u64 {
    monomial.powers().fold(0, |bits, (variable, _)| bits | 1 << (variable % 64))
}

impl<'a> MonomialIndex<'a> {
    /// Indexes each monomial with its position.
    pub fn new(monomials: &[(usize, &'a Monomial)]) -> Self {
        let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
        for (variable, _) in monomials.iter().flat_map(|(_, monomial)| monomial.powers()) {
            *counts.entry(variable).or_default() += 1;
        }
        let rarest =
            |entry: &Entry<'_>| entry.monomial.powers().map(|power| power.0).min_by_key(|v| counts[v]);
        let entry = |&(position, monomial)| Entry { monomial, support: support(monomial), position };
        let mut index = Self { entries: monomials.iter().map(entry).collect(), ..Self::default() };
        index.entries.sort_by_cached_key(rarest);
        let variables: Vec<_> = index.entries.iter().map(rarest).collect();
        let mut start = 0;
        for group in variables.chunk_by(|a, b| a == b) {
            let root = index.grow(start..start + group.len());
            index.roots.insert(group[0], root);
            start += group.len();
        }
        index
    }

    /// Makes the tree of these entries, and returns its root.
    fn grow(&mut self, entries: Range<usize>) -> usize {
        let children = (entries.len() > LEAF).then(|| {
            let middle = entries.start + split(&mut self.entries[entries.clone()]);
            [self.grow(entries.start..middle), self.grow(middle..entries.end)]
        });
        let parts: Vec<_> = match children {
            Some(children) => children.map(|at| (&self.nodes[at].gcd, self.nodes[at].first_position)).into(),
            None => {
                self.entries[entries.clone()].iter().map(|entry| (entry.monomial, entry.position)).collect()
            }
        };
        let gcd = parts[1..].iter().fold(parts[0].0.clone(), |gcd, part| gcd.gcd(part.0));
        let first_position = parts.iter().map(|part| part.1).min().unwrap_or(0);
        self.nodes.push(Node { support: support(&gcd), gcd, first_position, entries, children });
        self.nodes.len() - 1
    }

    /// Offers the position of each divisor of `monomial`, until one is accepted.
    pub fn find_divisor(&self, monomial: &Monomial, accept: &mut dyn FnMut(usize) -> bool) -> Option<usize> {
        let variables = monomial.powers().map(|(variable, _)| Some(variable)).chain([None]);
        let absent = !support(monomial);
        variables
            .filter_map(|variable| self.roots.get(&variable))
            .find_map(|&root| self.find_below(root, monomial, absent, accept))
    }

    fn find_below(
        &self,
        node: usize,
        monomial: &Monomial,
        absent: u64,
        accept: &mut dyn FnMut(usize) -> bool,
    ) -> Option<usize> {
        let node = &self.nodes[node];
        if node.support & absent != 0 || !node.gcd.divides(monomial) {
            return None;
        }
        if let Some(children) = node.children {
            return children.into_iter().find_map(|child| self.find_below(child, monomial, absent, accept));
        }
        let divides = |entry: &&Entry<'_>| entry.support & absent == 0 && entry.monomial.divides(monomial);
        self.entries[node.entries.clone()]
            .iter()
            .filter(divides)
            .map(|entry| entry.position)
            .find(|&at| accept(at))
    }

    /// The minimal generators of the ideal quotient by `monomial` of the monomials before position `end`.
    ///
    /// The quotient of a node's divisor divides those of all below it. Nodes are opened by its rising degree, so each
    /// quotient is met after its divisors, and a node that has one of those is never opened.
    pub fn quotients(&self, monomial: &Monomial, end: usize) -> Vec<Monomial> {
        let bound = |part| match part {
            Part::Entry(at) => (self.entries[at].monomial, self.entries[at].position),
            Part::Node(at) => (&self.nodes[at].gcd, self.nodes[at].first_position),
        };
        let keyed = |part| {
            let (divisor, position) = bound(part);
            (position < end).then(|| Reverse((divisor.colon(monomial).degree(), part)))
        };
        let mut waiting: BinaryHeap<_> =
            self.roots.values().filter_map(|&at| keyed(Part::Node(at))).collect();
        let mut quotients: Vec<Monomial> = Vec::new();
        let mut by_first_variable: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        while let Some(Reverse((_, part))) = waiting.pop() {
            let quotient = bound(part).0.colon(monomial);
            let is_known = |(variable, _)| {
                let known = by_first_variable.get(&variable);
                known.is_some_and(|known| known.iter().any(|&at| quotients[at].divides(&quotient)))
            };
            if quotient.powers().any(is_known) {
                continue;
            }
            match part {
                Part::Node(at) => match self.nodes[at].children {
                    Some(children) => waiting.extend(children.into_iter().map(Part::Node).filter_map(keyed)),
                    None => waiting.extend(self.nodes[at].entries.clone().map(Part::Entry).filter_map(keyed)),
                },
                Part::Entry(_) => {
                    let Some((variable, _)) = quotient.powers().next() else { return vec![Monomial::one()] };
                    by_first_variable.entry(variable).or_default().push(quotients.len());
                    quotients.push(quotient);
                }
            }
        }
        quotients
    }
}

/// Sorts `entries` by the exponent that varies most, and says where to cut them.
fn split(entries: &mut [Entry<'_>]) -> usize {
    let sample = || entries.iter().step_by(entries.len().div_ceil(32));
    let mut moments: FxHashMap<usize, (u128, u128)> = FxHashMap::default();
    for (variable, exponent) in sample().flat_map(|entry| entry.monomial.powers()) {
        let (sum, squares) = moments.entry(variable).or_default();
        *sum += u128::from(exponent);
        *squares += u128::from(exponent).pow(2);
    }
    let count = sample().count() as u128;
    let spreads =
        moments.into_iter().map(|(variable, (sum, squares))| (count * squares - sum * sum, variable));
    let variable = spreads.max().map_or(0, |(_, variable)| variable);
    let exponent = |entry: &Entry<'_>| entry.monomial.exponent(variable);
    entries.sort_by_cached_key(exponent);
    // A cut between two exponents tells most, unless it makes the tree deep.
    let (middle, median) = (entries.len() / 2, exponent(&entries[entries.len() / 2]));
    let cuts = [median, median + 1].map(|least| entries.partition_point(|entry| exponent(entry) < least));
    let is_balanced = |cut: &usize| 8 * cut.abs_diff(middle) < 3 * entries.len();
    cuts.into_iter().filter(is_balanced).min_by_key(|cut| cut.abs_diff(middle)).unwrap_or(middle)
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;
    use rustc_hash::FxHashSet;

    use super::*;

    #[test]
    fn finds_what_a_plain_search_finds() {
        let mut random = Random::new(3);
        for (variables, highest, rarity) in [(1, 9, 1), (2, 40, 1), (4, 6, 1), (9, 2, 2), (150, 2, 30)] {
            let mut exponent =
                |_| if random.below(rarity) == 0 { random.below(highest + 1) as u32 } else { 0 };
            let all: Vec<_> =
                (0..150).map(|_| Monomial::new((0..variables).map(&mut exponent)).unwrap()).collect();
            let index = MonomialIndex::new(&Vec::from_iter(all.iter().enumerate()));
            for (end, monomial) in all.iter().enumerate().step_by(3) {
                let mut found = Vec::new();
                index.find_divisor(monomial, &mut |at| {
                    found.push(at);
                    false
                });
                found.sort_unstable();
                assert!(found.into_iter().eq((0..all.len()).filter(|&at| all[at].divides(monomial))));

                let colons: FxHashSet<_> = all[..end].iter().map(|other| other.colon(monomial)).collect();
                let minimal = colons.iter().filter(|a| colons.iter().all(|b| b == *a || !b.divides(a)));
                let quotients = index.quotients(monomial, end);
                assert_eq!(quotients.len(), minimal.clone().count());
                assert!(minimal.into_iter().all(|quotient| quotients.contains(quotient)));
            }
        }
    }
}
