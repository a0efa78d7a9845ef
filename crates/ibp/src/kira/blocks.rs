//! The text of a system of equations: its files, its terms, and the symbols of its coefficients.

use std::collections::BTreeSet;
use std::path::PathBuf;

use c2z_algebra::{Error, Result};
use c2z_rational::{Rational, Rationals};
use rustc_hash::FxHashMap;

use super::files::Source;
use super::{Name, family_of};
use crate::input::{Place, Placed, Text, read_entry, unplaced};
use crate::project::{EPSILONS, identifiers, number, parse_scalar};
use crate::scalars::{Arithmetic, DIMENSION, Exact, Point};
use crate::{Integral, Project};

/// The family of the unknowns that are plain numbers.
pub(super) const WEIGHTS: &str = "Tuserweight";

/// An unknown, and its coefficient if it has one.
pub(super) type Term<'a> = Placed<(Name, Option<&'a str>)>;

/// The terms between blank lines, one on each line.
pub(super) fn read_blocks(source: &Source) -> Result<Vec<Vec<Term<'_>>>> {
    let (file, mut blocks) = (source.name.as_str().into(), vec![Vec::new()]);
    for (line, whole) in (1..).zip(source.text.lines()) {
        let (place, text) = (Place::new(&file, line), whole.split('#').next().unwrap_or_default().trim());
        if text.is_empty() {
            blocks.extend(whole.trim().is_empty().then(Vec::new));
            continue;
        }
        let digits = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
        let (name, length) = if digits > 0 {
            (
                format!(
                    "{WEIGHTS}[{}]",
                    text[..digits].parse::<u64>().map_err(|_| place.error("a weight has at most 64 bits"))?
                ),
                digits,
            )
        } else {
            let (entry, length) = read_entry(text, &place)?;
            let family =
                entry.family.ok_or_else(|| place.error("the integral needs the name of its family"))?;
            (Integral::new(family, entry.indices).to_string(), length)
        };
        let rest = text[length..].trim().trim_end_matches(',');
        let coefficient = (!rest.is_empty()).then(|| rest.strip_prefix('*').unwrap_or(rest));
        blocks.last_mut().into_iter().for_each(|block| {
            block.push(Placed { value: (name.clone(), coefficient), place: place.clone() })
        });
    }
    blocks.retain(|block| !block.is_empty());
    Ok(blocks)
}

/// A folder stands for its `*.kira` and `*.kira.gz`.
pub(super) fn files_of(paths: &[Text]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for Text { value, place } in paths {
        let path = PathBuf::from(value);
        let is_system = |path: &PathBuf| {
            [".kira", ".kira.gz"].iter().any(|ending| path.to_string_lossy().ends_with(ending))
        };
        let found: BTreeSet<_> = match std::fs::read_dir(&path) {
            Ok(entries) => entries.flatten().map(|entry| entry.path()).filter(is_system).collect(),
            Err(_) => path.exists().then_some(path).into_iter().collect(),
        };
        if found.is_empty() {
            return Err(place.error(format_args!(
                "`input_system`: {value} is no file, nor a folder with a `.kira` or `.kira.gz` file"
            )));
        }
        files.extend(found);
    }
    Ok(files)
}

/// The families of `project` and then those of `terms`, whose integrals must agree in their number of indices.
pub(super) fn families_of<'a>(
    terms: impl Iterator<Item = &'a Term<'a>>,
    project: Option<&Project>,
) -> Result<Vec<String>> {
    let mut families = Vec::from_iter(project.into_iter().flat_map(Project::families).map(str::to_owned));
    let mut sizes = FxHashMap::default();
    for Placed { value: (name, _), place } in terms {
        let (family, mut size) = (family_of(name), name.matches(',').count() + 1);
        // The indices of added propagators are left out where all are 0.
        let declared = project.and_then(|project| project.declared.iter().find(|own| own.name == family));
        if let Some(completed) = declared.filter(|declared| declared.forms.len() == size) {
            size = completed.given();
        }
        if *sizes.entry(family).or_insert(size) != size {
            return Err(place.error(format_args!(
                "{name} has {size} indices, and earlier integrals of `{family}` have {}",
                sizes[family]
            )));
        }
        families.extend((!families.iter().any(|known| known == family)).then(|| family.to_owned()));
    }
    Ok(families)
}

/// Each coefficient of `terms` once, and the position of each text among them.
pub(super) fn distinct_coefficients<'a>(
    terms: impl Iterator<Item = &'a Term<'a>>,
) -> Result<(Vec<Text>, FxHashMap<&'a str, usize>)> {
    let (mut texts, mut positions) = (Vec::new(), FxHashMap::default());
    for Placed { value: (name, text), place } in terms {
        let missing = || place.error(format_args!("{name} needs a coefficient, as in `{name}*(1)`"));
        let text = text.ok_or_else(missing)?;
        positions.entry(text).or_insert_with(|| {
            texts.push(Placed { value: text.to_owned(), place: place.clone() });
            texts.len() - 1
        });
    }
    Ok((texts, positions))
}

/// `d`, and the other names in some coefficients.
pub(super) struct Symbols {
    pub names: Vec<String>,
    /// `None` for those that are free. Any number does for one that stands for something else.
    pub values: Vec<Option<Rational>>,
    /// What each stands for.
    pub meanings: Point<Exact>,
}

impl Symbols {
    /// The `unit` is 1 unless the `settings` name it. `eps` is (4 − d)/2 unless `is_own` says that it is a symbol.
    pub fn new(
        texts: &[Text],
        settings: &[(String, String)],
        unit: Option<&str>,
        is_own: impl Fn(&str) -> bool,
    ) -> Result<Self> {
        let all_texts = texts.iter().map(|text| &text.value).chain(settings.iter().map(|(_, text)| text));
        let mut names: BTreeSet<_> =
            all_texts.flat_map(|text| identifiers(text)).map(|(_, name)| name).collect();
        names.remove(DIMENSION);
        let names: Vec<_> = [DIMENSION].into_iter().chain(names).map(str::to_owned).collect();
        let mut meanings = Point::symbolic(&Exact::new(Rationals, &names));
        let mut values = Vec::from_iter(names.iter().map(|name| (unit == Some(name)).then(|| 1.into())));
        let is_set = |name: &str| settings.iter().any(|(other, _)| other == name);
        let epsilons =
            names.iter().filter(|name| EPSILONS.contains(&name.as_str()) && !is_own(name) && !is_set(name));
        let mut waiting = Vec::from_iter(settings.iter().map(|(name, text)| (name, text.as_str())));
        waiting.extend(epsilons.map(|name| (name, "(4-d)/2")));
        waiting.retain(|(name, _)| names.contains(name));
        let mut given: FxHashMap<&str, &str> = FxHashMap::default();
        while !waiting.is_empty() {
            // A value that names other symbols waits for theirs.
            let is_ready =
                |text: &str| identifiers(text).all(|(_, used)| waiting.iter().all(|(name, _)| *name != used));
            let ready = waiting.iter().position(|(_, text)| is_ready(text));
            let (name, text) = waiting.remove(ready.unwrap_or(0));
            let refuse = |cause: &str| Error::Invalid(format!("cannot set `{name}` to `{text}`: {cause}"));
            ready.ok_or_else(|| refuse("the values that are set depend on each other"))?;
            let meaning =
                parse_scalar(&meanings.field, &unplaced(text)).map_err(|error| refuse(&error.to_string()))?;
            let meaning =
                (&meanings).scalar(&meaning).ok_or_else(|| refuse("it has a pole at the other values"))?;
            let at = names.iter().position(|other| other == name).expect("the others have been dropped");
            if let Some(other) = given.insert(name, text).filter(|_| meanings.values[at] != meaning) {
                return Err(Error::Invalid(format!("`{name}` is set to both {other} and {text}")));
            }
            meanings.values[at] = meaning;
            values[at] = Some(number(text, &Place::default()).unwrap_or_default());
        }
        Ok(Self { names, values, meanings })
    }
}
