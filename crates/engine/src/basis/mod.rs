//! A Gröbner basis that grows by one matrix at a time, as in Faugère's F4.
//!
//! `pairs` chooses the critical pairs, `hilbert` can tell that the rest are needless, and `step` reduces them.
//! No cofactors are carried: `history` records how each element arose, and expands a relation in the generators
//! when asked, in a quotient ring by its `modulus`. `marks` decides by `constants` which relations are worth that, and `unexpanded` lets others
//! judge them before it. `convert` changes the order of a
//! finished basis.

mod constants;
mod convert;
mod hilbert;
mod history;
mod marks;
mod modulus;
mod pairs;
mod step;
mod unexpanded;

pub use marks::Needed;

use self::hilbert::Hilbert;
use self::history::{History, Origin};
use self::modulus::Modulus;
use self::pairs::Pairs;
use self::step::Reduction;
use super::matrix::Matrix;
use super::terms::{Class, Leads, batches};
use super::{Context, Degree, FreeModule, Multiple, Poly, Run, Tag};
use crate::tuning::BATCH_ROWS;
use crate::{Numerator, Statistics};
use c2z_algebra::parallel;

/// A position in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ElementId(u32);

#[derive(Clone, Debug)]
struct Element {
    /// Monic and sorted.
    poly: Poly,
    /// By how much the degree of the vector exceeds that of its leading term.
    excess: Degree,
    /// Whether it came from generators and not from pairs.
    from_generators: bool,
}

#[derive(Clone, Debug, Default)]
struct Elements(Vec<Element>);

impl std::ops::Index<ElementId> for Elements {
    type Output = Element;

    fn index(&self, id: ElementId) -> &Element {
        &self.0[id.0 as usize]
    }
}

/// What a basis remembers of its making. The number is that of its generators, which come in one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trace {
    Nothing,
    /// Enough to write a vector in the generators.
    Cofactors(usize),
    /// Also a Gröbner basis of the syzygies of the elements. The module must be graded.
    Syzygies(usize),
}

/// Gives the remainders of the rows of a matrix.
type Divide<'a> = dyn FnMut(&GrowingBasis, &Matrix<ElementId>) -> Run<Vec<Poly>> + 'a;

/// In a graded module, generators must come in rising degree, and not below a pair that is done.
#[derive(Clone, Debug)]
pub struct GrowingBasis {
    module: FreeModule,
    elements: Elements,
    /// The leading terms that no later one divides.
    leads: Leads<ElementId>,
    pairs: Pairs,
    history: Option<History>,
    hilbert: Option<Hilbert>,
    /// How many rows make a matrix of a good size, as far as the last step can tell.
    batch_rows: usize,
    /// About how many budget units the matrices have cost.
    pub work: u64,
    /// Whether a leading term has had a lower degree than the rows that it came from.
    pub degree_fell: bool,
    /// What progress reports count, if there are to be any.
    pub stage: Option<&'static str>,
}

impl GrowingBasis {
    pub fn new(module: FreeModule, trace: Trace) -> Self {
        let history = match trace {
            Trace::Nothing => None,
            Trace::Cofactors(generators) | Trace::Syzygies(generators) => Some(History::new(generators)),
        };
        let pairs = Pairs::new(matches!(trace, Trace::Syzygies(_)));
        let leads = Leads::new(module.packing);
        Self {
            module,
            elements: Elements::default(),
            leads,
            pairs,
            history,
            hilbert: None,
            batch_rows: BATCH_ROWS,
            work: 0,
            degree_fell: false,
            stage: None,
        }
    }

    /// A basis that will get these generators and no others. The module must have no weights.
    pub fn for_generators(module: FreeModule, generators: &[Poly]) -> Self {
        Self { hilbert: Hilbert::new(&module, generators), ..Self::new(module, Trace::Nothing) }
    }

    /// A basis that is known to be complete. Its vectors must be monic, and sorted in the order of `module`.
    pub fn finished(module: FreeModule, vectors: Vec<Poly>) -> Self {
        let mut basis = Self::new(module, Trace::Nothing);
        for (poly, id) in vectors.into_iter().zip((0..).map(ElementId)) {
            basis.leads.insert(poly.term(0), id);
            basis.elements.0.push(Element { poly, excess: 0, from_generators: true });
        }
        basis.pairs.pass_over(basis.elements.0.len());
        basis
    }

    pub fn statistics(&self) -> Statistics {
        self.pairs.statistics
    }

    /// The rank of the module that the elements generate, once the basis is complete.
    pub fn rank(&self) -> usize {
        self.leads.rank()
    }

    /// The elements whose leading term no other divides.
    pub fn minimal(&self) -> Vec<&Poly> {
        self.leads.labels().into_iter().map(|id| &self.elements[id].poly).collect()
    }

    /// Of the Hilbert series of the free module of this `rank` modulo the leading terms, up to the degree `top`. The
    /// module must be graded.
    pub fn numerator(&self, cx: Context<'_>, rank: usize, top: Degree) -> Run<Numerator> {
        Numerator::new(cx, &self.module, rank, self.minimal().into_iter().map(|element| element.term(0)), top)
    }

    /// The elements in order of arrival, without the first `skip`.
    pub fn elements(&self, skip: usize) -> impl ExactSizeIterator<Item = &Poly> {
        self.elements.0[skip..].iter().map(|element| &element.poly)
    }

    /// Adds `generators` in rising degree, each after the pairs of up to `lookahead` more than its degree.
    /// Returns the positions of those that were not seen to lie in the module of the earlier ones.
    pub fn absorb(&mut self, cx: Context<'_>, generators: &[Poly], lookahead: Degree) -> Run<Vec<usize>> {
        let mut waiting: Vec<_> =
            generators.iter().map(|generator| generator.degree(&self.module)).zip(0..).collect();
        waiting.sort_unstable();
        let mut needed = Vec::new();
        for group in waiting.chunk_by(|a, b| a.0 == b.0) {
            self.complete(cx, group[0].0.saturating_add(lookahead))?;
            let rows: Vec<_> = group.iter().map(|&(_, at)| Origin::Generator(Tag::new(at))).collect();
            let matrix =
                self.matrix(cx, group.iter().map(|&(_, at)| generators[at].whole(cx.packing)).collect())?;
            let reduction = self.reduction(cx, matrix, rows)?;
            needed.extend(reduction.echelon.independent.iter().map(|&row| group[row].1));
            self.extend(cx, reduction, group[0].0)?;
        }
        Ok(needed)
    }

    /// Reduces all pairs of degree at most `bound`.
    pub fn complete(&mut self, cx: Context<'_>, bound: Degree) -> Run<()> {
        while self.step(cx, bound)? {}
        Ok(())
    }

    /// A degree up to which the pairs decide whether `vectors` lie in the module.
    pub fn degree_that_decides(&self, vectors: &[Poly]) -> Degree {
        let degrees = vectors.iter().flat_map(Poly::terms).map(|term| self.module.degree(term));
        if self.module.graded { degrees.max().unwrap_or(Degree::MIN) } else { Degree::MAX }
    }

    /// The degree of the next step, if there is one up to `bound`.
    pub fn next_degree(&mut self, cx: Context<'_>, bound: Degree) -> Run<Option<Degree>> {
        self.make_pairs(cx, bound)?;
        Ok(self.pairs.lowest_degree().filter(|&degree| degree <= bound))
    }

    /// Whether a basis [for some generators](Self::for_generators) is still seen to have the Hilbert function of a
    /// regular sequence.
    pub fn follows_regular_sequence(&self) -> bool {
        self.hilbert.is_some()
    }

    pub fn is_complete(&mut self, cx: Context<'_>) -> Run<bool> {
        self.make_pairs(cx, Degree::MAX)?;
        Ok(self.pairs.is_empty())
    }

    fn make_pairs(&mut self, cx: Context<'_>, bound: Degree) -> Run<()> {
        self.pairs.update(cx, &self.module, &self.elements, &mut self.leads, bound)
    }

    /// The remainders of `vectors`.
    pub fn reduce(&self, cx: Context<'_>, vectors: &[Poly]) -> Run<Vec<Poly>> {
        self.matrix(cx, vectors.iter().map(|vector| vector.whole(cx.packing)).collect())?.remainders(cx)
    }

    /// The cofactors that write each of `vectors`, less its remainder, in the generators.
    pub fn cofactors(&mut self, cx: Context<'_>, vectors: &[Poly]) -> Run<Vec<Poly>> {
        let matrix = self.matrix(cx, vectors.iter().map(|vector| vector.whole(cx.packing)).collect())?;
        let reduced = cx.reduce(&matrix.system, &matrix.rows, true)?;
        let quotients = self.history().quotients(&matrix, &reduced);
        self.expand(cx, &quotients)
    }

    /// Cofactors that write each of `targets` in the generators, or `None` where it is not in their module.
    ///
    /// The basis grows only until all targets are seen to be members. A division by an unfinished basis depends on
    /// its path, so a second division might leave a remainder where the first left none. That is why the
    /// quotients of every round are kept.
    pub fn express(&mut self, cx: Context<'_>, targets: &[Poly]) -> Run<Vec<Option<Poly>>> {
        let mut rounds: Vec<Vec<Poly>> = Vec::new();
        let remainders = self.divide_while_growing(cx, targets, &mut |basis, matrix| {
            let reduced = cx.reduce(&matrix.system, &matrix.rows, true)?;
            rounds.push(basis.history().quotients(matrix, &reduced));
            Ok(reduced.iter().map(|row| matrix.poly(matrix.split(row).1)).collect())
        })?;
        let quotient = |target: usize| match &rounds[..] {
            [only] => only[target].clone(),
            _ => Poly::sum(cx, rounds.iter().map(|round| (round[target].whole(cx.packing), false))),
        };
        let quotients: Vec<_> =
            (0..targets.len()).filter(|&at| remainders[at].is_zero()).map(quotient).collect();
        let mut cofactors = self.expand(cx, &quotients)?.into_iter();
        Ok(remainders
            .iter()
            .map(|remainder| remainder.is_zero().then(|| cofactors.next()).flatten())
            .collect())
    }

    /// The positions of the `targets` that are not in the module. The basis grows only until all are seen to be.
    pub fn non_members(&mut self, cx: Context<'_>, targets: &[Poly]) -> Run<Vec<usize>> {
        let remainders = self.divide_while_growing(cx, targets, &mut |_, matrix| matrix.remainders(cx))?;
        Ok((0..targets.len()).filter(|&position| !remainders[position].is_zero()).collect())
    }

    /// Divides `targets` further whenever the basis has grown, until all remainders are zero or final.
    fn divide_while_growing(
        &mut self,
        cx: Context<'_>,
        targets: &[Poly],
        divide: &mut Divide<'_>,
    ) -> Run<Vec<Poly>> {
        let bound = self.degree_that_decides(targets);
        let (mut remainders, mut size_at_last_division) = (targets.to_vec(), None);
        loop {
            let size = self.elements.0.len();
            if size_at_last_division.replace(size) != Some(size) {
                let rows = remainders.iter().map(|vector| vector.whole(cx.packing)).collect();
                let matrix = self.matrix(cx, rows)?;
                remainders = divide(self, &matrix)?;
            }
            if remainders.iter().all(Poly::is_zero) || !self.step(cx, bound)? {
                return Ok(remainders);
            }
        }
    }

    /// From now on, expansions hold only in the quotient ring whose relations are `generators[first_zero..]`, and have no
    /// entries for those.
    pub fn expand_in_quotient(&mut self, cx: Context<'_>, generators: &[Poly], first_zero: usize) -> Run<()> {
        if first_zero < generators.len() {
            let modulus = Modulus::new(cx, generators, first_zero)?;
            self.history.as_mut().expect("the basis has a trace").modulus = Some(modulus);
        }
        Ok(())
    }

    /// Writes combinations of the elements in the generators.
    pub fn expand(&mut self, cx: Context<'_>, combinations: &[Poly]) -> Run<Vec<Poly>> {
        self.history.as_mut().expect("the basis has a trace").define(cx, combinations)?;
        let history = self.history();
        let class = |vector: &Poly| {
            vector.terms().last().map_or_else(Class::default, |term| history.class(&self.module, term))
        };
        let batches = batches(combinations.iter().map(class), self.batch_rows);
        let expand = |batch: usize| history.expand(cx, batches[batch].iter().map(|&at| &combinations[at]));
        let parts: Vec<_> = parallel::map(batches.len(), &expand).into_iter().collect::<Run<_>>()?;
        let mut expanded = combinations.to_vec();
        batches
            .iter()
            .flatten()
            .zip(parts.into_iter().flatten())
            .for_each(|(&at, vector)| expanded[at] = vector);
        Ok(expanded)
    }

    fn history(&self) -> &History {
        self.history.as_ref().expect("the basis has a trace")
    }

    /// The reduced basis, once this one is complete.
    pub fn reduced(&self, cx: Context<'_>) -> Run<Vec<Poly>> {
        let minimal = self.minimal();
        let tails = minimal.iter().map(|poly| poly.tail_for(cx.packing, poly.term(0))).collect();
        let tails = self.matrix(cx, tails)?.remainders(cx)?;
        let whole = |(poly, tail): (&&Poly, &Poly)| {
            let lead = Multiple { range: 0..1, ..poly.whole(cx.packing) };
            Poly::sum(cx, [(lead, false), (tail.whole(cx.packing), false)])
        };
        Ok(minimal.iter().zip(&tails).map(whole).collect())
    }
}
