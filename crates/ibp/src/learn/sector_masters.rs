//! The masters of each sector on its maximal cut, where its subsectors count as zero.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use c2z_algebra::{Error, Result};
use c2z_field::Random;
use rayon::prelude::*;

use super::NumericIdentities;
use super::elimination::Elimination;
use super::seeds::{SeedRange, Seeder, seeds};
use crate::identities::Scope;
use crate::integral::{DotsAndRank, IntegralKey, Sector};
use crate::log::log;
use crate::scalars::pole_at_random_point;
use crate::sectors::{Tier, critical_points};
use crate::tuning::{EXTRA_LEVELS, MASTER_LEVELS};

/// The integrals that the identities of their own sector cannot reduce.
#[derive(Debug)]
pub(crate) struct SectorMasters(BTreeMap<Sector, Vec<IntegralKey>>);

impl SectorMasters {
    pub fn find(numeric: &NumericIdentities<'_>) -> Result<Self> {
        let mut sectors = numeric.identities.unique.clone();
        sectors.retain(|&sector| numeric.identities.tier(sector) != Tier::Auxiliary);
        let done = AtomicU64::new(0);
        let masters = sectors.par_iter().with_max_len(1).map(|&sector| {
            numeric.control.report(
                "masters",
                done.fetch_add(1, Ordering::Relaxed),
                Some(sectors.len() as u64),
            )?;
            let find = || masters_on_cut(numeric, sector);
            Ok((sector, numeric.remembered(format_args!("masters of {sector}"), find)?))
        });
        masters.collect::<Result<_>>().map(Self)
    }

    pub fn of(&self, sector: Sector) -> &[IntegralKey] {
        self.0.get(&sector).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> impl Iterator<Item = IntegralKey> {
        self.0.values().flatten().copied()
    }

    pub fn has(&self, key: &IntegralKey) -> bool {
        self.of(key.sector()).contains(key)
    }

    pub(super) fn dots_and_ranks(&self, sector: Sector) -> impl Iterator<Item = DotsAndRank> {
        self.of(sector).iter().map(IntegralKey::dots_and_rank)
    }
}

/// What remains of the integrals within a level, with the seeds of the next. It is accepted once the critical points
/// confirm its number, or else once one more level leaves it unchanged.
fn masters_on_cut(numeric: &NumericIdentities<'_>, sector: Sector) -> Result<Vec<IntegralKey>> {
    let (mut elimination, mut seeder) = (Elimination::new(numeric, Scope::Sector(sector)), Seeder::default());
    let geometry = &numeric.identities.family(sector.family).geometry;
    let mut random = Random::new(numeric.point.field.modulus() ^ u64::from(sector.mask));
    // A search that starts higher does so because the count has misled it.
    let may_count = numeric.level == *MASTER_LEVELS.start() && !numeric.identities.as_first_format;
    let mut left_of = |elimination: &mut Elimination<'_>, keys: &[IntegralKey]| {
        let reduced = elimination.reduce(&numeric.random_sum(keys.iter().copied(), &mut random))?;
        Ok::<Vec<_>, Error>(reduced.remainder.into_iter().map(|(key, _)| key).collect())
    };
    let (mut before, mut counted, mut basis) = (None, None, Vec::new());
    for level in numeric.level - 1..=numeric.level + EXTRA_LEVELS {
        // The count needs the integrals apart. Once it has failed, orbits keep the wider seeds affordable.
        if level == numeric.level + 1 && basis.is_empty() && numeric.identities.permutations(sector).is_some()
        {
            (elimination, seeder) = (Elimination::by_orbits(numeric, sector), Seeder::default());
        }
        let (mut range, probed) = (SeedRange::triangle(level + 1), SeedRange::triangle(level));
        let probes = probed.all().map(|dots_and_rank| seeds(sector, geometry.size(), dots_and_rank));
        let probes = probes.collect::<Result<Vec<_>>>()?.concat();
        // Most sectors have no master, and far fewer seeds show that.
        if may_count && before.is_none() {
            seeder.seed_plain(&mut elimination, sector, &probed)?;
            if left_of(&mut elimination, &probes)?.is_empty() {
                log!(2, "masters of {sector}: none");
                return Ok(Vec::new());
            }
        }
        seeder.seed_plain(&mut elimination, sector, &range)?;
        // The count knows no symmetries. A basis that meets it shows afterwards how many masters those leave.
        if may_count && basis.is_empty() && elimination.columns.permutations.is_none() {
            let found = left_of(&mut elimination, &probes)?;
            if !found.is_empty() && counted.is_none() {
                let at_the_point = geometry.at(&numeric.point).ok_or_else(pole_at_random_point)?;
                counted = Some(critical_points(&at_the_point, sector, numeric.control)?);
            }
            if counted == Some(Some(found.len())) {
                basis = found;
            }
        }
        range.extend(basis.iter().map(IntegralKey::dots_and_rank));
        seeder.seed_symmetries(&mut elimination, sector, &range)?;
        let masters = left_of(&mut elimination, &[&probes[..], &basis].concat())?;
        log!(2, "masters of {sector}: {} at level {level}, {counted:?} critical points", masters.len());
        // Wider seeds may trade a master for one of higher rank for ever, so in the end its number must do.
        let is_settled = |before: &Vec<_>| {
            *before == masters || (may_count && level > numeric.level && before.len() == masters.len())
        };
        // No master at all is the usual case, and no wider seeds could bring one of these integrals back.
        if masters.iter().all(|master| basis.contains(master)) || before.as_ref().is_some_and(is_settled) {
            return Ok(masters);
        }
        before = Some(masters);
    }
    let name = &numeric.identities.project.topology(sector.family).name;
    Err(Error::Limit(format!(
        "the masters of sector {} of `{name}` do not settle as the seeds widen",
        sector.mask
    )))
}
