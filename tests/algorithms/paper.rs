//! The paper's inputs, against the counts that it reports.

#[path = "../../benches/paper/inputs.rs"]
mod inputs;

use c2z::field::RationalFunctions;
use c2z::{Algorithm, Field, Options, Rationals};
use inputs::{INPUTS, Input};

use crate::judge::are_syzygies;

fn count<F: Field>(input: &Input, field: F) -> usize {
    let (ring, generators) = input.over(field);
    let found = ring.syzygies_with(&generators, &Options::new().algorithm(Algorithm::C2z)).unwrap().vectors;
    assert!(are_syzygies(&ring, &generators, &found), "{}", input.name);
    found.len()
}

#[test]
fn no_count_is_above_the_papers() {
    for input in INPUTS {
        let count = if input.has_parameter() {
            count(input, RationalFunctions::new(Rationals, ["a"]))
        } else {
            count(input, Rationals)
        };
        assert!(count <= input.paper, "{count} syzygies of {}", input.name);
    }
}

/// The count is that of Singular's `mres`.
#[test]
fn the_main_loop_alone_finds_the_minimal_vectors_of_the_two_loop_diagram() {
    let (ring, generators) =
        INPUTS.iter().find(|input| input.name == "two-loop/module").unwrap().over(Rationals);
    let found = ring.raw_syzygies(&generators, &Options::new().algorithm(Algorithm::C2z)).unwrap().vectors;
    assert!(are_syzygies(&ring, &generators, &found));
    assert_eq!(found.len(), 43);
}
