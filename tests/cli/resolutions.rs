//! Betti tables, resolutions and Hilbert series that mathematics knows.

use c2z::{GrevLex, PrimeField, Rationals, Ring};
use serde_json::{Value, json};

use crate::program::run;

fn facts(command: &str, input: &str) -> Value {
    run(&format!("{command} - --format json"), input).json()
}

const CUBIC: &str = "x*z-y^2, x*w-y*z, y*w-z^2";

/// Reisner's ideal of the projective plane, whose table depends on the characteristic.
const PLANE: &str = "a*b*c, a*b*f, a*c*e, a*d*e, a*d*f, b*c*d, b*d*e, b*e*f, c*d*f, c*e*f";

#[test]
fn known_tables() {
    for (flags, input, table) in [
        ("", CUBIC, json!([[0, 0, 1], [1, 2, 3], [2, 3, 2]])),
        ("", "x^2, y^3, x^2*y", json!([[0, 0, 1], [1, 2, 1], [1, 3, 1], [2, 5, 1]])),
        ("", PLANE, json!([[0, 0, 1], [1, 3, 10], [2, 4, 15], [3, 5, 6]])),
        ("--field 2", PLANE, json!([[0, 0, 1], [1, 3, 10], [2, 4, 15], [3, 5, 6], [3, 6, 1], [4, 6, 1]])),
        ("--field QQ(a)", "x^2-a*y^2, x*y", json!([[0, 0, 1], [1, 2, 2], [2, 4, 1]])),
        ("--order wp(2,3)", "x^3-y^2, x*y", json!([[0, 0, 1], [1, 5, 1], [1, 6, 1], [2, 11, 1]])),
        ("--shifts 1,1", "[x,y], [y,z], [z,w]", json!([[0, 1, 2], [1, 2, 3], [2, 4, 1]])),
        ("--length 3", "R = QQ[x]/(x^3); ideal x", json!([[0, 0, 1], [1, 1, 1], [2, 3, 1], [3, 4, 1]])),
        ("", "x, 1", json!([])),
        ("", "R = QQ[x,y,Degrees=>{2,3},MonomialOrder=>Lex]; ideal x", json!([[0, 0, 1], [1, 2, 1]])),
        ("", "R = QQ[x,y,MonomialOrder=>{GRevLex=>{2,3}}]; ideal x", json!([[0, 0, 1], [1, 1, 1]])),
        ("--order lex", "ring r = 0,(x,y),wp(2,3); ideal i = y;", json!([[0, 0, 1], [1, 3, 1]])),
        ("", "R = QQ[x,y]; syz matrix{{x,y}}; I = ideal x^2; res I", json!([[0, 0, 1], [1, 2, 1]])),
        ("--shifts 2", "R = QQ[x]; res coker map(R^{-2},,{{x}})", json!([[0, 2, 1], [1, 3, 1]])),
    ] {
        for command in ["betti", "res"] {
            assert_eq!(
                facts(&format!("{command} {flags}"), input)["betti"],
                table,
                "{command} {flags} {input}"
            );
        }
    }
}

#[test]
fn a_script_that_means_another_module_or_other_degrees_is_refused() {
    for (script, cause) in [
        ("R = QQ[x,y]; res image matrix{{x,y}}", "submodule"),
        ("R = QQ[x,y]; M = module ideal(x,y); betti res M", "submodule"),
        ("R = QQ[x,y]; m = matrix{{x,y}}; res ker m", "`ker`"),
        ("R = QQ[x]; res coker map(R^{-2},,{{x}})", "--shifts"),
        ("ring r = 0,x,dp; module m = [x]; attrib(m,\"isHomog\",intvec(2));", "--shifts"),
    ] {
        let refusal = run("betti -", script);
        assert!(refusal.status == 2 && refusal.err.contains(cause), "{script}: {}", refusal.err);
    }
}

#[test]
fn a_table_has_macaulay2s_layout() {
    assert_eq!(run("betti -", CUBIC).done(), "       0 1 2\ntotal: 1 3 2\n    0: 1 . .\n    1: . 3 2\n");
}

#[test]
fn each_step_is_all_the_syzygies_of_the_one_before() {
    let ring = Ring::new(Rationals, ["x", "y", "z", "w"], GrevLex).unwrap();
    for text in ["x^2-y*z/2, y^2-z*w, x*w, z^3", "x*y-1, y*z-w, x^2*w-z, w^2", "[x,y], [y,z], [z,w], [w,0]"] {
        let found = ring.res(&ring.parse_list(text).unwrap()).unwrap();
        assert!(found.steps.len() >= 2, "{text}");
        for (at, step) in found.steps.iter().enumerate() {
            let verdict = ring.verify(step, found.steps.get(at + 1).map_or(&[], Vec::as_slice)).unwrap();
            assert!(
                verdict.wrong.is_none() && verdict.missing.is_none() && verdict.redundant.is_none(),
                "{text}"
            );
        }
    }
}

/// Eagon and Northcott: the 2 × 2 minors of a 2 × n matrix have i·C(n, i + 1) syzygies at step i.
#[test]
fn maximal_minors() {
    let ring = Ring::new(PrimeField::new(101).unwrap(), (0..12).map(|i| format!("x{i}")), GrevLex).unwrap();
    let minors: Vec<_> =
        (0..6).flat_map(|j| (0..j).map(move |i| format!("x{i}*x{}-x{j}*x{}", j + 6, i + 6))).collect();
    let table = ring.betti(&ring.parse_list(&minors.join(",")).unwrap()).unwrap();
    assert!(table.entries().eq([(0, 0, 1), (1, 2, 15), (2, 3, 40), (3, 4, 45), (4, 5, 24), (5, 6, 5)]));
}

/// The diagonals of an n-gon have i·(n − 2 − i)/(n − 1)·C(n, i + 1) linear syzygies at step i, and the ring is Gorenstein.
/// Their frame is far from minimal, and is found one element at a time.
#[test]
fn the_diagonals_of_a_polygon() {
    const N: u64 = 10;
    let corners = [3, 7, 0, 5, 9, 2, 6, 1, 8, 4];
    let pairs = (0..10).flat_map(|j| (0..j).map(move |i| (i, j))).filter(|(i, j)| j - i > 1 && j - i < 9);
    let diagonals: Vec<_> = pairs.map(|(i, j)| format!("x{}*x{}", corners[i], corners[j])).collect();
    let binomial = |k: u64| (0..k).fold(1, |product, taken| product * (N - taken) / (taken + 1));
    let linear = (1..N - 2).map(|i| [i, i + 1, i * (N - 2 - i) * binomial(i + 1) / (N - 1)]);
    let table: Vec<_> = [[0, 0, 1]].into_iter().chain(linear).chain([[N - 2, N, 1]]).collect();
    for arguments in ["betti", "res", "res --field 2", "res --certify", "res --field GF(4)"] {
        assert_eq!(facts(arguments, &diagonals.join(","))["betti"], json!(table), "{arguments}");
    }
}

/// The independent sets of this graph triangulate the projective plane, so no exact sequence decides their homology.
/// The tables are Macaulay2's.
#[test]
fn an_edge_ideal_that_depends_on_the_characteristic() {
    let edges =
        "ab ac ai aj al be bf bj cg ci ck cl de dh di dj dk dl ef ek el fg fh gh gj gk gl hi hj hl ik jk jl";
    let ideal: Vec<_> = edges.split(' ').map(|edge| format!("{}*{}", &edge[..1], &edge[1..])).collect();
    let linear = (1..).zip([33, 132, 225, 191, 82, 19, 2]).map(|(step, count)| [step, step + 1, count]);
    let quadratic =
        (2..).zip([27, 191, 544, 811, 695, 352, 99, 12]).map(|(step, count)| [step, step + 2, count]);
    let mut table: Vec<_> = [[0, 0, 1]].into_iter().chain(linear).chain(quadratic).collect();
    table.sort_unstable();
    assert_eq!(facts("betti", &ideal.join(","))["betti"], json!(table));
    table.extend([[9, 12, 1], [10, 12, 1]]);
    assert_eq!(facts("betti --field 2", &ideal.join(","))["betti"], json!(table));
}

#[test]
fn the_series_of_the_twisted_cubic() {
    let series = facts("hilbert", CUBIC);
    let found = ["numerator", "polynomial", "dimension", "degree"].map(|key| series[key].clone());
    assert_eq!(found, [json!([1, 0, -3, 2]), json!("3*n+1"), json!(2), json!(3)]);
}

#[test]
fn what_has_no_table_is_refused() {
    for (input, cause) in [("x^2-x, y", "grad"), ("R = QQ[x]/(x^3); ideal x", "length")] {
        let refused = run("betti -", input);
        assert!(refused.status == 2 && refused.err.contains(cause), "{refused:?}");
    }
}
