//! The differential equations of the masters.

use std::collections::BTreeMap;

use c2z_algebra::{Error, Result};
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;

use super::Reduction;
use crate::family::Geometry;
use crate::integral::{IntegralKey, Sum, Target};
use crate::linear::{self, Matrix, Span};
use crate::preferred::Master;
use crate::project::SymbolValues;
use crate::record::Recording;
use crate::scalars::{Arithmetic, Exact, Point, Scalar, derivative, pole_at_random_point};
use crate::solve::Series;
use crate::{DifferentialEquations, Options, Project};

impl Project {
    /// The matrices A with ∂m/∂x = A·m, for the masters m and each of the `invariants` x. Without any, it takes all
    /// that are not set. Integrability and scaling are checked at a random point.
    ///
    /// ```
    /// use c2z::ibp::{Family, Kinematics, Options, Project};
    ///
    /// let tadpole = Family::new("T", ["k"]).propagator("k", "m2");
    /// let project = Project::new(&Kinematics::default().invariant("m2", 2), &[tadpole])?;
    /// let equations = project.deq(&[], &Options::new())?;
    /// assert_eq!(equations.matrix("m2").unwrap(), [["(d-2)/(2*m2)"]]);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn deq(&self, invariants: &[&str], options: &Options) -> Result<DifferentialEquations> {
        let (options, symbols) = (&Options { layered: false, ..options.clone() }, &self.externals.symbols);
        let positions = self.free_invariants(invariants, &self.values(options)?)?;
        let names: Vec<_> = positions.iter().map(|&position| symbols[position].clone()).collect();
        let reduction =
            Reduction::new(self, options)?.with_checkpoint(names.iter().map(|name| format!("d/d{name}")))?;
        reduction.attempt(&reduction.region(&[]).and_all_families(self), |attempt| {
            let (basis, mut targets) = (reduction.basis(attempt)?, Vec::new());
            for &position in &positions {
                let changes = self
                    .topologies
                    .iter()
                    .map(|topology| changes_of_propagators(&topology.geometry, position));
                let singular = || {
                    Error::Invalid(format!(
                        "no change of the momenta follows `{}`, since their Gram determinant is zero",
                        symbols[position]
                    ))
                };
                let changes = changes.collect::<Option<Vec<_>>>().ok_or_else(singular)?;
                let target = |master| Target {
                    name: self.master_name(master),
                    terms: self.derivative_of(master, position, &changes),
                };
                targets.extend(basis.iter().map(target));
            }
            let learnt = reduction.learn_in(attempt, &targets, basis.clone())?;
            let (recording, values) = reduction.record(attempt, &learnt)?;
            let system = System {
                project: self,
                basis: &basis,
                positions: &positions,
                recording: &recording,
                values: &values,
            };
            let is_epsilon_form = system.check(&mut attempt.random)?;
            let mut table = reduction.solved(attempt, &learnt, &recording, &values)?;
            let roots = basis
                .iter()
                .map(|master| reduction.radicands(master, attempt.values))
                .collect::<Result<Vec<_>>>()?;
            table.target_roots = positions.iter().flat_map(|_| roots.clone()).collect();
            Ok(DifferentialEquations {
                table,
                masters: self.master_names(&basis),
                invariants: names.clone(),
                is_epsilon_form,
            })
        })
    }

    fn free_invariants(&self, names: &[&str], values: &SymbolValues) -> Result<Vec<usize>> {
        let free: Vec<_> = (1..values.len())
            .filter(|&position| values[position].is_none() && !self.is_replaced(position))
            .collect();
        let mut positions = Vec::new();
        for name in names {
            let position = self
                .position_of(name)
                .ok()
                .filter(|position| free.contains(position) && !positions.contains(position));
            positions.push(position.ok_or_else(|| {
                Error::Invalid(format!("`{name}` is no free invariant, or is named twice"))
            })?);
        }
        if free.is_empty() {
            return Err(Error::Invalid(
                "no invariant is free, so there is nothing to differentiate by".to_owned(),
            ));
        }
        Ok(if names.is_empty() { free } else { positions })
    }

    /// The derivative of a master, over its square roots. `changes` has those of the propagators of each family.
    fn derivative_of(&self, master: &Master, position: usize, changes: &[Matrix<Exact>]) -> Sum {
        let (field, mut sum) = (&self.externals.field, BTreeMap::new());
        let mut add = |key: IntegralKey, term: Scalar| {
            let entry = sum.entry((key.family, key.indices)).or_insert_with(|| field.zero());
            *entry = field.add(entry, &term);
        };
        let of_roots = slope_of_roots(field, master, position);
        for (key, factor) in master.terms(field) {
            add(key, field.add(&derivative(field, &factor, position), &field.mul(&factor, &of_roots)));
            for (line, form) in
                changes[key.family.index()].iter().enumerate().filter(|(line, _)| key.indices[*line] != 0)
            {
                let factor = field.mul(&factor, &field.integer(-i64::from(key.indices[line])));
                for (other, coefficient) in
                    form.iter().enumerate().filter(|(_, coefficient)| !field.is_zero(coefficient))
                {
                    let mut shifted = key;
                    shifted.indices[line] += 1;
                    if other + 1 < form.len() {
                        shifted.indices[other] -= 1;
                    }
                    add(shifted, field.mul(&factor, coefficient));
                }
            }
        }
        sum.into_iter()
            .filter(|(_, term)| !field.is_zero(term))
            .map(|((family, indices), term)| (IntegralKey { indices, family }, term))
            .collect()
    }
}

/// The derivative of the logarithm of a master's square roots.
fn slope_of_roots(field: &Exact, master: &Master, position: usize) -> Scalar {
    let slope =
        |radicand: &Scalar| field.div(&derivative(field, radicand, position), &field.add(radicand, radicand));
    master.roots().iter().filter_map(slope).fold(field.zero(), |sum, slope| field.add(&sum, &slope))
}

/// The derivative of each propagator by one invariant, as a form in the propagators. The external momenta move by a
/// matrix X for which X·G + G·Xᵀ is the derivative of their Gram matrix G.
fn changes_of_propagators(geometry: &Geometry<Exact>, position: usize) -> Option<Matrix<Exact>> {
    let (field, loops, legs) = (&geometry.field, geometry.loops, geometry.gram.len());
    let mut span = Span::new(field, legs * legs);
    for (i, j) in (0..legs).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let mut row = vec![field.zero(); legs * legs];
        linear::add_scaled(field, &mut row[i * legs..], &field.one(), &geometry.gram[j]);
        linear::add_scaled(field, &mut row[j * legs..], &field.one(), &geometry.gram[i]);
        row.push(derivative(field, &geometry.gram[i][j], position));
        if span.insert(row).is_err_and(|rest| !linear::is_null(field, &rest)) {
            return None;
        }
    }
    let change = |form: &Vec<Scalar>| {
        let mut changed: Vec<_> =
            form.iter().map(|coefficient| derivative(field, coefficient, position)).collect();
        for ((i, j), coefficient) in geometry.pairs().zip(form).filter(|((_, j), _)| *j >= loops) {
            for (leg, row) in (0..legs).filter_map(|leg| Some((leg, span.row((j - loops) * legs + leg)?))) {
                geometry.add_product(
                    &mut changed,
                    &field.mul(coefficient, &row[legs * legs]),
                    i,
                    loops + leg,
                );
            }
        }
        geometry.in_propagators(&changed)
    };
    Some(geometry.propagators.iter().map(change).collect())
}

/// The recorded matrices, for the checks.
struct System<'a> {
    project: &'a Project,
    basis: &'a [Master],
    positions: &'a [usize],
    recording: &'a Recording,
    values: &'a SymbolValues,
}

impl System<'_> {
    /// Fails unless the system is integrable and scales as its dimensions say. Tells whether it is in ε-form.
    fn check(&self, random: &mut Random) -> Result<bool> {
        let mut point = Point::random_wide(self.values.len(), random);
        for (coordinate, value) in point.values.iter_mut().zip(self.values.iter()) {
            *coordinate = value
                .as_ref()
                .and_then(|value| c2z_rational::reduce(value, &point.field))
                .unwrap_or(*coordinate);
        }
        let (field, exact) = (&point.field, &self.project.externals.field);
        let with_roots = self.matrices(&point, None)?;
        let mut matrices = with_roots.clone();
        for (matrix, &position) in matrices.iter_mut().zip(self.positions) {
            for (at, master) in self.basis.iter().enumerate() {
                let slope = (&point)
                    .scalar(&slope_of_roots(exact, master, position))
                    .ok_or_else(pole_at_random_point)?;
                matrix[at][at] = field.sub(&matrix[at][at], &slope);
            }
        }
        // Both ways to the second derivative, applied to a random vector.
        let slopes = self
            .positions
            .iter()
            .map(|&position| self.matrices(&point, Some(position)))
            .collect::<Result<Vec<_>>>()?;
        let vector: Vec<_> = self.basis.iter().map(|_| random.below(field.modulus())).collect();
        let times = |matrix: &Matrix<PrimeField>, vector: &[u64]| {
            matrix.iter().map(|row| field.dot(row, vector)).collect::<Vec<_>>()
        };
        let second = |x: usize, y: usize| {
            let mut sum = times(&slopes[y][x], &vector);
            linear::add_scaled(field, &mut sum, &1, &times(&matrices[x], &times(&matrices[y], &vector)));
            sum
        };
        let failed = |what: &str| {
            Err(Error::CheckFailed(format!(
                "the differential equations are withheld, since they fail the check of {what}"
            )))
        };
        if (0..matrices.len()).any(|x| (0..x).any(|y| second(x, y) != second(y, x))) {
            return failed("integrability");
        }
        if !self.scales(&point, &matrices) {
            return failed("scaling");
        }
        let mut other = point.clone();
        other.values[0] = random.below(field.modulus());
        let over_epsilon = |matrices: &[Matrix<PrimeField>], point: &Point<PrimeField>| {
            matrices
                .iter()
                .flatten()
                .flatten()
                .map(|entry| field.div(entry, &field.sub(&4, &point.values[0])))
                .collect::<Vec<_>>()
        };
        Ok(self.values.dimension().is_none()
            && over_epsilon(&with_roots, &point) == over_epsilon(&self.matrices(&other, None)?, &other))
    }

    /// The matrix of each invariant at `point`, or its derivative by the symbol at the position `by`.
    fn matrices(&self, point: &Point<PrimeField>, by: Option<usize>) -> Result<Vec<Matrix<PrimeField>>> {
        let input = |position: usize| {
            Series::exact(
                &point,
                [point.values[position]].into_iter().chain((by == Some(position)).then_some(1)).collect(),
            )
        };
        let inputs =
            (0..self.values.len()).filter(|&position| self.values[position].is_none()).map(input).collect();
        let outputs =
            self.recording.program.on_series(&mut &*point, inputs, 2).ok_or_else(pole_at_random_point)?;
        let names = self.project.master_names(self.basis);
        let column =
            |master: &Master| names.iter().position(|name| *name == self.project.master_name(master));
        let outside = || Error::CheckFailed("the derivative of a master leaves the basis".to_owned());
        let columns =
            self.recording.masters.iter().map(column).collect::<Option<Vec<_>>>().ok_or_else(outside)?;
        let row = |terms: &Vec<(u32, u32)>| {
            let mut row = vec![0; self.basis.len()];
            for &(master, output) in terms {
                row[columns[master as usize]] =
                    outputs[output as usize].coefficient(by.is_some().into()).copied().unwrap_or(0);
            }
            row
        };
        let size = self.basis.len();
        Ok((0..self.positions.len())
            .map(|at| self.recording.rules[at * size..][..size].iter().map(row).collect())
            .collect())
    }

    /// Euler's relation, for each master that is homogeneous in the invariants with their declared dimensions.
    fn scales(&self, point: &Point<PrimeField>, matrices: &[Matrix<PrimeField>]) -> bool {
        let (project, field) = (self.project, point.field);
        let weights: Vec<_> = self
            .positions
            .iter()
            .map(|&at| field.mul(&project.externals.dimensions[at].into(), &point.values[at]))
            .collect();
        // The dimension of a scalar, if it is homogeneous and not zero.
        let dimension = |scalar: &Scalar| {
            let mut point = point;
            let slope =
                |&position: &usize| point.scalar(&derivative(&project.externals.field, scalar, position));
            let slopes: Vec<_> = self.positions.iter().map(slope).collect::<Option<_>>()?;
            field.div(&field.dot(&weights, &slopes), &point.scalar(scalar)?)
        };
        let has = |scalar: &Scalar, expected: u64| {
            project.externals.field.is_zero(scalar) || dimension(scalar) == Some(expected)
        };
        let mut forms = project.topologies.iter().flat_map(|topology| &topology.geometry.propagators);
        let is_homogeneous = project.externals.gram.iter().flatten().all(|product| has(product, 2))
            && forms.all(|form| {
                form.iter()
                    .enumerate()
                    .all(|(at, entry)| has(entry, if at + 1 == form.len() { 2 } else { 0 }))
            });
        let d = point.values[0];
        let holds = |(at, master): (usize, &Master)| {
            let of_term = |(key, factor): &(IntegralKey, Scalar)| {
                let loops = project.topology(key.family).geometry.loops as u64;
                let own = field.add(
                    &field.mul(&loops, &d),
                    &field.integer(-2 * key.indices.iter().map(|&index| i64::from(index)).sum::<i64>()),
                );
                Some(field.add(&own, &dimension(factor)?))
            };
            let dimensions: Vec<_> = master.terms(&project.externals.field).iter().map(of_term).collect();
            let Some(&Some(first)) =
                dimensions.first().filter(|first| dimensions.iter().all(|other| other == *first))
            else {
                return true;
            };
            let rows: Vec<_> = matrices.iter().map(|matrix| matrix[at].clone()).collect();
            linear::combine(&field, &weights, &rows)
                .into_iter()
                .enumerate()
                .all(|(column, entry)| entry == if column == at { first } else { 0 })
        };
        !is_homogeneous || self.basis.iter().enumerate().all(holds)
    }
}
