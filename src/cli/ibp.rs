//! `c2z ibp`.

use std::path::{Path, PathBuf};

use serde_json::json;

use c2z_ibp::solve::SAMPLING;

use super::failure::{Failure, Outcome, Status};
use super::meter::Advice;
use super::report::{Report, counted};
use super::session::Session;
use super::syz;
use crate::ibp::solve::{Checkpoint, Role, join_cluster};
use crate::ibp::{
    Basis, Estimate, FORMAT_VERSION, Integral, Method, Notation, Options, Points, PreferredMasters, Project,
    Table, TableFormat,
};
use c2z_script::Format;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  c2z ibp masters examples/families/dbox
  c2z ibp reduce examples/families/dbox --targets examples/families/dbox/targets -o table.m
  c2z ibp reduce examples/families/dbox --targets examples/families/dbox/targets --set s=1 --format form")]
pub(super) struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Prefer the integrals and combinations in FILE as masters
    #[arg(long, global = true, value_name = "FILE")]
    masters: Option<PathBuf>,
    /// Use IBP identities alone
    #[arg(long, global = true)]
    no_symmetries: bool,
    /// Where the identities come from
    #[arg(long, global = true, value_name = "KIND", default_value = "auto", ignore_case = true)]
    identities: Method,
    /// Which masters to prefer, after those of --masters
    #[arg(long, global = true, value_name = "KIND", default_value = "numerators", ignore_case = true)]
    basis: Basis,
    /// Fix d at a number, or an invariant at a number or an expression such as u=-s-t; may repeat
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// The vectors that raise no propagator power in a sector
    Syzygies {
        /// A Kira project folder, or its config folder
        dir: PathBuf,
        /// The sector: bit j-1 stands for propagator j [default: the first top sector]
        #[arg(long, value_name = "N")]
        sector: Option<u32>,
        /// The family [default: the first]
        #[arg(long, value_name = "NAME")]
        family: Option<String>,
        /// Stop once the set generates every syzygy whose entries have degree at most N
        #[arg(long, value_name = "N")]
        max_degree: Option<u32>,
    },
    /// The master integrals, one a line
    Masters {
        /// A Kira project folder, or its config folder
        dir: PathBuf,
    },
    /// The independent equations that the targets need, in Kira's user-defined format
    System {
        /// A Kira project folder, or its config folder
        dir: PathBuf,
        /// The list of integrals to reduce, or - for standard input
        #[arg(long, value_name = "FILE")]
        targets: PathBuf,
    },
    /// Each target, or each sum of integrals, as a sum of masters
    Reduce(Reduce),
    /// The differential equations of the masters
    Deq {
        /// A Kira project folder, or its config folder
        dir: PathBuf,
        /// The invariants to differentiate by [default: all that are not set]
        #[arg(long, value_name = "NAMES", value_delimiter = ',')]
        wrt: Vec<String>,
        #[command(flatten)]
        solving: Solving,
    },
    /// Each master in d+2 or d-2 dimensions as a sum of the masters in d
    Shift {
        /// A Kira project folder, or its config folder
        dir: PathBuf,
        /// The change of the dimension: 2 or -2
        #[arg(long, value_name = "N", allow_negative_numbers = true)]
        by: i32,
        #[command(flatten)]
        solving: Solving,
    },
}

#[derive(Debug, clap::Args)]
#[command(group(clap::ArgGroup::new("asked").required(true)))]
struct Reduce {
    /// A Kira project folder, or its config folder
    dir: PathBuf,
    /// The list of integrals to reduce, or - for standard input
    #[arg(long, value_name = "FILE", group = "asked")]
    targets: Option<PathBuf>,
    /// A Mathematica list of named sums of integrals: {amp -> s*box[1,1,0,2] + ..., ...}
    #[arg(long, value_name = "FILE", group = "asked")]
    sums: Option<PathBuf>,
    /// One table for each line of FILE, such as `s=3 t=-1/2`, from one learning
    #[arg(long, value_name = "FILE", conflicts_with = "layered")]
    points: Option<PathBuf>,
    /// The tables of --points modulo the prime P; each line then sets d too
    #[arg(long, value_name = "P", requires = "points")]
    prime: Option<u64>,
    /// A list of lists of rules, each of which reduces what the ones before it leave
    #[arg(long)]
    layered: bool,
    /// Stop once the degrees are known, and tell the samples, time and memory that the table would take
    #[arg(long, conflicts_with_all = ["points", "layered"])]
    estimate: bool,
    #[command(flatten)]
    solving: Solving,
}

/// The flags of the commands that reconstruct coefficients.
#[derive(Debug, clap::Args)]
struct Solving {
    /// Put d = 4-2*eps, and give each coefficient as its Laurent series through eps^N
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    expand: Option<i32>,
    /// Print each coefficient as a sum over the factors of its denominator
    #[arg(long)]
    partial_fractions: bool,
    /// Keep progress in DIR, and go on from it
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
    /// Also check N rules, drawn by the seed, against plain identities at a fresh point
    #[arg(long, value_name = "N", default_value_t = 0)]
    cross_check: usize,
}

impl Solving {
    fn added_to(&self, options: Options, session: &Session) -> Outcome<Options> {
        for file in self.checkpoint.as_deref().into_iter().flat_map(Checkpoint::files_in) {
            session.protect(&file, &file.display().to_string())?;
        }
        let options = options.cross_check(self.cross_check).partial_fractions(self.partial_fractions);
        Ok(self
            .checkpoint
            .iter()
            .fold(self.expand.into_iter().fold(options, Options::expand), Options::checkpoint))
    }
}

pub(super) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let sides =
        text.split_once('=').filter(|(name, value)| !name.trim().is_empty() && !value.trim().is_empty());
    let (name, value) =
        sides.ok_or("expected a name and a rational number or an expression, such as s=-1/2")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

pub(super) fn run(arguments: &Arguments, session: &Session) -> Outcome {
    let Role::Leader(_cluster) = join_cluster()? else { return Ok(Status::Done) };
    let (Command::Syzygies { dir, .. }
    | Command::Masters { dir }
    | Command::System { dir, .. }
    | Command::Reduce(Reduce { dir, .. })
    | Command::Deq { dir, .. }
    | Command::Shift { dir, .. }) = &arguments.command;
    Project::files_in(dir)?.iter().try_for_each(|file| session.protect(file, &file.display().to_string()))?;
    let shared = session.options();
    let mut options = Options::new()
        .identities(arguments.identities)
        .symmetries(!arguments.no_symmetries)
        .basis(arguments.basis)
        .seed(shared.seed);
    options.control = shared.control;
    let (project, mut options) = Project::load(dir)?.with_settings(&arguments.set, options)?;
    project.notes().iter().for_each(|note| session.note(note));
    if let Some(unit) = project.symbol_replaced_by_one(&options) {
        session.note(format_args!("`{unit}` is 1 in the result, as `symbol_to_replace_by_one` asks"));
    }
    let preferred = match &arguments.masters {
        Some(file) => preferred_masters(&project, file, session)?,
        None => PreferredMasters::new(),
    };
    options = options.preferred_masters(preferred.clone());
    match &arguments.command {
        Command::Syzygies { sector, family, max_degree, .. } => {
            let family = family.as_deref().or(project.families().next()).unwrap_or_default();
            let module = project.module(family, *sector, &options)?;
            let (ring, options) = (
                &module.ring,
                max_degree.iter().copied().fold(session.options(), crate::Options::max_degree),
            );
            session.note(format_args!(
                "z1, z2, ... are the propagators, and the entries multiply {}",
                module.labels.join(", ")
            ));
            syz::solve(&Report::new(session, ring.spec()?, Vec::new())?, ring, &module.generators, &options)?;
        }
        Command::Masters { .. } => masters(&project, &preferred, &options, session)?,
        Command::System { targets, .. } => {
            system(&project, &integrals(&project, targets, session)?, &options, session)?
        }
        Command::Reduce(arguments) => reduce(&project, arguments, options, session)?,
        Command::Deq { wrt, solving, .. } => {
            deq(&project, wrt, &solving.added_to(options, session)?, session)?
        }
        Command::Shift { by, solving, .. } => {
            let format = table_format(session)?;
            let table = project.shift(*by, &solving.added_to(options, session)?)?;
            write_table(&table, format, ["master", "masters"], session)?;
        }
    }
    Ok(Status::Done)
}

fn integrals(project: &Project, file: &Path, session: &Session) -> Outcome<Vec<Integral>> {
    let source = session.read(file)?;
    let integrals = project.integrals_in(&source.text, &source.name.as_str().into())?;
    if integrals.is_empty() {
        session.note(format_args!("{} lists no integral", source.name));
    }
    Ok(integrals)
}

fn preferred_masters(project: &Project, file: &Path, session: &Session) -> Outcome<PreferredMasters> {
    let source = session.read(file)?;
    let preferred = project.masters_in(&source.text, &source.name.as_str().into())?;
    if preferred.names().next().is_none() {
        session.note(format_args!("{} lists no integral", source.name));
    }
    Ok(preferred)
}

fn note_skipped(skipped: &[Integral], session: &Session) {
    if !skipped.is_empty() {
        let names: Vec<_> = skipped.iter().map(Integral::to_string).collect();
        session.note(format_args!(
            "skipped as masters, since they are zero or depend on earlier ones: {}",
            names.join(", ")
        ));
    }
}

/// Without `--format` the families keep their names, so that `--masters` and `--targets` read them back.
fn table_format(session: &Session) -> Outcome<TableFormat> {
    let is_chosen = session.format(Format::Mathematica) == session.format(Format::Json);
    match session.format(Format::Mathematica) {
        Format::Mathematica if !is_chosen => Ok(TableFormat::Kira),
        Format::Mathematica => Ok(TableFormat::Mathematica),
        Format::Form => Ok(TableFormat::Form),
        Format::Latex => Ok(TableFormat::Latex),
        Format::Json => Ok(TableFormat::Json),
        _ => Err(Failure::usage("integrals are written with --format mathematica, form, latex or json")),
    }
}

fn masters(
    project: &Project,
    preferred: &PreferredMasters,
    options: &Options,
    session: &Session,
) -> Outcome<()> {
    let format = table_format(session)?;
    let masters = project.masters(options)?;
    note_skipped(&Vec::from_iter(preferred.names().filter(|name| !masters.contains(name))), session);
    let notation = Notation::new(format, &[], &Vec::from_iter(project.families().map(str::to_owned)));
    notation.note().into_iter().for_each(|note| session.note(note));
    let lines: Vec<_> = masters.iter().map(|master| notation.integral(master)).collect();
    session.write(|out| match format {
        TableFormat::Json => writeln!(out, "{}", json!({"format_version": FORMAT_VERSION, "masters": lines})),
        _ => lines.iter().try_for_each(|line| writeln!(out, "{line}")),
    })?;
    session.tell(counted(masters.len(), "master", "masters"));
    Ok(())
}

fn system(project: &Project, targets: &[Integral], options: &Options, session: &Session) -> Outcome<()> {
    let format = table_format(session)
        .ok()
        .filter(|format| matches!(format, TableFormat::Kira | TableFormat::Mathematica | TableFormat::Json));
    let format = format
        .ok_or_else(|| Failure::usage("a system is written in Kira's format, or with --format json"))?;
    let system = project.system(targets, options)?;
    session.write(|out| {
        if format != TableFormat::Json {
            return system.write(out);
        }
        let object = |terms: &Vec<(Integral, String)>| {
            terms.iter().map(|(integral, c)| (integral.to_string(), c.as_str())).collect()
        };
        let equations: Vec<serde_json::Value> = system.equations.iter().map(object).collect();
        writeln!(out, "{}", json!({"format_version": FORMAT_VERSION, "equations": equations}))
    })?;
    session.tell(counted(system.equations.len(), "equation", "equations"));
    Ok(())
}

fn reduce(project: &Project, arguments: &Reduce, options: Options, session: &Session) -> Outcome<()> {
    let (format, options) =
        (table_format(session)?, arguments.solving.added_to(options, session)?.layered(arguments.layered));
    let (sums, nouns) = match (&arguments.sums, &arguments.targets) {
        (Some(file), _) => {
            let source = session.read(file)?;
            (project.sums_in(&source.text, &source.name.as_str().into())?, ["sum", "sums"])
        }
        (None, file) => {
            let targets =
                file.iter().map(|file| integrals(project, file, session)).collect::<Outcome<Vec<_>>>()?;
            (project.each_alone(&targets.concat()), ["target", "targets"])
        }
    };
    if arguments.estimate {
        return write_estimate(&project.estimate(&sums, &options)?, format, session);
    }
    let text = "fewer targets, --set for an invariant, --sums or --layered would take less, and --estimate tells how much";
    session.watchdog.meter.advise(Advice { stage: SAMPLING, text });
    let Some(file) = &arguments.points else {
        let nouns = if arguments.layered { ["rule", "rules"] } else { nouns };
        return write_table(&project.reduce_sums(&sums, &options)?, format, nouns, session);
    };
    let source = session.read(file)?;
    let points = arguments
        .prime
        .into_iter()
        .fold(Points::in_file(&source.text, &source.name.as_str().into())?, Points::modulo);
    let tables = project.reduce_at(&sums, &points, &options)?;
    note_on(&tables[0], format, session);
    session.write(|out| Table::write_all(&tables, format, out))?;
    let (rules, masters) = (
        counted(tables[0].rules().len(), nouns[0], nouns[1]),
        counted(tables[0].masters().len(), "master", "masters"),
    );
    let points = counted(tables.len(), "point", "points");
    session.tell(format_args!(
        "{rules} in {masters} at {points} in {:.4} s; checked at a fresh point",
        session.seconds()
    ));
    Ok(())
}

fn write_estimate(estimate: &Estimate, format: TableFormat, session: &Session) -> Outcome<()> {
    let Estimate { coefficients, degree, samples, least_samples, time, bytes, is_beyond_the_limit, .. } =
        *estimate;
    let json = json!({
        "format_version": FORMAT_VERSION, "coefficients": coefficients, "degree": degree, "samples": samples,
        "seconds": time.as_secs_f64(), "bytes": bytes, "beyond_the_limit": is_beyond_the_limit,
        "least_samples": least_samples,
    });
    session.write(|out| {
        if format == TableFormat::Json { writeln!(out, "{json}") } else { write!(out, "{estimate}") }
    })?;
    session.tell(format_args!("an estimate in {:.4} s; two to five primes are usual", session.seconds()));
    Ok(())
}

fn note_on(table: &Table, format: TableFormat, session: &Session) {
    note_skipped(table.skipped_masters(), session);
    table.notation(format).note().into_iter().for_each(|note| session.note(note));
    if format == TableFormat::Kira
        && let Some(master) = table.masters().iter().find(|master| master.family().contains('_'))
    {
        session.note(format_args!(
            "Mathematica reads `{}` as a pattern; with --format mathematica the family is renamed",
            master.family()
        ));
    }
    for factor in table.mixed_denominators() {
        session.note(format_args!(
            "no masters were found that remove the factor {factor} from the denominators"
        ));
    }
}

fn write_table(table: &Table, format: TableFormat, nouns: [&str; 2], session: &Session) -> Outcome<()> {
    note_on(table, format, session);
    session.write(|out| table.write(format, out))?;
    session.tell(format_args!(
        "{} in {}, from {} and {} in {:.4} s; checked at a fresh point",
        counted(table.rules().len(), nouns[0], nouns[1]),
        counted(table.final_masters().len(), "master", "masters"),
        counted(table.equations(), "equation", "equations"),
        counted(table.samples() as usize, "sample", "samples"),
        session.seconds(),
    ));
    Ok(())
}

fn deq(project: &Project, invariants: &[String], options: &Options, session: &Session) -> Outcome<()> {
    let format = table_format(session)?;
    let equations = project.deq(&invariants.iter().map(|name| name.trim()).collect::<Vec<_>>(), options)?;
    note_on(equations.table(), format, session);
    session.write(|out| equations.write(format, out))?;
    session.tell(format_args!(
        "the equations of {} for {} in {:.4} s; {}; checked at a fresh point",
        counted(equations.masters().len(), "master", "masters"),
        equations.invariants().join(", "),
        session.seconds(),
        if equations.is_epsilon_form() { "in ε-form" } else { "not in ε-form" },
    ));
    Ok(())
}
