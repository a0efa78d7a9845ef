//! From an equation to its terms, in any arithmetic.

use std::sync::Arc;

use c2z_algebra::Result;
use c2z_field::Field;
use c2z_rational::Rational;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Equation, Identities, PolynomialTerm, Template, VectorField};
use crate::integral::{FamilyId, Indices, IntegralKey, MAX_PROPAGATORS, Sector, lines_where, shifted};
use crate::scalars::{Arithmetic, Scalar, pole_at_random_point};

/// The integrals that count in an elimination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those of one sector, as on its maximal cut.
    Sector(Sector),
    /// All that are not zero.
    All,
}

impl Scope {
    pub fn has(self, sector: Sector) -> bool {
        self == Self::All || self == Self::Sector(sector)
    }
}

/// A linear form in the propagators: the change of the indices that each term makes, and its coefficient.
type Form<V> = Vec<(Indices, V)>;

/// A term of an identity for the seed ν: the integral `ν + shift`, times `constant + Σ νₐ·slopeₐ`.
pub(super) struct Stencil<V> {
    pub shift: Indices,
    /// The lines whose power falls.
    pub lowered: u32,
    pub constant: V,
    pub slopes: SmallVec<[(usize, V); 2]>,
}

impl<V> Stencil<V> {
    fn new(shift: Indices, constant: V) -> Self {
        Self { shift, lowered: lines_where(&shift, |change| change < 0), constant, slopes: SmallVec::new() }
    }
}

/// A template whose coefficients are evaluated.
enum Compiled<V> {
    /// With the positions of those that lower none of some lines, for each set of lines that has been asked for.
    Stencils(Vec<Stencil<V>>, FxHashMap<u32, Vec<usize>>),
    Substitution(Substitution<V>),
}

/// A symmetry at a point.
struct Substitution<V> {
    target: FamilyId,
    propagators: Vec<Form<V>>,
    cut_derivatives: Vec<(usize, Form<V>)>,
}

/// Expands equations, and evaluates the coefficients of each template once.
pub(crate) struct Expander<'a, A: Arithmetic> {
    pub identities: &'a Identities<'a>,
    pub arithmetic: A,
    /// For each family, how each `q_j·∂/∂l_i` acts on each propagator.
    variations: FxHashMap<FamilyId, Vec<Vec<Form<A::Value>>>>,
    /// By the address of the template, which the entry keeps alive.
    compiled: FxHashMap<usize, (Arc<Template>, Compiled<A::Value>)>,
}

impl<'a, A: Arithmetic> Expander<'a, A> {
    pub fn new(identities: &'a Identities<'a>, arithmetic: A) -> Self {
        Self { identities, arithmetic, variations: FxHashMap::default(), compiled: FxHashMap::default() }
    }

    /// The terms within `scope`, whose sum with the others is zero. No integral occurs twice.
    pub fn terms(&mut self, equation: &Equation, scope: Scope) -> Result<Vec<(IntegralKey, A::Value)>> {
        let Equation { template, seed } = equation;
        let address = Arc::as_ptr(template) as usize;
        if !self.compiled.contains_key(&address) {
            let compiled = self.compile(template, seed.family).ok_or_else(pole_at_random_point)?;
            self.compiled.insert(address, (Arc::clone(template), compiled));
        }
        let (_, compiled) = self.compiled.get_mut(&address).expect("it is there by now");
        let (arithmetic, own) = (&mut self.arithmetic, seed.sector());
        let counts = |key: &IntegralKey| {
            let sector = key.sector();
            scope.has(sector) && (sector == own || self.identities.is_nonzero(sector))
        };
        let mut terms = Vec::new();
        match compiled {
            Compiled::Stencils(stencils, sparing) => {
                // On a cut, most terms go since they lower a line that has no dot.
                let without_dots = if scope == Scope::Sector(own) {
                    lines_where(&seed.indices, |index| index == 1)
                } else {
                    0
                };
                let spares = |at: &usize| stencils[*at].lowered & without_dots == 0;
                let positions = sparing
                    .entry(without_dots)
                    .or_insert_with(|| (0..stencils.len()).filter(spares).collect());
                terms.reserve_exact(positions.len());
                for stencil in positions.iter().map(|&at| &stencils[at]) {
                    let key =
                        IntegralKey { indices: shifted(&seed.indices, &stencil.shift), family: seed.family };
                    if counts(&key) {
                        let slopes = stencil.slopes.iter().filter(|(line, _)| seed.indices[*line] != 0);
                        let sum = slopes.fold(stencil.constant.clone(), |sum, (line, slope)| {
                            let index = arithmetic.integer(seed.indices[*line].into());
                            arithmetic.mul_add(&sum, &index, slope)
                        });
                        terms.push((key, sum));
                    }
                }
            }
            Compiled::Substitution(substitution) => {
                let may_lead_on = |key: &IntegralKey| {
                    counts(key) || (scope == Scope::All && self.identities.is_declared_zero(key.sector()))
                };
                terms =
                    substitution.image(arithmetic, seed, &may_lead_on).ok_or_else(pole_at_random_point)?;
                terms.retain(|(key, _)| counts(key));
                let (one, minus_one) = (arithmetic.integer(1), arithmetic.integer(-1));
                match terms.iter_mut().find(|(key, _)| key == seed) {
                    Some((_, value)) => *value = arithmetic.mul_add(value, &one, &minus_one),
                    None => terms.push((*seed, minus_one)),
                }
            }
        }
        terms.retain(|(_, value)| !arithmetic.is_zero(value));
        Ok(terms)
    }

    fn compile(&mut self, template: &Template, family: FamilyId) -> Option<Compiled<A::Value>> {
        match template {
            Template::Divergence(_) | Template::NullProduct(_) => {
                Some(Compiled::Stencils(self.stencils(template, family, 0)?, FxHashMap::default()))
            }
            Template::Symmetry(symmetry) => {
                let derivatives =
                    symmetry.cut_derivatives.iter().map(|(line, form)| Some((*line, self.form(form)?)));
                Some(Compiled::Substitution(Substitution {
                    target: symmetry.target,
                    cut_derivatives: derivatives.collect::<Option<_>>()?,
                    propagators: self.forms(&symmetry.propagators)?,
                }))
            }
        }
    }

    /// The terms of an identity, of which those that lower one of the lines `spared` may be missing. A symmetry has none.
    pub(super) fn stencils(
        &mut self,
        template: &Template,
        family: FamilyId,
        spared: u32,
    ) -> Option<Vec<Stencil<A::Value>>> {
        match template {
            Template::Divergence(field) => self.divergence(field, family, spared),
            Template::NullProduct(product) => {
                let stencil = |(shift, constant)| Stencil::new(shift, constant);
                Some(self.form(&product.form)?.into_iter().map(stencil).collect())
            }
            Template::Symmetry(_) => Some(Vec::new()),
        }
    }

    fn form(&mut self, form: &[Scalar]) -> Option<Form<A::Value>> {
        let field = self.identities.field();
        let shift = |line: usize| std::array::from_fn(|a| -i8::from(a == line && line + 1 < form.len()));
        let terms = form.iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        terms.map(|(line, c)| Some((shift(line), self.arithmetic.scalar(c)?))).collect()
    }

    fn forms(&mut self, forms: &[Vec<Scalar>]) -> Option<Vec<Form<A::Value>>> {
        forms.iter().map(|form| self.form(form)).collect()
    }

    /// The divergence of `c·Dᵐ·D^(−ν)·q_j` is that integrand times `d·δᵢⱼ + Σ (mₐ − νₐ)·(q_j·∂Dₐ/∂l_i)/Dₐ`.
    fn divergence(
        &mut self,
        field: &VectorField,
        family: FamilyId,
        spared: u32,
    ) -> Option<Vec<Stencil<A::Value>>> {
        let data = self.identities.family(family);
        if !self.variations.contains_key(&family) {
            let variations = data.variations.iter().map(|forms| self.forms(forms)).collect::<Option<_>>()?;
            self.variations.insert(family, variations);
        }
        let (arithmetic, momenta) = (&mut self.arithmetic, data.geometry.momenta());
        let (zero, one, dimension) = (arithmetic.integer(0), arithmetic.integer(1), arithmetic.symbol(0));
        let mut stencils: FxHashMap<Indices, Stencil<A::Value>> = FxHashMap::default();
        let mut add =
            |arithmetic: &mut A, shift: Indices, line: Option<usize>, a: &A::Value, b: &A::Value| {
                if spared != 0 && lines_where(&shift, |change| change < 0) & spared != 0 {
                    return;
                }
                let empty = || Stencil::new(shift, zero.clone());
                let Stencil { constant, slopes, .. } = stencils.entry(shift).or_insert_with(empty);
                let sum = line.map_or(constant, |line| {
                    let position = slopes.iter().position(|(other, _)| *other == line).unwrap_or_else(|| {
                        slopes.push((line, zero.clone()));
                        slopes.len() - 1
                    });
                    &mut slopes[position].1
                });
                *sum = arithmetic.mul_add(sum, a, b);
            };
        let spared_lines = Vec::from_iter(Sector::new(family, spared).lines());
        let degree = |term: &PolynomialTerm| spared_lines.iter().map(|&line| term.powers[line]).sum::<i8>();
        // The derivative takes at most one factor off.
        for (operator, term) in field.components.iter().filter(|(_, term)| degree(term) <= 1) {
            let (c, lowered) = (arithmetic.scalar(&term.coefficient)?, term.powers.map(|power| -power));
            if operator / momenta == operator % momenta {
                add(arithmetic, lowered, None, &c, &dimension);
            }
            for (line, form) in self.variations[&family][*operator].iter().enumerate() {
                let mut raised = lowered;
                raised[line] += 1;
                let slope = -i64::from(field.tangent_to >> line & 1 == 0);
                for (part, factor) in [(None, term.powers[line].into()), (Some(line), slope)] {
                    if factor != 0 {
                        let factor = arithmetic.integer(factor);
                        let factor = arithmetic.mul_add(&zero, &factor, &c);
                        form.iter().for_each(|(shift, q)| {
                            add(arithmetic, shifted(&raised, shift), part, &factor, q)
                        });
                    }
                }
            }
        }
        for (line, term) in field.cofactors.iter().filter(|(_, term)| degree(term) == 0) {
            let c = arithmetic.scalar(&term.coefficient)?;
            add(arithmetic, term.powers.map(|power| -power), Some(*line), &c, &one);
        }
        let mut stencils: Vec<_> = stencils.into_values().collect();
        stencils.retain_mut(|stencil| {
            stencil.slopes.retain(|(_, slope)| !arithmetic.is_zero(slope));
            !stencil.slopes.is_empty() || !arithmetic.is_zero(&stencil.constant)
        });
        stencils.sort_unstable_by_key(|stencil| stencil.shift);
        Some(stencils)
    }
}

impl<V: Clone> Substitution<V> {
    /// The image of `seed`: its lines are renamed, and its numerator is multiplied out. A numerator only takes
    /// lines away, so a term goes as soon as `may_lead_on` finds that neither it nor any below it counts.
    fn image(
        &self,
        arithmetic: &mut impl Arithmetic<Value = V>,
        seed: &IntegralKey,
        may_lead_on: &impl Fn(&IntegralKey) -> bool,
    ) -> Option<Vec<(IntegralKey, V)>> {
        let mut terms = self.denominator(arithmetic, seed)?;
        terms.retain(|(key, _)| may_lead_on(key));
        let zero = arithmetic.integer(0);
        for (form, index) in self.propagators.iter().zip(seed.indices) {
            for _ in index..0 {
                let mut product: FxHashMap<IntegralKey, V> = FxHashMap::default();
                for ((key, a), (shift, b)) in pairs(&terms, form) {
                    let key = IntegralKey { indices: shifted(&key.indices, shift), family: self.target };
                    if may_lead_on(&key) {
                        let sum = product.entry(key).or_insert_with(|| zero.clone());
                        *sum = arithmetic.mul_add(sum, a, b);
                    }
                }
                terms = sorted(product);
            }
        }
        Some(terms)
    }

    /// The image of the lines of `seed`, with their dots.
    fn denominator(
        &self,
        arithmetic: &mut impl Arithmetic<Value = V>,
        seed: &IntegralKey,
    ) -> Option<Vec<(IntegralKey, V)>> {
        let line_of = |shift: &Indices| lines_where(shift, |change| change != 0).trailing_zeros() as usize;
        let mut indices = [0; MAX_PROPAGATORS];
        for line in seed.sector().lines() {
            match self.cut_derivatives.iter().find(|(mixed, _)| *mixed == line) {
                None => indices[line_of(&self.propagators[line][0].0)] = seed.indices[line],
                Some((_, form)) => form.iter().for_each(|(shift, _)| indices[line_of(shift)] = 1),
            }
        }
        let zero = arithmetic.integer(0);
        let mut terms = vec![(IntegralKey { indices, family: self.target }, arithmetic.integer(1))];
        // The power ν + 1 of a cut line is −1/ν times the derivative of its power ν, on either side.
        for (line, derivative) in &self.cut_derivatives {
            for power in 1..seed.indices[*line] {
                let mut raised: FxHashMap<IntegralKey, V> = FxHashMap::default();
                for (&(mut key, ref a), (shift, b)) in pairs(&terms, derivative) {
                    let index = &mut key.indices[line_of(shift)];
                    let ratio = arithmetic.rational(&Rational::from_signeds(*index, power))?;
                    let factor = arithmetic.mul_add(&zero, &ratio, b);
                    *index += 1;
                    let sum = raised.entry(key).or_insert_with(|| zero.clone());
                    *sum = arithmetic.mul_add(sum, a, &factor);
                }
                terms = sorted(raised);
            }
        }
        Some(terms)
    }
}

fn pairs<'a, A, B>(left: &'a [A], right: &'a [B]) -> impl Iterator<Item = (&'a A, &'a B)> {
    left.iter().flat_map(move |a| right.iter().map(move |b| (a, b)))
}

fn sorted<V>(terms: FxHashMap<IntegralKey, V>) -> Vec<(IntegralKey, V)> {
    let mut terms: Vec<_> = terms.into_iter().collect();
    terms.sort_unstable_by_key(|(key, _)| key.indices);
    terms
}
