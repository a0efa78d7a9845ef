//! Learning, at one random point modulo a prime, what the masters are and which equations the targets need.
//!
//! All targets go through the elimination together, as one random combination. An equation or an integral
//! with the weight zero in its reduction has the weight zero in that of every target, and is dropped.

mod block;
mod choice;
mod descent;
mod echelon;
mod laporta;
mod masters;
mod seeds;

use c2z_field::Random;
pub(super) use choice::Syzygies;
pub(super) use descent::Descent;
pub(super) use masters::{Masters, SectorMasters};

use super::identities::{Equation, Identities, Scope};
use super::integral::Key;
use super::scalars::Point;
use crate::control::Control;
use crate::{Error, PrimeField, Result};

/// Integrals with their coefficients at a point.
pub(super) type Combination = Vec<(Key, u64)>;

/// What all eliminations at one point share.
pub(super) struct Context<'a> {
    pub identities: &'a Identities<'a>,
    pub point: Point<PrimeField>,
    /// The search for masters looks at least at the integrals with so many dots and numerators together.
    pub level: u32,
    pub control: &'a Control,
}

impl<'a> Context<'a> {
    /// At a fresh prime and point.
    pub fn new(
        identities: &'a Identities<'a>,
        level: u32,
        control: &'a Control,
        random: &mut Random,
    ) -> Self {
        let point =
            Point::random(PrimeField::random(random), identities.project.externals.symbols.len(), random);
        Self { identities, point, level, control }
    }

    /// Those of `equations` that are independent and that the reduction of `demand` takes.
    pub fn needed(&self, equations: Vec<Equation>, demand: &[(Key, u64)]) -> Result<Vec<Equation>> {
        let mut block = block::Block::of(self, Scope::All, equations);
        let split = block.split(demand)?;
        Ok(block.used(&split))
    }

    /// The integrals of `scope` that `equations` are solved for, in Laporta's order.
    pub fn unknowns(&self, scope: Scope, equations: Vec<Equation>) -> Result<Vec<Key>> {
        let mut block = block::Block::of(self, scope, equations);
        block.split(&[])?;
        Ok(block.unknowns())
    }

    /// A random combination of `keys`.
    pub fn mix(&self, keys: impl IntoIterator<Item = Key>, random: &mut Random) -> Combination {
        keys.into_iter().map(|key| (key, 1 + random.below(self.point.field.modulus() - 1))).collect()
    }
}

/// A square system that is solved at each sample point, given the solutions of the stages below it.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub scope: Scope,
    pub equations: Vec<Equation>,
    /// One for each equation, in Laporta's order. Any other integral of the scope but a master cancels.
    pub unknowns: Vec<Key>,
    /// The integrals that the targets and the stages above ask for.
    pub wanted: Vec<Key>,
    /// The masters that they are written in.
    pub masters: Vec<Key>,
}

/// Why learning ended without a result.
#[derive(Debug)]
pub(super) enum Failure {
    /// The widest seeds leave this integral, which is no known master. A wider search may find it to be one.
    Unreduced(Key),
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}
