//! The syzygy module of a sector, for callers who want to study it.

use c2z_algebra::{Error, Result, Vector};
use c2z_rational::Rationals;
use c2z_ring::Ring;

use crate::identities::{FamilyTemplates, SyzygyModule};
use crate::integral::Sector;
use crate::scalars::{Exact, Point};
use crate::{Options, Project};

/// The module whose syzygies are the vector fields that raise no propagator power in a sector.
///
/// Entry `i·m + j` of a syzygy multiplies `q_j·∂/∂l_i`, where `l_i` are the loop momenta and `q_j` all `m`
/// independent momenta, those of the loops first. One more entry follows for each line of the sector.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SectorModule {
    /// Polynomials in the propagators, over the invariants that are not set.
    pub ring: Ring<Exact>,
    /// The generators. They have one component for each line of the sector.
    pub generators: Vec<Vector<Exact>>,
    /// What each generator stands for, such as `p1.d/dl2` or `z3`.
    pub labels: Vec<String>,
}

impl Project {
    /// The module of a sector of `family`, by default of its first top sector. Bit `j − 1` of `sector` stands
    /// for propagator `j`.
    ///
    /// ```
    /// use c2z::ibp::{Options, Project};
    ///
    /// # std::env::set_current_dir("../..").unwrap();
    /// let module = Project::load("examples/families/box1l")?.module("box1l", Some(0b0101), &Options::new())?;
    /// let syzygies = module.ring.syzygies(&module.generators)?;
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn module(&self, family: &str, sector: Option<u32>, options: &Options) -> Result<SectorModule> {
        let (family, symbols, values) =
            (self.declared_family(family)?.parts[0], &self.externals.symbols, self.values(options)?);
        let topology = self.topology(family);
        if self.declared[topology.declared_as].parts.len() > 1 {
            return Err(Error::Invalid(format!(
                "the propagators of `{}` are dependent, so it has no one module",
                topology.name
            )));
        }
        let sector = Sector::new(family, sector.unwrap_or(topology.top_sectors[0]));
        let (mask, size) = (sector.mask, topology.geometry.size());
        if mask == 0 || mask >> size != 0 {
            return Err(Error::Invalid(format!(
                "sector {mask} is empty or has lines beyond the {size} of its family"
            )));
        }
        let field = Exact::new(Rationals, &values.with_free_dimension().of_free(symbols)[1..]);
        let templates = FamilyTemplates::new(self, family, &Point::fixing(&field, symbols, &values))?;
        let ring = SyzygyModule::ring(field, topology.geometry.size())?;
        let generators =
            SyzygyModule::new(&templates, sector).generators(&ring, |c, line| vec![(c.clone(), line)])?;
        let loops = &topology.momenta[..topology.geometry.loops];
        let operators =
            loops.iter().flat_map(|l| topology.momenta.iter().map(move |q| format!("{q}.d/d{l}")));
        let labels = operators.chain(sector.lines().map(|line| ring.variables()[line].clone())).collect();
        Ok(SectorModule { ring, generators, labels })
    }
}
