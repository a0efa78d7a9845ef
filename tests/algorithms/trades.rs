//! Input without a grading, where count, degree and time pull against each other.

use c2z::{Certainty, Completeness, Field, GrevLex, Options, PrimeField, Rationals, Ring, Vector};

use crate::judge::{are_syzygies, contains, is_irredundant};

fn highest_degree<F: Field>(vectors: &[Vector<F>]) -> u64 {
    vectors.iter().filter_map(Vector::degree).max().unwrap_or(0)
}

/// The paper has three syzygies of degree at most 7, and the module is free of rank 2.
#[test]
fn only_fewest_pays_a_high_degree_for_one_vector() {
    let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex).unwrap();
    let generators = ring.parse_list("x*y^3+z, x^2*y^2+z^4, z^5").unwrap();
    let run = |options: Options| ring.syzygies_with(&generators, &options).unwrap();
    let (default, fewest, low) =
        (run(Options::new()), run(Options::new().fewest(true)), run(Options::new().low_degree(true)));
    assert!(default.vectors.len() == 3 && highest_degree(&default.vectors) <= 7);
    assert!(fewest.vectors.len() == 2 && fewest.is_smallest());
    assert!(
        highest_degree(&low.vectors) <= highest_degree(&default.vectors)
            && is_irredundant(&ring, &low.vectors)
    );
    let raw = run(Options::new().prune(false));
    assert_eq!((raw.complete, raw.irredundant), (Completeness::Proved, Certainty::Unchecked));
    for set in [default, fewest, low] {
        assert!(contains(&ring, &set.vectors, &raw.vectors) && contains(&ring, &raw.vectors, &set.vectors));
    }
}

/// No set has a lower degree than the one found: the syzygies below it, which a cut run generates, fall short.
#[test]
fn low_degree_is_the_lowest() {
    let ring = Ring::new(PrimeField::new(101).unwrap(), ["x", "y", "z"], GrevLex).unwrap();
    for input in
        ["x^3*y+1, y^2+x, x*z^2+y", "x^4+y, x*y+z, z^2+1, y^3", "[x^3, y], [x+1, z^2], [y, 1], [z, x*y]"]
    {
        let generators = ring.parse_list(input).unwrap();
        let low = ring.syzygies_with(&generators, &Options::new().low_degree(true)).unwrap().vectors;
        assert!(are_syzygies(&ring, &generators, &low) && is_irredundant(&ring, &low));
        let basis = ring
            .groebner_basis_with(&low, &Options::new().algorithm(c2z::Algorithm::Buchberger))
            .unwrap()
            .vectors;
        let below: Vec<_> =
            basis.into_iter().filter(|vector| vector.degree() < Some(highest_degree(&low))).collect();
        assert!(!contains(&ring, &below, &low), "{input}");
    }
}

/// Four generators of the ideal of one point in space need four syzygies there, and three anywhere else.
#[test]
fn a_point_off_the_origin_proves_a_count_smallest() {
    let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex).unwrap();
    let generators = ring.parse_list("x*y-2, y-2, z^2-9, z^2-2*z-3").unwrap();
    let found = ring.syzygies_with(&generators, &Options::new().fewest(true)).unwrap();
    assert!(found.vectors.len() == 4 && found.is_smallest());
}

/// Over Q the number is a unit, and the syzygies are free. Modulo 32003 there are Koszul's six and one more.
#[test]
fn a_lower_bound_holds_over_the_inputs_own_field() {
    fn smallest<F: Field>(field: F) -> (usize, usize) {
        let ring = Ring::new(field, ["x", "y", "z", "w"], GrevLex).unwrap();
        let found = ring
            .syzygies_with(&ring.parse_list("x, y, z, w, 32003").unwrap(), &Options::new().fewest(true))
            .unwrap();
        (found.vectors.len(), found.lower_bound)
    }
    assert_eq!([smallest(Rationals), smallest(PrimeField::new(32003).unwrap())], [(4, 4), (7, 7)]);
}

#[test]
fn a_graded_basis_is_cut_at_a_degree() {
    let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex).unwrap();
    let generators = ring.parse_list("x^2-y*z, x*y+z^2, z^5").unwrap();
    let whole = ring
        .groebner_basis_with(&generators, &Options::new().algorithm(c2z::Algorithm::Buchberger))
        .unwrap()
        .vectors;
    for degree in 0..12 {
        let cut = ring.groebner_basis_with(&generators, &Options::new().max_basis_degree(degree)).unwrap();
        let expected: Vec<_> =
            whole.iter().filter(|vector| vector.degree() <= Some(degree.into())).cloned().collect();
        assert!(cut.truncated || expected == whole);
        assert_eq!((cut.truncated && degree == 11, cut.vectors), (false, expected));
    }
}
