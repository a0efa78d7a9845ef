//! Decides which syzygies of graded generators are needed, before any is expanded.
//!
//! The pairs of degree `d` that reduced to zero are the candidates. Each pair of frame syzygies gives a
//! second syzygy, and its constant entries are a linear relation among the candidates, modulo multiples of
//! lower syzygies. The pivots of those relations are needless (F), and the others minimal generators (T).
//!
//! Only those constants are computed. Terms below the smallest candidate are cut off, pivots that lead to
//! no candidate are dropped, and the rest is solved transposed: one row for each candidate, however many
//! relations there are.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::history::{History, Origin};
use super::pairs::{Pair, PairId};
use super::{Basis, ElementId};
use crate::engine::matrix::{Closure, Placed};
use crate::engine::numeric::{Gather, Row, System};
use crate::engine::terms::{Leads, MISSING, Packed, TermList};
use crate::engine::{Context, Degree, Multiple, Packing, Poly, Run, Tag};

/// The minimal generators of one degree.
#[derive(Debug, Default)]
pub(crate) struct Needed {
    /// Koszul's syzygies of these generators. They are short, and so preferred.
    pub koszul: Vec<(Tag, Tag)>,
    /// Relations among the elements, for [`Basis::expand`].
    pub relations: Vec<Poly>,
}

/// The syzygies of the elements, as reducers.
struct Frame<'a> {
    cx: Context<'a>,
    basis: &'a Basis,
    history: &'a History,
    pairs: &'a [Pair],
    leads: Leads<PairId>,
    /// The relation of each reduced pair.
    reduced: Vec<Option<&'a Poly>>,
    /// Koszul's syzygy of each other pair, made on demand.
    coprime: Vec<OnceLock<Poly>>,
    /// The relation of each generator.
    generators: Vec<Option<&'a Poly>>,
    /// The component of the leading term, for the tag of each element.
    components: Vec<Tag>,
}

impl Basis {
    /// The minimal syzygies of the non-zero `generators`, up to the degree that the basis has reached.
    pub fn needed_syzygies(&self, cx: Context<'_>, generators: &[Poly]) -> Run<BTreeMap<Degree, Needed>> {
        let mut needed: BTreeMap<Degree, Needed> = BTreeMap::new();
        let mut candidates: BTreeMap<Degree, Vec<&Poly>> = BTreeMap::new();
        let mut independent = Vec::new();
        for step in &self.history().steps {
            for relation in &step.relations {
                match (relation.origin, relation.defines) {
                    (Origin::Generator(tag), true) => independent.push((step.degree, tag)),
                    (Origin::Generator(tag), false) if !generators[tag.index()].is_zero() => {
                        needed.entry(step.degree).or_default().relations.push(relation.vector.clone());
                    }
                    (Origin::Pair(..), false) => {
                        candidates.entry(step.degree).or_default().push(&relation.vector)
                    }
                    _ => {}
                }
            }
        }
        let Some(&top) = candidates.keys().next_back() else { return Ok(needed) };
        let frame = Frame::new(cx.unrecorded(), self, top);
        let mut second = frame.second_syzygies(top);
        let is_ideal = generators.iter().flat_map(Poly::terms).all(|term| Tag::of(term) == Tag(0));
        // With a constant among them, Koszul's syzygies would not all be combinations of the candidates.
        if !is_ideal || generators.iter().any(Poly::is_constant) {
            independent.clear();
        }
        let shift = self.module.degree(&cx.packing.unit(Tag(0)));
        for (done, (&degree, candidates)) in candidates.iter().enumerate() {
            if self.stage.is_some() {
                cx.control.report("degrees of syzygies decided", done as u64, None)?;
            }
            let koszul = koszul_pairs(&independent, degree + shift, 2 * candidates.len());
            let found =
                frame.decide(candidates, &second.remove(&degree).unwrap_or_default(), &koszul, generators)?;
            if !found.koszul.is_empty() || !found.relations.is_empty() {
                let entry = needed.entry(degree).or_default();
                entry.koszul = found.koszul;
                entry.relations.extend(found.relations);
            }
        }
        Ok(needed)
    }
}

/// Up to `limit` pairs of the generators, which rise in degree, whose degrees add up to `sum`.
fn koszul_pairs(generators: &[(Degree, Tag)], sum: Degree, limit: usize) -> Vec<(Tag, Tag)> {
    let partners = |(at, &(degree, a)): (usize, &(Degree, Tag))| {
        let later = &generators[at + 1..];
        let start = later.partition_point(|&(other, _)| degree + other < sum);
        later[start..]
            .iter()
            .take_while(move |&&(other, _)| degree + other == sum)
            .map(move |&(_, b)| (a.min(b), a.max(b)))
    };
    generators.iter().enumerate().flat_map(partners).take(limit).collect()
}

impl<'a> Frame<'a> {
    /// The frame up to the degree `top`.
    fn new(cx: Context<'a>, basis: &'a Basis, top: Degree) -> Self {
        let (history, pairs) = (basis.history(), basis.pairs.frame.as_deref().unwrap_or_default());
        let mut leads = Leads::new(cx.packing);
        pairs
            .iter()
            .filter(|pair| pair.degree <= top)
            .for_each(|pair| leads.insert(&history.tag(pair.newer).on(&pair.lcm), pair.id));
        let (mut reduced, mut generators) = (vec![None; pairs.len()], vec![None; history.generators]);
        for relation in history.steps.iter().flat_map(|step| &step.relations) {
            match relation.origin {
                Origin::Generator(tag) => generators[tag.index()] = Some(&relation.vector),
                Origin::Pair(pair, _) => reduced[pair.0 as usize] = Some(&relation.vector),
            }
        }
        let mut components = vec![Tag(0); history.tag_count()];
        for (poly, id) in basis.elements(0).zip((0..).map(ElementId)) {
            components[history.tag(id).index()] = Tag::of(poly.term(0));
        }
        let coprime = pairs.iter().map(|_| OnceLock::new()).collect();
        Self { cx, basis, history, pairs, leads, reduced, coprime, generators, components }
    }

    /// The leading terms of the second syzygies by degree, each as a pair and its factor.
    fn second_syzygies(&self, top: Degree) -> BTreeMap<Degree, Vec<(PairId, Packed)>> {
        let of_pair = |pair: &'a Pair| {
            let quotients = self.leads.quotients(&self.history.tag(pair.newer).on(&pair.lcm), pair.id);
            quotients.into_iter().map(move |quotient| (pair, quotient.monomial))
        };
        let all: Vec<_> = self
            .pairs
            .par_iter()
            .with_min_len(512)
            .filter(|pair| pair.degree < top)
            .flat_map_iter(of_pair)
            .collect();
        let mut by_degree: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (pair, factor) in all {
            by_degree
                .entry(pair.degree + self.basis.module.monomial_degree(&factor))
                .or_default()
                .push((pair.id, factor));
        }
        by_degree
    }

    /// `factor` times the syzygy of a pair, from term `start` on, and without the terms below `floor`.
    fn multiple(&self, id: PairId, start: usize, factor: Packed, floor: Option<&[u64]>) -> Multiple<'_> {
        let Some(poly) = self.reduced[id.0 as usize] else {
            let poly = self.coprime[id.0 as usize].get_or_init(|| self.koszul(&self.pairs[id.0 as usize]));
            return Multiple { poly, range: start..poly.len(), factor };
        };
        let above = |&position: &u32| {
            let term = crate::engine::terms::product(poly.list.get(position), &factor);
            floor.is_none_or(|floor| Packing::compare_monomials(&term, floor).is_ge())
        };
        Multiple { poly, range: start..start + poly.row.columns()[start..].partition_point(above), factor }
    }

    fn koszul(&self, pair: &Pair) -> Poly {
        let elements = &self.basis.elements;
        let part = |of: ElementId, at: ElementId| {
            elements[of].poly.times(self.history.tag(at).on(elements[at].poly.term(0)))
        };
        Poly::sum(self.cx, [(part(pair.older, pair.newer), true), (part(pair.newer, pair.older), false)])
    }

    fn decide(
        &self,
        candidates: &[&Poly],
        second: &[(PairId, Packed)],
        koszul: &[(Tag, Tag)],
        generators: &[Poly],
    ) -> Run<Needed> {
        let cx = self.cx;
        let smallest =
            candidates.iter().map(|vector| vector.term(0)).min_by(|a, b| Packing::compare_monomials(a, b));
        let floor = smallest.filter(|_| self.basis.module.order.is_none());
        let koszul_vectors: Vec<_> =
            koszul.iter().map(|&(a, b)| Poly::koszul(cx, generators, a, b)).collect();
        let rows = second.iter().map(|(id, factor)| self.multiple(*id, 0, factor.clone(), floor));
        let rows = rows.chain(koszul_vectors.iter().map(|vector| vector.whole(cx.packing)));
        let degree = self.pair_degree(candidates[0].term(0));
        let reducer = |term: &[u64]| match self.generators.get(Tag::of(term).index()) {
            Some(relation) => Some(((*relation)?.tail_for(cx.packing, term), ())),
            None if floor.is_some_and(|floor| Packing::compare_monomials(term, floor).is_lt()) => None,
            None => {
                // A pair of this very degree is a candidate or defines an element, and ends the reduction.
                let ends = |id: PairId| {
                    self.pairs[id.0 as usize].degree == degree && self.reduced[id.0 as usize].is_some()
                };
                let id = self.leads.divisor(term).filter(|&id| !ends(id))?;
                Some((
                    self.multiple(id, 1, cx.packing.colon(term, &self.pairs[id.0 as usize].lcm), floor),
                    (),
                ))
            }
        };
        let closure = Closure::new(cx, rows.collect(), reducer)?;
        let constants = self.constants(&closure, candidates)?;
        // Pivots are dropped, so the longest candidates go first.
        let mut order: Vec<_> = (0..candidates.len()).collect();
        order.sort_by_key(|&index| Reverse(candidates[index].len()));
        let echelon = cx.echelon(
            constants.width,
            &order.iter().map(|&index| constants.rows[index].clone()).collect::<Vec<_>>(),
        )?;
        let first_koszul = constants.width - koszul.len();
        let koszul = echelon
            .rows
            .iter()
            .filter_map(|row| Some(koszul[(row.columns()[0] as usize).checked_sub(first_koszul)?]));
        let kept = (0..order.len()).rev().filter(|at| echelon.independent.binary_search(at).is_err());
        Ok(Needed {
            koszul: koszul.collect(),
            relations: kept.map(|at| candidates[order[at]].clone()).collect(),
        })
    }

    fn pair_degree(&self, term: &[u64]) -> Degree {
        self.basis.module.degree(&self.components[Tag::of(term).index()].on(term))
    }

    /// These columns from the smallest term up, in Schreyer's order. Terms on generators come last.
    fn rising(&self, terms: &TermList, mut columns: Vec<u32>) -> Vec<u32> {
        let tag = |column| Tag::of(terms.get(column));
        columns.sort_by_key(|&column| Reverse(tag(column)));
        let on_generators = columns
            .split_off(columns.partition_point(|&column| tag(column).index() >= self.generators.len()));
        let mut products = terms.select([]);
        columns.iter().for_each(|&column| {
            _ = products.push(&self.components[tag(column).index()].on(terms.get(column)))
        });
        self.basis
            .module
            .sort(&products)
            .into_iter()
            .rev()
            .map(|at| columns[at as usize])
            .chain(on_generators)
            .collect()
    }

    /// For each candidate, its constant entry in each row of the closure. Those are the last columns.
    fn constants(&self, closure: &Closure<'_, ()>, candidates: &[&Poly]) -> Run<Constants> {
        let (cx, terms) = (self.cx, closure.table.terms());
        let found: Vec<_> = candidates.iter().map(|vector| closure.table.find(vector.term(0))).collect();
        let with_pivot = (0..terms.len() as u32).filter(|&column| closure.pivots[column as usize].is_some());
        let mut numbers = vec![MISSING; terms.len()];
        // Each column that leads to a candidate, with its pivot.
        let mut live: Vec<Option<&Placed<'_>>> = Vec::new();
        for column in self.rising(terms, with_pivot.chain(found.iter().flatten().copied()).collect()) {
            let pivot = closure.pivots[column as usize].as_ref().map(|(pivot, ())| pivot);
            if pivot
                .is_none_or(|pivot| pivot.columns.iter().any(|&column| numbers[column as usize] != MISSING))
            {
                numbers[column as usize] = live.len() as u32;
                live.push(pivot);
            }
        }
        let pivots = live.len();
        live.extend(closure.rows.iter().map(Some));
        let system = transpose(cx, &live, &numbers, pivots);
        let unit = |column: &Option<u32>| {
            Row::new(column.iter().map(|&column| numbers[column as usize]).collect(), cx.one.clone())
        };
        Ok(Constants {
            rows: cx.reduce(&system, &found.iter().map(unit).collect::<Vec<_>>(), false)?,
            width: system.width,
        })
    }
}

struct Constants {
    width: usize,
    rows: Vec<Row>,
}

/// The system in which column `numbers[c]` has the negated entries of the `rows` in column `c` as its tail.
fn transpose(cx: Context<'_>, rows: &[Option<&Placed<'_>>], numbers: &[u32], pivots: usize) -> System {
    let mut entries: Vec<Vec<(u32, u32, u32)>> = vec![Vec::new(); pivots];
    let mut gather = Gather::default();
    for (Placed { multiple, columns }, target) in
        rows.iter().zip(0..).filter_map(|(row, target)| Some(((*row)?, target)))
    {
        let source = gather.source(&multiple.poly.row.values, true);
        for (&column, index) in columns.iter().zip(multiple.range.start as u32..) {
            if let Some(entries) = entries.get_mut(numbers[column as usize] as usize) {
                entries.push((target, source, index));
            }
        }
    }
    entries
        .iter()
        .flatten()
        .for_each(|&(_, source, index)| gather.copy(source, index as usize..index as usize + 1));
    let all = Row::new(entries.iter().flatten().map(|&(target, ..)| target).collect(), cx.gather(gather));
    let mut end = 0;
    let tail = |entries: &Vec<_>| {
        end += entries.len();
        all.part(end - entries.len()..end)
    };
    System { width: rows.len(), tails: entries.iter().map(tail).collect() }
}
