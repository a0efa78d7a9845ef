//! Conway's polynomials, by search.

use c2z_field::Field;
use c2z_field::univariate::Univariate;
use c2z_prime::PrimeField;

use crate::ExtensionError;

const MAX_ELEMENTS: u64 = 1 << 24;

/// The first polynomial of its degree, in Conway's order, whose root generates the multiplicative group and
/// whose norm to each subfield is a root of that subfield's polynomial.
pub(crate) fn polynomial(field: &PrimeField, degree: u32) -> Result<Vec<u64>, ExtensionError> {
    let (polynomials, p) = (Univariate(field), field.modulus());
    let size = p.checked_pow(degree).filter(|&size| size <= MAX_ELEMENTS);
    let units = size.ok_or(ExtensionError::TooManyElements)? - 1;
    let mut subfields = Vec::new();
    for prime in prime_factors(degree.into()) {
        let smaller = degree / prime as u32;
        subfields.push((units / (p.pow(smaller) - 1), polynomial(field, smaller)?));
    }
    let compatible = |f: &Vec<u64>| {
        subfields.iter().all(|(exponent, smaller)| {
            let norm = polynomials.pow_mod(&polynomials.x(), *exponent, f);
            let horner =
                |high: Vec<u64>, c| polynomials.sub(&polynomials.mul_mod(&high, &norm, f), &[field.neg(c)]);
            smaller.iter().rev().fold(Vec::new(), horner).is_empty()
        })
    };
    // Only in a field can x have so large an order, so this tests irreducibility too.
    let primes = prime_factors(units);
    let primitive = |f: &Vec<u64>| {
        let is_one = |exponent| polynomials.pow_mod(&polynomials.x(), exponent, f) == [1];
        is_one(units) && !primes.iter().any(|prime| is_one(units / prime))
    };
    // The norm to the prime field is the last digit, so above degree 1 that digit is known.
    let (first, step) = if degree > 1 { (field.neg(&polynomial(field, 1)?[0]), p) } else { (0, 1) };
    let mut candidates = (first..=units).step_by(step as usize).map(|rank| candidate(field, degree, rank));
    candidates.find(|f| compatible(f) && primitive(f)).ok_or(ExtensionError::Constant)
}

/// The coefficients are the digits of `rank`, with alternating signs.
fn candidate(field: &PrimeField, degree: u32, rank: u64) -> Vec<u64> {
    let coefficient = |i| {
        let digit = rank / field.modulus().pow(i) % field.modulus();
        if (degree - i) % 2 == 1 { field.neg(&digit) } else { digit }
    };
    (0..degree).map(coefficient).chain([1]).collect()
}

fn prime_factors(mut n: u64) -> Vec<u64> {
    let (mut primes, mut divisor) = (Vec::new(), 2);
    while divisor * divisor <= n {
        if n.is_multiple_of(divisor) {
            primes.push(divisor);
            n /= divisor;
        } else {
            divisor += 1;
        }
    }
    primes.extend((n > 1).then_some(n));
    primes.dedup();
    primes
}
