//! Polynomials in one variable, as coefficients from the constant up. The last one is not zero.

use c2z_field::Field;

pub(crate) type Dense<F> = Vec<<F as Field>::Element>;

pub(crate) fn trim<F: Field>(field: &F, a: &mut Dense<F>) {
    a.truncate(a.iter().rposition(|c| !field.is_zero(c)).map_or(0, |last| last + 1));
}

pub(crate) fn monic<F: Field>(field: &F, mut a: Dense<F>) -> Dense<F> {
    if let Some(inverse) = a.last().and_then(|lead| field.inv(lead)) {
        field.scale(&mut a, &inverse);
    }
    a
}

pub(crate) fn evaluate<F: Field>(field: &F, a: &[F::Element], x: &F::Element) -> F::Element {
    a.iter().rev().fold(field.zero(), |high, c| field.add(&field.mul(&high, x), c))
}

pub(crate) fn product<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    let mut product = vec![field.zero(); (a.len() + b.len()).saturating_sub(1)];
    for (shift, c) in b.iter().enumerate() {
        field.sub_scaled(&mut product[shift..], &field.neg(c), a);
    }
    trim(field, &mut product);
    product
}

pub(crate) fn derivative<F: Field>(field: &F, a: &[F::Element]) -> Dense<F> {
    let mut derivative = (0..).zip(a).skip(1).map(|(n, c)| field.mul(&field.integer(n), c)).collect();
    trim(field, &mut derivative);
    derivative
}

/// Leaves the remainder by the monic `b` in `a`, and returns the quotient.
pub(crate) fn divide<F: Field>(field: &F, a: &mut Dense<F>, b: &[F::Element]) -> Dense<F> {
    let degree = b.len() - 1;
    for top in (degree..a.len()).rev() {
        let (low, high) = a.split_at_mut(top);
        if !field.is_zero(&high[0]) {
            field.sub_scaled(&mut low[top - degree..], &high[0], b);
        }
    }
    let quotient = a.split_off(degree.min(a.len()));
    trim(field, a);
    quotient
}

/// `a / b`, if the monic `b` divides `a`.
pub(crate) fn quotient<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Option<Dense<F>> {
    let mut remainder = a.to_vec();
    let quotient = divide(field, &mut remainder, b);
    remainder.is_empty().then_some(quotient)
}

/// The monic gcd.
pub(crate) fn gcd<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        b = monic(field, b);
        divide(field, &mut a, &b);
        (a, b) = (b, a);
    }
    monic(field, a)
}
