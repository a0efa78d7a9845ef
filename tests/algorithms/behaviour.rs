//! Statistics, criteria, limits, cancellation, and inputs that break a careless algorithm.

use c2z::order::{PositionOverTerm, RevLex, Weighted};
use c2z::{Algorithm, Cancellation, Error, GrevLex, Options, PrimeField, Rationals, Ring, Statistics};

use crate::inputs::{VARIABLES, seeded};
use crate::judge::{are_syzygies, contains, criteria, leads_divide, raw};

const ALGORITHMS: [Algorithm; 3] = [Algorithm::C2z, Algorithm::Mmt, Algorithm::Buchberger];
const WARM_UP: &str = "x*y^3+z, x^2*y^2+z^4, z^5";

fn ring() -> Ring<Rationals> {
    Ring::new(Rationals, VARIABLES, GrevLex).unwrap()
}

fn statistics(input: &str, off: u64) -> Statistics {
    let (ring, options) = (ring(), Options::new().algorithm(Algorithm::C2z).criteria(criteria(off)));
    ring.raw_syzygies(&ring.parse_list(input).unwrap(), &options).unwrap().statistics
}

fn skipped(s: &Statistics) -> u64 {
    s.skipped_by_barrier
        + s.skipped_by_rewriting
        + s.skipped_by_cell_complex
        + s.skipped_by_common_factor
        + s.skipped_by_regular_sequence
}

#[test]
fn the_warm_up_makes_eight_elements_from_five_pairs() {
    let s = statistics(WARM_UP, 0);
    assert_eq!((s.pairs, s.pairs - skipped(&s), s.reductions_to_zero), (8 * 7 / 2, 5, 0));
}

#[test]
fn a_criterion_skips_pairs_only_while_it_is_on() {
    let regular = "x^2 + y*z, y^2 + z, z^3 + x";
    let [all, no_barriers, no_rewriting, no_complex] = [0, 1, 2, 1 | 4].map(|off| statistics(WARM_UP, off));
    assert!(
        all.skipped_by_barrier > 0 && all.skipped_by_rewriting > 0 && no_barriers.skipped_by_cell_complex > 0
    );
    assert_eq!(skipped(&no_barriers), no_barriers.skipped_by_cell_complex);
    assert_eq!((no_rewriting.skipped_by_rewriting, no_complex.skipped_by_cell_complex), (0, 0));
    assert_eq!([0, 16].map(|off| statistics(regular, off).skipped_by_regular_sequence), [3, 0]);
}

#[test]
fn a_common_factor_settles_its_pair() {
    for input in
        ["(x*y + z + 1)*(x^2 + y), (x*y + z + 1)*(y^2 + z)", "[x*(x + y), y*(x + y)], [x*(y + 1), y*(y + 1)]"]
    {
        assert_eq!(statistics(input, 0).reductions_to_zero, 0, "{input}");
    }
    assert_eq!(statistics("(x + z)*(x^2 + y), (x + z)*(y^2 + z)", 8).reductions_to_zero, 1);
}

/// The leading monomials share x², and the polynomials only x + z.
#[test]
fn a_common_factor_of_two_generators_is_found_whatever_their_leading_terms() {
    let input = "(x + z)*(x^2 + y), (x + z)*(x*y + 1)";
    let first_syzygy = |off| explanation(input, off).into_iter().find(|line| line.contains("gives S1"));
    assert!(first_syzygy(0).unwrap().starts_with("  a common factor of f1 and f2"));
    assert!(first_syzygy(8).unwrap().starts_with("  the principal syzygy of f1 and f2"));
}

fn explanation(input: &str, off: u64) -> Vec<String> {
    let (ring, (sender, lines)) = (ring(), std::sync::mpsc::channel());
    let options = Options::new().algorithm(Algorithm::C2z).criteria(criteria(off));
    let options = options.on_explain(move |line| sender.send(line.to_owned()).unwrap());
    ring.syzygies_with(&ring.parse_list(input).unwrap(), &options).unwrap();
    lines.try_iter().collect()
}

/// The rows are the paper's, up to the sign of f4.
#[test]
fn the_explanation_names_rows_prints_the_matrix_and_ends_with_the_answer() {
    let lines: Vec<_> = explanation(WARM_UP, 0)
        .iter()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    for expected in [
        "rewriting S1 by S(1,2) gives (z^4, -z, 0, -x*y^2), barrier z^4 on f1",
        "row mark f1 f2 f3 f4",
        "S(1,2) <x> -y 0 1",
        "S4 T 0 0 <y*z^3-x> -z^4",
        "S6 = (x*y^3*z^3-z^4, -y^4*z^3, y^4*z^2+1)",
    ] {
        assert!(lines.iter().any(|line| line == expected), "{expected}");
    }
    // With a grading: x·(x, 0, -z) is the principal syzygy of x·z and x².
    let graded = explanation("x*z, y^2, x^2, x*y + z^2", 0);
    assert!(graded.iter().any(|line| line.ends_with("by S1 gives zero")), "{graded:#?}");
}

/// The 2 × 2 minors of a generic 2 × n matrix have 2·C(n, 3) minimal syzygies, by Eagon and Northcott. With 104
/// variables, or with such high powers, no term fits the short code that the graded matrix tries first.
#[test]
fn graded_marks_hold_for_many_variables_and_high_powers() {
    for (variables, power) in [(10, 1), (104, 1), (10, 1000)] {
        let ring = Ring::new(PrimeField::new(101).unwrap(), (0..variables).map(|i| format!("x{i}")), GrevLex)
            .unwrap();
        let minor = |(i, j): (usize, usize)| format!("(x{i}*x{})^{power} - (x{j}*x{})^{power}", j + 5, i + 5);
        let minors: Vec<_> = (0..5).flat_map(|j| (0..j).map(move |i| (i, j))).map(minor).collect();
        let generators = ring.parse_list(&minors.join(",")).unwrap();
        let found = raw(&ring, &generators, Algorithm::C2z).vectors;
        assert!(are_syzygies(&ring, &generators, &found));
        assert_eq!(found.len(), 20, "{variables} variables, power {power}");
    }
}

/// Dense input takes the search over Q to an image, and gives it several degrees of overlaps.
#[test]
fn dense_graded_input_gets_as_few_syzygies_as_buchberger_leaves() {
    let ring = Ring::new(Rationals, ["x", "y", "z", "w"], GrevLex).unwrap();
    let (random, mut at_images) = (&mut c2z_field::Random::new(0), 0);
    for (count, off) in (5..8).flat_map(|count| [0, 1, 2, 4, 31].map(|off| (count, off))) {
        let mut linear = || {
            let terms = ["x", "y", "z", "w"].map(|variable| format!("{}*{variable}", random.below(3)));
            format!("({})", terms.join("+"))
        };
        let forms: Vec<_> =
            (0..count).map(|i| (0..2 + i / 2 % 2).map(|_| linear()).collect::<Vec<_>>().join("*")).collect();
        let generators = ring.parse_list(&forms.join(",")).unwrap();
        let options = Options::new().algorithm(Algorithm::C2z).criteria(criteria(off));
        let run = ring.raw_syzygies(&generators, &options).unwrap();
        let reference = Options::new().algorithm(Algorithm::Buchberger);
        assert_eq!(
            run.vectors.len(),
            ring.syzygies_with(&generators, &reference).unwrap().vectors.len(),
            "{forms:?}"
        );
        assert_eq!(ring.verify(&generators, &run.vectors).unwrap().missing, None, "{forms:?}");
        let basis = ring.groebner_basis_with(&generators, &reference).unwrap().vectors;
        assert!(leads_divide(&run.basis.unwrap(), &basis), "{forms:?}");
        at_images += usize::from(run.certainty == c2z::Certainty::Probable);
    }
    assert!(at_images > 0);
}

/// A barrier on the first non-zero entry of a row would block the pair that gives y² + z².
#[test]
fn barriers_do_not_hide_a_basis_element() {
    let ring = ring();
    let options = Options::new().algorithm(Algorithm::C2z).criteria(criteria(16));
    let basis = ring.raw_syzygies(&ring.parse_list("x*z + y, x^2 + 1").unwrap(), &options).unwrap().basis;
    assert!(leads_divide(&basis.unwrap(), &ring.parse_list("y^2 + z^2").unwrap()));
}

/// Unbounded rewriting takes the coefficients of this module to millions of digits.
#[test]
fn rows_that_swell_are_set_aside() {
    let ring = Ring::new(Rationals, VARIABLES, Weighted::new([1, 3, 2], RevLex))
        .unwrap()
        .with_module_order(PositionOverTerm::Descending);
    let input = "[(x + 1)*(2*z - y + 3), 2*z - y + 3], [(x + 1)*(y + 2*z - 1), y + 2*z - 1], [y^2 + 3*x*y, 3*y*z - z], [z^2, x*y + 3*x^2]";
    let generators = ring.parse_list(input).unwrap();
    let verdict = ring.verify(&generators, &raw(&ring, &generators, Algorithm::C2z).vectors).unwrap();
    assert_eq!((verdict.wrong, verdict.missing, verdict.redundant), (None, None, None));
}

#[test]
fn a_cut_run_generates_the_syzygies_of_low_degree() {
    let ring = Ring::new(PrimeField::new(101).unwrap(), VARIABLES, GrevLex).unwrap();
    let mut cut = 0;
    for (seed, algorithm) in (0..240).zip(ALGORITHMS.into_iter().cycle()) {
        let (generators, degree) = (seeded(&ring, seed), (seed / 3 % 3) as u32);
        // In an order by degree, the low part of a Gröbner basis generates all low vectors.
        let all = raw(&ring, &generators, Algorithm::Buchberger).vectors;
        let mut wanted = raw(&ring, &all, Algorithm::Buchberger).basis.unwrap();
        let run =
            ring.raw_syzygies(&generators, &Options::new().algorithm(algorithm).max_degree(degree)).unwrap();
        wanted.retain(|syzygy| !run.truncated || syzygy.degree() <= Some(degree.into()));
        assert!(
            are_syzygies(&ring, &generators, &run.vectors) && contains(&ring, &run.vectors, &wanted),
            "{seed}"
        );
        cut += usize::from(!contains(&ring, &run.vectors, &all));
    }
    assert!(cut > 0);
}

#[test]
fn a_listener_can_cancel_the_run() {
    let ring = ring();
    for algorithm in ALGORITHMS {
        let flag = Cancellation::default();
        let options = Options::new()
            .algorithm(algorithm)
            .cancellation(flag.clone())
            .on_progress(move |_| flag.cancel());
        assert_eq!(
            ring.raw_syzygies(&ring.parse_list(WARM_UP).unwrap(), &options).err(),
            Some(Error::Cancelled)
        );
    }
}

#[test]
fn large_exponents_cost_nothing() {
    let ring = ring();
    let generators = ring.parse_list("x^500000000*y + x^500000000*z, y*z^500000000 + z^500000001").unwrap();
    let expected = ring.parse_list("[z^500000000, -x^500000000]").unwrap();
    for algorithm in ALGORITHMS {
        let found = raw(&ring, &generators, algorithm).vectors;
        assert!(
            are_syzygies(&ring, &generators, &found) && contains(&ring, &found, &expected),
            "{algorithm:?}"
        );
    }
}

#[test]
fn refuses_what_has_no_raw_set() {
    let (ring, other) = (ring(), ring());
    let (x, mmt) = (ring.parse_list("x").unwrap(), Options::new().algorithm(Algorithm::Mmt));
    assert!(matches!(ring.raw_syzygies(&x, &Options::new()), Err(Error::Invalid(_))));
    assert!(matches!(ring.quotient(&x).unwrap().raw_syzygies(&x, &mmt), Err(Error::Invalid(_))));
    assert_eq!(other.raw_syzygies(&x, &mmt).err(), Some(Error::ForeignVector));
}
