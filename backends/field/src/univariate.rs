//! Dense polynomials in one variable: coefficients from low to high, the last of them not zero.

use crate::Field;

pub type Dense<F> = Vec<<F as Field>::Element>;

/// The arithmetic of polynomials over a field.
#[derive(Debug)]
pub struct Univariate<'a, F>(pub &'a F);

impl<F: Field> Univariate<'_, F> {
    pub fn x(&self) -> Dense<F> {
        vec![self.0.zero(), self.0.one()]
    }

    /// `a` without the zeros at its high end.
    pub fn significant<'a>(&self, a: &'a [F::Element]) -> &'a [F::Element] {
        &a[..a.iter().rposition(|c| !self.0.is_zero(c)).map_or(0, |top| top + 1)]
    }

    pub fn trim(&self, mut a: Dense<F>) -> Dense<F> {
        a.truncate(self.significant(&a).len());
        a
    }

    pub fn monic(&self, mut a: Dense<F>) -> Dense<F> {
        if let Some(inverse) = a.last().and_then(|top| self.0.inv(top)) {
            self.0.scale(&mut a, &inverse);
        }
        a
    }

    pub fn sub(&self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        let mut difference = a.to_vec();
        difference.resize(a.len().max(b.len()), self.0.zero());
        self.0.sub_scaled(&mut difference, &self.0.one(), b);
        self.trim(difference)
    }

    /// `sum += a * b`, where `sum` is long enough.
    #[inline]
    pub fn add_product(&self, sum: &mut [F::Element], a: &[F::Element], b: &[F::Element]) {
        for (shift, c) in a.iter().enumerate().filter(|(_, c)| !self.0.is_zero(c)) {
            self.0.sub_scaled(&mut sum[shift..], &self.0.neg(c), b);
        }
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        let mut product = vec![self.0.zero(); a.len() + b.len()];
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        self.add_product(&mut product, short, long);
        self.trim(product)
    }

    /// Divides in place, and returns the remainder. The quotient is left above the degree of `monic`.
    #[inline]
    pub fn divide<'a>(&self, a: &'a mut [F::Element], monic: &[F::Element]) -> &'a [F::Element] {
        let degree = monic.len() - 1;
        let tail = self.significant(&monic[..degree]);
        for top in (degree..a.len()).rev() {
            let (low, high) = a.split_at_mut(top);
            if !self.0.is_zero(&high[0]) {
                self.0.sub_scaled(&mut low[top - degree..], &high[0], tail);
            }
        }
        self.significant(&a[..degree.min(a.len())])
    }

    pub fn rem(&self, mut a: Dense<F>, monic: &[F::Element]) -> Dense<F> {
        let length = self.divide(&mut a, monic).len();
        a.truncate(length);
        a
    }

    pub fn quotient(&self, mut a: Dense<F>, monic: &[F::Element]) -> Dense<F> {
        self.divide(&mut a, monic);
        a.split_off((monic.len() - 1).min(a.len()))
    }

    /// The quotient, if there is no remainder.
    pub fn exact_quotient(&self, a: &[F::Element], monic: &[F::Element]) -> Option<Dense<F>> {
        let mut a = a.to_vec();
        self.divide(&mut a, monic).is_empty().then(|| a.split_off((monic.len() - 1).min(a.len())))
    }

    pub fn mul_mod(&self, a: &[F::Element], b: &[F::Element], monic: &[F::Element]) -> Dense<F> {
        self.rem(self.mul(a, b), monic)
    }

    pub fn pow_mod(&self, a: &[F::Element], exponent: u64, monic: &[F::Element]) -> Dense<F> {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![self.0.one()], |power, bit| {
            let square = self.mul_mod(&power, &power, monic);
            if exponent >> bit & 1 == 1 { self.mul_mod(a, &square, monic) } else { square }
        })
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            let divisor = self.monic(b);
            (b, a) = (self.rem(a, &divisor), divisor);
        }
        self.monic(a)
    }

    /// The inverse of `a` modulo `monic`, unless they share a factor.
    pub fn inv_mod(&self, a: &[F::Element], monic: &[F::Element]) -> Option<Dense<F>> {
        let (mut r0, mut r1) = (monic.to_vec(), self.rem(a.to_vec(), monic));
        let (mut t0, mut t1) = (Vec::new(), vec![self.0.one()]);
        loop {
            let inverse = self.0.inv(r1.last()?)?;
            self.0.scale(&mut r1, &inverse);
            self.0.scale(&mut t1, &inverse);
            if r1.len() == 1 {
                return Some(t1);
            }
            let rest = self.divide(&mut r0, &r1).to_vec();
            let next = self.sub(&t0, &self.mul(&r0[r1.len() - 1..], &t1));
            (r0, r1, t0, t1) = (r1, rest, t1, next);
        }
    }

    pub fn derivative(&self, a: &[F::Element]) -> Dense<F> {
        self.trim(a.iter().zip(0..).skip(1).map(|(c, i)| self.0.mul(c, &self.0.integer(i))).collect())
    }

    pub fn is_square_free(&self, a: &[F::Element]) -> bool {
        self.gcd(a, &self.derivative(a)).len() == 1
    }

    pub fn evaluate(&self, a: &[F::Element], x: &F::Element) -> F::Element {
        a.iter().rev().fold(self.0.zero(), |high, c| self.0.add(&self.0.mul(&high, x), c))
    }

    pub fn format(&self, a: &[F::Element], variable: &str) -> String {
        let mut text = String::new();
        for (exponent, c) in a.iter().enumerate().rev().filter(|(_, c)| !self.0.is_zero(c)) {
            let power = if exponent == 1 { variable.to_owned() } else { format!("{variable}^{exponent}") };
            let term = match self.0.format(c) {
                c if exponent == 0 => c,
                c if c == "1" => power,
                c if c == "-1" => format!("-{power}"),
                c => format!("{c}*{power}"),
            };
            if !text.is_empty() && !term.starts_with('-') {
                text.push('+');
            }
            text += &term;
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }
}
