use c2z_field::univariate::Univariate;
use c2z_field::{Field, Random, field_laws};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals};

use crate::{Extension, ExtensionError};

fn number_field(polynomial: &[i64]) -> Result<Extension<Rationals>, ExtensionError> {
    Extension::new(Rationals, "a", polynomial.iter().map(|&c| Rational::from(c)))
}

fn large() -> Extension<PrimeField> {
    // The prime is 3 modulo 4, so -1 is no square.
    Extension::new(PrimeField::new((1 << 63) - 25).unwrap(), "i", [1, 0, 1]).unwrap()
}

field_laws!(four, Extension::galois(2, 2, "a").unwrap());
field_laws!(three_to_the_seventh, Extension::galois(3, 7, "a").unwrap());
field_laws!(large_characteristic, large());
field_laws!(degree_one, number_field(&[3, 2]).unwrap());
field_laws!(cubic, number_field(&[1, 5, 0, 3]).unwrap());
field_laws!(eighth_roots_of_unity, number_field(&[1, 0, 0, 0, 1]).unwrap());

#[test]
fn number_fields_have_images_unless_splitting_is_rare() {
    assert!(number_field(&[1, 0, 0, 0, 1]).unwrap().image(&[], 0).is_some());
    // The group of x^n - x - 1 is the whole symmetric group (Osada).
    assert!(number_field(&[-1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 1]).unwrap().image(&[], 0).is_none());
}

#[test]
fn accepts_irreducible_polynomials_that_split_modulo_every_prime() {
    // The minimal polynomials of √2 + √3 and √2 + √3 + √5.
    for polynomial in [&[1, 0, -10, 0, 1][..], &[576, 0, -960, 0, 352, 0, -40, 0, 1]] {
        assert!(number_field(polynomial).is_ok());
    }
}

#[test]
fn refuses_products_over_the_rationals() {
    for polynomial in [&[4, 0, 0, 0, 1][..], &[1, 2, 1], &[0, 1, 1], &[-1, 0, 4], &[6, 0, -5, 0, 1]] {
        assert_eq!(number_field(polynomial).err(), Some(ExtensionError::Reducible), "{polynomial:?}");
    }
    let mut random = Random::new(0);
    for _ in 0..40 {
        let [a, b] = [(); 2].map(|()| {
            let mut fraction =
                |_| Rational::from_signeds(random.word() as i32 | 1, 1 + random.below(4) as i32);
            (0..2 + fraction(0).numerator_ref().limbs()[0] % 5).map(fraction).collect::<Vec<_>>()
        });
        let product = Univariate(&Rationals).mul(&a, &b);
        assert_eq!(Extension::new(Rationals, "a", product).err(), Some(ExtensionError::Reducible));
    }
}

#[test]
fn accepts_as_many_polynomials_over_a_prime_field_as_gauss_counts() {
    for (p, degree, count) in [(2u64, 6, 9), (2, 8, 30), (3, 4, 18), (5, 3, 40)] {
        let field = PrimeField::new(p).unwrap();
        let monic = |rank: u64| (0..degree).map(move |i| rank / p.pow(i) % p).chain([1]);
        let accepted = (0..p.pow(degree)).filter(|&rank| Extension::new(field, "a", monic(rank)).is_ok());
        assert_eq!(accepted.count(), count);
    }
}

/// The values are from Frank Lübeck's tables.
#[test]
fn finds_conway_polynomials() {
    let table: [(u64, &[u64]); 6] = [
        (7, &[4, 1]),
        (2, &[1, 0, 1, 1, 1, 0, 0, 0, 1]),
        (2, &[1, 1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 0, 1]),
        (3, &[2, 2, 1, 0, 2, 0, 1]),
        (5, &[2, 4, 4, 0, 1]),
        (251, &[6, 242, 1]),
    ];
    for (p, polynomial) in table {
        let field = Extension::galois(p, polynomial.len() as u32 - 1, "a").unwrap();
        assert_eq!(field.minimal_polynomial(), polynomial);
    }
}

#[test]
fn says_why_there_is_no_field() {
    assert_eq!(number_field(&[3, 0]).err(), Some(ExtensionError::Constant));
    assert_eq!(number_field(&[1; 300]).err(), Some(ExtensionError::DegreeTooLarge(299)));
    assert_eq!(Extension::galois(2, 0, "a").err(), Some(ExtensionError::Constant));
    assert_eq!(Extension::galois(2, 100, "a").err(), Some(ExtensionError::TooManyElements));
    assert!(matches!(Extension::galois(6, 2, "a"), Err(ExtensionError::Characteristic(_))));
}

#[test]
fn writes_polynomials_in_the_generator() {
    let field = number_field(&[1, -2, 0, 2]).unwrap();
    assert_eq!(field.name(), "QQ[a]/(a^3-a+1/2)");
    assert_eq!(field.format(&field.inv(&field.generator()).unwrap()), "-2*a^2+2");
    assert_eq!(field.format(&field.zero()), "0");
}
