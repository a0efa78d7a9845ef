//! What must hold for the operations on ideals and modules.

use crate::commands::flags;
use crate::draw::Dice;
use crate::problem::{Problem, VARIABLES, list, vectors_of};
use crate::trial::{Programs, Stop};

/// One operation, drawn from all.
pub fn operation(programs: &mut Programs<'_>, problem: &Problem, dice: &mut Dice) -> Result<(), Stop> {
    let flags = flags(dice, &["--certify"]);
    let vector =
        dice.pick(&["x * gen(1)", "(x^2 + 1) * gen(rows)", "input[ncols(input)] + x^2 * gen(1)", "input[1]"]);
    let factor = dice.pick(&["(x + 1)", "x"]);
    // A second module beside the input, and an ideal to divide by.
    let other = format!("module other = {factor} * input[1], {vector};");
    let divisors = format!(
        "ideal other = {};",
        dice.pick(&["x", "x + 1", "x^2, var(nvars(basering))", "x * (x - 1), 0"])
    );
    let (rows, count) = (problem.rows(), problem.generators.len());
    let (command, second, expected, length) = match dice.below(7) {
        0 => return reduce(programs, problem, &flags, &other),
        1 => return eliminate(programs, problem, &flags),
        2 => ("quotient", divisors, "colon(input, other)", rows),
        3 => ("saturate", divisors, "saturation(input, other)", rows),
        4 => ("modulo", other, "combinationsIn(input, other + relations * freemodule(rows))", count),
        _ => ("intersect", other, "intersect(span(input, rows), span(other, rows))", rows),
    };
    let second_file = written_out(programs, problem, &second)?;
    let answer = vectors_of(&programs.c2z(command, &flags, problem, Some(&second_file))?.json["generators"]);
    let script = format!(
        "{second} module answer = {}; judgeModule(answer, {}, {expected}, {length});",
        list(answer.clone()),
        answer.len()
    );
    programs.singular(problem, &script).map(drop)
}

/// The file for what `declaration` calls `other`.
fn written_out(programs: &mut Programs<'_>, problem: &Problem, declaration: &str) -> Result<String, Stop> {
    let (kind, shown) = match (declaration.starts_with("ideal"), problem.rank) {
        (true, _) => ("ideal", "other"),
        (false, None) => ("ideal", "ideal(matrix(other, 1, 2))"),
        (false, Some(_)) => ("module", "other"),
    };
    Ok(format!(
        "{kind} other = {};\n",
        programs.singular(problem, &format!("{declaration} string({shown});"))?[0]
    ))
}

/// A normal form is unique in the ring's order.
fn reduce(
    programs: &mut Programs<'_>,
    problem: &Problem,
    flags: &[String],
    targets: &str,
) -> Result<(), Stop> {
    let second_file = written_out(programs, problem, targets)?;
    let answer = vectors_of(&programs.c2z("reduce", flags, problem, Some(&second_file))?.json["generators"]);
    let script = format!(
        r#"{targets} module answer = {}; module expected = reduce(other, span(input, rows));
        claim("the normal forms are Singular's", matrix(answer, rows, 2) == matrix(expected, rows, 2));"#,
        list(answer)
    );
    programs.singular_in(&problem.order, problem, &script).map(drop)
}

/// What is left of a quotient ring has other relations, so the answer is compared with all of them added.
fn eliminate(programs: &mut Programs<'_>, problem: &Problem, flags: &[String]) -> Result<(), Stop> {
    let flags = [flags, &[format!("--drop={}", VARIABLES[0])]].concat();
    let answer = vectors_of(&programs.c2z("eliminate", &flags, problem, None)?.json["generators"]);
    let script = format!(
        r#"module answer = {}; module expected = withoutFirstVariable(span(input, rows));
        claim("the variable is gone", size(withoutFirstVariable(answer)) == size(answer));
        relations = idealBasis(ideal(matrix(withoutFirstVariable(relations))));
        judgeModule(answer, {}, expected, rows);"#,
        list(answer.clone()),
        answer.len()
    );
    programs.singular_in("(a(1),dp)", problem, &script).map(drop)
}
