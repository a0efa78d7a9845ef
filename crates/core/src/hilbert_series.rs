//! The Hilbert series, and what it tells.

use c2z_engine::Numerator;
use malachite::{Integer, Rational};

use crate::Certainty;

/// The Hilbert series of a cokernel: a numerator over the product of 1 − t^w, for the weight w of each variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HilbertSeries {
    series: Numerator,
    /// The degree of each variable.
    pub weights: Vec<i64>,
    /// Krull's dimension, or `None` for the zero module.
    pub dimension: Option<usize>,
    /// The value at t = 1 of the numerator without its factors 1 − t. If all weights are 1, it is the multiplicity.
    pub degree: Integer,
    /// How sure the series is.
    pub certainty: Certainty,
}

impl HilbertSeries {
    pub(crate) fn new(series: Numerator, weights: Vec<i64>, certainty: Certainty) -> Self {
        let (codimension, degree) = series.codimension_and_degree().unzip();
        let dimension = codimension.map(|codimension| weights.len() - codimension);
        Self { series, weights, dimension, degree: degree.unwrap_or_default(), certainty }
    }

    /// The exponent and the coefficient of each term of the numerator, from the lowest up.
    pub fn numerator(&self) -> impl DoubleEndedIterator<Item = (i64, &Integer)> {
        self.series.coefficients.iter().map(|(&degree, coefficient)| (degree, coefficient))
    }

    /// The coefficients of the Hilbert polynomial, from the constant one up. `None` unless all weights are 1.
    pub fn polynomial(&self) -> Option<Vec<Rational>> {
        if self.weights.iter().any(|&weight| weight != 1) {
            return None;
        }
        // The series is Σ eₖ/(1 − t)^(dimension − k), and 1/(1 − t)^(m + 1) counts (n + 1)⋯(n + m)/m! in degree n.
        // Horner's rule sums these from the highest m down, over one denominator.
        let dimension = self.dimension.unwrap_or(0);
        let around_one = self.series.around_one().skip(self.weights.len() - dimension);
        let (mut sum, mut denominator) = (Vec::<Integer>::new(), Integer::from(1));
        for (m, coefficient) in (1..=dimension).rev().zip(around_one) {
            if !sum.is_empty() {
                denominator *= Integer::from(m);
            }
            sum.insert(0, Integer::default());
            for at in 1..sum.len() {
                sum[at - 1] = &sum[at - 1] + &sum[at] * Integer::from(m);
            }
            sum[0] += coefficient * &denominator;
        }
        Some(
            sum.into_iter()
                .map(|numerator| Rational::from_integers(numerator, denominator.clone()))
                .collect(),
        )
    }
}
