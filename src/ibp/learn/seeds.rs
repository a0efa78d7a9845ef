//! The seeds of a sector, and the ladder on which they widen.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::block::{Block, MAX_EQUATIONS, too_many_equations};
use crate::Result;
use crate::ibp::identities::{Equation, Rule};
use crate::ibp::integral::{Excess, Key, Sector};

/// A set of excesses that holds the smaller ones too: for each number of dots, the largest rank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Reach(Vec<u32>);

impl Default for Reach {
    fn default() -> Self {
        Self(vec![0])
    }
}

impl Reach {
    /// Dots and rank add up to at most `level`.
    pub fn triangle(level: u32) -> Self {
        Self((0..=level).rev().collect())
    }

    pub fn include(&mut self, Excess { dots, rank }: Excess) {
        self.0.resize(self.0.len().max(dots as usize + 1), 0);
        self.0[..=dots as usize].iter_mut().for_each(|largest| *largest = rank.max(*largest));
    }

    pub fn corners(&self) -> impl Iterator<Item = Excess> {
        self.0.iter().enumerate().map(|(dots, &rank)| Excess { dots: dots as u32, rank })
    }

    pub fn cells(&self) -> impl Iterator<Item = Excess> {
        self.corners().flat_map(|Excess { dots, rank }| (0..=rank).map(move |rank| Excess { dots, rank }))
    }

    pub fn dots(&self) -> u32 {
        self.0.len() as u32 - 1
    }

    /// With so many more dots and so much more rank, or less as far as there is any.
    pub fn moved(&self, dots: i32, rank: i32) -> Self {
        let moved = |corner: Excess| Excess {
            dots: corner.dots.saturating_add_signed(dots),
            rank: corner.rank.saturating_add_signed(rank),
        };
        self.corners().map(moved).collect()
    }
}

impl Extend<Excess> for Reach {
    fn extend<I: IntoIterator<Item = Excess>>(&mut self, excesses: I) {
        excesses.into_iter().for_each(|excess| self.include(excess));
    }
}

impl FromIterator<Excess> for Reach {
    fn from_iter<I: IntoIterator<Item = Excess>>(excesses: I) -> Self {
        let mut reach = Self::default();
        reach.extend(excesses);
        reach
    }
}

/// The dots and the rank that the seeds of plain identities have beyond the integrals to reduce, step by
/// step. An identity adds a dot, so it starts with one less.
pub(super) const LADDER: [(i32, i32); 10] =
    [(-1, 0), (0, -1), (0, 0), (-1, 1), (0, 1), (1, 0), (1, 1), (1, 2), (2, 2), (3, 3)];

/// The integrals of `sector` with exactly this excess, in a family of `size` propagators.
pub(super) fn seeds(sector: Sector, size: usize, excess: Excess) -> Result<Vec<Key>> {
    let (lines, others): (Vec<_>, Vec<_>) = (0..size).partition(|&line| sector.has(line));
    // Each seed goes with the first place that may still change, so that none is made twice.
    let mut seeds = vec![(sector.corner(), 0)];
    for (places, count, step) in [(lines, excess.dots, 1), (others, excess.rank, -1)] {
        seeds.iter_mut().for_each(|(_, first)| *first = 0);
        for _ in 0..count {
            let longer =
                seeds.iter().flat_map(|&(seed, first)| (first..places.len()).map(move |place| (seed, place)));
            seeds = longer.take(MAX_EQUATIONS / 4 + 1).collect();
            if seeds.len() > MAX_EQUATIONS / 4 {
                return Err(too_many_equations());
            }
            seeds.iter_mut().for_each(|(seed, place)| seed.indices[places[*place]] += step);
        }
    }
    Ok(seeds.into_iter().map(|(seed, _)| seed).collect())
}

/// A symmetry that makes at most so many terms of a numerator is as cheap as an identity.
const SHORT_EXPANSION: f64 = 32.5;

/// Hands a block each equation once.
#[derive(Default)]
pub(super) struct Sower {
    /// With the address of the rule.
    sown: FxHashSet<(usize, Sector, Excess)>,
}

impl Sower {
    /// Adds `rule` at the seeds within `reach`.
    pub fn sow(
        &mut self,
        block: &mut Block<'_>,
        sector: Sector,
        rule: &Arc<Rule>,
        reach: &Reach,
    ) -> Result<()> {
        let context = block.context;
        let size = context.identities.family(sector.family).geometry.size();
        for excess in
            reach.cells().filter(|&excess| self.sown.insert((Arc::as_ptr(rule) as usize, sector, excess)))
        {
            // Divergences lead to the simplest integrals, so long expansions are needed among those alone.
            let takes_all =
                matches!(**rule, Rule::Divergence(_)) || excess.dots + excess.rank <= context.level;
            let seeds = seeds(sector, size, excess)?.into_iter();
            let seeds = seeds.filter(|seed| {
                takes_all || rule.expansion(seed, context.identities.field()) <= SHORT_EXPANSION
            });
            block.pending.extend(seeds.map(|seed| Equation { rule: Arc::clone(rule), seed }));
            if block.pending.len() > MAX_EQUATIONS {
                return Err(too_many_equations());
            }
        }
        context.control.check()
    }

    pub fn sow_plain(&mut self, block: &mut Block<'_>, sector: Sector, reach: &Reach) -> Result<()> {
        let rules = &block.context.identities.family(sector.family).plain;
        rules.iter().try_for_each(|rule| self.sow(block, sector, rule, reach))
    }

    pub fn sow_symmetries(&mut self, block: &mut Block<'_>, sector: Sector, reach: &Reach) -> Result<()> {
        let rules = block.context.identities.symmetries(sector);
        rules.iter().try_for_each(|rule| self.sow(block, sector, rule, reach))
    }
}
