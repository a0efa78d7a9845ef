//! Tables as exact rational functions.

use std::collections::BTreeMap;

use c2z::field::RationalFunctions;
use c2z::ibp::{Integral, Project, Table};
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
