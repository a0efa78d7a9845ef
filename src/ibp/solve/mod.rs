//! The numerical half of a reduction: a recorded elimination becomes exact rational functions.

mod builder;
mod program;

use std::path::PathBuf;

pub use builder::{Builder, Value};
pub use program::Program;

use crate::control::Control;
use crate::{Error, Result};

/// How to solve.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The mass dimension of each input, zero for `d`. It saves a variable if the outputs are homogeneous.
    pub weights: Vec<u32>,
    /// Chooses primes and points.
    pub seed: u64,
    /// The folder that keeps the samples.
    pub checkpoint: Option<PathBuf>,
    pub(crate) control: Control,
}

/// The outputs of a program, exactly.
#[derive(Clone, Debug)]
pub struct Solution {
    /// One function for each output.
    pub functions: Functions,
    /// The number of points at which the program ran.
    pub samples: u64,
}

/// Rational functions over Q.
#[derive(Clone, Debug)]
pub struct Functions(Vec<String>);

#[allow(missing_docs, unused_variables)]
impl Functions {
    pub fn is_zero(&self, index: usize) -> bool {
        self.0[index] == "0"
    }
    pub fn write(&self, index: usize, names: &[String], text: &mut String) {
        text.push_str(&self.0[index]);
    }
    pub fn evaluate(&self, index: usize, field: &crate::PrimeField, point: &[u64]) -> Option<u64> {
        None
    }
}

/// Finds the outputs of `program` as rational functions of its inputs.
pub fn solve(program: &Program, settings: &Settings) -> Result<Solution> {
    settings.control.check()?;
    Err(Error::Limit(format!("{} operations cannot be solved yet", program.operations())))
}
