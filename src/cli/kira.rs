//! Kira's command line. Its options may have one dash or two, and a value attached, so clap cannot read it.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use c2z_ibp::kira::{Invocation, run};

const HELP: &str = "\
Run a job file of Kira in the working directory, which holds config/

Usage: c2z kira [OPTIONS] JOBS.yaml
       kira [OPTIONS] JOBS.yaml        through a link with that name

Options:
  -p[N], --parallel[=N]           Use N threads; all cores without N, or with `physical` or `logical` [default: 1]
  -s, --set_value NAME=VALUE      Fix an invariant or d; may repeat
  -i, --integral_ordering N       The ordering of the jobs that name none, from 1 to 8
      --silent                    Show no notes
  -v, --version                   Print the version
  -h, --help                      Print this text

Accepted without effect: --bunch_size, --log_time_stamp, --pyred_config, --force_database_format
Refused: --set_sector, --trim, --prime
Exit status: 0 done; 1 a fault
";

const LONG_OPTIONS: [&str; 13] = [
    "bunch_size",
    "force_database_format",
    "help",
    "integral_ordering",
    "log_time_stamp",
    "parallel",
    "prime",
    "pyred_config",
    "set_sector",
    "set_value",
    "silent",
    "trim",
    "version",
];

/// The arguments for Kira, if the program was called as `kira` or as `c2z kira`.
pub(super) fn arguments() -> Option<Vec<OsString>> {
    let mut all = std::env::args_os();
    let is_link =
        all.next().is_some_and(|program| Path::new(&program).file_stem().is_some_and(|name| name == "kira"));
    (is_link || all.next()? == "kira").then(|| all.collect())
}

pub(super) fn main(arguments: &[OsString]) -> ExitCode {
    let Err(message) = obey(arguments) else { return ExitCode::SUCCESS };
    // Nothing is left to do if standard error is closed.
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::FAILURE
}

/// The long name of an option, and the value that is attached to it.
fn option(argument: &str) -> Result<(&'static str, Option<&str>), String> {
    let bare = argument.trim_start_matches('-');
    let (name, value) = bare.split_once('=').map_or((bare, None), |(name, value)| (name, Some(value)));
    let mut longer =
        LONG_OPTIONS.into_iter().filter(|long| argument.starts_with("--") && long.starts_with(name));
    let abbreviated = longer.next().filter(|_| longer.next().is_none());
    if let Some(long) = LONG_OPTIONS.into_iter().find(|&long| long == name).or(abbreviated) {
        return Ok((long, value));
    }
    let short = [
        ("-p", "parallel"),
        ("-s", "set_value"),
        ("-i", "integral_ordering"),
        ("-v", "version"),
        ("-h", "help"),
    ];
    let found = short
        .into_iter()
        .find_map(|(short, long)| Some((long, argument.strip_prefix(short)?.trim_start_matches('='))));
    found
        .map(|(long, value)| (long, Some(value).filter(|value| !value.is_empty())))
        .ok_or_else(|| format!("unknown option `{argument}`"))
}

fn obey(arguments: &[OsString]) -> Result<(), String> {
    let (mut invocation, mut threads, mut is_silent, mut files) =
        (Invocation::default(), 1, false, Vec::new());
    let print = |text: &str| io::stdout().write_all(text.as_bytes()).map_err(|error| error.to_string());
    let mut rest = arguments.iter();
    while let Some(argument) = rest.next() {
        let Some(text) = argument.to_str().filter(|text| text.starts_with('-')) else {
            files.push(argument);
            continue;
        };
        let (name, attached) = option(text)?;
        let mut value =
            || attached.or_else(|| rest.next()?.to_str()).ok_or_else(|| format!("`--{name}` needs a value"));
        match name {
            "help" => return print(HELP),
            "version" => {
                return print(&format!(
                    "Kira version: 3.1\nThis is c2z {}, which runs Kira's jobs.\n",
                    env!("CARGO_PKG_VERSION")
                ));
            }
            "parallel" => {
                let count = attached.filter(|count| !["physical", "logical"].contains(count)).unwrap_or("0");
                threads = count
                    .parse::<u16>()
                    .map_err(|_| format!("`--parallel` takes a number, not `{count}`"))?
                    .min(1024);
            }
            "set_value" => invocation
                .values
                .push(super::ibp::assignment(value()?).map_err(|cause| format!("`--set_value`: {cause}"))?),
            "integral_ordering" => invocation.ordering = Some(value()?.to_owned()),
            "silent" => is_silent = true,
            "log_time_stamp" => {}
            "bunch_size" | "pyred_config" | "force_database_format" => drop(value()?),
            _ => return Err(format!("`--{name}` would change the results, and c2z does not support it")),
        }
    }
    let [file] = files[..] else {
        return Err(format!("expected one job file, and got {}; see `--help`", files.len()));
    };
    invocation.jobs = file.into();
    super::session::start_threads(threads.into())?;
    let note = |text: &str| drop((!is_silent).then(|| writeln!(io::stderr(), "note: {text}")));
    run(&invocation, &note).map_err(|error| error.to_string())
}
