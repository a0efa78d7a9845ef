//! The field of fractions of the polynomials in the parameters.

use std::borrow::Cow;
use std::sync::Arc;

use c2z_field::{Evaluate, Field, Image, ImageError, Pivots, Row, SparseRow, eliminate_row_by_row};
use c2z_interpolation::FunctionField;
use malachite::Integer;

use crate::polynomial::Polynomial;
use crate::{BaseField, FiniteField, fraction_free, images};

pub(crate) type Poly<B> = Polynomial<<B as Field>::Element>;
pub(crate) type Element<B> = RationalFunction<<B as Field>::Element>;

/// The rational functions in some parameters, over Q or a prime field, such as Q(a, b).
///
/// c2z computes over it through images in finite fields and interpolation, unless the characteristic is
/// above 2³¹. A result holds for generic values of the parameters.
///
/// # Panics
///
/// Arithmetic panics if the exponent of a parameter reaches 2³². [`Field::size`] grows with the exponents, so
/// the limits on input end the work long before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunctions<B> {
    base: B,
    names: Arc<[String]>,
}

/// An element of [`RationalFunctions`] with coefficients `E`, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunction<E> {
    pub(crate) numerator: Polynomial<E>,
    /// `None` stands for one. Any other is not constant, and its coefficients are normalized by the base.
    pub(crate) denominator: Option<Arc<Polynomial<E>>>,
}

impl<E> RationalFunction<E> {
    /// The terms of the numerator: the exponent of each parameter, and the coefficient.
    pub fn numerator(&self) -> impl ExactSizeIterator<Item = (&[u32], &E)> {
        self.numerator.terms.iter().map(|(exponents, c)| (&exponents[..], c))
    }

    /// The terms of the denominator, or `None` for a polynomial.
    pub fn denominator(&self) -> Option<impl ExactSizeIterator<Item = (&[u32], &E)>> {
        Some(self.denominator.as_ref()?.terms.iter().map(|(exponents, c)| (&exponents[..], c)))
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = &Polynomial<E>> {
        std::iter::once(&self.numerator).chain(self.denominator.as_deref())
    }
}

impl<E> From<Polynomial<E>> for RationalFunction<E> {
    fn from(numerator: Polynomial<E>) -> Self {
        Self { numerator, denominator: None }
    }
}

impl<B: BaseField> RationalFunctions<B> {
    /// The functions over `base` in parameters with these names. A ring refuses names that clash.
    pub fn new(base: B, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { base, names: names.into_iter().map(|name| name.as_ref().to_owned()).collect() }
    }

    /// The field of the coefficients.
    pub fn base(&self) -> &B {
        &self.base
    }

    /// The names of the parameters.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The constant function with this value.
    pub fn constant(&self, value: B::Element) -> Element<B> {
        Polynomial::constant(&self.base, self.names.len(), value).into()
    }

    /// The field of all images, unless the base is Q.
    pub(crate) fn sample_field(&self) -> Option<FiniteField> {
        self.base.as_prime_field().map(FiniteField::around)
    }

    /// The quotient of coprime polynomials.
    pub(crate) fn fraction(&self, numerator: Poly<B>, mut denominator: Poly<B>) -> Element<B> {
        let factor = self.normalize_together(std::slice::from_mut(&mut denominator));
        let proper = !denominator.is_constant() && !numerator.is_zero();
        RationalFunction {
            numerator: numerator.scaled(&self.base, &factor),
            denominator: proper.then(|| Arc::new(denominator)),
        }
    }

    /// Normalizes all coefficients as one vector over the base, and returns the factor that did it.
    fn normalize_together(&self, polynomials: &mut [Poly<B>]) -> B::Element {
        let mut places: Vec<_> =
            polynomials.iter_mut().flat_map(|a| &mut a.terms).map(|t| &mut t.1).collect();
        let Some(first) = places.first().map(|c| B::Element::clone(c)) else { return self.base.one() };
        let mut values: Vec<_> = places.iter_mut().map(|c| std::mem::replace(*c, self.base.zero())).collect();
        self.base.normalize(&mut values);
        let factor = self.base.div(&values[0], &first).expect("no coefficient is zero");
        places.into_iter().zip(values).for_each(|(place, value)| *place = value);
        factor
    }

    /// The gcd, or `None` if it is one. A missing polynomial counts as one.
    pub(crate) fn common(&self, a: Option<&Poly<B>>, b: Option<&Poly<B>>) -> Option<Poly<B>> {
        let (a, b) = a.zip(b).filter(|(a, b)| !a.is_constant() && !b.is_constant())?;
        Some(self.base.gcd(a, b)).filter(|gcd| !gcd.is_constant())
    }

    pub(crate) fn without<'a>(&self, a: &'a Poly<B>, factor: &Option<Poly<B>>) -> Cow<'a, Poly<B>> {
        let quotient = |factor| Cow::Owned(a.quotient(&self.base, factor).expect("the factor divides"));
        factor.as_ref().map_or(Cow::Borrowed(a), quotient)
    }

    fn denominator_of<'a>(&self, a: &'a Element<B>) -> Cow<'a, Poly<B>> {
        a.denominator.as_deref().map_or_else(|| Cow::Owned(self.one().numerator), Cow::Borrowed)
    }

    /// The numerators over the least common denominator, and that denominator.
    pub(crate) fn over_one_denominator(&self, vector: &[Element<B>]) -> (Vec<Poly<B>>, Poly<B>) {
        self.cleared(vector, &None)
    }

    /// The same for `vector` divided by `content`, a factor of all its numerators.
    fn cleared(&self, vector: &[Element<B>], content: &Option<Poly<B>>) -> (Vec<Poly<B>>, Poly<B>) {
        let base = &self.base;
        let mut denominators: Vec<Arc<Poly<B>>> = Vec::new();
        for denominator in vector.iter().filter_map(|a| a.denominator.as_ref()) {
            if !denominators.iter().rev().any(|seen| Arc::ptr_eq(seen, denominator) || seen == denominator) {
                denominators.push(Arc::clone(denominator));
            }
        }
        denominators.sort_by_key(|denominator| std::cmp::Reverse(denominator.total_degree()));
        let mut multiple = self.one().numerator;
        for denominator in &denominators {
            if multiple.quotient(base, denominator).is_none() {
                let shared = self.common(Some(&multiple), Some(denominator));
                multiple = multiple.mul(base, &self.without(denominator, &shared));
            }
        }
        let cofactor = |a: &Arc<Poly<B>>| multiple.quotient(base, a).expect("it is a common multiple");
        let cofactors: Vec<_> = denominators.iter().map(cofactor).collect();
        let cleared = |a: &Element<B>| {
            let place = denominators.iter().position(|seen| Some(seen) == a.denominator.as_ref());
            self.without(&a.numerator, content).mul(base, place.map_or(&multiple, |place| &cofactors[place]))
        };
        (vector.iter().map(cleared).collect(), multiple)
    }

    /// The gcd of the numerators, or `None` if it is one.
    fn content(&self, vector: &[Element<B>]) -> Option<Poly<B>> {
        let mut numerators: Vec<_> = vector.iter().map(|a| &a.numerator).filter(|a| !a.is_zero()).collect();
        numerators.sort_by_key(|a| (a.terms.len(), !a.is_constant()));
        let shortest = (*numerators.first().filter(|a| !a.is_constant())?).clone();
        numerators[1..].iter().try_fold(shortest, |content, a| match a.quotient(&self.base, &content) {
            Some(_) => Some(content),
            None => self.common(Some(&content), Some(a)),
        })
    }
}

#[doc(hidden)]
impl<B: BaseField> FunctionField for RationalFunctions<B> {
    type Base = B;

    fn constants(&self) -> &B {
        self.base()
    }

    fn variables(&self) -> usize {
        self.names().len()
    }

    fn long_integer(&self, n: Integer) -> B::Element {
        self.base().long_integer(n)
    }

    fn reciprocal(&self, denominator: Polynomial<B::Element>) -> Element<B> {
        self.fraction(self.one().numerator, denominator)
    }

    fn coprime_product(
        &self,
        numerator: Polynomial<B::Element>,
        scale: &B::Element,
        reciprocal: &Element<B>,
    ) -> Element<B> {
        let denominator = reciprocal.denominator.clone().filter(|_| !numerator.is_zero());
        let scale = self.base().mul(scale, &reciprocal.numerator.terms[0].1);
        RationalFunction { numerator: numerator.scaled(self.base(), &scale), denominator }
    }
}

impl<B: BaseField> Field for RationalFunctions<B> {
    type Element = Element<B>;
    type Image = FiniteField;
    const IS_PRECOMPILED: bool = B::IS_RATIONALS;

    fn name(&self) -> String {
        format!("{}({})", self.base.name(), self.names.join(","))
    }

    fn characteristic(&self) -> u64 {
        self.base.characteristic()
    }

    fn zero(&self) -> Element<B> {
        Polynomial::ZERO.into()
    }

    fn one(&self) -> Element<B> {
        self.constant(self.base.one())
    }

    fn contains(&self, a: &Element<B>) -> bool {
        let mut terms = a.parts().flat_map(|part| &part.terms);
        terms.all(|(exponents, c)| exponents.len() == self.names.len() && self.base.contains(c))
    }

    fn is_zero(&self, a: &Element<B>) -> bool {
        a.numerator.is_zero()
    }

    fn is_one(&self, a: &Element<B>) -> bool {
        let leads_with_one = a.numerator.terms.first().is_some_and(|(_, c)| self.base.is_one(c));
        leads_with_one && a.denominator.is_none() && a.numerator.is_constant()
    }

    fn add(&self, a: &Element<B>, b: &Element<B>) -> Element<B> {
        let base = &self.base;
        if self.is_zero(a) || self.is_zero(b) {
            return if self.is_zero(a) { b.clone() } else { a.clone() };
        }
        if a.denominator.is_none() && b.denominator.is_none() {
            return a.numerator.add(base, &b.numerator).into();
        }
        // Only what the denominators share can cancel (Henrici).
        let shared = self.common(a.denominator.as_deref(), b.denominator.as_deref());
        let (left, right) = (self.denominator_of(a), self.denominator_of(b));
        let (left_only, right_only) = (self.without(&left, &shared), self.without(&right, &shared));
        let sum = a.numerator.mul(base, &right_only).add(base, &b.numerator.mul(base, &left_only));
        let cancels = self.common(Some(&sum), shared.as_ref());
        let denominator = left_only.mul(base, &self.without(&right, &cancels));
        self.fraction(self.without(&sum, &cancels).into_owned(), denominator)
    }

    fn neg(&self, a: &Element<B>) -> Element<B> {
        let mut negative = a.clone();
        negative.numerator.terms.iter_mut().for_each(|(_, c)| *c = self.base.neg(c));
        negative
    }

    fn mul(&self, a: &Element<B>, b: &Element<B>) -> Element<B> {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        let down = self.common(Some(&a.numerator), b.denominator.as_deref());
        let up = self.common(Some(&b.numerator), a.denominator.as_deref());
        let numerator = self.without(&a.numerator, &down).mul(&self.base, &self.without(&b.numerator, &up));
        if down.is_none() && up.is_none() && (a.denominator.is_none() || b.denominator.is_none()) {
            return RationalFunction {
                numerator,
                denominator: a.denominator.clone().or(b.denominator.clone()),
            };
        }
        let (left, right) = (self.denominator_of(a), self.denominator_of(b));
        self.fraction(numerator, self.without(&left, &up).mul(&self.base, &self.without(&right, &down)))
    }

    fn inv(&self, a: &Element<B>) -> Option<Element<B>> {
        (!self.is_zero(a)).then(|| self.fraction(self.denominator_of(a).into_owned(), a.numerator.clone()))
    }

    fn format(&self, a: &Element<B>) -> String {
        let Some(denominator) = &a.denominator else { return a.numerator.format(&self.base, &self.names) };
        let mut parts = [Polynomial::clone(denominator), a.numerator.clone()];
        self.normalize_together(&mut parts);
        let [below, above] = parts.each_ref().map(|part| part.format(&self.base, &self.names));
        let bracket = |text: String, needed| if needed { format!("({text})") } else { text };
        let is_power = parts[0].terms.len() == 1 && !below.contains('*');
        format!("{}/{}", bracket(above, parts[1].terms.len() > 1), bracket(below, !is_power))
    }

    fn integer(&self, n: i64) -> Element<B> {
        self.constant(self.base.integer(n))
    }

    fn natural(&self, digits: &str) -> Option<Element<B>> {
        Some(self.constant(self.base.natural(digits)?))
    }

    fn parameters(&self) -> Vec<(String, Element<B>)> {
        let parameter = |index: usize| {
            let mut parameter = self.one();
            parameter.numerator.terms[0].0[index] = 1;
            parameter
        };
        self.names.iter().enumerate().map(|(index, name)| (name.clone(), parameter(index))).collect()
    }

    /// The degree counts too, since a gcd spreads a polynomial out.
    fn size(&self, a: &Element<B>) -> usize {
        let words = |a: &Poly<B>| a.terms.iter().map(|(_, c)| self.base.size(c)).sum::<usize>();
        a.parts().map(|part| words(part).max(part.total_degree() as usize)).sum::<usize>().max(1)
    }

    fn sparse_size(&self, a: &Element<B>) -> Option<usize> {
        a.denominator.is_none().then(|| a.numerator.terms.iter().map(|(_, c)| self.base.size(c)).sum())
    }

    /// Leaves polynomials without a common factor, whose coefficients the base has normalized.
    fn normalize(&self, vector: &mut [Element<B>]) {
        let mut polynomials = self.cleared(vector, &self.content(vector)).0;
        self.normalize_together(&mut polynomials);
        vector.iter_mut().zip(polynomials).for_each(|(a, polynomial)| *a = polynomial.into());
    }

    fn eliminate(
        &self,
        pivots: &Pivots<'_, Element<B>>,
        rows: &[Row<'_, Element<B>>],
    ) -> Vec<SparseRow<Element<B>>> {
        if fraction_free::is_worthwhile::<B>(pivots, rows) {
            fraction_free::eliminate(self, pivots, rows)
        } else {
            eliminate_row_by_row(self, pivots, rows)
        }
    }

    fn image(&self, elements: &[Element<B>], seed: u64) -> Option<Image<FiniteField>> {
        images::first(self, elements, seed).map(|(_, image)| image)
    }

    fn confirming_image(
        &self,
        elements: &[Element<B>],
        degree_bits: u32,
        seed: u64,
    ) -> Option<Image<FiniteField>> {
        images::confirming(self, elements, degree_bits, seed)
    }

    fn reconstruct(
        &self,
        inputs: &[Element<B>],
        seed: u64,
        known: Option<&[u64]>,
        evaluate: &Evaluate<'_, FiniteField>,
    ) -> Result<Vec<Element<B>>, ImageError> {
        images::reconstruct(self, inputs, seed, known, evaluate)
    }
}
