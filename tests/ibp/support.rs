//! Tables as exact rational functions.

use std::collections::BTreeMap;

use c2z::field::RationalFunctions;
use c2z::ibp::{Family, Integral, Kinematics, Method, Options, Project, Table};
use c2z::{Field, GrevLex, Rationals, Ring};

pub type Functions = RationalFunctions<Rationals>;
pub type Function = <Functions as Field>::Element;
pub type Rules = BTreeMap<Integral, BTreeMap<Integral, Function>>;

pub fn folder(family: &str) -> String {
    format!("{}/examples/families/{family}", env!("CARGO_MANIFEST_DIR"))
}

pub fn example(family: &str) -> Project {
    Project::load(folder(family)).unwrap()
}

pub fn field(table: &Table) -> Functions {
    RationalFunctions::new(Rationals, table.symbols())
}

pub fn parse(field: &Functions, text: &str) -> Function {
    let constant = Ring::new(field.clone(), [""; 0], GrevLex).unwrap().parse(text).unwrap();
    constant.terms().next().map_or(field.zero(), |(value, ..)| value.clone())
}

pub fn rules(table: &Table) -> Rules {
    let field = field(table);
    let term = |(master, coefficient): (&Integral, String)| (master.clone(), parse(&field, &coefficient));
    table.rules().map(|(target, terms)| (target.clone(), terms.into_iter().map(term).collect())).collect()
}

/// Asserts that `table` writes `target` as the sum of `terms`, each a master and its coefficient.
#[track_caller]
pub fn assert_rule(table: &Table, target: &str, terms: &[(&str, &str)]) {
    let field = field(table);
    let (_, found) = rules(table).into_iter().find(|(integral, _)| integral.to_string() == target).unwrap();
    let found: BTreeMap<_, _> =
        found.into_iter().map(|(master, value)| (master.to_string(), value)).collect();
    let expected = terms.iter().map(|(master, value)| (master.to_string(), parse(&field, value)));
    assert_eq!(found, expected.collect(), "{target}");
}

/// The table for a list of targets, on which all kinds of identities agree.
pub fn reduce(project: &Project, targets: &str, options: &Options) -> Table {
    let targets = project.parse_integrals(targets).unwrap();
    let table = project.reduce(&targets, options).unwrap();
    for method in [Method::Syzygy, Method::Plain] {
        let other = project.reduce(&targets, &options.clone().identities(method)).unwrap();
        assert!(rules(&other) == rules(&table), "{method:?}");
    }
    table
}

pub fn names(integrals: &[Integral]) -> String {
    integrals.iter().map(Integral::to_string).collect::<Vec<_>>().join(" ")
}

/// A family whose propagators are given as `momentum` or `momentum:mass`, with spaces between them.
pub fn family(name: &str, loops: &str, propagators: &str) -> Family {
    propagators.split(' ').fold(Family::new(name, loops.split(' ')), |family, propagator| {
        let (momentum, mass) = propagator.split_once(':').unwrap_or((propagator, "0"));
        family.propagator(momentum, mass)
    })
}

/// Kinematics from names with spaces between them, and rules such as `p.q=s/2`.
pub fn kinematics(momenta: &str, invariants: &str, rules: &str) -> Kinematics {
    let kinematics =
        invariants.split(' ').fold(Kinematics::new(momenta.split(' ')), |k, name| k.invariant(name, 2));
    rules.split(' ').fold(kinematics, |kinematics, rule| {
        let [a, b, value] = rule.split(['.', '=']).collect::<Vec<_>>()[..] else { panic!("{rule}") };
        kinematics.rule(a, b, value)
    })
}
