//! The pair-by-pair algorithms, on the exact arithmetic of `algebra`: `c2z`, and the baselines `mmt` and
//! `buchberger`.
//!
//! They share `reducers` (division), `pairs` (critical pairs, the cell complex, the queue), `basis` (the
//! growing basis and Schreyer's lifting) and `rank_two` (syzygies of two elements, with `gcd`). `job` holds
//! what a run is asked for.

mod basis;
mod buchberger;
mod c2z;
mod gcd;
mod job;
mod mmt;
mod pairs;
mod place;
mod rank_two;
mod reducers;
mod schreyer;
mod sum;

use self::job::{Goal, Job};
use crate::algebra::Algebra;
use crate::parallel::with_threads;
use crate::{Algorithm, Error, Field, Options, RawSyzygies, Result, Ring, Vector};

/// Generators of the syzygies, by the pair-by-pair algorithm that `options` names.
pub(crate) fn run<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<RawSyzygies<F>> {
    let job = Job::new(algebra, generators, options, Goal::Syzygies)?;
    if options.max_degree.is_some() && !job.is_graded() { job.homogenized(dispatch) } else { dispatch(&job) }
}

/// The reduced Gröbner basis, from the smallest leading term up, each vector normalized.
pub(crate) fn reduced_basis<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Vec<Vector<F>>> {
    let raw = dispatch(&Job::new(algebra, generators, options, Goal::Basis)?)?;
    reducers::interreduce(algebra, raw.basis.expect("a run for the basis goes to the end"), &options.control)
}

fn dispatch<F: Field>(job: &Job<'_, F>) -> Result<RawSyzygies<F>> {
    match job.options.algorithm {
        Algorithm::C2z => c2z::run(job),
        Algorithm::Mmt => mmt::run(job),
        Algorithm::Buchberger => buchberger::run(job),
        Algorithm::Auto | Algorithm::Matrix => {
            Err(Error::Invalid("only c2z, mmt and buchberger have a raw set of syzygies".to_owned()))
        }
    }
}

impl<F: Field, O, M> Ring<F, O, M> {
    /// The syzygies as [`Algorithm::Buchberger`] or [`Algorithm::Mmt`] finds them, before any pruning, or as
    /// the main loop of [`Algorithm::C2z`] leaves them. Other algorithms, and quotient rings, are refused.
    ///
    /// ```
    /// use c2z::{Algorithm, GrevLex, Options, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex)?;
    /// let generators = ring.parse_list("x*y, y*z, z*x")?;
    /// let raw = ring.raw_syzygies(&generators, &Options::new().algorithm(Algorithm::Mmt))?;
    /// for syzygy in &raw.vectors {
    ///     assert!(ring.combine(syzygy, &generators)?.is_zero());
    /// }
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn raw_syzygies(&self, generators: &[Vector<F>], options: &Options) -> Result<RawSyzygies<F>> {
        let algebra = &self.algebra;
        algebra.owns(generators)?;
        if !self.relations.is_empty() {
            return Err(Error::Invalid("a quotient ring has no raw set of syzygies".to_owned()));
        }
        with_threads(options.threads, || run(algebra, generators, options))
    }
}
