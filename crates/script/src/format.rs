//! The languages of results.

/// A language that results are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An `ideal` or a `module` of Singular.
    Singular,
    /// An ideal or a matrix of Macaulay2.
    Macaulay2,
    /// A list of Mathematica.
    Mathematica,
    /// One expression of FORM for each vector.
    Form,
    /// An `align*` of amsmath.
    Latex,
    /// An object with the ring and the vectors, each polynomial a string.
    Json,
}

impl Format {
    /// Whether the language can declare a ring, so that c2z reads a result back in it.
    pub fn declares_rings(self) -> bool {
        matches!(self, Self::Singular | Self::Macaulay2 | Self::Json)
    }
}
