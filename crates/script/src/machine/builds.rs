//! Derivatives, minors, sums of lists, lists of monomials and maps between rings.

use c2z_algebra::{Component, Field, Monomial, Result, Term, Vector};

use crate::code::{Axis, Build, Gather, Meaning, Op};
use crate::lexer::Dialect;
use crate::machine::value::{Generators, Layout, Shape};
use crate::machine::{Machine, invalid};

fn ideal<F: Field>(columns: Vec<Vector<F>>) -> Generators<F> {
    Generators { columns, rows: 1, layout: Layout::Ideal, meaning: Meaning::Span }
}

fn matrix<F: Field>(columns: Vec<Vector<F>>, rows: usize) -> Generators<F> {
    Generators { columns, rows, layout: Layout::Module, meaning: Meaning::Matrix }
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k.min(n.saturating_sub(k))).map(|taken| (n - taken) as f64 / (taken + 1) as f64).product()
}

impl<F: Field> Machine<'_, F> {
    pub(super) fn build(&mut self, build: Build) -> Result<()> {
        let built = match build {
            Build::Derivative(variable) => {
                return self.each_entry(|_, vector| Ok(vector.derivative(variable as usize)));
            }
            Build::Homogenize(variable) => return self.homogenize(variable as usize),
            Build::Map => {
                let images = self.pop_operand()?.columns;
                return self.each_entry(|machine, vector| machine.mapped(vector, &images));
            }
            Build::Determinant => {
                let square = self.pop_for_minors(None)?;
                self.push(Shape::Polynomial, square.determinant()?.terms);
                return Ok(());
            }
            Build::Sum | Build::Product => return self.fold(build == Build::Sum),
            Build::ListOfEntries => return self.list_of_entries(),
            Build::WithoutZeros => {
                let mut generators = self.pop_operand()?;
                generators.columns.retain(|column| !column.is_zero());
                if generators.columns.is_empty() {
                    generators.columns.push(self.algebra.zero());
                }
                generators
            }
            Build::Join(axis) => return self.join(axis),
            // A named polynomial has no rows, so its `^{2}` is a power.
            Build::Line(Axis::Rows, exponent) if !self.has_generators_on_top(1) => {
                return self.raise(exponent.try_into().unwrap_or(i32::MAX));
            }
            Build::Line(axis, position) => self.line(axis, position as usize)?,
            Build::Operation(operation) => ideal(self.operate(operation)?),
            Build::BracketPower(exponent) => {
                let raised = |term: Term<_>| Ok(Term { monomial: term.monomial.pow(exponent)?, ..term });
                let algebra = self.algebra;
                let image = |f: Vector<F>| {
                    Ok(algebra.vector(f.terms.into_iter().map(raised).collect::<Result<_>>()?))
                };
                ideal(self.pop_ideal()?.into_iter().map(image).collect::<Result<_>>()?)
            }
            Build::Pfaffians(size) => self.pfaffians(size as usize)?,
            Build::As(meaning) => Generators { meaning, ..self.pop_operand()? },
            Build::Presentation => match self.pop_generators() {
                cokernel if cokernel.meaning == Meaning::Cokernel => {
                    Generators { meaning: Meaning::Matrix, ..cokernel }
                }
                _ => return invalid("c2z knows the presentation of a cokernel alone"),
            },
            Build::Jacobian(variables) => self.jacobian(variables as usize)?,
            Build::Minors(size) => self.minors(size as usize)?,
            Build::Monomials { variables, degree } => self.monomials(variables as usize, degree)?,
            Build::Reverse => ideal(self.pop_operand()?.columns.into_iter().rev().collect()),
            Build::Scalar(size) => {
                let entry = self.pop_polynomial("c2z reads a map from its rows, or from one polynomial")?;
                self.allowance.spend((size as usize).saturating_mul(1 + self.weight(&entry.terms)))?;
                matrix(
                    (0..size).map(|row| self.algebra.in_component(&entry, Component(row))).collect(),
                    size as usize,
                )
            }
        };
        self.push_generators(built);
        Ok(())
    }

    fn fold(&mut self, is_sum: bool) -> Result<()> {
        let (Shape::Bracket(length), terms) = self.pop() else {
            return invalid("c2z knows `sum` and `product` of a list of polynomials alone");
        };
        let mut items = vec![Vec::new(); length];
        for term in terms {
            items[term.component.index()].push(Term { component: Component(0), ..term });
        }
        if is_sum {
            self.push(Shape::Polynomial, items.concat());
            return Ok(());
        }
        let mut product = self.algebra.unit(Component(0));
        for item in items {
            product = self.product(&self.algebra.vector(item), &product)?;
        }
        self.push(Shape::Polynomial, product.terms);
        Ok(())
    }

    fn list_of_entries(&mut self) -> Result<()> {
        if !matches!(self.slots.last().map(|slot| &slot.shape), Some(Shape::Generators(own)) if own.meaning == Meaning::Matrix)
        {
            return invalid("expected a matrix");
        }
        self.rearrange(Op::Gather(Gather::Ideal, 1))?;
        let entries = self.pop_generators().columns;
        self.push(Shape::Bracket(entries.len()), self.algebra.column(&entries)?.terms);
        Ok(())
    }

    /// Changes the top, whatever its shape.
    fn each_entry(
        &mut self,
        mut change: impl FnMut(&mut Self, &Vector<F>) -> Result<Vector<F>>,
    ) -> Result<()> {
        let (mut shape, terms) = self.pop();
        if let Shape::Generators(generators) = &mut shape {
            if generators.meaning == Meaning::MonomialIdeal {
                generators.meaning = Meaning::Span;
            }
            for column in &mut generators.columns {
                self.allowance.spend(column.terms.len())?;
                *column = change(self, column)?;
            }
        }
        let changed = change(self, &self.algebra.vector(terms))?;
        self.push(shape, changed.terms);
        Ok(())
    }

    /// A variable without an image goes to zero, as in Singular.
    fn mapped(&mut self, vector: &Vector<F>, images: &[Vector<F>]) -> Result<Vector<F>> {
        let (mut terms, zero) = (Vec::new(), self.algebra.zero());
        for term in &vector.terms {
            let mut product =
                self.algebra.sorted_vector(vec![Term { monomial: Monomial::one(), ..term.clone() }]);
            for (variable, exponent) in term.monomial.powers() {
                let power = self.power(images.get(variable).unwrap_or(&zero), exponent)?;
                product = self.product(&power, &product)?;
            }
            terms.append(&mut product.terms);
        }
        Ok(self.algebra.vector(terms))
    }

    fn homogenize(&mut self, variable: usize) -> Result<()> {
        let is_span = matches!(self.slots.last().map(|slot| &slot.shape), Some(Shape::Generators(own)) if own.meaning == Meaning::Span);
        if is_span && self.dialect == Dialect::Macaulay2 {
            return invalid(
                "Macaulay2 homogenises a Gröbner basis of an ideal; write that out, or homogenise `gens I`",
            );
        }
        self.each_entry(|machine, polynomial| {
            let algebra = machine.algebra;
            if polynomial.rank() > 1 || algebra.order.weights(algebra.variables.len()).is_some() {
                return invalid("c2z homogenises only polynomials, in a ring without weights");
            }
            let degree = polynomial.degree().unwrap_or(0);
            let raised = |term: &Term<F::Element>| {
                let missing = u32::try_from(degree - term.monomial.degree()).unwrap_or(u32::MAX);
                Ok(Term {
                    monomial: term.monomial.mul(&Monomial::variable(variable).pow(missing)?)?,
                    ..term.clone()
                })
            };
            Ok(algebra.vector(polynomial.terms.iter().map(raised).collect::<Result<_>>()?))
        })
    }

    /// Singular gives each polynomial a row, and Macaulay2 a column.
    fn jacobian(&mut self, variables: usize) -> Result<Generators<F>> {
        let (polynomials, is_single) = self.pop_factor()?;
        if polynomials.rows != 1 || (self.dialect == Dialect::Singular && !polynomials.is_ideal()) {
            return invalid("c2z knows the Jacobian of polynomials alone");
        }
        let mut columns = Vec::new();
        for polynomial in &polynomials.columns {
            self.allowance.spend(variables.saturating_mul(1 + polynomial.terms.len()))?;
            let derivatives: Vec<_> =
                (0..variables).map(|variable| polynomial.derivative(variable)).collect();
            if is_single && self.dialect == Dialect::Singular {
                return Ok(ideal(derivatives));
            }
            columns.push(self.algebra.column(&derivatives)?);
        }
        let (count, by_columns) = (columns.len(), matrix(columns, variables));
        Ok(match self.dialect {
            Dialect::Singular => matrix(self.as_matrix(by_columns)?.transpose().into_columns(), count),
            _ => by_columns,
        })
    }

    /// Pays for the minors of this size beforehand, by a bound on their terms.
    fn pop_for_minors(&mut self, size: Option<usize>) -> Result<c2z_algebra::Matrix<F>> {
        let (generators, _) = self.pop_factor()?;
        let (rows, size) = (generators.rows, size.unwrap_or(generators.rows).min(generators.rows));
        let longest = generators.columns.iter().map(|column| column.terms.len()).max().unwrap_or(0) as f64;
        let terms = || generators.columns.iter().flat_map(|column| &column.terms);
        let degree =
            terms().map(|term| term.monomial.degree() as usize).max().unwrap_or(0).saturating_mul(size);
        let variables =
            terms().flat_map(|term| term.monomial.powers()).map(|power| power.0 + 1).max().unwrap_or(0);
        let products: f64 = (1..=size).map(|taken| (longest * taken as f64 / rows as f64).max(1.0)).product();
        let each = products.min(binomial(variables.saturating_add(degree), variables));
        self.allowance
            .spend((binomial(rows, size) * binomial(generators.columns.len(), size) * each) as usize)?;
        self.as_matrix(generators)
    }

    /// In Macaulay2's order: by their columns and then by their rows, of which the last one counts first.
    fn minors(&mut self, size: usize) -> Result<Generators<F>> {
        let whole = self.pop_for_minors(Some(size))?;
        let (rows, columns) = whole.shape();
        let mut minors = Vec::new();
        for chosen_columns in subsets(columns, size) {
            // The rows become columns, which leaves each determinant as it is.
            let cut = |row| {
                self.algebra
                    .column(&Vec::from_iter(chosen_columns.iter().map(|&column| whole.entry(row, column))))
            };
            let band = (0..rows).map(cut).collect::<Result<Vec<_>>>()?;
            for chosen in subsets(rows, size) {
                let square = matrix(chosen.into_iter().map(|row| band[row].clone()).collect(), size);
                minors.push(self.as_matrix(square)?.determinant()?);
            }
        }
        minors.retain(|minor| !minor.is_zero());
        Ok(ideal(minors))
    }

    /// In the order of [`subsets`], as Macaulay2 has them.
    fn pfaffians(&mut self, size: usize) -> Result<Generators<F>> {
        let skew = self.pop_operand().and_then(|generators| self.as_matrix(generators))?;
        let (rows, columns) = skew.shape();
        if rows != columns || size % 2 == 1 {
            return invalid("Pfaffians need a square matrix and an even size");
        }
        self.allowance.spend((binomial(rows, size) * 2f64.powi(size.min(2000) as i32 / 2)) as usize)?;
        let mut pfaffians = Vec::new();
        for chosen in subsets(rows, size) {
            pfaffians.push(self.pfaffian(&skew, &chosen)?);
        }
        pfaffians.retain(|pfaffian| !pfaffian.is_zero());
        Ok(ideal(pfaffians))
    }

    /// Expands along the first of the `chosen` rows.
    fn pfaffian(&mut self, skew: &c2z_algebra::Matrix<F>, chosen: &[usize]) -> Result<Vector<F>> {
        let Some((&first, others)) = chosen.split_first() else { return Ok(self.algebra.unit(Component(0))) };
        let mut terms = Vec::new();
        for (position, &partner) in others.iter().enumerate() {
            self.allowance.spend(chosen.len())?;
            let entry = skew.entry(first, partner);
            if entry != -&skew.entry(partner, first) {
                return invalid("Pfaffians need a skew matrix");
            }
            if !entry.is_zero() {
                let rest = self.pfaffian(skew, &[&others[..position], &others[position + 1..]].concat())?;
                let signed = if position % 2 == 0 { entry } else { -&entry };
                terms.append(&mut self.product(&signed, &rest)?.terms);
            }
        }
        Ok(self.algebra.vector(terms))
    }

    fn monomials(&mut self, variables: usize, degree: u32) -> Result<Generators<F>> {
        let count = binomial((variables + degree as usize).saturating_sub(1), degree as usize);
        self.allowance.spend((count * (1 + variables / 8) as f64) as usize)?;
        // Each is a monomial in the variables before some one, with the degree that is left for the others.
        let (mut waiting, mut columns) = (vec![(Monomial::one(), 0, degree)], Vec::new());
        while let Some((monomial, variable, left)) = waiting.pop() {
            if left == 0 {
                let term = Term { coefficient: self.algebra.field.one(), monomial, component: Component(0) };
                columns.push(self.algebra.sorted_vector(vec![term]));
            } else if variable < variables {
                for own in if variable + 1 == variables { left } else { 0 }..=left {
                    waiting.push((
                        monomial.mul(&Monomial::variable(variable).pow(own)?)?,
                        variable + 1,
                        left - own,
                    ));
                }
            }
        }
        Ok(ideal(columns))
    }
}

/// The sets of this size among so many numbers, with those that end early first.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((size <= count).then(|| Vec::from_iter(0..size)), move |set| {
        let moved = (0..size).find(|&at| set[at] + 1 < set.get(at + 1).copied().unwrap_or(count))?;
        Some((0..moved).chain([set[moved] + 1]).chain(set[moved + 1..].iter().copied()).collect())
    })
}
