//! Relations that the IBP identities of the top sectors alone do not give, and what the project files declare.

use c2z::ibp::{Family, Options, Project, TableFormat};

use crate::support::{assert_rule, family, kinematics, names, reduce};

fn bubble(square: &str, declare: impl Fn(Family) -> Family) -> Project {
    let family = declare(family("B", "k", "k:a k+p:b"));
    Project::new(&kinematics("p", "s a b", &format!("p.p={square}")), &[family]).unwrap()
}

/// At p² = 0 the integral is that of p = 0, where partial fractions apply. The tadpole has T₂ = (d − 2)/(2a)·T₁.
#[test]
fn a_bubble_on_the_light_cone_is_a_difference_of_tadpoles() {
    let by_value = (bubble("s", |family| family), Options::new().set("s", 0));
    for (project, options) in [(bubble("0", |family| family), Options::new()), by_value] {
        let table = reduce(&project, "[1,1] [2,1] [1,-2]", &options);
        assert_rule(&table, "B[1,1]", &[("B[1,0]", "1/(a-b)"), ("B[0,1]", "-1/(a-b)")]);
        assert_rule(&table, "B[2,1]", &[("B[1,0]", "(d-2)/(2*a*(a-b))-1/(a-b)^2"), ("B[0,1]", "1/(a-b)^2")]);
        assert_rule(&table, "B[1,-2]", &[("B[1,0]", "(a-b)^2")]);
    }
}

/// With all products zero, lines of one mass merge. The vacuum with three masses has one master of its own, and
/// three products of tadpoles.
#[test]
fn null_legs_leave_the_vacuum_integrals() {
    let null = kinematics("p q", "a b c", "p.p=0 q.q=0 p.q=0");
    let vertex = family("V", "k l", "k:a k+p:a k-q:a l+p:b l-q:b k-l:c l").top_sector(63);
    let (project, options) =
        (Project::new(&null, &[vertex]).unwrap(), Options::new().set("a", 2).set("b", 5));
    assert_eq!(project.masters(&options.clone().symmetries(false)).unwrap().len(), 4);
    let table = reduce(&project, "[1,1,1,1,1,1,0] [3,0,0,2,0,1,0]", &options);
    let rules: Vec<_> = table.rules().map(|(_, terms)| terms).collect();
    assert!(rules[0].len() == 4 && rules[0] == rules[1]);
}

/// Here p − q is orthogonal to everything, though no leg is light-like. So the triangle is that of q = p.
#[test]
fn a_null_combination_of_massive_legs() {
    let forward = kinematics("p q", "s a b", "p.p=s q.q=s p.q=s");
    let project = Project::new(&forward, &[family("T", "k", "k k+p:a k+q:b")]).unwrap();
    let table = reduce(&project, "[1,1,1]", &Options::new());
    assert_rule(&table, "T[1,1,1]", &[("T[1,1,0]", "1/(a-b)"), ("T[1,0,1]", "-1/(a-b)")]);
}

/// l → q − l flips the sign of 2l·u, whose delta function is even, and whose first derivative is odd.
#[test]
fn a_cut_linear_line_may_flip_its_sign() {
    let family =
        family("P", "k l", "2*k*u 2*l*u k l k+l-q l-q k-l").cut(1).cut(2).top_sector(31).top_sector(103);
    let project = Project::new(&kinematics("q u", "t", "q.q=t u.u=1 q.u=0"), &[family]).unwrap();
    let table = reduce(&project, "[1,1,1,0,0,1,1] [2,2,1,1,1,0,0] [2,2,1,0,0,1,1]", &Options::new());
    assert_rule(&table, "P[1,1,1,0,0,1,1]", &[("P[1,1,1,1,1,0,0]", "1")]);
    let dotted: Vec<_> = table.rules().map(|(_, terms)| terms[0].1.clone()).collect();
    assert_rule(&table, "P[2,2,1,0,0,1,1]", &[("P[1,1,1,1,1,0,0]", &format!("-({})", dotted[1]))]);
}

/// The derivative of the delta function is odd under k → −k, and the rest is even.
#[test]
fn an_odd_cut_integral_vanishes() {
    let at = |shift: &str| {
        let line = family("L", "k", &format!("k:a k*u:{shift}")).cut(2);
        reduce(&Project::new(&kinematics("u", "a w", "u.u=1"), &[line]).unwrap(), "[1,2]", &Options::new())
    };
    assert_rule(&at("0"), "L[1,2]", &[]);
    // In d − 1 dimensions the cut leaves a tadpole of mass a − w², and the dot is the derivative by w.
    assert_rule(&at("w"), "L[1,2]", &[("L[1,1]", "-(d-3)*w/(a-w^2)")]);
}

/// On both cuts the integrals live in d − 1 dimensions, where the three lines of a sunrise are alike. The change
/// l → q − k − l takes one cut line to minus the sum of both.
#[test]
fn cut_linear_lines_may_mix() {
    let lines = |name, masses: [&str; 2]| {
        let propagators = format!("2*k*u 2*l*u k l:{} k+l-q:{} l-q k-q", masses[0], masses[1]);
        family(name, "k l", &propagators).cut(1).cut(2).top_sector(31)
    };
    let kinematics = kinematics("q u", "t a", "q.q=t u.u=1 q.u=0");
    let project = Project::new(&kinematics, &[lines("A", ["a", "0"]), lines("B", ["0", "a"])]).unwrap();
    let table = reduce(
        &project,
        "B[1,1,1,1,1,0,0] B[1,3,1,1,1,0,0] A[1,3,1,1,1,0,0] B[3,2,1,2,1,0,-1]",
        &Options::new(),
    );
    assert_rule(&table, "B[1,1,1,1,1,0,0]", &[("A[1,1,1,1,1,0,0]", "1")]);
    // The derivative by the second cut line only changes its sign.
    let rules: Vec<_> = table.rules().map(|(_, terms)| terms).collect();
    assert!(!rules[1].is_empty() && rules[1] == rules[2]);
}

/// The family is that of Kira's example for magic relations. Sector 93 has four masters, where its own
/// identities leave five, and its subsectors have eleven.
#[test]
fn magic_relations_come_from_above_the_top_sectors() {
    let kinematics =
        kinematics("p1 p2 p3", "s t m", "p1.p1=0 p2.p2=0 p3.p3=m p1.p2=s/2 p2.p3=(t-m)/2 p1.p3=(m-s-t)/2");
    let lines = "k+p2:m k:m k+p1+p2:m k+l:m l l-p1-p2 l+p3:m k+p2-p3:m l-p2+p3";
    let options = Options::new().set("s", 17).set("t", -5).set("m", 1);
    let masters = |family: Family| {
        Project::new(&kinematics, &[family.top_sector(93)]).unwrap().masters(&options).unwrap()
    };
    let (plain, magic) =
        (masters(family("T", "k l", lines)), masters(family("T", "k l", lines).magic_relations(true)));
    assert_eq!((plain.len(), magic.len()), (16, 15));
    assert!(magic.iter().all(|master| plain.contains(master)));
}

#[test]
fn a_zero_sector_may_keep_its_subsectors() {
    let table =
        reduce(&bubble("s", |family| family.zero_sector_alone(3)), "[1,1] [2,0] [0,1]", &Options::new());
    assert_rule(&table, "B[1,1]", &[]);
    assert_rule(&table, "B[2,0]", &[("B[1,0]", "(d-2)/(2*a)")]);
    assert_eq!(names(table.masters()), "B[1,0] B[0,1]");
    assert!(
        reduce(&bubble("s", |family| family.zero_sector(3)), "[2,0]", &Options::new()).masters().is_empty()
    );

    let kinematics = "kinematics: {incoming_momenta: [p], kinematic_invariants: [[a, 2]], scalarproduct_rules: [[[p, p], 1]]}";
    let families = "integralfamilies: [{name: B, loop_momenta: [k], zero_sectors: [3], propagators: [[k, a], [k+p, 0]]}]";
    assert_eq!(
        names(&Project::from_yaml(kinematics, families).unwrap().masters(&Options::new()).unwrap()),
        "B[1,0]"
    );
}

/// The masters stay within the top sector where they can. The relation is the bubble's derivative by a mass.
#[test]
fn a_target_above_the_top_sector_is_reduced() {
    let family = family("B", "k", "k:a k+p:a").top_sector(2);
    let project = Project::new(&kinematics("p", "s a", "p.p=s"), &[family]).unwrap();
    assert_eq!(names(&project.masters(&Options::new()).unwrap()), "B[0,1]");
    let table = reduce(&project, "[2,1] [1,0]", &Options::new());
    assert_rule(&table, "B[2,1]", &[("B[1,1]", "(3-d)/(s-4*a)"), ("B[0,1]", "(d-2)/(2*a*(s-4*a))")]);
    assert_rule(&table, "B[1,0]", &[("B[0,1]", "1")]);
}

#[test]
fn the_symbol_to_replace_by_one_is_one_beside_values_and_without_a_declaration() {
    let project = |invariants: &str| {
        let kinematics = format!(
            "kinematics: {{incoming_momenta: [p], kinematic_invariants: [{invariants}], \
             scalarproduct_rules: [[[p, p], s]], symbol_to_replace_by_one: a}}"
        );
        Project::from_yaml(
            &kinematics,
            "integralfamilies: [{name: B, loop_momenta: [k], propagators: [[k, a], [k+p, a]]}]",
        )
        .unwrap()
    };
    let (declared, undeclared) = (project("[s, 2], [a, 2]"), project("[s, 2]"));
    for (project, options, s, a) in [
        (&declared, Options::new(), "s", "a"),
        (&declared, Options::new().set("s", 7), "7", "1"),
        (&declared, Options::new().set("s", 7).set("a", 2), "7", "2"),
        (&undeclared, Options::new(), "s", "1"),
        (&undeclared, Options::new().set("s", 7), "7", "1"),
    ] {
        let coefficients = [format!("(3-d)/({s}-4*{a})"), format!("(d-2)/(2*{a}*({s}-4*{a}))")];
        let terms = [("B[1,1]", coefficients[0].as_str()), ("B[1,0]", &coefficients[1])];
        assert_rule(&reduce(project, "[2,1]", &options), "B[2,1]", &terms);
        assert_eq!(project.symbol_replaced_by_one(&options), (a == "1").then_some("a"));
    }
}

/// FORM holds the argument of a function inside its term, whose size is limited.
#[test]
fn a_long_coefficient_is_split_for_form() {
    let project = bubble("s", |family| family);
    let table = project.reduce(&project.parse_integrals("[7,6]").unwrap(), &Options::new()).unwrap();
    let mut text = Vec::new();
    table.write(TableFormat::Form, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.len() > 20_000 && text.split("num(").all(|argument| argument.len() < 4500));

    // Read as a formula, with num(x) = x and den(x) = 1/x, it is the coefficient that the table holds.
    let field = crate::support::field(&table);
    let written = text.trim_end_matches([';', '\n']).split("\n + B(").skip(1);
    let written = written.map(|term| term.split_once('*').unwrap().1.replace("num", "").replace("*den", "/"));
    let (_, terms) = table.rules().next().unwrap();
    let at_a_point = |text: &str| {
        let numbers = text.replace('d', "(17)").replace('s', "(5)").replace('a', "(3)").replace('b', "(11)");
        crate::support::parse(&field, &numbers)
    };
    assert!(written.map(|text| at_a_point(&text)).eq(terms.iter().map(|(_, text)| at_a_point(text))));
}
