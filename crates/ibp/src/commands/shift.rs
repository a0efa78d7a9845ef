//! The masters in d ± 2 dimensions, by the relations of Tarasov (hep-th/9606018) and Lee (arXiv:0911.0252).
//!
//! Each loop has the measure dᵈl/(iπ^(d/2)), and the propagators are as the family declares them.

use c2z_algebra::{Error, Monomial, Result, Vector};
use c2z_field::Field;
use c2z_rational::Rational;
use c2z_ring::Ring;

use super::Reduction;
use crate::family::Geometry;
use crate::identities::SyzygyModule;
use crate::integral::{Sum, Target};
use crate::linear;
use crate::preferred::Master;
use crate::scalars::{Arithmetic, Exact, Point, Scalar};
use crate::{Options, Project, Table};

impl Project {
    /// Each master in `d + by` dimensions as a sum of the masters in `d`, where `by` is 2 or −2.
    ///
    /// ```
    /// use c2z::ibp::{Family, Kinematics, Options, Project};
    ///
    /// let tadpole = Family::new("T", ["k"]).propagator("k", "m2");
    /// let project = Project::new(&Kinematics::default().invariant("m2", 2), &[tadpole])?;
    /// let table = project.shift(2, &Options::new())?;
    /// assert_eq!(table.rules().next().unwrap().1[0].1, "(-2*m2)/(d)");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn shift(&self, by: i32, options: &Options) -> Result<Table> {
        if by.abs() != 2 {
            return Err(Error::Invalid(format!("the dimension shifts by 2 or -2, and not by {by}")));
        }
        let point = self.point_of_values(options)?;
        if by > 0
            && point
                .matrix(&self.externals.gram)
                .is_some_and(|gram| linear::inverse(&point.field, &gram).is_none())
        {
            return Err(singular_gram());
        }
        let operator = |topology: &crate::family::Topology| {
            let ring = SyzygyModule::ring(self.externals.field.clone(), topology.geometry.size())?;
            if by > 0 { raising(&ring, &topology.geometry) } else { lowering(&ring, &topology.geometry) }
        };
        let operators = self.topologies.iter().map(operator).collect::<Result<Vec<_>>>()?;
        let options = &Options { layered: false, ..options.clone() };
        let reduction =
            Reduction::new(self, options)?.with_checkpoint(std::iter::once(format!("shift {by}")))?;
        reduction.attempt(&reduction.region(&[]).and_all_families(self), |attempt| {
            let basis = reduction.basis(attempt)?;
            let target = |master| Target {
                name: self.master_name(master),
                terms: self.shifted(master, by, &operators),
            };
            let targets: Vec<_> = basis.iter().map(target).collect();
            let learnt = reduction.learn_in(attempt, &targets, basis.clone())?;
            let target_roots = basis
                .iter()
                .map(|master| reduction.radicands(master, attempt.values))
                .collect::<Result<_>>()?;
            Ok(Table { target_roots, shift: by, ..reduction.table(attempt, &learnt)? })
        })
    }

    /// Upwards, a variable of the operator is a propagator in the numerator. Downwards it is its Schwinger parameter,
    /// which raises a power ν and multiplies by ν.
    fn shifted(&self, master: &Master, by: i32, operators: &[Vector<Exact>]) -> Sum {
        let (field, mut sum) = (&self.externals.field, Sum::new());
        let mut elsewhere = Point::symbolic(field);
        elsewhere.values[0] = field.add(&elsewhere.values[0], &field.integer(by.into()));
        for (key, factor) in master.terms(field) {
            let factor = (&elsewhere).scalar(&factor).expect("a shift of d makes no denominator zero");
            for (coefficient, monomial, _) in operators[key.family.index()].terms() {
                let (mut key, mut term) = (key, field.mul(&factor, coefficient));
                for line in monomial
                    .powers()
                    .flat_map(|(line, exponent)| std::iter::repeat_n(line, exponent as usize))
                {
                    if by < 0 {
                        term = field.mul(&term, &field.integer(key.indices[line].into()));
                    }
                    key.indices[line] -= by.signum() as i8;
                }
                sum.extend((!field.is_zero(&term)).then_some((key, term)));
            }
        }
        sum
    }
}

fn singular_gram() -> Error {
    Error::Invalid("the shift upwards needs external momenta whose Gram determinant is not zero".to_owned())
}

/// A form as a polynomial. Its entry past the variables is the constant.
fn polynomial(ring: &Ring<Exact>, form: impl IntoIterator<Item = Scalar>) -> Result<Vector<Exact>> {
    let monomial =
        |line: usize| if line < ring.variables().len() { Monomial::variable(line) } else { Monomial::one() };
    ring.vector(form.into_iter().enumerate().map(|(line, coefficient)| (coefficient, monomial(line), 0)))
}

/// `factor` times the determinant of a matrix over the loops.
fn determinant(
    ring: &Ring<Exact>,
    loops: usize,
    factor: Scalar,
    entry: impl Fn(usize, usize) -> Result<Vector<Exact>>,
) -> Result<Vector<Exact>> {
    let rows =
        (0..loops).map(|i| (0..loops).map(|j| entry(i, j)).collect()).collect::<Result<Vec<Vec<_>>>>()?;
    ring.mul(&ring.constant(factor)?, &ring.matrix_from_rows(&rows)?.determinant()?)
}

/// The Gram determinant of the parts of the loop momenta that are orthogonal to the E external ones, times
/// −2/(d − E − k) for each loop k from 0 on.
fn raising(ring: &Ring<Exact>, geometry: &Geometry<Exact>) -> Result<Vector<Exact>> {
    let (field, loops, legs) = (&geometry.field, geometry.loops, geometry.gram.len());
    let inverse = linear::inverse(field, &geometry.gram).ok_or_else(singular_gram)?;
    let dimension = Point::symbolic(field).values.swap_remove(0);
    let of_loop =
        |k: usize| field.div(&field.integer(-2), &field.sub(&dimension, &field.integer((legs + k) as i64)));
    let factor =
        (0..loops).filter_map(of_loop).fold(field.one(), |product, factor| field.mul(&product, &factor));
    let product = |i: usize, j: usize| {
        let mut form = geometry.zero_form();
        geometry.add_product(&mut form, &field.one(), i, j);
        polynomial(ring, geometry.in_propagators(&form))
    };
    let orthogonal = |i: usize, j: usize| {
        let mut entry = product(i, j)?;
        for (a, b) in (0..legs).flat_map(|a| (0..legs).map(move |b| (a, b))) {
            entry -= ring.constant(inverse[a][b].clone())? * product(i, loops + a)? * product(j, loops + b)?;
        }
        Ok(entry)
    };
    determinant(ring, loops, factor, orthogonal)
}

/// Symanzik's U, with a sign for each loop. The gradients are twice its matrix.
fn lowering(ring: &Ring<Exact>, geometry: &Geometry<Exact>) -> Result<Vector<Exact>> {
    let factor =
        geometry.field.pow(&geometry.field.constant(Rational::from_signeds(-1, 2)), geometry.loops as u64);
    determinant(ring, geometry.loops, factor, |i, j| {
        polynomial(ring, (0..geometry.size()).map(|line| geometry.gradient(line, i).swap_remove(j)))
    })
}
