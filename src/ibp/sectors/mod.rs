//! Which sectors are zero, and which are the same up to a change of momenta. Both are decided for generic
//! invariants, so they hold at any values.

mod momentum_map;
mod symanzik;
mod symmetries;

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
pub(super) use symanzik::Symanzik;
use symmetries::Search;
pub(super) use symmetries::Symmetry;

use super::Project;
use super::integral::{FamilyId, Sector};
use super::scalars::{Point, unlucky};
use crate::control::Control;
use crate::{Error, PrimeField, Result};

const MAX_SECTORS: usize = 1 << 18;

/// What symmetries say about a sector that is not zero.
#[derive(Clone, Debug)]
pub(super) enum Role<S> {
    /// Its integrals are reduced where they are.
    Unique {
        /// They take the sector to itself.
        symmetries: Vec<S>,
        /// Renamings of the lines that no change of momenta gives, but that turn U + F into that of this sector
        /// or a simpler one. They hold for integrals without a numerator, such as products of bubbles.
        twins: Vec<(Sector, S)>,
    },
    /// A symmetry takes it to a simpler, unique sector.
    Mapped(Sector, S),
}

impl<S> Role<S> {
    /// Of a sector without symmetries.
    pub fn plain() -> Self {
        Self::Unique { symmetries: Vec::new(), twins: Vec::new() }
    }
}

/// The sectors of the first `families` families that are not zero.
pub(super) fn classify(
    project: &Project,
    families: usize,
    point: &Point<PrimeField>,
    is_usable: Option<&(dyn Fn(&Symmetry) -> bool + Sync)>,
    control: &Control,
) -> Result<BTreeMap<Sector, Role<Symmetry>>> {
    let numeric = project.topologies[..families].iter().map(|topology| point.geometry(&topology.geometry));
    let numeric: Vec<_> = numeric.collect::<Option<_>>().ok_or_else(unlucky)?;
    let mut polynomials = BTreeMap::new();
    for (family, geometry) in numeric.iter().enumerate() {
        let family = FamilyId(family as u8);
        let topology = project.topology(family);
        let mut open: Vec<_> = topology.top_sectors.iter().map(|&mask| Sector::new(family, mask)).collect();
        let whole =
            Symanzik::new(geometry, Sector::new(family, open.iter().fold(0, |mask, top| mask | top.mask)));
        // The subsectors of a zero sector are zero.
        while let Some(sector) = open.pop() {
            if polynomials.contains_key(&sector) || topology.excludes(sector.mask) {
                continue;
            }
            control.report("sectors", polynomials.len() as u64, None)?;
            if polynomials.len() == MAX_SECTORS {
                return Err(Error::Limit(format!(
                    "more than {MAX_SECTORS} sectors; give `top_level_sectors`"
                )));
            }
            let polynomial = Some(whole.restrict(sector)).filter(|polynomial| !polynomial.is_scaleless());
            open.extend(polynomial.iter().flat_map(|_| sector.children()));
            polynomials.insert(sector, polynomial.map(|polynomial| polynomial.shape(topology.cuts)));
        }
    }
    let shapes = polynomials.iter().filter_map(|(sector, shape)| Some((*sector, shape.as_ref()?)));
    let Some(is_usable) = is_usable.filter(|_| families > 0) else {
        return Ok(shapes.map(|(sector, _)| (sector, Role::plain())).collect());
    };
    let search = Search::new(project, &numeric, point, is_usable).ok_or_else(unlucky)?;
    let mut classes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (sector, shape) in shapes {
        let loops = numeric[sector.family.index()].loops;
        classes.entry((loops, sector.size, shape.summary())).or_default().push((sector, shape));
    }
    let roles = classes.into_par_iter().map(|(_, class)| {
        let (mut unique, mut roles) = (Vec::new(), Vec::new());
        for (sector, shape) in class {
            control.check()?;
            let image = unique
                .iter()
                .find_map(|&(to, its)| Some(Role::Mapped(to, search.between((sector, shape), (to, its))?)));
            let role = image.unwrap_or_else(|| {
                let (symmetries, mut twins) = search.within(sector, shape);
                twins.extend(unique.iter().find_map(|&other| search.twin((sector, shape), other)));
                unique.push((sector, shape));
                Role::Unique { symmetries, twins }
            });
            roles.push((sector, role));
        }
        Ok(roles)
    });
    Ok(roles.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}
