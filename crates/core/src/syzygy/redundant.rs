//! Finds a redundant vector, or proves that there is none.
//!
//! Bases over the field itself settle graded input, and small input soonest. Beyond that, a vector is redundant exactly
//! if some relation has 1 for it, and images find the relations.

use std::ops::Range;

use c2z_algebra::{Algebra, Grading};
use c2z_engine::{Budget, Degree, FreeModule, Run, Tag, affordable};

use super::compute::all_relations;
use crate::matrix::witnesses::have_witnesses;
use crate::matrix::{presentation, prune};
use crate::membership::non_members;
use crate::normalise::Quotient;
use crate::tuning::{DIRECT_PROOF_UNITS, FIRST_PROOF_TURN_UNITS, PROOF_TURN_GROWTH};
use crate::{Field, Options, Result, Vector};

/// The position of the first vector that lies in the module of the others. It is exact.
///
/// The relations among a set that barely generates are long. The `helpers` are further vectors of the same module, which
/// shorten the relations but make each test harder. Either way may stall, so the two take turns.
pub(super) fn first_redundant<F: Field>(
    quotient: &Quotient<'_, F>,
    vectors: &[Vector<F>],
    helpers: &[Vector<F>],
    exact: &Options,
) -> Result<Option<usize>> {
    let (algebra, zeros) = (quotient.algebra, quotient.zeros(vectors));
    let grading = Grading::find(algebra.variables.len(), zeros.iter().chain(vectors));
    let (executor, budget) =
        (exact.executor(algebra, zeros.iter().chain(vectors)), Budget::new(DIRECT_PROOF_UNITS));
    let directly = executor.within(grading.is_none().then_some(&budget)).exactly(&|cx, inputs| {
        let ((zeros, vectors), module) =
            (inputs.split_at(zeros.len()), FreeModule::new(cx.packing, grading.as_ref()));
        Ok((Vec::new(), prune::first_redundant(cx, &module, zeros, vectors)?))
    });
    if let Some(output) = affordable(directly)? {
        return Ok(output.facts);
    }
    let has_witness = executor.exactly(&|cx, inputs| {
        let (zeros, vectors) = inputs.split_at(zeros.len());
        Ok((Vec::new(), have_witnesses(cx, zeros, vectors)?))
    })?;
    let open: Vec<_> = (0..vectors.len()).filter(|&position| !has_witness.facts[position]).collect();
    if open.is_empty() {
        return Ok(None);
    }
    let helped = match helpers {
        [] => None,
        _ => Some(Helped::new(algebra, vectors, helpers, &zeros, exact)?),
    };
    let mut relations: Option<Vec<Vector<F>>> = None;
    let mut units = FIRST_PROOF_TURN_UNITS;
    for position in open {
        let is_redundant = loop {
            if let Some(relations) = &relations {
                break entries_generate_one(algebra, relations, position, exact)?;
            }
            if let Some(helped) = &helped
                && let Some(verdict) = affordable(helped.is_redundant(position, &Budget::new(units)))?
            {
                break verdict;
            }
            // Without helpers there is no other way to take turns with.
            let budget = helped.is_some().then(|| Budget::new(units));
            relations =
                affordable(all_relations(algebra, &[vectors, &zeros].concat(), exact, budget.as_ref()))?;
            units = units.saturating_mul(PROOF_TURN_GROWTH);
        };
        if is_redundant {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

/// Whether the entries of `relations` at `position` generate the unit ideal.
fn entries_generate_one<F: Field>(
    algebra: &Algebra<F>,
    relations: &[Vector<F>],
    position: usize,
    exact: &Options,
) -> Result<bool> {
    let entries: Vec<_> = relations.iter().map(|relation| relation.entry(position)).collect();
    let vanish_at_origin = entries.iter().flat_map(|entry| &entry.terms).all(|term| !term.monomial.is_one());
    let one = [algebra.unit(Default::default())];
    Ok(!vanish_at_origin && non_members(algebra, &entries, &one, exact)?.0.is_empty())
}

/// The relations among some vectors and their helpers.
struct Helped<'a, F: Field> {
    algebra: &'a Algebra<F>,
    relations: Vec<Vector<F>>,
    /// The degree of each vector that the relations have an entry for.
    degrees: Vec<Degree>,
    helpers: Range<usize>,
    exact: &'a Options,
}

impl<'a, F: Field> Helped<'a, F> {
    fn new(
        algebra: &'a Algebra<F>,
        vectors: &[Vector<F>],
        helpers: &[Vector<F>],
        zeros: &[Vector<F>],
        exact: &'a Options,
    ) -> Run<Self> {
        let all = [vectors, helpers, zeros].concat();
        Ok(Self {
            algebra,
            relations: all_relations(algebra, &all, exact, None)?,
            degrees: all.iter().map(|vector| vector.degree().unwrap_or(0) as Degree).collect(),
            helpers: vectors.len()..vectors.len() + helpers.len(),
            exact,
        })
    }

    /// Whether some relation has 1 at `position`, and 0 for every helper.
    fn is_redundant(&self, position: usize, budget: &Budget<'_>) -> Run<bool> {
        let is_helper = |tag: Tag| self.helpers.contains(&tag.index());
        let executor = self.exact.executor(self.algebra, &self.relations);
        let output = executor.within(Some(budget)).exactly(&|cx, relations| {
            let module = cx.plain_module().with_shifts(self.degrees.iter().copied());
            Ok((Vec::new(), presentation::generates(cx, &module, relations, Tag::new(position), &is_helper)?))
        })?;
        Ok(output.facts)
    }
}
