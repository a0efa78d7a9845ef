//! Judges a list of supposed syzygies, in exact arithmetic.

use super::grading::Grading;
use super::matrix::prune::{first_pass, one_by_one};
use super::matrix::task::Goal;
use super::questions::{module, non_syzygies, outsiders};
use super::quotient::Quotient;
use super::syzygies::generating_set;
use crate::engine::Job;
use crate::{Algorithm, Error, Field, Options, Result, Vector, Verdict};

pub(super) fn verify<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Verdict<F>> {
    if let Some(long) = vectors.iter().position(|vector| vector.rank() > generators.len()) {
        let (number, entries, count) = (long + 1, vectors[long].rank(), generators.len());
        return Err(Error::Invalid(format!("vector {number} has {entries} entries, for {count} generators")));
    }
    let algebra = quotient.algebra;
    let options = &Options { algorithm: Algorithm::Auto, max_degree: None, certify: true, ..options.clone() };
    let wrong = non_syzygies(algebra, generators, &quotient.zeros(generators), vectors, options)?;
    let right = vectors
        .iter()
        .enumerate()
        .filter(|(at, _)| wrong.binary_search(at).is_err())
        .map(|(_, vector)| vector);
    let mut all = generating_set(quotient, generators, Goal::Generating, options)?.vectors;
    let zeros = quotient.zeros(all.iter().chain(vectors));
    let missing = outsiders(algebra, zeros.iter().chain(right), &all, options)?.0.first().copied();
    let redundant = first_redundant(quotient, vectors, options)?;
    Ok(Verdict { wrong: wrong.first().copied(), missing: missing.map(|at| all.swap_remove(at)), redundant })
}

/// Pruning drops the last vectors first, so on the reversed list its last drop is the answer.
fn first_redundant<F: Field>(
    quotient: &Quotient<'_, F>,
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Option<usize>> {
    let zeros = quotient.zeros(vectors);
    let inputs = || zeros.iter().chain(vectors.iter().rev());
    let grading = Grading::find(quotient.algebra.variables.len(), inputs());
    let solved = Job::new(quotient.algebra, inputs(), options).exactly(&|cx, inputs| {
        let (zeros, vectors) = inputs.split_at(zeros.len());
        let module = module(cx, grading.as_ref());
        let positions: Vec<_> = (0..vectors.len()).collect();
        let kept = if module.graded {
            first_pass(cx, &module, zeros, vectors)
        } else {
            one_by_one(cx, &module, zeros, vectors, &positions)
        };
        Ok((Vec::new(), kept?))
    })?;
    let mut kept = vec![false; vectors.len()];
    solved.notes.into_iter().for_each(|at| kept[vectors.len() - 1 - at] = true);
    Ok(kept.iter().position(|kept| !kept))
}
