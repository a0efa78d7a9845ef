//! Sums, series, points and layers against the plain table, and families that need completing or splitting.

use std::collections::BTreeMap;

use c2z::Field;
use c2z::ibp::{Basis, Options, Points, Project, Table};

use crate::support::{assert_rule, example, family, field, kinematics, parse, rules};

fn sunrise() -> Project {
    let sunrise = family("f", "k l", "k:m l:m k+l+p k+p l+p").top_sector(7);
    Project::new(&kinematics("p", "s m", "p.p=s"), &[sunrise]).unwrap()
}

const SUM: &str = "{amp -> (d-3)/s*f[2,1,2,0,0] + m*(f[1,1,1,-2,-1] - eps f[1,3,1,0,-1])}";
const TERMS: [(&str, &str); 3] =
    [("f[2,1,2,0,0]", "(d-3)/s"), ("f[1,1,1,-2,-1]", "m"), ("f[1,3,1,0,-1]", "m*(d-4)/2")];

fn table_of_sum(options: &Options) -> Table {
    let project = sunrise();
    project.reduce_sums(&project.parse_sums(SUM).unwrap(), options).unwrap()
}

#[test]
fn a_sum_is_the_sum_of_its_rules() {
    let project = sunrise();
    let integrals = project.parse_integrals(&TERMS.map(|term| term.0).join(" ")).unwrap();
    let table = project.reduce(&integrals, &Options::new()).unwrap();
    let (field, mut expected) = (field(&table), BTreeMap::new());
    for (integral, (_, factor)) in integrals.iter().zip(TERMS) {
        for (master, coefficient) in &rules(&table)[integral] {
            let sum = expected.entry(master.clone()).or_insert(field.zero());
            *sum = field.add(sum, &field.mul(coefficient, &parse(&field, factor)));
        }
    }
    for options in [Options::new(), Options::new().partial_fractions(true)] {
        assert!(rules(&table_of_sum(&options)).into_values().eq([expected.clone()]));
    }
}

#[test]
fn a_long_sum_of_several_mass_dimensions_is_the_sum_of_its_rules() {
    let project = sunrise();
    let integral = |n: usize| format!("f[{},{},1,{},0]", 1 + n % 2, 1 + n / 2 % 3, -(n as i32 / 6));
    let terms = Vec::from_iter((0..18).map(|n| (integral(n), ["3", "(d-3)/s", "m/(s-m)", "-s*m"][n % 4])));
    let integrals = project.parse_integrals(&Vec::from_iter((0..18).map(integral)).join(" ")).unwrap();
    let table = project.reduce(&integrals, &Options::new()).unwrap();
    let (field, of_integrals, mut expected) = (field(&table), rules(&table), BTreeMap::new());
    for (integral, (_, factor)) in integrals.iter().zip(&terms) {
        for (master, coefficient) in &of_integrals[integral] {
            let sum = expected.entry(master.clone()).or_insert(field.zero());
            *sum = field.add(sum, &field.mul(coefficient, &parse(&field, factor)));
        }
    }
    let sum =
        Vec::from_iter(terms.iter().map(|(integral, factor)| format!("({factor})*{integral}"))).join("+");
    // Twice the same sum, so that the parts share their coefficients.
    let sums = project.parse_sums(&format!("{{a -> {sum}, b -> {sum}}}")).unwrap();
    let table = project.reduce_sums(&sums, &Options::new()).unwrap();
    assert!(rules(&table).into_values().eq([expected.clone(), expected]));
}

#[test]
fn the_layers_compose_to_the_table() {
    let table = table_of_sum(&Options::new().layered(true));
    let (field, all) = (field(&table), table.rules().collect::<Vec<_>>());
    let mut sum = BTreeMap::from([(all[0].0.clone(), field.one())]);
    for layer in table.layers() {
        for (integral, weight) in std::mem::take(&mut sum) {
            let own = vec![(&integral, "1".to_owned())];
            for (next, text) in
                all[layer.clone()].iter().find(|rule| *rule.0 == integral).map_or(&own, |rule| &rule.1)
            {
                let entry = sum.entry((*next).clone()).or_insert(field.zero());
                *entry = field.add(entry, &field.mul(&weight, &parse(&field, text)));
            }
        }
    }
    sum.retain(|_, weight| !field.is_zero(weight));
    assert!(table.layers().count() > 2 && rules(&table_of_sum(&Options::new())).into_values().eq([sum]));
}

#[test]
fn a_point_gives_the_table_with_its_values_set() {
    let project = sunrise();
    let points = Points::parse("s=3 m=-1/2\nm=5 s=7").unwrap();
    let tables = project.reduce_at(&project.parse_sums(SUM).unwrap(), &points, &Options::new()).unwrap();
    assert!(rules(&tables[1]) == rules(&table_of_sum(&Options::new().set("s", 7).set("m", 5))));
}

/// The tadpole is proportional to Γ(n − d/2)/Γ(n)·m^(d/2 − n), with alternating signs.
#[test]
fn series_and_residues_of_the_tadpole() {
    let project = Project::new(&kinematics("p", "s m", "p.p=s"), &[family("t", "k", "k:m")]).unwrap();
    let sums = project.parse_sums("{amp -> t[2]/((d-4)*(d-3))}").unwrap();
    let series = project.reduce_sums(&sums, &Options::new().expand(1)).unwrap();
    assert_rule(&series, "amp", &[("t[1]", "-(1/eps + 1 + 2*eps)/(2*m)")]);
    let points = Points::parse("d=5 m=3 s=1\nd=4 m=1 s=1").unwrap();
    let error = project.reduce_at(&sums, &points, &Options::new()).unwrap_err().to_string();
    assert!(error.starts_with("points:2:"), "{error}");
    let residues =
        project.reduce_at(&sums, &Points::parse("d=5 m=3 s=1").unwrap().modulo(101), &Options::new());
    assert_rule(&residues.unwrap()[0], "amp", &[("t[1]", "76")]);
}

#[test]
fn a_fault_in_a_sum_has_its_line() {
    for (term, cause) in [("g[1,1]", "no family `g`"), ("x*f[1,1,1,0,0]", "`x`"), ("s", "")] {
        let error =
            sunrise().parse_sums(&format!("{{a -> f[1,1,1,0,0],\nb -> {term}}}")).unwrap_err().to_string();
        assert!(error.starts_with("sums:2:") && error.contains(cause), "{error}");
    }
}

/// 1/(k²(k² − m)) = (1/(k² − m) − 1/k²)/m, and the second has no scale.
#[test]
fn dependent_propagators_are_split() {
    let project = Project::new(&kinematics("p", "s m", "p.p=s"), &[family("t", "k", "k:m k")]).unwrap();
    let targets = project.parse_integrals("G[1,{1,1}] j[t,1,-2]").unwrap();
    let table = project.reduce(&targets, &Options::new()).unwrap();
    assert_rule(&table, "t[1,1]", &[("t[1,0]", "1/m")]);
    assert_rule(&table, "t[1,-2]", &[("t[1,0]", "m^2")]);
}

#[test]
fn other_bases() {
    let project = example("dbox");
    let dotted = project.masters(&Options::new().basis(Basis::Dots)).unwrap();
    assert!(dotted.len() == 8 && dotted.iter().flat_map(|master| master.indices()).all(|&index| index >= 0));
    let table = table_of_sum(&Options::new().basis(Basis::Factorised));
    assert_eq!(table.mixed_denominators(), [""; 0]);
}

/// The tadpole is its own master, so the coefficient is the one that is written.
#[test]
fn an_estimate_finds_the_degree() {
    let project = Project::new(&kinematics("p", "s m", "p.p=s"), &[family("t", "k", "k:m")]).unwrap();
    let estimate = project
        .estimate(&project.parse_sums("{amp -> ((d+s+m)^9+1)/(s-m)*t[1]}").unwrap(), &Options::new())
        .unwrap();
    // There are C(12, 3) monomials up to degree 9 in three variables.
    assert_eq!((estimate.coefficients, estimate.degree, estimate.samples), (1, 9, 220));
}
