//! Algorithms × variants of C2Z × fields. A benchmark is named `input/field/method`, and an argument picks
//! some by a regular expression: `cargo bench --bench algorithms -- 'I5/QQ/(c2z|mmt)$'`.

#[path = "paper/inputs.rs"]
#[expect(dead_code, reason = "the paper's counts serve its own bench")]
mod inputs;

use std::time::Duration;

use c2z::field::{Extension, RationalFunctions, Ratios};
use c2z::{Algorithm, Criteria, Field, Options, PrimeField, Rationals};
use criterion::Criterion;
use inputs::{INPUTS, Input};

/// A small and a large ideal, one with a parameter, and a graded module.
const CHOSEN: &[&str] = &["I5", "I7", "Ia5", "two-loop/module"];

/// Only the main loop of C2Z runs under these names. Simpler generators would leave its criteria little to do.
const LOOP: &str = "c2z-loop";

fn methods() -> Vec<(String, Options)> {
    let algorithms = [Algorithm::Matrix, Algorithm::C2z, Algorithm::Mmt, Algorithm::Buchberger];
    let without = |name: &str, switch: fn(&mut Criteria) -> &mut bool| {
        let mut criteria = Criteria::default();
        *switch(&mut criteria) = false;
        (format!("{LOOP}-no-{name}"), Options::new().algorithm(Algorithm::C2z).criteria(criteria))
    };
    let variants = [
        (LOOP.to_owned(), Options::new().algorithm(Algorithm::C2z)),
        without("barriers", |criteria| &mut criteria.barriers),
        without("rewriting", |criteria| &mut criteria.rewriting),
        without("cell-complex", |criteria| &mut criteria.cell_complex),
        without("common-factors", |criteria| &mut criteria.common_factors),
        without("regular-sequence", |criteria| &mut criteria.regular_sequence),
    ];
    let plain =
        algorithms.map(|algorithm| (algorithm.name().to_owned(), Options::new().algorithm(algorithm)));
    plain.into_iter().chain(variants).collect()
}

fn compare<F: Field>(criterion: &mut Criterion, input: &Input, label: &str, field: F) {
    let (ring, generators) = input.over(field);
    let mut group = criterion.benchmark_group(format!("{}/{label}", input.name));
    for (name, options) in methods() {
        let run = || {
            if name.starts_with(LOOP) {
                Ok(ring.raw_syzygies(&generators, &options)?.vectors)
            } else {
                ring.syzygies_with(&generators, &options).map(|found| found.vectors)
            }
        };
        group.bench_function(&name, |bencher| bencher.iter(|| run().expect("the run has no limit")));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100));
    let criterion = &mut quick.measurement_time(Duration::from_millis(500)).configure_from_args();
    let prime = PrimeField::new(32003)?;
    for input in INPUTS.iter().filter(|input| CHOSEN.contains(&input.name)) {
        if input.has_parameter() {
            compare(criterion, input, "QQ(a)", RationalFunctions::new(Rationals, ["a"]));
            compare(criterion, input, "GF(81)", Extension::galois(3, 4, "a")?);
        } else {
            compare(criterion, input, "32003", prime);
            compare(criterion, input, "QQ", Rationals);
            compare(criterion, input, "Ratios", Ratios);
        }
    }
    criterion.final_summary();
    Ok(())
}
