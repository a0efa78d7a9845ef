//! Sums, products and powers of ideals and matrices.
//!
//! The syzygies of an ideal depend on its generators, so these come as the script's own system lists them. Macaulay2
//! keeps them all. Singular drops zeros and repeats.

use c2z_algebra::{Component, Field, Matrix, Result, Vector};
use rustc_hash::FxHashSet;

use crate::code::{Meaning, Op};
use crate::lexer::Dialect;
use crate::machine::value::{Generators, Layout, Shape};
use crate::machine::{Machine, invalid};

impl<F: Field> Machine<'_, F> {
    /// Whether one of so many values on top is an ideal, a module or a matrix.
    pub(super) fn has_generators_on_top(&self, count: usize) -> bool {
        self.slots.iter().rev().take(count).any(|slot| matches!(slot.shape, Shape::Generators(_)))
    }

    /// The top, and whether it is a single polynomial.
    pub(super) fn pop_factor(&mut self) -> Result<(Generators<F>, bool)> {
        let is_polynomial = matches!(self.slots.last().map(|slot| &slot.shape), Some(Shape::Polynomial));
        let generators = self.pop_operand()?;
        if generators.layout == Layout::Lists
            || !matches!(self.dialect, Dialect::Singular | Dialect::Macaulay2) && generators.rows > 1
        {
            return invalid("c2z does no arithmetic on lists; write out their entries");
        }
        Ok((generators, is_polynomial))
    }

    pub(super) fn arithmetic_on_generators(&mut self, op: Op) -> Result<()> {
        let stays_monomial = self.gives_monomial_ideal(op);
        let (right, is_right_polynomial) = self.pop_factor()?;
        let result = match op {
            Op::Negate => {
                Generators { columns: right.columns.iter().map(|column| -column).collect(), ..right }
            }
            Op::Raise(exponent) => self.power_of_generators(right, exponent)?,
            _ => match (self.pop_factor()?, op) {
                ((left, true), Op::Multiply) => self.scaled(&left.columns[0], right)?,
                ((left, _), Op::Multiply) if is_right_polynomial => self.scaled(&right.columns[0], left)?,
                ((left, _), Op::Multiply) => self.product_of_generators(left, right)?,
                ((left, _), _) => self.sum_of_generators(left, right, op == Op::Subtract)?,
            },
        };
        let result = if stays_monomial { self.minimal_monomials(result)? } else { result };
        self.push_generators(result);
        Ok(())
    }

    /// Whether each operand of `op` is a monomial ideal, or else a monomial factor.
    fn gives_monomial_ideal(&self, op: Op) -> bool {
        let mut end = self.terms.len();
        self.slots.iter().rev().take(op.operands()).all(|slot| {
            let terms = &self.terms[slot.start..std::mem::replace(&mut end, slot.start)];
            match (&slot.shape, terms) {
                (Shape::Generators(ideal), _) => ideal.meaning == Meaning::MonomialIdeal,
                (Shape::Polynomial, [term]) => {
                    op == Op::Multiply && term.coefficient == self.algebra.field.one()
                }
                _ => false,
            }
        })
    }

    fn scaled(&mut self, factor: &Vector<F>, generators: Generators<F>) -> Result<Generators<F>> {
        let columns =
            generators.columns.iter().map(|column| self.product(factor, column)).collect::<Result<_>>()?;
        Ok(Generators { columns, ..generators })
    }

    pub(super) fn as_matrix(&self, generators: Generators<F>) -> Result<Matrix<F>> {
        Matrix::new(self.algebra, generators.rows, generators.columns)
    }

    fn sum_of_generators(
        &mut self,
        left: Generators<F>,
        right: Generators<F>,
        negated: bool,
    ) -> Result<Generators<F>> {
        match (left.meaning, right.meaning) {
            (Meaning::Span, Meaning::Span) if !negated && left.is_ideal() == right.is_ideal() => {
                let (rows, columns) = (left.rows.max(right.rows), [left.columns, right.columns].concat());
                Ok(self.compacted(Generators { columns, rows, ..left }))
            }
            (Meaning::Matrix, Meaning::Matrix) => {
                let (rows, layout) = (left.rows, left.layout);
                let (left, right) = (self.as_matrix(left)?, self.as_matrix(right)?);
                let sum = if negated { left.checked_sub(&right) } else { left.checked_add(&right) }?;
                Ok(Generators { columns: sum.into_columns(), rows, layout, meaning: Meaning::Matrix })
            }
            _ => {
                invalid("c2z adds only two ideals, two modules or two matrices, and subtracts only matrices")
            }
        }
    }

    fn product_of_generators(&mut self, left: Generators<F>, right: Generators<F>) -> Result<Generators<F>> {
        let mut columns = Vec::new();
        match (left.meaning, right.meaning) {
            (Meaning::Span, Meaning::Span) if left.is_ideal() && right.is_ideal() => {
                self.allowance.spend(left.columns.len().saturating_mul(right.columns.len()))?;
                for factor in &left.columns {
                    right.columns.iter().try_for_each(|other| {
                        self.product(factor, other).map(|product| columns.push(product))
                    })?;
                }
                Ok(self.compacted(Generators { columns, ..left }))
            }
            (Meaning::Matrix, Meaning::Matrix) if left.columns.len() == right.rows => {
                for column in &right.columns {
                    let pay = |term: &c2z_algebra::Term<_>| {
                        self.pay_for_product(
                            std::slice::from_ref(term),
                            &left.columns[term.component.index()].terms,
                        )
                    };
                    column.terms.iter().try_for_each(pay)?;
                    columns.push(self.algebra.combine(column, &left.columns)?);
                }
                Ok(Generators { columns, layout: Layout::Module, ..left })
            }
            _ => invalid("c2z multiplies only two ideals, or two matrices that fit each other"),
        }
    }

    fn power_of_generators(&mut self, base: Generators<F>, exponent: i32) -> Result<Generators<F>> {
        let Ok(exponent) = usize::try_from(exponent) else {
            return invalid("only a number has negative powers");
        };
        self.allowance.spend(exponent)?;
        if base.meaning == Meaning::Matrix && exponent > 0 && self.dialect == Dialect::Macaulay2 {
            return (1..exponent)
                .try_fold(base.clone(), |power, _| self.product_of_generators(power, base.clone()));
        }
        if base.meaning != Meaning::Span || !base.is_ideal() {
            return invalid("c2z does not know this power; write it as a product");
        }
        // Each product of generators, with the position of its last factor.
        let mut products = vec![(self.algebra.unit(Component(0)), 0)];
        for _ in 0..exponent {
            for (product, last) in std::mem::take(&mut products) {
                self.allowance.spend(base.columns.len() - last)?;
                for (position, factor) in base.columns.iter().enumerate().skip(last) {
                    products.push((self.product(factor, &product)?, position));
                }
            }
        }
        let mut columns: Vec<_> = products.into_iter().map(|(product, _)| product).collect();
        if self.dialect == Dialect::Singular {
            self.drop_repeats(&mut columns, Vector::clone);
        }
        Ok(Generators { columns, ..base })
    }

    /// After a sum or a product, Singular also drops scalar multiples, and an ideal with a unit is the unit alone.
    fn compacted(&self, mut generators: Generators<F>) -> Generators<F> {
        if self.dialect == Dialect::Singular {
            self.drop_repeats(&mut generators.columns, Vector::monic);
            if generators.is_ideal() && generators.columns.iter().any(|column| column.degree() == Some(0)) {
                generators.columns = vec![self.algebra.unit(Component(0))];
            }
        }
        generators
    }

    /// Keeps the first column with each key, and no zero unless nothing else is left.
    #[allow(clippy::mutable_key_type)] // The ring behind a vector never changes.
    fn drop_repeats(&self, columns: &mut Vec<Vector<F>>, key: fn(&Vector<F>) -> Vector<F>) {
        let mut seen = FxHashSet::default();
        columns.retain(|column| !column.is_zero() && seen.insert(key(column)));
        if columns.is_empty() {
            columns.push(self.algebra.zero());
        }
    }
}
