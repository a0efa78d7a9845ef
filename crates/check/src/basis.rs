//! Whether vectors look like the reduced Gröbner basis of some generators.

use c2z_algebra::{Component, Field, Monomial, Result};
use rustc_hash::FxHashSet;

use crate::divisors::{Divisor, Divisors};
use crate::plain::{Check, Plain, PlainTerm, Prepared, Setting};
use crate::sum::Sum;
use crate::tuning::{GENERATOR_PRODUCTS, PAIR_PRODUCTS};

/// See [`Checker::is_reduced_basis`](crate::Checker::is_reduced_basis).
pub struct IsBasis;

impl Check<3> for IsBasis {
    fn run<G: Field>(self, setting: &Setting<'_, G>, lists: [Vec<Plain<'_, G>>; 3]) -> Result<bool> {
        let [relations, generators, basis] = &lists;
        let marked =
            basis.iter().map(|vector| (vector, false)).chain(relations.iter().map(|vector| (vector, true)));
        let divisors =
            marked.map(|(vector, is_relation)| Divisor::new(setting, setting.order, vector, is_relation));
        let Some(divisors) = divisors.collect::<Option<_>>().map(Divisors::new) else { return Ok(false) };
        Ok(is_sorted_and_reduced(setting, basis, &divisors)
            && divides_all(setting, &divisors, generators)?
            && divides_some_pairs(setting, &divisors, basis)?)
    }
}

/// `divisors` starts with the elements of `basis`.
fn is_sorted_and_reduced<G: Field>(
    setting: &Setting<'_, G>,
    basis: &[Plain<'_, G>],
    divisors: &Divisors<'_, G>,
) -> bool {
    let elements = &divisors.all[..basis.len()];
    let rises = |a: &Divisor<'_, G>, b: &Divisor<'_, G>| {
        setting
            .order
            .compare((a.lead.monomial, a.lead.component), (b.lead.monomial, b.lead.component))
            .is_lt()
    };
    let mut seen_in_tails = FxHashSet::default();
    let is_reduced = |(own, vector): (usize, &Plain<'_, G>)| {
        let is_new = |term: &&PlainTerm<'_, _>| {
            seen_in_tails.insert(setting.term_fingerprint(term.monomial, term.component))
        };
        let mut terms = vector[..1].iter().chain(vector[1..].iter().filter(is_new));
        terms.all(|term| !divisors.any(term.monomial, term.component, &mut |divisor| divisor != own))
    };
    elements.is_sorted_by(rises) && basis.iter().enumerate().all(is_reduced)
}

fn divides_all<G: Field>(
    setting: &Setting<'_, G>,
    divisors: &Divisors<'_, G>,
    vectors: &[Plain<'_, G>],
) -> Result<bool> {
    for vector in vectors {
        let mut sum = Sum::new(setting, setting.order, divisors);
        sum.add(&setting.field.one(), (&Monomial::one(), Component(0)), &Prepared::new(setting, vector))?;
        if sum.leaves_remainder(GENERATOR_PRODUCTS)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Buchberger's criterion, on the first pairs of `basis`.
fn divides_some_pairs<G: Field>(
    setting: &Setting<'_, G>,
    divisors: &Divisors<'_, G>,
    basis: &[Plain<'_, G>],
) -> Result<bool> {
    let mut products_left = PAIR_PRODUCTS + basis.iter().map(Vec::len).sum::<usize>();
    let elements = &divisors.all[..basis.len()];
    let pairs =
        (0..elements.len()).flat_map(|late| (0..late).map(move |early| (&elements[early], &elements[late])));
    for (a, b) in pairs {
        let mut sum = Sum::new(setting, setting.order, divisors);
        if a.lead.component == b.lead.component {
            let lcm = a.lead.monomial.lcm(b.lead.monomial);
            sum.add_leading_with(&setting.field.one(), (&lcm, a.lead.component), a)?;
            sum.add_leading_with(&setting.field.integer(-1), (&lcm, a.lead.component), b)?;
            if sum.leaves_remainder(products_left)? {
                return Ok(false);
            }
        }
        let Some(left) = products_left.checked_sub(sum.products + 1) else { break };
        products_left = left;
    }
    Ok(true)
}
