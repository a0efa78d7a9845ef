//! Which critical pairs to reduce.
//!
//! Each element is paired along the minimal generators of its quotient by the earlier leading terms. These
//! pairs are Schreyer's frame: their syzygies are a Gröbner basis of all syzygies of the elements.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{ElementId, Elements};
use crate::Statistics;
use crate::terms::{Leads, Packed, Quotient, TermList, product};
use crate::tuning::PARALLEL_COMPARISONS;
use crate::{Context, Degree, FreeModule, Packing, Run, Tag};

/// A position in the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PairId(pub u32);

#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub id: PairId,
    pub lcm: Packed,
    pub degree: Degree,
    pub newer: ElementId,
    pub older: ElementId,
}

#[derive(Clone, Debug)]
pub(super) struct Pairs {
    waiting: BTreeMap<Degree, Vec<Pair>>,
    /// So many elements have their pairs.
    paired: usize,
    /// Whether every element is a polynomial, so that Koszul's syzygies exist.
    ideal: bool,
    /// Every pair that was made, if syzygies are wanted. Then none is dropped by the chain criterion.
    pub frame: Option<Vec<Pair>>,
    pub statistics: Statistics,
}

/// How many pairs of a degree go in one step, and which.
#[derive(Clone, Copy, Debug)]
pub(super) enum Share {
    Smallest(usize),
    Largest(usize),
}

impl Pairs {
    pub fn new(with_frame: bool) -> Self {
        let frame = with_frame.then(Vec::new);
        Self { waiting: BTreeMap::new(), paired: 0, ideal: true, frame, statistics: Statistics::default() }
    }

    /// Takes the pairs among the first `count` elements as done.
    pub fn pass_over(&mut self, count: usize) {
        (self.paired, self.ideal) = (count, false);
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Makes the pairs of new elements. In a graded module `leads` has them already, and those of degree
    /// `bound` or more can wait. Otherwise they enter `leads` here, and push out their multiples.
    pub fn update(
        &mut self,
        cx: Context<'_>,
        module: &FreeModule,
        elements: &Elements,
        leads: &mut Leads<ElementId>,
        bound: Degree,
    ) -> Run<()> {
        let lead = |id| elements[id].poly.term(0);
        let new = (self.paired as u32..elements.0.len() as u32).map(ElementId);
        let new: Vec<_> = new.take_while(|&id| !module.graded || module.degree(lead(id)) < bound).collect();
        let comparisons = new.len() * elements.0.len();
        cx.spend(2 * comparisons)?;
        self.paired += new.len();
        let mut ahead = Vec::new().into_iter();
        for (done, &id) in new.iter().enumerate() {
            cx.control.check()?;
            if module.graded && comparisons > PARALLEL_COMPARISONS && ahead.len() == 0 {
                let some = new[done..].par_iter().take(2048);
                ahead = some.map(|&id| leads.quotients(lead(id), id)).collect::<Vec<_>>().into_iter();
            }
            let quotients = ahead.next().unwrap_or_else(|| leads.quotients(lead(id), id));
            let possible = leads.count_before(lead(id), id);
            self.statistics.pairs += possible as u64;
            self.statistics.skipped_by_cell_complex += (possible - quotients.len()) as u64;
            self.ideal = self.ideal && elements[id].poly.terms().all(|term| Tag::of(term) == Tag(0));
            quotients.into_iter().for_each(|quotient| self.add(module, elements, id, &quotient));
            if !module.graded {
                leads.remove_multiples(lead(id));
                leads.insert(lead(id), id);
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        module: &FreeModule,
        elements: &Elements,
        newer: ElementId,
        quotient: &Quotient<ElementId>,
    ) {
        // Koszul's syzygy of two generators may be a minimal one, so that pair is reduced like any other.
        let wanted = |older: ElementId| {
            self.frame.is_some() && elements[older].from_generators && elements[newer].from_generators
        };
        let koszul = quotient.coprime.filter(|&older| self.ideal && !wanted(older));
        let older = koszul.unwrap_or(quotient.partner);
        let lcm = product(elements[newer].poly.term(0), &quotient.monomial);
        let degree = module.degree(&lcm) + elements[newer].excess.max(elements[older].excess);
        let pair =
            Pair { id: PairId(self.frame.as_ref().map_or(0, Vec::len) as u32), lcm, degree, newer, older };
        if let Some(frame) = &mut self.frame {
            frame.push(pair.clone());
        }
        match koszul {
            Some(_) => self.statistics.skipped_by_common_factor += 1,
            None => self.waiting.entry(degree).or_default().push(pair),
        }
    }

    pub fn lowest_degree(&self) -> Option<Degree> {
        self.waiting.keys().next().copied()
    }

    /// Forgets the pairs of the lowest degree, which are known to reduce to zero.
    pub fn skip_lowest(&mut self) {
        self.statistics.skipped_by_regular_sequence +=
            self.waiting.pop_first().map_or(0, |(_, pairs)| pairs.len() as u64);
    }

    /// A share of the pairs of the lowest degree, unless that is above `bound`.
    pub fn take(
        &mut self,
        packing: Packing,
        elements: &Elements,
        leads: &Leads<ElementId>,
        bound: Degree,
        share: Share,
    ) -> Option<(Degree, Vec<Pair>)> {
        loop {
            let (degree, mut pairs) =
                self.waiting.first_entry().filter(|entry| *entry.key() <= bound)?.remove_entry();
            if self.frame.is_none() {
                let before = pairs.len();
                pairs.retain(|pair| !is_chained(packing, elements, leads, pair));
                self.statistics.skipped_by_cell_complex += (before - pairs.len()) as u64;
            }
            let (Share::Smallest(most) | Share::Largest(most)) = share;
            if pairs.len() > most {
                let mut list = TermList::new(packing.words);
                pairs.iter().for_each(|pair| _ = list.push(&pair.lcm));
                pairs = FreeModule::plain(packing)
                    .sort(&list)
                    .into_iter()
                    .map(|at| pairs[at as usize].clone())
                    .collect();
                if matches!(share, Share::Smallest(_)) {
                    pairs.reverse();
                }
                self.waiting.insert(degree, pairs.split_off(most));
            }
            if !pairs.is_empty() {
                return Some((degree, pairs));
            }
        }
    }
}

/// Gebauer and Möller's test: a later element splits the pair into two with smaller least common multiples.
fn is_chained(packing: Packing, elements: &Elements, leads: &Leads<ElementId>, pair: &Pair) -> bool {
    let lead = |id| elements[id].poly.term(0);
    let smaller = |a, b| packing.colon(lead(a), lead(b)) != packing.colon(&pair.lcm, lead(b));
    leads
        .find_divisor(&pair.lcm, |id| id > pair.newer && smaller(id, pair.newer) && smaller(id, pair.older))
        .is_some()
}
