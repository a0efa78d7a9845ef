//! The identities of a project: plain ones, those from syzygies, and symmetries. A rule is exact; an
//! expander puts in a seed and a point.

mod expander;
mod rule;
mod syzygy;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use c2z_field::Random;
pub(super) use expander::{Expander, Scope};
pub(super) use rule::{Equation, Rule, VectorField};
use rustc_hash::FxHashMap;
pub(super) use syzygy::Module;

use super::family::Geometry;
use super::integral::{FamilyId, Sector};
use super::linear::Matrix;
use super::scalars::{Exact, Point};
use super::sectors::{Role, Symmetry, classify};
use super::{Options, Project};
use crate::{Error, Result};

/// The identities of some families, with the values that the user has set for invariants put in.
pub(super) struct Identities<'a> {
    pub project: &'a Project,
    families: Vec<FamilyRules>,
    roles: FxHashMap<Sector, Role<Arc<Rule>>>,
    /// The sectors that are reduced where they are, simplest first.
    pub unique: Vec<Sector>,
}

pub(super) struct FamilyRules {
    pub geometry: Geometry<Exact>,
    /// For each `q_j·∂/∂l_i`, its action on each propagator, as a form in the propagators.
    pub variations: Vec<Matrix<Exact>>,
    pub plain: Vec<Arc<Rule>>,
}

impl FamilyRules {
    pub fn new(project: &Project, family: FamilyId, values: &Point<Exact>) -> Result<Self> {
        let topology = project.topology(family);
        let geometry = values.geometry(&topology.geometry).ok_or_else(|| {
            Error::Invalid(format!(
                "the propagators of `{}` are singular at the values that are set",
                topology.name
            ))
        })?;
        let operators = (0..geometry.loops).flat_map(|i| (0..geometry.momenta()).map(move |j| (i, j)));
        let variations =
            operators.map(|(i, j)| (0..geometry.size()).map(|a| geometry.variation(a, i, j)).collect());
        let plain = VectorField::plain(&geometry).into_iter().map(|field| Arc::new(Rule::Divergence(field)));
        Ok(Self { variations: variations.collect(), plain: plain.collect(), geometry })
    }
}

/// The sectors that the integrals of `families` reduce through, for generic invariants. Their symmetries stay
/// finite at `values`.
pub(super) fn sectors(
    project: &Project,
    families: &BTreeSet<FamilyId>,
    values: &Point<Exact>,
    options: &Options,
    random: &mut Random,
) -> Result<BTreeMap<Sector, Role<Symmetry>>> {
    let is_usable = |symmetry: &Symmetry| values.matrix(&symmetry.momenta).is_some();
    let point = Point::random_wide(project.externals.symbols.len(), random);
    let count = families.last().map_or(0, |last| last.index() + 1);
    let all = classify(project, count, &point, options.symmetries.then_some(&is_usable), &options.control)?;
    let mut reached = BTreeSet::new();
    let mut kept = BTreeMap::new();
    for (sector, role) in all.into_iter().rev() {
        if families.contains(&sector.family) || reached.contains(&sector) {
            reached.extend(sector.children());
            match &role {
                Role::Mapped(image, _) => _ = reached.insert(*image),
                Role::Unique { twins, .. } => reached.extend(twins.iter().map(|(twin, _)| twin)),
            }
            kept.insert(sector, role);
        }
    }
    Ok(kept)
}

impl<'a> Identities<'a> {
    pub fn new(
        project: &'a Project,
        sectors: &BTreeMap<Sector, Role<Symmetry>>,
        values: &Point<Exact>,
    ) -> Result<Self> {
        let rule = |symmetry: &Symmetry| {
            let propagators = values.matrix(&symmetry.propagators).ok_or_else(super::scalars::unlucky)?;
            Ok(Arc::new(Rule::Symmetry(Symmetry { propagators, ..symmetry.clone() })))
        };
        let roles = sectors.iter().map(|(sector, role)| match role {
            Role::Unique { symmetries, twins } => {
                let symmetries = symmetries.iter().map(rule).collect::<Result<_>>()?;
                let twins = twins
                    .iter()
                    .map(|(twin, renaming)| Ok((*twin, rule(renaming)?)))
                    .collect::<Result<_>>()?;
                Ok((*sector, Role::Unique { symmetries, twins }))
            }
            Role::Mapped(image, symmetry) => Ok((*sector, Role::Mapped(*image, rule(symmetry)?))),
        });
        let count = sectors.keys().map(|sector| sector.family.index() + 1).max().unwrap_or(0);
        let families = (0..count).map(|family| FamilyRules::new(project, FamilyId(family as u8), values));
        let unique = sectors.iter().filter(|(_, role)| matches!(role, Role::Unique { .. }));
        Ok(Self {
            project,
            families: families.collect::<Result<_>>()?,
            roles: roles.collect::<Result<_>>()?,
            unique: unique.map(|(sector, _)| *sector).collect(),
        })
    }

    pub fn field(&self) -> &'a Exact {
        &self.project.externals.field
    }

    pub fn family(&self, family: FamilyId) -> &FamilyRules {
        &self.families[family.index()]
    }

    /// Those that are not zero, in no order.
    pub fn sectors(&self) -> impl Iterator<Item = Sector> {
        self.roles.keys().copied()
    }

    /// `None` for a zero sector.
    pub fn role(&self, sector: Sector) -> Option<&Role<Arc<Rule>>> {
        self.roles.get(&sector)
    }

    /// The symmetries that take a sector to itself.
    pub fn symmetries(&self, sector: Sector) -> &[Arc<Rule>] {
        match self.role(sector) {
            Some(Role::Unique { symmetries, .. }) => symmetries,
            _ => &[],
        }
    }

    /// The rules of a sector that hold only for seeds without a numerator.
    pub fn twins(&self, sector: Sector) -> Vec<&Arc<Rule>> {
        match self.role(sector) {
            Some(Role::Unique { twins, .. }) => twins.iter().map(|(_, rule)| rule).collect(),
            _ => Vec::new(),
        }
    }
}
