//! Identities in exact form, before a seed is put in.

use std::sync::Arc;

use c2z_field::Field;

use crate::family::Geometry;
use crate::integral::{DotsAndRank, Indices, IntegralKey, MAX_PROPAGATORS};
use crate::scalars::{Exact, Scalar};
use crate::sectors::Symmetry;

/// One identity for each seed.
#[derive(Debug)]
pub(crate) enum Template {
    /// The integral of a divergence vanishes.
    Divergence(VectorField),
    /// An integral equals its image.
    Symmetry(Symmetry),
    /// An integral with this scalar product in its numerator vanishes.
    NullProduct(NullProduct),
}

/// The scalar product of a loop momentum and a combination of external momenta that is orthogonal to all of them.
///
/// The integral of a loop momentum is a combination of the external momenta, so that of this product is zero.
/// No IBP identity shows that, since none can turn such a combination into another momentum.
#[derive(Debug)]
pub(crate) struct NullProduct {
    pub loop_momentum: usize,
    /// Its coefficients of the external momenta.
    pub null_momentum: Vec<Scalar>,
    /// The product as a form in the propagators.
    pub form: Vec<Scalar>,
}

impl NullProduct {
    /// There are none unless the Gram determinant vanishes.
    pub fn all(geometry: &Geometry<Exact>) -> Vec<Self> {
        let mut products = Vec::new();
        for null_momentum in geometry.null_momenta() {
            for loop_momentum in 0..geometry.loops {
                let mut form = geometry.zero_form();
                for (leg, coefficient) in null_momentum.iter().enumerate() {
                    geometry.add_product(&mut form, coefficient, loop_momentum, geometry.loops + leg);
                }
                let form = geometry.in_propagators(&form);
                products.push(Self { loop_momentum, null_momentum: null_momentum.clone(), form });
            }
        }
        products
    }
}

/// A template at one seed.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub template: Arc<Template>,
    pub seed: IntegralKey,
}

/// A linear combination of equations, modulo a prime.
pub(crate) type WeightedEquations = Vec<(Equation, u64)>;

/// A term of a polynomial in the propagators.
#[derive(Clone, Debug)]
pub(crate) struct PolynomialTerm {
    pub powers: Indices,
    pub coefficient: Scalar,
}

impl PolynomialTerm {
    fn degree(&self) -> u32 {
        self.powers.iter().map(|&power| power as u32).sum()
    }
}

/// `Σ cᵢⱼ·q_j·∂/∂l_i`, with polynomials `cᵢⱼ` in the propagators.
#[derive(Debug)]
pub(crate) struct VectorField {
    /// The terms of the `cᵢⱼ`, each with `i·momenta + j`.
    pub components: Vec<(usize, PolynomialTerm)>,
    /// The lines `a` on which the field acts as `−cₐ·Dₐ`, and so raises no power.
    pub tangent_to: u32,
    /// The terms of the `cₐ`, each with `a`.
    pub cofactors: Vec<(usize, PolynomialTerm)>,
    /// The largest degree of the `cᵢⱼ`.
    pub degree: u32,
}

impl VectorField {
    /// Laporta's identities: one for each loop momentum and each momentum, and those of Lorentz invariance.
    pub fn plain(geometry: &Geometry<Exact>) -> Vec<Self> {
        let (field, loops, momenta) = (&geometry.field, geometry.loops, geometry.momenta());
        let one = PolynomialTerm { powers: [0; MAX_PROPAGATORS], coefficient: field.one() };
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
                    (i * momenta + along, PolynomialTerm { powers, coefficient })
                }));
            }
            fields.push(components);
        }
        fields.into_iter().map(|components| Self::new(components, 0, Vec::new())).collect()
    }

    pub fn new(
        components: Vec<(usize, PolynomialTerm)>,
        tangent_to: u32,
        cofactors: Vec<(usize, PolynomialTerm)>,
    ) -> Self {
        let degree = components.iter().map(|(_, term)| term.degree()).max().unwrap_or(0);
        Self { components, tangent_to, cofactors, degree }
    }

    /// The largest degree of the `cᵢⱼ` on the cut of the lines that the field is tangent to.
    pub fn degree_on_cut(&self) -> Option<u32> {
        let survives = |term: &&PolynomialTerm| {
            (0..MAX_PROPAGATORS).all(|a| term.powers[a] == 0 || self.tangent_to >> a & 1 == 0)
        };

        self.components.iter().map(|(_, term)| term).filter(survives).map(PolynomialTerm::degree).max()
    }
}

impl Equation {
    pub fn is_symmetry(&self) -> bool {
        matches!(*self.template, Template::Symmetry(_))
    }

    /// That of its vector field, if it is a syzygy.
    pub fn degree(&self) -> u32 {
        match &*self.template {
            Template::Divergence(field) if field.tangent_to != 0 => field.degree,
            _ => 0,
        }
    }

    /// How far its integrals are from the corner, with each line that they lose counted as a numerator. The
    /// lower this is, the less the equation leaves to the subsectors.
    pub fn cost_to_subsectors(&self) -> DotsAndRank {
        let DotsAndRank { dots, rank } = self.seed.dots_and_rank();
        match &*self.template {
            Template::Divergence(field) => {
                DotsAndRank { dots: dots + u32::from(field.tangent_to == 0), rank: rank + field.degree }
            }
            Template::Symmetry(_) => DotsAndRank { dots, rank },
            Template::NullProduct(_) => DotsAndRank { dots, rank: rank + 1 },
        }
    }
}

impl Template {
    /// A bound on the number of terms that a symmetry makes of the numerator of `seed`.
    pub fn expansion(&self, seed: &IntegralKey, field: &Exact) -> f64 {
        let Self::Symmetry(symmetry) = self else { return 1.0 };
        let monomials = |(form, index): (&Vec<Scalar>, i8)| {
            let terms = form.iter().filter(|c| !field.is_zero(c)).count() as f64;
            (1..=-index).map(f64::from).map(|degree| (terms + degree - 1.0) / degree).product::<f64>()
        };
        symmetry.propagators.iter().zip(seed.indices).filter(|(_, index)| *index < 0).map(monomials).product()
    }
}
