//! The pair-by-pair algorithms, on the exact arithmetic of `algebra`.
//!
//! `basis` and `pairs` hold the reduction and the critical pairs that they share.

mod basis;
mod buchberger;
mod pairs;

use crate::algebra::Algebra;
use crate::{Algorithm, Error, Field, Options, RawSyzygies, Result, Ring, Vector};

/// Generators of the syzygies, by the pair-by-pair algorithm that `options` names.
pub(crate) fn run<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<RawSyzygies<F>> {
    match options.algorithm {
        Algorithm::C2z | Algorithm::Mmt | Algorithm::Buchberger => {
            buchberger::run(algebra, generators, options)
        }
        Algorithm::Auto | Algorithm::Matrix => {
            Err(Error::Invalid("only c2z, mmt and buchberger have a raw set of syzygies".to_owned()))
        }
    }
}

/// The reduced Gröbner basis, from the smallest leading term up, each vector normalized.
pub(crate) fn reduced_basis<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Vec<Vector<F>>> {
    let whole = Options { max_degree: None, ..options.clone() };
    let basis = run(algebra, generators, &whole)?.basis.unwrap_or_default();
    basis::interreduce(algebra, basis, &options.control)
}

impl<F: Field, O, M> Ring<F, O, M> {
    /// The syzygies as a pair-by-pair algorithm finds them, before any pruning.
    pub fn raw_syzygies(&self, generators: &[Vector<F>], options: &Options) -> Result<RawSyzygies<F>> {
        self.algebra.owns(generators)?;
        if !self.relations.is_empty() {
            return Err(Error::Invalid("a quotient ring has no raw set of syzygies".to_owned()));
        }
        run(&self.algebra, generators, options)
    }
}
