//! Betti numbers without the maps.
//!
//! Dividing by a regular sequence of linear forms keeps the table. A variable that no leading term has is regular, and
//! random forms are so exactly if they keep the numerator of the Hilbert series. So nothing rests on their being generic.

use std::collections::{BTreeMap, BTreeSet};

use c2z_engine::{
    Complex, Context, Degree, Frame, FreeModule, Graph, GrowingBasis, KoszulComplex, Numerator, Poly, Run,
    Trace,
};
use malachite::Integer;

use super::basis::Start;
use super::ledger::Ledger;
use super::{Origins, Presentation};
use crate::Options;
use crate::betti_table::Entries;
use crate::matrix::linear_section::{attempt, cut_down};
use crate::tuning::{FRAME_WORTH_A_SECTION, koszul_units};

/// What a program finds out about a resolution.
#[derive(Debug, PartialEq)]
pub(crate) struct Numbers {
    pub entries: Entries,
    /// Empty if only the numbers were wanted.
    pub origins: Origins,
    /// It comes from the leading terms, by a way of its own.
    pub numerator: Numerator,
    /// Whether the bound on the degree left anything out.
    pub truncated: bool,
}

impl Numbers {
    pub fn has_no_cancellation(&self) -> bool {
        self.entries.keys().all(|&(step, degree)| !self.entries.contains_key(&(step + 1, degree)))
    }
}

/// A reduced basis without the variables that no leading term has.
struct Reduced {
    module: FreeModule,
    basis: Vec<Poly>,
    variables: Vec<usize>,
}

impl Reduced {
    fn new(cx: Context<'_>, module: FreeModule, basis: &GrowingBasis) -> Run<Self> {
        let (packing, basis) = (module.packing, basis.reduced(cx.with_packing(module.packing))?);
        let powers = basis.iter().flat_map(|element| packing.powers(element.term(0)));
        let variables: BTreeSet<_> = powers.map(|(variable, _)| variable).collect();
        let stays = |term: &[u64]| packing.powers(term).all(|(variable, _)| variables.contains(&variable));
        let basis = basis.iter().map(|element| element.filter_terms(cx, &stays)).collect();
        Ok(Self { module, basis, variables: variables.into_iter().collect() })
    }

    fn koszul(&self, rank: usize) -> Option<KoszulComplex> {
        KoszulComplex::new(self.module.packing, &self.module, rank, &self.basis, &self.variables)
    }
}

pub(super) fn numbers(
    cx: Context<'_>,
    presentation: &Presentation,
    generators: &[Poly],
    options: &Options,
) -> Run<Numbers> {
    let (length, top) = options.resolution_bounds();
    let start = Start::new(cx, presentation, generators, top)?;
    let (entries, truncated) = match &start.basis {
        None => (of_regular_sequence(&start, length)?, false),
        Some(basis) => Search { presentation, options, start: &start }.run(cx, basis)?,
    };
    Ok(Numbers { entries, origins: Origins::new(), numerator: start.numerator, truncated })
}

/// Step i has a generator for each i of the polynomials.
fn of_regular_sequence(start: &Start, length: usize) -> Run<Entries> {
    let mut counts = BTreeMap::from([((0, 0), 1u64)]);
    for own in start.generators.iter().map(|generator| generator.degree(&start.module)) {
        for ((step, degree), count) in counts.clone().into_iter().filter(|&((step, _), _)| step < length) {
            let sum = counts.entry((step + 1, degree + own)).or_default();
            let too_many = || crate::Error::Limit("a Betti number passes 2^63; give --length".to_owned());
            *sum = sum.checked_add(count).filter(|sum| sum >> 63 == 0).ok_or_else(too_many)?;
        }
    }
    Ok(counts.into_iter().map(|(cell, count)| (cell, Some(count))).collect())
}

struct Search<'a> {
    presentation: &'a Presentation,
    options: &'a Options,
    start: &'a Start,
}

impl Search<'_> {
    /// The table, and whether the bound on the degree cut it.
    fn run(&self, cx: Context<'_>, basis: &GrowingBasis) -> Run<(Entries, bool)> {
        let (rank, (length, top)) = (self.presentation.rank, self.options.resolution_bounds());
        let frame_of = |reduced: &Reduced| {
            let cx = cx.with_packing(reduced.module.packing);
            Frame::new(cx, &reduced.module, rank, &reduced.basis, (length.saturating_add(1), top))
        };
        let mut reduced = Reduced::new(cx, self.start.module.clone(), basis)?;
        if let Some(entries) = self.of_edge_ideal(cx, &reduced)? {
            return Ok((entries, false));
        }
        let codimension =
            self.start.numerator.codimension_and_degree().filter(|_| top == Degree::MAX).map(|pair| pair.0);
        // Koszul homology and sections know no finer grading, which splits the matrices of a frame.
        let mut frame = reduced.module.classes.is_some().then(|| frame_of(&reduced)).transpose()?;
        let may_cut = |&codimension: &usize| {
            let is_dearer =
                |frame: &Frame| frame.cost() > FRAME_WORTH_A_SECTION.max(self.koszul_cost(codimension));
            reduced.module.weights.is_none() && frame.as_ref().is_none_or(is_dearer)
        };
        if let Some(codimension) = codimension.filter(may_cut) {
            let mut koszul = reduced.koszul(rank);
            let most_variables =
                if frame.is_some() { codimension } else { reduced.variables.len().saturating_sub(1) };
            if koszul.is_none()
                && let Some(section) = self.section(cx, codimension..=most_variables)?
            {
                koszul = section.koszul(rank);
                if koszul.is_some() || frame.is_none() {
                    reduced = section;
                }
            }
            if let Some(mut koszul) = koszul {
                let cx = cx.with_packing(reduced.module.packing);
                return Ok((self.homology(cx, &mut koszul, Some(codimension), true)?, false));
            }
        }
        let mut frame = frame.take().map_or_else(|| frame_of(&reduced), Ok)?;
        let entries =
            self.homology(cx.with_packing(reduced.module.packing), &mut frame, codimension, false)?;
        Ok((entries, self.start.truncated || frame.has_more_degrees))
    }

    /// The table by Hochster's formula, if all of it is wanted and the ideal is that of a graph.
    fn of_edge_ideal(&self, cx: Context<'_>, reduced: &Reduced) -> Run<Option<Entries>> {
        let (module, cx) = (&reduced.module, cx.with_packing(reduced.module.packing));
        let is_whole = self.options.resolution_bounds() == (usize::MAX, Degree::MAX);
        if !is_whole || self.presentation.rank != 1 || module.weights.is_some() {
            return Ok(None);
        }
        let Some(graph) = Graph::new(cx, &reduced.basis, &reduced.variables) else { return Ok(None) };
        let shifted = |((step, degree), count)| ((step, degree + module.shifts[0]), Some(count));
        Ok(Some(graph.betti_numbers(cx)?.into_iter().map(shifted).collect()))
    }

    /// About how many units Koszul homology takes, if the cokernel is Cohen–Macaulay.
    fn koszul_cost(&self, codimension: usize) -> f64 {
        let dimensions = self.start.numerator.dimensions(codimension);
        let fits = |dimension: &Integer| u32::try_from(dimension).map_or(f64::INFINITY, f64::from);
        koszul_units(codimension, dimensions.iter().map(fits).fold(0.0, f64::max))
    }

    /// The section in the fewest of so many variables that keeps the numerator.
    fn section(&self, cx: Context<'_>, variables: impl Iterator<Item = usize>) -> Run<Option<Reduced>> {
        let Start { module, generators, numerator, .. } = self.start;
        for variables in
            variables.filter(|&variables| !cx.swells && variables > 0 && numerator.is_possible(variables))
        {
            let section = attempt(cx, u64::MAX, |cx| {
                let (cx, generators) = cut_down(cx, generators, variables)?;
                let module = FreeModule { packing: cx.packing, classes: None, ..module.clone() };
                let mut basis = GrowingBasis::new(module.clone(), Trace::Nothing);
                basis.stage = Some("degree of the basis of a section");
                basis.absorb(cx, &generators, 0)?;
                basis.complete(cx, Degree::MAX)?;
                let is_regular = basis.numerator(cx, self.presentation.rank, Degree::MAX)? == *numerator;
                is_regular.then(|| Reduced::new(cx, module, &basis)).transpose()
            })?;
            if let Some(section) = section.flatten() {
                return Ok(Some(section));
            }
        }
        Ok(None)
    }

    fn homology(
        &self,
        cx: Context<'_>,
        complex: &mut dyn Complex,
        codimension: Option<usize>,
        top_first: bool,
    ) -> Run<Entries> {
        let mut ledger = Ledger::new(complex.sizes(), self.options.resolution_bounds().0, codimension)?;
        while let Some((step, degree)) = ledger.next(top_first) {
            self.presentation.publish(self.options, || ledger.entries());
            ledger.record((step, degree), complex.rank(cx, step, degree)?)?;
        }
        Ok(ledger.entries())
    }
}
