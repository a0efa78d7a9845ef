//! Each form that people type gives what its clean spelling gives.

use crate::program::run;

/// The problem as c2z reads it, on one line and without blanks or the names of the ring and the list.
#[track_caller]
pub fn read(flags: &str, text: impl AsRef<[u8]>) -> String {
    let converted = run(&format!("convert - {flags}"), text).done();
    converted.replace("ring R0 =", "").replace("problem =", ":").replace([' ', '\n'], "")
}

fn check(cases: &[(&str, &str)]) {
    for (typed, clean) in cases {
        assert_eq!(read("", typed), *clean, "{typed}");
    }
}

/// Declarations in Q[x,y].
fn check_in_plane(cases: &[(&str, &str)]) {
    for (typed, clean) in cases {
        assert_eq!(
            read("", format!("ring r = 0,(x,y),dp;\n{typed}")),
            format!("0,(x,y),dp;{clean};"),
            "{typed}"
        );
    }
}

#[test]
fn singular_rings() {
    check(&[
        ("ring r = QQ[x,y]; ideal i = x", "0,(x,y),dp;ideal:x;"),
        ("ring r = (ZZ/101)[x,y]; ideal i = 102x;", "101,(x,y),dp;ideal:x;"),
        ("ring r = ZZ/7,x,lp; ideal i = x/2;", "7,(x),lp;ideal:-3*x;"),
        ("ring r; ideal i = 32004z;", "32003,(x,y,z),dp;ideal:z;"),
        ("ring r = (0),(t_0,x1),Dp; ideal i = 2x1*t_0;", "0,(t_0,x1),Dp;ideal:2*t_0*x1;"),
        ("int n = 3; ring r = 0,(x(1..n)),dp; ideal i = x(n-1)^n;", "0,(x(1),x(2),x(3)),dp;ideal:x(2)^3;"),
        (
            "ring r = 0,(x(1..2)(1..2)),dp; ideal i = x(2)(1);",
            "0,(x(1)(1),x(1)(2),x(2)(1),x(2)(2)),dp;ideal:x(2)(1);",
        ),
        (
            "ring r = 0,y(2..1),dp; ideal i = y(1..2), y(1)+y(2);",
            "0,(y(2),y(1)),dp;ideal:y(1),y(2),y(2)+y(1);",
        ),
        (
            "ring r = (0,a),x,dp; minpoly = a2+1; ideal i = a2x+x/a;",
            "(0,a),(x),dp;minpoly=a^2+1;ideal:(-a-1)*x;",
        ),
        ("ring r = (9,a),x,dp; ideal i = (a2+2a+2)*x+1;", "(3,a),(x),dp;minpoly=a^2-a-1;ideal:1;"),
        (
            "ring a = 0,x,dp; ideal i = x; ring b = 2,y,dp; setring a; ideal j = i,2x;",
            "0,(x),dp;ideal:x,2*x;",
        ),
        (
            "ring r = 0,x,dp; poly f = x3; ideal i = std(f); qring q = i; ideal j = imap(r,f), x;",
            "0,(x),dp;idealmodulus=x^3;qringQ0=std(modulus);ideal:x^3,x;",
        ),
    ]);
}

#[test]
fn parameters() {
    check(&[
        (
            "ring r = (0,a,b),x,dp; ideal i = 3a2x/(a+b)*(a+b)/a^2, x/2a*a, 1/2a*2;",
            "(0,a,b),(x),dp;ideal:3*x,1/2*x,a;",
        ),
        ("ring r = (7,t(1..2)),x,dp; ideal i = t(2)^-1*t(2)^2*x;", "(7,t(1),t(2)),(x),dp;ideal:t(2)*x;"),
        ("R = frac(QQ[a])[x]\nideal((a+1)*x)", "(0,a),(x),dp;ideal:(a+1)*x;"),
        ("A = ZZ/5[a]\nK = frac A\nR = K[x]\nI = ideal(x+a)", "(5,a),(x),dp;ideal:x+a;"),
    ]);
    assert_eq!(read("--field QQ(a)", "a x + y"), "(0,a),(x,y),dp;ideal:a*x+y;");
    assert_eq!(read("--field QQ(a)", "ring r = 0,(a,x),dp; ideal i = x/a*a;"), "(0,a),(x),dp;ideal:x;");
}

#[test]
fn orders_sort_terms_as_singular_does() {
    for (order, sorted) in [
        ("dp", "z^3+y^2+x*z+x"),
        ("Dp", "z^3+x*z+y^2+x"),
        ("lp", "x*z+x+y^2+z^3"),
        ("wp(4,3,1)", "y^2+x*z+x+z^3"),
        ("wp(3,2,1)", "y^2+x*z+x+z^3"),
        ("Wp(3,2,1)", "x*z+y^2+x+z^3"),
        ("(dp(2),lp)", "y^2+x*z+x+z^3"),
        ("(lp,dp)", "x*z+x+z^3+y^2"),
        ("(a(0,1,0),dp)", "y^2+z^3+x*z+x"),
        ("M(0,0,1,1,0,0,0,1,0)", "z^3+x*z+x+y^2"),
    ] {
        let text = format!("ring r = 0,(x,y,z),{order}; ideal i = x+y2+z3+xz;");
        assert!(read("", text).ends_with(&format!(":{sorted};")), "{order}");
    }
    check(&[("intvec w = 1,2; ring r = 0,(x,y),(c,wp(w)); ideal i = x;", "0,(x,y),(c,wp(1,2));ideal:x;")]);
}

#[test]
fn singular_polynomials() {
    check_in_plane(&[
        (
            "ideal i = 3*x**2*y+-y, 3x2y, -x^2, (x+y)^2, 1/2x;",
            "ideal:3*x^2*y-y,3*x^2*y,-x^2,x^2+2*x*y+y^2,1/2*x",
        ),
        (
            "ideal i = 2^40*x, (-1)/2*x, 0.5, 1.5e2*y, x^0, 2^-1;",
            "ideal:1099511627776*x,-1/2*x,1/2,150*y,1,1/2",
        ),
        ("poly xy = 7; ideal i = xy, yx, y*x*y, x2^3;", "ideal:7,x*y,x*y^2,x^6"),
        (
            "ideal i = (x-y)^5, (x+y+1)^2-(x+y)^2, 0, x-x;",
            "ideal:x^5-5*x^4*y+10*x^3*y^2-10*x^2*y^3+5*x*y^4-y^5,2*x+2*y+1,0,0",
        ),
    ]);
    check(&[("ring r = 3,(x,y),dp; ideal i = (x+y)^10;", "3,(x,y),dp;ideal:x^10+x^9*y+x*y^9+y^10;")]);
    check(&[("ring r = 5,x,dp; ideal i = 0.5*x;", "5,(x),dp;ideal:-2*x;")]);
}

#[test]
fn singular_generators() {
    check_in_plane(&[
        ("poly f = x; poly g = f*y; f = f+1; ideal i = f, g;", "ideal:x+1,x*y"),
        ("ideal i = ideal(x,y); i = i, 1; i[5] = i[1]*y;", "ideal:x,y,1,0,x*y"),
        (
            "vector v = [x,y]; module m = v, [1], x*gen(1)+y*gen(3), 0;",
            "module:[x,y,0],[1,0,0],[x,0,y],[0,0,0]",
        ),
        ("matrix m[2][3] = x,y,1,x2;", "module:[x,x^2],[y,0],[1,0]"),
        ("matrix m[2][2]; m[1,2] = x; module n = transpose(m);", "module:[0,x],[0,0]"),
        ("matrix m[2][2] = 1,2,x,y; ideal i = m;", "ideal:1,2,x,y"),
        ("matrix m[2][2] = 1,2,x,y; ideal i = m[2,1]*m[1,2], m[2][2], m[1,1];", "ideal:2*x,y,1"),
        ("ideal i; ", "ideal:0"),
    ]);
    assert_eq!(read("--name i", "ring r = 0,x,dp; ideal i = x; ideal j = x2;"), "0,(x),dp;ideal:x;");
}

#[test]
fn what_only_computes_is_passed_over_with_a_note() {
    let text = "LIB \"poly.lib\"; option(redSB);; // ideal k = 1;\nring r = 0,(x,y),dp; short = 0; int t = timer;\n\
        proc f(poly p) { ideal k = p; return(k); }\nideal i = x, /* 1, */ y;\nideal g = std(i); module s = syz(i);\n\
        print(s); \"done; really\"; matrix zero = matrix(i)*matrix(s); if (size(s) == 1) { s; }\nquit;\n";
    assert_eq!(read("", text), "0,(x,y),dp;ideal:x,y;");
    let notes = run("convert -", text).err;
    assert!(
        notes.contains("line 5: passed over `module s = syz(i)`") && notes.contains("the problem is `i`")
    );
    check_in_plane(&[("ideal i = x$", "ideal:x"), ("ideal i = x; module s; s = syz(i); $", "ideal:x")]);
}

#[test]
fn lists() {
    check(&[
        ("x^2 - 3 y z, 2x*y + 1/2", "0,(x,y,z),dp;ideal:x^2-3*y*z,2*x*y+1/2;"),
        ("# two\n2x^2 +\n  y\n-y\n\n", "0,(x,y),dp;ideal:2*x^2+y,-y;"),
        ("x^2\n  - y,\nx(y+1), y(x-1);", "0,(x,y),dp;ideal:x^2-y,x*y+x,x*y-y;"),
        ("[2 x - y]", "0,(x,y),dp;ideal:2*x-y;"),
        ("x10 + x2, x1", "0,(x1,x2,x10),dp;ideal:x2+x10,x1;"),
        ("[x**2*y + Rational(1,2), 0.5*x, 1.0e-2,]", "0,(x,y),dp;ideal:x^2*y+1/2,1/2*x,1/100;"),
        ("[x, y], [y, 0]", "0,(x,y),dp;module:[x,y],[y,0];"),
        ("{x[1]^2 - 3 y\n z, 2x y, x(2)}", "0,(x,x(1),y,z),dp;ideal:x(1)^2-3*y*z,2*x*y,2*x;"),
        ("(* a (* nested *) note *) m = {{x, y}, {y, z/2 y}};", "0,(x,y,z),dp;module:[x,y],[y,1/2*y*z];"),
        ("{\\[Alpha]^2 + 12\\\n34 x}", "0,(x,alpha),dp;ideal:alpha^2+1234*x;"),
        ("y, x\n65521\nx+65522*y,\nx^2\n-1\n", "65521,(y,x),dp;ideal:y+x,x^2-1;"),
    ]);
    assert!(run("convert -", "y, x").err.contains("QQ[x,y] with grevlex"));
    assert_eq!(read("--vars y,x,xy --order lex --field 7", "8xy + x + y"), "7,(y,x,xy),lp;ideal:y+x+xy;");
    assert_eq!(read("--order dp --field QQ", "ring r = integer,x,ds; ideal i = x;"), "0,(x),dp;ideal:x;");
}

#[test]
fn macaulay2() {
    check(&[
        ("R = ZZ/101[a..d] -- a ring\nI = ideal(a*d,\n 102*b)", "101,(a,b,c,d),dp;ideal:a*d,b;"),
        ("n = 2; R = QQ[w_0..w_n]; f = w_0^n; ideal {f, w_(n-1)}", "0,(w_0,w_1,w_2),dp;ideal:w_0^2,w_1;"),
        ("R = QQ[x,y,Degrees=>{1,2}]\nI = ideal(x^2+y+x)", "0,(x,y),wp(1,2);ideal:x^2+y+x;"),
        ("kk = ZZ/7\nR = kk[x,y,MonomialOrder=>Lex]\nI = ideal\"y2+x,2xy\"", "7,(x,y),lp;ideal:x+y^2,2*x*y;"),
        (
            "R = QQ[x,y]\nm = matrix{{x,y,1},{0,x,2}}\ns = syz m\nm * s\ngens gb m",
            "0,(x,y),dp;module:[x,0],[y,x],[1,2];",
        ),
        ("R = QQ[m_(1,1)..m_(1,2)]\nideal(m_(1,2))", "0,(m(1)(1),m(1)(2)),dp;ideal:m(1)(2);"),
        ("R = QQ[x]\nsyz matrix{{x,1_R},{0_R,x}}", "0,(x),dp;module:[x,0],[1,x];"),
        ("I = ideal(y, x^2)\nR = QQ[a]", "0,(x,y),dp;ideal:y,x^2;"),
        ("R = GF(4)[x]\nideal(a^3*x)", "(2,a),(x),dp;minpoly=a^2+a+1;ideal:x;"),
        ("R = QQ[x]\nS = R/(x^3)\nI = ideal x", "0,(x),dp;idealmodulus=x^3;qringQ0=std(modulus);ideal:x;"),
        ("S = QQ[x]/ideal(x^3)\nI = ideal x", "0,(x),dp;idealmodulus=x^3;qringQ0=std(modulus);ideal:x;"),
        ("-- it's no ring R = here\nmatrix {{x},{y}}", "0,(x,y),dp;module:[x,y];"),
    ]);
}

#[test]
fn files_of_any_system_read_alike() {
    for name in ["cubic.sing", "cubic.m2", "cubic.wl", "cubic.ms", "circle.txt"] {
        let text = std::fs::read_to_string(format!("{}/examples/inputs/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
        let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let pasted = text.replace(' ', "\u{A0}").replace("-x", "−x").replace("- ", "− ");
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let unfinished = text.replace(' ', "\t").trim_end_matches([';', '\n']).into();
        for variant in [windows.into_bytes(), pasted.into_bytes(), utf16, unfinished] {
            assert_eq!(read("", variant), read("", &text), "{name}");
        }
    }
}
