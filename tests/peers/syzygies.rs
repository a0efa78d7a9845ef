//! Singular confirms that each algorithm's vectors are syzygies, complete and irredundant.

use crate::program::run;
use crate::{inputs, singular};

const METHODS: [&str; 7] = [
    "--algorithm auto",
    "--algorithm matrix",
    "--algorithm c2z",
    "--algorithm mmt",
    "--algorithm buchberger",
    "--fewest",
    "--certify",
];

fn confirm(problems: impl IntoIterator<Item = String>) {
    let mut faults = Vec::new();
    for problem in problems {
        let mut confirmed = Vec::new();
        for method in METHODS {
            let answer = run(&format!("syz - --timeout 60 {method}"), &problem);
            if answer.status != 0 {
                faults.push(format!("{method}: {}\n{problem}", answer.err));
            } else if !confirmed.contains(&answer.out) {
                match singular::judge(&problem, &answer.out) {
                    verdict if verdict == singular::RIGHT => confirmed.push(answer.out),
                    verdict => faults.push(format!("{method}: {verdict}\n{problem}")),
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs Singular"]
fn the_ideals_of_the_paper() {
    confirm(inputs::paper());
}

#[test]
#[ignore = "needs Singular"]
fn the_inputs_of_reports() {
    confirm(inputs::reports());
}

#[test]
#[ignore = "needs Singular"]
fn random_ideals_and_modules() {
    confirm(inputs::random().map(|problem| problem.text()));
}
