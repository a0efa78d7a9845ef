//! The finest grading of some vectors, as a hash of the degree.
//!
//! Ideals with a symmetry are often homogeneous in many degrees at once. Each matrix then falls apart into
//! blocks, which fit the cache and go to different threads.

use c2z_field::Random;

use super::{Packing, Tag, by_key};
use crate::tuning::MOST_CLASS_UNKNOWNS;

const PRIME: u64 = (1 << 31) - 1;

/// A hash of a term's degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u32);

impl Class {
    /// A number that sorts as the class does.
    pub fn key(self) -> u64 {
        self.0.into()
    }
}

/// A weight modulo a prime for each variable, and then for each component.
#[derive(Debug)]
pub struct Classes(Vec<u64>);

impl Classes {
    /// Weights under which the two terms of each pair agree, unless one degree says as much.
    pub fn find<'a>(
        packing: Packing,
        pairs: impl Iterator<Item = (&'a [u64], &'a [u64])> + Clone,
    ) -> Option<Self> {
        let rank = pairs.clone().map(|(_, term)| Tag::of(term).index() + 1).max()?;
        let unknowns = Some(packing.variables + rank).filter(|&unknowns| unknowns <= MOST_CLASS_UNKNOWNS)?;
        let unit = |one| Self((0..unknowns).map(|index| u64::from(index == one)).collect());
        let mut solutions: Vec<_> = (0..unknowns).map(unit).collect();
        let mut random = Random::new(0);
        let mut mixed = Self::mix(&solutions, &mut random);
        loop {
            let before = solutions.len();
            for (a, b) in pairs.clone() {
                let gap = |weights: &Self| {
                    (u64::from(weights.of(packing, a).0) + PRIME - u64::from(weights.of(packing, b).0))
                        % PRIME
                };
                if gap(&mixed) == 0 {
                    continue;
                }
                let pivot = solutions.swap_remove(solutions.iter().position(|solution| gap(solution) != 0)?);
                // One solution shifts all components alike, and one is the degree.
                if solutions.len() <= 2 {
                    return None;
                }
                for solution in &mut solutions {
                    let (own, other) = (gap(&pivot), PRIME - gap(solution));
                    solution
                        .0
                        .iter_mut()
                        .zip(&pivot.0)
                        .for_each(|(a, b)| *a = (*a * own + b * other) % PRIME);
                }
                mixed = Self::mix(&solutions, &mut random);
            }
            if solutions.len() == before {
                return Some(mixed);
            }
        }
    }

    fn mix(solutions: &[Self], random: &mut Random) -> Self {
        let mut sum = vec![0; solutions[0].0.len()];
        for solution in solutions {
            let factor = random.below(PRIME);
            sum.iter_mut().zip(&solution.0).for_each(|(sum, weight)| *sum = (*sum + factor * weight) % PRIME);
        }
        Self(sum)
    }

    pub fn of(&self, packing: Packing, term: &[u64]) -> Class {
        let shift = self.0.get(packing.variables + Tag::of(term).index()).copied().unwrap_or(0);
        let add = |sum: u64, (variable, exponent): (usize, u32)| {
            // 2³¹ is 1 modulo the prime, so this keeps the residue and makes room for the next product.
            (sum & PRIME) + (sum >> 31) + self.0[variable] * u64::from(exponent)
        };
        Class((packing.powers(term).fold(shift, add) % PRIME) as u32)
    }
}

/// Splits positions into batches of whole classes, each with at least `least` of them but for the last.
pub fn batches(classes: impl Iterator<Item = Class>, least: usize) -> Vec<Vec<usize>> {
    let classes: Vec<_> = classes.collect();
    let sorted = by_key(classes.iter().map(|class| class.key()));
    let mut batches: Vec<Vec<usize>> = Vec::new();
    for class in sorted.chunk_by(|&a, &b| classes[a] == classes[b]) {
        let positions = class.iter().copied();
        match batches.last_mut().filter(|batch| batch.len() < least) {
            Some(batch) => batch.extend(positions),
            None => batches.push(positions.collect()),
        }
    }
    batches
}
