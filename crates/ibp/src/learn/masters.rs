//! The independent masters: higher sectors can relate those of lower ones, and cuts lose such relations.

use c2z_field::Random;

use super::elimination::Elimination;
use super::laporta::Laporta;
use super::seeds::SeedRange;
use super::{LearnError, NumericIdentities, SectorMasters};
use crate::identities::{Equation, Scope};
use crate::integral::{IntegralKey, Sector};
use crate::log::log;
use crate::tuning::CONFIRMING_EQUATIONS;

/// The masters of all sectors together.
#[derive(Debug)]
pub(crate) struct Masters {
    pub of_sectors: SectorMasters,
    /// Those that are independent, simplest first.
    pub independent: Vec<IntegralKey>,
    /// The equations that write the others in them.
    pub relations: Vec<Equation>,
}

impl Masters {
    pub fn find(
        numeric: &NumericIdentities<'_>,
        of_sectors: SectorMasters,
        random: &mut Random,
    ) -> Result<Self, LearnError> {
        log!(1, "cut masters {}", of_sectors.all().count());
        let requested = numeric.random_sum(of_sectors.all(), random);
        let find = || relations_among(numeric, &of_sectors, &requested);
        let relations = numeric.remembered(format_args!("relations among the masters"), find)?;
        let reduced = Elimination::of_just(numeric, Scope::All, relations.clone()).reduce(&requested)?;
        let independent = reduced.remainder.into_iter().map(|(key, _)| key).collect();
        Ok(Self { of_sectors, independent, relations })
    }
}

/// Eliminates the plain identities of all sectors together, level by level, until the count stays the same.
fn relations_among(
    numeric: &NumericIdentities<'_>,
    masters: &SectorMasters,
    requested: &[(IntegralKey, u64)],
) -> Result<Vec<Equation>, LearnError> {
    let mut laporta = Laporta::new(numeric, masters);
    // Where the next level would be dear, it is enough that the first has changed nothing.
    let equations = |sector: &Sector| {
        let family = numeric.identities.family(sector.family);
        family.plain.len() * (family.geometry.size() + 1) * (family.geometry.size() + 2) / 2
    };
    let is_dear = numeric.identities.unique.iter().map(equations).sum::<usize>() > CONFIRMING_EQUATIONS;
    let seeks_magic = numeric.identities.project.topologies.iter().any(|topology| topology.magic_relations);
    let mut before =
        (is_dear && !seeks_magic && !numeric.identities.as_first_format).then_some(requested.len());
    for level in numeric.level - 1.. {
        for &sector in &numeric.identities.unique {
            laporta.seed_sector(sector, &SeedRange::triangle(level))?;
            laporta.seed_renamings(sector, level)?;
        }
        let reduced = laporta.reduce_to_masters(requested)?;
        log!(1, "level {level} masters {}", reduced.remainder.len());
        if before.replace(reduced.remainder.len()) == Some(reduced.remainder.len()) {
            return Ok(laporta.elimination.used(&reduced));
        }
    }
    unreachable!("the number of masters cannot fall for ever")
}
