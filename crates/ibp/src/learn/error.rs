//! Why learning may end without a result.

use c2z_algebra::Error;

use crate::integral::IntegralKey;

#[derive(Debug)]
pub(crate) enum LearnError {
    /// The widest seeds leave this integral, which is no known master. A wider search may find it to be one.
    Unreduced(IntegralKey),
    Other(Error),
}

impl From<Error> for LearnError {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}
