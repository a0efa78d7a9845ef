//! What is within the limits is read, and what is past them gets status 3.

use crate::program::run;

fn generators(text: &str) -> Vec<String> {
    serde_json::from_value(run("convert - --format json", text).json()["generators"].take()).unwrap()
}

#[test]
fn large_input_is_read() {
    assert_eq!(generators("ring r = 0,(x(1..5000)),dp; ideal i = x(5000)*x(1);"), ["x(1)*x(5000)"]);
    assert_eq!(generators("x^2147483647"), ["x^2147483647"]);
    assert_eq!(generators(&format!("{}x{}", "(-".repeat(10_000), ")".repeat(10_000))), ["x"]);
    assert_eq!(generators(&format!("{}1{}", "x*(".repeat(1000), ")".repeat(1000))), ["x^1000"]);
    assert_eq!(generators(&"x+1\n".repeat(100_000)).len(), 100_000);
    let appended = format!("ring r = 7,x,dp; ideal i = x;{}", "i = i, x;".repeat(100_000));
    assert_eq!(generators(&appended).len(), 100_001);
    let picked: Vec<_> = (1..=20_000).rev().map(|i| format!("j[{i}]")).collect();
    let reversed =
        format!("ring r = 7,(x,y),dp; ideal j = {}y; ideal i = {};", "x,".repeat(19_999), picked.join(","));
    assert_eq!(generators(&reversed)[..2], ["y", "x"]);
    assert_eq!(generators("(x+y+z+w)^30")[0].split('+').count(), 31 * 32 * 33 / 6);
    assert_eq!(generators("ring r = 2,(x,y),dp; ideal i = (x+y)^1073741824;"), ["x^1073741824+y^1073741824"]);
}

#[test]
fn horner_forms_are_read_at_the_full_depth() {
    let expanded = |depth: usize| (0..=depth).map(|k| format!("x^{k}")).collect::<Vec<_>>().join("+");
    let expected = generators(&expanded(9999));
    assert_eq!(generators(&format!("{}1{}", "1+x*(".repeat(9999), ")".repeat(9999))), expected);
    assert_eq!(generators(&format!("{}1{}", "(".repeat(9999), ")*x+1".repeat(9999))), expected);
    // Each step is f -> y - x*f or f -> 2*(f*y) - 1, and the named steps are too shallow to be rewritten.
    let step = |k: usize, f: &str| if k % 3 < 2 { format!("y-x*({f})") } else { format!("2*(({f})*y)-1") };
    let nested = (0..100).fold("1".to_owned(), |f, k| step(k, &f));
    let named: String = (0..100).map(|k| format!("f = {};", step(k, "f"))).collect();
    let ring = "ring r = 0,(x,y),dp; poly f = 1;";
    assert_eq!(
        generators(&format!("{ring} ideal i = {nested};")),
        generators(&format!("{ring}{named} ideal i = f;"))
    );
}

#[test]
fn high_powers_of_parameters_are_read() {
    for field in ["(0,a)", "(7,a)"] {
        let text = format!("ring r = {field},x,dp; ideal i = a^70000*x, (a^70000+1)*(a^70000-1);");
        assert_eq!(generators(&text), ["a^70000*x", "a^140000-1"]);
    }
}

#[test]
fn minimal_polynomials_of_high_degree_are_decided() {
    let ring = |minpoly: &str| {
        format!("ring r = (0,a),x,dp; minpoly = {minpoly}; ideal i = x/(a^3+a+5)^20*(a^3+a+5)^20;")
    };
    let dense = |degree: usize| {
        let terms = (1..degree).map(|k| format!("{}*a^{k}", 2 * (k * k % 11)));
        format!("(3*a^{degree}+{}+2)", terms.collect::<Vec<_>>().join("+"))
    };
    // Eisenstein's criterion holds at 2.
    assert_eq!(generators(&ring(&dense(200))), ["x"]);
    for reducible in [format!("{}*{}", dense(101), dense(99)), format!("{}^2", dense(100))] {
        let refusal = run("convert -", ring(&reducible));
        assert!(refusal.status == 2 && refusal.err.contains("reducible"), "{refusal:?}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling: String = (1..60).map(|i| format!("poly f{i} = f{0}*f{0};", i - 1)).collect();
    let binomials: Vec<_> = (0..50).map(|i| format!("(a{i}+b{i})")).collect();
    for text in [
        "(x+y+z+w)^100000",
        "x^2147483648",
        "x^2147483647*x",
        "(x^65536)^65536",
        "x^99999999999999999999999",
        "2^2000000000*x",
        "((9^999)^999)^999*x",
        "1.0e99999999*x",
        "ring r = 0,(x(1..1000000000)),dp;",
        "ring r = 0,(x(1..1000)(1..1000)),dp;",
        "ring r = (0,a,b,c,d),x,dp; ideal i = (a+b+c+d)^100000;",
        "ring r = 0,x,dp; module m = gen(1000000000);",
        "ring r = 0,x,dp; matrix m[1000000000][1000000000];",
        "ring r = 0,x,dp; matrix m[100000][100000]; ideal i = m;",
        "R = QQ[x_1..x_1000000000]",
        &format!("ring r = 0,(x,y,z),dp; poly f0 = x+y+z; {doubling} ideal i = f59;"),
        "ring r = (0,a),x,dp; ideal i = (a^2000000000)^2000000000*x;",
        &format!("ring r = 7,x,dp; ideal i = {}1{};", "1+(x-1)*(".repeat(9999), ")".repeat(9999)),
        &binomials.join("*"),
        &"(".repeat(1_000_000),
        &"x^(".repeat(1000),
    ] {
        let refusal = run("convert -", text);
        assert!(refusal.status == 3 && refusal.err.contains("pass"), "{:.80}: {refusal:?}", text);
    }
}
