//! The check against true and false tables, with certificates that are written by hand.

use std::sync::Arc;

use super::*;
use crate::identities::{Equation, NullProduct, VectorField};
use crate::integral::FamilyId;
use crate::sectors::Symmetry;
use crate::{Family, Integral, Kinematics};

/// The values of `d`, `s`, `a` and `b`.
const POINT: [u64; 4] = [1000, 77, 5, 11];

fn field() -> PrimeField {
    PrimeField::new(2_147_483_647).unwrap()
}

/// The lines `first² − a` and `second² − mass`, where `p² = square`.
fn two_lines(square: &str, second: &str, mass: &str) -> (Kinematics, Family) {
    let kinematics = Kinematics::new(["p"]).invariant("s", 2).invariant("a", 2).invariant("b", 2);
    (kinematics.rule("p", "p", square), Family::new("B", ["k"]).propagator("k", "a").propagator(second, mass))
}

fn project((kinematics, family): (Kinematics, Family)) -> Project {
    Project::new(&kinematics, &[family]).unwrap()
}

/// Whether `Σ c·B[ν] = 0` is accepted, with `template` at `seed` as the proof.
fn accepts(project: &Project, claim: &[([i32; 2], i64)], proof: Option<(Template, [i32; 2])>) -> bool {
    let key = |indices: [i32; 2]| project.key(&Integral::new("B", indices)).unwrap();
    let defect = claim.iter().map(|&(indices, c)| (key(indices), field().integer(c))).collect();
    let draw = Draw { project, field: field(), seed: 1, point: POINT.to_vec(), defect };
    let proof = proof.map(|(template, seed)| (Equation { template: Arc::new(template), seed: key(seed) }, 1));
    draw.verify(&[proof.into_iter().collect()], &Control::default()).is_ok()
}

fn change_of_momenta(project: &Project, images: [[i64; 2]; 2]) -> Template {
    let momenta = images.map(|row| row.map(|c| project.externals.field.integer(c)).to_vec()).to_vec();
    Template::Symmetry(Symmetry {
        target: FamilyId(0),
        propagators: Vec::new(),
        momenta,
        cut_derivatives: Vec::new(),
    })
}

/// The divergence of k/(k² − a) gives (d − 2)·T₁ = 2a·T₂.
#[test]
fn a_wrong_coefficient_is_caught() {
    let project = project(two_lines("s", "k+p", "b"));
    let dilation = || {
        Some((Template::Divergence(VectorField::plain(&project.topologies[0].geometry).remove(0)), [1, 0]))
    };
    assert!(accepts(&project, &[([1, 0], 998), ([2, 0], -10)], dilation()));
    assert!(!accepts(&project, &[([1, 0], 998), ([2, 0], -11)], dilation()));
}

#[test]
fn only_integrals_without_a_scale_are_zero() {
    let project = project(two_lines("s", "k+p", "0"));
    assert!(accepts(&project, &[([0, 2], 1), ([-1, 1], 1), ([0, 0], 1)], None));
    assert!(!accepts(&project, &[([1, 0], 1)], None) && !accepts(&project, &[([1, 1], 1)], None));
}

#[test]
fn a_symmetry_must_keep_the_masses_and_the_kinematics() {
    let swaps = |mass, images| {
        let project = project(two_lines("s", "k+p", mass));
        accepts(&project, &[([1, 2], 1), ([2, 1], -1)], Some((change_of_momenta(&project, images), [2, 1])))
    };
    assert!(swaps("a", [[-1, -1], [0, 1]]));
    assert!(!swaps("b", [[-1, -1], [0, 1]]));
    let project = project(two_lines("s", "k+p", "a"));
    let rescaled = change_of_momenta(&project, [[1, 0], [0, 2]]);
    assert!(!accepts(&project, &[], Some((rescaled, [1, 0]))));
}

/// The derivative of δ(2k·p) is odd. Without the cut, the two signs differ by i0.
#[test]
fn only_a_cut_line_may_flip_its_sign() {
    for is_cut in [true, false] {
        let (kinematics, family) = two_lines("s", "2*k*p", "0");
        let project = project((kinematics, if is_cut { family.cut(2) } else { family }));
        let reversal = change_of_momenta(&project, [[-1, 0], [0, 1]]);
        assert_eq!(accepts(&project, &[([1, 2], -2)], Some((reversal, [1, 2]))), is_cut);
    }
}

/// 2k·p is D₂ − D₁ + b − a − p².
#[test]
fn a_null_product_needs_a_null_momentum() {
    for (square, constant, holds) in [("0", 6, true), ("s", 6 - 77, false)] {
        let project = project(two_lines(square, "k+p", "b"));
        let null_momentum = vec![project.externals.field.integer(2)];
        let template =
            Template::NullProduct(NullProduct { loop_momentum: 0, null_momentum, form: Vec::new() });
        assert_eq!(
            accepts(&project, &[([1, 0], 1), ([0, 1], -1), ([1, 1], constant)], Some((template, [1, 1]))),
            holds
        );
    }
}
