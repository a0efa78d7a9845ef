//! The numerators: first their degrees, then their coefficients, prime after prime until each is right.

use std::cmp::Reverse;

use c2z_field::Field;
use c2z_prime::lanes::LANES;
use rayon::prelude::*;

use super::Failure;
use super::basis::Powers;
use super::chart::{Atlas, Chart, Sampler};
use super::factors::Outline;
use super::functions::{Function, Functions, Valuation};
use super::grid::Grid;
use super::layout::Task;
use super::lift::Lifter;
use super::packed::Packed;
use super::scaling::Probe;
use super::shape::Shape;

/// An output whose numerator is sought.
struct Job {
    output: u32,
    powers: Powers,
    shape: Shape,
    block: usize,
    mine: bool,
    /// The coefficients modulo each prime so far.
    residues: Vec<Vec<u32>>,
    /// What the last guess gave at the probe.
    wrong_value: Option<Option<u64>>,
}

impl Job {
    fn task<'a>(&'a self, shape: &'a Shape) -> Task<'a> {
        Task { output: self.output, powers: &self.powers, shape, block: self.block, mine: self.mine }
    }
}

enum Verdict {
    Found(Function),
    NeedsPrimes,
    /// An accident has made its outline or shape wrong.
    StartAgain,
}

/// What judges a guess: the degree of homogeneity of each output, and its value at a prime of its own.
pub(super) struct Judge<'a> {
    pub degrees: &'a [i32],
    pub probe: &'a Probe,
}

/// Stores in `functions` those outputs that meet no accident.
pub(super) fn find(
    sampler: &mut Sampler<'_>,
    mut atlas: Atlas,
    outlines: Vec<Outline>,
    judge: &Judge<'_>,
    functions: &mut Functions,
) -> Result<(), Failure> {
    let job = |(index, Outline { output, powers, degree })| {
        let shape = Shape::simplex(atlas.axes, degree);
        Job {
            output,
            powers,
            shape,
            block: index / LANES,
            mine: true,
            residues: Vec::new(),
            wrong_value: None,
        }
    };
    let mut jobs: Vec<_> = outlines.into_iter().enumerate().map(job).collect();
    atlas.clone().on_next(|chart| measure(sampler, chart, &functions.factors, &mut jobs))?;
    // The lanes of a block are best used by shapes that are alike.
    jobs.par_sort_by_cached_key(|job| {
        (Reverse(job.shape.size().log2() as u32), job.shape.degrees.clone(), job.shape.total)
    });
    let (rank, size) = sampler.black_box.team();
    for (index, job) in jobs.iter_mut().enumerate() {
        (job.block, job.mine) = (index / LANES, index / LANES % size == rank);
    }

    let mut lifter = Lifter::new(atlas.base);
    while !jobs.is_empty() {
        let tasks: Vec<_> = jobs.iter().map(|job| job.task(&job.shape)).collect();
        let (chart, images) = atlas.on_next(|chart| {
            let (stage, controls) = ("samples modulo a prime", chart.controls());
            Grid { stage, factors: &functions.factors, controls, placement: &|x| x }
                .interpolate(sampler, chart, &tasks)
        })?;
        lifter.add(chart.lanes);
        let valuation = Valuation::new(functions, judge.probe.chart.field(), &judge.probe.point)
            .ok_or(Failure::Unlucky)?;
        let terms: usize = images.iter().flatten().map(Vec::len).sum();
        let grain = ((1 << 12) * images.len() / terms.max(1)).max(1);
        let decide = |(job, image): (&mut Job, Option<Vec<u32>>)| {
            let Some(image) = image else {
                return if job.mine { Verdict::StartAgain } else { Verdict::NeedsPrimes };
            };
            job.residues.push(image);
            let Some(guess) = lifter.lift(&job.shape, &job.residues) else {
                return if atlas.base.is_some() { Verdict::StartAgain } else { Verdict::NeedsPrimes };
            };
            let guess = functions.assemble(guess, &job.powers, judge.degrees[job.output as usize]);
            let value = valuation.of(&guess);
            if value == Some(judge.probe.values[job.output as usize])
                || (atlas.base.is_some() && value.is_none())
            {
                job.residues = Vec::new();
                Verdict::Found(guess)
            } else if atlas.base.is_some() || job.wrong_value.replace(value) == Some(value) {
                Verdict::StartAgain
            } else {
                Verdict::NeedsPrimes
            }
        };
        let mut verdicts: Vec<_> =
            jobs.par_iter_mut().zip(images).with_min_len(grain).with_max_len(grain).map(decide).collect();
        if size > 1 {
            for message in sampler.black_box.exchange(encode(&verdicts))? {
                decode(&message, &jobs, judge, functions, &mut verdicts);
            }
        }
        let mut verdicts = verdicts.into_iter();
        jobs.retain(|job| match verdicts.next() {
            Some(Verdict::Found(function)) => {
                functions.functions[job.output as usize].replace(function).is_some()
            }
            verdict => matches!(verdict, Some(Verdict::NeedsPrimes)),
        });
    }
    Ok(())
}

/// Cuts the shapes down to the degree in each variable, and in the weighted variables together.
fn measure(
    sampler: &mut Sampler<'_>,
    chart: &mut Chart,
    factors: &[Packed],
    jobs: &mut [Job],
) -> Result<(), Failure> {
    let (axes, field) = (chart.axes(), chart.field());
    let highest = jobs.iter().map(|job| job.shape.total).max().unwrap_or(0);
    if Shape::simplex(axes, highest).size() <= 2.0 * axes as f64 * f64::from(highest + 1) {
        return Ok(());
    }
    let group =
        Some(sampler.scaling.weighted_axes()).filter(|group| (2..axes as u32).contains(&group.count_ones()));
    let lines = group.map(|group| (group.trailing_zeros() as usize, group)).into_iter();
    for (axis, group) in lines.chain((0..axes).map(|axis| (axis, 0))) {
        // The other axes of the group move along with this one.
        let moves = |other: usize| other != axis && other < 64 && group >> other & 1 == 1;
        let slopes: Vec<_> = (0..axes).map(|other| if moves(other) { chart.draw() } else { 0 }).collect();
        let placement =
            |x: Vec<u64>| x.iter().zip(&slopes).map(|(y, b)| field.add(y, &field.mul(b, &x[axis]))).collect();
        let along = |job: &Job| {
            let degrees = (0..axes).map(|other| if other == axis { job.shape.degrees[axis] } else { 0 });
            Shape { degrees: degrees.collect(), ..Shape::simplex(0, job.shape.total) }
        };
        let shapes: Vec<_> = jobs.iter().map(along).collect();
        let tasks: Vec<_> = jobs.iter().zip(&shapes).map(|(job, shape)| job.task(shape)).collect();
        let grid = Grid { stage: "samples for degrees", factors, controls: 0, placement: &placement };
        let found = grid.interpolate(sampler, chart, &tasks)?;
        for (Job { shape, .. }, coefficients) in jobs.iter_mut().zip(found.into_iter().flatten()) {
            let degree = coefficients.iter().skip_while(|c| **c == 0).skip(1).count() as u32;
            shape.degrees[axis] = degree;
            if group != 0 {
                (shape.group, shape.grouped) = (group, degree);
                (0..axes).filter(|other| moves(*other)).for_each(|other| shape.degrees[other] = degree);
            }
        }
    }
    Ok(())
}

/// For each settled job its number and the width of its numbers, which is zero for an accident; then its words.
fn encode(verdicts: &[Verdict]) -> Vec<u32> {
    let mut message = Vec::new();
    for (index, verdict) in (0..).zip(verdicts) {
        match verdict {
            Verdict::NeedsPrimes => {}
            Verdict::StartAgain => message.extend([index, 0, 0]),
            Verdict::Found(Function { numerator, .. }) => {
                message.extend([
                    index,
                    numerator.width as u32,
                    (numerator.words.len() / numerator.width) as u32,
                ]);
                message.extend(&numerator.words);
            }
        }
    }
    message
}

fn decode(
    mut message: &[u32],
    jobs: &[Job],
    judge: &Judge<'_>,
    functions: &Functions,
    verdicts: &mut [Verdict],
) {
    while let Some((header, rest)) = message.split_first_chunk() {
        let ([index, width, count], words);
        [index, width, count] = header.map(|word: u32| word as usize);
        (words, message) = rest.split_at(width * count);
        let job = &jobs[index];
        verdicts[index] = if width == 0 {
            Verdict::StartAgain
        } else {
            let numerator = Packed { shape: job.shape.clone(), width, words: words.to_vec(), weight: 0 };
            Verdict::Found(functions.assemble(numerator, &job.powers, judge.degrees[job.output as usize]))
        };
    }
}
