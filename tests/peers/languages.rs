//! Macaulay2, SymPy and FORM read what c2z writes for them, and multiply it out.

use std::fs;
use std::process::Command;

use crate::inputs;
use crate::program::{feed, run};

/// Names that one language or another reserves or would misread.
const AWKWARD: [&str; 3] = [
    "ring r = 0,(I,E,x_1,x1),dp; ideal input = I*E-1/2*x_1, E^2-x1, I*x1+x_1^2, I^2*E;",
    "ring r = (0,D),(x(1..2),ii,gens,N),dp; ideal input = D*x(1)*ii, x(2)*gens-ii^2/(D+1), N*x(1), gens*ii;",
    "ring r = 0,(m(1..2)(1..2),i_,syzygies),dp; module input = [m(1)(1),i_], [m(1)(2),0], [syzygies,m(2)(2)];",
];

fn problems() -> Vec<String> {
    // Macaulay2 needs minutes for the paper's ideals with a parameter.
    let paper = inputs::paper().into_iter().filter(|problem| !problem.contains("(0,a)")).collect();
    [AWKWARD.map(String::from).to_vec(), paper, inputs::reports()].concat()
}

/// The problem and its syzygies in a format.
fn written(format: &str, problem: &str) -> [String; 2] {
    ["convert", "syz"].map(|command| run(&format!("{command} - --format {format}"), problem).done())
}

pub fn run_script(program: &[&str], name: &str, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), script).unwrap();
    let result =
        feed(Command::new("timeout").arg("300").args(program).arg(name).current_dir(folder.path()), "");
    assert_eq!(result.status, 0, "{}{}", result.out, result.err);
    result.out
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_confirms_the_syzygies() {
    // One problem for each field, and some over quotient rings.
    let random = (0..20).map(|seed| inputs::Random::new(seed).text());
    let problems: Vec<_> = problems().into_iter().chain(random).collect();
    let mut script = "judge = (given, found) -> (
        g := if instance(given, Ideal) then gens given else given;
        s := map(source g, , sub(found, ring g));
        n := numColumns s;
        print(g * s == 0, syz g % s == 0, all(n, i -> s_{i} % submatrix'(s, {i}) != 0)));\n"
        .to_owned();
    for problem in &problems {
        // These names come with indices or in fields too, so they must lose their values again.
        script += &format!("{}judge(problem, syzygies);\n", written("m2", problem).concat());
        script += "scan({symbol x, symbol m, symbol a}, s -> s <- s);\n";
    }
    let printed = run_script(&["M2", "--script"], "check.m2", &script);
    assert_eq!(printed.lines().count(), problems.len(), "{printed}");
    for (line, problem) in printed.lines().zip(&problems) {
        assert_eq!(line, "(true, true, true)", "{problem}");
    }
}

/// SymPy and FORM know no characteristic, and need something to multiply.
fn over_the_rationals() -> Vec<String> {
    let fits = |problem: &String| {
        let answer = run("syz - --format json", problem).json();
        answer["field"].as_str().unwrap().starts_with("QQ") && answer["count"] != 0
    };
    problems().into_iter().filter(fits).collect()
}

#[test]
#[ignore = "needs SymPy"]
fn sympy_reads_the_mathematica_format() {
    let problems = over_the_rationals();
    let texts: Vec<_> = problems.iter().map(|problem| written("mathematica", problem)).collect();
    let script = format!(
        "from sympy import Matrix, Symbol, Tuple, cancel, default_sort_key
from sympy.core.function import AppliedUndef
from sympy.parsing.mathematica import parse_mathematica
for texts in {}:
    given, found = (parse_mathematica(text) for text in texts)
    names = len(given.free_symbols | given.atoms(AppliedUndef))
    product = Matrix([list(vector) for vector in found]) * Matrix([list(g) if isinstance(g, Tuple) else [g] for g in given])
    print(len(found), names, all(cancel(entry) == 0 for entry in product))",
        serde_json::json!(texts)
    );
    let printed = run_script(&["python3"], "check.py", &script);
    assert_eq!(printed.lines().count(), problems.len(), "{printed}");
    for (line, problem) in printed.lines().zip(&problems) {
        let count = &run("syz - --format json", problem).json()["count"];
        assert!(line.starts_with(&format!("{count} ")) && line.ends_with(" True"), "{line}: {problem}");
    }
    // No name has turned into a constant, or into another name.
    let names: Vec<_> =
        printed.lines().take(AWKWARD.len()).map(|line| line.split(' ').nth(1).unwrap()).collect();
    assert_eq!(names, ["4", "6", "5"]);
}

#[test]
#[ignore = "needs FORM"]
fn form_reads_the_form_format() {
    // FORM does not cancel a parameter against a sum below the line.
    for problem in over_the_rationals().iter().filter(|problem| !problem.contains("/(")) {
        let [given, found] = written("form", problem);
        let (generators, count) = (given.matches("Local").count(), found.matches("Local").count());
        let script = format!(
            "{given}.sort\nHide;\n.sort\n{found}\
            #do i = 1, {generators}\nid gen(`i') = placeholder^`i';\n#enddo\n\
            #do i = {generators}, 1, -1\nid placeholder^`i' = [problem`i'];\n#enddo\nPrint;\n.end\n"
        );
        let printed = run_script(&["form", "-q"], "check.frm", &format!("Symbol placeholder;\n{script}"));
        assert_eq!(printed.matches("] = 0;").count(), count, "{printed}\n{problem}");
    }
}
