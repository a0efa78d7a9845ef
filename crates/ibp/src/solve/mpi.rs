//! A team of MPI ranks.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use c2z_algebra::{Error, Result};
use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};

use super::team::Team;

/// MPI counts in 31 bits, so a long message goes in pieces.
const PIECE: usize = 1 << 26;
const STOP: u64 = u64::MAX;

static RUNNING: AtomicBool = AtomicBool::new(false);

/// MPI, from its start to its end.
pub(super) struct Session(Option<Universe>);

impl Session {
    pub fn start() -> Result<Self> {
        // The calls come from whichever thread of the pool runs the solver, one at a time.
        match mpi::initialize_with_threading(Threading::Serialized) {
            Some((universe, level)) if level >= Threading::Serialized => {
                RUNNING.store(true, Ordering::SeqCst);
                Ok(Self(Some(universe)))
            }
            Some(_) => Err(Error::Invalid("this MPI library lacks MPI_THREAD_SERIALIZED".to_owned())),
            None => Err(Error::Invalid("MPI has been started before".to_owned())),
        }
    }

    pub fn is_running() -> bool {
        RUNNING.load(Ordering::SeqCst)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        RUNNING.store(false, Ordering::SeqCst);
        if std::thread::panicking() {
            // An orderly end would wait for the others for ever. Without one, the launcher ends them.
            std::mem::forget(self.0.take());
        } else if World.rank() == 0 {
            World.gather(None);
        }
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Session")
    }
}

/// All ranks of the running session.
pub(super) struct World;

impl Team for World {
    fn rank(&self) -> usize {
        SimpleCommunicator::world().rank() as usize
    }

    fn size(&self) -> usize {
        SimpleCommunicator::world().size() as usize
    }

    fn gather(&self, mut message: Option<Vec<u32>>) -> Option<Vec<Vec<u32>>> {
        let world = SimpleCommunicator::world();
        // MPI waits by spinning, which would take cores from the ranks that still work.
        let (mut barrier, mut pause) = (world.immediate_barrier(), Duration::from_micros(10));
        while let Err(pending) = barrier.test() {
            std::thread::sleep(pause);
            (barrier, pause) = (pending, (pause + pause / 16).min(Duration::from_millis(5)));
        }
        let mut lengths = vec![0; self.size()];
        world.all_gather_into(
            &message.as_ref().map_or(STOP, |message| message.len() as u64),
            &mut lengths[..],
        );
        if lengths.contains(&STOP) {
            return None;
        }
        let broadcast = |(rank, length): (i32, u64)| {
            let mut words =
                message.take_if(|_| rank == world.rank()).unwrap_or_else(|| vec![0; length as usize]);
            words.chunks_mut(PIECE).for_each(|piece| world.process_at_rank(rank).broadcast_into(piece));
            words
        };
        Some((0..).zip(lengths).map(broadcast).collect())
    }
}
