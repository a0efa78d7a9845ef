//! Scalar products and propagators as linear forms.

use c2z_field::Field;

use crate::linear::{self, Matrix, Span};
use crate::scalars::{Exact, Numbers, Point};

/// The propagators of a family over a field that holds the invariants.
///
/// A *momentum* lists its coefficients of the loop momenta, then of the external ones. A *form* lists its
/// coefficients of the scalar products that hold a loop momentum, or of the propagators, and then a constant.
#[derive(Clone, Debug)]
pub(crate) struct Geometry<F: Field> {
    pub field: F,
    pub loops: usize,
    /// The scalar products of the external momenta.
    pub gram: Matrix<F>,
    /// Each propagator as a form in the scalar products.
    pub propagators: Matrix<F>,
    /// Each scalar product, and then the constant 1, as a form in the propagators.
    pub products: Matrix<F>,
}

impl Geometry<Exact> {
    /// The same where the symbols have the values of `point`, unless an entry has a pole there.
    pub fn at<F: Numbers>(&self, point: &Point<F>) -> Option<Geometry<F>> {
        Some(Geometry {
            field: point.field.clone(),
            loops: self.loops,
            gram: point.matrix(&self.gram)?,
            propagators: point.matrix(&self.propagators)?,
            products: point.matrix(&self.products)?,
        })
    }
}

impl<F: Field> Geometry<F> {
    pub fn momenta(&self) -> usize {
        self.loops + self.gram.len()
    }

    /// The number of scalar products with a loop momentum, and so of propagators.
    pub fn size(&self) -> usize {
        self.loops * (self.loops + 1) / 2 + self.loops * self.gram.len()
    }

    /// The two momenta of each scalar product, in order.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<F> {
        let momenta = self.momenta();
        (0..self.loops).flat_map(move |i| (i..momenta).map(move |j| (i, j)))
    }

    fn position(&self, i: usize, j: usize) -> usize {
        let (i, j) = (i.min(j), i.max(j));
        i * self.momenta() - i * (i + 1) / 2 + j
    }

    pub fn zero_form(&self) -> Vec<F::Element> {
        vec![self.field.zero(); self.size() + 1]
    }

    /// Adds a multiple of the scalar product of momenta `i` and `j`.
    pub fn add_product(&self, form: &mut [F::Element], factor: &F::Element, i: usize, j: usize) {
        let (position, term) = if i.min(j) < self.loops {
            (self.position(i, j), factor.clone())
        } else {
            (self.size(), self.field.mul(factor, &self.gram[i - self.loops][j - self.loops]))
        };
        form[position] = self.field.add(&form[position], &term);
    }

    /// The scalar product of two momenta, as a form in the scalar products.
    pub fn dot(&self, u: &[F::Element], v: &[F::Element]) -> Vec<F::Element> {
        let mut form = self.zero_form();
        for (i, a) in u.iter().enumerate().filter(|(_, a)| !self.field.is_zero(a)) {
            for (j, b) in v.iter().enumerate().filter(|(_, b)| !self.field.is_zero(b)) {
                self.add_product(&mut form, &self.field.mul(a, b), i, j);
            }
        }
        form
    }

    /// The scalar product of two combinations of the external momenta alone.
    pub fn external_dot(&self, u: &[F::Element], v: &[F::Element]) -> F::Element {
        self.field.dot(&linear::combine(&self.field, u, &self.gram), v)
    }

    /// Rewrites a form in the scalar products as one in the propagators.
    pub fn in_propagators(&self, form: &[F::Element]) -> Vec<F::Element> {
        linear::combine(&self.field, form, &self.products)
    }

    /// The momentum that is the derivative of a propagator by loop momentum `i`.
    pub fn gradient(&self, line: usize, i: usize) -> Vec<F::Element> {
        let entry = |j: usize| {
            let coefficient = &self.propagators[line][self.position(i, j)];
            if i == j { self.field.add(coefficient, coefficient) } else { coefficient.clone() }
        };
        (0..self.momenta()).map(entry).collect()
    }

    /// The second derivatives of a propagator by the loop momenta.
    fn hessian(&self, line: usize) -> Matrix<F> {
        (0..self.loops).map(|i| self.gradient(line, i)[..self.loops].to_vec()).collect()
    }

    /// The loop momenta that flow through a line, scaled to start with 1, if the line is a square in them.
    pub fn flow(&self, line: usize) -> Option<Vec<F::Element>> {
        let mut span = Span::new(&self.field, self.loops);
        let rank = self.hessian(line).into_iter().filter(|row| span.insert(row.clone()).is_ok()).count();
        (0..self.loops).find_map(|i| span.row(i)).filter(|_| rank == 1).map(<[_]>::to_vec)
    }

    /// The lines that are squares, and so neither linear nor bilinear, as a mask.
    pub fn squares(&self) -> u32 {
        (0..self.size()).filter(|&line| self.flow(line).is_some()).map(|line| 1 << line).sum()
    }

    /// A basis of the combinations of external momenta that are orthogonal to all of them. There are some
    /// exactly if the Gram determinant vanishes.
    pub fn null_momenta(&self) -> Matrix<F> {
        let mut span = Span::new(&self.field, self.gram.len());
        self.gram.iter().for_each(|row| _ = span.insert(row.clone()));
        span.kernel()
    }

    /// `q_j·∂/∂l_i` of a propagator, as a form in the propagators.
    pub fn variation(&self, line: usize, i: usize, j: usize) -> Vec<F::Element> {
        self.in_propagators(&self.dot(&self.gradient(line, i), &linear::unit(&self.field, self.momenta(), j)))
    }

    /// Each propagator as a form in those of `target`, when each momentum is replaced by its image.
    pub fn substitute(&self, images: &[Vec<F::Element>], target: &Self) -> Matrix<F> {
        let mut products: Matrix<F> =
            self.pairs().map(|(i, j)| target.in_propagators(&target.dot(&images[i], &images[j]))).collect();
        products.push(linear::unit(&self.field, self.size() + 1, self.size()));
        linear::product(&self.field, &self.propagators, &products)
    }
}
