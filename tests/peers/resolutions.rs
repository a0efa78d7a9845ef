//! Singular and Macaulay2 judge tables, resolutions and operations on random input.

use c2z_field::Random;

use crate::languages::run_script;
use crate::program::{run, run_pair};
use crate::singular::ask;

const RINGS: [&str; 5] = [
    "ring r = 32003,(x,y,z,w),dp;",
    "ring r = 0,(x,y,z,w),lp;",
    "ring r = 2,(x,y,z,w),Dp;",
    "ring r = (0,a),(x,y,z,w),dp; minpoly = a2+1;",
    "ring s = 7,(x,y,z,w),dp; qring r = std(x*y-z*w);",
];

fn ideal(random: &mut Random, count: u64, is_graded: bool) -> String {
    let polynomial = |_| {
        let highest = 2 + random.below(2);
        let term = |at| {
            let degree = if is_graded || at == 0 { highest } else { random.below(highest) };
            let factors: String =
                (0..degree).map(|_| ["*x", "*y", "*z", "*w"][random.below(4) as usize]).collect();
            format!("{}{factors}", 1 + random.below(5))
        };
        (0..2).map(term).collect::<Vec<_>>().join("-")
    };
    (0..count).map(polynomial).collect::<Vec<_>>().join(", ")
}

const SAME: &str =
    "proc same(module a, module b) { return(size(reduce(a, std(b), 1)) + size(reduce(b, std(a), 1)) == 0); }";

#[test]
#[ignore = "needs Singular"]
fn operations_give_singulars_modules() {
    let random = &mut Random::new(1);
    for (round, ring) in RINGS.iter().cycle().take(10).enumerate() {
        let (first, second) = (ideal(random, 3, round < 5), ideal(random, 2, round < 5));
        let problem = format!("{ring} ideal i = {first};");
        let mut script = format!("LIB \"elim.lib\"; {SAME} {problem} ideal j = {second};");
        let pairs = [
            ("intersect", "intersect(i, j)"),
            ("quotient", "quotient(i, j)"),
            ("saturate", "sat(i, j)"),
            ("modulo", "modulo(i, j)"),
        ];
        for (command, theirs) in pairs {
            script += &format!(
                "{} same(result, {theirs}); kill result;",
                run_pair(command, &problem, &second).done()
            );
        }
        script += &format!("{} same(result, eliminate(i, x));", run("eliminate - --drop x", &problem).done());
        assert_eq!(ask(&script), ["1"; 5], "{problem} {second}");
    }
}

#[test]
#[ignore = "needs Singular"]
fn tables_are_singulars() {
    let random = &mut Random::new(2);
    for ring in RINGS[..4].iter().cycle().take(24) {
        let problem = format!("{ring} ideal i = {};", ideal(random, 6, true));
        let entries = "intmat b = betti(mres(i, 0)); int c; int d;
            for (c = 1; c <= ncols(b); c++) { for (d = 1; d <= nrows(b); d++) {
              if (b[d,c] > 0) { sprintf(\"[%s,%s,%s]\", c-1, c+d-2, b[d,c]); } } }";
        let expected = format!("[{}]", ask(&format!("{problem} {entries}")).join(","));
        for command in ["betti", "res"] {
            assert_eq!(
                run(&format!("{command} - --format json"), &problem).json()["betti"].to_string(),
                expected,
                "{problem}"
            );
        }
    }
}

/// Sparse ideals in many variables have deep frames, and their tables depend on the characteristic.
#[test]
#[ignore = "needs Macaulay2"]
fn tables_are_macaulay2s() {
    const PLANE: &str = "a*b*c, a*b*f, a*c*e, a*d*e, a*d*f, b*c*d, b*d*e, b*e*f, c*d*f, c*e*f";
    let random = &mut Random::new(3);
    let mut quadric = || [0, 1].map(|_| char::from(b'a' + random.below(9) as u8).to_string()).join("*");
    let (mut script, mut found) = (String::new(), String::new());
    for field in ["ZZ/2", "ZZ/3", "QQ"] {
        let binomials: Vec<_> = (0..7).map(|_| format!("{}-{}", quadric(), quadric())).collect();
        let monomials: Vec<_> = (0..16).map(|_| quadric()).collect();
        for generators in [format!("{PLANE}, g*h-a*i, i^2"), binomials.join(","), monomials.join(",")] {
            let problem = format!("R = {field}[a,b,c,d,e,f,g,h,i]; I = ideal({generators});");
            script += &format!(
                "{problem}\nrows = sort apply(pairs betti res I, (cell, n) -> {{cell#0, cell#2, n}})
                print toString new Array from apply(rows, row -> new Array from row)\n"
            );
            let [table, of_maps] = ["betti", "res"]
                .map(|command| run(&format!("{command} - --format json"), &problem).json()["betti"].take());
            assert_eq!(table, of_maps, "{problem}");
            found += &format!("{table}\n");
        }
    }
    assert_eq!(found, run_script(&["M2", "--script"], "tables", &script).replace(' ', ""));
}
