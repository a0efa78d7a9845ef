//! Checks of answers, in plain arithmetic. This crate does not depend on the engine or on any algorithm, so a
//! fault there cannot hide itself here.
//!
//! A right answer always passes. A wrong one passes with a chance of about one in a million at most.
//!
//! `identities` checks sums of products, at a random `point` or by multiplying out in a `sum`. `basis` checks
//! Gröbner bases by division. Both see `plain` vectors, whose coefficients lie in a finite field if the ring's
//! field has images.

mod basis;
mod divisors;
mod identities;
mod plain;
mod point;
mod sum;
#[cfg(test)]
mod tests;
mod tuning;

use c2z_algebra::control::Control;
use c2z_algebra::{Algebra, Field, Result, Vector};

use self::basis::IsBasis;
use self::identities::Identities;

/// Checks answers in one ring.
#[derive(Debug)]
pub struct Checker<'a, F: Field> {
    /// The polynomial ring.
    pub algebra: &'a Algebra<F>,
    /// Chooses primes and points.
    pub seed: u64,
    /// Lets the caller cancel.
    pub control: &'a Control,
}

impl<F: Field> Checker<'_, F> {
    /// Whether the sum of `generators`, each times its entry of `factors[k]`, is `targets[k]` for every `k`.
    /// Missing targets are zero, so without any this asks whether the factors are syzygies.
    ///
    /// Equality is modulo `relations`, which must be a Gröbner basis in the graded reverse lexicographic order.
    pub fn identities_hold(
        &self,
        relations: &[&Vector<F>],
        generators: &[&Vector<F>],
        factors: &[&Vector<F>],
        targets: &[&Vector<F>],
    ) -> Result<bool> {
        if factors.iter().any(|vector| vector.rank() > generators.len()) {
            return Ok(false);
        }
        plain::run(self, [relations, generators, factors, targets], Identities)
    }

    /// Whether `basis` is sorted and reduced, divides each of `generators` without remainder, and likewise a
    /// sample of its own S-vectors. `relations` is the reduced basis of the ring's relations, in the ring's order.
    pub fn is_reduced_basis(
        &self,
        relations: &[&Vector<F>],
        generators: &[&Vector<F>],
        basis: &[&Vector<F>],
    ) -> Result<bool> {
        plain::run(self, [relations, generators, basis], IsBasis)
    }
}
