//! Common factors of polynomials over any field, by primitive remainder sequences.
//!
//! A common factor only saves work, so the search is bounded, and past its bound finds monomials alone.

use std::cell::Cell;

use c2z_field::Random;

use crate::algebra::{Algebra, Monomial, Term};
use crate::control::Control;
use crate::{Error, Field, Result, Vector};

/// The search may handle so many words of coefficients, for each product of two terms of its input.
const EFFORT: usize = 2000;
/// And so many in all. Over a tiny field the quick test lets many coprime pairs through.
const MAX_EFFORT: usize = 100_000;
/// The quick test lays a polynomial out by degree.
const MAX_DEGREE: u64 = 1000;

/// `a` and `b` divided by a common factor of positive degree, if one is found. Neither is zero.
pub(super) fn cancel<F: Field>(
    algebra: &Algebra<F>,
    a: &Vector<F>,
    b: &Vector<F>,
    control: &Control,
) -> Result<Option<[Vector<F>; 2]>> {
    let effort = EFFORT.saturating_mul(a.terms.len() * b.terms.len()).min(MAX_EFFORT);
    let search = Search { algebra, control, effort: Cell::new(effort) };
    let shared = monomial_content(a).gcd(&monomial_content(b));
    let [a, b] = [a, b].map(|polynomial| search.without(polynomial, &shared));
    let divided = || {
        let factor = search.gcd(&a, &b)?;
        if factor.degree() == Some(0) {
            return Ok(None);
        }
        Ok(Some([search.divide(a.clone(), &factor)?, search.divide(b.clone(), &factor)?]))
    };
    let found = match may_share_a_factor(&algebra.field, &a, &b).then(divided) {
        None | Some(Err(Error::Limit(_))) => None,
        Some(found) => found?,
    };
    Ok(found.or((!shared.is_one()).then_some([a, b])))
}

fn monomial_content<F: Field>(polynomial: &Vector<F>) -> Monomial {
    polynomial.terms.iter().map(|term| term.monomial.clone()).reduce(|a, b| a.gcd(&b)).unwrap_or_default()
}

/// The leading monomial of a common factor divides both leading monomials, so the factor holds one of their
/// shared variables. It very likely survives when the others get random values.
fn may_share_a_factor<F: Field>(field: &F, a: &Vector<F>, b: &Vector<F>) -> bool {
    let shared = a.terms[0].monomial.gcd(&b.terms[0].monomial);
    if shared.is_one() || a.degree().max(b.degree()) > Some(MAX_DEGREE) {
        return false;
    }
    let (coefficients, monomials): (Vec<_>, Vec<_>) =
        a.terms.iter().chain(&b.terms).map(|term| (term.coefficient.clone(), &term.monomial)).unzip();
    let image = field.image(&coefficients, 0);
    shared.powers().any(|(variable, _)| match &image {
        Some(image) => share_a_root(&image.field, &image.elements, &monomials, a.terms.len(), variable),
        None => share_a_root(field, &coefficients, &monomials, a.terms.len(), variable),
    })
}

/// Euclid's algorithm in one variable, on the terms before `split` and those from it on.
fn share_a_root<F: Field>(
    field: &F,
    coefficients: &[F::Element],
    monomials: &[&Monomial],
    split: usize,
    variable: usize,
) -> bool {
    let [mut a, mut b] = [0..split, split..monomials.len()].map(|terms| {
        let mut dense = Vec::new();
        for (coefficient, monomial) in coefficients[terms.clone()].iter().zip(&monomials[terms]) {
            let value = monomial.powers().filter(|&(v, _)| v != variable).fold(
                coefficient.clone(),
                |value, (v, e)| {
                    let point = field.integer(2 + Random::new(v as u64).below(1000) as i64);
                    field.mul(&value, &field.pow(&point, e.into()))
                },
            );
            let exponent = monomial.exponent(variable) as usize;
            dense.resize(dense.len().max(exponent + 1), field.zero());
            dense[exponent] = field.add(&dense[exponent], &value);
        }
        dense
    });
    while let Some(top) = b.pop() {
        let Some(inverse) = field.inv(&top) else { continue };
        while a.len() > b.len() {
            let (factor, shift) = (field.mul(&a[a.len() - 1], &inverse), a.len() - 1 - b.len());
            a.pop();
            field.sub_scaled(&mut a[shift..], &factor, &b);
        }
        b.push(top);
        std::mem::swap(&mut a, &mut b);
    }
    a.len() != 1
}

struct Search<'a, F: Field> {
    algebra: &'a Algebra<F>,
    control: &'a Control,
    effort: Cell<usize>,
}

impl<F: Field> Search<'_, F> {
    fn spend(&self, polynomial: &Vector<F>, times: usize) -> Result<()> {
        let words: usize =
            polynomial.terms.iter().map(|term| self.algebra.field.size(&term.coefficient)).sum();
        let left = self.effort.get().checked_sub(words.saturating_mul(times));
        self.effort.set(left.ok_or_else(|| Error::Limit("the search for a factor is too long".to_owned()))?);
        self.control.check()
    }

    fn mul(&self, a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.spend(b, a.terms.len())?;
        self.algebra.mul(a, b)
    }

    fn without(&self, polynomial: &Vector<F>, factor: &Monomial) -> Vector<F> {
        let divide = |term: &Term<F::Element>| Term { monomial: term.monomial.colon(factor), ..term.clone() };
        self.algebra.sorted_vector(polynomial.terms.iter().map(divide).collect())
    }

    /// The exact quotient.
    fn divide(&self, mut a: Vector<F>, divisor: &Vector<F>) -> Result<Vector<F>> {
        let (field, lead) = (&self.algebra.field, &divisor.terms[0]);
        let mut quotient = Vec::new();
        while let Some(term) = a.lead() {
            assert!(lead.monomial.divides(&term.monomial), "a common factor divides");
            self.spend(divisor, 1)?;
            let coefficient = field.div(&term.coefficient, &lead.coefficient).expect("no term is zero");
            let monomial = term.monomial.colon(&lead.monomial);
            a = self.algebra.add_multiple(a, &field.neg(&coefficient), &monomial, divisor)?;
            quotient.push(Term { coefficient, monomial, component: lead.component });
        }
        Ok(self.algebra.sorted_vector(quotient))
    }

    /// Each exponent of `variable`, rising, with its coefficient.
    fn coefficients(&self, polynomial: &Vector<F>, variable: usize) -> Vec<(u32, Vector<F>)> {
        let mut coefficients: Vec<(u32, Vector<F>)> = Vec::new();
        for term in &polynomial.terms {
            let monomial = Monomial::from_powers(term.monomial.powers().filter(|&(v, _)| v != variable));
            let exponent = term.monomial.exponent(variable);
            let at = coefficients.partition_point(|&(other, _)| other < exponent);
            if coefficients.get(at).is_none_or(|&(other, _)| other != exponent) {
                coefficients.insert(at, (exponent, self.algebra.zero()));
            }
            coefficients[at].1.terms.push(Term { monomial, ..term.clone() });
        }
        coefficients
    }

    /// The greatest factor that is free of `variable`, and the rest.
    fn content_and_rest(&self, polynomial: Vector<F>, variable: usize) -> Result<(Vector<F>, Vector<F>)> {
        let mut content = self.algebra.zero();
        for (_, coefficient) in &self.coefficients(&polynomial, variable) {
            content = self.gcd(&content, coefficient)?;
        }
        let rest = self.algebra.normalize(self.divide(polynomial, &content)?);
        Ok((content, rest))
    }

    /// The remainder of a multiple of `a`, as polynomials in `variable`.
    fn pseudo_remainder(&self, mut a: Vector<F>, b: &Vector<F>, variable: usize) -> Result<Vector<F>> {
        let top = |polynomial: &Vector<F>| self.coefficients(polynomial, variable).pop();
        let (degree, factor) = top(b).expect("the divisor is not zero");
        while let Some((exponent, coefficient)) = top(&a).filter(|(exponent, _)| *exponent >= degree) {
            let shift = Monomial::from_powers([(variable, exponent - degree)]);
            let (kept, cancelling) = (self.mul(&factor, &a)?, self.mul(&coefficient, b)?);
            a = self.algebra.add_multiple(kept, &self.algebra.field.integer(-1), &shift, &cancelling)?;
        }
        Ok(a)
    }

    fn gcd(&self, a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        let Some(lead) = a.lead() else { return Ok(b.clone()) };
        if a.terms.len() == 1 || b.terms.len() == 1 || lead.monomial.gcd(&b.terms[0].monomial).is_one() {
            let monomial = monomial_content(a).gcd(&monomial_content(b));
            let coefficient = self.algebra.field.one();
            return Ok(self.algebra.sorted_vector(vec![Term {
                coefficient,
                monomial,
                component: lead.component,
            }]));
        }
        let (variable, _) = lead.monomial.powers().min_by_key(|&(_, e)| e).expect("the monomial is not 1");
        let (a_content, mut a) = self.content_and_rest(a.clone(), variable)?;
        let (b_content, mut b) = self.content_and_rest(b.clone(), variable)?;
        loop {
            let remainder = self.pseudo_remainder(a, &b, variable)?;
            if remainder.is_zero() {
                return self.mul(&self.gcd(&a_content, &b_content)?, &b);
            }
            (a, b) = (b, self.content_and_rest(remainder, variable)?.1);
        }
    }
}
