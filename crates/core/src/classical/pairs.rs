//! Critical pairs, the cell complex that shows which depend on others, and the queue in which they wait.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::leads::Leads;
use super::place::{Place, Ranked};
use super::setup::WideDegree;
use c2z_algebra::{Monomial, TermOrder};

/// Two elements that lead in one component: an edge of the cell complex, with its label.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub old: usize,
    pub new: usize,
    pub lcm: Place,
}

impl Leads {
    /// The pairs of element `new` with the elements before it.
    pub fn pairs(&self, new: usize) -> Vec<Pair> {
        let Place { monomial, component } = &self[new];
        let pair = |&old: &usize| Pair {
            old,
            new,
            lcm: Place { monomial: monomial.lcm(&self[old].monomial), component: *component },
        };
        self.leading_in(*component).iter().take_while(|&&old| old < new).map(pair).collect()
    }

    /// The monomial by which the pair multiplies its element `index`.
    pub fn multiplier(&self, pair: &Pair, index: usize) -> Monomial {
        pair.lcm.monomial.colon(&self[index].monomial)
    }

    /// The third corner of a face with the pair's label, whose other two edges are simpler than the pair.
    ///
    /// An edge is simpler if its label is a proper divisor, or else if its first corner is later, or else if
    /// its second corner is earlier. That is a well-order, so no pairs are dropped in a circle.
    pub fn face(&self, pair: &Pair) -> Option<usize> {
        let label = &pair.lcm.monomial;
        self.divisors(pair.lcm.parts()).find(|&third| {
            let corner = &self[third].monomial;
            let is_proper = |end: usize| corner.lcm(&self[end].monomial) != *label;
            third != pair.old
                && third != pair.new
                && (pair.old < third || is_proper(pair.new))
                && ((pair.old < third && third < pair.new) || is_proper(pair.old))
        })
    }
}

/// Gives items out by rising degree, then by a rising term, then in the order of arrival.
#[derive(Clone)]
pub(super) struct Queue<'a, T> {
    order: &'a TermOrder,
    /// Each key ends with the position of its item.
    keys: BinaryHeap<Reverse<(WideDegree, Option<Ranked<'a>>, usize)>>,
    items: Vec<Option<T>>,
}

impl<'a, T> Queue<'a, T> {
    pub fn new(order: &'a TermOrder) -> Self {
        Self { order, keys: BinaryHeap::new(), items: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// An item without a term comes first in its degree.
    pub fn push(&mut self, degree: WideDegree, place: Option<Place>, item: T) {
        let place = place.map(|place| Ranked { place, order: self.order });
        self.keys.push(Reverse((degree, place, self.items.len())));
        self.items.push(Some(item));
    }

    /// The next item with its degree, unless that passes `limit`.
    pub fn pop(&mut self, limit: WideDegree) -> Option<(WideDegree, T)> {
        self.keys.peek().filter(|Reverse(key)| key.0 <= limit)?;
        let Reverse((degree, _, position)) = self.keys.pop()?;
        Some((degree, self.items[position].take()?))
    }
}
