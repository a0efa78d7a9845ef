//! From residues to a polynomial over Q, with as few primes as its numbers allow.
//!
//! `Residues` keeps a big number for each entry and waits for a wide margin. Here there are up to 10⁸ entries,
//! a polynomial has one denominator, and a sample at another prime judges each guess. So the entries stay in
//! machine words, and a guess is made as soon as it is plausible.

use c2z_field::Field;
use c2z_prime::lanes::LaneField;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{AddMul, DivRem};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use super::packed::{Number, Packed, SIGN};
use super::shape::Shape;
use crate::finite::{FiniteField, Lanewise};

/// A residue passes for an integer if it is this many bits shorter than the modulus.
const MARGIN: u32 = 5;

/// Garner's algorithm for a growing list of primes.
pub(super) struct Lifter {
    /// If the coefficients belong to the prime field inside this one, there is nothing to guess.
    base: Option<Lanewise>,
    primes: Vec<Prime>,
    modulus: Natural,
}

struct Prime {
    lanes: LaneField,
    /// The digit for this prime is `own`·lane + Σ `lower[i]`·(digit i).
    own: u64,
    lower: Vec<u64>,
}

impl Lifter {
    pub fn new(base: Option<FiniteField>) -> Self {
        Self { base: base.and_then(Lanewise::new), primes: Vec::new(), modulus: Natural::ONE }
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
        self.primes.push(Prime { lanes, own: field.mul(&inverse, &lanes.decode(1)), lower });
    }

    /// A plausible polynomial with these coefficients, which come as one list for each prime.
    pub fn lift(&self, shape: &Shape, residues: &[Vec<u32>]) -> Option<Packed> {
        if let Some(base) = &self.base {
            let residue =
                |lane: &u32| Some(base.decode(*lane)).filter(|c| *c < base.field().characteristic());
            let words = [Some(1)].into_iter().chain(residues[0].iter().map(residue)).map(|c| Some(c? as u32));
            return Some(Packed {
                shape: shape.clone(),
                width: 1,
                words: words.collect::<Option<_>>()?,
                weight: 0,
            });
        }
        let (width, count) = (self.primes.len(), residues[0].len());
        let mut denominator = Natural::ONE;
        let mut scales: Vec<_> = self.primes.iter().map(|prime| prime.own).collect();
        let (mut digits, mut words) = (vec![0; width], vec![0; width]);
        // A term that shows a new factor of the denominator changes all the others.
        let (mut term, mut unchanged) = (0, 0);
        while unchanged < count {
            words.resize(words.len().max((term + 2) * width), 0);
            let number = &mut words[(term + 1) * width..][..width];
            if self.combine(residues.iter().map(|list| list[term]), &scales, &mut digits, number) {
                (term, unchanged) = (if term + 1 == count { 0 } else { term + 1 }, unchanged + 1);
                continue;
            }
            let bits = self.modulus.significant_bits();
            let factor = match (u128::try_from(&self.modulus), Number(number).short_magnitude()) {
                (Ok(modulus), Some(residue)) => hidden_denominator(modulus, bits, residue).map(Natural::from),
                _ => hidden_denominator(self.modulus.clone(), bits, Number(number).magnitude()),
            };
            denominator *= factor.filter(|factor| *factor != 1u32)?;
            if denominator >= self.modulus {
                return None;
            }
            let halves = denominator.limbs().flat_map(|limb| [limb as u32, (limb >> 32) as u32]);
            words.iter_mut().zip(halves).take(width).for_each(|(word, half)| *word = half);
            for (scale, Prime { lanes, own, .. }) in scales.iter_mut().zip(&self.primes) {
                *scale = lanes.field().mul(own, &Number(&words[..width]).modulo(lanes.field()));
            }
            unchanged = 0;
        }
        words[0] |= u32::from(denominator == 1u32);
        words.shrink_to_fit();
        Some(Packed { shape: shape.clone(), width, words, weight: 0 })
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
            let sum = terms.fold(u64::from(residue) * scales[index], |sum, (a, b)| field.reduce(sum) + a * b);
            digits[index] = field.reduce(sum);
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
        top <= radix(last) >> MARGIN
    }
}

/// The denominator of the fraction with this residue, where Euclid's algorithm meets its largest quotient
/// (Monagan). It is `None` if chance explains that quotient.
fn hidden_denominator<N>(modulus: N, bits: u64, residue: N) -> Option<N>
where
    N: Clone + Ord + From<u64> + AddMul<N, N, Output = N> + DivRem<N, DivOutput = N, RemOutput = N>,
{
    let (mut largest, mut best) = (N::from(16 * bits), None);
    let (mut r0, mut r1, mut t0, mut t1) = (modulus, residue, N::from(0), N::from(1));
    // No later quotient is larger than r0, and a huge one leaves no doubt.
    while r0 > largest && r1 != N::from(0) && largest < N::from(1 << 32) {
        let (quotient, rest) = r0.div_rem(r1.clone());
        if quotient > largest {
            (largest, best) = (quotient.clone(), Some(t1.clone()));
        }
        (r0, r1, t0, t1) = (r1, rest, t1.clone(), t0.add_mul(t1, quotient));
    }
    best
}
