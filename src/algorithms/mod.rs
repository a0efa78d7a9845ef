//! The algorithms, and the methods of [`Ring`] that run them.

mod classical;

use crate::{Error, Field, GroebnerBasis, Options, Result, Ring, Syzygies, Trimmed, Vector, Verdict};

fn missing<T>() -> Result<T> {
    Err(Error::Invalid("this operation is not implemented".to_owned()))
}

#[allow(missing_docs, unused_variables)]
impl<F: Field, O, M> Ring<F, O, M> {
    pub fn syzygies(&self, generators: &[Vector<F>]) -> Result<Syzygies<F>> {
        self.syzygies_with(generators, &Options::new())
    }
    pub fn syzygies_with(&self, generators: &[Vector<F>], options: &Options) -> Result<Syzygies<F>> {
        missing()
    }
    pub fn groebner_basis_with(
        &self,
        generators: &[Vector<F>],
        options: &Options,
    ) -> Result<GroebnerBasis<F>> {
        missing()
    }
    pub fn trim_with(&self, generators: &[Vector<F>], options: &Options) -> Result<Trimmed> {
        missing()
    }
    pub fn lift_with(
        &self,
        generators: &[Vector<F>],
        targets: &[Vector<F>],
        options: &Options,
    ) -> Result<Vec<Option<Vector<F>>>> {
        missing()
    }
    pub fn verify_with(
        &self,
        generators: &[Vector<F>],
        syzygies: &[Vector<F>],
        options: &Options,
    ) -> Result<Verdict<F>> {
        missing()
    }
}
