//! Schreyer's order on relations among some vectors, for terms that are kept multiplied out.
//!
//! The term m·eᵢ is stored with the monomial m·LM(fᵢ), so a comparison multiplies nothing. Of two equal
//! products the earlier vector is larger, as in the paper.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::{ModuleOrder, MonomialOrder};
use c2z_algebra::{Component, Monomial, TermOrder};

#[derive(Debug)]
struct Products {
    inner: TermOrder,
    components: Vec<Component>,
}

impl ModuleOrder for Products {
    fn compare(&self, _: &dyn MonomialOrder, a: (&Monomial, usize), b: (&Monomial, usize)) -> Ordering {
        self.inner.compare((a.0, self.components[a.1]), (b.0, self.components[b.1])).then(b.1.cmp(&a.1))
    }
}

/// The order for vectors whose leading terms, in the order `inner`, lie in these components.
pub(super) fn product_order(inner: &TermOrder, components: Vec<Component>) -> TermOrder {
    TermOrder { module: Arc::new(Products { inner: inner.clone(), components }), ..inner.clone() }
}
