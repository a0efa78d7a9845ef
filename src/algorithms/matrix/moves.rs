//! Trades an irredundant set for a smaller one.
//!
//! Let `Σ tⱼ sⱼ = 0` be a relation in which `tᵢ = c + Σ aⱼ tⱼ`, with a constant `c ≠ 0` and a sum over
//! `j ≠ i`. Then `c sᵢ = −Σ tⱼ (sⱼ + aⱼ sᵢ)`, so the vectors `sⱼ + aⱼ sᵢ` generate without `sᵢ`.

use super::graded::relations_among;
use super::prune::irredundant;
use crate::engine::{Basis, Context, Degree, Memory, Packing, Poly, Run, Tag, combine};

/// How hard to try.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The budget of each search.
    pub units: u64,
    /// A move may multiply the number of terms by this much.
    pub growth: usize,
    /// Whether the dearer searches are made too.
    pub thorough: bool,
}

impl Effort {
    pub fn new(thorough: bool) -> Self {
        if thorough {
            Self { units: 1_000_000_000, growth: 200, thorough }
        } else {
            Self { units: 3_000_000, growth: 4, thorough }
        }
    }

    /// How many terms a smaller set may have, if another has `terms`.
    pub fn most_terms(self, terms: usize) -> usize {
        self.growth * terms + 1000
    }
}

/// A smaller irredundant set than `vectors`, modulo the `fixed` ones, if the search finds one. None has
/// fewer than `floor` vectors.
pub(crate) fn fewer(
    cx: Context<'_>,
    fixed: &[Poly],
    vectors: &[Poly],
    floor: usize,
    effort: Effort,
) -> Run<Option<Vec<Poly>>> {
    let most_terms = effort.most_terms(size(vectors));
    let mut best: Option<Vec<Poly>> = None;
    cx.within(effort.units, |cx| {
        while let Some(current) =
            Some(best.as_deref().unwrap_or(vectors)).filter(|current| current.len() > floor)
            && let Some(smaller) = one_move(cx, fixed, current, effort.thorough, most_terms)?
        {
            best = Some(smaller);
        }
        Ok(())
    })?;
    Ok(best)
}

pub(super) fn size(vectors: &[Poly]) -> usize {
    vectors.iter().map(Poly::len).sum()
}

fn one_move(
    cx: Context<'_>,
    fixed: &[Poly],
    vectors: &[Poly],
    sums: bool,
    most_terms: usize,
) -> Run<Option<Vec<Poly>>> {
    let relations = relations_among(cx, &[vectors, fixed].concat(), vectors.len())?;
    // Only a relation that does not vanish at the origin can have entries that generate the unit ideal.
    let has_constant = |relation: &&Poly| relation.terms().any(Packing::is_constant);
    let mut promising: Vec<_> = relations.iter().filter(has_constant).collect();
    promising.sort_by_key(|relation| relation.len());
    let attempt = |relation: &Poly| -> Run<Option<Vec<Poly>>> {
        let Some(moved) = apply(cx, relation, vectors)?.filter(|moved| size(moved) <= most_terms) else {
            return Ok(None);
        };
        let kept = irredundant(cx, &cx.plain_module(), fixed, &moved)?;
        Ok(Some(kept.into_iter().map(|position| moved[position].clone()).collect()))
    };
    for relation in &promising {
        if let Some(smaller) = attempt(relation)? {
            return Ok(Some(smaller));
        }
    }
    let others = || relations.iter().filter(|_| sums).flat_map(|other| [(other, false), (other, true)]);
    for (relation, (other, negated)) in
        promising.iter().flat_map(|relation| others().map(move |other| (relation, other)))
    {
        if let Some(smaller) = attempt(&Poly::plus(cx, relation, other, negated)?)? {
            return Ok(Some(smaller));
        }
    }
    Ok(None)
}

/// The shortest set that a move along `relation` gives.
fn apply(cx: Context<'_>, relation: &Poly, vectors: &[Poly]) -> Run<Option<Vec<Poly>>> {
    let entries: Vec<_> = (0..vectors.len()).map(|index| relation.entry(cx, Tag::new(index))).collect();
    let one = Poly::unit(cx, Tag(0));
    if write_constant(cx.unrecorded(), &entries, &Poly::zero(cx))?.is_none() {
        return Ok(None);
    }
    let mut best: Option<Vec<Poly>> = None;
    for dropped in (0..vectors.len()).filter(|&index| !entries[index].is_zero()) {
        let mut others = entries.clone();
        others[dropped] = Poly::zero(cx);
        let Some(factors) = write_constant(cx, &others, &entries[dropped])? else { continue };
        let combination = |index: usize| {
            let (own, factor) = (Tag::new(index), factors.entry(cx, Tag::new(index)));
            Poly::sum(
                cx,
                [
                    (one.shifted(cx.packing, own), false),
                    (factor.shifted(cx.packing, Tag::new(dropped)), false),
                ],
            )
        };
        let combinations: Vec<_> =
            (0..vectors.len()).filter(|&index| index != dropped).map(combination).collect();
        let moved = combine(cx, &combinations, vectors)?;
        if best.as_ref().is_none_or(|best| size(&moved) < size(best)) {
            best = Some(moved);
        }
    }
    Ok(best)
}

/// Factors `a` with `target − Σ aⱼ polynomials[j]` a constant that is not zero, if there are any.
fn write_constant(cx: Context<'_>, polynomials: &[Poly], target: &Poly) -> Run<Option<Poly>> {
    let mut basis = Basis::new(cx.plain_module(), Memory::Cofactors(polynomials.len()));
    basis.absorb(cx, polynomials, 0)?;
    loop {
        let target = if basis.minimal().iter().any(|element| element.is_constant()) {
            let one = Poly::unit(cx, Tag(0));
            Some(Poly::sum(cx, [(target.whole(cx.packing), false), (one.whole(cx.packing), true)]))
        } else {
            basis.reduce(cx.unrecorded(), std::slice::from_ref(target))?[0]
                .is_constant()
                .then(|| target.clone())
        };
        if let Some(target) = target {
            return Ok(basis.cofactors(cx, &[target])?.pop());
        }
        if !basis.step(cx, Degree::MAX)? {
            return Ok(None);
        }
    }
}
