//! Vectors at an image of their field: modulo a prime, with numbers for the parameters.

use c2z_field::{Digest, Image};

use crate::sorting::sort_by;
use crate::{Algebra, Field, Term, Vector};

/// A ring over a finite field, with some vectors of it.
type Mapped<F> = (Algebra<<F as Field>::Image>, Vec<Vector<<F as Field>::Image>>);

impl<F: Field> Algebra<F> {
    pub fn has_images(&self) -> bool {
        self.field.image(&[], 0).is_some()
    }

    /// The coefficients of `vectors`, one after another.
    pub fn coefficients(&self, vectors: &[&Vector<F>]) -> Vec<F::Element> {
        vectors.iter().flat_map(|vector| &vector.terms).map(|term| term.coefficient.clone()).collect()
    }

    /// `seed`, made to depend on the monomials of `vectors`. The field makes an image depend on their coefficients.
    pub fn seed_for(&self, vectors: &[&Vector<F>], seed: u64) -> u64 {
        let mut digest = Digest::new(seed);
        for vector in vectors {
            digest.absorb(vector.terms.len() as u64);
            for Term { monomial, component, .. } in &vector.terms {
                digest.absorb(u64::from(component.0) << 32 | monomial.powers().len() as u64);
                monomial.powers().for_each(|(variable, exponent)| {
                    digest.absorb((variable as u64) << 32 | u64::from(exponent))
                });
            }
        }
        digest.random().word()
    }

    /// The coefficients of `vectors` at a [confirming image](Field::confirming_image) for a computation with them.
    pub fn confirming_coefficients(&self, vectors: &[&Vector<F>], seed: u64) -> Option<Image<F::Image>> {
        self.image_of_coefficients(vectors, vectors.len(), seed)
    }

    fn image_of_coefficients(
        &self,
        vectors: &[&Vector<F>],
        inputs: usize,
        seed: u64,
    ) -> Option<Image<F::Image>> {
        if !self.has_images() {
            return None;
        }
        let (degree_bits, seed) = (self.bezout_bits(&vectors[..inputs]), self.seed_for(vectors, seed));
        self.field.confirming_image(&self.coefficients(vectors), degree_bits, seed)
    }

    /// `vectors` at a confirming image for a computation with the first `inputs` of them.
    pub fn confirming_image(&self, vectors: &[&Vector<F>], inputs: usize, seed: u64) -> Option<Mapped<F>> {
        let Image { field, elements } = self.image_of_coefficients(vectors, inputs, seed)?;
        let (algebra, mut elements) =
            (Algebra::new(field, self.variables.clone(), self.order.clone()), elements.into_iter());
        let mapped = |vector: &&Vector<F>| {
            let terms = vector.terms.iter().zip(&mut elements);
            let term = |(term, coefficient): (&Term<_>, _)| Term {
                coefficient,
                monomial: term.monomial.clone(),
                component: term.component,
            };
            algebra.sorted_vector(terms.map(term).collect())
        };
        let vectors = vectors.iter().map(mapped).collect();
        Some((algebra, vectors))
    }

    /// The bits of Bézout's bound on the degree of a resultant of `vectors` in their coefficients: their number,
    /// times the product of the highest degrees, one for each variable. A Gröbner basis seldom goes beyond it.
    fn bezout_bits(&self, vectors: &[&Vector<F>]) -> u32 {
        let mut degrees: Vec<_> = vectors.iter().map(|vector| vector.degree().unwrap_or(0).max(1)).collect();
        sort_by(&mut degrees, |a, b| b.cmp(a));
        degrees.truncate(self.variables.len());
        let bound = degrees
            .into_iter()
            .fold(vectors.len() as u128 + 1, |bound, degree| bound.saturating_mul(degree.into()));
        bound.ilog2() + 1
    }
}
