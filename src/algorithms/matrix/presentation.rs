//! Drops redundant vectors by the relations among them.
//!
//! Let `D` be a set of vectors. The others generate them exactly if the relations, cut down to their entries in
//! `D`, generate the whole free module on `D`. What is left of that module is small whatever the vectors are,
//! while a basis of the other vectors can be huge.

use c2z_field::Random;

use super::prune::{first_pass, outsiders};
use crate::engine::{Basis, Context, Degree, FreeModule, Memory, Packing, Poly, Run, Tag};

/// A test that costs more than this is first tried on so many coordinate subspaces.
const TRIAL_UNITS: u64 = 30_000_000;
const SLICES: u64 = 24;

/// An irredundant subset of some vectors that generates as much as all of them.
pub(crate) struct Subset {
    pub kept: Vec<bool>,
    /// How many generators their module needs at the origin.
    pub local_count: usize,
}

/// `relations` generate all relations among vectors of these `degrees`. The last vectors are dropped first.
pub(crate) fn irredundant_subset(cx: Context<'_>, relations: &[Poly], degrees: &[Degree]) -> Run<Subset> {
    let module = cx.plain_module().with_shifts(degrees.iter().copied());
    let constants: Vec<_> =
        relations.iter().map(|relation| relation.filter_terms(cx, &Packing::is_constant)).collect();
    let local_count = degrees.len() - first_pass(cx, &module, &[], &constants)?.len();
    let mut kept = vec![true; degrees.len()];
    for (done, index) in (0..degrees.len()).rev().enumerate() {
        cx.control.report("vectors tested for redundancy", done as u64, Some(degrees.len() as u64))?;
        if kept.iter().filter(|&&kept| kept).count() == local_count {
            break;
        }
        // What all the others do not generate is needed, and that is much the cheaper test.
        let generates =
            |is_dropped: &dyn Fn(Tag) -> bool| generates(cx, &module, relations, Tag::new(index), is_dropped);
        kept[index] =
            !(generates(&|_| false)? && (!kept.contains(&false) || generates(&|tag| !kept[tag.index()])?));
    }
    Ok(Subset { kept, local_count })
}

/// Whether the vector `target` is generated without itself and the dropped ones.
fn generates(
    cx: Context<'_>,
    module: &FreeModule,
    relations: &[Poly],
    target: Tag,
    is_dropped: &dyn Fn(Tag) -> bool,
) -> Run<bool> {
    let cut = |relation: &Poly| relation.filter(cx, |tag| tag == target || is_dropped(tag));
    let cut: Vec<_> = relations.iter().map(cut).filter(|relation| !relation.is_zero()).collect();
    if !cut.iter().flat_map(Poly::terms).any(|term| Packing::is_constant(term) && Tag::of(term) == target) {
        return Ok(false);
    }
    let reach_target = |cx: Context<'_>, relations: &[Poly]| {
        let mut basis = Basis::new(module.clone(), Memory::Nothing);
        basis.absorb(cx, relations, 0)?;
        Ok(outsiders(cx, &mut basis, &[Poly::unit(cx, target)])?.is_empty())
    };
    if let Some(answer) = cx.within(TRIAL_UNITS, |cx| reach_target(cx, &cut))? {
        return Ok(answer);
    }
    // What is needed where some variables vanish is needed, and sparse input often shows it there.
    let mut random = Random::new(0);
    for slice in 0..SLICES {
        let stays: Vec<_> =
            (0..cx.packing.variables).map(|_| random.below(SLICES) < SLICES / 2 + slice / 4).collect();
        let survives = |term: &[u64]| cx.packing.powers(term).all(|(variable, _)| stays[variable]);
        let sliced: Vec<_> = cut.iter().map(|relation| relation.filter_terms(cx, &survives)).collect();
        if cx.within(TRIAL_UNITS, |cx| reach_target(cx, &sliced))? == Some(false) {
            return Ok(false);
        }
    }
    reach_target(cx, &cut)
}
