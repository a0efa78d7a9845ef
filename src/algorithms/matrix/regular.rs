//! The shortcut for complete intersections: `m` polynomials whose ideal has codimension `m` have only
//! Koszul's syzygies, and need all of them.

use super::section::RegularSection;
use crate::engine::{Basis, Context, Degree, Packing, Poly, Run, Tag};
use crate::{Certainty, Statistics};

/// The search for a small cover gives up after so many nodes.
const NODES: usize = 2000;

/// Whether the polynomials are few enough, and none is constant or zero.
pub(crate) fn may_be_regular(packing: Packing, generators: &[Poly]) -> bool {
    let is_polynomial =
        |f: &Poly| !f.is_zero() && !f.is_constant() && f.terms().all(|term| Tag::of(term) == Tag(0));
    generators.len() <= packing.variables && generators.iter().all(is_polynomial)
}

/// Whether the leading terms so far are seen to have codimension `codimension` or more, and are not 1.
pub(crate) fn reaches_codimension(packing: Packing, basis: &Basis, codimension: usize) -> bool {
    let support = |poly: &Poly| packing.powers(poly.term(0)).map(|(variable, _)| variable).collect();
    supports_reach_codimension(
        packing.variables,
        basis.minimal().into_iter().map(support).collect(),
        codimension,
    )
}

/// The same for monomials, each given by the variables in it.
pub(crate) fn supports_reach_codimension(
    variables: usize,
    mut supports: Vec<Vec<usize>>,
    codimension: usize,
) -> bool {
    supports.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    supports.dedup();
    let proper = supports.first().is_none_or(|support| !support.is_empty());
    proper
        && codimension
            .checked_sub(1)
            .is_none_or(|size| !may_cover(&supports, &mut vec![false; variables], size, &mut { NODES }))
}

/// False if no `size` more variables, with the `chosen` ones, meet every support.
fn may_cover(supports: &[Vec<usize>], chosen: &mut [bool], size: usize, nodes: &mut usize) -> bool {
    let mut open =
        supports.iter().filter(|support| !support.iter().any(|&variable| chosen[variable])).peekable();
    let Some(&smallest) = open.peek() else { return true };
    // Disjoint supports need one variable each.
    let mut used = vec![false; chosen.len()];
    let disjoint = open.filter(|support| {
        let fresh = !support.iter().any(|&variable| used[variable]);
        support.iter().for_each(|&variable| used[variable] |= fresh);
        fresh
    });
    if disjoint.count() > size {
        return false;
    }
    smallest.iter().any(|&variable| {
        let Some(left) = nodes.checked_sub(1) else { return true };
        (*nodes, chosen[variable]) = (left, true);
        let found = may_cover(supports, chosen, size - 1, nodes);
        chosen[variable] = false;
        found
    })
}

/// Tests polynomials that are not homogeneous. At an image the answer is `Proved` if their top-degree forms
/// are a regular sequence, since that carries over to the field.
pub(crate) fn complete_intersection(
    cx: Context<'_>,
    generators: &[Poly],
) -> Run<Option<(Certainty, Statistics)>> {
    if !may_be_regular(cx.packing, generators) {
        return Ok(None);
    }
    let mut basis = Basis::for_generators(cx.plain_module(), generators);
    basis.stage = Some("degree of the basis");
    basis.absorb(cx, generators, 0)?;
    let reached = |basis: &Basis| reaches_codimension(cx.packing, basis, generators.len());
    let mut section = RegularSection::new(cx.packing, generators);
    while (basis.degree_fell || !reached(&basis)) && basis.step(cx, Degree::MAX)? {
        if section.is_seen(cx, &basis)? {
            return Ok(Some((Certainty::Proved, basis.statistics())));
        }
    }
    let certainty = if basis.degree_fell { Certainty::Probable } else { Certainty::Proved };
    Ok(reached(&basis).then(|| (certainty, basis.statistics())))
}
