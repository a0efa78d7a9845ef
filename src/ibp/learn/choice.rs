//! Which identities a sector gets, and how their seeds widen.
//!
//! Plain identities cost nothing to find, but each sector that uses them hands more dots to its subsectors.
//! Syzygies cost a run of the engine for each sector, and hand down none. So they pay for large numerators.

use super::block::{Block, Split};
use super::seeds::{LADDER, Reach, Sower};
use super::{Context, Failure, SectorMasters};
use crate::ibp::identities::{Equation, Module, Rule, Scope};
use crate::ibp::integral::{Key, Sector};
use crate::ibp::trace::trace;

/// The degree of the syzygies, and the rank of their identities beyond what is to be reduced, step by step.
const SYZYGY_LADDER: [(u32, i32); 5] = [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1)];
/// From this rank on a numerator is large in any sector.
const LARGE_RANK: u32 = 3;
/// In the highest sectors it is large from so many monomials on, since all others inherit from them.
const MANY_MONOMIALS: usize = 15;

/// Where syzygies are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ibp) enum Syzygies {
    Nowhere,
    /// In the sectors where they are cheap and of use.
    WhereUseful,
    Everywhere,
}

impl Syzygies {
    /// What is expected to cost least for these targets.
    pub fn for_targets(context: &Context<'_>, targets: &[Key]) -> Self {
        let highest = targets.iter().map(|key| key.sector().size).max();
        let is_large = |key: &Key| {
            let (lines, rank) = (key.sector().size, key.excess().rank);
            let variables = context.identities.family(key.family).geometry.size() - usize::from(lines);
            let monomials =
                || (1..=rank as usize).fold(1, |count, degree| count * (variables + degree) / degree);
            rank >= LARGE_RANK || (Some(lines) == highest && monomials() >= MANY_MONOMIALS)
        };
        let mut targets = targets.iter().filter(|key| context.identities.role(key.sector()).is_some());
        if targets.any(is_large) { Self::WhereUseful } else { Self::Nowhere }
    }

    fn are_used(self, context: &Context<'_>, sector: Sector, reach: &Reach, module: &Module<'_>) -> bool {
        let has_heirs = sector.children().any(|child| context.identities.role(child).is_some());
        let is_useful = has_heirs || reach.corners().any(|corner| corner.rank >= LARGE_RANK);
        self == Self::Everywhere || (self == Self::WhereUseful && is_useful && module.is_graded())
    }
}

/// The equations that reduce `demand` on the maximal cut. It tries identities from the cheapest on. Those that
/// raise a power beyond the demand come last.
pub(super) fn choose_in_sector(
    context: &Context<'_>,
    masters: &SectorMasters,
    syzygies: Syzygies,
    sector: Sector,
    demand: &[(Key, u64)],
) -> Result<Vec<Equation>, Failure> {
    let (mut block, mut sower) = (Block::new(context, Scope::Sector(sector)), Sower::default());
    let reach: Reach = demand.iter().map(|(key, _)| key.excess()).chain(masters.excesses(sector)).collect();
    let left = |split: &Split| split.remainder.iter().map(|(key, _)| *key).rfind(|key| !masters.has(key));
    let mut split = block.split(demand)?;
    if left(&split).is_none() {
        return Ok(block.used(&split));
    }
    sower.sow_symmetries(&mut block, sector, &reach)?;
    let mut module = Module::new(context.identities.family(sector.family), sector);
    let mut rules = Vec::new();
    if syzygies.are_used(context, sector, &reach, &module) {
        if reach.dots() > 0 {
            sower.sow_plain(&mut block, sector, &reach.moved(-1, 0))?;
            split = block.split(demand)?;
        }
        for (degree, extra) in SYZYGY_LADDER {
            if left(&split).is_none() {
                break;
            }
            rules.extend(module.rules_up_to(degree, context.control)?);
            for rule in &rules {
                let Rule::Divergence(field) = &**rule else { continue };
                let lowering = field.degree_on_cut().unwrap_or(0) as i32 - 1;
                sower.sow(&mut block, sector, rule, &reach.moved(0, extra - lowering))?;
            }
            split = block.split(demand)?;
        }
    }
    for (dots, rank) in LADDER {
        if left(&split).is_none() {
            break;
        }
        sower.sow_plain(&mut block, sector, &reach.moved(dots, rank))?;
        split = block.split(demand)?;
    }
    let used = block.used(&split);
    trace!(
        2,
        "sector {}: {} integrals, ranks by dots {reach:?}, {} syzygies, {} equations",
        sector.mask,
        demand.len(),
        rules.len(),
        used.len()
    );
    left(&split).map_or(Ok(used), |key| Err(Failure::Unreduced(key)))
}
