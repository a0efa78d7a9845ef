//! Other masters for a sector than those that Laporta's order leaves. The maximal cut decides whether they will do.

use c2z_field::Random;

use super::choice::{SyzygyUse, choose_in_sector};
use super::elimination::Elimination;
use super::seeds::{SeedRange, seeds};
use super::top_down::step;
use super::{LearnError, NumericIdentities, SectorMasters, Stage};
use crate::identities::Scope;
use crate::integral::{DotsAndRank, IntegralKey, Sector};
use crate::linear::Span;
use crate::tuning::BASIS_LEVEL;

/// What Kira's `integral_ordering` compares first and second within a sector. Its last four repeat the first four here.
pub(crate) fn kira_weight(ordering: u8, DotsAndRank { dots, rank }: DotsAndRank) -> (u32, u32) {
    match ordering % 4 {
        1 => (dots, rank),
        2 => (rank, dots),
        3 => (dots + rank, dots),
        _ => (dots + rank, rank),
    }
}

/// The first independent integrals of `sector` in one of Kira's orderings.
pub(crate) fn first_independent(
    numeric: &NumericIdentities<'_>,
    masters: &SectorMasters,
    sector: Sector,
    ordering: u8,
    random: &mut Random,
) -> Result<Vec<IntegralKey>, LearnError> {
    let (found, size) = (masters.of(sector), numeric.identities.family(sector.family).geometry.size());
    let level = masters.dots_and_ranks(sector).map(|own| own.dots + own.rank + 2).fold(BASIS_LEVEL, u32::max);
    let mut groups: Vec<_> = SeedRange::triangle(level).all().collect();
    groups.sort_by_key(|&group| kira_weight(ordering, group));
    let (mut span, mut chosen) = (Span::new(&numeric.point.field, found.len()), Vec::new());
    for group in groups {
        if chosen.len() == found.len() {
            break;
        }
        let mut candidates = seeds(sector, size, group)?;
        candidates.sort_by_key(|key| key.indices);
        let requested = numeric.random_sum(candidates.iter().copied(), random);
        let equations = choose_in_sector(numeric, masters, SyzygyUse::Nowhere, sector, &requested)?;
        let mut elimination = Elimination::of_just(numeric, Scope::Sector(sector), equations);
        for candidate in candidates {
            let remainder = elimination.reduce(&[(candidate, 1)])?.remainder;
            let entry = |master: &IntegralKey| {
                remainder.iter().find(|(key, _)| key == master).map_or(0, |term| term.1)
            };
            chosen.extend(span.insert(found.iter().map(entry).collect()).is_ok().then_some(candidate));
        }
    }
    Ok(chosen)
}

/// The integrals of `sector` up to `level`, the simplest first, and the stages that reduce them on its maximal cut.
pub(crate) fn on_maximal_cut(
    numeric: &NumericIdentities<'_>,
    masters: &SectorMasters,
    sector: Sector,
    level: u32,
    random: &mut Random,
) -> Result<(Vec<IntegralKey>, [Stage; 2]), LearnError> {
    let (size, mut keys) =
        (numeric.identities.family(sector.family).geometry.size(), masters.of(sector).to_vec());
    for group in SeedRange::triangle(level).all() {
        keys.extend(seeds(sector, size, group)?);
    }
    keys.sort_by_key(|key| (kira_weight(4, key.dots_and_rank()), key.weight()));
    keys.dedup();
    let requested = numeric.random_sum(keys.iter().copied(), random);
    let equations = choose_in_sector(numeric, masters, SyzygyUse::Nowhere, sector, &requested)?;
    let stage = step(numeric, Scope::Sector(sector), equations, &requested)?.stage;
    let (wanted, masters) = (stage.masters.clone(), stage.masters.clone());
    Ok((
        keys,
        [stage, Stage { scope: Scope::All, equations: Vec::new(), unknowns: Vec::new(), wanted, masters }],
    ))
}
