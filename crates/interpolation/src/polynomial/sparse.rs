//! Polynomials in several variables, as terms in falling lexicographic order.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::hash::Hash;

use c2z_field::Field;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::keys::Keys;

/// One exponent for each variable.
pub type Exponents = SmallVec<[u32; 6]>;

/// A polynomial with coefficients `E`, none of them zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial<E> {
    pub terms: Vec<(Exponents, E)>,
}

fn add_exponents(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a.checked_add(*b).expect("a parameter's exponent is below 2^32")).collect()
}

/// The sum of the coefficients of each monomial.
fn collected<F: Field, M: Eq + Hash>(
    field: &F,
    terms: impl Iterator<Item = (M, F::Element)>,
) -> FxHashMap<M, F::Element> {
    let mut sums = FxHashMap::default();
    for (monomial, c) in terms {
        sums.entry(monomial).and_modify(|sum| *sum = field.add(sum, &c)).or_insert(c);
    }
    sums
}

/// A division that is to leave no remainder.
struct Division<'a, F: Field> {
    field: &'a F,
    divisor: &'a Polynomial<F::Element>,
    /// Of the divisor's leading coefficient.
    inverse: F::Element,
    /// The degree of the quotient in each variable. So no product passes the degrees of the dividend.
    room: Exponents,
}

impl<F: Field> Division<'_, F> {
    /// The monomials of what is left have the form `M`.
    fn run<M: Ord>(
        &self,
        dividend: &Polynomial<F::Element>,
        pack: impl Fn(&Exponents) -> M,
        unpack: impl Fn(M) -> Exponents,
        times: impl Fn(&M, &M) -> M,
    ) -> Option<Polynomial<F::Element>> {
        let (field, ((lead, _), tail)) = (self.field, self.divisor.terms.split_first()?);
        let tail: Vec<_> = tail.iter().map(|(exponents, c)| (pack(exponents), c)).collect();
        let mut rest: BTreeMap<_, _> =
            dividend.terms.iter().map(|(exponents, c)| (pack(exponents), c.clone())).collect();
        let mut terms = Vec::new();
        while let Some((top, c)) = rest.pop_last() {
            let top = unpack(top);
            let shift = (0..lead.len()).map(|v| top[v].checked_sub(lead[v]).filter(|e| *e <= self.room[v]));
            let (shift, c): (Exponents, _) = (shift.collect::<Option<_>>()?, field.mul(&c, &self.inverse));
            let (factor, negative) = (pack(&shift), field.neg(&c));
            for (monomial, b) in &tail {
                let product = field.mul(&negative, b);
                match rest.entry(times(&factor, monomial)) {
                    Entry::Vacant(entry) => _ = entry.insert(product),
                    Entry::Occupied(mut entry) => match field.add(entry.get(), &product) {
                        sum if field.is_zero(&sum) => _ = entry.remove(),
                        sum => _ = entry.insert(sum),
                    },
                }
            }
            terms.push((shift, c));
        }
        Some(Polynomial { terms })
    }
}

impl<E: Clone + PartialEq> Polynomial<E> {
    pub const ZERO: Self = Self { terms: Vec::new() };

    pub fn constant<F: Field<Element = E>>(field: &F, variables: usize, c: E) -> Self {
        if field.is_zero(&c) {
            Self::ZERO
        } else {
            Self { terms: vec![(Exponents::from_elem(0, variables), c)] }
        }
    }

    /// The sum of any terms.
    pub fn new<F: Field<Element = E>>(field: &F, mut terms: Vec<(Exponents, E)>) -> Self {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = field.add(&kept.1, &next.1);
            }
            same
        });
        terms.retain(|(_, c)| !field.is_zero(c));
        Self { terms }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|(lead, _)| lead.iter().all(|exponent| *exponent == 0))
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|(exponents, _)| exponents[variable]).max().unwrap_or(0)
    }

    pub fn total_degree(&self) -> u64 {
        let degree = |exponents: &Exponents| exponents.iter().copied().map(u64::from).sum();
        self.terms.iter().map(|(exponents, _)| degree(exponents)).max().unwrap_or(0)
    }

    /// The polynomial with other coefficients, or `None` if one has no image.
    pub fn map<G: Field>(
        &self,
        field: &G,
        image: impl Fn(&E) -> Option<G::Element>,
    ) -> Option<Polynomial<G::Element>> {
        let terms = self.terms.iter().map(|(exponents, c)| Some((exponents.clone(), image(c)?)));
        let mut terms: Vec<_> = terms.collect::<Option<_>>()?;
        terms.retain(|(_, c)| !field.is_zero(c));
        Some(Polynomial { terms })
    }

    /// The product with a constant that is not zero.
    pub fn scaled<F: Field<Element = E>>(mut self, field: &F, factor: &E) -> Self {
        if !field.is_one(factor) {
            self.terms.iter_mut().for_each(|(_, c)| *c = field.mul(c, factor));
        }
        self
    }

    pub fn monic<F: Field<Element = E>>(self, field: &F) -> Self {
        match self.terms.first().and_then(|(_, lead)| field.inv(lead)) {
            Some(inverse) => self.scaled(field, &inverse),
            None => self,
        }
    }

    pub fn add<F: Field<Element = E>>(&self, field: &F, other: &Self) -> Self {
        // The sort finds the two runs and merges them.
        Self::new(field, self.terms.iter().chain(&other.terms).cloned().collect())
    }

    pub fn mul<F: Field<Element = E>>(&self, field: &F, other: &Self) -> Self {
        let count = self.terms.len() * other.terms.len();
        let products = self.terms.iter().flat_map(|(left, a)| {
            other.terms.iter().map(move |(right, b)| (add_exponents(left, right), field.mul(a, b)))
        });
        if self.terms.len().min(other.terms.len()) == 1 {
            return Self { terms: products.collect() };
        }
        if count <= 64 {
            return Self::new(field, products.collect());
        }
        let highest =
            self.degrees().into_iter().zip(other.degrees()).map(|(a, b)| u64::from(a) + u64::from(b));
        let Some(keys) = Keys::new(highest) else {
            return Self::new(field, collected(field, products).into_iter().collect());
        };
        let packed: Vec<_> = other.terms.iter().map(|(exponents, b)| (keys.pack(exponents), b)).collect();
        let products = self.terms.iter().flat_map(|(exponents, a)| {
            let left = keys.pack(exponents);
            packed.iter().map(move |&(right, b)| (left + right, field.mul(a, b)))
        });
        let mut sums: Vec<_> =
            collected(field, products).into_iter().filter(|(_, c)| !field.is_zero(c)).collect();
        sums.sort_unstable_by_key(|&(key, _)| !key);
        Self { terms: sums.into_iter().map(|(key, c)| (keys.unpack(key), c)).collect() }
    }

    /// The highest exponent of each variable.
    fn degrees(&self) -> Exponents {
        let mut highest = self.terms.first().map(|(lead, _)| lead.clone()).unwrap_or_default();
        for (exponents, _) in &self.terms {
            highest.iter_mut().zip(exponents).for_each(|(high, exponent)| *high = (*high).max(*exponent));
        }
        highest
    }

    /// `self / divisor`, if that is a polynomial.
    pub fn quotient<F: Field<Element = E>>(&self, field: &F, divisor: &Self) -> Option<Self> {
        let inverse = field.inv(&divisor.terms.first()?.1)?;
        if self.is_zero() || divisor.is_constant() {
            return Some(self.clone().scaled(field, &inverse));
        }
        let degrees = self.degrees();
        let room = degrees.iter().zip(divisor.degrees()).map(|(own, other)| own.checked_sub(other));
        let division = Division { field, divisor, inverse, room: room.collect::<Option<_>>()? };
        match Keys::new(degrees.iter().map(|&degree| degree.into())) {
            Some(keys) => {
                division.run(self, |exponents| keys.pack(exponents), |key| keys.unpack(key), |a, b| a + b)
            }
            None => division.run(self, Exponents::clone, |exponents| exponents, |a, b| add_exponents(a, b)),
        }
    }

    pub fn divides_both<F: Field<Element = E>>(&self, field: &F, a: &Self, b: &Self) -> bool {
        [a, b].into_iter().all(|other| other == self || other.quotient(field, self).is_some())
    }

    /// The largest monomial that divides the polynomial, which is not zero, and the quotient.
    pub fn without_monomial(mut self) -> (Exponents, Self) {
        let mut lowest = self.terms[0].0.clone();
        for (exponents, _) in &self.terms {
            lowest.iter_mut().zip(exponents).for_each(|(low, exponent)| *low = (*low).min(*exponent));
        }
        for (exponents, _) in &mut self.terms {
            exponents.iter_mut().zip(&lowest).for_each(|(exponent, low)| *exponent -= low);
        }
        (lowest, self)
    }

    pub fn evaluate<F: Field<Element = E>>(&self, field: &F, point: &[E]) -> E {
        self.terms.iter().fold(field.zero(), |sum, (exponents, c)| {
            let term = exponents.iter().zip(point).fold(c.clone(), |term, (exponent, x)| match exponent {
                0 => term,
                1 => field.mul(&term, x),
                _ => field.mul(&term, &field.pow(x, u64::from(*exponent))),
            });
            field.add(&sum, &term)
        })
    }

    pub fn format<F: Field<Element = E>>(&self, field: &F, names: &[String]) -> String {
        let mut text = String::new();
        for (exponents, c) in &self.terms {
            let number = field.format(c);
            let (sign, size) = number.strip_prefix('-').map_or(("+", &*number), |size| ("-", size));
            let powers = names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
            let power = |(name, &e): (&String, _)| if e == 1 { name.clone() } else { format!("{name}^{e}") };
            let mut factors: Vec<_> = powers.map(power).collect();
            if size != "1" || factors.is_empty() {
                factors.insert(0, size.to_owned());
            }
            text += if text.is_empty() && sign == "+" { "" } else { sign };
            text += &factors.join("*");
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }
}
