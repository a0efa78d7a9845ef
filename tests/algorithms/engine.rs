//! What is special to the matrix engine: images, packed exponents, threads and kernels.

use std::sync::{Arc, Mutex};

use c2z::field::{Evaluate, Image, ImageError, Kernel};
use c2z::{
    Algorithm, Certainty, Completeness, Field, GrevLex, Lex, Monomial, Options, PrimeField, Rationals, Ring,
    Vector,
};
use c2z_field::Random;

use crate::judge::{are_syzygies, contains, is_irredundant, raw};

const UNLUCKY: u64 = 2_147_483_647;

type Rational = <Rationals as Field>::Element;

/// Q, with the images at some places in the order of their first use taken modulo [`UNLUCKY`].
#[derive(Clone, Debug)]
struct Rigged {
    places: Vec<usize>,
    seeds: Arc<Mutex<Vec<u64>>>,
}

impl Rigged {
    fn is_unlucky(&self, seed: u64) -> bool {
        let mut seeds = self.seeds.lock().unwrap();
        if !seeds.contains(&seed) {
            seeds.push(seed);
        }
        self.places.iter().any(|&place| seeds.get(place) == Some(&seed))
    }
}

macro_rules! as_in_q {
    ($($name:ident($($argument:ident),*) -> $result:ty;)+) => {
        $(fn $name(&self, $($argument: &Rational),*) -> $result {
            Rationals.$name($($argument),*)
        })+
    };
}

impl Field for Rigged {
    type Element = Rational;
    type Image = PrimeField;

    as_in_q! {
        name() -> String;
        characteristic() -> u64;
        zero() -> Rational;
        one() -> Rational;
        add(a, b) -> Rational;
        neg(a) -> Rational;
        mul(a, b) -> Rational;
        inv(a) -> Option<Rational>;
        format(a) -> String;
    }

    fn image(&self, elements: &[Rational], seed: u64) -> Option<Image<PrimeField>> {
        let field = PrimeField::new(UNLUCKY).unwrap();
        let residue = |a: &Rational| {
            let [above, below] =
                [a.numerator_ref(), a.denominator_ref()].map(|n| field.natural(&n.to_string()).unwrap());
            let size = field.div(&above, &below).filter(|&size| size != 0)?;
            Some(if *a < Rationals.zero() { field.neg(&size) } else { size })
        };
        let rigged = elements.iter().map(residue).collect::<Option<_>>();
        match rigged.filter(|_| !elements.is_empty() && self.is_unlucky(seed)) {
            Some(elements) => Some(Image { field, elements }),
            None => Rationals.image(elements, seed),
        }
    }

    fn guess(&self, image: &Image<PrimeField>) -> Option<Vec<Rational>> {
        Rationals.guess(image)
    }

    fn reconstruct(
        &self,
        inputs: &[Rational],
        seed: u64,
        known: Option<&[u64]>,
        evaluate: &Evaluate<'_, PrimeField>,
    ) -> Result<Vec<Rational>, ImageError> {
        Rationals.reconstruct(inputs, seed, known.filter(|_| !self.is_unlucky(seed)), evaluate)
    }
}

fn assert_right<F: Field, O, M>(ring: &Ring<F, O, M>, generators: &[Vector<F>], vectors: &[Vector<F>]) {
    assert!(are_syzygies(ring, generators, vectors));
    assert!(contains(ring, vectors, &raw(ring, generators, Algorithm::Buchberger).vectors));
    assert!(is_irredundant(ring, vectors));
}

/// Each ideal has other syzygies modulo the prime, where `2147483648` is one.
#[test]
fn unlucky_primes_change_nothing() {
    let ideals = [
        "x + y, x + 2147483648*y, x*z",
        "x^2 + y*z, x^2 + 2147483648*y*z, x*y, z^2",
        "x*y + z^2, x*y + 2147483648*z^2 + x*z, x*z, y^3",
        "[x, y], [x, 2147483648*y], [z^2, 0], [0, x*z]",
    ];
    for ideal in ideals {
        for places in [vec![0], vec![1], vec![0, 1], vec![0, 1, 2, 3, 4, 5]] {
            // Two images that agree on a wrong count can only be caught by a proof.
            let options = Options::new().certify(places.len() > 1);
            let field = Rigged { places, seeds: Arc::default() };
            let ring = Ring::new(field.clone(), ["x", "y", "z"], GrevLex).unwrap();
            let generators = ring.parse_list(ideal).unwrap();
            assert_right(&ring, &generators, &ring.syzygies_with(&generators, &options).unwrap().vectors);
            assert!(!field.seeds.lock().unwrap().is_empty(), "no image was drawn for {ideal}");
        }
    }
}

#[test]
fn large_exponents_widen_the_packing() {
    let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex).unwrap();
    for n in [63, 64, 127, 128, 20_000, 40_000, 1 << 29] {
        // The basis has y^(3n), which no generator foretells.
        let generators = ring.parse_list(&format!("x*z^{n} - y^{n}*z, x^3, y^{n}*x^2 + z^{n}*y^2")).unwrap();
        assert_right(&ring, &generators, &ring.syzygies(&generators).unwrap().vectors);
    }
}

/// Dense forms, with enough terms for the threads and the vector kernels to share the work.
fn forms<F: Field>(ring: &Ring<F, GrevLex>, count: usize, degree: u32, affine: bool) -> Vec<Vector<F>> {
    let (variables, mut random) = (ring.variables().len() as u32, Random::new(7));
    let all = (0..(degree + 1).pow(variables))
        .map(|n| (0..variables).map(move |v| n / (degree + 1).pow(v) % (degree + 1)));
    let fits = |sum: u32| sum == degree || affine && sum < degree;
    let monomials: Vec<_> = all
        .filter(|powers| fits(powers.clone().sum()))
        .map(|powers| Monomial::new(powers).unwrap())
        .collect();
    let mut term =
        |monomial: &Monomial| (ring.field().integer(random.below(19) as i64 - 9), monomial.clone(), 0);
    (0..count).map(|_| ring.vector(monomials.iter().map(&mut term).collect::<Vec<_>>()).unwrap()).collect()
}

fn printed<F: Field>(field: F, variables: usize, shape: (usize, u32, bool), threads: usize) -> Vec<String> {
    let ring = Ring::new(field, (0..variables).map(|v| format!("x{v}")), GrevLex).unwrap();
    let generators = forms(&ring, shape.0, shape.1, shape.2);
    let syzygies = ring.syzygies_with(&generators, &Options::new().threads(threads)).unwrap();
    assert!(!syzygies.vectors.is_empty() && are_syzygies(&ring, &generators, &syzygies.vectors[..2]));
    syzygies.vectors.iter().map(|vector| ring.display(vector).to_string()).collect()
}

#[test]
fn the_answer_is_the_same_for_any_threads_and_kernel() {
    let field = PrimeField::new(UNLUCKY).unwrap();
    for (variables, shape) in [(6, (10, 3, false)), (3, (6, 3, true))] {
        let expected = printed(field.with_kernel(Kernel::Portable).unwrap(), variables, shape, 1);
        for (kernel, threads) in Kernel::available().zip([2, 3, 5]) {
            assert_eq!(printed(field.with_kernel(kernel).unwrap(), variables, shape, threads), expected);
        }
    }
    assert_eq!(printed(Rationals, 4, (7, 3, false), 1), printed(Rationals, 4, (7, 3, false), 4));
}

#[test]
fn powers_of_the_maximal_ideal_have_the_eagon_northcott_count() {
    let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex).unwrap();
    for d in [1u32, 2, 5, 20] {
        let exponents = (0..=d).flat_map(|a| (0..=d - a).map(move |b| [a, b, d - a - b]));
        let monomial =
            |exponents| ring.vector([(Rationals.one(), Monomial::new(exponents).unwrap(), 0)]).unwrap();
        let syzygies = ring.syzygies(&exponents.map(monomial).collect::<Vec<_>>()).unwrap();
        assert_eq!(syzygies.vectors.len(), (d * (d + 2)) as usize);
        assert_eq!((syzygies.complete, syzygies.irredundant), (Completeness::Proved, Certainty::Proved));
    }
}

/// Putting a regular sequence for the variables keeps the number of minimal syzygies. With many variables, the
/// basis is dear enough to be ended by a linear section.
#[test]
fn forms_in_place_of_variables_keep_the_count() {
    let field = PrimeField::new(32003).unwrap();
    let letters = ["a", "b", "c", "d", "e", "f"];
    let small = Ring::new(field, letters, GrevLex).unwrap();
    let ring = Ring::new(field, (0..10).map(|v| format!("x{v}")), GrevLex).unwrap();
    let quadrics = forms(&ring, letters.len(), 2, false);
    let substituted = |symbol: char| match letters.iter().position(|letter| letter.starts_with(symbol)) {
        Some(at) => format!("({})", ring.display(&quadrics[at])),
        None => symbol.to_string(),
    };
    for pattern in
        ["a, b, c, d, e, f", "a*b, b*c, d, e, f", "[a*b, 0], [b*c, a*a], [d, e], [e, 0], [f, 0], [0, f]"]
    {
        let expected = small.syzygies(&small.parse_list(pattern).unwrap()).unwrap().vectors;
        assert_right(&small, &small.parse_list(pattern).unwrap(), &expected);
        let generators = ring.parse_list(&pattern.chars().map(substituted).collect::<String>()).unwrap();
        let found = ring.syzygies(&generators).unwrap();
        assert_eq!(
            (found.vectors.len(), found.complete),
            (expected.len(), Completeness::Proved),
            "{pattern}"
        );
        assert!(are_syzygies(&ring, &generators, &found.vectors));
    }
}

/// Katsura's system in `n + 1` variables has `2^n` solutions, which its last variable tells apart.
#[test]
fn a_lexicographic_basis_of_points_has_their_number_as_its_degree() {
    let ring = Ring::new(PrimeField::new(32003).unwrap(), ["a", "b", "c", "d", "e"], Lex).unwrap();
    let katsura =
        "a + 2*(b + c + d + e) - 1, a^2 + 2*(b^2 + c^2 + d^2 + e^2) - a, 2*(a*b + b*c + c*d + d*e) - b,
        b^2 + 2*(a*c + b*d + c*e) - c, 2*(b*c + a*d + b*e) - d";
    let generators = ring.parse_list(katsura).unwrap();
    let basis = ring.groebner_basis(&generators).unwrap().vectors;
    assert_eq!((basis.len(), basis[0].degree()), (5, Some(16)));
    assert!(ring.lift(&basis, &generators).unwrap().iter().all(Option::is_some));
}

/// The syzygies of generators of the whole ring are a free module, of rank one less than their number.
#[test]
fn the_search_finds_a_basis_of_free_syzygies() {
    let ring = Ring::new(PrimeField::new(32003).unwrap(), ["x", "y", "z"], GrevLex).unwrap();
    let generators = forms(&ring, 5, 2, true);
    let syzygies = ring.syzygies_with(&generators, &Options::new().fewest(true)).unwrap();
    assert!(syzygies.vectors.len() == 4 && syzygies.is_smallest());
    let verdict = ring.verify(&generators, &syzygies.vectors).unwrap();
    assert_eq!((verdict.wrong, verdict.missing, verdict.redundant), (None, None, None));
}
