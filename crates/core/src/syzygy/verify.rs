//! Judges a list of supposed syzygies, in exact arithmetic.
//!
//! The list may come from the engine, so the judge is Buchberger's algorithm wherever that can be afforded.

use std::sync::Arc;

use c2z_algebra::order::{GrevLex, TermOverPosition};
use c2z_algebra::{Algebra, TermOrder};

use super::prove::first_missing;
use super::redundant::first_redundant;
use super::{Goal, compute};
use crate::membership::non_syzygies;
use crate::normalise::{Normalised, Quotient, multiples};
use crate::tuning::REFERENCE_WORDS;
use crate::{Algorithm, Error, Field, Options, Result, Vector, Verdict, classical};

pub(crate) fn verify<F: Field>(
    algebra: &Algebra<F>,
    relations: &[Vector<F>],
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Verdict<F>> {
    if let Some(long) = vectors.iter().position(|vector| vector.rank() > generators.len()) {
        let (number, entries, count) = (long + 1, vectors[long].rank(), generators.len());
        return Err(Error::Invalid(format!("vector {number} has {entries} entries, for {count} generators")));
    }
    let exact = Options { max_degree: None, certify: true, explain: None, ..options.clone() };
    let mut reference = exact.clone().algorithm(Algorithm::Buchberger);
    if options.algorithm != Algorithm::Buchberger {
        let words = if options.algorithm == Algorithm::Matrix { 0 } else { REFERENCE_WORDS };
        reference.control = options.control.with_allowance(words);
    }
    match by_reference(algebra, relations, generators, vectors, &reference) {
        Err(Error::Limit(_)) if reference.control.is_spent() => {
            let exact = exact.algorithm(Algorithm::Auto);
            by_engine(&Quotient::new(algebra, relations, &exact)?, generators, vectors, &exact)
        }
        verdict => verdict,
    }
}

/// The vectors that are not at these rising positions.
fn without<'a, F: Field>(
    vectors: &'a [Vector<F>],
    positions: &'a [usize],
) -> impl Iterator<Item = &'a Vector<F>> {
    vectors
        .iter()
        .enumerate()
        .filter(|(at, _)| positions.binary_search(at).is_err())
        .map(|(_, vector)| vector)
}

/// With plain products and Buchberger's algorithm alone.
fn by_reference<F: Field>(
    given: &Algebra<F>,
    relations: &[Vector<F>],
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Verdict<F>> {
    let factors = vectors.iter().flat_map(|vector| &vector.terms);
    let products = || factors.map(|term| generators[term.component.index()].terms.len()).sum::<usize>();
    options.control.spend(|| products() + vectors.len().pow(2))?;
    // No question depends on the order, so the cheapest will do.
    let algebra = &given.with_order(TermOrder {
        monomials: Arc::new(GrevLex),
        module: Arc::new(TermOverPosition::default()),
    });
    let [relations, generators, vectors] = [relations, generators, vectors]
        .map(|list| list.iter().map(|vector| algebra.vector(vector.terms.clone())).collect::<Vec<_>>());

    let zero_generators = multiples(algebra, &relations, &generators);
    let products: Vec<_> =
        vectors.iter().map(|vector| algebra.combine(vector, &generators)).collect::<Result<_>>()?;
    let wrong = classical::non_members(algebra, &zero_generators, &products, options)?;

    let mut all = classical::run(algebra, &[&generators[..], &zero_generators].concat(), options)?.vectors;
    all.iter_mut().for_each(|syzygy| syzygy.terms.retain(|term| term.component.index() < generators.len()));
    let zeros = multiples(algebra, &relations, all.iter().chain(&vectors));
    let outside_of_others = |left_out: &[usize], targets: &[Vector<F>]| {
        let others: Vec<_> = zeros.iter().chain(without(&vectors, left_out)).cloned().collect();
        classical::non_members(algebra, &others, targets, options)
    };
    let missing = outside_of_others(&wrong, &all)?
        .first()
        .map(|&at| given.normalize(given.vector(all[at].terms.clone())));

    let mut redundant = None;
    for position in 0..vectors.len() {
        if outside_of_others(&[position], &vectors[position..=position])?.is_empty() {
            redundant = Some(position);
            break;
        }
    }
    Ok(Verdict { wrong: wrong.first().copied(), missing, redundant, algorithm: Algorithm::Buchberger })
}

fn by_engine<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Verdict<F>> {
    let algebra = quotient.algebra;
    let wrong = non_syzygies(algebra, generators, &quotient.zeros(generators), vectors, options)?;

    let problem = Normalised::unchanged(quotient, generators, options)?;
    let mut all = compute(quotient, &problem, generators.len(), Goal::Generating, options)?.vectors;
    let right: Vec<_> = without(vectors, &wrong).cloned().collect();
    let missing = first_missing(quotient, &right, &all, options)?.map(|at| all.swap_remove(at));
    let redundant = first_redundant(quotient, vectors, &[], options)?;
    Ok(Verdict { wrong: wrong.first().copied(), missing, redundant, algorithm: Algorithm::Matrix })
}
