//! Differential equations and shifts of the dimension, against formulas and Henn's matrices.

use c2z::ibp::{Options, Project, TableFormat};
use serde_json::Value;

use crate::support::{assert_rule, example, family, field, folder, kinematics, parse};

fn matrix(project: &Project, options: &Options, invariant: &str, expected: impl Fn(usize, usize) -> String) {
    let (equations, mut text) = (project.deq(&[], options).unwrap(), Vec::new());
    equations.write(TableFormat::Json, &mut text).unwrap();
    let (json, field): (Value, _) = (serde_json::from_slice(&text).unwrap(), field(equations.table()));
    assert!(equations.is_epsilon_form());
    for (i, row) in json["matrices"][invariant].as_array().unwrap().iter().enumerate() {
        for (j, entry) in row.as_array().unwrap().iter().enumerate() {
            assert_eq!(parse(&field, entry.as_str().unwrap()), parse(&field, &expected(i, j)), "{i}, {j}");
        }
    }
}

/// J. Henn, arXiv:1304.1806: ∂f/∂x = ε (a/x + b/(1 + x)) f, with x = t/s.
#[test]
fn the_double_box_has_henns_matrices() {
    let a = [
        "-2 0 0 0 0 0 0 0",
        "0 0 0 0 0 0 0 0",
        "0 0 0 0 0 0 0 0",
        "0 0 0 0 0 0 0 0",
        "3/2 0 0 0 -2 0 0 0",
        "-1/2 1/2 0 0 0 -2 0 0",
        "-3 -3 0 0 4 12 -2 0",
        "9/2 3 -3 -1 -4 -18 1 1",
    ];
    let b = [
        "0 0 0 0 0 0 0 0",
        "0 0 0 0 0 0 0 0",
        "0 0 0 0 0 0 0 0",
        "0 0 0 0 0 0 0 0",
        "-3/2 0 3 0 1 0 0 0",
        "0 0 0 0 0 2 0 0",
        "3 6 6 2 -4 -12 2 2",
        "-9/2 -3 3 -1 4 18 -1 -1",
    ];
    let project = example("dbox");
    let masters = project.load_masters(folder("dbox") + "/canonical").unwrap();
    let entry = |rows: [&'static str; 8], i: usize, j: usize| rows[i].split(' ').nth(j).unwrap();
    let expected = |i, j| format!("(4-d)/2*(({})/t + ({})/(s+t))", entry(a, i, j), entry(b, i, j));
    matrix(&project, &Options::new().preferred_masters(masters), "t", expected);
}

#[test]
fn the_massive_bubble_needs_a_square_root() {
    let project = Project::new(&kinematics("p", "s m", "p.p=s"), &[family("b", "k", "k:m k+p:m")]).unwrap();
    let with = |masters| {
        project.deq(&[], &Options::new().preferred_masters(project.parse_masters(masters).unwrap()))
    };
    assert!(with("b[2,0]*1\n\nb[2,1]*Sqrt[s*(s-4*m)]").unwrap().is_epsilon_form());
    assert!(!with("b[2,0]*1\n\nb[2,1]*s").unwrap().is_epsilon_form());
}

/// The tadpole is −Γ(1 − d/2)·m^(d/2 − 1).
#[test]
fn the_tadpole_in_other_dimensions() {
    let project = Project::new(&kinematics("p", "s m", "p.p=s"), &[family("t", "k", "k:m")]).unwrap();
    assert_rule(&project.shift(2, &Options::new()).unwrap(), "t[1]", &[("t[1]", "-2*m/d")]);
    assert_rule(&project.shift(-2, &Options::new()).unwrap(), "t[1]", &[("t[1]", "(2-d)/(2*m)")]);
}
