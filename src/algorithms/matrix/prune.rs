//! Drops vectors that lie in the module of the others, one at a time and by an exact test.

use crate::engine::{Basis, Context, Degree, FreeModule, Memory, Poly, Run};

/// Pairs of this much more than a vector's degree are reduced before it gets a cheap test.
const LOOKAHEAD: Degree = 1;

/// The positions, in order, of an irredundant subset of `vectors` that generates as much as all of them,
/// modulo the `fixed` ones. Those of high degree go first, and among equals the later ones.
pub(crate) fn irredundant(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
) -> Run<Vec<usize>> {
    let cx = cx.unrecorded();
    let mut kept = first_pass(cx, module, fixed, vectors)?;
    if !module.graded {
        kept = one_by_one(cx, module, fixed, vectors, &kept)?;
    }
    kept.sort_unstable();
    Ok(kept)
}

/// Drops what the vectors of no higher degree readily generate, and sorts the rest by degree. In a graded
/// module nothing redundant is left.
pub(crate) fn first_pass(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
) -> Run<Vec<usize>> {
    let lookahead = if module.graded { 0 } else { LOOKAHEAD };
    let all = [fixed, vectors].concat();
    let needed = Basis::new(module.refined_for(&all), Memory::Nothing).absorb(cx, &all, lookahead)?;
    Ok(needed.into_iter().filter_map(|position| position.checked_sub(fixed.len())).collect())
}

/// Tests the vectors at `positions` from the last to the first, each against all others that are left.
pub(crate) fn one_by_one(
    cx: Context<'_>,
    module: &FreeModule,
    fixed: &[Poly],
    vectors: &[Poly],
    positions: &[usize],
) -> Run<Vec<usize>> {
    let mut basis = Basis::new(FreeModule { graded: false, ..module.clone() }, Memory::Nothing);
    basis.absorb(cx, fixed, 0)?;
    Tests { cx, vectors, done: 0, total: positions.len() }.halve(basis, positions)
}

struct Tests<'a> {
    cx: Context<'a>,
    vectors: &'a [Poly],
    done: usize,
    total: usize,
}

impl Tests<'_> {
    /// `others` holds every vector that is left outside `positions`. Each half shares the work on the other.
    fn halve(&mut self, mut others: Basis, positions: &[usize]) -> Run<Vec<usize>> {
        if let [position] = *positions {
            self.cx.control.report(
                "vectors tested for redundancy",
                self.done as u64,
                Some(self.total as u64),
            )?;
            self.done += 1;
            let outside = outsiders(self.cx, &mut others, &self.vectors[position..=position])?;
            return Ok(outside.into_iter().map(|_| position).collect());
        }
        if positions.is_empty() {
            return Ok(Vec::new());
        }
        let (early, late) = positions.split_at(positions.len() / 2);
        let late = self.halve(self.with(others.clone(), early)?, late)?;
        let early = self.halve(self.with(others, &late)?, early)?;
        Ok([early, late].concat())
    }

    fn with(&self, mut basis: Basis, positions: &[usize]) -> Run<Basis> {
        let vectors: Vec<_> = positions.iter().map(|&position| self.vectors[position].clone()).collect();
        basis.absorb(self.cx, &vectors, 0)?;
        Ok(basis)
    }
}

/// The positions of the `targets` that are not in the module of `basis`. It grows only until all are seen
/// to be.
pub(crate) fn outsiders(cx: Context<'_>, basis: &mut Basis, targets: &[Poly]) -> Run<Vec<usize>> {
    let mut remainders = targets.to_vec();
    let bound = basis.degree_that_decides(targets);
    let mut known = None;
    loop {
        let size = basis.elements(0).len();
        if known.replace(size) != Some(size) {
            remainders = basis.reduce(cx, &remainders)?;
        }
        if remainders.iter().all(Poly::is_zero) || !basis.step(cx, bound)? {
            return Ok((0..targets.len()).filter(|&position| !remainders[position].is_zero()).collect());
        }
    }
}
