//! The result as elements of a field of rational functions.

use c2z_field::Field;
use malachite::Integer;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::functions::{Function, Functions};
use crate::packed::{PackedPolynomial, Powers};
use crate::polynomial::Polynomial;

type Constant<F> = <<F as FunctionField>::Base as Field>::Element;

/// A field of rational functions that can take in [`Functions`].
pub trait FunctionField: Field {
    /// The field of the coefficients.
    type Base: Field;

    /// That field.
    fn constants(&self) -> &Self::Base;

    /// The number of variables.
    fn variables(&self) -> usize;

    /// The image of an integer among the coefficients.
    fn long_integer(&self, n: Integer) -> Constant<Self>;

    /// One over a polynomial that is not zero.
    fn reciprocal(&self, denominator: Polynomial<Constant<Self>>) -> Self::Element;

    /// The product of all three. It takes no gcd: `numerator` has no factor in common with the denominator.
    fn coprime_product(
        &self,
        numerator: Polynomial<Constant<Self>>,
        scale: &Constant<Self>,
        reciprocal: &Self::Element,
    ) -> Self::Element;
}

impl Functions {
    /// Some of the functions, as elements of a field whose parameters are the variables.
    pub fn elements<F: FunctionField>(
        &self,
        field: &F,
        indices: impl IntoIterator<Item = usize>,
    ) -> Vec<F::Element> {
        assert_eq!(
            field.variables(),
            self.scaling.variables,
            "the field has one parameter for each variable"
        );
        let base = field.constants();
        let expand = |polynomial: &PackedPolynomial| {
            let mut terms = Vec::new();
            self.scaling
                .for_each_term(polynomial, |e, c| terms.push((e.into(), field.long_integer(c.integer()))));
            Polynomial::new(base, terms)
        };
        let factors: Vec<_> = self.factors.iter().map(expand).collect();
        let times_positive_power = |product: Polynomial<Constant<F>>, &(factor, exponent): &(u32, i32)| {
            (0..exponent).fold(product, |product, _| product.mul(base, &factors[factor as usize]))
        };

        // Many functions share a denominator, so each is multiplied out once.
        let functions: Vec<_> = indices.into_iter().map(|index| self.get(index)).collect();
        let mut reciprocals: FxHashMap<_, _> =
            functions.iter().map(|function| (denominator(function), field.zero())).collect();
        reciprocals.par_iter_mut().for_each(|(powers, reciprocal)| {
            let one = Polynomial::constant(base, field.variables(), base.one());
            *reciprocal = field.reciprocal(powers.iter().fold(one, times_positive_power));
        });
        let element = |function: &&Function| {
            let scale = base.inv(&field.long_integer(function.numerator.denominator().integer()));
            let numerator = function.powers.iter().fold(expand(&function.numerator), times_positive_power);
            field.coprime_product(
                numerator,
                &scale.expect("no denominator is zero"),
                &reciprocals[&denominator(function)],
            )
        };
        functions.par_iter().with_min_len(64).map(element).collect()
    }
}

/// The factors of the denominator, with positive exponents.
fn denominator(function: &Function) -> Powers {
    function.powers.iter().filter(|(_, exponent)| *exponent < 0).map(|&(factor, e)| (factor, -e)).collect()
}
