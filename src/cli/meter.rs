//! How far the work is, for the progress bar and for the last words of a run that is stopped.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::Progress;

/// A run that is shorter shows no bar, and a stage that is younger no estimate.
const PATIENCE: Duration = Duration::from_millis(400);

#[derive(Debug)]
struct State {
    progress: Progress,
    /// When the stage began, and its count then.
    began: (Instant, u64),
    bar: Option<ProgressBar>,
    visible: bool,
    /// What the user could do instead, and the stage from which on that holds.
    advice: Option<Advice>,
    is_advice_due: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Advice {
    pub stage: &'static str,
    pub text: &'static str,
}

impl Advice {
    pub const NO_PRUNE: Self =
        Self { stage: c2z_core::PRUNING, text: "--no-prune gives a complete set at once" };
}

#[derive(Debug)]
pub(super) struct Meter {
    pub started: Instant,
    state: Mutex<State>,
}

impl Meter {
    pub fn new(visible: bool) -> Self {
        let (started, progress) = (Instant::now(), Progress::new("starting", 0, None));
        Self {
            started,
            state: Mutex::new(State {
                progress,
                began: (started, 0),
                bar: None,
                visible,
                advice: None,
                is_advice_due: false,
            }),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_visible(&self) -> bool {
        self.state().visible
    }

    pub fn update(&self, progress: &Progress) {
        let mut state = self.state();
        if state.progress.stage != progress.stage || progress.done < state.began.1 {
            state.began = (Instant::now(), progress.done);
        }
        state.is_advice_due |= state.advice.is_some_and(|advice| advice.stage == progress.stage);
        state.progress = *progress;
    }

    pub fn advise(&self, advice: Advice) {
        self.state().advice = Some(advice);
    }

    /// The advice after a semicolon, once its stage has been reached.
    pub fn advice(&self) -> String {
        let state = self.state();
        state
            .advice
            .filter(|_| state.is_advice_due)
            .map(|advice| format!("; {}", advice.text))
            .unwrap_or_default()
    }

    /// The stage and its count, in words.
    pub fn reached(&self) -> String {
        match self.state().progress {
            Progress { stage, place: Some((step, degree)), .. } => {
                format!("{stage} in step {step}, degree {degree}")
            }
            Progress { stage, done, total: Some(total), .. } => format!("{stage}: {done} of {total}"),
            Progress { stage, done: 0, .. } => stage.to_owned(),
            Progress { stage, done, .. } => format!("{stage}: {done}"),
        }
    }

    pub fn draw(&self) {
        let (mut message, advice) = (self.reached(), self.advice());
        let mut state = self.state();
        if !state.visible || self.started.elapsed() < PATIENCE {
            return;
        }
        let (Progress { done, total, .. }, (began, first)) = (state.progress, state.began);
        if let Some(total) = total.filter(|&total| first < done && done < total && began.elapsed() > PATIENCE)
        {
            let seconds = began.elapsed().as_secs_f64() * (total - done) as f64 / (done - first) as f64;
            if let Ok(left) = Duration::try_from_secs_f64(seconds) {
                message += &format!(", about {} left", HumanDuration(left));
            }
        }
        let template =
            if total.is_some() { "[{elapsed}] {bar:20} {wide_msg}" } else { "[{elapsed}] {wide_msg}" };
        let bar =
            state.bar.get_or_insert_with(|| ProgressBar::no_length().with_elapsed(self.started.elapsed()));
        bar.set_style(ProgressStyle::with_template(template).expect("both templates are valid"));
        bar.set_length(total.unwrap_or(0));
        bar.set_position(done);
        bar.set_message(message + &advice);
    }

    /// Takes the bar off the screen, until it is next drawn or for good.
    pub fn clear(&self, for_good: bool) {
        let mut state = self.state();
        state.visible &= !for_good;
        if let Some(bar) = state.bar.take() {
            bar.finish_and_clear();
        }
    }
}
