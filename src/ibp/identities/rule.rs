//! Identities in exact form, before a seed is put in.

use std::sync::Arc;

use crate::Field;
use crate::ibp::family::Geometry;
use crate::ibp::integral::{Indices, Key, MAX_PROPAGATORS};
use crate::ibp::linear;
use crate::ibp::scalars::{Exact, Scalar};
use crate::ibp::sectors::Symmetry;

/// One identity for each seed.
#[derive(Debug)]
pub(in crate::ibp) enum Rule {
    /// The integral of a divergence vanishes.
    Divergence(VectorField),
    /// An integral equals its image.
    Symmetry(Symmetry),
}

/// A rule at one seed.
#[derive(Clone, Debug)]
pub(in crate::ibp) struct Equation {
    pub rule: Arc<Rule>,
    pub seed: Key,
}

/// A term of a polynomial in the propagators.
#[derive(Clone, Debug)]
pub(in crate::ibp) struct Term {
    pub powers: Indices,
    pub coefficient: Scalar,
}

/// `Σ cᵢⱼ·q_j·∂/∂l_i`, with polynomials `cᵢⱼ` in the propagators.
#[derive(Debug, Default)]
pub(in crate::ibp) struct VectorField {
    /// The terms of the `cᵢⱼ`, each with `i·momenta + j`.
    pub components: Vec<(usize, Term)>,
    /// The lines `a` on which the field acts as `−cₐ·Dₐ`, and so raises no power.
    pub tangent_to: u32,
    /// The terms of the `cₐ`, each with `a`.
    pub cofactors: Vec<(usize, Term)>,
}

impl VectorField {
    /// Laporta's identities: one for each loop momentum and each momentum, and those of Lorentz invariance.
    pub fn plain(geometry: &Geometry<Exact>) -> Vec<Self> {
        let (field, loops, momenta) = (&geometry.field, geometry.loops, geometry.momenta());
        let one = Term { powers: [0; MAX_PROPAGATORS], coefficient: field.one() };
        let mut fields: Vec<_> = (0..loops * momenta).map(|operator| vec![(operator, one.clone())]).collect();
        // A rotation of the external momenta is the opposite rotation of the loop momenta.
        for (e, f) in (loops..momenta).flat_map(|e| (loops..e).map(move |f| (e, f))) {
            let mut components = Vec::new();
            for (i, (along, with, sign)) in (0..loops).flat_map(|i| [(i, (e, f, 1)), (i, (f, e, -1))]) {
                let mut form = geometry.zero_form();
                geometry.add_product(&mut form, &field.integer(2 * sign), i, with);
                let form = geometry.in_propagators(&form).into_iter().enumerate();
                components.extend(form.filter(|(_, c)| !field.is_zero(c)).map(|(line, coefficient)| {
                    let powers = std::array::from_fn(|a| i8::from(a == line && line < geometry.size()));
                    (i * momenta + along, Term { powers, coefficient })
                }));
            }
            fields.push(components);
        }
        fields.into_iter().map(|components| Self { components, ..Self::default() }).collect()
    }

    /// The largest degree of the `cᵢⱼ` on the cut of the lines that the field is tangent to.
    pub fn degree_on_cut(&self) -> Option<u32> {
        let survives =
            |term: &&Term| (0..MAX_PROPAGATORS).all(|a| term.powers[a] == 0 || self.tangent_to >> a & 1 == 0);
        let degree = |term: &Term| term.powers.iter().map(|&power| power as u32).sum();
        self.components.iter().map(|(_, term)| term).filter(survives).map(degree).max()
    }
}

impl Rule {
    /// Whether this is a symmetry that takes `seed` to a multiple of one integral.
    pub fn only_renames(&self, seed: &Key, field: &Exact) -> bool {
        let Self::Symmetry(symmetry) = self else { return false };
        let is_single = |form: &[Scalar]| {
            form.iter()
                .position(|c| !field.is_zero(c))
                .is_none_or(|first| linear::is_null(field, &form[first + 1..]))
        };
        symmetry.propagators.iter().zip(seed.indices).all(|(form, index)| index >= 0 || is_single(form))
    }
}
