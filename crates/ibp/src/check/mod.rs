//! The check that every table passes before it is returned.
//!
//! At a fresh prime and point, a random combination of the rules, left sides minus right sides, is the *defect*.
//! The solver must supply a *certificate*: equations with weights, whose sum is the defect. This module trusts
//! nothing in it. It derives each equation again from the propagators, as a sum of plain IBP identities or as a
//! change of momenta, adds them up, and shows that each integral that is left is zero.
//!
//! It shares the solver's data types and the arithmetic modulo a prime, and no algorithm. That is why it has a
//! small elimination of its own.

mod equations;
mod failure;
mod family;
mod matrices;
mod parametric;
#[cfg(test)]
mod tests;

use c2z_field::Random;
use c2z_interpolation::Functions;
use c2z_rational::{Rational, reduce};
use equations::IntegralSum;
use failure::{failed, pole};
use family::{FamilyAtPoint, evaluate};
use rayon::prelude::*;

use super::Project;
use super::identities::{Template, WeightedEquations};
use super::integral::{IntegralKey, Target};
use super::preferred::Master;
use crate::tuning::EQUATIONS_AT_A_TIME;
use c2z_algebra::Result;
use c2z_algebra::control::Control;
use c2z_field::Field;
use c2z_prime::PrimeField;

/// A table that has not been checked yet.
pub(crate) struct Claim<'a> {
    pub project: &'a Project,
    /// The value of each symbol that has one. The others are the variables of `functions`.
    pub values: &'a [Option<Rational>],
    pub targets: &'a [Target],
    pub masters: &'a [Master],
    /// For each target, the position of each of its masters, and that of the coefficient in `functions`.
    pub rules: &'a [Vec<(u32, u32)>],
    pub functions: &'a Coefficients<'a>,
}

/// The value of each coefficient at a point, or `None` at a pole.
pub(crate) type Coefficients<'a> = dyn Fn(&PrimeField, &[u64]) -> Vec<Option<u64>> + 'a;

/// Some rules of a table at a random point.
pub(crate) struct Draw<'a> {
    project: &'a Project,
    field: PrimeField,
    seed: u64,
    /// The value of each symbol.
    pub point: Vec<u64>,
    /// A random combination of the left sides minus the right sides.
    pub defect: Vec<(IntegralKey, u64)>,
}

impl<'a> Claim<'a> {
    pub fn draw(&self, field: PrimeField, rules: &[usize], random: &mut Random) -> Result<Draw<'a>> {
        let point = random_point(&field, self.values, random)?;
        let coefficients = (self.functions)(&field, &variables(&point, self.values));
        let (mut defect, mut master_weights) = (Vec::new(), vec![0; self.masters.len()]);
        for &rule in rules {
            let weight = 1 + random.below(field.modulus() - 1);
            for (key, coefficient) in &self.targets[rule].terms {
                defect.push((*key, field.mul(&weight, &evaluate(coefficient, &field, &point)?)));
            }
            for &(master, coefficient) in &self.rules[rule] {
                let term = field.mul(&weight, &coefficients[coefficient as usize].ok_or_else(pole)?);
                master_weights[master as usize] = field.sub(&master_weights[master as usize], &term);
            }
        }
        for (master, weight) in self.masters.iter().zip(master_weights) {
            match master {
                Master::Integral(key) => defect.push((*key, weight)),
                Master::Combination { terms, .. } => {
                    for (key, coefficient) in terms {
                        defect.push((*key, field.mul(&weight, &evaluate(coefficient, &field, &point)?)));
                    }
                }
            }
        }
        Ok(Draw { project: self.project, field, seed: random.word(), point, defect })
    }

    /// Checks that `limit` holds the coefficients of this table, where more of its symbols have `values`.
    pub fn verify_limit(
        &self,
        values: &[Option<Rational>],
        limit: &Functions,
        random: &mut Random,
    ) -> Result<()> {
        let field = PrimeField::random(random);
        let point = random_point(&field, values, random)?;
        let general = (self.functions)(&field, &variables(&point, self.values));
        let special = limit.values(&field, &variables(&point, values));
        if general == special && general.iter().all(Option::is_some) {
            Ok(())
        } else {
            Err(failed("it is not the limit of the general table"))
        }
    }
}

fn random_point(field: &PrimeField, values: &[Option<Rational>], random: &mut Random) -> Result<Vec<u64>> {
    let coordinate = |value: &Option<Rational>| match value {
        Some(number) => reduce(number, field).ok_or_else(pole),
        None => Ok(random.below(field.modulus())),
    };
    values.iter().map(coordinate).collect()
}

/// The coordinates of the symbols that have no value.
fn variables(point: &[u64], values: &[Option<Rational>]) -> Vec<u64> {
    point.iter().zip(values).filter(|(_, value)| value.is_none()).map(|(x, _)| *x).collect()
}

impl Draw<'_> {
    /// Succeeds if the defect is the sum of `certificate` and of integrals that are zero.
    pub fn verify(&self, certificate: &[WeightedEquations], control: &Control) -> Result<()> {
        // The families after the last one in use may even be singular at the values that are set.
        let mut last_used = self.defect.iter().map(|(key, _)| key.family).max();
        for (equation, _) in certificate.iter().flatten() {
            let target = if let Template::Symmetry(symmetry) = &*equation.template {
                Some(symmetry.target)
            } else {
                None
            };
            last_used = last_used.max(Some(equation.seed.family)).max(target);
        }
        let topologies = &self.project.topologies[..last_used.map_or(0, |last| last.index() + 1)];
        let families =
            topologies.iter().map(|topology| FamilyAtPoint::new(topology, self.field, &self.point));
        let families = families.collect::<Result<Vec<_>>>()?;

        let parts: Vec<_> = certificate.iter().flat_map(|part| part.chunks(EQUATIONS_AT_A_TIME)).collect();
        let sums = parts.into_par_iter().map(|part| {
            control.check()?;
            equations::sum(part, &families, self.field, &self.point, self.seed)
        });
        let mut difference = IntegralSum::new(self.field);
        self.defect.iter().for_each(|(key, weight)| difference.add(*key, self.field.neg(weight)));
        for sum in sums.collect::<Result<Vec<_>>>()? {
            sum.terms().for_each(|(key, coefficient)| difference.add(key, coefficient));
        }
        let left = difference.terms().map(|(key, _)| key);
        match parametric::first_nonzero(left, &families, &mut Random::new(self.seed)) {
            None => Ok(()),
            Some(key) => Err(failed(&format!("plain identities leave {}", self.project.integral(&key)))),
        }
    }
}
