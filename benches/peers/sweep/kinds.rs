//! One seeded input of each of many kinds, as a script for Singular that declares `input`.

use c2z_field::Random;

use crate::families::{System, joined};

/// What the coefficients of a random polynomial are.
#[derive(Clone, Copy)]
enum Coefficients {
    Small,
    /// Integers of so many digits.
    Long(usize),
    Fractions,
    OneOf(&'static [&'static str]),
}

use Coefficients::{Fractions, Long, OneOf, Small};

/// Random polynomials in `x0`, `x1`, …, each a sum of so many terms with degrees in this range.
#[derive(Clone, Copy)]
struct Shape {
    variables: usize,
    degrees: (u64, u64),
    terms: usize,
    coefficients: Coefficients,
}

fn shape(variables: usize, degrees: (u64, u64), terms: usize, coefficients: Coefficients) -> Shape {
    Shape { variables, degrees, terms, coefficients }
}

struct Drawer(Random);

impl Drawer {
    fn digits(&mut self, count: usize) -> String {
        (0..count).map(|_| char::from(b'1' + self.0.below(9) as u8)).collect()
    }

    fn coefficient(&mut self, kind: Coefficients) -> String {
        match kind {
            Small => format!("{}{}", ["", "-"][self.0.below(2) as usize], 1 + self.0.below(7)),
            Long(digits) => self.digits(digits),
            Fractions => format!("{}/{}", self.digits(12), self.digits(12)),
            OneOf(choices) => choices[self.0.below(choices.len() as u64) as usize].to_owned(),
        }
    }

    /// In the variables from number `first` on.
    fn monomial(&mut self, Shape { variables, degrees: (least, most), .. }: Shape, first: usize) -> String {
        let mut exponents = vec![0; variables];
        for _ in 0..least + self.0.below(most - least + 1) {
            exponents[first + self.0.below((variables - first) as u64) as usize] += 1;
        }
        let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
        powers
            .fold("1".to_owned(), |product, (variable, exponent)| format!("{product}*x{variable}^{exponent}"))
    }

    fn polynomial(&mut self, shape: Shape, first: usize) -> String {
        let term = |_| format!("({})*{}", self.coefficient(shape.coefficients), self.monomial(shape, first));
        joined((0..shape.terms).map(term), "+")
    }

    fn ideal(&mut self, count: usize, shape: Shape) -> String {
        ideal((0..count).map(|_| self.polynomial(shape, 0)))
    }

    /// About one entry in `sparsity` is not zero.
    fn module(&mut self, count: usize, rank: usize, sparsity: u64, shape: Shape) -> String {
        let mut entry =
            || if self.0.below(sparsity) == 0 { self.polynomial(shape, 0) } else { "0".to_owned() };
        let vectors = (0..count).map(|_| format!("[{}]", joined((0..rank).map(|_| entry()), ",")));
        format!("module input = {};", joined(vectors, ",\n"))
    }

    /// A power of each variable is a polynomial in the later ones.
    fn triangular(&mut self, power: u32, shape: Shape) -> String {
        let last = shape.variables - 1;
        let rows = (0..last).map(|at| format!("x{at}^{power}-({})", self.polynomial(shape, at + 1)));
        ideal(rows.chain([format!("x{last}^5-x{last}-1")]))
    }

    /// The first variables stand for polynomials in the last `parameters`, each times `factor`.
    fn graph(&mut self, parameters: usize, factor: &str, shape: Shape) -> String {
        let first = shape.variables - parameters;
        ideal((1..first).map(|at| format!("x{at}-{factor}*({})", self.polynomial(shape, first))))
    }
}

fn ideal(generators: impl Iterator<Item = String>) -> String {
    format!("ideal input = {};", joined(generators, ",\n"))
}

fn ring(field: &str, variables: usize, order: &str) -> String {
    format!("ring r = {field}, ({}), {order};", joined((0..variables).map(|at| format!("x{at}")), ","))
}

/// Name and script of each kind.
pub fn all(seed: u64) -> Vec<(String, String)> {
    let mut draw = Drawer(Random::new(seed));
    let kinds =
        [fields(&mut draw), orders(&mut draw), shapes(&mut draw), modules(&mut draw), named_systems()];
    let script = |(name, ring, input): Kind| (name.to_owned(), format!("{ring}\n{input}\n"));
    kinds.into_iter().flatten().map(script).collect()
}

/// A name, the declaration of a ring, and that of `input`.
type Kind = (&'static str, String, String);

fn fields(draw: &mut Drawer) -> Vec<Kind> {
    const IN_A: Coefficients = OneOf(&["a", "a^2+1", "a-3", "5", "2*a+1"]);
    const POWERS: Coefficients = OneOf(&["a", "a^2", "a^3", "a^5", "a^7", "1"]);
    const TWO: Coefficients = OneOf(&["a", "b", "a*b-2", "3"]);
    const NINE: Coefficients = OneOf(&["a", "b", "c", "d", "e", "f", "g", "h", "k"]);
    let number_field = ring("(0,a)", 4, "dp") + " minpoly = a^3-2;";
    let boolean = draw.ideal(7, shape(10, (0, 2), 6, OneOf(&["1"])));
    let boolean = boolean.replace(';', &joined((0..10).map(|at| format!(",x{at}^2+x{at}")), "")) + ";";
    vec![
        ("boolean", ring("2", 10, "dp"), boolean),
        ("characteristic-two", ring("2", 7, "dp"), draw.ideal(9, shape(7, (2, 2), 20, OneOf(&["1"])))),
        ("large-prime", ring("2147483647", 5, "dp"), draw.ideal(5, shape(5, (0, 2), 25, Long(9)))),
        ("galois", ring("(9,a)", 5, "dp"), draw.ideal(6, shape(5, (0, 2), 5, POWERS))),
        ("galois-graded", ring("(256,a)", 6, "dp"), draw.ideal(9, shape(6, (2, 2), 30, POWERS))),
        ("fractions", ring("0", 3, "dp"), draw.ideal(3, shape(3, (0, 3), 4, Fractions))),
        ("long-coefficients", ring("0", 3, "dp"), draw.ideal(4, shape(3, (2, 2), 6, Long(300)))),
        ("number-field", number_field, draw.ideal(5, shape(4, (2, 2), 4, IN_A))),
        ("parameter-p", ring("(32003,a)", 4, "dp"), draw.ideal(5, shape(4, (2, 2), 4, IN_A))),
        ("two-parameters", ring("(0,a,b)", 3, "dp"), draw.ideal(4, shape(3, (0, 2), 3, TWO))),
        ("nine-parameters", ring("(0,a,b,c,d,e,f,g,h,k)", 3, "dp"), draw.ideal(4, shape(3, (2, 2), 2, NINE))),
    ]
}

fn orders(draw: &mut Drawer) -> Vec<Kind> {
    let blocks = "(wp(3,2,1),dp(3))";
    let eliminating = "(a(0,0,0,0,1,1),dp)";
    vec![
        ("triangular-lex", ring("0", 7, "lp"), draw.triangular(2, shape(7, (0, 2), 3, Small))),
        ("triangular-lex-p", ring("32003", 6, "lp"), draw.triangular(1, shape(6, (0, 3), 3, Small))),
        ("positive-dimension-lex", ring("32003", 5, "lp"), draw.ideal(3, shape(5, (0, 2), 4, Small))),
        ("graded-lex", ring("32003", 5, "Dp"), draw.ideal(4, shape(5, (1, 3), 4, Small))),
        ("weighted-blocks", ring("0", 6, blocks), draw.ideal(4, shape(6, (0, 3), 3, Small))),
        ("weighted-blocks-p", ring("32003", 6, blocks), draw.ideal(4, shape(6, (0, 3), 3, Small))),
        ("implicitization", ring("0", 6, eliminating), draw.graph(2, "1", shape(6, (0, 3), 3, Small))),
        ("rees", ring("32003", 9, "(dp(1),dp)"), draw.graph(3, "x0", shape(9, (3, 3), 2, Small))),
    ]
}

fn shapes(draw: &mut Drawer) -> Vec<Kind> {
    let signs = OneOf(&["1", "-1"]);
    let circles = ring("0", 4, "dp") + " qring q = std(ideal(x0^2+x1^2-1, x2^2+x3^2-1));";
    let quadric = draw.polynomial(shape(6, (2, 2), 20, Small), 0);
    let hypersurface = format!("{} qring q = std(ideal({quadric}));", ring("32003", 6, "dp"));
    let frobenius = ring("5", 3, "dp") + " qring q = std(ideal(x0^3+x1^3+x2^3));";
    let with_factor = |draw: &mut Drawer, shape| {
        let factor = draw.polynomial(shape, 0);
        ideal((0..3).map(|_| format!("({factor})*({})", draw.polynomial(shape, 0))))
    };
    let chain = ideal((1..400).map(|at| format!("x{}-{at}*x{at}^2", at - 1)));
    vec![
        ("linear", ring("0", 70, "dp"), draw.ideal(60, shape(70, (1, 1), 3, Small))),
        ("linear-dense", ring("32003", 40, "dp"), draw.ideal(30, shape(40, (0, 1), 80, Small))),
        ("monomials", ring("0", 12, "dp"), draw.ideal(120, shape(12, (4, 7), 1, OneOf(&["1"])))),
        ("toric", ring("0", 7, "dp"), draw.ideal(7, shape(7, (2, 4), 2, signs))),
        ("high-degree-binomials", ring("32003", 4, "dp"), draw.ideal(3, shape(4, (200, 200), 2, signs))),
        ("univariate", ring("0", 1, "dp"), with_factor(draw, shape(1, (0, 30), 15, Small))),
        ("univariate-p", ring("32003", 1, "dp"), with_factor(draw, shape(1, (0, 500), 100, Small))),
        ("common-factor", ring("0", 3, "dp"), with_factor(draw, shape(3, (0, 4), 5, Small))),
        ("sparse-many-variables", ring("0", 14, "dp"), draw.ideal(12, shape(14, (0, 2), 2, Small))),
        ("chain", ring("32003", 400, "dp"), chain),
        ("overdetermined", ring("32003", 4, "dp"), draw.ideal(20, shape(4, (0, 3), 4, Small))),
        ("quotient-affine", circles, draw.ideal(4, shape(4, (0, 2), 3, Small))),
        ("quotient-graded", hypersurface, draw.ideal(8, shape(6, (2, 2), 20, Small))),
        ("frobenius", frobenius, ideal((0..3).map(|at| format!("x{at}^625")))),
    ]
}

fn modules(draw: &mut Drawer) -> Vec<Kind> {
    vec![
        ("module-graded", ring("32003", 5, "(C,lp)"), draw.module(7, 3, 1, shape(5, (1, 1), 8, Small))),
        ("module-pot", ring("0", 3, "(c,dp)"), draw.module(6, 4, 1, shape(3, (0, 1), 2, Small))),
        ("module-top", ring("32003", 3, "(dp,C)"), draw.module(5, 3, 1, shape(3, (0, 2), 2, Small))),
        ("module-univariate", ring("0", 1, "(c,dp)"), draw.module(8, 6, 1, shape(1, (0, 4), 3, Small))),
        ("module-wide", ring("0", 3, "dp"), draw.module(50, 40, 9, shape(3, (1, 1), 1, Small))),
        ("module-constant", ring("0", 2, "dp"), draw.module(40, 25, 2, shape(2, (0, 0), 1, Small))),
    ]
}

fn named_systems() -> Vec<Kind> {
    let kind = |name, field, order, system: System| {
        (name, ring(field, system.variables, order), ideal(system.polynomials.into_iter()))
    };
    vec![
        kind("cyclic-p", "32003", "dp", System::cyclic(5)),
        kind("eco-p", "32003", "dp", System::eco(7)),
        kind("noon-q", "0", "dp", System::noon(4)),
        kind("katsura-q", "0", "dp", System::katsura(5)),
        kind("katsura-lex-q", "0", "lp", System::katsura(4)),
        kind("katsura-lex-p", "32003", "lp", System::katsura(7)),
    ]
}
