//! A family at the point of the check, derived again from its propagators.

use c2z_algebra::Result;
use c2z_field::Field;
use c2z_prime::PrimeField;
use c2z_rational::{Rational, reduce};

use super::failure::pole;
use super::matrices::{self, Matrix};
use crate::family::Topology;
use crate::scalars::Scalar;

/// The coefficients of the propagators, and then a constant.
pub(super) type Form = Vec<u64>;

pub(super) struct FamilyAtPoint<'a> {
    pub topology: &'a Topology,
    pub field: PrimeField,
    pub loops: usize,
    /// The scalar products of the external momenta.
    pub gram: Matrix,
    /// Each propagator is `Σ Qᵢⱼ·qᵢ·qⱼ + c` over all momenta, with a symmetric Q. These are Q and c.
    pub propagators: Vec<(Matrix, u64)>,
    /// `qᵢ·qⱼ` for all momenta.
    products: Vec<Vec<Form>>,
    /// For each `q_j·∂/∂l_i` and each propagator, the terms of the form that it makes of it.
    pub derivatives: Vec<Vec<Vec<(usize, u64)>>>,
}

impl<'a> FamilyAtPoint<'a> {
    pub fn new(topology: &'a Topology, field: PrimeField, point: &[u64]) -> Result<Self> {
        let geometry = &topology.geometry;
        let (loops, momenta, size) = (geometry.loops, topology.momenta.len(), geometry.propagators.len());
        let gram = evaluate_matrix(&geometry.gram, &field, point)?;
        let mut forms = evaluate_matrix(&geometry.propagators, &field, point)?;

        let half = field.inv(&2).ok_or_else(pole)?;
        let quadratic = |form: &Vec<u64>| {
            let mut matrix = vec![vec![0; momenta]; momenta];
            for ((i, j), coefficient) in geometry.pairs().zip(form) {
                matrix[i][j] = if i == j { *coefficient } else { field.mul(coefficient, &half) };
                matrix[j][i] = matrix[i][j];
            }
            (matrix, form[size])
        };
        let propagators = forms.iter().map(quadratic).collect();

        let constant = |value: u64| [vec![0; size], vec![value]].concat();
        forms.push(constant(1));
        let (inverse, _) = matrices::invert(&field, &forms).ok_or_else(pole)?;
        let mut products = vec![vec![Form::new(); momenta]; momenta];
        for ((i, j), form) in geometry.pairs().zip(inverse) {
            (products[i][j], products[j][i]) = (form.clone(), form);
        }
        for (i, j) in (loops..momenta).flat_map(|i| (loops..momenta).map(move |j| (i, j))) {
            products[i][j] = constant(gram[i - loops][j - loops]);
        }

        let mut family =
            Self { topology, field, loops, gram, propagators, products, derivatives: Vec::new() };
        let operators = (0..loops).flat_map(|i| (0..momenta).map(move |j| (i, j)));
        family.derivatives =
            operators.map(|(i, j)| (0..size).map(|line| family.derivative(line, i, j)).collect()).collect();
        Ok(family)
    }

    /// The number of momenta, those of the loops included.
    pub fn momenta(&self) -> usize {
        self.products.len()
    }

    pub fn is_cut(&self, line: usize) -> bool {
        self.topology.cuts >> line & 1 == 1
    }

    /// `Σ coefficient(i, j)·qᵢ·qⱼ` in the propagators.
    pub fn form(&self, coefficient: impl Fn(usize, usize) -> u64) -> Form {
        let mut form = vec![0; self.propagators.len() + 1];
        for (i, j) in (0..self.momenta()).flat_map(|i| (0..self.momenta()).map(move |j| (i, j))) {
            let coefficient = coefficient(i, j);
            if coefficient != 0 {
                self.field.sub_scaled(&mut form, &self.field.neg(&coefficient), &self.products[i][j]);
            }
        }
        form
    }

    /// `q_j·∂/∂l_i` of a propagator is `2·Σ Qᵢₖ·qₖ·qⱼ`.
    fn derivative(&self, line: usize, i: usize, j: usize) -> Vec<(usize, u64)> {
        let row = &self.propagators[line].0[i];
        terms_of(&self.form(|k, other| if other == j { self.field.add(&row[k], &row[k]) } else { 0 }))
    }
}

/// The entries of a form that are not zero, with their positions.
pub(super) fn terms_of(form: &[u64]) -> Vec<(usize, u64)> {
    form.iter().copied().enumerate().filter(|&(_, coefficient)| coefficient != 0).collect()
}

pub(super) fn evaluate(scalar: &Scalar, field: &PrimeField, point: &[u64]) -> Result<u64> {
    let add_term = |sum: u64, (exponents, coefficient): (&[u32], &Rational)| {
        let powers = point.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
        let times_power =
            |term, (x, &exponent): (&u64, &u32)| field.mul(&term, &field.pow(x, exponent.into()));
        Some(field.add(&sum, &powers.fold(reduce(coefficient, field)?, times_power)))
    };
    let numerator = scalar.numerator().try_fold(0, add_term);
    let value = match scalar.denominator() {
        None => numerator,
        Some(mut terms) => numerator.zip(terms.try_fold(0, add_term)).and_then(|(a, b)| field.div(&a, &b)),
    };
    value.ok_or_else(pole)
}

pub(super) fn evaluate_matrix(matrix: &[Vec<Scalar>], field: &PrimeField, point: &[u64]) -> Result<Matrix> {
    matrix.iter().map(|row| row.iter().map(|scalar| evaluate(scalar, field, point)).collect()).collect()
}
