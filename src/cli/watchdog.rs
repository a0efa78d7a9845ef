//! Ends the process: when the command is done, or within a second of a limit or of Ctrl-C.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use tempfile::TempPath;

use super::failure::{Failure, Status};
use super::meter::Meter;
use crate::Cancellation;

/// Memory grows by tens of megabytes at most in this time.
const MEMORY_TICK: Duration = Duration::from_millis(5);
const TICK: Duration = Duration::from_millis(100);
/// The time that cancelled work gets to return by itself, so that it can close a checkpoint.
const GRACE: Duration = Duration::from_millis(250);

/// Makes the text of what a run has found so far.
struct LastWords(Box<dyn FnOnce() -> String + Send>);

impl std::fmt::Debug for LastWords {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("LastWords")
    }
}

#[derive(Debug)]
pub(super) struct Watchdog {
    last_words: Mutex<Option<LastWords>>,
    pub meter: Meter,
    pub cancellation: Cancellation,
    stopped: OnceLock<Failure>,
    /// The `-o` file while it is written under another name. The process never ends while another thread
    /// holds this lock.
    draft: Mutex<Option<TempPath>>,
    /// Set once the `-o` file is in place. From then on no limit can undo the run.
    pub delivered: OnceLock<()>,
}

impl Watchdog {
    /// One that watches nothing.
    pub fn idle(meter: Meter, cancellation: Cancellation) -> Self {
        let (stopped, draft, delivered, last_words) = Default::default();
        Self { meter, cancellation, stopped, draft, delivered, last_words }
    }

    pub fn start(
        meter: Meter,
        timeout: Option<Duration>,
        max_memory: Option<u64>,
    ) -> Result<Arc<Self>, Failure> {
        if max_memory.is_some() && memory_stats::memory_stats().is_none() {
            return Err(Failure::usage("--max-memory cannot measure memory on this system"));
        }
        let watchdog = Arc::new(Self::idle(meter, Cancellation::default()));
        let (on_signal, on_tick) = (Arc::clone(&watchdog), Arc::clone(&watchdog));
        // Without the handler, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(move || on_signal.stop(Status::Interrupted, "interrupted", GRACE));
        // A thread is a good part of the start-up, so there is none with nothing to watch.
        if timeout.is_some() || max_memory.is_some() || watchdog.meter.is_visible() {
            let watch = thread::Builder::new().spawn(move || on_tick.watch(timeout, max_memory));
            watch.map_err(|error| Failure::new(Status::Limit, format!("cannot start a thread: {error}")))?;
        }
        Ok(watchdog)
    }

    fn watch(&self, timeout: Option<Duration>, max_memory: Option<u64>) {
        let tick = if max_memory.is_some() { MEMORY_TICK } else { TICK };
        loop {
            let left = timeout.map_or(tick, |timeout| timeout.saturating_sub(self.meter.started.elapsed()));
            if left.is_zero() {
                return self.stop(Status::Limit, "the time limit of --timeout is reached", GRACE);
            }
            let passes =
                |limit| memory_stats::memory_stats().is_some_and(|now| now.physical_mem as u64 > limit);
            if max_memory.is_some_and(passes) {
                return self.stop(Status::Limit, "the memory limit of --max-memory is reached", MEMORY_TICK);
            }
            self.meter.draw();
            thread::sleep(tick.min(left));
        }
    }

    fn stop(&self, status: Status, cause: &str, grace: Duration) {
        let (seconds, reached) = (self.meter.started.elapsed().as_secs_f64(), self.meter.reached());
        let message =
            format!("{cause} after {seconds:.2} s; the run got as far as {reached}{}", self.meter.advice());
        self.stopped.get_or_init(|| Failure::new(status, message));
        self.cancellation.cancel();
        thread::sleep(grace);
        let draft = self.draft();
        if self.delivered.get().is_none() {
            self.exit_holding(draft, &Failure::from(crate::Error::Cancelled));
        }
    }

    /// Keeps what goes to standard output if the run is stopped before it writes its result.
    pub fn leave_last_words(&self, words: Box<dyn FnOnce() -> String + Send>) {
        *self.last_words.lock().unwrap_or_else(PoisonError::into_inner) = Some(LastWords(words));
    }

    pub fn take_last_words(&self) -> Option<Box<dyn FnOnce() -> String + Send>> {
        Some(self.last_words.lock().unwrap_or_else(PoisonError::into_inner).take()?.0)
    }

    pub fn draft(&self) -> MutexGuard<'_, Option<TempPath>> {
        self.draft.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells the failure, or the stop that caused it, and ends the process.
    pub fn exit(&self, failure: &Failure) -> ! {
        self.exit_holding(self.draft(), failure)
    }

    fn exit_holding(&self, mut draft: MutexGuard<'_, Option<TempPath>>, failure: &Failure) -> ! {
        drop(draft.take());
        let failure = self.stopped.get().unwrap_or(failure);
        self.meter.clear(true);
        if let Some(words) = self.take_last_words().filter(|_| self.stopped.get().is_some()) {
            // A closed standard output must not hide the reason for the stop.
            let _ = std::io::Write::write_all(&mut std::io::stdout(), words().as_bytes());
        }
        failure.exit()
    }
}
