//! Syzygies of two vectors. Only proportional vectors have one, and any two polynomials are proportional.

use std::sync::Arc;

use c2z_algebra::control::Control;
use c2z_algebra::order::PositionOverTerm;
use c2z_algebra::{Algebra, Component, Monomial, Term, TermOrder};

use super::span::Span;
use crate::tuning::{COMMON_FACTOR_EFFORT, COMMON_FACTOR_WORDS};
use crate::{Field, Result, Vector};

/// Two vectors, each with its position.
type Two<'a, F> = [(usize, &'a Vector<F>); 2];

/// For f = p·w and g = q·w, the polynomials p and q: the entries in the leading component.
fn ratio<F: Field>(algebra: &Algebra<F>, [(_, f), (_, g)]: Two<'_, F>) -> Result<Option<[Vector<F>; 2]>> {
    let (Some(a), Some(b)) = (f.lead(), g.lead()) else { return Ok(None) };
    // Proportional vectors begin in one component, and end in one.
    let (y, z) = (&f.terms[f.terms.len() - 1], &g.terms[g.terms.len() - 1]);
    if a.component != b.component || y.component != z.component {
        return Ok(None);
    }
    let [p, q] = [f, g].map(|vector| vector.entry(a.component.index()));
    let are_polynomials = p.terms.len() == f.terms.len() && q.terms.len() == g.terms.len();
    Ok((are_polynomials || algebra.mul(&q, f)? == algebra.mul(&p, g)?).then_some([p, q]))
}

/// q·eᵢ − p·eⱼ.
fn relation<F: Field>(
    algebra: &Algebra<F>,
    [(i, _), (j, _)]: Two<'_, F>,
    [p, q]: [Vector<F>; 2],
) -> Vector<F> {
    algebra.koszul((Component::new(i), &p), (Component::new(j), &q))
}

/// The Koszul syzygy, which the paper calls principal.
pub(super) fn koszul<F: Field>(algebra: &Algebra<F>, two: Two<'_, F>) -> Result<Option<Vector<F>>> {
    Ok(ratio(algebra, two)?.map(|ratio| relation(algebra, two, ratio)))
}

/// Which common factors to look for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Factors {
    Monomials,
    /// A factor only saves work, so the search for one is bounded.
    Polynomials,
}

/// The Koszul syzygy divided by a common factor of its entries, if one is found.
pub(super) fn from_common_factor<F: Field>(
    algebra: &Algebra<F>,
    two: Two<'_, F>,
    factors: Factors,
    control: &Control,
) -> Result<Option<Vector<F>>> {
    let Some(ratio) = ratio(algebra, two)? else { return Ok(None) };
    let monomials = ratio.iter().flat_map(|polynomial| &polynomial.terms).map(|term| &term.monomial);
    let shared = monomials.fold(ratio[0].terms[0].monomial.clone(), |shared, monomial| shared.gcd(monomial));
    let divide = |term: Term<F::Element>| Term { monomial: term.monomial.colon(&shared), ..term };
    let ratio =
        ratio.map(|polynomial| algebra.sorted_vector(polynomial.terms.into_iter().map(divide).collect()));
    let lowest =
        if factors == Factors::Polynomials { in_lower_terms(algebra, &ratio, control)? } else { None };
    Ok(lowest.or((!shared.is_one()).then_some(ratio)).map(|ratio| relation(algebra, two, ratio)))
}

/// p and q divided by their greatest common divisor, unless that is 1 or too dear to find. No variable divides both.
///
/// The syzygies of p and q are the multiples of one vector, which holds the two quotients. It is the least element
/// without a first entry in a Gröbner basis of (p, 1, 0) and (q, 0, 1). That works over every field.
fn in_lower_terms<F: Field>(
    algebra: &Algebra<F>,
    [p, q]: &[Vector<F>; 2],
    control: &Control,
) -> Result<Option<[Vector<F>; 2]>> {
    if p.terms.len() == 1 || q.terms.len() == 1 || p.terms[0].monomial.gcd(&q.terms[0].monomial).is_one() {
        return Ok(None);
    }
    let eliminating = algebra
        .with_order(TermOrder { module: Arc::new(PositionOverTerm::Descending), ..algebra.order.clone() });
    let products = (p.terms.len() * q.terms.len()) as u64;
    let bounded =
        control.with_allowance(COMMON_FACTOR_WORDS.min(COMMON_FACTOR_EFFORT.saturating_mul(products)));
    let groebner_basis = || {
        let mut span = Span::new(&eliminating, &bounded);
        for (polynomial, component) in [(p, Component(1)), (q, Component(2))] {
            let unit = Term { coefficient: algebra.field.one(), monomial: Monomial::one(), component };
            span.add(&eliminating.sorted_vector(polynomial.terms.iter().cloned().chain([unit]).collect()))?;
        }
        span.into_groebner_basis()
    };
    let basis = match groebner_basis() {
        Err(_) if bounded.is_spent() => return Ok(None),
        basis => basis?,
    };
    let lead_degree = |vector: &Vector<F>| vector.terms[0].monomial.degree();
    let syzygies = basis.iter().filter(|element| element.terms[0].component == Component(1));
    let least = syzygies
        .min_by_key(|syzygy| lead_degree(syzygy))
        .filter(|syzygy| lead_degree(syzygy) < lead_degree(q));
    let quotients = |syzygy: &Vector<F>| {
        let negate = |term: Term<_>| Term { coefficient: algebra.field.neg(&term.coefficient), ..term };
        [syzygy.entry(2).terms.into_iter().map(negate).collect(), syzygy.entry(1).terms]
            .map(|terms| algebra.sorted_vector(terms))
    };
    Ok(least.map(quotients))
}
