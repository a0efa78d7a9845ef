//! The checks behind [`field_laws!`](crate::field_laws). Each panics where a law fails.

use crate::{Field, Image, ImageError, Pivots, Random, SparseRow};

/// Gives a field the whole suite of laws, as seeded tests in a module of the given name.
///
/// Samples are built from integers and the field's [`parameters`](crate::Field::parameters).
///
/// ```
/// # use c2z_field::field_laws;
/// field_laws!(my_field, MyField::new());
/// ```
#[macro_export]
macro_rules! field_laws {
    ($name:ident, $field:expr) => {
        $crate::field_laws!(@each $name, $field, addition_is_a_group, multiplication_is_a_group,
            multiplication_distributes, integers_map_homomorphically, bulk_operations_match_single_ones,
            normalizing_picks_one_multiple, elimination_solves_the_system, images_are_homomorphisms,
            reconstruction_recovers_values);
    };
    (@each $name:ident, $field:expr, $($law:ident),+) => {
        #[cfg(test)]
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            $(#[test]
            fn $law() {
                $crate::laws::$law(&$field);
            })+
        }
    };
}

const CASES: u64 = 40;

/// A pseudo-random element, often a special one.
pub fn sample<F: Field>(field: &F, random: &mut Random) -> F::Element {
    let numerator = polynomial_sample(field, random);
    let denominator = if random.below(2) == 0 { field.one() } else { polynomial_sample(field, random) };
    field.div(&numerator, &denominator).unwrap_or(numerator)
}

fn polynomial_sample<F: Field>(field: &F, random: &mut Random) -> F::Element {
    let integer = |random: &mut Random| match random.below(3) {
        0 => random.integer_in(field),
        _ => field.integer(random.below(7) as i64 - 3),
    };
    let mut value = integer(random);
    for (_, parameter) in field.parameters() {
        let term = field.mul(&integer(random), &field.pow(&parameter, random.below(3)));
        value = field.add(&value, &term);
    }
    value
}

fn for_samples<F: Field, const N: usize>(field: &F, mut check: impl FnMut([F::Element; N])) {
    for seed in 0..CASES {
        let mut random = Random::new(seed);
        check(std::array::from_fn(|_| sample(field, &mut random)));
    }
}

/// Addition is associative and commutative, with a zero and negatives.
pub fn addition_is_a_group<F: Field>(f: &F) {
    for_samples(f, |[a, b, c]| {
        assert_eq!(f.add(&f.add(&a, &b), &c), f.add(&a, &f.add(&b, &c)));
        assert_eq!(f.add(&a, &b), f.add(&b, &a));
        assert_eq!(f.add(&a, &f.zero()), a);
        assert_eq!(f.add(&a, &f.neg(&a)), f.zero());
        assert_eq!(f.add(&f.sub(&a, &b), &b), a);
        assert_eq!(f.is_zero(&a), a == f.zero());
        assert!(f.contains(&f.add(&a, &b)));
    });
}

/// Multiplication is associative and commutative, with a one and inverses.
pub fn multiplication_is_a_group<F: Field>(f: &F) {
    assert_ne!(f.one(), f.zero());
    assert_eq!(f.inv(&f.zero()), None);
    for_samples(f, |[a, b, c]| {
        assert_eq!(f.mul(&f.mul(&a, &b), &c), f.mul(&a, &f.mul(&b, &c)));
        assert_eq!(f.mul(&a, &b), f.mul(&b, &a));
        assert_eq!(f.mul(&a, &f.one()), a);
        assert_eq!(f.pow(&a, 3), f.mul(&a, &f.mul(&a, &a)));
        assert_eq!(f.is_one(&a), a == f.one());
        assert_eq!(f.div(&f.mul(&b, &a), &a), (!f.is_zero(&a)).then_some(b));
    });
}

/// `a (b + c) = a b + a c`.
pub fn multiplication_distributes<F: Field>(f: &F) {
    for_samples(f, |[a, b, c]| assert_eq!(f.mul(&a, &f.add(&b, &c)), f.add(&f.mul(&a, &b), &f.mul(&a, &c))));
}

/// Integers of every length keep their sums and products, and the characteristic is zero.
pub fn integers_map_homomorphically<F: Field>(f: &F) {
    let mut random = Random::new(0);
    assert_eq!(f.integer(1), f.one());
    assert_eq!(f.natural(&f.characteristic().to_string()), Some(f.zero()));
    assert_eq!(f.add(&f.integer(i64::MIN), &f.integer(i64::MAX)), f.integer(-1));
    assert_eq!((f.natural(""), f.natural("-1"), f.natural("+1"), f.natural("1x")), (None, None, None, None));
    for _ in 0..CASES {
        let (a, b) = (random.word() as i64 >> 1, random.word() as i64 >> 1);
        assert_eq!(f.integer(a + b), f.add(&f.integer(a), &f.integer(b)));
        let square = (i128::from(a) * i128::from(a)).to_string();
        assert_eq!(f.natural(&square), Some(f.mul(&f.integer(a), &f.integer(a))));
    }
}

/// The operations on rows equal the same operations entry by entry.
pub fn bulk_operations_match_single_ones<F: Field>(f: &F) {
    let mut random = Random::new(1);
    for length in [0, 1, 7, 37] {
        let [a, b]: [Vec<_>; 2] = [(); 2].map(|()| (0..length).map(|_| sample(f, &mut random)).collect());
        let factor = sample(f, &mut random);
        let (mut scaled, mut updated, mut inverted) = (a.clone(), a.clone(), a.clone());
        f.scale(&mut scaled, &factor);
        f.sub_scaled(&mut updated, &factor, &b);
        // Products of many fractions are too long for a quick test.
        let short = if f.parameters().is_empty() { length } else { length.min(4) };
        f.invert_all(&mut inverted[..short]);
        let mut dot = f.zero();
        for i in 0..length {
            assert_eq!(scaled[i], f.mul(&a[i], &factor));
            assert_eq!(updated[i], f.sub(&a[i], &f.mul(&factor, &b[i])));
            if i < short {
                assert_eq!(inverted[i], f.inv(&a[i]).unwrap_or(f.zero()));
                dot = f.add(&dot, &f.mul(&a[i], &b[i]));
            }
        }
        assert_eq!(f.dot(&a[..short], &b), dot);
    }
}

/// All non-zero multiples of a vector are normalized to one and the same multiple.
pub fn normalizing_picks_one_multiple<F: Field>(f: &F) {
    for_samples(f, |[a, b, c, factor]| {
        let vector = [a, b, c];
        let mut normal = vector.clone();
        f.normalize(&mut normal);
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            assert_eq!(f.mul(&normal[i], &vector[j]), f.mul(&normal[j], &vector[i]));
            assert_eq!(f.is_zero(&normal[i]), f.is_zero(&vector[i]));
        }
        if !f.is_zero(&factor) {
            let mut multiple = vector;
            f.scale(&mut multiple, &factor);
            f.normalize(&mut multiple);
            assert_eq!(multiple, normal);
        }
    });
}

/// A row is its remainder plus the pivots times their multipliers.
pub fn elimination_solves_the_system<F: Field>(f: &F) {
    let width = if f.parameters().is_empty() { 40 } else { 5 };
    let mut random = Random::new(2);
    let random_row = |start: u32, random: &mut Random| {
        let mut row = SparseRow::default();
        for column in (start..width).rev().chain(start..width) {
            if random.below(4) == 0 {
                row.push(column, polynomial_sample(f, random));
            }
        }
        row
    };
    for height in [1, 3, 11, 32, 35] {
        let tails: Vec<_> =
            (0..width).map(|c| (random.below(3) > 0).then(|| random_row(c + 1, &mut random))).collect();
        let rows: Vec<_> = (0..height).map(|_| random_row(0, &mut random)).collect();
        let rows: Vec<_> = rows.iter().map(SparseRow::as_row).collect();
        let [full, remainders] = [true, false].map(|multipliers| {
            let tails = tails.iter().map(|tail| tail.as_ref().map(SparseRow::as_row)).collect();
            f.eliminate(&Pivots::new(tails, multipliers), &rows)
        });
        assert_eq!((full.len(), remainders.len()), (height, height));
        for ((row, full), remainder) in rows.iter().zip(&full).zip(&remainders) {
            assert!(full.columns.is_sorted_by(|a, b| a < b) && full.values.iter().all(|v| !f.is_zero(v)));
            let mut rest = vec![f.zero(); width as usize];
            row.entries().for_each(|(c, value)| rest[c as usize] = f.add(&rest[c as usize], value));
            for (column, value) in full.as_row().entries() {
                rest[column as usize] = f.sub(&rest[column as usize], value);
                for (c, entry) in tails[column as usize].iter().flat_map(|tail| tail.as_row().entries()) {
                    rest[c as usize] = f.sub(&rest[c as usize], &f.mul(value, entry));
                }
            }
            assert!(rest.iter().all(|value| f.is_zero(value)));
            let free = full.as_row().entries().filter(|(column, _)| tails[*column as usize].is_none());
            assert!(free.eq(remainder.as_row().entries()));
        }
    }
}

/// An image, where the field has them, keeps sums and products and loses no element.
pub fn images_are_homomorphisms<F: Field>(f: &F) {
    for_samples(f, |[a, b]| {
        let elements = [f.add(&a, &b), f.mul(&a, &b), a, b];
        let Some(Image { field: g, elements: e }) = f.image(&elements, 7) else { return };
        assert_eq!((&e[0], &e[1]), (&g.add(&e[2], &e[3]), &g.mul(&e[2], &e[3])));
        assert!(elements.iter().zip(&e).all(|(a, image)| f.is_zero(a) == g.is_zero(image)));
    });
}

/// A rational function of the inputs comes back from its images, where the field has them.
pub fn reconstruction_recovers_values<F: Field>(f: &F) {
    fn outputs<G: Field>(g: &G, x: &[G::Element]) -> Result<Vec<G::Element>, ImageError> {
        let quotient =
            g.div(&x[0], &g.add(&g.mul(&x[1], &x[1]), &g.integer(7))).ok_or(ImageError::Unlucky)?;
        Ok(vec![quotient, g.zero(), g.one(), g.sub(&x[0], &x[1])])
    }
    for seed in 0..6 {
        let mut random = Random::new(seed);
        let inputs = [sample(f, &mut random), polynomial_sample(f, &mut random)];
        let (Some(image), Ok(expected)) = (f.image(&inputs, seed), outputs(f, &inputs)) else { continue };
        let known = outputs(&image.field, &image.elements).ok().filter(|_| seed % 2 == 0);
        let found =
            f.reconstruct(&inputs, seed, known.as_deref(), &|image| outputs(&image.field, &image.elements));
        assert_eq!(found, Ok(expected));
    }
}
