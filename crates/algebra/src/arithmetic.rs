use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::sorting::sort_by;
use crate::{Component, Monomial, Term, TermOrder, Vector};
use crate::{Error, Field, Result};

/// A polynomial ring as algorithms see it: the field is static and the orders are not. Its operations trust
/// that the vectors are its own; `Ring` checks that at the door.
///
/// It is a shared handle: each vector holds one, and clones count as the same ring.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Algebra<F: Field>(Arc<RingData<F>>);

/// What defines a polynomial ring.
#[derive(Debug)]
#[doc(hidden)]
pub struct RingData<F> {
    pub field: F,
    pub variables: Arc<[String]>,
    pub order: TermOrder,
}

impl<F: Field> std::ops::Deref for Algebra<F> {
    type Target = RingData<F>;

    fn deref(&self) -> &RingData<F> {
        &self.0
    }
}

impl<F: Field> Algebra<F> {
    pub fn new(field: F, variables: Arc<[String]>, order: TermOrder) -> Self {
        Self(Arc::new(RingData { field, variables, order }))
    }

    /// A new ring with the same field and variables.
    pub fn with_order(&self, order: TermOrder) -> Self {
        Self::new(self.field.clone(), self.variables.clone(), order)
    }

    /// Whether one is a clone of the other.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Refuses vectors of another ring.
    pub fn owns<'a>(&self, vectors: impl IntoIterator<Item = &'a Vector<F>>) -> Result<()> {
        if vectors.into_iter().all(|vector| self.is(&vector.algebra)) {
            Ok(())
        } else {
            Err(Error::ForeignVector)
        }
    }

    /// Refuses vectors of another ring, and those that are no polynomials.
    pub fn owns_polynomials<'a>(&self, vectors: impl IntoIterator<Item = &'a Vector<F>>) -> Result<()> {
        for vector in vectors {
            self.owns([vector])?;
            if vector.rank() > 1 {
                return Err(Error::Invalid("a vector stands where a polynomial must".to_owned()));
            }
        }
        Ok(())
    }

    pub fn constant(&self, coefficient: F::Element) -> Vector<F> {
        self.vector(vec![Term { coefficient, monomial: Monomial::one(), component: Component(0) }])
    }

    /// `a + b`.
    pub fn add(&self, a: Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.add_multiple(a, &self.field.one(), &Monomial::one(), b)
    }

    /// `a - b`.
    pub fn sub(&self, a: Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.add_multiple(a, &self.field.integer(-1), &Monomial::one(), b)
    }

    /// The power of a polynomial, where `0^0 = 1`.
    pub fn pow(&self, polynomial: &Vector<F>, exponent: u32) -> Result<Vector<F>> {
        if exponent == 0 {
            return Ok(self.unit(Component(0)));
        }
        let half = self.pow(polynomial, exponent / 2)?;
        let square = self.mul(&half, &half)?;
        if exponent % 2 == 1 { self.mul(polynomial, &square) } else { Ok(square) }
    }

    /// The vector with these polynomials as its entries.
    pub fn column<'a>(&self, entries: impl IntoIterator<Item = &'a Vector<F>>) -> Result<Vector<F>> {
        let mut terms = Vec::new();
        for (index, entry) in entries.into_iter().enumerate() {
            self.owns_polynomials([entry])?;
            terms.append(&mut self.in_component(entry, Component::checked(index)?).terms);
        }
        Ok(self.vector(terms))
    }

    pub fn zero(&self) -> Vector<F> {
        self.sorted_vector(Vec::new())
    }

    /// The vector with a one in `component`.
    pub fn unit(&self, component: Component) -> Vector<F> {
        self.sorted_vector(vec![Term { coefficient: self.field.one(), monomial: Monomial::one(), component }])
    }

    /// The terms must decrease strictly and have no zero coefficient.
    pub fn sorted_vector(&self, terms: Vec<Term<F::Element>>) -> Vector<F> {
        Vector { algebra: self.clone(), terms }
    }

    /// The sum of any terms.
    pub fn vector(&self, mut terms: Vec<Term<F::Element>>) -> Vector<F> {
        sort_by(&mut terms, |a, b| self.order.compare(b.place(), a.place()));
        terms.dedup_by(|term, kept| {
            let alike = term.place() == kept.place();
            if alike {
                kept.coefficient = self.field.add(&kept.coefficient, &term.coefficient);
            }
            alike
        });
        terms.retain(|term| !self.field.is_zero(&term.coefficient));
        self.sorted_vector(terms)
    }

    /// `a + coefficient * monomial * b`.
    pub fn add_multiple(
        &self,
        a: Vector<F>,
        coefficient: &F::Element,
        monomial: &Monomial,
        b: &Vector<F>,
    ) -> Result<Vector<F>> {
        if self.field.is_zero(coefficient) {
            return Ok(a);
        }
        let mut sum = Vec::with_capacity(a.terms.len() + b.terms.len());
        let mut rest = a.terms.into_iter().peekable();
        for term in &b.terms {
            let mut term = Term {
                coefficient: self.field.mul(coefficient, &term.coefficient),
                monomial: monomial.mul(&term.monomial)?,
                component: term.component,
            };
            while let Some(next) = rest.peek() {
                match self.order.compare(next.place(), term.place()) {
                    Ordering::Greater => sum.extend(rest.next()),
                    Ordering::Less => break,
                    Ordering::Equal => {
                        term.coefficient = self.field.add(&term.coefficient, &next.coefficient);
                        rest.next();
                        break;
                    }
                }
            }
            if !self.field.is_zero(&term.coefficient) {
                sum.push(term);
            }
        }
        sum.extend(rest);
        Ok(self.sorted_vector(sum))
    }

    /// `Σ factors[i] * vectors[i]`, where `factors[i]` is component `i`. It must have no component past them.
    pub fn combine(&self, factors: &Vector<F>, vectors: &[Vector<F>]) -> Result<Vector<F>> {
        let mut sums: FxHashMap<(Monomial, Component), F::Element> = FxHashMap::default();
        for factor in &factors.terms {
            for term in &vectors[factor.component.index()].terms {
                let product = self.field.mul(&factor.coefficient, &term.coefficient);
                sums.entry((factor.monomial.mul(&term.monomial)?, term.component))
                    .and_modify(|sum| *sum = self.field.add(sum, &product))
                    .or_insert(product);
            }
        }
        let nonzero = sums.into_iter().filter(|(_, sum)| !self.field.is_zero(sum));
        Ok(self.vector(
            nonzero
                .map(|((monomial, component), coefficient)| Term { coefficient, monomial, component })
                .collect(),
        ))
    }

    /// `polynomial * vector`. The first must have component 0 alone.
    pub fn mul(&self, polynomial: &Vector<F>, vector: &Vector<F>) -> Result<Vector<F>> {
        match &polynomial.terms[..] {
            [term] => self.add_multiple(self.zero(), &term.coefficient, &term.monomial, vector),
            _ => self.combine(polynomial, std::slice::from_ref(vector)),
        }
    }

    /// The polynomial times the basis vector `component`.
    pub fn in_component(&self, polynomial: &Vector<F>, component: Component) -> Vector<F> {
        self.sorted_vector(polynomial.terms.iter().map(|term| Term { component, ..term.clone() }).collect())
    }

    /// Koszul's syzygy `b·eᵢ − a·eⱼ` of the polynomials `a` at position `i` and `b` at position `j`.
    pub fn koszul(&self, (i, a): (Component, &Vector<F>), (j, b): (Component, &Vector<F>)) -> Vector<F> {
        let first = b.terms.iter().map(|term| Term { component: i, ..term.clone() });
        let second = a.terms.iter().map(|term| Term {
            coefficient: self.field.neg(&term.coefficient),
            monomial: term.monomial.clone(),
            component: j,
        });
        self.vector(first.chain(second).collect())
    }

    /// The simplest non-zero multiple of `vector`, as [`Field::normalize`] picks it.
    pub fn normalize(&self, mut vector: Vector<F>) -> Vector<F> {
        let take = |term: &mut Term<_>| std::mem::replace(&mut term.coefficient, self.field.zero());
        let mut coefficients: Vec<_> = vector.terms.iter_mut().map(take).collect();
        self.field.normalize(&mut coefficients);
        vector
            .terms
            .iter_mut()
            .zip(coefficients)
            .for_each(|(term, coefficient)| term.coefficient = coefficient);
        vector
    }
}
