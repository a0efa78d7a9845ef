//! Rational functions with many outputs, from their values modulo primes.
//!
//! 1. `scaling` tests for homogeneity, which saves a variable.
//! 2. `fractions` finds all outputs along one line, and `basis` splits their denominators into shared factors.
//! 3. `factors` follows those few to other lines and primes, until they are known exactly.
//! 4. What remains of each output is a polynomial. `numerators` measures its degrees, `grid` interpolates it
//!    modulo a prime at the points of a `layout`, and `lift` guesses its coefficients. A sample at another prime judges the guess.
//!
//! An accident at a random point costs only the outputs that it touches: they go through steps 2 to 4 again.

mod basis;
mod black_box;
mod chart;
mod factors;
mod fractions;
mod functions;
mod grid;
mod layout;
mod lift;
mod multipliers;
mod newton;
mod numerators;
mod packed;
mod printer;
mod scaling;
mod shape;

pub use black_box::{Batch, BlackBox, Failure, Outlook, Values};
use c2z_field::Random;
pub use functions::Functions;
pub use printer::Printer;

use self::chart::{Atlas, Sampler};
use self::factors::Outline;
use self::numerators::Judge;
use self::scaling::Scaling;
use crate::FiniteField;
pub use crate::finite::Lanewise;

/// So many attempts that find nothing are no accident.
const FRUITLESS_ATTEMPTS: usize = 6;

/// What is known of a black box.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The number of outputs.
    pub outputs: usize,
    /// For each variable, the weight under which the outputs may be homogeneous.
    pub weights: Vec<u32>,
    /// The variables that the outputs may depend on.
    pub occurring: Vec<usize>,
    /// The field of the samples, below 2³¹, if the coefficients lie in its prime field and not in Q.
    pub base: Option<FiniteField>,
    /// Chooses primes and points.
    pub seed: u64,
    /// A random point whose values the black box has at hand.
    pub first: Option<(FiniteField, Vec<u64>)>,
    /// The most points that one polynomial may take, for one prime.
    pub most_points: usize,
}

/// The outputs of `black_box`. They are very probably right, and the caller checks them.
pub fn reconstruct(black_box: &mut dyn BlackBox, problem: &Problem) -> Result<Functions, Failure> {
    let mut random = Random::new(problem.seed);
    let (scaling, degrees, probe) = Scaling::detect(black_box, problem, &mut random)?;
    let mut functions = Functions::new(scaling.clone(), problem.outputs);
    let sampler = &mut Sampler { black_box, scaling: &scaling, most_points: problem.most_points };
    let (mut open, mut fruitless): (Vec<_>, _) = ((0..problem.outputs as u32).collect(), 0);
    while !open.is_empty() {
        let used = vec![probe.chart.field().order()];
        let atlas =
            Atlas { base: problem.base, axes: scaling.axes(), random: Random::new(random.word()), used };
        let attempt = factors::find(sampler, atlas.clone(), &open).and_then(|(factors, mut outlines)| {
            let mut numbers = Vec::new();
            for factor in factors {
                numbers.push(factor.as_ref().map(|_| functions.factors.len() as u32));
                functions.factors.extend(factor.map(|factor| scaling.homogenize(factor)));
            }
            outlines.retain_mut(|Outline { powers, .. }| {
                powers
                    .iter_mut()
                    .all(|(factor, _)| numbers[*factor as usize].map(|new| *factor = new).is_some())
            });
            numerators::find(
                sampler,
                atlas,
                outlines,
                &Judge { degrees: &degrees, probe: &probe },
                &mut functions,
            )
        });
        attempt.or_else(|failure| if failure == Failure::Unlucky { Ok(()) } else { Err(failure) })?;
        let before = open.len();
        open.retain(|output| functions.functions[*output as usize].is_none());
        fruitless += usize::from(open.len() == before);
        if fruitless == FRUITLESS_ATTEMPTS {
            return Err(Failure::Unlucky);
        }
    }
    Ok(functions)
}
