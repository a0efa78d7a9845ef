//! Reduction sector by sector, from the top down.
//!
//! Each sector is solved on its maximal cut. The equations that it takes leave integrals in the subsectors,
//! and those that do not cancel are all that the subsectors must reduce.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::block::Block;
use super::choice::{Syzygies, choose_in_sector};
use super::laporta::Laporta;
use super::{Combination, Context, Failure, SectorMasters, Stage};
use crate::ibp::identities::{Equation, Scope};
use crate::ibp::integral::{Key, Sector};
use crate::ibp::sectors::Role;
use crate::{Error, Field, Result};

/// A combination of integrals on its way down.
pub(in crate::ibp) struct Descent<'a> {
    context: &'a Context<'a>,
    open: BTreeMap<Sector, FxHashMap<Key, u64>>,
    /// The stages so far, from the top down.
    pub stages: Vec<Stage>,
    /// What the stages could not reduce.
    pub remainder: Combination,
}

/// A stage, what remains in its scope, and what it leaves to lower sectors.
type Step = (Stage, Combination, Combination);

impl<'a> Descent<'a> {
    pub fn new(context: &'a Context<'a>, demand: Combination) -> Self {
        let mut descent = Self { context, open: BTreeMap::new(), stages: Vec::new(), remainder: Vec::new() };
        descent.add(demand);
        descent
    }

    fn add(&mut self, terms: Combination) {
        for (key, value) in
            terms.into_iter().filter(|(key, _)| self.context.identities.role(key.sector()).is_some())
        {
            let sum = self.open.entry(key.sector()).or_default().entry(key).or_default();
            *sum = self.context.point.field.add(sum, &value);
        }
    }

    fn take(&mut self, scope: Scope) -> Combination {
        let sectors = match scope {
            Scope::Sector(sector) => self.open.remove(&sector).into_iter().collect(),
            Scope::All => std::mem::take(&mut self.open).into_values().collect::<Vec<_>>(),
        };
        let mut demand: Combination =
            sectors.into_iter().flatten().filter(|&(_, value)| value != 0).collect();
        demand.sort_by_cached_key(|(key, _)| key.weight());
        demand
    }

    fn finish(&mut self, (stage, remainder, leftovers): Step) {
        self.stages.push(stage);
        self.remainder.extend(remainder);
        self.add(leftovers);
    }

    /// Goes down with equations that were chosen before, perhaps at another point.
    pub fn follow(&mut self, scope: Scope, equations: &[Equation]) -> Result<()> {
        let demand = self.take(scope);
        self.finish(step(self.context, scope, equations.to_vec(), &demand)?);
        Ok(())
    }

    /// Takes up again whatever is not reduced, with the relations among the masters of the sectors.
    pub fn relate(&mut self, relations: &[Equation]) -> Result<()> {
        let remainder = std::mem::take(&mut self.remainder);
        self.add(remainder);
        let demand = self.take(Scope::All);
        let equations = self.context.needed(relations.to_vec(), &demand)?;
        self.finish(step(self.context, Scope::All, equations, &demand)?);
        Ok(())
    }

    /// Fails with `message` unless nothing is left.
    pub fn expect_zero(&self, message: &str) -> Result<()> {
        if self.remainder.is_empty() { Ok(()) } else { Err(Error::CheckFailed(message.to_owned())) }
    }

    /// Chooses plain equations of all sectors at once, until only the masters of the sectors remain.
    pub fn choose_as_laporta(&mut self, masters: &SectorMasters) -> Result<(), Failure> {
        let demand = self.take(Scope::All);
        let mut laporta = Laporta::new(self.context, masters);
        laporta.seed_for(&demand)?;
        let split = laporta.settle(&demand)?;
        let used = laporta.block.used(&split);
        drop(laporta);
        self.finish(step(self.context, Scope::All, used, &demand)?);
        Ok(())
    }

    /// Chooses equations sector by sector, until only the masters of the sectors remain.
    pub fn choose(&mut self, masters: &SectorMasters, syzygies: Syzygies) -> Result<(), Failure> {
        let context = self.context;
        let is_mapped = |sector: Sector| matches!(context.identities.role(sector), Some(Role::Mapped(..)));
        // Sectors of one size are independent, once those that map to others have done so.
        while let Some(front) = self.open.keys().map(|&sector| (sector.size, is_mapped(sector))).max() {
            let ahead =
                context.identities.sectors().filter(|&sector| (sector.size, is_mapped(sector)) > front);
            let (done, total) =
                (AtomicU64::new(ahead.count() as u64), context.identities.sectors().count() as u64);
            let sectors: Vec<_> =
                self.open.keys().copied().filter(|&s| (s.size, is_mapped(s)) == front).collect();
            let demands: Vec<_> =
                sectors.into_iter().map(|sector| (sector, self.take(Scope::Sector(sector)))).collect();
            let steps =
                demands.into_par_iter().filter(|(_, demand)| !demand.is_empty()).map(|(sector, demand)| {
                    let equations = choose_in_sector(context, masters, syzygies, sector, &demand)?;
                    context.control.report(
                        "solving sectors",
                        done.fetch_add(1, Ordering::Relaxed),
                        Some(total),
                    )?;
                    Ok(step(context, Scope::Sector(sector), equations, &demand)?)
                });
            steps.collect::<Result<Vec<_>, Failure>>()?.into_iter().for_each(|step| self.finish(step));
        }
        Ok(())
    }
}

fn step(
    context: &Context<'_>,
    scope: Scope,
    equations: Vec<Equation>,
    demand: &[(Key, u64)],
) -> Result<Step> {
    let mut block = Block::of(context, scope, equations);
    let split = block.split(demand)?;
    let leftovers = block.leftovers(&split)?;
    Ok((block.into_stage(demand, &split), split.remainder, leftovers))
}
