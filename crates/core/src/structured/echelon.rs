//! Reduces rows by each other until no two lead in one lane. They are then a Gröbner basis.
//!
//! On constants this is Gauss's elimination, and in one lane Euclid's algorithm. In general it is that of Mulders
//! and Storjohann. Every step can be undone, so the combinations that become zero are a basis of the syzygies.

use std::collections::{BTreeMap, BTreeSet};

use c2z_engine::Run;
use rustc_hash::FxHashMap;

use super::row::{Arithmetic, Key, Layout, Row};
use crate::Field;

/// A row that knows how it was made.
#[derive(Clone)]
pub(super) struct Combination<F: Field> {
    pub row: Row<F>,
    /// The lane of a cofactor is the position of its generator. They are empty where nobody asks for them.
    pub cofactors: Row<F>,
}

impl<F: Field> Combination<F> {
    pub fn plain(row: Row<F>) -> Self {
        Self { row, cofactors: Vec::new() }
    }

    fn lead(&self) -> &(Key, F::Element) {
        self.row.last().expect("a pivot is not zero")
    }

    /// Takes away the term at `index`, by a multiple of `pivot`.
    fn cancel(&mut self, arithmetic: &mut Arithmetic<'_, F>, index: usize, pivot: &Self) -> Run<()> {
        let (field, (lead, coefficient)) = (arithmetic.field, pivot.lead());
        let (key, value) = self.row.remove(index);
        let mut factor = field.neg(&value);
        if !field.is_one(coefficient) {
            factor = field.div(&factor, coefficient).expect("no coefficient is zero");
        }
        arithmetic.add(&mut self.row, &factor, key.0 - lead.0, &pivot.row[..pivot.row.len() - 1])?;
        arithmetic.add(&mut self.cofactors, &factor, key.0 - lead.0, &pivot.cofactors)
    }
}

#[derive(Clone)]
pub(super) struct Echelon<F: Field> {
    /// With cofactors it must be [`Layout::DegreeFirst`], which is theirs.
    layout: Layout,
    pivots: FxHashMap<usize, Combination<F>>,
    /// The cofactors of the rows that have become zero.
    pub kernel: Vec<Row<F>>,
}

/// Rows that may share their leading lane with another.
struct Waiting<F: Field> {
    by_lead: BTreeMap<Key, Vec<Combination<F>>>,
    leads_by_lane: BTreeSet<(usize, Key)>,
}

impl<F: Field> Echelon<F> {
    pub fn new(layout: Layout) -> Self {
        Self { layout, pivots: FxHashMap::default(), kernel: Vec::new() }
    }

    pub fn of(arithmetic: &mut Arithmetic<'_, F>, layout: Layout, rows: Vec<Row<F>>) -> Run<Self> {
        let mut echelon = Self::new(layout);
        echelon.absorb(arithmetic, rows.into_iter().map(Combination::plain).collect())?;
        Ok(echelon)
    }

    /// The highest row is always reduced by the next highest of its lane. That spreads the growth evenly over the
    /// cofactors and the other lanes.
    pub fn absorb(&mut self, arithmetic: &mut Arithmetic<'_, F>, rows: Vec<Combination<F>>) -> Run<()> {
        let mut waiting = Waiting { by_lead: BTreeMap::new(), leads_by_lane: BTreeSet::new() };
        rows.into_iter().for_each(|row| self.enqueue(&mut waiting, row));
        while let Some((lead, mut rows)) = waiting.by_lead.pop_last() {
            let lane = self.layout.lane(lead);
            waiting.leads_by_lane.remove(&(lane, lead));
            arithmetic.note(lead.0);
            let mut pivot = rows.swap_remove(best_pivot(arithmetic, &rows));
            for mut row in rows {
                row.cancel(arithmetic, row.row.len() - 1, &pivot)?;
                self.enqueue(&mut waiting, row);
            }
            if let Some((_, lower)) = waiting.leads_by_lane.range((lane, Key(0))..(lane, lead)).next_back() {
                pivot.cancel(arithmetic, pivot.row.len() - 1, &waiting.by_lead[lower][0])?;
                self.enqueue(&mut waiting, pivot);
            } else {
                self.pivots.insert(lane, pivot);
            }
        }
        Ok(())
    }

    fn enqueue(&mut self, waiting: &mut Waiting<F>, combination: Combination<F>) {
        let Some(&(lead, _)) = combination.row.last() else {
            return self.kernel.extend(Some(combination.cofactors).filter(|cofactors| !cofactors.is_empty()));
        };
        let lane = self.layout.lane(lead);
        for combination in self.pivots.remove(&lane).into_iter().chain([combination]) {
            waiting.leads_by_lane.insert((lane, combination.lead().0));
            waiting.by_lead.entry(combination.lead().0).or_default().push(combination);
        }
    }

    /// Makes the basis the reduced one.
    pub fn interreduce(&mut self, arithmetic: &mut Arithmetic<'_, F>) -> Run<()> {
        // Only a lower lead can divide a term of a row, so each row meets finished pivots alone.
        for mut pivot in self.take_pivots() {
            self.reduce(arithmetic, &mut pivot)?;
            let inverse = arithmetic.field.inv(&pivot.lead().1).expect("no coefficient is zero");
            arithmetic.scale(&mut pivot.row, &inverse);
            arithmetic.scale(&mut pivot.cofactors, &inverse);
            self.pivots.insert(self.layout.lane(pivot.lead().0), pivot);
        }
        Ok(())
    }

    /// Leaves the remainder of `combination`.
    pub fn reduce(&self, arithmetic: &mut Arithmetic<'_, F>, combination: &mut Combination<F>) -> Run<()> {
        let mut open = combination.row.len();
        while let Some(index) = open.checked_sub(1) {
            let (key, settled) = (combination.row[index].0, combination.row.len() - open);
            open = match self.pivots.get(&self.layout.lane(key)).filter(|pivot| pivot.lead().0 <= key) {
                Some(pivot) => {
                    combination.cancel(arithmetic, index, pivot)?;
                    combination.row.len() - settled
                }
                None => index,
            };
        }
        Ok(())
    }

    pub fn contains(&self, arithmetic: &mut Arithmetic<'_, F>, row: &Row<F>) -> Run<bool> {
        let mut combination = Combination::plain(row.clone());
        self.reduce(arithmetic, &mut combination)?;
        Ok(combination.row.is_empty())
    }

    /// By rising lead.
    pub fn take_pivots(&mut self) -> Vec<Combination<F>> {
        let mut pivots: Vec<_> = self.pivots.drain().map(|(_, pivot)| pivot).collect();
        c2z_algebra::sorting::sort_by(&mut pivots, |a, b| a.lead().0.cmp(&b.lead().0));
        pivots
    }

    pub fn into_reduced_basis(mut self, arithmetic: &mut Arithmetic<'_, F>) -> Run<Vec<Row<F>>> {
        self.interreduce(arithmetic)?;
        Ok(self.take_pivots().into_iter().map(|pivot| pivot.row).collect())
    }
}

/// The shortest of some rows with one lead, and among those the one whose tail starts lowest: the others take it
/// on, and will not meet again so soon.
fn best_pivot<F: Field>(arithmetic: &mut Arithmetic<'_, F>, rows: &[Combination<F>]) -> usize {
    let cost = |&at: &usize| (rows[at].row.len(), rows[at].row.iter().nth_back(1).map(|term| term.0));
    let best = (0..rows.len()).min_by_key(cost).unwrap_or(0);
    arithmetic.note(best as u64);
    best
}
