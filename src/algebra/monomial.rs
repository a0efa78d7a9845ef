use smallvec::SmallVec;

use crate::{Error, Result};

/// The largest exponent of a variable.
pub(crate) const MAX_EXPONENT: u32 = (1 << 31) - 1;

pub(crate) fn exponent_limit() -> Error {
    Error::Limit(format!("an exponent passes the limit of {MAX_EXPONENT}"))
}

/// A product of powers of variables, which are counted from 0.
///
/// ```
/// let monomial = c2z::Monomial::new([2, 0, 1])?;
/// assert_eq!(monomial.degree(), 3);
/// assert!(monomial.powers().eq([(0, 2), (2, 1)]));
/// # Ok::<(), c2z::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    /// Only the variables that occur, in order, so that memory follows the input and not the ring.
    powers: SmallVec<[Power; 6]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Power {
    pub variable: u32,
    pub exponent: u32,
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
    pub(crate) fn from_powers(powers: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let occurring = powers.into_iter().filter(|&(_, exponent)| exponent > 0);
        Self {
            powers: occurring
                .map(|(variable, exponent)| Power { variable: variable as u32, exponent })
                .collect(),
        }
    }

    pub(crate) fn variable(variable: usize) -> Self {
        Self::from_powers([(variable, 1)])
    }

    /// Each variable that occurs, in order, with its exponent.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + ExactSizeIterator + Clone {
        self.powers.iter().map(|power| (power.variable as usize, power.exponent))
    }

    /// The exponent of a variable.
    pub fn exponent(&self, variable: usize) -> u32 {
        self.powers().find(|&(v, _)| v == variable).map_or(0, |(_, exponent)| exponent)
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u64 {
        self.powers.iter().map(|power| u64::from(power.exponent)).sum()
    }

    /// Whether no variable occurs.
    pub fn is_one(&self) -> bool {
        self.powers.is_empty()
    }

    pub(super) fn as_slice(&self) -> &[Power] {
        &self.powers
    }

    /// Variables past the end of `weights` weigh nothing.
    pub(crate) fn weight<W: Copy + Into<i128>>(&self, weights: &[W]) -> i128 {
        self.powers()
            .map(|(v, exponent)| weights.get(v).map_or(0, |&w| w.into() * i128::from(exponent)))
            .sum()
    }

    /// Applies `combine`, which must keep two zeros zero, to the two exponents of each variable.
    #[inline]
    fn zip_with(&self, other: &Self, mut combine: impl FnMut(u32, u32) -> u32) -> Self {
        let (a, b) = (self.as_slice(), other.as_slice());
        let (mut i, mut j) = (0, 0);
        let mut powers = SmallVec::new();
        while i < a.len() || j < b.len() {
            let none = Power { variable: u32::MAX, exponent: 0 };
            let (x, y) = (*a.get(i).unwrap_or(&none), *b.get(j).unwrap_or(&none));
            let (left, right) = (x.variable <= y.variable, y.variable <= x.variable);
            let exponent = combine(if left { x.exponent } else { 0 }, if right { y.exponent } else { 0 });
            if exponent > 0 {
                powers.push(Power { variable: x.variable.min(y.variable), exponent });
            }
            (i, j) = (i + usize::from(left), j + usize::from(right));
        }
        Self { powers }
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        let mut all = 0;
        let product = self.zip_with(other, |a, b| {
            all |= a + b;
            a + b
        });
        if all > MAX_EXPONENT { Err(exponent_limit()) } else { Ok(product) }
    }

    /// The product, for comparisons alone: its exponents may pass the limit.
    pub(super) fn mul_wide(&self, other: &Self) -> Self {
        self.zip_with(other, u32::saturating_add)
    }

    pub(crate) fn lcm(&self, other: &Self) -> Self {
        self.zip_with(other, u32::max)
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        self.zip_with(other, u32::min)
    }

    /// `lcm(self, other) / other`, which is the quotient where `other` divides `self`.
    pub(crate) fn colon(&self, other: &Self) -> Self {
        self.zip_with(other, u32::saturating_sub)
    }

    pub(crate) fn divides(&self, other: &Self) -> bool {
        let mut rest = other.powers.iter();
        self.powers.iter().all(|a| {
            rest.find(|b| b.variable >= a.variable)
                .is_some_and(|b| b.variable == a.variable && b.exponent >= a.exponent)
        })
    }
}
