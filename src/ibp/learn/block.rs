//! The equations of one sector, or of all, eliminated at one point.

use rustc_hash::FxHashMap;

use super::echelon::{Echelon, Entry};
use super::{Combination, Context, Stage};
use crate::ibp::identities::{Equation, Expander, Scope};
use crate::ibp::integral::Key;
use crate::ibp::scalars::Point;
use crate::ibp::sectors::Role;
use crate::{Error, Field, PrimeField, Result};

/// Past this the elimination would take tens of gigabytes.
pub(super) const MAX_EQUATIONS: usize = 20_000_000;

pub(super) fn too_many_equations() -> Error {
    Error::Limit(format!("the targets take more than {MAX_EQUATIONS} equations; lower their ranks or dots"))
}

pub(super) struct Block<'a> {
    pub context: &'a Context<'a>,
    scope: Scope,
    expander: Expander<'a, &'a Point<PrimeField>>,
    /// In Laporta's order, but for those that came since the last elimination.
    columns: Vec<Key>,
    positions: FxHashMap<Key, u32>,
    ordered: usize,
    echelon: Echelon,
    /// One for each row of the echelon form.
    independent: Vec<Equation>,
    /// What the next elimination takes in.
    pub pending: Vec<Equation>,
    is_closed: bool,
}

/// A combination of integrals, written as a remainder plus a combination of equations.
pub(super) struct Split {
    pub remainder: Combination,
    weights: Vec<Entry>,
}

impl<'a> Block<'a> {
    pub fn new(context: &'a Context<'a>, scope: Scope) -> Self {
        Self {
            context,
            scope,
            expander: Expander::new(context.identities, &context.point),
            columns: Vec::new(),
            positions: FxHashMap::default(),
            ordered: 0,
            echelon: Echelon::new(context.point.field),
            independent: Vec::new(),
            pending: Vec::new(),
            is_closed: false,
        }
    }

    /// An integral of a sector that maps to another brings its equation along.
    fn column(&mut self, key: Key) -> u32 {
        *self.positions.entry(key).or_insert_with(|| {
            if !self.is_closed
                && let Some(Role::Mapped(_, rule)) = self.context.identities.role(key.sector())
            {
                self.pending.push(Equation { rule: rule.clone(), seed: key });
            }
            self.columns.push(key);
            self.columns.len() as u32 - 1
        })
    }

    /// Eliminates the pending equations, then reduces `demand`, which lies within the scope.
    pub fn split(&mut self, demand: &[(Key, u64)]) -> Result<Split> {
        demand.iter().for_each(|(key, _)| _ = self.column(*key));
        self.eliminate()?;
        let entries: Vec<_> =
            demand.iter().map(|(key, value)| (self.positions[key], *value as u32)).collect();
        let (remainder, weights) = self.echelon.reduce(&entries);
        let remainder =
            remainder.into_iter().rev().map(|(column, value)| (self.columns[column as usize], value.into()));
        Ok(Split { remainder: remainder.collect(), weights })
    }

    fn eliminate(&mut self) -> Result<()> {
        let control = self.context.control;
        let mut rows: Vec<(Vec<Entry>, Equation)> = Vec::new();
        while !self.pending.is_empty() {
            for equation in std::mem::take(&mut self.pending) {
                control.check()?;
                let terms = self.expander.terms(&equation, self.scope)?;
                rows.push((
                    terms.into_iter().map(|(key, value)| (self.column(key), value as u32)).collect(),
                    equation,
                ));
            }
            if self.independent.len() + rows.len() + self.pending.len() > MAX_EQUATIONS {
                return Err(too_many_equations());
            }
        }
        if self.ordered < self.columns.len() {
            let moved = self.order_columns();
            rows.iter_mut()
                .flat_map(|(row, _)| row)
                .for_each(|(column, _)| *column = moved[*column as usize]);
        }
        // Of dependent equations the first stay. On a cut, those go first that leave the least to the subsectors.
        rows.sort_by_cached_key(|(row, equation)| {
            let burden = (self.scope != Scope::All).then(|| (!equation.is_symmetry(), equation.burden()));
            (burden, row.iter().map(|(column, _)| *column).max(), row.len())
        });
        let total = rows.len() as u64;
        for (done, (row, equation)) in rows.into_iter().enumerate() {
            if self.scope == Scope::All && done % 256 == 0 {
                control.report("equations", done as u64, Some(total))?;
            }
            control.check()?;
            if self.echelon.insert(&row) {
                self.independent.push(equation);
            }
        }
        Ok(())
    }

    /// Returns the new place of each column.
    fn order_columns(&mut self) -> Vec<u32> {
        self.columns.sort_by_cached_key(Key::weight);
        let mut moved = vec![0; self.columns.len()];
        for (place, key) in self.columns.iter().enumerate() {
            self.positions
                .entry(*key)
                .and_modify(|old| moved[std::mem::replace(old, place as u32) as usize] = place as u32);
        }
        self.echelon.widen(&moved, self.columns.len());
        self.ordered = self.columns.len();
        moved
    }

    /// The equations that a split takes.
    pub fn used(&self, split: &Split) -> Vec<Equation> {
        split.weights.iter().rev().map(|&(row, _)| self.independent[row as usize].clone()).collect()
    }

    /// What the equations of a split leave in the sectors outside the scope.
    pub fn leftovers(&mut self, split: &Split) -> Result<Combination> {
        let field = self.context.point.field;
        let mut leftovers: FxHashMap<Key, u64> = FxHashMap::default();
        for &(row, weight) in split.weights.iter().filter(|_| self.scope != Scope::All) {
            let terms = self.expander.terms(&self.independent[row as usize], Scope::All)?;
            for (key, value) in terms.into_iter().filter(|(key, _)| !self.scope.has(key.sector())) {
                let sum = leftovers.entry(key).or_default();
                *sum = field.sub(sum, &field.mul(&value, &weight.into()));
            }
        }
        Ok(leftovers.into_iter().collect())
    }

    /// The integrals that the equations so far are solved for.
    pub fn unknowns(&self) -> Vec<Key> {
        self.columns
            .iter()
            .zip(0..)
            .filter(|(_, column)| self.echelon.is_pivot(*column))
            .map(|(key, _)| *key)
            .collect()
    }

    /// The stage of a block that holds nothing but what `split` needs.
    pub fn into_stage(self, demand: &[(Key, u64)], split: &Split) -> Stage {
        Stage {
            scope: self.scope,
            unknowns: self.unknowns(),
            wanted: demand.iter().map(|(key, _)| *key).collect(),
            masters: split.remainder.iter().map(|(key, _)| *key).collect(),
            equations: self.independent,
        }
    }

    /// A block of just these equations. Integrals of mapped sectors bring no others along.
    pub fn of(context: &'a Context<'a>, scope: Scope, equations: Vec<Equation>) -> Self {
        Self { pending: equations, is_closed: true, ..Self::new(context, scope) }
    }
}
