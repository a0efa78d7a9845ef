//! Sums whose terms differ in mass dimension.
//!
//! Such terms never cancel. The part of each dimension is homogeneous, which saves the interpolation a variable. So
//! the parts are reduced as sums of their own, and each coefficient is left as the sum of theirs.

use std::borrow::Cow;
use std::collections::BTreeMap;

use c2z_field::Field;

use super::Reduction;
use crate::integral::{Sum, Target};
use crate::output::{Coefficients, Product};
use crate::project::SymbolValues;
use crate::scalars::Scalar;
use crate::tuning::TERMS_OF_A_LONG_SUM;
use crate::{Project, Table};

/// The parts of some sums. Those of one sum follow each other, and have its name.
pub(crate) struct Parts<'t> {
    pub targets: Cow<'t, [Target]>,
}

impl Reduction<'_> {
    /// `targets` as they are, unless there is a variable to be saved.
    pub fn parts_by_dimension<'t>(&self, targets: &'t [Target], values: &SymbolValues) -> Parts<'t> {
        let project = self.project;
        let is_long = |target: &Target| target.terms.len() >= TERMS_OF_A_LONG_SUM;
        let has_two_invariants = values.len() > 2;
        let may_gain = targets.iter().any(is_long)
            && has_two_invariants
            && !values.fixes_an_invariant()
            && !self.options.layered
            && has_only_squared_masses(project);
        if !may_gain {
            return Parts { targets: Cow::Borrowed(targets) };
        }
        let parts = |target: &Target| {
            let sums = if is_long(target) { by_dimension(project, &target.terms) } else { None };
            let part = |terms: Sum| Target { name: target.name.clone(), terms };
            Vec::from_iter(sums.unwrap_or_else(|| vec![target.terms.clone()]).into_iter().map(part))
        };
        Parts { targets: targets.iter().flat_map(parts).collect() }
    }
}

impl Parts<'_> {
    /// The table of the sums, from that of the parts.
    pub fn added_up(&self, table: Table) -> Table {
        let groups = Vec::from_iter(self.targets.chunk_by(|a, b| a.name == b.name));
        if groups.len() == self.targets.len() {
            return table;
        }
        // Equal coefficients share an output, so only its last use may take it.
        let mut of_parts = table.coefficients.sums(&table.symbols);
        let mut uses = vec![0usize; of_parts.len()];
        table.rules.iter().flatten().for_each(|&(_, output)| uses[output as usize] += 1);
        let (mut rules_of_parts, mut rules, mut sums) = (table.rules.iter(), Vec::new(), Vec::new());
        for group in &groups {
            let mut of_masters: BTreeMap<u32, Vec<Product>> = BTreeMap::new();
            for &(master, output) in rules_of_parts.by_ref().take(group.len()).flatten() {
                let (products, uses) = (&mut of_parts[output as usize], &mut uses[output as usize]);
                *uses -= 1;
                let products = if *uses == 0 { std::mem::take(products) } else { products.clone() };
                of_masters.entry(master).or_default().extend(products);
            }
            let mut rule = Vec::new();
            for (master, products) in of_masters.into_iter().rev() {
                rule.push((master, sums.len() as u32));
                sums.push(products);
            }
            rules.push(rule);
        }
        let targets = groups.iter().map(|group| group[0].name.clone()).collect();
        Table { targets, rules, coefficients: Coefficients::Sums(sums), ..table }
    }
}

/// The terms of each dimension, or `None` if some coefficient has no single one.
fn by_dimension(project: &Project, terms: &Sum) -> Option<Vec<Sum>> {
    let mut parts: BTreeMap<i64, Sum> = BTreeMap::new();
    for (key, coefficient) in terms {
        let powers: i64 = key.indices.iter().copied().map(i64::from).sum();
        let dimension = mass_dimension(project, coefficient)? - 2 * powers;
        parts.entry(dimension).or_default().push((*key, coefficient.clone()));
    }
    Some(parts.into_values().collect())
}

/// Whether every propagator and every external scalar product has the dimension of a squared mass.
fn has_only_squared_masses(project: &Project) -> bool {
    let has = |scalar: &Scalar, dimension: i64| {
        project.externals.field.is_zero(scalar) || mass_dimension(project, scalar) == Some(dimension)
    };
    let is_squared_mass = |form: &Vec<Scalar>| {
        form.split_last().is_some_and(|(constant, rest)| has(constant, 2) && rest.iter().all(|c| has(c, 0)))
    };
    project.externals.gram.iter().flatten().all(|product| has(product, 2))
        && project.topologies.iter().flat_map(|family| &family.geometry.propagators).all(is_squared_mass)
}

/// By the declared dimensions of the symbols. A wrong declaration only costs time.
fn mass_dimension(project: &Project, scalar: &Scalar) -> Option<i64> {
    let of_term = |(exponents, _): (&[u32], _)| -> i64 {
        let pairs = exponents.iter().zip(&project.externals.dimensions);
        pairs.map(|(&exponent, &dimension)| i64::from(exponent) * i64::from(dimension)).sum()
    };
    let common = |dimensions: Vec<i64>| {
        let first = dimensions.first().copied().unwrap_or(0);
        dimensions.iter().all(|&other| other == first).then_some(first)
    };
    let above = common(scalar.numerator().map(of_term).collect())?;
    let below = common(scalar.denominator().into_iter().flatten().map(of_term).collect())?;
    Some(above - below)
}
