//! A monomial submodule: which generator divides a term, and which pairs of generators matter.

use rustc_hash::FxHashMap;

use super::floors::{Floors, RUN};
use super::masks::Masks;
use super::width::{Words, with_width};
use super::{Packed, Packing, Tag, TermList};
use crate::tuning::HIGHEST_MASKED_EXPONENT;

/// Terms in the order of their arrival, each with a label.
#[derive(Clone, Debug)]
pub struct Leads<L> {
    packing: Packing,
    groups: FxHashMap<Tag, Group<L>>,
}

/// The terms with one tag.
#[derive(Clone, Debug)]
struct Group<L> {
    terms: TermList,
    masks: Masks,
    floors: Floors,
    labels: Vec<L>,
}

/// A minimal generator of the ideal of monomials that move a term into the module of the earlier terms.
#[derive(Clone, Debug)]
pub struct Quotient<L> {
    pub monomial: Packed,
    /// The first earlier term that it reaches.
    pub partner: L,
    /// An earlier term that it reaches and that shares no variable with the term.
    pub coprime: Option<L>,
}

impl<L: Copy + Ord> Leads<L> {
    pub fn new(packing: Packing) -> Self {
        Self { packing, groups: FxHashMap::default() }
    }

    /// Labels must increase.
    pub fn insert(&mut self, term: &[u64], label: L) {
        let empty = || Group {
            terms: TermList::new(term.len()),
            masks: Masks::default(),
            floors: Floors::default(),
            labels: Vec::new(),
        };
        let group = self.groups.entry(Tag::of(term)).or_insert_with(empty);
        group.terms.push(term);
        group.masks.push(self.packing.divisor_mask(term));
        group.labels.push(label);
        if group.labels.len().is_multiple_of(RUN) {
            group.floors.update(self.packing, &group.terms);
        }
    }

    pub fn remove_multiples(&mut self, term: &[u64]) {
        let Some(group) = self.groups.get_mut(&Tag::of(term)) else { return };
        let stays = |&position: &u32| !self.packing.divides(term, group.terms.get(position));
        if (0..group.labels.len() as u32).all(|position| stays(&position)) {
            return;
        }
        let kept: Vec<u32> = (0..group.labels.len() as u32).filter(stays).collect();
        group.masks.keep(&kept);
        group.labels = kept.iter().map(|&position| group.labels[position as usize]).collect();
        let unmoved = kept.iter().zip(0..).take_while(|&(&position, own)| position == own).count();
        group.terms = group.terms.select(kept);
        group.floors.truncate(self.packing, unmoved);
        group.floors.update(self.packing, &group.terms);
    }

    /// All labels, in order.
    pub fn labels(&self) -> Vec<L> {
        let mut labels: Vec<L> = self.groups.values().flat_map(|group| &group.labels).copied().collect();
        labels.sort_unstable();
        labels
    }

    /// How many tags occur.
    pub fn rank(&self) -> usize {
        self.groups.len()
    }

    /// The first term that divides `term`.
    pub fn divisor(&self, term: &[u64]) -> Option<L> {
        self.find_divisor(term, |_| true)
    }

    /// The first term that divides `term` and is accepted.
    #[inline]
    pub fn find_divisor(&self, term: &[u64], mut accept: impl FnMut(L) -> bool) -> Option<L> {
        let group = self.groups.get(&Tag::of(term))?;
        let divides = |position: usize| {
            self.packing.divides(group.terms.get(position as u32), term) && accept(group.labels[position])
        };
        let position = if self.packing.max_exponent() > HIGHEST_MASKED_EXPONENT {
            let ruled_out = |floor: &[u64]| !self.packing.divides(floor, term);
            group.floors.find((term.len(), group.labels.len()), ruled_out, divides)
        } else {
            group.masks.find_within(self.packing.divisor_mask(term), divides)
        };
        Some(group.labels[position?])
    }

    /// How many terms with the tag of `term` have a label below `label`.
    pub fn count_before(&self, term: &[u64], label: L) -> usize {
        self.groups
            .get(&Tag::of(term))
            .map_or(0, |group| group.labels.partition_point(|&other| other < label))
    }

    /// The quotients of `term` by the terms with a label below `label`, by rising total degree and within it
    /// in falling order.
    pub fn quotients(&self, term: &[u64], label: L) -> Vec<Quotient<L>> {
        let Some(group) = self.groups.get(&Tag::of(term)) else { return Vec::new() };
        let earlier = &group.terms.words()[..self.count_before(term, label) * term.len()];
        let packing = self.packing;
        let mut candidates: Vec<_> =
            with_width!(term.len(), W => sieve::<W>(packing, earlier, &group.floors, term))
                .into_iter()
                .map(|position| {
                    let monomial = packing.colon(group.terms.get(position), term);
                    (packing.total_degree(&monomial), monomial, position)
                })
                .collect();
        candidates.sort_unstable();
        let mut minimal: Vec<Quotient<L>> = Vec::new();
        // The sieve has already dropped the multiples of the variables, which come first.
        let mut variables = 0;
        for (degree, monomial, position) in candidates {
            let partner = group.labels[position as usize];
            let coprime =
                Packing::compare_monomials(&monomial, group.terms.get(position)).is_eq().then_some(partner);
            if let Some(same) = minimal.last_mut().filter(|last| last.monomial == monomial) {
                same.coprime = same.coprime.or(coprime);
            } else if !minimal[variables..]
                .iter()
                .any(|quotient| packing.divides(&quotient.monomial, &monomial))
            {
                minimal.push(Quotient { monomial, partner, coprime });
                variables += usize::from(degree == 1);
            }
        }
        minimal
    }
}

/// The positions in `earlier` whose quotient is a variable, or free of the variables that are quotients.
/// That leaves few for the quadratic test. A run whose common divisor is neither has no such term.
fn sieve<W: Words>(packing: Packing, earlier: &[u64], floors: &Floors, term: &[u64]) -> Vec<u32> {
    let mut variables = W::zeros(term.len());
    let variables = variables.as_mut();
    let length = variables.len();
    let term = &term[..length];
    let excess = |other: &[u64], index| {
        packing.excess(Packing::exponents(other, index), Packing::exponents(term, index))
    };
    let is_variable = |other: &[u64]| {
        let (mut bits, mut words) = (0, 0);
        for index in 0..length {
            bits |= excess(other, index);
            words += u32::from(excess(other, index) != 0);
        }
        words == 1 && bits & bits.wrapping_sub(1) | bits & !packing.ones() == 0
    };
    let is_free = |other: &[u64], variables: &[u64]| {
        (0..length).all(|index| excess(other, index) & variables[index] == 0)
    };
    let mut positions = Vec::new();
    // Near neighbours give the variables soonest.
    let mut end = earlier.len() / length;
    while end > 0 {
        let skipped =
            floors.longest_run(length, end, |floor| !is_free(floor, variables) && !is_variable(floor));
        if skipped > 0 {
            end -= skipped;
            continue;
        }
        let start = (end - 1) / RUN * RUN;
        for (other, position) in
            earlier[start * length..end * length].chunks_exact(length).zip(start..end).rev()
        {
            if is_variable(other) {
                (0..length).for_each(|index| variables[index] |= packing.fields(excess(other, index)));
                positions.push(position as u32);
            } else if is_free(other, variables) {
                positions.push(position as u32);
            }
        }
        end = start;
    }
    positions.retain(|&position| {
        let other = &earlier[position as usize * length..][..length];
        is_free(other, variables) || is_variable(other)
    });
    positions
}

#[cfg(test)]
mod tests {
    use c2z_algebra::Monomial;
    use c2z_field::Random;

    use super::*;

    #[test]
    fn the_divisor_among_high_powers_is_the_first() {
        let (packing, mut random) = (Packing::new(2, 2000).unwrap(), Random::new(5));
        let pack = |exponents: [u32; 2]| packing.pack(&Monomial::new(exponents).unwrap(), Tag(1));
        let staircase: Vec<_> = (0..700).map(|step| pack([step, 700 - step])).collect();
        let mut leads = Leads::new(packing);
        staircase.iter().zip(0..).for_each(|(term, label)| leads.insert(term, label));
        for _ in 0..500 {
            let term = pack([random.below(800) as u32, random.below(800) as u32]);
            assert_eq!(leads.divisor(&term), staircase.iter().position(|lead| packing.divides(lead, &term)));
        }
    }

    /// Terms of one degree in order have runs that can be passed over. Now and then some are pushed out.
    #[test]
    fn the_quotients_are_the_minimal_ones() {
        let (packing, mut random) = (Packing::new(3, 100).unwrap(), Random::new(4));
        let pack = |exponents: [u32; 3]| packing.pack(&Monomial::new(exponents).unwrap(), Tag(2));
        let all = (0..40).flat_map(|a| (0..40 - a).map(move |b| [a, b, 40 - a - b]));
        let terms: Vec<_> = all.filter(|_| random.below(5) > 0).map(pack).collect();
        let mut leads = Leads::new(packing);
        for (label, term) in terms.iter().enumerate() {
            if label % 7 == 0 {
                let colons: Vec<_> =
                    leads.labels().iter().map(|&at: &usize| packing.colon(&terms[at], term)).collect();
                let found: Vec<_> =
                    leads.quotients(term, label).into_iter().map(|found| found.monomial).collect();
                let divisors = |of: &Packed| found.iter().filter(|own| packing.divides(own, of)).count();
                assert!(colons.iter().all(|colon| divisors(colon) > 0));
                assert!(found.iter().all(|own| colons.contains(own) && divisors(own) == 1));
            }
            if label % 50 == 49 {
                leads.remove_multiples(&terms[random.below(label as u64) as usize]);
            }
            leads.insert(term, label);
        }
    }
}
