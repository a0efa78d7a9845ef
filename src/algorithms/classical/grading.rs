use crate::algebra::{Component, Monomial};
use crate::{Field, Vector};

pub(super) struct Grading;
impl Grading {
    pub fn find<F: Field>(generators: &[Vector<F>]) -> Option<Self> {
        generators
            .iter()
            .all(|v| v.terms.iter().all(|t| Some(t.monomial.degree()) == v.degree()))
            .then_some(Self)
    }
    pub fn degree(&self, m: &Monomial, _: Component) -> i128 {
        m.degree().into()
    }
}
