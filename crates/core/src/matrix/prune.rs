//! Drops vectors that lie in the module of the others, by exact tests.

use c2z_engine::{Context, FreeModule, Poly, Run};

use super::one_by_one::{Verdicts, first_pass, test_each};
use super::presentation::Presentation;
use super::ungraded::relations_among;
use super::witnesses::have_witnesses;
use crate::tuning::{FIRST_TEST_UNITS, TEST_MARGIN, presentation_units};

/// A subset of some vectors that generates as much as all of them.
#[derive(PartialEq)]
pub(crate) struct Subset {
    /// In order.
    pub positions: Vec<usize>,
    pub is_irredundant: bool,
}

/// A subset of `vectors` that generates as much modulo the `fixed` ones. Those of high degree go first, and among equals
/// the later ones. It is irredundant unless the last tests take more than so many `units`.
///
/// Without a grading, the last variable must be free to homogenise with.
pub(crate) fn subset(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
    units: Option<u64>,
) -> Run<Subset> {
    let cx = cx.unrecorded();
    let (mut positions, mut is_irredundant) = (first_pass(cx, module, fixed, vectors)?, true);
    if !module.graded {
        let left: Vec<_> = positions.iter().map(|&position| vectors[position].clone()).collect();
        let verdicts = test_either_way(cx, module, fixed, &left, units)?;
        (positions, is_irredundant) = (verdicts.select(&positions), verdicts.are_complete());
    }
    positions.sort_unstable();
    Ok(Subset { positions, is_irredundant })
}

/// Both ways give the same verdicts. That by the relations is dear to start, and then settles most tests at once.
fn test_either_way(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
    units: Option<u64>,
) -> Run<Verdicts> {
    let mut verdicts = Verdicts::new(vectors.len());
    if let Some(share) = presentation_units(vectors.len()) {
        cx.within(FIRST_TEST_UNITS, |cx| test_each(cx, module, fixed, vectors, &mut verdicts))?;
        let projected = verdicts.projected_units(FIRST_TEST_UNITS);
        if let Some(projected) = projected.filter(|&projected| projected < share / TEST_MARGIN) {
            let units = TEST_MARGIN * (projected + FIRST_TEST_UNITS);
            cx.within(units, |cx| test_each(cx, module, fixed, vectors, &mut verdicts))?;
        }
        if !verdicts.are_complete() {
            cx.within(share, |cx| {
                let relations = relations_among(cx, &[vectors, fixed].concat(), vectors.len())?;
                let degrees: Vec<_> = vectors.iter().map(|vector| vector.degree(module)).collect();
                Presentation::new(cx, &relations, &degrees)?.test_each(cx, &mut verdicts)
            })?;
        }
    }
    match units {
        Some(units) => _ = cx.within(units, |cx| test_each(cx, module, fixed, vectors, &mut verdicts))?,
        None => test_each(cx, module, fixed, vectors, &mut verdicts)?,
    }
    Ok(verdicts)
}

/// The position of the first vector that lies in the module of the others and the `fixed` ones.
pub(crate) fn first_redundant(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
) -> Run<Option<usize>> {
    // Pruning drops the last vectors first, so on the reversed list it meets the first one first.
    let reversed: Vec<_> = vectors.iter().rev().cloned().collect();
    let mut kept = if module.graded {
        first_pass(cx, module, fixed, &reversed)?
    } else {
        let has_witness = have_witnesses(cx, fixed, &reversed)?;
        let (needed, open): (Vec<_>, Vec<_>) = (0..vectors.len()).partition(|&at| has_witness[at]);
        if open.is_empty() {
            return Ok(None);
        }
        let fixed: Vec<_> = fixed.iter().chain(needed.iter().map(|&at| &reversed[at])).cloned().collect();
        let mut verdicts = Verdicts::new(open.len());
        test_each(
            cx,
            module,
            &fixed,
            &Vec::from_iter(open.iter().map(|&at| reversed[at].clone())),
            &mut verdicts,
        )?;
        [needed, verdicts.select(&open)].concat()
    };
    kept.sort_unstable();
    Ok((0..vectors.len()).rev().position(|at| kept.binary_search(&at).is_err()))
}
