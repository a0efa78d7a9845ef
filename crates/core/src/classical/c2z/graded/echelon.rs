//! Rewrites the new rows of one degree by each other. Their terms are numbers, and the least number leads.

use c2z_field::SparseRow;
use rustc_hash::FxHashMap;

use crate::Field;

/// The new rows of a degree: monic, each with a leading term of its own.
pub(super) struct Echelon<E> {
    /// By its leading term, each row with the number of the input that gave it.
    rows: FxHashMap<u32, (usize, SparseRow<E>)>,
}

impl<E> Default for Echelon<E> {
    fn default() -> Self {
        Self { rows: FxHashMap::default() }
    }
}

impl<E: Clone> Echelon<E> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Takes in what the new rows leave of an input, unless that is zero. It also returns the inputs that it used.
    pub fn insert<F: Field<Element = E>>(
        &mut self,
        field: &F,
        input: usize,
        mut row: SparseRow<E>,
    ) -> (Option<&SparseRow<E>>, Vec<usize>) {
        let mut used = Vec::new();
        while let Some((earlier, pivot)) = row.columns.first().and_then(|lead| self.rows.get(lead)) {
            row = cancel_lead(field, &row, pivot);
            used.push(*earlier);
        }
        let Some(&lead) = row.columns.first() else { return (None, used) };
        let inverse = field.inv(&row.values[0]).expect("no entry is zero");
        field.scale(&mut row.values, &inverse);
        (Some(&self.rows.entry(lead).or_insert((input, row)).1), used)
    }
}

/// `row` less the multiple of the monic `pivot` that has its leading term.
fn cancel_lead<F: Field>(
    field: &F,
    row: &SparseRow<F::Element>,
    pivot: &SparseRow<F::Element>,
) -> SparseRow<F::Element> {
    let factor = field.neg(&row.values[0]);
    let capacity = row.columns.len() + pivot.columns.len();
    let mut sum = SparseRow { columns: Vec::with_capacity(capacity), values: Vec::with_capacity(capacity) };
    let mut own = row.as_row().entries().skip(1).peekable();
    for (term, value) in pivot.as_row().entries().skip(1) {
        let mut value = field.mul(&factor, value);
        while let Some((own_term, own_value)) = own.next_if(|&(own_term, _)| own_term <= term) {
            if own_term == term {
                value = field.add(&value, own_value);
            } else {
                sum.push(own_term, own_value.clone());
            }
        }
        if !field.is_zero(&value) {
            sum.push(term, value);
        }
    }
    own.for_each(|(term, value)| sum.push(term, value.clone()));
    sum
}
