//! From an equation to its terms, in any arithmetic.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Equation, Identities, Rule, VectorField};
use crate::ibp::integral::{FamilyId, Indices, Key, MAX_PROPAGATORS, Sector, lines_where, shifted};
use crate::ibp::scalars::{Arithmetic, Scalar, unlucky};
use crate::{Field, Result};

/// The integrals that count in an elimination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ibp) enum Scope {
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
struct Stencil<V> {
    shift: Indices,
    /// The lines whose power falls.
    lowered: u32,
    constant: V,
    slopes: SmallVec<[(usize, V); 2]>,
}

enum Template<V> {
    Divergence(Vec<Stencil<V>>),
    Symmetry(FamilyId, Vec<Form<V>>),
}

/// Expands equations, and evaluates the coefficients of each rule once.
pub(in crate::ibp) struct Expander<'a, A: Arithmetic> {
    pub identities: &'a Identities<'a>,
    pub arithmetic: A,
    /// For each family, how each `q_j·∂/∂l_i` acts on each propagator.
    variations: FxHashMap<FamilyId, Vec<Vec<Form<A::Value>>>>,
    /// By the address of the rule, which the entry keeps alive.
    templates: FxHashMap<usize, (Arc<Rule>, Template<A::Value>)>,
}

impl<'a, A: Arithmetic> Expander<'a, A> {
    pub fn new(identities: &'a Identities<'a>, arithmetic: A) -> Self {
        Self { identities, arithmetic, variations: FxHashMap::default(), templates: FxHashMap::default() }
    }

    /// The terms within `scope`, whose sum with the others is zero. No integral occurs twice.
    pub fn terms(&mut self, equation: &Equation, scope: Scope) -> Result<Vec<(Key, A::Value)>> {
        let Equation { rule, seed } = equation;
        let address = Arc::as_ptr(rule) as usize;
        if !self.templates.contains_key(&address) {
            let template = self.template(rule, seed.family).ok_or_else(unlucky)?;
            self.templates.insert(address, (Arc::clone(rule), template));
        }
        let (arithmetic, own) = (&mut self.arithmetic, seed.sector());
        let counts = |key: &Key| {
            let sector = key.sector();
            scope.has(sector) && (sector == own || self.identities.role(sector).is_some())
        };
        let mut terms = Vec::new();
        match &self.templates[&address].1 {
            Template::Divergence(stencils) => {
                // On a cut, most terms go by this quick test.
                let fragile = if scope == Scope::Sector(own) {
                    lines_where(&seed.indices, |index| index == 1)
                } else {
                    0
                };
                for stencil in stencils.iter().filter(|stencil| stencil.lowered & fragile == 0) {
                    let key = Key { indices: shifted(&seed.indices, &stencil.shift), family: seed.family };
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
            Template::Symmetry(target, forms) => {
                terms = image(arithmetic, seed, *target, forms, &counts);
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

    fn template(&mut self, rule: &Rule, family: FamilyId) -> Option<Template<A::Value>> {
        match rule {
            Rule::Divergence(field) => self.stencils(field, family).map(Template::Divergence),
            Rule::Symmetry(symmetry) => {
                Some(Template::Symmetry(symmetry.target, self.forms(&symmetry.propagators)?))
            }
        }
    }

    fn forms(&mut self, forms: &[Vec<Scalar>]) -> Option<Vec<Form<A::Value>>> {
        let field = self.identities.field();
        let mut form = |form: &Vec<Scalar>| {
            let shift = |line: usize| std::array::from_fn(|a| -i8::from(a == line && line + 1 < form.len()));
            let terms = form.iter().enumerate().filter(|(_, c)| !field.is_zero(c));
            terms.map(|(line, c)| Some((shift(line), self.arithmetic.scalar(c)?))).collect()
        };
        forms.iter().map(&mut form).collect()
    }

    /// The divergence of `c·Dᵐ·D^(−ν)·q_j` is that integrand times `d·δᵢⱼ + Σ (mₐ − νₐ)·(q_j·∂Dₐ/∂l_i)/Dₐ`.
    fn stencils(&mut self, field: &VectorField, family: FamilyId) -> Option<Vec<Stencil<A::Value>>> {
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
                let empty = || {
                    let lowered = lines_where(&shift, |change| change < 0);
                    Stencil { shift, lowered, constant: zero.clone(), slopes: SmallVec::new() }
                };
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
        for (operator, term) in &field.components {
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
        for (line, term) in &field.cofactors {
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

/// The image of `seed` under a symmetry: its lines are renamed, and its numerator is multiplied out.
fn image<A: Arithmetic>(
    arithmetic: &mut A,
    seed: &Key,
    target: FamilyId,
    forms: &[Form<A::Value>],
    counts: &impl Fn(&Key) -> bool,
) -> Vec<(Key, A::Value)> {
    let mut indices = [0; MAX_PROPAGATORS];
    for (form, index) in forms.iter().zip(seed.indices).filter(|(_, index)| *index > 0) {
        indices = shifted(&indices, &form[0].0.map(|change| -change * index));
    }
    let zero = arithmetic.integer(0);
    let mut terms = vec![(Key { indices, family: target }, arithmetic.integer(1))];
    terms.retain(|(key, _)| counts(key));
    for (form, index) in forms.iter().zip(seed.indices) {
        for _ in index..0 {
            let mut product: FxHashMap<Key, A::Value> = FxHashMap::default();
            for ((key, a), (shift, b)) in
                terms.iter().flat_map(|term| form.iter().map(move |other| (term, other)))
            {
                let key = Key { indices: shifted(&key.indices, shift), family: target };
                // A numerator only takes lines away, so what does not count now never will.
                if counts(&key) {
                    let sum = product.entry(key).or_insert_with(|| zero.clone());
                    *sum = arithmetic.mul_add(sum, a, b);
                }
            }
            terms = product.into_iter().collect();
            terms.sort_unstable_by_key(|(key, _)| key.indices);
        }
    }
    terms
}
