//! Laporta's method: plain identities of all sectors in one elimination.

use std::collections::{BTreeMap, BTreeSet};

use super::block::{Block, Split};
use super::seeds::{LADDER, Reach, Sower};
use super::{Context, Failure, SectorMasters};
use crate::Result;
use crate::ibp::identities::Scope;
use crate::ibp::integral::{Excess, Key, Sector};
use crate::ibp::sectors::Role;
use crate::ibp::trace::trace;

pub(super) struct Laporta<'a> {
    pub block: Block<'a>,
    masters: &'a SectorMasters,
    sower: Sower,
    /// For each sector, what it must reduce, and the next step of its ladder.
    ladders: BTreeMap<Sector, (Reach, usize)>,
}

impl<'a> Laporta<'a> {
    pub fn new(context: &'a Context<'a>, masters: &'a SectorMasters) -> Self {
        Self {
            block: Block::new(context, Scope::All),
            masters,
            sower: Sower::default(),
            ladders: BTreeMap::new(),
        }
    }

    /// Seeds the sectors of `demand` and those below. An identity that takes a line away uses up one power of
    /// the numerator, so the rank falls by one with each line.
    pub fn seed_for(&mut self, demand: &[(Key, u64)]) -> Result<()> {
        let mut open: BTreeMap<Sector, Reach> = BTreeMap::new();
        demand.iter().for_each(|(key, _)| open.entry(key.sector()).or_default().include(key.excess()));
        while let Some((sector, reach)) = open.pop_last() {
            match self.block.context.identities.role(sector) {
                None => {}
                Some(Role::Mapped(image, _)) => open.entry(*image).or_default().extend(reach.corners()),
                Some(Role::Unique { .. }) => {
                    let lower = |Excess { dots, rank }| Excess { dots, rank: rank.max(2) - 1 };
                    sector
                        .children()
                        .for_each(|child| open.entry(child).or_default().extend(reach.corners().map(lower)));
                    self.ladders.insert(sector, (reach, 0));
                    self.climb(sector)?;
                }
            }
        }
        Ok(())
    }

    pub fn sow(&mut self, sector: Sector, reach: &Reach) -> Result<()> {
        self.sower.sow_plain(&mut self.block, sector, reach)?;
        self.sower.sow_symmetries(&mut self.block, sector, reach)
    }

    /// Adds the equalities that hold only without numerators, with up to so many dots.
    pub fn sow_twins(&mut self, sector: Sector, dots: u32) -> Result<()> {
        let reach = Reach::from_iter([Excess { dots, rank: 0 }]);
        let rules = self.block.context.identities.twins(sector);
        rules.iter().try_for_each(|rule| self.sower.sow(&mut self.block, sector, rule, &reach))
    }

    /// Widens the seeds of a sector, unless its ladder is at its end.
    fn climb(&mut self, sector: Sector) -> Result<bool> {
        let before = self.block.pending.len();
        while self.block.pending.len() == before {
            let (reach, step) = self.ladders.entry(sector).or_default();
            let Some(&(dots, rank)) = LADDER.get(*step) else { return Ok(false) };
            *step += 1;
            reach.extend(self.masters.excesses(sector));
            let (reach, seeds) = (reach.clone(), reach.moved(dots, rank));
            self.sower.sow_symmetries(&mut self.block, sector, &reach)?;
            self.sow(sector, &seeds)?;
        }
        Ok(true)
    }

    /// Widens the seeds until nothing but masters remain of `demand`.
    pub fn settle(&mut self, demand: &[(Key, u64)]) -> Result<Split, Failure> {
        loop {
            let split = self.block.split(demand)?;
            let left: Vec<_> =
                split.remainder.iter().map(|(key, _)| *key).filter(|key| !self.masters.has(key)).collect();
            let Some(&highest) = left.last() else { return Ok(split) };
            // What is left in a subsector may go once the sector above is done.
            let sectors: BTreeSet<_> = left.iter().map(Key::sector).collect();
            trace!(
                1,
                "  left {} in {} sectors, top {:?} {:?} step {:?}",
                left.len(),
                sectors.len(),
                highest.sector(),
                highest.excess(),
                self.ladders.get(&highest.sector())
            );
            for sector in sectors.into_iter().filter(|sector| sector.size == highest.sector().size) {
                if !self.climb(sector)? {
                    return Err(Failure::Unreduced(
                        left.into_iter().find(|key| key.sector() == sector).unwrap_or(highest),
                    ));
                }
            }
        }
    }
}
