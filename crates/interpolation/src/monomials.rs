//! The monomials that a polynomial has its coefficients for.

use std::sync::Arc;

use c2z_field::Field;

use crate::FiniteField;
use crate::polynomial::Exponents;
use crate::support::Support;

/// Both kinds count their monomials in falling lexicographic order.
#[derive(Clone, Debug)]
pub(crate) enum Monomials {
    Dense(Support),
    Sparse(Skeleton),
}

/// Each power of one axis up to a degree, times each of some monomials in the later axes, its *tails*.
#[derive(Clone, Debug)]
pub(crate) struct Skeleton {
    pub degree: u32,
    /// In falling lexicographic order. There is at least one.
    pub tails: Arc<[Exponents]>,
    /// A bound on the total degree in all axes.
    pub total: u32,
}

impl Skeleton {
    pub fn size(&self) -> usize {
        (self.degree as usize + 1) * self.tails.len()
    }

    pub fn for_each(&self, mut visit: impl FnMut(&[u32])) {
        let mut exponents = vec![0; 1 + self.tails[0].len()];
        for power in (0..=self.degree).rev() {
            for tail in self.tails.iter() {
                exponents[0] = power;
                exponents[1..].copy_from_slice(tail);
                visit(&exponents);
            }
        }
    }

    /// The value of each tail at `point`, which has just their axes.
    pub fn tails_at(&self, field: &FiniteField, point: &[u64]) -> Vec<u64> {
        let powers_of = |(axis, x): (usize, &u64)| {
            let highest = self.tails.iter().map(|tail| tail[axis]).max().unwrap_or(0);
            std::iter::successors(Some(1), |power| Some(field.mul(power, x)))
                .take(highest as usize + 1)
                .collect()
        };
        let powers: Vec<Vec<u64>> = point.iter().enumerate().map(powers_of).collect();
        let value = |tail: &Exponents| {
            let factors = tail.iter().zip(&powers).map(|(exponent, powers)| &powers[*exponent as usize]);
            factors.fold(1, |product, factor| field.mul(&product, factor))
        };
        self.tails.iter().map(value).collect()
    }

    pub fn value(&self, field: &FiniteField, point: &[u64], next: &mut impl FnMut() -> u64) -> u64 {
        let tails = self.tails_at(field, &point[1..]);
        (0..=self.degree).fold(0, |high, _| {
            let shifted = field.mul(&high, &point[0]);
            tails.iter().fold(shifted, |sum, tail| field.add(&sum, &field.mul(tail, &next())))
        })
    }
}

impl Monomials {
    pub fn simplex(axes: usize, total: u32) -> Self {
        Self::Dense(Support::simplex(axes, total))
    }

    /// A bound on the total degree.
    pub fn total(&self) -> u32 {
        match self {
            Self::Dense(Support { total, .. }) | Self::Sparse(Skeleton { total, .. }) => *total,
        }
    }

    /// Their number, or about that if it is huge.
    pub fn size(&self) -> f64 {
        match self {
            Self::Dense(support) => support.size(),
            Self::Sparse(skeleton) => skeleton.size() as f64,
        }
    }

    pub fn for_each(&self, visit: impl FnMut(&[u32])) {
        match self {
            Self::Dense(support) => support.for_each(visit),
            Self::Sparse(skeleton) => skeleton.for_each(visit),
        }
    }

    /// The value at `point` of the polynomial whose coefficients `next` gives.
    pub fn value(&self, field: &FiniteField, point: &[u64], next: &mut impl FnMut() -> u64) -> u64 {
        match self {
            Self::Dense(support) => support.horner(field, point, next),
            Self::Sparse(skeleton) => skeleton.value(field, point, next),
        }
    }
}
