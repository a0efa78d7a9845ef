//! Vectors as the checks see them.

use c2z_algebra::control::Control;
use c2z_algebra::{Component, Field, Monomial, Result, TermOrder, Vector};
use c2z_field::Random;

use crate::Checker;

/// A term that borrows its monomial.
pub struct PlainTerm<'a, E> {
    pub coefficient: E,
    pub monomial: &'a Monomial,
    pub component: Component,
}

/// The terms of a vector, in the ring's order.
pub type Plain<'a, G> = Vec<PlainTerm<'a, <G as Field>::Element>>;

/// What a check works with. `G` is the ring's field, or an image of it.
pub struct Setting<'a, G> {
    pub field: &'a G,
    pub order: &'a TermOrder,
    pub control: &'a Control,
    pub seed: u64,
    /// A random word for each variable.
    words: Vec<u64>,
}

/// A hash of a monomial or a term, such that the hash of a product is the sum of the hashes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl std::ops::Add for Fingerprint {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl<G> Setting<'_, G> {
    pub fn fingerprint(&self, monomial: &Monomial) -> Fingerprint {
        let share = |(variable, exponent): (usize, u32)| self.words[variable].wrapping_mul(exponent.into());
        Fingerprint(monomial.powers().map(share).fold(0, u64::wrapping_add))
    }

    /// A polynomial's component adds nothing, so that it can multiply a term of any other.
    pub fn term_fingerprint(&self, monomial: &Monomial, component: Component) -> Fingerprint {
        self.fingerprint(monomial) + Fingerprint((self.seed | 1).wrapping_mul(component.0.into()))
    }
}

/// A vector, ready to be multiplied.
pub struct Prepared<'a, G: Field> {
    pub terms: &'a [PlainTerm<'a, G::Element>],
    pub fingerprints: Vec<Fingerprint>,
}

impl<'a, G: Field> Prepared<'a, G> {
    pub fn new(setting: &Setting<'_, G>, terms: &'a [PlainTerm<'a, G::Element>]) -> Self {
        let fingerprints = terms.iter().map(|term| setting.term_fingerprint(term.monomial, term.component));
        Self { terms, fingerprints: fingerprints.collect() }
    }
}

/// A check of `N` lists of vectors, over any field.
pub trait Check<const N: usize> {
    fn run<G: Field>(self, setting: &Setting<'_, G>, lists: [Vec<Plain<'_, G>>; N]) -> Result<bool>;
}

/// Runs `check` at a fresh image of the field, or in the field itself if it has none.
pub fn run<F: Field, const N: usize>(
    checker: &Checker<'_, F>,
    lists: [&[&Vector<F>]; N],
    check: impl Check<N>,
) -> Result<bool> {
    let terms = lists.iter().copied().flatten().flat_map(|vector| &vector.terms);
    let coefficients: Vec<_> = terms.map(|term| term.coefficient.clone()).collect();
    let field = &checker.algebra.field;
    match field.image(&coefficients, checker.seed.rotate_left(32) ^ u64::from_le_bytes(*b"checking")) {
        Some(image) => check.run(&setting(checker, &image.field), with_coefficients(lists, image.elements)),
        None => check.run(&setting(checker, field), with_coefficients(lists, coefficients)),
    }
}

fn setting<'a, F: Field, G>(checker: &Checker<'a, F>, field: &'a G) -> Setting<'a, G> {
    let mut random = Random::new(checker.seed);
    let words = checker.algebra.variables.iter().map(|_| random.word()).collect();
    Setting { field, order: &checker.algebra.order, control: checker.control, seed: random.word(), words }
}

fn with_coefficients<'a, F: Field, E, const N: usize>(
    lists: [&[&'a Vector<F>]; N],
    coefficients: Vec<E>,
) -> [Vec<Vec<PlainTerm<'a, E>>>; N] {
    let mut coefficients = coefficients.into_iter();
    let mut plain = |vector: &&'a Vector<F>| {
        let terms = vector.terms.iter().zip(&mut coefficients);
        terms
            .map(|(term, coefficient)| PlainTerm {
                coefficient,
                monomial: &term.monomial,
                component: term.component,
            })
            .collect()
    };
    lists.map(|list| list.iter().map(&mut plain).collect())
}
