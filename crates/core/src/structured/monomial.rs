//! Vectors of one term each. Everything about them follows from which divides what.

use std::collections::BTreeMap;

use c2z_algebra::control::Control;
use c2z_algebra::monomial_index::MonomialIndex;
use c2z_algebra::order::{Lex, MonomialOrder};
use c2z_algebra::{Component, Term};
use c2z_engine::Run;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cofactors, Input, Method};
use crate::ground::Ground;
use crate::tuning::LEAST_GENERATORS;
use crate::{Field, Monomial, Result, Vector};

/// The monomials of one component, each with the position of its generator.
type Placed<'a> = Vec<(usize, &'a Monomial)>;

pub(super) struct Monomials<'a, F: Field> {
    input: Input<'a, F>,
    by_component: BTreeMap<Component, Placed<'a>>,
}

impl<'a, F: Field> Monomials<'a, F> {
    pub fn new(input: &Input<'a, F>) -> Option<Self> {
        let generators = input.generators;
        if generators.len() < LEAST_GENERATORS || generators.iter().any(|vector| vector.terms.len() > 1) {
            return None;
        }
        let mut by_component: BTreeMap<_, Placed<'a>> = BTreeMap::new();
        for (position, term) in
            generators.iter().enumerate().filter_map(|(at, vector)| Some((at, vector.lead()?)))
        {
            by_component.entry(term.component).or_default().push((position, &term.monomial));
        }
        Some(Self { input: input.clone(), by_component })
    }

    /// The term that takes the generator at `position` to `coefficient * monomial`.
    fn cofactor(&self, position: usize, coefficient: &F::Element, monomial: &Monomial) -> Term<F::Element> {
        let (field, own) = (&self.input.algebra.field, &self.input.generators[position].terms[0]);
        Term {
            coefficient: field.div(coefficient, &own.coefficient).expect("no coefficient is zero"),
            monomial: monomial.colon(&own.monomial),
            component: Component::new(position),
        }
    }
}

impl<F: Field> Method<F> for Monomials<'_, F> {
    fn basis(&self) -> Run<(Vec<Vector<F>>, Ground)> {
        let (kept, ground) = self.irredundant()?;
        Ok((kept.into_iter().map(|position| self.input.generators[position].clone()).collect(), ground))
    }

    fn syzygies(&self) -> Run<Vec<Vector<F>>> {
        let Input { algebra, generators, options } = self.input;
        let zeros = (0..generators.len()).filter(|&position| generators[position].is_zero());
        let mut syzygies: Vec<_> = zeros.map(|position| algebra.unit(Component::new(position))).collect();
        let mut pairs = Vec::new();
        for monomials in self.by_component.values() {
            let (minimal, multiples) = split(monomials, &options.control)?;
            pairs.extend(multiples);
            pairs.extend(minimal_pairs(minimal, &options.control)?);
        }
        let lcm = |[a, b]: [usize; 2]| generators[a].terms[0].monomial.lcm(&generators[b].terms[0].monomial);
        sort_pairs(&mut pairs, &|pair| lcm(pair).degree());
        let (one, minus_one) = (algebra.field.one(), algebra.field.integer(-1));
        for pair in pairs {
            let lcm = lcm(pair);
            let terms = vec![self.cofactor(pair[0], &one, &lcm), self.cofactor(pair[1], &minus_one, &lcm)];
            syzygies.push(algebra.vector(terms));
        }
        Ok(syzygies)
    }

    fn irredundant(&self) -> Run<(Vec<usize>, Ground)> {
        let mut kept = Vec::new();
        for monomials in self.by_component.values() {
            kept.extend(split(monomials, &self.input.options.control)?.0.iter().map(|placed| placed.0));
        }
        kept.sort_unstable();
        Ok((kept, Ground::Exact))
    }

    fn lift(&self, targets: &[Vector<F>]) -> Run<Cofactors<F>> {
        let indices: FxHashMap<_, _> =
            self.by_component.iter().map(|(component, all)| (component, MonomialIndex::new(all))).collect();
        let cofactor = |term: &Term<F::Element>| {
            let divisor = indices.get(&term.component)?.find_divisor(&term.monomial, &mut |_| true)?;
            Some(self.cofactor(divisor, &term.coefficient, &term.monomial))
        };
        let cofactors = |target: &Vector<F>| {
            self.input.options.control.check()?;
            let terms: Option<_> = target.terms.iter().map(cofactor).collect();
            Ok(terms.map(|terms| self.input.algebra.vector(terms)))
        };
        targets.iter().map(cofactors).collect()
    }
}

fn sort_pairs(pairs: &mut [[usize; 2]], degree: &dyn Fn([usize; 2]) -> u64) {
    pairs.sort_by_cached_key(|&[a, b]| (degree([a, b]), a.max(b), a.min(b)));
}

/// The minimal generators, and for each other monomial a pair of a divisor and itself. Of equals the first stays.
fn split<'a>(monomials: &Placed<'a>, control: &Control) -> Result<(Placed<'a>, Vec<[usize; 2]>)> {
    let index = MonomialIndex::new(&Vec::from_iter(monomials.iter().map(|placed| placed.1).enumerate()));
    let (mut minimal, mut multiples) = (Vec::new(), Vec::new());
    for (own, &(position, monomial)) in monomials.iter().enumerate() {
        control.check()?;
        match index.find_divisor(monomial, &mut |other| other < own || monomials[other].1 != monomial) {
            Some(divisor) => multiples.push([monomials[divisor].0, position]),
            None => minimal.push((position, monomial)),
        }
    }
    Ok((minimal, multiples))
}

/// The pairs of minimal generators whose syzygies are a minimal set.
///
/// Schreyer's pairs generate, so no minimal syzygy has another multidegree than they. In the lexicographic order
/// they are few.
fn minimal_pairs(mut generators: Placed<'_>, control: &Control) -> Result<Vec<[usize; 2]>> {
    generators.sort_by(|a, b| Lex.compare(a.1, b.1));
    let index = MonomialIndex::new(&Vec::from_iter(generators.iter().map(|placed| placed.1).enumerate()));
    let (mut pairs, mut seen) = (Vec::new(), FxHashSet::default());
    for (own, &(_, monomial)) in generators.iter().enumerate() {
        control.report("generators paired", own as u64, Some(generators.len() as u64))?;
        for quotient in index.quotients(monomial, own) {
            let lcm = quotient.mul(monomial)?;
            if seen.contains(&lcm) {
                continue;
            }
            let mut divisors = Vec::new();
            index.find_divisor(&lcm, &mut |divisor| {
                divisors.push(generators[divisor]);
                false
            });
            let classes = unconnected(&divisors, &lcm);
            pairs.extend(classes[1..].iter().map(|&other| [classes[0], other]));
            seen.insert(lcm);
        }
    }
    Ok(pairs)
}

/// The first position in each class of the `divisors` of `lcm`, where syzygies of lower multidegree connect those
/// of one class. Two are connected directly if both fall short of `lcm` in the same variable.
fn unconnected(divisors: &Placed<'_>, lcm: &Monomial) -> Vec<usize> {
    // A class is known by the variables in which one of its members falls short.
    let mut classes: Vec<(usize, Monomial)> = Vec::new();
    for &(mut first, monomial) in divisors {
        let mut shortfall = lcm.colon(monomial);
        classes.retain(|(position, other)| {
            let is_apart = other.gcd(&shortfall).is_one();
            if !is_apart {
                (first, shortfall) = (first.min(*position), shortfall.lcm(other));
            }
            is_apart
        });
        classes.push((first, shortfall));
    }
    let mut firsts: Vec<_> = classes.into_iter().map(|class| class.0).collect();
    firsts.sort_unstable();
    firsts
}
