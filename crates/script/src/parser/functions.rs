//! The one table of the functions that scripts call, for all languages.
//!
//! It is a whitelist. A function is evaluated only if it is a [`Function::Builds`] or a [`Function::Computes`],
//! and a call is passed over only
//! if the table says what it does.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::code::{Build, Count, Gather, Meaning, Op, Operation};
use crate::lexer::Dialect;
use crate::lexer::Dialect::{Macaulay2, Mathematica, Plain, Singular};
use crate::reserved;
use Function::{
    Basis, Builds, BuildsUnevaluated, ChangesAnything, Computes, FillsArguments, GivesRing, Harmless,
    Question, RunsText, Syzygies,
};

/// What a function means for the problem of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    /// It builds input, and c2z evaluates it.
    Builds(Call),
    /// c2z evaluates it too, but its value is a polynomial unless an argument is more.
    Computes(Call),
    /// It builds an ideal or a matrix that c2z does not evaluate.
    BuildsUnevaluated,
    /// It asks for the syzygies of its argument, which is therefore the problem.
    Syzygies,
    /// It asks another question about its first argument, such as for a resolution.
    Question,
    /// It gives other generators of the same ideal or module.
    Basis,
    /// It gives a result that is no new problem.
    Result,
    /// The same, and it also assigns to its arguments from this position on.
    FillsArguments(usize),
    /// It changes nothing, and gives neither generators nor a ring.
    Harmless,
    /// It changes nothing, but may give a ring.
    GivesRing,
    /// It runs another file or a string.
    RunsText,
    /// It may change any name, and the ring.
    ChangesAnything,
}

/// How a call is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Call {
    /// It returns its argument.
    Same,
    /// It is one step on one argument.
    Unary(Op),
    Fraction,
    Gather(Gather),
    /// Singular's `matrix(x)` and `matrix(x, rows, columns)`.
    Matrix,
    /// Singular's `imap(r, x)` and `fetch(r, x)`.
    FromRing,
    /// Macaulay2's `ideal`, which takes lists and matrices apart.
    Entries,
    /// Macaulay2's `monomialIdeal`.
    MonomialIdeal,
    /// Macaulay2's `matrix(rows)` and `matrix(R, rows)`.
    Rows,
    /// Macaulay2's `map(R^2, R^3, rows)`.
    FreeMap,
    /// Macaulay2's `sum` and `product`, of a list or of a function's values.
    Fold(Build),
    /// Macaulay2's `flatten`.
    Flatten,
    /// It has integers, variables or rings among its arguments.
    Typed(Typed),
}

/// The functions that `typed_calls` reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typed {
    Jacobian,
    Derivative,
    Homogenize,
    Substitute,
    Minors,
    /// Singular's `maxideal(d)` and Macaulay2's `basis(d, R)`.
    Monomials,
    /// Macaulay2's `vars R`.
    Variables,
    /// Singular's `var(i)`.
    Variable,
    /// Singular's `nvars(r)`.
    VariableCount,
    /// Macaulay2's `numgens` also counts the variables of a ring.
    Count(Count),
    Operation(Operation),
    /// Macaulay2's `submatrix(m, rows, columns)`.
    Submatrix,
    Generic,
    GenericSymmetric,
    GenericSkew,
    /// Macaulay2's `apply(n, i -> ..)`.
    Apply,
    Pfaffians,
    /// Singular's `simplify(i, flags)`.
    Simplify,
}

/// A later row overrides an earlier one.
const TABLE: &[(Dialect, Function, &str)] = &[
    (Singular, Harmless, reserved::SINGULAR),
    (Singular, Harmless, "show showrecursive pmat tst_init tst_status tst_ignore"),
    (Singular, Builds(Call::Same), "poly number bigint"),
    (Singular, Builds(Call::Gather(Gather::Ideal)), "ideal"),
    (Singular, Builds(Call::Gather(Gather::Module)), "module"),
    (Singular, Builds(Call::Matrix), "matrix"),
    (Singular, Builds(Call::Unary(Op::Transpose)), "transpose"),
    (Singular, Builds(Call::Typed(Typed::Jacobian)), "jacob"),
    (Singular, Builds(Call::Typed(Typed::Minors)), "minor"),
    (Singular, Builds(Call::Typed(Typed::Monomials)), "maxideal"),
    (Singular, Computes(Call::Typed(Typed::Derivative)), "diff"),
    (Singular, Computes(Call::Typed(Typed::Homogenize)), "homog"),
    (Singular, Computes(Call::Typed(Typed::Substitute)), "subst"),
    (Singular, Computes(Call::Typed(Typed::Variable)), "var"),
    (Singular, Computes(Call::Typed(Typed::VariableCount)), "nvars"),
    (Singular, Computes(Call::Unary(Op::Build(Build::Determinant))), "det"),
    (Singular, Builds(Call::Typed(Typed::Simplify)), "simplify"),
    (Singular, Computes(Call::Typed(Typed::Count(Count::NonzeroGenerators))), "size"),
    (Singular, Computes(Call::Typed(Typed::Count(Count::Generators))), "ncols"),
    (Singular, Computes(Call::Typed(Typed::Count(Count::Rows))), "nrows"),
    (Singular, Builds(Call::Typed(Typed::Operation(Operation::Intersect))), "intersect"),
    (Singular, Builds(Call::Typed(Typed::Operation(Operation::Quotient))), "quotient"),
    (Singular, Builds(Call::Typed(Typed::Operation(Operation::Saturate))), "sat"),
    (Singular, Builds(Call::Typed(Typed::Operation(Operation::Eliminate))), "eliminate"),
    (Singular, Builds(Call::FromRing), "imap fetch"),
    (
        Singular,
        BuildsUnevaluated,
        "jet preimage kernel koszul wedge \
         tensor freemodule coeffs coef contract variables prune radical cyclic concat dsum flatten \
         submat compress genericmat symmat skewmat unitmat randomid randommat sparseid normalize",
    ),
    (Singular, Syzygies, "syz modSyz nfmodSyz"),
    (Singular, Question, "res mres nres sres lres fres kres hres"),
    (Singular, Basis, "std groebner slimgb sba stdfglm stdhilb modStd interred minbase"),
    (Singular, Function::Result, "minres division betti mstd fglm kbase lead reduce NF"),
    (Singular, FillsArguments(1), "liftstd prune_map"),
    (Singular, FillsArguments(2), "lift modulo mres_map"),
    (Singular, RunsText, "execute getdump"),
    (
        Singular,
        ChangesAnything,
        "ring qring setring keepring minpoly noether export exportto importfrom alias",
    ),
    // The procedures of Singular's libraries that keep their ring, or copy names into the caller's.
    (
        Singular,
        ChangesAnything,
        "defring defrings defringp changechar changeord changevar extendring fetchall imapall mapall katsura \
         cgs lft_vf awalk1 awalk2 frandwalk fwalk gwalk prwalk pwalk rwalk twalk orbit_variety \
         rel_orbit_variety relative_orbit_variety",
    ),
    (Macaulay2, Builds(Call::Unary(Op::Build(Build::As(Meaning::Span)))), "image module"),
    (Macaulay2, Builds(Call::Unary(Op::Build(Build::As(Meaning::Matrix)))), "gens generators"),
    (Macaulay2, Builds(Call::Unary(Op::Build(Build::As(Meaning::Cokernel)))), "coker cokernel"),
    (Macaulay2, Builds(Call::Unary(Op::Build(Build::Presentation))), "presentation relations"),
    (Macaulay2, Builds(Call::Typed(Typed::Jacobian)), "jacobian"),
    (Macaulay2, Builds(Call::Typed(Typed::Minors)), "minors"),
    (Macaulay2, Builds(Call::Typed(Typed::Pfaffians)), "pfaffians"),
    (Macaulay2, Builds(Call::Typed(Typed::Monomials)), "basis"),
    (Macaulay2, Builds(Call::Typed(Typed::Variables)), "vars"),
    (Macaulay2, Builds(Call::Typed(Typed::Generic)), "genericMatrix"),
    (Macaulay2, Builds(Call::Typed(Typed::GenericSymmetric)), "genericSymmetricMatrix"),
    (Macaulay2, Builds(Call::Typed(Typed::GenericSkew)), "genericSkewMatrix"),
    (Macaulay2, Computes(Call::Typed(Typed::Derivative)), "diff"),
    (Macaulay2, Computes(Call::Typed(Typed::Homogenize)), "homogenize"),
    (Macaulay2, Computes(Call::Typed(Typed::Substitute)), "sub substitute"),
    (Macaulay2, Builds(Call::Typed(Typed::Operation(Operation::Intersect))), "intersect"),
    (Macaulay2, Builds(Call::Typed(Typed::Operation(Operation::Quotient))), "quotient"),
    (Macaulay2, Builds(Call::Typed(Typed::Operation(Operation::Saturate))), "saturate"),
    (Macaulay2, Builds(Call::Typed(Typed::Operation(Operation::Eliminate))), "eliminate"),
    (Macaulay2, Builds(Call::Typed(Typed::Submatrix)), "submatrix"),
    (Macaulay2, Builds(Call::Entries), "ideal"),
    (Macaulay2, Builds(Call::MonomialIdeal), "monomialIdeal"),
    (Macaulay2, Builds(Call::Rows), "matrix"),
    (Macaulay2, Builds(Call::FreeMap), "map"),
    (Macaulay2, Builds(Call::Unary(Op::Column)), "vector"),
    (Macaulay2, Builds(Call::Unary(Op::Transpose)), "transpose"),
    (
        Macaulay2,
        BuildsUnevaluated,
        "random comodule promote lift contract radical annihilator ann koszul exteriorPower \
         symmetricPower diagonalMatrix mutableMatrix compress dual prune minimalPresentation fittingIdeal \
         monomialCurveIdeal truncate subquotient directSum reshape monomials selectInSubring Hom Ext Tor",
    ),
    (Macaulay2, Syzygies, "syz ker kernel"),
    (Macaulay2, Question, "res resolution freeResolution minimalBetti"),
    (Macaulay2, Basis, "gb groebnerBasis mingens trim"),
    (Macaulay2, Function::Result, "betti modulo leadTerm getChangeMatrix quotientRemainder homology"),
    (
        Macaulay2,
        Harmless,
        "print printerr peek net toString toExternalString describe tex texMath netList concatenate format \
         assert error time timing elapsedTime elapsedTiming cpuTime currentTime benchmark needsPackage \
         loadPackage setRandomSeed help viewHelp collectGarbage run get close openOut flush class instance dim \
         codim degree degrees genus genera rank length regularity \
         pdim depth char hilbertSeries hilbertPolynomial hilbertFunction reduceHilbert poincare multidegree \
         isHomogeneous isPrime isPrimary isSubset isIdeal isWellDefined isField isInjective isSurjective det \
         determinant trace factor gcd lcm binomial max min abs floor ceiling even odd size terms exponents \
         support leadMonomial leadCoefficient coefficient coefficients entries toList toSequence \
         scan select all any table tally sort rsort reverse unique append prepend join take drop \
         subsets positions member decompose minimalPrimes associatedPrimes primaryDecomposition coefficientRing",
    ),
    (Macaulay2, Computes(Call::Unary(Op::Build(Build::Determinant))), "det determinant"),
    (Macaulay2, Computes(Call::Typed(Typed::Count(Count::Generators))), "numgens numcols numColumns"),
    (Macaulay2, Computes(Call::Typed(Typed::Count(Count::Rows))), "numrows numRows"),
    (Macaulay2, Computes(Call::Typed(Typed::Apply)), "apply"),
    (Macaulay2, Computes(Call::Fold(Build::Sum)), "sum"),
    (Macaulay2, Computes(Call::Fold(Build::Product)), "product"),
    (Macaulay2, Computes(Call::Flatten), "flatten"),
    (Macaulay2, GivesRing, "ring ambient source target first last"),
    (Macaulay2, RunsText, "load input needs value"),
    (Mathematica, Builds(Call::Same), "Expand"),
    (Mathematica, Builds(Call::Fraction), "Rational Fraction"),
    (Mathematica, Builds(Call::Unary(Op::Transpose)), "Transpose"),
    (Plain, Builds(Call::Same), "Integer S expand"),
    (Plain, Builds(Call::Unary(Op::NestedRows)), "Matrix ImmutableMatrix"),
    (Plain, Computes(Call::Typed(Typed::Derivative)), "diff derivative"),
    (Plain, Builds(Call::Fraction), "Rational Fraction"),
    (Plain, Builds(Call::Gather(Gather::Ideal)), "ideal Ideal"),
];

impl Function {
    pub fn named(name: &str, dialect: Dialect) -> Option<Self> {
        // One map for each dialect, so that a run pays only for the one that it reads.
        static BY_NAME: [LazyLock<FxHashMap<&str, Function>>; 4] = [
            LazyLock::new(|| functions_of(Plain)),
            LazyLock::new(|| functions_of(Singular)),
            LazyLock::new(|| functions_of(Macaulay2)),
            LazyLock::new(|| functions_of(Mathematica)),
        ];
        BY_NAME[dialect as usize].get(name).copied()
    }

    /// Whether its value is an ideal, a module or a matrix that may be a problem.
    pub fn gives_generators(self) -> bool {
        matches!(self, BuildsUnevaluated | Builds(_))
    }

    /// Whether its value answers a question, so that nothing made from it is a problem either.
    pub fn gives_answer(self) -> bool {
        matches!(self, Syzygies | Question | FillsArguments(_) | Self::Result)
    }
}

fn functions_of(dialect: Dialect) -> FxHashMap<&'static str, Function> {
    let rows = TABLE.iter().filter(|(language, ..)| *language == dialect);
    rows.flat_map(|&(_, function, names)| names.split(' ').map(move |name| (name, function))).collect()
}
