//! The result of an interpolation, and its values.

use c2z_field::Field;
use c2z_prime::PrimeField;
use rayon::prelude::*;

use crate::FiniteField;
use crate::monomials::Monomials;
use crate::packed::PackedPolynomial;
use crate::packed::Powers;
use crate::scaling::Scaling;

/// Rational functions in lowest terms, each a polynomial times powers of shared factors.
#[derive(Clone, Debug)]
pub struct Functions {
    pub(crate) scaling: Scaling,
    /// Their denominators play no part. The first is the variable that homogeneity drops.
    pub(crate) factors: Vec<PackedPolynomial>,
    /// All are there once the interpolation has ended.
    pub(crate) functions: Vec<Option<Function>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub numerator: PackedPolynomial,
    pub powers: Powers,
}

impl Functions {
    pub(crate) fn new(scaling: Scaling, count: usize) -> Self {
        let dropped = PackedPolynomial {
            monomials: Monomials::simplex(scaling.axes(), 0),
            width: 1,
            words: vec![1, 1],
            weight: 1,
        };
        Self { scaling, factors: vec![dropped], functions: vec![None; count] }
    }

    /// The homogeneous function of this degree that is `numerator` times `powers` where it was sampled.
    pub(crate) fn assemble(&self, numerator: PackedPolynomial, powers: &Powers, degree: i32) -> Function {
        let numerator = self.scaling.homogenize(numerator);
        let weight =
            |&(factor, exponent): &(u32, i32)| self.factors[factor as usize].weight as i32 * exponent;
        let missing = degree - numerator.weight as i32 - powers.iter().map(weight).sum::<i32>();
        let powers =
            std::iter::once((0, missing)).filter(|_| missing != 0).chain(powers.iter().copied()).collect();
        Function { numerator, powers }
    }

    pub(crate) fn get(&self, index: usize) -> &Function {
        self.functions[index].as_ref().expect("the interpolation has ended")
    }

    /// The number of functions.
    pub fn len(&self) -> usize {
        self.functions.len()
    }

    /// Whether there is no function.
    pub fn is_empty(&self) -> bool {
        self.functions.is_empty()
    }

    /// The factors of denominators that are no product of a polynomial in one `variable` and one in the others, written
    /// with these `names`. A product has f(a, b)·f(c, e) = f(a, e)·f(c, b), which is tested at random values.
    pub fn inseparable_denominators(&self, names: &[String], variable: usize) -> Vec<String> {
        let mut random = c2z_field::Random::new(self.factors.len() as u64);
        let field = PrimeField::random(&mut random);
        let mut points =
            [(); 2].map(|()| Vec::from_iter(names.iter().map(|_| 1 + random.below(field.modulus() - 1))));
        let values =
            |points: &[Vec<u64>; 2]| points.each_ref().map(|point| Valuation::new(self, field.into(), point));
        let product = |values: &[Option<Valuation>; 2], factor: usize| {
            values.iter().flatten().fold(1, |product, value| field.mul(&product, &value.factors[factor]))
        };
        let before = values(&points);
        let [first, second] = &mut points;
        std::mem::swap(&mut first[variable], &mut second[variable]);
        let (after, printer) = (values(&points), self.printer(names));
        let powers = self.functions.iter().flatten().flat_map(|function| &function.powers);
        let below: std::collections::BTreeSet<_> =
            powers.filter(|power| power.1 < 0).map(|power| power.0 as usize).collect();
        let mixed = below.into_iter().filter(|&factor| product(&before, factor) != product(&after, factor));
        mixed.map(|factor| printer.factor(factor).to_owned()).collect()
    }

    /// Whether a function is zero.
    pub fn is_zero(&self, index: usize) -> bool {
        self.get(index).numerator.few_terms() == 0
    }

    /// Roughly the length of a function as text.
    pub fn length(&self, index: usize) -> usize {
        12 * self.get(index).numerator.words.len() + 64
    }

    /// So many functions make a piece of work for one thread.
    fn grain(&self) -> usize {
        let total: usize = (0..self.functions.len()).map(|index| self.length(index)).sum();
        ((1 << 16) * self.functions.len() / total.max(1)).max(1)
    }

    /// The value of each function at `point`, or `None` at a pole. A coordinate of zero may count as a pole.
    pub fn values(&self, field: &PrimeField, point: &[u64]) -> Vec<Option<u64>> {
        self.values_in((*field).into(), point)
    }

    /// The same in any finite field.
    pub fn values_in(&self, field: FiniteField, point: &[u64]) -> Vec<Option<u64>> {
        let valuation = Valuation::new(self, field, point);
        (0..self.functions.len())
            .into_par_iter()
            .with_min_len(self.grain())
            .with_max_len(self.grain())
            .map(|i| valuation.as_ref()?.of(self.get(i)))
            .collect()
    }
}

/// Evaluation at one point.
pub(crate) struct Valuation {
    field: FiniteField,
    /// The value of the dropped variable, and the point of the axes.
    unit: u64,
    point: Vec<u64>,
    factors: Vec<u64>,
}

impl Valuation {
    /// It is `None` if the dropped variable is zero at `point`.
    pub fn new(functions: &Functions, field: FiniteField, point: &[u64]) -> Option<Self> {
        let (unit, point) = functions.scaling.project(&field, point)?;
        let mut valuation = Self { field, unit, point, factors: Vec::new() };
        valuation.factors = functions.factors.iter().map(|factor| valuation.polynomial(factor)).collect();
        Some(valuation)
    }

    fn polynomial(&self, polynomial: &PackedPolynomial) -> u64 {
        let field = &self.field;
        field.mul(&polynomial.at(field, &self.point), &field.pow(&self.unit, polynomial.weight.into()))
    }

    pub fn of(&self, Function { numerator, powers }: &Function) -> Option<u64> {
        let field = &self.field;
        let mut sides = [self.polynomial(numerator), numerator.denominator().modulo(field.base())];
        for &(factor, exponent) in powers {
            let side = &mut sides[usize::from(exponent < 0)];
            (0..exponent.abs()).for_each(|_| *side = field.mul(side, &self.factors[factor as usize]));
        }
        field.div(&sides[0], &sides[1])
    }
}
