//! The Hilbert series of a free module modulo some terms.
//!
//! Monomials that share no variable give a product. Others are split by a variable if they are squarefree. Else each
//! takes away those of its multiples that no earlier one divides, which its quotient by the earlier ones counts.

use std::collections::BTreeMap;

use malachite::Integer;
use rustc_hash::FxHashMap;

use crate::terms::{Leads, Packed};
use crate::tuning::{MONOMIAL_UNITS, MOST_SERIES_DEGREES};
use crate::{Context, Degree, FreeModule, Packing, Run, Tag};

/// The numerator of a Hilbert series over Π(1 − t^weight), up to some degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numerator {
    /// Without zeros.
    pub coefficients: BTreeMap<Degree, Integer>,
    top: Degree,
}

impl Numerator {
    /// For the free module of this `rank` modulo `terms`, of which none divides another.
    pub fn new<'a>(
        cx: Context<'_>,
        module: &FreeModule,
        rank: usize,
        terms: impl Iterator<Item = &'a [u64]>,
        top: Degree,
    ) -> Run<Self> {
        let mut ideals = vec![Vec::new(); rank];
        terms.for_each(|term| ideals[Tag::of(term).index()].push(Tag(0).on(term)));
        let mut sum = Self::zero(top);
        for (component, ideal) in ideals.into_iter().enumerate() {
            let shift = module.shifts.get(component).copied().unwrap_or(0);
            sum.add(&Counter { cx, module }.of_ideal(ideal, top.saturating_sub(shift))?, shift, &1.into());
        }
        Ok(sum)
    }

    /// For the ring modulo a regular sequence of these degrees.
    pub fn of_complete_intersection(degrees: impl Iterator<Item = Degree>) -> Self {
        let factors = degrees.map(|degree| Self::of_regular_sequence(degree, 1, Degree::MAX));
        factors.fold(Self::one(Degree::MAX), |product, factor| product.times(&factor))
    }

    fn zero(top: Degree) -> Self {
        Self { coefficients: BTreeMap::new(), top }
    }

    fn one(top: Degree) -> Self {
        Self { coefficients: (top >= 0).then(|| (0, 1.into())).into_iter().collect(), top }
    }

    /// Adds `factor · t^shift · other`.
    fn add(&mut self, other: &Self, shift: Degree, factor: &Integer) {
        for (degree, coefficient) in other.coefficients.range(..=self.top.saturating_sub(shift)) {
            let sum = self.coefficients.entry(degree + shift).or_default();
            *sum += coefficient * factor;
            if *sum == 0 {
                self.coefficients.remove(&(degree + shift));
            }
        }
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.top);
        other.coefficients.iter().for_each(|(&degree, factor)| product.add(self, degree, factor));
        product
    }

    /// `(1 − t^degree)^power`.
    fn of_regular_sequence(degree: Degree, power: usize, top: Degree) -> Self {
        let (mut coefficients, mut binomial) = (BTreeMap::new(), Integer::from(1));
        for taken in (0..=power).take_while(|&taken| taken as Degree * degree <= top) {
            coefficients.insert(taken as Degree * degree, binomial.clone());
            binomial = -binomial * Integer::from(power - taken) / Integer::from(taken + 1);
        }
        Self { coefficients, top }
    }

    /// The coefficients in powers of 1 − t, from the zeroth up. No degree may be negative.
    pub fn around_one(&self) -> impl Iterator<Item = Integer> {
        let mut terms: Vec<_> = self.coefficients.clone().into_iter().collect();
        (0..).map(move |order: Degree| {
            let sum = terms.iter().map(|(_, term)| term).sum();
            for (degree, term) in &mut terms {
                *term = &*term * Integer::from(order - *degree) / Integer::from(order + 1);
            }
            sum
        })
    }

    /// The order of the zero at t = 1, and the first coefficient there: the codimension and the degree of the module.
    /// `None` for the zero module.
    pub fn codimension_and_degree(&self) -> Option<(usize, Integer)> {
        self.coefficients.first_key_value()?;
        self.around_one().enumerate().find(|(_, coefficient)| *coefficient != 0)
    }

    /// The first dimensions of a module over so many variables of weight 1, from its lowest degree on.
    pub fn dimensions(&self, variables: usize) -> Vec<Integer> {
        let (Some(&lowest), Some(&highest)) =
            (self.coefficients.keys().next(), self.coefficients.keys().next_back())
        else {
            return Vec::new();
        };
        let degrees =
            (lowest..=if self.top == Degree::MAX { highest } else { self.top }).take(MOST_SERIES_DEGREES);
        let mut dimensions: Vec<_> =
            degrees.map(|degree| self.coefficients.get(&degree).cloned().unwrap_or_default()).collect();
        for _ in 0..variables {
            for at in 1..dimensions.len() {
                dimensions[at] = &dimensions[at] + &dimensions[at - 1];
            }
        }
        dimensions
    }

    /// False if a module over so many variables would have a negative dimension in some degree.
    pub fn is_possible(&self, variables: usize) -> bool {
        self.dimensions(variables).iter().all(|dimension| *dimension >= 0)
    }
}

struct Counter<'a> {
    cx: Context<'a>,
    module: &'a FreeModule,
}

impl Counter<'_> {
    /// For the ring modulo `monomials`, of which none divides another.
    fn of_ideal(&self, mut monomials: Vec<Packed>, top: Degree) -> Run<Numerator> {
        monomials.retain(|monomial| self.module.monomial_degree(monomial) <= top);
        if monomials.iter().any(|monomial| Packing::is_constant(monomial)) {
            return Ok(Numerator::zero(top));
        }
        self.cx.spend(MONOMIAL_UNITS + 2 * monomials.len())?;
        let (mut product, mut alone) = (Numerator::one(top), BTreeMap::new());
        for part in connected_parts(self.cx.packing, monomials) {
            match &part[..] {
                [only] => *alone.entry(self.module.monomial_degree(only)).or_insert(0) += 1,
                _ => product = product.times(&self.of_connected(part, top)?),
            }
        }
        let factors =
            alone.into_iter().map(|(degree, count)| Numerator::of_regular_sequence(degree, count, top));
        Ok(factors.fold(product, |product, factor| factor.times(&product)))
    }

    fn of_connected(&self, monomials: Vec<Packed>, top: Degree) -> Run<Numerator> {
        let packing = self.cx.packing;
        if monomials.iter().flat_map(|monomial| packing.powers(monomial)).all(|(_, exponent)| exponent == 1) {
            return self.split_by_variable(monomials, top);
        }
        let (mut numerator, mut earlier) = (Numerator::one(top), Leads::new(packing));
        for (monomial, label) in monomials.iter().zip(0u32..) {
            let degree = self.module.monomial_degree(monomial);
            let quotients = if degree < top { earlier.quotients(monomial, label) } else { Vec::new() };
            let quotients = quotients.into_iter().map(|quotient| quotient.monomial).collect();
            numerator.add(&self.of_ideal(quotients, top.saturating_sub(degree))?, degree, &(-1).into());
            earlier.insert(monomial, label);
        }
        Ok(numerator)
    }

    /// Counts the monomials without the commonest variable, and its multiples, apart.
    fn split_by_variable(&self, monomials: Vec<Packed>, top: Degree) -> Run<Numerator> {
        let (packing, mut counts) = (self.cx.packing, BTreeMap::new());
        let powers = monomials.iter().flat_map(|monomial| packing.powers(monomial));
        powers.for_each(|(variable, _)| *counts.entry(variable).or_insert(0usize) += 1);
        let most = counts.values().copied().max().unwrap_or(0);
        counts.retain(|_, count| *count == most);
        // The middle one cuts a chain in halves.
        let variable = packing.variable(counts.keys().nth(counts.len() / 2).copied().unwrap_or(0));
        let (with, without): (Vec<_>, Vec<_>) =
            monomials.into_iter().partition(|monomial| packing.divides(&variable, monomial));
        let mut quotient: Vec<_> = with.iter().map(|monomial| packing.colon(monomial, &variable)).collect();
        self.cx.spend(with.len() * without.len())?;
        let is_minimal =
            |monomial: &&Packed| !quotient.iter().any(|divisor| packing.divides(divisor, monomial));
        let still_minimal: Vec<_> = without.iter().filter(is_minimal).cloned().collect();
        quotient.extend(still_minimal);
        let weight = self.module.monomial_degree(&variable);
        let mut numerator =
            self.of_ideal(without, top)?.times(&Numerator::of_regular_sequence(weight, 1, top));
        numerator.add(&self.of_ideal(quotient, top.saturating_sub(weight))?, weight, &1.into());
        Ok(numerator)
    }
}

/// `monomials` in the smallest lists that share no variable.
fn connected_parts(packing: Packing, monomials: Vec<Packed>) -> impl Iterator<Item = Vec<Packed>> {
    fn root(parents: &mut [usize], mut at: usize) -> usize {
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    }
    let (mut parents, mut first_with) = (Vec::from_iter(0..monomials.len()), FxHashMap::default());
    for (at, monomial) in monomials.iter().enumerate() {
        for (variable, _) in packing.powers(monomial) {
            let own = root(&mut parents, at);
            parents[own] = root(&mut parents, *first_with.entry(variable).or_insert(at));
        }
    }
    let mut parts = vec![Vec::new(); monomials.len()];
    monomials.into_iter().enumerate().for_each(|(at, monomial)| parts[root(&mut parents, at)].push(monomial));
    parts.into_iter().filter(|part| !part.is_empty())
}
