//! A term is a few words of exponent fields, then a tag that names its component:
//!
//! ```text
//! word 0                       last word
//! | xₙ | xₙ₋₁ | … |  …  | x₂ | x₁ | 0 … | tag |
//! ```
//!
//! Adding words multiplies terms. The top bit of each field is a guard, which shows an overflow and lets one
//! subtraction test all fields. Of two terms of one degree, the one with the smaller words is the larger in
//! the reverse lexicographic order.

use smallvec::{SmallVec, smallvec};

use c2z_algebra::{Error, Monomial, Result};

/// One term, owned.
pub type Packed = SmallVec<[u64; 5]>;

/// A basis vector of a free module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

const TAG_MASK: u64 = Tag::LIMIT as u64 - 1;

impl Tag {
    const LIMIT: usize = 1 << 24;
    pub const LAST: Self = Self(Self::LIMIT as u32 - 1);

    /// Refuses a free module with more basis vectors than there are tags.
    pub fn check(count: usize) -> Result<()> {
        if count < Self::LIMIT {
            Ok(())
        } else {
            Err(Error::Limit("a basis would have more than 2^24 elements".to_owned()))
        }
    }

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn of(term: &[u64]) -> Self {
        Self((term[term.len() - 1] & TAG_MASK) as u32)
    }

    #[inline]
    pub fn write(self, term: &mut [u64]) {
        term[term.len() - 1] = term[term.len() - 1] & !TAG_MASK | u64::from(self.0);
    }

    /// The monomial of `term` with this tag.
    #[inline]
    pub fn on(self, term: &[u64]) -> Packed {
        let mut tagged = owned(term);
        self.write(&mut tagged);
        tagged
    }
}

/// A copy of a short term costs less than the call that copies a slice of unknown length.
#[inline(always)]
fn owned(term: &[u64]) -> Packed {
    match *term {
        [a] => Packed::from_buf_and_len([a, 0, 0, 0, 0], 1),
        [a, b] => Packed::from_buf_and_len([a, b, 0, 0, 0], 2),
        [a, b, c] => Packed::from_buf_and_len([a, b, c, 0, 0], 3),
        _ => Packed::from_slice(term),
    }
}

/// Multiplies the monomials and adds the tags.
#[inline]
pub fn product(a: &[u64], b: &[u64]) -> Packed {
    let mut product = owned(a);
    product.iter_mut().zip(b).for_each(|(a, b)| *a += b);
    product
}

/// How terms are laid out in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    pub variables: usize,
    pub words: usize,
    /// The width of a field: 4, 8, 16 or 32.
    bits: u32,
    /// The guard bit of every field of a word.
    guards: u64,
}

impl Packing {
    /// The narrowest packing that holds `exponent`, if any does.
    pub fn new(variables: usize, exponent: u64) -> Option<Self> {
        let with_bits = |bits: u32| {
            let fields = variables + Tag::LIMIT.ilog2().div_ceil(bits) as usize;
            let guards = (u64::MAX / ((1 << bits) - 1)) << (bits - 1);
            Self { variables, words: (fields * bits as usize).div_ceil(64), bits, guards }
        };
        let [tiny, narrow, others @ ..] = [4, 8, 16, 32].map(with_bits);
        // The smallest fields soon overflow, so they must save enough to pay for a restart.
        let tiny = (narrow.words > 2).then_some(tiny);
        tiny.into_iter().chain([narrow]).chain(others).find(|packing| exponent <= packing.max_exponent())
    }

    pub fn wider(self) -> Option<Self> {
        Self::new(self.variables, self.max_exponent() + 1)
    }

    pub fn max_exponent(self) -> u64 {
        (1 << (self.bits - 1)) - 1
    }

    /// The term with monomial 1.
    #[inline]
    pub fn unit(self, tag: Tag) -> Packed {
        let mut term = smallvec![0; self.words];
        tag.write(&mut term);
        term
    }

    /// The monomial that all others divide.
    pub fn highest(self) -> Packed {
        smallvec![!self.guards; self.words]
    }

    /// Lowers the exponent of one variable in `bound`, so that no multiple of `multiple` divides it. That variable is one
    /// of which `multiple` has more than `divisor`.
    pub fn exclude(self, bound: &mut [u64], multiple: &[u64], divisor: &[u64]) {
        for index in 0..bound.len() {
            let excess = self.excess(Self::exponents(multiple, index), Self::exponents(divisor, index));
            if excess != 0 {
                let shift = excess.trailing_zeros() & !(self.bits - 1);
                let field = self.max_exponent() << shift;
                let lowered = (bound[index] & field).min((multiple[index] & field) - (1 << shift));
                bound[index] = bound[index] & !field | lowered;
                return;
            }
        }
    }

    pub fn variable(self, variable: usize) -> Packed {
        let mut term = self.unit(Tag(0));
        self.set(&mut term, variable, 1);
        term
    }

    pub fn pack(self, monomial: &Monomial, tag: Tag) -> Packed {
        let mut term = self.unit(tag);
        monomial.powers().for_each(|(variable, exponent)| self.set(&mut term, variable, exponent.into()));
        term
    }

    /// The exponent must fit.
    #[inline]
    pub fn set(self, term: &mut [u64], variable: usize, exponent: u64) {
        let end = (self.variables - variable) * self.bits as usize;
        let (word, shift) = ((end - 1) / 64, end.wrapping_neg() % 64);
        term[word] = term[word] & !(((1 << self.bits) - 1) << shift) | exponent << shift;
    }

    /// Word `index` of `term` without the tag.
    #[inline(always)]
    pub(super) fn exponents(term: &[u64], index: usize) -> u64 {
        if index + 1 == term.len() { term[index] & !TAG_MASK } else { term[index] }
    }

    /// Each variable that occurs, in order, with its exponent.
    pub fn powers(self, term: &[u64]) -> impl Iterator<Item = (usize, u32)> {
        let (mut index, mut word) = (term.len(), 0);
        std::iter::from_fn(move || {
            while word == 0 {
                index = index.checked_sub(1)?;
                word = Self::exponents(term, index);
            }
            let shift = word.trailing_zeros() & !(self.bits - 1);
            let exponent = word >> shift & ((1 << self.bits) - 1);
            word ^= exponent << shift;
            let fields_to_here = (64 * (index + 1) - shift as usize) >> self.bits.trailing_zeros();
            Some((self.variables - fields_to_here, exponent as u32))
        })
    }

    #[inline]
    pub fn total_degree(self, term: &[u64]) -> u64 {
        let sum = |word: u64| match self.bits {
            4 => {
                ((word & 0x0F0F_0F0F_0F0F_0F0F) + (word >> 4 & 0x0F0F_0F0F_0F0F_0F0F))
                    .wrapping_mul(0x0101_0101_0101_0101)
                    >> 56
            }
            8 => {
                ((word & 0x00FF_00FF_00FF_00FF) + (word >> 8 & 0x00FF_00FF_00FF_00FF))
                    .wrapping_mul(0x0001_0001_0001_0001)
                    >> 48
            }
            bits => (0..64).step_by(bits as usize).map(|shift| word >> shift & ((1 << bits) - 1)).sum(),
        };
        (0..term.len()).map(|index| sum(Self::exponents(term, index))).sum()
    }

    #[inline]
    pub fn overflows(self, term: &[u64]) -> bool {
        (0..term.len()).any(|index| Self::exponents(term, index) & self.guards != 0)
    }

    pub fn is_constant(term: &[u64]) -> bool {
        (0..term.len()).all(|index| Self::exponents(term, index) == 0)
    }

    /// Whether the monomial of `a` divides that of `b`. The answer means nothing if `a` overflows.
    #[inline(always)]
    pub fn divides(self, a: &[u64], b: &[u64]) -> bool {
        let at_least =
            |index| (Self::exponents(b, index) | self.guards).wrapping_sub(Self::exponents(a, index));
        (0..a.len()).fold(self.guards, |guards, index| guards & at_least(index)) == self.guards
    }

    /// Field by field, by how much `a` exceeds `b`.
    #[inline(always)]
    pub(super) fn excess(self, a: u64, b: u64) -> u64 {
        let difference = (a | self.guards) - b;
        let kept = difference & self.guards;
        difference & (kept - (kept >> (self.bits - 1)))
    }

    /// The monomial `lcm(a, b) / b`, which is `a / b` where that exists.
    #[inline]
    pub fn colon(self, a: &[u64], b: &[u64]) -> Packed {
        let mut colon = owned(a);
        for (index, word) in colon.iter_mut().enumerate() {
            *word = self.excess(Self::exponents(a, index), Self::exponents(b, index));
        }
        colon
    }

    /// The lowest bit of every field.
    #[inline(always)]
    pub(super) fn ones(self) -> u64 {
        self.guards >> (self.bits - 1)
    }

    /// The exponent bits of the fields whose lowest bit is in `ones`.
    #[inline(always)]
    pub(super) fn fields(self, ones: u64) -> u64 {
        ones * self.max_exponent()
    }

    /// Bits that a divisor of `term` cannot have more of.
    #[inline]
    pub(super) fn divisor_mask(self, term: &[u64]) -> u64 {
        let levels = (self.bits as usize / term.len()).clamp(1, 4);
        let mut mask = 0;
        for index in 0..term.len() {
            for level in 0..levels {
                let reached = (Self::exponents(term, index) | self.guards) - (level as u64 + 1) * self.ones();
                mask |= (reached & self.guards).rotate_right((index * levels + level) as u32);
            }
        }
        mask
    }

    /// Whether the monomial of `a` times `b` is at least that of `floor`, which has its degree.
    #[inline]
    pub fn product_reaches(a: &[u64], b: &[u64], floor: &[u64]) -> bool {
        let words = (0..a.len()).map(|index| {
            (Self::exponents(a, index) + Self::exponents(b, index), Self::exponents(floor, index))
        });
        words.into_iter().find(|(own, floor)| own != floor).is_none_or(|(own, floor)| own < floor)
    }

    /// Compares the monomials of two terms of one degree, in the reverse lexicographic order.
    #[inline]
    pub fn compare_monomials(a: &[u64], b: &[u64]) -> std::cmp::Ordering {
        let words = |term| (0..a.len()).map(move |index| Self::exponents(term, index));
        words(b).cmp(words(a))
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;

    use super::*;

    #[test]
    fn packed_arithmetic_equals_that_of_monomials() {
        let mut random = Random::new(1);
        for (variables, largest) in [
            (0, 1),
            (1, 127),
            (5, 3),
            (6, 127),
            (13, 2),
            (7, 32767),
            (70, 1),
            (30, 7),
            (30, 8),
            (3, (1 << 31) - 1),
        ] {
            let packing = Packing::new(variables, largest).unwrap();
            for _ in 0..200 {
                let [a, b] = [(); 2].map(|()| {
                    Monomial::new(
                        (0..variables).map(|_| (random.below(largest + 1) * random.below(2)) as u32),
                    )
                    .unwrap()
                });
                let (x, y) = (packing.pack(&a, Tag(0xFF_FFFF)), packing.pack(&b, Tag(0)));
                assert!(packing.powers(&x).eq(a.powers()));
                assert_eq!(packing.total_degree(&x), a.degree());
                assert!(packing.powers(&packing.colon(&x, &y)).eq(a.colon(&b).powers()));
                assert_eq!(packing.divides(&x, &y), a.divides(&b));
                assert!(!a.divides(&b) || packing.divisor_mask(&x) & !packing.divisor_mask(&y) == 0);
                let too_large =
                    (0..variables).any(|v| u64::from(a.exponent(v) + b.exponent(v)) > packing.max_exponent());
                assert_eq!(packing.overflows(&product(&x, &y)), too_large);
            }
        }
    }
}
