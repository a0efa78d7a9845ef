//! The numerators modulo one prime, from samples on one grid that all outputs share.

use std::ops::Range;

use c2z_field::Field;
use c2z_prime::lanes::{Band, LANES, Lanes};
use rayon::prelude::*;

use super::chart::{Chart, Line, Sampler, tolerate};
use super::layout::{Block, Layout, Spot, Task};
use super::multipliers::Multipliers;
use super::newton::{Lattice, Newton};
use super::packed::Packed;
use super::{Failure, Outlook};

/// Beyond what keeps the workers busy, one request asks for about so many vectors of values, in at most so
/// many batches for each worker.
const REQUEST: usize = 1 << 18;
const BATCHES_AT_A_TIME: usize = 16;

/// Where the samples are taken.
pub(super) struct Grid<'a> {
    pub stage: &'static str,
    pub factors: &'a [Packed],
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
        chart: &mut Chart,
        tasks: &[Task<'_>],
    ) -> Result<Vec<Option<Vec<u32>>>, Failure> {
        let mut shapes = tasks.chunk_by(|a, b| a.shape == b.shape).map(|tasks| tasks[0].shape);
        if shapes.any(|shape| shape.is_larger_than(sampler.most_points)) {
            return Err(Failure::TooLarge);
        }
        let controls: Vec<_> = (0..self.controls).map(|_| chart.draw_point()).collect();
        let layout = &Layout::new(tasks, chart.axes(), self.controls);
        let multipliers = Multipliers::new(chart.lanes, self.factors, tasks.iter().map(|task| task.powers));
        let room =
            |block: &Block<'_>| vec![Lanes::default(); block.spots.len() * usize::from(block.tasks[0].mine)];
        let samples = layout.blocks.par_iter().with_min_len(16).map(room).collect();
        let mut work = Work { chart: chart.clone(), layout, multipliers, samples, last_wanted: tasks.len() };
        let point = |number: usize| {
            (self.placement)(match layout.nodes(number) {
                Some(nodes) => {
                    (0..).zip(nodes).map(|(axis, node)| chart.node(axis, *node as usize)).collect()
                }
                None => controls[number].clone(),
            })
        };
        let (mut done, mut holes, total) = (0, Vec::new(), layout.points());
        while done < total {
            sampler.black_box.report(self.stage, done, Some(total))?;
            let appetite = sampler.black_box.appetite();
            let each = (REQUEST / (appetite * work.last_wanted).max(1)).clamp(1, BATCHES_AT_A_TIME);
            let points: Vec<_> = (done..total.min(done + LANES * appetite * each)).map(point).collect();
            holes.extend(work.sample(sampler, done, &points)?);
            done += points.len();
        }
        tolerate(holes.len(), total - holes.len())?;
        holes.into_iter().try_for_each(|hole| work.fill(sampler, hole, point(hole)))?;
        Ok(work.finish(&controls))
    }
}

/// The state of one interpolation.
struct Work<'a> {
    chart: Chart,
    layout: &'a Layout<'a>,
    multipliers: Multipliers,
    /// For each block the values of its numerators, unless it is another's.
    samples: Vec<Vec<Lanes>>,
    /// The number of outputs in the latest batch.
    last_wanted: usize,
}

/// What one block takes from one batch.
struct Share<'a> {
    batch: usize,
    /// Where its values start in the answer. There is one for each bit of `lanes`.
    start: usize,
    lanes: u16,
    spots: &'a [Spot],
}

impl Share<'_> {
    /// The position in the answer and the lane of each value.
    fn values(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.start..).zip((0..LANES).filter(|lane| self.lanes >> lane & 1 == 1))
    }
}

impl<'a> Work<'a> {
    /// The outputs that each batch of `points` asks for, and the shares of each block.
    fn order(&self, points: Range<usize>) -> (Vec<Vec<u32>>, Vec<Vec<Share<'a>>>) {
        let mut wanted = vec![Vec::new(); points.len().div_ceil(LANES)];
        let batch = |spot: &Spot| (spot.point as usize - points.start) / LANES;
        let shares = |block: &'a Block<'a>| {
            let share = |spots: &'a [Spot]| {
                let (batch, lanes) = (batch(&spots[0]), spots.iter().fold(0, |all, spot| all | spot.lanes));
                let share = Share { batch, start: wanted[batch].len(), lanes, spots };
                wanted[batch].extend(share.values().map(|(_, lane)| block.tasks[lane].output));
                share
            };
            block.spots_in(points.clone()).chunk_by(|a, b| batch(a) == batch(b)).map(share).collect()
        };
        let shares = self.layout.blocks.iter().map(shares).collect();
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
            points.chunks(LANES).zip(wanted).map(|(x, w)| sampler.batch(&self.chart, x, w)).collect();
        let Self { chart, layout, multipliers, samples, .. } = self;
        let outlook =
            Outlook { outputs: layout.open_from(first), batches: (layout.points() - first).div_ceil(LANES) };
        let answers = sampler.black_box.evaluate(&batches, outlook)?;
        let tables: Vec<_> = points.par_chunks(LANES).with_min_len(2).map(|x| multipliers.table(x)).collect();
        let mut takers: Vec<_> = layout.blocks.iter().zip(samples).zip(shares).collect();
        takers.retain(|((_, samples), shares)| !samples.is_empty() && !shares.is_empty());
        takers.into_par_iter().with_min_len(4).for_each(|((block, samples), shares)| {
            let factors: Vec<_> = block.tasks.iter().map(|task| multipliers.places(task.powers)).collect();
            let mut values = [Lanes::default(); LANES];
            for share in shares {
                let (answer, table) = (&answers[share.batch].values, &tables[share.batch].0);
                for (position, lane) in share.values() {
                    values[lane] = chart.lanes.product(&answer[position], table, &factors[lane]);
                }
                for spot in share.spots {
                    let point = spot.point as usize % LANES;
                    samples[spot.place as usize] = Lanes(std::array::from_fn(|lane| values[lane].0[point]));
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
        let (field, line) = (&self.chart.field(), Line { origin, direction: self.chart.draw_point() });
        let (mut wanted, shares) = self.order(hole..hole + 1);
        let (wanted, blocks) = (wanted.remove(0), self.layout.blocks.iter().zip(&shares));
        let degrees = blocks.clone().flat_map(|(block, shares)| {
            shares.iter().flat_map(Share::values).map(|(_, lane)| block.tasks[lane].shape.total)
        });
        let (length, mut nodes, mut tried) = (degrees.max().unwrap_or(0) as usize + 1, Vec::new(), 0);
        let mut answers = Vec::new();
        while nodes.len() < length {
            let count = (length - nodes.len()).min(LANES);
            let points: Vec<_> = (1..=count).map(|t| line.at(field, self.chart.element(tried + t))).collect();
            let batch = sampler.batch(&self.chart, &points, wanted.clone());
            let mut answer =
                sampler.black_box.evaluate(&[batch], Outlook { outputs: &wanted, batches: 1 })?.remove(0);
            let (table, spoiled) = self.multipliers.table(&points);
            answer.spoiled |= spoiled;
            nodes.extend(answer.good_lanes(count).map(|lane| self.chart.element(tried + lane + 1)));
            answers.push((answer, table, count));
            tried += count;
            tolerate(tried - nodes.len(), nodes.len())?;
        }
        let lagrange = |x: &u64| {
            let others = nodes.iter().filter(|y| *y != x);
            let (above, below) =
                others.fold((1, 1), |(a, b), y| (field.mul(&a, y), field.mul(&b, &field.sub(y, x))));
            field.div(&above, &below).expect("the nodes differ")
        };
        let weights: Vec<_> = nodes.iter().map(lagrange).collect();
        for ((block, shares), samples) in blocks.zip(&mut self.samples) {
            let Some(share) = shares.first().filter(|_| !samples.is_empty()) else { continue };
            for (position, lane) in share.values() {
                let factors = self.multipliers.places(block.tasks[lane].powers);
                let values = answers.iter().flat_map(|(answer, table, count)| {
                    let value = self.chart.lanes.product(&answer.values[position], table, &factors);
                    answer.good_lanes(*count).map(move |lane| u64::from(value.0[lane]))
                });
                let value = values.zip(&weights).fold(0, |sum, (a, b)| field.add(&sum, &field.mul(&a, b)));
                samples[share.spots[0].place as usize].0[lane] = value as u32;
            }
        }
        Ok(())
    }

    fn finish(self, controls: &[Vec<u64>]) -> Vec<Option<Vec<u32>>> {
        let Self { chart, layout, samples, .. } = self;
        let tasks = || layout.blocks.iter().flat_map(|block| block.tasks);
        let highest = |axis: usize| tasks().map(|task| task.shape.degrees[axis]).max().unwrap_or(0);
        let axes: Vec<_> = (0..chart.axes()).map(|axis| Newton::along(&chart, axis, highest(axis))).collect();
        let powers_of = |(x, newton): (&u64, &Newton)| {
            let next = |power: &u64| Some(chart.field().mul(power, x));
            std::iter::successors(Some(1), next).take(newton.vanishing.len()).collect()
        };
        let controls: Vec<Vec<_>> =
            controls.iter().map(|x| x.iter().zip(&axes).map(powers_of).collect()).collect();
        // Blocks differ in size by far, so large work is handed out one by one.
        let at_a_time = if layout.points() < 256 { 16 } else { 1 };
        let blocks = layout.blocks.par_iter().zip(samples).with_min_len(at_a_time).with_max_len(at_a_time);
        blocks
            .flat_map_iter(|(block, samples)| coefficients(&chart, &axes, &controls, block, samples))
            .collect()
    }
}

/// Interpolates the numerators of one block. Each control comes as the powers of its coordinates.
fn coefficients(
    chart: &Chart,
    axes: &[Newton],
    controls: &[Vec<Vec<u64>>],
    block: &Block<'_>,
    mut samples: Vec<Lanes>,
) -> Vec<Option<Vec<u32>>> {
    if samples.is_empty() {
        return vec![None; block.tasks.len()];
    }
    let (lanes, field) = (&chart.lanes, &chart.field());
    let (mut monomials, mut owners) = (Vec::new(), Vec::new());
    let mut weights = vec![Band { start: 0, weights: Vec::new() }; controls.len()];
    block.for_each_row(|head, row| {
        (0..row.len() as u32).rev().for_each(|last| monomials.extend(head.iter().chain([&last])));
        owners.extend(row.iter().rev());
        for (Band { weights, .. }, powers) in weights.iter_mut().zip(controls) {
            let factors = head.iter().zip(powers).map(|(exponent, powers)| &powers[*exponent as usize]);
            let scale = factors.fold(lanes.encode(1).into(), |product, power| field.mul(&product, power));
            weights.extend(powers[head.len()][..row.len()].iter().rev().map(|x| field.mul(&scale, x) as u32));
        }
    });
    let (values, at_controls) = samples.split_at_mut(owners.len());
    Lattice::new(axes.len(), &monomials).interpolate(lanes, axes, values, &owners);
    let mut expected = vec![Lanes::default(); controls.len()];
    lanes.apply(&weights, values, &mut expected);
    let passes = |lane: usize| expected.iter().zip(&*at_controls).all(|(a, b)| a.0[lane] == b.0[lane]);
    let own = |lane: usize| {
        let terms = values.iter().zip(&owners).filter(|(_, owners)| **owners >> lane & 1 == 1);
        let mut coefficients: Vec<_> = terms.map(|(value, _)| value.0[lane]).collect();
        coefficients.shrink_to_fit();
        coefficients
    };
    (0..block.tasks.len()).map(|lane| passes(lane).then(|| own(lane))).collect()
}
