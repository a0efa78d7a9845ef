use crate::Field;

/// How many rows [`Field::eliminate`] gets at a time.
pub const BLOCK_ROWS: usize = 32;

/// A borrowed sparse row. The columns come in any order, and the values of a repeated column add up.
#[derive(Debug)]
pub struct Row<'a, E> {
    /// Where the entries are.
    pub columns: &'a [u32],
    /// The entry in each of those columns.
    pub values: &'a [E],
}

impl<E> Clone for Row<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Row<'_, E> {}

impl<'a, E> Row<'a, E> {
    /// Each column with its value.
    pub fn entries(self) -> impl Iterator<Item = (u32, &'a E)> {
        self.columns.iter().copied().zip(self.values)
    }
}

/// A sparse row with increasing columns and no zero among its values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseRow<E> {
    /// Where the entries are.
    pub columns: Vec<u32>,
    /// The entry in each of those columns.
    pub values: Vec<E>,
}

impl<E> Default for SparseRow<E> {
    fn default() -> Self {
        Self { columns: Vec::new(), values: Vec::new() }
    }
}

impl<E> SparseRow<E> {
    /// Appends an entry.
    pub fn push(&mut self, column: u32, value: E) {
        self.columns.push(column);
        self.values.push(value);
    }

    /// The row, borrowed.
    pub fn as_row(&self) -> Row<'_, E> {
        Row { columns: &self.columns, values: &self.values }
    }
}

/// A unit upper triangular system: some columns have a pivot, which is a one followed by a tail.
#[derive(Debug)]
pub struct Pivots<'a, E> {
    tails: Vec<Option<Row<'a, E>>>,
    keeps_multipliers: bool,
}

impl<'a, E> Pivots<'a, E> {
    /// A system with an entry of `tails` for each column. A tail lies strictly to the right of its pivot.
    pub fn new(tails: Vec<Option<Row<'a, E>>>, keeps_multipliers: bool) -> Self {
        Self { tails, keeps_multipliers }
    }

    /// Gives `column` a pivot.
    #[doc(hidden)]
    pub fn insert(&mut self, column: u32, tail: Row<'a, E>) {
        self.tails[column as usize] = Some(tail);
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.tails.len()
    }

    /// The tail of the pivot in `column`, if it has one.
    #[inline]
    pub fn tail(&self, column: u32) -> Option<Row<'a, E>> {
        self.tails[column as usize]
    }

    /// Whether a reduced row says how often each pivot was subtracted.
    pub fn keeps_multipliers(&self) -> bool {
        self.keeps_multipliers
    }
}

/// What [`Field::eliminate`] does unless a backend replaces it, and the yardstick for those that do.
pub fn eliminate_row_by_row<F: Field>(
    field: &F,
    pivots: &Pivots<'_, F::Element>,
    rows: &[Row<'_, F::Element>],
) -> Vec<SparseRow<F::Element>> {
    let mut sums = Sums { values: vec![None; pivots.width()], present: vec![0; pivots.width().div_ceil(64)] };
    let reduce = |row: &Row<'_, F::Element>| {
        row.entries().for_each(|(column, value)| sums.add(field, column, value.clone()));
        let (mut reduced, mut word) = (SparseRow::default(), 0);
        while let Some((column, value)) = sums.take_first(&mut word) {
            if field.is_zero(&value) {
                continue;
            }
            if let Some(tail) = pivots.tail(column) {
                let factor = field.neg(&value);
                tail.entries().for_each(|(column, entry)| sums.add(field, column, field.mul(&factor, entry)));
                if !pivots.keeps_multipliers() {
                    continue;
                }
            }
            reduced.push(column, value);
        }
        reduced
    };
    rows.iter().map(reduce).collect()
}

/// A dense row, with a bit for each column that holds something.
struct Sums<E> {
    values: Vec<Option<E>>,
    present: Vec<u64>,
}

impl<E> Sums<E> {
    fn add<F: Field<Element = E>>(&mut self, field: &F, column: u32, value: E) {
        let sum = &mut self.values[column as usize];
        *sum = Some(match sum {
            Some(sum) => field.add(sum, &value),
            None => value,
        });
        self.present[column as usize / 64] |= 1 << (column % 64);
    }

    /// `word` is where the search goes on: no bit before it is set.
    fn take_first(&mut self, word: &mut usize) -> Option<(u32, E)> {
        *word += self.present[*word..].iter().position(|&bits| bits != 0)?;
        let column = *word * 64 + self.present[*word].trailing_zeros() as usize;
        self.present[*word] &= self.present[*word] - 1;
        Some((column as u32, self.values[column].take()?))
    }
}
