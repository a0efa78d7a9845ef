//! The vector fields that raise no power of the lines of a sector.
//!
//! They solve `Σ cᵢⱼ·(q_j·∂Dₐ/∂l_i) + cₐ·Dₐ = 0` for each line `a`, so they are the syzygies of a module with
//! one component for each line.

use std::sync::Arc;

use c2z_algebra::control::Control;
use c2z_algebra::order::GrevLex;
use c2z_algebra::{Monomial, Result, Vector};
use c2z_core::Options;
use c2z_field::Field;
use c2z_rational::Rationals;
use c2z_ring::Ring;
use c2z_ring::compiled::{syzygies_over_functions, syzygies_over_rationals};

use super::template::PolynomialTerm;
use super::{FamilyTemplates, Template, VectorField};
use crate::integral::{Indices, Sector};
use crate::log::log;
use crate::scalars::{Arithmetic, Exact, Point, Scalar};

/// A term of a generator: its coefficient, its propagator unless it is constant, and its component.
type GeneratorTerm<'a> = (&'a Scalar, Option<usize>, usize);

/// The module of one sector.
pub(crate) struct SyzygyModule<'a> {
    family: &'a FamilyTemplates,
    sector: Sector,
    /// The syzygies up to this degree have been handed out.
    degree: Option<u32>,
}

impl<'a> SyzygyModule<'a> {
    pub fn new(family: &'a FamilyTemplates, sector: Sector) -> Self {
        Self { family, sector, degree: None }
    }

    /// The ring of the propagators, whose names `z1`, `z2`, … avoid those of `field`'s parameters.
    pub fn ring<F: Field>(field: F, variables: usize) -> Result<Ring<F>> {
        let taken: Vec<_> = field.parameters().into_iter().map(|(name, _)| name).collect();
        let names = |stem: &str| (1..=variables).map(|i| format!("{stem}{i}")).collect::<Vec<_>>();
        let free = (1..)
            .map(|length| names(&"z".repeat(length)))
            .find(|names| !names.iter().any(|n| taken.contains(n)));
        Ring::new(field, free.unwrap_or_default(), GrevLex)
    }

    fn entries(&self, operator: usize) -> impl Iterator<Item = GeneratorTerm<'a>> {
        let (family, size) = (self.family, self.family.geometry.size());
        self.sector.lines().enumerate().flat_map(move |(component, line)| {
            let form = family.variations[operator][line].iter().enumerate();
            form.filter(|(_, c)| !family.geometry.field.is_zero(c))
                .map(move |(b, c)| (c, (b < size).then_some(b), component))
        })
    }

    /// One generator for each `q_j·∂/∂l_i`, then one for each line. `terms` turns an entry into terms of `ring`.
    pub fn generators<F: Field>(
        &self,
        ring: &Ring<F>,
        mut terms: impl FnMut(&Scalar, Option<usize>) -> Vec<(F::Element, Option<usize>)>,
    ) -> Result<Vec<Vector<F>>> {
        let monomial = |variable: Option<usize>| variable.map_or_else(Monomial::one, Monomial::variable);
        let mut generators = Vec::new();
        for operator in 0..self.family.variations.len() {
            let terms = self.entries(operator).flat_map(|(scalar, line, component)| {
                terms(scalar, line).into_iter().map(move |(c, variable)| (c, monomial(variable), component))
            });
            generators.push(ring.vector(terms)?);
        }
        for (component, line) in self.sector.lines().enumerate() {
            generators.push(ring.vector([(ring.field().one(), Monomial::variable(line), component)])?);
        }
        Ok(generators)
    }

    /// The templates of the syzygies up to `degree` that earlier calls have not given. Those that vanish on the
    /// maximal cut belong to subsectors, and are left out.
    pub fn templates_up_to(&mut self, degree: u32, control: &Control) -> Result<Vec<Arc<Template>>> {
        if self.degree >= Some(degree) {
            return Ok(Vec::new());
        }
        let options = Options::new().max_degree(degree).cancellation(control.cancellation.clone());
        let (field, size) = (&self.family.geometry.field, self.family.geometry.size());
        let fields = match self.scales() {
            Some(scales) => {
                let ring = Self::ring(Rationals, size + scales.len())?;
                let variable =
                    |exponents: &[u32]| scales.iter().position(|scale| scale == exponents).map(|i| size + i);
                let generators = self.generators(&ring, |scalar, line| {
                    scalar
                        .numerator()
                        .map(|(exponents, c)| (c.clone(), line.or(variable(exponents))))
                        .collect()
                })?;
                let symbols = Point::symbolic(field);
                let scales: Vec<_> = scales.iter().map(|exponents| (&symbols).monomial(exponents)).collect();
                self.fields(&syzygies_over_rationals(&ring, &generators, &options)?.vectors, |c, monomial| {
                    let powers = monomial.powers().filter(|&(variable, _)| variable >= size);
                    let factors = powers.flat_map(|(variable, power)| {
                        std::iter::repeat_n(&scales[variable - size], power as usize)
                    });
                    factors.fold(field.constant(c.clone()), |product, scale| field.mul(&product, scale))
                })
            }
            None => {
                let ring: Ring<Exact> = Self::ring(field.clone(), size)?;
                let generators = self.generators(&ring, |scalar, line| vec![(scalar.clone(), line)])?;
                self.fields(&syzygies_over_functions(&ring, &generators, &options)?.vectors, |c, _| c.clone())
            }
        };
        log!(3, "  {} syzygies of degree {degree}", fields.len());
        self.degree = Some(degree);
        let useful = fields.into_iter().filter(|field| field.degree_on_cut().is_some());
        Ok(useful.map(|field| Arc::new(Template::Divergence(field))).collect())
    }

    /// Whether the engine gets a graded module over Q, rather than one over rational functions.
    pub fn is_graded(&self) -> bool {
        self.scales().is_some()
    }

    /// If the invariants occur only as polynomials in the constant terms, the monomials of those. With a
    /// variable for each, the module is graded and over Q, which is the engine's fastest case.
    fn scales(&self) -> Option<Vec<Vec<u32>>> {
        let is_one = |exponents: &[u32]| exponents.iter().all(|&exponent| exponent == 0);
        let mut scales: Vec<Vec<u32>> = Vec::new();
        for (scalar, line, _) in (0..self.family.variations.len()).flat_map(|operator| self.entries(operator))
        {
            if scalar.denominator().is_some() {
                return None;
            }
            for (exponents, _) in scalar.numerator() {
                match line {
                    Some(_) if !is_one(exponents) => return None,
                    None if !scales.iter().any(|scale| scale == exponents) => scales.push(exponents.to_vec()),
                    _ => {}
                }
            }
        }
        Some(scales)
    }

    /// `scalar` gives the coefficient of a term, with whatever its monomial holds besides propagators.
    fn fields<F: Field>(
        &self,
        syzygies: &[Vector<F>],
        scalar: impl Fn(&F::Element, &Monomial) -> Scalar,
    ) -> Vec<VectorField> {
        let (operators, size) = (self.family.variations.len(), self.family.geometry.size());
        let lines: Vec<_> = self.sector.lines().collect();
        let field = |syzygy: &Vector<F>| {
            let (mut components, mut cofactors) = (Vec::new(), Vec::new());
            for (c, monomial, generator) in syzygy.terms() {
                let powers: Indices =
                    std::array::from_fn(|a| if a < size { monomial.exponent(a) as i8 } else { 0 });
                let term = PolynomialTerm { powers, coefficient: scalar(c, monomial) };
                match generator.checked_sub(operators) {
                    None => components.push((generator, term)),
                    Some(component) => cofactors.push((lines[component], term)),
                }
            }
            VectorField::new(components, self.sector.mask, cofactors)
        };
        let is_new = |syzygy: &&Vector<F>| syzygy.degree() > self.degree.map(u64::from);
        syzygies.iter().filter(is_new).map(field).collect()
    }
}
