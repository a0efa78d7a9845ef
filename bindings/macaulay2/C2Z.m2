newPackage(
    "C2Z",
    Version => "0.1.0",
    Authors => {{Name => "The c2z developers"}},
    Headline => "syzygies, Groebner bases and free resolutions by the program c2z",
    Keywords => {"Interfaces"}
    )

export {"c2zSyz", "c2zGB", "c2zRes", "c2zBetti", "Flags"}

-- The ring as text. c2z gets made-up names for all variables and parameters, so that their own can be anything.

names = (stem, count) -> apply(count, i -> stem | toString(i + 1))
joined = (separator, texts) -> concatenate between(separator, texts)

polynomialText = (f, variables, scalarText) -> (
    termText := (exponents, coefficient) -> concatenate("(", scalarText coefficient, ")",
        apply(#exponents, i -> if exponents#i > 0 then ("*", variables#i, "^", toString exponents#i)));
    if f == 0 then "0" else joined("+", termText \ listForm f))

-- The text of a field, its parameters, and a function that gives the text of an element.
describeField = K -> (
    if K === QQ or K === ZZ then return ("QQ", {}, toString);
    if instance(K, QuotientRing) and ambient K === ZZ and isPrime char K
    then return ("ZZ/" | toString char K, {}, c -> toString lift(c, ZZ));
    isFraction := instance(K, FractionField);
    if not (isFraction or instance(K, GaloisField) or instance(K, PolynomialRing) and numgens K == 0)
    then error "c2z: the coefficients must be exact, and a field";
    -- What the field is made from: a polynomial ring, or its quotient by one polynomial.
    below := if instance(K, GaloisField) then ambient K else last K.baseRings;
    P := if instance(below, QuotientRing) then ambient below else below;
    if not instance(P, PolynomialRing) or isFraction and P =!= below
    then error "c2z: this field of fractions is not one of a polynomial ring";
    (groundText, groundParameters, scalarText) := describeField coefficientRing P;
    if #groundParameters > 0 then error "c2z: the field must be one step above QQ or ZZ/p";
    parameters := names("zp", numgens P);
    text := f -> polynomialText(f, parameters, scalarText);
    ringText := groundText | "[" | joined(",", parameters) | "]";
    if isFraction
    then ("frac(" | ringText | ")", gens K, c -> "(" | text numerator c | ")/(" | text denominator c | ")")
    else ("toField(" | ringText | "/(" | joined(",", text \ (ideal below)_*) | "))",
        apply(gens below, a -> promote(a, K)), c -> text lift(lift(c, below), P)))

checkRing = R -> (
    if not (instance(R, PolynomialRing) or instance(R, QuotientRing)) or numgens R == 0
    then error "c2z: expected a polynomial ring or a quotient of one";
    if not isCommutative R then error "c2z: the ring must be commutative";
    F := first flattenRing R;
    P := ambient F;
    if not isField coefficientRing P then error "c2z: the coefficients must be exact, and a field";
    if (options P).Inverses or not all(gens P, x -> x > 1_P) then error "c2z: the monomial order must be global")

-- The weights of the variables in which whatever is homogeneous in R is homogeneous.
weightsOf = R -> (
    h := heft R;
    if h === null then toList(numgens R : 1) else apply(degrees R, d -> sum(h, d, times)))

-- Only a Groebner basis depends on the order. All else needs the grading.
problemText = (m, keepsOrder) -> (
    (F, P) := (ring m, ambient ring m);
    (fieldText, parameters, scalarText) := describeField coefficientRing P;
    variables := names("zv", numgens P);
    text := f -> polynomialText(lift(f, P), variables, scalarText);
    option := if keepsOrder then MonomialOrder => toList (options P).MonomialOrder else Degrees => weightsOf P;
    concatenate("R = ", fieldText, "[", joined(",", variables), ", ", toString option, "]",
        if F =!= P then ("/(", joined(",", text \ (ideal F)_*), ")"), "\n",
        "m = matrix(R, {", joined(",", apply(entries m, row -> ("{", joined(",", text \ row), "}"))), "})\n"))

-- What a command of c2z prints.
output = (command, problem) -> (
    (given, answer, messages) := apply(3 : null, i -> temporaryFileName());
    given << problem << close;
    quoted := name -> " '" | name | "' ";
    status := run concatenate("c2z ", command, quoted given, ">", quoted answer, "2>", quoted messages);
    (printed, told) := (get answer, get messages);
    scan({given, answer, messages}, removeFile);
    if status != 0 then error("c2z: " | told);
    if gbTrace > 0 then stderr << told;
    printed)

-- The JSON of a command on a matrix over a flat ring, as a hash table. A vector is a list of pairs (position, entry).
ask = (command, m, keepsOrder) -> (
    F := ring m;
    json := output(command | " --format json --sparse", problemText(m, keepsOrder));
    json = replace("\"(variables|relations)\": \\[[^\\]]*\\],", "", json);
    json = replace("\"([0-9]+)\": \"([^\"]*)\"", "(\\1,\\2)", json);
    json = replace("\\]", "}", replace("\\[", "{", replace("\":", "\" =>", json)));
    K := coefficientRing ambient F;
    parameters := apply((describeField K)#1, a -> promote(a, K));
    evaluate := (arguments, text, given) -> (value concatenate("(", joined(",", arguments), ") -> ", text)) toSequence given;
    -- Each product costs the interpreter microseconds, so each monomial is multiplied out only once.
    monomial := "zv[0-9^]+(\\*zv[0-9^]+)*";
    texts := unique select(monomial, json);
    known := hashTable apply(texts, evaluate(names("zv", numgens F), ("{", joined(",", texts), "}"), gens F), identity);
    hashTable evaluate({"zk"} | names("zp", #parameters), replace(monomial, "zk#\"$&\"", json), {known} | parameters))

-- The map to a free module whose columns are these vectors, with the degrees that make it homogeneous if any do.
mapTo = (target', vectors) -> (
    F := ring target';
    cells := flatten apply(#vectors, j -> apply(vectors#j, (i, entry) -> (i - 1, j) => promote(entry, F)));
    if #cells == 0 then map(target', F^(#vectors), 0) else map(target', , map(F^(rank target'), F^(#vectors), cells)))

-- Applies `work` to m over the flattened ring. It also gets the function that takes a matrix back.
overFlatRing = (m, work) -> (
    checkRing ring m;
    if not (isFreeModule source m and isFreeModule target m) then error "c2z: expected a map of free modules";
    (F, flat) := flattenRing ring m;
    if F === ring m then work(m, identity) else work(flat m, n -> flat^-1 n))

isEmptyMatrix = m -> numRows m == 0 or numColumns m == 0
presented = M -> if instance(M, Ideal) then gens M else if instance(M, Module) then presentation M else M

-- Over a quotient ring a resolution may never end, so it stops where Macaulay2's own does.
resolutionFlags = (F, settings) -> (
    limit := if settings.LengthLimit === infinity and F =!= ambient F then numgens F + 1 else settings.LengthLimit;
    (if limit === infinity then " " else " --length " | toString limit | " ") | settings.Flags)

c2zSyz = method(Options => {Flags => ""})
c2zSyz Ideal := settings -> I -> c2zSyz(gens I, settings)
c2zSyz Matrix := settings -> m -> overFlatRing(m, (flat, back) -> (
        if isEmptyMatrix m then return id_(source m);
        map(source m, , back mapTo(source flat, (ask("syz " | settings.Flags, flat, false))#"syzygies"))))

c2zGB = method(Options => {Flags => ""})
c2zGB Ideal := settings -> I -> c2zGB(gens I, settings)
c2zGB Matrix := settings -> m -> overFlatRing(m, (flat, back) -> (
        if isEmptyMatrix m then return gb m;
        forceGB map(target m, , back mapTo(target flat, (ask("gb " | settings.Flags, flat, true))#"basis"))))

c2zRes = method(Options => {LengthLimit => infinity, Flags => ""})
c2zRes Ideal := c2zRes Module := settings -> M -> c2zRes(presented M, settings)
c2zRes Matrix := settings -> m -> overFlatRing(m, (flat, back) -> (
        F := ring flat;
        found := if isEmptyMatrix m then hashTable {"steps" => {}, "components" => toList(1 .. numRows m)}
        else ask("res" | resolutionFlags(F, settings), flat, false);
        free := F^(-apply(found#"components", i -> (degrees target flat)#(i - 1)));
        steps := apply(if #found#"steps" == 0 then {{}} else found#"steps", vectors -> (
                differential := mapTo(free, vectors);
                free = source differential;
                back differential));
        -- Complexes have taken the place of chain complexes in later versions.
        (value if isGlobalSymbol "chainComplex" then "chainComplex" else "complex") steps))

c2zBetti = method(Options => options c2zRes)
c2zBetti Ideal := c2zBetti Module := settings -> M -> c2zBetti(presented M, settings)
c2zBetti Matrix := settings -> m -> overFlatRing(m, (flat, back) -> (
        F := ring flat;
        if not isHomogeneous m or heft F === null then error "c2z: a Betti table needs homogeneous input and a positive grading";
        -- The tally of a finer grading needs the maps.
        if isEmptyMatrix m or degreeLength F > 1 or heft F != {1} then return betti c2zRes(m, settings);
        shifts := flatten degrees target flat;
        lowest := min shifts;
        flags := " --shifts " | joined(",", apply(shifts, d -> toString(d - lowest))) | resolutionFlags(F, settings);
        found := ask("betti" | flags, flat, false);
        if found#"weights" != weightsOf F then return betti c2zRes(m, settings);
        new BettiTally from apply(found#"betti", entry -> (entry#0, {entry#1 + lowest}, entry#1 + lowest) => entry#2)))

beginDocumentation()

doc ///
Node
  Key
    C2Z
  Headline
    syzygies, Groebner bases and free resolutions by the program c2z
  Description
    Text
      The program c2z must be on the path. The ring goes to it whole, with its parameters, minimal polynomial,
      quotient, order and weights. It must be commutative, with a global order and a field of exact coefficients.

      Over the rationals and with parameters an answer may rest on random primes. {\tt gbTrace = 1} shows c2z's
      summary, which then says "probable", and {\tt Flags => "--certify"} asks for a proof.
  Subnodes
    c2zSyz
    c2zGB
    c2zRes
    c2zBetti
    Flags
Node
  Key
    c2zSyz
    (c2zSyz, Matrix)
    (c2zSyz, Ideal)
  Headline
    irredundant generators of the syzygies
  Usage
    c2zSyz m
  Inputs
    m:Matrix
  Outputs
    :Matrix
      whose image is the kernel of m; it is homogeneous if m is
  Description
    Example
      R = QQ[x,y,z,w];
      m = gens minors(2, matrix {{x,y,z}, {y,z,w}})
      c2zSyz m
Node
  Key
    c2zGB
    (c2zGB, Matrix)
    (c2zGB, Ideal)
  Headline
    the reduced Groebner basis
  Usage
    c2zGB I
  Inputs
    I:{Ideal, Matrix}
  Outputs
    :GroebnerBasis
  Description
    Example
      R = QQ[x,y, MonomialOrder => Lex];
      gens c2zGB ideal(x^2+y^2-1, x*y-1)
Node
  Key
    c2zRes
    (c2zRes, Matrix)
    (c2zRes, Ideal)
    (c2zRes, Module)
    [c2zRes, LengthLimit]
  Headline
    a minimal free resolution
  Usage
    c2zRes M
  Inputs
    M:{Module, Ideal, Matrix}
      an ideal or a matrix stands for its cokernel
    LengthLimit => ZZ
      the most steps
  Outputs
    :
      a resolution, which is minimal if M is homogeneous and else irredundant
  Description
    Example
      R = ZZ/101[x,y,z];
      (c2zRes ideal vars R).dd
Node
  Key
    c2zBetti
    (c2zBetti, Matrix)
    (c2zBetti, Ideal)
    (c2zBetti, Module)
    [c2zBetti, LengthLimit]
  Headline
    the graded Betti numbers
  Usage
    c2zBetti M
  Inputs
    M:{Module, Ideal, Matrix}
      homogeneous; an ideal or a matrix stands for its cokernel
    LengthLimit => ZZ
      the most steps
  Outputs
    :BettiTally
  Description
    Example
      R = ZZ/101[x,y,z,w];
      c2zBetti minors(2, matrix {{x,y,z}, {y,z,w}})
Node
  Key
    Flags
    [c2zSyz, Flags]
    [c2zGB, Flags]
    [c2zRes, Flags]
    [c2zBetti, Flags]
  Headline
    more flags for the program
  Description
    Example
      R = QQ[x,y];
      c2zSyz(ideal(x^2-y, x*y-1, y^3), Flags => "--fewest --certify")
///
