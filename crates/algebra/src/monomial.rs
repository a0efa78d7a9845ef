use std::fmt;

use crate::powers::{Powers, merged, with_both};
use crate::{Error, Result};

/// The largest exponent of a variable.
#[doc(hidden)]
pub const MAX_EXPONENT: u32 = (1 << 31) - 1;

#[doc(hidden)]
pub fn exponent_limit() -> Error {
    Error::Limit(format!("an exponent passes the limit of {MAX_EXPONENT}"))
}

/// A product of powers of variables, which are counted from 0.
///
/// ```
/// # use c2z_algebra as c2z;
/// let monomial = c2z::Monomial::new([2, 0, 1])?;
/// assert_eq!(monomial.degree(), 3);
/// assert!(monomial.powers().eq([(0, 2), (2, 1)]));
/// # Ok::<(), c2z::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    pub(crate) powers: Powers,
}

/// Each variable with its exponent.
impl fmt::Debug for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Monomial")?;
        f.debug_map().entries(self.powers()).finish()
    }
}

impl Monomial {
    /// The monomial with these exponents of the first variables. Each must be below 2³¹.
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Result<Self> {
        let monomial = Self::from_powers(exponents.into_iter().enumerate());
        if monomial.powers().any(|(_, exponent)| exponent > MAX_EXPONENT) {
            Err(exponent_limit())
        } else {
            Ok(monomial)
        }
    }

    /// The monomial 1.
    pub fn one() -> Self {
        Self::default()
    }

    /// The variables must increase, and the exponents be within the limit.
    #[doc(hidden)]
    pub fn from_powers(powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let stored = |(variable, exponent)| (u32::try_from(variable).unwrap_or(u32::MAX - 1), exponent);
        Self { powers: powers.into_iter().map(stored).collect() }
    }

    /// The variable with this number.
    pub fn variable(variable: usize) -> Self {
        Self::from_powers([(variable, 1)])
    }

    /// Each variable that occurs, in order, with its exponent.
    #[inline]
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + ExactSizeIterator + Clone {
        self.powers.iter().map(|(variable, exponent)| (variable as usize, exponent))
    }

    /// The exponent of a variable.
    #[inline]
    pub fn exponent(&self, variable: usize) -> u32 {
        self.powers().find(|&(v, _)| v == variable).map_or(0, |(_, exponent)| exponent)
    }

    /// The sum of the exponents.
    #[inline]
    pub fn degree(&self) -> u64 {
        match self.powers.narrow() {
            Some(powers) => powers.map(|(_, exponent)| u64::from(exponent)).sum(),
            None => self.powers.iter().map(|(_, exponent)| u64::from(exponent)).sum(),
        }
    }

    /// Whether no variable occurs.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.powers.len() == 0
    }

    /// Variables past the end of `weights` weigh nothing.
    #[doc(hidden)]
    pub fn weight<W: Copy + Into<i128>>(&self, weights: &[W]) -> i128 {
        self.powers()
            .map(|(v, exponent)| weights.get(v).map_or(0, |&w| w.into() * i128::from(exponent)))
            .sum()
    }

    /// Applies `combine`, which must keep two zeros zero, to the two exponents of each variable.
    #[inline]
    fn zip_with(&self, other: &Self, combine: impl FnMut(u32, u32) -> u32) -> Self {
        Self { powers: with_both!(self.powers, other.powers, |a, b| merged(a, b, combine)) }
    }

    /// The product, unless an exponent passes the limit. The operator `*` panics there.
    #[inline]
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let mut all = 0;
        let product = self.zip_with(other, |a, b| {
            all |= a + b;
            a + b
        });
        if all > MAX_EXPONENT { Err(exponent_limit()) } else { Ok(product) }
    }

    /// The power, unless an exponent passes the limit.
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        let raised = |(variable, own): (usize, u32)| {
            let product = own.checked_mul(exponent).filter(|&product| product <= MAX_EXPONENT);
            Ok((variable, product.ok_or_else(exponent_limit)?))
        };
        Ok(Self::from_powers(self.powers().map(raised).collect::<Result<Vec<_>>>()?))
    }

    /// The quotient, if `divisor` divides this monomial.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        divisor.divides(self).then(|| self.colon(divisor))
    }

    /// The product, for comparisons alone: its exponents may pass the limit.
    pub(crate) fn mul_wide(&self, other: &Self) -> Self {
        self.zip_with(other, u32::saturating_add)
    }

    /// The least common multiple.
    #[must_use]
    #[inline]
    pub fn lcm(&self, other: &Self) -> Self {
        self.zip_with(other, u32::max)
    }

    /// The greatest common divisor.
    #[must_use]
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        self.zip_with(other, u32::min)
    }

    /// `lcm(self, other) / other`, which is the quotient where `other` divides `self`.
    #[doc(hidden)]
    #[inline]
    pub fn colon(&self, other: &Self) -> Self {
        self.zip_with(other, u32::saturating_sub)
    }

    /// Whether `other` is a multiple of this monomial.
    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        with_both!(self.powers, other.powers, |own, others| {
            let (mut own, mut rest) = (own, others);
            own.all(|(variable, exponent)| {
                rest.find(|other| other.0 >= variable)
                    .is_some_and(|other| other.0 == variable && other.1 >= exponent)
            })
        })
    }
}
