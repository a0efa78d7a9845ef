//! Preferred masters. For the massless bubble B, B[2,1] = (3 − d)/s·B[1,1], and B[2,2] = (d − 3)(d − 6)/s²·B[1,1].

use c2z::ibp::{Options, Project};

use crate::support::{assert_rule, family, kinematics, names, reduce};

/// The massless bubble B, and the bubble M with one mass.
fn bubbles() -> Project {
    Project::new(&kinematics("p", "s a", "p.p=s"), &[family("B", "k", "k k+p"), family("M", "k", "k:a k+p")])
        .unwrap()
}

fn preferring(project: &Project, masters: &str) -> Options {
    Options::new().preferred_masters(project.parse_masters(masters).unwrap())
}

#[test]
fn zero_and_dependent_ones_are_skipped() {
    let project = bubbles();
    let options = preferring(&project, "B[1,0]\nB[2,1]\nB[1,2] B[1,1]\nM[2,0]\nB[2,1]");
    assert_eq!(names(&project.masters(&options).unwrap()), "M[2,0] B[2,1] M[1,1]");
    let table = reduce(&project, "B[1,1] B[1,2]", &options);
    assert_eq!(names(table.skipped_masters()), "B[1,0] B[1,2] B[1,1]");
    assert_rule(&table, "B[1,1]", &[("B[2,1]", "s/(3-d)")]);
    assert_rule(&table, "B[1,2]", &[("B[2,1]", "1")]);
    assert_rule(&reduce(&project, "B[1,1]", &options.set("d", 5)), "B[1,1]", &[("B[2,1]", "-s/2")]);
}

#[test]
fn combinations_keep_their_numbers_and_rank_after_integrals() {
    let project = bubbles();
    let masters = "M[1,0]*a\n\nB[2,1]*(s)\nB[1,1] * (d-3)  # zero\r\n \r\nB[2,2](s^2)\n# one block\nB[1,1]*1\n\n\nM[2,0]\n";
    let options = preferring(&project, masters);
    assert_eq!(names(&project.masters(&options).unwrap()), "M[2,0] M[1,1] BASISLC[3]");
    for options in [options.clone(), options.set("s", 3)] {
        let table = reduce(&project, "B[1,1]", &options);
        assert_eq!(names(table.skipped_masters()), "BASISLC[1] BASISLC[2]");
        assert_rule(&table, "B[1,1]", &[("BASISLC[3]", "1/((d-3)*(d-6)+1)")]);
    }
}

#[test]
fn a_combination_may_span_sectors_and_families() {
    let project = bubbles();
    let options = preferring(&project, "M[1,1]*(s-a)\nM[1,0]*(-1/2)\nB[2,1]*s^2");
    let terms = [("BASISLC[1]", "1/(s-a)"), ("M[1,0]", "1/(2*(s-a))"), ("B[1,1]", "s*(d-3)/(s-a)")];
    assert_rule(&reduce(&project, "M[1,1]", &options), "M[1,1]", &terms);
    let system = project.system(&[], &options).unwrap();
    let definition = system.equations.last().unwrap().iter().map(|(integral, c)| format!("{integral}*({c})"));
    assert!(definition.eq(["M[1,1]*(s-a)", "M[1,0]*(-1/2)", "B[2,1]*(s^2)", "BASISLC[1]*(-1)"]));
}

#[test]
fn a_faulty_combination_is_named() {
    let project = bubbles();
    for (masters, message) in [
        ("B[1,1]*s\nB[2,1]", "masters:2: this integral stands in a combination and has no coefficient"),
        ("\nB[1,1]*(x)", "masters:2: `x` is not declared"),
        ("B[1,1]*p^2", "masters:1: `p` is not declared"),
        ("B[1,1]*s\n-B[2,1]*s", "masters:2: a sign belongs in the coefficient"),
        ("B[1,1]*s + B[2,1]", "masters:1: c2z does not know the function `B`"),
    ] {
        let error = project.parse_masters(masters).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
    let options = preferring(&project, "B[1,1]*(1/(s-2))").set("s", 2);
    let error = project.reduce(&project.parse_integrals("B[2,1]").unwrap(), &options).unwrap_err();
    assert!(error.to_string().contains("BASISLC[1] has a pole"), "{error}");
}

/// Many targets start from the preferred masters, where a few change to them at the end. For the bubble with one mass,
/// the tadpole is M[2,0] = (d − 2)/(2a)·M[1,0], and the identity along k + p gives (a − s)·M[2,1] = (d − 3)·M[1,1] − M[2,0].
#[test]
fn many_targets_get_the_same_rules() {
    let project = bubbles();
    let targets: String = (1..4).flat_map(|a| (0..4).map(move |b| format!("M[{a},{b}] "))).collect();
    let table = reduce(&project, &targets, &preferring(&project, "M[2,0] M[2,1]"));
    assert_rule(&table, "M[1,0]", &[("M[2,0]", "2*a/(d-2)")]);
    assert_rule(&table, "M[1,1]", &[("M[2,1]", "(a-s)/(d-3)"), ("M[2,0]", "1/(d-3)")]);
}
