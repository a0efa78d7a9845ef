//! The fraction behind a residue, found where Euclid's algorithm meets its largest quotient (Monagan).

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{AddMul, DivRem};
use malachite::base::num::logic::traits::SignificantBits;

use crate::packed::PackedInteger;

/// The denominator of the fraction. It is `None` if chance explains the largest quotient.
pub(crate) fn hidden_denominator(modulus: &Natural, residue: PackedInteger<'_>) -> Option<Natural> {
    let by_chance = 16 * modulus.significant_bits();
    if let (Ok(modulus), Some(residue)) = (u128::try_from(modulus), residue.short_magnitude()) {
        return at_largest_quotient(modulus, residue, by_chance).map(Natural::from);
    }
    let residue = residue.magnitude();
    let (a, b) = past_small_quotients(modulus.to_limbs_asc(), residue.to_limbs_asc(), by_chance);
    // Nearly every call ends here, at a fraction of the cost of the cofactors.
    at_largest_quotient(a, b, by_chance)?;
    at_largest_quotient(modulus.clone(), residue, by_chance)
}

fn at_largest_quotient<N>(modulus: N, residue: N, by_chance: u64) -> Option<N>
where
    N: Clone + Ord + From<u64> + AddMul<N, N, Output = N> + DivRem<N, DivOutput = N, RemOutput = N>,
{
    let (mut largest, mut best) = (N::from(by_chance), None);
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

/// Two later remainders of Euclid's algorithm for `a > b`, such that no quotient before them passes `bound`.
///
/// By Lehmer's method, the leading bits give many quotients before the whole numbers are touched.
fn past_small_quotients(mut a: Vec<u64>, mut b: Vec<u64>, bound: u64) -> (Natural, Natural) {
    b.resize(a.len(), 0);
    while let [.., a_low, a_high] = a[..] {
        let head = |low: u64, high: u64| {
            ((u128::from(high) << 64 | u128::from(low)) << a_high.leading_zeros() >> 66) as i64
        };
        let (mut x, mut y) = (head(a_low, a_high), head(b[a.len() - 2], b[a.len() - 1]));
        let (mut first, mut second) = ([1, 0], [0, 1]);
        // A quotient is certain if both ends of the range that the heads leave give it.
        while y + second[0] > 0 && y + second[1] > 0 {
            let quotient = (x + first[0]) / (y + second[0]);
            if quotient as u64 > bound || quotient != (x + first[1]) / (y + second[1]) {
                break;
            }
            (first, second) = (second, [0, 1].map(|i| first[i] - quotient * second[i]));
            (x, y) = (y, x - quotient * y);
        }
        if first[1] == 0 {
            break;
        }
        let mut carries = [0i128; 2];
        for (a, b) in a.iter_mut().zip(&mut b) {
            for (carry, [u, v]) in carries.iter_mut().zip([first, second]) {
                *carry = (*carry >> 64) + i128::from(u) * i128::from(*a) + i128::from(v) * i128::from(*b);
            }
            [*a, *b] = carries.map(|carry| carry as u64);
        }
        while a.pop_if(|top| *top == 0).is_some() {
            b.pop();
        }
    }
    (Natural::from_owned_limbs_asc(a), Natural::from_owned_limbs_asc(b))
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;

    use super::*;

    #[test]
    fn lehmer_stops_on_euclids_way_and_before_a_large_quotient() {
        let mut random = Random::new(1);
        for large_at in (0..400).step_by(7) {
            // The remainders are built from the last quotient up.
            let mut remainders = vec![Natural::from(0u32), Natural::from(1u32)];
            for step in 0..400 {
                let quotient = if step == large_at { 5000 << (step % 50) } else { 1 + random.below(9) };
                remainders.push(&remainders[step] + &remainders[step + 1] * Natural::from(quotient));
            }
            let (a, b) =
                past_small_quotients(remainders[401].to_limbs_asc(), remainders[400].to_limbs_asc(), 4999);
            let stop = remainders.windows(2).position(|pair| pair[0] == b && pair[1] == a).unwrap();
            assert!(stop > large_at && (stop < 350 || large_at > 300), "{large_at} {stop}");
        }
    }
}
