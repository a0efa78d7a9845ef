//! The equations of one sector, or of all, eliminated at one point.

use c2z_algebra::{Error, Result};
use c2z_field::Field;
use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::echelon::{Echelon, SparseEntry};
use super::{NumericIdentities, NumericSum};
use crate::identities::{Equation, Identities, ResidueExpander, Scope, WeightedEquations};
use crate::integral::{IntegralKey, Sector};
use crate::tuning::MAX_EQUATIONS;

pub(super) fn too_many_equations() -> Error {
    Error::Limit(format!("the targets take more than {MAX_EQUATIONS} equations; lower their ranks or dots"))
}

/// A square system that is solved at each sample point, given the solutions of the stages below it.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub scope: Scope,
    pub equations: Vec<Equation>,
    /// One for each equation, in Laporta's order. Any other integral of the scope but a master cancels.
    pub unknowns: Vec<IntegralKey>,
    /// The integrals that the targets and the stages above ask for.
    pub wanted: Vec<IntegralKey>,
    /// The masters that they are written in.
    pub masters: Vec<IntegralKey>,
}

impl Stage {
    pub fn shares_layer_with(&self, other: &Self, identities: &Identities<'_>) -> bool {
        matches!((self.scope, other.scope), (Scope::Sector(a), Scope::Sector(b)) if identities.layer(a) == identities.layer(b))
    }
}

/// Those of `equations` that are independent and that the reduction of `requested` takes.
pub(crate) fn needed_equations(
    numeric: &NumericIdentities<'_>,
    equations: Vec<Equation>,
    requested: &[(IntegralKey, u64)],
) -> Result<Vec<Equation>> {
    let mut elimination = Elimination::of_just(numeric, Scope::All, equations);
    let reduced = elimination.reduce(requested)?;
    Ok(elimination.used(&reduced))
}

/// The integrals of `scope` that `equations` are solved for, in Laporta's order.
pub(crate) fn unknowns_of(
    numeric: &NumericIdentities<'_>,
    scope: Scope,
    equations: Vec<Equation>,
) -> Result<Vec<IntegralKey>> {
    let mut elimination = Elimination::of_just(numeric, scope, equations);
    elimination.eliminate()?;
    Ok(elimination.unknowns())
}

/// An echelon form that grows as the seeds widen. Each equation is solved for its most complex integral.
pub(super) struct Elimination<'a> {
    pub numeric: &'a NumericIdentities<'a>,
    scope: Scope,
    expander: ResidueExpander<'a>,
    pub columns: Columns<'a>,
    echelon: Echelon,
    /// One for each row of the echelon form.
    independent: Vec<Equation>,
    /// What the next elimination takes in.
    pub pending: Vec<Equation>,
}

/// A sum of integrals, written as a remainder plus a sum of equations.
pub(super) struct Reduced {
    pub remainder: NumericSum,
    /// The weight of each independent equation that takes part.
    weights: Vec<SparseEntry>,
}

impl<'a> Elimination<'a> {
    pub fn new(numeric: &'a NumericIdentities<'a>, scope: Scope) -> Self {
        Self {
            numeric,
            scope,
            expander: ResidueExpander::new(numeric.identities, &numeric.point),
            columns: Columns::new(numeric, scope),
            echelon: Echelon::new(numeric.point.field),
            independent: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// An elimination on the cut of `sector`, by orbits if it has permutations.
    pub fn by_orbits(numeric: &'a NumericIdentities<'a>, sector: Sector) -> Self {
        let mut elimination = Self::new(numeric, Scope::Sector(sector));
        elimination.columns.permutations = numeric.identities.permutations(sector);
        elimination
    }

    /// Eliminates the pending equations, then reduces `requested`, which lies within the scope.
    pub fn reduce(&mut self, requested: &[(IntegralKey, u64)]) -> Result<Reduced> {
        requested.iter().for_each(|(key, _)| _ = self.columns.of(*key));
        self.eliminate()?;
        let entries: Vec<_> =
            requested.iter().map(|(key, value)| (self.columns.of(*key), *value as u32)).collect();
        let (remainder, weights) = self.echelon.reduce(&entries);
        let term = |(column, value): SparseEntry| (self.columns.keys[column as usize], value.into());
        Ok(Reduced { remainder: remainder.into_iter().rev().map(term).collect(), weights })
    }

    fn eliminate(&mut self) -> Result<()> {
        let (equations, mut entries, ends) = self.expand_pending()?;
        if let Some(moved) = self.columns.put_in_order() {
            self.echelon.widen(&moved, moved.len());
            entries.iter_mut().for_each(|(column, _)| *column = moved[*column as usize]);
        }
        let row = |number: usize| &entries[ends[number]..ends[number + 1]];
        // Of dependent equations the first stay. On a cut, those go first that leave the least to the subsectors,
        // and then those of a low degree, which have far fewer terms off the cut.
        let place = |(number, equation): (usize, &Equation)| {
            let degree = if self.numeric.identities.as_first_format { 0 } else { equation.degree() };
            let cost = (self.scope != Scope::All)
                .then(|| (!equation.is_symmetry(), equation.cost_to_subsectors(), degree));
            let highest = row(number).iter().map(|(column, _)| *column).max()?;
            Some((cost, highest, row(number).len() as u32, number as u32))
        };
        let mut order = Vec::from_iter(equations.iter().enumerate().filter_map(place));
        order.sort_unstable();
        if self.scope == Scope::All {
            self.numeric.control.report("equations", 0, Some(order.len() as u64))?;
        }
        let groups = order.chunk_by(|a, b| !self.numeric.identities.as_first_format && a.0 == b.0);
        let groups = groups.scan(0, |end, group| Some(std::mem::replace(end, *end + group.len())..*end));
        let in_order = |position: usize| (order[position].1, row(order[position].3 as usize));
        let inserted = self.echelon.extend(groups, in_order, self.numeric.control)?;
        self.independent
            .extend(inserted.into_iter().map(|position| equations[order[position].3 as usize].clone()));
        Ok(())
    }

    /// The pending equations and those that they bring along, their entries in a row, and where each starts and ends.
    fn expand_pending(&mut self) -> Result<(Vec<Equation>, Vec<SparseEntry>, Vec<usize>)> {
        let (mut equations, mut entries, mut ends) = (std::mem::take(&mut self.pending), Vec::new(), vec![0]);
        equations.append(&mut self.columns.brought_along);
        while let Some(equation) = equations.get(ends.len() - 1) {
            self.numeric.control.check()?;
            self.expander.for_each_term(equation, self.scope, |integral, value| {
                if let Some(column) = self.columns.of_coded(&integral) {
                    entries.push((column, value));
                }
            })?;
            ends.push(entries.len());
            equations.append(&mut self.columns.brought_along);
            if self.independent.len() + equations.len() > MAX_EQUATIONS {
                return Err(too_many_equations());
            }
        }
        Ok((equations, entries, ends))
    }

    /// The equations that `reduced` has taken.
    pub fn used(&self, reduced: &Reduced) -> Vec<Equation> {
        reduced.weights.iter().rev().map(|&(row, _)| self.independent[row as usize].clone()).collect()
    }

    /// The same, and the permutations that they and `requested` rely on.
    pub fn used_with_permutations(
        &mut self,
        reduced: &Reduced,
        requested: &[(IntegralKey, u64)],
    ) -> Result<Vec<Equation>> {
        let mut equations = self.used(reduced);
        let Some(permutations) = self.columns.permutations else { return Ok(equations) };
        let mut keys = Vec::from_iter(requested.iter().map(|(key, _)| *key));
        for equation in &equations {
            self.expander.for_each_term(equation, self.scope, |integral, _| keys.push(integral.key()))?;
        }
        keys.retain(|key| self.scope.has(key.sector()));
        keys.sort_unstable_by_key(|key| key.indices);
        keys.dedup();
        equations.extend(keys.iter().filter_map(|key| Some(permutations.simpler(key)?.1)));
        Ok(equations)
    }

    /// The equations that `reduced` has taken, each with its weight.
    pub fn weighted(&self, reduced: &Reduced) -> WeightedEquations {
        reduced
            .weights
            .iter()
            .map(|&(row, weight)| (self.independent[row as usize].clone(), weight.into()))
            .collect()
    }

    /// What the equations of `reduced` leave in the sectors outside the scope.
    pub fn leftovers(&mut self, reduced: &Reduced) -> Result<NumericSum> {
        let field = self.numeric.point.field;
        let (mut places, mut leftovers) = (FxHashMap::default(), NumericSum::new());
        for &(row, weight) in reduced.weights.iter().filter(|_| self.scope != Scope::All) {
            let factor = field.neg(&weight.into());
            self.expander.for_each_term(&self.independent[row as usize], Scope::All, |integral, value| {
                let place = *places.entry(integral.code).or_insert_with(|| {
                    leftovers.push((integral.key(), 0));
                    leftovers.len() - 1
                });
                leftovers[place].1 = field.reduce(leftovers[place].1 + factor * u64::from(value));
            })?;
        }
        leftovers.retain(|&(key, value)| value != 0 && !self.scope.has(key.sector()));
        Ok(leftovers)
    }

    /// The integrals that the equations so far are solved for.
    pub fn unknowns(&self) -> Vec<IntegralKey> {
        self.columns
            .keys
            .iter()
            .zip(0..)
            .filter(|(_, column)| self.echelon.is_pivot(*column))
            .map(|(key, _)| *key)
            .collect()
    }

    /// The stage of an elimination that holds nothing but what `reduced` needs.
    pub fn into_stage(self, requested: &[(IntegralKey, u64)], reduced: &Reduced) -> Stage {
        Stage {
            scope: self.scope,
            unknowns: self.unknowns(),
            wanted: requested.iter().map(|(key, _)| *key).collect(),
            masters: reduced.remainder.iter().map(|(key, _)| *key).collect(),
            equations: self.independent,
        }
    }

    /// An elimination of just these equations. Integrals of mapped sectors bring no others along.
    pub fn of_just(numeric: &'a NumericIdentities<'a>, scope: Scope, equations: Vec<Equation>) -> Self {
        let mut elimination = Self { pending: equations, ..Self::new(numeric, scope) };
        elimination.columns.mapped_below = 0;
        elimination
    }
}
