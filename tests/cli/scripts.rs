//! A statement that could change the problem or its ring is understood or refused. Any other is passed over.
//!
//! What each script means is what Singular 4.4 and Macaulay2 1.21 make of it.

use crate::forms::read;
use crate::program::run;
use crate::refusals::check as check_refused;

const SINGULAR: &str = "ring r = 0,(x,y,z),dp; ideal i = x2,xy; ideal j = y,z; int k; poly f = x+y;\n";
const MACAULAY2: &str = "R = QQ[x,y,z]\nI = ideal(x^2)\nm = matrix{{x,y}}\nf = x+y\n";

/// Each script must give the list, in a ring whose text ends as the expected one starts.
fn check_read(prefix: &str, cases: &[(&str, &str)]) {
    for (script, meant) in cases {
        let read = read("", format!("{prefix}{script}"));
        assert!(read.ends_with(&format!("{meant};")), "{script}: {read}");
    }
}

#[test]
fn harmless_statements_of_singular_are_passed_over() {
    let harmless = [
        "LIB \"primdec.lib\"; option(redSB); int t = timer; list l = primdecGTZ(i); primdecGTZ(j);",
        "ideal g = std(i); printf(\"%s\", g); dim(std(j)); resolution c = mres(i,0); betti(c);",
        "for (k = 1; k <= 2; k++) { print(i[k]); j[k] = 0; } if (k == 3) { i; } else { minpoly; }",
        "proc p(ideal i) { i = i,z; return(i); } j = p(i);",
        "proc p() { ring s = 2,t,dp; ideal i = t; i = i,1; } p();",
        "proc never() { i = 0; }",
        "matrix t; ideal g = liftstd(i,t);",
        "qring q = std(j); ideal i = x; setring r;",
        "def b = basering; ring s = 5,u,lp; ideal i = u; setring b;",
    ];
    for statements in harmless {
        let (before, after) = (format!("{statements} syz(i);"), format!("def s = syz(i); {statements}"));
        check_read(SINGULAR, &[(&before, "0,(x,y,z),dp;ideal:x^2,x*y")]);
        if !statements.contains("ideal i = x;") && !statements.contains("ideal i = u") {
            check_read(SINGULAR, &[(&after, "0,(x,y,z),dp;ideal:x^2,x*y")]);
        }
    }
}

#[test]
fn singular_scripts_give_what_they_ask_about() {
    check_read(
        SINGULAR,
        &[
            ("i = i,j;", "ideal:x^2,x*y,y,z"),
            ("ideal a = jacob(f*x);", "ideal:2*x+y,x,0"),
            ("ring s = 0,(z,y,x),lp; ideal a = imap(r,i);", "ideal:x^2,y*x"),
            ("ideal a = diff(f^2,y);", "ideal:2*x+2*y"),
            ("poly g(1); for (k = 1; k < 3; k++) { g(1) = g(1)+x^k; } ideal a = g(1);", "ideal:x^2+x"),
            ("k = 3; while (k > 0) { f = f*var(k mod 2+1); k--; } ideal a = f;", "ideal:x^2*y^2+x*y^3"),
            ("ideal a = x^(7 div 2), (7 % 4)*y;", "ideal:x^3,3*y"),
            ("matrix h = jacob(jacob(x2y));", "module:[2*y,2*x,0],[2*x,0,0],[0,0,0]"),
            ("ideal a = simplify(ideal(x,0,y,x),2);", "ideal:x,y,x"),
            ("for (k = 1; k <= size(j); k++) { i[size(i)+1] = f*j[k]; }", "ideal:x^2,x*y,x*y+y^2,x*z+y*z"),
            ("ideal a = x,y-y,z; a = x^size(a), y^ncols(a);", "ideal:x^2,y^3"),
            ("matrix m[2][3]; ideal a = x^nrows(m), y^ncols(m);", "ideal:x^2,y^3"),
            ("ring s = 2,t,dp; ideal a = t,2*t; a = t^size(a);", "ideal:t"),
            ("for (k = 1; k <= size(i); k++) { i = std(i); } syz(j);", "ideal:y,z"),
            ("kill j;", "ideal:x^2,x*y"),
            ("std(i);", "ideal:x^2,x*y"),
            ("resolution c = res(std(i),0);", "ideal:x^2,x*y"),
            ("for (k = 1; k < 9; k++) { module s = syz(j); }", "ideal:y,z"),
            ("proc show(ideal a) { print(syz(a)); } show(j);", "ideal:y,z"),
            ("syz(transpose(matrix(j)));", "module:[y,z]"),
            ("k = 5; ideal a = k/2*x, k*1/2*y, (k+3)/2*z;", "ideal:2*x,5/2*y,4*z"),
            ("bigint b = 7; ideal a = b/2*x;", "ideal:7/2*x"),
            ("ideal i = i,x;", "ideal:0,x"),
            ("def a = i; a[1] = z; syz(a);", "ideal:z,x*y"),
            ("matrix n[1][2] = x,y; matrix m[3][3] = n;", "module:[x],[y]"),
            ("matrix m[2][2] = i,j;", "module:[x^2,y],[x*y,z]"),
            (
                "qring q = std(j); def a = imap(r,i); syz(a);",
                "modulus=y,z;qringQ0=std(modulus);ideal:x^2,x*y",
            ),
        ],
    );
}

#[test]
fn singular_statements_that_are_not_followed_are_refused() {
    check_refused(
        SINGULAR,
        &[
            ("while (deg(f) < 2) { §f = f*x; } ideal a = f;", "changes here"),
            ("while (k < 2) { k = deg(f); §f = f*x; } ideal a = f;", "changes here"),
            ("ideal a = §intersect(i,j); syz(a);", "generators that the function `intersect` picks"),
            ("qring q = std(j); ideal a = x; a = §quotient(a,a);", "in this ring"),
            ("ideal a = x^(§size(f));", "function `size`"),
            ("matrix m = module([x,0]); ideal a = x^(§nrows(m));", "function `nrows`"),
            ("ideal a = §simplify(i,32); std(a);", "function `simplify`"),
            ("if (k == 0) { §i = j; } syz(i);", "changes here"),
            ("§i,j = j,i; syz(i);", "changes here"),
            ("proc q() { §i = i,z; } proc p() { q(); } p(); syz(i);", "changes here"),
            ("proc p(poly g) { §i[1] = g; return(g); } poly h = p(z); syz(i);", "changes here"),
            ("proc p() { ring s = 7,x,dp; §keepring s; } p(); ideal a = 8x;", "may change any value"),
            ("if (k) { §ring s = 5,x,dp; } ideal a = 6x;", "may change any value"),
            ("string s = \"i\"; §`s` = j; syz(i);", "may change any value"),
            ("§setup(3); syz(i);", "may change any value"),
            ("if (k) { §execute(\"i = j;\"); } syz(i);", "runs no other"),
            ("matrix t; ideal g = liftstd(i,§t); syz(t);", "changes here"),
            ("ideal g = §std(i); syz(g);", "function `std`"),
            ("module s = §syz(i); syz(s);", "cannot work out"),
            ("list l = §i,j; syz(l[1]);", "cannot work out"),
            ("if (k) { §syz(i); }", "--name"),
            ("i = §lead(i);", "cannot work out"),
            ("matrix m[2][2] = x,y,z,0; ideal a = §m[3,1];", "only 2 entries"),
            ("syz(i); ideal a = §x;", "--name"),
            ("§matrix m = i;", "with its size"),
            ("ideal a = §2/3^2*x;", "add brackets"),
            ("ideal a = x/§2/3;", "add brackets"),
        ],
    );
}

#[test]
fn harmless_statements_of_macaulay2_are_passed_over() {
    for statements in [
        "print I; d = degree(R/I); C = res I; betti C; time G = gb I; << \"done\" << endl",
        "needsPackage \"Depth\"; P = primaryDecomposition I; R/I; kk = ZZ/2",
        "for i from 1 to 2 do print i",
        "scan({1,2}, i -> (f := 1; f = f+1; print f))",
        "g = () -> (f = 0)",
        "g = f -> (f = f*f; f); g x",
        "s = ///f = 0///",
        "L = I_*",
        "Q = R/I; use ring I",
        "S = ZZ/5[x,y]; T = R",
    ] {
        let script = format!("{statements}\nn = matrix{{{{f,6*y}}}}\ns = syz n\nassert(n*s == 0)");
        check_read(MACAULAY2, &[(&script, "0,(x,y,z),dp;module:[x+y],[6*y]")]);
    }
}

#[test]
fn macaulay2_scripts_give_what_they_ask_about() {
    let quotient = "modulus=x^2;qringQ0=std(modulus);module:[y]";
    check_read(
        MACAULAY2,
        &[
            ("S = ZZ/5[x,y]\nsyz gens I", "0,(x,y,z),dp;ideal:x^2"),
            ("for i from 1 to 2 do f = f*x\nmatrix{{f}}", "module:[x^3+x^2*y]"),
            ("(f,g) = (x,y); matrix{{f}}", "module:[x]"),
            ("S = newRing(R, MonomialOrder => Lex); matrix{{x}}", "lp;module:[x]"),
            ("b = basis(2,R)", "x^2,x*y,x*z,y^2,y*z,z^2"),
            ("map(R^2,R^2,x)", "module:[x,0],[0,x]"),
            ("matrix{{x..z},{z,x..y}}", "module:[x,z],[y,x],[z,y]"),
            ("ideal(sum gens R, product(gens R), sum(3, i -> x^i))", "ideal:x+y+z,x*y*z,x^2+x+1"),
            ("ideal jacobian ideal f^2 + I", "ideal:2*x+2*y,2*x+2*y,0,x^2"),
            ("ideal apply(gens R, v -> v^2)", "ideal:x^2,y^2,z^2"),
            ("ideal for v in {y,f} list 7%4*v", "ideal:3*y,3*x+3*y"),
            ("ideal flatten entries matrix{{x,y},{z,0}}", "ideal:x,y,z,0"),
            ("L = flatten entries m; v = gens R", "module:[x],[y]"),
            (
                "S = QQ[t_1..t_3]\nideal flatten for i from 1 to 3 list for j from i+1 to 3 list t_i*t_j",
                "ideal:t_1*t_2,t_1*t_3,t_2*t_3",
            ),
            (
                "S = QQ[a..j]; pfaffians(4, genericSkewMatrix(S,a,5))",
                "ideal:c*e-b*f+a*h,d*e-b*g+a*i,d*f-c*g+a*j,d*h-c*i+b*j,g*h-f*i+e*j",
            ),
            ("n = m | gens I || matrix{{z,0,R_1}}", "module:[x,z],[y,0],[x^2,y]"),
            ("n = matrix{{x,y},{z,f}}; n = n^{1}", "module:[z],[x+y]"),
            ("n = matrix{{x,y,1},{z,f,0}}; n = n_{2,0..1}", "module:[1,0],[x,z],[y,x+y]"),
            ("submatrix(matrix{{x,y},{z,f}}, {1,0}, {0})", "module:[z,x]"),
            ("ideal(x^{2}, f^{2})", "ideal:x^2,x^2+2*x*y+y^2"),
            ("J = (ideal(3*f,z))^[2]", "ideal:3*x^2+3*y^2,z^2"),
            ("L = {x,y} | {z}; ideal for i from 0 to #L-1 list L#i^(i+1)", "ideal:x,y^2,z^3"),
            ("ideal(x^(numgens I + numcols m), y^(numrows m), R_(numgens R - 1))", "ideal:x^3,y,z"),
            ("betti res(R^1/I)", "ideal:x^2"),
            ("G = gb m; gens G", "module:[x],[y]"),
            ("kernel transpose m", "module:[x,y]"),
            ("Q = (ring I)/I\nmatrix{{y}}", quotient),
            ("Q = R/I; g = y; use(R); matrix{{g+x-x}}", quotient),
            ("Q = R/I; use R; T = Q; matrix{{y}}", quotient),
            ("Q = R/I; use R; map(Q^1,Q^1,{{y}})", quotient),
            ("Q = R/I; syz m", "dp;module:[x],[y]"),
            ("S = ZZ/5[x,y]; use R; f = z; use S; use R; matrix{{f}}", "module:[z]"),
            ("map(R^2,R^3,0)", "module:[0,0],[0,0],[0,0]"),
            ("monomialIdeal(z^3,x^2,x^2*y,y*z,2*x*z^2,y^5)", "ideal:x^2,y^5,y*z,x*z^2,z^3"),
            ("monomialIdeal(y^2,x*z) + monomialIdeal(x,z^3)", "ideal:x,y^2,z^3"),
            ("J = monomialIdeal(y^2,x*z); J = x*J*J", "ideal:x*y^4,x^2*y^2*z,x^3*z^2"),
            ("J = monomialIdeal(y^2,x*z) + ideal x", "ideal:y^2,x*z,x"),
            ("minors(1, matrix{{x,y},{z,f}})", "ideal:x,z,y,x+y"),
            ("minors(2, matrix{{x,y,z},{1,0,0},{0,1,0}})", "ideal:-y,x,1,-z,-z"),
            ("I = det matrix{{x,y},{y,x}}", "ideal:x^2-y^2"),
            ("S = QQ[a,b,c,Degrees=>{{1,0},{1,1},{1,2}}]; ideal a", "dp;ideal:a"),
            ("S = QQ[a,b,c,Degrees=>{{1,0},{0,2},{3,1}}]; ideal a", "wp(1,2,4);ideal:a"),
            ("S = QQ[a,b,Degrees=>{-1,-2}]; ideal a", "wp(1,2);ideal:a"),
        ],
    );
}

#[test]
fn macaulay2_statements_that_are_not_followed_are_refused() {
    check_refused(
        MACAULAY2,
        &[
            ("scan({1,2}, i -> §m = m|m); syz m", "changes here"),
            ("g = () -> (§m = m*m); h = g; m = matrix{{x}}; h(); syz m", "changes here"),
            ("if dim I > 0 then\n§m = transpose m\nsyz m", "changes here"),
            ("h_1 = x; i = 1; §h_i = z; matrix{{h_1,y}}", "changes here"),
            ("(symbol m) §<- matrix{{x}}; syz m", "may change any value"),
            ("Q = R/I; §use ambient Q; matrix{{x}}", "may change the ring"),
            ("K = §frac R; matrix{{x}}", "may change the ring"),
            ("S = if true then §R/I else R; matrix{{x}}", "may change the ring"),
            ("L = {R/I}; use R; S = §L_0; matrix{{x}}", "may change the ring"),
            ("m = gens §gb m; syz m", "function `gb`"),
            ("S = ZZ/5[x]; matrix{{x,§f}}", "another ring"),
            ("M = coker m; kernel map(§M,R^2,{{x,y}})", "free modules"),
            ("S = QQ[a,c,b]; ideal(§a..b)", "write out its items"),
            ("§matrix{{1,2}}", "`1_R`"),
            ("n = §m_{0,2}", "only 2 columns"),
            ("n = m §| I", "matrices alone"),
            ("Q = R/I; J = ideal(x,y); K = J §: y", "write out its value"),
            ("n = matrix{{x,y},{y,z}}; ideal(§n_(2,0))", "only 2 entries"),
            ("n = m §++ m", "direct sum"),
            ("I = §first decompose I", "function `first`"),
            ("I = §leadTerm I", "cannot work out"),
        ],
    );
    check_refused("", &[("R = kk§[x,y]\nm = matrix{{x,y}}", "may change the ring")]);
}

#[test]
fn operations_in_a_script_give_their_ideal() {
    for (prefix, script, basis) in [
        (SINGULAR, "ideal a = intersect(i,j,ideal(f));", "x^2*z+x*y*z,x^2*y+x*y^2"),
        (SINGULAR, "ideal a = quotient(i,j)+z;", "z,x*y,x^2"),
        (SINGULAR, "ideal a = eliminate(ideal(x-y^2,z-y^3),y);", "x^3-z^2"),
        (MACAULAY2, "J = intersect{I, ideal(y,z)}", "x^2*z,x^2*y"),
        (MACAULAY2, "J = ideal(x^2*y, x*z) : x", "z,x*y"),
        (MACAULAY2, "J = saturate(ideal(x^2*y, x*z), x)", "z,y"),
        (MACAULAY2, "K = x*ideal vars R; J = saturate K + ideal y", "y,x"),
        (MACAULAY2, "J = eliminate({y}, ideal(x-y^2,z-y^3))", "x^3-z^2"),
        (MACAULAY2, "J = eliminate(ideal(x-y^2,z-y^3), y)", "x^3-z^2"),
    ] {
        let printed = run("gb -", format!("{prefix}{script}")).done();
        assert_eq!(
            printed.split_whitespace().collect::<String>(),
            format!("idealgbasis={basis};"),
            "{script}"
        );
    }
}

#[test]
fn sessions_of_oscar_and_sympy_are_read() {
    check_read(
        "",
        &[
            ("[x^2 - 1//2*y,\n x*y]", "ideal:x^2-1/2*y,x*y"),
            (
                "R, (x, y) = polynomial_ring(GF(7), [:x, :y])\nI = ideal(R, [x^2, 8*y])",
                "7,(x,y),dp;ideal:x^2,y",
            ),
            ("R, x = polynomial_ring(QQ, :x => 1:2)\nideal(R, [x[i]^i for i in 1:2])", "ideal:x(1),x(2)^2"),
            (
                "x, y = symbols('x y')\nF = [diff(x**i*y, x) for i in range(1, 3)]\ngroebner(F, x, y, modulus=7)",
                "7,(x,y),lp;ideal:y,2*x*y",
            ),
            (
                "i1 : R = QQ[x,y]\n\no1 = R\n\ni2 : I = ideal(x^2,\n       y)\n\n             2\no2 = ideal (x , y)",
                "ideal:x^2,y",
            ),
            ("R = QQ[x,y]\n-*\ni1 : ideal x\n*-\nideal y", "ideal:y"),
            ("Matrix([[x, y], [y, 0]])", "module:[x,y],[y,0]"),
        ],
    );
}

#[test]
fn sessions_of_other_systems_are_not_taken_for_lists() {
    check_refused(
        "",
        &[
            ("Ideal §generated by\n  x^2\n  y", "looks like text"),
            ("[x   §-y]\n[y    x]", "two entries"),
            ("[x - 1 /§/ 2*y]", "expected a number"),
            ("[x**2 + §I*y]", "constant in SymPy"),
            ("polys = {x^2 - y, x y};\nvars = {§x, y};", "--name"),
        ],
    );
}
