//! Families that share their kinematics, and their integrals by name and packed.

use std::path::{Path, PathBuf};

use c2z_algebra::{Error, Result};
use c2z_field::Field;
use rustc_hash::FxHashSet;

use super::file::read_file;
use crate::family::{DeclaredFamily, Externals, Topology, sets_the_scale};
use crate::input::{LineOrder, Placed, Text, read_families, read_kinematics};
use crate::integral::{FamilyId, IntegralKey, MAX_DOTS_OR_RANK, Sum, Target};
use crate::scalars::{Exact, Point, Scalar};
use crate::{Family, Integral, Kinematics};

const KINEMATICS: &str = "kinematics.yaml";
const FAMILIES: &str = "integralfamilies.yaml";

/// Integral families with their common kinematics, checked and ready to reduce.
///
/// ```
/// use c2z::ibp::{Family, Kinematics, Project};
///
/// let kinematics = Kinematics::new(["p"]).invariant("s", 2).rule("p", "p", "s");
/// let bubble = Family::new("bubble", ["k"]).propagator("k", "0").propagator("k+p", "0");
/// let project = Project::new(&kinematics, &[bubble])?;
/// assert!(project.families().eq(["bubble"]));
/// # Ok::<(), c2z::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Project {
    pub(crate) externals: Externals,
    pub(crate) topologies: Vec<Topology>,
    pub(crate) declared: Vec<DeclaredFamily>,
    pub(crate) unit: Option<Unit>,
    /// What each symbol stands for: itself, unless it has been replaced.
    pub(crate) meanings: Point<Exact>,
}

/// Kira's `symbol_to_replace_by_one`, by its position among the symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// The kinematics and the propagators have 1 in its place.
    Replaced(usize),
    /// It only sets the scale, so it stays a symbol at no cost, until another symbol gets a value.
    Scale(usize),
}

impl Project {
    /// A digest of the kinematics and the families, from their values at one point. Checkpoints store it.
    pub(crate) fn digest(&self) -> u32 {
        let point = Point::random_wide(self.externals.symbols.len(), &mut c2z_field::Random::new(0));
        let mut hasher = crc32fast::Hasher::new();
        for topology in &self.topologies {
            let matrices = [&topology.geometry.gram, &topology.geometry.propagators];
            let entries = matrices.into_iter().filter_map(|matrix| point.matrix(matrix)).flatten().flatten();
            entries.for_each(|entry| hasher.update(&entry.to_le_bytes()));
            let flags = vec![topology.cuts, topology.magic_relations.into()];
            for masks in [&topology.top_sectors, &topology.zero_sectors, &topology.zero_up_to, &flags] {
                hasher.update(&(masks.len() as u32).to_le_bytes());
                masks.iter().for_each(|mask| hasher.update(&mask.to_le_bytes()));
            }
        }
        hasher.finalize()
    }

    /// Checks the kinematics and the families. Symmetries map later families to earlier ones.
    pub fn new(kinematics: &Kinematics, families: &[Family]) -> Result<Self> {
        let families =
            families.iter().map(|family| Family { line_order: LineOrder::AsGiven, ..family.clone() });
        Self::with_line_orders(kinematics, &families.collect::<Vec<_>>())
    }

    /// The same with the lines in the order that each family asks for.
    pub(crate) fn with_line_orders(kinematics: &Kinematics, families: &[Family]) -> Result<Self> {
        let externals = Externals::new(kinematics)?;
        let names: Vec<_> = families.iter().map(|family| family.name.value.clone()).collect();
        let mut topologies = Vec::new();
        let declare = |(i, family)| DeclaredFamily::new(family, &externals, &names[..i], &mut topologies);
        let declared = families.iter().enumerate().map(declare).collect::<Result<_>>()?;
        let project =
            Self { topologies, declared, meanings: Point::symbolic(&externals.field), externals, unit: None };
        let is_declared =
            |unit: &Text| kinematics.invariants.iter().any(|(name, _)| name.value == unit.value);
        kinematics.unit.iter().try_fold(project, |project, unit| project.with_unit(unit, is_declared(unit)))
    }

    /// A declared invariant that only sets the scale stays a symbol. Any other is meant to be 1, and becomes that.
    fn with_unit(self, Placed { value: unit, place }: &Text, is_declared: bool) -> Result<Self> {
        let Externals { field, symbols, .. } = &self.externals;
        let position = symbols.iter().position(|symbol| symbol == unit).filter(|&position| position > 0);
        let position = position
            .ok_or_else(|| place.error(format_args!("`{unit}` is not among the `kinematic_invariants`")))?;
        let geometries: Vec<_> = self.topologies.iter().map(|topology| &topology.geometry).collect();
        if is_declared && sets_the_scale(&geometries, symbols.len(), position) {
            return Ok(Self { unit: Some(Unit::Scale(position)), ..self });
        }
        let singular = || place.error(format_args!("the propagators are singular where `{unit}` is 1"));
        let replaced = self.replaced(position, field.one()).ok_or_else(singular)?;
        Ok(Self { unit: Some(Unit::Replaced(position)), ..replaced })
    }

    /// The project with `value` in place of the symbol at `position`, unless that meets a pole.
    pub(super) fn replaced(&self, position: usize, value: Scalar) -> Option<Self> {
        let (mut project, mut point) = (self.clone(), Point::symbolic(&self.externals.field));
        point.values[position] = value;
        project.meanings.values = point.row(&self.meanings.values)?;
        project.externals.gram = point.matrix(&self.externals.gram)?;
        if let Some((_, sum)) = &mut project.externals.dependent {
            *sum = point.row(sum)?;
        }
        for topology in &mut project.topologies {
            topology.geometry = topology.geometry.at(&point)?;
        }
        for family in &mut project.declared {
            family.forms = point.matrix(&family.forms)?;
        }
        Some(project)
    }

    /// Reads a Kira project folder, or its `config` folder.
    ///
    /// ```
    /// # std::env::set_current_dir("../..").unwrap();
    /// let project = c2z::ibp::Project::load("examples/families/dbox")?;
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn load(folder: impl AsRef<Path>) -> Result<Self> {
        let (kinematics, families) = Self::descriptions_in(folder.as_ref())?;
        Self::new(&kinematics, &families)
    }

    pub(crate) fn descriptions_in(folder: &Path) -> Result<(Kinematics, Vec<Family>)> {
        let [kinematics, families] = Self::files_in(folder)?;
        let (name, text) = read_file(&kinematics)?;
        let kinematics = read_kinematics(&text, &name)?;
        let (name, text) = read_file(&families)?;
        Ok((kinematics, read_families(&text, &name)?))
    }

    /// The two files that [`Project::load`] reads.
    #[doc(hidden)]
    pub fn files_in(folder: &Path) -> Result<[PathBuf; 2]> {
        let candidates = [folder.join("config"), folder.to_owned()];
        let found = candidates
            .iter()
            .find(|folder| [KINEMATICS, FAMILIES].iter().any(|name| folder.join(name).exists()));
        let config = found.ok_or_else(|| {
            let folder = folder.display();
            Error::Invalid(format!(
                "{folder} is no Kira project folder: it has no config/{KINEMATICS} and config/{FAMILIES}"
            ))
        })?;
        Ok([KINEMATICS, FAMILIES].map(|name| config.join(name)))
    }

    /// Reads the contents of Kira's `kinematics.yaml` and `integralfamilies.yaml`.
    pub fn from_yaml(kinematics: &str, families: &str) -> Result<Self> {
        Self::new(
            &read_kinematics(kinematics, &KINEMATICS.into())?,
            &read_families(families, &FAMILIES.into())?,
        )
    }

    /// The names of the families, in order.
    pub fn families(&self) -> impl ExactSizeIterator<Item = &str> {
        self.declared.iter().map(|family| family.name.as_str())
    }

    /// What a user should be told about the families: the propagators that were added, which depend on each other, and
    /// whether they differ in sign.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for DeclaredFamily { name, added, forms, .. } in &self.declared {
            if !added.is_empty() {
                let added = added.join(", ");
                notes.push(format!(
                    "`{name}` is completed by {added}; an integral has their indices last, unless all are 0"
                ));
            }
            // A form has an entry for each scalar product, and a constant.
            if forms.len() >= forms[0].len() {
                notes.push(format!(
                    "the propagators of `{name}` are dependent, so partial fractions split its integrals"
                ));
            }
        }
        if self.has_lines_of_both_signs() {
            let note = "the lines have both signs, as k^2-m^2 and m^2-k^2 do. No symmetry maps one kind to the other, \
                so masters may be equal up to a sign; give all lines one sign to avoid that";
            notes.push(note.to_owned());
        }
        notes
    }

    /// Whether some lines of the top sectors are squares, and others the negatives of squares.
    fn has_lines_of_both_signs(&self) -> bool {
        let mut signs = FxHashSet::default();
        for Topology { geometry, top_sectors, .. } in &self.topologies {
            let lines = top_sectors.iter().fold(0, |all, sector| all | sector) & geometry.squares();
            for line in (0..geometry.size()).filter(|line| lines >> line & 1 == 1) {
                for square in (0..geometry.loops).map(|i| geometry.gradient(line, i).swap_remove(i)) {
                    signs.extend(square.numerator().next().map(|(_, leading)| *leading > 0u32));
                }
            }
        }
        signs.len() > 1
    }

    /// Each integral once, as a sum of integrals that can be reduced.
    pub(crate) fn targets(&self, integrals: &[Integral]) -> Result<Vec<Target>> {
        let mut seen = FxHashSet::default();
        let target = |name: &Integral| Ok(Target { name: name.clone(), terms: self.terms(name)? });
        integrals.iter().filter(|integral| seen.insert(*integral)).map(target).collect()
    }

    /// Each integral once, in the order of its first mention.
    pub(crate) fn keys(&self, integrals: &[Integral]) -> Result<Vec<IntegralKey>> {
        let mut keys = integrals.iter().map(|integral| self.key(integral)).collect::<Result<Vec<_>>>()?;
        let mut seen = FxHashSet::default();
        keys.retain(|key| seen.insert(*key));
        Ok(keys)
    }

    pub(super) fn names(&self) -> String {
        self.families().collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn topology(&self, family: FamilyId) -> &Topology {
        &self.topologies[family.index()]
    }

    pub(crate) fn declared_family(&self, name: &str) -> Result<&DeclaredFamily> {
        let unknown =
            || Error::Invalid(format!("there is no family `{name}`; the project has {}", self.names()));
        self.declared.iter().find(|family| family.name == name).ok_or_else(unknown)
    }

    /// It is one integral, unless the propagators of its family are dependent.
    pub(crate) fn terms(&self, integral: &Integral) -> Result<Sum> {
        let (family, indices) = (self.declared_family(integral.family())?, integral.indices());
        if indices.len() != family.given() && indices.len() != family.forms.len() {
            let (count, name, size) = (indices.len(), &family.name, family.given());
            return Err(Error::Invalid(format!(
                "{integral} has {count} indices, but `{name}` has {size} propagators"
            )));
        }
        let narrow = |line: usize| indices.get(line).map_or(0, |&index| index.clamp(-127, 127) as i8);
        let whole = IntegralKey { indices: std::array::from_fn(narrow), family: family.parts[0] };
        let is_too_high =
            |key: &IntegralKey| key.dots_and_rank().dots.max(key.dots_and_rank().rank) > MAX_DOTS_OR_RANK;
        let terms =
            if is_too_high(&whole) { None } else { Some(family.split(&self.topologies, whole.indices)?) };
        terms.filter(|terms| !terms.iter().any(|(key, _)| is_too_high(key))).ok_or_else(|| {
            Error::Limit(format!("{integral} passes the limit of {MAX_DOTS_OR_RANK} on dots and on rank"))
        })
    }

    pub(crate) fn key(&self, integral: &Integral) -> Result<IntegralKey> {
        match &self.terms(integral)?[..] {
            [(key, factor)] if self.externals.field.is_one(factor) => Ok(*key),
            _ => {
                Err(Error::Invalid(format!("{integral} has dependent propagators, so it cannot be a master")))
            }
        }
    }

    pub(crate) fn integral(&self, key: &IntegralKey) -> Integral {
        let topology = self.topology(key.family);
        let family = &self.declared[topology.declared_as];
        let mut indices = vec![0; family.forms.len()];
        topology.lines.iter().zip(key.indices).for_each(|(&line, index)| indices[line] = index.into());
        if indices[family.given()..].iter().all(|&index| index == 0) {
            indices.truncate(family.given());
        }
        Integral::new(&family.name, indices)
    }
}
