//! Factors of monic polynomials over a prime field, after Cantor and Zassenhaus.

use c2z_field::univariate::Univariate;
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;

/// The product of all irreducible factors of one degree.
pub(crate) struct EqualDegree {
    pub product: Vec<u64>,
    pub degree: usize,
}

/// The p-th power modulo a polynomial. It is linear, so with its matrix it costs as much as one product.
struct Frobenius<'a> {
    field: &'a PrimeField,
    /// The p-th power of each power of x.
    rows: Vec<Vec<u64>>,
}

impl<'a> Frobenius<'a> {
    fn new(field: &'a PrimeField, monic: &[u64]) -> Self {
        let polynomials = Univariate(field);
        let x_to_the_p = polynomials.pow_mod(&polynomials.x(), field.modulus(), monic);
        let rows =
            std::iter::successors(Some(vec![1]), |row| Some(polynomials.mul_mod(&x_to_the_p, row, monic)));
        Self { field, rows: rows.take(monic.len() - 1).collect() }
    }

    fn apply(&self, a: &[u64]) -> Vec<u64> {
        let mut power = vec![0; self.rows.len()];
        for (c, row) in a.iter().zip(&self.rows) {
            self.field.sub_scaled(&mut power, &self.field.neg(c), row);
        }
        Univariate(self.field).trim(power)
    }
}

/// Parts a square-free polynomial by the degrees of its factors. Those of degree d divide x^(p^d) − x.
pub(crate) fn distinct_degrees(field: &PrimeField, monic: &[u64]) -> Vec<EqualDegree> {
    let polynomials = Univariate(field);
    let (mut rest, mut power, mut parts) = (monic.to_vec(), polynomials.x(), Vec::new());
    let (frobenius, mut degree) = (Frobenius::new(field, monic), 1);
    while 2 * degree < rest.len() {
        power = frobenius.apply(&power);
        let product = polynomials.gcd(&rest, &polynomials.sub(&power, &polynomials.x()));
        if product.len() > 1 {
            rest = polynomials.quotient(rest, &product);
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
        let (polynomials, p) = (Univariate(field), field.modulus());
        let (mut waiting, mut factors) = (vec![self.product], Vec::new());
        while let Some(product) = waiting.pop() {
            if product.len() == self.degree + 1 {
                factors.push(product);
                continue;
            }
            let residue = polynomials.trim(product[1..].iter().map(|_| random.below(p)).collect());
            let mut norm = residue.clone();
            if self.degree > 1 {
                let frobenius = Frobenius::new(field, &product);
                (1..self.degree)
                    .for_each(|_| norm = polynomials.mul_mod(&frobenius.apply(&norm), &residue, &product));
            }
            let squares = polynomials
                .gcd(&product, &polynomials.sub(&polynomials.pow_mod(&norm, p / 2, &product), &[1]));
            waiting.extend(
                [polynomials.quotient(product, &squares), squares].into_iter().filter(|a| a.len() > 1),
            );
        }
        factors
    }
}

pub(crate) fn is_irreducible(field: &PrimeField, monic: &[u64]) -> bool {
    Univariate(field).is_square_free(monic) && distinct_degrees(field, monic)[0].degree == monic.len() - 1
}

/// The roots, if they are distinct and all lie in the field.
pub(crate) fn all_roots(field: &PrimeField, monic: &[u64], random: &mut Random) -> Option<Vec<u64>> {
    let polynomials = Univariate(field);
    (polynomials.pow_mod(&polynomials.x(), field.modulus(), monic) == polynomials.rem(polynomials.x(), monic))
        .then(|| {
            let factors = EqualDegree { product: monic.to_vec(), degree: 1 }.split(field, random);
            factors.iter().map(|linear| field.reduce(field.modulus() - linear[0])).collect()
        })
}
