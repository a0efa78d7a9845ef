//! Polynomials of degree at most one, as the rows of a sparse matrix.
//!
//! Its echelon form is their basis, and that of its transpose has their linear dependencies. Both are proved even
//! when they come from images: they span every row, and no rank is lower in the field than at an image.

use std::collections::BTreeMap;

use c2z_algebra::sorting::sorted_positions;
use c2z_algebra::{Component, Term};
use c2z_engine::Run;
use rustc_hash::FxHashMap;

use super::row::{Arithmetic, Key, Layout, Row, sorted};
use super::solve::{Question, System};
use super::{Cofactors, Input, Method};
use crate::ground::Ground;
use crate::tuning::{LEAST_GENERATORS, linear_products};
use crate::{Field, Monomial, Vector};

/// The column of the constant terms.
const CONSTANT: Key = Key(0);

/// `None` for a vector that does not depend on those before it.
type IfDependent<F> = Option<Dependency<F>>;

pub(super) struct Linear<'a, F: Field> {
    input: Input<'a, F>,
    /// The monomial of each column, in rising order.
    monomials: Vec<Monomial>,
    /// The column of each variable.
    columns: Vec<Key>,
    rows: Vec<Row<F>>,
    most_products: u64,
}

/// Writes a row in earlier ones that are independent: each by its position, with its factor.
type Dependency<F> = Vec<(usize, <F as Field>::Element)>;

/// A sum of linear forms, each times a monomial.
type Multiples<F> = Vec<(Monomial, Row<F>)>;

impl<'a, F: Field> Linear<'a, F> {
    pub fn new(input: &Input<'a, F>) -> Option<Self> {
        let Input { algebra, generators, .. } = *input;
        let terms = || generators.iter().flat_map(|vector| &vector.terms);
        let count = algebra.variables.len();
        if generators.len() < LEAST_GENERATORS
            || count + 1 >= Component::LIMIT
            || terms().any(|term| term.monomial.degree() > 1 || term.component != Component(0))
        {
            return None;
        }
        let most_products = linear_products(generators.len(), count, terms().count())?;
        let (variable, order) = (Monomial::variable, &algebra.order.monomials);
        let rising = sorted_positions(count, &|a, b| order.compare(&variable(a), &variable(b)));
        let mut columns = vec![CONSTANT; count];
        rising.iter().zip(1..).for_each(|(&variable, column)| columns[variable] = Key(column));
        let monomials = [Monomial::one()].into_iter().chain(rising.into_iter().map(variable)).collect();
        let entry = |term: &Term<F::Element>| {
            let column = term.monomial.powers().next().map_or(CONSTANT, |power| columns[power.0]);
            (column, term.coefficient.clone())
        };
        let rows = generators.iter().map(|vector| sorted(vector.terms.iter().map(entry).collect())).collect();
        Some(Self { input: input.clone(), monomials, columns, rows, most_products })
    }

    fn echelon(&self, rows: &[Row<F>]) -> Run<Vec<Row<F>>> {
        let system = System { input: &self.input, rows, most_products: self.most_products };
        Ok(system.solve(Question::Basis(Layout::DegreeFirst))?.0)
    }

    fn one(&self) -> Row<F> {
        vec![(CONSTANT, self.input.algebra.field.one())]
    }

    /// For each generator and then each of `further`, how it depends on the earlier ones, if it does.
    fn dependencies(&self, further: &[&Row<F>]) -> Run<Vec<Option<Dependency<F>>>> {
        let count = self.rows.len() + further.len();
        Component::checked(count)?;
        // The first row becomes the leading column.
        let position = |key: Key| count - 1 - key.0 as usize;
        let mut transposed = vec![Vec::new(); self.monomials.len()];
        for (row, column) in self.rows.iter().chain(further.iter().copied()).rev().zip((0..).map(Key)) {
            row.iter().for_each(|(key, value)| transposed[key.0 as usize].push((column, value.clone())));
        }
        let mut dependencies = vec![Some(Vec::new()); count];
        for mut row in self.echelon(&transposed)? {
            let independent = position(row.pop().expect("a basis has no zero").0);
            dependencies[independent] = None;
            for (key, factor) in row {
                dependencies[position(key)].get_or_insert_default().push((independent, factor));
            }
        }
        Ok(dependencies)
    }

    /// The dependencies of the generators, and that of 1 if they generate it.
    fn dependencies_and_unit(&self) -> Run<(Vec<IfDependent<F>>, IfDependent<F>)> {
        let mut dependencies = self.dependencies(&[&self.one()])?;
        let unit = dependencies.pop().flatten();
        Ok((dependencies, unit))
    }

    /// Writes `target` in multiples of combinations of `basis`, the reduced basis by leading column, if it can.
    fn divide(&self, basis: &FxHashMap<u64, Row<F>>, target: &Vector<F>) -> Run<Option<Multiples<F>>> {
        let field = &self.input.algebra.field;
        if target.rank() > 1 {
            return Ok(None);
        }
        if basis.contains_key(&CONSTANT.0) {
            let multiple =
                |term: &Term<F::Element>| (term.monomial.clone(), vec![(CONSTANT, term.coefficient.clone())]);
            return Ok(Some(target.terms.iter().map(multiple).collect()));
        }
        let most_products = self.most_products.saturating_mul(target.terms.len() as u64);
        let mut arithmetic = Arithmetic::new(field, &self.input.options.control, most_products);
        let pivot = |variable: usize| basis.get(&self.columns[variable].0);
        // Each step lowers a term's degree in the leading variables by one, so the terms wait by that degree.
        let mut levels: BTreeMap<u64, FxHashMap<Monomial, F::Element>> = BTreeMap::new();
        let add = |levels: &mut BTreeMap<_, FxHashMap<_, _>>, monomial: Monomial, value: &F::Element| {
            let leading = monomial.powers().filter(|power| pivot(power.0).is_some());
            let level = levels.entry(leading.map(|power| u64::from(power.1)).sum()).or_default();
            let sum = level.entry(monomial).or_insert_with(|| field.zero());
            *sum = field.add(sum, value);
        };
        target.terms.iter().for_each(|term| add(&mut levels, term.monomial.clone(), &term.coefficient));
        let mut multiples: FxHashMap<Monomial, Row<F>> = FxHashMap::default();
        while let Some((_, terms)) = levels.pop_last() {
            for (monomial, value) in terms.into_iter().filter(|term| !field.is_zero(&term.1)) {
                let Some(row) = monomial.powers().find_map(|power| pivot(power.0)) else { return Ok(None) };
                let ((lead, _), tail) = row.split_last().expect("a basis has no zero");
                let (factor, negated) = (monomial.colon(&self.monomials[lead.0 as usize]), field.neg(&value));
                for (key, entry) in tail {
                    add(
                        &mut levels,
                        factor.mul(&self.monomials[key.0 as usize])?,
                        &field.mul(&negated, entry),
                    );
                }
                arithmetic.add(multiples.entry(factor).or_default(), &value, 0, row)?;
            }
        }
        Ok(Some(multiples.into_iter().collect()))
    }
}

impl<F: Field> Method<F> for Linear<'_, F> {
    fn basis(&self) -> Run<(Vec<Vector<F>>, Ground)> {
        let mut basis = self.echelon(&self.rows)?;
        if basis.first() == Some(&self.one()) {
            basis.truncate(1);
        }
        let term = |(key, coefficient): (Key, _)| Term {
            coefficient,
            monomial: self.monomials[key.0 as usize].clone(),
            component: Component(0),
        };
        let vector =
            |row: Row<F>| self.input.algebra.sorted_vector(row.into_iter().rev().map(term).collect());
        Ok((basis.into_iter().map(vector).collect(), Ground::Exact))
    }

    /// Independent generators with a common zero are variables in other coordinates, so Koszul's syzygies are all.
    fn syzygies(&self) -> Run<Vec<Vector<F>>> {
        let Input { algebra, generators, options } = self.input;
        let (dependencies, unit) = self.dependencies_and_unit()?;
        let mut syzygies = Vec::new();
        let mut independent: Vec<usize> = Vec::new();
        for (position, dependency) in dependencies.into_iter().enumerate() {
            match dependency {
                Some(dependency) => {
                    let terms = dependency.into_iter().chain([(position, algebra.field.integer(-1))]);
                    syzygies.push(algebra.vector(terms.map(|term| times(&Monomial::one(), term)).collect()));
                }
                None => independent.push(position),
            }
        }
        if let Some(unit) = unit {
            // With 1 = Σ uᵢfᵢ for constants uᵢ, the vectors eⱼ − fⱼu generate, and any one with uⱼ ≠ 0 is redundant.
            let left_out = unit[0].0;
            let unit = algebra.vector(unit.into_iter().map(|term| times(&Monomial::one(), term)).collect());
            for &position in independent.iter().filter(|&&position| position != left_out) {
                options.control.check()?;
                let multiple = algebra.mul(&generators[position], &unit)?;
                syzygies.push(algebra.sub(multiple, &algebra.unit(Component::new(position)))?);
            }
            return Ok(syzygies);
        }
        syzygies.extend(self.input.koszul_syzygies(&independent)?);
        Ok(syzygies)
    }

    fn irredundant(&self) -> Run<(Vec<usize>, Ground)> {
        let generators = self.input.generators;
        if let Some(constant) = generators.iter().position(|generator| generator.degree() == Some(0)) {
            return Ok((vec![constant], Ground::Exact));
        }
        let mut kept: Vec<_> = match self.dependencies_and_unit()? {
            (_, Some(unit)) => unit.into_iter().map(|(position, _)| position).collect(),
            (dependencies, None) => (0..generators.len()).filter(|&at| dependencies[at].is_none()).collect(),
        };
        kept.sort_unstable();
        Ok((kept, Ground::Exact))
    }

    fn lift(&self, targets: &[Vector<F>]) -> Run<Cofactors<F>> {
        let basis = self.echelon(&self.rows)?.into_iter().map(|row| (row[row.len() - 1].0.0, row)).collect();
        let divided: Vec<_> = targets.iter().map(|target| self.divide(&basis, target)).collect::<Run<_>>()?;
        let forms: Vec<_> = divided.iter().flatten().flatten().map(|(_, form)| form).collect();
        let mut dependencies = self.dependencies(&forms)?.into_iter().skip(self.rows.len());
        let mut cofactors = |multiples: &Multiples<F>| {
            let mut terms = Vec::new();
            for ((monomial, _), dependency) in multiples.iter().zip(&mut dependencies) {
                let dependency = dependency.expect("the basis lies in the span of the generators");
                terms.extend(dependency.into_iter().map(|term| times(monomial, term)));
            }
            self.input.algebra.vector(terms)
        };
        Ok(divided.iter().map(|multiples| multiples.as_ref().map(&mut cofactors)).collect())
    }
}

fn times<E>(monomial: &Monomial, (position, coefficient): (usize, E)) -> Term<E> {
    Term { coefficient, monomial: monomial.clone(), component: Component::new(position) }
}
