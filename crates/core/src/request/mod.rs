//! The way into the algorithms. `operations` and `resolutions` build on the requests of this file.

mod operations;
mod resolutions;

use c2z_algebra::Algebra;
use c2z_algebra::parallel::with_threads;
use c2z_field::Random;

use crate::normalise::Quotient;
use crate::{
    Basis, Error, Field, GroebnerBasis, Options, RawSyzygies, Result, Syzygies, Trimmed, Vector, Verdict,
    certify, classical, ideal, membership, syzygy,
};

/// A ring, and the options under which it is asked something. `c2z::Ring` documents each question.
#[doc(hidden)]
#[derive(Debug)]
pub struct Request<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    /// Polynomials that count as zero.
    pub relations: &'a [Vector<F>],
    pub options: &'a Options,
}

impl<F: Field> Request<'_, F> {
    pub fn syzygies(&self, generators: &[Vector<F>]) -> Result<Syzygies<F>> {
        self.run(&[generators], &|options| {
            let quotient = self.quotient()?;
            let candidate = syzygy::syzygies(&quotient, generators, options)?;
            certify::syzygies(&quotient, generators, candidate, options)
        })
    }

    pub fn raw_syzygies(&self, generators: &[Vector<F>]) -> Result<RawSyzygies<F>> {
        if !self.relations.is_empty() {
            return Err(Error::Invalid("a quotient ring has no raw set of syzygies".to_owned()));
        }
        self.run(&[generators], &|options| {
            let raw = classical::run(self.algebra, generators, options)?;
            certify::raw_syzygies(&self.quotient()?, generators, raw, options)
        })
    }

    pub fn groebner_basis(&self, generators: &[Vector<F>]) -> Result<GroebnerBasis<F>> {
        self.run(&[generators], &|options| {
            let basis = ideal::groebner_basis(self.algebra, self.relations, generators, options)?;
            certify::groebner_basis(self.algebra, generators, basis, options)
        })
    }

    pub fn basis(&self, generators: &[Vector<F>]) -> Result<Basis<F>> {
        self.run(&[generators], &|options| {
            // A truncated basis could not answer for the whole module.
            let options = &Options { max_basis_degree: None, ..options.clone() };
            let basis = ideal::groebner_basis(self.algebra, self.relations, generators, options)?;
            let relations = basis.relations.clone();
            Ok(Basis::new(
                self.algebra,
                certify::groebner_basis(self.algebra, generators, basis, options)?,
                relations,
            ))
        })
    }

    pub fn trim(&self, generators: &[Vector<F>]) -> Result<Trimmed> {
        self.run(&[generators], &|options| {
            let quotient = self.quotient()?;
            let kept =
                membership::irredundant(self.algebra, &quotient.zeros(generators), generators, options)?;
            certify::trim(&quotient, generators, kept, options)
        })
    }

    pub fn lift(&self, generators: &[Vector<F>], targets: &[Vector<F>]) -> Result<Vec<Option<Vector<F>>>> {
        self.run(&[generators, targets], &|options| {
            let quotient = self.quotient()?;
            let cofactors = ideal::lift(&quotient, generators, targets, options)?;
            certify::lift(&quotient, generators, targets, cofactors, options)
        })
    }

    pub fn verify(&self, generators: &[Vector<F>], syzygies: &[Vector<F>]) -> Result<Verdict<F>> {
        self.run(&[generators, syzygies], &|options| {
            let verdict = syzygy::verify(self.algebra, self.relations, generators, syzygies, options)?;
            certify::verdict(&self.quotient()?, generators, syzygies, verdict, options)
        })
    }

    /// The same ring under other options.
    fn with<'b>(&'b self, options: &'b Options) -> Request<'b, F> {
        Request { algebra: self.algebra, relations: self.relations, options }
    }

    fn quotient(&self) -> Result<Quotient<'_, F>> {
        Quotient::new(self.algebra, self.relations, self.options)
    }

    /// Runs `work` on the caller's threads. An answer that fails its check may have met unlucky images, so it is
    /// computed once more at others.
    fn run<T: Send>(
        &self,
        arguments: &[&[Vector<F>]],
        work: &(dyn Fn(&Options) -> Result<T> + Sync),
    ) -> Result<T> {
        self.algebra.owns(arguments.iter().copied().flatten())?;
        // The requests inside this one stay on its threads.
        let options = Options { threads: None, ..self.options.clone() };
        with_threads(self.options.threads, || match work(&options) {
            Err(Error::CheckFailed(_)) if self.algebra.has_images() => {
                work(&options.clone().seed(Random::new(options.seed).word()))
            }
            answer => answer,
        })
    }
}
