//! Stopping a computation, and watching it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::{Error, Result};

/// Ends a computation from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Makes each computation that holds this flag return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancellation::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a computation is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being counted, in a few words for people.
    pub stage: &'static str,
    /// The count so far.
    pub done: u64,
    /// Where the count will end, if that is known. It may grow.
    pub total: Option<u64>,
    /// In a resolution, the step and the degree that are being worked on.
    pub place: Option<(usize, i64)>,
}

impl Progress {
    #[doc(hidden)]
    pub fn new(stage: &'static str, done: u64, total: Option<u64>) -> Self {
        Self { stage, done, total, place: None }
    }
}

/// A function that a caller hands in to be told things.
pub struct Listener<T: ?Sized>(pub Arc<dyn Fn(&T) + Send + Sync>);

impl<T: ?Sized> Clone for Listener<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized> fmt::Debug for Listener<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

/// The caller's hold on a running computation.
#[derive(Clone, Debug, Default)]
pub struct Control {
    pub cancellation: Cancellation,
    pub progress: Option<Listener<Progress>>,
    /// What is left of a bound on the work of the pair-by-pair algorithms, in machine words of products.
    allowance: Option<Arc<AtomicU64>>,
}

impl Control {
    /// Every long loop calls this.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.cancellation.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The same hold, under which [`Control::spend`] fails after so many words.
    pub fn with_allowance(&self, words: u64) -> Self {
        Self { allowance: Some(Arc::new(words.into())), ..self.clone() }
    }

    /// Whether a failure may have come from the end of the allowance.
    pub fn is_spent(&self) -> bool {
        self.allowance.as_ref().is_some_and(|left| left.load(Ordering::Relaxed) == 0)
    }

    /// Checks for cancellation, and counts `words` against the allowance if there is one.
    #[inline]
    pub fn spend(&self, words: impl FnOnce() -> usize) -> Result<()> {
        if let Some(left) = &self.allowance {
            left.store(left.load(Ordering::Relaxed).saturating_sub(words() as u64), Ordering::Relaxed);
            if self.is_spent() {
                return Err(Error::Limit("the computation passes its bound on work".to_owned()));
            }
        }
        self.check()
    }

    /// Tells the listener, and checks for cancellation.
    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) -> Result<()> {
        self.tell(&Progress::new(stage, done, total))
    }

    /// The same for a stage of a resolution that has no count.
    pub fn report_place(&self, stage: &'static str, step: usize, degree: i64) -> Result<()> {
        self.tell(&Progress { place: Some((step, degree)), ..Progress::new(stage, 0, None) })
    }

    fn tell(&self, progress: &Progress) -> Result<()> {
        if let Some(Listener(listener)) = &self.progress {
            listener(progress);
        }
        self.check()
    }
}
