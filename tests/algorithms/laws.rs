//! Laws that quickcheck tries on arbitrary input, which it shrinks if one fails.

use std::cmp::Ordering;

use c2z::order::{Block, GradedLex, MatrixOrder, RevLex, Weighted};
use c2z::{Algorithm, Field, GrevLex, Lex, Monomial, MonomialOrder, Options, PrimeField, Ring};
use quickcheck::{Gen, QuickCheck, Testable};

use crate::inputs::VARIABLES;
use crate::judge::{are_syzygies, contains};

type Exponents = (u8, u8, u8);

fn check(size: usize, law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 0)).quickcheck(law);
}

/// The product of monomials whose exponents are cut to 0, 1 or 2.
fn product(factors: &[Exponents]) -> Monomial {
    let sum = |pick: fn(&Exponents) -> u8| factors.iter().map(|factor| u32::from(pick(factor) % 3)).sum();
    Monomial::new([sum(|e| e.0), sum(|e| e.1), sum(|e| e.2)]).unwrap()
}

#[test]
fn each_order_is_a_monomial_order() {
    fn law(a: Exponents, b: Exponents, c: Exponents) -> bool {
        let (weighted, block) = (Weighted::new([1, 3, 2], RevLex), Block::new(1, Lex, GrevLex));
        let matrix = MatrixOrder::new(vec![vec![1, 1, 1], vec![0, -1, 2]]);
        let orders: [&dyn MonomialOrder; 6] = [&Lex, &GradedLex, &GrevLex, &weighted, &block, &matrix];
        orders.into_iter().all(|order| {
            let compare = |a: &[Exponents], b: &[Exponents]| order.compare(&product(a), &product(b));
            let verdict = compare(&[a], &[b]);
            (verdict == Ordering::Equal) == (product(&[a]) == product(&[b]))
                && verdict == compare(&[b], &[a]).reverse()
                && verdict == compare(&[a, c], &[b, c])
                && (verdict != compare(&[b], &[c]) || verdict == compare(&[a], &[c]))
                && compare(&[a], &[]).is_ge()
        })
    }
    check(10, law as fn(_, _, _) -> bool);
}

#[test]
fn all_algorithms_find_one_module() {
    fn law(polynomials: Vec<Vec<(u8, Exponents)>>) -> bool {
        let ring = Ring::new(PrimeField::new(7).unwrap(), VARIABLES, GrevLex).unwrap();
        let term =
            |&(c, exponents): &(u8, Exponents)| (ring.field().integer(c.into()), product(&[exponents]), 0);
        let generators: Vec<_> =
            polynomials.iter().map(|terms| ring.vector(terms.iter().take(2).map(term)).unwrap()).collect();
        let run = |algorithm| {
            ring.syzygies_with(&generators, &Options::new().algorithm(algorithm)).unwrap().vectors
        };
        let expected =
            ring.raw_syzygies(&generators, &Options::new().algorithm(Algorithm::Buchberger)).unwrap().vectors;
        [Algorithm::Auto, Algorithm::C2z, Algorithm::Mmt]
            .map(run)
            .iter()
            .all(|found| are_syzygies(&ring, &generators, found) && contains(&ring, found, &expected))
    }
    check(5, law as fn(_) -> bool);
}
