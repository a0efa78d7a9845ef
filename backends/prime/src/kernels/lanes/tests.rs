//! Each kernel against the scalar field.

use std::array::from_fn;

use c2z_field::Random;

use super::*;
use crate::Kernel;

/// Calls `check` with 12 vectors that are rich in 0 and −1, for each kernel and several primes.
fn for_each_kernel(check: impl Fn(&LaneField, &PrimeField, &[Lanes], &mut Random)) {
    for (kernel, prime) in Kernel::available().flat_map(|k| [3, 32003, (1 << 31) - 1].map(|p| (k, p))) {
        let field = PrimeField::new(prime).unwrap().with_kernel(kernel).unwrap();
        let mut random = Random::new(prime);
        let mut entry = |lane: usize| [0, prime - 1].get(lane).copied().unwrap_or(random.below(prime)) as u32;
        let values: [Lanes; 12] = from_fn(|_| Lanes(from_fn(&mut entry)));
        check(&LaneField::new(field).unwrap(), &field, &values, &mut random);
    }
}

fn column(lanes: &LaneField, values: &[Lanes], lane: usize) -> Vec<u64> {
    values.iter().map(|value| lanes.decode(value.0[lane])).collect()
}

#[test]
fn code_runs_as_on_scalars_and_a_zero_spoils_only_its_lane() {
    for_each_kernel(|lanes, field, values, random| {
        let mut code = Code::default();
        for length in (1..30).rev() {
            for index in 1..=length {
                let [left, right, sign] = [12, 12, 2].map(|bound| random.below(bound) as u32);
                code.terms.push(Term::new(left, right, sign == 1, index == length));
            }
            code.stores.push(Store::new(random.below(12) as u32, length % 10 == 0));
        }
        let mut slots = values.to_vec();
        let spoiled = lanes.run(&code, &mut slots);
        for lane in 0..LANES {
            let mut expected = column(lanes, values, lane);
            let fine = code.run_one(field, &mut expected).is_some();
            assert_eq!(spoiled >> lane & 1 == 0, fine);
            assert!(!fine || column(lanes, &slots, lane) == expected);
        }
        // Reversed, a vector has its zero in a lane where its neighbours have none.
        let reversed = |value: &Lanes| Lanes(from_fn(|lane| value.0[LANES - 1 - lane]));
        let mut wide = Vec::from_iter(values.iter().map(|value| [*value, reversed(value), *value]));
        assert_eq!(lanes.run_side_by_side(&code, &mut wide), [spoiled, spoiled.reverse_bits(), spoiled]);
        assert!(wide.iter().zip(&slots).all(|(wide, slot)| *wide == [*slot, reversed(slot), *slot]));
        assert!(spoiled & 1 == 1 && (spoiled == 1 || field.modulus() == 3));
    });
}

#[test]
fn interpolation_steps_match_scalars() {
    for_each_kernel(|lanes, field, values, random| {
        let weights: Vec<u64> = (0..12).map(|_| random.below(field.modulus())).collect();
        let band = Band { start: 2, weights: weights.iter().map(|weight| lanes.encode(*weight)).collect() };
        let mut found =
            [lanes.product(&values[0], values, &[1, 2, 3]), Lanes::default(), values[4], values[5]];
        lanes.apply(&[band], values, &mut found[1..2]);
        lanes.mix(&mut found[2..], &values[6], &values[7..], &lanes.neg(&values[8]), 1);
        for lane in 0..LANES {
            let x = column(lanes, values, lane);
            let product = x[..4].iter().fold(1, |a, b| field.mul(&a, b));
            let mixed = field.sub(&field.mul(&x[5], &x[6]), &field.mul(&x[7], &x[8]));
            let expected = [product, field.dot(&weights, &x[2..]), field.mul(&x[4], &x[6]), mixed];
            assert_eq!(column(lanes, &found, lane), expected);
            let entries = Vec::from_iter((0..).zip(weights.iter().map(|&weight| weight as u32)));
            let combination = lanes.negated_combination(&entries, values);
            assert_eq!(lanes.decode(combination.0[lane]), field.neg(&field.dot(&weights, &x)));
            assert_eq!(lanes.decode(lanes.dot(values, &values[1..]).0[lane]), field.dot(&x[..11], &x[1..]));
        }
    });
}
