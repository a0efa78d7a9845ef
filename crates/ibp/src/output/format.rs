//! The languages that results are written in.

/// A language for tables. A name that it would misread is changed. Only JSON has a rule for a target that is a
/// master.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableFormat {
    /// Rules in the layout of Kira's `kira2math`.
    #[default]
    Mathematica,
    /// `id` statements in the layout of Kira's `kira2form`, with the functions `num` and `den`.
    Form,
    /// An `align*` environment.
    Latex,
    /// An object, whose `rules` maps each target to an object that maps masters to coefficients.
    Json,
    /// As [`Self::Mathematica`], but the families keep their names, as with Kira and in lists of integrals.
    Kira,
}

/// The version of the JSON results.
pub const FORMAT_VERSION: u32 = 1;
