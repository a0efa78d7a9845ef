//! The master integrals: first those of each sector on its maximal cut, then the relations among them that
//! only higher sectors give.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use c2z_field::Random;
use rayon::prelude::*;

use super::block::Block;
use super::laporta::Laporta;
use super::seeds::{Reach, Sower, seeds};
use super::{Context, Failure};
use crate::ibp::identities::{Equation, Scope};
use crate::ibp::integral::{Excess, Key, Sector};
use crate::ibp::trace::trace;
use crate::{Error, Result};

/// How many levels of seeds are tried beyond the first.
const EXTRA_LEVELS: u32 = 6;

/// The integrals that the identities of their own sector cannot reduce.
#[derive(Debug)]
pub(in crate::ibp) struct SectorMasters(BTreeMap<Sector, Vec<Key>>);

impl SectorMasters {
    pub fn find(context: &Context<'_>) -> Result<Self> {
        let (sectors, done) = (&context.identities.unique, AtomicU64::new(0));
        let masters = sectors.par_iter().map(|&sector| {
            context.control.report(
                "masters",
                done.fetch_add(1, Ordering::Relaxed),
                Some(sectors.len() as u64),
            )?;
            Ok((sector, masters_on_cut(context, sector)?))
        });
        masters.collect::<Result<_>>().map(Self)
    }

    pub fn of(&self, sector: Sector) -> &[Key] {
        self.0.get(&sector).map_or(&[], Vec::as_slice)
    }

    pub fn has(&self, key: &Key) -> bool {
        self.of(key.sector()).contains(key)
    }

    pub(super) fn excesses(&self, sector: Sector) -> impl Iterator<Item = Excess> {
        self.of(sector).iter().map(Key::excess)
    }
}

/// What remains of the integrals within a level, with the seeds of the next. It is accepted once one more
/// level, which is one more dot and one more rank, leaves it as it is.
fn masters_on_cut(context: &Context<'_>, sector: Sector) -> Result<Vec<Key>> {
    let (mut block, mut sower) = (Block::new(context, Scope::Sector(sector)), Sower::default());
    let size = context.identities.family(sector.family).geometry.size();
    let mut random = Random::new(context.point.field.modulus() ^ u64::from(sector.mask));
    let mut before = None;
    for level in context.level - 1..=context.level + EXTRA_LEVELS {
        let reach = Reach::triangle(level + 1);
        sower.sow_plain(&mut block, sector, &reach)?;
        sower.sow_symmetries(&mut block, sector, &reach)?;
        let probes = Reach::triangle(level)
            .cells()
            .map(|excess| seeds(sector, size, excess))
            .collect::<Result<Vec<_>>>()?;
        let split = block.split(&context.mix(probes.into_iter().flatten(), &mut random))?;
        let masters: Vec<_> = split.remainder.into_iter().map(|(key, _)| key).collect();
        // Most sectors have no master, and no wider seeds could bring one of these integrals back.
        if masters.is_empty() || before.as_ref() == Some(&masters) {
            return Ok(masters);
        }
        before = Some(masters);
    }
    let name = &context.identities.project.topology(sector.family).name;
    Err(Error::Limit(format!(
        "the masters of sector {} of `{name}` do not settle as the seeds widen",
        sector.mask
    )))
}

/// The masters of all sectors together.
#[derive(Debug)]
pub(in crate::ibp) struct Masters {
    pub of_sectors: SectorMasters,
    /// Those that are independent, simplest first.
    pub independent: Vec<Key>,
    /// The equations that write the others in them.
    pub relations: Vec<Equation>,
}

impl Masters {
    pub fn find(
        context: &Context<'_>,
        of_sectors: SectorMasters,
        random: &mut Random,
    ) -> Result<Self, Failure> {
        trace!(
            1,
            "cut masters {} in {} sectors",
            of_sectors.0.values().flatten().count(),
            of_sectors.0.len()
        );
        let demand = context.mix(of_sectors.0.values().flatten().copied(), random);
        let mut laporta = Laporta::new(context, &of_sectors);
        let mut before = None;
        for level in context.level - 1.. {
            for &sector in &context.identities.unique {
                laporta.sow(sector, &Reach::triangle(level))?;
                laporta.sow_twins(sector, level)?;
            }
            let split = laporta.settle(&demand)?;
            trace!(1, "level {level} masters {}", split.remainder.len());
            if before.replace(split.remainder.len()) == Some(split.remainder.len()) {
                let relations = laporta.block.used(&split);
                let independent = split.remainder.into_iter().map(|(key, _)| key).collect();
                return Ok(Self { of_sectors, independent, relations });
            }
        }
        unreachable!("the number of masters cannot fall for ever")
    }
}
