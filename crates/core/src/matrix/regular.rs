//! The shortcut for complete intersections: `m` polynomials whose ideal has codimension `m` have only
//! Koszul's syzygies, and need all of them.

use super::linear_section::RegularSection;
use crate::Statistics;
use crate::codimension::supports_reach_codimension;
use crate::ground::Ground;
use c2z_engine::{Context, Degree, GrowingBasis, Packing, Poly, Run, Tag};

/// Whether the polynomials are few enough, and none is constant or zero.
pub(crate) fn may_be_regular(packing: Packing, generators: &[Poly]) -> bool {
    let is_polynomial =
        |f: &Poly| !f.is_zero() && !f.is_constant() && f.terms().all(|term| Tag::of(term) == Tag(0));
    generators.len() <= packing.variables && generators.iter().all(is_polynomial)
}

/// Whether the leading terms so far are seen to have codimension `codimension` or more, and are not 1.
pub(crate) fn reaches_codimension(packing: Packing, basis: &GrowingBasis, codimension: usize) -> bool {
    let support = |poly: &Poly| packing.powers(poly.term(0)).map(|(variable, _)| variable).collect();
    supports_reach_codimension(
        packing.variables,
        basis.minimal().into_iter().map(support).collect(),
        codimension,
    )
}

/// Tests polynomials that are not homogeneous. At an image the answer is exact if their top-degree forms
/// are a regular sequence, since that carries over to the field.
pub(crate) fn complete_intersection(
    cx: Context<'_>,
    generators: &[Poly],
) -> Run<Option<(Ground, Statistics)>> {
    if !may_be_regular(cx.packing, generators) {
        return Ok(None);
    }
    let mut basis = GrowingBasis::for_generators(cx.plain_module(), generators);
    basis.stage = Some("degree of the basis");
    basis.absorb(cx, generators, 0)?;
    let reached = |basis: &GrowingBasis| reaches_codimension(cx.packing, basis, generators.len());
    let mut section = RegularSection::new(cx.packing, generators);
    while (basis.degree_fell || !reached(&basis)) && basis.step(cx, Degree::MAX)? {
        if section.is_seen(cx, &basis)? {
            return Ok(Some((Ground::Exact, basis.statistics())));
        }
    }
    let ground = Ground::exact_if(!basis.degree_fell);
    Ok(reached(&basis).then(|| (ground, basis.statistics())))
}
