//! The numerators modulo one prime, from samples on one grid that all outputs share.
//!
//! An output needs one point for each monomial of its shape, and keeps no other sample. The points that most
//! outputs need come first, so the black box can drop outputs as the work goes on.

use std::cmp::Reverse;
use std::ops::Range;

use c2z_field::Field;
use c2z_prime::lanes::{Band, LANES, Lanes};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::basis::Powers;
use super::chart::{Chart, Line, Sampler, tolerate};
use super::multipliers::Multipliers;
use super::newton::{Lattice, Newton, side_by_side};
use super::packed::Packed;
use super::shape::Shape;
use super::{Failure, Outlook};
use crate::polynomial::Exponents;

/// Beyond what keeps the workers busy, one request asks for so many vectors of values.
const REQUEST: usize = 1 << 18;

/// One numerator that is sought.
pub(super) struct Task<'a> {
    pub output: u32,
    pub powers: &'a Powers,
    pub shape: &'a Shape,
    /// Otherwise it is sampled for another process of the team.
    pub mine: bool,
}

/// Where the samples are taken.
pub(super) struct Grid<'a> {
    pub stage: &'static str,
    pub factors: &'a [Packed],
    /// The number of further points that test each result.
    pub controls: usize,
    /// Moves a point of the grid to where it is sampled. The map is affine.
    pub placement: &'a (dyn Fn(Vec<u64>) -> Vec<u64> + Sync),
}

/// The tasks of one shape.
struct Class<'a> {
    shape: &'a Shape,
    /// The number of each of its points, rising, with the place of that sample: the monomials, then the controls.
    places: Vec<(u32, u32)>,
    /// The number of each task, with its samples.
    members: Vec<(usize, Vec<u32>)>,
}

impl Class<'_> {
    fn places_in(&self, points: Range<usize>) -> &[(u32, u32)] {
        let [start, end] =
            [points.start, points.end].map(|n| self.places.partition_point(|p| (p.0 as usize) < n));
        &self.places[start..end]
    }

    fn end(&self) -> usize {
        self.places.last().map_or(0, |place| place.0 as usize + 1)
    }
}

/// The state of one interpolation.
struct Work<'a> {
    chart: Chart,
    tasks: &'a [Task<'a>],
    multipliers: Multipliers,
    /// Those that need the latest points come first.
    classes: Vec<Class<'a>>,
    /// The outputs of the classes, in that order.
    outputs: Vec<u32>,
}

impl Grid<'_> {
    /// The coefficients for each task. They are missing if it is another's, or if they fail a control.
    pub fn interpolate(
        &self,
        sampler: &mut Sampler<'_>,
        chart: &mut Chart,
        tasks: &[Task<'_>],
    ) -> Result<Vec<Option<Vec<u32>>>, Failure> {
        let controls: Vec<_> = (0..self.controls).map(|_| chart.draw_point()).collect();
        let (classes, monomials) = self.plan(tasks, sampler.most_points)?;
        let outputs =
            classes.iter().flat_map(|class| &class.members).map(|member| tasks[member.0].output).collect();
        let multipliers = Multipliers::new(chart.lanes, self.factors, tasks.iter().map(|task| task.powers));
        let mut work = Work { chart: chart.clone(), tasks, multipliers, classes, outputs };
        let point = |number: usize| {
            let nodes = |indices: &Exponents| {
                (0..).zip(indices).map(|(axis, i)| chart.node(axis, *i as usize)).collect()
            };
            (self.placement)(
                controls.get(number).cloned().unwrap_or_else(|| nodes(&monomials[number - self.controls])),
            )
        };
        let (mut done, mut holes, total) = (0, Vec::new(), self.controls + monomials.len());
        while done < total {
            sampler.black_box.report(self.stage, done, Some(total))?;
            let appetite = sampler.black_box.appetite();
            let count =
                LANES * appetite * (REQUEST / (appetite * work.outlook(done).outputs.len())).clamp(1, 8);
            let points: Vec<_> = (done..total.min(done + count)).map(point).collect();
            holes.extend(work.sample(sampler, done, &points)?);
            done += points.len();
        }
        tolerate(holes.len(), total - holes.len())?;
        holes.into_iter().try_for_each(|hole| work.fill(sampler, hole, point(hole)))?;
        Ok(work.finish(&controls))
    }

    /// The classes, and the points of the grid in the order in which they follow the controls.
    fn plan<'a>(
        &self,
        tasks: &[Task<'a>],
        most_points: usize,
    ) -> Result<(Vec<Class<'a>>, Vec<Exponents>), Failure> {
        let (mut classes, mut numbers) = (Vec::new(), FxHashMap::default());
        for (index, task) in tasks.iter().enumerate() {
            let number = *numbers.entry(task.shape).or_insert_with(|| {
                classes.push(Class { shape: task.shape, places: Vec::new(), members: Vec::new() });
                classes.len() - 1
            });
            classes[number].members.push((index, Vec::new()));
        }
        if classes.iter().any(|class| class.shape.size() > most_points as f64) {
            return Err(Failure::TooLarge);
        }
        let (mut demand, mut numbers) =
            (Vec::<(usize, Exponents)>::new(), FxHashMap::<Exponents, u32>::default());
        for Class { shape, places, members } in &mut classes {
            shape.for_each(|indices| {
                let number = numbers.get(indices).copied().unwrap_or_else(|| {
                    numbers.insert(indices.into(), demand.len() as u32);
                    demand.push((0, indices.into()));
                    demand.len() as u32 - 1
                });
                demand[number as usize].0 += members.len();
                places.push((number, places.len() as u32));
            });
        }
        let mut order: Vec<_> = (0..demand.len()).collect();
        order.sort_by_key(|&number| Reverse(demand[number].0));
        let mut ranks = vec![0; order.len()];
        (self.controls as u32..).zip(&order).for_each(|(rank, number)| ranks[*number] = rank);
        classes.par_iter_mut().with_min_len(16).for_each(|Class { places, members, .. }| {
            places.iter_mut().for_each(|place| place.0 = ranks[place.0 as usize]);
            places.extend((0..self.controls as u32).zip(places.len() as u32..));
            places.sort_unstable_by_key(|place| place.0);
            members
                .iter_mut()
                .filter(|member| tasks[member.0].mine)
                .for_each(|member| member.1 = vec![0; places.len()]);
        });
        classes.sort_by_key(|class| Reverse(class.end()));
        Ok((classes, order.into_iter().map(|number| std::mem::take(&mut demand[number].1)).collect()))
    }
}

impl Work<'_> {
    fn outlook(&self, done: usize) -> Outlook<'_> {
        let open = self.classes.iter().take_while(|class| class.end() > done);
        let outputs = &self.outputs[..open.map(|class| class.members.len()).sum()];
        Outlook { outputs, batches: (self.classes[0].end() - done).div_ceil(LANES) }
    }

    /// The outputs that need one of `points`, and where each class starts among them.
    fn wanted(&self, points: Range<usize>) -> (Vec<u32>, Vec<usize>) {
        let (mut wanted, mut starts, mut outputs) = (Vec::new(), Vec::new(), &self.outputs[..]);
        for class in self.classes.iter().take_while(|class| class.end() > points.start) {
            let own;
            (own, outputs) = outputs.split_at(class.members.len());
            starts.push(wanted.len());
            if !class.places_in(points.clone()).is_empty() {
                wanted.extend_from_slice(own);
            }
        }
        (wanted, starts)
    }

    /// Takes the samples at `points`, whose numbers start at `first`. Returns the numbers of the special ones.
    fn sample(
        &mut self,
        sampler: &mut Sampler<'_>,
        first: usize,
        points: &[Vec<u64>],
    ) -> Result<Vec<usize>, Failure> {
        let range = |batch: usize| first + batch * LANES..first + points.len().min((batch + 1) * LANES);
        let prepare = |(batch, points)| (self.wanted(range(batch)), self.multipliers.table(points));
        let (wanted, tables): (Vec<_>, Vec<_>) = points.par_chunks(LANES).enumerate().map(prepare).unzip();
        let (wanted, starts): (Vec<_>, Vec<_>) = wanted.into_iter().unzip();
        let batches: Vec<_> =
            points.chunks(LANES).zip(wanted).map(|(x, w)| sampler.batch(&self.chart, x, w)).collect();
        let answers = sampler.black_box.evaluate(&batches, self.outlook(first))?;
        let Self { chart, tasks, multipliers, classes, .. } = self;
        classes[..starts[0].len()].par_iter_mut().enumerate().with_min_len(4).for_each(|(number, class)| {
            let mut members = std::mem::take(&mut class.members);
            let parts = (0..batches.len()).map(|batch| (batch, class.places_in(range(batch))));
            let parts: Vec<_> = parts.filter(|(_, places)| !places.is_empty()).collect();
            members.par_iter_mut().enumerate().with_min_len(256).for_each(|(index, (task, samples))| {
                if parts.is_empty() || samples.is_empty() {
                    return;
                }
                let factors = multipliers.places(tasks[*task].powers);
                for &(batch, places) in &parts {
                    let value = &answers[batch].values[starts[batch][number] + index];
                    let value = chart.lanes.product(value, &tables[batch].0, &factors);
                    places.iter().for_each(|&(point, place)| {
                        samples[place as usize] = value.0[point as usize % LANES]
                    });
                }
            });
            class.members = members;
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
        let (wanted, starts) = self.wanted(hole..hole + 1);
        let needs = |class: &Class<'_>| class.places_in(hole..hole + 1).first().map(|place| place.1 as usize);
        let degree =
            self.classes.iter().filter(|class| needs(class).is_some()).map(|class| class.shape.total).max();
        let (length, mut nodes, mut tried) = (degree.unwrap_or(0) as usize + 1, Vec::new(), 0);
        let mut answers = Vec::new();
        while nodes.len() < length {
            let count = (length - nodes.len()).min(LANES);
            let points: Vec<_> = (1..=count).map(|t| line.at(field, (tried + t) as u64)).collect();
            let batch = sampler.batch(&self.chart, &points, wanted.clone());
            let mut answer =
                sampler.black_box.evaluate(&[batch], Outlook { outputs: &wanted, batches: 1 })?.remove(0);
            let (table, spoiled) = self.multipliers.table(&points);
            answer.spoiled |= spoiled;
            nodes.extend(answer.good_lanes(count).map(|lane| (tried + lane + 1) as u64));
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
        for (class, start) in self.classes.iter_mut().zip(starts) {
            let Some(place) = needs(class) else { continue };
            for (index, (task, samples)) in
                class.members.iter_mut().enumerate().filter(|(_, m)| !m.1.is_empty())
            {
                let factors = self.multipliers.places(self.tasks[*task].powers);
                let values = answers.iter().flat_map(|(answer, table, count)| {
                    let value = self.chart.lanes.product(&answer.values[start + index], table, &factors);
                    answer.good_lanes(*count).map(move |lane| u64::from(value.0[lane]))
                });
                samples[place] = values.zip(&weights).fold(0, |sum, (a, b)| field.reduce(sum + a * b)) as u32;
            }
        }
        Ok(())
    }

    /// Interpolates, sixteen numerators of one shape at a time.
    fn finish(self, controls: &[Vec<u64>]) -> Vec<Option<Vec<u32>>> {
        let Self { chart, tasks, mut classes, .. } = self;
        let (lanes, field) = (&chart.lanes, &chart.field());
        let highest = |axis: usize| classes.iter().map(|class| class.shape.degrees[axis]).max().unwrap_or(0);
        let axes: Vec<_> = (0..chart.axes()).map(|axis| Newton::along(&chart, axis, highest(axis))).collect();
        let powers_of = |(axis, x): (usize, &u64)| {
            std::iter::successors(Some(1), |power| Some(field.mul(power, x)))
                .take(highest(axis) as usize + 1)
                .collect()
        };
        let controls: Vec<Vec<Vec<u64>>> =
            controls.iter().map(|x| x.iter().enumerate().map(powers_of).collect()).collect();
        classes.iter_mut().for_each(|class| class.members.retain(|(_, samples)| !samples.is_empty()));
        classes.retain(|class| !class.members.is_empty());
        classes.par_iter_mut().with_min_len(if tasks.len() < 256 { 64 } else { 1 }).for_each(|class| {
            let (lattice, size) =
                (Lattice::new(class.shape), std::mem::take(&mut class.places).len() - controls.len());
            let monomials_at = |powers: &Vec<Vec<u64>>| {
                let mut weights = Vec::with_capacity(size);
                class.shape.for_each(|exponents| {
                    let factors = exponents.iter().zip(powers).map(|(e, powers)| powers[*e as usize]);
                    weights.push(lanes.encode(factors.reduce(|a, b| field.mul(&a, &b)).unwrap_or(1)));
                });
                Band { start: 0, weights }
            };
            let monomials: Vec<_> = controls.iter().map(monomials_at).collect();
            class.members.par_chunks_mut(LANES).with_min_len(8).for_each(|members| {
                let mut block = side_by_side(members.iter().map(|member| &member.1[..]), size);
                lattice.interpolate(lanes, &axes, &mut block);
                let mut expected = vec![Lanes::default(); controls.len()];
                lanes.apply(&monomials, &block, &mut expected);
                for (lane, (_, samples)) in members.iter_mut().enumerate() {
                    let passes =
                        samples[size..].iter().zip(&expected).all(|(sample, value)| *sample == value.0[lane]);
                    samples.clear();
                    samples.extend(block.iter().take(if passes { size } else { 0 }).map(|c| c.0[lane]));
                }
            });
        });
        let mut found = vec![None; tasks.len()];
        let members = classes.into_iter().flat_map(|class| class.members);
        members
            .filter(|member| !member.1.is_empty())
            .for_each(|(task, coefficients)| found[task] = Some(coefficients));
        found
    }
}
