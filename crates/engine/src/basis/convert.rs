//! From a basis in the engine's order to one in another, where a direct computation runs into high degrees.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, GrowingBasis, Trace};
use crate::matrix::Closure;
use crate::terms::{Leads, Packed, TermList, by_key, product};
use crate::{Context, Degree, FreeModule, Poly, Run, Tag};

impl GrowingBasis {
    /// The reduced basis in the order of `target`, from this complete one. The last variable must be free to
    /// homogenise with.
    pub fn converted(&self, cx: Context<'_>, target: &FreeModule) -> Run<Vec<Poly>> {
        let reduced = self.reduced(cx)?;
        let tags = crate::rank_of(&reduced);
        let mut powers = FxHashSet::default();
        for lead in reduced.iter().map(|vector| vector.term(0)) {
            let variables = 0..cx.packing.variables - 1;
            let is_power = |&variable: &usize| cx.packing.powers(lead).all(|(own, _)| own == variable);
            powers.extend(variables.filter(is_power).map(|variable| (Tag::of(lead), variable)));
        }
        if powers.len() == tags * (cx.packing.variables - 1) {
            return self.by_linear_algebra(cx, target, tags);
        }
        // A basis for a degree order homogenises to generators of the whole homogenised module.
        let homogeneous =
            reduced.iter().map(|vector| vector.homogenized(&self.module)).collect::<Run<Vec<_>>>()?;
        let mut graded = Self::new(FreeModule { graded: true, ..target.clone() }, Trace::Nothing);
        graded.stage = self.stage;
        graded.absorb(cx, &homogeneous, 0)?;
        graded.complete(cx, Degree::MAX)?;
        let mut basis = Self::new(target.clone(), Trace::Nothing);
        let elements: Vec<_> = graded.elements(0).map(|vector| vector.dehomogenized(cx.packing)).collect();
        let by_falling_lead = by_key(elements.iter().map(|vector| !cx.packing.total_degree(vector.term(0))));
        let element = |at: usize| Element { poly: elements[at].clone(), excess: 0, from_generators: false };
        basis.elements.0.extend(by_falling_lead.into_iter().map(element));
        basis.make_pairs(cx, Degree::MAX)?;
        basis.reduced(cx)
    }

    /// The method of Faugère, Gianni, Lazard and Mora, for a quotient of finite dimension. It takes the terms
    /// in rising order; one whose remainder depends on the earlier ones leads a new element.
    fn by_linear_algebra(&self, cx: Context<'_>, target: &FreeModule, tags: usize) -> Run<Vec<Poly>> {
        let packing = cx.packing;
        Tag::check(2 * tags)?;
        // A row is a remainder, and then on tags of their own the terms that it is the remainder of.
        let rows_module =
            self.module.with_shifts((0..2 * tags).map(|tag| if tag < tags { 0 } else { Degree::MIN / 2 }));
        let mut pivots: FxHashMap<Packed, Poly> = FxHashMap::default();
        let (mut leads, mut elements) = (Leads::new(packing), Vec::new());
        let one = Poly::unit(cx, Tag(0));
        let mut border: Vec<_> = (0..tags)
            .map(Tag::new)
            .map(|tag| (packing.unit(tag), Poly::unit(cx, tag), packing.unit(Tag(0))))
            .collect();
        while let Some(smallest) = smallest(target, border.iter().map(|(term, ..)| &term[..])) {
            let (term, neighbour, variable) = border.swap_remove(smallest);
            border.retain(|(other, ..)| *other != term);
            let remainder = self.matrix(cx, vec![neighbour.times(variable)])?.remainders(cx)?.remove(0);
            let own = one.times(product(&term, &packing.unit(Tag::new(tags))));
            let row = Poly::sum(cx, [(remainder.whole(packing), false), (own, false)]);
            let reducer = |term: &[u64]| Some((pivots.get(term)?.tail_for(packing, term), ()));
            let matrix = Closure::new(cx, vec![row.whole(packing)], reducer)?
                .into_matrix(|terms| rows_module.sort(terms));
            let row = matrix.remainders(cx)?.remove(0);
            if Tag::of(row.term(0)).index() >= tags {
                leads.insert(&term, elements.len());
                elements
                    .push(row.map_terms(packing, |term| Tag::new(Tag::of(term).index() - tags).write(term)));
            } else {
                let pivot = matrix.poly(cx.echelon(matrix.system.width, &[row.row])?.rows.remove(0));
                pivots.insert(Packed::from_slice(pivot.term(0)), pivot);
                for variable in 0..packing.variables - 1 {
                    let factor = packing.variable(variable);
                    border.push((product(&term, &factor), remainder.clone(), factor));
                }
            }
            border.retain(|(term, ..)| leads.divisor(term).is_none());
        }
        Self::new(target.clone(), Trace::Nothing).reduce(cx, &elements)
    }
}

fn smallest<'a>(module: &FreeModule, terms: impl Iterator<Item = &'a [u64]>) -> Option<usize> {
    let mut list = TermList::new(module.packing.words);
    terms.for_each(|term| _ = list.push(term));
    module.sort(&list).last().map(|&position| position as usize)
}
