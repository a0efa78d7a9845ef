//! The greatest common divisors of runs of terms, by which a search can pass over a whole run.

use super::{Packing, TermList};

/// A run has so many terms, or so many runs of the level below.
pub(super) const RUN: usize = 16;

/// Level `k` has a divisor for each full run of `RUN^(k + 1)` terms.
#[derive(Clone, Debug, Default)]
pub(super) struct Floors(Vec<Vec<u64>>);

impl Floors {
    /// Covers the runs that `terms` have completed since the last call.
    pub fn update(&mut self, packing: Packing, terms: &TermList) {
        let (words, mut level) = (packing.words, 0);
        while terms.len() >= RUN.pow(level as u32 + 1) {
            if level == self.0.len() {
                self.0.push(Vec::new());
            }
            let (lower, own) = self.0.split_at_mut(level);
            let below = lower.last().map_or(terms.words(), Vec::as_slice);
            for run in below[own[0].len() * RUN..].chunks_exact(RUN * words) {
                let least = |index| {
                    let column = run.chunks_exact(words).map(|term| Packing::exponents(term, index));
                    column.reduce(|least, word| least - packing.excess(least, word)).unwrap_or(0)
                };
                own[0].extend((0..words).map(least));
            }
            level += 1;
        }
    }

    /// Forgets all but the first `count` terms.
    pub fn truncate(&mut self, packing: Packing, mut count: usize) {
        for level in &mut self.0 {
            count /= RUN;
            level.truncate(count * packing.words);
        }
    }

    /// The first of `count` positions that is accepted. Runs whose divisor is `ruled_out` are not asked.
    #[inline]
    pub fn find(
        &self,
        (words, count): (usize, usize),
        ruled_out: impl Fn(&[u64]) -> bool,
        mut accept: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let mut start = 0;
        while start < count {
            let skipped = self.0.iter().enumerate().rev().find_map(|(level, floors)| {
                let length = RUN.pow(level as u32 + 1);
                let floor = floors.get(start / length * words..(start / length + 1) * words)?;
                (start.is_multiple_of(length) && ruled_out(floor)).then_some(length)
            });
            if skipped.is_none()
                && let Some(position) = (start..count.min(start + RUN)).find(|&position| accept(position))
            {
                return Some(position);
            }
            start += skipped.unwrap_or(RUN);
        }
        None
    }

    /// The length of the longest run that ends before position `end` and whose divisor is accepted, or zero.
    #[inline(always)]
    pub fn longest_run(&self, words: usize, end: usize, accept: impl Fn(&[u64]) -> bool) -> usize {
        let (mut length, mut runs) = (1, end);
        for level in &self.0 {
            if !runs.is_multiple_of(RUN) || !accept(&level[(runs / RUN - 1) * words..][..words]) {
                break;
            }
            (length, runs) = (length * RUN, runs / RUN);
        }
        if length == 1 { 0 } else { length }
    }
}
