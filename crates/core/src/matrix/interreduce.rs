//! Looks for simpler generators of the same module, whose syzygies need fewer vectors.
//!
//! Taking a combination of the other generators from one of them is an invertible change. It maps the syzygies
//! one to one, and an irredundant set to an irredundant set. But the set that the engine finds for generators
//! that are not homogeneous depends on them, and it is usually smaller for reduced ones.

use super::effort::{Bulk, Effort};
use super::moves::fewer;
use super::ungraded::irredundant_syzygies;

use crate::tuning::FARTHEST_LOOKAHEAD;
use c2z_algebra::parallel;
use c2z_engine::{Context, Degree, GrowingBasis, Poly, Run, Tag, Trace, combine};

/// Generator `target` loses a combination of the others.
pub(crate) struct Change {
    pub target: usize,
    pub factors: Poly,
}

/// The generators after some changes.
#[derive(Clone)]
struct Start {
    changes: usize,
    generators: Vec<Poly>,
    /// Each generator in terms of the given ones.
    columns: Vec<Poly>,
}

/// One stage of changes.
#[derive(Clone, Copy)]
enum Stage {
    /// Each generator is reduced by the others, and by their pairs up to so far above its degree.
    Reduce(Option<Degree>),
    /// A generator that has become zero takes the place of a small element of the basis, which reduces the rest.
    Refill,
}

const STAGES: [Stage; 5] = [
    Stage::Reduce(None),
    Stage::Reduce(Some(1)),
    Stage::Reduce(Some(FARTHEST_LOOKAHEAD)),
    Stage::Refill,
    Stage::Refill,
];

/// The changes after which the syzygies are fewest, as far as the effort can tell.
pub(crate) fn best_changes(cx: Context<'_>, generators: &[Poly], effort: Effort) -> Run<Vec<Change>> {
    let columns = (0..generators.len()).map(|index| Poly::unit(cx, Tag::new(index))).collect();
    let mut current = Start { changes: 0, generators: generators.to_vec(), columns };
    let (mut starts, mut changes) = (vec![current.clone()], Vec::new());
    for stage in STAGES {
        let finished = cx.within(effort.units / 2, |cx| match stage {
            Stage::Reduce(lookahead) => current.reduce(cx, lookahead, &mut changes),
            Stage::Refill => current.refill(cx, &mut changes),
        })?;
        if starts.last().is_some_and(|last| last.changes < current.changes) {
            starts.push(current.clone());
        }
        if finished.is_none() {
            break;
        }
    }
    if changes.is_empty() {
        return Ok(changes);
    }
    let outcomes = parallel::map(starts.len(), &|start| starts[start].try_out(cx.unrecorded(), effort));
    let outcomes: Vec<_> = outcomes.into_iter().filter_map(Result::transpose).collect::<Run<_>>()?;
    changes.truncate(best(&outcomes, effort).map_or(0, |outcome| outcome.changes));
    Ok(changes)
}

/// The syzygies that a start leads to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
    count: usize,
    bulk: Bulk,
    changes: usize,
}

/// The one with the fewest syzygies, among those that do not pay too much for that in length or in degree.
fn best(outcomes: &[Outcome], effort: Effort) -> Option<&Outcome> {
    let lowest = outcomes.iter().min_by_key(|outcome| (outcome.bulk.degree, outcome.count))?;
    let reference = Bulk { terms: outcomes.iter().map(|outcome| outcome.bulk.terms).min()?, ..lowest.bulk };
    let is_fair = |outcome: &&Outcome| {
        outcome.bulk.is_within(effort.limit(reference, lowest.count.saturating_sub(outcome.count)))
    };
    outcomes.iter().filter(is_fair).min().or(Some(lowest))
}

impl Start {
    /// Reduces each generator by the others, until none changes.
    fn reduce(&mut self, cx: Context<'_>, lookahead: Option<Degree>, changes: &mut Vec<Change>) -> Run<()> {
        let (module, count) = (cx.plain_module(), self.generators.len());
        let mut unchanged = vec![false; count];
        loop {
            let open = (0..count).filter(|&index| !unchanged[index] && !self.generators[index].is_zero());
            let highest = open.map(|index| (self.generators[index].degree(&module), index)).max();
            let Some((degree, target)) = highest else { return Ok(()) };
            let mut others = self.generators.clone();
            let own = [std::mem::replace(&mut others[target], Poly::zero(cx))];
            let mut basis = GrowingBasis::new(module.clone(), Trace::Cofactors(count));
            basis.absorb(cx, &others, Degree::MIN)?;
            basis.complete(cx, lookahead.map_or(Degree::MIN, |lookahead| degree + lookahead))?;
            let factors = basis.cofactors(cx, &own)?.remove(0);
            if !factors.is_zero() {
                self.change(cx, Change { target, factors }, changes)?;
                unchanged.fill(false);
            }
            unchanged[target] = true;
        }
    }

    fn refill(&mut self, cx: Context<'_>, changes: &mut Vec<Change>) -> Run<()> {
        let Some(target) = self.generators.iter().position(Poly::is_zero) else { return Ok(()) };
        let module = cx.plain_module();
        let highest = self.generators.iter().map(|generator| generator.degree(&module)).max().unwrap_or(0);
        let mut basis = GrowingBasis::new(module.clone(), Trace::Cofactors(self.generators.len()));
        basis.absorb(cx, &self.generators, Degree::MIN)?;
        let known = basis.elements(0).len();
        basis.complete(cx, highest + FARTHEST_LOOKAHEAD)?;
        let low = basis.elements(known).filter(|element| element.degree(&module) <= highest);
        let Some(smallest) = low.min_by_key(|element| (element.degree(&module), element.len())).cloned()
        else {
            return Ok(());
        };
        let factors = basis.cofactors(cx, &[smallest])?.remove(0);
        self.change(cx, Change { target, factors }, changes)?;
        self.reduce(cx, None, changes)
    }

    fn change(&mut self, cx: Context<'_>, change: Change, changes: &mut Vec<Change>) -> Run<()> {
        let changed = |cx: Context<'_>, vectors: &[Poly]| {
            let taken = combine(cx, std::slice::from_ref(&change.factors), vectors)?;
            Poly::plus(cx, &vectors[change.target], &taken[0], false)
        };
        let (generator, column) = (changed(cx, &self.generators)?, changed(cx.unrecorded(), &self.columns)?);
        (self.generators[change.target], self.columns[change.target]) = (generator, column);
        self.changes += 1;
        changes.push(change);
        Ok(())
    }

    /// `None` if it takes more than the effort.
    fn try_out(&self, cx: Context<'_>, effort: Effort) -> Run<Option<Outcome>> {
        let Some((mut kept, floor)) =
            cx.within(effort.units, |cx| irredundant_syzygies(cx, &self.generators))?
        else {
            return Ok(None);
        };
        if effort.thorough {
            let mut brief = effort;
            brief.units /= 4;
            kept = fewer(cx, &[], &kept, floor, brief)?.unwrap_or(kept);
        }
        Ok(Some(Outcome {
            count: kept.len(),
            bulk: Bulk::of(cx, &combine(cx, &kept, &self.columns)?),
            changes: self.changes,
        }))
    }
}
