//! Answers a question about rows: in the field itself where that takes few steps, and otherwise through images.

use c2z_engine::{Run, Stop};
use c2z_field::{Image, ImageError, Random};

use super::Input;
use super::echelon::{Combination, Echelon};
use super::row::{Arithmetic, Key, Layout, Row};
use crate::ground::Ground;
use crate::tuning::{FEW_PRODUCTS, MANY_PARAMETERS, MOST_IMAGES, PRODUCTS_OF_A_TERM};
use crate::{Error, Field};

/// What is asked about some rows. Each answer is a list of rows that the input determines.
#[derive(Clone, Copy)]
pub(super) enum Question {
    /// The reduced basis.
    Basis(Layout),
    /// The same for rows in one lane.
    Gcd,
    /// The reduced basis of the syzygies.
    Syzygies,
    /// So many rows are generators. For each further row that is a member, its syzygy with them in which it has
    /// the factor one. For any other, zero.
    Cofactors(usize),
}

impl Question {
    fn answer<F: Field>(self, arithmetic: &mut Arithmetic<'_, F>, rows: Vec<Row<F>>) -> Run<Vec<Row<F>>> {
        let (layout, field) = (Layout::DegreeFirst, arithmetic.field);
        let generators = match self {
            Self::Basis(layout) => {
                return Echelon::of(arithmetic, layout, rows)?.into_reduced_basis(arithmetic);
            }
            Self::Gcd => {
                // After the first two, the divisor is usually small.
                let mut echelon = Echelon::new(layout);
                for row in rows {
                    echelon.absorb(arithmetic, vec![Combination::plain(row)])?;
                }
                return echelon.into_reduced_basis(arithmetic);
            }
            Self::Syzygies => rows.len(),
            Self::Cofactors(generators) => generators,
        };
        let traced = |(at, row)| Combination { row, cofactors: vec![(layout.key(0, at), field.one())] };
        let (mut rows, mut echelon) = (rows.into_iter().enumerate().map(traced), Echelon::new(layout));
        echelon.absorb(arithmetic, rows.by_ref().take(generators).collect())?;
        let syzygies = Echelon::of(arithmetic, layout, std::mem::take(&mut echelon.kernel))?;
        if matches!(self, Self::Syzygies) {
            return syzygies.into_reduced_basis(arithmetic);
        }
        let express = |mut target: Combination<F>| {
            echelon.reduce(arithmetic, &mut target)?;
            let mut cofactors =
                Combination::plain(if target.row.is_empty() { target.cofactors } else { Vec::new() });
            syzygies.reduce(arithmetic, &mut cofactors)?;
            Ok(cofactors.row)
        };
        rows.map(express).collect()
    }
}

/// Rows over the field of some input.
pub(super) struct System<'a, F: Field> {
    pub input: &'a Input<'a, F>,
    pub rows: &'a [Row<F>],
    /// It gives up after so many products.
    pub most_products: u64,
}

impl<F: Field> System<'_, F> {
    pub fn arithmetic<'b, G: Field>(&'b self, field: &'b G) -> Arithmetic<'b, G> {
        Arithmetic::new(field, &self.input.options.control, self.most_products)
    }

    fn coefficients(&self) -> Vec<F::Element> {
        self.rows.iter().flatten().map(|term| term.1.clone()).collect()
    }

    /// The answer, and whether it was computed in the field itself.
    ///
    /// One from images has passed an exact test: a basis divides every row, and a syzygy multiplies out to zero.
    /// It has the leading terms of the answer at an image. A row that is refused there is not proved to be no member.
    pub fn solve(&self, question: Question) -> Run<(Vec<Row<F>>, Ground)> {
        let Input { algebra, options, .. } = self.input;
        let (field, coefficients) = (&algebra.field, self.coefficients());
        let mut random = Random::new(options.seed);
        for _ in 0..MOST_IMAGES {
            let seed = random.word();
            let Some(image) = field.image(&coefficients, seed) else { break };
            let mut arithmetic = self.arithmetic(&image.field);
            let first = question.answer(&mut arithmetic, with_values(self.rows, image.elements))?;
            let known: Vec<_> = first.iter().flatten().map(|term| term.1.clone()).collect();

            // Few steps leave no room for numbers to swell far beyond those of the answer, if that has any.
            let has_numbers = known.iter().any(|value| !image.field.is_one(value));
            let terms = (coefficients.len() + known.len()) as u64;
            let parameters = field.parameters().len();
            if (has_numbers && arithmetic.products <= PRODUCTS_OF_A_TERM * terms)
                || (parameters == 0 && arithmetic.products <= FEW_PRODUCTS)
            {
                break;
            }
            if has_numbers && parameters >= MANY_PARAMETERS {
                return Err(Stop::Budget);
            }
            let path = arithmetic.path;
            let evaluate = |image: &Image<F::Image>| {
                let mut arithmetic = self.arithmetic(&image.field);
                match question.answer(&mut arithmetic, with_values(self.rows, image.elements.clone())) {
                    Err(Stop::Failed(_)) => Err(ImageError::Stopped),
                    Ok(rows) if arithmetic.path == path => values_at(&image.field, &first, rows),
                    _ => Err(ImageError::Unlucky),
                }
            };
            match field.reconstruct(&coefficients, seed, Some(&known), &evaluate) {
                Ok(values) => {
                    let answer = with_values(&first, values);
                    if self.passes(question, &answer)? {
                        return Ok((answer, Ground::Images));
                    }
                }
                Err(ImageError::Unlucky) => {}
                Err(_) => return Err(Error::Cancelled.into()),
            }
        }
        Ok((question.answer(&mut self.arithmetic(field), self.rows.to_vec())?, Ground::Exact))
    }

    fn passes(&self, question: Question, answer: &[Row<F>]) -> Run<bool> {
        let field = &self.input.algebra.field;
        let mut arithmetic = Arithmetic::new(field, &self.input.options.control, u64::MAX);
        let layout = match question {
            Question::Basis(layout) => layout,
            Question::Gcd => Layout::DegreeFirst,
            Question::Syzygies | Question::Cofactors(_) => return self.are_syzygies(&mut arithmetic, answer),
        };
        let basis = Echelon::of(&mut arithmetic, layout, answer.to_vec())?;
        self.rows.iter().try_fold(true, |all, row| Ok(all && basis.contains(&mut arithmetic, row)?))
    }

    fn are_syzygies(&self, arithmetic: &mut Arithmetic<'_, F>, syzygies: &[Row<F>]) -> Run<bool> {
        let layout = Layout::DegreeFirst;
        for syzygy in syzygies {
            // Without denominators the sums need no common divisors.
            let mut factors: Vec<_> = syzygy.iter().map(|term| term.1.clone()).collect();
            arithmetic.field.normalize(&mut factors);
            let mut sum = Vec::new();
            for (&(key, _), factor) in syzygy.iter().zip(&factors) {
                let shift = layout.key(layout.degree(key), 0).0;
                arithmetic.add(&mut sum, factor, shift, &self.rows[layout.lane(key)])?;
            }
            if !sum.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The rows with other coefficients, none of which is zero.
fn with_values<A, B>(rows: &[Vec<(Key, A)>], values: Vec<B>) -> Vec<Vec<(Key, B)>> {
    let mut values = values.into_iter();
    rows.iter().map(|row| row.iter().map(|term| term.0).zip(&mut values).collect()).collect()
}

/// The coefficients of `rows` at the terms of `pattern`. An image where they have other terms is unlucky.
fn values_at<F: Field>(
    field: &F,
    pattern: &[Row<F>],
    rows: Vec<Row<F>>,
) -> Result<Vec<F::Element>, ImageError> {
    if rows.len() != pattern.len() {
        return Err(ImageError::Unlucky);
    }
    let mut values = Vec::new();
    for (pattern, row) in pattern.iter().zip(rows) {
        let mut terms = row.into_iter().peekable();
        let value =
            |(key, _): &(Key, _)| terms.next_if(|term| term.0 == *key).map_or(field.zero(), |term| term.1);
        values.extend(pattern.iter().map(value));
        if terms.next().is_some() {
            return Err(ImageError::Unlucky);
        }
    }
    Ok(values)
}
