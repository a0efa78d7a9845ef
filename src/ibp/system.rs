//! The chosen equations in exact form, with the symmetries substituted.
//!
//! A symmetry only says what one integral is in terms of simpler ones. Putting that into the identities leaves
//! nothing to solve, so it stays as an equation only where that integral is asked for.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::identities::{Equation, Expander, Scope};
use super::integral::Key;
use super::learn::{Context, Stage};
use super::scalars::{Exact, Point, Scalar};
use crate::{Field, Result};

/// Integrals with their coefficients, the most complex first.
type Terms = Vec<(Key, Scalar)>;

/// The number of equations of `stages` that stay when the symmetries are substituted.
pub(super) fn size(context: &Context<'_>, stages: &[Stage], asked: &[Key]) -> Result<usize> {
    let asked: FxHashSet<_> = asked.iter().collect();
    let size = |stage: &Stage| {
        let symmetries: Vec<_> =
            stage.equations.iter().filter(|equation| equation.is_symmetry()).cloned().collect();
        let identities = stage.equations.len() - symmetries.len();
        Ok(identities
            + context.unknowns(stage.scope, symmetries)?.iter().filter(|key| asked.contains(key)).count())
    };
    stages.iter().map(size).sum()
}

/// What stays of the independent `equations` at `point`, simplest first.
pub(super) fn expand(
    context: &Context<'_>,
    point: &Point<Exact>,
    equations: &[Equation],
    asked: &[Key],
) -> Result<Vec<Terms>> {
    let (field, asked) = (&point.field, asked.iter().collect::<FxHashSet<_>>());
    let mut expander = Expander::new(context.identities, point);
    let (symmetries, identities): (Vec<_>, Vec<_>) =
        equations.iter().partition(|equation| equation.is_symmetry());
    let (mut images, mut system) = (FxHashMap::default(), Vec::new());
    for (done, equation) in symmetries.into_iter().chain(identities).enumerate() {
        context.control.report("expanding equations", done as u64, Some(equations.len() as u64))?;
        let terms = substitute(field, expander.terms(equation, Scope::All)?, &images);
        let Some(((lead, factor), rest)) = terms.split_first() else { continue };
        if equation.is_symmetry() {
            let image = rest.iter().filter_map(|(key, c)| Some((*key, field.div(&field.neg(c), factor)?)));
            images.insert(*lead, image.collect());
        }
        if !equation.is_symmetry() || asked.contains(lead) {
            system.push(terms);
        }
    }
    system.sort_by_cached_key(|terms| terms[0].0.weight());
    Ok(system)
}

fn substitute(field: &Exact, terms: Terms, images: &FxHashMap<Key, Terms>) -> Terms {
    let mut open: BTreeMap<_, _> = terms.into_iter().map(|term| (term.0.weight(), term)).collect();
    let mut result = Vec::new();
    while let Some((_, (key, factor))) = open.pop_last() {
        match images.get(&key) {
            _ if field.is_zero(&factor) => {}
            None => result.push((key, factor)),
            Some(image) => {
                for (key, coefficient) in image {
                    let (_, sum) = open.entry(key.weight()).or_insert_with(|| (*key, field.zero()));
                    *sum = field.add(sum, &field.mul(&factor, coefficient));
                }
            }
        }
    }
    result
}
