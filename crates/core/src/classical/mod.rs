//! The pair-by-pair algorithms, on plain exact arithmetic and without the engine: `c2z`, and the baselines `mmt`
//! and `buchberger`.
//!
//! All three stand on one core:
//!
//! | module | job |
//! |---|---|
//! | `setup` | what a run is asked for, and the degrees that steer it |
//! | `place`, `leads` | terms without coefficients; a list of leading terms, and which of them divide a term |
//! | `pairs` | critical pairs, the cell complex, and the queue |
//! | `reducers`, `sum` | division by a list of vectors |
//! | `basis` | a growing basis that can write each element in the generators |
//! | `schreyer` | the order on relations among vectors |
//! | `rank_two` | the syzygy of two vectors |
//! | `span` | membership in a submodule |

mod basis;
mod buchberger;
mod c2z;
mod leads;
mod mmt;
mod pairs;
mod place;
mod rank_two;
mod reducers;
mod schreyer;
mod setup;
mod span;
mod sum;

use self::setup::{Aim, Setup};
use crate::{Algorithm, Error, Field, Options, RawSyzygies, Result, Vector};
use c2z_algebra::Algebra;

/// Generators of the syzygies, by the pair-by-pair algorithm that `options` names, with its Gröbner basis.
pub(crate) fn run<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<RawSyzygies<F>> {
    find_syzygies(&Setup::new(algebra, generators, options, Aim::SyzygiesAndBasis)?)
}

/// The same, with a Gröbner basis only where that costs nothing more.
pub(crate) fn syzygies<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<RawSyzygies<F>> {
    find_syzygies(&Setup::new(algebra, generators, options, Aim::Syzygies)?)
}

fn find_syzygies<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    let is_cut = setup.options.max_degree.is_some();
    if is_cut && !setup.is_graded() { setup.homogenized(dispatch) } else { dispatch(setup) }
}

/// The reduced Gröbner basis, from the smallest leading term up, each vector normalized.
pub(crate) fn reduced_basis<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Vec<Vector<F>>> {
    let raw = dispatch(&Setup::new(algebra, generators, options, Aim::GroebnerBasis)?)?;
    reducers::interreduce(algebra, raw.basis.expect("a run for the basis goes to the end"), &options.control)
}

/// The positions of the `targets` that lie outside the module of `generators`.
pub(crate) fn non_members<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    options: &Options,
) -> Result<Vec<usize>> {
    let mut basis = reducers::Reducers::new(algebra, &options.control);
    reduced_basis(algebra, generators, options)?.into_iter().for_each(|vector| _ = basis.push(vector));
    let mut outside = Vec::new();
    for (position, target) in targets.iter().enumerate() {
        if !basis.reduce(target.clone().into(), reducers::Depth::LeadingTerm)?.value.is_zero() {
            outside.push(position);
        }
    }
    Ok(outside)
}

fn dispatch<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    match setup.options.algorithm {
        Algorithm::C2z => c2z::run(setup),
        Algorithm::Mmt => mmt::run(setup),
        Algorithm::Buchberger => buchberger::run(setup),
        Algorithm::Auto | Algorithm::Matrix => {
            Err(Error::Invalid("only c2z, mmt and buchberger have a raw set of syzygies".to_owned()))
        }
    }
}
