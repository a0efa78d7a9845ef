//! Reduction sector by sector, from the top down.
//!
//! Each sector is solved on its maximal cut. The equations that it takes leave integrals in the subsectors,
//! and those that do not cancel are all that the subsectors must reduce.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use c2z_algebra::Result;
use c2z_field::{Field, Random};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::choice::{SyzygyUse, choose_in_sector, choose_in_tube};
use super::elimination::{Elimination, needed_equations};
use super::laporta::Laporta;
use super::tube::Paths;
use super::{LearnError, NumericIdentities, NumericSum, SectorMasters, Stage};
use crate::identities::{Equation, Scope, WeightedEquations};
use crate::integral::{IntegralKey, Sector};

/// A sum of integrals on its way down.
pub(crate) struct TopDown<'a> {
    numeric: &'a NumericIdentities<'a>,
    /// The terms that no stage has taken yet.
    open: BTreeMap<Sector, FxHashMap<IntegralKey, u64>>,
    /// The stages so far, from the top down.
    pub stages: Vec<Stage>,
    /// What the stages could not reduce.
    pub remainder: NumericSum,
    /// For each stage, the sum of its equations that has been subtracted.
    pub subtracted: Vec<WeightedEquations>,
    /// If it is there, each stage starts from new weights. Then no integral is dropped because stages cancel it among
    /// them, and each stage can be solved alone.
    pub reweighting: Option<Random>,
}

/// What one stage does to the sum.
pub(super) struct Step {
    pub stage: Stage,
    subtracted: WeightedEquations,
    /// What remains in the scope of the stage.
    remainder: NumericSum,
    /// What it leaves to lower sectors.
    leftovers: NumericSum,
}

impl<'a> TopDown<'a> {
    pub fn new(numeric: &'a NumericIdentities<'a>, requested: NumericSum) -> Self {
        let mut top_down = Self {
            numeric,
            open: BTreeMap::new(),
            stages: Vec::new(),
            remainder: Vec::new(),
            subtracted: Vec::new(),
            reweighting: None,
        };
        top_down.add(requested);
        top_down
    }

    fn add(&mut self, terms: NumericSum) {
        for (key, value) in
            terms.into_iter().filter(|(key, _)| self.numeric.identities.is_nonzero(key.sector()))
        {
            let sum = self.open.entry(key.sector()).or_default().entry(key).or_default();
            *sum = self.numeric.point.field.add(sum, &value);
        }
    }

    fn take(&mut self, scope: Scope) -> NumericSum {
        let sectors = match scope {
            Scope::Sector(sector) => self.open.remove(&sector).into_iter().collect(),
            Scope::All => std::mem::take(&mut self.open).into_values().collect::<Vec<_>>(),
        };
        let mut requested: NumericSum =
            sectors.into_iter().flatten().filter(|&(_, value)| value != 0).collect();
        requested.sort_by_cached_key(|(key, _)| key.weight());
        match &mut self.reweighting {
            Some(random) => self.numeric.random_sum(requested.into_iter().map(|(key, _)| key), random),
            None => requested,
        }
    }

    fn finish(&mut self, Step { stage, subtracted, remainder, leftovers }: Step) {
        self.subtracted.push(subtracted);
        self.stages.push(stage);
        self.remainder.extend(remainder);
        self.add(leftovers);
    }

    /// Goes down with equations that were chosen before, perhaps at another point.
    pub fn follow(&mut self, stages: &[Stage]) -> Result<()> {
        let numeric = self.numeric;
        for layer in stages.chunk_by(|a, b| a.shares_layer_with(b, numeric.identities)) {
            let requests = Vec::from_iter(layer.iter().map(|stage| (stage, self.take(stage.scope))));
            let follow = |(stage, requested): (&Stage, NumericSum)| {
                step(numeric, stage.scope, stage.equations.clone(), &requested)
            };
            for step in requests.into_par_iter().with_max_len(1).map(follow).collect::<Result<Vec<_>>>()? {
                self.finish(step);
            }
        }
        Ok(())
    }

    /// Takes up again whatever is not reduced, with the relations among the masters of the sectors.
    pub fn apply_relations(&mut self, relations: &[Equation]) -> Result<()> {
        let remainder = std::mem::take(&mut self.remainder);
        self.add(remainder);
        let requested = self.take(Scope::All);
        let equations = needed_equations(self.numeric, relations.to_vec(), &requested)?;
        self.finish(step(self.numeric, Scope::All, equations, &requested)?);
        Ok(())
    }

    /// Chooses plain equations of all sectors at once, until only the masters of the sectors remain.
    pub fn choose_as_laporta(&mut self, masters: &SectorMasters) -> Result<(), LearnError> {
        let requested = self.take(Scope::All);
        let used = self.numeric.remembered(format_args!("equations of all sectors"), || {
            let mut laporta = Laporta::new(self.numeric, masters);
            laporta.seed_for(&requested)?;
            let reduced = laporta.reduce_to_masters(&requested)?;
            Ok::<_, LearnError>(laporta.elimination.used(&reduced))
        })?;
        self.finish(step(self.numeric, Scope::All, used, &requested)?);
        Ok(())
    }

    /// Chooses equations sector by sector, until only the masters of the sectors remain.
    pub fn choose_by_sector(
        &mut self,
        masters: &SectorMasters,
        syzygies: SyzygyUse,
    ) -> Result<(), LearnError> {
        let numeric = self.numeric;
        let mut targets: Vec<_> = self.open.values().flat_map(FxHashMap::keys).copied().collect();
        targets.sort_by_key(IntegralKey::weight);
        let paths = Paths::of(&targets, numeric.identities).filter(|_| !numeric.identities.as_first_format);
        let layer = |sector: Sector| numeric.identities.layer(sector);
        let total = numeric.identities.sectors().count() as u64;
        while let Some(highest) = self.open.keys().copied().map(layer).max() {
            let sectors: Vec<_> =
                self.open.keys().copied().filter(|&sector| layer(sector) == highest).collect();
            let mut requests: Vec<_> =
                sectors.into_iter().map(|sector| (sector, self.take(Scope::Sector(sector)))).collect();
            requests.retain(|(_, requested)| !requested.is_empty());

            let done = AtomicU64::new(
                numeric.identities.sectors().filter(|&sector| layer(sector) > highest).count() as u64,
            );
            let solve = |(sector, requested): (Sector, NumericSum)| {
                let choose = || {
                    let in_tube = match &paths {
                        Some(paths) => choose_in_tube(numeric, masters, syzygies, sector, &requested, paths)?,
                        None => None,
                    };
                    in_tube
                        .map_or_else(|| choose_in_sector(numeric, masters, syzygies, sector, &requested), Ok)
                };
                let equations = numeric.remembered(format_args!("equations of {sector}"), choose)?;
                numeric.control.report(
                    "solving sectors",
                    done.fetch_add(1, Ordering::Relaxed),
                    Some(total),
                )?;
                Ok(step(numeric, Scope::Sector(sector), equations, &requested)?)
            };
            for step in
                requests.into_par_iter().with_max_len(1).map(solve).collect::<Result<Vec<_>, LearnError>>()?
            {
                self.finish(step);
            }
        }
        Ok(())
    }
}

/// Reduces `requested` within `scope` by just these equations, and follows them out of the scope.
pub(super) fn step(
    numeric: &NumericIdentities<'_>,
    scope: Scope,
    equations: Vec<Equation>,
    requested: &[(IntegralKey, u64)],
) -> Result<Step> {
    let mut elimination = Elimination::of_just(numeric, scope, equations);
    let reduced = elimination.reduce(requested)?;
    let (leftovers, subtracted) = (elimination.leftovers(&reduced)?, elimination.weighted(&reduced));
    Ok(Step {
        stage: elimination.into_stage(requested, &reduced),
        subtracted,
        remainder: reduced.remainder,
        leftovers,
    })
}
