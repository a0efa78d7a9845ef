//! What interpolation asks of the function that it samples.

use c2z_prime::lanes::Lanes;

use crate::finite::{FiniteField, Lanewise};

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

/// Up to sixteen points in one field.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The field.
    pub field: Lanewise,
    /// One point for each lane that is used, as plain residues.
    pub points: Vec<Vec<u64>>,
    /// The outputs whose values are needed.
    pub wanted: Vec<u32>,
}

/// The answer to a [`Batch`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values {
    /// One entry for each wanted output.
    pub values: Vec<Lanes>,
    /// A bit for each lane whose point is special. Its values mean nothing.
    pub spoiled: u16,
}

impl Values {
    /// The lanes among the first `count` that hold values.
    pub fn good_lanes(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let spoiled = self.spoiled;
        (0..count).filter(move |lane| spoiled >> lane & 1 == 0)
    }
}

/// What is about to be asked, so that a black box can drop the work for other outputs.
#[derive(Clone, Copy, Debug)]
pub struct Outlook<'a> {
    /// These include all wanted outputs.
    pub outputs: &'a [u32],
    /// Roughly how many batches will want no others, the present ones included.
    pub batches: usize,
}

/// What the numerators will take for each prime, once their degrees are known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plan {
    /// The highest total degree.
    pub degree: u32,
    /// About how many monomials the largest may have.
    pub most_terms: f64,
    /// The same for all together.
    pub all_terms: f64,
}

/// Why there are no functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The black box ended the work, and knows why.
    Stopped,
    /// Nearly all points are special, or the values fit no rational function.
    Unlucky,
    /// The degrees call for more points than are allowed.
    TooLarge,
}

/// A rational function with many outputs, known by its values.
///
/// Which batches are asked, and in which order, depends only on the problem, the stride and earlier answers.
/// Several processes may run the same interpolation as a team, if each gets every answer.
pub trait BlackBox {
    /// So many points cost about as much as one.
    fn stride(&self) -> usize;

    /// So many batches keep all workers busy.
    fn appetite(&self) -> usize {
        1
    }

    /// The products that one sample takes. A black box over Q that tells them may be interpolated sparsely.
    fn operations(&self) -> Option<usize> {
        None
    }

    /// One answer for each batch.
    fn evaluate(&mut self, batches: &[Batch], outlook: Outlook<'_>) -> Result<Vec<Values>, Failure>;

    /// Hears how many points of a stage are done.
    fn report(&mut self, _stage: &'static str, _done: usize, _total: Option<usize>) -> Result<(), Failure> {
        Ok(())
    }

    /// Hears what is ahead, and may end the work there.
    fn expect(&mut self, _plan: Plan) -> Result<(), Failure> {
        Ok(())
    }

    /// The number of this process in its team, and the size of the team.
    fn team(&self) -> (usize, usize) {
        (0, 1)
    }

    /// Gives `message` to all others in the team, and returns theirs.
    fn exchange(&mut self, _message: Vec<u32>) -> Result<Vec<Vec<u32>>, Failure> {
        Ok(Vec::new())
    }
}
