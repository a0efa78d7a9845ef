use c2z_field::{Evaluate, Field, Image, ImageError};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals};

use crate::{Algebraic, ExtensionError, factors, images, zassenhaus};

type Reconstruct<E> = fn(
    &[E],
    &[Algebraic<E>],
    u64,
    Option<&[u64]>,
    &Evaluate<'_, PrimeField>,
) -> Result<Vec<Algebraic<E>>, ImageError>;

type Map<E> = fn(&[E], &[Algebraic<E>], u64) -> Option<Image<PrimeField>>;

/// [`Field::image`] and [`Field::reconstruct`] for an extension. Each takes the minimal polynomial first.
#[derive(Clone, Debug)]
pub struct Images<E> {
    pub(crate) image: Map<E>,
    pub(crate) reconstruct: Reconstruct<E>,
}

/// A field that an [`Extension`](crate::Extension) can extend, because it decides irreducibility exactly.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be extended, since it has no test of irreducibility",
    note = "`Rationals` and `PrimeField` can be; for another field, implement `ExtensionBase`"
)]
pub trait ExtensionBase: Field {
    /// Whether a monic polynomial of positive degree, given from low to high, is irreducible.
    fn is_irreducible(&self, monic: &[Self::Element]) -> Result<bool, ExtensionError>;

    #[doc(hidden)]
    fn images(&self, _monic: &[Self::Element]) -> Option<Images<Self::Element>> {
        None
    }
}

impl ExtensionBase for PrimeField {
    fn is_irreducible(&self, monic: &[u64]) -> Result<bool, ExtensionError> {
        Ok(factors::is_irreducible(self, monic))
    }
}

impl ExtensionBase for Rationals {
    fn is_irreducible(&self, monic: &[Rational]) -> Result<bool, ExtensionError> {
        zassenhaus::is_irreducible(monic)
    }

    fn images(&self, monic: &[Rational]) -> Option<Images<Rational>> {
        images::splits_often(monic)
            .then_some(Images { image: images::image, reconstruct: images::reconstruct })
    }
}
