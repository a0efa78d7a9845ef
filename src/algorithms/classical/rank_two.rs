//! Syzygies of two vectors. Only proportional vectors have one, and any two polynomials are proportional.

use super::gcd;
use crate::algebra::{Algebra, Component, Term};
use crate::control::Control;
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
    let first = q.terms.into_iter().map(|term| Term { component: Component::new(i), ..term });
    let second = p.terms.into_iter().map(|term| Term {
        coefficient: algebra.field.neg(&term.coefficient),
        component: Component::new(j),
        ..term
    });
    algebra.vector(first.chain(second).collect())
}

/// The Koszul syzygy, which the paper calls principal.
pub(super) fn koszul<F: Field>(algebra: &Algebra<F>, two: Two<'_, F>) -> Result<Option<Vector<F>>> {
    Ok(ratio(algebra, two)?.map(|ratio| relation(algebra, two, ratio)))
}

/// The Koszul syzygy divided by a common factor of its entries, if one is found.
pub(super) fn from_common_factor<F: Field>(
    algebra: &Algebra<F>,
    two: Two<'_, F>,
    control: &Control,
) -> Result<Option<Vector<F>>> {
    let Some([p, q]) = ratio(algebra, two)? else { return Ok(None) };
    Ok(gcd::cancel(algebra, &p, &q, control)?.map(|ratio| relation(algebra, two, ratio)))
}
