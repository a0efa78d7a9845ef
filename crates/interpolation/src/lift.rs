//! From residues to a polynomial over Q, with as few primes as its numbers allow.
//!
//! `Residues` keeps a big number for each entry and waits for a wide margin. Here there are up to 10⁸ entries,
//! a polynomial has one denominator, and a sample at another prime tests each guess. So the entries stay in
//! machine words, and a guess is made as soon as it is plausible.

use c2z_field::Field;
use c2z_prime::lanes::LaneField;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::basic::traits::One;

use crate::finite::{FiniteField, Lanewise};
use crate::monomials::Monomials;
use crate::packed::{PackedInteger, PackedPolynomial, SIGN};
use crate::quotients::hidden_denominator;
use crate::tuning::INTEGER_MARGIN;

/// Garner's algorithm for a growing list of primes.
pub(crate) struct Lifter {
    /// If the coefficients belong to the prime field inside this one, there is nothing to guess.
    base: Option<Lanewise>,
    primes: Vec<GarnerDigit>,
    modulus: Natural,
}

struct GarnerDigit {
    lanes: LaneField,
    /// The digit for this prime is `own`·lane + Σ `lower[i]`·(digit i).
    own: u64,
    lower: Vec<u64>,
}

impl Lifter {
    pub fn new(base: Option<FiniteField>) -> Self {
        Self { base: base.and_then(Lanewise::new), primes: Vec::new(), modulus: Natural::ONE }
    }

    pub fn primes(&self) -> usize {
        self.primes.len()
    }

    pub fn add(&mut self, lanes: Lanewise) {
        let Some(&lanes) = lanes.kernels().filter(|_| self.base.is_none()) else { return };
        let field = lanes.field();
        let (mut lower, mut place) = (Vec::new(), 1);
        for prime in &self.primes {
            lower.push(field.neg(&place));
            place = field.reduce(place * prime.lanes.field().modulus());
        }
        let inverse = field.inv(&place).expect("no prime comes twice");
        field.scale(&mut lower, &inverse);
        self.modulus *= Natural::from(field.modulus());
        self.primes.push(GarnerDigit { lanes, own: field.mul(&inverse, &lanes.decode(1)), lower });
    }

    /// A plausible polynomial with these coefficients, which come as one list for each prime.
    pub fn lift(&self, monomials: &Monomials, residues: &[Vec<u32>]) -> Option<PackedPolynomial> {
        if let Some(base) = &self.base {
            let residue =
                |lane: &u32| Some(base.decode(*lane)).filter(|c| *c < base.field().characteristic());
            let words = [Some(1)].into_iter().chain(residues[0].iter().map(residue)).map(|c| Some(c? as u32));
            return Some(PackedPolynomial {
                monomials: monomials.clone(),
                width: 1,
                words: words.collect::<Option<_>>()?,
                weight: 0,
            });
        }
        self.lift_over(Natural::ONE, monomials, residues)
    }

    /// The same for a polynomial whose denominator may be much like `hint`. It then takes primes only for its
    /// numerators and for the factors in which the two differ.
    pub fn lift_near(
        &self,
        hint: &Natural,
        monomials: &Monomials,
        residues: &[Vec<u32>],
    ) -> Option<PackedPolynomial> {
        let padded = self.lift_over(hint.clone(), monomials, residues)?;
        let numbers = padded.words.chunks(padded.width).map(|words| PackedInteger(words).magnitude());
        let common = numbers.reduce(Gcd::gcd)?;
        self.lift_over(padded.denominator().magnitude() / common, monomials, residues)
    }

    /// A plausible polynomial over a multiple of `denominator`.
    fn lift_over(
        &self,
        mut denominator: Natural,
        monomials: &Monomials,
        residues: &[Vec<u32>],
    ) -> Option<PackedPolynomial> {
        let (width, count) = (self.primes.len(), residues[0].len());
        let (mut digits, mut words) = (vec![0; width], vec![0; width]);
        let mut scales = self.scales(&denominator, &mut words)?;
        // A term that shows a new factor of the denominator changes all the others.
        let (mut term, mut unchanged) = (0, 0);
        while unchanged < count {
            words.resize(words.len().max((term + 2) * width), 0);
            let number = &mut words[(term + 1) * width..][..width];
            if self.combine(residues.iter().map(|list| list[term]), &scales, &mut digits, number) {
                (term, unchanged) = (if term + 1 == count { 0 } else { term + 1 }, unchanged + 1);
                continue;
            }
            let factor = hidden_denominator(&self.modulus, PackedInteger(number));
            denominator *= factor.filter(|factor| *factor != 1u32)?;
            (scales, unchanged) = (self.scales(&denominator, &mut words[..width])?, 0);
        }
        words.shrink_to_fit();
        Some(PackedPolynomial { monomials: monomials.clone(), width, words, weight: 0 })
    }

    /// Writes `denominator` to `words`, unless it is too large. Returns what multiplies each residue by it.
    fn scales(&self, denominator: &Natural, words: &mut [u32]) -> Option<Vec<u64>> {
        let halves = denominator.limbs().flat_map(|limb| [limb as u32, (limb >> 32) as u32]);
        words.iter_mut().zip(halves).for_each(|(word, half)| *word = half);
        let scale = |GarnerDigit { lanes, own, .. }: &GarnerDigit| match *denominator == 1u32 {
            true => *own,
            false => lanes.field().mul(own, &PackedInteger(words).modulo(lanes.field())),
        };
        (*denominator < self.modulus).then(|| self.primes.iter().map(scale).collect())
    }

    /// Writes the number nearest to zero that has these residues, and tells whether it is short.
    fn combine(
        &self,
        residues: impl Iterator<Item = u32>,
        scales: &[u64],
        digits: &mut [u64],
        number: &mut [u32],
    ) -> bool {
        for (index, (residue, prime)) in residues.zip(&self.primes).enumerate() {
            let field = prime.lanes.field();
            let terms = prime.lower.iter().zip(&*digits);
            let sum = terms
                .fold(u128::from(u64::from(residue) * scales[index]), |sum, (a, b)| sum + u128::from(a * b));
            digits[index] = field.reduce(field.reduce((sum >> 32) as u64) << 32 | u64::from(sum as u32));
        }
        let last = self.primes.len() - 1;
        let radix = |index: usize| self.primes[index].lanes.field().modulus() as i64;
        let negative = digits[last] as i64 > radix(last) / 2;
        let top = if negative { radix(last) - digits[last] as i64 } else { digits[last] as i64 };
        number[0] = top as u32;
        for index in (0..last).rev() {
            let mut carry = if negative { -(digits[index] as i64) } else { digits[index] as i64 };
            for word in &mut number[..last - index] {
                carry += i64::from(*word) * radix(index);
                (*word, carry) = (carry as u32, carry >> 32);
            }
            number[last - index] = carry as u32;
        }
        number[last] |= if negative { SIGN } else { 0 };
        top <= radix(last) >> INTEGER_MARGIN
    }
}
