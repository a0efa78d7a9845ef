//! The degrees that JSON gives for graded input.

use std::sync::Arc;

use c2z_algebra::printing::Terms;
use c2z_algebra::{Degree, Grading};
use c2z_script::Listing;
use serde_json::Value;

use super::report::Report;
use crate::{Field, Ring, Vector};

/// A free module with a grading, or none if the input has none or nobody asks for it.
#[derive(Clone, Debug)]
pub(super) struct Degrees(Option<Grading>);

impl Degrees {
    /// The module of `generators`, which have `length` entries. The ring's own weights count if they will do.
    pub fn of<F: Field, O, M>(
        report: &Report<'_>,
        ring: &Ring<F, O, M>,
        generators: &[Vector<F>],
        length: usize,
    ) -> Self {
        if !report.is_json() {
            return Self(None);
        }
        let own = ring.weights();
        let grading =
            Grading::find_preferring(own, ring.variables().len(), ring.relations().iter().chain(generators));
        Self(grading.map(|Grading { weights, shifts }| {
            let shifts = (0..length).map(|component| shifts.get(component).copied().unwrap_or(0)).collect();
            Grading { weights, shifts }
        }))
    }

    /// The module that has one component for each of `generators`, in which syzygies and cofactors lie.
    pub fn over<F: Field>(self, generators: &[Vector<F>]) -> Self {
        Self(self.0.map(|grading| {
            let shifts: Arc<[_]> =
                generators.iter().map(|vector| degree(&grading, vector).unwrap_or(0)).collect();
            Grading { shifts, ..grading }
        }))
    }

    /// Adds the `degrees` of the vectors, the `shifts` of the components, and any `weights` of the variables.
    pub fn add_to(&self, listing: &mut Listing<'_>) {
        let Some(grading) = &self.0 else { return };
        let degrees = listing
            .vectors
            .iter()
            .map(|vector| Value::from(vector.and_then(|vector| degree(grading, vector))).to_string());
        listing.facts.push(("degrees", format!("[{}]", degrees.collect::<Vec<_>>().join(", "))));
        listing.facts.push(("shifts", format!("{:?}", grading.shifts)));
        listing.facts.extend(grading.weights.iter().map(|weights| ("weights", format!("{weights:?}"))));
    }
}

/// The degree of a vector, unless it is zero or not homogeneous.
fn degree(grading: &Grading, vector: &dyn Terms) -> Option<Degree> {
    let of_term = |term: usize| {
        let (monomial, component) = vector.place(term);
        let weight =
            grading.weights.as_ref().map_or(monomial.degree().into(), |weights| monomial.weight(weights));
        Degree::try_from(weight + i128::from(*grading.shifts.get(component as usize)?)).ok()
    };
    let mut degrees = (0..vector.count()).map(of_term);
    let first = degrees.next()?;
    degrees.all(|other| other == first).then_some(first)?
}
