//! The sectors that a reduction looks at: those below the top sectors, and sometimes more.

use std::collections::BTreeSet;

use crate::Project;
use crate::integral::{FamilyId, IntegralKey, Sector};
use crate::tuning::SECTORS_FOR_MAGIC_RELATIONS;

/// Why a sector is looked at. Of two that are equal by symmetry, the lower tier keeps the masters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// It lies within the top sectors of its family.
    Declared,
    /// It lies within the sector of an integral that is asked for.
    Asked,
    /// It serves the search for magic relations, and never holds a master.
    Auxiliary,
}

/// Some families, with the sectors in which integrals are asked for above their top sectors.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub families: BTreeSet<FamilyId>,
    above: BTreeSet<Sector>,
    /// The sectors of the integrals that are asked for, unless all are wanted.
    pub asked: Option<BTreeSet<Sector>>,
}

impl Region {
    /// What the reduction of `integrals` needs.
    pub fn around(project: &Project, integrals: &[IntegralKey]) -> Self {
        let sectors = integrals.iter().map(IntegralKey::sector);
        Self {
            families: integrals.iter().map(|key| key.family).collect(),
            asked: Some(sectors.clone().collect()),
            above: sectors.filter(|sector| !project.topology(sector.family).allows(sector.mask)).collect(),
        }
    }

    /// The same with all families.
    pub fn and_all_families(self, project: &Project) -> Self {
        Self {
            families: (0..project.topologies.len()).map(|family| FamilyId(family as u8)).collect(),
            asked: None,
            ..self
        }
    }

    pub fn tier(&self, project: &Project, sector: Sector) -> Tier {
        let holds = |top: &Sector| top.family == sector.family && sector.mask & !top.mask == 0;
        if project.topology(sector.family).allows(sector.mask) {
            Tier::Declared
        } else if self.above.iter().any(holds) {
            Tier::Asked
        } else {
            Tier::Auxiliary
        }
    }

    /// The masks below which the sectors of `family` lie. Of its propagators, `squares` are squares of momenta.
    pub fn top_sectors(&self, project: &Project, family: FamilyId, squares: u32) -> Vec<u32> {
        let topology = project.topology(family);
        let mut tops = topology.top_sectors.clone();
        tops.extend(self.above.iter().filter(|sector| sector.family == family).map(|sector| sector.mask));
        // Only squares are added: the dimension does not regulate every integral with a linear denominator, and
        // the identities of one that diverges may be false.
        if topology.magic_relations { widened(tops, squares) } else { tops }
    }
}

/// `tops` with one of `lines` added in every way, and again as long as the sectors below them stay few.
fn widened(tops: Vec<u32>, lines: u32) -> Vec<u32> {
    let with_one_more = |tops: &BTreeSet<u32>| -> BTreeSet<u32> {
        let bits = (0..u32::BITS).map(|line| lines & 1 << line);
        bits.flat_map(|bit| tops.iter().map(move |top| top | bit)).collect()
    };
    let mut tops = with_one_more(&tops.into_iter().collect());
    loop {
        let wider = with_one_more(&tops);
        if wider == tops || !has_few_subsectors(&wider) {
            return tops.into_iter().collect();
        }
        tops = wider;
    }
}

fn has_few_subsectors(tops: &BTreeSet<u32>) -> bool {
    let (mut open, mut seen) = (Vec::from_iter(tops.iter().copied()), BTreeSet::new());
    while let Some(mask) = open.pop().filter(|_| seen.len() <= SECTORS_FOR_MAGIC_RELATIONS) {
        if seen.insert(mask) {
            open.extend((0..u32::BITS).map(|line| mask & !(1 << line)));
        }
    }
    seen.len() <= SECTORS_FOR_MAGIC_RELATIONS
}
