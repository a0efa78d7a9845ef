//! The rows and columns of a matrix: their number, picking them, and joining them.

use c2z_algebra::{Component, Field, Result, Term, Vector};

use crate::code::{Axis, Count, Meaning, Step};
use crate::machine::generators::within_limit;
use crate::machine::value::{Generators, Layout, Shape, Slot};
use crate::machine::{Machine, invalid};

impl<F: Field> Machine<'_, F> {
    /// A number of the value of `code`, or `None` if a value of its kind has no such number.
    pub fn count(&mut self, count: Count, code: &[Step]) -> Result<Option<usize>> {
        self.forecast.check(None, code, self.text)?;
        self.run(code)?;
        Ok(match (count, self.pop().0) {
            (Count::Items, Shape::Bracket(length)) => Some(length),
            (_, Shape::Generators(value)) => match (count, value.meaning) {
                (Count::NonzeroGenerators, Meaning::Span) => {
                    Some(value.columns.iter().filter(|column| !column.is_zero()).count())
                }
                (Count::Generators, Meaning::Span | Meaning::MonomialIdeal | Meaning::Matrix) => {
                    Some(value.columns.len())
                }
                (Count::Rows, Meaning::Matrix) => Some(value.rows),
                _ => None,
            },
            _ => None,
        })
    }

    pub(super) fn line(&mut self, axis: Axis, position: usize) -> Result<Generators<F>> {
        let mut matrix = self.pop_matrix()?;
        match axis {
            Axis::Rows if position < matrix.rows => {
                let columns = matrix.columns.iter().map(|column| column.entry(position)).collect();
                Ok(Generators { columns, rows: 1, ..matrix })
            }
            Axis::Columns if position < matrix.columns.len() => {
                Ok(Generators { columns: vec![matrix.columns.swap_remove(position)], ..matrix })
            }
            Axis::Rows => invalid(format!("there are only {} rows", matrix.rows)),
            Axis::Columns => invalid(format!("there are only {} columns", matrix.columns.len())),
        }
    }

    pub(super) fn join(&mut self, axis: Axis) -> Result<()> {
        if let (
            [.., Slot { shape: Shape::Bracket(first), .. }, Slot { shape: Shape::Bracket(second), start }],
            Axis::Columns,
        ) = (&mut self.slots[..], axis)
        {
            let length = within_limit(*first + *second)?;
            move_down(&mut self.terms[*start..], *first);
            *first = length;
            self.slots.pop();
            return Ok(());
        }
        let (mut second, mut first) = (self.pop_matrix()?, self.pop_matrix()?);
        match axis {
            Axis::Columns if first.rows == second.rows => first.columns.append(&mut second.columns),
            Axis::Rows if first.columns.len() == second.columns.len() => {
                let rows = within_limit(first.rows + second.rows)?;
                self.allowance.spend(first.columns.iter().map(|column| 1 + column.terms.len()).sum())?;
                let stacked = |(upper, mut lower): (Vector<F>, Vector<F>)| {
                    move_down(&mut lower.terms, first.rows);
                    self.algebra.vector([upper.terms, lower.terms].concat())
                };
                first.columns = first.columns.into_iter().zip(second.columns).map(stacked).collect();
                first.rows = rows;
            }
            _ => return invalid("these two matrices do not fit each other"),
        }
        within_limit(first.columns.len())?;
        self.push_generators(Generators { layout: Layout::Module, ..first });
        Ok(())
    }

    fn pop_matrix(&mut self) -> Result<Generators<F>> {
        match self.pop_operand()? {
            matrix if matrix.meaning == Meaning::Matrix => Ok(matrix),
            _ => invalid("c2z knows this for matrices alone; write out its value"),
        }
    }
}

fn move_down<E>(terms: &mut [Term<E>], rows: usize) {
    terms.iter_mut().for_each(|term| term.component = Component::new(term.component.index() + rows));
}
