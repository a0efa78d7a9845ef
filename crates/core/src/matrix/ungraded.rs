//! Syzygies of vectors without a grading. Those of the homogenised vectors generate them, once the homogenising
//! variable, which is the last one, is set to one. But then many can be redundant.
//!
//! The relations among them decide which. Testing each vector gives a subset, and is quick while the vectors are
//! sparse. For dense ones the last tests are hopeless: they ask whether a determinantal ideal in many variables has a
//! zero. So beyond some effort, only what shows in low degrees is dropped, and the rest get `witnesses`.

use c2z_engine::{Context, Degree, FreeModule, Poly, Run};

use super::PRUNING;
use super::graded::{Plan, homogenized};
use super::one_by_one::Verdicts;
use super::presentation::Presentation;
use crate::tuning::{DEGREE_GROWTH, pruning_units, trusted_vectors};

/// How long pruning may go on.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// Until every vector is tested.
    Endless,
    /// So many times the usual effort.
    Times(u64),
}

/// Relations among the first of some homogeneous vectors, modulo the rest.
struct Relations {
    /// With the homogenising variable set to one.
    vectors: Vec<Poly>,
    /// They generate those up to this degree.
    bound: Degree,
}

/// Drops syzygies from `plan`, which is that of the homogenised `generators`.
pub(crate) fn prune(
    cx: Context<'_>,
    plan: &mut Plan,
    module: &FreeModule,
    generators: &[Poly],
    patience: Patience,
) -> Run<()> {
    if plan.facts.regular {
        return Ok(());
    }
    let (cx, degrees) = (cx.unrecorded(), plan.facts.degrees.clone());
    cx.control.report(PRUNING, 0, Some(degrees.len() as u64))?;
    let (vectors, module) = (plan.unexpanded(cx, generators), module.with_shifts([]));
    let (relations, units) = match patience {
        Patience::Endless => (relations_up_to(cx, &module, &vectors, degrees.len(), Degree::MAX)?, u64::MAX),
        Patience::Times(factor) => {
            let units = pruning_units(degrees.len()).saturating_mul(factor);
            (affordable_relations(cx, &module, &vectors, &degrees, units)?, units)
        }
    };
    let presentation = Presentation::new(cx, &relations.vectors, &degrees)?;
    let (mut verdicts, mut are_all_tested) = (Verdicts::new(degrees.len()), false);
    if relations.bound == Degree::MAX {
        let zero_generators = generators.iter().filter(|generator| generator.is_zero()).count();
        plan.facts.local_count = presentation.local_count + zero_generators;
        // Each test reads all relations, at about ten units for a term.
        if 10 * relations.vectors.iter().map(Poly::len).sum::<usize>() as u64
            <= units / degrees.len().max(1) as u64
        {
            are_all_tested =
                cx.within(units.saturating_mul(2), |cx| presentation.test_each(cx, &mut verdicts))?.is_some();
        }
    }
    let mut kept = verdicts.kept;
    if !are_all_tested {
        let trusted =
            trusted_vectors(generators.len() - plan.facts.rank, cx.packing.variables).min(degrees.len());
        let mut bounds =
            one_above_each(&degrees[trusted..]).into_iter().filter(|&bound| bound <= relations.bound);
        cx.within(units, |cx| {
            bounds.try_for_each(|bound| presentation.drop_in_bulk(cx, &mut kept, trusted, bound))
        })?;
    }
    plan.facts.gave_up = !are_all_tested;
    plan.keep(&kept);
    Ok(())
}

/// The relations among the first `vectors`, which have these `degrees`, as far up as so many `units` reach.
fn affordable_relations(
    cx: Context<'_>,
    module: &FreeModule,
    vectors: &[Poly],
    degrees: &[Degree],
    units: u64,
) -> Run<Relations> {
    let up_to = |cx: Context<'_>, bound| {
        relations_up_to(cx, module, vectors, degrees.partition_point(|&own| own <= bound), bound)
    };
    if let Some(all) = cx.within(units / 3, |cx| up_to(cx, Degree::MAX))? {
        return Ok(all);
    }
    let (mut found, mut left) = (Relations { vectors: Vec::new(), bound: Degree::MIN }, units);
    for bound in one_above_each(degrees).into_iter().chain([Degree::MAX]) {
        let Some((relations, cost)) = cx.within(left, |cx| cx.counting(|cx| up_to(cx, bound)))? else {
            break;
        };
        (found, left) = (relations, left.saturating_sub(cost));
        if found.bound == Degree::MAX || cost.saturating_mul(DEGREE_GROWTH) > left {
            break;
        }
    }
    Ok(found)
}

/// The lowest degrees in which vectors of these rising degrees can be seen to be redundant.
fn one_above_each(degrees: &[Degree]) -> Vec<Degree> {
    degrees.chunk_by(|a, b| a == b).map(|equal| equal[0] + 1).collect()
}

/// Generators of the relations among the first `count` homogeneous `vectors` modulo the rest, up to `bound`. Vectors
/// above it take no part, and the first `count` must not be among them.
fn relations_up_to(
    cx: Context<'_>,
    module: &FreeModule,
    vectors: &[Poly],
    count: usize,
    bound: Degree,
) -> Run<Relations> {
    let low: Vec<_> = vectors.iter().filter(|vector| vector.degree(module) <= bound).cloned().collect();
    let plan = Plan::new(cx, module, &low, bound)?;
    let is_whole = low.len() == vectors.len() && !plan.facts.truncated;
    let cut = |relation: &Poly| relation.filter(cx, |tag| tag.index() < count).dehomogenized(cx.packing);
    let vectors =
        plan.build_all(cx, module, &low)?.iter().map(cut).filter(|relation| !relation.is_zero()).collect();
    Ok(Relations { vectors, bound: if is_whole { Degree::MAX } else { bound } })
}

/// Generators of the relations among the first `count` of any `vectors`, modulo the rest.
pub(crate) fn relations_among(cx: Context<'_>, vectors: &[Poly], count: usize) -> Run<Vec<Poly>> {
    let (module, homogeneous) = homogenized(cx, vectors)?;
    Ok(relations_up_to(cx, &module, &homogeneous, count, Degree::MAX)?.vectors)
}

/// An irredundant set of the syzygies of any vectors, and how many the origin needs.
pub(crate) fn irredundant_syzygies(cx: Context<'_>, vectors: &[Poly]) -> Run<(Vec<Poly>, usize)> {
    let (module, vectors) = homogenized(cx, vectors)?;
    let mut plan = Plan::new(cx, &module, &vectors, Degree::MAX)?;
    prune(cx, &mut plan, &module, &vectors, Patience::Endless)?;
    let local_count = plan.facts.local_count;
    let syzygies = plan.build_all(cx, &module, &vectors)?;
    Ok((syzygies.iter().map(|syzygy| syzygy.dehomogenized(cx.packing)).collect(), local_count))
}
