//! The seeds of a sector: the integrals at which templates are applied.

use std::sync::Arc;

use c2z_algebra::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elimination::{Elimination, too_many_equations};
use super::tube::Tube;
use crate::identities::{Equation, Template};
use crate::integral::{DotsAndRank, IntegralKey, Sector};
use crate::tuning::{MAX_EQUATIONS, SHORT_EXPANSION};

/// The seeds up to some dots and ranks: for each number of dots, the largest rank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SeedRange(Vec<u32>);

impl Default for SeedRange {
    fn default() -> Self {
        Self(vec![0])
    }
}

impl SeedRange {
    /// Dots and rank add up to at most `level`.
    pub fn triangle(level: u32) -> Self {
        Self((0..=level).rev().collect())
    }

    pub fn include(&mut self, DotsAndRank { dots, rank }: DotsAndRank) {
        self.0.resize(self.0.len().max(dots as usize + 1), 0);
        self.0[..=dots as usize].iter_mut().for_each(|largest| *largest = rank.max(*largest));
    }

    /// The largest rank for each number of dots.
    pub fn outline(&self) -> impl Iterator<Item = DotsAndRank> {
        self.0.iter().enumerate().map(|(dots, &rank)| DotsAndRank { dots: dots as u32, rank })
    }

    /// Every number of dots and rank within the range.
    pub fn all(&self) -> impl Iterator<Item = DotsAndRank> {
        self.outline()
            .flat_map(|DotsAndRank { dots, rank }| (0..=rank).map(move |rank| DotsAndRank { dots, rank }))
    }

    pub fn dots(&self) -> u32 {
        self.0.len() as u32 - 1
    }

    /// With so many more dots and so much more rank, or less as far as there is any.
    pub fn moved(&self, dots: i32, rank: i32) -> Self {
        let moved = |largest: DotsAndRank| DotsAndRank {
            dots: largest.dots.saturating_add_signed(dots),
            rank: largest.rank.saturating_add_signed(rank),
        };
        self.outline().map(moved).collect()
    }
}

impl Extend<DotsAndRank> for SeedRange {
    fn extend<I: IntoIterator<Item = DotsAndRank>>(&mut self, dots_and_ranks: I) {
        dots_and_ranks.into_iter().for_each(|dots_and_rank| self.include(dots_and_rank));
    }
}

impl FromIterator<DotsAndRank> for SeedRange {
    fn from_iter<I: IntoIterator<Item = DotsAndRank>>(dots_and_ranks: I) -> Self {
        let mut range = Self::default();
        range.extend(dots_and_ranks);
        range
    }
}

/// The integrals of `sector` with exactly these dots and this rank, in a family of `size` propagators.
pub(super) fn seeds(sector: Sector, size: usize, dots_and_rank: DotsAndRank) -> Result<Vec<IntegralKey>> {
    let (lines, others): (Vec<_>, Vec<_>) = (0..size).partition(|&line| sector.has(line));
    // Each seed goes with the first place that may still change, so that none is made twice.
    let mut seeds = vec![(sector.corner(), 0)];
    for (places, count, step) in [(lines, dots_and_rank.dots, 1), (others, dots_and_rank.rank, -1)] {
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

/// Hands an elimination each equation once.
#[derive(Default)]
pub(super) struct Seeder {
    /// With the address of the template.
    seeded: FxHashSet<(usize, Sector, DotsAndRank)>,
    /// If it is there, ranges count from its paths. Symmetries stay at the corner, since they would leave the tube.
    tube: Option<Tube>,
    /// For the address of each template, whether it has had the seed of the tube with each number.
    seeded_in_tube: FxHashMap<usize, Vec<bool>>,
}

impl Seeder {
    pub fn within(tube: Tube) -> Self {
        Self { tube: Some(tube), ..Self::default() }
    }

    pub fn reach_further_back(&mut self) {
        self.tube.iter_mut().for_each(Tube::reach_further_back);
    }

    /// Adds `template` at the seeds within `range`.
    pub fn seed_with(
        &mut self,
        elimination: &mut Elimination<'_>,
        sector: Sector,
        template: &Arc<Template>,
        range: &SeedRange,
    ) -> Result<()> {
        let numeric = elimination.numeric;
        let size = numeric.identities.family(sector.family).geometry.size();
        if let Some(tube) = self.tube.as_mut().filter(|_| !matches!(**template, Template::Symmetry(_))) {
            let seeded = self.seeded_in_tube.entry(Arc::as_ptr(template) as usize).or_default();
            for beyond in range.all() {
                for &(seed, number) in tube.seeds(beyond)? {
                    seeded.resize(seeded.len().max(number as usize + 1), false);
                    if !std::mem::replace(&mut seeded[number as usize], true) {
                        elimination.pending.push(Equation { template: Arc::clone(template), seed });
                    }
                }
                if elimination.pending.len() > MAX_EQUATIONS {
                    return Err(too_many_equations());
                }
            }
            return numeric.control.check();
        }
        for dots_and_rank in range.all().filter(|&dots_and_rank| {
            self.seeded.insert((Arc::as_ptr(template) as usize, sector, dots_and_rank))
        }) {
            // Divergences lead to the simplest integrals, so long expansions are needed among those alone.
            let takes_all = !matches!(**template, Template::Symmetry(_))
                || dots_and_rank.dots + dots_and_rank.rank <= numeric.level;
            // The permutations take the identities of one seed to those of another.
            let orbits =
                elimination.columns.permutations.filter(|_| !matches!(**template, Template::Symmetry(_)));
            let seeds = seeds(sector, size, dots_and_rank)?.into_iter();
            let seeds = seeds.filter(|seed| orbits.is_none_or(|permutations| permutations.is_simplest(seed)));
            let seeds = seeds.filter(|seed| {
                takes_all || template.expansion(seed, numeric.identities.field()) <= SHORT_EXPANSION
            });
            elimination.pending.extend(seeds.map(|seed| Equation { template: Arc::clone(template), seed }));
            if elimination.pending.len() > MAX_EQUATIONS {
                return Err(too_many_equations());
            }
        }
        numeric.control.check()
    }

    pub fn seed_plain(
        &mut self,
        elimination: &mut Elimination<'_>,
        sector: Sector,
        range: &SeedRange,
    ) -> Result<()> {
        let templates = &elimination.numeric.identities.family(sector.family).plain;
        templates.iter().try_for_each(|template| self.seed_with(elimination, sector, template, range))?;
        // These add no dot, so they need one more to reach the same integrals.
        self.seed_null_products(elimination, sector, &range.moved(1, 0))
    }

    pub fn seed_null_products(
        &mut self,
        elimination: &mut Elimination<'_>,
        sector: Sector,
        range: &SeedRange,
    ) -> Result<()> {
        let templates = &elimination.numeric.identities.family(sector.family).null_products;
        templates.iter().try_for_each(|template| self.seed_with(elimination, sector, template, range))
    }

    pub fn seed_symmetries(
        &mut self,
        elimination: &mut Elimination<'_>,
        sector: Sector,
        range: &SeedRange,
    ) -> Result<()> {
        let templates = elimination.numeric.identities.symmetries(sector);
        templates.iter().try_for_each(|template| self.seed_with(elimination, sector, template, range))
    }
}
