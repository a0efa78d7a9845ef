//! Bad or ambiguous input gets status 2, its place and its cause.

use crate::program::run;

/// In each text, `§` marks the place that the message must name.
pub fn check(prefix: &str, cases: &[(&str, &str)]) {
    for (marked, cause) in cases {
        let marked = format!("{prefix}{marked}");
        let refusal = run("syz -", marked.replace('§', ""));
        let before = &marked[..marked.find('§').unwrap()];
        let (line, column) =
            (1 + before.matches('\n').count(), 1 + before.rsplit('\n').next().unwrap().chars().count());
        assert_eq!((refusal.status, &refusal.out[..]), (2, ""), "{marked}: {}", refusal.err);
        let named =
            refusal.err.contains(&format!("<stdin>:{line}:{column}: ")) && refusal.err.contains(cause);
        assert!(named, "{marked}: {}", refusal.err);
    }
}

#[test]
fn rings_that_are_not_allowed() {
    check(
        "",
        &[
            ("ring r = §32001,x,dp; ideal i = x;", "not a prime"),
            ("ring r = §9,x,dp; ideal i = x;", "`(9,a)`"),
            ("ring r = (§6,a),x,dp; ideal i = x;", "not a prime"),
            ("ring r = §99999999999999999999,x,dp;", "below 2^63"),
            ("ring r = §integer,x,dp; ideal i = x;", "no field"),
            ("ring r = (§real,10),x,dp; ideal i = x;", "no exact field"),
            ("ring r = 0,(x,y),§ds; ideal i = x;", "local"),
            ("ring r = 0,(x,y),(dp(1),§ws(1)); ideal i = x;", "local"),
            ("§ring r = 0,(x,y),wp(1,-1); ideal i = x;", "not global"),
            ("§ring r = 0,(x,y,z),wp(1,2); ideal i = x;", "for 2 variables"),
            ("§ring r = 0,(x,x),dp; ideal i = x;", "twice"),
            ("ring r = (0,a),x,dp;\nminpoly = §a2-1; ideal i = x;", "reducible"),
            ("§ideal i = x;", "no ring"),
            ("R = §ZZ[x]\nideal x", "no field"),
            ("R = QQ[x,§SkewCommutative=>true]\nideal x", "option"),
            ("x,y\n§6\nx+y", "not a prime"),
        ],
    );
}

#[test]
fn singular_mistakes() {
    check(
        "ring r = 0,(x,y),dp;\n",
        &[
            ("ideal i = x+§;", "expected a number"),
            ("ideal i = x, §z;", "`z` is not declared"),
            ("ideal i = §(x+y;", "no closing `)`"),
            ("ideal i = x\n§ideal j = y;", "`;`"),
            ("ideal i = x; print(i)\n§ideal j = y;", "`;`"),
            ("ideal i = x §y;", "`*`"),
            ("ideal i = x; §idael j = y;", "no type"),
            ("ideal i = x; §j = y;", "not declared"),
            ("ideal i = x; §/* ideal j = y;", "never closed"),
            ("ideal i = §2x^2;", "`(2*x)^2`, which is `4*x^2`, and most people `2*x^2`"),
            ("ideal i = §xy^2;", "`x^2*y^2`, and most people `x*y^2`"),
            ("ideal i = x§/0;", "division by zero"),
            ("ideal i = x2§/x;", "division by a polynomial"),
            ("ideal i = x§^-1;", "division by a polynomial"),
            ("ideal i = x^§y;", "integer"),
            ("ideal i = x§²;", "x^2"),
            ("ideal i = x; ideal g = §std(i); ideal j = g, y;", "function `std`"),
            ("int n, m §= 2, 3; ideal i = x^n;", "one name at a time"),
            ("poly f = x§, y;", "one value"),
            ("ideal i = x, x; i = §std(i);", "function `std`"),
            ("int n = 1; §n++; ideal i = n*x;", "changes here"),
            ("ideal i = x; §execute(\"i = y;\");", "runs no other"),
            ("§matrix m[1][2] = x,y,1;", "do not fit"),
            ("module m = [x,y]§+1;", "added"),
        ],
    );
}

#[test]
fn ambiguous_lists() {
    check(
        "",
        &[
            ("x + y, §xy", "a variable or `x*y`"),
            ("x + y, 3§x2y", "`x^2*y`"),
            ("§f(x) + 1", "a function or a product"),
            ("§sqrt(2)*x", "function `sqrt`"),
            ("{§Sqrt[2] x}", "function `Sqrt`"),
            ("{x + §I y}", "constant"),
            ("x^2§^3", "`(a^b)^c` or `a^(b^c)`"),
            ("x/2§y", "`(a/b)*c` or `a/(b*c)`"),
            ("2§e-3*x", "`2.0e-3` or `2*e-3`"),
            ("x^2\n§+ y", "commas"),
            ("x, y\n§z", "`,`"),
            ("1 §000 x", "operator"),
            ("x §= y", "equation"),
            ("§{{x, y}, {z}}", "1 entries"),
            ("§[x, y], z", "mixes"),
        ],
    );
}

#[test]
fn usage_mistakes() {
    for (arguments, cause) in [
        ("syz no-such-file", "cannot read no-such-file"),
        ("syz examples", "cannot read examples"),
        ("syz examples/inputs/cubic.sing --name j", "`input`"),
        ("syz examples/inputs/cubic.sing --field 10", "not a prime"),
        ("syz examples/inputs/cubic.sing --vars x,y", "`z` is not declared"),
        ("syz examples/inputs/cubic.sing --explain --algorithm mmt", "--algorithm c2z"),
        ("syz examples/inputs/cubic.sing --threads 0", "--threads"),
        ("syz examples/inputs/cubic.sing -o no-such-folder/result", "cannot write"),
        ("syz -", "there is no ideal"),
    ] {
        let refusal = run(arguments, "");
        assert!(refusal.status == 2 && refusal.err.contains(cause), "{arguments}: {refusal:?}");
    }
}

#[test]
fn an_inner_expression_leaves_an_outer_division_alone() {
    let cases = [("ideal i = 1/2[3§x];", "integer"), ("ideal i = 1/2^(3§x);", "integer")];
    check("ring r = 0,(x,y),dp;\n", &cases);
}
