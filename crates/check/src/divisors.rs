//! The vectors that a sum is divided by.

use c2z_algebra::monomial_index::MonomialIndex;
use c2z_algebra::{Component, Field, Monomial, TermOrder};
use rustc_hash::FxHashMap;

use crate::plain::{Plain, PlainTerm, Prepared, Setting};

/// A vector that divides others.
pub struct Divisor<'a, G: Field> {
    pub vector: Prepared<'a, G>,
    pub lead: &'a PlainTerm<'a, G::Element>,
    /// The inverse of the leading coefficient.
    pub inverse: G::Element,
    /// Whether it is a relation of the ring, and so divides in every component.
    pub is_relation: bool,
}

impl<'a, G: Field> Divisor<'a, G> {
    /// `None` for zero.
    pub fn new(
        setting: &Setting<'_, G>,
        order: &TermOrder,
        terms: &'a Plain<'a, G>,
        is_relation: bool,
    ) -> Option<Self> {
        let lead = terms
            .iter()
            .max_by(|a, b| order.compare((a.monomial, a.component), (b.monomial, b.component)))?;
        let inverse = setting.field.inv(&lead.coefficient)?;
        Some(Self { vector: Prepared::new(setting, terms), lead, inverse, is_relation })
    }
}

/// Divisors, with an index of their leading terms.
pub struct Divisors<'a, G: Field> {
    pub all: Vec<Divisor<'a, G>>,
    /// The relations are under `None`.
    by_component: FxHashMap<Option<Component>, MonomialIndex<'a>>,
}

impl<'a, G: Field> Divisors<'a, G> {
    pub fn new(all: Vec<Divisor<'a, G>>) -> Self {
        let mut leads: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (position, Divisor { lead, is_relation, .. }) in all.iter().enumerate() {
            leads
                .entry((!is_relation).then_some(lead.component))
                .or_default()
                .push((position, lead.monomial));
        }
        let by_component = leads.into_iter().map(|(key, leads)| (key, MonomialIndex::new(&leads))).collect();
        Self { all, by_component }
    }

    /// Offers the position of each whose leading term divides this term, and says whether one is accepted.
    pub fn any(
        &self,
        monomial: &Monomial,
        component: Component,
        accept: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        let mut indices = [Some(component), None].into_iter().filter_map(|key| self.by_component.get(&key));
        indices.any(|index| index.find_divisor(monomial, accept).is_some())
    }

    /// The shortest of them.
    pub fn shortest(&self, monomial: &Monomial, component: Component) -> Option<&Divisor<'a, G>> {
        let mut shortest: Option<&Divisor<'a, G>> = None;
        self.any(monomial, component, &mut |position| {
            let length = self.all[position].vector.terms.len();
            if shortest.is_none_or(|best| length < best.vector.terms.len()) {
                shortest = Some(&self.all[position]);
            }
            length == 1
        });
        shortest
    }
}
