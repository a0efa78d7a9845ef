//! Syzygies on their way to an answer.

use crate::ground::Ground;
use crate::{Field, Statistics, Vector};

/// Some syzygies, and what is known about them so far.
pub(crate) struct Candidate<F: Field> {
    pub vectors: Vec<Vector<F>>,
    /// Why they generate.
    pub complete: Ground,
    /// Whether they generate only up to the caller's bound on degrees.
    pub truncated: bool,
    /// Why they are irredundant, or `None` while they may not be.
    pub irredundant: Option<Ground>,
    /// Whether every irredundant subset that generates is a smallest set, as it is for graded generators.
    pub irredundant_is_smallest: bool,
    /// No generating set is smaller. This is always exact.
    pub lower_bound: usize,
    /// Whether the lower bound takes in how many generators the origin needs.
    pub origin_is_counted: bool,
    pub statistics: Statistics,
}

impl<F: Field> Candidate<F> {
    /// Vectors that are known to generate, and nothing more.
    pub fn new(vectors: Vec<Vector<F>>, complete: Ground, mut statistics: Statistics) -> Self {
        statistics.syzygies_before_pruning = statistics.syzygies_before_pruning.max(vectors.len() as u64);
        Self {
            vectors,
            complete,
            truncated: false,
            irredundant: None,
            irredundant_is_smallest: false,
            lower_bound: 0,
            origin_is_counted: false,
            statistics,
        }
    }

    /// Whether it is proved that they generate every syzygy.
    pub fn is_whole(&self) -> bool {
        self.complete == Ground::Exact && !self.truncated
    }

    /// Keeps the vectors at these rising positions.
    pub fn keep(&mut self, positions: &[usize]) {
        let mut position = 0..;
        self.vectors
            .retain(|_| position.next().is_some_and(|position| positions.binary_search(&position).is_ok()));
    }

    /// Draws what follows between the size of the set and the lower bound.
    pub fn conclude(&mut self) {
        let is_exact = self.complete == Ground::Exact && self.irredundant == Some(Ground::Exact);
        if is_exact && self.irredundant_is_smallest {
            self.lower_bound = self.vectors.len();
        }
        if self.is_whole() && self.vectors.len() == self.lower_bound {
            self.irredundant = Some(Ground::Exact);
        }
    }
}
