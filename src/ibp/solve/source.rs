//! Where samples come from: the checkpoint, this process, or the others of its team.

use std::time::{Duration, Instant};

use c2z_function::interpolation::{Batch, BlackBox, Failure, Outlook, Values};
use c2z_prime::lanes::{LANES, Lanes};

use super::checkpoint::Log;
use super::cluster::Team;
use super::{Program, Replay};
use crate::control::Control;
use crate::{Error, Result};

/// A program as the black box of an interpolation.
pub(super) struct Source<'a> {
    replay: Replay<'a>,
    control: &'a Control,
    team: &'a dyn Team,
    /// The threads of the whole team.
    workers: usize,
    /// Only the leader has one.
    checkpoint: Option<&'a mut Log>,
    /// Whether the checkpoint may hold more answers.
    recalling: bool,
    /// Whether the team knows that the work has ended.
    dismissed: bool,
    error: Option<Error>,
    pub tally: Tally,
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

impl<'a> Source<'a> {
    pub fn new(
        program: &'a Program,
        control: &'a Control,
        team: &'a dyn Team,
        checkpoint: Option<&'a mut Log>,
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
        }
    }

    /// Ends the team's work, however far each member got, and gives the reason for a failure.
    pub fn finish<T>(&mut self, result: Result<T, Failure>) -> Result<T> {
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

impl BlackBox for Source<'_> {
    /// It must not follow the number of threads, or a checkpoint would suit only that number.
    fn stride(&self) -> usize {
        2 * LANES
    }

    fn appetite(&self) -> usize {
        self.workers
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

    fn report(&mut self, stage: &'static str, done: usize, total: Option<usize>) -> Result<(), Failure> {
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
