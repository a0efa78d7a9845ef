//! One run: all reductions, then all exports.

mod exports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use c2z_algebra::{Error, Result};

use super::blocks;
use super::export::{Language, list_of_masters};
use super::families::configured;
use super::files::{Pending, Source};
use super::job::{self, Goal, Jobs, ReduceJob, Selection};
use super::points::{check_against_settings, read_points, tables_at};
use super::solver::{Solver, checksum};
use super::store::{Origin, Recipe, Store, Stored, results};
use super::{Name, family_of};
use crate::input::{Place, Text};
use crate::{Points, Project};

/// Kira's command line. All paths start at the working directory.
#[derive(Debug, Default)]
pub struct Invocation {
    /// The job file.
    pub jobs: PathBuf,
    /// The values of `--set_value`.
    pub values: Vec<(String, String)>,
    /// The value of `--integral_ordering`.
    pub ordering: Option<String>,
}

/// Runs a job file. `note` gets what the user should know.
pub fn run(invocation: &Invocation, note: &dyn Fn(&str)) -> Result<()> {
    let jobs = Jobs::load(&invocation.jobs)?;
    let ordering = |text: &String| {
        job::ordering(text)
            .ok_or_else(|| Error::Invalid(format!("`--integral_ordering` is from 1 to 8, not `{text}`")))
    };
    let needs_config = jobs.reductions.iter().any(|job| job.system.is_none());
    let files = Project::files_in(Path::new("."));
    let files = if needs_config { Some(files?) } else { files.ok() };
    let read = |path: &PathBuf| Source::read(path.strip_prefix(".").unwrap_or(path));
    let configuration = files
        .map(|[kinematics, families]| Ok::<_, Error>([read(&kinematics)?, read(&families)?]))
        .transpose()?;
    let config = configuration.as_ref().map(|files| configured(files, true)).transpose()?;
    let has_unit = config.as_ref().is_some_and(|(_, unit)| unit.is_some());
    let mut values = invocation.values.clone();
    values.sort();
    let mut run = Run {
        values,
        ordering: invocation.ordering.as_ref().map(ordering).transpose()?,
        has_unit,
        keeps_unit: has_unit && jobs.exports.iter().any(|job| job.reconstructs_mass),
        configuration,
        project: config.map(|(project, _)| project),
        store: Store::default(),
        pending: Pending::default(),
        note,
    };
    jobs.notes
        .iter()
        .cloned()
        .chain(run.project.iter().flat_map(Project::notes))
        .for_each(|text| note(&text));
    // A fault in any list shows before the work, unless the list is one of the results.
    for selection in jobs
        .reductions
        .iter()
        .flat_map(|job| &job.selections)
        .chain(jobs.exports.iter().flat_map(|job| &job.targets))
    {
        match selection {
            Selection::List { file, .. } if is_a_result(file) => {}
            Selection::List { file, .. } => drop(
                run.listed(file, needs_config && jobs.reductions.iter().all(|job| job.system.is_none()))?,
            ),
            Selection::Range { range, .. } => drop(range.tops(run.project(&Place::default())?)?),
        }
    }
    for job in jobs.reductions.iter().filter(|job| job.goal != Goal::Nothing) {
        if job.system.is_some() {
            run.pending.deliver()?;
        }
        run.reduce(job)?;
    }
    jobs.exports.iter().try_for_each(|job| run.export(job))?;
    run.pending.deliver()
}

fn is_a_result(file: &Text) -> bool {
    Path::new(&file.value).iter().any(|part| part == "results")
}

fn each_once(mut names: Vec<Name>) -> Vec<Name> {
    let mut seen = BTreeSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
}

struct Run<'a> {
    values: Vec<(String, String)>,
    ordering: Option<u8>,
    has_unit: bool,
    keeps_unit: bool,
    configuration: Option<[Source; 2]>,
    project: Option<Project>,
    store: Store,
    pending: Pending,
    note: &'a dyn Fn(&str),
}

impl Run<'_> {
    fn project(&self, place: &Place) -> Result<&Project> {
        self.project.as_ref().ok_or_else(|| place.error("a range needs the families in `config`"))
    }

    /// A list of a system's unknowns may name what `config` lacks, unless it `needs_families`.
    fn listed(&self, file: &Text, needs_families: bool) -> Result<Vec<Name>> {
        let source = Source::named(file, "list of integrals")?;
        match self
            .project
            .as_ref()
            .map(|project| project.integrals_in(&source.text, &source.name.as_str().into()))
        {
            Some(Ok(integrals)) => Ok(integrals.iter().map(ToString::to_string).collect()),
            Some(Err(error)) if needs_families => Err(error),
            _ => Ok(blocks::read_blocks(&source)?.into_iter().flatten().map(|term| term.value.0).collect()),
        }
    }

    fn recipe(&self, job: &ReduceJob) -> Result<Recipe> {
        let origin = match &job.system {
            Some(system) => {
                let with_sum = |path: PathBuf| Source::read(&path).map(|source| (path, checksum(&source)));
                Origin::Equations {
                    files: blocks::files_of(&system.paths)?
                        .into_iter()
                        .map(with_sum)
                        .collect::<Result<_>>()?,
                }
            }
            None => {
                let tops = job
                    .seeds
                    .iter()
                    .map(|range| range.tops(self.project(&job.place)?))
                    .collect::<Result<Vec<_>>>()?;
                Origin::Identities {
                    tops: each_once(tops.iter().flatten().map(ToString::to_string).collect()),
                }
            }
        };
        let read = |file: &Option<Text>, key| {
            file.as_ref().map_or(Ok(Source::default()), |file| Source::named(file, key))
        };
        Ok(Recipe {
            origin,
            configuration: self
                .configuration
                .clone()
                .filter(|_| job.system.as_ref().is_none_or(|system| system.uses_config)),
            values: self.values.clone(),
            // Equations keep the symbol, since a later export may ask for it.
            keeps_unit: (self.keeps_unit && job.points.is_none())
                || (self.has_unit && job.goal == Goal::Equations),
            ordering: job.ordering.or(self.ordering).unwrap_or(1),
            preferred: read(&job.preferred, "preferred_masters")?,
            relations: read(&job.relations, "extra_relations")?,
        })
    }

    /// The integrals that `job` selects, and the corners of the ranges whose rules can wait for an export.
    fn selected(&self, job: &ReduceJob, solver: &Solver) -> Result<[Vec<Name>; 2]> {
        let (mut names, mut corners, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        for selection in &job.selections {
            match selection {
                Selection::List { file, .. } => names.extend(self.listed(file, job.system.is_none())?),
                Selection::Range { range, .. } => ranges.push(range),
            }
        }
        match solver {
            Solver::Equations(equations) if job.selections.is_empty() => {
                names.clone_from(&equations.unknowns)
            }
            Solver::Families(_) if job.selections.is_empty() => ranges.extend(&job.seeds),
            _ => {}
        }
        for range in ranges {
            let project = self.project(&job.place)?;
            if job.system.is_none() && job.points.is_none() && job.goal != Goal::Equations {
                corners.extend(range.corners(project)?.iter().map(ToString::to_string));
            } else {
                let is_known = |name: &Name| !matches!(solver, Solver::Equations(equations) if equations.column(name) == u32::MAX);
                names.extend(range.integrals(project)?.iter().map(ToString::to_string).filter(is_known));
            }
        }
        Ok([names, corners].map(each_once))
    }

    fn reduce(&mut self, job: &ReduceJob) -> Result<()> {
        let recipe = self.recipe(job)?;
        let solver = Solver::new(&recipe)?;
        let points = job
            .points
            .as_ref()
            .map(|(file, _)| read_points(&Source::named(file, "numerical_points")?))
            .transpose()?;
        points.iter().flatten().try_for_each(|block| check_against_settings(block, &self.values))?;
        if let Solver::Equations(equations) = &solver {
            let absent = self.values.iter().filter(|(name, _)| !equations.symbols.contains(name));
            absent.for_each(|(name, _)| {
                (self.note)(&format!("`{name}` is set, and the system does not have it"))
            });
            for name in &equations.added_symbols {
                (self.note)(&format!(
                    "a relation or a combination has `{name}`, and the system does not; if that was written for a \
                    value of `{name}`, the rules hold only with the same value"
                ));
            }
        }
        let families = match (&solver, &recipe.origin) {
            (Solver::Equations(equations), _) => equations.families.clone(),
            (_, Origin::Identities { tops }) => {
                each_once(tops.iter().map(|top| family_of(top).to_owned()).collect())
            }
            _ => Vec::new(),
        };
        let [mut names, mut corners] = self.selected(job, &solver)?;
        for selected in [&mut names, &mut corners] {
            if let Some(skipped) =
                selected.iter().find(|name| !families.iter().any(|family| family == family_of(name)))
            {
                (self.note)(&format!("the job does not reduce the family of {skipped}"));
            }
            selected.retain(|name| families.iter().any(|family| family == family_of(name)));
        }
        let solves = (job.goal == Goal::Rules && points.is_none()) || job.system.is_some();
        let rules = if solves { solver.rules(&names)? } else { Vec::new() };
        let mut needed: Vec<Vec<Name>> =
            rules.iter().map(|rule| rule.iter().map(|term| term.0.clone()).collect()).collect();
        if let Solver::Families(families) = &solver
            && needed.len() < names.len() + corners.len()
        {
            needed.extend(families.masters(&names[needed.len()..], &corners)?);
        }
        if let Some(place) = &job.checks_masters {
            let preferred = solver.preferred();
            if let Some(master) = needed.iter().flatten().find(|master| !preferred.contains(master)) {
                return Err(place.error(format_args!(
                    "`check_masters`: {master} is needed, and is not among the preferred masters"
                )));
            }
        }
        let mut rules: BTreeMap<_, _> = names.iter().cloned().zip(rules).collect();
        for family in &families {
            // A system has one list of masters, in the folder of its first family.
            let lists_all = job.system.is_some() && *family == families[0];
            let own = names
                .iter()
                .chain(&corners)
                .zip(&needed)
                .filter(|(name, _)| lists_all || family_of(name) == family);
            let mut masters = Vec::from_iter(own.flat_map(|(_, masters)| masters).collect::<BTreeSet<_>>());
            solver.sort(&mut masters);
            let lists: &[_] =
                if job.goal == Goal::Rules { &["masters", "masters.final"] } else { &["masters"] };
            lists.iter().for_each(|list| {
                self.pending.put(results(&job.folder, family).join(list), list_of_masters(&masters))
            });
            let own: Vec<_> = names.iter().filter(|name| family_of(name) == family).cloned().collect();
            if let (Goal::Equations, Solver::Families(families)) = (job.goal, &solver) {
                let path = job.folder.join("input_kira").join(family).join(format!("SYSTEM_{family}.kira"));
                self.pending
                    .put(path, families.equations(&own, &masters.into_iter().cloned().collect::<Vec<_>>())?);
            } else if job.goal == Goal::Rules {
                self.tables_at_points(job, family, &own, &solver, points.as_deref().unwrap_or_default())?;
                let mut stored = Stored::new(recipe.clone());
                // What an earlier run has left is kept only if it has the same recipe.
                if let Ok(Some(old)) = self.store.open(&job.folder, family)
                    && old.recipe == recipe
                {
                    stored.rules = std::mem::take(&mut old.rules);
                }
                stored.rules.extend(own.iter().filter_map(|name| rules.remove_entry(name)));
                self.store.replace(&job.folder, family, stored, &mut self.pending);
            }
        }
        Ok(())
    }

    fn tables_at_points(
        &mut self,
        job: &ReduceJob,
        family: &str,
        names: &[Name],
        solver: &Solver,
        blocks: &[Points],
    ) -> Result<()> {
        let Some((file, per_file)) = job.points.as_ref().filter(|_| !names.is_empty()) else { return Ok(()) };
        let (stem, mut counts) = (file.value.rsplit('/').next().unwrap_or_default(), BTreeMap::new());
        for points in blocks {
            let tables = solver.rules_at(names, points)?;
            let tables =
                tables.iter().map(|rules| Language::Mathematica.table(names.iter().zip(rules).collect()));
            let (mut tables, prime) = (tables.enumerate().peekable(), points.prime.unwrap_or(0));
            while tables.peek().is_some() {
                let count: &mut usize = counts.entry(prime).or_default();
                let path = results(&job.folder, family).join(format!("{stem}_{prime}_{count}.m"));
                self.pending.put(path, tables_at(points, tables.by_ref().take(*per_file)));
                *count += 1;
            }
        }
        Ok(())
    }
}
