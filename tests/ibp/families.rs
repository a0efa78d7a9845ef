//! Published results for the families in `examples/families`, and for a few kinds of propagator.

use c2z::ibp::{Family, Integral, Kinematics, Method, Options, Project};
use c2z::{Field, field::Rational};

use crate::support::{self, example, folder, parse};

/// The closing formulas of Chen, Liu, Xie, Zhang and Zhou, over I₅ᵃ, I₅ᵇ, I₄ᵃ, I₃ᵃ, I₃ᵇ and I₃ᶜ.
#[test]
fn the_three_reductions_of_the_paper() {
    let expected = [
        (
            [-1, 0, 0],
            [
                "-2",
                "(d-4)/(d-3)",
                "(6*d-20)/(d-4)",
                "(6*d-20)*(3*d-8)/(d-4)^2",
                "-(9*d-30)*(3*d-8)/(2*(d-4)^2)",
                "0",
            ],
        ),
        (
            [0, 0, -1],
            [
                "4",
                "-6*(d-4)/(d-3)",
                "-2*(3*d-10)/(d-4)",
                "-5*(3*d-10)*(3*d-8)/(d-4)^2",
                "3*(3*d-10)*(3*d-8)/(d-4)^2",
                "2*(3*d-10)*(3*d-8)/(d-4)^2",
            ],
        ),
        (
            [0, 0, 0],
            [
                "-6*(d-3)/(d-4)",
                "-6",
                "(9*d-30)*(d-3)/(d-4)^2",
                "-3*(3*d-10)*(3*d-8)*(d-3)/(d-4)^3",
                "0",
                "3*(3*d-10)*(3*d-8)*(d-3)/(d-4)^3",
            ],
        ),
    ];
    let project = example("paper");
    let [targets, masters] =
        ["targets", "masters"].map(|list| project.load_integrals(folder("paper") + "/" + list).unwrap());
    let half = Rational::from_signeds(-1, 2);
    let options = Options::new().masters(masters.clone()).set("k12", half.clone()).set("k14", half);
    let table = project.reduce(&targets, &options).unwrap();
    let (field, rules) = (support::field(&table), support::rules(&table));
    for (numerators, coefficients) in expected {
        let terms = masters.iter().cloned().zip(coefficients.map(|text| parse(&field, text)));
        let target = Integral::new("paper", [1; 6].into_iter().chain(numerators));
        assert_eq!(rules[&target], terms.filter(|(_, value)| !field.is_zero(value)).collect(), "{target}");
    }
}

/// The counts without symmetries come from plain identities at rank 3 with one dot; the 8 is NeatIBP's.
#[test]
fn master_counts() {
    let count =
        |family, symmetries| example(family).masters(&Options::new().symmetries(symmetries)).unwrap().len();
    for (family, expected) in [("paper", 6), ("dbox", 12), ("xbox", 16), ("box1l", 8), ("diamond2l", 15)] {
        assert_eq!(count(family, false), expected, "{family}");
    }
    assert_eq!(count("dbox", true), 8);
}

#[test]
fn the_double_box_takes_no_more_equations_than_with_neatibp() {
    let project = example("dbox");
    let targets = project.load_integrals(folder("dbox") + "/targets").unwrap();
    let size = |method| project.system(&targets, &Options::new().identities(method)).unwrap().equations.len();
    let (auto, plain) = (size(Method::Auto), size(Method::Plain));
    assert!(auto <= 676 && 3 * auto <= plain, "{auto} equations, and {plain} plain ones");
}

#[test]
fn a_singular_value_gets_a_message() {
    let project = example("box1l");
    let targets = project.parse_integrals("[2,0,1,0]").unwrap();
    for options in
        [Options::new().set("m2", 0), Options::new().set("s", 4).set("m2", 1), Options::new().set("s", 0)]
    {
        let message = project.reduce(&targets, &options).unwrap_err().to_string();
        assert!(message.contains("singular"), "{message}");
    }
}

fn two_points() -> Kinematics {
    Kinematics::new(["p"]).invariant("s", 2).invariant("m2", 2).rule("p", "p", "s")
}

#[test]
fn a_later_family_takes_the_masters_of_an_earlier_one() {
    let first = Family::new("A", ["k"]).propagator("k", "m2").propagator("k+p", "0");
    let second = Family::new("B", ["l"]).propagator("l+p", "0").propagator("l+2*p", "m2");
    let project = Project::new(&two_points(), &[first, second]).unwrap();
    assert_eq!(project.masters(&Options::new()).unwrap(), project.parse_integrals("A[1,0] A[1,1]").unwrap());
    let targets = project.parse_integrals("A[3,2] B[2,3] A[2,-2] B[-2,2]").unwrap();
    let rules = support::rules(&project.reduce(&targets, &Options::new()).unwrap());
    assert!(targets.chunks(2).all(|pair| rules[&pair[0]] == rules[&pair[1]] && !rules[&pair[0]].is_empty()));
}

#[test]
fn a_cut_makes_subsectors_zero_and_maps_only_to_a_cut() {
    let bubble = |name| Family::new(name, ["k"]).propagator("k", "m2").propagator("k+p", "m2");
    let project = Project::new(&two_points(), &[bubble("A"), bubble("B").cut(1)]).unwrap();
    let expected = project.parse_integrals("A[1,0] B[1,0] A[1,1] B[1,1]").unwrap();
    assert_eq!(project.masters(&Options::new()).unwrap(), expected);
    let table = project.reduce(&project.parse_integrals("B[0,2]").unwrap(), &Options::new()).unwrap();
    assert!(table.masters().is_empty());
}

#[test]
fn a_line_that_vanishes_on_the_cut_is_refused() {
    let twice = Family::new("A", ["k"]).propagator("k", "m2").propagator("k+p", "0").propagator("k", "m2");
    let error = Project::new(&two_points(), &[twice.cut(1)]).unwrap_err().to_string();
    assert!(error.contains("propagator 3 is not cut, and vanishes on the cut"), "{error}");
}

#[test]
fn lines_of_both_signs_get_a_note() {
    let notes = |second: &str| {
        let family = Family::new("A", ["k"]).propagator("k", "m2").propagator(second, "0");
        Project::new(&two_points(), &[family]).unwrap().notes().concat()
    };
    assert!(notes("m2-(k+p)^2").contains("both signs"));
    assert_eq!(notes("(k+p)^2-m2"), "");
}

/// Reversing k would make the integral its own negative, but for the i0 of the linear propagator.
#[test]
fn a_linear_propagator_does_not_map_to_its_negative() {
    let family = Family::new("L", ["k"]).propagator("k", "m2").propagator("2*k*p", "0");
    let project = Project::new(&two_points(), &[family]).unwrap();
    assert_eq!(project.masters(&Options::new()).unwrap(), project.parse_integrals("[1,0] [1,1]").unwrap());
}

/// Both sectors are the product of two bubbles at the same p², but no change of momenta takes q to p and
/// keeps p.
#[test]
fn products_of_equal_bubbles_are_one_master() {
    let kinematics = Kinematics::new(["p", "q"]).invariant("s", 2).invariant("u", 2);
    let kinematics = kinematics.rule("p", "p", "s").rule("q", "q", "s").rule("p", "q", "u");
    let lines = ["k", "k+p", "l", "l+p", "l+q", "k+q", "k-l"];
    let family = lines.iter().fold(Family::new("P", ["k", "l"]), |family, line| family.propagator(line, "0"));
    let project = Project::new(&kinematics, &[family.top_sector(0b01111).top_sector(0b10111)]).unwrap();
    assert_eq!(project.masters(&Options::new()).unwrap().len(), 1);
    // With B(2,1) = (3 − d)/s·B(1,1), and 2k·l averaged to half of p·q.
    let targets = project.parse_integrals("[1,1,2,0,1,0,0] [1,1,1,0,1,0,-1]").unwrap();
    let table = project.reduce(&targets, &Options::new()).unwrap();
    for (target, expected) in targets.iter().zip(["(3-d)/s", "-u/2"]) {
        assert_eq!(
            support::rules(&table)[target][&table.masters()[0]],
            parse(&support::field(&table), expected)
        );
    }
}

/// On its mass shell the bubble is (d − 2)/(2(d − 3)m²) times the tadpole.
#[test]
fn the_symbol_to_replace_by_one_comes_back_only_by_dimension() {
    let families = "integralfamilies: [{name: B, loop_momenta: [k], propagators: [[k, m2], [k+p, 0]]}]";
    for (square, expected) in [("m2", "(d-2)/(2*(d-3)*m2)"), ("1", "(d-2)/(2*(d-3))")] {
        let kinematics = format!(
            "kinematics: {{incoming_momenta: [p], kinematic_invariants: [[m2, 2]], \
             scalarproduct_rules: [[[p, p], {square}]], symbol_to_replace_by_one: m2}}"
        );
        let (project, target) =
            (Project::from_yaml(&kinematics, families).unwrap(), Integral::new("B", [1, 1]));
        let table = project.reduce(std::slice::from_ref(&target), &Options::new()).unwrap();
        let terms = [(Integral::new("B", [1, 0]), parse(&support::field(&table), expected))];
        assert_eq!(support::rules(&table)[&target], terms.into());
        assert_eq!(project.masters(&Options::new().set("m2", 2)).is_ok(), square == "m2");
    }
}

#[test]
fn nothing_to_reduce() {
    let scaleless = Family::new("Z", ["k"]).propagator("k", "0");
    let project = Project::new(&Kinematics::default(), &[scaleless]).unwrap();
    assert!(project.masters(&Options::new()).unwrap().is_empty());
    for targets in [&[][..], &[Integral::new("Z", [2])]] {
        let table = project.reduce(targets, &Options::new().cross_check(1)).unwrap();
        assert_eq!((table.rules().len(), table.masters().len()), (targets.len(), 0));
        assert!(project.system(targets, &Options::new()).unwrap().equations.is_empty());
    }
}
