//! The black box as the stages after `scaling` see it.

use crate::sample_field::SampleField;
use crate::scaling::Scaling;
use crate::{Batch, BlackBox};

/// The black box, in the variables that homogeneity leaves.
pub(crate) struct Sampler<'a> {
    pub black_box: &'a mut dyn BlackBox,
    pub scaling: &'a Scaling,
    pub most_points: usize,
}

impl Sampler<'_> {
    pub fn batch(&self, sampling: &SampleField, points: &[Vec<u64>], wanted: Vec<u32>) -> Batch {
        Batch {
            field: sampling.lanes,
            points: points.iter().map(|x| self.scaling.embed(x)).collect(),
            wanted,
        }
    }
}
