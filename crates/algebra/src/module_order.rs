use std::cmp::Ordering;
use std::fmt::Debug;
use std::sync::Arc;

use crate::order::MonomialOrder;
use crate::{Component, Degree, Monomial, Tiebreak};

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

    /// Singular's spelling, around that of the monomial order, if it has one.
    #[doc(hidden)]
    fn spelling(&self, _monomials: &str) -> Option<String> {
        None
    }

    /// The part that the component plays, if the order only compares it before or after the monomial.
    #[doc(hidden)]
    fn position(&self) -> Option<Position> {
        None
    }
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub decides_first: bool,
    pub later_is_larger: bool,
    /// The terms of so many first components are above all others.
    pub eliminated: usize,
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

    fn spelling(&self, monomials: &str) -> Option<String> {
        (**self).spelling(monomials)
    }

    fn position(&self) -> Option<Position> {
        (**self).position()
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

    fn spelling(&self, monomials: &str) -> Option<String> {
        Some(format!("{monomials}{}", if *self == Self::Ascending { "" } else { ",c" }))
    }

    fn position(&self) -> Option<Position> {
        Some(Position { decides_first: false, later_is_larger: *self == Self::Ascending, eliminated: 0 })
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

    fn spelling(&self, monomials: &str) -> Option<String> {
        Some(format!("{},{monomials}", if *self == Self::Ascending { "C" } else { "c" }))
    }

    fn position(&self) -> Option<Position> {
        Some(Position { decides_first: true, later_is_larger: *self == Self::Ascending, eliminated: 0 })
    }
}

/// The terms of so many first components are above all others. Within each part it is [`TermOverPosition`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct EliminateComponents(pub usize);

impl ModuleOrder for EliminateComponents {
    fn compare(
        &self,
        monomials: &dyn MonomialOrder,
        a: (&Monomial, usize),
        b: (&Monomial, usize),
    ) -> Ordering {
        (a.1 < self.0).cmp(&(b.1 < self.0)).then_with(|| TermOverPosition::Ascending.compare(monomials, a, b))
    }

    fn position(&self) -> Option<Position> {
        Some(Position { decides_first: false, later_is_larger: true, eliminated: self.0 })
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
#[doc(hidden)]
pub struct TermOrder {
    pub monomials: Arc<dyn MonomialOrder>,
    pub module: Arc<dyn ModuleOrder>,
}

impl TermOrder {
    /// This monomial order, with the term before the position.
    pub fn of(monomials: impl MonomialOrder) -> Self {
        Self { monomials: Arc::new(monomials), module: Arc::new(TermOverPosition::default()) }
    }

    /// The degrees that the order gives its variables, unless all are 1: the first positive weight of each.
    pub fn weights(&self, variables: usize) -> Option<Arc<[Degree]>> {
        let mut weights = vec![1; variables];
        for tiebreak in self.monomials.tiebreaks(0..variables)?.iter().rev() {
            if let Tiebreak::Weights(first, own) = tiebreak {
                let positive = weights[*first..].iter_mut().zip(own).filter(|(_, own)| **own > 0);
                positive.for_each(|(weight, &own)| *weight = own.into());
            }
        }
        weights.iter().any(|&weight| weight > 1).then(|| weights.into())
    }

    #[inline]
    pub fn compare(&self, a: (&Monomial, Component), b: (&Monomial, Component)) -> Ordering {
        if a.1 == b.1 {
            return self.monomials.compare(a.0, b.0);
        }
        self.module.compare(&*self.monomials, (a.0, a.1.index()), (b.0, b.1.index()))
    }
}
