//! Whether a vector lies in a module, with a shortcut to the answer no.
//!
//! A no takes a whole basis of the module, and that is dear where its zeros have a high dimension. But then a slice,
//! on which some variables have values, still meets them. What is no member there is none at all.

use c2z_engine::{Context, Degree, GrowingBasis, Poly, Run, Trace, specialized};
use c2z_field::Random;

use crate::tuning::{FIRST_SLICE_UNITS, LARGEST_SLICE_VALUE, SLICE_GROWTH};

/// Whether `vector` lies in the module of `generators`, of which `basis` is an unfinished basis. The slices never get
/// more work than the basis has had.
pub(super) fn is_member(
    cx: Context<'_>,
    mut basis: GrowingBasis,
    generators: &dyn Fn() -> Vec<Poly>,
    vector: &Poly,
) -> Run<bool> {
    let (mut spent, mut next_turn, mut random) = (0, FIRST_SLICE_UNITS, Random::new(0));
    let mut remainder = vector.clone();
    loop {
        let (verdict, cost) = cx.counting(|cx| divide_and_grow(cx, &mut basis, &mut remainder))?;
        if let Some(is_member) = verdict {
            return Ok(is_member);
        }
        spent += cost;
        if spent >= next_turn {
            let all = [vec![vector.clone()], generators()].concat();
            if cx.within(spent, |cx| find_excluding_slice(cx, &all, &mut random))?.is_some() {
                return Ok(false);
            }
            next_turn = spent.saturating_mul(SLICE_GROWTH);
        }
    }
}

/// Divides `remainder` further, and gives the basis its next elements unless that has settled the question.
fn divide_and_grow(cx: Context<'_>, basis: &mut GrowingBasis, remainder: &mut Poly) -> Run<Option<bool>> {
    *remainder = basis.reduce(cx, std::slice::from_ref(remainder))?.remove(0);
    if remainder.is_zero() {
        return Ok(Some(true));
    }
    let size = basis.elements(0).len();
    while basis.elements(0).len() == size {
        if !basis.step(cx, Degree::MAX)? {
            return Ok(Some(false));
        }
    }
    Ok(None)
}

/// Ends once it has a slice on which the first of `vectors` is outside the module of the others, and otherwise only by
/// its budget. From a random point, it frees one variable after another.
fn find_excluding_slice(cx: Context<'_>, vectors: &[Poly], random: &mut Random) -> Run<()> {
    let mut occurs = vec![false; cx.packing.variables];
    let powers = vectors.iter().flat_map(Poly::terms).flat_map(|term| cx.packing.powers(term));
    powers.for_each(|(variable, _)| occurs[variable] = true);
    loop {
        let mut values =
            Vec::from_iter(occurs.iter().map(|_| Some(1 + random.below(LARGEST_SLICE_VALUE) as i64)));
        let mut fixed = Vec::from_iter((0..occurs.len()).filter(|&variable| occurs[variable]));
        loop {
            let sliced = specialized(cx, vectors, &values)?;
            let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Nothing);
            basis.absorb(cx, &sliced[1..], 0)?;
            if !basis.non_members(cx, &sliced[..1])?.is_empty() {
                return Ok(());
            }
            if fixed.len() <= 1 {
                break;
            }
            values[fixed.swap_remove(random.below(fixed.len() as u64) as usize)] = None;
        }
    }
}
