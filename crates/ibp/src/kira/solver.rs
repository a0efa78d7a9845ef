//! Where the rules of a recipe come from: the identities of the families, or a system of the user's.

use std::path::PathBuf;

use c2z_algebra::{Error, Result};

use super::equations::Equations;
use super::families::Families;
use super::files::Source;
use super::store::{Origin, Recipe};
use super::{Name, Rule};
use crate::Points;

pub(super) enum Solver {
    Families(Box<Families>),
    Equations(Box<Equations>),
}

impl Solver {
    pub fn new(recipe: &Recipe) -> Result<Self> {
        match (&recipe.origin, &recipe.configuration) {
            (Origin::Identities { tops }, Some(configuration)) => {
                Ok(Self::Families(Families::new(recipe, configuration, tops)?.into()))
            }
            (Origin::Identities { .. }, None) => {
                Err(Error::Invalid("the stored reduction has no configuration".to_owned()))
            }
            (Origin::Equations { files }, _) => {
                let read = |(path, sum): &(PathBuf, u32)| match Source::read(path)? {
                    source if checksum(&source) == *sum => Ok(source),
                    source => Err(Error::Invalid(format!(
                        "{} has changed since the reduction; run that again",
                        source.name
                    ))),
                };
                Ok(Self::Equations(
                    Equations::new(recipe, &files.iter().map(read).collect::<Result<Vec<_>>>()?)?.into(),
                ))
            }
        }
    }

    pub fn rules(&self, names: &[Name]) -> Result<Vec<Rule>> {
        match self {
            _ if names.is_empty() => Ok(Vec::new()),
            Self::Families(families) => families.rules(names),
            Self::Equations(equations) => equations.rules(names),
        }
    }

    pub fn rules_at(&self, names: &[Name], points: &Points) -> Result<Vec<Vec<Rule>>> {
        match self {
            Self::Families(families) => families.rules_at(names, points),
            Self::Equations(equations) => equations.rules_at(names, points),
        }
    }

    pub fn preferred(&self) -> Vec<Name> {
        match self {
            Self::Families(families) => families.preferred(),
            Self::Equations(equations) => equations.preferred.clone(),
        }
    }

    /// The preferred masters first, then from the simplest on.
    pub fn sort(&self, masters: &mut [&Name]) {
        let preferred = self.preferred();
        let rank = |name: &Name| preferred.iter().position(|master| master == name).unwrap_or(usize::MAX);
        match self {
            Self::Families(families) => {
                masters.sort_by_cached_key(|name| (rank(name), families.weight(name)))
            }
            Self::Equations(equations) => {
                masters.sort_by_cached_key(|name| (rank(name), equations.column(name)))
            }
        }
    }
}

pub(super) fn checksum(source: &Source) -> u32 {
    crc32fast::hash(source.text.as_bytes())
}
