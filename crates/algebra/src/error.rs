//! What can go wrong.

use std::ops::Range;

/// The result of an operation of this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text cannot be read.
    #[error("{message} (at byte {})", span.start)]
    #[non_exhaustive]
    Syntax {
        /// The cause.
        message: String,
        /// The place, as bytes of the text.
        span: Range<usize>,
    },
    /// An argument makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// A vector was made by another ring.
    #[error("a vector belongs to another ring; `Ring::adopt` converts it")]
    ForeignVector,
    /// The problem passes one of the stated limits.
    #[error("{0}")]
    Limit(String),
    /// The caller's [`Cancellation`](crate::Cancellation) ended the work.
    #[error("the computation was cancelled")]
    Cancelled,
    /// A result did not pass its check, so it is withheld.
    #[error("{0}")]
    CheckFailed(String),
}

impl Error {
    #[doc(hidden)]
    pub fn syntax(span: Range<usize>, message: String) -> Self {
        Self::Syntax { message, span }
    }
}

impl From<c2z_extension::ExtensionError> for Error {
    fn from(error: c2z_extension::ExtensionError) -> Self {
        Self::Invalid(error.to_string())
    }
}

impl From<c2z_field::ImageError> for Error {
    fn from(error: c2z_field::ImageError) -> Self {
        match error {
            c2z_field::ImageError::Stopped => Self::Cancelled,
            other => Self::CheckFailed(other.to_string()),
        }
    }
}

impl From<c2z_prime::ModulusError> for Error {
    fn from(error: c2z_prime::ModulusError) -> Self {
        Self::Invalid(error.to_string())
    }
}
