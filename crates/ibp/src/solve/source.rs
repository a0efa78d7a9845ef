//! Where samples come from: the checkpoint, this process, or the others of its team.

use std::time::{Duration, Instant};

use c2z_algebra::control::Control;
use c2z_algebra::{Error, Result};
use c2z_interpolation::{Batch, BlackBox, Failure, Functions, Outlook, Plan, Problem, Values, reconstruct};
use c2z_prime::lanes::{LANES, Lanes};

use super::checkpoint::SampleLog;
use super::team::Team;
use super::{Program, Replay};
use crate::tuning::{ESTIMATING_PRODUCTS, MAX_NUMERATOR_TERMS, SIDE_BY_SIDE};

/// A program as the black box of an interpolation.
pub(super) struct SampleSource<'a> {
    replay: Replay<'a>,
    control: &'a Control,
    team: &'a dyn Team,
    /// The threads of the whole team.
    workers: usize,
    /// Only the leader has one.
    checkpoint: Option<&'a mut SampleLog>,
    /// Whether the checkpoint may hold more answers.
    recalling: bool,
    /// Whether the team knows that the work has ended.
    dismissed: bool,
    error: Option<Error>,
    pub tally: Tally,
    /// Those of the program, unless the interpolation must be dense, as in a checkpoint of format 1.
    operations: Option<usize>,
    /// If it is there, the work ends as soon as it is filled in.
    pub plan: Option<Option<Plan>>,
    /// It also ends at a step of the search for monomials that is too dear for a plan. These are its samples.
    pub dear_search: Option<u64>,
}

/// What decides the points of an interpolation, besides the program.
pub(super) struct Recipe {
    pub weights: Vec<u32>,
    pub seed: u64,
    pub is_dense: bool,
}

/// What the samples have cost.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub samples: u64,
    /// Until every member of the team had them.
    pub time: Duration,
    /// How often the team met, and the size of all messages. Each goes to every member.
    pub exchanges: u64,
    pub bytes: u64,
}

impl<'a> SampleSource<'a> {
    pub fn new(
        program: &'a Program,
        control: &'a Control,
        team: &'a dyn Team,
        checkpoint: Option<&'a mut SampleLog>,
    ) -> Self {
        Self {
            replay: Replay::new(program),
            control,
            team,
            workers: team.size() * rayon::current_num_threads(),
            checkpoint,
            recalling: true,
            dismissed: false,
            error: None,
            tally: Tally::default(),
            operations: None,
            plan: None,
            dear_search: None,
        }
    }

    /// The outputs of `program`, which is the one that this source samples.
    pub fn interpolate(&mut self, program: &Program, recipe: &Recipe) -> Result<Functions> {
        self.operations = (!recipe.is_dense).then(|| program.operations());
        let problem = Problem {
            outputs: program.outputs.len(),
            weights: recipe.weights.clone(),
            occurring: program.occurring_inputs(),
            base: None,
            seed: recipe.seed,
            first: None,
            most_points: MAX_NUMERATOR_TERMS,
        };
        let result = reconstruct(self, &problem);
        self.finish(result)
    }

    /// Ends the team's work, however far each member got, and gives the reason for a failure.
    fn finish<T>(&mut self, result: Result<T, Failure>) -> Result<T> {
        if !self.dismissed {
            self.team.gather(None);
        }
        result.map_err(|failure| match failure {
            Failure::Stopped => self.error.take().unwrap_or(Error::Cancelled),
            Failure::Unlucky => Error::CheckFailed("the samples fit no rational function".to_owned()),
            Failure::TooLarge => Error::Limit(
                "the coefficients have too high a degree in too many variables; give some invariants values"
                    .to_owned(),
            ),
        })
    }

    fn keep_error<T>(&mut self, result: Result<T>) -> Result<T, Failure> {
        result.map_err(|error| {
            self.error = Some(error);
            Failure::Stopped
        })
    }

    fn gather(&mut self, message: Vec<u32>) -> Result<Vec<Vec<u32>>, Failure> {
        let messages = self.team.gather(Some(message));
        self.dismissed = messages.is_none();
        let messages = messages.ok_or(Failure::Stopped)?;
        self.tally.exchanges += 1;
        self.tally.bytes += messages.iter().map(|message| 4 * message.len() as u64).sum::<u64>();
        Ok(messages)
    }

    /// The answers to the first batches, as far as the checkpoint has them.
    fn recall(&mut self, batches: &[Batch]) -> Result<Vec<Values>, Failure> {
        let recalled = self.checkpoint.as_mut().map_or(Ok(Vec::new()), |checkpoint| {
            batches.iter().map_while(|batch| checkpoint.recall(batch).transpose()).collect()
        });
        let mut answers = self.keep_error(recalled)?;
        if self.team.size() > 1 {
            let messages = self.gather(encode(&answers))?;
            let mut rest = &messages[0][..];
            answers = batches.iter().map_while(|batch| decode(&mut rest, batch)).collect();
        }
        self.recalling = answers.len() == batches.len();
        Ok(answers)
    }

    /// The members of the team take the batches in turn.
    fn compute(&mut self, batches: &[Batch], outlook: Outlook<'_>) -> Result<Vec<Values>, Failure> {
        let (rank, size) = BlackBox::team(self);
        self.replay.focus(outlook, self.workers);
        let own = self.replay.run(&batches.iter().skip(rank).step_by(size).collect::<Vec<_>>());
        if size == 1 {
            return Ok(own);
        }
        let messages = self.gather(encode(&own))?;
        let mut rests: Vec<_> = messages.iter().map(Vec::as_slice).collect();
        let answers =
            batches.iter().enumerate().map(|(index, batch)| decode(&mut rests[index % size], batch));
        Ok(answers.map(|answer| answer.expect("each member answers its batches")).collect())
    }
}

impl BlackBox for SampleSource<'_> {
    /// It must not follow the number of threads, or a checkpoint would suit only that number.
    fn stride(&self) -> usize {
        2 * LANES
    }

    fn operations(&self) -> Option<usize> {
        self.operations
    }

    fn appetite(&self) -> usize {
        self.workers * SIDE_BY_SIDE
    }

    fn evaluate(&mut self, batches: &[Batch], outlook: Outlook<'_>) -> Result<Vec<Values>, Failure> {
        self.keep_error(self.control.check())?;
        let start = Instant::now();
        self.tally.samples += batches.iter().map(|batch| batch.points.len() as u64).sum::<u64>();
        let mut answers = if self.recalling { self.recall(batches)? } else { Vec::new() };
        let new = &batches[answers.len()..];
        if !new.is_empty() {
            let computed = self.compute(new, outlook)?;
            let recorded = self.checkpoint.as_mut().map_or(Ok(()), |checkpoint| {
                new.iter().zip(&computed).try_for_each(|(batch, answer)| checkpoint.record(batch, answer))
            });
            self.keep_error(recorded)?;
            answers.extend(computed);
        }
        self.tally.time += start.elapsed();
        Ok(answers)
    }

    fn expect(&mut self, plan: Plan) -> Result<(), Failure> {
        let Some(wanted) = &mut self.plan else { return Ok(()) };
        *wanted = Some(plan);
        Err(Failure::Stopped)
    }

    fn report(&mut self, stage: &'static str, done: usize, total: Option<usize>) -> Result<(), Failure> {
        let is_dear =
            |&samples: &usize| samples as f64 * self.operations.unwrap_or(0) as f64 > ESTIMATING_PRODUCTS;
        if self.plan.is_some()
            && let Some(samples) = total.filter(is_dear)
        {
            self.dear_search = Some(samples as u64);
            return Err(Failure::Stopped);
        }
        self.keep_error(self.control.report(stage, done as u64, total.map(|total| total as u64)))
    }

    fn team(&self) -> (usize, usize) {
        (self.team.rank(), self.team.size())
    }

    fn exchange(&mut self, message: Vec<u32>) -> Result<Vec<Vec<u32>>, Failure> {
        let mut messages = self.gather(message)?;
        messages.remove(self.team.rank());
        Ok(messages)
    }
}

fn encode(answers: &[Values]) -> Vec<u32> {
    let mut message = Vec::with_capacity(answers.iter().map(|answer| 1 + LANES * answer.values.len()).sum());
    for answer in answers {
        message.push(answer.spoiled.into());
        answer.values.iter().for_each(|value| message.extend(value.0));
    }
    message
}

/// Takes the answer to `batch` off the front of `message`.
fn decode(message: &mut &[u32], batch: &Batch) -> Option<Values> {
    let (spoiled, values) = message.split_off(..1 + LANES * batch.wanted.len())?.split_first()?;
    Some(Values {
        values: values.as_chunks().0.iter().copied().map(Lanes).collect(),
        spoiled: *spoiled as u16,
    })
}
