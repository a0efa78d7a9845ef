//! A job file. Each key is obeyed, only steers Kira's solver, or is refused here, before any work.

use std::path::{Path, PathBuf};

use c2z_algebra::{Error, Result};

use super::export::Language;
use super::range::Range;
use crate::input::kira::{each, number, switch};
use crate::input::yaml::{self, Node};
use crate::input::{Place, Text};
use crate::project::read_file;

const STEERING: [&str; 14] = [
    "algebraic_reconstruction",
    "conditional",
    "data_file",
    "factor_scan",
    "iterative_reduction",
    "lorenz_invariance",
    "pyred_database",
    "reduce_automatic",
    "select_optional_list",
    "select_optional_recursively",
    "symbols_2_nums",
    "truncate_more",
    "truncate_more_dots",
    "truncate_sp",
];

/// They would change the output. Each is fine if it is empty or `false`.
const REFUSED: [&str; 12] = [
    "amplitude_translate",
    "create_denominator_database",
    "derive_dgl",
    "files2merge",
    "identities",
    "insert_prefactors",
    "sector_selection",
    "select_masters_reduction",
    "set_zero_sectors",
    "symbolic_ibp",
    "weight_notation",
    "write_numerical_system",
];

#[derive(Debug, Default)]
pub(super) struct Jobs {
    /// Those with a system of the user's come last.
    pub reductions: Vec<ReduceJob>,
    pub exports: Vec<ExportJob>,
    /// What Kira ignores in silence.
    pub notes: Vec<String>,
}

/// How far a job goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Goal {
    Nothing,
    Masters,
    Equations,
    #[default]
    Rules,
}

#[derive(Debug)]
pub(super) enum Selection {
    List {
        family: Option<Text>,
        file: Text,
    },
    /// The name is that of an export, unless it is the family's.
    Range {
        range: Range,
        name: Option<String>,
    },
}

#[derive(Debug, Default)]
pub(super) struct ReduceJob {
    pub place: Place,
    pub seeds: Vec<Range>,
    pub selections: Vec<Selection>,
    pub preferred: Option<Text>,
    pub checks_masters: Option<Place>,
    pub relations: Option<Text>,
    pub ordering: Option<u8>,
    pub goal: Goal,
    pub folder: PathBuf,
    /// With the number of points for each file of results.
    pub points: Option<(Text, usize)>,
    pub system: Option<InputSystem>,
}

#[derive(Debug)]
pub(super) struct InputSystem {
    pub paths: Vec<Text>,
    pub uses_config: bool,
}

#[derive(Debug)]
pub(super) struct ExportJob {
    pub place: Place,
    pub language: Language,
    pub targets: Vec<Selection>,
    pub reconstructs_mass: bool,
    pub folder: PathBuf,
}

/// Adds the key to the message of an error in its value.
fn under<T>(key: &Text, value: Result<T>) -> Result<T> {
    value.map_err(|error| match error {
        Error::Invalid(message) if !message.contains(&format!("`{}`", key.value)) => {
            Error::Invalid(format!("{message} (under `{}`)", key.value))
        }
        other => other,
    })
}

fn is_off(node: &Node) -> bool {
    matches!(switch(node), Ok(false))
}

fn file(node: &Node) -> Result<Option<Text>> {
    (!node.list("").is_ok_and(<[Node]>::is_empty)).then(|| node.text("the name of a file")).transpose()
}

fn folder(node: &Node) -> Result<PathBuf> {
    Ok(file(node)?.map(|name| name.value.into()).unwrap_or_default())
}

pub(super) fn ordering(text: &str) -> Option<u8> {
    text.parse().ok().filter(|ordering| (1..=8).contains(ordering))
}

/// A key that no job obeys.
fn other_key(key: &Text, value: &Node) -> Result<()> {
    let name = key.value.as_str();
    if STEERING.contains(&name) || (REFUSED.contains(&name) && is_off(value)) {
        Ok(())
    } else if REFUSED.contains(&name) {
        Err(key.place.error(format_args!("`{name}` would change the results, and c2z does not support it")))
    } else {
        Err(key.place.error(format_args!("unknown key `{name}`")))
    }
}

impl Jobs {
    pub fn load(path: &Path) -> Result<Self> {
        let (name, text) = read_file(path)?;
        let (document, mut jobs) = (yaml::parse(&text, &name)?, Self::default());
        let [list] = document.fields(["jobs"])?;
        for item in list.unwrap_or(&document).list("a list under `jobs`")? {
            let (before, mut beside) = (jobs.reductions.len() + jobs.exports.len(), Vec::new());
            for (key, value) in item.entries("a job, such as `reduce_sectors:`")? {
                if let Some(language) = Language::of_job(&key.value) {
                    jobs.exports.push(ExportJob::read(&key, value, language)?);
                } else if ["reduce_sectors", "reduce_user_defined_system"].contains(&key.value.as_str()) {
                    jobs.reductions.push(ReduceJob::read(&key, value, &mut jobs.notes)?);
                } else {
                    beside.push(key);
                }
            }
            for Text { value: key, place } in beside {
                if before == jobs.reductions.len() + jobs.exports.len() {
                    return Err(place.error(format_args!("c2z has no job `{key}`")));
                }
                jobs.notes.push(
                    place
                        .error(format_args!(
                            "`{key}` stands beside the job and not in it, so it has no effect"
                        ))
                        .to_string(),
                );
            }
        }
        jobs.reductions.sort_by_key(|job| job.system.is_some());
        Ok(jobs)
    }
}

impl Selection {
    fn read(node: &Node) -> Result<Self> {
        let what = "`[family, file]`, `[file]` or a range";
        let parts = if node.is_map() {
            Vec::new()
        } else {
            node.list(what)?.iter().map(|part| part.text(what)).collect::<Result<_>>()?
        };
        match &parts[..] {
            [file] => Ok(Self::List { family: None, file: file.clone() }),
            [family, file] => Ok(Self::List { family: Some(family.clone()), file: file.clone() }),
            [_, sector, dots, rank] => {
                let name = Some(format!("{}_{}_{}", sector.value, dots.value, rank.value));
                Ok(Self::Range { range: Range::read(node)?, name })
            }
            _ => Ok(Self::Range { range: Range::read(node)?, name: None }),
        }
    }
}

impl ReduceJob {
    fn read(name: &Text, node: &Node, notes: &mut Vec<String>) -> Result<Self> {
        let (mut job, mut steps) = (Self { place: name.place.clone(), ..Self::default() }, Vec::new());
        let has_system = name.value != "reduce_sectors";
        for (key, value) in under(name, node.entries("the keys of the job, indented"))? {
            match key.value.as_str() {
                "run_symmetries"
                | "run_initiate"
                | "run_triangular"
                | "run_back_substitution"
                | "run_firefly" => {
                    steps.extend(under(&key, step(&key.value, value))?);
                }
                // Its `level` only says how Kira spreads the equations over files.
                "generate_input" if !has_system => {
                    let is_on = value.is_map() || under(&key, switch(value))?;
                    steps.extend(is_on.then_some((Goal::Equations, false)));
                }
                "input_system" if has_system => job.system = Some(under(&key, InputSystem::read(value))?),
                _ => under(&key, job.take(&key, value, notes))?,
            }
        }
        let first = [Goal::Equations, Goal::Rules, Goal::Masters, Goal::Nothing]
            .into_iter()
            .find(|&goal| steps.contains(&(goal, false)));
        job.goal =
            if steps.contains(&(Goal::Masters, true)) { Goal::Masters } else { first.unwrap_or(Goal::Rules) };
        match (has_system, &job.system) {
            (true, None) => {
                Err(name.place.error("`reduce_user_defined_system` needs the key `input_system`"))
            }
            (false, _) if job.seeds.is_empty() && job.goal != Goal::Nothing => {
                Err(name.place.error("`reduce_sectors` needs a range under the key `reduce`"))
            }
            _ => Ok(job),
        }
    }

    fn take(&mut self, key: &Text, value: &Node, notes: &mut Vec<String>) -> Result<()> {
        match key.value.as_str() {
            "reduce" => self.seeds = each(Some(value), Range::read)?,
            "select_integrals" if is_off(value) => {}
            "select_integrals" => {
                for (key, value) in
                    value.entries("`select_mandatory_list` or `select_mandatory_recursively`")?
                {
                    under(&key, self.take(&key, value, notes))?;
                }
            }
            "select_mandatory_list" | "select_mandatory_recursively" => {
                for entry in value.list("a list")? {
                    match entry.text("") {
                        Ok(Text { value: bare, place }) => notes.push(
                            place
                                .error(format_args!("`{bare}` selects nothing without brackets, as in Kira"))
                                .to_string(),
                        ),
                        Err(_) => self.selections.push(Selection::read(entry)?),
                    }
                }
            }
            "preferred_masters" | "select_masters" if self.preferred.is_some() => {
                return Err(key.place.error("the preferred masters are given twice"));
            }
            "preferred_masters" | "select_masters" => self.preferred = file(value)?,
            "check_masters" => self.checks_masters = switch(value)?.then(|| key.place.clone()),
            "extra_relations" => self.relations = file(value)?,
            "alt_dir" => self.folder = folder(value)?,
            "integral_ordering" => {
                let what = "an ordering from 1 to 8";
                self.ordering = Some(ordering(&value.text(what)?.value).ok_or_else(|| value.expected(what))?);
            }
            "numerical_points" if value.is_map() => {
                let [name, count] = value.fields(["file", "points_per_output_file"])?;
                let count = count.map(|count| number::<usize>(count, "a number of points")).transpose()?;
                let name =
                    name.ok_or_else(|| value.expected("the key `file`"))?.text("the name of a file")?;
                self.points = Some((
                    name,
                    count.map(|count| count.value).filter(|&count| count > 0).unwrap_or(usize::MAX),
                ));
            }
            "numerical_points" => self.points = file(value)?.map(|name| (name, usize::MAX)),
            _ => other_key(key, value)?,
        }
        Ok(())
    }
}

/// How far a `run_` key takes a job, and whether the job stops there whatever the other keys say.
fn step(key: &str, value: &Node) -> Result<Option<(Goal, bool)>> {
    match (key, value.text("").map(|text| text.value).unwrap_or_default().as_str()) {
        ("run_initiate", "masters") => return Ok(Some((Goal::Masters, true))),
        ("run_initiate", "input") => return Ok(Some((Goal::Equations, false))),
        ("run_triangular", "sectorwise") | ("run_firefly", "back") => {}
        _ if !switch(value)? => return Ok(None),
        _ => {}
    }
    let goal = match key {
        "run_symmetries" => Goal::Nothing,
        "run_initiate" | "run_triangular" => Goal::Masters,
        _ => Goal::Rules,
    };
    Ok(Some((goal, false)))
}

impl InputSystem {
    fn read(node: &Node) -> Result<Self> {
        let paths = |node: &Node| {
            node.text("").map(|path| vec![path]).or_else(|_| each(Some(node), |path| path.text("a path")))
        };
        if !node.is_map() {
            return Ok(Self { paths: paths(node)?, uses_config: true });
        }
        let [files, config, _on_the_fly, _size] = node.fields(["files", "config", "otf", "size"])?;
        Ok(Self {
            paths: paths(files.ok_or_else(|| node.expected("the key `files`"))?)?,
            uses_config: config.map_or(Ok(true), switch)?,
        })
    }
}

impl ExportJob {
    fn read(name: &Text, node: &Node, language: Language) -> Result<Self> {
        let mut job = Self {
            place: name.place.clone(),
            language,
            targets: Vec::new(),
            reconstructs_mass: false,
            folder: PathBuf::new(),
        };
        for (key, value) in under(name, node.entries("the keys of the job, indented"))? {
            match key.value.as_str() {
                "target" => job.targets = under(&key, each(Some(value), Selection::read))?,
                "reconstruct_mass" => job.reconstructs_mass = under(&key, switch(value))?,
                "alt_dir" => job.folder = under(&key, folder(value))?,
                // An export has the ordering of its rules.
                "integral_ordering" => {}
                _ => other_key(&key, value)?,
            }
        }
        if job.targets.is_empty() {
            Err(name.place.error(format_args!("`{}` needs the key `target`", name.value)))
        } else {
            Ok(job)
        }
    }
}
