//! Small dense matrices over any field, for kinematics.

use c2z_field::Field;

/// A list of rows.
pub(crate) type Matrix<F> = Vec<Vec<<F as Field>::Element>>;

pub(crate) fn unit<F: Field>(field: &F, length: usize, position: usize) -> Vec<F::Element> {
    (0..length).map(|i| if i == position { field.one() } else { field.zero() }).collect()
}

pub(crate) fn identity<F: Field>(field: &F, size: usize) -> Matrix<F> {
    (0..size).map(|i| unit(field, size, i)).collect()
}

pub(crate) fn is_null<F: Field>(field: &F, row: &[F::Element]) -> bool {
    row.iter().all(|a| field.is_zero(a))
}

/// `row += factor·other`. Most entries are zero here, and exact arithmetic is dear.
pub(crate) fn add_scaled<F: Field>(
    field: &F,
    row: &mut [F::Element],
    factor: &F::Element,
    other: &[F::Element],
) {
    if !field.is_zero(factor) {
        for (a, b) in row.iter_mut().zip(other).filter(|(_, b)| !field.is_zero(b)) {
            *a = field.add(a, &field.mul(factor, b));
        }
    }
}

/// `Σ factors[i]·rows[i]`.
pub(crate) fn combine<F: Field>(
    field: &F,
    factors: &[F::Element],
    rows: &[Vec<F::Element>],
) -> Vec<F::Element> {
    let mut sum = vec![field.zero(); rows.first().map_or(0, Vec::len)];
    factors.iter().zip(rows).for_each(|(factor, row)| add_scaled(field, &mut sum, factor, row));
    sum
}

pub(crate) fn product<F: Field>(field: &F, a: &[Vec<F::Element>], b: &[Vec<F::Element>]) -> Matrix<F> {
    a.iter().map(|row| combine(field, row, b)).collect()
}

pub(crate) fn transpose<T: Clone>(matrix: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..matrix.first().map_or(0, Vec::len))
        .map(|j| matrix.iter().map(|row| row[j].clone()).collect())
        .collect()
}

pub(crate) fn inverse<F: Field>(field: &F, matrix: &[Vec<F::Element>]) -> Option<Matrix<F>> {
    let size = matrix.len();
    let mut span = Span::new(field, size);
    for (i, row) in matrix.iter().enumerate() {
        span.insert([&row[..], &unit(field, size, i)].concat()).ok()?;
    }
    (0..size).map(|i| Some(span.row(i)?[size..].to_vec())).collect()
}

/// Whether the determinant of a square matrix is ±1.
pub(crate) fn keeps_volume<F: Field>(field: &F, matrix: &[Vec<F::Element>]) -> bool {
    let mut span = Span::new(field, matrix.len());
    matrix.iter().all(|row| span.insert(row.clone()).is_ok())
        && field.is_one(&field.mul(&span.volume, &span.volume))
}

/// Rows in reduced echelon form. Pivots lie in the first `width` columns, and the others are carried along.
pub(crate) struct Span<'a, F: Field> {
    field: &'a F,
    width: usize,
    /// Each with the column of its pivot.
    rows: Vec<(usize, Vec<F::Element>)>,
    /// The product of the pivots before they were scaled to 1.
    volume: F::Element,
}

impl<'a, F: Field> Span<'a, F> {
    pub fn new(field: &'a F, width: usize) -> Self {
        Self { field, width, rows: Vec::new(), volume: field.one() }
    }

    /// Adds an independent row. Of a dependent one it returns what is left in the carried columns.
    pub fn insert(&mut self, mut row: Vec<F::Element>) -> Result<(), Vec<F::Element>> {
        let field = self.field;
        for (pivot, other) in &self.rows {
            let factor = field.neg(&row[*pivot]);
            add_scaled(field, &mut row, &factor, other);
        }
        let Some((pivot, inverse)) = (0..self.width).find_map(|j| Some((j, field.inv(&row[j])?))) else {
            return Err(row.split_off(self.width));
        };
        self.volume = field.mul(&self.volume, &row[pivot]);
        field.scale(&mut row, &inverse);
        for (_, other) in &mut self.rows {
            let factor = field.neg(&other[pivot]);
            add_scaled(field, other, &factor, &row);
        }
        self.rows.push((pivot, row));
        Ok(())
    }

    /// The row whose pivot is in `column`.
    pub fn row(&self, column: usize) -> Option<&[F::Element]> {
        self.rows.iter().find(|(pivot, _)| *pivot == column).map(|(_, row)| &row[..])
    }

    /// A basis of the vectors that every row annihilates.
    pub fn kernel(&self) -> Matrix<F> {
        let solution = |free: usize| {
            let mut vector = unit(self.field, self.width, free);
            self.rows.iter().for_each(|(pivot, row)| vector[*pivot] = self.field.neg(&row[free]));
            vector
        };
        (0..self.width).filter(|&j| self.row(j).is_none()).map(solution).collect()
    }
}
