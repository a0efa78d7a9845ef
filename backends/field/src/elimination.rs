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
    #[inline]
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

/// How a long operation of a field uses the caller's threads.
#[doc(hidden)]
#[allow(missing_debug_implementations)] // Closures have no text.
pub struct Team<'a> {
    /// Calls a function once for each thread, at the same time as far as they are free.
    pub on_each_thread: &'a dyn Fn(&(dyn Fn() + Sync)),
    /// Is told how many rows are done, and says whether to go on.
    pub goes_on: &'a (dyn Fn(usize) -> bool + Sync),
}

/// A sum of products on its way. The default is zero. It can put off what makes an element canonical.
pub trait Accumulator<F: Field>: Default {
    /// Adds `value`.
    fn add(&mut self, field: &F, value: &F::Element);
    /// Adds `a * b`.
    fn add_product(&mut self, field: &F, a: &F::Element, b: &F::Element);
    /// The sum.
    fn finish(self, field: &F) -> F::Element;
}

/// The accumulator that puts off nothing.
struct Plain<E>(Option<E>);

impl<E> Default for Plain<E> {
    fn default() -> Self {
        Self(None)
    }
}

impl<F: Field> Accumulator<F> for Plain<F::Element> {
    fn add(&mut self, field: &F, value: &F::Element) {
        self.0 = Some(self.0.as_ref().map_or_else(|| value.clone(), |sum| field.add(sum, value)));
    }

    fn add_product(&mut self, field: &F, a: &F::Element, b: &F::Element) {
        let product = field.mul(a, b);
        self.0 = Some(match &self.0 {
            Some(sum) => field.add(sum, &product),
            None => product,
        });
    }

    fn finish(self, field: &F) -> F::Element {
        self.0.unwrap_or_else(|| field.zero())
    }
}

/// What [`Field::eliminate`] does unless a backend replaces it, and the yardstick for those that do.
pub fn eliminate_row_by_row<F: Field>(
    field: &F,
    pivots: &Pivots<'_, F::Element>,
    rows: &[Row<'_, F::Element>],
) -> Vec<SparseRow<F::Element>> {
    eliminate_with::<F, Plain<F::Element>>(field, pivots, rows)
}

/// [`eliminate_row_by_row`] with a backend's own accumulator.
pub fn eliminate_with<F: Field, A: Accumulator<F>>(
    field: &F,
    pivots: &Pivots<'_, F::Element>,
    rows: &[Row<'_, F::Element>],
) -> Vec<SparseRow<F::Element>> {
    let width = pivots.width();
    let mut sums =
        Sums::<A> { sums: Vec::new(), places: vec![0; width], present: vec![0; width.div_ceil(64)] };
    let reduce = |row: &Row<'_, F::Element>| {
        sums.sums.clear();
        row.entries().for_each(|(column, value)| sums.at(column).add(field, value));
        let (mut reduced, mut word) = (SparseRow::default(), 0);
        while let Some((column, sum)) = sums.take_first(&mut word) {
            let value = sum.finish(field);
            if field.is_zero(&value) {
                continue;
            }
            if let Some(tail) = pivots.tail(column) {
                let factor = field.neg(&value);
                tail.entries().for_each(|(column, entry)| sums.at(column).add_product(field, &factor, entry));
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

/// A row in the making, with a bit for each column that has a place among the sums.
struct Sums<A> {
    sums: Vec<A>,
    places: Vec<u32>,
    present: Vec<u64>,
}

impl<A: Default> Sums<A> {
    #[inline]
    fn at(&mut self, column: u32) -> &mut A {
        let (column, bit) = (column as usize, 1 << (column % 64));
        if self.present[column / 64] & bit == 0 {
            self.present[column / 64] |= bit;
            self.places[column] = self.sums.len() as u32;
            self.sums.push(A::default());
        }
        &mut self.sums[self.places[column] as usize]
    }

    /// `word` is where the search goes on: no bit before it is set.
    fn take_first(&mut self, word: &mut usize) -> Option<(u32, A)> {
        *word += self.present[*word..].iter().position(|&bits| bits != 0)?;
        let column = *word * 64 + self.present[*word].trailing_zeros() as usize;
        self.present[*word] &= self.present[*word] - 1;
        Some((column as u32, std::mem::take(&mut self.sums[self.places[column] as usize])))
    }
}
