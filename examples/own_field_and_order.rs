//! A field and a monomial order that c2z has never seen, under all four algorithms.
//!
//! `cargo run --example own_field_and_order` runs them, and `cargo test --example own_field_and_order` tests
//! the laws of the field.

use std::cmp::Ordering;

use c2z::{Algorithm, Field, Lex, Monomial, MonomialOrder, Options, Ring};

/// The 256 bytes as a field: polynomials in `t` modulo 2 and modulo t⁸ + t⁴ + t³ + t + 1.
#[derive(Clone, Debug)]
struct Bytes;

impl Field for Bytes {
    type Element = u8;
    type Image = Self;

    fn name(&self) -> String {
        "bytes".to_owned()
    }

    fn characteristic(&self) -> u64 {
        2
    }

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn neg(&self, a: &u8) -> u8 {
        *a
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        let times_t = |byte: u8| (byte << 1) ^ ((byte >> 7) * 0b1_1011);
        (0..8).rev().fold(0, |product, bit| times_t(product) ^ (((b >> bit) & 1) * a))
    }

    fn inv(&self, a: &u8) -> Option<u8> {
        (*a != 0).then(|| self.pow(a, 254))
    }

    fn format(&self, a: &u8) -> String {
        let power = |bit| match bit {
            0 => "1".to_owned(),
            1 => "t".to_owned(),
            _ => format!("t^{bit}"),
        };
        let powers: Vec<_> = (0..8).rev().filter(|bit| (a >> bit) & 1 == 1).map(power).collect();
        if powers.is_empty() { "0".to_owned() } else { powers.join("+") }
    }

    fn parameters(&self) -> Vec<(String, u8)> {
        vec![("t".to_owned(), 0b10)]
    }
}

c2z::field::field_laws!(bytes, Bytes);

/// Later variables weigh more, and `Lex` breaks ties.
#[derive(Debug)]
struct Staircase;

impl MonomialOrder for Staircase {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let weight =
            |m: &Monomial| m.powers().map(|(v, exponent)| (v as u64 + 1) * u64::from(exponent)).sum::<u64>();
        weight(a).cmp(&weight(b)).then_with(|| Lex.compare(a, b))
    }
}

fn main() -> c2z::Result<()> {
    let ring = Ring::new(Bytes, ["x", "y", "z", "w"], Staircase)?;
    // A twisted cubic, whose three equations have two syzygies.
    let generators = ring.parse_list("x*z + t*y^2, y*w + z^2, x*w + t*y*z")?;
    for algorithm in [Algorithm::Matrix, Algorithm::C2z, Algorithm::Mmt, Algorithm::Buchberger] {
        let syzygies = ring.syzygies_with(&generators, &Options::new().algorithm(algorithm))?;
        println!("{}:", algorithm.name());
        for syzygy in &syzygies.vectors {
            assert!(ring.combine(syzygy, &generators)?.is_zero());
            println!("  {}", ring.display(syzygy));
        }
        assert_eq!(syzygies.vectors.len(), 2);
    }
    Ok(())
}

#[test]
fn all_four_algorithms_agree() -> c2z::Result<()> {
    main()
}
