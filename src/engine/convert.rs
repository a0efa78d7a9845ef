//! Between a ring's vectors and the engine's.

use std::sync::Arc;

use rayon::prelude::*;

use super::numeric::{Row, Values};
use super::terms::{MISSING, TermList, TermTable};
use super::{Packing, Poly, Tag};
use crate::algebra::{Algebra, Component, Term};
use crate::{Field, Monomial, Vector};

/// The terms of `vectors` with other coefficients, which `values` holds one after another.
pub(super) fn import<F: Field>(packing: Packing, vectors: &[&Vector<F>], values: &Values) -> Vec<Poly> {
    let mut list = TermList::new(packing.words);
    let mut push = |term: &Term<_>| list.push(&packing.pack(&term.monomial, Tag(term.component.0)));
    let all =
        Row::new(vectors.iter().flat_map(|vector| &vector.terms).map(&mut push).collect(), values.clone());
    let (list, mut end) = (Arc::new(list), 0);
    let poly = |vector: &&Vector<F>| {
        end += vector.terms.len();
        Poly { list: Arc::clone(&list), row: all.part(end - vector.terms.len()..end) }
    };
    vectors.iter().map(poly).collect()
}

/// Threads share an export of more terms than this.
const PARALLEL_TERMS: usize = 10_000;

/// The terms of `polys` with the coefficients in `values`. A variable that the ring lacks is set to one, which
/// must not make two terms of a vector equal.
pub(super) fn export<F: Field>(
    algebra: &Algebra<F>,
    packing: Packing,
    polys: &[Poly],
    values: Vec<F::Element>,
    normalize: bool,
) -> Vec<Vector<F>> {
    // The ring's order is slow beside the engine's, so each distinct term is compared only once.
    let mut table = TermTable::new(packing.words);
    let (total, mut values) = (values.len(), values.into_iter());
    let number = |poly: &Poly| {
        let mut numbers = vec![MISSING; poly.len()];
        table.insert_products(&poly.list, poly.row.columns(), &packing.unit(Tag(0)), &mut numbers);
        numbers.into_iter().zip(values.by_ref()).collect::<Vec<_>>()
    };
    let vectors: Vec<_> = polys.iter().map(number).collect();
    let unpack = |term| {
        let powers = packing.powers(term).filter(|&(variable, _)| variable < algebra.variables.len());
        (Monomial::from_powers(powers), Component(Tag::of(term).0))
    };
    let terms: Vec<_> = table.terms().iter().map(unpack).collect();
    let mut falling: Vec<_> = (0..terms.len()).collect();
    let compare =
        |&a: &usize, &b: &usize| algebra.order.compare((&terms[b].0, terms[b].1), (&terms[a].0, terms[a].1));
    if terms.len() < PARALLEL_TERMS {
        falling.sort_by(compare)
    } else {
        falling.par_sort_by(compare)
    }
    let mut ranks = vec![0; terms.len()];
    falling.iter().zip(0u32..).for_each(|(&number, rank)| ranks[number] = rank);
    let vector = |mut entries: Vec<(u32, F::Element)>| {
        entries.retain(|(_, value)| !algebra.field.is_zero(value));
        entries.sort_unstable_by_key(|(number, _)| ranks[*number as usize]);
        let (numbers, mut coefficients): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        if normalize {
            algebra.field.normalize(&mut coefficients);
        }
        let term = |(number, coefficient): (u32, _)| {
            let (monomial, component) = terms[number as usize].clone();
            Term { coefficient, monomial, component }
        };
        algebra.sorted_vector(numbers.into_iter().zip(coefficients).map(term).collect())
    };
    if total < PARALLEL_TERMS {
        vectors.into_iter().map(vector).collect()
    } else {
        vectors.into_par_iter().map(vector).collect()
    }
}
