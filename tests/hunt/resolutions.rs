//! What must hold for resolutions.

use serde_json::Value;

use crate::commands::{flags, number};
use crate::draw::Dice;
use crate::problem::{Problem, VARIABLES, entry, list, vectors_of};
use crate::trial::{Programs, Stop, require};

const LENGTH: usize = 3;

/// With a grading, steps that are exact and irredundant are minimal, and `betti` must find their table without them.
pub fn res(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    let flags = [flags(dice, &["--certify"]), vec![format!("--length={LENGTH}")]].concat();
    let json = programs.c2z("res", &flags, problem, None)?.json;
    let ranks: Vec<_> = json["ranks"].as_array().into_iter().flatten().map(number).collect();
    let step = |at: usize| list(vectors_of(&json["steps"][at]));
    let mut script = String::new();
    if ranks[0] == problem.rows() as u64 {
        script += &format!(
            r#"module first = {};
            claim("the first step generates the input", within(first, input, rows) && within(input, first, rows));"#,
            step(0)
        );
    }
    for (at, pair) in ranks.windows(2).enumerate() {
        let (rows, count) = (pair[0], pair[1]);
        script += &format!(
            r#"rows = {rows}; input = {}; claim("each step is irredundant", firstRedundant(input, {count}, rows) == 0);"#,
            step(at)
        );
        if at + 1 < LENGTH {
            script += &format!(
                r#"module next = {};
                claim("the steps are a complex", multiplies(next, 0));
                claim("the complex is exact", within(allSyzygies(), next, {count}));"#,
                step(at + 1)
            );
        }
    }
    programs.singular(problem, &script)?;
    if json["betti"].is_null() {
        return Ok(());
    }
    require(
        "the table is that of the resolution",
        programs.c2z("betti", &flags, problem, None)?.json["betti"] == json["betti"],
    )?;
    match table_by_macaulay2(programs, problem, &json["weights"])? {
        Some(table) => require("the table is Macaulay2's", table == json["betti"].to_string()),
        None => Ok(()),
    }
}

/// As c2z's JSON has it. Macaulay2 is asked about ideals over Q and its own prime fields.
fn table_by_macaulay2(
    programs: &mut Programs<'_>,
    problem: &Problem,
    weights: &Value,
) -> Result<Option<String>, Stop> {
    const LARGEST_PRIME: u64 = 32749;
    let field = match problem.field.declaration.parse() {
        Ok(0) => "QQ".to_owned(),
        Ok(prime @ ..=LARGEST_PRIME) => format!("ZZ/{prime}"),
        _ => return Ok(None),
    };
    if problem.rank.is_some() {
        return Ok(None);
    }
    let ideal = |vectors: &[Vec<_>]| {
        format!("ideal matrix(R, {{{{{}}}}})", list(vectors.iter().map(|vector| entry(vector, 0))))
    };
    let weights = list(weights.as_array().into_iter().flatten().map(Value::to_string));
    let script = format!(
        r#"R = {field}[{}, Degrees => {{{weights}}}]; I = {}; Q = R / {};
        table' = if 1_Q == 0 then {{}} else pairs betti res(prune coker sub(gens I, Q), LengthLimit => {LENGTH});
        scan(sort apply(table', (cell, n) -> {{cell#0, cell#2, n}}), row -> if row#2 > 0 then print toString new Array from row);"#,
        list(VARIABLES[..problem.variables].iter().map(|name| format!("symbol {name}"))),
        ideal(&problem.generators),
        ideal(&problem.relations),
    );
    Ok(Some(format!("[{}]", programs.macaulay2.ask(&script)?.join(",").replace(' ', ""))))
}
