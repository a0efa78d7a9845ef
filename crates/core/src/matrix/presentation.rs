//! Drops redundant vectors by the relations among them.
//!
//! Let `D` be a set of vectors. The others generate them exactly if the relations, cut down to their entries in
//! `D`, generate the whole free module on `D`. What is left of that module is small whatever the vectors are,
//! while a basis of the other vectors can be huge.

use c2z_engine::{Context, Degree, FreeModule, GrowingBasis, Packing, Poly, Run, Tag, Trace};
use c2z_field::Random;

use super::PRUNING;
use super::one_by_one::{Verdicts, first_pass};
use crate::tuning::{BULK_BATCHES, BULK_PASSES, SUBSPACES, TEST_UNITS};

/// Some vectors of these rising degrees, known by generators of all relations among them.
pub(crate) struct Presentation<'a> {
    relations: &'a [Poly],
    /// The free module on the vectors.
    module: FreeModule,
    count: usize,
    /// How many generators their module needs at the origin.
    pub local_count: usize,
}

impl<'a> Presentation<'a> {
    pub fn new(cx: Context<'_>, relations: &'a [Poly], degrees: &[Degree]) -> Run<Self> {
        let module = cx.plain_module().with_shifts(degrees.iter().copied());
        let constants: Vec<_> =
            relations.iter().map(|relation| relation.filter_terms(cx, &Packing::is_constant)).collect();
        let local_count = degrees.len() - first_pass(cx, &module, &[], &constants)?.len();
        Ok(Self { relations, module, count: degrees.len(), local_count })
    }

    /// Tests each vector that has no verdict yet, from the last to the first, which leaves an irredundant set.
    pub fn test_each(&self, cx: Context<'_>, verdicts: &mut Verdicts) -> Run<()> {
        while let Some(index) = verdicts.next(cx)? {
            let (kept, left) = (&verdicts.kept, verdicts.kept.iter().filter(|&&kept| kept).count());
            // What all the others do not generate is needed, and that is much the cheaper test.
            let generates = |is_dropped: &dyn Fn(Tag) -> bool| {
                generates(cx, &self.module, self.relations, Tag::new(index), is_dropped)
            };
            let is_redundant = left > self.local_count
                && generates(&|_| false)?
                && (left == self.count || generates(&|tag| !kept[tag.index()])?);
            verdicts.decide(!is_redundant);
        }
        Ok(())
    }

    /// Drops many vectors at once, by what shows up to the degree `bound`. The first `trusted` ones are not tested.
    /// Some that stay may be redundant, so the relations need not be all. It can be stopped like [`Self::test_each`].
    pub fn drop_in_bulk(&self, cx: Context<'_>, kept: &mut [bool], trusted: usize, bound: Degree) -> Run<()> {
        let low = self.relations.iter().filter(|relation| relation.degree(&self.module) <= bound);
        let is_trusted = |tag: Tag| tag.index() < trusted && kept[tag.index()];
        let cut: Vec<_> = low.map(|relation| relation.filter(cx, |tag| !is_trusted(tag))).collect();
        let mut rest = GrowingBasis::new(self.module.clone(), Trace::Nothing);
        rest.absorb(cx, &cut, 0)?;
        let mut open: Vec<_> = (trusted..self.count).filter(|&index| kept[index]).collect();
        for _ in 0..BULK_PASSES {
            open = self.build_upwards(cx, rest.clone(), open, bound)?;
            (trusted..self.count).for_each(|index| kept[index] = open.contains(&index));
            // A vector that had to be kept late is likely to be needed, and to make earlier ones needless.
            open.reverse();
        }
        Ok(())
    }

    /// Keeps the first of the `open` vectors until the rest are seen to be generated, and returns those kept. `rest`
    /// presents what is left of the module, so a vector is generated once it reduces to zero.
    fn build_upwards(
        &self,
        cx: Context<'_>,
        mut rest: GrowingBasis,
        mut open: Vec<usize>,
        bound: Degree,
    ) -> Run<Vec<usize>> {
        let units = |positions: &[usize]| {
            positions.iter().map(|&at| Poly::unit(cx, Tag::new(at))).collect::<Vec<_>>()
        };
        let (mut kept, batch) = (Vec::new(), open.len().div_ceil(BULK_BATCHES));
        loop {
            cx.control.report(PRUNING, (self.count - open.len()) as u64, Some(self.count as u64))?;
            rest.complete(cx, bound)?;
            let mut remainders = rest.reduce(cx, &units(&open))?.into_iter();
            open.retain(|_| remainders.next().is_some_and(|remainder| !remainder.is_zero()));
            if open.is_empty() {
                return Ok(kept);
            }
            let next: Vec<_> = open.drain(..batch.min(open.len())).collect();
            rest.absorb(cx, &units(&next), Degree::MIN)?;
            kept.extend(next);
        }
    }
}

/// Whether the vector `target` is generated without itself and the dropped ones.
pub(crate) fn generates(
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
        let mut basis = GrowingBasis::new(module.clone(), Trace::Nothing);
        basis.absorb(cx, relations, 0)?;
        Ok(basis.non_members(cx, &[Poly::unit(cx, target)])?.is_empty())
    };
    if let Some(answer) = cx.within(TEST_UNITS, |cx| reach_target(cx, &cut))? {
        return Ok(answer);
    }
    // What is needed where some variables vanish is needed, and sparse input often shows it there.
    let mut random = Random::new(0);
    for slice in 0..SUBSPACES {
        let stays: Vec<_> =
            (0..cx.packing.variables).map(|_| random.below(SUBSPACES) < SUBSPACES / 2 + slice / 4).collect();
        let survives = |term: &[u64]| cx.packing.powers(term).all(|(variable, _)| stays[variable]);
        let sliced: Vec<_> = cut.iter().map(|relation| relation.filter_terms(cx, &survives)).collect();
        if cx.within(TEST_UNITS, |cx| reach_target(cx, &sliced))? == Some(false) {
            return Ok(false);
        }
    }
    reach_target(cx, &cut)
}
