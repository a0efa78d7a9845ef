//! Several processes on one reduction.
//!
//! The leader does what a single process does, and hands each program to the helpers. Then all run the same
//! interpolation in step, each with its share of the points and of the numerators.

use c2z_algebra::Result;
use c2z_algebra::control::Control;
use c2z_algebra::parallel::with_threads;
use c2z_interpolation::Functions;

use super::Program;
use super::source::{Recipe, SampleSource};
use super::team::{Alone, Team};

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
        return Err(c2z_algebra::Error::Invalid(message.to_owned()));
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
pub(super) fn announce(team: &dyn Team, program: &Program, recipe: &Recipe) {
    let Recipe { ref weights, seed, is_dense } = *recipe;
    if team.size() > 1 {
        let head = [
            rayon::current_num_threads() as u32,
            seed as u32,
            (seed >> 32) as u32,
            is_dense.into(),
            weights.len() as u32,
        ];
        team.gather(Some(head.into_iter().chain(weights.iter().copied()).chain(program.words()).collect()));
    }
}

/// Works on each program that the leader announces, with as many threads as the leader has.
#[cfg_attr(not(any(test, feature = "mpi")), expect(dead_code))]
pub(super) fn serve(team: &dyn Team) -> Result<()> {
    while let Some(messages) = team.gather(Some(Vec::new())) {
        let (&[threads, low, high, is_dense, count], rest) =
            messages[0].split_first_chunk().expect("`announce` wrote it");
        let (weights, program) = rest.split_at(count as usize);
        let seed = u64::from(high) << 32 | u64::from(low);
        let (recipe, program) = (
            Recipe { weights: weights.to_vec(), seed, is_dense: is_dense == 1 },
            Program::from_words(program),
        );
        drop(messages);
        with_threads(Some(threads as usize), || {
            let control = Control::default();
            let mut source = SampleSource::new(&program, &control, team, None);
            // The leader has the same result, or the cause of the failure.
            let _: Result<Functions> = source.interpolate(&program, &recipe);
            Ok(())
        })?;
    }
    Ok(())
}
