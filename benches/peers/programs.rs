//! One computation of syzygies by c2z, Singular or Macaulay2.

use std::fs;
use std::io::Write;

use tempfile::NamedTempFile;

use crate::Result;
use crate::process::{self, C2Z, Process};

/// How Singular is started, and the seconds that its `rtimer` then counts in.
pub const SINGULAR: [&str; 5] = ["Singular", "-q", "--no-rc", "--no-warn", "--ticks-per-sec=100000"];
pub const TICK: f64 = 1e-5;

/// The peers' ways to an irredundant set.
pub const METHODS: [&str; 5] = ["minbase-syz", "minbase-slimgb", "M2-syz", "mres", "nres"];
/// Singular's ways to a set that is not minimised.
pub const RAW_METHODS: [&str; 2] = ["syz", "syz-slimgb"];

#[derive(Clone, Debug)]
pub struct Answer {
    pub method: String,
    pub count: usize,
    /// The computation, without start-up, reading and printing.
    pub seconds: f64,
    pub whole_seconds: f64,
    pub megabytes: f64,
    /// The answer in c2z's default format.
    pub bytes: u64,
}

pub fn file(text: &str) -> Result<NamedTempFile> {
    let mut file = NamedTempFile::new()?;
    file.write_all(text.as_bytes())?;
    Ok(file)
}

pub fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap_or_default()
}

/// The number in c2z's summary that follows `word`.
pub fn number_after(word: &str, summary: &str) -> Result<f64> {
    let rest = summary.lines().last().and_then(|line| line.split_once(word)).map(|parts| parts.1);
    Ok(rest.and_then(|rest| rest.split(' ').next()).ok_or(format!("no `{word}` in {summary}"))?.parse()?)
}

pub fn c2z(problem: &str, flags: &[&str], limit: f64) -> Result<Option<Answer>> {
    let input = file(problem)?;
    let Some(run) = process::repeated(&[&[C2Z, "syz", path(&input)], flags].concat(), limit)? else {
        return Ok(None);
    };
    Ok(Some(Answer {
        method: "c2z".to_owned(),
        count: number_after("", &run.err)? as usize,
        seconds: number_after(" in ", &run.err)?,
        whole_seconds: run.seconds,
        megabytes: run.megabytes,
        bytes: run.out.as_file().metadata()?.len(),
    }))
}

/// The fastest of some methods. Each gets little more time than the best before it took.
pub fn fastest(problem: &str, methods: &[&str], mut limit: f64) -> Result<Option<Answer>> {
    /// Enough for either peer to start.
    const START_UP: f64 = 2.0;
    let mut best: Option<Answer> = None;
    for method in methods.iter().filter(move |_| limit > 0.0) {
        let answer =
            if *method == "M2-syz" { macaulay2(problem, limit) } else { singular(problem, method, limit) }?;
        if let Some(answer) = answer.filter(|new| best.as_ref().is_none_or(|old| new.seconds < old.seconds)) {
            limit = limit.min(answer.whole_seconds + START_UP);
            best = Some(answer);
        }
    }
    Ok(best)
}

fn singular(problem: &str, method: &str, limit: f64) -> Result<Option<Answer>> {
    let work = match method {
        "syz" => "module found = syz(input);",
        "syz-slimgb" => "module found = syz(input, \"slimgb\");",
        "minbase-syz" => "module found = minbase(syz(input));",
        "minbase-slimgb" => "module found = minbase(syz(input, \"slimgb\"));",
        "mres" => "resolution steps = mres(input, 2); module found = steps[2];",
        "nres" => "resolution steps = nres(input, 2); module found = steps[2];",
        _ => return Err(format!("there is no method {method}").into()),
    };
    // Without a grading these methods leave redundant vectors, so each is tested against the others.
    let (raw, prune) = (
        RAW_METHODS.contains(&method),
        "if (!graded) {
          for (int place = ncols(found); place >= 1; place--) {
            others = found; others[place] = 0;
            if (size(reduce(found[place], std(others), 1)) == 0) { found = others; }
          }
        }",
    );
    let script = file(&format!(
        "{problem}
        int graded = homog(input); module others; int started = rtimer;
        {work} {}
        rtimer - started; size(found); {} quit;",
        if raw { "" } else { prune },
        if raw { "" } else { "\"module answer =\"; string(simplify(found, 2));" },
    ))?;
    let words = [&SINGULAR[..], &[path(&script)]].concat();
    process::repeated(&words, limit)?.map(|run| peer_answer(method, problem, TICK, &run)).transpose()
}

/// Its `syz` is minimal for graded input alone, so other input gets no answer.
fn macaulay2(problem: &str, limit: f64) -> Result<Option<Answer>> {
    let problem = fs::read_to_string(convert(problem, "m2")?.path())?;
    let script = file(&format!(
        "{problem}
        given = if instance(problem, Ideal) then gens problem else problem;
        if not isHomogeneous given then exit 0;
        timed = elapsedTiming syz given;
        print timed#0; print numColumns timed#1; print(\"answer = \" | toString timed#1);"
    ))?;
    match process::repeated(&["M2", "--script", path(&script)], limit)? {
        Some(run) if run.out.as_file().metadata()?.len() > 0 => {
            peer_answer("M2-syz", &problem, 1.0, &run).map(Some)
        }
        _ => Ok(None),
    }
}

pub fn convert(text: &str, format: &str) -> Result<NamedTempFile> {
    let run = process::bare(&[C2Z, "convert", path(&file(text)?), "--format", format])?;
    Ok(run.ok_or("c2z convert was killed")?.out)
}

/// A peer prints its time in `unit` seconds, its count and its vectors. Those are measured in c2z's notation,
/// since the peers' own are longer.
fn peer_answer(method: &str, problem: &str, unit: f64, run: &Process) -> Result<Answer> {
    let printed = fs::read_to_string(run.out.path())?;
    let mut parts = printed.splitn(3, '\n');
    let mut number =
        || parts.next().and_then(|line| line.parse::<f64>().ok()).ok_or(format!("{method}: {printed:.500}"));
    let (seconds, count) = (number()? * unit, number()? as usize);
    let bytes = match parts.next().unwrap_or_default() {
        "" => 0,
        vectors => {
            let converted =
                fs::read_to_string(convert(&format!("{problem}\n{vectors}"), "singular")?.path())?;
            converted.rsplit_once("module").map_or(0, |(_, answer)| answer.len() as u64)
        }
    };
    Ok(Answer {
        method: method.to_owned(),
        count,
        seconds,
        whole_seconds: run.seconds,
        megabytes: run.megabytes,
        bytes,
    })
}

/// The programs and the machine.
pub fn versions() -> String {
    let version = |words: &[&str]| {
        let printed = process::command(words).output().map(|output| output.stdout).unwrap_or_default();
        let printed = String::from_utf8_lossy(&printed).into_owned();
        let is_version = |word: &&str| word.contains('.') && word.starts_with(|c: char| c.is_ascii_digit());
        printed.split_whitespace().find(is_version).unwrap_or("(not found)").to_owned()
    };
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    format!(
        "c2z {}, Singular {}, Macaulay2 {} and msolve {} on {} cores of {}.",
        env!("CARGO_PKG_VERSION"),
        version(&["Singular", "--dump-versiontuple"]),
        version(&["M2", "--version"]),
        version(&["msolve", "-V"]),
        std::thread::available_parallelism().map_or(1, usize::from),
        model.map_or("an unknown processor", |model| model.1),
    )
}
