//! The factors of the denominators as polynomials in all variables, from a bundle of parallel lines.

use c2z_field::Field;
use c2z_prime::lanes::{LANES, Lanes};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::basis::{Basis, Powers};
use super::chart::{Atlas, Chart, Line, Sampler};
use super::fractions::on_line;
use super::lift::Lifter;
use super::newton::{Lattice, Newton};
use super::packed::Packed;
use super::shape::Shape;
use super::{Failure, Outlook};
use crate::FiniteField;
use crate::polynomial::{Exponents, Polynomial, dense};

const STAGE: &str = "samples for denominators";

/// What is known of an output before its numerator is interpolated.
pub(super) struct Outline {
    pub output: u32,
    pub powers: Powers,
    /// The total degree of what remains.
    pub degree: u32,
}

/// The factors, but for those that met an accident, and the outline of each of `outputs`.
pub(super) fn find(
    sampler: &mut Sampler<'_>,
    mut atlas: Atlas,
    outputs: &[u32],
) -> Result<(Vec<Option<Packed>>, Vec<Outline>), Failure> {
    sampler.black_box.report(STAGE, 0, None)?;
    let (mut chart, (bundle, fractions)) = atlas.on_next(|chart| {
        let (bundle, stride) = (Bundle::new(chart), sampler.black_box.stride());
        let outlook = Outlook { outputs, batches: 0 };
        let fractions = on_line(sampler, chart, &bundle.first(chart), outlook, (stride - 1).max(1))?;
        Ok((bundle, fractions))
    })?;
    let (basis, powers) = Basis::new(&chart, &bundle.first(&chart), outputs, &fractions);
    let outline = |((output, fraction), powers): ((&u32, _), Powers)| Outline {
        output: *output,
        degree: basis.remaining_degree(&fraction, &powers),
        powers,
    };
    let outlines = outputs.iter().zip(fractions).zip(powers).map(outline).collect();

    let mut found = vec![None; basis.len()];
    let mut open: Vec<_> =
        (0..basis.len()).map(|factor| Open { factor, residues: vec![], guess: None }).collect();
    let first = (0..basis.len()).map(|factor| Some(basis.factor(factor).to_vec())).collect();
    let mut images = bundle.images(sampler, &chart, &basis, (0..basis.len()).collect(), first)?;
    let mut lifter = Lifter::new(atlas.base);
    loop {
        lifter.add(chart.lanes);
        open.retain_mut(|open| images[open.factor].take().map(|image| open.residues.push(image)).is_some());
        open.par_iter_mut().with_min_len(16).for_each(|open| {
            open.guess =
                lifter.lift(&Shape::simplex(chart.axes(), basis.degree(open.factor)), &open.residues);
        });
        if atlas.base.is_some() {
            open.drain(..).for_each(|open| found[open.factor] = open.guess);
        }
        if open.is_empty() {
            return Ok((found, outlines));
        }
        (chart, images) = atlas.on_next(|chart| {
            let bundle = Bundle::new(chart);
            let line = bundle.first(chart);
            let first = on_one_line(sampler, chart, &basis, open.iter().map(|open| open.factor), &line, 8)?;
            open.retain_mut(|open| {
                let fits = |guess: &mut Packed| {
                    first[open.factor].as_ref().is_some_and(|a| restricts_to(chart, guess, &line, a))
                };
                found[open.factor] = open.guess.take_if(fits);
                found[open.factor].is_none()
            });
            bundle.images(sampler, chart, &basis, open.iter().map(|open| open.factor).collect(), first)
        })?;
    }
}

/// A factor whose coefficients are not certain yet.
struct Open {
    factor: usize,
    residues: Vec<Vec<u32>>,
    guess: Option<Packed>,
}

/// Whether `guess` is a multiple of `expected` along `line`.
fn restricts_to(chart: &mut Chart, guess: &Packed, line: &Line, expected: &[u64]) -> bool {
    let field = &chart.field();
    let guess = guess.modulo(field);
    let [[a, b], [c, d]] = [chart.draw(), chart.draw()]
        .map(|t| [guess.evaluate(field, &line.at(field, t)), dense::evaluate(field, expected, &t)]);
    a != 0 && field.mul(&a, &d) == field.mul(&b, &c)
}

/// Each factor along one line, where it is wanted and met no accident.
type OnLine = Vec<Option<Vec<u64>>>;

fn on_one_line(
    sampler: &mut Sampler<'_>,
    chart: &Chart,
    basis: &Basis,
    factors: impl IntoIterator<Item = usize>,
    line: &Line,
    lines_to_come: usize,
) -> Result<OnLine, Failure> {
    let recipe = basis.recipe(factors);
    let outlook =
        Outlook { outputs: &recipe.witnesses, batches: lines_to_come * recipe.unknowns.div_ceil(LANES) };
    let witnesses = on_line(sampler, chart, line, outlook, recipe.unknowns)?;
    Ok(recipe.follow(&chart.field(), line, witnesses))
}

/// The lines x₀ = t, xᵢ = aᵢ + bᵢ·t, for one random b and nodes a.
///
/// A polynomial's leading coefficient in t is the same on all of them, so its monic restrictions fit together.
struct Bundle {
    direction: Vec<u64>,
}

impl Bundle {
    fn new(chart: &mut Chart) -> Self {
        let mut direction = chart.draw_point();
        direction[0] = 1;
        Self { direction }
    }

    fn line(&self, chart: &Chart, indices: &[u32]) -> Line {
        let offsets = (1..).zip(indices).map(|(axis, index)| chart.node(axis, *index as usize));
        Line { origin: std::iter::once(0).chain(offsets).collect(), direction: self.direction.clone() }
    }

    fn first(&self, chart: &Chart) -> Line {
        self.line(chart, &vec![0; chart.axes() - 1])
    }

    /// The monic coefficients of `factors` modulo the chart's prime, given the factors on the first line.
    fn images(
        &self,
        sampler: &mut Sampler<'_>,
        chart: &Chart,
        basis: &Basis,
        factors: Vec<usize>,
        first: OnLine,
    ) -> Result<Vec<Option<Vec<u32>>>, Failure> {
        let highest = factors.iter().map(|factor| basis.degree(*factor)).max().unwrap_or(0);
        if Shape::simplex(chart.axes(), highest).is_larger_than(sampler.most_points) {
            return Err(Failure::TooLarge);
        }
        let level = |indices: &Exponents| indices.iter().sum::<u32>();
        let mut wanted = Shape::simplex(chart.axes() - 1, highest).monomials();
        wanted.sort_by_key(level);
        let mut lines = FxHashMap::from_iter([(wanted[0].clone(), first)]);
        for (done, indices) in wanted.iter().enumerate().skip(1) {
            sampler.black_box.report(STAGE, done, Some(wanted.len()))?;
            let factors = factors.iter().copied().filter(|factor| basis.degree(*factor) >= level(indices));
            let found =
                on_one_line(sampler, chart, basis, factors, &self.line(chart, indices), wanted.len() - done)?;
            lines.insert(indices.clone(), found);
        }
        let axes: Vec<_> = (1..chart.axes()).map(|axis| Newton::along(chart, axis, highest)).collect();
        let image = |factor: usize| {
            factors.binary_search(&factor).ok()?;
            let along = |indices: &Exponents| lines[indices][factor].as_deref();
            self.join(chart, &axes, basis.degree(factor), &along)
        };
        Ok((0..basis.len()).into_par_iter().with_min_len(16).map(image).collect())
    }

    /// The monic polynomial with these restrictions, if it has the degree that it should.
    fn join<'a>(
        &self,
        chart: &Chart,
        axes: &[Newton],
        degree: u32,
        along: &dyn Fn(&Exponents) -> Option<&'a [u64]>,
    ) -> Option<Vec<u32>> {
        let (field, shape) = (&chart.field(), Shape::simplex(axes.len(), degree));
        let monomials = shape.monomials();
        let lattice = Lattice::new(axes.len(), &monomials.iter().flatten().copied().collect::<Vec<_>>());
        let restrictions: Vec<_> = monomials.iter().map(along).collect::<Option<_>>()?;
        let mut terms = Vec::new();
        for start in (0..=degree as usize).step_by(LANES) {
            let lanes =
                |a: &&[u64]| Lanes(std::array::from_fn(|lane| a.get(start + lane).map_or(0, |c| *c as u32)));
            let mut block: Vec<_> = restrictions.iter().map(lanes).collect();
            lattice.interpolate(&chart.lanes, axes, &mut block, &vec![u16::MAX; monomials.len()]);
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
        Shape::simplex(chart.axes(), degree).for_each(|exponents| {
            coefficients.push(
                terms.next_if(|term| term.0[..] == *exponents).map_or(0, |term| chart.lanes.encode(term.1)),
            );
        });
        Some(coefficients)
    }

    /// Puts xᵢ − bᵢ·x₀ for aᵢ.
    fn straighten(&self, field: &FiniteField, mut polynomial: Polynomial<u64>) -> Polynomial<u64> {
        for (axis, slope) in self.direction.iter().enumerate().skip(1) {
            let next = |power: &Vec<u64>| Some(dense::product(field, power, &[1, field.neg(slope)]));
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
