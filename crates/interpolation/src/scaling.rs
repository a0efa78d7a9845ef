//! Homogeneity, which saves one variable.

use c2z_field::{Field, Random};
use c2z_prime::lanes::LANES;
use rustc_hash::FxHashMap;

use crate::FiniteField;
use crate::fractions::{Fraction, on_line};
use crate::packed::{PackedInteger, PackedPolynomial};
use crate::polynomial::Exponents;
use crate::sample_field::{Line, SampleField, limit_special_points};
use crate::sampler::Sampler;
use crate::tuning::{
    HIGHEST_HOMOGENEITY, OPERATIONS_FOR_EACH_OUTPUT, PRIMES_TO_TRY, VARIABLES_TO_CHOOSE_FROM,
};
use crate::{Batch, BlackBox, Failure, Outlook, Problem};

/// The variables that are sampled. The others are set to one.
#[derive(Clone, Debug)]
pub(crate) struct Scaling {
    pub variables: usize,
    /// The variable of each axis. If there is none, one axis stands for nothing.
    kept: Vec<usize>,
    /// The weight of each axis, and the variable of weight one that makes all outputs homogeneous.
    weights: Vec<u32>,
    dropped: Option<usize>,
}

/// The values of all outputs at one random point.
pub(crate) struct Probe {
    pub sampling: SampleField,
    pub point: Vec<u64>,
    pub values: Vec<u64>,
}

impl Scaling {
    /// Samples the black box at random points and at scaled ones. Returns also the degree of each output.
    pub fn detect(
        black_box: &mut dyn BlackBox,
        problem: &Problem,
        random: &mut Random,
    ) -> Result<(Self, Vec<i32>, Probe), Failure> {
        let variables = problem.weights.len();
        let plain = Self { variables, kept: problem.occurring.clone(), weights: Vec::new(), dropped: None };
        let weight = |variable: &usize| problem.weights[*variable];
        let divides_all =
            |v: &&usize| weight(v) > 0 && plain.kept.iter().all(|other| weight(other) % weight(v) == 0);
        let dropped = plain.kept.iter().rfind(divides_all).copied().filter(|_| plain.kept.len() > 1);
        let weights: Vec<_> = problem.weights.iter().map(|w| w / dropped.map_or(1, |v| weight(&v))).collect();

        let mut first = problem.first.clone();
        let (sampling, mut pairs) = (0..PRIMES_TO_TRY)
            .map(|_| {
                let (field, point) = first.take().unzip();
                let mut sampling = SampleField::new(field.or(problem.base), variables, random);
                let pairs = ScaledPair::sample(
                    black_box,
                    &mut sampling,
                    problem.outputs,
                    point,
                    dropped.map(|_| &weights[..]),
                )?;
                Ok((sampling, pairs))
            })
            .find(|result| !matches!(result, Err(Failure::Unlucky)))
            .ok_or(Failure::Unlucky)??;
        let degrees = dropped.and_then(|_| degrees(&sampling, &pairs));
        let ScaledPair { point, values: [values, _], .. } = pairs.swap_remove(0);
        let probe = Probe { sampling, point, values };
        let Some(degrees) = degrees else { return Ok((plain, vec![0; problem.outputs], probe)) };
        let is_unit = |variable: &usize| weights[*variable] == 1;
        let candidates = Vec::from_iter(plain.kept.iter().copied().filter(is_unit));
        let is_dear = |operations: usize| operations >= OPERATIONS_FOR_EACH_OUTPUT * problem.outputs;
        let dropped =
            if candidates.len() >= VARIABLES_TO_CHOOSE_FROM && black_box.operations().is_some_and(is_dear) {
                Self::of_highest_degree(black_box, problem, &candidates, random)?.or(dropped)
            } else {
                dropped
            };
        let kept: Vec<_> = plain.kept.into_iter().filter(|variable| Some(*variable) != dropped).collect();
        Ok((
            Self { variables, weights: kept.iter().map(|v| weights[*v]).collect(), kept, dropped },
            degrees,
            probe,
        ))
    }

    /// The candidate in which some numerator has the highest degree. The grid keeps to the degrees in the variables that
    /// stay, and that in the dropped one goes unused. So the weakest bound is the one to lose.
    fn of_highest_degree(
        black_box: &mut dyn BlackBox,
        problem: &Problem,
        candidates: &[usize],
        random: &mut Random,
    ) -> Result<Option<usize>, Failure> {
        let (variables, outputs) = (problem.weights.len(), Vec::from_iter(0..problem.outputs as u32));
        let scaling = &Self { variables, kept: (0..variables).collect(), weights: Vec::new(), dropped: None };
        let (stride, mut sampling) = (black_box.stride(), SampleField::new(None, variables, random));
        let (mut sampler, mut best) =
            (Sampler { black_box, scaling, most_points: problem.most_points }, None);
        for &variable in candidates {
            let direction = (0..variables).map(|other| u64::from(other == variable)).collect();
            let mut line = Line { origin: sampling.draw_point(), direction };
            line.origin[variable] = 0;
            let fractions = match on_line(
                &mut sampler,
                &sampling,
                &line,
                Outlook { outputs: &outputs, batches: 0 },
                stride - 1,
            ) {
                Err(Failure::Unlucky) => return Ok(None),
                fractions => fractions?,
            };
            // A power of the variable is a factor, and takes no samples.
            let length = |fraction: &Fraction| fraction.numerator.iter().skip_while(|c| **c == 0).count();
            best = best.max(fractions.iter().map(length).max().map(|length| (length, variable)));
        }
        Ok(best.map(|(_, variable)| variable))
    }

    pub fn axes(&self) -> usize {
        self.kept.len().max(1)
    }

    /// A bit for each axis that has a weight.
    pub fn weighted_axes(&self) -> u64 {
        self.weights.iter().take(64).enumerate().fold(0, |mask, (axis, w)| mask | u64::from(*w > 0) << axis)
    }

    /// The point in all variables.
    pub fn embed(&self, point: &[u64]) -> Vec<u64> {
        let mut embedded = vec![1; self.variables];
        self.kept.iter().zip(point).for_each(|(variable, x)| embedded[*variable] = *x);
        embedded
    }

    /// The value of the dropped variable at `point`, and the point of the axes that is left when it is scaled to
    /// one. It is `None` if that variable is zero.
    pub fn project(&self, field: &FiniteField, point: &[u64]) -> Option<(u64, Vec<u64>)> {
        let unit = self.dropped.map_or(1, |dropped| point[dropped]);
        let (inverse, mut projected) = (field.inv(&unit)?, vec![1; self.axes()]);
        projected.iter_mut().zip(&self.kept).for_each(|(x, variable)| *x = point[*variable]);
        for (x, weight) in projected.iter_mut().zip(&self.weights) {
            *x = field.mul(x, &field.pow(&inverse, (*weight).into()));
        }
        Some((unit, projected))
    }

    fn weight_of(&self, exponents: &[u32]) -> u32 {
        self.weights.iter().zip(exponents).map(|(weight, exponent)| weight * exponent).sum()
    }

    /// Makes `polynomial` homogeneous with the lowest powers of the dropped variable.
    pub fn homogenize(&self, mut polynomial: PackedPolynomial) -> PackedPolynomial {
        let mut weight = 0;
        polynomial.for_each(|exponents, _| weight = weight.max(self.weight_of(exponents)));
        polynomial.weight = weight;
        polynomial
    }

    /// Visits the terms of `polynomial`, with the exponents of all variables.
    pub fn for_each_term<'a>(
        &self,
        polynomial: &'a PackedPolynomial,
        mut visit: impl FnMut(&[u32], PackedInteger<'a>),
    ) {
        let all = &mut Exponents::from_elem(0, self.variables)[..];
        polynomial.for_each(|exponents, c| {
            self.kept.iter().zip(exponents).for_each(|(variable, exponent)| all[*variable] = *exponent);
            if let Some(dropped) = self.dropped {
                all[dropped] = polynomial.weight - self.weight_of(exponents);
            }
            visit(all, c);
        });
    }
}

/// The values at a point, and at the point with each variable multiplied by `factor` to its weight.
struct ScaledPair {
    point: Vec<u64>,
    factor: u64,
    values: [Vec<u64>; 2],
}

impl ScaledPair {
    /// Enough pairs to decide on homogeneity, or just one point if there are no `weights`.
    fn sample(
        black_box: &mut dyn BlackBox,
        sampling: &mut SampleField,
        outputs: usize,
        mut first: Option<Vec<u64>>,
        weights: Option<&[u32]>,
    ) -> Result<Vec<Self>, Failure> {
        let (field, wanted) = (sampling.field(), (0..outputs as u32).collect::<Vec<_>>());
        let count = weights.map_or(1, |_| sampling.controls().max(black_box.stride().min(2)));
        let (mut pairs, mut special) = (Vec::new(), 0);
        while pairs.len() < count {
            let start = |_| (first.take().unwrap_or_else(|| sampling.draw_point()), sampling.draw());
            let starts: Vec<_> =
                (0..(count - pairs.len()).max(black_box.stride().min(LANES) / 2)).map(start).collect();
            let mut points = Vec::new();
            for (point, factor) in &starts {
                let scale = |(x, weight): (&u64, &u32)| field.mul(x, &field.pow(factor, (*weight).into()));
                points.extend([
                    point.clone(),
                    weights.map_or(point.clone(), |w| point.iter().zip(w).map(scale).collect()),
                ]);
            }
            let batch = Batch { field: sampling.lanes, points, wanted: wanted.clone() };
            let answer = black_box.evaluate(&[batch], Outlook { outputs: &wanted, batches: 1 })?.remove(0);
            for (lane, (point, factor)) in (0..).step_by(2).zip(starts) {
                let column = |lane: usize| {
                    answer.values.iter().map(|value| sampling.lanes.decode(value.0[lane])).collect()
                };
                if answer.spoiled >> lane & 3 != 0 {
                    special += 1;
                } else if pairs.len() < count {
                    pairs.push(Self { point, factor, values: [lane, lane + 1].map(column) });
                }
            }
            limit_special_points(special, pairs.len())?;
        }
        Ok(pairs)
    }
}

/// The degree of each output, if all are homogeneous.
fn degrees(sampling: &SampleField, pairs: &[ScaledPair]) -> Option<Vec<i32>> {
    let field = &sampling.field();
    let mut degrees = vec![None; pairs[0].values[0].len()];
    for ScaledPair { factor, values: [before, after], .. } in pairs {
        let lowest = field.inv(&field.pow(factor, HIGHEST_HOMOGENEITY as u64));
        let powers = std::iter::successors(lowest, |power| Some(field.mul(power, factor)));
        let logarithms: FxHashMap<_, _> = powers.zip(-HIGHEST_HOMOGENEITY..=HIGHEST_HOMOGENEITY).collect();
        if logarithms.len() <= 2 * HIGHEST_HOMOGENEITY as usize {
            return None;
        }
        let mut inverses = before.clone();
        field.invert_all(&mut inverses);
        for ((degree, inverse), after) in degrees.iter_mut().zip(&inverses).zip(after) {
            if *inverse != 0 || *after != 0 {
                let found = *logarithms.get(&field.mul(inverse, after))?;
                (*degree.get_or_insert(found) == found).then_some(())?;
            }
        }
    }
    Some(degrees.into_iter().map(|degree| degree.unwrap_or(0)).collect())
}
