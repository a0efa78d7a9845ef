//! Lists of targets and of preferred masters, checked against a project.

use std::path::Path;
use std::sync::Arc;

use c2z_algebra::{Error, Result};

use super::definition::Project;
use super::file::read_file;
use crate::input::{ListEntry, Placed, Text, read_blocks, read_list};
use crate::integral::Sum;
use crate::preferred::{Master, combination_name};
use crate::scalars::Scalar;
use crate::{Integral, PreferredMasters};

impl Project {
    /// Reads a file that lists integrals of this project, as [`Project::parse_integrals`] does.
    pub fn load_integrals(&self, file: impl AsRef<Path>) -> Result<Vec<Integral>> {
        let (name, text) = read_file(file.as_ref())?;
        self.integrals_in(&text, &name)
    }

    /// Reads a list of `fam[1,1,0]` or `[fam,1,1,0]`, bare or in Mathematica's braces, with `#` comments.
    /// `[1,1,0]` is enough in a project of one family. LiteRed's `j[fam,1,1,0]` is read too, and FIRE's `G[1,{1,1,0}]`,
    /// whose number counts the families from 1.
    pub fn parse_integrals(&self, text: &str) -> Result<Vec<Integral>> {
        self.integrals_in(text, &"integrals".into())
    }

    /// The same for a text whose messages name `file`.
    #[doc(hidden)]
    pub fn integrals_in(&self, text: &str, file: &Arc<str>) -> Result<Vec<Integral>> {
        read_list(text, file)?.iter().map(|entry| self.listed_integral(entry)).collect()
    }

    /// Reads a file of preferred masters, as [`Project::parse_masters`] does.
    pub fn load_masters(&self, file: impl AsRef<Path>) -> Result<PreferredMasters> {
        let (name, text) = read_file(file.as_ref())?;
        self.masters_in(&text, &name)
    }

    /// Reads preferred masters as Kira does: a list of integrals, in which a block of lines such as
    /// `fam[2,1]*(s-4)`, set off by blank lines, is one combination.
    pub fn parse_masters(&self, text: &str) -> Result<PreferredMasters> {
        self.masters_in(text, &"masters".into())
    }

    /// The same for a text whose messages name `file`.
    #[doc(hidden)]
    pub fn masters_in(&self, text: &str, file: &Arc<str>) -> Result<PreferredMasters> {
        let mut preferred = PreferredMasters::new();
        for block in read_blocks(text, file)? {
            let integrals =
                block.iter().map(|entry| self.listed_integral(entry)).collect::<Result<Vec<_>>>()?;
            if block.iter().all(|entry| entry.value.coefficient.is_none()) {
                preferred.integrals.extend(integrals);
                continue;
            }
            let coefficients = block.into_iter().map(|Placed { value: entry, place }| {
                entry.coefficient.ok_or_else(|| {
                    place.error(
                        "this integral stands in a combination and has no coefficient; \
                         add `*1`, or set it off by a blank line",
                    )
                })
            });
            let coefficients = coefficients.collect::<Result<Vec<_>>>()?;
            preferred.combinations.push(integrals.into_iter().zip(coefficients).collect());
        }
        self.checked_masters(&preferred)?;
        Ok(preferred)
    }

    pub(crate) fn listed_integral(
        &self,
        Placed { value: entry, place }: &Placed<ListEntry<'_>>,
    ) -> Result<Integral> {
        let numbered = entry
            .problem
            .and_then(|number| self.families().nth(usize::try_from(number).ok()?.checked_sub(1)?));
        let family = match (entry.family.or(numbered), &self.declared[..]) {
            (Some(name), _) => name,
            (None, [only]) => &only.name,
            (None, _) => {
                return Err(
                    place.error(format_args!("the integral needs the name of its family: {}", self.names()))
                );
            }
        };
        let integral = Integral::new(family, entry.indices.iter().copied());
        self.terms(&integral).map_err(|error| place.locate(error))?;
        Ok(integral)
    }

    /// The preferred masters in their order, with the coefficients read.
    pub(crate) fn checked_masters(&self, preferred: &PreferredMasters) -> Result<Vec<Master>> {
        let mut masters: Vec<_> =
            self.keys(&preferred.integrals)?.into_iter().map(Master::Integral).collect();
        if preferred.combinations.is_empty() {
            return Ok(masters);
        }
        let name = combination_name(1);
        if self.declared_family(name.family()).is_ok() {
            let name = name.family();
            return Err(Error::Invalid(format!(
                "`{name}` names the combinations of masters; rename that family"
            )));
        }
        for (number, terms) in (1..).zip(&preferred.combinations) {
            let (terms, roots) = self.combination(terms)?;
            masters.push(Master::Combination { number, terms, roots });
        }
        Ok(masters)
    }

    /// The terms of a combination, and the radicands of the square roots that multiply all of them.
    pub(crate) fn combination(&self, terms: &[(Integral, Text)]) -> Result<(Sum, Vec<Scalar>)> {
        let (mut rational, mut common) = (Vec::new(), None);
        for (integral, text) in terms {
            let (coefficient, roots) = self.coefficient_with_roots(text)?;
            if *common.get_or_insert_with(|| roots.clone()) != roots {
                return Err(text
                    .place
                    .error("this term has other square roots than the first; c2z takes common ones alone"));
            }
            rational.push((integral.clone(), coefficient));
        }
        Ok((self.split_sum(&rational)?, common.unwrap_or_default()))
    }

    pub(crate) fn master_name(&self, master: &Master) -> Integral {
        match master {
            Master::Integral(key) => self.integral(key),
            Master::Combination { number, .. } => combination_name(*number),
        }
    }

    pub(crate) fn master_names(&self, masters: &[Master]) -> Vec<Integral> {
        masters.iter().map(|master| self.master_name(master)).collect()
    }

    pub(crate) fn pole_of(&self, master: &Master) -> Error {
        let name = self.master_name(master);
        Error::Invalid(format!(
            "a coefficient of the preferred master {name} has a pole at the values that are set"
        ))
    }
}
