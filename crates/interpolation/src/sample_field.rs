//! The finite fields in which samples are taken, one after another.

use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_prime::lanes::Band;

use crate::Failure;
use crate::finite::{FiniteField, Lanewise};
use crate::tuning::{
    CONTROLS_IN_A_SMALL_FIELD, PRIMES_TO_TRY, SMALL_FIELD, SPECIAL_POINTS, SPECIAL_POINTS_FOR_EACH_GOOD_ONE,
};

/// A finite field, and along each axis the nodes at which samples are taken.
#[derive(Clone, Debug)]
pub(crate) struct SampleField {
    pub lanes: Lanewise,
    /// The first node and the step to the next, for each axis.
    progressions: Vec<[u64; 2]>,
    random: Random,
}

impl SampleField {
    /// In `base`, or modulo a random prime.
    pub fn new(base: Option<FiniteField>, axes: usize, random: &mut Random) -> Self {
        let field = base.unwrap_or_else(|| PrimeField::random(random).into());
        let lanes = Lanewise::new(field).expect("sampling needs a field below 2^31");
        let mut sampling = Self { lanes, progressions: Vec::new(), random: Random::new(random.word()) };
        sampling.progressions = (0..axes).map(|_| [sampling.draw(), sampling.draw()]).collect();
        sampling
    }

    pub fn field(&self) -> FiniteField {
        *self.lanes.field()
    }

    pub fn axes(&self) -> usize {
        self.progressions.len()
    }

    /// Whether a chance of one in p is too large to ignore.
    pub fn is_small(&self) -> bool {
        self.field().order() < SMALL_FIELD
    }

    /// At so many random points an identity has to hold.
    pub fn controls(&self) -> usize {
        if self.is_small() { CONTROLS_IN_A_SMALL_FIELD } else { 1 }
    }

    /// Different numbers below the order of the field give different elements, and only zero gives zero.
    ///
    /// In an extension the first numbers are an additive subgroup, on which p-th powers are special. So they are
    /// scattered, by a factor that is one in a prime field.
    pub fn element(&self, number: usize) -> u64 {
        let (order, prime) = (self.field().order(), self.field().characteristic());
        number as u64 * (order * 618 / 1000 / prime * prime + 1) % order
    }

    /// The sample coordinate with this number along an axis.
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

    /// A row of a matrix for the kernels, whose entries begin in column `start`.
    pub fn band(&self, start: usize, weights: impl IntoIterator<Item = u64>) -> Band {
        Band { start, weights: weights.into_iter().map(|weight| self.lanes.encode(weight)).collect() }
    }
}

/// The points `origin + t·direction`.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub origin: Vec<u64>,
    pub direction: Vec<u64>,
}

impl Line {
    pub fn at(&self, field: &FiniteField, t: u64) -> Vec<u64> {
        self.origin.iter().zip(&self.direction).map(|(a, b)| field.add(a, &field.mul(b, &t))).collect()
    }
}

/// Fails once so many points were special that it is no accident.
pub(crate) fn limit_special_points(special: usize, good: usize) -> Result<(), Failure> {
    if special > SPECIAL_POINTS + SPECIAL_POINTS_FOR_EACH_GOOD_ONE * good {
        Err(Failure::Unlucky)
    } else {
        Ok(())
    }
}

/// The fields of one round. Each stage runs through them from the first, so that stages can share samples.
#[derive(Clone)]
pub(crate) struct Primes {
    /// If there is one, it stands in for every prime, with fresh nodes.
    pub base: Option<FiniteField>,
    pub axes: usize,
    pub random: Random,
    /// Over Q, the primes that must not come again.
    pub used: Vec<u64>,
}

impl Primes {
    /// The result of `work` in the next field that is not unlucky.
    pub fn on_next<T>(
        &mut self,
        mut work: impl FnMut(&mut SampleField) -> Result<T, Failure>,
    ) -> Result<(SampleField, T), Failure> {
        for _ in 0..PRIMES_TO_TRY {
            let mut sampling = SampleField::new(self.base, self.axes, &mut self.random);
            if self.base.is_none() && self.used.contains(&sampling.field().order()) {
                continue;
            }
            self.used.push(sampling.field().order());
            match work(&mut sampling) {
                Err(Failure::Unlucky) => {}
                result => return Ok((sampling, result?)),
            }
        }
        Err(Failure::Unlucky)
    }
}
