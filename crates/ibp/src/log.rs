//! A log of the learning, for whoever tunes it. The environment variable `C2Z_TRACE` turns it on: 1 gives a
//! line for each phase, 2 for each sector too, and 3 for each widening of its seeds.

use std::sync::LazyLock;
use std::time::Instant;

static LOG: LazyLock<(u32, Instant)> = LazyLock::new(|| {
    let level = std::env::var("C2Z_TRACE").ok().and_then(|level| level.parse().ok());
    (level.unwrap_or(0), Instant::now())
});

/// The seconds since the first line, if lines of this level are wanted.
pub(crate) fn clock(level: u32) -> Option<f64> {
    (level <= LOG.0).then(|| LOG.1.elapsed().as_secs_f64())
}

macro_rules! log {
    ($level:literal, $($line:tt)*) => {
        if let Some(seconds) = $crate::log::clock($level) {
            eprintln!("{seconds:9.3} {}", format_args!($($line)*));
        }
    };
}

pub(crate) use log;
