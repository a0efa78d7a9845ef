//! The factors of the denominators as polynomials in all variables, from a bundle of parallel lines.

use c2z_field::Field;
use c2z_field::univariate::Univariate;
use c2z_prime::lanes::{LANES, Lanes};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::FiniteField;
use crate::coprime::CoprimeBase;
use crate::fractions::on_line;
use crate::lift::Lifter;
use crate::monomials::Monomials;
use crate::newton::{Newton, Staircase};
use crate::packed::PackedPolynomial;
use crate::packed::Powers;
use crate::polynomial::{Exponents, Polynomial};
use crate::sample_field::{Line, Primes, SampleField};
use crate::sampler::Sampler;
use crate::support::Support;
use crate::{Failure, Outlook};

const STAGE: &str = "samples for denominators";

/// What is known of an output before its numerator is interpolated.
pub(crate) struct Outline {
    pub output: u32,
    pub powers: Powers,
    /// The total degree of what remains.
    pub degree: u32,
}

/// The factors, but for those that met an accident, and the outline of each of `outputs`.
pub(crate) fn find(
    sampler: &mut Sampler<'_>,
    mut primes: Primes,
    outputs: &[u32],
) -> Result<(Vec<Option<PackedPolynomial>>, Vec<Outline>), Failure> {
    sampler.black_box.report(STAGE, 0, None)?;
    let (mut sampling, (bundle, fractions)) = primes.on_next(|sampling| {
        let (bundle, stride) = (ParallelLines::new(sampling), sampler.black_box.stride());
        let outlook = Outlook { outputs, batches: 0 };
        let fractions = on_line(sampler, sampling, &bundle.first(sampling), outlook, (stride - 1).max(1))?;
        Ok((bundle, fractions))
    })?;
    let (coprime, powers) = CoprimeBase::new(&sampling, &bundle.first(&sampling), outputs, &fractions);
    let outline = |((output, fraction), powers): ((&u32, _), Powers)| Outline {
        output: *output,
        degree: coprime.remaining_degree(&fraction, &powers),
        powers,
    };
    let outlines = outputs.iter().zip(fractions).zip(powers).map(outline).collect();

    // Each further prime first tests the guesses so far on one line, then adds residues for those that fail.
    let mut found = vec![None; coprime.len()];
    let mut open: Vec<_> =
        (0..coprime.len()).map(|factor| OpenFactor { factor, residues: vec![], guess: None }).collect();
    let first = (0..coprime.len()).map(|factor| Some(coprime.factor(factor).to_vec())).collect();
    let mut images = bundle.images(sampler, &sampling, &coprime, (0..coprime.len()).collect(), first)?;
    let mut lifter = Lifter::new(primes.base);
    loop {
        lifter.add(sampling.lanes);
        open.retain_mut(|open| images[open.factor].take().map(|image| open.residues.push(image)).is_some());
        open.par_iter_mut().with_min_len(16).for_each(|open| {
            open.guess = lifter
                .lift(&Monomials::simplex(sampling.axes(), coprime.degree(open.factor)), &open.residues);
        });
        if primes.base.is_some() {
            open.drain(..).for_each(|open| found[open.factor] = open.guess);
        }
        if open.is_empty() {
            return Ok((found, outlines));
        }
        (sampling, images) = primes.on_next(|sampling| {
            let bundle = ParallelLines::new(sampling);
            let line = bundle.first(sampling);
            let first =
                on_one_line(sampler, sampling, &coprime, open.iter().map(|open| open.factor), &line, 8)?;
            open.retain_mut(|open| {
                let fits = |guess: &mut PackedPolynomial| {
                    first[open.factor].as_ref().is_some_and(|a| restricts_to(sampling, guess, &line, a))
                };
                found[open.factor] = open.guess.take_if(fits);
                found[open.factor].is_none()
            });
            bundle.images(sampler, sampling, &coprime, open.iter().map(|open| open.factor).collect(), first)
        })?;
    }
}

/// A factor whose coefficients are not certain yet.
struct OpenFactor {
    factor: usize,
    residues: Vec<Vec<u32>>,
    guess: Option<PackedPolynomial>,
}

/// Whether `guess` is a multiple of `expected` along `line`.
fn restricts_to(sampling: &mut SampleField, guess: &PackedPolynomial, line: &Line, expected: &[u64]) -> bool {
    let field = &sampling.field();
    let guess = guess.modulo(field);
    let [[a, b], [c, d]] = [sampling.draw(), sampling.draw()]
        .map(|t| [guess.evaluate(field, &line.at(field, t)), Univariate(field).evaluate(expected, &t)]);
    a != 0 && field.mul(&a, &d) == field.mul(&b, &c)
}

/// Each factor along one line, where it is wanted and met no accident.
type OnLine = Vec<Option<Vec<u64>>>;

fn on_one_line(
    sampler: &mut Sampler<'_>,
    sampling: &SampleField,
    coprime: &CoprimeBase,
    factors: impl IntoIterator<Item = usize>,
    line: &Line,
    lines_to_come: usize,
) -> Result<OnLine, Failure> {
    let recipe = coprime.recipe(factors);
    let outlook =
        Outlook { outputs: &recipe.witnesses, batches: lines_to_come * recipe.unknowns.div_ceil(LANES) };
    let witnesses = on_line(sampler, sampling, line, outlook, recipe.unknowns)?;
    Ok(recipe.follow(&sampling.field(), line, witnesses))
}

/// The lines x₀ = t, xᵢ = aᵢ + bᵢ·t, for one random b and nodes a.
///
/// A polynomial's leading coefficient in t is the same on all of them, so its monic restrictions fit together.
struct ParallelLines {
    direction: Vec<u64>,
}

impl ParallelLines {
    fn new(sampling: &mut SampleField) -> Self {
        let mut direction = sampling.draw_point();
        direction[0] = 1;
        Self { direction }
    }

    fn line(&self, sampling: &SampleField, indices: &[u32]) -> Line {
        let offsets = (1..).zip(indices).map(|(axis, index)| sampling.node(axis, *index as usize));
        Line { origin: std::iter::once(0).chain(offsets).collect(), direction: self.direction.clone() }
    }

    fn first(&self, sampling: &SampleField) -> Line {
        self.line(sampling, &vec![0; sampling.axes() - 1])
    }

    /// The monic coefficients of `factors` modulo the field's prime, given the factors on the first line.
    fn images(
        &self,
        sampler: &mut Sampler<'_>,
        sampling: &SampleField,
        coprime: &CoprimeBase,
        factors: Vec<usize>,
        first: OnLine,
    ) -> Result<Vec<Option<Vec<u32>>>, Failure> {
        let highest = factors.iter().map(|factor| coprime.degree(*factor)).max().unwrap_or(0);
        if Support::simplex(sampling.axes(), highest).is_larger_than(sampler.most_points) {
            return Err(Failure::TooLarge);
        }
        let level = |indices: &Exponents| indices.iter().sum::<u32>();
        let mut wanted = Support::simplex(sampling.axes() - 1, highest).monomials();
        wanted.sort_by_key(level);
        let mut lines = FxHashMap::from_iter([(wanted[0].clone(), first)]);
        for (done, indices) in wanted.iter().enumerate().skip(1) {
            sampler.black_box.report(STAGE, done, Some(wanted.len()))?;
            let factors = factors.iter().copied().filter(|factor| coprime.degree(*factor) >= level(indices));
            let found = on_one_line(
                sampler,
                sampling,
                coprime,
                factors,
                &self.line(sampling, indices),
                wanted.len() - done,
            )?;
            lines.insert(indices.clone(), found);
        }
        let axes: Vec<_> = (1..sampling.axes()).map(|axis| Newton::along(sampling, axis, highest)).collect();
        let image = |factor: usize| {
            factors.binary_search(&factor).ok()?;
            let along = |indices: &Exponents| lines[indices][factor].as_deref();
            self.join(sampling, &axes, coprime.degree(factor), &along)
        };
        Ok((0..coprime.len()).into_par_iter().with_min_len(16).map(image).collect())
    }

    /// The monic polynomial with these restrictions, if it has the degree that it should.
    fn join<'a>(
        &self,
        sampling: &SampleField,
        axes: &[Newton],
        degree: u32,
        along: &dyn Fn(&Exponents) -> Option<&'a [u64]>,
    ) -> Option<Vec<u32>> {
        let (field, support) = (&sampling.field(), Support::simplex(axes.len(), degree));
        let monomials = support.monomials();
        let staircase = Staircase::new(axes.len(), &monomials.iter().flatten().copied().collect::<Vec<_>>());
        let restrictions: Vec<_> = monomials.iter().map(along).collect::<Option<_>>()?;
        let mut terms = Vec::new();
        for start in (0..=degree as usize).step_by(LANES) {
            let lanes =
                |a: &&[u64]| Lanes(std::array::from_fn(|lane| a.get(start + lane).map_or(0, |c| *c as u32)));
            let mut block: Vec<_> = restrictions.iter().map(lanes).collect();
            staircase.interpolate(&sampling.lanes, axes, &mut block, &vec![u16::MAX; monomials.len()]);
            for (monomial, coefficients) in monomials.iter().zip(block) {
                for (power, c) in (start as u32..).zip(coefficients.0).filter(|(_, c)| *c != 0) {
                    terms.push((std::iter::once(power).chain(monomial.iter().copied()).collect(), c.into()));
                }
            }
        }
        let sheared =
            Some(Polynomial::new(field, terms)).filter(|a| a.total_degree() == u64::from(degree))?;
        let mut terms = self.straighten(field, sheared).monic(field).terms.into_iter().peekable();
        let mut coefficients = Vec::new();
        Support::simplex(sampling.axes(), degree).for_each(|exponents| {
            coefficients.push(
                terms
                    .next_if(|term| term.0[..] == *exponents)
                    .map_or(0, |term| sampling.lanes.encode(term.1)),
            );
        });
        Some(coefficients)
    }

    /// Puts xᵢ − bᵢ·x₀ for aᵢ.
    fn straighten(&self, field: &FiniteField, mut polynomial: Polynomial<u64>) -> Polynomial<u64> {
        for (axis, slope) in self.direction.iter().enumerate().skip(1) {
            let next = |power: &Vec<u64>| Some(Univariate(field).mul(power, &[1, field.neg(slope)]));
            let binomials = std::iter::successors(Some(vec![1]), next);
            let binomials: Vec<_> = binomials.take(polynomial.degree_in(axis) as usize + 1).collect();
            let mut terms = Vec::new();
            for (exponents, c) in &polynomial.terms {
                for (moved, weight) in (0..).zip(&binomials[exponents[axis] as usize]) {
                    let mut exponents = exponents.clone();
                    (exponents[0], exponents[axis]) = (exponents[0] + moved, exponents[axis] - moved);
                    terms.push((exponents, field.mul(c, weight)));
                }
            }
            polynomial = Polynomial::new(field, terms);
        }
        polynomial
    }
}
