//! The Koszul complex of a cokernel of finite length, with most of it cancelled beforehand.
//!
//! A *cell* is a set of variables with a standard monomial, and its boundary moves each variable in turn into the
//! monomial. Let x be the last variable of a set, and let the monomial a have no later one. If xa is standard, the cell
//! is a pivot for the cell of xa and the rest of the set. These pivots are triangular, so they cancel. The cells that are
//! left are *critical*: those where xa is not standard. In generic coordinates there are as many as the frame has elements.

use std::collections::BTreeMap;
use std::sync::Arc;

use c2z_algebra::{Error, parallel};

use super::{Complex, Sizes};
use crate::numeric::{Gather, Row, System};
use crate::terms::{Leads, MISSING, Packed, TermTable, product};
use crate::tuning::{ELEMENTS_OF_A_TASK, KOSZUL_EXCESS, MOST_KOSZUL_MONOMIALS};
use crate::{Context, Degree, FreeModule, GrowingBasis, Packing, Poly, Run, Tag};

/// Variables, as one bit for each.
type Set = u64;
const MOST_VARIABLES: usize = 48;

/// The standard monomials of one degree.
struct Slice {
    monomials: TermTable,
    /// The last variable of each, if it has any.
    last: Vec<Option<usize>>,
    /// For each variable, the monomials that make critical cells with the sets that end in it, in order.
    critical: Vec<Vec<u32>>,
    /// The normal form of each monomial times each variable, in the monomials of the next degree.
    products: Vec<Row>,
}

pub struct KoszulComplex {
    basis: GrowingBasis,
    variables: Vec<Packed>,
    slices: BTreeMap<Degree, Slice>,
    /// Pascal's triangle.
    binomials: Vec<Vec<u64>>,
}

impl KoszulComplex {
    /// For a reduced `basis` in which only the given variables occur, each of weight 1. `None` unless the cokernel has
    /// finite length over those, and the complex is not far larger than the frame.
    pub fn new(
        packing: Packing,
        module: &FreeModule,
        rank: usize,
        basis: &[Poly],
        variables: &[usize],
    ) -> Option<Self> {
        let mut leads = Leads::new(packing);
        basis.iter().enumerate().for_each(|(at, element)| leads.insert(element.term(0), at));
        let has_power = |tag: Tag, variable: usize| {
            let mut power = packing.unit(tag);
            packing.set(&mut power, variable, packing.max_exponent());
            leads.divisor(&power).is_some()
        };
        let tags = || (0..rank).map(Tag::new);
        if variables.len() > MOST_VARIABLES
            || !tags().all(|tag| variables.iter().all(|&variable| has_power(tag, variable)))
        {
            return None;
        }
        let variables: Vec<_> = variables.iter().map(|&variable| packing.variable(variable)).collect();
        let mut waiting: BTreeMap<Degree, Vec<(Packed, Option<usize>)>> = BTreeMap::new();
        for unit in tags().map(|tag| packing.unit(tag)).filter(|unit| leads.divisor(unit).is_none()) {
            waiting.entry(module.degree(&unit)).or_default().push((unit, None));
        }
        let (mut slices, mut length, mut first_cells) = (BTreeMap::new(), 0, 0);
        while let Some((degree, monomials)) = waiting.pop_first() {
            let mut slice = Slice {
                monomials: TermTable::new(packing.words),
                last: Vec::new(),
                critical: vec![Vec::new(); variables.len()],
                products: Vec::new(),
            };
            for (monomial, last) in monomials {
                let number = slice.monomials.insert(&monomial);
                slice.last.push(last);
                for (index, variable) in variables.iter().enumerate().skip(last.unwrap_or(0)) {
                    let multiple = product(&monomial, variable);
                    match leads.divisor(&multiple) {
                        Some(_) => slice.critical[index].push(number),
                        None => waiting.entry(degree + 1).or_default().push((multiple, Some(index))),
                    }
                }
            }
            length += slice.last.len();
            first_cells += slice.critical.iter().map(Vec::len).sum::<usize>();
            if length > MOST_KOSZUL_MONOMIALS || first_cells > KOSZUL_EXCESS * basis.len() {
                return None;
            }
            slices.insert(degree, slice);
        }
        let mut binomials = vec![vec![0; variables.len() + 2]; variables.len() + 1];
        for n in 0..=variables.len() {
            (0..=n).for_each(|k| {
                binomials[n][k] = if k == 0 { 1 } else { binomials[n - 1][k - 1] + binomials[n - 1][k] }
            });
        }
        Some(Self {
            basis: GrowingBasis::finished(module.clone(), basis.to_vec()),
            variables,
            slices,
            binomials,
        })
    }

    fn multiply(&mut self, cx: Context<'_>, degree: Degree) -> Run<()> {
        let (slice, next) = (&self.slices[&degree], &self.slices[&(degree + 1)]);
        if !slice.products.is_empty() {
            return Ok(());
        }
        let mut distinct = TermTable::new(cx.packing.words);
        let products = slice
            .monomials
            .terms()
            .iter()
            .flat_map(|monomial| self.variables.iter().map(move |variable| product(monomial, variable)));
        let numbers: Vec<u32> = products.map(|product| distinct.insert(&product)).collect();
        let list = Arc::new(distinct.terms().clone());
        let monomial = |number| Poly { list: Arc::clone(&list), row: Row::new(vec![number], cx.one.clone()) };
        let forms = self.basis.reduce(cx, &(0..list.len() as u32).map(monomial).collect::<Vec<_>>())?;
        let in_next = |form: &Poly| {
            let columns = form
                .terms()
                .map(|term| next.monomials.find(term).expect("a normal form has standard monomials"));
            Row::new(columns.collect(), form.row.values.clone())
        };
        let forms: Vec<_> = forms.iter().map(in_next).collect();
        let products = numbers.into_iter().map(|number| forms[number as usize].clone()).collect();
        self.slices.entry(degree).and_modify(|slice| slice.products = products);
        Ok(())
    }

    /// The sets of this size among so many first variables, with those that end early first.
    fn sets(&self, variables: usize, size: usize) -> impl Iterator<Item = Set> + use<> {
        let next = |&set: &Set| {
            let (lowest, carried) = (set & set.wrapping_neg(), set + (set & set.wrapping_neg()));
            Some(carried | ((set ^ carried) >> 2).checked_div(lowest)?)
        };
        std::iter::successors(Some((1 << size) - 1), next).take(self.binomials[variables][size] as usize)
    }

    /// The position of a set among those of [`Self::sets`].
    fn position(&self, set: Set) -> u32 {
        members(set).enumerate().map(|(earlier, variable)| self.binomials[variable][earlier + 1] as u32).sum()
    }
}

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

impl Complex for KoszulComplex {
    fn sizes(&self) -> Sizes {
        let mut sizes = Sizes::new();
        for (&degree, slice) in &self.slices {
            sizes.insert((0, degree), slice.last.iter().filter(|last| last.is_none()).count() as u64);
            for (last, monomials) in slice.critical.iter().enumerate() {
                for step in 1..=last + 1 {
                    *sizes.entry((step, degree + step as Degree)).or_default() +=
                        self.binomials[last][step - 1] * monomials.len() as u64;
                }
            }
        }
        sizes.retain(|_, size| *size > 0);
        sizes
    }

    fn rank(&mut self, cx: Context<'_>, step: usize, degree: Degree) -> Run<u64> {
        cx.control.report_place("finding a rank", step, degree)?;
        let of_monomials = degree - step as Degree;
        self.multiply(cx, of_monomials)?;
        let boundary =
            Boundary::new(self, step, &self.slices[&of_monomials], &self.slices[&(of_monomials + 1)])?;
        let system = System { width: boundary.width, tails: boundary.rows(cx, &boundary.pivots, true) };
        let rows = cx.reduce(&system, &boundary.rows(cx, &boundary.critical_cells(), false), false)?;
        drop(system);
        Ok(cx.rank(boundary.width, &rows)? as u64)
    }
}

/// The map from the cells of one step with monomials in `slice`. Its first columns have the pivots, and then come the
/// critical cells. The other cells are pivots of the next map, and add no rank.
struct Boundary<'a> {
    complex: &'a KoszulComplex,
    step: usize,
    slice: &'a Slice,
    next: &'a Slice,
    /// The cell that is the pivot of each first column.
    pivots: Vec<(Set, u32)>,
    /// The first column of each monomial of `next`, for the sets that end before its last variable.
    first_columns: Vec<u32>,
    /// For the sets that end in each variable: their first critical column, and the place of each monomial after that.
    critical_columns: Vec<(u32, Vec<u32>)>,
    width: usize,
}

impl<'a> Boundary<'a> {
    fn new(complex: &'a KoszulComplex, step: usize, slice: &'a Slice, next: &'a Slice) -> Run<Self> {
        let (variables, size) = (complex.variables.len(), step - 1);
        let cells = |size: usize, slice: &Slice| {
            complex.binomials[variables][size].saturating_mul(slice.last.len() as u64)
        };
        if cells(size, next).max(cells(step, slice)) >> 30 > 0 {
            return Err(Error::Limit("a matrix would have more than 2^30 columns".to_owned()).into());
        }
        // A pivot meets only those whose monomials end in a later variable. The monomials 1 are critical in step 0.
        let mut order = Vec::from_iter(0..next.last.len());
        order.sort_by_key(|&monomial| next.last[monomial].unwrap_or(usize::MAX));
        let (mut pivots, mut first_columns, mut width) = (Vec::new(), vec![0; order.len()], 0);
        for monomial in order {
            first_columns[monomial] = width as u32;
            let Some(last) = next.last[monomial] else {
                width += usize::from(size == 0);
                continue;
            };
            let multiple = next.monomials.terms().get(monomial as u32);
            let divisor: Packed = multiple
                .iter()
                .zip(&complex.variables[last])
                .map(|(word, variable)| word - variable)
                .collect();
            let divisor =
                slice.monomials.find(&divisor).expect("the divisors of a standard monomial are standard");
            pivots.extend(complex.sets(last, size).map(|set| (set | 1 << last, divisor)));
            width = pivots.len();
        }
        let mut critical_columns = Vec::new();
        for (last, monomials) in next.critical.iter().enumerate().filter(|_| size > 0) {
            let mut places = vec![MISSING; next.last.len()];
            monomials.iter().zip(0..).for_each(|(&monomial, place)| places[monomial as usize] = place);
            critical_columns.push((width as u32, places));
            width += complex.binomials[last][size - 1] as usize * monomials.len();
        }
        Ok(Self { complex, step, slice, next, pivots, first_columns, critical_columns, width })
    }

    fn critical_cells(&self) -> Vec<(Set, u32)> {
        let mut cells = Vec::new();
        for (last, monomials) in
            self.slice.critical.iter().enumerate().filter(|(_, monomials)| !monomials.is_empty())
        {
            for set in self.complex.sets(last, self.step - 1) {
                cells.extend(monomials.iter().map(|&monomial| (set | 1 << last, monomial)));
            }
        }
        cells
    }

    /// The boundaries of `cells`. The last variable has the sign plus, and a tail is without its term.
    fn rows(&self, cx: Context<'_>, cells: &[(Set, u32)], are_tails: bool) -> Vec<Row> {
        let shares: Vec<_> = cells.chunks(ELEMENTS_OF_A_TASK).collect();
        let of_share = |at: usize| {
            let (mut columns, mut gather, mut ends) = (Vec::new(), Gather::default(), Vec::new());
            for &(set, monomial) in shares[at] {
                for (earlier, variable) in members(set).enumerate().take(self.step - usize::from(are_tails)) {
                    let form =
                        &self.slice.products[monomial as usize * self.complex.variables.len() + variable];
                    let source = gather.source(&form.values, (self.step - earlier).is_multiple_of(2));
                    self.place(set ^ 1 << variable, form.columns(), |at, column| {
                        columns.push(column);
                        gather.copy(source, at..at + 1);
                    });
                }
                ends.push(columns.len());
            }
            Row::new(columns, cx.gather(gather)).cut_at(ends)
        };
        parallel::map(shares.len(), &of_share).into_iter().flatten().collect()
    }

    /// Gives `put` the position of each of `monomials` whose cell with `set` has a column, and that column.
    fn place(&self, set: Set, monomials: &[u32], mut put: impl FnMut(usize, u32)) {
        let monomials = monomials.iter().map(|&monomial| monomial as usize).enumerate();
        let Some(last) = set.checked_ilog2().map(|last| last as usize) else {
            return monomials.for_each(|(at, monomial)| put(at, self.first_columns[monomial]));
        };
        let (position, (first, places)) = (self.complex.position(set), &self.critical_columns[last]);
        let first = first + self.complex.position(set ^ 1 << last) * self.next.critical[last].len() as u32;
        for (at, monomial) in monomials {
            if Some(last) < self.next.last[monomial] {
                put(at, self.first_columns[monomial] + position);
            } else if places[monomial] != MISSING {
                put(at, first + places[monomial]);
            }
        }
    }
}
