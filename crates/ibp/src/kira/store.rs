//! What a run leaves for later exports, in one file for each family: the rules, and all that is needed to find more.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Path, PathBuf};

use c2z_algebra::{Error, Result};
use serde::{Deserialize, Serialize};

use super::files::{Pending, Source};
use super::{Name, Rule};

const VERSION: u32 = 1;

/// All that decides the rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Recipe {
    pub origin: Origin,
    /// The texts of the two files in `config`, if they are used.
    pub configuration: Option<[Source; 2]>,
    pub values: Vec<(String, String)>,
    /// Whether the `symbol_to_replace_by_one` stays a symbol.
    pub keeps_unit: bool,
    pub ordering: u8,
    pub preferred: Source,
    pub relations: Source,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Origin {
    /// The identities, up to the sectors of these integrals.
    Identities { tops: Vec<Name> },
    /// The files of a system, with their checksums.
    Equations { files: Vec<(PathBuf, u32)> },
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Stored {
    format_version: u32,
    pub recipe: Recipe,
    pub rules: BTreeMap<Name, Rule>,
}

impl Stored {
    pub fn new(recipe: Recipe) -> Self {
        Self { format_version: VERSION, recipe, rules: BTreeMap::new() }
    }
}

/// The files that this run has opened or made.
#[derive(Debug, Default)]
pub(super) struct Store(BTreeMap<PathBuf, Stored>);

pub(super) fn results(folder: &Path, family: &str) -> PathBuf {
    folder.join("results").join(family)
}

fn path(folder: &Path, family: &str) -> PathBuf {
    results(folder, family).join("c2z.json")
}

impl Store {
    pub fn replace(&mut self, folder: &Path, family: &str, stored: Stored, pending: &mut Pending) {
        pending.put(path(folder, family), serde_json::to_string(&stored).expect("all keys are text"));
        self.0.insert(path(folder, family), stored);
    }

    /// `None` if the family was never reduced.
    pub fn open(&mut self, folder: &Path, family: &str) -> Result<Option<&mut Stored>> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u32,
        }
        let entry = match self.0.entry(path(folder, family)) {
            Entry::Occupied(entry) => return Ok(Some(entry.into_mut())),
            Entry::Vacant(entry) if !entry.key().exists() => return Ok(None),
            Entry::Vacant(entry) => entry,
        };
        let name = entry.key().display().to_string();
        let unusable = |cause: &dyn std::fmt::Display| {
            Error::Invalid(format!("cannot use {name}: {cause}; run the reduction again"))
        };
        let bytes = std::fs::read(entry.key()).map_err(|error| unusable(&error))?;
        match serde_json::from_slice::<Header>(&bytes).map_err(|error| unusable(&error))?.format_version {
            VERSION => {
                Ok(Some(entry.insert(serde_json::from_slice(&bytes).map_err(|error| unusable(&error))?)))
            }
            other => {
                Err(unusable(&format_args!("it has format {other}, and this c2z reads format {VERSION}")))
            }
        }
    }
}
