//! Between a ring's vectors and the engine's.

use std::sync::{Arc, Mutex, PoisonError};

use super::numeric::{Row, Values};
use super::terms::{MISSING, TermList, TermTable, Words, unpacked, with_width};
use super::{FreeModule, Packing, Poly, Tag};
use crate::tuning::{EXPORT_PART_TERMS, PARALLEL_EXPORT_TERMS};
use c2z_algebra::{Algebra, Component, Position, Term, TermOrder};
use c2z_algebra::{Field, Monomial, Vector, parallel};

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

/// The terms of `polys` with the coefficients in `values`. A variable that the ring lacks is set to one, which
/// must not make two terms of a vector equal.
pub(super) fn export<F: Field>(
    algebra: &Algebra<F>,
    packing: Packing,
    polys: &[Poly],
    mut values: Vec<F::Element>,
    normalize: bool,
) -> Vec<Vector<F>> {
    let (field, mut rest) = (&algebra.field, &mut values[..]);
    let with_values = |polys| Mutex::new((polys, rest.split_off_mut(..terms_of(polys)).unwrap_or_default()));
    let parts: Vec<_> = in_parts(polys).into_iter().map(with_values).collect();
    let of_part = |index: usize| {
        let (polys, mut rest) =
            std::mem::take(&mut *parts[index].lock().unwrap_or_else(PoisonError::into_inner));
        let mut layout = Layout::new(&algebra.order, algebra.variables.len(), packing, polys);
        let (mut vectors, mut places, mut coefficients) = (Vec::new(), Vec::new(), Vec::new());
        for poly in polys {
            let values = rest.split_off_mut(..poly.len()).unwrap_or_default();
            layout.sort_next(poly, &mut places);
            places.retain(|place| !field.is_zero(&values[place.position as usize]));
            let take = |place: &Place| std::mem::replace(&mut values[place.position as usize], field.zero());
            coefficients.extend(places.iter().map(take));
            if normalize {
                field.normalize(&mut coefficients);
            }
            let term = |(place, coefficient): (&Place, _)| Term {
                coefficient,
                monomial: layout.monomials[place.number as usize].clone(),
                component: place.component,
            };
            vectors
                .push(algebra.sorted_vector(places.iter().zip(coefficients.drain(..)).map(term).collect()));
        }
        vectors
    };
    parallel::map(parts.len(), &of_part).into_iter().flatten().collect()
}

fn terms_of(polys: &[Poly]) -> usize {
    polys.iter().map(Poly::len).sum()
}

/// Runs of `polys` with about equally many terms, each worth a task.
fn in_parts(polys: &[Poly]) -> Vec<&[Poly]> {
    let share = (terms_of(polys) / parallel::threads()).clamp(PARALLEL_EXPORT_TERMS / 2, EXPORT_PART_TERMS);
    let (mut parts, mut start, mut terms) = (Vec::new(), 0, 0);
    for (poly, end) in polys.iter().zip(1..) {
        terms += poly.len();
        if terms >= share || end == polys.len() {
            parts.push(&polys[start..end]);
            (start, terms) = (end, 0);
        }
    }
    parts
}

/// A term of a vector: where it is there, and the number of its monomial in a [`Layout`].
#[derive(Clone, Copy)]
struct Place {
    position: u32,
    number: u32,
    component: Component,
}

/// The distinct monomials of some vectors. The ring's order is slow beside the engine's, so each is ranked once.
struct Layout {
    monomials: Vec<Monomial>,
    ranks: Vec<u32>,
    /// How the components count. Where the order does not tell, a monomial is listed and ranked for each of its components.
    position: Option<Position>,
    components: u64,
    /// The number of the monomial of each term that is not sorted yet.
    numbers: std::vec::IntoIter<u32>,
    /// Room for sorting.
    keyed: Vec<(u64, Place)>,
    by_key: Vec<u32>,
}

impl Layout {
    fn new(order: &TermOrder, variables: usize, packing: Packing, polys: &[Poly]) -> Self {
        let (position, mut table) = (order.module.position(), TermTable::new(packing.words));
        let (mut numbers, mut components) = (Vec::with_capacity(terms_of(polys)), 0);
        with_width!(packing.words, W => {
            let (one, mut copy) = (packing.unit(Tag(0)), W::zeros(packing.words));
            for poly in polys {
                for &at in poly.row.columns() {
                    components = components.max(Tag::of(poly.list.product_into(&mut copy, at, &one)).0 + 1);
                    let words: &mut [u64] = copy.as_mut();
                    if position.is_some() {
                        Tag(0).write(words);
                    }
                    numbers.push(table.insert(words));
                }
            }
        });
        let monomials = unpacked(packing, variables, table.terms()).into_iter().map(|term| term.0).collect();
        let module = FreeModule { order: Some((order.clone(), variables)), ..FreeModule::plain(packing) };
        let mut ranks = vec![0; table.terms().len()];
        module.sort(table.terms()).into_iter().zip(0..).for_each(|(at, rank)| ranks[at as usize] = rank);
        let (components, numbers) = (components.into(), numbers.into_iter());
        Self { monomials, ranks, position, components, numbers, keyed: Vec::new(), by_key: Vec::new() }
    }

    /// The larger term has the smaller key.
    fn key(&self, place: Place) -> u64 {
        let (rank, monomials) = (u64::from(self.ranks[place.number as usize]), self.ranks.len() as u64);
        let Some(Position { decides_first, later_is_larger, eliminated }) = self.position else {
            return rank;
        };
        let component = u64::from(place.component.0);
        let is_below = eliminated > 0 && component >= eliminated as u64;
        let turn = if later_is_larger { self.components - 1 - component } else { component };
        let within = if decides_first { turn * monomials + rank } else { rank * self.components + turn };
        u64::from(is_below) * monomials * self.components + within
    }

    /// Writes the terms of the next vector to `places`, from the largest down.
    fn sort_next(&mut self, poly: &Poly, places: &mut Vec<Place>) {
        self.keyed.clear();
        let (mut least, mut most) = (u64::MAX, 0);
        for (term, position) in poly.terms().zip(0..) {
            let number = self.numbers.next().expect("each term has a number");
            let place = Place { position, number, component: Component(Tag::of(term).0) };
            let key = self.key(place);
            (least, most) = (least.min(key), most.max(key));
            self.keyed.push((key, place));
        }
        places.clear();
        // A dense vector is sorted by putting each term at its key.
        if poly.is_zero() || most - least >= 16 * poly.len() as u64 {
            self.keyed.sort_unstable_by_key(|&(key, _)| key);
            return places.extend(self.keyed.iter().map(|&(_, place)| place));
        }
        self.by_key.clear();
        self.by_key.resize((most - least) as usize + 1, MISSING);
        self.keyed.iter().for_each(|&(key, place)| self.by_key[(key - least) as usize] = place.position);
        places.extend(self.by_key.iter().filter(|&&at| at != MISSING).map(|&at| self.keyed[at as usize].1));
    }
}
