//! The chosen equations in exact form, with the symmetries substituted.
//!
//! A symmetry only says what one integral is in terms of simpler ones. Putting that into the identities leaves
//! nothing to solve, so it stays as an equation only where that integral is asked for.

use std::collections::BTreeMap;

use c2z_algebra::parallel::with_threads;
use c2z_algebra::{Error, Result};
use c2z_field::Field;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::attempt::{Attempt, with_retries};
use crate::identities::{Equation, Expander, Scope};
use crate::integral::IntegralKey;
use crate::learn::{LearnError, NumericIdentities, Stage, needed_equations, unknowns_of};
use crate::preferred::{Master, with_integrals_of};
use crate::scalars::{Arithmetic, Exact, Point, Scalar};
use crate::sectors::Region;
use crate::{Integral, Options, Project, System};

/// Integrals with their coefficients, the most complex first.
type Terms = Vec<(IntegralKey, Scalar)>;

impl Project {
    /// Independent equations that reduce `targets`, and no others. Symmetries are substituted, so one appears
    /// as an equation only if it is solved for a target. Each preferred combination adds its definition.
    ///
    /// ```
    /// use c2z::ibp::{Options, Project};
    ///
    /// # std::env::set_current_dir("../..").unwrap();
    /// let project = Project::load("examples/families/box1l")?;
    /// let system = project.system(&project.parse_integrals("box1l[2,0,0,0]")?, &Options::new())?;
    /// assert_eq!(system.equations.len(), 1);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn system(&self, targets: &[Integral], options: &Options) -> Result<System> {
        let options = &Options { wants_few_equations: true, ..options.clone() };
        let preferred = self.checked_masters(&options.preferred)?;
        let targets = self.targets(targets)?;
        let keys: Vec<_> = targets.iter().flat_map(|target| &target.terms).map(|(key, _)| *key).collect();
        let mut keys = with_integrals_of(&keys, &preferred);
        let mut seen = FxHashSet::default();
        keys.retain(|key| seen.insert(*key));
        let point = self.point_of_values(options)?;
        let equations = with_threads(options.threads, || {
            with_retries(self, &Region::around(self, &keys), options, |attempt| {
                exact_equations(attempt, &point, &keys)
            })
        })?;

        let text = |(key, coefficient): &(IntegralKey, Scalar)| {
            (self.integral(key), point.field.format(coefficient))
        };
        let mut equations: Vec<_> = equations.iter().map(|terms| terms.iter().map(text).collect()).collect();
        // A target that partial fractions split, or that is spelt with the added propagators, gets its definition.
        for target in targets
            .iter()
            .filter(|target| self.key(&target.name).map_or(true, |key| self.integral(&key) != target.name))
        {
            let pole = || Error::Invalid(format!("{} has a pole at the values that are set", target.name));
            let mut definition = self.written_at(&point, &target.terms).ok_or_else(pole)?;
            definition.insert(0, (target.name.clone(), "-1".to_owned()));
            equations.push(definition);
        }
        for master in &preferred {
            if !master.roots().is_empty() {
                return Err(Error::Invalid(
                    "a system has rational coefficients, so it takes no master with a square root".to_owned(),
                ));
            }
            let Master::Combination { terms, .. } = master else { continue };
            let mut definition = self.written_at(&point, terms).ok_or_else(|| self.pole_of(master))?;
            definition.push((self.master_name(master), "-1".to_owned()));
            equations.push(definition);
        }
        Ok(System { equations })
    }

    /// `terms` as a [`System`] has them, unless a coefficient has a pole at `point`.
    pub(crate) fn written_at(
        &self,
        mut point: &Point<Exact>,
        terms: &[(IntegralKey, Scalar)],
    ) -> Option<Vec<(Integral, String)>> {
        let term = |(key, coefficient): &(IntegralKey, Scalar)| {
            let value = point.scalar(coefficient)?;
            Some((self.integral(key), point.field.format(&value)))
        };
        terms.iter().map(term).collect()
    }
}

fn exact_equations(
    attempt: &mut Attempt<'_>,
    point: &Point<Exact>,
    keys: &[IntegralKey],
) -> Result<Vec<Terms>, LearnError> {
    let stages = attempt.learn(keys)?;
    let mut equations: Vec<_> = stages.iter().rev().flat_map(|stage| stage.equations.clone()).collect();
    let numeric = attempt.at_a_fresh_point();
    // The relations among masters may repeat what the sectors have.
    if stages.last().is_some_and(|relations| !relations.equations.is_empty()) {
        let requested = numeric.random_sum(keys.iter().copied(), &mut attempt.random);
        equations = needed_equations(&numeric, equations, &requested)?;
    }
    Ok(expand(&numeric, point, &equations, keys)?)
}

/// The number of equations of `stages` that stay when the symmetries are substituted.
pub(super) fn count_equations(
    numeric: &NumericIdentities<'_>,
    stages: &[Stage],
    asked: &[IntegralKey],
) -> Result<usize> {
    let asked: FxHashSet<_> = asked.iter().collect();
    let size = |stage: &Stage| {
        let symmetries: Vec<_> =
            stage.equations.iter().filter(|equation| equation.is_symmetry()).cloned().collect();
        let identities = stage.equations.len() - symmetries.len();
        Ok(identities
            + unknowns_of(numeric, stage.scope, symmetries)?.iter().filter(|key| asked.contains(key)).count())
    };
    stages.par_iter().map(size).sum()
}

/// What stays of the independent `equations` at `point`, simplest first.
fn expand(
    numeric: &NumericIdentities<'_>,
    point: &Point<Exact>,
    equations: &[Equation],
    asked: &[IntegralKey],
) -> Result<Vec<Terms>> {
    let (field, asked) = (&point.field, asked.iter().collect::<FxHashSet<_>>());
    let mut expander = Expander::new(numeric.identities, point);
    let (symmetries, identities): (Vec<_>, Vec<_>) =
        equations.iter().partition(|equation| equation.is_symmetry());
    let (mut images, mut system) = (FxHashMap::default(), Vec::new());
    for (done, equation) in symmetries.into_iter().chain(identities).enumerate() {
        numeric.control.report("expanding equations", done as u64, Some(equations.len() as u64))?;
        let terms = substitute(numeric, expander.terms(equation, Scope::All)?, &images);
        let Some(((lead, factor), rest)) = terms.split_first() else { continue };
        if equation.is_symmetry() {
            let image = rest.iter().filter_map(|(key, c)| Some((*key, field.div(&field.neg(c), factor)?)));
            images.insert(*lead, image.collect());
        }
        if !equation.is_symmetry() || asked.contains(lead) {
            system.push(terms);
        }
    }
    system.sort_by_cached_key(|terms| numeric.order(&terms[0].0));
    Ok(system)
}

/// Replaces each integral that has an image, from the most complex down.
fn substitute(
    numeric: &NumericIdentities<'_>,
    terms: Terms,
    images: &FxHashMap<IntegralKey, Terms>,
) -> Terms {
    let field = numeric.identities.field();
    let mut open: BTreeMap<_, _> = terms.into_iter().map(|term| (numeric.order(&term.0), term)).collect();
    let mut result = Vec::new();
    while let Some((_, (key, factor))) = open.pop_last() {
        match images.get(&key) {
            _ if field.is_zero(&factor) => {}
            None => result.push((key, factor)),
            Some(image) => {
                for (key, coefficient) in image {
                    let (_, sum) = open.entry(numeric.order(key)).or_insert_with(|| (*key, field.zero()));
                    *sum = field.add(sum, &field.mul(&factor, coefficient));
                }
            }
        }
    }
    result
}
