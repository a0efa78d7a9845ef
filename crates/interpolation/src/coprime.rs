//! Pairwise coprime factors of all denominators on the first line, and how to get them on other lines.

use c2z_field::univariate::Univariate;
use c2z_field::{Field, Random};
use c2z_prime::lanes::{Band, LANES, Lanes};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::FiniteField;
use crate::fractions::Fraction;
use crate::newton::side_by_side;
use crate::packed::Powers;
use crate::sample_field::{Line, SampleField};
use crate::tuning::{NUMERATOR_FACTORS, SIEVED_POWERS};

/// How a monic polynomial on a line arises. The numbers in the last three are those of earlier steps.
#[derive(Clone, Copy, Debug)]
enum Derivation {
    Variable(usize),
    Denominator { output: u32, unknowns: usize },
    Quotient(usize, usize),
    Gcd(usize, usize),
    GcdWithDerivative(usize),
}

impl Derivation {
    /// The polynomial, from the earlier ones. A denominator has to come from samples.
    fn take(self, field: &FiniteField, line: &Line, earlier: &[Option<Vec<u64>>]) -> Option<Vec<u64>> {
        let get = |step: usize| earlier[step].as_deref();
        match self {
            Self::Variable(axis) => {
                Some(Univariate(field).monic(vec![line.origin[axis], line.direction[axis]]))
            }
            Self::Denominator { .. } => None,
            Self::Quotient(a, b) => Univariate(field).exact_quotient(get(a)?, get(b)?),
            Self::Gcd(a, b) => Some(Univariate(field).gcd(get(a)?, get(b)?)),
            Self::GcdWithDerivative(a) => {
                Some(Univariate(field).gcd(get(a)?, &Univariate(field).derivative(get(a)?)))
            }
        }
    }
}

struct SievedFactor {
    step: usize,
    /// Row e gives zero on the multiples of power e + 1, and rarely on anything else.
    sieve: Vec<Band>,
}

/// Pairwise coprime polynomials of whose powers each denominator is a product, and the steps that led to them.
pub(crate) struct CoprimeBase {
    sampling: SampleField,
    line: Line,
    steps: Vec<Derivation>,
    /// The result of each step on the first line.
    results: Vec<Option<Vec<u64>>>,
    factors: Vec<SievedFactor>,
    /// No polynomial that is sieved has more coefficients.
    longest: usize,
}

impl CoprimeBase {
    /// The base for the fractions of `outputs` on `line`, and the powers of it in each.
    pub fn new(
        sampling: &SampleField,
        line: &Line,
        outputs: &[u32],
        fractions: &[Fraction],
    ) -> (Self, Vec<Powers>) {
        let longest = fractions.iter().map(|a| a.numerator.len().max(a.denominator.len())).max().unwrap_or(0);
        let (sampling, line) = (sampling.clone(), line.clone());
        let mut coprime = Self { sampling, line, steps: vec![], results: vec![], factors: vec![], longest };
        for axis in 0..coprime.sampling.axes() {
            let step = coprime.record(Derivation::Variable(axis));
            coprime.refine(step);
        }
        // For each denominator, the output that shows it at the fewest points.
        let mut witnesses = FxHashMap::<&[u64], usize>::default();
        for (index, fraction) in fractions.iter().enumerate() {
            let witness = witnesses.entry(&fraction.denominator).or_insert(index);
            if fraction.unknowns() < fractions[*witness].unknowns() {
                *witness = index;
            }
        }
        let mut witnesses: Vec<_> = witnesses.into_values().collect();
        witnesses.sort_unstable_by_key(|&index| (fractions[index].unknowns(), index));
        let denominators: Vec<_> = witnesses.iter().map(|index| &fractions[*index].denominator[..]).collect();
        for (witnesses, denominators) in witnesses.chunks(LANES).zip(denominators.chunks(LANES)) {
            for (&index, powers) in witnesses.iter().zip(coprime.sieve_denominators(denominators)) {
                if powers.is_none() {
                    coprime.steps.push(Derivation::Denominator {
                        output: outputs[index],
                        unknowns: fractions[index].unknowns(),
                    });
                    coprime.results.push(Some(fractions[index].denominator.clone()));
                    coprime.refine(coprime.steps.len() - 1);
                }
            }
        }
        let results = &coprime.results;
        coprime.factors.sort_by_key(|factor| results[factor.step].as_ref().map(Vec::len));
        let powers = coprime.decompose(fractions, &denominators);
        (coprime, powers)
    }

    pub fn len(&self) -> usize {
        self.factors.len()
    }

    /// A factor on the first line.
    pub fn factor(&self, factor: usize) -> &[u64] {
        self.result(self.factors[factor].step)
    }

    pub fn degree(&self, factor: usize) -> u32 {
        self.factor(factor).len() as u32 - 1
    }

    /// The total degree of the numerator of `fraction` without its factors in `powers`.
    pub fn remaining_degree(&self, fraction: &Fraction, powers: &Powers) -> u32 {
        let removed = powers.iter().map(|&(factor, e)| self.degree(factor as usize) * e.max(0) as u32).sum();
        (fraction.numerator.len() as u32).saturating_sub(1).saturating_sub(removed)
    }

    fn result(&self, step: usize) -> &[u64] {
        self.results[step].as_deref().expect("each step works on the first line")
    }

    fn record(&mut self, step: Derivation) -> usize {
        self.results.push(step.take(&self.sampling.field(), &self.line, &self.results));
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Adds and splits factors until the result of `step` is a product of them.
    fn refine(&mut self, step: usize) {
        let field = &self.sampling.field();
        let mut open = vec![step];
        while let Some(mut rest) = open.pop() {
            for factor in 0..self.len() {
                while Univariate(field).exact_quotient(self.result(rest), self.factor(factor)).is_some() {
                    rest = self.record(Derivation::Quotient(rest, self.factors[factor].step));
                }
            }
            if self.result(rest).len() == 1 {
                continue;
            }
            let meets = |&factor: &usize| {
                self.degree(factor) > 1
                    && Univariate(field).gcd(self.result(rest), self.factor(factor)).len() > 1
            };
            let met = (0..self.len()).find(meets);
            let common = match met {
                Some(factor) => {
                    let other = self.factors.remove(factor).step;
                    let common = self.record(Derivation::Gcd(rest, other));
                    open.push(self.record(Derivation::Quotient(other, common)));
                    common
                }
                None => self.record(Derivation::GcdWithDerivative(rest)),
            };
            // In characteristic p, the derivative of a p-th power is zero. Such a factor stays whole.
            if self.result(common).len() == 1 || (met.is_none() && self.result(common) == self.result(rest)) {
                self.factors.push(SievedFactor { step: rest, sieve: self.sieve_for(self.result(rest)) });
            } else {
                open.extend([self.record(Derivation::Quotient(rest, common)), common]);
            }
        }
    }

    /// A sequence with the linear recurrence of a polynomial is orthogonal to all its multiples.
    fn sieve_for(&self, factor: &[u64]) -> Vec<Band> {
        let field = &self.sampling.field();
        let mut random = Random::new(factor[0]);
        let powers =
            std::iter::successors(Some(factor.to_vec()), |power| Some(Univariate(field).mul(power, factor)));
        let row = |power: Vec<u64>| {
            let mut row: Vec<_> = (1..power.len()).map(|_| random.below(field.order())).collect();
            for start in 0..=self.longest - power.len() {
                row.push(field.neg(&field.dot(&power, &row[start..])));
            }
            self.sampling.band(0, row)
        };
        powers.take(SIEVED_POWERS).take_while(|power| power.len() <= self.longest).map(row).collect()
    }

    /// The multiplicities of the first `count` factors in up to sixteen polynomials.
    fn sieve(&self, polynomials: &[&[u32]], count: usize) -> Vec<Powers> {
        let length = polynomials.iter().map(|a| a.len()).max().unwrap_or(0);
        let block = side_by_side(polynomials.iter().copied(), length);
        let nonzero = !block.iter().fold(u16::MAX, |mask, c| mask & c.zeros());
        let mut powers = vec![Powers::new(); polynomials.len()];
        for (number, factor) in (0..).zip(&self.factors).take(count) {
            let (mut open, mut image) = (nonzero, [Lanes::default()]);
            for exponent in 0..=factor.sieve.len() {
                let before = open;
                open &= factor.sieve.get(exponent..=exponent).map_or(0, |row| {
                    self.sampling.lanes.apply(row, &block, &mut image);
                    image[0].zeros()
                });
                if exponent > 0 && before != open {
                    let ended =
                        powers.iter_mut().enumerate().filter(|(lane, _)| (before ^ open) >> lane & 1 == 1);
                    ended.for_each(|(_, powers)| powers.push((number, exponent as i32)));
                }
                if open == 0 {
                    break;
                }
            }
        }
        powers
    }

    /// The multiplicities in each denominator, where they account for its degree.
    fn sieve_denominators(&self, denominators: &[&[u64]]) -> Vec<Option<Powers>> {
        let narrow: Vec<Vec<_>> =
            denominators.iter().map(|a| a.iter().map(|c| *c as u32).collect()).collect();
        let found = self.sieve(&narrow.iter().map(Vec::as_slice).collect::<Vec<_>>(), self.len());
        let complete = |(powers, a): (Powers, &&[u64])| {
            let degree: u32 = powers.iter().map(|&(factor, e)| self.degree(factor as usize) * e as u32).sum();
            (degree as usize + 1 == a.len()).then_some(powers)
        };
        found.into_iter().zip(denominators).map(complete).collect()
    }

    fn divide_out(&self, polynomial: &[u64]) -> Powers {
        let multiplicity = |factor| {
            let next = |rest: &Vec<u64>| {
                Univariate(&self.sampling.field()).exact_quotient(rest, self.factor(factor))
            };
            (factor as u32, std::iter::successors(Some(polynomial.to_vec()), next).count() as i32 - 1)
        };
        (0..self.len()).map(multiplicity).filter(|(_, exponent)| *exponent > 0).collect()
    }

    fn decompose(&self, fractions: &[Fraction], denominators: &[&[u64]]) -> Vec<Powers> {
        let below = denominators.par_chunks(LANES).with_min_len(8).flat_map_iter(|block| {
            let found = block.iter().zip(self.sieve_denominators(block));
            found.map(|(a, powers)| (*a, powers.unwrap_or_else(|| self.divide_out(a))))
        });
        let below: FxHashMap<&[u64], Powers> = below.collect();
        // In a small field the sieve errs too often to try more than the variables.
        let count = if self.sampling.is_small() { self.sampling.axes() } else { NUMERATOR_FACTORS };
        let all = fractions.par_chunks(LANES).with_min_len(8).flat_map_iter(|block| {
            let above = self.sieve(&block.iter().map(|a| &a.numerator[..]).collect::<Vec<_>>(), count);
            block.iter().zip(above).map(|(fraction, mut powers)| {
                powers.extend(below[&fraction.denominator[..]].iter().map(|&(factor, e)| (factor, -e)));
                powers
            })
        });
        all.collect()
    }

    /// The steps that `factors` need.
    pub fn recipe(&self, factors: impl IntoIterator<Item = usize>) -> Recipe<'_> {
        let mut needed = vec![false; self.steps.len()];
        factors.into_iter().for_each(|factor| needed[self.factors[factor].step] = true);
        let mut recipe = Recipe { coprime: self, steps: Vec::new(), witnesses: Vec::new(), unknowns: 0 };
        for step in (0..needed.len()).rev() {
            match self.steps[step] {
                _ if !needed[step] => continue,
                Derivation::Variable(_) => {}
                Derivation::Quotient(a, b) | Derivation::Gcd(a, b) => [needed[a], needed[b]] = [true; 2],
                Derivation::GcdWithDerivative(a) => needed[a] = true,
                Derivation::Denominator { output, unknowns } => {
                    recipe.witnesses.push(output);
                    recipe.unknowns = recipe.unknowns.max(unknowns);
                }
            }
            recipe.steps.push(step);
        }
        recipe
    }
}

/// The way to some factors on any line.
pub(crate) struct Recipe<'a> {
    coprime: &'a CoprimeBase,
    /// From last to first.
    steps: Vec<usize>,
    /// The outputs whose denominators it starts from, and the most unknowns that one of them has.
    pub witnesses: Vec<u32>,
    pub unknowns: usize,
}

impl Recipe<'_> {
    /// Each factor on `line`, given the witnesses there. A factor is missing where a degree is not that of the
    /// first line: one of the two is special.
    pub fn follow(
        &self,
        field: &FiniteField,
        line: &Line,
        mut witnesses: Vec<Fraction>,
    ) -> Vec<Option<Vec<u64>>> {
        let mut results = vec![None; self.coprime.steps.len()];
        for &step in self.steps.iter().rev() {
            let result = match self.coprime.steps[step] {
                Derivation::Denominator { .. } => witnesses.pop().map(|fraction| fraction.denominator),
                other => other.take(field, line, &results),
            };
            results[step] = result.filter(|result| result.len() == self.coprime.result(step).len());
        }
        self.coprime.factors.iter().map(|factor| results[factor.step].take()).collect()
    }
}
