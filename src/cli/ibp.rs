//! `c2z ibp`.

use std::path::{Path, PathBuf};

use c2z_rational::Rational;
use serde_json::json;

use super::failure::{Failure, Outcome, Status};
use super::problem::{Context, counted};
use super::session::Session;
use super::syz;
use crate::formats::Format;
use crate::ibp::output::{FORMAT_VERSION, Notation};
use crate::ibp::solve::{Role, join_cluster};
use crate::ibp::{Integral, Method, Options, Project, TableFormat};
use crate::{GrevLex, Rationals, Ring};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  c2z ibp masters examples/families/dbox
  c2z ibp reduce examples/families/dbox --targets examples/families/dbox/targets -o table.m
  c2z ibp reduce examples/families/dbox --targets examples/families/dbox/targets --set s=1 --format form")]
pub(super) struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Prefer the integrals in FILE as masters
    #[arg(long, global = true, value_name = "FILE")]
    masters: Option<PathBuf>,
    /// Use IBP identities alone
    #[arg(long, global = true)]
    no_symmetries: bool,
    /// Where the identities come from
    #[arg(long, global = true, value_name = "KIND", default_value = "auto", ignore_case = true)]
    identities: Method,
    /// Fix an invariant or d at a rational value; may repeat
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, Rational)>,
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
    /// Each target as a sum of masters
    Reduce {
        /// A Kira project folder, or its config folder
        dir: PathBuf,
        /// The list of integrals to reduce, or - for standard input
        #[arg(long, value_name = "FILE")]
        targets: PathBuf,
        /// Keep progress in DIR, and go on from it
        #[arg(long, value_name = "DIR")]
        checkpoint: Option<PathBuf>,
        /// Also check N rules, drawn by the seed, against plain identities at a fresh point
        #[arg(long, value_name = "N", default_value_t = 0)]
        cross_check: usize,
    },
}

fn assignment(text: &str) -> Result<(String, Rational), &'static str> {
    let expected = "expected a name and a rational number, such as s=-1/2";
    let (name, value) = text.split_once('=').ok_or(expected)?;
    let constants = Ring::new(Rationals, [""; 0], GrevLex).map_err(|_| expected)?;
    let value = constants.parse(value).ok().filter(|value| value.rank() <= 1).ok_or(expected)?;
    Ok((name.trim().to_owned(), value.terms().map(|(number, ..)| number).sum()))
}

pub(super) fn run(arguments: &Arguments, session: &Session) -> Outcome {
    let Role::Leader(_cluster) = join_cluster()? else { return Ok(Status::Done) };
    let (Command::Syzygies { dir, .. }
    | Command::Masters { dir }
    | Command::System { dir, .. }
    | Command::Reduce { dir, .. }) = &arguments.command;
    let project = Project::load(dir)?;
    if let Some(unit) = &project.unit {
        session.note(format_args!(
            "`{unit}` is left at 1: the families are not homogeneous, so no dimension restores it"
        ));
    }
    let shared = session.options();
    let mut options = Options::new()
        .identities(arguments.identities)
        .symmetries(!arguments.no_symmetries)
        .seed(shared.seed);
    options.control = shared.control;
    options = arguments.set.iter().fold(options, |options, (name, value)| options.set(name, value.clone()));
    if let Some(file) = &arguments.masters {
        options = options.masters(integrals(&project, file, session)?);
    }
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
            syz::solve(&Context::new(session, ring), ring, &module.generators, &options)?;
        }
        Command::Masters { .. } => masters(&project, &options, session)?,
        Command::System { targets, .. } => {
            system(&project, &integrals(&project, targets, session)?, &options, session)?
        }
        Command::Reduce { targets, checkpoint, cross_check, .. } => {
            let options = checkpoint.iter().fold(options.cross_check(*cross_check), Options::checkpoint);
            reduce(&project, &integrals(&project, targets, session)?, &options, session)?;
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

fn table_format(session: &Session) -> Outcome<TableFormat> {
    match session.format(Format::Mathematica) {
        Format::Mathematica => Ok(TableFormat::Mathematica),
        Format::Form => Ok(TableFormat::Form),
        Format::Latex => Ok(TableFormat::Latex),
        Format::Json => Ok(TableFormat::Json),
        _ => Err(Failure::usage("integrals are written with --format mathematica, form, latex or json")),
    }
}

fn masters(project: &Project, options: &Options, session: &Session) -> Outcome<()> {
    let format = table_format(session)?;
    let masters = project.masters(options)?;
    // Without --format the names stay as they are, so that --masters reads the list back.
    let notation = Notation::new(session.format(Format::Json), &[], &masters);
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
        .filter(|format| matches!(format, TableFormat::Mathematica | TableFormat::Json));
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

fn reduce(project: &Project, targets: &[Integral], options: &Options, session: &Session) -> Outcome<()> {
    let format = table_format(session)?;
    let table = project.reduce(targets, options)?;
    table.notation(format).note().into_iter().for_each(|note| session.note(note));
    session.write(|out| table.write(format, out))?;
    session.tell(format_args!(
        "{} in {}, from {} and {}; checked at a fresh point",
        counted(table.rules().len(), "target", "targets"),
        counted(table.masters().len(), "master", "masters"),
        counted(table.equations(), "equation", "equations"),
        counted(table.samples() as usize, "sample", "samples")
    ));
    Ok(())
}
