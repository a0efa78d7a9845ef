//! The numerators modulo one prime, from samples on one grid that all outputs share.

use c2z_field::Field;
use c2z_prime::lanes::{Band, Lanes};
use rayon::prelude::*;

use crate::Failure;
use crate::layout::{LaneGroup, Layout, Task};
use crate::newton::{Newton, Staircase};
use crate::packed::PackedPolynomial;
use crate::sample_field::SampleField;
use crate::sampler::Sampler;
use crate::samples::take_samples;

/// Where the samples are taken.
pub(crate) struct Grid<'a> {
    pub stage: &'static str,
    pub factors: &'a [PackedPolynomial],
    /// The number of further points that test each result.
    pub controls: usize,
    /// Moves a point of the grid to where it is sampled. The map is affine.
    pub placement: &'a (dyn Fn(Vec<u64>) -> Vec<u64> + Sync),
}

impl Grid<'_> {
    /// The coefficients for each task. They are missing if it is another's, or if they fail a control.
    pub fn interpolate(
        &self,
        sampler: &mut Sampler<'_>,
        sampling: &mut SampleField,
        tasks: &[Task<'_>],
    ) -> Result<Vec<Option<Vec<u32>>>, Failure> {
        let mut supports = tasks.chunk_by(|a, b| a.support == b.support).map(|tasks| tasks[0].support);
        if supports.any(|support| support.is_larger_than(sampler.most_points)) {
            return Err(Failure::TooLarge);
        }
        let controls: Vec<_> = (0..self.controls).map(|_| sampling.draw_point()).collect();
        let layout = &Layout::new(tasks, sampling.axes(), self.controls);
        let point = |number: usize| {
            (self.placement)(match layout.nodes(number) {
                Some(nodes) => {
                    (0..).zip(nodes).map(|(axis, node)| sampling.node(axis, *node as usize)).collect()
                }
                None => controls[number].clone(),
            })
        };
        let samples = take_samples(self.stage, sampler, sampling, self.factors, layout, &point)?;
        Ok(finish(sampling, layout, samples, &controls))
    }
}

fn finish(
    sampling: &SampleField,
    layout: &Layout<'_>,
    samples: Vec<Vec<Lanes>>,
    controls: &[Vec<u64>],
) -> Vec<Option<Vec<u32>>> {
    let tasks = || layout.lane_groups.iter().flat_map(|lane_group| lane_group.tasks);
    let highest = |axis: usize| tasks().map(|task| task.support.degrees[axis]).max().unwrap_or(0);
    let axes: Vec<_> =
        (0..sampling.axes()).map(|axis| Newton::along(sampling, axis, highest(axis))).collect();
    let powers_of = |(x, newton): (&u64, &Newton)| {
        let next = |power: &u64| Some(sampling.field().mul(power, x));
        std::iter::successors(Some(1), next).take(newton.vanishing.len()).collect()
    };
    let controls: Vec<Vec<_>> =
        controls.iter().map(|x| x.iter().zip(&axes).map(powers_of).collect()).collect();
    // Groups differ in size by far, so large work is handed out one by one.
    let at_a_time = if layout.points() < 256 { 16 } else { 1 };
    let lane_groups =
        layout.lane_groups.par_iter().zip(samples).with_min_len(at_a_time).with_max_len(at_a_time);
    lane_groups
        .flat_map_iter(|(lane_group, samples)| coefficients(sampling, &axes, &controls, lane_group, samples))
        .collect()
}

/// Interpolates the numerators of one group. Each control comes as the powers of its coordinates.
fn coefficients(
    sampling: &SampleField,
    axes: &[Newton],
    controls: &[Vec<Vec<u64>>],
    lane_group: &LaneGroup<'_>,
    mut samples: Vec<Lanes>,
) -> Vec<Option<Vec<u32>>> {
    if samples.is_empty() {
        return vec![None; lane_group.tasks.len()];
    }
    let (lanes, field) = (&sampling.lanes, &sampling.field());
    let (mut monomials, mut owners) = (Vec::new(), Vec::new());
    let mut weights = vec![Band { start: 0, weights: Vec::new() }; controls.len()];
    lane_group.for_each_row(|head, row| {
        (0..row.len() as u32).rev().for_each(|last| monomials.extend(head.iter().chain([&last])));
        owners.extend(row.iter().rev());
        for (Band { weights, .. }, powers) in weights.iter_mut().zip(controls) {
            let factors = head.iter().zip(powers).map(|(exponent, powers)| &powers[*exponent as usize]);
            let scale = factors.fold(lanes.encode(1).into(), |product, power| field.mul(&product, power));
            weights.extend(powers[head.len()][..row.len()].iter().rev().map(|x| field.mul(&scale, x) as u32));
        }
    });
    let (values, at_controls) = samples.split_at_mut(owners.len());
    Staircase::new(axes.len(), &monomials).interpolate(lanes, axes, values, &owners);
    let mut expected = vec![Lanes::default(); controls.len()];
    lanes.apply(&weights, values, &mut expected);
    let passes = |lane: usize| expected.iter().zip(&*at_controls).all(|(a, b)| a.0[lane] == b.0[lane]);
    let own = |lane: usize| {
        let terms = values.iter().zip(&owners).filter(|(_, owners)| **owners >> lane & 1 == 1);
        let mut coefficients: Vec<_> = terms.map(|(value, _)| value.0[lane]).collect();
        coefficients.shrink_to_fit();
        coefficients
    };
    (0..lane_group.tasks.len()).map(|lane| passes(lane).then(|| own(lane))).collect()
}
