//! Restricts vectors to a subspace.

use std::sync::Arc;

use c2z_field::Random;

use super::matrix::{Closure, Matrix};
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
    let mut form = || {
        let factors: Vec<_> = (0..kept).map(|_| random.below(1 << 30) as i64).collect();
        Poly { list: Arc::clone(&list), row: Row::new(columns.clone(), cx.integers(&factors)) }
    };
    let forms: Vec<_> = (0..packing.variables).map(|variable| (variable >= kept).then(&mut form)).collect();
    let matrix = substitution(cx, vectors, &forms)?;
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

/// `vectors` with each variable that has an integer set to it.
pub fn specialized(cx: Context<'_>, vectors: &[Poly], integers: &[Option<i64>]) -> Run<Vec<Poly>> {
    let constant = |integer: &Option<i64>| integer.map(|integer| Poly::integers(cx, Tag(0), &[integer]));
    substitution(cx, vectors, &Vec::from_iter(integers.iter().map(constant)))?.remainders(cx)
}

/// The matrix that replaces each variable that has a value, one factor at a time. No such variable is in a value.
fn substitution(cx: Context<'_>, vectors: &[Poly], values: &[Option<Poly>]) -> Run<Matrix<()>> {
    let packing = cx.packing;
    let replaced_degree = |term: &[u64]| -> u64 {
        let replaced = packing.powers(term).filter(|&(variable, _)| values[variable].is_some());
        replaced.map(|(_, exponent)| u64::from(exponent)).sum()
    };
    let reducer = |term: &[u64]| {
        let (variable, value) =
            packing.powers(term).find_map(|(variable, _)| Some((variable, values[variable].as_ref()?)))?;
        let factor = Tag::of(term).on(&packing.colon(term, &packing.variable(variable)));
        Some((value.times(factor), ()))
    };
    let rows = vectors.iter().map(|vector| vector.whole(packing)).collect();
    Ok(Closure::new(cx, rows, reducer)?.into_matrix(|terms| {
        by_key(terms.iter().map(|term| !replaced_degree(term))).into_iter().map(|at| at as u32).collect()
    }))
}
