use std::sync::Arc;

use c2z_field::univariate::Univariate;
use c2z_field::{Evaluate, Field, Image, ImageError, Pivots, Row, SparseRow};
use c2z_prime::PrimeField;
use smallvec::{SmallVec, smallvec};

use crate::base::{Images, Invert, Tables};
use crate::error::MAX_DEGREE;
use crate::{ExtensionBase, ExtensionError, conway};

/// A field with one root of an irreducible polynomial adjoined: a number field, or GF(pᵏ).
///
/// c2z computes over a number field through the prime fields in which the polynomial splits, and directly
/// where those are rare.
#[derive(Clone, Debug)]
pub struct Extension<F: Field> {
    base: F,
    name: Arc<str>,
    monic: Arc<[F::Element]>,
    images: Option<Images<F::Element>>,
    invert: Invert<F>,
    tables: Option<Arc<dyn Tables<F::Element>>>,
}

/// An element of an [`Extension`]: a polynomial in the generator, of a degree below the extension's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebraic<E>(SmallVec<[E; 4]>);

impl<E: Clone> Algebraic<E> {
    pub(crate) fn new(coefficients: &[E]) -> Self {
        Self(coefficients.into())
    }

    /// The coefficients from low to high. The last is not zero.
    pub fn coefficients(&self) -> &[E] {
        &self.0
    }
}

impl<F: ExtensionBase> Extension<F> {
    /// Adjoins a root called `name` of the polynomial with these coefficients, from low to high. An exact
    /// test refuses a reducible polynomial.
    pub fn new(
        base: F,
        name: &str,
        polynomial: impl IntoIterator<Item = F::Element>,
    ) -> Result<Self, ExtensionError> {
        let polynomials = Univariate(&base);
        let monic = polynomials.monic(polynomials.trim(polynomial.into_iter().collect()));
        match monic.len().saturating_sub(1) {
            0 => Err(ExtensionError::Constant),
            degree if degree > MAX_DEGREE => Err(ExtensionError::DegreeTooLarge(degree)),
            _ if !base.is_irreducible(&monic)? => Err(ExtensionError::Reducible),
            _ => {
                let (images, invert) = (base.images(&monic), F::invert);
                let plain =
                    Self { images, invert, tables: None, base, name: name.into(), monic: monic.into() };
                Ok(Self { tables: F::tables(&plain), ..plain })
            }
        }
    }
}

impl Extension<PrimeField> {
    /// GF(pᵏ) for pᵏ up to 2²⁴. Its generator `name` is a root of Conway's polynomial, as in Singular.
    pub fn galois(p: u64, k: u32, name: &str) -> Result<Self, ExtensionError> {
        let base = PrimeField::new(p)?;
        if k == 0 {
            return Err(ExtensionError::Constant);
        }
        Self::new(base, name, conway::polynomial(&base, k)?)
    }
}

impl<F: Field> Extension<F> {
    /// The field that is extended.
    pub fn base(&self) -> &F {
        &self.base
    }

    /// The coefficients of the monic minimal polynomial, from low to high.
    pub fn minimal_polynomial(&self) -> &[F::Element] {
        &self.monic
    }

    /// The adjoined root.
    pub fn generator(&self) -> Algebraic<F::Element> {
        self.residue(&mut Univariate(&self.base).x())
    }

    fn residue(&self, polynomial: &mut [F::Element]) -> Algebraic<F::Element> {
        Algebraic::new(Univariate(&self.base).divide(polynomial, &self.monic))
    }

    fn constant(&self, c: F::Element) -> Algebraic<F::Element> {
        Algebraic(if self.base.is_zero(&c) { SmallVec::new() } else { smallvec![c] })
    }
}

impl<F: Field> Field for Extension<F> {
    type Element = Algebraic<F::Element>;
    type Image = PrimeField;

    fn name(&self) -> String {
        format!(
            "{}[{}]/({})",
            self.base.name(),
            self.name,
            Univariate(&self.base).format(&self.monic, &self.name)
        )
    }

    fn characteristic(&self) -> u64 {
        self.base.characteristic()
    }

    fn zero(&self) -> Self::Element {
        Algebraic(SmallVec::new())
    }

    fn one(&self) -> Self::Element {
        self.constant(self.base.one())
    }

    fn contains(&self, a: &Self::Element) -> bool {
        a.0.len() < self.monic.len() && a.0.iter().all(|c| self.base.contains(c))
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.0.is_empty()
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (mut sum, short) = if a.0.len() < b.0.len() { (b.clone(), a) } else { (a.clone(), b) };
        sum.0.iter_mut().zip(&short.0).for_each(|(x, y)| *x = self.base.add(x, y));
        sum.0.truncate(Univariate(&self.base).significant(&sum.0).len());
        sum
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        Algebraic(a.0.iter().map(|c| self.base.neg(c)).collect())
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match (&a.0[..], &b.0[..]) {
            ([], _) | (_, []) => self.zero(),
            ([c], other) | (other, [c]) => Algebraic(other.iter().map(|x| self.base.mul(c, x)).collect()),
            (left, right) => {
                if let Some(tables) = &self.tables {
                    return tables.mul(a, b);
                }
                let mut product: SmallVec<[_; 16]> =
                    smallvec![self.base.zero(); left.len() + right.len() - 1];
                Univariate(&self.base).add_product(&mut product, left, right);
                self.residue(&mut product)
            }
        }
    }

    fn inv(&self, a: &Self::Element) -> Option<Self::Element> {
        Some(Algebraic::new(&(self.invert)(&self.base, &a.0, &self.monic)?))
    }

    fn format(&self, a: &Self::Element) -> String {
        Univariate(&self.base).format(&a.0, &self.name)
    }

    fn integer(&self, n: i64) -> Self::Element {
        self.constant(self.base.integer(n))
    }

    fn natural(&self, digits: &str) -> Option<Self::Element> {
        Some(self.constant(self.base.natural(digits)?))
    }

    fn parameters(&self) -> Vec<(String, Self::Element)> {
        vec![(self.name.to_string(), self.generator())]
    }

    fn is_finite(&self) -> bool {
        self.base().is_finite()
    }

    fn size(&self, a: &Self::Element) -> usize {
        a.0.iter().map(|c| self.base.size(c)).sum::<usize>().max(1)
    }

    /// Makes the first non-zero entry one, then normalizes all coefficients together over the base.
    fn normalize(&self, vector: &mut [Self::Element]) {
        let Some(factor) = vector.iter().find_map(|a| self.inv(a)) else { return };
        self.scale(vector, &factor);
        let mut all: Vec<_> = vector.iter().flat_map(|a| a.0.iter().cloned()).collect();
        self.base.normalize(&mut all);
        vector.iter_mut().flat_map(|a| &mut a.0).zip(all).for_each(|(c, normal)| *c = normal);
    }

    /// Sums products in a dense row, and divides by the minimal polynomial once for each column.
    fn eliminate(
        &self,
        pivots: &Pivots<'_, Self::Element>,
        rows: &[Row<'_, Self::Element>],
    ) -> Vec<SparseRow<Self::Element>> {
        if let Some(tables) = &self.tables {
            return tables.eliminate(pivots, rows);
        }
        let (polynomials, stride) = (Univariate(&self.base), 2 * self.monic.len() - 3);
        let mut sums = vec![self.base.zero(); pivots.width() * stride];
        let mut touched = vec![false; pivots.width()];
        let reduce = |row: &Row<'_, Self::Element>| {
            let add =
                |sums: &mut [_], touched: &mut [_], factor: &Self::Element, row: Row<'_, Self::Element>| {
                    for (column, value) in row.entries() {
                        touched[column as usize] = true;
                        polynomials.add_product(
                            &mut sums[column as usize * stride..][..stride],
                            &factor.0,
                            &value.0,
                        );
                    }
                };
            add(&mut sums, &mut touched, &self.one(), *row);
            let mut reduced = SparseRow::default();
            for column in 0..pivots.width() {
                if !std::mem::take(&mut touched[column]) {
                    continue;
                }
                let sum = &mut sums[column * stride..][..stride];
                let value = self.residue(sum);
                sum.fill(self.base.zero());
                if self.is_zero(&value) {
                    continue;
                }
                let tail = pivots.tail(column as u32);
                if let Some(tail) = tail {
                    add(&mut sums, &mut touched, &self.neg(&value), tail);
                }
                if tail.is_none() || pivots.keeps_multipliers() {
                    reduced.push(column as u32, value);
                }
            }
            reduced
        };
        rows.iter().map(reduce).collect()
    }

    fn image(&self, elements: &[Self::Element], seed: u64) -> Option<Image<PrimeField>> {
        (self.images.as_ref()?.image)(&self.monic, elements, seed)
    }

    fn reconstruct(
        &self,
        inputs: &[Self::Element],
        seed: u64,
        known: Option<&[u64]>,
        evaluate: &Evaluate<'_, PrimeField>,
    ) -> Result<Vec<Self::Element>, ImageError> {
        let images = self.images.as_ref().ok_or(ImageError::Unlucky)?;
        (images.reconstruct)(&self.monic, inputs, seed, known, evaluate)
    }
}
