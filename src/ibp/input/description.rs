//! Kinematics and families as people write them, before any check.

use std::fmt::Display;
use std::sync::Arc;

use crate::Error;

/// The file and line of something, if it came from a file.
#[derive(Clone, Debug, Default)]
pub(in crate::ibp) struct Place(Option<(Arc<str>, usize)>);

impl Place {
    pub fn new(file: &Arc<str>, line: usize) -> Self {
        Self(Some((Arc::clone(file), line)))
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
pub(in crate::ibp) struct Placed<T> {
    pub value: T,
    pub place: Place,
}

/// A name or an expression.
pub(in crate::ibp) type Text = Placed<String>;

fn unplaced<T>(value: impl Into<T>) -> Placed<T> {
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
    pub(in crate::ibp) momenta: Vec<Text>,
    pub(in crate::ibp) conservation: Option<[Text; 2]>,
    pub(in crate::ibp) invariants: Vec<(Text, u32)>,
    pub(in crate::ibp) rules: Placed<Vec<[Text; 3]>>,
    /// Kira's `symbol_to_replace_by_one`.
    pub(in crate::ibp) unit: Option<Text>,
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
pub(in crate::ibp) struct Propagator {
    pub first: Text,
    pub second: Option<Text>,
    pub mass: Text,
}

/// An integral family: loop momenta, and as many propagators as they have scalar products.
///
/// ```
/// let bubble = c2z::ibp::Family::new("bubble", ["k"]).propagator("k", "m2").propagator("k+p", "0");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Family {
    pub(in crate::ibp) name: Text,
    pub(in crate::ibp) loops: Vec<Text>,
    pub(in crate::ibp) propagators: Placed<Vec<Propagator>>,
    pub(in crate::ibp) top_sectors: Vec<Placed<u32>>,
    pub(in crate::ibp) zero_sectors: Vec<Placed<u32>>,
    pub(in crate::ibp) cuts: Vec<Placed<usize>>,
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
            cuts: Vec::new(),
        }
    }

    /// Adds `x² − mass` if `x` is a momentum, and `x − mass` if it holds scalar products, as `2*k*u` does.
    pub fn propagator(mut self, x: &str, mass: &str) -> Self {
        self.propagators.value.push(Propagator { first: unplaced(x), second: None, mass: unplaced(mass) });
        self
    }

    /// Allows the integrals of a sector and its subsectors. Bit `j − 1` stands for propagator `j`. A family
    /// without a top sector allows all.
    pub fn top_sector(mut self, sector: u32) -> Self {
        self.top_sectors.push(unplaced(sector));
        self
    }

    /// Declares the integrals of a sector and its subsectors to be zero.
    pub fn zero_sector(mut self, sector: u32) -> Self {
        self.zero_sectors.push(unplaced(sector));
        self
    }

    /// Cuts a propagator, counted from 1: an integral without it in the denominator is zero.
    pub fn cut(mut self, propagator: usize) -> Self {
        self.cuts.push(unplaced(propagator));
        self
    }
}
