//! A prime with its sample points, and the black box as seen from there.

use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_prime::lanes::Band;

use super::scaling::Scaling;
use super::{Batch, BlackBox, Failure};
use crate::finite::{FiniteField, Lanewise};

/// A prime, and along each axis the nodes at which samples are taken.
#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub lanes: Lanewise,
    /// The first node and the step to the next, for each axis.
    progressions: Vec<[u64; 2]>,
    random: Random,
}

impl Chart {
    /// A chart on `base`, or on a random prime.
    pub fn new(base: Option<FiniteField>, axes: usize, random: &mut Random) -> Self {
        let field = base.unwrap_or_else(|| PrimeField::random(random).into());
        let lanes = Lanewise::new(field).expect("sampling needs a field below 2^31");
        let mut chart = Self { lanes, progressions: Vec::new(), random: Random::new(random.word()) };
        chart.progressions = (0..axes).map(|_| [chart.draw(), chart.draw()]).collect();
        chart
    }

    pub fn field(&self) -> FiniteField {
        *self.lanes.field()
    }

    pub fn axes(&self) -> usize {
        self.progressions.len()
    }

    /// Whether a chance of one in p is too large to ignore.
    pub fn is_small(&self) -> bool {
        self.field().order() < 1 << 24
    }

    /// At so many random points an identity has to hold.
    pub fn controls(&self) -> usize {
        if self.is_small() { 3 } else { 1 }
    }

    /// Different numbers below the order of the field give different elements, and only zero gives zero.
    ///
    /// In an extension the first numbers are an additive subgroup, on which p-th powers are special. So they are
    /// scattered, by a factor that is one in a prime field.
    pub fn element(&self, number: usize) -> u64 {
        let (order, prime) = (self.field().order(), self.field().characteristic());
        number as u64 * (order * 618 / 1000 / prime * prime + 1) % order
    }

    pub fn node(&self, axis: usize, index: usize) -> u64 {
        let [start, step] = self.progressions[axis];
        self.field().add(&start, &self.field().mul(&step, &self.element(index)))
    }

    /// A random residue that is not zero.
    pub fn draw(&mut self) -> u64 {
        1 + self.random.below(self.field().order() - 1)
    }

    pub fn draw_point(&mut self) -> Vec<u64> {
        (0..self.axes()).map(|_| self.draw()).collect()
    }

    pub fn band(&self, start: usize, weights: impl IntoIterator<Item = u64>) -> Band {
        Band { start, weights: weights.into_iter().map(|weight| self.lanes.encode(weight)).collect() }
    }
}

/// The points `origin + t·direction`.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub origin: Vec<u64>,
    pub direction: Vec<u64>,
}

impl Line {
    pub fn at(&self, field: &FiniteField, t: u64) -> Vec<u64> {
        self.origin.iter().zip(&self.direction).map(|(a, b)| field.add(a, &field.mul(b, &t))).collect()
    }
}

/// The black box, in the variables that homogeneity leaves.
pub(super) struct Sampler<'a> {
    pub black_box: &'a mut dyn BlackBox,
    pub scaling: &'a Scaling,
    pub most_points: usize,
}

impl Sampler<'_> {
    pub fn batch(&self, chart: &Chart, points: &[Vec<u64>], wanted: Vec<u32>) -> Batch {
        Batch { field: chart.lanes, points: points.iter().map(|x| self.scaling.embed(x)).collect(), wanted }
    }
}

/// Fails once so many points were special that it is no accident.
pub(super) fn tolerate(special: usize, good: usize) -> Result<(), Failure> {
    if special > 24 + 4 * good { Err(Failure::Unlucky) } else { Ok(()) }
}

/// The charts of one attempt. Each stage runs through them from the first, so that stages can share samples.
#[derive(Clone)]
pub(super) struct Atlas {
    pub base: Option<FiniteField>,
    pub axes: usize,
    pub random: Random,
    /// Over Q, the primes that must not come again.
    pub used: Vec<u64>,
}

impl Atlas {
    /// The result of `work` on the next chart that is not unlucky.
    pub fn on_next<T>(
        &mut self,
        mut work: impl FnMut(&mut Chart) -> Result<T, Failure>,
    ) -> Result<(Chart, T), Failure> {
        for _ in 0..4 {
            let mut chart = Chart::new(self.base, self.axes, &mut self.random);
            if self.base.is_none() && self.used.contains(&chart.field().order()) {
                continue;
            }
            self.used.push(chart.field().order());
            match work(&mut chart) {
                Err(Failure::Unlucky) => {}
                result => return Ok((chart, result?)),
            }
        }
        Err(Failure::Unlucky)
    }
}
