//! All templates of a reduction, by family and by sector.

use std::sync::Arc;

use c2z_algebra::{Error, Result};
use rustc_hash::FxHashMap;

use super::Permutations;
use super::template::{NullProduct, Template, VectorField};
use crate::Project;
use crate::family::Geometry;
use crate::integral::{FamilyId, Sector};
use crate::linear::Matrix;
use crate::scalars::{Exact, Point, pole_at_random_point};
use crate::sectors::{SectorKind, Sectors, Symmetry, Tier};

/// The identities of some families, with the values that the user has set for invariants put in.
pub(crate) struct Identities<'a> {
    pub project: &'a Project,
    families: Vec<FamilyTemplates>,
    pub(super) kinds: FxHashMap<Sector, SectorKind<Arc<Template>>>,
    tiers: FxHashMap<Sector, Tier>,
    permutations: FxHashMap<Sector, Permutations>,
    /// The sectors that are reduced where they are, simplest first.
    pub unique: Vec<Sector>,
    /// Whether to choose among them as for a checkpoint of format 1.
    pub as_first_format: bool,
}

/// The templates that hold in every sector of a family.
pub(crate) struct FamilyTemplates {
    pub geometry: Geometry<Exact>,
    /// For each `q_j·∂/∂l_i`, its action on each propagator, as a form in the propagators.
    pub variations: Vec<Matrix<Exact>>,
    pub plain: Vec<Arc<Template>>,
    pub null_products: Vec<Arc<Template>>,
}

impl FamilyTemplates {
    pub fn new(project: &Project, family: FamilyId, values: &Point<Exact>) -> Result<Self> {
        let topology = project.topology(family);
        let geometry = topology.geometry.at(values).ok_or_else(|| {
            Error::Invalid(format!(
                "the propagators of `{}` are singular at the values that are set",
                topology.name
            ))
        })?;
        let operators = (0..geometry.loops).flat_map(|i| (0..geometry.momenta()).map(move |j| (i, j)));
        let variations =
            operators.map(|(i, j)| (0..geometry.size()).map(|a| geometry.variation(a, i, j)).collect());
        let plain =
            VectorField::plain(&geometry).into_iter().map(|field| Arc::new(Template::Divergence(field)));
        let null_products =
            NullProduct::all(&geometry).into_iter().map(Template::NullProduct).map(Arc::new).collect();
        Ok(Self { variations: variations.collect(), plain: plain.collect(), null_products, geometry })
    }
}

impl<'a> Identities<'a> {
    pub fn new(project: &'a Project, sectors: &Sectors, values: &Point<Exact>) -> Result<Self> {
        let Sectors { kinds: sectors, tiers } = sectors;
        let template = |symmetry: &Symmetry| {
            let derivatives =
                symmetry.cut_derivatives.iter().map(|(line, form)| Some((*line, values.row(form)?)));
            Ok(Arc::new(Template::Symmetry(Symmetry {
                target: symmetry.target,
                propagators: values.matrix(&symmetry.propagators).ok_or_else(pole_at_random_point)?,
                momenta: symmetry.momenta.clone(),
                cut_derivatives: derivatives.collect::<Option<_>>().ok_or_else(pole_at_random_point)?,
            })))
        };
        let kinds = sectors.iter().map(|(sector, kind)| match kind {
            SectorKind::Unique { symmetries, renamings, permutations } => {
                let permutations = permutations.iter().map(template).collect::<Result<_>>()?;
                let symmetries = symmetries.iter().map(template).collect::<Result<_>>()?;
                let renamings = renamings
                    .iter()
                    .map(|(other, renaming)| Ok((*other, template(renaming)?)))
                    .collect::<Result<_>>()?;
                Ok((*sector, SectorKind::Unique { symmetries, renamings, permutations }))
            }
            SectorKind::Mapped(image, symmetry) => {
                Ok((*sector, SectorKind::Mapped(*image, template(symmetry)?)))
            }
        });
        let count = sectors.keys().map(|sector| sector.family.index() + 1).max().unwrap_or(0);
        let families = (0..count).map(|family| FamilyTemplates::new(project, FamilyId(family as u8), values));
        let unique = sectors.iter().filter(|(_, kind)| matches!(kind, SectorKind::Unique { .. }));
        let mut identities = Self {
            project,
            families: families.collect::<Result<_>>()?,
            kinds: kinds.collect::<Result<_>>()?,
            tiers: tiers.clone(),
            as_first_format: false,
            unique: unique.map(|(sector, _)| *sector).collect(),
            permutations: FxHashMap::default(),
        };
        let group = |(&sector, kind): (&Sector, &SectorKind<_>)| match kind {
            SectorKind::Unique { permutations, .. } => {
                Some((sector, Permutations::among(permutations, &project.externals.field)?))
            }
            SectorKind::Mapped(..) => None,
        };
        identities.permutations = identities.kinds.iter().filter_map(group).collect();
        Ok(identities)
    }

    pub fn field(&self) -> &'a Exact {
        &self.project.externals.field
    }

    pub fn family(&self, family: FamilyId) -> &FamilyTemplates {
        &self.families[family.index()]
    }

    /// Those that are not zero, in no order.
    pub fn sectors(&self) -> impl Iterator<Item = Sector> {
        self.kinds.keys().copied()
    }

    /// `None` for a zero sector.
    pub fn kind(&self, sector: Sector) -> Option<&SectorKind<Arc<Template>>> {
        self.kinds.get(&sector)
    }

    pub fn is_nonzero(&self, sector: Sector) -> bool {
        self.kinds.contains_key(&sector)
    }

    /// Whether the project calls a sector zero, though its subsectors need not be.
    pub fn is_declared_zero(&self, sector: Sector) -> bool {
        self.project.topology(sector.family).zero_sectors.contains(&sector.mask)
    }

    pub fn tier(&self, sector: Sector) -> Tier {
        self.tiers.get(&sector).copied().unwrap_or(Tier::Declared)
    }

    /// The sectors above the top sectors yield: auxiliary ones to all others, and those that are asked for to the
    /// declared ones of their size.
    pub fn order_of_sectors(&self, sector: Sector) -> impl Ord + use<> {
        let tier = self.tier(sector);
        (tier == Tier::Auxiliary, sector.size, tier, sector)
    }

    /// The sectors of one layer are independent: those of one size that map to others, or the rest of that size.
    pub fn layer(&self, sector: Sector) -> (u8, bool) {
        (sector.size, matches!(self.kind(sector), Some(SectorKind::Mapped(..))))
    }

    /// Whether the Gram determinant of the external momenta vanishes.
    pub fn has_null_products(&self) -> bool {
        self.families.iter().any(|family| !family.null_products.is_empty())
    }

    pub fn without_null_products(mut self) -> Self {
        self.families.iter_mut().for_each(|family| family.null_products.clear());
        self
    }

    /// All templates that are known for a sector before its syzygies.
    pub fn templates(&self, sector: Sector) -> impl Iterator<Item = &Arc<Template>> {
        let family = self.family(sector.family);
        let mapping = match self.kind(sector) {
            Some(SectorKind::Mapped(_, template)) => Some(template),
            _ => None,
        };
        let symmetries = self.symmetries(sector).iter().chain(self.renamings(sector)).chain(mapping);
        let permutations = self.permutations(sector).into_iter().flat_map(Permutations::templates);
        family.plain.iter().chain(&family.null_products).chain(symmetries).chain(permutations)
    }

    pub fn permutations(&self, sector: Sector) -> Option<&Permutations> {
        self.permutations.get(&sector).filter(|_| !self.as_first_format)
    }

    /// The symmetries that take a sector to itself.
    pub fn symmetries(&self, sector: Sector) -> &[Arc<Template>] {
        match self.kind(sector) {
            Some(SectorKind::Unique { symmetries, .. }) => symmetries,
            _ => &[],
        }
    }

    /// The templates of a sector that hold only for seeds without a numerator.
    pub fn renamings(&self, sector: Sector) -> Vec<&Arc<Template>> {
        match self.kind(sector) {
            Some(SectorKind::Unique { renamings, .. }) => {
                renamings.iter().map(|(_, template)| template).collect()
            }
            _ => Vec::new(),
        }
    }
}
