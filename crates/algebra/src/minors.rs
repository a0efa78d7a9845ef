//! Determinants, without division.

use std::collections::BTreeMap;

use crate::{Component, Error, Field, Matrix, Result, Vector};

/// Laplace's expansion takes n·2ⁿ products and Bird's method about n⁴/2, which is fewer from this size on.
const BIRD_FROM: usize = 9;

/// The minors of some columns that are not zero, by their rising rows.
type Minors<F> = BTreeMap<Vec<usize>, Vector<F>>;

impl<F: Field> Matrix<F> {
    /// The determinant of a square matrix.
    pub fn determinant(&self) -> Result<Vector<F>> {
        match self.shape() {
            (rows, columns) if rows != columns => {
                Err(Error::Invalid(format!("a {rows} by {columns} matrix has no determinant")))
            }
            (BIRD_FROM.., _) => self.birds_determinant(),
            (size, _) => Ok(self.minors(size)?.pop().unwrap_or_else(|| self.algebra.zero())),
        }
    }

    /// The determinants of all square submatrices of this size, without those that are zero. They are sorted by
    /// their columns, and then by their rows.
    pub fn minors(&self, size: usize) -> Result<Vec<Vector<F>>> {
        let mut found = Vec::new();
        let of_no_column = Minors::from([(Vec::new(), self.algebra.unit(Component(0)))]);
        self.extend_minors(of_no_column, self.columns(), size, &mut found)?;
        Ok(found)
    }

    /// Adds to the columns of `minors` each choice of `missing` more among `columns`.
    fn extend_minors(
        &self,
        minors: Minors<F>,
        columns: &[Vector<F>],
        missing: usize,
        found: &mut Vec<Vector<F>>,
    ) -> Result<()> {
        if missing == 0 || minors.is_empty() {
            found.extend(minors.into_values());
            return Ok(());
        }
        for next in 0..(columns.len() + 1).saturating_sub(missing) {
            let larger = self.expand_along(&minors, &columns[next])?;
            self.extend_minors(larger, &columns[next + 1..], missing - 1, found)?;
        }
        Ok(())
    }

    /// Laplace's expansion along a last `column`.
    fn expand_along(&self, minors: &Minors<F>, column: &Vector<F>) -> Result<Minors<F>> {
        let (algebra, mut larger) = (&self.algebra, Minors::new());
        for row in crate::used_components([column]).into_iter().map(Component::index) {
            let entry = column.entry(row);
            for (rows, minor) in minors {
                let Err(place) = rows.binary_search(&row) else { continue };
                let more_rows = [&rows[..place], &[row], &rows[place..]].concat();
                let sum = larger.remove(&more_rows).unwrap_or_else(|| algebra.zero());
                let product = algebra.mul(&entry, minor)?;
                let is_even = (rows.len() - place) % 2 == 0;
                let sum = if is_even { algebra.add(sum, &product)? } else { algebra.sub(sum, &product)? };
                if !sum.is_zero() {
                    larger.insert(more_rows, sum);
                }
            }
        }
        Ok(larger)
    }

    /// R. S. Bird, "A simple division-free algorithm for computing determinants" (2011). A step keeps the part of X
    /// above the diagonal, puts on the diagonal minus the sum of what was on it further down, and multiplies by the
    /// matrix. After n − 1 steps the first entry is the determinant, up to its sign.
    fn birds_determinant(&self) -> Result<Vector<F>> {
        let (algebra, size) = (&self.algebra, self.columns().len());
        let mut current = self.clone();
        for _ in 1..size {
            let (mut columns, mut diagonal) = (current.into_columns(), algebra.zero());
            for (index, column) in columns.iter_mut().enumerate().rev() {
                let own = column.entry(index);
                column.terms.retain(|term| term.component.index() < index);
                *column = algebra.add(algebra.in_component(&diagonal, Component::new(index)), column)?;
                diagonal = algebra.sub(diagonal, &own)?;
            }
            current = Self::new(algebra, size, columns)?.checked_mul(self)?;
        }
        Ok(if size % 2 == 0 { -current.entry(0, 0) } else { current.entry(0, 0) })
    }
}
