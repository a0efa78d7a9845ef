//! Identities in exact form, before a seed is put in.

use std::sync::Arc;

use crate::Field;
use crate::ibp::family::Geometry;
use crate::ibp::integral::{Excess, Indices, Key, MAX_PROPAGATORS};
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

impl Term {
    fn degree(&self) -> u32 {
        self.powers.iter().map(|&power| power as u32).sum()
    }
}

/// `Σ cᵢⱼ·q_j·∂/∂l_i`, with polynomials `cᵢⱼ` in the propagators.
#[derive(Debug)]
pub(in crate::ibp) struct VectorField {
    /// The terms of the `cᵢⱼ`, each with `i·momenta + j`.
    pub components: Vec<(usize, Term)>,
    /// The lines `a` on which the field acts as `−cₐ·Dₐ`, and so raises no power.
    pub tangent_to: u32,
    /// The terms of the `cₐ`, each with `a`.
    pub cofactors: Vec<(usize, Term)>,
    /// The largest degree of the `cᵢⱼ`.
    pub degree: u32,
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
        fields.into_iter().map(|components| Self::new(components, 0, Vec::new())).collect()
    }

    pub fn new(components: Vec<(usize, Term)>, tangent_to: u32, cofactors: Vec<(usize, Term)>) -> Self {
        let degree = components.iter().map(|(_, term)| term.degree()).max().unwrap_or(0);
        Self { components, tangent_to, cofactors, degree }
    }

    /// The largest degree of the `cᵢⱼ` on the cut of the lines that the field is tangent to.
    pub fn degree_on_cut(&self) -> Option<u32> {
        let survives =
            |term: &&Term| (0..MAX_PROPAGATORS).all(|a| term.powers[a] == 0 || self.tangent_to >> a & 1 == 0);

        self.components.iter().map(|(_, term)| term).filter(survives).map(Term::degree).max()
    }
}

impl Equation {
    pub fn is_symmetry(&self) -> bool {
        matches!(*self.rule, Rule::Symmetry(_))
    }

    /// How far its integrals are from the corner, with each line that they lose counted as a numerator. The
    /// lower this is, the less the equation leaves to the subsectors.
    pub fn burden(&self) -> Excess {
        let Excess { dots, rank } = self.seed.excess();
        match &*self.rule {
            Rule::Divergence(field) => {
                Excess { dots: dots + u32::from(field.tangent_to == 0), rank: rank + field.degree }
            }
            Rule::Symmetry(_) => Excess { dots, rank },
        }
    }
}

impl Rule {
    /// A bound on the number of terms that a symmetry makes of the numerator of `seed`.
    pub fn expansion(&self, seed: &Key, field: &Exact) -> f64 {
        let Self::Symmetry(symmetry) = self else { return 1.0 };
        let monomials = |(form, index): (&Vec<Scalar>, i8)| {
            let terms = form.iter().filter(|c| !field.is_zero(c)).count() as f64;
            (1..=-index).map(f64::from).map(|degree| (terms + degree - 1.0) / degree).product::<f64>()
        };
        symmetry.propagators.iter().zip(seed.indices).filter(|(_, index)| *index < 0).map(monomials).product()
    }
}
