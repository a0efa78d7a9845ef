//! Families that share their kinematics, and the checks on what callers say about them.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use c2z_rational::Rational;

use super::family::{Externals, Topology, sets_the_scale};
use super::input::{Placed, read_families, read_kinematics, read_list};
use super::integral::{FamilyId, Key, MAX_EXCESS, MAX_FAMILIES};
use super::scalars::Point;
use super::{Family, Integral, Kinematics, Options};
use crate::formats::{limits, text};
use crate::{Error, Field, Result};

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
    pub(super) externals: Externals,
    pub(super) topologies: Vec<Topology>,
    /// The invariant that has been replaced by 1.
    pub(crate) unit: Option<String>,
}

impl Project {
    /// Checks the kinematics and the families. Symmetries map later families to earlier ones.
    pub fn new(kinematics: &Kinematics, families: &[Family]) -> Result<Self> {
        if let Some(family) = families.get(MAX_FAMILIES) {
            return Err(family
                .name
                .place
                .locate(Error::Limit(format!("a project has at most {MAX_FAMILIES} families"))));
        }
        let externals = Externals::new(kinematics)?;
        let names: Vec<_> = families.iter().map(|family| family.name.value.clone()).collect();
        let topologies =
            families.iter().enumerate().map(|(i, family)| Topology::new(family, &externals, &names[..i]));
        let project = Self { topologies: topologies.collect::<Result<_>>()?, externals, unit: None };
        kinematics.unit.iter().try_fold(project, Self::with_unit)
    }

    /// An invariant that only sets the scale stays a symbol. Any other is meant to be 1, and becomes that.
    fn with_unit(mut self, Placed { value: unit, place }: &Placed<String>) -> Result<Self> {
        let Externals { field, symbols, gram, dependent, .. } = &mut self.externals;
        let position = symbols.iter().position(|symbol| symbol == unit).filter(|&position| position > 0);
        let position = position
            .ok_or_else(|| place.error(format_args!("`{unit}` is not among the `kinematic_invariants`")))?;
        let geometries: Vec<_> = self.topologies.iter().map(|topology| &topology.geometry).collect();
        if sets_the_scale(&geometries, symbols.len(), position) {
            return Ok(self);
        }
        let mut point = Point::symbolic(field);
        point.values[position] = field.one();
        let singular = || place.error(format_args!("the propagators are singular where `{unit}` is 1"));
        *gram = point.matrix(gram).ok_or_else(singular)?;
        if let Some((_, sum)) = dependent {
            *sum = point.matrix(&vec![sum.clone()]).ok_or_else(singular)?.concat();
        }
        for topology in &mut self.topologies {
            topology.geometry = point.geometry(&topology.geometry).ok_or_else(singular)?;
        }
        Ok(Self { unit: Some(unit.clone()), ..self })
    }

    /// Reads a Kira project folder, or its `config` folder.
    ///
    /// ```
    /// let project = c2z::ibp::Project::load("examples/families/dbox")?;
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn load(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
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
        let (name, text) = read_file(&config.join(KINEMATICS))?;
        let kinematics = read_kinematics(&text, &name)?;
        let (name, text) = read_file(&config.join(FAMILIES))?;
        Self::new(&kinematics, &read_families(&text, &name)?)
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
        self.topologies.iter().map(|topology| topology.name.as_str())
    }

    /// Reads a file that lists integrals of this project, as [`Project::parse_integrals`] does.
    pub fn load_integrals(&self, file: impl AsRef<Path>) -> Result<Vec<Integral>> {
        let (name, text) = read_file(file.as_ref())?;
        self.integrals_in(&text, &name)
    }

    /// Reads a list of `fam[1,1,0]` or `[fam,1,1,0]`, bare or in Mathematica's braces, with `#` comments.
    /// `[1,1,0]` is enough in a project of one family.
    pub fn parse_integrals(&self, text: &str) -> Result<Vec<Integral>> {
        self.integrals_in(text, &"integrals".into())
    }

    pub(crate) fn integrals_in(&self, text: &str, file: &Arc<str>) -> Result<Vec<Integral>> {
        let entries = read_list(text, file)?.into_iter().map(|Placed { value: entry, place }| {
            let family = match (entry.family, &self.topologies[..]) {
                (Some(name), _) => name,
                (None, [only]) => &only.name,
                (None, _) => {
                    return Err(place
                        .error(format_args!("the integral needs the name of its family: {}", self.names())));
                }
            };
            let integral = Integral::new(family, entry.indices);
            self.key(&integral).map_err(|error| place.locate(error))?;
            Ok(integral)
        });
        entries.collect()
    }

    fn names(&self) -> String {
        self.families().collect::<Vec<_>>().join(", ")
    }

    pub(super) fn topology(&self, family: FamilyId) -> &Topology {
        &self.topologies[family.index()]
    }

    pub(super) fn family(&self, name: &str) -> Result<FamilyId> {
        let position =
            self.families().position(|other| other == name).map(|position| FamilyId(position as u8));
        position.ok_or_else(|| {
            Error::Invalid(format!("there is no family `{name}`; the project has {}", self.names()))
        })
    }

    pub(super) fn key(&self, integral: &Integral) -> Result<Key> {
        let family = self.family(integral.family())?;
        let (topology, indices) = (self.topology(family), integral.indices());
        let size = topology.geometry.size();
        if indices.len() != size {
            let (given, name) = (indices.len(), &topology.name);
            return Err(Error::Invalid(format!(
                "{integral} has {given} indices, but `{name}` has {size} propagators"
            )));
        }
        let narrow = |line: usize| indices.get(line).map_or(0, |&index| index.clamp(-127, 127) as i8);
        let key = Key { indices: std::array::from_fn(narrow), family };
        if key.excess().dots.max(key.excess().rank) > MAX_EXCESS {
            return Err(Error::Limit(format!(
                "{integral} passes the limit of {MAX_EXCESS} on dots and on rank"
            )));
        }
        let mask = key.sector().mask;
        if !topology.allows(mask) {
            let tops = &topology.top_sectors;
            return Err(Error::Invalid(format!(
                "{integral} lies in sector {mask}, outside the `top_level_sectors` {tops:?}"
            )));
        }
        Ok(key)
    }

    pub(super) fn integral(&self, key: &Key) -> Integral {
        let topology = self.topology(key.family);
        Integral::new(
            &topology.name,
            key.indices[..topology.geometry.size()].iter().map(|&index| index.into()),
        )
    }

    /// The value of each symbol that `options` sets.
    pub(super) fn values(&self, options: &Options) -> Result<Vec<Option<Rational>>> {
        let symbols = &self.externals.symbols;
        let mut values = vec![None; symbols.len()];
        for (name, value) in &options.values {
            if self.unit.as_ref() == Some(name) && *value != 1u32 {
                return Err(Error::Invalid(format!(
                    "cannot set `{name}`: `symbol_to_replace_by_one` has made it 1"
                )));
            }
            let unknown =
                || Error::Invalid(format!("cannot set `{name}`: the symbols are {}", symbols.join(", ")));
            let slot = &mut values[symbols.iter().position(|symbol| symbol == name).ok_or_else(unknown)?];
            if let Some(other) = slot.replace(value.clone()).filter(|other| other != value) {
                return Err(Error::Invalid(format!("`{name}` is set to both {other} and {value}")));
            }
        }
        Ok(values)
    }
}

/// The name of a file for messages, and its text.
fn read_file(path: &Path) -> Result<(Arc<str>, String)> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Error::Invalid(format!("cannot read {name}: {error}")))? > limits::TEXT_BYTES {
        return Err(limits::text_too_long());
    }
    let text = text::decode(bytes).map_err(|error| Error::Invalid(format!("{name}: {error}")))?;
    Ok((name.into(), text))
}
