//! Running a program at many points at once, on all threads.

use std::sync::{Mutex, PoisonError};

use c2z_interpolation::{Batch, Lanewise, Outlook, Values};
use c2z_prime::PrimeField;
use c2z_prime::lanes::{Code, LANES, LaneField, Lanes};
use c2z_rational::reduce;
use rayon::prelude::*;

use super::Program;
use crate::log::log;
use crate::tuning::{FORGONE_PRUNINGS, KEPT_TERMS, PRUNING_COST, SIDE_BY_SIDE, SIDE_BY_SIDE_BYTES};

pub(super) fn kernels(batch: &Batch) -> &LaneField {
    batch.field.kernels().expect("functions over Q are sampled in prime fields")
}

impl Program {
    /// [`Program::evaluate`] at many points: on all threads, and in lanes if the prime fits those.
    pub(crate) fn evaluate_all(&self, field: PrimeField, points: &[Vec<u64>]) -> Vec<Option<Vec<u64>>> {
        let Some(lanes) = Lanewise::new(field.into()).filter(|lanes| lanes.kernels().is_some()) else {
            return points.par_iter().map(|point| self.evaluate(&field, point)).collect();
        };
        let replay = Replay::new(self);
        let of_batch = |points: &[Vec<u64>]| {
            let batch =
                Batch { field: lanes, points: points.to_vec(), wanted: (0..self.outputs() as u32).collect() };
            let Values { values, spoiled } = replay.run(&[&batch]).remove(0);
            let of_lane = move |lane: usize| values.iter().map(|value| lanes.decode(value.0[lane])).collect();
            (0..points.len()).map(move |lane| (spoiled >> lane & 1 == 0).then(|| of_lane(lane)))
        };
        points.par_chunks(LANES).flat_map_iter(of_batch).collect()
    }
}

/// A program, cut down to the outputs that are still wanted.
#[derive(Debug)]
pub struct Replay<'a> {
    program: &'a Program,
    /// The parts of the program that were used lately, the latest last. Each prime asks for much the same.
    parts: Vec<Part>,
    /// Whether the last of them is in use, and not the whole program.
    is_pruned: bool,
    /// What pruning would have gained so far on primes that are each too short to pay for it.
    forgone: usize,
    /// The slots of threads that are at rest.
    spare: Mutex<Vec<Vec<Lanes>>>,
}

/// The code for some of the outputs.
#[derive(Debug)]
struct Part {
    code: Code,
    covers: Vec<bool>,
    count: usize,
}

impl<'a> Replay<'a> {
    /// The replay of the whole of `program`.
    pub fn new(program: &'a Program) -> Self {
        Self { program, parts: Vec::new(), is_pruned: false, forgone: 0, spare: Mutex::default() }
    }

    /// Makes sure that the outputs in view are computed, and drops the others if that pays.
    pub(super) fn focus(&mut self, outlook: Outlook<'_>, workers: usize) {
        let suits =
            |&at: &usize| outlook.outputs.iter().all(|&output| self.parts[at].covers[output as usize]);
        let best = (0..self.parts.len()).filter(suits).min_by_key(|&at| self.parts[at].count);
        best.into_iter().for_each(|at| self.parts[at..].rotate_left(1));
        self.is_pruned = best.is_some();
        let covered = self.part().map_or(self.program.outputs(), |part| part.count);
        let dropped = covered - outlook.outputs.len();
        if 4 * dropped <= covered {
            return;
        }
        let (gain, cost) = (dropped * outlook.batches, PRUNING_COST * workers * covered);
        if outlook.batches <= workers * SIDE_BY_SIDE {
            self.forgone += gain;
        }
        if gain <= cost && self.forgone <= FORGONE_PRUNINGS * cost {
            return;
        }
        self.forgone = 0;
        let (mut live, mut covers) = (vec![false; self.program.slots], vec![false; self.program.outputs()]);
        for &output in outlook.outputs {
            covers[output as usize] = true;
            live[self.program.outputs[output as usize].0 as usize] = true;
        }
        self.parts.push(Part { code: self.code().pruned(live), covers, count: outlook.outputs.len() });
        self.is_pruned = true;
        log!(3, "  {} operations for {} outputs", self.code().terms.len(), outlook.outputs.len());
        let terms = |parts: &[Part]| parts.iter().map(|part| part.code.terms.len()).sum::<usize>();
        while self.parts.len() > 1 && terms(&self.parts) > KEPT_TERMS {
            self.parts.remove(0);
        }
    }

    fn part(&self) -> Option<&Part> {
        self.parts.last().filter(|_| self.is_pruned)
    }

    fn code(&self) -> &Code {
        self.part().map_or(&self.program.code, |part| &part.code)
    }

    /// The answer to each batch.
    pub fn run(&self, batches: &[&Batch]) -> Vec<Values> {
        let fitting = SIDE_BY_SIDE_BYTES / (self.program.slots * size_of::<Lanes>());
        let for_each_thread = batches.len().div_ceil(rayon::current_num_threads());
        let width = for_each_thread.min(fitting).clamp(1, SIDE_BY_SIDE);
        let of_one_prime = batches.chunk_by(|a, b| kernels(a).field() == kernels(b).field());
        let passes = Vec::from_iter(of_one_prime.flat_map(|batches| batches.chunks(width)));
        let answers = |batches: &[&Batch]| match batches.len() {
            1 => self.answers::<1>(batches),
            2 => self.answers::<2>(batches),
            3 => self.answers::<3>(batches),
            _ => self.answers::<SIDE_BY_SIDE>(batches),
        };
        passes.into_par_iter().with_max_len(1).flat_map_iter(answers).collect()
    }

    fn answers<const N: usize>(&self, batches: &[&Batch]) -> Vec<Values> {
        self.with_slots::<N, _>(batches, |slots, spoiled| {
            let answer = |(at, batch): (usize, &&Batch)| {
                let value = |output: &u32| match self.program.outputs[*output as usize] {
                    (slot, true) => kernels(batch).neg(&slots[slot as usize][at]),
                    (slot, false) => slots[slot as usize][at],
                };
                Values { values: batch.wanted.iter().map(value).collect(), spoiled: spoiled[at] }
            };
            batches.iter().enumerate().map(answer).collect()
        })
    }

    /// Whether the values that must vanish do so at the points of `batch`, or `None` if all points are special.
    pub(super) fn is_consistent(program: &Program, batch: &Batch) -> Option<bool> {
        Replay::new(program).with_slots(&[batch], |slots, [spoiled]| {
            let zeros =
                program.vanishing.iter().fold(u16::MAX, |mask, slot| mask & slots[*slot as usize][0].zeros());
            (spoiled != u16::MAX).then_some(zeros | spoiled == u16::MAX)
        })
    }

    /// Runs the code on `N` batches of one prime, and shows `read` the slots and the lanes that are spoiled.
    fn with_slots<const N: usize, T>(
        &self,
        batches: &[&Batch],
        read: impl FnOnce(&[[Lanes; N]], [u16; N]) -> T,
    ) -> T {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut room, lanes) = (spare().pop().unwrap_or_default(), kernels(batches[0]));
        room.resize(room.len().max(N * self.program.slots), Lanes::default());
        let slots = &mut room.as_chunks_mut::<N>().0[..self.program.slots];
        let (inputs, constants) = slots.split_at_mut(self.program.inputs);
        for (index, slot) in inputs.iter_mut().enumerate() {
            for (vector, batch) in slot.iter_mut().zip(batches) {
                let points = batch.points.iter().cycle();
                vector.0.iter_mut().zip(points).for_each(|(lane, point)| *lane = lanes.encode(point[index]));
            }
        }
        let defined = constants.iter_mut().zip(&self.program.constants).all(|(slot, constant)| {
            reduce(constant, lanes.field()).map(|residue| *slot = [lanes.splat(residue); N]).is_some()
        });
        let spoiled = if defined { lanes.run_side_by_side(self.code(), slots) } else { [u16::MAX; N] };
        let result = read(slots, spoiled);
        spare().push(room);
        result
    }
}
