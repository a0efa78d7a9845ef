//! The other fields, through the program: each further field in this crate would compile all algorithms again.

use crate::program::{run, run_pair};

/// The first two generators share the factor x + a·y only where a² = −1.
const IDEAL: &str = "ideal input = (x^2 + y^2)*z, (x + a*y)*(z^2 + a), a*x*y + z, y*z^2;";

#[test]
fn each_algorithm_passes_the_exact_check() {
    let fields = [
        ("(0,a)", "minpoly = a^2+1;"),
        ("(3,a)", "minpoly = a^2+1;"),
        ("(4,a)", ""),
        ("(7,a)", ""),
        ("(32003,a)", ""),
    ];
    for ((field, minpoly), order) in fields.into_iter().flat_map(|field| [(field, "dp"), (field, "lp")]) {
        let problem = format!("ring r = {field}, (x,y,z), {order}; {minpoly} {IDEAL}");
        let basis = run("gb -", &problem).done();
        for algorithm in ["matrix", "c2z", "mmt", "buchberger"] {
            let syzygies = run(&format!("syz - --algorithm {algorithm}"), &problem).done();
            let verdict = run_pair("verify", &problem, &syzygies);
            assert_eq!(verdict.status, 0, "{algorithm} on {problem}: {}", verdict.out);
            assert_eq!(
                run(&format!("gb - --algorithm {algorithm}"), &problem).done(),
                basis,
                "{algorithm} on {problem}"
            );
        }
    }
}

#[test]
fn each_algorithm_works_in_a_quotient_ring() {
    // Modulo x·y, only y annihilates x.
    let problem = "ring r = (4,a), (x,y), dp; qring q = std(x*y); ideal input = a*x;";
    for algorithm in ["c2z", "mmt", "buchberger"] {
        let answer = run(&format!("syz - --format json --algorithm {algorithm}"), problem).json();
        assert_eq!(answer["syzygies"], serde_json::json!([["y"]]), "{algorithm}");
    }
}
