//! Stopping a computation, and watching it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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
}

/// A function that a caller hands in to be told things.
pub(crate) struct Listener<T: ?Sized>(pub Arc<dyn Fn(&T) + Send + Sync>);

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
pub(crate) struct Control {
    pub cancellation: Cancellation,
    pub progress: Option<Listener<Progress>>,
}

impl Control {
    /// Every long loop calls this.
    pub fn check(&self) -> Result<()> {
        if self.cancellation.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Tells the listener, and checks for cancellation.
    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) -> Result<()> {
        if let Some(Listener(listener)) = &self.progress {
            listener(&Progress { stage, done, total });
        }
        self.check()
    }
}
