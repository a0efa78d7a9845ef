//! Work on several threads. Rayon's iterators are compiled anew for each closure, and these functions are not.

use rayon::prelude::*;

use crate::{Error, Result};

/// `work` of each number below `count`, in order. Each call should be worth a task of its own.
#[inline(never)]
pub fn map<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let results: Vec<_> = (0..count).map(|_| std::sync::Mutex::new(None)).collect();
    for_each(count, &|index| {
        let result = work(index);
        *results[index].lock().unwrap_or_else(std::sync::PoisonError::into_inner) = Some(result);
    });
    results.into_iter().filter_map(|result| result.into_inner().ok().flatten()).collect()
}

#[inline(never)]
fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    if count == 1 { work(0) } else { (0..count).into_par_iter().with_max_len(1 + count / 256).for_each(work) }
}

/// How many threads can work at once. No answer may depend on it.
pub fn threads() -> usize {
    rayon::current_num_threads()
}

/// Runs both, at once if a thread is free.
pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    #[inline(never)]
    fn erased(a: Task<'_>, b: Task<'_>) {
        rayon::join(a, b);
    }
    let (mut first, mut second) = (None, None);
    erased(Box::new(|| first = Some(a())), Box::new(|| second = Some(b())));
    first.zip(second).expect("both tasks have run")
}

type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

/// Runs `work` on so many threads, or in the caller's rayon pool.
pub fn with_threads<T: Send>(threads: Option<usize>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    #[inline(never)]
    fn erased(threads: Option<usize>, work: Task<'_>) -> Result<()> {
        let Some(threads) = threads else {
            // One move into the pool spares each parallel step its own.
            rayon::scope(|_| work());
            return Ok(());
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map(|pool| pool.install(work))
            .map_err(|error| Error::Limit(format!("cannot start {threads} threads: {error}")))
    }
    let mut result = Err(Error::Cancelled);
    erased(threads, Box::new(|| result = work()))?;
    result
}
