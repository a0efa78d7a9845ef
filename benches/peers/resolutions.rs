//! Betti tables and resolutions beside the fastest method of Singular and Macaulay2, and c2z from inside those two.

use std::fs;

use crate::process::{self, C2Z, ROOT, figure, head, line};
use crate::programs::{SINGULAR, TICK, convert, file, number_after, path};
use crate::table::Input;
use crate::{Result, Settings};

/// Calls of the procedures in `resolutions.sing`.
const KINDS: [&str; 10] = [
    "canonical(10)",
    "canonical(12)",
    "points(18, 9)",
    "points(22, 10)",
    "generic(12, 2, 8)",
    "generic(9, 3, 6)",
    "minorsOf(2, 4, 5, 32003)",
    "minorsOf(3, 5, 5, 32003)",
    "minorsOf(2, 3, 6, 0)",
    "edges(40, 16)",
];

const SINGULAR_TABLES: [&str; 1] = ["intmat table = betti(fres(std(input), 0))"];
const SINGULAR_MAPS: [&str; 2] =
    ["resolution steps = minres(lres(input, 0))", "resolution steps = minres(fres(std(input), 0))"];

/// The seconds that one statement of a peer takes, if it ends in time.
fn in_singular(problem: &str, statement: &str, limit: f64) -> Result<Option<f64>> {
    let library = format!("LIB \"{ROOT}/bindings/singular/c2z.lib\";");
    let script =
        file(&format!("{library} {problem} int started = rtimer; {statement}; (rtimer - started); quit;"))?;
    Ok(seconds(&[&SINGULAR[..], &[path(&script)]].concat(), limit)?.map(|ticks| ticks * TICK))
}

fn in_macaulay2(problem: &str, expression: &str, limit: f64) -> Result<Option<f64>> {
    let package = format!("needsPackage(\"C2Z\", FileName => \"{ROOT}/bindings/macaulay2/C2Z.m2\");");
    let problem = fs::read_to_string(convert(problem, "m2")?.path())?;
    let script = file(&format!(
        "{package} {problem} given = if instance(problem, Ideal) then gens problem else problem; print (elapsedTiming ({expression}))#0"
    ))?;
    seconds(&["M2", "--script", path(&script)], limit)
}

fn seconds(words: &[&str], limit: f64) -> Result<Option<f64>> {
    let Some(run) = process::once(words, limit)? else { return Ok(None) };
    let printed = fs::read_to_string(run.out.path())?;
    Ok(Some(printed.trim().parse().map_err(|_| format!("{}: {printed:.500}", words[0]))?))
}

fn ours(command: &str, problem: &str, limit: f64) -> Result<Option<f64>> {
    let input = file(problem)?;
    process::repeated(&[C2Z, command, path(&input)], limit)?
        .map(|run| number_after(" in ", &run.err))
        .transpose()
}

/// Each method gets little more time than the best before it took.
fn fastest(problem: &str, macaulay2: &[&str], singular: &[&str], limit: f64) -> Result<Option<f64>> {
    const START_UP: f64 = 1.5;
    let mut best: Option<f64> = None;
    for (method, is_singular) in
        macaulay2.iter().map(|method| (method, false)).chain(singular.iter().map(|method| (method, true)))
    {
        let limit = best.map_or(limit, |best| best + START_UP);
        let found = if is_singular {
            in_singular(problem, method, limit)
        } else {
            in_macaulay2(problem, method, limit)
        }?;
        best = best.into_iter().chain(found).reduce(f64::min);
    }
    Ok(best)
}

/// The two times and their ratio.
fn cells(ours: Option<f64>, theirs: Option<f64>) -> [String; 3] {
    [ours, theirs, ours.zip(theirs).map(|(ours, theirs)| theirs / ours)]
        .map(|value| value.map_or("–".to_owned(), figure))
}

pub fn run(settings: &Settings) -> Result {
    head("Resolutions", &["ideal", "`betti` (s)", "peer (s)", "ratio", "`res` (s)", "peer (s)", "ratio"]);
    for kind in KINDS {
        let script =
            file(&format!("LIB \"general.lib\"; {}\n{kind}; quit;", include_str!("resolutions.sing")))?;
        let made =
            process::bare(&[&SINGULAR[..], &[path(&script)]].concat())?.ok_or("Singular was killed")?;
        let (problem, limit) = (fs::read_to_string(made.out.path())?, settings.peer_limit);
        // Macaulay2's quick method needs a finite field.
        let quick =
            if problem.starts_with("ring r = (QQ)") { "betti res problem" } else { "minimalBetti problem" };
        let table = fastest(&problem, &[quick], &SINGULAR_TABLES, limit)?;
        let maps = fastest(&problem, &["res problem"], &SINGULAR_MAPS, limit)?;
        let [betti, res] = [("betti", table), ("res", maps)]
            .map(|(command, theirs)| ours(command, &problem, settings.limit).map(|ours| cells(ours, theirs)));
        line(&[&[kind.to_owned()][..], &betti?, &res?].concat());
    }
    Ok(())
}

/// The whole call in a session, with its conversions, against the session's own command.
pub fn in_sessions(inputs: &[Input], settings: &Settings) -> Result {
    head(
        "Inside a session",
        &["input", "`c2zSyz` (s)", "Singular (s)", "ratio", "`c2zSyz` (s)", "Macaulay2 (s)", "ratio"],
    );
    for Input { name, problem, .. } in inputs {
        let limit = settings.peer_limit;
        let own = fastest(
            problem,
            &[],
            &["module found = minbase(syz(input))", "resolution steps = mres(input, 2)"],
            limit,
        )?;
        let singular = cells(in_singular(problem, "module found = c2zSyz(input)", settings.limit)?, own);
        let macaulay2 = cells(
            in_macaulay2(problem, "c2zSyz given", settings.limit)?,
            in_macaulay2(problem, "syz given", limit)?,
        );
        line(&[&[name.clone()][..], &singular, &macaulay2].concat());
    }
    Ok(())
}
