//! The methods for input of a special kind, against Buchberger's algorithm and against known answers.
//!
//! The inputs are just large enough for those methods to be chosen.

use c2z::order::PositionOverTerm;
use c2z::{
    Algorithm, Certainty, Completeness, Field, GrevLex, Lex, Options, PrimeField, Rationals, Ring, Vector,
};
use c2z_field::Random;

use crate::judge::{are_syzygies, contains, is_irredundant, raw};

fn names(count: u64) -> Vec<String> {
    (0..count).map(|variable| format!("x{variable}")).collect()
}

/// `count` sums of up to `terms` terms, each with a monomial or a term of a module from `place`.
fn sums(random: &mut Random, count: u64, terms: u64, place: &dyn Fn(&mut Random) -> String) -> String {
    let mut sum = |_| {
        let length = terms - random.below(terms.div_ceil(2));
        let term = |_| format!("({})*{}", [-3, -1, 1, 1, 2, 5][random.below(6) as usize], place(random));
        (0..length).map(term).collect::<Vec<_>>().join("+")
    };
    (0..count).map(&mut sum).collect::<Vec<_>>().join(",")
}

fn all_commands_agree<F: Field, O, M>(ring: &Ring<F, O, M>, text: &str) {
    let generators = &ring.parse_list(text).unwrap();
    let buchberger = Options::new().algorithm(Algorithm::Buchberger);
    let expected = ring.groebner_basis_with(generators, &buchberger).unwrap().vectors;
    assert_eq!(ring.groebner_basis(generators).unwrap().vectors, expected, "{text}");

    let kept: Vec<_> = ring.trim(generators).unwrap().kept.iter().map(|&at| generators[at].clone()).collect();
    assert!(contains(ring, &kept, generators) && is_irredundant(ring, &kept), "{text}");

    let x = &ring.parse("x0").unwrap();
    let member = x * x * &generators[0] + 3 * &generators[generators.len() - 1];
    let targets: Vec<Vector<F>> = [&member + x, member, ring.parse("0").unwrap(), x * x]
        .into_iter()
        .chain(expected.iter().take(2).cloned())
        .collect();
    for (target, cofactors) in targets.iter().zip(ring.lift(generators, &targets).unwrap()) {
        match cofactors {
            Some(cofactors) => assert_eq!(&ring.combine(&cofactors, generators).unwrap(), target, "{text}"),
            None => assert!(!contains(ring, &expected, std::slice::from_ref(target)), "{text}"),
        }
    }

    let syzygies = ring.syzygies(generators).unwrap();
    assert!(are_syzygies(ring, generators, &syzygies.vectors), "{text}");
    assert_eq!(syzygies.complete, Completeness::Proved);
    let all = raw(ring, generators, Algorithm::Buchberger).vectors;
    let by_engine = Options::new().algorithm(Algorithm::Matrix);
    assert!(
        ring.lift_with(&syzygies.vectors, &all, &by_engine).unwrap().iter().all(Option::is_some),
        "{text}"
    );
    let kept = ring.trim_with(&syzygies.vectors, &by_engine).unwrap().kept;
    assert_eq!(kept.len(), syzygies.vectors.len(), "{text}");
}

fn over_three_fields(variables: u64, text: &str) {
    let ring = Ring::new(PrimeField::new(3).unwrap(), names(variables), GrevLex).unwrap();
    all_commands_agree(&ring, text);
    let ring = Ring::new(PrimeField::new(32003).unwrap(), names(variables), Lex).unwrap();
    all_commands_agree(&ring.with_module_order(PositionOverTerm::default()), text);
    all_commands_agree(&Ring::new(Rationals, names(variables), GrevLex).unwrap(), text);
}

#[test]
fn monomials() {
    let random = &mut Random::new(1);
    for (variables, highest, rank) in [(2, 12, 1), (3, 5, 1), (4, 3, 2), (7, 2, 1), (5, 3, 1), (3, 4, 3)] {
        let place = |random: &mut Random| {
            let powers: String = (0..variables).map(|v| format!("x{v}^{}*", random.below(highest))).collect();
            format!("{powers}gen({})", 1 + random.below(rank))
        };
        over_three_fields(variables, &sums(random, 24, 1, &place));
    }
}

#[test]
fn linear_forms() {
    let random = &mut Random::new(2);
    for (variables, terms, constants) in
        [(16, 2, 0), (9, 3, 0), (20, 3, 3), (6, 2, 2), (12, 5, 1), (14, 30, 1)]
    {
        let place = |random: &mut Random| match random.below(variables + constants) {
            variable if variable < variables => format!("x{variable}"),
            _ => "1".to_owned(),
        };
        over_three_fields(variables, &sums(random, 13, terms, &place));
    }
}

#[test]
fn one_variable() {
    let random = &mut Random::new(3);
    for (count, degree, rank) in [(2, 16, 1), (3, 12, 1), (7, 5, 1), (3, 9, 2), (5, 5, 3), (2, 14, 3)] {
        let place =
            |random: &mut Random| format!("x0^{}*gen({})", random.below(degree), 1 + random.below(rank));
        let text = sums(random, count, 8, &place);
        let with_factor: Vec<_> = text.split(',').map(|vector| format!("(2*x0^2+x0+1)*({vector})")).collect();
        over_three_fields(2, &with_factor.join(","));
    }
}

#[test]
fn the_common_divisor_of_powers_less_one_has_the_common_divisor_of_the_exponents() {
    let ring = Ring::new(Rationals, ["x"], GrevLex).unwrap();
    let generators = ring.parse_list("x^30030-1, x^1001000-1, x^770077-1").unwrap();
    let basis = ring.groebner_basis(&generators).unwrap();
    assert_eq!((basis.vectors, basis.certainty), (ring.parse_list("x^77-1").unwrap(), Certainty::Proved));
}

#[test]
fn a_long_chain_of_equations_is_solved() {
    let ring = Ring::new(Rationals, names(2000), GrevLex).unwrap();
    let list = |form: &dyn Fn(u64) -> String| {
        ring.parse_list(&(0..1999).rev().map(form).collect::<Vec<_>>().join(",")).unwrap()
    };
    let generators = list(&|v| format!("x{v}-x{}-1", v + 1));
    assert_eq!(
        ring.groebner_basis(&generators).unwrap().vectors,
        list(&|v| format!("x{v}-x1999-{}", 1999 - v))
    );
}

/// Eliahou and Kervaire: in a stable ideal, a generator whose last variable is the `k`-th brings `k − 1` syzygies.
#[test]
fn a_power_of_the_maximal_ideal_has_its_known_number_of_syzygies() {
    let (ring, degree) = (Ring::new(Rationals, ["x", "y", "z"], GrevLex).unwrap(), 40);
    let monomials =
        (0..=degree).flat_map(|a| (0..=degree - a).map(move |b| format!("x^{a}*y^{b}*z^{}", degree - a - b)));
    let generators = ring.parse_list(&monomials.collect::<Vec<_>>().join(",")).unwrap();
    assert_eq!(ring.syzygies(&generators).unwrap().vectors.len(), degree + degree * (degree + 1));
}

#[test]
fn short_polynomials_in_many_variables() {
    let (random, buchberger) = (&mut Random::new(4), Options::new().algorithm(Algorithm::Buchberger));
    let ring = Ring::new(PrimeField::new(7).unwrap(), names(130), GrevLex).unwrap();
    for (terms, lowest, used) in [(2, 2, 70), (2, 1, 130), (3, 2, 130), (2, 0, 130), (2, 0, 20)] {
        let place = |random: &mut Random| {
            let degree = lowest + random.below(3 - lowest);
            (0..degree).map(|_| format!("x{}*", random.below(used))).collect::<String>() + "1"
        };
        let mut generators = ring.parse_list(&sums(random, 32, terms + 1, &place)).unwrap();
        generators.iter_mut().for_each(|generator| generator.terms.truncate(terms as usize));
        generators.truncate(10);
        generators.extend(ring.parse_list(&sums(random, 16, 1, &|random| place(random) + "*x1*x2")).unwrap());
        let basis = ring.groebner_basis_with(&generators, &buchberger).unwrap().vectors;
        assert_eq!(ring.groebner_basis(&generators).unwrap().vectors, basis);
        let targets = [&basis[..], &ring.parse_list("x129^3").unwrap()].concat();
        for (target, cofactors) in targets.iter().zip(ring.lift(&generators, &targets).unwrap()) {
            match cofactors {
                Some(cofactors) => assert_eq!(&ring.combine(&cofactors, &generators).unwrap(), target),
                None => assert!(!contains(&ring, &basis, std::slice::from_ref(target))),
            }
        }
        if lowest == 2 {
            generators.push(basis[basis.len() - 1].clone());
            let by_engine =
                ring.trim_with(&generators, &Options::new().algorithm(Algorithm::Matrix)).unwrap();
            assert_eq!(ring.trim(&generators).unwrap().kept, by_engine.kept);
        }
    }
}

#[test]
fn high_powers_are_reduced() {
    let ring = Ring::new(PrimeField::new(7).unwrap(), ["x", "y", "z"], GrevLex).unwrap();
    let basis = |text| ring.groebner_basis(&ring.parse_list(text).unwrap()).unwrap().vectors;
    // Frobenius's map is additive, and 3 has order 6.
    assert_eq!(basis("x-y-z, x^2401-z^2401"), ring.parse_list("x-y-z, y^2401").unwrap());
    assert_eq!(basis("2*x^2-6, y-x^1200000003"), ring.parse_list("x+2*y, y^2+1").unwrap());
}

/// The degrees, the member and the power that is none are Singular's.
#[test]
fn high_powers_in_a_quotient_ring() {
    let ring = Ring::new(PrimeField::new(5).unwrap(), ["x", "y", "z"], GrevLex).unwrap();
    let curve = ring.quotient(&ring.parse_list("x^3+y^3+z^3").unwrap()).unwrap();
    let powers = curve.parse_list("x^125, y^125, z^125").unwrap();
    let syzygies = curve.syzygies(&powers).unwrap().vectors;
    let mut degrees: Vec<_> = syzygies.iter().map(|syzygy| syzygy.degree().unwrap()).collect();
    degrees.sort_unstable();
    assert_eq!(degrees, [63, 63, 63, 64]);
    assert!(syzygies.iter().all(|syzygy| curve.combine(syzygy, &powers).unwrap().is_zero()));

    let cofactors = curve.lift(&powers[..2], &curve.parse_list("z^250, z^125").unwrap()).unwrap();
    assert_eq!(Vec::from_iter(cofactors.iter().map(Option::is_some)), [true, false]);
}
