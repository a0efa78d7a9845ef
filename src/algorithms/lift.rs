//! Cofactors that write targets in some generators. Both answers, yes and no, are exact.

use super::grading::Grading;
use super::matrix::prune;
use super::questions::{module, non_syzygies, outsiders};
use super::quotient::Quotient;
use crate::algebra::{Component, Term};
use crate::engine::{Basis, Context, Job, Memory, Poly, Solved};
use crate::{Field, Monomial, Options, Result, Vector};

pub(super) fn lift<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    options: &Options,
) -> Result<Vec<Option<Vector<F>>>> {
    let algebra = quotient.algebra;
    let all = [generators, &quotient.zeros(generators.iter().chain(targets)), targets].concat();
    let count = all.len() - targets.len();
    let grading = Grading::find(algebra.variables.len(), &all);
    let members = |outside: &[usize]| {
        (0..targets.len()).filter(|at| outside.binary_search(at).is_err()).collect::<Vec<_>>()
    };
    let program = |cx: Context<'_>, inputs: &[Poly]| {
        let (generators, targets) = inputs.split_at(count);
        let mut basis = Basis::new(module(cx, grading.as_ref()), Memory::Cofactors(count));
        basis.stage = Some("degree of the basis");
        basis.absorb(cx, generators, 0)?;
        let outside = prune::outsiders(cx, &mut basis, targets)?;
        let inside: Vec<_> = members(&outside).into_iter().map(|at| targets[at].clone()).collect();
        Ok((basis.cofactors(cx, &inside)?, outside))
    };
    let accept = |solved: &Solved<F, Vec<usize>>| {
        let as_syzygy = |(cofactors, at): (&Vector<F>, usize)| {
            let target = Term {
                coefficient: algebra.field.integer(-1),
                monomial: Monomial::one(),
                component: Component::new(count + at),
            };
            algebra.vector(cofactors.terms.iter().cloned().chain([target]).collect())
        };
        let syzygies: Vec<_> = solved.vectors.iter().zip(members(&solved.notes)).map(as_syzygy).collect();
        let refused: Vec<_> = solved.notes.iter().map(|&at| targets[at].clone()).collect();
        let exact = options.clone().certify(true);
        Ok(non_syzygies(algebra, &all, &[], &syzygies, options)?.is_empty()
            && (refused.is_empty()
                || outsiders(algebra, &all[..count], &refused, &exact)?.0.len() == refused.len()))
    };
    let mut job = Job::new(algebra, &all, options);
    (job.normalizes, job.checks) = (false, true);
    let Solved { vectors, notes: outside, .. } = job.solve(&program, &accept)?;
    let mut lifts = vec![None; targets.len()];
    for (at, cofactors) in
        members(&outside).into_iter().zip(quotient.project(vectors, generators.len(), options)?)
    {
        lifts[at] = Some(cofactors);
    }
    Ok(lifts)
}
