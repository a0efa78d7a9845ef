//! Zippel's interpolation, for numerators in many variables that have few of the monomials within their degrees.
//!
//! The axes join one at a time, from the last. The monomials found so far are the tails of the next [`Skeleton`], and
//! the axes that have not joined stay at random values. A numerator takes one sample for each monomial of its skeleton.

use std::cmp::Reverse;

use c2z_field::Field;
use c2z_prime::lanes::{LANES, Lanes};
use rayon::prelude::*;

use crate::factors::Outline;
use crate::layout::{LaneGroup, Layout, Task};
use crate::monomials::Skeleton;
use crate::newton::{Newton, Staircase};
use crate::packed::PackedPolynomial;
use crate::polynomial::Exponents;
use crate::sample_field::SampleField;
use crate::sampler::Sampler;
use crate::samples::take_samples;
use crate::support::Support;
use crate::tuning::{MOST_TAILS, SEARCH_SHARE, SPARSE_AXES, SPARSE_POINTS, SPARSE_SHARE};
use crate::{Failure, vandermonde};

/// The skeleton of each numerator in all axes. It is `None` as soon as the dense `supports` are seen to cost less.
pub(crate) fn find_skeletons(
    sampler: &mut Sampler<'_>,
    sampling: &mut SampleField,
    factors: &[PackedPolynomial],
    outlines: &[Outline],
    supports: &[Support],
) -> Result<Option<Vec<Skeleton>>, Failure> {
    let Some(operations) = sampler.black_box.operations() else { return Ok(None) };
    let points = supports.iter().map(Support::size).fold(0.0, f64::max);
    let dense_cost = match points > sampler.most_points as f64 {
        true => f64::INFINITY,
        false if sampling.axes() < SPARSE_AXES || points < SPARSE_POINTS => return Ok(None),
        false => points * operations as f64,
    };
    let mut axis = sampling.axes() - 1;
    let start = |support: &Support| Skeleton {
        degree: support.degrees[axis],
        tails: [Exponents::new()].into(),
        total: support.total,
    };
    let (mut skeletons, mut spent) = (Vec::from_iter(supports.iter().map(start)), 0.0);
    while axis > 0 {
        spent += cost(&skeletons, operations);
        if spent > SEARCH_SHARE * dense_cost {
            return Ok(None);
        }
        let mut order = Vec::from_iter(0..outlines.len());
        order.sort_by_key(|&at| Reverse((skeletons[at].tails.len(), skeletons[at].degree)));
        let tasks = order.iter().enumerate().map(|(place, &at)| Task {
            output: outlines[at].output,
            powers: &outlines[at].powers,
            support: &skeletons[at],
            total: skeletons[at].total,
            lane_group: place / LANES,
            mine: true,
        });
        let found = interpolate("samples for monomials", sampler, sampling, factors, &Vec::from_iter(tasks))?;
        axis -= 1;
        for (at, coefficients) in order.into_iter().zip(found) {
            // After an accident the skeleton is wrong, which the control of the last axis shows.
            let tails = occurring(&skeletons[at], &coefficients.unwrap_or_default());
            skeletons[at] =
                Skeleton { degree: supports[at].degrees[axis], tails: tails.into(), ..skeletons[at] };
        }
        if skeletons.iter().any(|skeleton| skeleton.tails.len() > MOST_TAILS) {
            return Ok(None);
        }
    }
    Ok((cost(&skeletons, operations) < SPARSE_SHARE * dense_cost).then_some(skeletons))
}

/// In products of residues, for the samples and for the linear systems.
fn cost(skeletons: &[Skeleton], operations: usize) -> f64 {
    let points = skeletons.iter().map(Skeleton::size).max().unwrap_or(0);
    let of_system =
        |skeleton: &Skeleton| (skeleton.tails.len() as f64).powi(2) * f64::from(skeleton.degree + 3) / 2.0;
    // The largest system fills all lanes of its group, whatever the others are.
    let largest = skeletons.iter().map(of_system).fold(0.0, f64::max);
    points as f64 * operations as f64 + skeletons.iter().map(of_system).sum::<f64>() + LANES as f64 * largest
}

/// The monomials whose coefficients are not zero, or else the constant one.
fn occurring(skeleton: &Skeleton, coefficients: &[u32]) -> Vec<Exponents> {
    let (mut coefficients, mut monomials) = (coefficients.iter(), Vec::new());
    skeleton.for_each(|exponents| {
        monomials.extend(coefficients.next().filter(|c| **c != 0).map(|_| Exponents::from_slice(exponents)))
    });
    if monomials.is_empty() {
        monomials.push(Exponents::from_elem(0, 1 + skeleton.tails[0].len()));
    }
    monomials
}

/// The coefficients for each task. They are missing if it is another's, or if they fail the control.
pub(crate) fn interpolate(
    stage: &'static str,
    sampler: &mut Sampler<'_>,
    sampling: &mut SampleField,
    factors: &[PackedPolynomial],
    tasks: &[Task<'_, Skeleton>],
) -> Result<Vec<Option<Vec<u32>>>, Failure> {
    let points = Points::new(sampling, tasks);
    let rectangles = Vec::from_iter(tasks.iter().map(|task| rectangle(task.support)));
    let on_rectangles = Vec::from_iter(tasks.iter().zip(&rectangles).map(|(task, support)| task.on(support)));
    let layout = Layout::new(&on_rectangles, 2, 1);
    let point = |number: usize| match layout.nodes(number) {
        Some(nodes) => points.at(nodes[0], nodes[1]),
        None => points.control.clone(),
    };
    let samples = take_samples(stage, sampler, sampling, factors, &layout, &point)?;

    let highest = tasks.iter().map(|task| task.support.degree).max().unwrap_or(0);
    let newton = [Newton::along(sampling, points.axis, highest)];
    let groups = Vec::from_iter(tasks.chunk_by(|a, b| a.lane_group == b.lane_group).zip(&layout.lane_groups));
    let solve = |((tasks, lane_group), samples): ((&[_], _), Vec<_>)| match samples.is_empty() {
        true => vec![None; tasks.len()],
        false => points.coefficients(tasks, lane_group, &samples, &newton),
    };
    Ok(groups.into_par_iter().zip(samples).with_max_len(1).flat_map_iter(solve).collect())
}

/// The points that a skeleton needs: for each node of its first axis, one step for each tail.
fn rectangle(skeleton: &Skeleton) -> Support {
    let degrees = [skeleton.degree, skeleton.tails.len() as u32 - 1];
    Support { degrees: Exponents::from_slice(&degrees), ..Support::simplex(0, degrees[0] + degrees[1]) }
}

/// Along the axes of the tails, each step multiplies the point by `ratios`.
struct Points {
    sampling: SampleField,
    /// The first axis of the skeletons.
    axis: usize,
    start: Vec<u64>,
    ratios: Vec<u64>,
    control: Vec<u64>,
}

impl Points {
    fn new(sampling: &mut SampleField, tasks: &[Task<'_, Skeleton>]) -> Self {
        let later = tasks.first().map_or(0, |task| task.support.tails[0].len());
        let (axis, start, mut control) =
            (sampling.axes() - 1 - later, sampling.draw_point(), sampling.draw_point());
        control[..axis].copy_from_slice(&start[..axis]);
        // With Kronecker's substitution, different tails become different powers of one number.
        let (mut ratio, mut ratios) = (sampling.draw(), Vec::new());
        for own in 0..later {
            let tails = tasks.iter().flat_map(|task| task.support.tails.iter());
            let highest = tails.map(|tail| tail[own]).max().unwrap_or(0);
            ratios.push(ratio);
            ratio = sampling.field().pow(&ratio, u64::from(highest) + 1);
        }
        Self { sampling: sampling.clone(), axis, start, ratios, control }
    }

    fn at(&self, node: u32, step: u32) -> Vec<u64> {
        let (field, mut point) = (self.sampling.field(), self.start.clone());
        point[self.axis] = self.sampling.node(self.axis, node as usize);
        for (x, ratio) in point[self.axis + 1..].iter_mut().zip(&self.ratios) {
            *x = field.mul(x, &field.pow(ratio, step.into()));
        }
        point
    }

    /// Finds the coefficient of each tail at each node, and interpolates it along the first axis.
    fn coefficients(
        &self,
        tasks: &[Task<'_, Skeleton>],
        lane_group: &LaneGroup<'_>,
        samples: &[Lanes],
        newton: &[Newton],
    ) -> Vec<Option<Vec<u32>>> {
        let (lanes, field) = (&self.sampling.lanes, &self.sampling.field());
        let (mut rest, mut rows, mut powers, mut owners) = (samples, Vec::new(), Vec::new(), Vec::new());
        lane_group.for_each_row(|head, row| {
            rows.extend(rest.split_off(..row.len()));
            powers.push(head[0]);
            owners.push(row[0]);
        });
        let nodes_of = |task: &Task<'_, Skeleton>| {
            task.support.tails_at(field, &self.ratios).into_iter().map(|node| lanes.encode(node)).collect()
        };
        let kernels = lanes.kernels().expect("a black box that counts its operations works in prime fields");
        let (mut numerators, denominators) =
            vandermonde::solve(kernels, &Vec::from_iter(tasks.iter().map(nodes_of)), &rows);
        let staircase = Staircase::new(1, &powers);
        for tail in 0..denominators.len() {
            let mut column = Vec::from_iter(numerators.iter().map(|row| row[tail]));
            staircase.interpolate(lanes, newton, &mut column, &owners);
            numerators.iter_mut().zip(column).for_each(|(row, value)| row[tail] = value);
        }
        let of_lane = |(lane, task): (usize, &Task<'_, Skeleton>)| {
            let mut scales = task.support.tails_at(field, &self.start[self.axis + 1..]);
            for (scale, denominator) in scales.iter_mut().zip(&denominators) {
                *scale = field.mul(scale, &lanes.decode(denominator.0[lane]));
            }
            field.invert_all(&mut scales);
            let own_rows = &numerators[numerators.len() - 1 - task.support.degree as usize..];
            let coefficients = Vec::from_iter(own_rows.iter().flat_map(|row| {
                row.iter().zip(&scales).map(|(value, scale)| field.mul(&value.0[lane].into(), scale) as u32)
            }));
            let mut terms = coefficients.iter();
            let mut next = || terms.next().map_or(0, |c| u64::from(*c));
            let at_control = task.support.value(field, &self.control[self.axis..], &mut next);
            (at_control == u64::from(rest[0].0[lane])).then_some(coefficients)
        };
        tasks.iter().enumerate().map(of_lane).collect()
    }
}
