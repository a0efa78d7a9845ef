//! Straight-line code: a list of sums of products, each stored to a slot.

use c2z_field::Field;

use crate::PrimeField;

/// The product of two slots, as one term of a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// The slot, and in the lowest bit whether the sum ends here.
    left: u32,
    /// The slot, and in the lowest bit whether the product is subtracted.
    right: u32,
}

impl Term {
    /// `±left·right`, for slots below 2³¹.
    pub fn new(left: u32, right: u32, negative: bool, last: bool) -> Self {
        Self { left: left << 1 | u32::from(last), right: right << 1 | u32::from(negative) }
    }

    /// The slots of the two factors.
    #[inline(always)]
    pub fn slots(self) -> [usize; 2] {
        [(self.left >> 1) as usize, (self.right >> 1) as usize]
    }

    /// Whether the product is subtracted.
    #[inline(always)]
    pub fn is_negative(self) -> bool {
        self.right & 1 == 1
    }

    /// Whether the sum ends with this term.
    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.left & 1 == 1
    }
}

/// What becomes of a finished sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Store(u32);

impl Store {
    /// The sum, or its inverse, goes to a slot below 2³¹.
    pub fn new(slot: u32, inverts: bool) -> Self {
        Self(slot << 1 | u32::from(inverts))
    }

    /// The slot that is written.
    #[inline(always)]
    pub fn slot(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether the sum is inverted first.
    #[inline(always)]
    pub fn inverts(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Sums of products, in the order in which they are computed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code {
    /// The terms of all sums, one sum after another.
    pub terms: Vec<Term>,
    /// One entry for each sum.
    pub stores: Vec<Store>,
}

impl Code {
    /// Runs the code at one point, on plain residues. It is `None` if zero is inverted.
    pub fn run_one(&self, field: &PrimeField, slots: &mut [u64]) -> Option<()> {
        let (modulus, mut stores, mut sum) = (field.modulus(), self.stores.iter(), 0u128);
        let square = u128::from(modulus) * u128::from(modulus);
        for term in &self.terms {
            let [a, b] = term.slots().map(|slot| slots[slot]);
            sum += u128::from(a) * u128::from(if term.is_negative() { modulus - b } else { b });
            sum = sum.min(sum.wrapping_sub(square));
            if term.is_last() {
                let wide = |_| (sum % u128::from(modulus)) as u64;
                let (store, value) =
                    (stores.next()?, u64::try_from(sum).map_or_else(wide, |sum| field.reduce(sum)));
                slots[store.slot()] = if store.inverts() { field.inv(&value)? } else { value };
                sum = 0;
            }
        }
        Some(())
    }

    /// The terms and then the stores, as words.
    pub fn words(&self) -> impl Iterator<Item = u32> {
        let terms = self.terms.iter().flat_map(|term| [term.left, term.right]);
        terms.chain(self.stores.iter().map(|store| store.0))
    }

    /// The code with these [`words`](Self::words), and so many terms.
    pub fn from_words(words: &[u32], terms: usize) -> Self {
        let (terms, stores) = words.split_at(2 * terms);
        let terms = terms.as_chunks().0.iter().map(|&[left, right]| Term { left, right }).collect();
        Self { terms, stores: stores.iter().copied().map(Store).collect() }
    }

    /// The part that decides the final content of the slots marked in `live`.
    pub fn pruned(&self, mut live: Vec<bool>) -> Self {
        let mut kept = Self::default();
        let sums = self.terms.split_inclusive(|term| term.is_last());
        for (store, terms) in self.stores.iter().rev().zip(sums.rev()) {
            if std::mem::take(&mut live[store.slot()]) {
                kept.stores.push(*store);
                kept.terms.extend(terms.iter().rev());
                terms.iter().flat_map(|term| term.slots()).for_each(|slot| live[slot] = true);
            }
        }
        kept.terms.reverse();
        kept.stores.reverse();
        kept
    }
}
