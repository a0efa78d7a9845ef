//! Several processes on one reduction.
//!
//! The leader does what a single process does, and hands each program to the helpers. Then all run the same
//! interpolation in step, each with its share of the points and of the numerators.

use c2z_function::interpolation::Functions;

use super::source::Source;
use super::{Program, interpolate};
use crate::Result;
use crate::control::Control;
use crate::parallel::with_threads;

/// Processes that talk through one collective operation. Number zero leads.
pub(super) trait Team: Sync {
    fn rank(&self) -> usize;

    fn size(&self) -> usize;

    /// The message of each member, or `None` if any of them has none because it wants to stop.
    fn gather(&self, message: Option<Vec<u32>>) -> Option<Vec<Vec<u32>>>;
}

/// The team of one.
pub(super) struct Alone;

impl Team for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    fn gather(&self, message: Option<Vec<u32>>) -> Option<Vec<Vec<u32>>> {
        Some(vec![message?])
    }
}

/// The part that this process plays.
#[derive(Debug)]
pub enum Role {
    /// It does the reduction and writes the result. The helpers serve until the cluster is dropped.
    Leader(Cluster),
    /// It has served, and should now end without a word.
    Helper,
}

/// The leader's hold on its helpers, if it has any.
#[derive(Debug, Default)]
pub struct Cluster {
    #[cfg(feature = "mpi")]
    _session: Option<super::mpi::Session>,
}

/// Joins the other processes that `mpirun` has started. A helper returns only when the leader is done.
pub fn join_cluster() -> Result<Role> {
    let size = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"].iter().find_map(|name| std::env::var(name).ok());
    let in_company = size.is_some_and(|size| size != "1");
    #[cfg(feature = "mpi")]
    if in_company || std::env::var_os("PMIX_RANK").is_some() {
        let session = super::mpi::Session::start()?;
        if current_team().rank() == 0 {
            return Ok(Role::Leader(Cluster { _session: Some(session) }));
        }
        return serve(current_team()).map(|()| Role::Helper);
    }
    if in_company {
        let message =
            "this c2z was built without MPI; install it with `--features mpi`, or run it without mpirun";
        return Err(crate::Error::Invalid(message.to_owned()));
    }
    Ok(Role::Leader(Cluster::default()))
}

pub(super) fn current_team() -> &'static dyn Team {
    #[cfg(feature = "mpi")]
    if super::mpi::Session::is_running() {
        return &super::mpi::World;
    }
    &Alone
}

/// Hands a program to the helpers.
pub(super) fn announce(team: &dyn Team, program: &Program, weights: &[u32], seed: u64) {
    if team.size() > 1 {
        let head =
            [rayon::current_num_threads() as u32, seed as u32, (seed >> 32) as u32, weights.len() as u32];
        team.gather(Some(head.into_iter().chain(weights.iter().copied()).chain(program.words()).collect()));
    }
}

/// Works on each program that the leader announces, with as many threads as the leader has.
#[cfg_attr(not(any(test, feature = "mpi")), expect(dead_code))]
pub(super) fn serve(team: &dyn Team) -> Result<()> {
    while let Some(messages) = team.gather(Some(Vec::new())) {
        let (&[threads, low, high, count], rest) =
            messages[0].split_first_chunk().expect("`announce` wrote it");
        let (weights, program) = rest.split_at(count as usize);
        let (weights, program) = (weights.to_vec(), Program::from_words(program));
        drop(messages);
        with_threads(Some(threads as usize), || {
            let control = Control::default();
            let source = &mut Source::new(&program, &control, team, None);
            // The leader has the same result, or the cause of the failure.
            let _: Result<Functions> =
                interpolate(source, &program, &weights, u64::from(high) << 32 | u64::from(low));
            Ok(())
        })?;
    }
    Ok(())
}
