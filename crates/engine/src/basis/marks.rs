//! Decides which syzygies of graded generators are needed, before any is expanded.
//!
//! The pairs of degree `d` that reduced to zero are the candidates. Each pair of frame syzygies gives a
//! second syzygy, and its constant entries are a linear relation among the candidates, modulo multiples of
//! lower syzygies. The pivots of those relations are needless (F), and the others minimal generators (T).
//!
//! Only those `constants` are computed, so terms below the smallest candidate, the floor, are cut off.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::history::{History, Origin};
use super::pairs::{Pair, PairId};
use super::{ElementId, GrowingBasis};
use crate::matrix::Closure;
use crate::terms::{Leads, Packed, batches, by_key, product};
use crate::tuning::BATCH_RELATIONS;
use crate::{Context, Degree, Multiple, Packing, Poly, Run, Tag};
use c2z_algebra::parallel;

/// The minimal generators of one degree.
#[derive(Debug, Default)]
pub struct Needed {
    /// Koszul's syzygies of these generators. They are short, and so preferred.
    pub koszul: Vec<(Tag, Tag)>,
    /// Relations among the elements, for [`GrowingBasis::expand`].
    pub relations: Vec<Poly>,
}

/// Some candidates of one degree, with the second syzygies and Koszul's syzygies that can involve them.
#[derive(Default)]
struct Question<'a> {
    candidates: Vec<&'a Poly>,
    second: Vec<(PairId, Packed)>,
    koszul: Vec<(Tag, Tag)>,
}

/// The syzygies of the elements, as reducers.
struct Frame<'a> {
    cx: Context<'a>,
    basis: &'a GrowingBasis,
    history: &'a History,
    pairs: &'a [Pair],
    leads: Leads<PairId>,
    /// The relation of each reduced pair.
    reduced: Vec<Option<&'a Poly>>,
    /// Koszul's syzygy of each other pair, made on demand.
    coprime: Vec<OnceLock<Poly>>,
    /// The relation of each generator.
    generators: Vec<Option<&'a Poly>>,
}

impl GrowingBasis {
    /// The minimal syzygies of the non-zero `generators`, up to `bound` and the degree that the basis has reached.
    pub fn needed_syzygies(
        &self,
        cx: Context<'_>,
        generators: &[Poly],
        bound: Degree,
    ) -> Run<BTreeMap<Degree, Needed>> {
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
                    (Origin::Pair(..), false) if step.degree <= bound => {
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
            let found = frame.decide_by_class(
                candidates,
                second.remove(&degree).unwrap_or_default(),
                koszul,
                generators,
            )?;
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
    fn new(cx: Context<'a>, basis: &'a GrowingBasis, top: Degree) -> Self {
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
        let coprime = pairs.iter().map(|_| OnceLock::new()).collect();
        Self { cx, basis, history, pairs, leads, reduced, coprime, generators }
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
            floor.is_none_or(|floor| Packing::product_reaches(poly.list.get(position), &factor, floor))
        };
        let end = start + poly.row.columns()[start..].partition_point(above);
        Multiple { poly, range: start..end, factor }
    }

    fn koszul(&self, pair: &Pair) -> Poly {
        let elements = &self.basis.elements;
        let part = |of: ElementId, at: ElementId| {
            elements[of].poly.times(self.history.tag(at).on(elements[at].poly.term(0)))
        };
        Poly::sum(self.cx, [(part(pair.older, pair.newer), true), (part(pair.newer, pair.older), false)])
    }

    /// Relations in a class without a candidate say nothing.
    fn decide_by_class(
        &self,
        candidates: &[&Poly],
        second: Vec<(PairId, Packed)>,
        koszul: Vec<(Tag, Tag)>,
        generators: &[Poly],
    ) -> Run<Needed> {
        let module = &self.basis.module;
        let classes: Vec<_> =
            candidates.iter().map(|vector| self.history.class(module, vector.term(0))).collect();
        let mut questions: Vec<Question<'_>> = Vec::new();
        let mut owners = FxHashMap::default();
        // Classes that share a matrix share the lowest of their floors, so only small ones do.
        let least = (BATCH_RELATIONS * candidates.len() / second.len().max(1)).min(self.basis.batch_rows);
        for batch in batches(classes.iter().copied(), least) {
            owners.extend(batch.iter().map(|&at| (classes[at], questions.len())));
            questions.push(Question {
                candidates: batch.iter().map(|&at| candidates[at]).collect(),
                ..Question::default()
            });
        }
        let owner = |a: &[u64], b: &[u64]| owners.get(&module.class(&product(a, b))).copied();
        for (id, factor) in second {
            if let Some(owner) = owner(&self.pairs[id.0 as usize].lcm, &factor) {
                questions[owner].second.push((id, factor));
            }
        }
        for (a, b) in koszul {
            if let Some(owner) = owner(generators[a.index()].term(0), generators[b.index()].term(0)) {
                questions[owner].koszul.push((a, b));
            }
        }
        let mut all = Needed::default();
        for answer in parallel::map(questions.len(), &|at| self.decide(&questions[at], generators)) {
            let answer = answer?;
            all.koszul.extend(answer.koszul);
            all.relations.extend(answer.relations);
        }
        Ok(all)
    }

    fn decide(&self, question: &Question<'_>, generators: &[Poly]) -> Run<Needed> {
        let (cx, Question { candidates, second, koszul }) = (self.cx, question);
        let smallest =
            candidates.iter().map(|vector| vector.term(0)).min_by(|a, b| Packing::compare_monomials(a, b));
        let floor = smallest.filter(|_| self.basis.module.order.is_none());
        let koszul_vectors: Vec<_> =
            koszul.iter().map(|&(a, b)| Poly::koszul(cx, generators, a, b)).collect();
        let rows = second.iter().map(|(id, factor)| self.multiple(*id, 0, factor.clone(), floor));
        let rows = rows.filter(|row| !row.range.is_empty());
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
        let constants = self.basis.constants(cx, &closure, candidates)?;
        // Pivots are dropped, so the longest candidates go first.
        let order = by_key(candidates.iter().map(|vector| !(vector.len() as u64)));
        let pivots = cx.pivot_columns(
            constants.width,
            &order.iter().map(|&index| constants.rows[index].clone()).collect::<Vec<_>>(),
        )?;
        let first_koszul = constants.width - koszul.len();
        let mut chosen: Vec<_> = pivots
            .iter()
            .flatten()
            .filter_map(|&column| (column as usize).checked_sub(first_koszul))
            .collect();
        chosen.sort_unstable();
        let kept = (0..order.len()).rev().filter(|&at| pivots[at].is_none());
        Ok(Needed {
            koszul: chosen.into_iter().map(|at| koszul[at]).collect(),
            relations: kept.map(|at| candidates[order[at]].clone()).collect(),
        })
    }

    fn pair_degree(&self, term: &[u64]) -> Degree {
        self.basis.module.degree(&self.history.image(term))
    }
}
