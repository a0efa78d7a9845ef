use std::cmp::Ordering;
use std::fmt::Debug;
use std::sync::Arc;

use super::order::MonomialOrder;
use super::{Component, Monomial};

/// Extends a monomial order to the terms of a module: pairs of a monomial and a component, counted from 0.
///
/// It must be total, be kept by multiplication, and agree with the monomial order within one component.
pub trait ModuleOrder: Debug + Send + Sync + 'static {
    /// Compares two terms.
    fn compare(
        &self,
        monomials: &dyn MonomialOrder,
        a: (&Monomial, usize),
        b: (&Monomial, usize),
    ) -> Ordering;
}

/// An order chosen at run time.
impl ModuleOrder for Arc<dyn ModuleOrder> {
    fn compare(
        &self,
        monomials: &dyn MonomialOrder,
        a: (&Monomial, usize),
        b: (&Monomial, usize),
    ) -> Ordering {
        (**self).compare(monomials, a, b)
    }
}

/// The monomial decides, then the component.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermOverPosition {
    /// Later components are larger. Singular's `(dp,C)`.
    #[default]
    Ascending,
    /// Earlier components are larger. Singular's `(dp,c)`.
    Descending,
}

impl ModuleOrder for TermOverPosition {
    fn compare(
        &self,
        monomials: &dyn MonomialOrder,
        a: (&Monomial, usize),
        b: (&Monomial, usize),
    ) -> Ordering {
        monomials.compare(a.0, b.0).then(if *self == Self::Ascending { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) })
    }
}

/// The component decides, then the monomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PositionOverTerm {
    /// Later components are larger. Singular's `(C,dp)`.
    #[default]
    Ascending,
    /// Earlier components are larger. Singular's `(c,dp)`.
    Descending,
}

impl ModuleOrder for PositionOverTerm {
    fn compare(
        &self,
        monomials: &dyn MonomialOrder,
        a: (&Monomial, usize),
        b: (&Monomial, usize),
    ) -> Ordering {
        let position = if *self == Self::Ascending { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) };
        position.then_with(|| monomials.compare(a.0, b.0))
    }
}

/// Schreyer's order: component `i` stands for a given term, and the products are compared in another order.
/// Of two equal products, the later component is larger.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schreyer<M = TermOverPosition> {
    terms: Vec<(Monomial, usize)>,
    inner: M,
}

impl<M: ModuleOrder> Schreyer<M> {
    /// `terms` are usually the leading terms of some generators. A component past them stands for itself.
    pub fn new(terms: impl IntoIterator<Item = (Monomial, usize)>, inner: M) -> Self {
        Self { terms: terms.into_iter().collect(), inner }
    }
}

impl<M: ModuleOrder> ModuleOrder for Schreyer<M> {
    fn compare(
        &self,
        monomials: &dyn MonomialOrder,
        a: (&Monomial, usize),
        b: (&Monomial, usize),
    ) -> Ordering {
        let product = |(monomial, component): (&Monomial, usize)| match self.terms.get(component) {
            Some((factor, component)) => (monomial.mul_wide(factor), *component),
            None => (monomial.clone(), component),
        };
        let (x, y) = (product(a), product(b));
        self.inner.compare(monomials, (&x.0, x.1), (&y.0, y.1)).then(a.1.cmp(&b.1))
    }
}

/// A monomial order with its extension. Their types are erased, so algorithms compile once for each field.
#[derive(Clone, Debug)]
pub(crate) struct TermOrder {
    pub monomials: Arc<dyn MonomialOrder>,
    pub module: Arc<dyn ModuleOrder>,
}

impl TermOrder {
    pub fn compare(&self, a: (&Monomial, Component), b: (&Monomial, Component)) -> Ordering {
        if a.1 == b.1 {
            return self.monomials.compare(a.0, b.0);
        }
        self.module.compare(&*self.monomials, (a.0, a.1.index()), (b.0, b.1.index()))
    }
}
