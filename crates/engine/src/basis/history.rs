//! How each element of a basis arose.
//!
//! Each reduced row is a relation `−row + Σ multipliers · old elements + Σ constants · new elements`. It is
//! a vector in a free module that has these tags, in the order of their making:
//!
//! ```text
//! | generators | remainders of step 1 | elements of step 1 | remainders of step 2 | …
//! ```
//!
//! A term on an element is stored times the element's leading monomial, so that it equals the matrix column
//! that it came from. Each tag is defined by earlier ones, so expanding a relation in the generators is one
//! more triangular system.

use std::sync::Arc;

use rayon::prelude::*;

use super::modulus::Modulus;
use super::pairs::PairId;
use super::{ElementId, Reduction};
use crate::matrix::{Closure, Matrix};
use crate::numeric::{Gather, Row};
use crate::terms::{Class, MISSING, Packed, TermList, by_falling_tag};
use crate::tuning::PARALLEL_RELATION_ENTRIES;
use crate::{Context, Degree, FreeModule, Poly, Run, Tag};

/// Where a row came from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Generator(Tag),
    /// The half of a pair that is a multiple of this element.
    Pair(PairId, ElementId),
}

#[derive(Clone, Debug)]
pub(super) struct Relation {
    pub origin: Origin,
    /// The row's own term with coefficient −1, and then the rest in falling order.
    pub vector: Poly,
    /// Whether the row was needed for the new elements.
    pub defines: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub degree: Degree,
    pub relations: Vec<Relation>,
    /// The tags of the remainders start here, and those of the new elements follow them.
    first_tag: usize,
    /// The leading term of each new element, on its tag.
    leads: Vec<Packed>,
}

/// `term + tail = 0`, where the tail has only earlier tags.
#[derive(Clone, Debug)]
struct Definition {
    term: Packed,
    tail: Poly,
}

#[derive(Clone, Debug)]
pub(super) struct History {
    pub generators: usize,
    pub steps: Vec<Step>,
    /// The tag of each element.
    tags: Vec<Tag>,
    /// For the tag of each element, the component of its leading term.
    components: Vec<Tag>,
    /// For the tags past the generators, as far as expansions have needed them.
    definitions: Vec<Definition>,
    pub modulus: Option<Modulus>,
}

impl History {
    pub fn new(generators: usize) -> Self {
        Self {
            generators,
            steps: Vec::new(),
            tags: Vec::new(),
            components: Vec::new(),
            definitions: Vec::new(),
            modulus: None,
        }
    }

    pub fn tag(&self, element: ElementId) -> Tag {
        self.tags[element.0 as usize]
    }

    pub fn tag_count(&self) -> usize {
        self.generators + 2 * self.tags.len()
    }

    /// The term of the module that a term on an element stands for.
    pub fn image(&self, term: &[u64]) -> Packed {
        self.components[Tag::of(term).index()].on(term)
    }

    /// The class of a term on an element. Those on generators all have one.
    pub fn class(&self, module: &FreeModule, term: &[u64]) -> Class {
        if Tag::of(term).index() < self.generators {
            Class::default()
        } else {
            module.class(&self.image(term))
        }
    }

    pub fn record(&mut self, cx: Context<'_>, reduction: &Reduction, degree: Degree) -> Run<()> {
        let Reduction { matrix, origins, rows: reduced, echelon, .. } = reduction;
        let (first_tag, count) = (self.tag_count(), echelon.rows.len());
        Tag::check(first_tag + 2 * count)?;
        let mut owners: Vec<_> = matrix.reducers.iter().map(|&id| Some(self.tag(id))).collect();
        owners.resize(matrix.system.width, None);
        let mut leads = Vec::new();
        self.components.resize(first_tag + count, Tag(0));
        for (row, tag) in echelon.rows.iter().zip((first_tag + count..).map(Tag::new)) {
            owners[row.columns()[0] as usize] = Some(tag);
            leads.push(tag.on(matrix.terms.get(row.columns()[0])));
            self.tags.push(tag);
            self.components.push(Tag::of(matrix.terms.get(row.columns()[0])));
        }
        let mut list = TermList::new(cx.packing.words);
        for (origin, row) in origins.iter().zip(&matrix.rows) {
            list.push(&match *origin {
                Origin::Generator(tag) => cx.packing.unit(tag),
                Origin::Pair(_, id) => self.tag(id).on(matrix.terms.get(row.columns()[0])),
            });
        }
        let mut positions = vec![MISSING; matrix.system.width];
        for &column in &matrix.falling {
            if let Some(tag) = owners[column as usize] {
                positions[column as usize] = list.push(&tag.on(matrix.terms.get(column)));
            }
        }
        let list = Arc::new(list);
        let relation = |index: usize| Relation {
            origin: origins[index],
            vector: Poly {
                list: Arc::clone(&list),
                row: relation_row(cx, matrix, &reduced[index], index, &positions),
            },
            defines: echelon.independent.binary_search(&index).is_ok(),
        };
        let relations = if reduced.iter().map(Row::len).sum::<usize>() < PARALLEL_RELATION_ENTRIES {
            (0..reduced.len()).map(relation).collect()
        } else {
            (0..reduced.len()).into_par_iter().map(relation).collect()
        };
        self.steps.push(Step { degree, relations, first_tag, leads });
        Ok(())
    }

    /// The multipliers of reduced rows, as combinations of the elements.
    pub fn quotients(&self, matrix: &Matrix<ElementId>, reduced: &[Row]) -> Vec<Poly> {
        let mut list = matrix.terms.select([]);
        matrix
            .reducers
            .iter()
            .zip(matrix.terms.iter())
            .for_each(|(&id, term)| _ = list.push(&self.tag(id).on(term)));
        let list = Arc::new(list);
        reduced.iter().map(|row| Poly { list: Arc::clone(&list), row: matrix.split(row).0 }).collect()
    }

    /// Makes the definitions that the expansion of `combinations` needs.
    pub fn define(&mut self, cx: Context<'_>, combinations: &[Poly]) -> Run<()> {
        let end = crate::rank_of(combinations);
        for step in self.steps.iter().filter(|step| step.first_tag < end) {
            if step.first_tag == self.generators + self.definitions.len() && !step.leads.is_empty() {
                self.definitions.extend(step.definitions(cx)?);
            }
        }
        Ok(())
    }

    pub fn expand<'a>(
        &'a self,
        cx: Context<'_>,
        combinations: impl Iterator<Item = &'a Poly>,
    ) -> Run<Vec<Poly>> {
        let packing = cx.packing;
        let reducer = |term: &[u64]| {
            let (tag, modulus) = (Tag::of(term), self.modulus.as_ref());
            let tail = match tag.index().checked_sub(self.generators).map(|at| &self.definitions[at]) {
                Some(definition) => {
                    let cofactor = packing.colon(term, &definition.term);
                    let lowering = modulus.and_then(|modulus| modulus.lowering(packing, term, &cofactor));
                    lowering.unwrap_or_else(|| definition.tail.times(cofactor))
                }
                None => modulus?.dropping(packing, tag).or_else(|| modulus?.lowering(packing, term, term))?,
            };
            Some((tail, ()))
        };
        let sort = |terms: &TermList| match self.modulus {
            Some(_) => Modulus::sort(packing, terms),
            None => by_falling_tag(terms),
        };
        let rows = combinations.map(|vector| vector.whole(packing)).collect();
        Closure::new(cx, rows, reducer)?.into_matrix(sort).remainders(cx)
    }
}

/// Merges the multipliers of a reduced row with its entries under the new leading terms.
fn relation_row(
    cx: Context<'_>,
    matrix: &Matrix<ElementId>,
    reduced: &Row,
    own: usize,
    positions: &[u32],
) -> Row {
    let (multipliers, remainder) = matrix.split(reduced);
    let position = |column: &u32| positions[*column as usize];
    let mut gather = Gather::default();
    gather.append(cx.one, true, 0..1);
    let source = gather.source(&reduced.values, false);
    let mut columns = Vec::with_capacity(multipliers.len() + 1);
    columns.push(own as u32);
    let mut done = 0;
    let mut copy_multipliers = |before: u32, columns: &mut Vec<u32>, gather: &mut Gather<'_>| {
        let start = columns.len();
        columns.extend(multipliers.columns()[done..].iter().map(position).take_while(|&at| at < before));
        gather.copy(source, done..done + columns.len() - start);
        done += columns.len() - start;
    };
    for (at, index) in
        remainder.columns().iter().map(position).zip(multipliers.len()..).filter(|(at, _)| *at != MISSING)
    {
        copy_multipliers(at, &mut columns, &mut gather);
        columns.push(at);
        gather.copy(source, index..index + 1);
    }
    copy_multipliers(MISSING, &mut columns, &mut gather);
    Row::new(columns, cx.gather(gather))
}

impl Step {
    /// A remainder is its relation without the new elements. Those are then a constant matrix away.
    fn definitions(&self, cx: Context<'_>) -> Run<Vec<Definition>> {
        let count = self.leads.len();
        let first_element = self.first_tag + count;
        let mut definitions = Vec::new();
        let mut constants = Vec::new();
        let mut list = TermList::new(cx.packing.words);
        self.leads.iter().for_each(|lead| _ = list.push(lead));
        for (index, Relation { vector, .. }) in
            self.relations.iter().filter(|relation| relation.defines).enumerate()
        {
            let term = cx.packing.unit(Tag::new(self.first_tag + index));
            let (mut columns, mut gather) = (vec![list.push(&term)], Gather::default());
            gather.append(cx.one, true, 0..1);
            let source = gather.source(&vector.row.values, false);
            for (at, term) in vector.terms().enumerate() {
                if let Some(element) = Tag::of(term).index().checked_sub(first_element) {
                    columns.push(element as u32);
                    gather.copy(source, at..at + 1);
                }
            }
            constants.push(Row::new(columns, cx.gather(gather)));
            definitions.push(Definition { term, tail: vector.filter(cx, |tag| tag.index() < first_element) });
        }
        let list = Arc::new(list);
        for (term, row) in self.leads.iter().zip(cx.echelon(2 * count, &constants)?.rows) {
            definitions.push(Definition {
                term: term.clone(),
                tail: Poly { list: Arc::clone(&list), row: row.part(1..row.len()) },
            });
        }
        Ok(definitions)
    }
}
