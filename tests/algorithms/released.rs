//! The library as it was released, item by item. This file only grows: if it stops compiling, so does a user's
//! program. It stands in for cargo-semver-checks, which does not follow a re-export into another crate.

#![allow(clippy::type_complexity)]

use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use c2z::field::{
    Algebraic, BaseField, Evaluate, Extension, ExtensionBase, ExtensionError, Image, ImageError,
    ModulusError, Pivots, Random, Rational, RationalFunction, RationalFunctions, Ratios, Row, SparseRow,
};
use c2z::order::{
    Block, GradedLex, MatrixOrder, PositionOverTerm, RevLex, Schreyer, TermOverPosition, Weighted,
};
use c2z::{
    Algorithm, Cancellation, Certainty, Completeness, Criteria, Error, Field, GrevLex, GroebnerBasis, Lex,
    ModuleOrder, Monomial, MonomialOrder, Options, PrimeField, Progress, Rationals, RawSyzygies, Result,
    Ring, Statistics, Syzygies, Trimmed, Vector, Verdict,
};

fn is_value<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_plain<T: Clone + Debug + PartialEq + Send + Sync + UnwindSafe + RefUnwindSafe + 'static>() {}
fn is_word<T: Copy + Eq + Hash + Debug + Send + Sync>() {}
fn is_error<T: std::error::Error + Clone + Eq + Send + Sync>() {}
fn is_order<T: MonomialOrder>() {}
fn is_module_order<T: ModuleOrder>() {}
fn is_field<T: Field>() {}
fn is_base<T: BaseField + ExtensionBase>() {}

/// With no bounds beyond the released ones.
#[allow(dead_code)]
fn ring_methods<F: Field, O, M>() {
    type List<F> = [Vector<F>];
    let _: fn(&Ring<F, O, M>, PositionOverTerm) -> Ring<F, O, PositionOverTerm> = Ring::with_module_order;
    let _: fn(&Ring<F, O, M>, &List<F>) -> Result<Ring<F, O, M>> = Ring::quotient;
    let _: fn(&Ring<F, O, M>) -> &F = Ring::field;
    let _: fn(&Ring<F, O, M>) -> &[String] = Ring::variables;
    let _: fn(&Ring<F, O, M>, Vec<(F::Element, Monomial, usize)>) -> Result<Vector<F>> = Ring::vector;
    let _: fn(&Ring<F, O, M>, &Ring<F, Lex>, &Vector<F>) -> Result<Vector<F>> = Ring::adopt;
    let _: [fn(&Ring<F, O, M>, &Vector<F>, &Vector<F>) -> Result<Vector<F>>; 3] =
        [Ring::add, Ring::sub, Ring::mul];
    let _: fn(&Ring<F, O, M>, &Vector<F>, &List<F>) -> Result<Vector<F>> = Ring::combine;
    let _: fn(&Ring<F, O, M>, &str) -> Result<Vector<F>> = Ring::parse;
    let _: fn(&Ring<F, O, M>, &str) -> Result<Vec<Vector<F>>> = Ring::parse_list;
    let _: fn(&Ring<F, O, M>, &Vector<F>) -> String = Ring::display;
    let _: fn(&Ring<F, O, M>, &List<F>) -> Result<Syzygies<F>> = Ring::syzygies;
    let _: fn(&Ring<F, O, M>, &List<F>, &Options) -> Result<Syzygies<F>> = Ring::syzygies_with;
    let _: fn(&Ring<F, O, M>, &List<F>, &Options) -> Result<RawSyzygies<F>> = Ring::raw_syzygies;
    let _: fn(&Ring<F, O, M>, &List<F>) -> Result<GroebnerBasis<F>> = Ring::groebner_basis;
    let _: fn(&Ring<F, O, M>, &List<F>, &Options) -> Result<GroebnerBasis<F>> = Ring::groebner_basis_with;
    let _: fn(&Ring<F, O, M>, &List<F>) -> Result<Trimmed> = Ring::trim;
    let _: fn(&Ring<F, O, M>, &List<F>, &Options) -> Result<Trimmed> = Ring::trim_with;
    let _: fn(&Ring<F, O, M>, &List<F>, &List<F>) -> Result<Vec<Option<Vector<F>>>> = Ring::lift;
    let _: fn(&Ring<F, O, M>, &List<F>, &List<F>, &Options) -> Result<Vec<Option<Vector<F>>>> =
        Ring::lift_with;
    let _: fn(&Ring<F, O, M>, &List<F>, &List<F>) -> Result<Verdict<F>> = Ring::verify;
    let _: fn(&Ring<F, O, M>, &List<F>, &List<F>, &Options) -> Result<Verdict<F>> = Ring::verify_with;
    let _: fn(&Vector<F>) -> (bool, Option<u64>, Vector<F>) = |v| (v.is_zero(), v.degree(), v.entry(0));
    let _: fn(&Vector<F>) -> Vec<(&F::Element, &Monomial, usize)> = |v| v.terms().rev().collect();
}

#[allow(dead_code)]
fn results<F: Field>(
    s: Syzygies<F>,
    r: RawSyzygies<F>,
    g: GroebnerBasis<F>,
    t: Trimmed,
    v: Verdict<F>,
    p: Progress,
) {
    let _: (bool, Vec<Vector<F>>, usize, Completeness, Certainty, Algorithm, Statistics) =
        (s.is_smallest(), s.vectors, s.lower_bound, s.complete, s.irredundant, s.algorithm, s.statistics);
    let _: (Vec<Vector<F>>, Option<Vec<Vector<F>>>, bool, Certainty, Statistics) =
        (r.vectors, r.basis, r.truncated, r.certainty, r.statistics);
    let _: (Vec<Vector<F>>, Certainty, Vec<usize>, Certainty) = (g.vectors, g.certainty, t.kept, t.certainty);
    let _: (Option<usize>, Option<Vector<F>>, Option<usize>) = (v.wrong, v.missing, v.redundant);
    let _: (&'static str, u64, Option<u64>) = (p.stage, p.done, p.total);
    let s = s.statistics;
    let _: [u64; 4] = [s.pairs, s.reductions_to_zero, s.syzygies_before_pruning, s.syzygies_after_pruning];
    let _: [u64; 3] = [s.skipped_by_barrier, s.skipped_by_rewriting, s.skipped_by_cell_complex];
    let _: [u64; 2] = [s.skipped_by_common_factor, s.skipped_by_regular_sequence];
}

#[allow(dead_code)]
fn types_and_traits(_: Image<PrimeField>, _: &Evaluate<'_, PrimeField>, _: Pivots<'_, u64>, _: Row<'_, u64>) {
    let _ = [is_value::<Ring<Rationals>>, is_value::<Options>, is_value::<Cancellation>, is_value::<Random>];
    let _ = [is_value::<Syzygies<Rationals>>, is_value::<RawSyzygies<Rationals>>, is_value::<Trimmed>];
    let _ =
        [is_value::<GroebnerBasis<Rationals>>, is_value::<Verdict<Rationals>>, is_plain::<SparseRow<u64>>];
    let _ =
        [is_plain::<Vector<Rationals>>, is_plain::<Monomial>, is_plain::<Statistics>, is_plain::<Progress>];
    let _ = [is_plain::<Algebraic<Rational>>, is_plain::<RationalFunction<u64>>];
    let _ = [is_word::<Algorithm>, is_word::<Criteria>, is_word::<Certainty>, is_word::<Completeness>];
    let _ = [is_error::<Error>, is_error::<ExtensionError>, is_error::<ImageError>, is_error::<ModulusError>];
    let _ = [is_order::<GradedLex>, is_order::<RevLex>, is_order::<Block<Weighted, MatrixOrder>>];
    let _ = [is_order::<Arc<dyn MonomialOrder>>, is_module_order::<Arc<dyn ModuleOrder>>];
    let _ = [is_module_order::<Schreyer>, is_module_order::<TermOverPosition>];
    let _ = [is_field::<RationalFunctions<PrimeField>>, is_field::<Extension<Rationals>>, is_field::<Ratios>];
    let _ = [is_base::<Rationals>, is_base::<PrimeField>];
    let _: fn(&GrevLex, &Monomial, &Monomial) -> Ordering = MonomialOrder::compare;
}

#[test]
fn the_released_options_and_errors_keep_their_meaning() -> Result<()> {
    let (ring, stop) = (Ring::new(Rationals, ["x", "y"], GrevLex)?, Cancellation::default());
    let options = Options::default()
        .algorithm(Algorithm::Auto)
        .criteria(Criteria::default())
        .fewest(false)
        .max_degree(9);
    let options = options.certify(true).seed(1).threads(1).cancellation(stop.clone());
    let options = options.on_progress(|_: &Progress| {}).on_explain(|_: &str| {});
    let found = ring.syzygies_with(&ring.parse_list("x, y")?, &options)?;
    assert_eq!(
        (found.vectors.len(), found.complete.name(), found.irredundant.name()),
        (1, "proved", "proved")
    );
    assert!(matches!(ring.parse("x + q"), Err(Error::Syntax { span, .. }) if span == (4..5)));
    assert!(matches!(Monomial::new([u32::MAX]), Err(Error::Limit(_))));
    assert!(matches!(Error::from(ModulusError::NotPrime(4)), Error::Invalid(_)));
    Ok(())
}
