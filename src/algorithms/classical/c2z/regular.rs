//! Seeing a regular sequence from leading monomials.

use crate::algebra::Monomial;

/// The search visits at most so many sets of variables. Giving up only loses a shortcut.
const EFFORT: usize = 10_000;

/// Whether the ideal of `monomials` is seen to have codimension `wanted` or more: no fewer variables meet
/// them all.
pub(super) fn reaches_codimension(monomials: &[&Monomial], wanted: usize) -> bool {
    !may_be_met(monomials, wanted - 1, &mut { EFFORT })
}

fn may_be_met(monomials: &[&Monomial], variables: usize, effort: &mut usize) -> bool {
    let Some(shortest) = monomials.iter().min_by_key(|monomial| monomial.powers().len()) else { return true };
    if variables >= monomials.len() || *effort == 0 {
        return true;
    }
    *effort -= 1;
    variables > 0
        && shortest.powers().any(|(variable, _)| {
            let rest: Vec<_> =
                monomials.iter().copied().filter(|other| other.exponent(variable) == 0).collect();
            may_be_met(&rest, variables - 1, effort)
        })
}
