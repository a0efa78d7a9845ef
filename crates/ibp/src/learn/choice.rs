//! Which identities a sector gets, and how their seeds widen.
//!
//! Plain identities cost nothing to find, but each sector that uses them hands more dots to its subsectors.
//! Syzygies cost a run of the engine for each sector, and hand down none. So they pay for large numerators.

use c2z_algebra::Result;

use super::elimination::{Elimination, Reduced};
use super::seeds::{SeedRange, Seeder};
use super::tube::{Paths, Tube, TubeStep};
use super::{LearnError, NumericIdentities, SectorMasters};
use crate::identities::{Equation, Scope, SyzygyModule, Template};
use crate::integral::{DotsAndRank, IntegralKey, Sector};
use crate::log::log;
use crate::sectors::SectorKind;
use crate::tuning::{
    DOTTED_TUBE_STEPS, FIRST_FORMAT_SYZYGY_STEPS, LARGE_RANK, MANY_MONOMIALS, MAPPED_LEVELS,
    NARROWEST_SEED_STEP, PLAIN_SEED_STEPS, PLAIN_TUBE_STEPS, QUICK_PLAIN_RANK, QUICK_SYZYGY_DEGREE,
    SYZYGY_STEPS, SYZYGY_TUBE_STEPS,
};

/// Where syzygies are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyzygyUse {
    Nowhere,
    /// In the sectors where they are cheap and of use.
    WhereUseful,
    /// The same where numbers stand for several invariants, so that the coefficients of syzygies are long, and the
    /// samples few.
    WhereQuick,
    Everywhere,
}

impl SyzygyUse {
    /// What is expected to cost least for these targets.
    pub fn for_targets(numeric: &NumericIdentities<'_>, targets: &[IntegralKey], has_numbers: bool) -> Self {
        let highest = targets.iter().map(|key| key.sector().size).max();
        let is_large = |key: &IntegralKey| {
            let (lines, rank) = (key.sector().size, key.dots_and_rank().rank);
            let variables = numeric.identities.family(key.family).geometry.size() - usize::from(lines);
            let monomials =
                || (1..=rank as usize).fold(1, |count, degree| count * (variables + degree) / degree);
            rank >= LARGE_RANK || (Some(lines) == highest && monomials() >= MANY_MONOMIALS)
        };
        let mut targets = targets.iter().filter(|key| numeric.identities.is_nonzero(key.sector()));
        match (targets.any(is_large), has_numbers) {
            (false, _) => Self::Nowhere,
            (true, false) => Self::WhereUseful,
            (true, true) => Self::WhereQuick,
        }
    }

    fn highest_degree(self, numeric: &NumericIdentities<'_>, sector: Sector, range: &SeedRange) -> u32 {
        let has_cheap_plain_identities = numeric.identities.family(sector.family).geometry.loops <= 2
            && range.outline().all(|largest| largest.rank <= QUICK_PLAIN_RANK);
        if self == Self::WhereQuick && has_cheap_plain_identities { QUICK_SYZYGY_DEGREE } else { u32::MAX }
    }

    fn are_used(
        self,
        numeric: &NumericIdentities<'_>,
        sector: Sector,
        range: &SeedRange,
        module: &SyzygyModule<'_>,
    ) -> bool {
        let has_subsectors =
            sector.direct_subsectors().any(|subsector| numeric.identities.is_nonzero(subsector));
        let is_useful = has_subsectors || range.outline().any(|largest| largest.rank >= LARGE_RANK);
        self == Self::Everywhere || (self != Self::Nowhere && is_useful && module.is_graded())
    }
}

/// The equations that reduce `requested` on the maximal cut. It tries identities from the cheapest on. Those that
/// raise a power beyond those of `requested` come last.
pub(super) fn choose_in_sector(
    numeric: &NumericIdentities<'_>,
    masters: &SectorMasters,
    syzygies: SyzygyUse,
    sector: Sector,
    requested: &[(IntegralKey, u64)],
) -> Result<Vec<Equation>, LearnError> {
    let range =
        requested.iter().map(|(key, _)| key.dots_and_rank()).chain(masters.dots_and_ranks(sector)).collect();
    let mut elimination = Elimination::by_orbits(numeric, sector);
    let reduced = elimination.reduce(requested)?;
    let mut search =
        SectorSearch { elimination, seeder: Seeder::default(), sector, masters, requested, range, reduced };
    if search.unreduced().is_some() {
        search.add_symmetries_and_null_products()?;
        let module = SyzygyModule::new(numeric.identities.family(sector.family), sector);
        if syzygies.are_used(numeric, sector, &search.range, &module) {
            search.add_syzygies(module, syzygies.highest_degree(numeric, sector, &search.range))?;
        }
        search.add_plain_identities()?;
    }
    let used = search.elimination.used_with_permutations(&search.reduced, requested)?;
    let (mask, range) = (sector.mask, &search.range);
    log!(
        2,
        "sector {mask}: {} integrals, ranks by dots {range:?}, {} equations",
        requested.len(),
        used.len()
    );
    search.unreduced().map_or(Ok(used), |key| Err(LearnError::Unreduced(key)))
}

/// The same with seeds near `paths`. It is `None` if `requested` lies near the corner, or if no narrow tube will do.
pub(super) fn choose_in_tube(
    numeric: &NumericIdentities<'_>,
    masters: &SectorMasters,
    syzygies: SyzygyUse,
    sector: Sector,
    requested: &[(IntegralKey, u64)],
    paths: &Paths,
) -> Result<Option<Vec<Equation>>> {
    let family = numeric.identities.family(sector.family);
    let Some(tube) = Tube::new(paths, sector, family.geometry.size(), requested) else { return Ok(None) };
    let image = match numeric.identities.kind(sector) {
        Some(SectorKind::Mapped(image, _)) => *image,
        _ => sector,
    };
    let range: SeedRange = masters.dots_and_ranks(image).collect();
    let mut elimination = Elimination::new(numeric, Scope::Sector(sector));
    // A map to another sector would leave the tube, so it takes over only at the end of the path.
    let level_of_masters = range.outline().map(|largest| largest.dots + largest.rank).fold(1, u32::max);
    elimination.columns.mapped_below = level_of_masters + MAPPED_LEVELS;
    let reduced = elimination.reduce(requested)?;
    let module = SyzygyModule::new(family, sector);
    let whole: SeedRange = requested.iter().map(|(key, _)| key.dots_and_rank()).collect();
    let uses_syzygies = whole.dots() == 0 && syzygies.are_used(numeric, sector, &whole, &module);
    let steps = match (uses_syzygies, tube.has_dots()) {
        (true, _) => &SYZYGY_TUBE_STEPS[..],
        (false, true) => &DOTTED_TUBE_STEPS[..],
        (false, false) => &PLAIN_TUBE_STEPS[..],
    };
    let mut search = SectorSearch {
        elimination,
        seeder: Seeder::within(tube),
        sector,
        masters,
        requested,
        range,
        reduced,
    };
    search.widen_tube(steps, uses_syzygies.then_some(module))?;
    let used = search.elimination.used(&search.reduced);
    log!(
        2,
        "sector {}: {} integrals, tube of {:?}, {} equations",
        sector.mask,
        requested.len(),
        search.range,
        used.len()
    );
    Ok(search.unreduced().is_none().then_some(used))
}

/// The elimination of one sector, while its seeds widen.
struct SectorSearch<'a> {
    elimination: Elimination<'a>,
    seeder: Seeder,
    sector: Sector,
    masters: &'a SectorMasters,
    requested: &'a [(IntegralKey, u64)],
    /// The dots and ranks of `requested` and of the masters.
    range: SeedRange,
    /// What the equations so far make of `requested`.
    reduced: Reduced,
}

impl SectorSearch<'_> {
    /// The hardest integral that is left and is no master.
    fn unreduced(&self) -> Option<IntegralKey> {
        self.reduced.remainder.iter().map(|(key, _)| *key).rfind(|key| !self.masters.has(key))
    }

    fn reduce_again(&mut self) -> Result<()> {
        let equations = self.elimination.pending.len();
        self.reduced = self.elimination.reduce(self.requested)?;
        let (columns, left) = (self.elimination.columns.keys.len(), self.reduced.remainder.len());
        log!(3, "  {equations} more equations, {columns} columns, {left} left");
        Ok(())
    }

    fn add_symmetries_and_null_products(&mut self) -> Result<()> {
        self.seeder.seed_symmetries(&mut self.elimination, self.sector, &self.range)?;
        // Null products often leave nothing to do. Symmetries hardly ever do, so they wait for the next identities.
        if self.elimination.numeric.identities.has_null_products() {
            self.seeder.seed_null_products(&mut self.elimination, self.sector, &self.range)?;
            self.reduce_again()?;
        }
        Ok(())
    }

    /// Only plain identities remove dots.
    fn remove_dots(&mut self) -> Result<()> {
        for (dots, rank) in self.plain_steps().take_while(|&(dots, _)| dots < 0) {
            if self.range.dots() > 0 && self.unreduced().is_some() {
                self.seeder.seed_plain(&mut self.elimination, self.sector, &self.range.moved(dots, rank))?;
                self.reduce_again()?;
            }
        }
        Ok(())
    }

    fn is_as_first_format(&self) -> bool {
        self.elimination.numeric.identities.as_first_format
    }

    /// Of dependent equations the first stay, and one that goes beyond the ranks of `requested` without need makes every
    /// sector below it dearer. So the ranks widen last, and a further degree starts again from the lowest.
    fn add_syzygies(&mut self, mut module: SyzygyModule<'_>, highest_degree: u32) -> Result<()> {
        self.remove_dots()?;
        let steps =
            if self.is_as_first_format() { &FIRST_FORMAT_SYZYGY_STEPS[..] } else { &SYZYGY_STEPS[..] };
        let (mut templates, mut widest) = (Vec::new(), 0);
        for &(degree, extra_rank) in steps {
            if self.unreduced().is_none() || degree > highest_degree {
                break;
            }
            if extra_rank < std::mem::replace(&mut widest, extra_rank) && !self.is_as_first_format() {
                self.start_again()?;
            }
            templates.extend(module.templates_up_to(degree, self.elimination.numeric.control)?);
            self.seed_syzygies(&templates, extra_rank)?;
            self.reduce_again()?;
        }
        Ok(())
    }

    /// Forgets all syzygies.
    fn start_again(&mut self) -> Result<()> {
        self.elimination = Elimination::by_orbits(self.elimination.numeric, self.sector);
        self.seeder = Seeder::default();
        self.reduce_again()?;
        self.add_symmetries_and_null_products()?;
        self.remove_dots()
    }

    fn seed_syzygies(&mut self, templates: &[std::sync::Arc<Template>], extra_rank: i32) -> Result<()> {
        for template in templates {
            let Template::Divergence(field) = &**template else { continue };
            // The field adds its degree to the rank of a seed.
            let degree =
                if self.is_as_first_format() { field.degree_on_cut().unwrap_or(0) } else { field.degree };
            let seeds = self.range.moved(0, extra_rank - degree as i32);
            self.seeder.seed_with(&mut self.elimination, self.sector, template, &seeds)?;
        }
        Ok(())
    }

    /// Takes `steps` until only masters remain, with the syzygies of `module` or else with plain identities.
    fn widen_tube(&mut self, steps: &[TubeStep], mut module: Option<SyzygyModule<'_>>) -> Result<()> {
        let mut templates = Vec::new();
        for &step in steps {
            if self.unreduced().is_none() {
                break;
            }
            match step {
                TubeStep::Syzygies { rank, .. } => {
                    self.range = SeedRange::from_iter([DotsAndRank { dots: 0, rank }])
                }
                TubeStep::Plain { dots, rank } => {
                    // Each dot after the first takes the place of one power of the numerator.
                    let with = |dots: u32| DotsAndRank { dots, rank: (rank + 1 - dots).min(rank) };
                    self.range = (0..=dots).map(with).collect();
                }
                TubeStep::FurtherBack => self.seeder.reach_further_back(),
            }
            if let (TubeStep::Syzygies { degree, .. }, Some(module)) = (step, &mut module) {
                templates.extend(module.templates_up_to(degree, self.elimination.numeric.control)?);
            }
            let near_masters = self.range.outline().chain(self.masters.dots_and_ranks(self.sector)).collect();
            self.seeder.seed_symmetries(&mut self.elimination, self.sector, &near_masters)?;
            if module.is_some() {
                self.seed_syzygies(&templates, 1)?;
                self.seeder.seed_null_products(&mut self.elimination, self.sector, &self.range)?;
            } else {
                self.seeder.seed_plain(&mut self.elimination, self.sector, &self.range)?;
            }
            self.reduce_again()?;
        }
        Ok(())
    }

    fn plain_steps(&self) -> impl Iterator<Item = (i32, i32)> + use<> {
        Some(NARROWEST_SEED_STEP).filter(|_| !self.is_as_first_format()).into_iter().chain(PLAIN_SEED_STEPS)
    }

    fn add_plain_identities(&mut self) -> Result<()> {
        for (dots, rank) in self.plain_steps() {
            if self.unreduced().is_none() {
                break;
            }
            self.seeder.seed_plain(&mut self.elimination, self.sector, &self.range.moved(dots, rank))?;
            self.reduce_again()?;
        }
        Ok(())
    }
}
