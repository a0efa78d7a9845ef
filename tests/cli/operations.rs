//! The operations on ideals and modules, on cases that can be done by hand.

use serde_json::{Value, json};

use crate::program::{run, run_pair};

fn generators(command: &str, first: &str, second: &str) -> Value {
    run_pair(&format!("{command} --format json --vars x,y,z"), first, second).json()["generators"].take()
}

#[test]
fn operations_on_two_files() {
    for (command, first, second, expected) in [
        ("reduce", "x^2-1/2", "x^3, 2*x^2-1", json!(["1/2*x", "0"])),
        ("intersect", "x^2*z, x*y*z", "x*y", json!(["x*y*z"])),
        ("intersect", "[x, 0], [0, y]", "[1, 1], [0, 0]", json!([["x*y", "x*y"]])),
        ("quotient", "x^2*y, x*z", "x*y, z", json!(["x"])),
        ("quotient", "[x*y, x*z], [0, 0]", "x", json!([["y", "z"]])),
        ("quotient", "[x*y, x*z], [0, 0]", "[y, z], [0, 0]", json!(["x"])),
        ("quotient", "x", "0", json!(["1"])),
        ("saturate", "x^3, x*y^2, x*z", "x, y, z", json!(["x"])),
        ("modulo", "x", "x*y", json!([["y"]])),
        ("modulo", "0", "x", json!([["1"]])),
    ] {
        assert_eq!(generators(command, first, second), expected, "{command} {first} {second}");
    }
}

#[test]
fn the_cusp_by_elimination_and_as_a_kernel() {
    let found = |arguments, input| run(arguments, input).json()["generators"].take();
    assert_eq!(found("eliminate - --drop t --format json", "x-t^2, y-t^3"), json!(["x^3-y^2"]));
    assert_eq!(found("kernel - --format json", "t^2, t^3"), json!(["t1^3-t2^2"]));
    assert!(run("eliminate - --drop q", "x").err.contains("no variable `q`"));
}

/// The ideal of three points has a reduced basis of three polynomials, and two of them generate.
#[test]
fn no_prune_leaves_redundant_generators() {
    let (first, second) = ("x^2-1, y", "x, y-1");
    let count = |flag| generators(&format!("intersect {flag}"), first, second).as_array().unwrap().len();
    assert_eq!((count(""), count("--no-prune")), (2, 3));
}

#[test]
fn a_second_file_whose_meaning_depends_on_another_ring_is_refused() {
    for (second, cause) in [
        ("ring s = 0,(x,y),dp; ideal j = maxideal(1);", "in this ring"),
        ("S = QQ[z,y,x]; ideal gens S", "same variables"),
        ("ring s = 0,(x,y,z),dp; qring q = std(x); ideal j = y;", "quotient ring"),
    ] {
        let refusal = crate::program::run_pair("saturate", "ring r = 0,(x,y,z),dp; ideal i = xz,yz;", second);
        assert!(refusal.status == 2 && refusal.err.contains(cause), "{second}: {}", refusal.err);
    }
}
