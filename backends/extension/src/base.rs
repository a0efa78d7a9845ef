use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use c2z_field::univariate::Univariate;
use c2z_field::{Evaluate, Field, Image, ImageError, Pivots, Row, SparseRow};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals};

use crate::logarithms::Logarithms;
use crate::{Algebraic, Extension, ExtensionError, factors, images, inverse, zassenhaus};

type Reconstruct<E> = fn(
    &[E],
    &[Algebraic<E>],
    u64,
    Option<&[u64]>,
    &Evaluate<'_, PrimeField>,
) -> Result<Vec<Algebraic<E>>, ImageError>;

/// [`ExtensionBase::invert`].
pub(crate) type Invert<F> =
    fn(&F, &[<F as Field>::Element], &[<F as Field>::Element]) -> Option<Vec<<F as Field>::Element>>;

type Map<E> = fn(&[E], &[Algebraic<E>], u64) -> Option<Image<PrimeField>>;

/// [`Field::image`] and [`Field::reconstruct`] for an extension. Each takes the minimal polynomial first.
#[derive(Clone, Debug)]
pub struct Images<E> {
    pub(crate) image: Map<E>,
    pub(crate) reconstruct: Reconstruct<E>,
}

/// A field that an [`Extension`] can extend, because it decides irreducibility exactly.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be extended, since it has no test of irreducibility",
    note = "`Rationals` and `PrimeField` can be; for another field, implement `ExtensionBase`"
)]
pub trait ExtensionBase: Field {
    /// Whether a monic polynomial of positive degree, given from low to high, is irreducible.
    fn is_irreducible(&self, monic: &[Self::Element]) -> Result<bool, ExtensionError>;

    /// The inverse of a polynomial modulo the irreducible `monic`.
    #[doc(hidden)]
    fn invert(&self, a: &[Self::Element], monic: &[Self::Element]) -> Option<Vec<Self::Element>> {
        Univariate(self).inv_mod(a, monic)
    }

    #[doc(hidden)]
    fn images(&self, _monic: &[Self::Element]) -> Option<Images<Self::Element>> {
        None
    }

    /// Faster arithmetic for `extension`, if there is any.
    #[doc(hidden)]
    fn tables(_extension: &Extension<Self>) -> Option<Arc<dyn Tables<Self::Element>>> {
        None
    }
}

/// [`Field::mul`] and [`Field::eliminate`] for an extension, by looking up.
pub trait Tables<E>: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// Neither is zero.
    fn mul(&self, a: &Algebraic<E>, b: &Algebraic<E>) -> Algebraic<E>;

    fn eliminate(
        &self,
        pivots: &Pivots<'_, Algebraic<E>>,
        rows: &[Row<'_, Algebraic<E>>],
    ) -> Vec<SparseRow<Algebraic<E>>>;
}

impl ExtensionBase for PrimeField {
    fn tables(extension: &Extension<Self>) -> Option<Arc<dyn Tables<u64>>> {
        Some(Arc::new(Logarithms::of(extension)?))
    }

    fn is_irreducible(&self, monic: &[u64]) -> Result<bool, ExtensionError> {
        Ok(factors::is_irreducible(self, monic))
    }
}

impl ExtensionBase for Rationals {
    fn is_irreducible(&self, monic: &[Rational]) -> Result<bool, ExtensionError> {
        zassenhaus::is_irreducible(monic)
    }

    fn invert(&self, a: &[Rational], monic: &[Rational]) -> Option<Vec<Rational>> {
        inverse::modulo(a, monic)
    }

    fn images(&self, monic: &[Rational]) -> Option<Images<Rational>> {
        images::splits_often(monic)
            .then_some(Images { image: images::image, reconstruct: images::reconstruct })
    }
}
