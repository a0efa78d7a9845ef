//! All algorithms against Buchberger's, for each field, monomial order, module order and choice of criteria.

use std::sync::Arc;

use c2z::field::RationalFunctions;
use c2z::order::{Block, GradedLex, PositionOverTerm, RevLex, Schreyer, TermOverPosition, Weighted};
use c2z::{
    Algorithm, Field, GrevLex, Lex, ModuleOrder, Monomial, MonomialOrder, Options, PrimeField, Rationals,
    Ring, Vector,
};

use crate::inputs::{DEGENERATE, VARIABLES, seeded};
use crate::judge::{are_syzygies, contains, criteria, is_irredundant, leads_divide, raw};

type AnyRing<F> = Ring<F, Arc<dyn MonomialOrder>, Arc<dyn ModuleOrder>>;

/// Checks all algorithms, and returns the counts of C2Z and of the matrix engine.
fn check<F: Field>(ring: &AnyRing<F>, generators: &[Vector<F>], off: u64) -> [usize; 3] {
    let input = format!(
        "{:?}, criteria {off:05b} off",
        generators.iter().map(|g| ring.display(g)).collect::<Vec<_>>()
    );

    // A failed or endless run shows its input.
    println!("{input}");
    let reference = raw(ring, generators, Algorithm::Buchberger);
    let basis = reference.basis.as_ref().unwrap();
    assert!(are_syzygies(ring, generators, &reference.vectors), "{input}");
    // Grevlex keeps the judge quick.
    let judge = Ring::new(ring.field().clone(), VARIABLES, GrevLex).unwrap();
    let adopt =
        |vectors: &[Vector<F>]| vectors.iter().map(|v| judge.adopt(ring, v).unwrap()).collect::<Vec<_>>();
    let expected = adopt(&reference.vectors);
    let c2z = |off| {
        ring.raw_syzygies(generators, &Options::new().algorithm(Algorithm::C2z).criteria(criteria(off)))
            .unwrap()
    };
    let runs = [c2z(0), c2z(off), raw(ring, generators, Algorithm::Mmt)];
    for (index, run) in runs.iter().enumerate() {
        let found = adopt(&run.vectors);
        assert!(!run.truncated && are_syzygies(ring, generators, &run.vectors), "run {index} on {input}");
        assert!(
            contains(&judge, &found, &expected) && contains(&judge, &expected, &found),
            "run {index} on {input}"
        );
        assert!(
            run.basis.iter().all(|own| leads_divide(own, basis) && leads_divide(basis, own)),
            "run {index} on {input}"
        );
        assert!(index == 2 || is_irredundant(&judge, &found), "run {index} on {input}");
    }
    let reduced = |algorithm| {
        ring.groebner_basis_with(generators, &Options::new().algorithm(algorithm)).unwrap().vectors
    };
    assert_eq!(reduced(Algorithm::Auto), reduced(Algorithm::Buchberger), "{input}");
    let [auto, matrix] = [Algorithm::Auto, Algorithm::Matrix].map(|algorithm| {
        let run = ring.syzygies_with(generators, &Options::new().algorithm(algorithm)).unwrap();
        let found = adopt(&run.vectors);
        assert!(are_syzygies(ring, generators, &run.vectors), "{algorithm:?} on {input}");
        assert!(
            contains(&judge, &found, &expected) && is_irredundant(&judge, &found),
            "{algorithm:?} on {input}"
        );
        assert!(run.lower_bound <= found.len().min(runs[0].vectors.len()), "{algorithm:?} on {input}");
        found.len()
    });
    [runs[0].vectors.len(), auto, matrix]
}

fn check_all<F: Field>(field: F, order: Arc<dyn MonomialOrder>, module: Arc<dyn ModuleOrder>, name: &str) {
    let ring = Ring::new(field, VARIABLES, order).unwrap().with_module_order(module);
    let first = name.bytes().fold(0u64, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into())) >> 8;
    // Where coefficients grow, an unlucky input takes the plain algorithms minutes.
    let usual = if ring.field().characteristic() == 0 { 6 } else { 48 };
    let cases = std::env::var("C2Z_CASES").map_or(usual, |cases| cases.parse().unwrap());
    for seed in first..first + cases {
        check(&ring, &seeded(&ring, seed), seed % 32);
    }
    for (off, (text, count)) in (first..).zip(DEGENERATE) {
        let found = check(&ring, &ring.parse_list(text).unwrap(), off % 32);
        assert!(count.is_none_or(|count| [count; 3] == found), "{found:?} syzygies of {text}");
    }
}

macro_rules! stamp {
    ([$($name:ident: $field:expr),+], $orders:tt, $modules:tt) => {
        $(stamp!(@field $name, $field, $orders, $modules);)+
    };
    (@field $name:ident, $field:expr, [$($order_name:ident: $order:expr),+], $modules:tt) => {
        $(paste::paste! { stamp!(@order [<$name _ $order_name>], $field, $order, $modules); })+
    };
    (@order $name:ident, $field:expr, $order:expr, [$($module_name:ident: $module:expr),+]) => {
        $(paste::paste! {
            #[test]
            fn [<$name _ $module_name>]() {
                check_all($field, Arc::new($order), Arc::new($module), stringify!([<$name _ $module_name>]));
            }
        })+
    };
}

stamp!(
    [
        two: PrimeField::new(2).unwrap(),
        prime: PrimeField::new(32003).unwrap(),
        rationals: Rationals,
        parameter: RationalFunctions::new(Rationals, ["a"])
    ],
    [
        grevlex: GrevLex,
        lex: Lex,
        weighted: Weighted::new([1, 3, 2], RevLex),
        block: Block::new(1, Lex, GradedLex)
    ],
    [
        term_first: TermOverPosition::Ascending,
        position_first: PositionOverTerm::Descending,
        schreyer: Schreyer::new([(Monomial::new([0, 1, 1]).unwrap(), 0), (Monomial::one(), 0)], TermOverPosition::Ascending)
    ]
);
