//! The walk through the sectors: first the zero ones are dropped, then equal ones are mapped to each other.

use std::collections::{BTreeMap, BTreeSet};

use c2z_algebra::control::Control;
use c2z_algebra::{Error, Result};
use c2z_prime::PrimeField;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::region::{Region, Tier};
use super::symanzik::Symanzik;
use super::symmetries::{Fingerprints, Symmetry, SymmetryFilter, SymmetrySearch};
use crate::Project;
use crate::family::Geometry;
use crate::integral::{FamilyId, Sector};
use crate::scalars::{Point, pole_at_random_point};
use crate::tuning::{MANY_SECTORS, MAX_SECTORS};

/// What symmetries say about a sector that is not zero.
#[derive(Clone, Debug)]
pub(crate) enum SectorKind<S> {
    /// Its integrals are reduced where they are.
    Unique {
        /// They take the sector to itself.
        symmetries: Vec<S>,
        /// Renamings of the lines that no change of momenta gives, but that turn U + F into that of this sector
        /// or a simpler one. They hold for integrals without a numerator, such as products of bubbles.
        renamings: Vec<(Sector, S)>,
        /// If the sector has many symmetries, generators of those that only permute the propagators.
        permutations: Vec<S>,
    },
    /// A symmetry takes it to a simpler, unique sector.
    Mapped(Sector, S),
}

impl<S> SectorKind<S> {
    /// Of a sector without symmetries.
    pub fn plain() -> Self {
        Self::Unique { symmetries: Vec::new(), renamings: Vec::new(), permutations: Vec::new() }
    }
}

/// The sectors that a reduction passes through.
#[derive(Debug)]
pub(crate) struct Sectors {
    /// Of those that are not zero.
    pub kinds: BTreeMap<Sector, SectorKind<Symmetry>>,
    /// Of those that lie above the top sectors.
    pub tiers: FxHashMap<Sector, Tier>,
}

/// Finds the sectors of `region` that are not zero and their symmetries, which may lead to earlier families.
/// Without a filter no symmetry is sought.
pub(crate) fn classify(
    project: &Project,
    region: &Region,
    point: &Point<PrimeField>,
    is_usable: Option<SymmetryFilter<'_>>,
    control: &Control,
) -> Result<Sectors> {
    let families = &project.topologies[..region.families.last().map_or(0, |last| last.index() + 1)];
    let numeric = families.iter().map(|topology| topology.geometry.at(point));
    let numeric: Vec<_> = numeric.collect::<Option<_>>().ok_or_else(pole_at_random_point)?;
    let mut fingerprints = nonzero_sectors(project, region, &numeric, control)?;
    fingerprints.sort_by_cached_key(|fingerprints| {
        (region.tier(project, fingerprints.sector()), fingerprints.sector())
    });
    let kinds = match is_usable.filter(|_| !families.is_empty()) {
        None => {
            fingerprints.iter().map(|fingerprints| (fingerprints.sector(), SectorKind::plain())).collect()
        }
        Some(is_usable) => {
            let search =
                SymmetrySearch::new(project, &numeric, point, is_usable).ok_or_else(pole_at_random_point)?;
            find_symmetries(&search, &numeric, &fingerprints, control)?
        }
    };
    let kinds = within_reach(project, region, kinds);
    let tiers = kinds.keys().map(|&sector| (sector, region.tier(project, sector)));
    Ok(Sectors { tiers: tiers.filter(|(_, tier)| *tier != Tier::Declared).collect(), kinds })
}

fn nonzero_sectors(
    project: &Project,
    region: &Region,
    numeric: &[Geometry<PrimeField>],
    control: &Control,
) -> Result<Vec<Fingerprints>> {
    let (mut seen, mut fingerprints) = (BTreeSet::new(), Vec::new());
    for (family, geometry) in (0..=u8::MAX).map(FamilyId).zip(numeric) {
        let (topology, squares) = (project.topology(family), geometry.squares());
        let tops = region.top_sectors(project, family, squares);
        let whole = Symanzik::new(geometry, Sector::new(family, tops.iter().fold(0, |all, top| all | top)));
        let mut open: Vec<_> = tops.into_iter().map(|mask| Sector::new(family, mask)).collect();
        while let Some(sector) = open.pop() {
            if topology.excludes(sector.mask) || !seen.insert(sector) {
                continue;
            }
            control.report("sectors", seen.len() as u64, None)?;
            if seen.len() > MAX_SECTORS {
                return Err(Error::Limit(format!(
                    "more than {MAX_SECTORS} sectors; give `top_level_sectors`"
                )));
            }
            // The subsectors of a scaleless sector are scaleless.
            let polynomial = whole.restrict(sector);
            if polynomial.is_scaleless() {
                continue;
            }
            open.extend(sector.direct_subsectors());
            if !topology.zero_sectors.contains(&sector.mask) {
                fingerprints.push(Fingerprints::new(&polynomial, topology.cuts, topology.cuts & !squares));
            }
        }
    }
    Ok(fingerprints)
}

/// Maps each sector to the first of `fingerprints` that it equals.
fn find_symmetries(
    search: &SymmetrySearch<'_>,
    numeric: &[Geometry<PrimeField>],
    fingerprints: &[Fingerprints],
    control: &Control,
) -> Result<BTreeMap<Sector, SectorKind<Symmetry>>> {
    let mut classes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for fingerprints in fingerprints {
        let sector = fingerprints.sector();
        let loops = numeric[sector.family.index()].loops;
        classes.entry((loops, sector.size, fingerprints.summary())).or_default().push(fingerprints);
    }
    let kinds = classes.into_par_iter().map(|(_, class)| {
        let (mut unique, mut kinds) = (Vec::<&Fingerprints>::new(), Vec::new());
        for fingerprints in class {
            control.check()?;
            let image = unique
                .iter()
                .find_map(|to| Some(SectorKind::Mapped(to.sector(), search.between(fingerprints, to)?)));
            let kind = image.unwrap_or_else(|| {
                let (symmetries, mut renamings) = search.within(fingerprints);
                renamings
                    .extend(unique.iter().find_map(|other| search.renaming_between(fingerprints, other)));
                unique.push(fingerprints);
                SectorKind::Unique { symmetries, renamings, permutations: search.permutations(fingerprints) }
            });
            kinds.push((fingerprints.sector(), kind));
        }
        Ok(kinds)
    });
    Ok(kinds.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// Keeps the families of `region`, and what their symmetries lead to. In large ones, a few low targets keep only what
/// they reach, and so do without relations that higher sectors might give.
fn within_reach(
    project: &Project,
    region: &Region,
    mut kinds: BTreeMap<Sector, SectorKind<Symmetry>>,
) -> BTreeMap<Sector, SectorKind<Symmetry>> {
    // A magic relation may come from any sector of its family.
    let seeks_magic = |sector: &Sector| project.topology(sector.family).magic_relations;
    let whole = kinds
        .keys()
        .copied()
        .filter(|sector| region.families.contains(&sector.family) || seeks_magic(sector));
    let mut kept = reached_from(project, &kinds, whole.collect());
    if let Some(asked) = region.asked.as_ref().filter(|_| kept.len() > MANY_SECTORS) {
        let starts = asked.iter().copied().chain(kinds.keys().copied().filter(seeks_magic));
        let reached = reached_from(project, &kinds, starts.collect());
        if !reached.is_empty() && reached.len() <= kept.len() / 2 {
            kept = reached;
        }
    }
    kinds.retain(|sector, _| kept.contains(sector));
    kinds
}

/// The sectors of `kinds` that lie below those of `open`, or that symmetries lead to from there.
fn reached_from(
    project: &Project,
    kinds: &BTreeMap<Sector, SectorKind<Symmetry>>,
    mut open: Vec<Sector>,
) -> BTreeSet<Sector> {
    let mut reached = BTreeSet::new();
    while let Some(sector) = open.pop() {
        if !reached.insert(sector) {
            continue;
        }
        match kinds.get(&sector) {
            Some(SectorKind::Mapped(image, _)) => open.push(*image),
            Some(SectorKind::Unique { renamings, .. }) => {
                open.extend(renamings.iter().map(|(other, _)| other))
            }
            None if project.topology(sector.family).zero_sectors.contains(&sector.mask) => {}
            None => continue,
        }
        open.extend(sector.direct_subsectors());
    }
    reached.retain(|sector| kinds.contains_key(sector));
    reached
}
