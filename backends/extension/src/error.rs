use c2z_prime::ModulusError;

/// The largest degree of a minimal polynomial.
pub(crate) const MAX_DEGREE: usize = 256;

/// Why there is no such [`Extension`](crate::Extension).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExtensionError {
    /// The polynomial has degree zero, or is zero.
    #[error("the minimal polynomial is constant")]
    Constant,
    /// The polynomial has a proper factor.
    #[error("the minimal polynomial is reducible, so it defines no field")]
    Reducible,
    /// The polynomial passes the limit on the degree.
    #[error("the minimal polynomial has degree {0}, and the limit is {MAX_DEGREE}")]
    DegreeTooLarge(usize),
    /// The exact test of irreducibility passes its limit of work.
    #[error(
        "deciding whether the minimal polynomial is irreducible passes the limit on work, since it has too many \
        factors modulo primes or too long coefficients"
    )]
    Undecided,
    /// The field is too large for the search for Conway's polynomial.
    #[error(
        "Conway's polynomial is computed up to the limit of 2^24 elements; give a minimal polynomial instead"
    )]
    TooManyElements,
    /// The characteristic is no prime that c2z handles.
    #[error(transparent)]
    Characteristic(#[from] ModulusError),
}
