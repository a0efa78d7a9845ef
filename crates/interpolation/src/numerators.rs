//! The coefficients of the numerators, prime after prime until each is right.

use std::cmp::Reverse;

use c2z_prime::lanes::LANES;
use malachite::Natural;
use rayon::prelude::*;

use crate::Plan;
use crate::factors::Outline;
use crate::functions::{Function, Functions, Valuation};
use crate::grid::Grid;
use crate::layout::Task;
use crate::lift::Lifter;
use crate::monomials::Monomials;
use crate::packed::{PackedPolynomial, Powers};
use crate::sample_field::{Primes, SampleField};
use crate::sampler::Sampler;
use crate::scaling::Probe;
use crate::support::Support;
use crate::tuning::{GUESSES_FOR_EACH_DOUBLING, GUESSING_SHARE, HINTS, PRIMES_FOR_HINTS};
use crate::{Failure, degrees, sparse};

/// The stage of progress that takes the bulk of the samples.
pub const SAMPLING: &str = "samples modulo a prime";

/// An output whose numerator is sought. The first five fields make its [`Task`].
struct OpenNumerator {
    output: u32,
    powers: Powers,
    monomials: Monomials,
    lane_group: usize,
    mine: bool,
    /// The coefficients modulo each prime so far.
    residues: Vec<Vec<u32>>,
    /// What the last guess gave at the probe, if there was one.
    wrong_value: Option<Option<u64>>,
}

/// Where a numerator stands after one more prime.
enum Status {
    Found(Function),
    NeedsPrimes,
    /// An accident has made its outline or support wrong.
    StartAgain,
}

/// What a guess must agree with: the degree of homogeneity of each output, and its value at the probe.
pub(crate) struct Reference<'a> {
    pub degrees: &'a [i32],
    pub probe: &'a Probe,
}

/// Stores in `functions` those outputs that meet no accident.
pub(crate) fn find(
    sampler: &mut Sampler<'_>,
    mut primes: Primes,
    outlines: Vec<Outline>,
    reference: &Reference<'_>,
    functions: &mut Functions,
) -> Result<(), Failure> {
    let mut supports: Vec<_> =
        outlines.iter().map(|outline| Support::simplex(primes.axes, outline.degree)).collect();
    let (_, skeletons) = primes.clone().on_next(|sampling| {
        degrees::measure(sampler, sampling, &functions.factors, &outlines, &mut supports)?;
        sparse::find_skeletons(sampler, sampling, &functions.factors, &outlines, &supports)
    })?;
    let monomials: Vec<_> = match skeletons {
        Some(skeletons) => skeletons.into_iter().map(Monomials::Sparse).collect(),
        None => supports.into_iter().map(Monomials::Dense).collect(),
    };
    let add = |plan: Plan, monomials: &Monomials| Plan {
        degree: plan.degree.max(monomials.total()),
        most_terms: plan.most_terms.max(monomials.size()),
        all_terms: plan.all_terms + monomials.size(),
    };
    sampler.black_box.expect(monomials.iter().fold(Plan::default(), add))?;
    let (rank, team_size) = sampler.black_box.team();
    let mut open = in_lane_groups(outlines, monomials, rank, team_size);
    let (mut lifter, mut hints) = (Lifter::new(primes.base), Vec::new());
    while !open.is_empty() {
        let (sampling, images) =
            primes.on_next(|sampling| interpolate(sampler, sampling, &functions.factors, &open))?;
        lifter.add(sampling.lanes);
        let at_probe = Valuation::new(functions, reference.probe.sampling.field(), &reference.probe.point);
        let guesser = Guesser {
            lifter: &lifter,
            functions,
            reference,
            at_probe: at_probe.ok_or(Failure::Unlucky)?,
            more_primes_help: primes.base.is_none(),
            effort: sampler
                .black_box
                .operations()
                .map_or(Effort::Guess, |operations| effort(&open, lifter.primes(), operations)),
            hints: &hints,
        };
        let mut statuses = guesser.update_all(&mut open, images);
        if team_size > 1 {
            for message in sampler.black_box.exchange(encode(&statuses))? {
                guesser.decode(&message, &open, &mut statuses);
            }
        }
        let mut still_open = Vec::new();
        for (numerator, status) in open.into_iter().zip(statuses) {
            match status {
                Status::Found(function) => {
                    if lifter.primes() >= PRIMES_FOR_HINTS {
                        hints.push(function.numerator.denominator().magnitude());
                    }
                    functions.functions[numerator.output as usize] = Some(function);
                }
                Status::NeedsPrimes => still_open.push(numerator),
                Status::StartAgain => {}
            }
        }
        open = still_open;
        hints.sort_unstable_by(|a, b| b.cmp(a));
        hints.dedup();
        hints.truncate(HINTS);
    }
    Ok(())
}

/// What is tried before the next prime.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Nothing,
    Guess,
    GuessWithHints,
}

/// The cost of a guess grows with the square of the number of primes, so where it nears that of the samples, there are
/// only a few guesses for each doubling of that number. Each hint costs one more guess.
fn effort(open: &[OpenNumerator], primes: usize, operations: usize) -> Effort {
    let sizes = || open.iter().map(|numerator| numerator.monomials.size());
    let of_samples = sizes().fold(0.0, f64::max) * (operations / LANES) as f64;
    let spacing = ((1 << primes.ilog2()) / GUESSES_FOR_EACH_DOUBLING).max(1);
    let is_due = primes.is_multiple_of(spacing);
    let allowed = GUESSING_SHARE * of_samples * if is_due { spacing as f64 } else { 1.0 };
    match sizes().sum::<f64>() * primes.pow(2) as f64 {
        of_guess if (1 + HINTS) as f64 * of_guess <= allowed => Effort::GuessWithHints,
        of_guess if is_due || of_guess <= allowed => Effort::Guess,
        _ => Effort::Nothing,
    }
}

/// The coefficients of `open` modulo one prime. All of them are dense, or all are sparse.
fn interpolate(
    sampler: &mut Sampler<'_>,
    sampling: &mut SampleField,
    factors: &[PackedPolynomial],
    open: &[OpenNumerator],
) -> Result<Vec<Option<Vec<u32>>>, Failure> {
    let (mut dense, mut sparse) = (Vec::new(), Vec::new());
    for &OpenNumerator { output, ref powers, ref monomials, lane_group, mine, .. } in open {
        let task = Task { output, powers, support: monomials, total: monomials.total(), lane_group, mine };
        match monomials {
            Monomials::Dense(support) => dense.push(task.on(support)),
            Monomials::Sparse(skeleton) => sparse.push(task.on(skeleton)),
        }
    }
    if dense.is_empty() {
        return sparse::interpolate(SAMPLING, sampler, sampling, factors, &sparse);
    }
    let grid = Grid { stage: SAMPLING, factors, controls: sampling.controls(), placement: &|x| x };
    grid.interpolate(sampler, sampling, &dense)
}

/// Puts similar monomials side by side, which uses the lanes best, and deals the groups out to the team.
fn in_lane_groups(
    outlines: Vec<Outline>,
    monomials: Vec<Monomials>,
    rank: usize,
    team_size: usize,
) -> Vec<OpenNumerator> {
    let mut sorted: Vec<_> = outlines.into_iter().zip(monomials).collect();
    sorted.par_sort_by_cached_key(|(_, monomials)| match monomials {
        Monomials::Dense(support) => {
            (Reverse(support.size().log2() as usize), support.degrees.clone(), support.total)
        }
        Monomials::Sparse(skeleton) => (Reverse(skeleton.tails.len()), Default::default(), skeleton.degree),
    });
    let open = |(index, (Outline { output, powers, .. }, monomials))| {
        let lane_group: usize = index / LANES;
        let mine = lane_group % team_size == rank;
        OpenNumerator { output, powers, monomials, lane_group, mine, residues: Vec::new(), wrong_value: None }
    };
    sorted.into_iter().enumerate().map(open).collect()
}

/// Guesses numerators from the primes so far, and tests the guesses.
struct Guesser<'a> {
    lifter: &'a Lifter,
    functions: &'a Functions,
    reference: &'a Reference<'a>,
    at_probe: Valuation,
    /// Over a finite field the first image is all that there is to know.
    more_primes_help: bool,
    effort: Effort,
    /// The largest denominators so far. Those still open tend to share most of their factors with one of these.
    hints: &'a [Natural],
}

impl Guesser<'_> {
    fn update_all(&self, open: &mut [OpenNumerator], images: Vec<Option<Vec<u32>>>) -> Vec<Status> {
        // A thread takes about four thousand terms at a time.
        let terms: usize = images.iter().flatten().map(Vec::len).sum();
        let grain = ((1 << 12) * images.len() / terms.max(1)).max(1);
        let pairs = open.par_iter_mut().zip(images).with_min_len(grain).with_max_len(grain);
        pairs.map(|(numerator, image)| self.update(numerator, image)).collect()
    }

    /// Takes in the coefficients modulo the latest prime. They are missing after an accident, or if another
    /// process has them.
    fn update(&self, numerator: &mut OpenNumerator, image: Option<Vec<u32>>) -> Status {
        let Some(image) = image else {
            return if numerator.mine { Status::StartAgain } else { Status::NeedsPrimes };
        };
        numerator.residues.push(image);
        if self.effort == Effort::Nothing {
            return Status::NeedsPrimes;
        }
        let OpenNumerator { monomials, residues, .. } = &*numerator;
        let mut hints = self.hints.iter().filter(|_| self.effort == Effort::GuessWithHints);
        let near_a_hint = || hints.find_map(|hint| self.lifter.lift_near(hint, monomials, residues));
        let Some(guess) = self.lifter.lift(monomials, residues).or_else(near_a_hint) else {
            return if self.more_primes_help { Status::NeedsPrimes } else { Status::StartAgain };
        };
        let guess = self.assemble(numerator, guess);
        let value = self.at_probe.of(&guess);
        // In a finite field, a pole at the probe leaves only the controls of the grid as a test.
        let passes = match value {
            Some(value) => value == self.reference.probe.values[numerator.output as usize],
            None => !self.more_primes_help,
        };
        if passes {
            numerator.residues = Vec::new();
            return Status::Found(guess);
        }
        // A wrong guess that one more prime does not change is no fault of the primes.
        let is_stable = numerator.wrong_value.replace(value) == Some(value);
        if self.more_primes_help && !is_stable { Status::NeedsPrimes } else { Status::StartAgain }
    }

    fn assemble(&self, numerator: &OpenNumerator, polynomial: PackedPolynomial) -> Function {
        self.functions.assemble(
            polynomial,
            &numerator.powers,
            self.reference.degrees[numerator.output as usize],
        )
    }

    /// Takes in what another process has settled.
    fn decode(&self, mut message: &[u32], open: &[OpenNumerator], statuses: &mut [Status]) {
        while let Some((header, rest)) = message.split_first_chunk() {
            let ([index, width, count], words);
            [index, width, count] = header.map(|word: u32| word as usize);
            (words, message) = rest.split_at(width * count);
            statuses[index] = if width == 0 {
                Status::StartAgain
            } else {
                let monomials = open[index].monomials.clone();
                let polynomial = PackedPolynomial { monomials, width, words: words.to_vec(), weight: 0 };
                Status::Found(self.assemble(&open[index], polynomial))
            };
        }
    }
}

/// For each settled numerator its position, the width of its integers, which is zero for an accident, their number,
/// and their words.
fn encode(statuses: &[Status]) -> Vec<u32> {
    let mut message = Vec::new();
    for (index, status) in (0..).zip(statuses) {
        match status {
            Status::NeedsPrimes => {}
            Status::StartAgain => message.extend([index, 0, 0]),
            Status::Found(Function { numerator: PackedPolynomial { width, words, .. }, .. }) => {
                message.extend([index, *width as u32, (words.len() / width) as u32]);
                message.extend(words);
            }
        }
    }
    message
}
