//! Integrals and sectors, as callers name them and as the solver packs them.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::scalars::Scalar;

/// The largest number of propagators in a family.
pub(crate) const MAX_PROPAGATORS: usize = 31;
/// The largest number of families in a project.
pub(crate) const MAX_FAMILIES: usize = 256;
/// The most dots, and the largest rank, of a target. The rest of an `i8` is room for seeds and their shifts.
pub(crate) const MAX_DOTS_OR_RANK: u32 = 60;

/// An integral: the name of its family, and the power of each propagator in the denominator.
///
/// ```
/// let integral = c2z::ibp::Integral::new("box", [1, 1, 0, -2]);
/// assert_eq!(integral.to_string(), "box[1,1,0,-2]");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integral {
    family: String,
    indices: Vec<i32>,
}

impl Integral {
    /// The integral of `family` with these powers. A negative one is a numerator.
    pub fn new(family: impl Into<String>, indices: impl IntoIterator<Item = i32>) -> Self {
        Self { family: family.into(), indices: indices.into_iter().collect() }
    }

    /// The name of the family.
    pub fn family(&self) -> &str {
        &self.family
    }

    /// The power of each propagator.
    pub fn indices(&self) -> &[i32] {
        &self.indices
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The name of a sum needs no indices.
        if self.indices.is_empty() {
            return f.write_str(&self.family);
        }
        let indices: Vec<_> = self.indices.iter().map(i32::to_string).collect();
        write!(f, "{}[{}]", self.family, indices.join(","))
    }
}

/// Integrals with exact coefficients.
pub(crate) type Sum = Vec<(IntegralKey, Scalar)>;

/// The left side of a rule, and what it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub name: Integral,
    pub terms: Sum,
}

/// The position of a family in its project, where each part of a declared family counts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FamilyId(pub u8);

impl FamilyId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The integrals of a family that have the same propagators in the denominator. Simpler sectors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sector {
    /// The number of its lines, which are the propagators in the denominator.
    pub size: u8,
    pub family: FamilyId,
    /// Bit `j` stands for propagator `j`.
    pub mask: u32,
}

impl Sector {
    pub fn new(family: FamilyId, mask: u32) -> Self {
        Self { size: mask.count_ones() as u8, family, mask }
    }

    pub fn has(self, line: usize) -> bool {
        self.mask >> line & 1 == 1
    }

    /// The propagators in the denominator.
    pub fn lines(self) -> impl Iterator<Item = usize> + Clone {
        (0..MAX_PROPAGATORS).filter(move |&line| self.has(line))
    }

    /// The sectors with one line less.
    pub fn direct_subsectors(self) -> impl Iterator<Item = Self> {
        self.lines().map(move |line| Self::new(self.family, self.mask ^ 1 << line))
    }

    /// The integral without dots and numerators.
    pub fn corner(self) -> IntegralKey {
        IntegralKey { indices: std::array::from_fn(|line| self.has(line).into()), family: self.family }
    }
}

impl fmt::Display for Sector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "sector {} of family {}", self.mask, self.family.0)
    }
}

/// Powers of the propagators, or a change of them.
pub(crate) type Indices = [i8; MAX_PROPAGATORS];

#[inline]
pub(crate) fn shifted(indices: &Indices, shift: &Indices) -> Indices {
    let mut sum = *indices;
    sum.iter_mut().zip(shift).for_each(|(index, change)| *index = index.wrapping_add(*change));
    sum
}

/// The lines whose entries pass `test`, as a mask.
#[inline]
pub(crate) fn lines_where(indices: &Indices, test: impl Fn(i8) -> bool) -> u32 {
    indices.iter().enumerate().fold(0, |mask, (line, &index)| mask | u32::from(test(index)) << line)
}

/// How far an integral is from the corner of its sector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DotsAndRank {
    /// The powers in the denominator beyond the first.
    pub dots: u32,
    /// The degree of the numerator.
    pub rank: u32,
}

/// An integral in 32 bytes, which is how the solver holds and hashes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IntegralKey {
    pub indices: Indices,
    pub family: FamilyId,
}

impl IntegralKey {
    #[inline]
    fn words(&self) -> [u64; 4] {
        let mut bytes = [0; 32];
        bytes.iter_mut().zip(self.indices).for_each(|(byte, index)| *byte = index as u8);
        let word = |i: usize| u64::from_le_bytes(bytes.as_chunks().0[i]);
        [word(0), word(1), word(2), word(3)]
    }

    #[inline]
    pub fn sector(&self) -> Sector {
        // In each byte: the low seven bits are not all zero, and the sign bit is clear. The product gathers
        // the eight answers in the top byte.
        const LOW: u64 = 0x7f7f_7f7f_7f7f_7f7f;
        let positive =
            |word: u64| (((word & LOW) + LOW) & !word & !LOW).wrapping_mul(0x0002_0408_1020_4081) >> 56;
        let mask = self.words().into_iter().rev().fold(0, |mask, word| mask << 8 | positive(word));
        Sector::new(self.family, mask as u32)
    }

    pub fn dots_and_rank(&self) -> DotsAndRank {
        let sum = |part: fn(i32) -> i32| self.indices.iter().map(|&i| part(i.into()).max(0) as u32).sum();
        DotsAndRank { dots: sum(|index| index - 1), rank: sum(|index| -index) }
    }

    /// Laporta's order: an integral is written in terms of those of lower weight.
    pub fn weight(&self) -> (Sector, DotsAndRank, [u64; 4]) {
        (self.sector(), self.dots_and_rank(), self.sizes())
    }

    /// What orders the integrals of one sector with equal dots and rank.
    #[inline]
    pub fn sizes(&self) -> [u64; 4] {
        let [a, b, c, d] = Self { indices: self.indices.map(i8::wrapping_abs), family: self.family }.words();
        [d, c, b, a]
    }
}

impl Hash for IntegralKey {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [a, b, c, d] = self.words();
        [a, b, c, d ^ u64::from(self.family.0) << 56].into_iter().for_each(|word| state.write_u64(word));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sector_has_the_positive_indices() {
        let mut random = c2z_field::Random::new(1);
        for _ in 0..200 {
            let indices: Indices = std::array::from_fn(|_| (random.word() as i8) >> random.below(8));
            let sector = IntegralKey { indices, family: FamilyId(3) }.sector();
            assert!((0..MAX_PROPAGATORS).all(|line| sector.has(line) == (indices[line] > 0)));
        }
    }
}
