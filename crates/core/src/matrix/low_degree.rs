//! Generators of a module whose highest degree is as low as can be.
//!
//! In an order by degree, the elements of a Gröbner basis up to some degree generate all vectors up to that degree.
//! So if any set of that degree generates the module, they do.

use c2z_engine::{Context, Degree, GrowingBasis, Poly, Run, Trace};

use super::effort::Bulk;

/// Vectors of a lower highest degree that generate the same module modulo the `fixed` ones, if there are any. They
/// may be redundant. Each basis gets so many `units`, and one that is cut short can only miss a lower set.
pub(crate) fn lower_degree(
    cx: Context<'_>,
    fixed: &[Poly],
    vectors: &[Poly],
    units: u64,
) -> Run<Option<Vec<Poly>>> {
    let module = cx.plain_module();
    let mut basis = GrowingBasis::new(module.clone(), Trace::Nothing);
    basis.absorb(cx, &[fixed, vectors].concat(), Degree::MIN)?;
    // A step that the budget cuts short may lose pairs, but what the basis holds still lies in the module.
    cx.within(units, |cx| basis.complete(cx, Degree::MAX))?;
    let mut lowest = None;
    let mut degree = Bulk::of(cx, vectors).degree;
    loop {
        let lower: Vec<_> =
            basis.minimal().into_iter().filter(|element| element.degree(&module) < degree).cloned().collect();
        let generates = cx.unrecorded().within(units, |cx| {
            let mut part = GrowingBasis::new(module.clone(), Trace::Nothing);
            part.absorb(cx, &[fixed, &lower].concat(), 0)?;
            Ok(part.non_members(cx, vectors)?.is_empty())
        })?;
        if lower.is_empty() || generates != Some(true) {
            return Ok(lowest);
        }
        (degree, lowest) = (Bulk::of(cx, &lower).degree, Some(lower));
    }
}
