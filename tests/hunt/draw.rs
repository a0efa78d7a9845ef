//! Draws small problems of many kinds.

use c2z_field::Random;

use crate::problem::{Field, Problem, Term, VARIABLES, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldKind {
    SmallPrime,
    LargePrime,
    /// Beyond 32 bits.
    HugePrime,
    Rationals,
    Galois,
    NumberField,
    ParametersOverRationals,
    ParametersOverPrime,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OrderKind {
    GrevLex,
    GradedLex,
    Lex,
    Weighted,
    Block,
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grading {
    Standard,
    /// With weights on the variables and shifts of the components.
    Weighted,
    Ungraded,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    General,
    Linear,
    Univariate,
    Monomial,
    Binomial,
    /// Some generators share a factor.
    CommonFactor,
    /// Powers of the characteristic as exponents, which a small field of samples cannot tell apart.
    Frobenius,
}

impl FieldKind {
    pub const ALL: [Self; 8] = [
        Self::SmallPrime,
        Self::LargePrime,
        Self::HugePrime,
        Self::Rationals,
        Self::Galois,
        Self::NumberField,
        Self::ParametersOverRationals,
        Self::ParametersOverPrime,
    ];

    /// How large the usual problem is, from 0 to 2. Where coefficients grow, a little more takes minutes.
    pub fn room(self) -> usize {
        match self {
            Self::SmallPrime | Self::LargePrime | Self::Galois => 2,
            Self::HugePrime | Self::Rationals => 1,
            Self::NumberField | Self::ParametersOverRationals | Self::ParametersOverPrime => 0,
        }
    }
}

impl OrderKind {
    pub const ALL: [Self; 6] =
        [Self::GrevLex, Self::GradedLex, Self::Lex, Self::Weighted, Self::Block, Self::Matrix];
}

/// What is fixed before a problem is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub field: FieldKind,
    pub order: OrderKind,
    pub grading: Grading,
    pub shape: Shape,
    pub is_module: bool,
    pub is_quotient: bool,
    /// See [`FieldKind::room`].
    pub room: usize,
}

/// Seeded choices.
pub struct Dice(Random);

impl Dice {
    /// Each `number` has its own sequence, so that one draw can be repeated without those before it.
    pub fn new(seed: u64, number: u64) -> Self {
        let mut random = Random::new(seed);
        random.absorb(number);
        Self(random)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound as u64) as usize
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

pub fn kind(dice: &mut Dice) -> Kind {
    use Shape::{Binomial, CommonFactor, Frobenius, General, Linear, Monomial, Univariate};
    let field = dice.pick(&FieldKind::ALL);
    let shape = if field == FieldKind::ParametersOverPrime && dice.one_in(16) {
        Frobenius
    } else {
        dice.pick(&[General, General, General, General, Linear, Univariate, Monomial, Binomial, CommonFactor])
    };
    Kind {
        field,
        order: dice.pick(&OrderKind::ALL),
        grading: dice.pick(&[Grading::Standard, Grading::Weighted, Grading::Ungraded, Grading::Ungraded]),
        shape,
        is_module: dice.one_in(3),
        is_quotient: dice.one_in(4),
        room: field.room() + usize::from(dice.one_in(4)),
    }
}

pub fn problem(dice: &mut Dice, kind: Kind) -> Problem {
    let field = field(dice, kind.field);
    if kind.shape == Shape::Frobenius {
        return frobenius(dice, field, kind.order);
    }
    let variables = match kind.shape {
        Shape::Univariate => 1,
        Shape::Linear | Shape::Monomial => dice.between(2, 3 + kind.room.min(2)),
        _ => dice.between(2, 3 + kind.room / 2),
    };
    let rank = kind.is_module.then(|| dice.pick(&[1, 2, 2, 2, 3][..4 + kind.room.min(1)]));
    let rows = rank.unwrap_or(1);

    // The first variable has weight 1, so that every degree has a monomial.
    let spread = if kind.grading == Grading::Weighted { 2 } else { 0 };
    let weights = (0..variables).map(|i| if i == 0 { 1 } else { dice.between(1, 1 + spread) }).collect();
    let shifts = (0..rows).map(|_| dice.between(0, spread / 2)).collect();
    let mut vectors = Vectors { dice, kind, field: &field, weights, shifts };

    let relations = if kind.is_quotient { vectors.relations() } else { Vec::new() };
    let generators = vectors.generators(rows);
    Problem { order: order(dice, kind.order, variables), field, variables, relations, rank, generators }
}

fn field(dice: &mut Dice, kind: FieldKind) -> Field {
    const INTEGERS: [&str; 6] = ["1", "1", "-1", "-1", "2", "-3"];
    const ALGEBRAIC: [&str; 4] = ["a", "a+1", "-(a^2)", "1/a"];
    let with_parameters = |characteristic: u64, names: &str| format!("({characteristic},{names})");
    let mut minimal_polynomial = None;
    let mut prime = |primes: &[u64], elements: &[&'static str]| {
        let prime = dice.pick(primes);
        (prime, prime.to_string(), elements.to_vec())
    };
    let (characteristic, declaration, special) = match kind {
        FieldKind::SmallPrime => prime(&[2, 2, 3, 3, 5, 7, 101, 251], &[]),
        FieldKind::LargePrime => {
            prime(&[32003, 65521, 65537, 1073741827, 2147483647], &["16002", "1073741823"])
        }
        FieldKind::HugePrime => prime(
            &[2147483659, 4294967291, 4294967311, (1 << 61) - 1, (1 << 63) - 25],
            &["4611686018427387904", "4294967296", "-987654321987654321"],
        ),
        // Beside fractions, the primes that a program is likely to compute with.
        FieldKind::Rationals => {
            let large = dice.pick(&["5", "32003", "2147483647", "1/2147483629", "100000000000000000039"]);
            (0, "0".to_owned(), vec!["1/2", "-7/3", large])
        }
        FieldKind::Galois if dice.one_in(2) => {
            let (prime, size) = dice.pick(&[(2, 4), (2, 8), (3, 9), (5, 25), (3, 27), (2, 256), (7, 343)]);
            (prime, with_parameters(size, "a"), ALGEBRAIC.to_vec())
        }
        FieldKind::Galois => {
            let (prime, polynomial) = dice.pick(&[
                (2, "a^3+a^2+1"),
                (3, "a^2+1"),
                (7, "a^3+2"),
                (32003, "a^2+1"),
                (2, "a^17+a^3+1"),
            ]);
            minimal_polynomial = Some(polynomial);
            (prime, with_parameters(prime, "a"), ALGEBRAIC.to_vec())
        }
        FieldKind::NumberField => {
            minimal_polynomial = Some(dice.pick(&["a^2+1", "a^2-2", "a^2+a+1", "a^3-2", "a^4+1", "3*a^2-5"]));
            (0, with_parameters(0, "a"), ALGEBRAIC.to_vec())
        }
        FieldKind::ParametersOverRationals | FieldKind::ParametersOverPrime => {
            let over_prime = kind == FieldKind::ParametersOverPrime;
            let characteristic = if over_prime { dice.pick(&[2, 2, 2, 3, 3, 5, 7, 127, 32003]) } else { 0 };
            let (names, elements) = match dice.below(8) {
                0 | 1 => ("a,b", vec!["a", "b", "a-b"]),
                2 => ("a", vec!["a", dice.pick(&["a^8", "a^9-a", "a^16+1", "a^25"])]),
                _ => ("a", vec!["a", "a+1", dice.pick(&["1/a", "a^2-a", "1/(a-1)"])]),
            };
            (characteristic, with_parameters(characteristic, names), elements)
        }
    };
    Field {
        characteristic,
        declaration,
        minimal_polynomial,
        is_finite: characteristic > 0 && kind != FieldKind::ParametersOverPrime,
        elements: INTEGERS.iter().chain(&special).map(|element| element.to_string()).collect(),
    }
}

/// A monomial order of the given kind, with any of the module orders.
fn order(dice: &mut Dice, kind: OrderKind, variables: usize) -> String {
    let mut weights =
        |least| (0..variables).map(|_| dice.between(least, 3).to_string()).collect::<Vec<_>>().join(",");
    let (positive, non_negative) = (weights(1), weights(0));
    let monomials = match kind {
        OrderKind::GrevLex => "dp".to_owned(),
        OrderKind::GradedLex => "Dp".to_owned(),
        OrderKind::Lex => "lp".to_owned(),
        OrderKind::Weighted => format!("{}({positive})", dice.pick(&["wp", "Wp"])),
        OrderKind::Block if variables == 1 || dice.one_in(3) => format!("a({non_negative}),dp"),
        OrderKind::Block => {
            let (first, blocks) = (dice.between(1, variables - 1), ["dp", "lp", "Dp"]);
            format!("{}({first}),{}({})", dice.pick(&blocks), dice.pick(&blocks), variables - first)
        }
        // Below positive weights, each row looks at one variable, so the matrix is regular.
        OrderKind::Matrix => {
            let mut entries = vec![positive.as_str()];
            for row in 1..variables {
                let sign = dice.pick(&["1", "-1"]);
                entries.extend((0..variables).map(|column| if column == row { sign } else { "0" }));
            }
            format!("M({})", entries.join(","))
        }
    };
    match dice.below(4) {
        0 => format!("(c,{monomials})"),
        1 => format!("(C,{monomials})"),
        2 => format!("({monomials},c)"),
        _ => format!("({monomials},C)"),
    }
}

/// Draws the vectors of one problem.
struct Vectors<'a> {
    dice: &'a mut Dice,
    kind: Kind,
    field: &'a Field,
    weights: Vec<usize>,
    shifts: Vec<usize>,
}

impl Vectors<'_> {
    /// A term of the given weighted degree, or without a grading of at most that degree.
    fn term(&mut self, degree: usize, component: usize) -> Term {
        let lower = self.kind.grading == Grading::Ungraded && self.dice.one_in(2);
        let mut left = if lower { self.dice.below(degree) } else { degree };
        let mut exponents = [0; VARIABLES.len()];
        while left > 0 {
            let variable = self.dice.below(self.weights.len());
            if self.weights[variable] <= left {
                exponents[variable] += 1;
                left -= self.weights[variable];
            }
        }
        Term { factors: vec![self.dice.pick(&self.field.elements)], exponents, component }
    }

    fn polynomial(&mut self, degree: usize, terms: usize) -> Vector {
        (0..terms).map(|_| self.term(degree, 0)).collect()
    }

    fn relations(&mut self) -> Vec<Vector> {
        let count = self.dice.between(1, 1 + self.kind.room.min(1));
        let relation = |_| {
            let (degree, terms) = (self.dice.between(2, 3), self.dice.between(1, 2 + self.kind.room / 2));
            self.polynomial(degree, terms)
        };
        (0..count).map(relation).collect()
    }

    fn generator(&mut self, rows: usize) -> Vector {
        let Kind { shape, room, grading, .. } = self.kind;
        let highest = match shape {
            Shape::Linear => 1,
            Shape::Univariate | Shape::Monomial => 4 + room,
            _ if rows > 1 || shape == Shape::CommonFactor => 1 + room.min(1),
            _ => 2 + room / 2,
        };
        let degree =
            self.dice.between(1, highest + 1).min(highest) + usize::from(grading == Grading::Weighted);
        let terms = match shape {
            Shape::Monomial => 1,
            Shape::Binomial => 2,
            _ => self.dice.between(1, 3 + room / 2).max(self.dice.between(1, 2)),
        };
        let term = |_| {
            let component = self.dice.below(rows);
            self.term(degree - self.shifts[component], component)
        };
        (0..terms).map(term).collect()
    }

    fn generators(&mut self, rows: usize) -> Vec<Vector> {
        let more = if matches!(self.kind.shape, Shape::Monomial | Shape::Linear) { 2 } else { 0 };
        let count =
            if self.dice.one_in(20) { 1 } else { rows + self.dice.between(1, 2 + self.kind.room / 2 + more) };
        let mut generators: Vec<_> = (0..count).map(|_| self.generator(rows)).collect();
        if self.kind.shape == Shape::CommonFactor {
            let factor = self.polynomial(1, 2);
            for generator in generators.iter_mut().take(self.dice.between(2, 3)) {
                *generator = product(&factor, generator);
            }
        }
        if self.dice.one_in(3) {
            let degenerate = self.degenerate(&generators, rows);
            generators.insert(self.dice.below(count + 1), degenerate);
        }
        generators
    }

    /// Zero, a unit, or a generator that depends on the others.
    fn degenerate(&mut self, generators: &[Vector], rows: usize) -> Vector {
        let (first, second) = (self.dice.pick(generators), self.dice.pick(generators));
        match self.dice.below(6) {
            0 => Vec::new(),
            1 => {
                let component = self.dice.below(rows);
                vec![self.term(0, component)]
            }
            2 => first,
            3 | 4 if self.kind.grading == Grading::Ungraded => {
                [product(&self.polynomial(1, 1), &first), second].concat()
            }
            _ => product(&self.polynomial(1, 2), &first),
        }
    }
}

pub fn product(polynomial: &[Term], vector: &[Term]) -> Vector {
    polynomial.iter().flat_map(|left| vector.iter().map(|right| left.times(right))).collect()
}

/// Binomials whose elimination raises the parameter to the power q·r, for powers q and r of the characteristic.
/// In the field of q·r elements that power is the parameter itself.
fn frobenius(dice: &mut Dice, field: Field, order_kind: OrderKind) -> Problem {
    const LARGEST_POWER: u32 = 1 << 15;
    let prime = field.characteristic as u32;
    let most = LARGEST_POWER.ilog(prime) as usize;
    let total =
        if dice.one_in(2) { dice.between(1, most) } else { dice.between((most - 1).max(1), most) } as u32;
    let (q, r) = (prime.pow(total - total / 2), prime.pow(total / 2));
    let term = |factor: &str, [x, y]: [u32; 2]| {
        let mut exponents = [0; VARIABLES.len()];
        exponents[..2].copy_from_slice(&[x, y]);
        Term { factors: vec![factor.to_owned()], exponents, component: 0 }
    };
    let first = vec![term("1", [1, 0]), term(&format!("-(a^{q})"), [0, 0])];
    let last = match dice.below(3) {
        0 => term("-a", [0, 0]),
        1 => term("-1", [0, 1]),
        _ => term("-a", [0, 1]),
    };
    let generators = vec![first, vec![term("1", [r, 0]), last]];
    Problem {
        field,
        variables: 2,
        order: order(dice, order_kind, 2),
        relations: Vec::new(),
        rank: None,
        generators,
    }
}
