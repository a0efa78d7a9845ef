use c2z_field::Field;
use c2z_prime::PrimeField;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivRem};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

/// A fraction counts as found when it is this many bits shorter than the modulus. A residue that belongs
/// to a longer fraction passes with a chance of about 2^-MARGIN.
const MARGIN: u64 = 40;

/// The residue of `a`, or `None` if the prime divides its denominator.
pub fn reduce(a: &Rational, field: &PrimeField) -> Option<u64> {
    let mut size = remainder(a.numerator_ref(), field);
    if *a.denominator_ref() != 1u32 {
        size = field.div(&size, &remainder(a.denominator_ref(), field))?;
    }
    Some(if *a < 0u32 { field.neg(&size) } else { size })
}

fn remainder(n: &Natural, field: &PrimeField) -> u64 {
    if let Ok(word) = u64::try_from(n) {
        return field.reduce(word);
    }
    u64::try_from(&(n % Natural::from(field.modulus()))).expect("a remainder is below its modulus")
}

/// The fractions with these residues, if all are so short that one prime of 31 bits tells them apart.
pub(crate) fn short_fractions(field: &PrimeField, residues: &[u64]) -> Option<Vec<Rational>> {
    const NUMERATOR: i64 = 1 << 16;
    const DENOMINATOR: i64 = 1 << 11;
    let fraction = |&residue: &u64| {
        let (mut r0, mut r1, mut t0, mut t1) = (field.modulus() as i64, residue as i64, 0i64, 1i64);
        if r0 - r1 <= NUMERATOR {
            return Some(Rational::from(r1 - r0));
        }
        while r1 > NUMERATOR {
            (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 - r0 / r1 * t1);
        }
        (t1.abs() <= DENOMINATOR)
            .then(|| if t1 == 1 { Rational::from(r1) } else { Rational::from_signeds(r1, t1) })
    };
    residues.iter().map(fraction).collect()
}

/// A list of rational numbers, known modulo a growing product of primes.
#[derive(Clone, Debug)]
pub struct Residues {
    modulus: Natural,
    residues: Vec<Natural>,
    /// The fractions found so far, from the start of the list. Each new prime tests them again.
    found: Vec<Rational>,
    /// The bits of the modulus when it was last too short.
    failed_at: u64,
}

impl Default for Residues {
    fn default() -> Self {
        Self { modulus: Natural::ONE, residues: Vec::new(), found: Vec::new(), failed_at: 0 }
    }
}

impl Residues {
    /// Takes in the numbers modulo one more prime. A prime that was used before changes nothing.
    pub fn add(&mut self, field: &PrimeField, values: &[u64]) {
        let Some(inverse) = field.inv(&remainder(&self.modulus, field)) else { return };
        self.residues.resize(values.len(), Natural::ZERO);
        for (residue, value) in self.residues.iter_mut().zip(values) {
            let digit = field.mul(&field.sub(value, &remainder(residue, field)), &inverse);
            residue.add_mul_assign(&self.modulus, Natural::from(digit));
        }
        self.modulus *= Natural::from(field.modulus());
        let agree = self.found.iter().zip(values).take_while(|(a, value)| reduce(a, field) == Some(**value));
        self.found.truncate(agree.count());
    }

    /// The numbers, once the primes are enough for all of them. It leaves the list empty then.
    ///
    /// Neighbours often share a denominator, so the last one is tried first. That needs fewer primes than
    /// a fraction of its own, and no division chain.
    pub fn rationals(&mut self) -> Option<Vec<Rational>> {
        // A failure costs the square of the length, and a prime only the length, so long numbers are tried less often.
        let bits = self.modulus.significant_bits();
        if bits < self.failed_at + self.failed_at / 16 {
            return None;
        }
        self.failed_at = bits;
        let mut shared = self.found.last().map_or(Natural::ONE, Rational::to_denominator);
        for residue in &self.residues[self.found.len()..] {
            let scaled = residue * &shared % &self.modulus;
            let fraction = match self.fraction(&scaled) {
                Some(fraction) => {
                    let value = &fraction / Rational::from(&shared);
                    shared *= fraction.into_denominator();
                    if shared.significant_bits() + MARGIN > self.modulus.significant_bits() {
                        shared = value.to_denominator();
                    }
                    value
                }
                None => {
                    let value = self.fraction(residue)?;
                    shared = value.to_denominator();
                    value
                }
            };
            self.found.push(fraction);
        }
        Some(std::mem::take(self).found)
    }

    /// The short fraction with this residue: where Euclid's algorithm meets a huge quotient (Monagan).
    fn fraction(&self, residue: &Natural) -> Option<Rational> {
        let room = self.modulus.significant_bits().checked_sub(MARGIN)?;
        let (mut r0, mut r1) = (self.modulus.clone(), residue.clone());
        let (mut t0, mut t1, mut positive) = (Natural::ZERO, Natural::ONE, true);
        while r1.significant_bits() + t1.significant_bits() > room {
            if t1.significant_bits() > room {
                return None;
            }
            let (quotient, rest) = r0.div_rem(&r1);
            t0.add_mul_assign(&t1, quotient);
            (r0, r1, t0, t1, positive) = (r1, rest, t1, t0, !positive);
        }
        Some(Rational::from_sign_and_naturals(positive, r1, t1))
    }
}
