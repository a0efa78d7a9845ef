//! Cofactors in a quotient ring. Those of the ring's relations are not wanted, and the others only modulo the relations.
//! Reducing them at every step of an expansion keeps its terms to those of the smaller ring.

use std::cmp::Reverse;

use super::GrowingBasis;
use crate::terms::{Leads, TermList};
use crate::{Context, FreeModule, Multiple, Packing, Poly, Run, Tag, Trace};

#[derive(Clone, Debug)]
pub(super) struct Modulus {
    /// The generators from this one on count as zero.
    first_zero: usize,
    /// Polynomials that are zero in the ring. They need not be a whole basis.
    relations: Vec<Poly>,
    leads: Leads<usize>,
}

impl Modulus {
    /// Each of `generators[first_zero..]` is a relation of the ring in one component.
    pub fn new(cx: Context<'_>, generators: &[Poly], first_zero: usize) -> Run<Self> {
        let polynomials = Poly::map_all(cx.packing, &generators[first_zero..], &|term| Tag(0).write(term));
        let mut basis = GrowingBasis::new(cx.plain_module(), Trace::Nothing);
        basis.absorb(cx, &polynomials, 0)?;
        let relations: Vec<_> = basis.minimal().into_iter().cloned().collect();
        let mut leads = Leads::new(cx.packing);
        relations.iter().enumerate().for_each(|(at, relation)| leads.insert(relation.term(0), at));
        Ok(Self { first_zero, relations, leads })
    }

    /// The pivot's tail for a term on a generator that counts as zero: nothing.
    pub fn dropping(&self, packing: Packing, generator: Tag) -> Option<Multiple<'_>> {
        let any = self.relations.first().filter(|_| generator.index() >= self.first_zero)?;
        Some(Multiple { range: 0..0, ..any.whole(packing) })
    }

    /// The pivot's tail for `term`, if a relation divides `cofactor`, which is a factor of it.
    pub fn lowering(&self, packing: Packing, term: &[u64], cofactor: &[u64]) -> Option<Multiple<'_>> {
        let tail = self.relations[self.leads.divisor(&Tag(0).on(cofactor))?].tail_for(packing, term);
        Some(Multiple { factor: Tag::of(term).on(&tail.factor), ..tail })
    }

    /// By falling tag as in any expansion, and within a tag in the order of the relations.
    pub fn sort(packing: Packing, terms: &TermList) -> Vec<u32> {
        let mut order = FreeModule::plain(packing).sort(terms);
        order.sort_by_key(|&at| Reverse(Tag::of(terms.get(at))));
        order
    }
}
