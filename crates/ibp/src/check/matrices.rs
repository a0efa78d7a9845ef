//! Small dense matrices modulo a prime.

use c2z_field::Field;
use c2z_prime::PrimeField;

/// A list of rows.
pub(super) type Matrix = Vec<Vec<u64>>;

pub(super) fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> u64) -> Matrix {
    (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect()
}

pub(super) fn total(field: &PrimeField, terms: impl IntoIterator<Item = u64>) -> u64 {
    terms.into_iter().fold(0, |sum, term| field.add(&sum, &term))
}

/// `Tᵀ·M·T`: the quadratic form `M` after its variables are replaced by the rows of `T`.
pub(super) fn pull_back(field: &PrimeField, form: &Matrix, images: &Matrix) -> Matrix {
    let (size, width) = (images.len(), images.first().map_or(0, Vec::len));
    let sum = |term: &dyn Fn(usize) -> u64| total(field, (0..size).map(term));
    let right = from_fn(size, width, |i, j| sum(&|k| field.mul(&form[i][k], &images[k][j])));
    from_fn(width, width, |i, j| sum(&|k| field.mul(&images[k][i], &right[k][j])))
}

pub(super) fn transpose(matrix: &Matrix) -> Matrix {
    from_fn(matrix.first().map_or(0, Vec::len), matrix.len(), |i, j| matrix[j][i])
}

/// Gauss–Jordan elimination in the first `width` columns. Returns the rank, and the determinant of a square
/// matrix of full rank.
pub(super) fn eliminate(field: &PrimeField, rows: &mut Matrix, width: usize) -> (usize, u64) {
    let (mut rank, mut determinant) = (0, 1);
    for column in 0..width {
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else { continue };
        if found != rank {
            rows.swap(found, rank);
            determinant = field.neg(&determinant);
        }
        let mut pivot = std::mem::take(&mut rows[rank]);
        determinant = field.mul(&determinant, &pivot[column]);
        let inverse = field.inv(&pivot[column]).unwrap_or_default();
        field.scale(&mut pivot, &inverse);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[column];
            if factor != 0 {
                field.sub_scaled(row, &factor, &pivot);
            }
        }
        rows[rank] = pivot;
        rank += 1;
    }
    (rank, determinant)
}

/// The inverse and the determinant of a square matrix.
pub(super) fn invert(field: &PrimeField, matrix: &Matrix) -> Option<(Matrix, u64)> {
    let size = matrix.len();
    let mut rows =
        from_fn(size, 2 * size, |i, j| if j < size { matrix[i][j] } else { u64::from(j == size + i) });
    let (rank, determinant) = eliminate(field, &mut rows, size);
    (rank == size).then(|| (rows.into_iter().map(|row| row[size..].to_vec()).collect(), determinant))
}
