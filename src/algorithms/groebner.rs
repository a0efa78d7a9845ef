//! Reduced Gröbner bases in the orders of the ring.

use super::classical;
use super::grading::Grading;
use super::matrix::reduced;
use super::questions::{if_cheap, module};
use super::quotient::{components, multiples};
use crate::algebra::{Algebra, Component, TermOrder};
use crate::engine::{Context, FreeModule, Job, Poly, Solved};
use crate::{Algorithm, Certainty, Field, GroebnerBasis, Monomial, Options, Result, Vector};

/// In a quotient ring, the elements whose leading terms are not those of vectors that count as zero.
pub(super) fn groebner_basis<F: Field>(
    algebra: &Algebra<F>,
    relations: &[Vector<F>],
    generators: &[Vector<F>],
    options: &Options,
) -> Result<GroebnerBasis<F>> {
    if relations.is_empty() {
        return reduced_basis(algebra, generators, options);
    }
    let ideal = reduced_basis(algebra, relations, options)?;
    let mut basis =
        reduced_basis(algebra, &[generators, &multiples(algebra, relations, generators)].concat(), options)?;
    let leads = |vector: &Vector<F>| vector.terms[0].monomial.clone();
    basis
        .vectors
        .retain(|vector| !ideal.vectors.iter().any(|relation| leads(relation).divides(&leads(vector))));
    if ideal.certainty != Certainty::Proved {
        basis.certainty = ideal.certainty;
    }
    Ok(basis)
}

fn reduced_basis<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<GroebnerBasis<F>> {
    if !matches!(options.algorithm, Algorithm::Auto | Algorithm::Matrix) {
        return Ok(GroebnerBasis {
            vectors: classical::reduced_basis(algebra, generators, options)?,
            certainty: Certainty::Proved,
        });
    }
    let grading = Grading::find(algebra.variables.len(), generators);
    let order = Some((algebra.order.clone(), algebra.variables.len()));
    let by_degree = goes_by_degree(&algebra.order, algebra.variables.len(), &components(generators));
    let program = |cx: Context<'_>, generators: &[Poly]| {
        let module = FreeModule { order: order.clone(), ..module(cx, grading.as_ref()) };
        let reduced = reduced::reduced_basis(cx, &module, by_degree, generators)?;
        let leads: Vec<Vec<u64>> = reduced.iter().map(|vector| vector.term(0).to_vec()).collect();
        Ok((reduced, leads))
    };
    let mut job = Job::new(algebra, generators, options);
    job.homogenizes = grading.is_none() && !by_degree;
    let has_these_leads_elsewhere =
        |solved: &Solved<F, _>| Ok(job.opinion(0, &program)?.is_none_or(|leads| leads == solved.notes));
    let Solved { mut vectors, exact, .. } = match if_cheap(&job, options, 4, |job| job.exactly(&program))? {
        Some(solved) => solved,
        None => job.solve(&program, &has_these_leads_elsewhere)?,
    };
    crate::sorting::sort_by(&mut vectors, |a, b| {
        algebra.order.compare(a.terms[0].place(), b.terms[0].place())
    });
    Ok(GroebnerBasis { vectors, certainty: if exact { Certainty::Proved } else { Certainty::Probable } })
}

/// Whether the square of any variable is above every variable, in all components. It only picks the method.
fn goes_by_degree(order: &TermOrder, variables: usize, components: &[Component]) -> bool {
    let ends = || [components.first(), components.last()].into_iter().flatten();
    let powers = |exponent| {
        (0..variables).flat_map(move |v| ends().map(move |&at| (Monomial::from_powers([(v, exponent)]), at)))
    };
    let compare =
        |a: &(Monomial, Component), b: &(Monomial, Component)| order.compare((&a.0, a.1), (&b.0, b.1));
    powers(2)
        .min_by(compare)
        .zip(powers(1).max_by(compare))
        .is_none_or(|(square, variable)| compare(&square, &variable).is_gt())
}
