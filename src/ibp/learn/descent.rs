//! Reduction sector by sector, from the top down.
//!
//! Each sector is solved on its maximal cut. The equations that it takes leave integrals in the subsectors,
//! and those that do not cancel are all that the subsectors must reduce.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::block::{Block, Split};
use super::laporta::Laporta;
use super::seeds::{LADDER, Reach, Sower};
use super::{Combination, Context, Failure, SectorMasters, Stage};
use crate::ibp::Method;
use crate::ibp::identities::{Equation, Module, Rule, Scope};
use crate::ibp::integral::{Key, Sector};
use crate::ibp::sectors::Role;
use crate::ibp::trace::trace;
use crate::{Error, Field, Result};

/// The degree of the syzygies, and the rank of their identities beyond what is to be reduced, step by step.
const SYZYGY_LADDER: [(u32, i32); 5] = [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1)];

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

    /// Chooses equations until only the masters of the sectors remain.
    pub fn choose(&mut self, masters: &SectorMasters, method: Method) -> Result<(), Failure> {
        let context = self.context;
        if method == Method::Plain {
            let demand = self.take(Scope::All);
            let mut laporta = Laporta::new(context, masters);
            laporta.seed_for(&demand)?;
            let split = laporta.settle(&demand)?;
            let used = laporta.block.used(&split);
            drop(laporta);
            self.finish(step(context, Scope::All, used, &demand)?);
        }
        let is_mapped = |sector: Sector| matches!(context.identities.role(sector), Some(Role::Mapped(..)));
        // Sectors of one size are independent, once those that map to others have done so.
        while let Some(front) = self.open.keys().map(|&sector| (sector.size, is_mapped(sector))).max() {
            let sectors: Vec<_> =
                self.open.keys().copied().filter(|&s| (s.size, is_mapped(s)) == front).collect();
            let demands: Vec<_> =
                sectors.into_iter().map(|sector| (sector, self.take(Scope::Sector(sector)))).collect();
            let steps =
                demands.into_par_iter().filter(|(_, demand)| !demand.is_empty()).map(|(sector, demand)| {
                    let equations = choose_in_sector(context, masters, method, sector, &demand)?;
                    Ok(step(context, Scope::Sector(sector), equations, &demand)?)
                });
            steps.collect::<Result<Vec<_>, Failure>>()?.into_iter().for_each(|step| self.finish(step));
            context.control.report("sectors solved", self.stages.len() as u64, None)?;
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

/// Tries identities from the cheapest on. Those that raise a power beyond the demand come last, since the
/// subsectors would inherit the dots.
fn choose_in_sector(
    context: &Context<'_>,
    masters: &SectorMasters,
    method: Method,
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
    let is_lowest = sector.children().all(|child| context.identities.role(child).is_none());
    let mut rules = Vec::new();
    if method == Method::Syzygy || !is_lowest {
        if reach.dots() > 0 {
            sower.sow_plain(&mut block, sector, &reach.moved(-1, 0))?;
            split = block.split(demand)?;
        }
        let mut module = Module::new(context.identities.family(sector.family), sector);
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
            trace!(
                2,
                "   syz {degree} {extra} rules {} left {:?}",
                rules.len(),
                left(&split).map(|k| k.excess())
            );
        }
    }
    let mut steps = 0;
    for (dots, rank) in LADDER {
        if left(&split).is_none() {
            break;
        }
        steps += 1;
        sower.sow_plain(&mut block, sector, &reach.moved(dots, rank))?;
        split = block.split(demand)?;
    }
    trace!(
        2,
        "{sector:?} demand {} {reach:?} plain steps {steps} used {}",
        demand.len(),
        block.used(&split).len()
    );
    left(&split).map_or_else(|| Ok(block.used(&split)), |key| Err(Failure::Unreduced(key)))
}
