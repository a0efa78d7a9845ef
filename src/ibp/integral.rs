//! Integrals and sectors, as callers name them and as the solver packs them.

use std::fmt;
use std::hash::{Hash, Hasher};

/// The largest number of propagators in a family.
pub(super) const MAX_PROPAGATORS: usize = 31;
/// The largest number of families in a project.
pub(super) const MAX_FAMILIES: usize = 256;
/// The most dots, and the largest rank, of a target. The rest of an `i8` is room for seeds and their shifts.
pub(super) const MAX_EXCESS: u32 = 60;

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
        let indices: Vec<_> = self.indices.iter().map(i32::to_string).collect();
        write!(f, "{}[{}]", self.family, indices.join(","))
    }
}

/// The position of a family in its project.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FamilyId(pub u8);

impl FamilyId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The integrals of a family that have the same propagators in the denominator. Simpler sectors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Sector {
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
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.lines().map(move |line| Self::new(self.family, self.mask ^ 1 << line))
    }

    /// The integral without dots and numerators.
    pub fn corner(self) -> Key {
        Key { indices: std::array::from_fn(|line| self.has(line).into()), family: self.family }
    }
}

/// Powers of the propagators, or a change of them.
pub(super) type Indices = [i8; MAX_PROPAGATORS];

#[inline]
pub(super) fn shifted(indices: &Indices, shift: &Indices) -> Indices {
    let mut sum = *indices;
    sum.iter_mut().zip(shift).for_each(|(index, change)| *index = index.wrapping_add(*change));
    sum
}

/// The lines whose entries pass `test`, as a mask.
#[inline]
pub(super) fn lines_where(indices: &Indices, test: impl Fn(i8) -> bool) -> u32 {
    indices.iter().enumerate().fold(0, |mask, (line, &index)| mask | u32::from(test(index)) << line)
}

/// How far an integral is from the corner of its sector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Excess {
    /// The powers in the denominator beyond the first.
    pub dots: u32,
    /// The degree of the numerator.
    pub rank: u32,
}

/// An integral in 32 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key {
    pub indices: Indices,
    pub family: FamilyId,
}

impl Key {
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

    pub fn excess(&self) -> Excess {
        let sum = |part: fn(i32) -> i32| self.indices.iter().map(|&i| part(i.into()).max(0) as u32).sum();
        Excess { dots: sum(|index| index - 1), rank: sum(|index| -index) }
    }

    /// Laporta's order: an integral is written in terms of those of lower weight.
    pub fn weight(&self) -> (Sector, Excess, [u64; 4]) {
        let sizes = Self { indices: self.indices.map(i8::wrapping_abs), family: self.family };
        let [a, b, c, d] = sizes.words();
        (self.sector(), self.excess(), [d, c, b, a])
    }
}

impl Hash for Key {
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
            let sector = Key { indices, family: FamilyId(3) }.sector();
            assert!((0..MAX_PROPAGATORS).all(|line| sector.has(line) == (indices[line] > 0)));
        }
    }
}
