//! One step of a basis: some pairs become matrices, and their remainders new elements.

use c2z_field::BLOCK_ROWS;
use rustc_hash::FxHashSet;

use super::hilbert::Hilbert;
use super::history::Origin;
use super::pairs::{Pair, Share};
use super::{Element, ElementId, GrowingBasis};
use crate::matrix::{Closure, Matrix};
use crate::numeric::{Echelon, Row};
use crate::terms::{batches, by_key};
use crate::tuning::{BATCH_ENTRIES, BATCH_ROWS, MATRICES_AT_ONCE, UNGRADED_PAIRS};
use crate::{Context, Degree, Multiple, Run};
use c2z_algebra::parallel;

/// The rows of a matrix after reduction, and the new elements that they give.
pub(super) struct Reduction {
    /// Without its pivots, which had so many entries.
    pub matrix: Matrix<ElementId>,
    entries: usize,
    pub origins: Vec<Origin>,
    pub rows: Vec<Row>,
    pub echelon: Echelon,
}

impl GrowingBasis {
    /// Reduces the pairs of the lowest degree, and says whether there were any up to `bound`.
    pub fn step(&mut self, cx: Context<'_>, bound: Degree) -> Run<bool> {
        if self.next_degree(cx, bound)?.is_none() {
            return Ok(false);
        }
        let share = match self.missing_leads() {
            Some(0) => {
                self.pairs.skip_lowest();
                return Ok(true);
            }
            // The largest pairs are the least dependent, so a few more than are missing usually do.
            Some(missing) if self.hilbert.as_mut().is_some_and(Hilbert::is_first_try) => {
                Share::Largest((missing + missing / 5 + 16).next_multiple_of(BLOCK_ROWS))
            }
            _ => Share::Smallest(if self.module.graded { usize::MAX } else { UNGRADED_PAIRS }),
        };
        let Some((degree, pairs)) = self.pairs.take(cx.packing, &self.elements, &self.leads, bound, share)
        else {
            return Ok(false);
        };
        if let Some(stage) = self.stage {
            cx.control.report(stage, degree.max(0) as u64, None)?;
        }
        // One half of a pair is usually the pivot of its column, and needs no row. Where no element is ever
        // pushed out, that is the older one.
        let is_pivot = |pair: &Pair, id| {
            if self.module.graded { id == pair.older } else { self.leads.divisor(&pair.lcm) == Some(id) }
        };
        let mut seen = FxHashSet::default();
        let halves = pairs.iter().flat_map(|pair| [(pair, pair.newer), (pair, pair.older)]);
        let is_row = |&(pair, id): &(&Pair, _)| !is_pivot(pair, id);
        let halves: Vec<_> = halves
            .filter(is_row)
            .filter(|&(pair, id)| self.module.graded || seen.insert((&pair.lcm, id)))
            .collect();
        let classes = halves.iter().map(|(pair, _)| self.module.class(&pair.lcm));
        let (batches, mut entries) = (batches(classes, self.batch_rows), 0);
        for wave in batches.chunks(MATRICES_AT_ONCE) {
            let reduce =
                |batch: usize| self.reduce_halves(cx, wave[batch].iter().map(|&at| halves[at]).collect());
            for reduction in parallel::map(wave.len(), &reduce) {
                let reduction = reduction?;
                entries += reduction.entries;
                self.extend(cx, reduction, degree)?;
            }
        }
        self.batch_rows = (BATCH_ENTRIES * halves.len() / entries.max(1)).clamp(1, BATCH_ROWS);
        Ok(true)
    }

    /// A bound on the new elements from the pairs of the lowest degree.
    fn missing_leads(&mut self) -> Option<usize> {
        let degree = self.pairs.lowest_degree()?;
        let missing = self
            .hilbert
            .as_mut()
            .filter(|_| !self.degree_fell)
            .and_then(|hilbert| hilbert.missing(&self.leads, degree));
        self.hilbert.take_if(|_| missing.is_none());
        missing
    }

    fn reduce_halves(&self, cx: Context<'_>, halves: Vec<(&Pair, ElementId)>) -> Run<Reduction> {
        let row = |&(pair, id): &(&Pair, ElementId)| {
            let poly = &self.elements[id].poly;
            poly.times(cx.packing.colon(&pair.lcm, poly.term(0)))
        };
        let mut matrix = self.matrix(cx, halves.iter().map(row).collect())?;
        // Small leading terms first: neighbours meet the same pivots, and new elements get short histories.
        let order = by_key(matrix.rows.iter().map(|row| u64::from(!row.columns()[0])));
        matrix.rows = order.iter().map(|&at| matrix.rows[at].clone()).collect();
        self.reduction(
            cx,
            matrix,
            order.iter().map(|&at| Origin::Pair(halves[at].0.id, halves[at].1)).collect(),
        )
    }

    pub(super) fn matrix<'a>(&'a self, cx: Context<'_>, rows: Vec<Multiple<'a>>) -> Run<Matrix<ElementId>> {
        let reducer = |term: &[u64]| {
            self.leads.divisor(term).map(|id| (self.elements[id].poly.tail_for(cx.packing, term), id))
        };
        Ok(Closure::new(cx, rows, reducer)?.into_matrix(|terms| self.module.sort(terms)))
    }

    pub(super) fn reduction(
        &self,
        cx: Context<'_>,
        mut matrix: Matrix<ElementId>,
        origins: Vec<Origin>,
    ) -> Run<Reduction> {
        let rows = cx.reduce(&matrix.system, &matrix.rows, self.history.is_some())?;
        let entries = matrix.system.entries();
        matrix.system.tails = Vec::new();
        let remainders: Vec<_> = rows.iter().map(|row| matrix.split(row).1).collect();
        let echelon = cx.echelon(matrix.system.width, &remainders)?;
        Ok(Reduction { matrix, entries, origins, rows, echelon })
    }

    /// Adds the echelon form of the remainders to the basis.
    pub(super) fn extend(&mut self, cx: Context<'_>, reduction: Reduction, degree: Degree) -> Run<()> {
        if let Some(history) = &mut self.history {
            history.record(cx, &reduction, degree)?;
        }
        let Reduction { matrix, entries, origins, echelon, .. } = reduction;
        self.work += matrix.units(entries);
        self.pairs.statistics.reductions_to_zero += (origins.len() - echelon.rows.len()) as u64;
        let from_generators = matches!(origins.first(), Some(Origin::Generator(_)));
        for row in echelon.rows {
            let poly = matrix.poly(row);
            let leading = self.module.degree(poly.term(0));
            let own = if self.module.order.is_some() { poly.degree(&self.module) } else { leading };
            self.degree_fell |= leading < degree;
            if self.module.graded {
                self.leads.insert(poly.term(0), ElementId(self.elements.0.len() as u32));
            }
            self.elements.0.push(Element { poly, excess: own - leading, from_generators });
        }
        if !self.module.graded {
            self.make_pairs(cx, Degree::MAX)?;
        }
        Ok(())
    }
}
