//! The barriers: for each element, a monomial ideal of leading terms of known syzygies.

use c2z_algebra::{Monomial, Term};

/// The kind of syzygy that leads with a barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Pair,
    RankTwo,
    Rewriting,
}

/// For each element, the minimal generators of its ideal. A barrier stays when its syzygy is rewritten.
#[derive(Default)]
pub(super) struct Barriers {
    columns: Vec<Vec<(Monomial, Source)>>,
}

impl Barriers {
    pub fn of(&self, column: usize) -> &[(Monomial, Source)] {
        self.columns.get(column).map_or(&[], Vec::as_slice)
    }

    /// The barrier that divides `multiplier`.
    pub fn blocking(&self, column: usize, multiplier: &Monomial) -> Option<&(Monomial, Source)> {
        self.of(column).iter().find(|(barrier, _)| barrier.divides(multiplier))
    }

    /// Makes the leading term of a row a barrier.
    pub fn add_lead<E>(&mut self, lead: &Term<E>, source: Source) {
        self.add(lead.component.index(), lead.monomial.clone(), source);
    }

    pub fn add(&mut self, column: usize, barrier: Monomial, source: Source) {
        if self.blocking(column, &barrier).is_none() {
            self.columns.resize(self.columns.len().max(column + 1), Vec::new());
            self.columns[column].retain(|(other, _)| !barrier.divides(other));
            self.columns[column].push((barrier, source));
        }
    }
}
