//! Kinematics and families as people write them, before any check.

use std::fmt::Display;
use std::sync::Arc;

use c2z_algebra::Error;

/// The file and line of something, if it came from a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Place(Option<(Arc<str>, usize)>);

impl Place {
    pub fn new(file: &Arc<str>, line: usize) -> Self {
        Self(Some((Arc::clone(file), line)))
    }

    /// So many lines further down.
    pub fn below(&self, lines: usize) -> Self {
        Self(self.0.as_ref().map(|(file, line)| (Arc::clone(file), line + lines)))
    }

    pub fn error(&self, message: impl Display) -> Error {
        Error::Invalid(self.prefix(message))
    }

    /// Puts this place in front of the message of `error`, and keeps its kind.
    pub fn locate(&self, error: Error) -> Error {
        match error {
            Error::Invalid(message) | Error::Syntax { message, .. } => self.error(message),
            Error::Limit(message) => Error::Limit(self.prefix(message)),
            other => other,
        }
    }

    fn prefix(&self, message: impl Display) -> String {
        match &self.0 {
            Some((file, line)) => format!("{file}:{line}: {message}"),
            None => message.to_string(),
        }
    }
}

/// A value with its place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Placed<T> {
    pub value: T,
    pub place: Place,
}

/// A name or an expression.
pub(crate) type Text = Placed<String>;

pub(crate) fn unplaced<T>(value: impl Into<T>) -> Placed<T> {
    Placed { value: value.into(), place: Place::default() }
}

/// The external momenta, and their scalar products in terms of invariants.
///
/// ```
/// let kinematics = c2z::ibp::Kinematics::new(["p1", "p2"])
///     .invariant("s", 2)
///     .rule("p1", "p1", "0")
///     .rule("p2", "p2", "0")
///     .rule("p1+p2", "p1+p2", "s");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Kinematics {
    pub(crate) momenta: Vec<Text>,
    pub(crate) conservation: Option<[Text; 2]>,
    pub(crate) invariants: Vec<(Text, u32)>,
    pub(crate) rules: Placed<Vec<[Text; 3]>>,
    /// Kira's `symbol_to_replace_by_one`.
    pub(crate) unit: Option<Text>,
}

impl Kinematics {
    /// Kinematics with these external momenta. Vacuum integrals take [`Kinematics::default`].
    pub fn new(momenta: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { momenta: momenta.into_iter().map(unplaced).collect(), ..Self::default() }
    }

    /// Replaces one of the momenta by a sum of the others.
    pub fn conservation(self, momentum: &str, sum: &str) -> Self {
        Self { conservation: Some([momentum, sum].map(unplaced)), ..self }
    }

    /// Declares an invariant with its mass dimension. A wrong dimension costs time and changes no result.
    pub fn invariant(mut self, name: &str, dimension: u32) -> Self {
        self.invariants.push((unplaced(name), dimension));
        self
    }

    /// States that the scalar product of the momenta `a` and `b` is `value`.
    pub fn rule(mut self, a: &str, b: &str, value: &str) -> Self {
        self.rules.value.push([a, b, value].map(unplaced));
        self
    }
}

/// `first·second − mass`. Without `second` it is `first² − mass`, or `first − mass` if that is a scalar.
#[derive(Clone, Debug)]
pub(crate) struct Propagator {
    pub first: Text,
    pub second: Option<Text>,
    pub mass: Text,
}

/// Which lines count as simpler.
#[derive(Clone, Debug)]
pub(crate) enum LineOrder {
    AsGiven,
    /// Kira's `permutation`, counted from 1.
    Listed(Placed<Vec<usize>>),
    /// Kira's `permutation_option`: short lines and massless ones go first, unless it is `reversed`.
    ByCriteria {
        mass_first: bool,
        reversed: bool,
    },
}

/// An integral family: loop momenta and propagators. Scalar products are added if the propagators are too few, and
/// partial fractions deal with those that depend on each other.
///
/// ```
/// let bubble = c2z::ibp::Family::new("bubble", ["k"]).propagator("k", "m2").propagator("k+p", "0");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Family {
    pub(crate) name: Text,
    pub(crate) loops: Vec<Text>,
    pub(crate) propagators: Placed<Vec<Propagator>>,
    pub(crate) top_sectors: Vec<Placed<u32>>,
    /// Sectors that are zero, whatever their subsectors are.
    pub(crate) zero_sectors: Vec<Placed<u32>>,
    /// Sectors that are zero together with their subsectors.
    pub(crate) zero_up_to: Vec<Placed<u32>>,
    pub(crate) cuts: Vec<Placed<usize>>,
    pub(crate) magic_relations: bool,
    pub(crate) line_order: LineOrder,
}

impl Family {
    /// A family that has no propagators yet.
    pub fn new(name: &str, loop_momenta: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            name: unplaced(name),
            loops: loop_momenta.into_iter().map(unplaced).collect(),
            propagators: Placed::default(),
            top_sectors: Vec::new(),
            zero_sectors: Vec::new(),
            zero_up_to: Vec::new(),
            cuts: Vec::new(),
            magic_relations: false,
            line_order: LineOrder::AsGiven,
        }
    }

    /// Adds `x² − mass` if `x` is a momentum, and `x − mass` if it holds scalar products, as `2*k*u` does.
    pub fn propagator(mut self, x: &str, mass: &str) -> Self {
        self.propagators.value.push(Propagator { first: unplaced(x), second: None, mass: unplaced(mass) });
        self
    }

    /// Declares a top sector: masters and symmetries are sought in it and its subsectors. Bit `j − 1` stands for
    /// propagator `j`. Without one, the top sector has all propagators.
    pub fn top_sector(mut self, sector: u32) -> Self {
        self.top_sectors.push(unplaced(sector));
        self
    }

    /// Declares the integrals of a sector and its subsectors to be zero.
    pub fn zero_sector(mut self, sector: u32) -> Self {
        self.zero_up_to.push(unplaced(sector));
        self
    }

    /// Declares the integrals of a sector to be zero, but not those of its subsectors, as Kira's `zero_sectors` does.
    pub fn zero_sector_alone(mut self, sector: u32) -> Self {
        self.zero_sectors.push(unplaced(sector));
        self
    }

    /// Whether sectors above the top sectors are searched for relations among the masters.
    pub fn magic_relations(self, magic_relations: bool) -> Self {
        Self { magic_relations, ..self }
    }

    /// Cuts a propagator, counted from 1: an integral without it in the denominator is zero.
    pub fn cut(mut self, propagator: usize) -> Self {
        self.cuts.push(unplaced(propagator));
        self
    }
}
