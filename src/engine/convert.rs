//! Between a ring's vectors and the engine's.

use std::sync::{Arc, Mutex, PoisonError};

use super::numeric::{Row, Values};
use super::terms::{MISSING, TermList, TermTable, by_key, unpacked};
use super::{FreeModule, Packing, Poly, Tag};
use crate::algebra::{Algebra, Component, Term, TermOrder};
use crate::sorting::sorted_positions;
use crate::{Field, Monomial, Vector, parallel};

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
    let layout = Layout::new(&algebra.order, algebra.variables.len(), packing, polys);
    let mut values = values.into_iter();
    let parts: Vec<_> =
        polys.iter().map(|poly| Mutex::new(values.by_ref().take(poly.len()).collect::<Vec<_>>())).collect();
    let vector = |index: usize| {
        let mut values = std::mem::take(&mut *parts[index].lock().unwrap_or_else(PoisonError::into_inner));
        let mut places = layout.sorted(index);
        places.retain(|&(_, at)| !algebra.field.is_zero(&values[at as usize]));
        let take = |&(_, at): &(u32, u32)| std::mem::replace(&mut values[at as usize], algebra.field.zero());
        let mut coefficients: Vec<_> = places.iter().map(take).collect();
        if normalize {
            algebra.field.normalize(&mut coefficients);
        }
        let term = |((number, _), coefficient): ((u32, u32), _)| {
            let (monomial, component) = layout.terms[number as usize].clone();
            Term { coefficient, monomial, component }
        };
        algebra.sorted_vector(places.into_iter().zip(coefficients).map(term).collect())
    };
    let is_large = polys.iter().map(Poly::len).sum::<usize>() > PARALLEL_TERMS;
    if is_large { parallel::map(polys.len(), &vector) } else { (0..polys.len()).map(vector).collect() }
}

/// The distinct terms of some vectors. The ring's order is slow beside the engine's, so each is ranked once.
struct Layout {
    terms: Vec<(Monomial, Component)>,
    ranks: Vec<u32>,
    /// For each vector, the number of each of its terms.
    numbers: Vec<Vec<u32>>,
}

impl Layout {
    fn new(order: &TermOrder, variables: usize, packing: Packing, polys: &[Poly]) -> Self {
        let mut table = TermTable::new(packing.words);
        let number = |poly: &Poly| {
            let mut numbers = vec![MISSING; poly.len()];
            table.insert_products(&poly.list, poly.row.columns(), &packing.unit(Tag(0)), &mut numbers);
            numbers
        };
        let numbers = polys.iter().map(number).collect();
        let terms = unpacked(packing, variables, table.terms());
        // The engine's own order is the most common one, and a sorted list costs one comparison for each term.
        let one = Monomial::one();
        let rises = order.compare((&one, Component(0)), (&one, Component(1))).is_lt();
        let mut turned = TermList::new(packing.words);
        let turn = |term: &mut [u64]| {
            Tag(if rises { Tag::LAST.0 - Tag::of(term).0 } else { Tag::of(term).0 }).write(term)
        };
        table.terms().iter().for_each(|term| _ = turned.push_changed(term, &turn));
        let guess = FreeModule::plain(packing).sort(&turned);
        let place = |at: usize| (&terms[guess[at] as usize].0, terms[guess[at] as usize].1);
        let falling = sorted_positions(terms.len(), &|a, b| order.compare(place(b), place(a)));
        let mut ranks = vec![0; terms.len()];
        falling.iter().zip(0..).for_each(|(&at, rank)| ranks[guess[at] as usize] = rank);
        Self { terms, ranks, numbers }
    }

    /// The number and the position of each term of a vector, from the largest down.
    fn sorted(&self, vector: usize) -> Vec<(u32, u32)> {
        let numbers = &self.numbers[vector];
        if 16 * numbers.len() > self.ranks.len() {
            let mut by_rank = vec![MISSING; self.ranks.len()];
            numbers
                .iter()
                .zip(0..)
                .for_each(|(&number, at)| by_rank[self.ranks[number as usize] as usize] = at);
            let mut sorted = Vec::with_capacity(numbers.len());
            sorted
                .extend(by_rank.into_iter().filter(|&at| at != MISSING).map(|at| (numbers[at as usize], at)));
            return sorted;
        }
        let order = by_key(numbers.iter().map(|&number| self.ranks[number as usize].into()));
        order.into_iter().map(|at| (numbers[at], at as u32)).collect()
    }
}
