//! Tells when the pairs of a degree can bring nothing new, for an ideal with no more generators than variables.
//!
//! Such an ideal leaves at least as many monomials of each degree as a regular sequence of the same degrees. Once
//! the leading terms leave just that many in every degree so far, none is missing (Traverso).

use super::ElementId;
use crate::terms::{Leads, TermList, TermTable, product};
use crate::tuning::{HIGHEST_COUNTED_DEGREE, MOST_STANDARD_MONOMIALS};
use crate::{Degree, FreeModule, Packing, Poly, Tag};

#[derive(Clone, Debug)]
pub(super) struct Hilbert {
    packing: Packing,
    /// The Hilbert function of a regular sequence.
    least: Vec<i128>,
    degree: usize,
    /// The monomials of that degree that no leading term divides.
    standard: TermList,
    tried: Option<usize>,
}

impl Hilbert {
    pub fn new(module: &FreeModule, generators: &[Poly]) -> Option<Self> {
        let packing = module.packing;
        let is_ideal = generators.iter().flat_map(Poly::terms).all(|term| Tag::of(term) == Tag(0));
        if !is_ideal || generators.len() > packing.variables || packing.variables > HIGHEST_COUNTED_DEGREE {
            return None;
        }
        let mut least = vec![0; HIGHEST_COUNTED_DEGREE];
        least[0] = 1;
        for generator in generators {
            let degree = usize::try_from(generator.degree(module)).ok().filter(|&degree| degree > 0)?;
            (degree..HIGHEST_COUNTED_DEGREE).rev().for_each(|at| least[at] -= least[at - degree]);
        }
        for _ in 0..packing.variables {
            (1..HIGHEST_COUNTED_DEGREE).for_each(|at| least[at] += least[at - 1]);
        }
        let mut standard = TermList::new(packing.words);
        standard.push(&packing.unit(Tag(0)));
        Some(Self { packing, least, degree: 0, standard, tried: None })
    }

    /// True once in each degree.
    pub fn is_first_try(&mut self) -> bool {
        self.tried.replace(self.degree) != Some(self.degree)
    }

    /// At most so many leading terms of this degree are missing. `None` if a lower degree is above its bound.
    pub fn missing(&mut self, leads: &Leads<ElementId>, degree: Degree) -> Option<usize> {
        if degree >= HIGHEST_COUNTED_DEGREE as Degree {
            return None;
        }
        loop {
            let is_standard = |&at: &u32| leads.divisor(self.standard.get(at)).is_none();
            self.standard = self.standard.select((0..self.standard.len() as u32).filter(is_standard));
            let missing = usize::try_from(self.standard.len() as i128 - self.least.get(self.degree)?).ok()?;
            if self.degree as Degree >= degree {
                return (self.degree as Degree == degree).then_some(missing);
            }
            let may_overflow = self.degree as u64 >= self.packing.max_exponent();
            if missing > 0 || may_overflow || self.standard.len() > MOST_STANDARD_MONOMIALS {
                return None;
            }
            let mut next = TermTable::new(self.packing.words);
            for variable in 0..self.packing.variables {
                let factor = self.packing.variable(variable);
                self.standard.iter().for_each(|monomial| _ = next.insert(&product(monomial, &factor)));
            }
            (self.standard, self.degree) = (next.terms().clone(), self.degree + 1);
        }
    }
}
