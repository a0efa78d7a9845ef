//! The result of an interpolation, and its values.

use c2z_field::Field;
use c2z_prime::PrimeField;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::basis::Powers;
use super::packed::Packed;
use super::scaling::Scaling;
use super::shape::Shape;
use crate::polynomial::Polynomial;
use crate::{BaseField, FiniteField, RationalFunction, RationalFunctions};

/// Rational functions in lowest terms, each a polynomial times powers of shared factors.
#[derive(Clone, Debug)]
pub struct Functions {
    pub(super) scaling: Scaling,
    /// Their denominators play no part. The first is the variable that homogeneity drops.
    pub(super) factors: Vec<Packed>,
    /// All are there once the interpolation has ended.
    pub(super) functions: Vec<Option<Function>>,
}

#[derive(Clone, Debug)]
pub(super) struct Function {
    pub numerator: Packed,
    pub powers: Powers,
}

impl Functions {
    pub(super) fn new(scaling: Scaling, count: usize) -> Self {
        let dropped =
            Packed { shape: Shape::simplex(scaling.axes(), 0), width: 1, words: vec![1, 1], weight: 1 };
        Self { scaling, factors: vec![dropped], functions: vec![None; count] }
    }

    /// The homogeneous function of this degree that is `numerator` times `powers` where it was sampled.
    pub(super) fn assemble(&self, numerator: Packed, powers: &Powers, degree: i32) -> Function {
        let numerator = self.scaling.homogenize(numerator);
        let weight =
            |&(factor, exponent): &(u32, i32)| self.factors[factor as usize].weight as i32 * exponent;
        let missing = degree - numerator.weight as i32 - powers.iter().map(weight).sum::<i32>();
        let powers =
            std::iter::once((0, missing)).filter(|_| missing != 0).chain(powers.iter().copied()).collect();
        Function { numerator, powers }
    }

    pub(super) fn get(&self, index: usize) -> &Function {
        self.functions[index].as_ref().expect("the interpolation has ended")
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

    pub(crate) fn values_in(&self, field: FiniteField, point: &[u64]) -> Vec<Option<u64>> {
        let valuation = Valuation::new(self, field, point);
        (0..self.functions.len())
            .into_par_iter()
            .with_min_len(self.grain())
            .with_max_len(self.grain())
            .map(|i| valuation.as_ref()?.of(self.get(i)))
            .collect()
    }

    /// Some of the functions, as elements of a field whose parameters are the variables.
    pub fn elements<B: BaseField>(
        &self,
        field: &RationalFunctions<B>,
        indices: impl IntoIterator<Item = usize>,
    ) -> Vec<RationalFunction<B::Element>> {
        assert_eq!(
            field.names().len(),
            self.scaling.variables,
            "the field has one parameter for each variable"
        );
        let base = field.base();
        let expand = |polynomial: &Packed| {
            let mut terms = Vec::new();
            self.scaling
                .for_each_term(polynomial, |e, c| terms.push((e.into(), base.long_integer(c.integer()))));
            Polynomial::new(base, terms)
        };
        let factors: Vec<_> = self.factors.iter().map(expand).collect();
        let times = |product: Polynomial<B::Element>, &(factor, exponent): &(u32, i32)| {
            (0..exponent).fold(product, |product, _| product.mul(base, &factors[factor as usize]))
        };
        let below = |function: &Function| -> Powers {
            function.powers.iter().filter(|power| power.1 < 0).map(|&(factor, e)| (factor, -e)).collect()
        };
        let functions: Vec<_> = indices.into_iter().map(|index| self.get(index)).collect();
        let mut inverses: FxHashMap<_, _> =
            functions.iter().map(|function| (below(function), field.zero())).collect();
        inverses.par_iter_mut().for_each(|(powers, inverse)| {
            *inverse =
                field.fraction(field.one().numerator, powers.iter().fold(field.one().numerator, times));
        });
        let element = |function: &&Function| {
            let RationalFunction { numerator: unit, denominator } = &inverses[&below(function)];
            let scale =
                base.div(&unit.terms[0].1, &base.long_integer(function.numerator.denominator().integer()));
            let numerator = function.powers.iter().fold(expand(&function.numerator), times);
            let denominator = denominator.clone().filter(|_| !numerator.is_zero());
            RationalFunction {
                numerator: numerator.scaled(base, &scale.expect("no denominator is zero")),
                denominator,
            }
        };
        functions.par_iter().with_min_len(64).map(element).collect()
    }
}

/// Evaluation at one point.
pub(super) struct Valuation {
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

    fn polynomial(&self, polynomial: &Packed) -> u64 {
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
