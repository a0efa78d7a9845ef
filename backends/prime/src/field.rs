use c2z_field::{Field, Pivots, Random, Row, SparseRow, Team};
use num_integer::Integer;

use crate::kernels::{self, Kernel};
use crate::primality::is_prime;

/// The integers modulo a prime below 2⁶³. An element is its least non-negative residue.
///
/// Primes below 2³¹ run on the vector kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    modulus: u64,
    /// ⌊(2⁶⁴ − 1) / modulus⌋, for Barrett's reduction.
    reciprocal: u64,
    kernel: Kernel,
}

/// Why a number is not the modulus of a [`PrimeField`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModulusError {
    /// The number is 0, 1 or composite.
    #[error("the characteristic {0} is not a prime")]
    NotPrime(u64),
    /// The number is 2⁶³ or more.
    #[error("the characteristic {0} is not below 2^63")]
    TooLarge(u64),
}

impl PrimeField {
    /// The field with `modulus` elements, on the fastest kernel of this processor.
    pub fn new(modulus: u64) -> Result<Self, ModulusError> {
        if modulus >> 63 != 0 {
            return Err(ModulusError::TooLarge(modulus));
        }
        if !is_prime(modulus) {
            return Err(ModulusError::NotPrime(modulus));
        }
        Ok(Self { modulus, reciprocal: u64::MAX / modulus, kernel: Kernel::preferred() })
    }

    /// A field for images: its prime is drawn from the 26 million between 3·2²⁹ and 2³¹.
    pub fn random(random: &mut Random) -> Self {
        loop {
            if let Ok(field) = Self::new(((3 << 29) + random.below(1 << 29)) | 1) {
                return field;
            }
        }
    }

    /// The same field on another kernel, or `None` if this processor lacks it. No result depends on it.
    pub fn with_kernel(self, kernel: Kernel) -> Option<Self> {
        kernel.is_available().then_some(Self { kernel, ..self })
    }

    /// The kernel in use. This processor has it.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The prime.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The residue of `n`.
    #[inline]
    pub fn reduce(&self, n: u64) -> u64 {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        self.fold(n - quotient * self.modulus)
    }

    fn nearest_to_zero(&self, a: u64) -> i64 {
        if a > self.modulus / 2 { a as i64 - self.modulus as i64 } else { a as i64 }
    }

    /// The residue of a number below twice the modulus.
    #[inline]
    fn fold(&self, n: u64) -> u64 {
        n.min(n.wrapping_sub(self.modulus))
    }
}

impl Field for PrimeField {
    type Element = u64;
    type Image = Self;
    const IS_PRECOMPILED: bool = true;

    fn name(&self) -> String {
        format!("ZZ/{}", self.modulus)
    }

    fn characteristic(&self) -> u64 {
        self.modulus
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn contains(&self, a: &u64) -> bool {
        *a < self.modulus()
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + (self.modulus - b))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.fold(self.modulus - a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if self.modulus >> 32 == 0 {
            self.reduce(a * b)
        } else {
            (u128::from(*a) * u128::from(*b) % u128::from(self.modulus)) as u64
        }
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        if *a <= 1 {
            return (*a == 1).then_some(1);
        }
        // The cofactors of Euclid's algorithm alternate in sign, so their sizes are enough.
        let (mut r0, mut r1, mut t0, mut t1, mut negative) = (self.modulus, *a, 0, 1, false);
        while r1 > 1 {
            let (quotient, remainder) = r0.div_rem(&r1);
            (r0, r1, t0, t1, negative) = (r1, remainder, t1, t0 + quotient * t1, !negative);
        }
        Some(if negative { self.modulus - t1 } else { t1 })
    }

    /// Writes the representative nearest to zero.
    fn format(&self, a: &u64) -> String {
        self.nearest_to_zero(*a).to_string()
    }

    fn write(&self, a: &u64, out: &mut String) {
        out.push_str(itoa::Buffer::new().format(self.nearest_to_zero(*a)));
    }

    #[inline]
    fn integer(&self, n: i64) -> u64 {
        let magnitude = self.reduce(n.unsigned_abs());
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    fn eliminate(&self, pivots: &Pivots<'_, u64>, rows: &[Row<'_, u64>]) -> Vec<SparseRow<u64>> {
        kernels::eliminate(self, pivots, rows)
    }

    fn dense_rank(&self, width: usize, rows: &[Row<'_, u64>], team: &Team<'_>) -> Option<usize> {
        (self.modulus >> 31 == 0).then(|| kernels::dense_rank(self, width, rows, team))
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::field_laws;

    use super::*;

    field_laws!(two, PrimeField::new(2).unwrap());
    field_laws!(small, PrimeField::new(32003).unwrap());
    field_laws!(largest_for_vectors, PrimeField::new((1 << 31) - 1).unwrap());
    field_laws!(largest_half_word, PrimeField::new((1 << 32) - 5).unwrap());
    field_laws!(largest, PrimeField::new((1 << 63) - 25).unwrap());

    #[test]
    fn refuses_what_is_no_small_prime() {
        assert_eq!(PrimeField::new(32001), Err(ModulusError::NotPrime(32001)));
        assert_eq!(PrimeField::new(u64::MAX - 58), Err(ModulusError::TooLarge(u64::MAX - 58)));
    }

    #[test]
    fn writes_symmetric_residues() {
        let field = PrimeField::new(7).unwrap();
        assert_eq!([3, 4, 6].map(|a| field.format(&a)), ["3", "-3", "-1"]);
    }
}
