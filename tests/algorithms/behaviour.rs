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
