//! Rules from the identities of the families in `config`.

use std::collections::BTreeSet;

use c2z_algebra::{Error, Result};

use super::files::Source;
use super::store::Recipe;
use super::{Name, Rule, rules_of};
use crate::attempt::Attempt;
use crate::commands::Reduction;
use crate::input::{read_families, read_kinematics};
use crate::integral::{IntegralKey, Target};
use crate::learn::{LearnError, kira_weight};
use crate::sectors::{Region, SectorKind};
use crate::{Integral, Options, Points, Project};

/// The project of the two files, with the name of its `symbol_to_replace_by_one`.
pub(super) fn configured(
    [kinematics, families]: &[Source; 2],
    keeps_unit: bool,
) -> Result<(Project, Option<String>)> {
    let mut kinematics = read_kinematics(&kinematics.text, &kinematics.name.as_str().into())?;
    let unit = kinematics.unit.as_ref().map(|unit| unit.value.clone());
    if let Some(unit) = kinematics.unit.take_if(|_| keeps_unit)
        && !kinematics.invariants.iter().any(|(name, _)| name.value == unit.value)
    {
        kinematics.invariants.push((unit, 2));
    }
    Ok((
        Project::with_line_orders(
            &kinematics,
            &read_families(&families.text, &families.name.as_str().into())?,
        )?,
        unit,
    ))
}

pub(super) struct Families {
    project: Project,
    options: Options,
    tops: Vec<Integral>,
}

impl Families {
    pub fn new(recipe: &Recipe, configuration: &[Source; 2], tops: &[Name]) -> Result<Self> {
        let (project, unit) = configured(configuration, recipe.keeps_unit)?;
        let (project, mut options) = project
            .with_settings(&recipe.values, Options { ordering: Some(recipe.ordering), ..Options::new() })?;
        if let Some(unit) =
            unit.filter(|unit| !recipe.keeps_unit && recipe.values.iter().all(|(name, _)| name != unit))
        {
            options = options.set(&unit, 1);
        }
        let read = |source: &Source| project.masters_in(&source.text, &source.name.as_str().into());
        let relations = read(&recipe.relations)?;
        let alone =
            relations.integrals.into_iter().map(|integral| vec![(integral, crate::input::unplaced("1"))]);
        options.relations = alone.chain(relations.combinations).collect();
        options.preferred = read(&recipe.preferred)?;
        if project.checked_masters(&options.preferred)?.iter().any(|master| !master.roots().is_empty()) {
            return Err(Error::Invalid(format!(
                "{}: Kira's tables have no square roots; `c2z ibp reduce` takes them",
                recipe.preferred.name
            )));
        }
        project.values(&options)?;
        Ok(Self { tops: project.parse_integrals(&tops.join("\n"))?, project, options })
    }

    fn integrals(&self, names: &[Name]) -> Result<Vec<Integral>> {
        self.project.parse_integrals(&names.join("\n"))
    }

    /// The sectors of the job's ranges take part whatever the targets are, so that the basis is always the same.
    fn attempt<T: Send>(
        &self,
        targets: &[Target],
        work: impl Fn(&Reduction<'_>, &mut Attempt<'_>) -> Result<T, LearnError> + Sync,
    ) -> Result<T> {
        let reduction = Reduction::new(&self.project, &self.options)?;
        let region: Region = reduction.region(&[&self.project.targets(&self.tops)?[..], targets].concat());
        reduction.attempt(&region, |attempt| work(&reduction, attempt))
    }

    pub fn preferred(&self) -> Vec<Name> {
        self.options.preferred.names().map(|name| name.to_string()).collect()
    }

    /// Kira's order of integrals.
    pub fn weight(&self, name: &Name) -> impl Ord + use<> {
        let ordering = self.options.ordering.unwrap_or(1);
        let key = self
            .project
            .parse_integrals(name)
            .ok()
            .and_then(|integrals| self.project.key(integrals.first()?).ok());
        key.map(|key| {
            let sector = key.sector();
            (
                sector.family,
                (ordering > 4).then_some(sector.size),
                sector.mask,
                kira_weight(ordering, key.dots_and_rank()),
                key.indices,
            )
        })
    }

    /// No name may come twice.
    pub fn rules(&self, names: &[Name]) -> Result<Vec<Rule>> {
        let targets = self.project.targets(&self.integrals(names)?)?;
        let table = self.attempt(&targets, |reduction, attempt| {
            let learnt = reduction.learn(attempt, &targets)?;
            reduction.table(attempt, &learnt)
        });
        Ok(rules_of(&table?))
    }

    pub fn rules_at(&self, names: &[Name], points: &Points) -> Result<Vec<Vec<Rule>>> {
        let mut options = self.options.clone();
        options.values.retain(|(name, value)| !(points.symbols.contains(name) && *value == 1u32));
        let tables =
            self.project.reduce_at(&self.project.each_alone(&self.integrals(names)?), points, &options)?;
        Ok(tables.iter().map(rules_of).collect())
    }

    /// The masters that each of `names` needs, and then those that any integral in the sector of each corner may need.
    pub fn masters(&self, names: &[Name], corners: &[Name]) -> Result<Vec<Vec<Name>>> {
        let [targets, corners] = [
            self.project.targets(&self.integrals(names)?)?,
            self.project.targets(&self.integrals(corners)?)?,
        ];
        self.attempt(&[&targets[..], &corners].concat(), |reduction, attempt| {
            let on_cut = |key: &IntegralKey| match attempt.identities.kind(key.sector()) {
                Some(SectorKind::Mapped(unique, _)) => attempt.masters.of_sectors.of(*unique),
                Some(SectorKind::Unique { .. }) => attempt.masters.of_sectors.of(key.sector()),
                None => &[],
            };
            let of_corner =
                |corner: &Target| corner.terms.iter().flat_map(|(key, _)| on_cut(key)).copied().collect();
            let of_corners: Vec<Vec<_>> = corners.iter().map(of_corner).collect();
            let found = Vec::from_iter(
                of_corners
                    .iter()
                    .flatten()
                    .map(|key| (key.weight(), key.indices, key.family))
                    .collect::<BTreeSet<_>>(),
            );
            let found: Vec<_> =
                found.into_iter().map(|(_, indices, family)| IntegralKey { indices, family }).collect();
            let recording =
                reduction.outline(attempt, &[targets.clone(), reduction.each_alone(&found)].concat())?;
            let needed = |rule: usize| {
                let masters = recording.rules[rule].iter().map(|term| &recording.masters[term.0 as usize]);
                masters
                    .filter(|master| !master.is_relation())
                    .map(|master| self.project.master_name(master).to_string())
            };
            let rule_of = |key: &IntegralKey| {
                targets.len() + found.partition_point(|other| other.weight() < key.weight())
            };
            let of_sectors =
                of_corners.iter().map(|keys| keys.iter().flat_map(|key| needed(rule_of(key))).collect());
            Ok((0..targets.len()).map(|rule| needed(rule).collect()).chain(of_sectors).collect())
        })
    }

    /// Equations from which a later job finds the same rules, in these `masters`.
    pub fn equations(&self, names: &[Name], masters: &[Name]) -> Result<String> {
        let is_integral = |name: &&Name| self.project.declared_family(super::family_of(name)).is_ok();
        let integrals =
            self.integrals(&names.iter().chain(masters).filter(is_integral).cloned().collect::<Vec<_>>())?;
        let mut system = self.project.system(&integrals, &self.options)?;
        let zeros = names.iter().zip(self.masters(names, &[])?).filter(|(_, masters)| masters.is_empty());
        let zeros = self.integrals(&zeros.map(|(name, _)| name.clone()).collect::<Vec<_>>())?;
        system.equations.extend(zeros.into_iter().map(|zero| vec![(zero, "1".to_owned())]));
        // The relations are written as the identities are: in `d`, and at the values that are set.
        let point = self.project.point_of_values(&self.options)?;
        for relation in &self.options.relations {
            let pole = || relation[0].1.place.error("this relation has a pole at the values that are set");
            let terms = self.project.combination(relation)?.0;
            system.equations.push(self.project.written_at(&point, &terms).ok_or_else(pole)?);
        }
        let mut text = Vec::new();
        system.write(&mut text).expect("memory takes any text");
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}
