//! The Hilbert series of a graded basis, up to some degree.
//!
//! Each leading term adds those of its multiples that no earlier one divides. They are counted by the series of
//! its quotient by the earlier ones, which is a smaller problem of the same kind.

use super::{Basis, ElementId};
use crate::engine::terms::{Leads, Packed};
use crate::engine::{Context, Degree, Run, Stop};

/// Budget units for one monomial of the recursion.
const MONOMIAL_UNITS: usize = 300;

const MOST_DEGREES: usize = 256;

/// The first coefficients of the numerator of a Hilbert series. An overflow counts as work that is too dear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Numerator(Vec<i64>);

impl Numerator {
    fn one(length: usize) -> Self {
        Self((0..length).map(|power| i64::from(power == 0)).collect())
    }

    /// Subtracts `t^shift · other`.
    fn subtract(&mut self, shift: usize, other: &Self) -> Run<()> {
        for (own, &other) in self.0.iter_mut().skip(shift).zip(&other.0) {
            *own = own.checked_sub(other).ok_or(Stop::Budget)?;
        }
        Ok(())
    }

    /// False if a module over so many variables would have a negative dimension in some degree.
    pub fn is_possible(&self, variables: usize) -> bool {
        let mut dimensions = self.0.clone();
        for _ in 0..variables {
            for at in 1..dimensions.len() {
                dimensions[at] = dimensions[at].saturating_add(dimensions[at - 1]);
            }
        }
        dimensions.iter().all(|&dimension| dimension >= 0)
    }
}

impl Basis {
    /// For the quotient of the free module of this `rank` by the leading terms, from the lowest degree up to `top`.
    /// The module must be graded, without weights.
    pub fn numerator(&self, cx: Context<'_>, rank: usize, top: Degree) -> Run<Numerator> {
        let shifts = || (0..rank).map(|component| self.module.shifts.get(component).copied().unwrap_or(0));
        let lowest = shifts().min().unwrap_or(0);
        let place = |degree: Degree| degree.abs_diff(lowest) as usize;
        let length = Some(place(top) + 1).filter(|&length| length <= MOST_DEGREES).ok_or(Stop::Budget)?;
        let mut numerator = Numerator(vec![0; length]);
        shifts().filter(|&shift| shift <= top).for_each(|shift| numerator.0[place(shift)] += 1);
        for (element, id) in self.elements(0).zip((0..).map(ElementId)) {
            let at = place(self.module.degree(element.term(0)));
            numerator
                .subtract(at, &added(cx, &self.leads, element.term(0), id, length.saturating_sub(at))?)?;
        }
        Ok(numerator)
    }
}

/// For the multiples of `term` that no term with a label below `label` divides, as if `term` had degree 0.
fn added<L: Copy + Ord>(
    cx: Context<'_>,
    leads: &Leads<L>,
    term: &[u64],
    label: L,
    length: usize,
) -> Run<Numerator> {
    let mut numerator = Numerator::one(length);
    if length <= 1 {
        return Ok(numerator);
    }
    cx.spend(MONOMIAL_UNITS + 2 * leads.count_before(term, label))?;
    let monomials: Vec<_> =
        leads.quotients(term, label).into_iter().map(|quotient| quotient.monomial).collect();
    let degree = |monomial: &Packed| cx.packing.total_degree(monomial) as usize;
    let (variables, others) = monomials.split_at(monomials.partition_point(|monomial| degree(monomial) == 1));
    let mut earlier = Leads::new(cx.packing);
    for (monomial, label) in others.iter().take_while(|monomial| degree(monomial) < length).zip(0u32..) {
        let at = degree(monomial);
        numerator.subtract(at, &added(cx, &earlier, monomial, label, length - at)?)?;
        earlier.insert(monomial, label);
    }
    // The other quotients are free of these variables, so each is a factor 1 − t.
    variables.iter().try_for_each(|_| numerator.subtract(1, &numerator.clone()))?;
    Ok(numerator)
}
