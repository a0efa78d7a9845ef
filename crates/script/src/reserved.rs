//! The names that other languages keep for themselves.

use crate::format::Format;

/// Singular 4.4's `reservedNameList()`, and the names that its standard library defines.
pub(super) const SINGULAR: &str = "\
    ASSUME Current ERROR Float GCD IN LIB NF QQ RETURN Standard TRACE Top ZZ alias align and apply attrib \
    bareiss basering betti bigint bigintmat bigintvec bracket branchTo break breakpoint char char_series \
    charstr chinrem cleardenom close coef coeffs continue contract convhull create_ring cring crossprod \
    datetime dbprint def defined deg degBound degree delete denominator det diff dim div division dump \
    echo eliminate else envelope eval example execute exit export exportto extgcd facstd factmodd \
    factorize farey fetch fglm fglmquot find finduni for forif fprintf freemodule fres frwalk gcd gen \
    getdump groebner help highcorner hilb hilbRing homog hres ideal if imap impart importfrom indepSet \
    insert int interpolation interred intersect intmat intvec jacob janet jet kbase keepring kernel kill \
    killattrib koszul kres laguerre lead leadcoef leadexp leadmonom lift liftstd link list listvar load \
    lres ludecomp luinverse lusolve map matrix max maxideal memory min minbase minor minpoly minres mod \
    module modulo monitor monomial mpresmat mres mres_map mstd mult multBound multiplicity nameof names \
    nc_algebra ncalgebra ncols newline newstruct noether not npars nres nrows number numerator nvars open \
    oppose opposite option or ord ordstr package pagewidth par par2varRing parameter pardeg parstr pause \
    poly polyBucket preimage prime primefactors print printf printlevel proc prune prune_map pyobject \
    qhweight qrds qring qslimgb quit quot quote quotient quotient1 quotient2 quotient3 quotient4 quotient5 \
    quotientList random rank read reduce regularity repart res reservedName reservedNameList resolution \
    restart resultant return rightstd ring ring_list ringlist rtimer rvar sba setring short simplex \
    simplify size slimgb smatrix sortvec sprintf sqrfree sres status std stdfglm stdhilb string subst \
    system syz tensor test timer trace transpose twostd type typeof univariate uressolve vandermonde var \
    variables varstr vdim vector verbose voice waitall waitfirst wedge weight weightKB while whileif write";

/// The protected symbols of Macaulay2 1.21 that are short or in lower case.
const MACAULAY2: &str = "\
    BKZ Bag Beta Body CC Date Down End Ext Fano File GF GLex GTZ HH Heft Hom Join Keep Key LLL Left Lex \
    List NTL Name Net OO Proj QQ RR RRi Ring SVD Set Sort Spec Sum TEST Task Test Time Tor Trim Type URL \
    Undo Up Wrap ZZ about abs acos acosh acot acoth adjoint agm alarm all ambient ancestor ancestors and \
    ann antipode any append apply apropos argument ascii asin asinh ass assert atan atan2 atanh autoload \
    basis benchmark betti between binomial borel break cache capture catch ceiling char check chi class \
    clean close code codim coimage coker cokernel columnate combine commonest comodule complete compose \
    compress conductor cone conjugate content continue contract copy copyright cos cosh cot coth cover csc \
    csch dd debug decompose default degree degrees delete demark depth describe det diameter diff dim \
    dismiss do doc document drop dual edit eint elements eliminate else end endl entries erase erf erfc \
    error euler eulers even examples exec exit exp expm1 exponents export extend factor false first \
    firstkey flatten flip floor flush fold for fork format formation frac fraction frames from gb gcd \
    genera generator gens genus get getc getenv global gramm hash heft height help hermite hh hold \
    homology hooks html hypertext id ideal idealizer identity if ii image in index indices infinity info \
    input insert instance instances integrate intersect interval inverse isc iterator jacobian join ker \
    kernel keys kill koszul last lcm left length lift liftable lines list lngamma load local localize \
    locate log log1p lookup map match matrix max member memoize merge method methods midpoint min mingens \
    mingle minors minprimes minus mkdir mod module modulo monoid monomials multidoc mutable nanosleep \
    needs net new newline next nextkey norm not null number numcols numerator numeric numgens numrows odd \
    oeis of on oo ooo oooo options or order override pack package pad pager pairs parent part partition \
    parts pdim peek pfaffians pi pivots plus poincare polarize poly position positions power powermod \
    precision preimage prepend pretty print printerr product profile promote protect prune quit quotient \
    radical random rank read readlink realpath regex relations remainder remove replace res reshape \
    restart resultant return reverse right ring roots rotate round rsort run same saturate scan schedule \
    sec sech select separate sequence set setup sheaf shield show sin sinh size size2 sleep solve sort \
    source span splice sqrt stack status stderr stdio step sub sublists submatrix subscript subsets \
    substring subtable sum super support switch symbol synonym syz table take tally tan tanh target tensor \
    terms tests tex then throw time times timing to toCC toRR top trace transpose trim true truncate try \
    tutorial ultimate unbag uncurry uniform unique unstack use utf8 utf8check value values variety vars \
    vector version wait when while width wikipedia wrap xor youngest zero zeta";

const MATHEMATICA: &str = "C D E I K N O Do Dt GCD If Im In LCM On Or Pi Re Up Log2 Log10";

/// The names that the results in `format` use up, so that no variable may have them.
pub(super) fn result_names(format: Format) -> &'static [&'static str] {
    match format {
        Format::Mathematica => &[],
        _ => {
            &["syzygies", "gbasis", "trimmed", "result", "cofactors", "problem", "modulus", "gen", "R0", "Q0"]
        }
    }
}

pub(super) fn is_reserved(format: Format, name: &str) -> bool {
    let listed = |list: &str| list.split(' ').any(|word| word == name);
    // These two have thousands of names, which are English words.
    let word = name.bytes().all(|byte| byte.is_ascii_alphabetic()) && name.contains(char::is_lowercase);
    let capital = name.starts_with(char::is_uppercase);
    match format {
        Format::Singular => listed(SINGULAR),
        Format::Macaulay2 => {
            listed(MACAULAY2) || (word && name.len() > if name.contains(char::is_uppercase) { 4 } else { 9 })
        }
        Format::Mathematica => listed(MATHEMATICA) || (word && capital && name.len() > 2),
        Format::Form | Format::Latex | Format::Json => false,
    }
}
