//! The algorithm of Möller, Mora and Traverso. Each element has a signature, the leading term of its
//! cofactors, and a pair is skipped if the leading term of a known syzygy divides its signature.
//!
//! That is right when pairs go by rising signature and no reduction raises one. The syzygies then come out as
//! a Gröbner basis, in Schreyer's order on the generators. A signature is kept multiplied by the leading
//! monomial of its generator, which is the form that this order compares.

use std::cmp::Ordering;

use super::basis::TrackedBasis;
use super::pairs::Queue;
use super::place::Place;
use super::rank_two;
use super::reducers::{Depth, Reduction};
use super::schreyer::product_order;
use super::setup::{Setup, WideDegree};
use crate::{Field, RawSyzygies, Result, Statistics, Vector};
use c2z_algebra::{Component, Monomial, TermOrder};

enum Task {
    Generator(usize),
    /// The half of a pair with the larger signature: the multiple of an element that leads with `lcm`.
    Pair {
        element: usize,
        lcm: Place,
    },
}

struct Mmt<'a, F: Field> {
    setup: &'a Setup<'a, F>,
    order: &'a TermOrder,
    basis: TrackedBasis<'a, F>,
    signatures: Vec<Place>,
    queue: Queue<'a, (Place, Task)>,
    /// For each generator, the leading monomials of the Koszul syzygies and of the other syzygies.
    koszul: Vec<Vec<Monomial>>,
    found: Vec<Vec<Monomial>>,
    syzygies: Vec<Vector<F>>,
    /// Whether a Koszul syzygy lies past the limit on the degree.
    is_cut: bool,
    statistics: Statistics,
}

pub(super) fn run<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    let components =
        setup.generators.iter().map(|vector| vector.lead().map_or(Component(0), |lead| lead.component));
    let order = product_order(&setup.algebra.order, components.collect());
    let none = vec![Vec::new(); setup.generators.len()];
    let mut mmt = Mmt {
        setup,
        order: &order,
        basis: TrackedBasis::new(setup),
        signatures: Vec::new(),
        queue: Queue::new(&order),
        koszul: none.clone(),
        found: none,
        syzygies: Vec::new(),
        is_cut: false,
        statistics: Statistics::default(),
    };
    mmt.start()?;
    while let Some((_, (signature, task))) = mmt.queue.pop(setup.limit()) {
        let pairs = mmt.statistics.pairs;
        setup.options.control.report("pairs", pairs.saturating_sub(mmt.queue.len() as u64), Some(pairs))?;
        mmt.perform(signature, task)?;
    }
    let basis = (mmt.queue.is_empty() && !mmt.is_cut).then(|| mmt.basis.into_elements());
    Ok(setup.outcome(mmt.syzygies, basis, mmt.statistics))
}

impl<F: Field> Mmt<'_, F> {
    /// Queues the generators, and takes in their Koszul syzygies.
    fn start(&mut self) -> Result<()> {
        let Setup { algebra, generators, .. } = *self.setup;
        for (i, generator) in generators.iter().enumerate() {
            let Some(lead) = generator.lead() else {
                self.statistics.reductions_to_zero += 1;
                self.syzygies.push(algebra.unit(Component::new(i)));
                continue;
            };
            let signature = Place { monomial: lead.monomial.clone(), component: Component::new(i) };
            self.queue.push(
                self.degree(&Place::of(lead)),
                Some(signature.clone()),
                (signature, Task::Generator(i)),
            );
            for (j, other) in generators.iter().enumerate().skip(i + 1) {
                self.setup.options.control.check()?;
                let Some(syzygy) = rank_two::koszul(algebra, [(i, generator), (j, other)])? else { continue };
                let product = lead.monomial.mul(&other.terms[0].monomial)?;
                let degree = self.degree(&Place { monomial: product.clone(), component: lead.component });
                self.koszul[i].push(product);
                if degree > self.setup.limit() {
                    self.is_cut = true;
                } else if self.setup.aim.wants_syzygies() {
                    self.syzygies.push(syzygy);
                }
            }
        }
        Ok(())
    }

    /// Only graded input may go degree by degree without leaving the order of the signatures.
    fn degree(&self, place: &Place) -> WideDegree {
        if self.setup.is_graded() { self.setup.degree(place.parts()) } else { 0 }
    }

    /// The signature of the multiple of `element` that leads with `target`.
    fn signature_at(&self, element: usize, target: &Monomial) -> Result<Place> {
        let Place { monomial, component } = &self.signatures[element];
        Ok(Place {
            monomial: target.colon(&self.basis.leads[element].monomial).mul(monomial)?,
            component: *component,
        })
    }

    fn larger(&self, a: Place, b: Place) -> Option<(Ordering, Place)> {
        let verdict = self.order.compare(a.parts(), b.parts());
        verdict.is_ne().then(|| (verdict, if verdict.is_gt() { a } else { b }))
    }

    /// Whether a known syzygy has a divisor of `signature` as its leading term. It counts the skipped pair.
    fn skips(&mut self, signature: &Place) -> bool {
        let blocks = |leads: &[Vec<Monomial>]| {
            leads[signature.component.index()].iter().any(|lead| lead.divides(&signature.monomial))
        };
        if blocks(&self.koszul) {
            self.statistics.skipped_by_common_factor += 1;
        } else if blocks(&self.found) {
            self.statistics.skipped_by_barrier += 1;
        } else {
            return false;
        }
        true
    }

    /// Whether a multiple of some element has this signature and leads below `lcm`, so that the work is done.
    fn is_covered(&self, signature: &Place, lcm: &Place) -> Result<bool> {
        for (element, other) in
            self.signatures.iter().enumerate().filter(|(_, other)| other.divides(signature))
        {
            let lead = &self.basis.leads[element];
            let product = signature.monomial.colon(&other.monomial).mul(&lead.monomial)?;
            if self.setup.algebra.order.compare((&product, lead.component), lcm.parts()).is_lt() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn perform(&mut self, signature: Place, task: Task) -> Result<()> {
        let algebra = self.setup.algebra;
        let (generator, start) = match task {
            Task::Generator(index) => (Some(index), Reduction::from(self.setup.generators[index].clone())),
            Task::Pair { .. } if self.skips(&signature) => return Ok(()),
            Task::Pair { lcm, .. } if self.is_covered(&signature, &lcm)? => {
                self.statistics.skipped_by_rewriting += 1;
                return Ok(());
            }
            Task::Pair { element, lcm } => {
                (None, self.basis.add(algebra.zero().into(), algebra.field.one(), &lcm.monomial, element)?)
            }
        };
        let overflow = std::cell::OnceCell::new();
        let keeps_signature = |element, target: &Monomial| match self.signature_at(element, target) {
            Ok(other) => self.order.compare(other.parts(), signature.parts()).is_lt(),
            Err(error) => {
                overflow.get_or_init(|| error);
                false
            }
        };
        let reduction = self.basis.reduce_if(start, Depth::AllTerms, &keeps_signature)?;
        overflow.into_inner().map_or(Ok(()), Err)?;
        if reduction.value.is_zero() {
            self.statistics.reductions_to_zero += 1;
            self.found[signature.component.index()].push(signature.monomial);
            self.syzygies.push(self.basis.lift(generator, reduction.steps)?);
            return Ok(());
        }
        self.signatures.push(signature);
        let new = self.basis.push(generator, reduction, 0);
        self.queue_pairs(new)
    }

    fn queue_pairs(&mut self, new: usize) -> Result<()> {
        let pairs = self.basis.leads.pairs(new);
        // In an ideal, the Koszul syzygies of the generators generate those of any two elements.
        for pair in pairs.iter().filter(|_| self.setup.is_ideal) {
            let product = self.basis.leads[pair.old].monomial.mul(&self.basis.leads[new].monomial)?;
            if let Some((_, lead)) =
                self.larger(self.signature_at(pair.old, &product)?, self.signature_at(new, &product)?)
            {
                let known = &mut self.koszul[lead.component.index()];
                if !known.iter().any(|other| other.divides(&lead.monomial)) {
                    known.push(lead.monomial);
                }
            }
        }
        for pair in pairs {
            self.statistics.pairs += 1;
            let target = &pair.lcm.monomial;
            let Some((verdict, signature)) =
                self.larger(self.signature_at(pair.old, target)?, self.signature_at(new, target)?)
            else {
                self.statistics.skipped_by_rewriting += 1;
                continue;
            };
            if !self.skips(&signature) {
                let (degree, element) =
                    (self.degree(&pair.lcm), if verdict.is_gt() { pair.old } else { new });
                self.queue.push(
                    degree,
                    Some(signature.clone()),
                    (signature, Task::Pair { element, lcm: pair.lcm }),
                );
            }
        }
        Ok(())
    }
}
