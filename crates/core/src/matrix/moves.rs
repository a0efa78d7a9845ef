//! Trades an irredundant set for a smaller one.
//!
//! Let `Σ tⱼ sⱼ = 0` be a relation in which `tᵢ = c + Σ aⱼ tⱼ`, with a constant `c ≠ 0` and a sum over
//! `j ≠ i`. Then `c sᵢ = −Σ tⱼ (sⱼ + aⱼ sᵢ)`, so the vectors `sⱼ + aⱼ sᵢ` generate without `sᵢ`.

use super::effort::{Bulk, Effort};
use super::prune::subset;
use super::ungraded::relations_among;
use crate::tuning::RANDOM_RELATIONS;
use c2z_engine::{Context, Degree, GrowingBasis, Packing, Poly, Run, Tag, Trace, combine};
use c2z_field::Random;

/// A smaller irredundant set than `vectors`, modulo the `fixed` ones, if the search finds one. None has
/// fewer than `floor` vectors.
pub(crate) fn fewer(
    cx: Context<'_>,
    fixed: &[Poly],
    vectors: &[Poly],
    floor: usize,
    effort: Effort,
) -> Run<Option<Vec<Poly>>> {
    let given = Bulk::of(cx, vectors);
    let mut best: Option<Vec<Poly>> = None;
    cx.within(effort.units, |cx| {
        loop {
            let current = best.as_deref().unwrap_or(vectors);
            if current.len() <= floor {
                return Ok(());
            }
            let limit = effort.limit(given, vectors.len() - current.len() + 1);
            let Some(smaller) = one_move(cx, fixed, current, effort.thorough, limit)? else { return Ok(()) };
            best = Some(smaller);
        }
    })?;
    Ok(best)
}

/// A smaller irredundant set within `limit`, from one move.
fn one_move(
    cx: Context<'_>,
    fixed: &[Poly],
    vectors: &[Poly],
    thorough: bool,
    limit: Bulk,
) -> Run<Option<Vec<Poly>>> {
    let relations = relations_among(cx, &[vectors, fixed].concat(), vectors.len())?;
    // Only a relation that does not vanish at the origin can have entries that generate the unit ideal.
    let has_constant = |relation: &&Poly| relation.terms().any(Packing::is_constant);
    let mut promising: Vec<_> = relations.iter().filter(has_constant).collect();
    promising.sort_by_key(|relation| relation.len());
    let attempt = |relation: &Poly, vectors: &[Poly]| -> Run<Option<Vec<Poly>>> {
        let Some(moved) = apply(cx, relation, vectors)?.filter(|moved| Bulk::of(cx, moved).is_within(limit))
        else {
            return Ok(None);
        };
        let kept = subset(cx, &cx.plain_module(), fixed, &moved, None)?.positions;
        Ok(Some(kept.into_iter().map(|position| moved[position].clone()).collect()))
    };
    for relation in &promising {
        if let Some(smaller) = attempt(relation, vectors)? {
            return Ok(Some(smaller));
        }
    }
    if !thorough || !is_nowhere_zero(cx, &relations, vectors.len())? {
        return Ok(None);
    }
    for (relation, other) in
        promising.iter().flat_map(|relation| relations.iter().map(move |other| (relation, other)))
    {
        for negated in [false, true] {
            if let Some(smaller) = attempt(&Poly::plus(cx, relation, other, negated)?, vectors)? {
                return Ok(Some(smaller));
            }
        }
    }
    for seed in 0..RANDOM_RELATIONS {
        let (relation, vectors) = in_general_position(cx, &relations, vectors, &mut Random::new(seed))?;
        if let Some(smaller) = attempt(&relation, &vectors)? {
            return Ok(Some(smaller));
        }
    }
    Ok(None)
}

/// Whether some relation is not zero at each point. Where all vanish, the module needs all `count` vectors.
fn is_nowhere_zero(cx: Context<'_>, relations: &[Poly], count: usize) -> Run<bool> {
    let cx = cx.unrecorded();
    let entries: Vec<_> = relations.iter().flat_map(|relation| entries(cx, relation, count)).collect();
    let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Nothing);
    basis.absorb(cx, &entries, 0)?;
    Ok(basis.non_members(cx, &[Poly::unit(cx, Tag(0))])?.is_empty())
}

fn entries(cx: Context<'_>, relation: &Poly, count: usize) -> Vec<Poly> {
    (0..count).map(|index| relation.entry(cx, Tag::new(index))).collect()
}

/// A random combination of the relations, in other generators: the last one loses a random combination of the rest.
/// That adds the last entry to the other ones, which then have no common zero if they outnumber the variables.
fn in_general_position(
    cx: Context<'_>,
    relations: &[Poly],
    vectors: &[Poly],
    random: &mut Random,
) -> Run<(Poly, Vec<Poly>)> {
    let mut small_integers = |count: usize| Vec::from_iter((0..count).map(|_| random.below(15) as i64 - 7));
    let relation = combine(cx, &[Poly::integers(cx, Tag(0), &small_integers(relations.len()))], relations)?;
    let factors = small_integers(vectors.len() - 1);
    let units: Vec<_> = (0..factors.len()).map(|index| Poly::unit(cx, Tag::new(index))).collect();
    let change = |sign: i64| {
        let last: Vec<_> = factors.iter().map(|factor| sign * factor).chain([1]).collect();
        [&units[..], &[Poly::integers(cx, Tag(0), &last)]].concat()
    };
    Ok((combine(cx, &relation, &change(1))?.remove(0), combine(cx, &change(-1), vectors)?))
}

/// The shortest set that a move along `relation` gives.
fn apply(cx: Context<'_>, relation: &Poly, vectors: &[Poly]) -> Run<Option<Vec<Poly>>> {
    let entries = entries(cx, relation, vectors.len());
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
        if best.as_ref().is_none_or(|best| Bulk::of(cx, &moved) < Bulk::of(cx, best)) {
            best = Some(moved);
        }
    }
    Ok(best)
}

/// Factors `a` with `target − Σ aⱼ polynomials[j]` a constant that is not zero, if there are any.
fn write_constant(cx: Context<'_>, polynomials: &[Poly], target: &Poly) -> Run<Option<Poly>> {
    let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Cofactors(polynomials.len()));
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
