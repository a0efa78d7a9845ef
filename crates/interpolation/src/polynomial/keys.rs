//! Exponents as one integer, on which products and comparisons are single operations.

use super::Exponents;

/// The bits of each exponent, the first variable highest. So keys add as monomials multiply, and compare lexicographically.
pub(super) struct Keys {
    widths: Vec<u32>,
}

impl Keys {
    /// For exponents up to these, if they fit.
    pub fn new(highest: impl Iterator<Item = u64>) -> Option<Self> {
        let widths: Vec<_> = highest.map(|highest| u64::BITS - highest.leading_zeros()).collect();
        let fits = widths.iter().all(|&width| width < u32::BITS) && widths.iter().sum::<u32>() <= u128::BITS;
        fits.then_some(Self { widths })
    }

    pub fn pack(&self, exponents: &[u32]) -> u128 {
        exponents
            .iter()
            .zip(&self.widths)
            .fold(0, |key, (&exponent, width)| key << width | u128::from(exponent))
    }

    pub fn unpack(&self, mut key: u128) -> Exponents {
        let mut exponents = Exponents::from_elem(0, self.widths.len());
        for (exponent, width) in exponents.iter_mut().zip(&self.widths).rev() {
            *exponent = key as u32 & ((1 << width) - 1);
            key >>= width;
        }
        exponents
    }
}
