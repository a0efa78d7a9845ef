//! Running a program at sixteen points at once, on all threads.

use std::sync::{Mutex, PoisonError};

use c2z_function::interpolation::{Batch, Outlook, Values};
use c2z_prime::lanes::{Code, LaneField, Lanes};
use c2z_rational::reduce;
use rayon::prelude::*;

use super::Program;

/// Cutting code down takes about as long as so many batches on one thread.
const PRUNING_COST: usize = 3;

pub(super) fn kernels(batch: &Batch) -> &LaneField {
    batch.field.kernels().expect("functions over Q are sampled in prime fields")
}

/// A program, cut down to the outputs that are still wanted.
#[derive(Debug)]
pub struct Replay<'a> {
    program: &'a Program,
    /// The code for the outputs marked in `covered`, unless that is the whole program.
    pruned: Option<Code>,
    covered: Vec<bool>,
    covered_count: usize,
    /// The slots of threads that are at rest.
    spare: Mutex<Vec<Vec<Lanes>>>,
}

impl<'a> Replay<'a> {
    /// The replay of the whole of `program`.
    pub fn new(program: &'a Program) -> Self {
        let count = program.outputs.len();
        Self {
            program,
            pruned: None,
            covered: vec![true; count],
            covered_count: count,
            spare: Mutex::default(),
        }
    }

    /// Makes sure that the outputs in view are computed, and drops the others if that pays.
    pub(super) fn focus(&mut self, outlook: Outlook<'_>, workers: usize) {
        if outlook.outputs.iter().any(|output| !self.covered[*output as usize]) {
            self.pruned = None;
            self.covered.fill(true);
            self.covered_count = self.covered.len();
        }
        let dropped = self.covered_count - outlook.outputs.len();
        if 4 * dropped <= self.covered_count
            || dropped * outlook.batches <= PRUNING_COST * workers * self.covered_count
        {
            return;
        }
        let mut live = vec![false; self.program.slots];
        self.covered.fill(false);
        self.covered_count = outlook.outputs.len();
        for &output in outlook.outputs {
            self.covered[output as usize] = true;
            live[self.program.outputs[output as usize].0 as usize] = true;
        }
        self.pruned = Some(self.code().pruned(live));
    }

    fn code(&self) -> &Code {
        self.pruned.as_ref().unwrap_or(&self.program.code)
    }

    /// The answer to each batch.
    pub fn run(&self, batches: &[&Batch]) -> Vec<Values> {
        let answer = |batch: &&Batch| {
            self.with_slots(batch, |slots, spoiled| {
                let value = |output: &u32| match self.program.outputs[*output as usize] {
                    (slot, true) => kernels(batch).neg(&slots[slot as usize]),
                    (slot, false) => slots[slot as usize],
                };
                Values { values: batch.wanted.iter().map(value).collect(), spoiled }
            })
        };
        batches.par_iter().with_max_len(1).map(answer).collect()
    }

    /// Whether the values that must vanish do so at the points of `batch`, or `None` if all points are special.
    pub(super) fn is_consistent(program: &Program, batch: &Batch) -> Option<bool> {
        Replay::new(program).with_slots(batch, |slots, spoiled| {
            let zeros =
                program.vanishing.iter().fold(u16::MAX, |mask, slot| mask & slots[*slot as usize].zeros());
            (spoiled != u16::MAX).then_some(zeros | spoiled == u16::MAX)
        })
    }

    /// Runs the code, and shows `read` the slots and the lanes that are spoiled.
    fn with_slots<T>(&self, batch: &Batch, read: impl FnOnce(&[Lanes], u16) -> T) -> T {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = spare().pop();
        let mut slots = reused.unwrap_or_else(|| vec![Lanes::default(); self.program.slots]);
        let (inputs, constants) = slots.split_at_mut(self.program.inputs);
        for (index, slot) in inputs.iter_mut().enumerate() {
            let points = batch.points.iter().cycle();
            slot.0
                .iter_mut()
                .zip(points)
                .for_each(|(lane, point)| *lane = kernels(batch).encode(point[index]));
        }
        let defined = constants.iter_mut().zip(&self.program.constants).all(|(slot, constant)| {
            reduce(constant, kernels(batch).field())
                .map(|residue| *slot = kernels(batch).splat(residue))
                .is_some()
        });
        let spoiled = if defined { kernels(batch).run(self.code(), &mut slots) } else { u16::MAX };
        let result = read(&slots, spoiled);
        spare().push(slots);
        result
    }
}
