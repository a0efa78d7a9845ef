//! Makes a problem smaller for as long as it shows a fault.

use crate::problem::{Field, Problem, Term, Vector};

/// Takes the first simplification that `still_fails`, until none does.
pub fn shrink(mut problem: Problem, mut still_fails: impl FnMut(&Problem) -> bool) -> Problem {
    while let Some(smaller) = simplifications(&problem).into_iter().find(&mut still_fails) {
        problem = smaller;
    }
    problem
}

/// The problems that are one step simpler, with the large steps first.
fn simplifications(problem: &Problem) -> Vec<Problem> {
    let mut simpler = simpler_rings(problem);
    let with_relations = |relations| Problem { relations, ..problem.clone() };
    simpler.extend(simpler_lists(&problem.relations).map(with_relations));
    let generators = simpler_lists(&problem.generators).filter(|generators| !generators.is_empty());
    simpler.extend(generators.map(|generators| Problem { generators, ..problem.clone() }));
    simpler.retain(|other| other != problem);
    simpler
}

fn simpler_rings(problem: &Problem) -> Vec<Problem> {
    let terms = || problem.generators.iter().chain(&problem.relations).flatten();
    let mut simpler = vec![Problem { order: "dp".to_owned(), ..problem.clone() }];
    let last = problem.variables - 1;
    if last > 0 && problem.order == "dp" && terms().all(|term| term.exponents[last] == 0) {
        simpler.push(Problem { variables: last, ..problem.clone() });
    }
    if problem.rank.is_some() && terms().all(|term| term.component == 0) {
        simpler.push(Problem { rank: None, ..problem.clone() });
    }
    if terms().flat_map(|term| &term.factors).all(|factor| factor.parse::<i64>().is_ok()) {
        let field = Field {
            characteristic: 32003,
            declaration: "32003".to_owned(),
            minimal_polynomial: None,
            is_finite: true,
            elements: Vec::new(),
        };
        simpler.push(Problem { field, ..problem.clone() });
    }
    simpler
}

fn simpler_lists(vectors: &[Vector]) -> impl Iterator<Item = Vec<Vector>> {
    let simpler_vectors =
        |vector: &Vector| without_one(vector).chain(with_one_changed(vector, simpler_terms)).collect();
    without_one(vectors).chain(with_one_changed(vectors, simpler_vectors))
}

fn simpler_terms(term: &Term) -> Vec<Term> {
    let mut simpler: Vec<_> =
        without_one(&term.factors).map(|factors| Term { factors, ..term.clone() }).collect();
    for (variable, &exponent) in term.exponents.iter().enumerate().filter(|&(_, &exponent)| exponent > 0) {
        for lower in [exponent / 2, exponent - 1] {
            let mut lowered = term.clone();
            lowered.exponents[variable] = lower;
            simpler.push(lowered);
        }
    }
    simpler.dedup();
    simpler
}

fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|i| [&items[..i], &items[i + 1..]].concat())
}

fn with_one_changed<T: Clone>(items: &[T], changes: fn(&T) -> Vec<T>) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).flat_map(move |i| {
        changes(&items[i]).into_iter().map(move |changed| [&items[..i], &[changed], &items[i + 1..]].concat())
    })
}
