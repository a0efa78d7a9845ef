//! The field's laws, and reconstruction of functions that exact arithmetic gives independently.

use std::sync::atomic::{AtomicUsize, Ordering};

use c2z_field::{Field, Image, ImageError, Random, field_laws};
use c2z_function::{BaseField, RationalFunctions};
use c2z_prime::PrimeField;
use c2z_rational::Rationals;

fn modulo(prime: u64) -> PrimeField {
    PrimeField::new(prime).unwrap()
}

field_laws!(no_parameter, RationalFunctions::new(Rationals, [""; 0]));
field_laws!(one_parameter, RationalFunctions::new(Rationals, ["a"]));
field_laws!(two_parameters, RationalFunctions::new(Rationals, ["a", "b"]));
field_laws!(binary, RationalFunctions::new(modulo(2), ["a", "b", "c"]));
field_laws!(ternary, RationalFunctions::new(modulo(3), ["a", "b"]));
field_laws!(small_prime, RationalFunctions::new(modulo(32003), ["a", "b"]));
field_laws!(half_word, RationalFunctions::new(modulo((1 << 31) - 1), ["a"]));
field_laws!(whole_word, RationalFunctions::new(modulo((1 << 61) - 1), ["a", "b"]));

fn parameters<F: Field>(field: &F) -> Vec<F::Element> {
    field.parameters().into_iter().map(|(_, parameter)| parameter).collect()
}

#[test]
fn writes_lowest_terms_with_the_brackets_that_they_need() {
    let f = RationalFunctions::new(Rationals, ["a", "b"]);
    let [a, b] = &parameters(&f)[..] else { unreachable!() };
    let over = |x: &_, y: &_| f.format(&f.div(x, y).unwrap());
    assert_eq!(f.name(), "QQ(a,b)");
    assert_eq!(over(&f.sub(&f.pow(a, 2), &f.pow(b, 2)), &f.mul(&f.integer(2), &f.sub(b, a))), "-1/2*a-1/2*b");
    assert_eq!(over(&f.integer(-3), &f.mul(&f.integer(6), a)), "-1/(2*a)");
    assert_eq!(over(&f.add(a, b), &f.pow(b, 2)), "(a+b)/b^2");
    assert_eq!(over(a, &f.sub(b, a)), "-a/(a-b)");
}

#[test]
fn normalizing_clears_denominators_and_content() {
    let f = RationalFunctions::new(Rationals, ["a", "b"]);
    let [a, b] = &parameters(&f)[..] else { unreachable!() };
    let content = f.mul(&f.integer(-2), &f.add(a, b));
    let mut vector =
        [f.zero(), f.div(&content, &f.integer(3)).unwrap(), f.div(&content, &f.sub(a, b)).unwrap()];
    f.normalize(&mut vector);
    assert_eq!(vector.map(|entry| f.format(&entry)), ["0", "a-b", "3"]);
}

#[test]
fn has_no_image_where_sampling_cannot_work() {
    for (prime, has_image) in [(2, true), (101, true), (32003, true), ((1 << 61) - 1, false)] {
        let field = RationalFunctions::new(modulo(prime), ["a"]);
        assert_eq!(field.image(&parameters(&field), 0).is_some(), has_image);
    }
}

/// Quotients of products of a few shared forms in `x`, whose coefficients have so many bits.
fn quotients<F: Field>(f: &F, x: &[F::Element], recipe: Recipe) -> Option<Vec<F::Element>> {
    let mut random = Random::new(recipe.seed);
    let form = |degree: u64, random: &mut Random| {
        let constant = f.integer(i64::from(!recipe.homogeneous));
        (0..4).fold(constant, |sum, _| {
            let c = f.pow(&f.integer(1 + random.below(1 << 4) as i64), recipe.bits / 4);
            f.add(
                &sum,
                &(0..degree).fold(c, |term, _| f.mul(&term, &x[random.below(x.len() as u64) as usize])),
            )
        })
    };
    let forms = [1, 1, 1, 2, 2].map(|degree| form(degree, &mut random));
    let mut output = |_| {
        let [a, b, c] = [(); 3].map(|()| &forms[random.below(5) as usize]);
        let above = f.mul(&form(random.below(4), &mut random), &f.pow(a, random.below(2)));
        let below = f.mul(&f.mul(&f.pow(b, random.below(3)), c), &f.pow(&x[0], random.below(3)));
        f.div(
            &f.mul(&above, &f.integer(random.below(9) as i64 - 4)),
            &f.mul(&below, &f.integer(1 + random.below(12) as i64)),
        )
    };
    (0..recipe.outputs).map(&mut output).collect()
}

#[derive(Clone, Copy)]
struct Recipe {
    seed: u64,
    outputs: usize,
    bits: u64,
    homogeneous: bool,
    /// One evaluation in so many fails, or none for zero.
    failing: u64,
}

const PLAIN: Recipe = Recipe { seed: 0, outputs: 40, bits: 4, homogeneous: false, failing: 0 };

/// Returns the number of evaluations.
fn recovers<B: BaseField>(base: B, variables: usize, recipe: Recipe) -> usize {
    let field = RationalFunctions::new(base, &["a", "b", "c", "d", "e", "f"][..variables]);
    let (inputs, evaluations) = (parameters(&field), AtomicUsize::new(0));
    let found = field.reconstruct(&inputs, recipe.seed, None, &|image| {
        evaluations.fetch_add(1, Ordering::Relaxed);
        let fails = Random::new(image.elements.iter().sum()).below(recipe.failing) == 1;
        quotients(&image.field, &image.elements, recipe).filter(|_| !fails).ok_or(ImageError::Unlucky)
    });
    assert_eq!(found.ok(), quotients(&field, &inputs, recipe), "seed {}", recipe.seed);
    evaluations.into_inner()
}

#[test]
fn recovers_functions_of_one_to_six_parameters() {
    for (seed, variables) in (0..12).zip((1..=6).cycle()) {
        let recipe = Recipe { seed, homogeneous: seed >= 6, ..PLAIN };
        recovers(Rationals, variables, recipe);
        recovers(modulo(32003), variables, recipe);
    }
}

#[test]
fn recovers_functions_in_small_characteristic() {
    for (seed, prime) in (0..24).zip([2, 3, 5, 7, 2, 3, 5, 23, 29, 127, 131, 16381].into_iter().cycle()) {
        let field = RationalFunctions::new(modulo(prime), ["a", "b", "c"]);
        // The p-th powers have no derivative.
        fn outputs<F: Field>(f: &F, x: &[F::Element]) -> Option<Vec<F::Element>> {
            let (sum, other) = (f.add(&x[0], &x[1]), f.sub(&f.mul(&x[1], &x[2]), &f.one()));
            let quotient = |n: u64| {
                let above = f.add(&f.pow(&other, n % 3), &f.pow(&x[2], n % 5));
                f.div(&above, &f.mul(&f.pow(&sum, 6 - n % 7), &f.pow(&other, n / 7 * 3)))
            };
            (0..21).step_by(2).map(quotient).collect()
        }
        let inputs = parameters(&field);
        let evaluate = |image: &Image<_>| outputs(&image.field, &image.elements).ok_or(ImageError::Unlucky);
        assert_eq!(
            field.reconstruct(&inputs, seed, None, &evaluate).ok(),
            outputs(&field, &inputs),
            "{prime}"
        );
    }
}

#[test]
fn recovers_long_coefficients() {
    for (seed, bits) in (0..).zip([16, 32, 64, 120, 400]) {
        recovers(Rationals, 1 + seed as usize % 2, Recipe { seed, bits, ..PLAIN });
    }
}

#[test]
fn goes_round_special_points() {
    for seed in 0..6 {
        recovers(Rationals, 1 + seed as usize % 3, Recipe { seed, failing: 4, ..PLAIN });
        recovers(modulo(32003), 3, Recipe { seed, failing: 4, ..PLAIN });
    }
}

#[test]
fn survives_the_accidents_of_a_small_field() {
    for seed in 0..4 {
        recovers(modulo(16411), 2, Recipe { seed, outputs: 4000, homogeneous: seed == 0, ..PLAIN });
    }
}

#[test]
fn homogeneity_saves_evaluations() {
    let homogeneous = recovers(Rationals, 3, Recipe { homogeneous: true, ..PLAIN });
    assert!(3 * homogeneous < 2 * recovers(Rationals, 3, PLAIN));
}

#[test]
fn passes_on_a_stop_and_gives_up_where_every_point_is_special() {
    let field = RationalFunctions::new(Rationals, ["a"]);
    for error in [ImageError::Stopped, ImageError::Unlucky] {
        assert_eq!(field.reconstruct(&parameters(&field), 0, Some(&[1]), &|_| Err(error)), Err(error));
    }
}

#[test]
fn refuses_a_result_that_contradicts_the_known_values() {
    let field = RationalFunctions::new(Rationals, ["a", "b"]);
    let found = field.reconstruct(&parameters(&field), 0, Some(&[1]), &|image| Ok(vec![image.elements[0]]));
    assert_eq!(found, Err(ImageError::Unlucky));
}
