//! Vectors over a ring of one variable, whose terms are single words.

use c2z_algebra::control::Control;
use c2z_algebra::{Component, Term};
use c2z_engine::{Run, Stop};

use crate::Field;
use crate::tuning::WORDS_OF_A_PRODUCT;

/// A power of the variable in a lane, which is a component or a column. Keys compare as their terms do, and a
/// product with a power of the variable adds the same number to each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(pub u64);

const LANE_BITS: u32 = Component::LIMIT.ilog2();
const DEGREE_BITS: u32 = u64::BITS - LANE_BITS;

/// What a key compares first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    DegreeFirst,
    LaneFirst,
}

impl Layout {
    pub fn key(self, degree: u64, lane: usize) -> Key {
        match self {
            Self::DegreeFirst => Key(degree << LANE_BITS | lane as u64),
            Self::LaneFirst => Key((lane as u64) << DEGREE_BITS | degree),
        }
    }

    pub fn lane(self, key: Key) -> usize {
        match self {
            Self::DegreeFirst => (key.0 % (1 << LANE_BITS)) as usize,
            Self::LaneFirst => (key.0 >> DEGREE_BITS) as usize,
        }
    }

    pub fn degree(self, key: Key) -> u64 {
        match self {
            Self::DegreeFirst => key.0 >> LANE_BITS,
            Self::LaneFirst => key.0 % (1 << DEGREE_BITS),
        }
    }
}

/// Terms by rising key, so that the leading one comes off the end. No coefficient is zero.
pub(super) type Row<F> = Vec<(Key, <F as Field>::Element)>;

/// The row with these terms, whose keys differ.
pub(super) fn sorted<E>(mut terms: Vec<(Key, E)>) -> Vec<(Key, E)> {
    terms.reverse();
    if !terms.is_sorted_by_key(|term| term.0) {
        c2z_algebra::sorting::sort_by(&mut terms, |a, b| a.0.cmp(&b.0));
    }
    terms
}

/// Does the arithmetic of rows, and counts it.
pub(super) struct Arithmetic<'a, F: Field> {
    pub field: &'a F,
    control: &'a Control,
    pub products: u64,
    most_products: u64,
    /// A hash of the choices so far. Runs that agree in it compute the same rational function of their input.
    pub path: u64,
    new_terms: Row<F>,
}

impl<'a, F: Field> Arithmetic<'a, F> {
    pub fn new(field: &'a F, control: &'a Control, most_products: u64) -> Self {
        Self { field, control, products: 0, most_products, path: 0, new_terms: Vec::new() }
    }

    pub fn note(&mut self, choice: u64) {
        self.path = (self.path.rotate_left(23) ^ choice).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    pub fn spend(&mut self, products: usize) -> Run<()> {
        self.products += products as u64;
        if self.products > self.most_products { Err(Stop::Budget) } else { Ok(self.control.check()?) }
    }

    /// Pays for the product of two polynomials, in which long coefficients count as several.
    pub fn spend_on(&mut self, a: &[Term<F::Element>], b: &[Term<F::Element>]) -> Run<()> {
        let words =
            |terms: &[Term<_>]| terms.iter().map(|term| self.field.size(&term.coefficient)).sum::<usize>();
        self.spend((a.len() * b.len()).max(words(a).saturating_mul(words(b)) / WORDS_OF_A_PRODUCT))
    }

    /// Adds `factor` times `other`, with `shift` added to its keys. The factor is not zero.
    ///
    /// Most terms usually meet their like, so those are added in place, and the others are put in afterwards.
    pub fn add(
        &mut self,
        row: &mut Row<F>,
        factor: &F::Element,
        shift: u64,
        other: &[(Key, F::Element)],
    ) -> Run<()> {
        let (field, zero) = (self.field, self.field.zero());
        self.spend(other.len())?;
        let (mut at, mut first_zero) = (0, usize::MAX);
        for (key, value) in other {
            let (key, product) = (Key(key.0 + shift), field.mul(factor, value));
            if row.get(at).is_some_and(|term| term.0 < key) {
                at += count_below(&row[at..], key);
            }
            match row.get_mut(at).filter(|term| term.0 == key) {
                Some((_, sum)) => {
                    *sum = field.add(sum, &product);
                    if *sum == zero {
                        first_zero = first_zero.min(at);
                    }
                    at += 1;
                }
                None => self.new_terms.push((key, product)),
            }
        }
        if first_zero < row.len() {
            row.extract_if(first_zero.., |term| term.1 == zero).for_each(drop);
        }
        // From the top down, each old term moves once.
        let mut unmoved = row.len();
        row.resize(unmoved + self.new_terms.len(), (Key(0), zero));
        while let Some(term) = self.new_terms.pop() {
            let gap = self.new_terms.len() + 1;
            while unmoved > 0 && row[unmoved - 1].0 > term.0 {
                unmoved -= 1;
                row.swap(unmoved, unmoved + gap);
            }
            row[unmoved + gap - 1] = term;
        }
        Ok(())
    }

    pub fn scale(&self, row: &mut Row<F>, factor: &F::Element) {
        row.iter_mut().for_each(|(_, value)| *value = self.field.mul(value, factor));
    }
}

/// How many terms lie below `key`, in steps that double, since they are usually few.
fn count_below<E>(terms: &[(Key, E)], key: Key) -> usize {
    let mut end = 1;
    while end < terms.len() && terms[end].0 < key {
        end *= 2;
    }
    end / 2 + terms[end / 2..end.min(terms.len())].partition_point(|term| term.0 < key)
}
