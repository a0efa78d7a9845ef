use std::fmt::Debug;

use crate::{Evaluate, Image, ImageError, Pivots, Row, SparseRow, Team};

/// A field of coefficients.
///
/// Nine small methods are required. The rest have plain implementations that a backend may replace with
/// faster ones, which must return the same values. Elements are kept in a canonical form, so that `==`
/// decides equality.
pub trait Field: Clone + Debug + Send + Sync + 'static {
    /// An element of the field.
    type Element: Clone + Debug + PartialEq + Send + Sync + 'static;

    /// The field that [`Field::image`] maps to. A field without images writes `Self`.
    type Image: Field;

    /// Whether c2z holds its algorithms ready compiled for this type. Only its own backends say so.
    #[doc(hidden)]
    const IS_PRECOMPILED: bool = false;

    /// The name of the field in messages and results, such as `QQ`, `ZZ/32003` or `QQ(a,b)`.
    fn name(&self) -> String;

    /// The characteristic: zero or a prime.
    fn characteristic(&self) -> u64;

    /// The neutral element of addition.
    fn zero(&self) -> Self::Element;

    /// The neutral element of multiplication.
    fn one(&self) -> Self::Element;

    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// `a * b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `1 / a`, or `None` for zero.
    fn inv(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Writes `a` with integers, the names of [`Field::parameters`], brackets and `+ - * / ^`, without
    /// spaces and without brackets around the whole.
    fn format(&self, a: &Self::Element) -> String;

    /// Appends [`Field::format`] of `a` to `out`.
    fn write(&self, a: &Self::Element, out: &mut String) {
        out.push_str(&self.format(a));
    }

    /// Whether `a` is an element of this field, in its canonical form. A ring asks this of the coefficients that
    /// a caller hands in, since another field may have the same type of element.
    fn contains(&self, a: &Self::Element) -> bool {
        let _ = a;
        true
    }

    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// Whether `a` is one.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// `a / b`, or `None` if `b` is zero.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inv(b)?))
    }

    /// `a` to the power `exponent`, where `0^0 = 1`.
    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        bits_from_the_top(exponent).fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if bit { self.mul(&square, a) } else { square }
        })
    }

    /// The image of the integer `n`.
    fn integer(&self, n: i64) -> Self::Element {
        let magnitude = bits_from_the_top(n.unsigned_abs()).fold(self.zero(), |sum, bit| {
            let double = self.add(&sum, &sum);
            if bit { self.add(&double, &self.one()) } else { double }
        });
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    /// The image of a natural number of any length, or `None` unless `digits` is made of decimal digits.
    fn natural(&self, digits: &str) -> Option<Self::Element> {
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        Some(digits.as_bytes().chunks(18).fold(self.zero(), |high, chunk| {
            let low = chunk.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
            let shift = self.integer(10i64.pow(chunk.len() as u32));
            self.add(&self.mul(&high, &shift), &self.integer(low))
        }))
    }

    /// The named elements that input may use: parameters, and generators of extensions.
    fn parameters(&self) -> Vec<(String, Self::Element)> {
        Vec::new()
    }

    /// Roughly how many machine words `a` takes. Limits on work and memory count with it.
    fn size(&self, a: &Self::Element) -> usize {
        let _ = a;
        1
    }

    /// Whether the field is finite, so that its elements cannot grow.
    #[doc(hidden)]
    fn is_finite(&self) -> bool {
        self.characteristic() != 0 && self.parameters().is_empty()
    }

    /// The words that `a` takes as it is stored, if a product of two such elements needs no other form of them.
    #[doc(hidden)]
    fn sparse_size(&self, _a: &Self::Element) -> Option<usize> {
        None
    }

    /// Scales `vector` by a non-zero element to its simplest multiple. Here the first non-zero entry becomes
    /// one; a field of fractions clears denominators and removes the content instead.
    fn normalize(&self, vector: &mut [Self::Element]) {
        if let Some(factor) = vector.iter().find_map(|a| self.inv(a)) {
            self.scale(vector, &factor);
        }
    }

    /// Multiplies each entry of `row` by `factor`.
    fn scale(&self, row: &mut [Self::Element], factor: &Self::Element) {
        for a in row {
            *a = self.mul(a, factor);
        }
    }

    /// The row update `row[i] -= factor * other[i]`, over the shorter of the two.
    fn sub_scaled(&self, row: &mut [Self::Element], factor: &Self::Element, other: &[Self::Element]) {
        for (a, b) in row.iter_mut().zip(other) {
            *a = self.sub(a, &self.mul(factor, b));
        }
    }

    /// The sum of `a[i] * b[i]`, over the shorter of the two.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// Inverts every non-zero entry of `row` at the cost of one inversion. Zeros stay.
    fn invert_all(&self, row: &mut [Self::Element]) {
        let mut product = self.one();
        let mut before = Vec::with_capacity(row.len());
        for a in row.iter().filter(|a| !self.is_zero(a)) {
            let next = self.mul(&product, a);
            before.push(std::mem::replace(&mut product, next));
        }
        let Some(mut inverse) = self.inv(&product) else { return };
        for (a, before) in row.iter_mut().rev().filter(|a| !self.is_zero(a)).zip(before.iter().rev()) {
            let rest = self.mul(&inverse, a);
            *a = self.mul(&inverse, before);
            inverse = rest;
        }
    }

    /// Reduces each of `rows` by a triangular system. This is the inner loop of the matrix engine, which
    /// calls it from several threads with up to [`BLOCK_ROWS`](crate::BLOCK_ROWS) rows at a time.
    ///
    /// From left to right, where a row holds `v` in a column that has a pivot, `v` times the pivot's tail is
    /// subtracted. In the result a column without a pivot holds the remainder. A column with a pivot holds
    /// that multiplier `v` if [`Pivots::keeps_multipliers`], and nothing otherwise.
    fn eliminate(
        &self,
        pivots: &Pivots<'_, Self::Element>,
        rows: &[Row<'_, Self::Element>],
    ) -> Vec<SparseRow<Self::Element>> {
        crate::eliminate_row_by_row(self, pivots, rows)
    }

    /// The rank of `rows`, if the field has a way for matrices that fill in. It means nothing once `team` has said stop.
    #[doc(hidden)]
    fn dense_rank(&self, _width: usize, _rows: &[Row<'_, Self::Element>], _team: &Team<'_>) -> Option<usize> {
        None
    }

    /// Maps `elements` to a finite field, if this field is best computed that way.
    ///
    /// The map is a ring homomorphism on the ring that `elements` generate, and no non-zero one of them
    /// becomes zero. It is drawn pseudo-randomly by `seed`. A field that returns `Some` also implements
    /// [`Field::reconstruct`].
    fn image(&self, elements: &[Self::Element], seed: u64) -> Option<Image<Self::Image>> {
        let _ = (elements, seed);
        None
    }

    /// Like [`Field::image`], in a field so large that a polynomial of degree below 2^`degree_bits` in `elements`
    /// is unlikely to vanish there by accident. Whatever is not proved otherwise is confirmed at such an image.
    #[doc(hidden)]
    fn confirming_image(
        &self,
        elements: &[Self::Element],
        degree_bits: u32,
        seed: u64,
    ) -> Option<Image<Self::Image>> {
        let _ = degree_bits;
        self.image(elements, seed)
    }

    /// Short elements that have these images, if there are any. It is a guess: the caller checks it exactly, and
    /// turns to [`Field::reconstruct`] if it is wrong.
    fn guess(&self, image: &Image<Self::Image>) -> Option<Vec<Self::Element>> {
        let _ = image;
        None
    }

    /// Finds the values of a rational function of `inputs`, from its values at images.
    ///
    /// `known` may give the values at `self.image(inputs, seed)`, and the result then has exactly those
    /// images. It is very probably right, and the caller checks it.
    fn reconstruct(
        &self,
        inputs: &[Self::Element],
        seed: u64,
        known: Option<&[<Self::Image as Field>::Element]>,
        evaluate: &Evaluate<'_, Self::Image>,
    ) -> Result<Vec<Self::Element>, ImageError> {
        let _ = (inputs, seed, known, evaluate);
        Err(ImageError::Unlucky)
    }
}

fn bits_from_the_top(n: u64) -> impl Iterator<Item = bool> {
    (0..u64::BITS - n.leading_zeros()).rev().map(move |bit| n >> bit & 1 == 1)
}
