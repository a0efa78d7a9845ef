//! Matrices of polynomials.

use std::fmt;

use crate::{Algebra, Component, Error, Field, Result, Term, Vector};

/// A matrix of polynomials, held as its columns. Rows and columns count from 0.
///
/// `Ring::matrix`, `Ring::matrix_from_rows`, `Ring::identity` and `Ring::jacobian` make one. `+`, `-` and `*` panic
/// where the checked methods return an error.
#[derive(Clone)]
pub struct Matrix<F: Field> {
    pub(crate) algebra: Algebra<F>,
    rows: usize,
    columns: Vec<Vector<F>>,
}

impl<F: Field> Matrix<F> {
    #[doc(hidden)]
    pub fn new(algebra: &Algebra<F>, rows: usize, columns: Vec<Vector<F>>) -> Result<Self> {
        algebra.owns(&columns)?;
        Component::checked(rows.max(columns.len()).saturating_sub(1))?;
        match columns.iter().position(|column| column.rank() > rows) {
            Some(long) => Err(Error::Invalid(format!(
                "column {long} has {} entries, for {rows} rows",
                columns[long].rank()
            ))),
            None => Ok(Self { algebra: algebra.clone(), rows, columns }),
        }
    }

    /// The number of rows and the number of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns.len())
    }

    /// The columns, which generate the image of the matrix.
    pub fn columns(&self) -> &[Vector<F>] {
        &self.columns
    }

    /// The columns, owned.
    pub fn into_columns(self) -> Vec<Vector<F>> {
        self.columns
    }

    /// The polynomial at one place.
    ///
    /// # Panics
    ///
    /// If the place is outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Vector<F> {
        assert!(row < self.rows, "row {row} of a matrix with {} rows", self.rows);
        self.columns[column].entry(row)
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.columns.iter().all(Vector::is_zero)
    }

    /// The matrix whose columns are these rows.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut rows = vec![Vec::new(); self.rows];
        for (index, column) in self.columns.iter().enumerate() {
            for term in &column.terms {
                rows[term.component.index()].push(Term { component: Component::new(index), ..term.clone() });
            }
        }
        let columns = rows.into_iter().map(|terms| self.algebra.vector(terms)).collect();
        Self { algebra: self.algebra.clone(), rows: self.columns.len(), columns }
    }

    /// The matrix times a column.
    pub fn apply(&self, vector: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns([vector])?;
        if vector.rank() > self.columns.len() {
            return Err(Error::Invalid(format!(
                "{} entries for {} columns",
                vector.rank(),
                self.columns.len()
            )));
        }
        self.algebra.combine(vector, &self.columns)
    }

    /// The product, if the shapes and the rings agree.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.fits(other, self.columns.len() == other.rows)?;
        let columns = other.columns.iter().map(|column| self.apply(column)).collect::<Result<_>>()?;
        Ok(Self { algebra: self.algebra.clone(), rows: self.rows, columns })
    }

    /// The sum, if the shapes and the rings agree.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.column_by_column(other, Algebra::add)
    }

    /// The difference, if the shapes and the rings agree.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.column_by_column(other, Algebra::sub)
    }

    fn column_by_column(
        &self,
        other: &Self,
        operation: impl Fn(&Algebra<F>, Vector<F>, &Vector<F>) -> Result<Vector<F>>,
    ) -> Result<Self> {
        self.fits(other, self.shape() == other.shape())?;
        let pairs = self.columns.iter().zip(&other.columns);
        let columns = pairs.map(|(a, b)| operation(&self.algebra, a.clone(), b)).collect::<Result<_>>()?;
        Ok(Self { algebra: self.algebra.clone(), rows: self.rows, columns })
    }

    fn fits(&self, other: &Self, shapes_agree: bool) -> Result<()> {
        if !self.algebra.is(&other.algebra) {
            return Err(Error::ForeignVector);
        }
        let ((a, b), (c, d)) = (self.shape(), other.shape());
        if shapes_agree {
            Ok(())
        } else {
            Err(Error::Invalid(format!("a {a} by {b} matrix does not fit a {c} by {d} one")))
        }
    }
}

impl<F: Field> PartialEq for Matrix<F> {
    fn eq(&self, other: &Self) -> bool {
        self.algebra.is(&other.algebra) && self.rows == other.rows && self.columns == other.columns
    }
}

impl<F: Field> Eq for Matrix<F> {}

/// One row on each line, in brackets.
impl<F: Field> fmt::Display for Matrix<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |row| {
            let entries: Vec<_> = self.columns.iter().map(|column| column.entry(row).to_string()).collect();
            format!("[{}]", entries.join(", "))
        };
        f.write_str(&(0..self.rows).map(line).collect::<Vec<_>>().join("\n"))
    }
}

impl<F: Field> fmt::Debug for Matrix<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix").field("rows", &self.rows).field("columns", &self.columns).finish()
    }
}
