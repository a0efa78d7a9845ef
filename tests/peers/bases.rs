//! Singular confirms `gb`, `trim` and `lift`.

use crate::inputs;
use crate::program::{run, run_pair};
use crate::singular::ask;

fn problems() -> impl Iterator<Item = String> {
    inputs::reports().into_iter().chain(inputs::random().map(|problem| problem.text()))
}

#[test]
#[ignore = "needs Singular"]
fn gb_is_singulars_reduced_basis() {
    // Singular leaves tails unreduced by the relations of a quotient ring, and does not always sort.
    let show = "option(redSB); option(redTail);
        proc show(module basis) {
          module zero; basis = simplify(reduce(basis, std(zero)), 3);
          for (int i = 1; i <= ncols(basis); i++) { string(basis[i]); }
        }";
    for problem in problems() {
        let sorted = |script: &str| {
            let mut lines = ask(&format!("{problem}{show}{script}"));
            lines.sort();
            lines
        };
        let expected = sorted("show(std(input));");
        let mut answers = ["auto", "matrix", "c2z", "mmt", "buchberger"]
            .map(|algorithm| run(&format!("gb - --timeout 60 --algorithm {algorithm}"), &problem))
            .map(|answer| if answer.status == 0 { answer.out } else { panic!("{}{problem}", answer.err) })
            .to_vec();
        answers.dedup();
        assert_eq!(answers.len(), 1, "{problem}");
        assert_eq!(sorted(&format!("{}show(gbasis);", answers[0])), expected, "{problem}");
    }
}

#[test]
#[ignore = "needs Singular"]
fn trim_leaves_an_irredundant_subset() {
    for problem in problems() {
        let kept = run("trim - --format json", &problem).json()["kept"].to_string();
        let script = format!(
            "{problem}{}intvec kept = 0,{}0; module subset;
            for (int i = 2; i < size(kept); i++) {{ subset[i - 1] = input[kept[i]] * {}; }}
            string(subset) == string(module(trimmed)), within(input, trimmed), irredundant(trimmed);",
            run("trim -", &problem).done(),
            kept.replace("[]", "").replace('[', "").replace(']', ","),
            if problem.contains("module input") { "1" } else { "gen(1)" },
        );
        assert_eq!(ask(&script), ["1 1 1"], "{problem}");
    }
}

#[test]
#[ignore = "needs Singular"]
fn the_cofactors_of_lift_multiply_out() {
    let (mut members, mut others) = (0, 0);
    for problem in inputs::random() {
        let (text, kind, unit) = (
            problem.text(),
            if problem.rank == 0 { "ideal" } else { "module" },
            ["1", "gen(1)"][problem.rank.min(1)],
        );
        // Members whose cofactors do not show, then some that may be none.
        let targets = ask(&format!(
            "{text}short = 0; def basis = std(input);
            {kind} targets = basis[ncols(basis)], (x+y)*basis[1]+input[2], 0, z^2*{unit}, basis[1]+x*{unit};
            \"{kind} targets = \" + string(targets) + \";\";"
        ))
        .concat();
        let (answer, json) =
            (run_pair("lift", &text, &targets), run_pair("lift --format json", &text, &targets));
        let claimed: Vec<bool> = serde_json::from_value(json.json()["members"].take()).unwrap();
        let checks = ask(&format!(
            "{text}{targets}{}for (int i = 1; i <= 5; i++) {{
              within(targets[i], input), multiplies(input, cofactors[i], targets[i]);
            }}",
            answer.out
        ));
        let expected: Vec<_> = claimed.iter().map(|&member| if member { "1 1" } else { "0 0" }).collect();
        assert_eq!(checks, expected, "{text}{targets}");
        assert_eq!(answer.status, i32::from(claimed.contains(&false)));
        members += claimed.iter().filter(|&&member| member).count();
        others += claimed.iter().filter(|&&member| !member).count();
    }
    assert!(members > 0 && others > 0);
}
