//! Factors of monic polynomials over a prime field, after Cantor and Zassenhaus.

use c2z_field::Random;
use c2z_prime::PrimeField;

use crate::polynomials::Over;

/// The product of all irreducible factors of one degree.
pub(crate) struct EqualDegree {
    pub product: Vec<u64>,
    pub degree: usize,
}

/// Parts a square-free polynomial by the degrees of its factors. Those of degree d divide x^(p^d) − x.
pub(crate) fn distinct_degrees(field: &PrimeField, monic: &[u64]) -> Vec<EqualDegree> {
    let over = Over(field);
    let (mut rest, mut power, mut parts) = (monic.to_vec(), over.x(), Vec::new());
    let mut degree = 1;
    while 2 * degree < rest.len() {
        power = over.pow_mod(&power, field.modulus(), &rest);
        let product = over.gcd(rest.clone(), over.sub(&power, &over.x()));
        if product.len() > 1 {
            rest = over.quotient(rest, &product);
            parts.push(EqualDegree { product, degree });
        }
        degree += 1;
    }
    if rest.len() > 1 {
        parts.push(EqualDegree { degree: rest.len() - 1, product: rest });
    }
    parts
}

impl EqualDegree {
    pub fn count(&self) -> usize {
        (self.product.len() - 1) / self.degree
    }

    /// The factors themselves, for an odd prime. The norm of a random residue is a square modulo about half
    /// of them.
    pub fn split(self, field: &PrimeField, random: &mut Random) -> Vec<Vec<u64>> {
        let (over, p) = (Over(field), field.modulus());
        let (mut waiting, mut factors) = (vec![self.product], Vec::new());
        while let Some(product) = waiting.pop() {
            if product.len() == self.degree + 1 {
                factors.push(product);
                continue;
            }
            let residue = over.trim(product[1..].iter().map(|_| random.below(p)).collect());
            let norm = (1..self.degree).fold(residue.clone(), |norm, _| {
                over.mul_mod(&over.pow_mod(&norm, p, &product), &residue, &product)
            });
            let squares = over.gcd(product.clone(), over.sub(&over.pow_mod(&norm, p / 2, &product), &[1]));
            waiting.extend([over.quotient(product, &squares), squares].into_iter().filter(|a| a.len() > 1));
        }
        factors
    }
}

pub(crate) fn is_irreducible(field: &PrimeField, monic: &[u64]) -> bool {
    Over(field).is_square_free(monic) && distinct_degrees(field, monic)[0].degree == monic.len() - 1
}

/// The roots, if they are distinct and all lie in the field.
pub(crate) fn all_roots(field: &PrimeField, monic: &[u64], random: &mut Random) -> Option<Vec<u64>> {
    let over = Over(field);
    (over.pow_mod(&over.x(), field.modulus(), monic) == over.rem(over.x(), monic)).then(|| {
        let factors = EqualDegree { product: monic.to_vec(), degree: 1 }.split(field, random);
        factors.iter().map(|linear| field.reduce(field.modulus() - linear[0])).collect()
    })
}
