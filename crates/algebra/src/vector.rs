use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::{Algebra, Error, Field, Monomial, Result};

/// A position in a vector, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(hidden)]
pub struct Component(pub u32);

impl Component {
    /// Components lie below this.
    pub const LIMIT: usize = 1 << 24;

    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn checked(index: usize) -> Result<Self> {
        let too_long = || Error::Limit(format!("a vector has at most {} components", Self::LIMIT));
        if index < Self::LIMIT { Ok(Self::new(index)) } else { Err(too_long()) }
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct Term<E> {
    pub coefficient: E,
    pub monomial: Monomial,
    pub component: Component,
}

impl<E> Term<E> {
    /// What the order compares.
    pub fn place(&self) -> (&Monomial, Component) {
        (&self.monomial, self.component)
    }
}

/// A vector of polynomials. A polynomial is a vector with component 0 alone.
///
/// A vector belongs to the `Ring` that made it. It has no length: all components past its last term are zero.
///
/// `+`, `-` and `*` take vectors and references to them, and integers. They panic where the methods of `Ring`
/// with these names return an error: on vectors of different rings, on a product of two vectors of which neither is
/// a polynomial, and where an exponent passes its limit.
#[derive(Clone)]
pub struct Vector<F: Field> {
    pub(crate) algebra: Algebra<F>,
    /// Strictly decreasing in the ring's order, with no zero coefficient.
    #[doc(hidden)]
    pub terms: Vec<Term<F::Element>>,
}

impl<F: Field> fmt::Debug for Vector<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Vector({})", self.algebra.display(self))
    }
}

// The ring behind a vector never changes, so a panic cannot leave it half changed.
impl<F: Field> UnwindSafe for Vector<F> where F::Element: UnwindSafe {}
impl<F: Field> RefUnwindSafe for Vector<F> where F::Element: RefUnwindSafe {}

impl<F: Field> PartialEq for Vector<F> {
    fn eq(&self, other: &Self) -> bool {
        self.algebra.is(&other.algebra) && self.terms == other.terms
    }
}

impl<F: Field> Eq for Vector<F> {}

impl<F: Field> Hash for Vector<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A field's elements need not be hashable, but their text is as canonical as they are.
        let mut text = String::new();
        state.write_usize(self.terms.len());
        for term in &self.terms {
            text.clear();
            self.algebra.field.write(&term.coefficient, &mut text);
            (term.place(), &text).hash(state);
        }
    }
}

/// As `Ring::parse` reads it.
impl<F: Field> fmt::Display for Vector<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.algebra.display(self))
    }
}

impl<F: Field> Vector<F> {
    /// Whether the vector has no term.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The coefficient, monomial and component of each term, from the leading term down.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&F::Element, &Monomial, usize)> + ExactSizeIterator {
        self.terms.iter().map(|term| (&term.coefficient, &term.monomial, term.component.index()))
    }

    /// The largest total degree of a term, or `None` for zero.
    pub fn degree(&self) -> Option<u64> {
        self.terms.iter().map(|term| term.monomial.degree()).max()
    }

    /// The largest exponent of a variable, or `None` for zero.
    pub fn degree_in(&self, variable: usize) -> Option<u32> {
        self.terms.iter().map(|term| term.monomial.exponent(variable)).max()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.terms.iter().all(|term| term.monomial.is_one())
    }

    /// Whether all terms have the same total degree.
    pub fn is_homogeneous(&self) -> bool {
        self.terms.windows(2).all(|pair| pair[0].monomial.degree() == pair[1].monomial.degree())
    }

    /// The coefficient, monomial and component of the largest term, or `None` for zero.
    pub fn leading_term(&self) -> Option<(&F::Element, &Monomial, usize)> {
        self.terms().next()
    }

    /// The coefficient of the largest term, or `None` for zero.
    pub fn leading_coefficient(&self) -> Option<&F::Element> {
        Some(&self.lead()?.coefficient)
    }

    /// The monomial of the largest term, or `None` for zero.
    pub fn leading_monomial(&self) -> Option<&Monomial> {
        Some(&self.lead()?.monomial)
    }

    /// The coefficient of `monomial` in one component.
    pub fn coefficient(&self, monomial: &Monomial, component: usize) -> F::Element {
        let found = self.terms().find(|&(_, own, at)| own == monomial && at == component);
        found.map_or_else(|| self.algebra.field.zero(), |(coefficient, ..)| coefficient.clone())
    }

    /// The polynomial in one component.
    #[must_use]
    pub fn entry(&self, component: usize) -> Self {
        let terms = self.terms.iter().filter(|term| term.component.index() == component);
        Self {
            algebra: self.algebra.clone(),
            terms: terms.map(|term| Term { component: Component(0), ..term.clone() }).collect(),
        }
    }

    /// The number of components up to the last that is not zero.
    pub fn rank(&self) -> usize {
        self.terms.iter().map(|term| term.component.index() + 1).max().unwrap_or(0)
    }

    #[doc(hidden)]
    pub fn lead(&self) -> Option<&Term<F::Element>> {
        self.terms.first()
    }
}

/// The components in which one of `vectors` has a term, in order.
#[doc(hidden)]
pub fn used_components<'a, F: Field>(vectors: impl IntoIterator<Item = &'a Vector<F>>) -> Vec<Component> {
    let mut is_used = Vec::new();
    for term in vectors.into_iter().flat_map(|vector| &vector.terms) {
        is_used.resize(is_used.len().max(term.component.index() + 1), false);
        is_used[term.component.index()] = true;
    }
    (0..is_used.len()).filter(|&index| is_used[index]).map(Component::new).collect()
}
