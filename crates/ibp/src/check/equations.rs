//! The equations of a certificate, derived again and summed.

use std::sync::Arc;

use c2z_algebra::Result;
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use rustc_hash::FxHashMap;

use super::failure::failed;
use super::family::{FamilyAtPoint, evaluate, evaluate_matrix, terms_of};
use super::matrices::{self, Matrix, from_fn};
use super::parametric;
use crate::identities::{Equation, NullProduct, Template, VectorField};
use crate::integral::{FamilyId, IntegralKey, Sector};
use crate::sectors::Symmetry;

/// Integrals with coefficients.
pub(super) struct IntegralSum {
    field: PrimeField,
    coefficients: FxHashMap<IntegralKey, u64>,
}

impl IntegralSum {
    pub fn new(field: PrimeField) -> Self {
        Self { field, coefficients: FxHashMap::default() }
    }

    pub fn add(&mut self, key: IntegralKey, coefficient: u64) {
        let sum = self.coefficients.entry(key).or_default();
        *sum = self.field.add(sum, &coefficient);
    }

    /// Adds `weight` times the integral `key` with a form in its numerator.
    fn add_multiplied(
        &mut self,
        key: IntegralKey,
        weight: u64,
        form: &[(usize, u64)],
        family: &FamilyAtPoint<'_>,
    ) {
        for (line, coefficient) in form {
            let mut key = key;
            if *line < family.propagators.len() {
                key.indices[*line] -= 1;
            }
            self.add(key, self.field.mul(&weight, coefficient));
        }
    }

    /// Those that are not zero.
    pub fn terms(&self) -> impl Iterator<Item = (IntegralKey, u64)> {
        self.coefficients.iter().map(|(key, value)| (*key, *value)).filter(|&(_, value)| value != 0)
    }
}

/// The sum of `equations`, unless one of them cannot be derived.
pub(super) fn sum(
    equations: &[(Equation, u64)],
    families: &[FamilyAtPoint<'_>],
    field: PrimeField,
    point: &[u64],
    random_seed: u64,
) -> Result<IntegralSum> {
    let mut groups: FxHashMap<_, (&Template, Vec<(IntegralKey, u64)>)> = FxHashMap::default();
    for (Equation { template, seed }, weight) in equations {
        let group = groups.entry((Arc::as_ptr(template), seed.sector())).or_insert((template, Vec::new()));
        group.1.push((*seed, *weight));
    }
    let mut summer =
        Summer { families, field, point, sum: IntegralSum::new(field), plain: FxHashMap::default() };
    for ((_, sector), (template, seeds)) in groups {
        match template {
            Template::Divergence(vector_field) => {
                summer.collect_plain(vector_field, sector.family, &seeds)?
            }
            Template::NullProduct(product) => summer.add_null_product(product, sector.family, &seeds)?,
            Template::Symmetry(symmetry) => {
                summer.add_symmetry(symmetry, sector, &seeds, &mut Random::new(random_seed))?
            }
        }
    }
    for (seed, weights) in std::mem::take(&mut summer.plain) {
        summer.add_plain(seed, &weights);
    }
    Ok(summer.sum)
}

struct Summer<'a> {
    families: &'a [FamilyAtPoint<'a>],
    field: PrimeField,
    point: &'a [u64],
    sum: IntegralSum,
    /// Plain identities that are still to be added: for each seed, the weight of each `∂/∂l_i·q_j`.
    plain: FxHashMap<IntegralKey, Vec<u64>>,
}

impl Summer<'_> {
    /// A monomial in a vector field only moves the seed of a plain identity. So it does not matter here whether
    /// the field is a syzygy.
    fn collect_plain(
        &mut self,
        vector_field: &VectorField,
        family: FamilyId,
        seeds: &[(IntegralKey, u64)],
    ) -> Result<()> {
        let (field, operators) = (self.field, self.families[family.index()].derivatives.len());
        for (operator, term) in &vector_field.components {
            let coefficient = evaluate(&term.coefficient, &field, self.point)?;
            for &(mut seed, weight) in seeds {
                seed.indices.iter_mut().zip(term.powers).for_each(|(index, power)| *index -= power);
                let sum = &mut self.plain.entry(seed).or_insert_with(|| vec![0; operators])[*operator];
                *sum = field.add(sum, &field.mul(&weight, &coefficient));
            }
        }
        Ok(())
    }

    /// `∂/∂l_i·q_j` multiplies the integrand with the powers ν by `d·δᵢⱼ − Σ νₐ·(q_j·∂Dₐ/∂l_i)/Dₐ`.
    fn add_plain(&mut self, seed: IntegralKey, weights: &[u64]) {
        let (field, family) = (self.field, &self.families[seed.family.index()]);
        let (dimension, size) = (self.point[0], family.propagators.len());
        let trace = matrices::total(&field, weights.iter().copied().step_by(family.momenta() + 1));
        self.sum.add(seed, field.mul(&dimension, &trace));
        let (weights, mut derivative) = (terms_of(weights), vec![0; size + 1]);
        for line in (0..size).filter(|&line| seed.indices[line] != 0) {
            derivative.fill(0);
            for (operator, weight) in &weights {
                for (other, coefficient) in &family.derivatives[*operator][line] {
                    derivative[*other] = field.add(&derivative[*other], &field.mul(weight, coefficient));
                }
            }
            let mut raised = seed;
            raised.indices[line] += 1;
            let factor = field.integer(-i64::from(seed.indices[line]));
            self.sum.add_multiplied(raised, factor, &terms_of(&derivative), family);
        }
    }

    fn add_null_product(
        &mut self,
        product: &NullProduct,
        family: FamilyId,
        seeds: &[(IntegralKey, u64)],
    ) -> Result<()> {
        let family = &self.families[family.index()];
        let momentum =
            evaluate_matrix(std::slice::from_ref(&product.null_momentum), &self.field, self.point)?.concat();
        if family.gram.iter().any(|row| self.field.dot(row, &momentum) != 0) {
            return Err(failed("a momentum is not orthogonal to the external ones"));
        }
        let form = terms_of(&family.form(|i, j| match j.checked_sub(family.loops) {
            Some(leg) if i == product.loop_momentum => momentum[leg],
            _ => 0,
        }));
        seeds.iter().for_each(|&(seed, weight)| self.sum.add_multiplied(seed, weight, &form, family));
        Ok(())
    }

    /// Adds the image of each seed, minus the seed.
    fn add_symmetry(
        &mut self,
        symmetry: &Symmetry,
        sector: Sector,
        seeds: &[(IntegralKey, u64)],
        random: &mut Random,
    ) -> Result<()> {
        let field = self.field;
        let (source, target) =
            (&self.families[sector.family.index()], &self.families[symmetry.target.index()]);
        let is_renaming = symmetry.momenta.is_empty();
        let images = if is_renaming {
            evaluate_matrix(&symmetry.propagators, &field, self.point)?
        } else {
            substitute(source, target, &evaluate_matrix(&symmetry.momenta, &field, self.point)?)
                .ok_or_else(|| failed("a change of momenta changes the measure or the kinematics"))?
        };
        let lines = LineMap::new(source, target, sector, &images)
            .ok_or_else(|| failed("a symmetry does not take lines to lines"))?;
        if is_renaming {
            let partner = |line: usize| images[line].iter().position(|&c| c == 1).unwrap_or(line);
            let is_renamed = |line: usize| terms_of(&images[line]) == [(partner(line), 1)];
            let holds = seeds.iter().all(|(seed, _)| seed.indices.iter().all(|&index| index >= 0))
                && sector.lines().all(is_renamed)
                && parametric::have_equal_polynomials([source, target], sector, partner, random);
            if !holds {
                return Err(failed("a renaming of lines changes the integral"));
            }
        }
        let numerators: Vec<_> = images.iter().map(|image| terms_of(image)).collect();
        let mut denominators = Vec::new();
        for &(seed, weight) in seeds {
            self.sum.add(seed, field.neg(&weight));
            let image = lines.image(&field, &seed, symmetry.target);
            denominators.extend(image.terms().map(|(key, c)| (seed, key, field.mul(&weight, &c))));
        }
        let image = times_numerators(&mut denominators, &numerators, target);
        image.terms().for_each(|(key, coefficient)| self.sum.add(key, coefficient));
        Ok(())
    }
}

/// Each of `terms` has a seed, the image of its denominator, and a weight. This multiplies the images by those of
/// the seeds' numerators and sums them, by Horner's scheme in the last of `numerators` and then in the others.
fn times_numerators(
    terms: &mut [(IntegralKey, IntegralKey, u64)],
    numerators: &[Vec<(usize, u64)>],
    target: &FamilyAtPoint<'_>,
) -> IntegralSum {
    let mut sum = IntegralSum::new(target.field);
    let Some(line) =
        (0..numerators.len()).rfind(|&line| terms.iter().any(|(seed, ..)| seed.indices[line] < 0))
    else {
        terms.iter().for_each(|&(_, key, weight)| sum.add(key, weight));
        return sum;
    };
    let power = |(seed, ..): &(IntegralKey, IntegralKey, u64)| -seed.indices[line].min(0);
    terms.sort_unstable_by_key(power);
    let mut rest = terms;
    for exponent in (0..=rest.last().map_or(0, power)).rev() {
        let (lower, these) = rest.split_at_mut(rest.partition_point(|term| power(term) < exponent));
        let mut next = times_numerators(these, &numerators[..line], target);
        sum.terms().for_each(|(key, weight)| next.add_multiplied(key, weight, &numerators[line], target));
        (sum, rest) = (next, lower);
    }
    sum
}

/// Each propagator of `source` as a form in those of `target`, if replacing the momenta by the rows of `momenta`
/// keeps the measure and the scalar products of the external momenta.
fn substitute(source: &FamilyAtPoint<'_>, target: &FamilyAtPoint<'_>, momenta: &Matrix) -> Option<Matrix> {
    let (field, loops, legs) = (&source.field, source.loops, source.gram.len());
    if target.loops != loops {
        return None;
    }
    let (_, jacobian) = matrices::invert(field, &from_fn(loops, loops, |i, j| momenta[i][j]))?;
    let transposed_legs = from_fn(legs, legs, |i, j| momenta[loops + j][loops + i]);
    let is_symmetry = field.mul(&jacobian, &jacobian) == 1
        && momenta[loops..].iter().all(|leg| leg[..loops].iter().all(|&c| c == 0))
        && matrices::pull_back(field, &target.gram, &transposed_legs) == source.gram;
    let image = |(quadratic, constant): &(Matrix, u64)| {
        let quadratic = matrices::pull_back(field, quadratic, momenta);
        let mut form = target.form(|i, j| quadratic[i][j]);
        let last = form.len() - 1;
        form[last] = field.add(&form[last], constant);
        form
    };
    is_symmetry.then(|| source.propagators.iter().map(image).collect())
}

/// Where a symmetry takes the lines of a sector.
struct LineMap {
    /// Each line that is not cut becomes another such line, with the factor +1.
    uncut: Vec<(usize, usize)>,
    /// The cut lines of the source and of the target.
    cuts: [Vec<usize>; 2],
    /// The target's cut lines in those of the source. Its determinant is ±1, so the delta functions stay.
    inverse_mixing: Matrix,
}

impl LineMap {
    fn new(
        source: &FamilyAtPoint<'_>,
        target: &FamilyAtPoint<'_>,
        sector: Sector,
        images: &Matrix,
    ) -> Option<Self> {
        let (field, size) = (&source.field, target.propagators.len());
        let partner = |line: usize| match terms_of(&images[line])[..] {
            [(partner, 1)] if partner < size && !target.is_cut(partner) => Some((line, partner)),
            _ => None,
        };
        let uncut =
            sector.lines().filter(|&line| !source.is_cut(line)).map(partner).collect::<Option<_>>()?;
        let from: Vec<_> = sector.lines().filter(|&line| source.is_cut(line)).collect();
        let to: Vec<_> = (0..size).filter(|&line| target.is_cut(line)).collect();
        let stays_on_cut =
            |&line: &usize| terms_of(&images[line]).iter().all(|(other, _)| to.contains(other));
        if from.len() != to.len() || !from.iter().all(stays_on_cut) {
            return None;
        }
        let (inverse_mixing, jacobian) =
            matrices::invert(field, &from_fn(to.len(), to.len(), |a, b| images[from[a]][to[b]]))?;
        (field.mul(&jacobian, &jacobian) == 1).then_some(Self { uncut, cuts: [from, to], inverse_mixing })
    }

    /// The image of the denominator of `seed`. A cut line with the power ν + 1 is `(−∂)^ν δ/ν!`.
    fn image(&self, field: &PrimeField, seed: &IntegralKey, family: FamilyId) -> IntegralSum {
        let [from, to] = &self.cuts;
        let mut start = IntegralKey { indices: Default::default(), family };
        self.uncut.iter().for_each(|&(line, partner)| start.indices[partner] = seed.indices[line]);
        to.iter().for_each(|&line| start.indices[line] = 1);
        let mut image = IntegralSum::new(*field);
        image.add(start, 1);
        for (a, &line) in from.iter().enumerate() {
            for order in 1..seed.indices[line] {
                let (mut derivative, share) =
                    (IntegralSum::new(*field), field.inv(&(order as u64)).unwrap_or_default());
                for ((mut key, coefficient), b) in
                    image.terms().flat_map(|term| (0..to.len()).map(move |b| (term, b)))
                {
                    let factors = [self.inverse_mixing[b][a], key.indices[to[b]] as u64, share];
                    key.indices[to[b]] += 1;
                    derivative.add(
                        key,
                        factors.iter().fold(coefficient, |product, factor| field.mul(&product, factor)),
                    );
                }
                image = derivative;
            }
        }
        image
    }
}
