//! Large fields around a small prime field: polynomials in t, modulo an irreducible one of prime degree.

use smallvec::{SmallVec, smallvec};

use crate::{Field, Random};

/// The coefficients of a polynomial in t, from low to high, as many as the degree of the modulus.
pub type Residue<F> = SmallVec<[<F as Field>::Element; 4]>;

/// The residues modulo a monic polynomial.
#[derive(Clone, Debug)]
pub struct Residues<'a, F: Field> {
    field: &'a F,
    /// The modulus without its leading one.
    pub modulus: Residue<F>,
}

/// The degrees that [`Residues::irreducible`] takes, up to that of a field of 2⁶⁷ elements.
pub const DEGREES: [usize; 20] = [1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67];

impl<'a, F: Field> Residues<'a, F> {
    /// A random modulus that is irreducible over the prime field of `field`. Its degree is one of [`DEGREES`].
    pub fn irreducible(field: &'a F, degree: usize, random: &mut Random) -> Self {
        loop {
            let candidate = Self { field, modulus: (0..degree).map(|_| random.integer_in(field)).collect() };
            if degree == 1 || candidate.is_irreducible() {
                return candidate;
            }
        }
    }

    /// If k steps of Frobenius's map fix t, the degree of each factor divides k. For a prime k that leaves the
    /// modulus itself, or linear factors alone, and then already one step fixes t.
    fn is_irreducible(&self) -> bool {
        let mut t = self.zero();
        t[1] = self.field.one();
        let frobenius = |a: &Residue<F>| self.pow(a, self.field.characteristic());
        let once = frobenius(&t);
        once != t && (1..self.modulus.len()).fold(once, |power, _| frobenius(&power)) == t
    }

    pub fn zero(&self) -> Residue<F> {
        smallvec![self.field.zero(); self.modulus.len()]
    }

    pub fn one(&self) -> Residue<F> {
        let mut one = self.zero();
        one[0] = self.field.one();
        one
    }

    pub fn mul(&self, a: &Residue<F>, b: &Residue<F>) -> Residue<F> {
        let (field, degree) = (self.field, self.modulus.len());
        let mut product: Residue<F> = smallvec![field.zero(); 2 * degree - 1];
        for (shift, coefficient) in
            a.iter().enumerate().filter(|(_, coefficient)| !field.is_zero(coefficient))
        {
            field.sub_scaled(&mut product[shift..], &field.neg(coefficient), b);
        }
        self.reduce(product)
    }

    /// The residue of a polynomial that has as many coefficients as a product.
    pub fn reduce(&self, mut product: Residue<F>) -> Residue<F> {
        let field = self.field;
        for shift in (0..self.modulus.len() - 1).rev() {
            if let Some(top) = product.pop().filter(|top| !field.is_zero(top)) {
                field.sub_scaled(&mut product[shift..], &top, &self.modulus);
            }
        }
        product
    }

    /// The exponent must be positive.
    fn pow(&self, a: &Residue<F>, exponent: u64) -> Residue<F> {
        (0..exponent.ilog2()).rev().fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }
}
