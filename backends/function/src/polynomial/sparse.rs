//! Polynomials in several variables, as terms in falling lexicographic order.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use c2z_field::Field;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// One exponent for each variable.
pub type Exponents = SmallVec<[u32; 6]>;

/// A polynomial with coefficients `E`, none of them zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial<E> {
    pub(crate) terms: Vec<(Exponents, E)>,
}

fn add_exponents(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a.checked_add(*b).expect("a parameter's exponent is below 2^32")).collect()
}

impl<E: Clone + PartialEq> Polynomial<E> {
    pub(crate) const ZERO: Self = Self { terms: Vec::new() };

    pub(crate) fn constant<F: Field<Element = E>>(field: &F, variables: usize, c: E) -> Self {
        if field.is_zero(&c) {
            Self::ZERO
        } else {
            Self { terms: vec![(Exponents::from_elem(0, variables), c)] }
        }
    }

    /// The sum of any terms.
    pub(crate) fn new<F: Field<Element = E>>(field: &F, mut terms: Vec<(Exponents, E)>) -> Self {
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

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|(lead, _)| lead.iter().all(|exponent| *exponent == 0))
    }

    pub(crate) fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|(exponents, _)| exponents[variable]).max().unwrap_or(0)
    }

    pub(crate) fn total_degree(&self) -> u64 {
        let degree = |exponents: &Exponents| exponents.iter().copied().map(u64::from).sum();
        self.terms.iter().map(|(exponents, _)| degree(exponents)).max().unwrap_or(0)
    }

    /// The polynomial with other coefficients, or `None` if one has no image.
    pub(crate) fn map<G: Field>(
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
    pub(crate) fn scaled<F: Field<Element = E>>(mut self, field: &F, factor: &E) -> Self {
        if !field.is_one(factor) {
            self.terms.iter_mut().for_each(|(_, c)| *c = field.mul(c, factor));
        }
        self
    }

    pub(crate) fn monic<F: Field<Element = E>>(self, field: &F) -> Self {
        match self.terms.first().and_then(|(_, lead)| field.inv(lead)) {
            Some(inverse) => self.scaled(field, &inverse),
            None => self,
        }
    }

    pub(crate) fn add<F: Field<Element = E>>(&self, field: &F, other: &Self) -> Self {
        // The sort finds the two runs and merges them.
        Self::new(field, self.terms.iter().chain(&other.terms).cloned().collect())
    }

    pub(crate) fn mul<F: Field<Element = E>>(&self, field: &F, other: &Self) -> Self {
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
        let mut sums = FxHashMap::<Exponents, E>::default();
        for (exponents, c) in products {
            sums.entry(exponents).and_modify(|sum| *sum = field.add(sum, &c)).or_insert(c);
        }
        Self::new(field, sums.into_iter().collect())
    }

    /// `self / divisor`, if that is a polynomial.
    pub(crate) fn quotient<F: Field<Element = E>>(&self, field: &F, divisor: &Self) -> Option<Self> {
        let ((lead, c), tail) = divisor.terms.split_first()?;
        let inverse = field.inv(c)?;
        if self.is_zero() || divisor.is_constant() {
            return Some(self.clone().scaled(field, &inverse));
        }
        let room = (0..lead.len()).map(|v| self.degree_in(v).checked_sub(divisor.degree_in(v)));
        let room: Exponents = room.collect::<Option<_>>()?;
        let mut rest: BTreeMap<_, _> = self.terms.iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some((top, c)) = rest.pop_last() {
            let shift = (0..lead.len()).map(|v| top[v].checked_sub(lead[v]).filter(|e| *e <= room[v]));
            let (shift, c): (Exponents, _) = (shift.collect::<Option<_>>()?, field.mul(&c, &inverse));
            let negative = field.neg(&c);
            for (exponents, b) in tail {
                let product = field.mul(&negative, b);
                match rest.entry(add_exponents(&shift, exponents)) {
                    Entry::Vacant(entry) => _ = entry.insert(product),
                    Entry::Occupied(mut entry) => match field.add(entry.get(), &product) {
                        sum if field.is_zero(&sum) => _ = entry.remove(),
                        sum => _ = entry.insert(sum),
                    },
                }
            }
            terms.push((shift, c));
        }
        Some(Self { terms })
    }

    pub(crate) fn divides_both<F: Field<Element = E>>(&self, field: &F, a: &Self, b: &Self) -> bool {
        [a, b].into_iter().all(|other| other == self || other.quotient(field, self).is_some())
    }

    /// The largest monomial that divides the polynomial, which is not zero, and the quotient.
    pub(crate) fn without_monomial(mut self) -> (Exponents, Self) {
        let mut lowest = self.terms[0].0.clone();
        for (exponents, _) in &self.terms {
            lowest.iter_mut().zip(exponents).for_each(|(low, exponent)| *low = (*low).min(*exponent));
        }
        for (exponents, _) in &mut self.terms {
            exponents.iter_mut().zip(&lowest).for_each(|(exponent, low)| *exponent -= low);
        }
        (lowest, self)
    }

    pub(crate) fn evaluate<F: Field<Element = E>>(&self, field: &F, point: &[E]) -> E {
        self.terms.iter().fold(field.zero(), |sum, (exponents, c)| {
            let term = exponents.iter().zip(point).fold(c.clone(), |term, (exponent, x)| match exponent {
                0 => term,
                1 => field.mul(&term, x),
                _ => field.mul(&term, &field.pow(x, u64::from(*exponent))),
            });
            field.add(&sum, &term)
        })
    }

    pub(crate) fn format<F: Field<Element = E>>(&self, field: &F, names: &[String]) -> String {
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
