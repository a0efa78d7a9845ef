//! Different routes to one table.

use c2z::Field;
use c2z::ibp::{Integral, Method, Options, Project, TableFormat};
use c2z_field::Random;

use crate::support::{self, example, parse};

/// Integrals below the first `lines` propagators, with up to one dot and three numerators.
fn random_targets(family: &str, lines: usize, size: usize, seed: u64) -> Vec<Integral> {
    let mut random = Random::new(seed);
    let target = |_| {
        let mut indices: Vec<_> =
            (0..size).map(|line| i32::from(line < lines && random.below(6) > 0)).collect();
        for (count, step) in [(random.below(2), 1), (random.below(4), -1)] {
            for _ in 0..count {
                let places: Vec<_> = (0..size).filter(|&line| (indices[line] > 0) == (step > 0)).collect();
                if let Some(&line) = places.get(random.below(places.len() as u64) as usize) {
                    indices[line] += step;
                }
            }
        }
        Integral::new(family, indices)
    };
    (0..8).map(target).collect()
}

fn text(project: &Project, targets: &[Integral], options: &Options) -> String {
    let mut bytes = Vec::new();
    project.reduce(targets, options).unwrap().write(TableFormat::Mathematica, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn syzygy_identities_agree_with_plain_ones() {
    for (seed, (family, lines, size)) in
        (1..).zip([("box1l", 4, 4), ("diamond2l", 5, 5), ("paper", 6, 9), ("dbox", 7, 9)])
    {
        let (project, targets) = (example(family), random_targets(family, lines, size, seed));
        let rules =
            |method| support::rules(&project.reduce(&targets, &Options::new().identities(method)).unwrap());
        let plain = rules(Method::Plain);
        assert!(plain.values().any(|terms| terms.len() > 1));
        assert!(rules(Method::Syzygy) == plain && rules(Method::Auto) == plain, "{family}");
    }
}

/// A table without symmetries, with its masters reduced by them, is the table with symmetries.
#[test]
fn symmetries_agree_with_identities_alone() {
    let (project, targets) = (example("dbox"), random_targets("dbox", 7, 9, 7));
    let alone = project.reduce(&targets, &Options::new().symmetries(false)).unwrap();
    let field = support::field(&alone);
    let rules =
        support::rules(&project.reduce(&[&targets, alone.masters()].concat(), &Options::new()).unwrap());
    for (target, terms) in support::rules(&alone) {
        let mut rest = rules[&target].clone();
        for (master, factor) in terms {
            for (master, coefficient) in &rules[&master] {
                let sum = rest.entry(master.clone()).or_insert(field.zero());
                *sum = field.sub(sum, &field.mul(&factor, coefficient));
            }
        }
        assert!(rest.values().all(|value| field.is_zero(value)), "{target}");
    }
}

#[test]
fn the_table_solves_the_system() {
    let (project, targets) = (example("paper"), random_targets("paper", 6, 9, 3));
    let system = project.system(&targets[..2], &Options::new()).unwrap();
    let integrals: Vec<_> = system.equations.iter().flatten().map(|(integral, _)| integral.clone()).collect();
    let table = project.reduce(&integrals, &Options::new().identities(Method::Plain)).unwrap();
    let (field, rules) = (support::field(&table), support::rules(&table));
    assert!(system.equations.len() > 10);
    for (terms, master) in system.equations.iter().zip(table.masters().iter().cycle()) {
        let part = |(integral, c): &(Integral, String)| {
            Some(field.mul(rules[integral].get(master)?, &parse(&field, c)))
        };
        assert!(
            field.is_zero(&terms.iter().filter_map(part).fold(field.zero(), |sum, x| field.add(&sum, &x)))
        );
    }
}

#[test]
fn set_values_agree_with_the_general_table() {
    let (project, targets) = (example("diamond2l"), random_targets("diamond2l", 5, 5, 11));
    let general = project.reduce(&targets, &Options::new()).unwrap();
    let special =
        project.reduce(&targets, &Options::new().set("ma2", 3).set("mb2", 7).cross_check(4)).unwrap();
    let (field, rules) = (support::field(&special), support::rules(&special));
    for (target, terms) in general.rules() {
        let value = |text: &str| parse(&field, &text.replace("ma2", "(3)").replace("mb2", "(7)"));
        assert_eq!(
            rules[target],
            terms.iter().map(|(master, text)| ((*master).clone(), value(text))).collect()
        );
    }
}

#[test]
fn the_text_depends_on_neither_threads_nor_seed() {
    let (project, targets) = (example("paper"), random_targets("paper", 6, 9, 5));
    let expected = text(&project, &targets, &Options::new().threads(1));
    assert_eq!(text(&project, &targets, &Options::new().threads(3)), expected);
    assert_eq!(text(&project, &targets, &Options::new().seed(99)), expected);
}
