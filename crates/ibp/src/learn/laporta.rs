//! Laporta's method: plain identities of all sectors in one elimination.

use std::collections::{BTreeMap, BTreeSet};

use c2z_algebra::Result;

use super::elimination::{Elimination, Reduced};
use super::seeds::{SeedRange, Seeder};
use super::{LearnError, NumericIdentities, SectorMasters};
use crate::identities::Scope;
use crate::integral::{DotsAndRank, IntegralKey, Sector};
use crate::log::log;
use crate::sectors::SectorKind;
use crate::tuning::PLAIN_SEED_STEPS;

pub(super) struct Laporta<'a> {
    pub elimination: Elimination<'a>,
    masters: &'a SectorMasters,
    seeder: Seeder,
    /// For each sector, what it must reduce, and the next of the steps by which its seeds widen.
    ranges: BTreeMap<Sector, (SeedRange, usize)>,
}

impl<'a> Laporta<'a> {
    pub fn new(numeric: &'a NumericIdentities<'a>, masters: &'a SectorMasters) -> Self {
        Self {
            elimination: Elimination::new(numeric, Scope::All),
            masters,
            seeder: Seeder::default(),
            ranges: BTreeMap::new(),
        }
    }

    /// Seeds the sectors of `requested` and those below. An identity that takes a line away uses up one power of
    /// the numerator, so the rank falls by one with each line.
    pub fn seed_for(&mut self, requested: &[(IntegralKey, u64)]) -> Result<()> {
        let mut open: BTreeMap<Sector, SeedRange> = BTreeMap::new();
        requested
            .iter()
            .for_each(|(key, _)| open.entry(key.sector()).or_default().include(key.dots_and_rank()));
        while let Some((sector, range)) = open.pop_last() {
            match self.elimination.numeric.identities.kind(sector) {
                None if self.elimination.numeric.identities.is_declared_zero(sector) => {
                    sector
                        .direct_subsectors()
                        .for_each(|subsector| open.entry(subsector).or_default().extend(range.outline()));
                }
                None => {}
                Some(SectorKind::Mapped(image, _)) => open.entry(*image).or_default().extend(range.outline()),
                Some(SectorKind::Unique { .. }) => {
                    let lower = |DotsAndRank { dots, rank }| DotsAndRank { dots, rank: rank.max(2) - 1 };
                    sector.direct_subsectors().for_each(|subsector| {
                        open.entry(subsector).or_default().extend(range.outline().map(lower))
                    });
                    let (known, step) = self.ranges.entry(sector).or_default();
                    known.extend(range.outline());
                    *step = 0;
                    self.widen(sector)?;
                }
            }
        }
        Ok(())
    }

    pub fn seed_sector(&mut self, sector: Sector, range: &SeedRange) -> Result<()> {
        self.seeder.seed_plain(&mut self.elimination, sector, range)?;
        self.seeder.seed_symmetries(&mut self.elimination, sector, range)
    }

    /// Adds the equalities that hold only without numerators, with up to so many dots.
    pub fn seed_renamings(&mut self, sector: Sector, dots: u32) -> Result<()> {
        let range = SeedRange::from_iter([DotsAndRank { dots, rank: 0 }]);
        let templates = self.elimination.numeric.identities.renamings(sector);
        templates
            .iter()
            .try_for_each(|template| self.seeder.seed_with(&mut self.elimination, sector, template, &range))
    }

    /// Widens the seeds of a sector, unless they are at their widest.
    fn widen(&mut self, sector: Sector) -> Result<bool> {
        let before = self.elimination.pending.len();
        while self.elimination.pending.len() == before {
            let (range, step) = self.ranges.entry(sector).or_default();
            let Some(&(dots, rank)) = PLAIN_SEED_STEPS.get(*step) else { return Ok(false) };
            *step += 1;
            range.extend(self.masters.dots_and_ranks(sector));
            let (range, seeds) = (range.clone(), range.moved(dots, rank));
            self.seeder.seed_symmetries(&mut self.elimination, sector, &range)?;
            self.seed_sector(sector, &seeds)?;
        }
        Ok(true)
    }

    /// Widens the seeds until nothing but masters remain of `requested`.
    pub fn reduce_to_masters(&mut self, requested: &[(IntegralKey, u64)]) -> Result<Reduced, LearnError> {
        loop {
            let reduced = self.elimination.reduce(requested)?;
            let left: Vec<_> =
                reduced.remainder.iter().map(|(key, _)| *key).filter(|key| !self.masters.has(key)).collect();
            let Some(&highest) = left.last() else { return Ok(reduced) };
            // What is left in a subsector may go once the sector above is done.
            let sectors: BTreeSet<_> = left.iter().map(IntegralKey::sector).collect();
            log!(
                1,
                "  left {} in {} sectors, top {:?} {:?} step {:?}",
                left.len(),
                sectors.len(),
                highest.sector(),
                highest.dots_and_rank(),
                self.ranges.get(&highest.sector())
            );
            for sector in sectors.into_iter().filter(|sector| sector.size == highest.sector().size) {
                if !self.widen(sector)? {
                    return Err(LearnError::Unreduced(
                        left.into_iter().find(|key| key.sector() == sector).unwrap_or(highest),
                    ));
                }
            }
        }
    }
}
