//! The values of the numerators at the points of a layout.

use std::ops::Range;

use c2z_field::Field;
use c2z_prime::lanes::{LANES, Lanes};
use rayon::prelude::*;

use crate::layout::{GroupPoint, LaneGroup, Layout};
use crate::multipliers::Multipliers;
use crate::packed::PackedPolynomial;
use crate::sample_field::{Line, SampleField, limit_special_points};
use crate::sampler::Sampler;
use crate::tuning::{BATCHES_AT_A_TIME, VALUES_AT_A_TIME};
use crate::{Failure, Outlook};

/// For each group of `layout` the values of its numerators, unless it is another's. `point` tells where each number lies.
pub(crate) fn take_samples(
    stage: &'static str,
    sampler: &mut Sampler<'_>,
    sampling: &SampleField,
    factors: &[PackedPolynomial],
    layout: &Layout<'_>,
    point: &dyn Fn(usize) -> Vec<u64>,
) -> Result<Vec<Vec<Lanes>>, Failure> {
    let tasks = || layout.lane_groups.iter().flat_map(|lane_group| lane_group.tasks);
    let multipliers = Multipliers::new(sampling.lanes, factors, tasks().map(|task| task.powers));
    let room = |lane_group: &LaneGroup<'_>| {
        vec![Lanes::default(); lane_group.points_used.len() * usize::from(lane_group.tasks[0].mine)]
    };
    let samples = layout.lane_groups.par_iter().with_min_len(16).map(room).collect();
    let mut work =
        Samples { sampling: sampling.clone(), layout, multipliers, samples, last_wanted: tasks().count() };
    let (mut done, mut holes, total) = (0, Vec::new(), layout.points());
    while done < total {
        sampler.black_box.report(stage, done, Some(total))?;
        let appetite = sampler.black_box.appetite();
        let each = (VALUES_AT_A_TIME / (appetite * work.last_wanted).max(1)).clamp(1, BATCHES_AT_A_TIME);
        let points: Vec<_> = (done..total.min(done + LANES * appetite * each)).map(point).collect();
        holes.extend(work.sample(sampler, done, &points)?);
        done += points.len();
    }
    limit_special_points(holes.len(), total - holes.len())?;
    holes.into_iter().try_for_each(|hole| work.fill(sampler, hole, point(hole)))?;
    Ok(work.samples)
}

/// The state of one interpolation.
struct Samples<'a> {
    sampling: SampleField,
    layout: &'a Layout<'a>,
    multipliers: Multipliers,
    /// For each group the values of its numerators, unless it is another's.
    samples: Vec<Vec<Lanes>>,
    /// The number of outputs in the latest batch.
    last_wanted: usize,
}

/// What one group takes from one batch.
struct BatchShare<'a> {
    batch: usize,
    /// Where its values start in the answer. There is one for each bit of `lanes`.
    start: usize,
    lanes: u16,
    points_used: &'a [GroupPoint],
}

impl BatchShare<'_> {
    /// The position in the answer and the lane of each value.
    fn values(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.start..).zip((0..LANES).filter(|lane| self.lanes >> lane & 1 == 1))
    }
}

impl<'a> Samples<'a> {
    /// The outputs that each batch of `points` asks for, and the shares of each group.
    fn order(&self, points: Range<usize>) -> (Vec<Vec<u32>>, Vec<Vec<BatchShare<'a>>>) {
        let mut wanted = vec![Vec::new(); points.len().div_ceil(LANES)];
        let batch = |used: &GroupPoint| (used.point as usize - points.start) / LANES;
        let shares = |lane_group: &'a LaneGroup<'a>| {
            let share = |points_used: &'a [GroupPoint]| {
                let (batch, lanes) =
                    (batch(&points_used[0]), points_used.iter().fold(0, |all, used| all | used.lanes));
                let share = BatchShare { batch, start: wanted[batch].len(), lanes, points_used };
                wanted[batch].extend(share.values().map(|(_, lane)| lane_group.tasks[lane].output));
                share
            };
            lane_group.points_in(points.clone()).chunk_by(|a, b| batch(a) == batch(b)).map(share).collect()
        };
        let shares = self.layout.lane_groups.iter().map(shares).collect();
        (wanted, shares)
    }

    /// Takes the samples at `points`, whose numbers start at `first`. Returns the numbers of the special ones.
    fn sample(
        &mut self,
        sampler: &mut Sampler<'_>,
        first: usize,
        points: &[Vec<u64>],
    ) -> Result<Vec<usize>, Failure> {
        let (wanted, shares) = self.order(first..first + points.len());
        self.last_wanted = wanted.last().map_or(0, Vec::len);
        let batches: Vec<_> =
            points.chunks(LANES).zip(wanted).map(|(x, w)| sampler.batch(&self.sampling, x, w)).collect();
        let Self { sampling, layout, multipliers, samples, .. } = self;
        let outlook =
            Outlook { outputs: layout.open_from(first), batches: (layout.points() - first).div_ceil(LANES) };
        let answers = sampler.black_box.evaluate(&batches, outlook)?;
        let tables: Vec<_> = points.par_chunks(LANES).with_min_len(2).map(|x| multipliers.table(x)).collect();
        let mut takers: Vec<_> = layout.lane_groups.iter().zip(samples).zip(shares).collect();
        takers.retain(|((_, samples), shares)| !samples.is_empty() && !shares.is_empty());
        takers.into_par_iter().with_min_len(4).for_each(|((lane_group, samples), shares)| {
            let factors: Vec<_> =
                lane_group.tasks.iter().map(|task| multipliers.places(task.powers)).collect();
            let mut values = [Lanes::default(); LANES];
            for share in shares {
                let (answer, table) = (&answers[share.batch].values, &tables[share.batch].0);
                for (position, lane) in share.values() {
                    values[lane] = sampling.lanes.product(&answer[position], table, &factors[lane]);
                }
                for used in share.points_used {
                    let point = used.point as usize % LANES;
                    samples[used.place as usize] = Lanes(std::array::from_fn(|lane| values[lane].0[point]));
                }
            }
        });
        let is_special = |point: &usize| {
            let batch = (point - first) / LANES;
            (answers[batch].spoiled | tables[batch].1) >> (point % LANES) & 1 == 1
        };
        Ok((first..first + points.len()).filter(is_special).collect())
    }

    /// A numerator has a value at a special point too. It comes from a random line through that point.
    fn fill(&mut self, sampler: &mut Sampler<'_>, hole: usize, origin: Vec<u64>) -> Result<(), Failure> {
        let (field, line) = (&self.sampling.field(), Line { origin, direction: self.sampling.draw_point() });
        let (mut wanted, shares) = self.order(hole..hole + 1);
        let (wanted, lane_groups) = (wanted.remove(0), self.layout.lane_groups.iter().zip(&shares));
        let degrees = lane_groups.clone().flat_map(|(lane_group, shares)| {
            shares.iter().flat_map(BatchShare::values).map(|(_, lane)| lane_group.tasks[lane].total)
        });
        let (length, mut nodes, mut tried) = (degrees.max().unwrap_or(0) as usize + 1, Vec::new(), 0);
        let mut answers = Vec::new();
        while nodes.len() < length {
            let count = (length - nodes.len()).min(LANES);
            let points: Vec<_> =
                (1..=count).map(|t| line.at(field, self.sampling.element(tried + t))).collect();
            let batch = sampler.batch(&self.sampling, &points, wanted.clone());
            let mut answer =
                sampler.black_box.evaluate(&[batch], Outlook { outputs: &wanted, batches: 1 })?.remove(0);
            let (table, spoiled) = self.multipliers.table(&points);
            answer.spoiled |= spoiled;
            nodes.extend(answer.good_lanes(count).map(|lane| self.sampling.element(tried + lane + 1)));
            answers.push((answer, table, count));
            tried += count;
            limit_special_points(tried - nodes.len(), nodes.len())?;
        }
        let lagrange = |x: &u64| {
            let others = nodes.iter().filter(|y| *y != x);
            let (above, below) =
                others.fold((1, 1), |(a, b), y| (field.mul(&a, y), field.mul(&b, &field.sub(y, x))));
            field.div(&above, &below).expect("the nodes differ")
        };
        let weights: Vec<_> = nodes.iter().map(lagrange).collect();
        for ((lane_group, shares), samples) in lane_groups.zip(&mut self.samples) {
            let Some(share) = shares.first().filter(|_| !samples.is_empty()) else { continue };
            for (position, lane) in share.values() {
                let factors = self.multipliers.places(lane_group.tasks[lane].powers);
                let values = answers.iter().flat_map(|(answer, table, count)| {
                    let value = self.sampling.lanes.product(&answer.values[position], table, &factors);
                    answer.good_lanes(*count).map(move |lane| u64::from(value.0[lane]))
                });
                let value = values.zip(&weights).fold(0, |sum, (a, b)| field.add(&sum, &field.mul(&a, b)));
                samples[share.points_used[0].place as usize].0[lane] = value as u32;
            }
        }
        Ok(())
    }
}
