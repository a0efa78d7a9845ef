//! What must hold for each command. To hunt in another, write its check and add it to [`COMMANDS`].

use serde_json::Value;

use crate::draw::Dice;
use crate::operations::operation;
use crate::problem::{Problem, list, vectors_of};
use crate::resolutions::res;
use crate::trial::{Programs, Stop, require};

/// Draws flags, runs c2z and has Singular judge. Shrinking repeats it with the same dice on smaller problems,
/// so what it draws should not depend on the problem.
pub type Check = fn(&mut Programs<'_>, &Problem, &mut Dice) -> Result<(), Stop>;

pub const COMMANDS: [(&str, Check); 7] = [
    ("syz", syz),
    ("gb", gb),
    ("trim", trim),
    ("lift", lift),
    ("verify", verify),
    ("res", res),
    ("operation", operation),
];

const CRITERIA_OFF: [&str; 5] =
    ["--no-barriers", "--no-rewriting", "--no-cell-complex", "--no-common-factors", "--no-regular-sequence"];

/// A seed, and each of `switches` one time in four.
pub fn flags(dice: &mut Dice, switches: &[&str]) -> Vec<String> {
    let seed = format!("--seed={}", dice.below(1000));
    switches.iter().filter(|_| dice.one_in(4)).map(|switch| switch.to_string()).chain([seed]).collect()
}

fn algorithm(dice: &mut Dice) -> String {
    format!(
        "--algorithm={}",
        dice.pick(&["auto", "auto", "auto", "matrix", "c2z", "c2z", "mmt", "buchberger"])
    )
}

/// A position or a count, with `null` as 0.
pub fn number(json: &Value) -> u64 {
    json.as_u64().unwrap_or(0)
}

fn syz(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    let (mut flags, algorithm) = (flags(dice, &["--certify", "--fewest", "--low-degree"]), algorithm(dice));
    // With a seed as its only flag so far, the run may go without pruning.
    let is_unpruned = flags.len() == 1 && dice.one_in(6);
    flags.extend(is_unpruned.then(|| "--no-prune".to_owned()));
    if algorithm.ends_with("c2z") && dice.one_in(2) {
        flags.extend(CRITERIA_OFF.iter().filter(|_| dice.one_in(3)).map(|flag| flag.to_string()));
    }
    flags.push(algorithm);
    let max_degree = dice.one_in(8).then(|| dice.below(4));
    flags.extend(max_degree.map(|degree| format!("--max-degree={degree}")));

    let json = programs.c2z("syz", &flags, problem, None)?.json;
    let vectors = vectors_of(&json["syzygies"]);
    let (count, lower_bound) = (vectors.len(), number(&json["lower_bound"]));
    let is_cut = json["complete"] == "truncated";
    require("only --max-degree cuts the set", !is_cut || max_degree.is_some())?;
    require("the lower bound is at most the count", is_cut || lower_bound <= count as u64)?;
    let is_probable = json["complete"] == "probable" || json["irredundant"] == "probable";
    require("--certify proves", !is_probable || !flags.iter().any(|flag| flag == "--certify"))?;
    let wanted = match max_degree {
        Some(degree) if is_cut => format!("upToDegree(span(all, ncols(input)), {degree})"),
        _ => "all".to_owned(),
    };
    let script = format!(
        r#"module answer = {}; module all = allSyzygies();
        claim("the vectors are syzygies", multiplies(answer, 0));
        claim("the syzygies are complete", within({wanted}, answer, ncols(input)));
        claim("the syzygies are irredundant", {unpruned} || firstRedundant(answer, {count}, ncols(input)) == 0);
        claim("no set is below the lower bound", {lower_bound} <= size(all));"#,
        list(vectors),
        unpruned = u8::from(is_unpruned)
    );
    programs.singular(problem, &script).map(drop)
}

fn gb(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    let flags = [flags(dice, &["--certify"]), vec![algorithm(dice)]].concat();
    let basis = vectors_of(&programs.c2z("gb", &flags, problem, None)?.json["basis"]);
    let (count, monic) = (basis.len(), u8::from(problem.field.is_finite));
    let script = format!("module answer = {}; judgeBasis(answer, {count}, {monic});", list(basis));
    programs.singular_in(&problem.order, problem, &script).map(drop)
}

fn trim(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    let json = programs.c2z("trim", &flags(dice, &["--certify"]), problem, None)?.json;
    let kept: Vec<_> = json["kept"].as_array().into_iter().flatten().map(number).collect();
    let (generators, count) = (vectors_of(&json["generators"]), kept.len());
    require("the kept generators keep their order", kept.is_sorted() && generators.len() == count)?;
    let script = format!(
        r#"module answer = {}; module kept = {};
        claim("the generators are those kept",
          within(matrix(answer, rows, ncols(kept)) - matrix(kept, rows, ncols(kept)), 0, rows));
        claim("the kept generate", within(input, kept, rows));
        claim("the kept are irredundant", firstRedundant(kept, {count}, rows) == 0);"#,
        list(generators),
        list(kept.iter().map(|position| format!("input[{position}]"))),
    );
    programs.singular(problem, &script).map(drop)
}

fn lift(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    // Members whose cofactors show, members whose cofactors do not, and vectors that are seldom members.
    // They come few at a time, since one target can complete the basis that another would leave short.
    const TARGETS: [&str; 12] = [
        "input[1] + last * input[ncols(input)]",
        "(x + 1) * input[1] - last^2 * input[ncols(input)]",
        "basis[1]",
        "basis[ncols(basis)]",
        "(x + last) * basis[1] + input[ncols(input)]",
        "input[1] + basis[1]",
        "last * input[1] + basis[ncols(basis)]",
        "input[1] + x * input[ncols(input)] + basis[1] + basis[ncols(basis)]",
        "basis[1] + x * gen(rows)",
        "last^2 * gen(1)",
        "gen(rows)",
        "0 * gen(1)",
    ];
    let (flags, count) = (flags(dice, &[]), dice.pick(&[1, 1, 2, 3]));
    let script = format!(
        "module basis = span(input, rows); poly last = var(nvars(basering)); module targets = {};
        string({}); int i; for (i = 1; i <= {count}; i++) {{ reduces(targets[i], basis); }} kill i;",
        list((0..count).map(|_| dice.pick(&TARGETS).to_owned())),
        if problem.rank.is_some() {
            "targets".to_owned()
        } else {
            format!("ideal(matrix(targets, 1, {count}))")
        },
    );
    let lines = programs.singular(problem, &script)?;
    let targets = format!("{} targets = {};\n", problem.kind(), lines[0]);
    let members: Vec<_> = lines[1..].iter().map(|line| line == "1").collect();

    let answer = programs.c2z("lift", &flags, problem, Some(&targets))?;
    require("the members are Singular's", answer.json["members"] == Value::from(members.clone()))?;
    require("the status tells of a non-member", answer.said_no == members.contains(&false))?;
    let cofactors = vectors_of(&answer.json["cofactors"]);
    require("each target has cofactors", cofactors.len() == count)?;
    let claims = (0..count).filter(|&i| members[i]).map(|i| {
        format!(
            "claim(\"the cofactors multiply out\", multiplies({}, targets[{}] * {}));\n",
            cofactors[i],
            i + 1,
            if problem.rank.is_some() { "1" } else { "gen(1)" }
        )
    });
    programs.singular(problem, &format!("{targets}{}", claims.collect::<String>())).map(drop)
}

fn verify(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    // Singular's syzygies `s`, which may be redundant already, and ways to spoil them.
    const CHANGES: [&str; 6] = [
        "",
        "s[1] = 0;",
        "s[ncols(s)] = x * s[ncols(s)];",
        "s[1] = (x + 1) * s[1];",
        "s = s, x * s[1] + s[ncols(s)];",
        "s[ncols(s)] = s[ncols(s)] + x * gen(1);",
    ];
    let (flags, change) = (flags(dice, &[]), dice.pick(&CHANGES));
    let script = format!(
        "module all = allSyzygies(); module s = all; {change} s = simplify(s, 2);
        string(s); firstWrong(s); within(all, withoutWrong(s), ncols(input));
        firstRedundant(s, size(s), ncols(input));"
    );
    let lines = programs.singular(problem, &script)?;
    let result = format!("module syzygies = {};\n", lines[0]);
    let [wrong, complete, redundant] = [1, 2, 3].map(|line| lines[line].parse::<u64>().expect("a number"));

    let answer = programs.c2z("verify", &flags, problem, Some(&result))?;
    let json = &answer.json;
    require("the first wrong vector is Singular's", number(&json["wrong"]) == wrong)?;
    require("the verdict on completeness is Singular's", json["complete"] == (complete == 1))?;
    require("the first redundant vector is Singular's", number(&json["redundant"]) == redundant)?;
    require("the status tells of a fault", answer.said_no == ((wrong, complete, redundant) != (0, 1, 0)))?;
    if complete == 1 {
        return Ok(());
    }
    let script = format!(
        r#"{result}vector missing = {};
        claim("the missing vector is a syzygy", multiplies(missing, 0));
        claim("the missing vector is missing", !within(missing, withoutWrong(syzygies), ncols(input)));"#,
        json["missing"].to_string().replace('"', "")
    );
    programs.singular(problem, &script).map(drop)
}
