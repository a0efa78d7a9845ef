//! A system of equations.

use std::io::{self, Write};

use crate::Integral;

/// Independent linear equations among integrals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct System {
    /// The terms of each equation, whose sum is zero: an integral, and its coefficient in `d` and the
    /// invariants. The most complex integral comes first.
    pub equations: Vec<Vec<(Integral, String)>>,
}

impl System {
    /// Writes the equations as Kira reads a user-defined system: one term a line, and a blank line after each.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        self.equations.iter().try_for_each(|terms| {
            terms
                .iter()
                .try_for_each(|(integral, coefficient)| writeln!(out, "{integral}*({coefficient})"))?;
            writeln!(out)
        })
    }
}
