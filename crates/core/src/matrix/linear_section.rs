//! Ends a basis early, by what a linear section of the generators shows.
//!
//! A section has fewer variables, and is often far cheaper. Suppose that it has the Hilbert numerator of the
//! generators, up to the degree of its own highest minimal syzygy. Then all its syzygies lift, and by Nakayama's
//! lemma their lifts generate. So nothing rests on the section being generic: a bad one only fails the test.

use super::regular::{may_be_regular, reaches_codimension};
use crate::tuning::{BOUNDING_SECTION_AFTER, FEWEST_CUT_VARIABLES, REGULAR_SECTION_AFTER};
use c2z_engine::{
    Context, Degree, FreeModule, GrowingBasis, Packing, Poly, Run, Stop, Tag, Trace, restricted,
};

/// Gives tries a share of what a basis is about to cost.
struct Allowance {
    next: u64,
    before: u64,
}

impl Allowance {
    fn after(work: u64) -> Self {
        Self { next: work, before: 0 }
    }

    /// The budget for a try, if the time has come for one. It is to be asked once for each step of `basis`.
    fn share(&mut self, cx: Context<'_>, basis: &GrowingBasis) -> Option<u64> {
        let growth = (basis.work / std::mem::replace(&mut self.before, basis.work).max(1)).clamp(1, 4);
        if basis.work < self.next || cx.swells {
            return None;
        }
        self.next = basis.work.saturating_mul(2);
        Some(basis.work / 8 * growth)
    }
}

/// `None` where a section outgrew its own packing, which is no reason to widen that of the run.
fn fitting<T>(run: Run<T>) -> Run<Option<T>> {
    match run {
        Err(Stop::Overflow) => Ok(None),
        other => other.map(Some),
    }
}

/// `work` on a section, if it ends within so many `units`.
pub(crate) fn attempt<T>(
    cx: Context<'_>,
    units: u64,
    work: impl FnOnce(Context<'_>) -> Run<T>,
) -> Run<Option<T>> {
    Ok(fitting(cx.unrecorded().within(units, work))?.flatten())
}

/// A section in so many variables, with its context.
pub(crate) fn cut_down<'a>(
    cx: Context<'a>,
    generators: &[Poly],
    variables: usize,
) -> Run<(Context<'a>, Vec<Poly>)> {
    let degrees = generators.iter().flat_map(Poly::terms).map(|term| cx.packing.total_degree(term));
    let packing = Packing::new(variables, 16 * degrees.max().unwrap_or(0)).ok_or(Stop::Overflow)?;
    Ok((cx.with_packing(packing), restricted(cx, generators, packing)?))
}

/// Asks whether the top-degree forms of `m` polynomials are a regular sequence in `m` variables.
pub(crate) struct RegularSection<'a> {
    /// `None` once the answer is no.
    generators: Option<&'a [Poly]>,
    allowance: Allowance,
}

impl<'a> RegularSection<'a> {
    pub fn new(packing: Packing, generators: &'a [Poly]) -> Self {
        let applies = generators.len() < packing.variables && may_be_regular(packing, generators);
        Self { generators: applies.then_some(generators), allowance: Allowance::after(REGULAR_SECTION_AFTER) }
    }

    /// True proves the polynomials a regular sequence. `basis` is theirs, so far.
    pub fn is_seen(&mut self, cx: Context<'_>, basis: &GrowingBasis) -> Run<bool> {
        let Some(generators) = self.generators else { return Ok(false) };
        let Some(units) = self.allowance.share(cx, basis) else { return Ok(false) };
        let verdict = attempt(cx, units, |cx| {
            let top = |f: &Poly| {
                let degree = f.degree(&cx.plain_module()) as u64;
                f.filter_terms(cx, &|term| cx.packing.total_degree(term) == degree)
            };
            let (cx, forms) =
                cut_down(cx, &generators.iter().map(top).collect::<Vec<_>>(), generators.len())?;
            let mut basis = GrowingBasis::for_generators(cx.plain_module(), &forms);
            basis.absorb(cx, &forms, 0)?;
            while !reaches_codimension(cx.packing, &basis, forms.len()) {
                if !basis.follows_regular_sequence() || !basis.step(cx, Degree::MAX)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })?;
        self.generators.take_if(|_| verdict == Some(false));
        Ok(verdict == Some(true))
    }
}

/// What a section has proved about graded generators.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    /// No minimal syzygy has a higher degree.
    pub degree: Degree,
    pub rank: usize,
}

/// Generators in fewer variables, with their complete basis.
struct Section {
    packing: Packing,
    vectors: Vec<Poly>,
    basis: GrowingBasis,
}

/// Looks for the smallest section that has the Hilbert numerator of some graded generators.
pub(super) struct BoundingSection<'a> {
    module: &'a FreeModule,
    generators: &'a [Poly],
    /// Sections in fewer variables have failed.
    variables: usize,
    /// What the section in so many variables shows, once the basis has come far enough to compare them.
    pending: Option<Bound>,
    allowance: Allowance,
}

impl<'a> BoundingSection<'a> {
    pub fn new(module: &'a FreeModule, generators: &'a [Poly]) -> Self {
        let variables = if module.weights.is_none() { 1 } else { module.packing.variables };
        Self {
            module,
            generators,
            variables,
            pending: None,
            allowance: Allowance::after(BOUNDING_SECTION_AFTER),
        }
    }

    /// `basis` holds all generators, and is complete up to the degree `done`.
    pub fn bound(&mut self, cx: Context<'_>, basis: &GrowingBasis, done: Degree) -> Run<Option<Bound>> {
        let Some(units) = self.allowance.share(cx, basis) else { return Ok(None) };
        if self.pending.is_some_and(|bound| bound.degree > done) {
            return Ok(None);
        }
        let found = attempt(cx, units, |cx| self.matching(cx, basis, done))?;
        let Some(Section { packing, vectors, basis: small }) = found.flatten() else {
            return Ok(None);
        };
        if self.pending.is_none() {
            // This has no budget: the section's basis was the cheaper one, and the marks follow suit.
            let cx = cx.unrecorded().with_packing(packing);
            let Some(needed) = fitting(small.needed_syzygies(cx, &vectors, Degree::MAX))? else {
                return Ok(None);
            };
            let degree = needed.into_keys().next_back().unwrap_or(Degree::MIN);
            self.pending = Some(Bound { degree, rank: small.rank() });
        }
        Ok(self.pending.filter(|bound| bound.degree <= done))
    }

    /// The smallest section whose numerator agrees up to `done`.
    fn matching(&mut self, cx: Context<'_>, basis: &GrowingBasis, done: Degree) -> Run<Option<Section>> {
        let most = cx.packing.variables.saturating_sub(FEWEST_CUT_VARIABLES);
        if self.variables > most {
            return Ok(None);
        }
        let tags = self.generators.iter().flat_map(Poly::terms).map(|term| Tag::of(term).index() + 1);
        let rank = tags.max().unwrap_or(0);
        let numerator = basis.numerator(cx, rank, done)?;
        while self.variables <= most {
            if numerator.is_possible(self.variables) {
                let (cx, vectors) = cut_down(cx, self.generators, self.variables)?;
                let module = FreeModule { packing: cx.packing, order: None, ..self.module.clone() };
                let mut small = GrowingBasis::new(module, Trace::Syzygies(vectors.len()));
                small.absorb(cx, &vectors, 0)?;
                small.complete(cx, done)?;
                if small.numerator(cx, rank, done)? == numerator {
                    small.complete(cx, Degree::MAX)?;
                    return Ok(Some(Section { packing: cx.packing, vectors, basis: small }));
                }
            }
            (self.variables, self.pending) = (self.variables + 1, None);
        }
        Ok(None)
    }
}
