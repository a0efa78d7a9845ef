//! The export jobs of a run.

use std::collections::{BTreeMap, BTreeSet};

use c2z_algebra::Result;

use super::{Run, each_once, is_a_result};
use crate::Project;
use crate::kira::files::Source;
use crate::kira::job::{ExportJob, Selection};
use crate::kira::solver::Solver;
use crate::kira::store::{Recipe, results};
use crate::kira::{Name, Rule, blocks, family_of};

impl Run<'_> {
    pub(super) fn export(&mut self, job: &ExportJob) -> Result<()> {
        // Several ranges of one family share their file.
        let mut tables: BTreeMap<(String, String), Vec<Name>> = BTreeMap::new();
        for target in &job.targets {
            match target {
                Selection::List { family, file } => {
                    if is_a_result(file) {
                        self.pending.deliver()?;
                    }
                    let names = self.listed(file, false)?;
                    let first = self
                        .project
                        .iter()
                        .flat_map(Project::families)
                        .next()
                        .or(names.first().map(|name| family_of(name)));
                    let is_weights = names.first().is_some_and(|name| family_of(name) == blocks::WEIGHTS);
                    let first = first.filter(|_| !is_weights).unwrap_or(blocks::WEIGHTS);
                    let family = family.as_ref().map_or(first, |family| &family.value).to_owned();
                    tables.entry((family, file.value.replace('/', ""))).or_default().extend(names);
                }
                Selection::Range { range, name } => {
                    for integral in range.integrals(self.project(&job.place)?)? {
                        let family = integral.family().to_owned();
                        tables
                            .entry((family.clone(), name.clone().unwrap_or(family)))
                            .or_default()
                            .push(integral.to_string());
                    }
                }
            }
        }
        let rules = self.rules_for(job, &each_once(tables.values().flatten().cloned().collect()))?;
        for ((family, stem), names) in tables {
            let names = each_once(names);
            let text =
                job.language.table(names.iter().filter_map(|name| rules.get_key_value(name)).collect());
            self.pending.put(
                results(&job.folder, &family).join(format!("kira_{stem}.{}", job.language.ending())),
                text,
            );
        }
        Ok(())
    }

    /// The stored rules, and new ones by the same recipe for the integrals that have none yet.
    fn rules_for(&mut self, job: &ExportJob, names: &[Name]) -> Result<BTreeMap<Name, Rule>> {
        let (mut rules, mut missing) = (BTreeMap::new(), Vec::<(Recipe, Vec<Name>)>::new());
        let families: BTreeSet<_> = names.iter().map(|name| family_of(name)).collect();
        let mut unreduced = Vec::new();
        for &family in &families {
            let Some(stored) = self.store.open(&job.folder, family)? else {
                unreduced.push(family);
                continue;
            };
            let has_changed = |old: &[Source; 2]| {
                self.configuration
                    .as_ref()
                    .is_none_or(|new| old.iter().zip(new).any(|(old, new)| !old.says_the_same_as(new)))
            };
            if stored.recipe.configuration.as_ref().is_some_and(has_changed) {
                return Err(job.place.error(format_args!(
                    "`config` has changed since `{family}` was reduced; run the reduction again"
                )));
            }
            if !self.values.is_empty() && self.values != stored.recipe.values {
                return Err(job.place.error(format_args!(
                    "`{family}` was reduced with other values of `--set_value`; run the reduction again"
                )));
            }
            let recipe =
                Recipe { keeps_unit: self.has_unit && job.reconstructs_mass, ..stored.recipe.clone() };
            let fits = recipe.keeps_unit == stored.recipe.keeps_unit;
            let at = missing.iter().position(|(other, _)| *other == recipe).unwrap_or_else(|| {
                missing.push((recipe, Vec::new()));
                missing.len() - 1
            });
            for name in names.iter().filter(|name| family_of(name) == family) {
                match stored.rules.get(name).filter(|_| fits) {
                    Some(rule) => drop(rules.insert(name.clone(), rule.clone())),
                    None => missing[at].1.push(name.clone()),
                }
            }
        }
        if let Some(family) = unreduced.first() {
            let folder = results(&job.folder, family);
            let message =
                format!("`target`: no job has reduced `{family}`, so {} has no rules", folder.display());
            if unreduced.len() == families.len() {
                return Err(job.place.error(message));
            }
            (self.note)(&message);
        }
        for (recipe, names) in missing.into_iter().filter(|(_, names)| !names.is_empty()) {
            let found = Solver::new(&recipe)?.rules(&names)?;
            for (name, rule) in names.into_iter().zip(found) {
                // The other exports of this run find it.
                if let Some(stored) =
                    self.store.open(&job.folder, family_of(&name))?.filter(|stored| stored.recipe == recipe)
                {
                    stored.rules.insert(name.clone(), rule.clone());
                }
                rules.insert(name, rule);
            }
        }
        Ok(rules)
    }
}
