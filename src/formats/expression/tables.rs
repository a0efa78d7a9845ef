//! Ideals, modules and matrices: the steps that move entries about.

use super::machine::{Shape, Slot, invalid};
use super::{Gather, Machine, Op};
use crate::algebra::{Component, Term};
use crate::{Error, Field, Result, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Ideal,
    Module,
    /// A module written as a list of lists, which Macaulay2's `matrix` takes for rows.
    Lists,
}

/// Generators, as the columns of a matrix.
#[derive(Clone, Debug)]
pub(crate) struct Table<F: Field> {
    pub columns: Vec<Vector<F>>,
    pub rows: usize,
    pub(super) layout: Layout,
}

impl<F: Field> Table<F> {
    /// Whether the generators are written as polynomials.
    pub fn is_ideal(&self) -> bool {
        self.layout == Layout::Ideal
    }

    pub(super) fn column_shape(&self) -> Shape<F> {
        if self.is_ideal() { Shape::Polynomial } else { Shape::Column(self.rows) }
    }
}

fn within_limit(entries: usize) -> Result<usize> {
    if entries > Component::LIMIT {
        return Err(Error::Limit(format!("a list passes the limit of {} entries", Component::LIMIT)));
    }
    Ok(entries)
}

impl<F: Field> Machine<'_, F> {
    pub(super) fn pop_table(&mut self) -> Table<F> {
        let (shape, terms) = self.pop();
        let (rows, layout) = match shape {
            Shape::Table(table) => return *table,
            Shape::Polynomial => (1, Layout::Ideal),
            Shape::Bracket(rows) => (rows, Layout::Lists),
            Shape::Column(rows) => (rows, Layout::Module),
        };
        Table { columns: vec![self.algebra.vector(terms)], rows, layout }
    }

    fn push_table(&mut self, table: Table<F>) {
        self.push(Shape::Table(Box::new(table)), Vec::new());
    }

    pub(super) fn rearrange(&mut self, op: Op) -> Result<()> {
        let table = match op {
            Op::Gather(gather, items) => return self.gather(gather, within_limit(items as usize)?),
            Op::Item(item) => return self.item(item as usize),
            Op::Entry { row, column } => {
                return self.item(column as usize).and_then(|()| self.item(row as usize));
            }
            Op::Unpack if matches!(self.slots.last(), Some(Slot { shape: Shape::Table(_), .. })) => {
                return Ok(());
            }
            Op::SetItem(column) => self.set(None, column as usize)?,
            Op::SetEntry { row, column } => self.set(Some(Component(row)), column as usize)?,
            Op::Column => match self.pop() {
                (Shape::Bracket(rows), terms) => {
                    self.push(Shape::Column(rows), terms);
                    return Ok(());
                }
                _ => return invalid("expected a list of polynomials"),
            },
            _ => {
                let table = self.pop_table();
                self.reshape(op, table)?
            }
        };
        self.push_table(table);
        Ok(())
    }

    fn reshape(&mut self, op: Op, table: Table<F>) -> Result<Table<F>> {
        let (height, width) = (table.rows, table.columns.len());
        match op {
            Op::Entries | Op::Unpack => self.entries(table, &|row, column| (0, column * height + row)),
            Op::Rows if table.layout != Layout::Lists => Ok(table),
            Op::Fill { rows, columns } => {
                let (rows, columns) = (rows as usize, columns as usize);
                if table.is_ideal() && width <= rows.saturating_mul(columns) {
                    self.moved(table, rows, columns, &|_, entry| (entry / columns, entry % columns))
                } else if height <= rows && width <= columns {
                    self.moved(table, rows, columns, &|row, column| (row, column))
                } else {
                    invalid(format!("{} entries do not fit a {rows} by {columns} matrix", height * width))
                }
            }
            _ => self.moved(table, width, height, &|row, column| (column, row)),
        }
    }

    fn entries(
        &mut self,
        table: Table<F>,
        place: &dyn Fn(usize, usize) -> (usize, usize),
    ) -> Result<Table<F>> {
        let count = table.rows.saturating_mul(table.columns.len());
        let table = if table.rows == 1 { table } else { self.moved(table, 1, count, place)? };
        Ok(Table { layout: Layout::Ideal, ..table })
    }

    /// The matrix that has each entry of `table` in the row and column that `place` gives.
    fn moved(
        &mut self,
        table: Table<F>,
        rows: usize,
        columns: usize,
        place: &dyn Fn(usize, usize) -> (usize, usize),
    ) -> Result<Table<F>> {
        let terms: usize = table.columns.iter().map(|column| column.terms.len()).sum();
        self.budget.spend(within_limit(columns)? + terms)?;
        let mut lists = vec![Vec::new(); columns];
        for (old, vector) in table.columns.into_iter().enumerate() {
            for term in vector.terms {
                let (row, column) = place(term.component.index(), old);
                lists[column].push(Term { component: Component::new(row), ..term });
            }
        }
        let columns = lists.into_iter().map(|terms| self.algebra.vector(terms)).collect();
        Ok(Table { columns, rows, layout: Layout::Module })
    }

    fn gather(&mut self, gather: Gather, items: usize) -> Result<()> {
        let first = self.slots.len() - items;
        let polynomial = |slot: &Slot<F>| matches!(slot.shape, Shape::Polynomial);
        if gather == Gather::Bracket && self.slots[first..].iter().all(polynomial) {
            let mut end = self.terms.len();
            for (row, slot) in self.slots.drain(first..).enumerate().rev() {
                self.terms[slot.start..end].iter_mut().for_each(|term| term.component = Component::new(row));
                end = slot.start;
            }
            self.slots.push(Slot { start: end, shape: Shape::Bracket(items) });
            return Ok(());
        }
        let mut parts = Vec::with_capacity(items);
        for _ in 0..items {
            match (gather, &self.slots[self.slots.len() - 1].shape) {
                (Gather::Bracket, Shape::Table(_)) => return invalid("these lists are nested too deeply"),
                (Gather::Ideal, Shape::Bracket(_) | Shape::Column(_)) if items > 1 => {
                    return invalid("an ideal holds polynomials; vectors generate a `module`");
                }
                _ => {}
            }
            let part = self.pop_table();
            let width = part.columns.len();
            let by_rows = |row, column| (0, row * width + column);
            parts.push(if gather == Gather::Ideal { self.entries(part, &by_rows)? } else { part });
        }
        let mut whole = parts.pop().unwrap_or(Table { columns: Vec::new(), rows: 1, layout: Layout::Ideal });
        while let Some(mut part) = parts.pop() {
            let position = whole.columns.len() + 1;
            if gather != Gather::Module && part.is_ideal() != whole.is_ideal() {
                return invalid(format!("this list mixes polynomials and vectors, at item {position}"));
            }
            if gather != Gather::Module && part.layout == Layout::Lists && part.rows != whole.rows {
                let (first, own) = (whole.rows, part.rows);
                return invalid(format!("item {position} has {own} entries, and those before it {first}"));
            }
            whole.layout = if part.layout == whole.layout { part.layout } else { Layout::Module };
            whole.rows = whole.rows.max(part.rows);
            whole.columns.append(&mut part.columns);
        }
        within_limit(whole.columns.len())?;
        self.push_table(if gather == Gather::Module {
            Table { layout: Layout::Module, ..whole }
        } else {
            whole
        });
        Ok(())
    }

    fn item(&mut self, item: usize) -> Result<()> {
        match self.pop() {
            (Shape::Table(mut table), _) if item < table.columns.len() => {
                self.push(table.column_shape(), table.columns.swap_remove(item).terms);
            }
            (Shape::Table(table), _) => {
                return invalid(format!("there are only {} items", table.columns.len()));
            }
            (Shape::Polynomial, _) => return invalid("c2z does not take a polynomial apart"),
            (_, terms) => self.push(Shape::Polynomial, self.algebra.vector(terms).entry(item).terms),
        }
        Ok(())
    }

    /// Replaces a whole column, which may be a new one, or its entry in `row`.
    fn set(&mut self, row: Option<Component>, column: usize) -> Result<Table<F>> {
        let (mut value, mut table) = (self.pop_table(), self.pop_table());
        let fits = value.columns.len() == 1 && (value.is_ideal() || (row.is_none() && !table.is_ideal()));
        let Some(mut vector) = value.columns.pop().filter(|_| fits) else {
            return invalid("this value does not fit that place");
        };
        if let Some(row) = row {
            let Some(old) = table.columns.get_mut(column).filter(|_| row.index() < table.rows) else {
                return invalid("this place lies outside the matrix");
            };
            self.budget.spend(old.terms.len() / 8)?;
            let mut terms = std::mem::take(&mut old.terms);
            terms.retain(|term| term.component != row);
            terms.extend(vector.terms.into_iter().map(|term| Term { component: row, ..term }));
            vector = self.algebra.vector(terms);
        }
        self.budget.spend(column.saturating_sub(table.columns.len()))?;
        table.columns.resize(table.columns.len().max(column + 1), self.algebra.zero());
        (table.columns[column], table.rows) = (vector, table.rows.max(value.rows));
        Ok(table)
    }
}
