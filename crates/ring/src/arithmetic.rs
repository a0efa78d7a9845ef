//! Arithmetic that returns an error where the operators panic.

use c2z_algebra::{Error, Field, Result, Vector};
use c2z_core::Options;

use crate::Ring;

impl<F: Field, O, M> Ring<F, O, M> {
    /// `a + b`.
    pub fn add(&self, a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns([a, b])?;
        self.algebra.add(a.clone(), b)
    }

    /// `a - b`.
    pub fn sub(&self, a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns([a, b])?;
        self.algebra.sub(a.clone(), b)
    }

    /// `polynomial * vector`.
    pub fn mul(&self, polynomial: &Vector<F>, vector: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns_polynomials([polynomial])?;
        self.algebra.owns([vector])?;
        self.algebra.mul(polynomial, vector)
    }

    /// The power of a polynomial, where `0^0 = 1`.
    pub fn pow(&self, polynomial: &Vector<F>, exponent: u32) -> Result<Vector<F>> {
        self.algebra.owns_polynomials([polynomial])?;
        self.algebra.pow(polynomial, exponent)
    }

    /// The sum of `vectors`, each times its component of `factors`, in [normal form](Ring::normal_form). It is zero
    /// for a syzygy.
    pub fn combine(&self, factors: &Vector<F>, vectors: &[Vector<F>]) -> Result<Vector<F>> {
        self.algebra.owns(vectors.iter().chain([factors]))?;
        if factors.rank() > vectors.len() {
            return Err(Error::Invalid(format!("{} factors for {} vectors", factors.rank(), vectors.len())));
        }
        self.normal_form(&self.algebra.combine(factors, vectors)?)
    }

    /// In a [quotient](Ring::quotient) ring, the remainder of `vector` by the relations, which is the same for
    /// its whole class. In any other ring, the vector itself.
    pub fn normal_form(&self, vector: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns([vector])?;
        if self.relations.is_empty() {
            return Ok(vector.clone());
        }
        let basis = match self.relations_basis.get() {
            Some(basis) => basis,
            None => {
                let basis = self.basis_with(&[], &Options::new().certify(true))?;
                self.relations_basis.get_or_init(|| basis)
            }
        };
        basis.reduce(vector)
    }
}
