//! Lists of terms, and the hash table that numbers the columns of a matrix.

use super::width::{Words, with_width};

/// Stands for the number of a term that a table does not hold.
pub const MISSING: u32 = u32::MAX;

/// Terms one after another, each known by its position.
#[derive(Clone, Debug)]
pub struct TermList {
    stride: usize,
    len: usize,
    words: Vec<u64>,
}

impl TermList {
    pub fn new(stride: usize) -> Self {
        Self { stride, len: 0, words: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, position: u32) -> &[u64] {
        &self.words[position as usize * self.stride..][..self.stride]
    }

    pub fn iter(&self) -> std::slice::ChunksExact<'_, u64> {
        self.words.chunks_exact(self.stride)
    }

    #[inline]
    pub fn push(&mut self, term: &[u64]) -> u32 {
        term.iter().for_each(|&word| self.words.push(word));
        self.len += 1;
        self.len as u32 - 1
    }

    pub fn push_changed(&mut self, term: &[u64], change: &dyn Fn(&mut [u64])) -> u32 {
        let position = self.push(term);
        change(&mut self.words[position as usize * self.stride..]);
        position
    }

    pub fn change_all(&mut self, change: impl FnMut(&mut [u64])) {
        self.words.chunks_exact_mut(self.stride).for_each(change);
    }

    /// The terms at these positions.
    pub fn select(&self, positions: impl IntoIterator<Item = u32>) -> Self {
        let positions = positions.into_iter();
        let mut words = Vec::with_capacity(positions.size_hint().0 * self.stride);
        with_width!(self.stride, W => {
            let length = <[u64]>::len(W::zeros(self.stride).as_ref());
            positions.for_each(|position| words.extend_from_slice(&self.get(position)[..length]));
        });
        Self { stride: self.stride, len: words.len() / self.stride, words }
    }

    /// The term at `position` times `factor`, written to `product`.
    #[inline(always)]
    pub(crate) fn product_into<'a, W: Words>(
        &self,
        product: &'a mut W,
        position: u32,
        factor: &[u64],
    ) -> &'a [u64] {
        let product = product.as_mut();
        let length = product.len();
        let (term, factor) = (&self.words[position as usize * length..][..length], &factor[..length]);
        for index in 0..length {
            product[index] = term[index] + factor[index];
        }
        product
    }

    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }
}

/// Numbers distinct terms in the order in which they come.
#[derive(Debug)]
pub struct TermTable {
    terms: TermList,
    /// Open addressing, at most a quarter full. The length is a power of two.
    slots: Vec<u32>,
}

impl TermTable {
    pub fn new(stride: usize) -> Self {
        Self { terms: TermList::new(stride), slots: vec![MISSING; 256] }
    }

    pub fn terms(&self) -> &TermList {
        &self.terms
    }

    #[inline(always)]
    fn first_slot(&self, term: &[u64]) -> usize {
        let hash = term.iter().fold(0x243F_6A88_85A3_08D3, |hash: u64, word| {
            let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
            product as u64 ^ (product >> 64) as u64
        });
        (hash ^ hash >> 32) as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn holds(&self, number: u32, term: &[u64]) -> bool {
        let held = &self.terms.words[number as usize * term.len()..][..term.len()];
        held.iter().zip(term).fold(0, |difference, (a, b)| difference | a ^ b) == 0
    }

    /// The slot of `term`, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, term: &[u64]) -> usize {
        let mut slot = self.first_slot(term);
        loop {
            let number = self.slots[slot];
            if number == MISSING || self.holds(number, term) {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    pub fn find(&self, term: &[u64]) -> Option<u32> {
        Some(self.slots[self.slot(term)]).filter(|&number| number != MISSING)
    }

    #[inline(always)]
    pub fn insert(&mut self, term: &[u64]) -> u32 {
        let slot = self.slot(term);
        if self.slots[slot] != MISSING {
            return self.slots[slot];
        }
        self.slots[slot] = self.terms.len as u32;
        self.terms.words.extend_from_slice(term);
        self.terms.len += 1;
        if 4 * self.terms.len > self.slots.len() {
            self.grow();
        }
        self.terms.len as u32 - 1
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![MISSING; 4 * self.slots.len()];
        for number in 0..self.terms.len as u32 {
            let mut slot = self.first_slot(self.terms.get(number));
            while self.slots[slot] != MISSING {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = number;
        }
    }

    /// Writes the numbers of `factor` times the terms of `source` at `positions`, or [`MISSING`] for those that are
    /// not in their first slot. No step branches on what it loads, so the waits for memory overlap.
    pub fn find_products(&self, source: &TermList, positions: &[u32], factor: &[u64], numbers: &mut [u32]) {
        let Some(last) = (self.terms.len as u32).checked_sub(1) else { return };
        with_width!(factor.len(), W => {
            let mut term = W::zeros(factor.len());
            for (number, &position) in numbers.iter_mut().zip(positions) {
                *number = self.slots[self.first_slot(source.product_into(&mut term, position, factor))].min(last);
            }
            for (number, &position) in numbers.iter_mut().zip(positions) {
                let is_there = self.holds(*number, source.product_into(&mut term, position, factor));
                *number = std::hint::select_unpredictable(is_there, *number, MISSING);
            }
        });
    }

    /// Replaces each [`MISSING`] among `numbers`, which belong to those products, by inserting the term.
    pub fn insert_products(
        &mut self,
        source: &TermList,
        positions: &[u32],
        factor: &[u64],
        numbers: &mut [u32],
    ) {
        with_width!(factor.len(), W => {
            let mut term = W::zeros(factor.len());
            for (number, &position) in numbers.iter_mut().zip(positions).filter(|(number, _)| **number == MISSING) {
                *number = self.insert(source.product_into(&mut term, position, factor));
            }
        });
    }
}
