//! The engine's vectors.

use std::ops::Range;
use std::sync::Arc;

use super::numeric::{Gather, Row};
use super::terms::{Classes, MISSING, Packed, TermList, product};
use super::{Context, Degree, FreeModule, GrowingBasis, Packing, Run, Stop, Tag, Trace};

/// A vector of polynomials: a row whose columns are positions in a list of terms. The rows of one matrix
/// share that list.
///
/// What comes out of a reduction is sorted. What goes in need not be, and may even repeat a term.
#[derive(Clone, Debug)]
pub struct Poly {
    pub(super) list: Arc<TermList>,
    pub(super) row: Row,
}

/// Some terms of a vector, times a monomial. The tag of the factor is added to theirs.
#[derive(Clone, Debug)]
pub struct Multiple<'a> {
    pub(super) poly: &'a Poly,
    pub(super) range: Range<usize>,
    pub(super) factor: Packed,
}

impl Multiple<'_> {
    pub(super) fn positions(&self) -> &[u32] {
        &self.poly.row.columns()[self.range.clone()]
    }
}

impl Poly {
    pub fn zero(cx: Context<'_>) -> Self {
        Self { list: Arc::new(TermList::new(cx.packing.words)), row: Row::new(Vec::new(), cx.one.clone()) }
    }

    /// The basis vector `tag`.
    pub fn unit(cx: Context<'_>, tag: Tag) -> Self {
        let mut list = TermList::new(cx.packing.words);
        let column = list.push(&cx.packing.unit(tag));
        Self { list: Arc::new(list), row: Row::new(vec![column], cx.one.clone()) }
    }

    /// The constant vector with these integers as its entries, from the tag `first` on.
    pub fn integers(cx: Context<'_>, first: Tag, integers: &[i64]) -> Self {
        let mut list = TermList::new(cx.packing.words);
        let columns =
            (0..integers.len()).map(|at| list.push(&cx.packing.unit(Tag::new(first.index() + at)))).collect();
        Self { list: Arc::new(list), row: Row::new(columns, cx.integers(integers)) }
    }

    pub fn len(&self) -> usize {
        self.row.len()
    }

    pub fn is_zero(&self) -> bool {
        self.row.is_empty()
    }

    #[inline]
    pub fn term(&self, index: usize) -> &[u64] {
        self.list.get(self.row.columns()[index])
    }

    pub fn terms(&self) -> impl Iterator<Item = &[u64]> + Clone {
        self.row.columns().iter().map(|&position| self.list.get(position))
    }

    /// Whether this is a constant that is not zero, in one component.
    pub fn is_constant(&self) -> bool {
        self.len() == 1 && Packing::is_constant(self.term(0))
    }

    /// The largest degree of a term, and 0 for zero.
    pub fn degree(&self, module: &FreeModule) -> Degree {
        let enough = if module.graded { 1 } else { self.len() };
        self.terms().take(enough).map(|term| module.degree(term)).max().unwrap_or(0)
    }

    pub(super) fn times(&self, factor: Packed) -> Multiple<'_> {
        Multiple { poly: self, range: 0..self.len(), factor }
    }

    /// All but the first term, times the monomial that takes the first to `term`.
    #[inline]
    pub(super) fn tail_for(&self, packing: Packing, term: &[u64]) -> Multiple<'_> {
        Multiple { poly: self, range: 1..self.len(), factor: packing.colon(term, self.term(0)) }
    }

    pub fn whole(&self, packing: Packing) -> Multiple<'_> {
        self.shifted(packing, Tag(0))
    }

    /// The vector with `offset` added to each tag.
    pub fn shifted(&self, packing: Packing, offset: Tag) -> Multiple<'_> {
        self.times(packing.unit(offset))
    }

    /// The sum of some multiples, each with whether it is negated. Like terms stay apart.
    pub fn sum<'a>(cx: Context<'_>, parts: impl IntoIterator<Item = (Multiple<'a>, bool)>) -> Self {
        let (mut list, mut gather) = (TermList::new(cx.packing.words), Gather::default());
        for (part, negated) in parts {
            part.positions()
                .iter()
                .for_each(|&at| _ = list.push(&product(part.poly.list.get(at), &part.factor)));
            gather.append(&part.poly.row.values, negated, part.range);
        }
        Self { row: Row::new((0..list.len() as u32).collect(), cx.gather(gather)), list: Arc::new(list) }
    }

    /// `a + b`, or `a − b` if `negated`, with like terms collected.
    pub fn plus(cx: Context<'_>, a: &Self, b: &Self, negated: bool) -> Run<Self> {
        let sum = Self::sum(cx, [(a.whole(cx.packing), false), (b.whole(cx.packing), negated)]);
        Ok(GrowingBasis::new(cx.plain_module(), Trace::Nothing).reduce(cx, &[sum])?.remove(0))
    }

    /// Koszul's syzygy `f_b e_a − f_a e_b` of two of the polynomials.
    pub fn koszul(cx: Context<'_>, polynomials: &[Self], a: Tag, b: Tag) -> Self {
        let part = |of: Tag, at| polynomials[of.index()].shifted(cx.packing, at);
        Self::sum(cx, [(part(b, a), false), (part(a, b), true)])
    }

    /// The terms whose tag is accepted.
    pub fn filter(&self, cx: Context<'_>, accept: impl Fn(Tag) -> bool) -> Self {
        self.filter_terms(cx, &|term| accept(Tag::of(term)))
    }

    pub fn filter_terms(&self, cx: Context<'_>, accept: &dyn Fn(&[u64]) -> bool) -> Self {
        let (mut columns, mut gather) = (Vec::new(), Gather::default());
        let source = gather.source(&self.row.values, false);
        for index in (0..self.len()).filter(|&index| accept(self.term(index))) {
            columns.push(self.row.columns()[index]);
            gather.copy(source, index..index + 1);
        }
        Self { list: Arc::clone(&self.list), row: Row::new(columns, cx.gather(gather)) }
    }

    /// A constant vector, to which each coefficient adds with the sign and at the tag that `place` gives its term.
    /// Like terms stay apart.
    pub fn signed_constants(&self, cx: Context<'_>, place: &dyn Fn(&[u64]) -> (i8, Tag)) -> Self {
        let (mut tags, mut gather) = (Vec::new(), Gather::default());
        let [plus, minus] = [false, true].map(|negated| gather.source(&self.row.values, negated));
        for (index, (sign, tag)) in self.terms().map(place).enumerate().filter(|(_, (sign, _))| *sign != 0) {
            tags.push(tag.0);
            gather.copy(if sign > 0 { plus } else { minus }, index..index + 1);
        }
        let mut list = TermList::new(cx.packing.words);
        (0..=tags.iter().copied().max().unwrap_or(0))
            .for_each(|tag| _ = list.push(&cx.packing.unit(Tag(tag))));
        Self { list: Arc::new(list), row: Row::new(tags, cx.gather(gather)) }
    }

    /// The same coefficients on changed terms.
    pub fn map_terms(&self, packing: Packing, change: impl Fn(&mut [u64])) -> Self {
        let mut list = TermList::new(packing.words);
        let row = Row::new(
            self.terms().map(|term| list.push_changed(term, &change)).collect(),
            self.row.values.clone(),
        );
        Self { list: Arc::new(list), row }
    }

    /// [`Self::map_terms`] for each. Neighbours that share a long list of terms change each of them only once.
    pub fn map_all(packing: Packing, vectors: &[Self], change: &dyn Fn(&mut [u64])) -> Vec<Self> {
        let mut mapped = Vec::with_capacity(vectors.len());
        for sharing in vectors.chunk_by(|a, b| Arc::ptr_eq(&a.list, &b.list)) {
            let old = &sharing[0].list;
            if 16 * sharing.iter().map(Self::len).sum::<usize>() < old.len() {
                mapped.extend(sharing.iter().map(|vector| vector.map_terms(packing, change)));
                continue;
            }
            let (mut list, mut places) = (TermList::new(packing.words), vec![MISSING; old.len()]);
            let mut place = |&position: &u32| {
                if places[position as usize] == MISSING {
                    places[position as usize] = list.push_changed(old.get(position), change);
                }
                places[position as usize]
            };
            let row = |vector: &Self| {
                Row::new(vector.row.columns().iter().map(&mut place).collect(), vector.row.values.clone())
            };
            let rows: Vec<_> = sharing.iter().map(row).collect();
            let list = Arc::new(list);
            mapped.extend(rows.into_iter().map(|row| Self { list: Arc::clone(&list), row }));
        }
        mapped
    }

    /// The polynomial in component `tag`.
    pub fn entry(&self, cx: Context<'_>, tag: Tag) -> Self {
        self.filter(cx, |own| own == tag).map_terms(cx.packing, |term| Tag(0).write(term))
    }

    /// Raises every term to the degree of the vector, by the last variable, which does not occur yet.
    pub fn homogenized(&self, module: &FreeModule) -> Run<Self> {
        let (packing, degree) = (module.packing, self.degree(module));
        if self.terms().any(|term| (degree - module.degree(term)) as u64 > packing.max_exponent()) {
            return Err(Stop::Overflow);
        }
        Ok(self.map_terms(packing, |term| {
            packing.set(term, packing.variables - 1, (degree - module.degree(term)) as u64)
        }))
    }

    /// Sets the last variable to one.
    pub fn dehomogenized(&self, packing: Packing) -> Self {
        self.map_terms(packing, |term| packing.set(term, packing.variables - 1, 0))
    }
}

/// The number of components up to the last in which one of `vectors` has a term.
pub fn rank_of(vectors: &[Poly]) -> usize {
    vectors.iter().flat_map(Poly::terms).map(|term| Tag::of(term).index() + 1).max().unwrap_or(0)
}

impl FreeModule {
    /// The module with the finest grading of `vectors`, for work on them alone.
    pub fn refined_for(&self, vectors: &[Poly]) -> Self {
        let pairs = vectors.iter().flat_map(|vector| vector.terms().map(|term| (vector.term(0), term)));
        let classes = if self.graded { Classes::find(self.packing, pairs) } else { None };
        Self { classes: classes.map(Arc::new), ..self.clone() }
    }
}
