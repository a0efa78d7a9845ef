//! The integrals of an elimination, numbered.

use rustc_hash::FxHashMap;

use super::NumericIdentities;
use crate::identities::{CodedIntegral, Equation, Permutations, Scope};
use crate::integral::IntegralKey;
use crate::sectors::SectorKind;

/// Stands for an integral that is zero or outside the scope.
const NO_COLUMN: u32 = u32::MAX;

pub(super) struct Columns<'a> {
    numeric: &'a NumericIdentities<'a>,
    scope: Scope,
    /// In Laporta's order, but for those that came since they were last put in order.
    pub keys: Vec<IntegralKey>,
    /// So many are in order.
    ordered: usize,
    positions: FxHashMap<IntegralKey, u32>,
    by_code: FxHashMap<u64, u32>,
    /// An integral of a mapped sector brings its equation along if its dots and rank add up to less.
    pub mapped_below: u32,
    /// Those equations, until the elimination takes them.
    pub brought_along: Vec<Equation>,
    /// If they are there, each orbit shares the column of its simplest integral.
    pub permutations: Option<&'a Permutations>,
}

impl<'a> Columns<'a> {
    pub fn new(numeric: &'a NumericIdentities<'a>, scope: Scope) -> Self {
        Self {
            numeric,
            scope,
            keys: Vec::new(),
            ordered: 0,
            positions: FxHashMap::default(),
            by_code: FxHashMap::default(),
            mapped_below: u32::MAX,
            brought_along: Vec::new(),
            permutations: None,
        }
    }

    /// The column of an integral within the scope.
    pub fn of(&mut self, key: IntegralKey) -> u32 {
        if let Some(&column) = self.positions.get(&key) {
            return column;
        }
        let simpler = self.permutations.and_then(|permutations| permutations.simpler(&key));
        let column = match simpler {
            Some((simplest, _)) => self.of(simplest),
            None => self.add(key),
        };
        self.positions.insert(key, column);
        column
    }

    fn add(&mut self, key: IntegralKey) -> u32 {
        if let Some(SectorKind::Mapped(_, template)) = self.numeric.identities.kind(key.sector())
            && key.dots_and_rank().dots + key.dots_and_rank().rank < self.mapped_below
        {
            self.brought_along.push(Equation { template: template.clone(), seed: key });
        }
        self.keys.push(key);
        self.keys.len() as u32 - 1
    }

    /// `None` if the integral is zero or outside the scope.
    #[inline]
    pub fn of_coded(&mut self, integral: &CodedIntegral<'_>) -> Option<u32> {
        let column =
            self.by_code.get(&integral.code).copied().unwrap_or_else(|| self.at_first_sight(integral));
        (column != NO_COLUMN).then_some(column)
    }

    #[cold]
    fn at_first_sight(&mut self, integral: &CodedIntegral<'_>) -> u32 {
        let key = integral.key();
        let counts = self.scope.has(key.sector()) && self.numeric.identities.is_nonzero(key.sector());
        let column = if counts { self.of(key) } else { NO_COLUMN };
        self.by_code.insert(integral.code, column);
        column
    }

    /// Returns the new place of each column, unless none has come.
    pub fn put_in_order(&mut self) -> Option<Vec<u32>> {
        if self.ordered == self.keys.len() {
            return None;
        }
        let mut order = Vec::from_iter(self.keys.iter().map(|key| self.numeric.order(key)).zip(0..));
        // This sort makes use of the part that is in order already.
        order.sort();
        let mut moved = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&(_, old), place): (&(_, u32), u32)| moved[old as usize] = place);
        self.keys = order.iter().map(|&(_, old)| self.keys[old as usize]).collect();
        let columns = self.positions.values_mut().chain(self.by_code.values_mut());
        columns.filter(|column| **column != NO_COLUMN).for_each(|column| *column = moved[*column as usize]);
        self.ordered = self.keys.len();
        Some(moved)
    }
}
