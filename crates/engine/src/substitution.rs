//! Restricts vectors to a random linear subspace.

use std::sync::Arc;

use c2z_field::Random;

use super::matrix::Closure;
use super::numeric::Row;
use super::terms::{TermList, by_key};
use super::{Context, Packing, Poly, Run, Tag};

/// `vectors` in the variables of `small`, which are the first ones. Each other variable becomes a random linear
/// form in those. The total degrees must fit `small`, and the result is for work that is not recorded.
pub fn restricted(cx: Context<'_>, vectors: &[Poly], small: Packing) -> Run<Vec<Poly>> {
    let (packing, kept) = (cx.packing, small.variables);
    let mut list = TermList::new(packing.words);
    let columns: Vec<_> = (0..kept).map(|variable| list.push(&packing.variable(variable))).collect();
    let (list, mut random) = (Arc::new(list), Random::new(kept as u64));
    let form = |_| {
        let factors: Vec<_> = (0..kept).map(|_| random.below(1 << 30) as i64).collect();
        Poly { list: Arc::clone(&list), row: Row::new(columns.clone(), cx.integers(&factors)) }
    };
    let forms: Vec<_> = (kept..packing.variables).map(form).collect();
    let dropped_degree = |term: &[u64]| -> u64 {
        packing.powers(term).filter(|&(variable, _)| variable >= kept).map(|power| u64::from(power.1)).sum()
    };
    let reducer = |term: &[u64]| {
        let (variable, _) = packing.powers(term).find(|&(variable, _)| variable >= kept)?;
        let factor = Tag::of(term).on(&packing.colon(term, &packing.variable(variable)));
        Some((forms[variable - kept].times(factor), ()))
    };
    let rows = vectors.iter().map(|vector| vector.whole(packing)).collect();
    let matrix = Closure::new(cx, rows, reducer)?.into_matrix(|terms| {
        by_key(terms.iter().map(|term| !dropped_degree(term))).into_iter().map(|at| at as u32).collect()
    });
    let mut list = TermList::new(small.words);
    for term in matrix.terms.iter() {
        let mut narrow = small.unit(Tag::of(term));
        for (variable, exponent) in packing.powers(term).take_while(|&(variable, _)| variable < kept) {
            small.set(&mut narrow, variable, exponent.into());
        }
        list.push(&narrow);
    }
    let list = Arc::new(list);
    Ok(matrix.remainders(cx)?.into_iter().map(|poly| Poly { list: Arc::clone(&list), ..poly }).collect())
}
