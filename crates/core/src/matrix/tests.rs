//! The route for dense syzygies, on input that is small enough for Buchberger's algorithm to judge.

use std::sync::Arc;

use c2z_algebra::order::{GrevLex, TermOverPosition};
use c2z_algebra::{Algebra, Component, Term, TermOrder};
use c2z_engine::{Context, Degree, Poly, Run};
use c2z_field::Random;
use c2z_prime::PrimeField;

use super::graded::{Plan, homogenized};
use super::presentation::Presentation;
use super::ungraded::relations_among;
use super::witnesses::{have_witnesses, make_witnesses};
use crate::{Algorithm, Monomial, Options, Vector, classical};

/// Returns the number of syzygies before any was dropped.
fn drop_in_bulk_and_make_witnesses(cx: Context<'_>, generators: &[Poly]) -> Run<(Vec<Poly>, usize)> {
    let (module, generators) = homogenized(cx, generators)?;
    let plan = Plan::new(cx, &module, &generators, Degree::MAX)?;
    let degrees = plan.facts.degrees.clone();
    let all: Vec<_> = plan
        .build_all(cx, &module, &generators)?
        .iter()
        .map(|vector| vector.dehomogenized(cx.packing))
        .collect();
    let (relations, mut kept) = (relations_among(cx, &all, all.len())?, vec![true; all.len()]);
    Presentation::new(cx, &relations, &degrees)?.drop_in_bulk(
        cx,
        &mut kept,
        2,
        degrees[degrees.len() - 1] + 1,
    )?;
    let kept: Vec<_> =
        all.iter().zip(kept).filter(|(_, stays)| *stays).map(|(vector, _)| vector.clone()).collect();
    let combined = make_witnesses(cx, &kept)?.expect("the field is large");
    assert!(!have_witnesses(cx, &[], &combined)?.contains(&false));
    Ok((combined, all.len()))
}

#[test]
fn what_stays_generates_and_is_irredundant() {
    let order = TermOrder { monomials: Arc::new(GrevLex), module: Arc::new(TermOverPosition::default()) };
    let algebra =
        Algebra::new(PrimeField::new(32003).unwrap(), ["x", "y", "z"].map(String::from).into(), order);
    let (options, mut dropped) = (Options::new().algorithm(Algorithm::Buchberger), 0);
    for seed in 0..4 {
        let mut random = Random::new(seed);
        let mut term = |_| Term {
            coefficient: random.integer_in(&algebra.field),
            monomial: Monomial::new([(); 3].map(|()| random.below(2) as u32)).unwrap(),
            component: Component(0),
        };
        let generators: Vec<_> = (0..5).map(|_| algebra.vector((0..3).map(&mut term).collect())).collect();
        let mut executor = options.executor(&algebra, &generators);
        executor.homogenizes = true;
        let output = executor.exactly(&drop_in_bulk_and_make_witnesses).unwrap();
        let (found, expected) =
            (output.vectors, classical::run(&algebra, &generators, &options).unwrap().vectors);
        let generate = |vectors: &[Vector<_>], targets: &[Vector<_>]| {
            classical::non_members(&algebra, vectors, targets, &options).unwrap().is_empty()
        };
        assert!(generate(&found, &expected) && generate(&expected, &found), "seed {seed}");
        for at in 0..found.len() {
            assert!(!generate(&[&found[..at], &found[at + 1..]].concat(), &found[at..=at]), "seed {seed}");
        }
        dropped += output.facts - found.len();
    }
    assert!(dropped > 0);
}
