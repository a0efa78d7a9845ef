//! Inputs that are built to fool a shortcut. Each expected value follows by hand.

use crate::program::{run, run_pair};

fn basis(problem: &str) -> Vec<String> {
    serde_json::from_value(run("gb - --format json", problem).json()["basis"].clone()).unwrap()
}

/// Each input is special at every point of a small field, where aᵠ = a.
#[test]
fn a_power_of_a_parameter_is_not_the_parameter() {
    for (field, ideal) in [
        ("(2,a)", "x-a^128, x^128-a"),
        ("(3,a)", "x-a^81, y-x^81, y^3-a"),
        ("(127,a)", "x-a, y-x^127, z-y^127, z^127-a"),
        ("(32003,a)", "x-a, x^32003-x"),
    ] {
        let problem = format!("ring r = {field}, (x,y,z), dp; ideal i = {ideal};");
        assert_eq!(basis(&problem), ["1"], "{problem}");
        // Each generator but the last defines a variable, so only all of them give the unit ideal.
        let kept = run("trim - --format json", &problem).json()["kept"].as_array().unwrap().len();
        assert_eq!(kept, ideal.split(',').count(), "{problem}");
    }
    let tower = basis("ring r = (2,a), (x,y,z), dp; ideal i = x-a, y-x^128, z-y^128;");
    assert_eq!(tower, ["z+a^16384", "y+a^128", "x+a"]);
}

/// The target is seen to be a member before the basis is finished, and a second division leaves a remainder.
#[test]
fn cofactors_from_an_unfinished_basis_multiply_out() {
    for field in ["0", "32003", "(0,a)", "(9,a)"] {
        let problem = format!("ring r = {field}, (x,y), dp; ideal i = x*y+1, x^2;");
        let cofactors = run_pair("lift --format json", &problem, "x*y+x+1").json()["cofactors"][0].clone();
        let [a, b] = [0, 1].map(|entry| cofactors[entry].as_str().unwrap().to_owned());
        let difference =
            format!("ring r = {field}, (x,y), dp; ideal i = ({a})*(x*y+1) + ({b})*x^2 - (x*y+x+1);");
        assert!(basis(&difference).is_empty(), "{a}, {b} over {field}");
    }
}

fn a_proof_leaves_the_answer_as_it_is(input: &str) {
    let answers = ["", "--certify"]
        .map(|flag| run(&format!("syz benches/inputs/{input}.sing --format json {flag}"), "").json());
    assert_eq!(answers[0]["syzygies"], answers[1]["syzygies"]);
    assert_eq!([&answers[1]["complete"], &answers[1]["irredundant"]], ["proved"; 2]);
}

#[test]
fn a_proof_with_parameters() {
    a_proof_leaves_the_answer_as_it_is("paper-par");
}

/// In one step, the cofactors of this proof would take 5 MB to print at a single point.
#[test]
fn a_proof_in_several_steps() {
    a_proof_leaves_the_answer_as_it_is("dbox-par");
}

/// Of Koszul's three syzygies of x, y and z, the list lacks one, repeats one, and has a wrong vector.
#[test]
fn both_judges_give_the_same_verdict() {
    let (problem, list) =
        ("ring r = 0, (x,y,z), lp; ideal i = x, y, z;", "[y,-x,0], [z,0,-x], [x*z,0,-x^2], [1,0,0]");
    for (flag, judge) in
        [("", "buchberger"), ("--algorithm buchberger", "buchberger"), ("--algorithm matrix", "matrix")]
    {
        let verdict = run_pair(&format!("verify --format json {flag}"), problem, list).json();
        assert_eq!(
            (&verdict["wrong"], &verdict["redundant"], &verdict["algorithm"]),
            (&4.into(), &3.into(), &judge.into())
        );
        assert_eq!(verdict["complete"], false);
    }
}
