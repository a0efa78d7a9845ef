//! Looks for simpler generators of the same module, whose syzygies need fewer vectors.
//!
//! Taking a combination of the other generators from one of them is an invertible change. It maps the syzygies
//! one to one, and an irredundant set to an irredundant set. But the set that the engine finds for generators
//! that are not homogeneous depends on them, and it is usually smaller for reduced ones.

use super::graded::irredundant_syzygies;
use super::moves::{Effort, fewer, size};

use crate::engine::{Basis, Context, Degree, Memory, Poly, Run, Tag, combine};
use crate::parallel;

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
    /// Each generator in terms of the given ones, up to one sign for all.
    columns: Vec<Poly>,
}

/// A generator is reduced by the others as they are, and then by their pairs up to so far above its degree.
const LOOKAHEADS: [Option<Degree>; 3] = [None, Some(1), Some(4)];

/// The changes after which the syzygies are fewest, as far as the effort can tell.
pub(crate) fn best_changes(cx: Context<'_>, generators: &[Poly], effort: Effort) -> Run<Vec<Change>> {
    let columns = (0..generators.len()).map(|index| Poly::unit(cx, Tag::new(index))).collect();
    let mut current = Start { changes: 0, generators: generators.to_vec(), columns };
    let (mut starts, mut changes) = (vec![current.clone()], Vec::new());
    for lookahead in LOOKAHEADS {
        let finished = cx.within(effort.units / 2, |cx| current.reduce(cx, lookahead, &mut changes))?;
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
    let results = parallel::map(starts.len(), &|start| starts[start].try_out(cx.unrecorded(), effort));
    let results: Vec<_> = results.into_iter().collect::<Run<_>>()?;
    let results =
        || results.iter().zip(&starts).filter_map(|(result, start)| Some(((*result)?, start.changes)));
    let shortest = results().map(|((_, terms), _)| terms).min().unwrap_or(0);
    let best = results().filter(|&((_, terms), _)| terms <= effort.most_terms(shortest)).min();
    changes.truncate(best.map_or(0, |(_, changes)| changes));
    Ok(changes)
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
            let mut basis = Basis::new(module.clone(), Memory::Cofactors(count));
            basis.absorb(cx, &others, Degree::MIN)?;
            basis.complete(cx, lookahead.map_or(Degree::MIN, |lookahead| degree + lookahead))?;
            let factors = basis.cofactors(cx, &own)?.remove(0);
            if !factors.is_zero() {
                let remainder = basis.reduce(cx, &own)?.remove(0);
                let taken = combine(cx.unrecorded(), std::slice::from_ref(&factors), &self.columns)?;
                self.columns[target] = Poly::plus(cx.unrecorded(), &self.columns[target], &taken[0], false)?;
                self.generators[target] = remainder;
                self.changes += 1;
                changes.push(Change { target, factors });
                unchanged.fill(false);
            }
            unchanged[target] = true;
        }
    }

    /// The number of syzygies that this start leads to, and of their terms.
    fn try_out(&self, cx: Context<'_>, effort: Effort) -> Run<Option<(usize, usize)>> {
        let Some((mut kept, floor)) =
            cx.within(effort.units, |cx| irredundant_syzygies(cx, &self.generators))?
        else {
            return Ok(None);
        };
        if effort.thorough {
            kept =
                fewer(cx, &[], &kept, floor, Effort { units: effort.units / 4, ..effort })?.unwrap_or(kept);
        }
        Ok(Some((kept.len(), size(&combine(cx, &kept, &self.columns)?))))
    }
}
