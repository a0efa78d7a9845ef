/// Miller and Rabin's test. The first twelve primes as bases decide every number below 2⁶⁴, and the first
/// four every number below 3 215 031 751.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|base| n.is_multiple_of(*base)) {
        return BASES.contains(&n);
    }
    let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    let bases = if n < 3_215_031_751 { &BASES[..4] } else { &BASES[..] };
    bases.iter().all(|&base| {
        let power = (0..=odd.ilog2())
            .rev()
            .fold(1, |x, bit| mul(mul(x, x), if odd >> bit & 1 == 1 { base } else { 1 }));
        power == 1
            || std::iter::successors(Some(power), |&x| Some(mul(x, x)))
                .take(twos as usize)
                .any(|x| x == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::is_prime;

    #[test]
    fn agrees_with_trial_division() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
    }

    #[test]
    fn sees_through_strong_pseudoprimes() {
        assert!(!is_prime(151 * 751 * 28351));
        assert!(!is_prime(149_491 * 747_451 * 34_233_211));
        assert!(is_prime((1 << 61) - 1) && is_prime((1 << 63) - 25));
    }
}
