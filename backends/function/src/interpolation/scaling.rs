//! Homogeneity, which saves one variable.

use c2z_field::{Field, Random};
use c2z_prime::lanes::LANES;
use rustc_hash::FxHashMap;

use super::chart::{Chart, tolerate};
use super::packed::{Number, Packed};
use super::{Batch, BlackBox, Failure, Outlook, Problem};
use crate::FiniteField;
use crate::polynomial::Exponents;

/// Degrees of homogeneity are recognised up to this size.
const HIGHEST_DEGREE: i32 = 250;

/// The variables that are sampled. The others are set to one.
#[derive(Clone, Debug)]
pub(super) struct Scaling {
    pub variables: usize,
    /// The variable of each axis. If there is none, one axis stands for nothing.
    kept: Vec<usize>,
    /// The weight of each axis, and the variable of weight one that makes all outputs homogeneous.
    weights: Vec<u32>,
    dropped: Option<usize>,
}

/// The values of all outputs at one random point.
pub(super) struct Probe {
    pub chart: Chart,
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
        let (chart, mut pairs) = (0..4)
            .map(|_| {
                let (field, point) = first.take().unzip();
                let mut chart = Chart::new(field.or(problem.base), variables, random);
                let pairs = Pair::sample(
                    black_box,
                    &mut chart,
                    problem.outputs,
                    point,
                    dropped.map(|_| &weights[..]),
                )?;
                Ok((chart, pairs))
            })
            .find(|result| !matches!(result, Err(Failure::Unlucky)))
            .ok_or(Failure::Unlucky)??;
        let degrees = dropped.and_then(|_| degrees(&chart, &pairs));
        let Pair { point, values: [values, _], .. } = pairs.swap_remove(0);
        let probe = Probe { chart, point, values };
        let Some(degrees) = degrees else { return Ok((plain, vec![0; problem.outputs], probe)) };
        let kept: Vec<_> = plain.kept.into_iter().filter(|variable| Some(*variable) != dropped).collect();
        Ok((
            Self { variables, weights: kept.iter().map(|v| weights[*v]).collect(), kept, dropped },
            degrees,
            probe,
        ))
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
    pub fn homogenize(&self, mut polynomial: Packed) -> Packed {
        let mut weight = 0;
        polynomial.for_each(|exponents, _| weight = weight.max(self.weight_of(exponents)));
        polynomial.weight = weight;
        polynomial
    }

    /// Visits the terms of `polynomial`, with the exponents of all variables.
    pub fn for_each_term<'a>(&self, polynomial: &'a Packed, mut visit: impl FnMut(&[u32], Number<'a>)) {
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
struct Pair {
    point: Vec<u64>,
    factor: u64,
    values: [Vec<u64>; 2],
}

impl Pair {
    /// Enough pairs to decide on homogeneity, or just one point if there are no `weights`.
    fn sample(
        black_box: &mut dyn BlackBox,
        chart: &mut Chart,
        outputs: usize,
        mut first: Option<Vec<u64>>,
        weights: Option<&[u32]>,
    ) -> Result<Vec<Self>, Failure> {
        let (field, wanted) = (chart.field(), (0..outputs as u32).collect::<Vec<_>>());
        let count = weights.map_or(1, |_| chart.controls().max(black_box.stride().min(2)));
        let (mut pairs, mut special) = (Vec::new(), 0);
        while pairs.len() < count {
            let start = |_| (first.take().unwrap_or_else(|| chart.draw_point()), chart.draw());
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
            let batch = Batch { field: chart.lanes, points, wanted: wanted.clone() };
            let answer = black_box.evaluate(&[batch], Outlook { outputs: &wanted, batches: 1 })?.remove(0);
            for (lane, (point, factor)) in (0..).step_by(2).zip(starts) {
                let column = |lane: usize| {
                    answer.values.iter().map(|value| chart.lanes.decode(value.0[lane])).collect()
                };
                if answer.spoiled >> lane & 3 != 0 {
                    special += 1;
                } else if pairs.len() < count {
                    pairs.push(Self { point, factor, values: [lane, lane + 1].map(column) });
                }
            }
            tolerate(special, pairs.len())?;
        }
        Ok(pairs)
    }
}

/// The degree of each output, if all are homogeneous.
fn degrees(chart: &Chart, pairs: &[Pair]) -> Option<Vec<i32>> {
    let field = &chart.field();
    let mut degrees = vec![None; pairs[0].values[0].len()];
    for Pair { factor, values: [before, after], .. } in pairs {
        let lowest = field.inv(&field.pow(factor, HIGHEST_DEGREE as u64));
        let powers = std::iter::successors(lowest, |power| Some(field.mul(power, factor)));
        let logarithms: FxHashMap<_, _> = powers.zip(-HIGHEST_DEGREE..=HIGHEST_DEGREE).collect();
        if logarithms.len() <= 2 * HIGHEST_DEGREE as usize {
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
