//! The masters that a caller prefers.

use c2z_field::Field;

use super::Integral;
use super::input::{Text, unplaced};
use super::integral::{IntegralKey, Sum};
use super::scalars::{Exact, Scalar};

/// Kira's name for the masters that are combinations.
const COMBINATION_FAMILY: &str = "BASISLC";

/// Integrals and combinations of integrals to prefer as masters.
///
/// The integrals go first, then the combinations, each in the order given. One that is zero, or that depends on
/// those before it, is skipped. If they are too few, other masters are added. The n-th combination, counted
/// from 1, is called `BASISLC[n]`.
///
/// ```
/// use c2z::ibp::{Integral, Options, PreferredMasters};
///
/// let preferred = PreferredMasters::new()
///     .integral(Integral::new("B", [2, 0]))
///     .combination([(Integral::new("B", [2, 1]), "s-4*m2"), (Integral::new("B", [2, 0]), "1/2")]);
/// let options = Options::new().preferred_masters(preferred);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PreferredMasters {
    pub(crate) integrals: Vec<Integral>,
    pub(crate) combinations: Vec<Vec<(Integral, Text)>>,
}

impl PreferredMasters {
    /// No preference.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an integral.
    pub fn integral(mut self, integral: Integral) -> Self {
        self.integrals.push(integral);
        self
    }

    /// Adds a sum of integrals, whose coefficients are expressions in `d` and the invariants. They may share square
    /// roots, written as `Sqrt[s*(s-4)]`.
    pub fn combination(mut self, terms: impl IntoIterator<Item = (Integral, impl Into<String>)>) -> Self {
        self.combinations
            .push(terms.into_iter().map(|(integral, text)| (integral, unplaced(text))).collect());
        self
    }

    /// The names that these masters have in a result, in the order of preference.
    pub fn names(&self) -> impl Iterator<Item = Integral> {
        self.integrals.iter().cloned().chain((1..=self.combinations.len()).map(combination_name))
    }
}

pub(crate) fn combination_name(number: usize) -> Integral {
    Integral::new(COMBINATION_FAMILY, [number as i32])
}

/// An element of the basis that a table is written in.
#[derive(Clone, Debug)]
pub(crate) enum Master {
    Integral(IntegralKey),
    /// The preferred combination with this number, counted from 1.
    Combination {
        number: usize,
        terms: Sum,
        /// The radicands of the square roots that multiply the terms. Only the output knows of those.
        roots: Vec<Scalar>,
    },
}

/// `keys`, and then the integrals that `masters` are made of.
pub(crate) fn with_integrals_of(keys: &[IntegralKey], masters: &[Master]) -> Vec<IntegralKey> {
    keys.iter().copied().chain(masters.iter().flat_map(Master::integrals)).collect()
}

impl Master {
    /// The number of the combinations that are set to zero, which no result shows.
    pub const RELATION: usize = 0;

    pub fn is_relation(&self) -> bool {
        matches!(self, Self::Combination { number: Self::RELATION, .. })
    }

    /// What it stands for, without its square roots.
    pub fn terms(&self, field: &Exact) -> Sum {
        match self {
            Self::Integral(key) => vec![(*key, field.one())],
            Self::Combination { terms, .. } => terms.clone(),
        }
    }

    pub fn roots(&self) -> &[Scalar] {
        if let Self::Combination { roots, .. } = self { roots } else { &[] }
    }

    /// The integrals that it is made of.
    fn integrals(&self) -> Vec<IntegralKey> {
        match self {
            Self::Integral(key) => vec![*key],
            Self::Combination { terms, .. } => terms.iter().map(|(key, _)| *key).collect(),
        }
    }

    /// The order of a list of masters: the integrals from the simplest on, then the combinations.
    pub fn order(&self) -> impl Ord + use<> {
        match self {
            Self::Integral(key) => (0, Some(key.weight())),
            Self::Combination { number, .. } => (*number, None),
        }
    }
}
