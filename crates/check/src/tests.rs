//! Each check passes a right answer, and fails it once a single term is wrong.

use std::sync::Arc;

use c2z_algebra::control::Control;
use c2z_algebra::order::{GrevLex, TermOverPosition};
use c2z_algebra::{Algebra, Component, Field, Monomial, Term, TermOrder, Vector};
use c2z_field::Random;
use c2z_prime::PrimeField;

use crate::Checker;

fn algebra(prime: u64) -> Algebra<PrimeField> {
    let order = TermOrder { monomials: Arc::new(GrevLex), module: Arc::new(TermOverPosition::default()) };
    Algebra::new(PrimeField::new(prime).unwrap(), ["x", "y", "z"].map(String::from).into(), order)
}

fn polynomial(algebra: &Algebra<PrimeField>, terms: &[(i64, [u32; 3])]) -> Vector<PrimeField> {
    let term = |&(coefficient, exponents): &(i64, [u32; 3])| Term {
        coefficient: algebra.field.integer(coefficient),
        monomial: Monomial::new(exponents).unwrap(),
        component: Component(0),
    };
    algebra.vector(terms.iter().map(term).collect())
}

/// Short generators are multiplied out, and long ones go to a point. The error `x^p - x` vanishes at every point
/// of the prime field.
#[test]
fn a_wrong_syzygy_fails_over_every_field() {
    let control = Control::default();
    for (prime, length) in
        [2, 3, 32003, (1 << 31) - 1].into_iter().flat_map(|prime| [(prime, 3), (prime, 2000)])
    {
        let (algebra, mut random) = (algebra(prime), Random::new(prime));
        let mut term = |_| (random.below(100) as i64, [(); 3].map(|()| random.below(11) as u32));
        let [f, g] = [(); 2].map(|()| {
            polynomial(&algebra, &(0..length).map(&mut term).chain([(1, [11, 11, 0])]).collect::<Vec<_>>())
        });
        let right = algebra.koszul((Component(0), &f), (Component(1), &g));
        let error = polynomial(&algebra, &[(1, [prime as u32, 0, 0]), (-1, [1, 0, 0])]);
        let wrong = algebra.add_multiple(right.clone(), &1, &Monomial::one(), &error).unwrap();
        for seed in 0..4 {
            let checker = Checker { algebra: &algebra, seed, control: &control };
            let passes = |vector| checker.identities_hold(&[], &[&f, &g], &[&right, vector], &[]).unwrap();
            assert!(passes(&right) && !passes(&wrong), "modulo {prime}, {length} terms");
        }
    }
}

#[test]
fn cofactors_hold_modulo_the_relations_alone() {
    let (algebra, control) = (algebra(7), Control::default());
    let checker = Checker { algebra: &algebra, seed: 0, control: &control };
    let [x, y, one] =
        [[1, 0, 0], [0, 1, 0], [0, 0, 0]].map(|exponents| polynomial(&algebra, &[(1, exponents)]));
    let hyperbola = polynomial(&algebra, &[(1, [1, 1, 0]), (-1, [0, 0, 0])]);
    assert!(checker.identities_hold(&[&hyperbola], &[&x], &[&y], &[&one]).unwrap());
    assert!(!checker.identities_hold(&[&hyperbola], &[&x], &[&x], &[&one]).unwrap());
    assert!(!checker.identities_hold(&[], &[&x], &[&y], &[&one]).unwrap());
}

/// The basis of (x² − y, xy − z) also has y² − xz.
#[test]
fn a_basis_must_be_whole_sorted_and_reduced() {
    let (algebra, control) = (algebra(7), Control::default());
    let checker = Checker { algebra: &algebra, seed: 0, control: &control };
    let binomial = |a, b| polynomial(&algebra, &[(1, a), (-1, b)]);
    let (f, g, h) =
        (binomial([2, 0, 0], [0, 1, 0]), binomial([1, 1, 0], [0, 0, 1]), binomial([0, 2, 0], [1, 0, 1]));
    let unreduced = algebra.add_multiple(f.clone(), &1, &Monomial::one(), &g).unwrap();
    let passes = |basis: &[&Vector<PrimeField>]| checker.is_reduced_basis(&[], &[&f, &g], basis).unwrap();
    assert!(passes(&[&h, &g, &f]));
    assert!(!passes(&[&g, &f]) && !passes(&[&h]) && !passes(&[&g, &h, &f]) && !passes(&[&h, &g, &unreduced]));
}
