//! Ideals, modules and matrices: the steps that move entries about.

use c2z_algebra::{Component, Error, Field, Monomial, Result, Term};

use crate::code::{Gather, Meaning, Op};
use crate::lexer::Dialect;
use crate::machine::value::{Generators, Layout, Shape, Slot};
use crate::machine::{Machine, invalid};

pub(super) fn within_limit(entries: usize) -> Result<usize> {
    if entries > Component::LIMIT {
        return Err(Error::Limit(format!("a list passes the limit of {} entries", Component::LIMIT)));
    }
    Ok(entries)
}

/// Keeps the monomials that no other divides, sorted by the exponents of the last variables first.
fn minimise(monomials: &mut Vec<&Monomial>) {
    monomials.sort_by(|a, b| a.powers().rev().cmp(b.powers().rev()));
    // A divisor comes before its multiples.
    let mut kept: Vec<&Monomial> = Vec::new();
    for monomial in monomials.drain(..) {
        if !kept.iter().any(|divisor| divisor.divides(monomial)) {
            kept.push(monomial);
        }
    }
    *monomials = kept;
}

impl<F: Field> Machine<'_, F> {
    pub(super) fn pop_generators(&mut self) -> Generators<F> {
        let (shape, terms) = self.pop();
        let (rows, layout) = match shape {
            // Only arithmetic tells the two kinds of ideal apart, and it looks beforehand.
            Shape::Generators(ideal) if ideal.meaning == Meaning::MonomialIdeal => {
                return Generators { meaning: Meaning::Span, ..*ideal };
            }
            Shape::Generators(generators) => return *generators,
            Shape::Polynomial => (1, Layout::Ideal),
            Shape::Bracket(rows) => (rows, Layout::Lists),
            Shape::Column(rows) => (rows, Layout::Module),
        };
        Generators { columns: vec![self.algebra.vector(terms)], rows, layout, meaning: Meaning::Span }
    }

    /// The same for generators that are to be worked on.
    pub(super) fn pop_operand(&mut self) -> Result<Generators<F>> {
        match self.pop_generators() {
            Generators { meaning: Meaning::Cokernel, .. } => {
                invalid("c2z takes only the `presentation` of a cokernel")
            }
            generators => Ok(generators),
        }
    }

    pub(super) fn push_generators(&mut self, generators: Generators<F>) {
        self.push(Shape::Generators(Box::new(generators)), Vec::new());
    }

    pub(super) fn rearrange(&mut self, op: Op) -> Result<()> {
        let generators = match op {
            Op::NestedRows if matches!(self.slots.last(), Some(Slot { shape: Shape::Bracket(_), .. })) => {
                return self.gather(Gather::Matrix, 1);
            }
            Op::Gather(gather, items) => return self.gather(gather, within_limit(items as usize)?),
            // Singular's vectors go on with zeros, and Macaulay2's end.
            Op::Item(item) if self.dialect == Dialect::Macaulay2 => {
                return self.entry_of_column(item as usize);
            }
            Op::Item(item) => return self.item(item as usize),
            Op::Entry { row, column } => {
                return self.item(column as usize).and_then(|()| self.entry_of_column(row as usize));
            }
            Op::Unpack if matches!(self.slots.last(), Some(Slot { shape: Shape::Generators(_), .. })) => {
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
                let generators = self.pop_operand()?;
                self.reshape(op, generators)?
            }
        };
        self.push_generators(generators);
        Ok(())
    }

    fn reshape(&mut self, op: Op, generators: Generators<F>) -> Result<Generators<F>> {
        let (height, width) = (generators.rows, generators.columns.len());
        match op {
            Op::Entries | Op::Unpack => self.entries(generators, &|row, column| (0, column * height + row)),
            Op::MinimalMonomials => self.minimal_monomials(generators),
            Op::Rows if generators.layout != Layout::Lists => {
                Ok(Generators { meaning: Meaning::Matrix, ..generators })
            }
            // Singular's transpose of a module is a module.
            Op::Transpose if generators.meaning == Meaning::Span && generators.layout == Layout::Module => {
                let transposed = self.moved(generators, width, height, &|row, column| (column, row))?;
                Ok(Generators { meaning: Meaning::Span, ..transposed })
            }
            Op::Fill { rows, columns } => {
                let (rows, columns) = (rows as usize, columns as usize);
                if generators.is_ideal() && width <= rows.saturating_mul(columns) {
                    self.moved(generators, rows, columns, &|_, entry| (entry / columns, entry % columns))
                } else if height <= rows && width <= columns {
                    self.moved(generators, rows, columns, &|row, column| (row, column))
                } else {
                    invalid(format!(
                        "{} entries do not fit a {rows} by {columns} matrix; declare it with its size",
                        height * width
                    ))
                }
            }
            _ => self.moved(generators, width, height, &|row, column| (column, row)),
        }
    }

    pub(super) fn minimal_monomials(&mut self, generators: Generators<F>) -> Result<Generators<F>> {
        if generators.columns.iter().any(|column| column.terms.len() > 1) {
            return invalid("expected monomials; write out the leading monomial of each polynomial");
        }
        let mut monomials: Vec<_> =
            generators.columns.iter().flat_map(|column| &column.terms).map(|term| &term.monomial).collect();
        self.allowance.spend(monomials.len().saturating_mul(monomials.len()) / 16)?;
        let term = |monomial: &Monomial| Term {
            coefficient: self.algebra.field.one(),
            monomial: monomial.clone(),
            component: Component(0),
        };
        minimise(&mut monomials);
        let columns = monomials.into_iter().map(|monomial| self.algebra.sorted_vector(vec![term(monomial)]));
        Ok(Generators { columns: columns.collect(), meaning: Meaning::MonomialIdeal, ..generators })
    }

    fn entries(
        &mut self,
        generators: Generators<F>,
        place: &dyn Fn(usize, usize) -> (usize, usize),
    ) -> Result<Generators<F>> {
        let count = generators.rows.saturating_mul(generators.columns.len());
        let generators =
            if generators.rows == 1 { generators } else { self.moved(generators, 1, count, place)? };
        Ok(Generators { layout: Layout::Ideal, meaning: Meaning::Span, ..generators })
    }

    /// The matrix that has each entry of `table` in the row and column that `place` gives.
    fn moved(
        &mut self,
        generators: Generators<F>,
        rows: usize,
        columns: usize,
        place: &dyn Fn(usize, usize) -> (usize, usize),
    ) -> Result<Generators<F>> {
        let terms: usize = generators.columns.iter().map(|column| column.terms.len()).sum();
        self.allowance.spend(within_limit(columns)? + terms)?;
        let mut lists = vec![Vec::new(); columns];
        for (old, vector) in generators.columns.into_iter().enumerate() {
            for term in vector.terms {
                let (row, column) = place(term.component.index(), old);
                lists[column].push(Term { component: Component::new(row), ..term });
            }
        }
        let columns = lists.into_iter().map(|terms| self.algebra.vector(terms)).collect();
        Ok(Generators { columns, rows, layout: Layout::Module, meaning: Meaning::Matrix })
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
                (Gather::Bracket, Shape::Generators(_)) => {
                    return invalid("these lists are nested too deeply");
                }
                (Gather::Ideal, Shape::Bracket(_) | Shape::Column(_)) if items > 1 => {
                    return invalid("expected polynomials; vectors generate a `module`");
                }
                _ => {}
            }
            let is_vector =
                matches!(self.slots[self.slots.len() - 1].shape, Shape::Bracket(_) | Shape::Column(_));
            let mut part = self.pop_operand()?;
            if gather == Gather::Flat && is_vector {
                part.rows = part.columns[0].rank().max(1);
            }
            let width = part.columns.len();
            let by_rows = |row, column| (0, row * width + column);
            parts.push(if matches!(gather, Gather::Ideal | Gather::Flat) {
                self.entries(part, &by_rows)?
            } else {
                part
            });
        }
        let mut whole = parts.pop().unwrap_or(Generators {
            columns: Vec::new(),
            rows: 1,
            layout: Layout::Ideal,
            meaning: Meaning::Span,
        });
        let is_module = matches!(gather, Gather::Module | Gather::Matrix);
        while let Some(mut part) = parts.pop() {
            let position = whole.columns.len() + 1;
            if !is_module && part.is_ideal() != whole.is_ideal() {
                return invalid(format!("this list mixes polynomials and vectors, at item {position}"));
            }
            if !is_module && part.layout == Layout::Lists && part.rows != whole.rows {
                let (first, own) = (whole.rows, part.rows);
                return invalid(format!("item {position} has {own} entries, and those before it {first}"));
            }
            whole.layout = if part.layout == whole.layout { part.layout } else { Layout::Module };
            whole.rows = whole.rows.max(part.rows);
            whole.columns.append(&mut part.columns);
        }
        within_limit(whole.columns.len())?;
        if gather != Gather::Alike {
            whole.meaning = if gather == Gather::Matrix { Meaning::Matrix } else { Meaning::Span };
        }
        self.push_generators(if is_module { Generators { layout: Layout::Module, ..whole } } else { whole });
        Ok(())
    }

    /// Like [`Self::item`], but a column has no entries below its last row.
    pub(super) fn entry_of_column(&mut self, row: usize) -> Result<()> {
        match self.slots.last().map(|slot| &slot.shape) {
            Some(&(Shape::Bracket(rows) | Shape::Column(rows))) if row >= rows => {
                invalid(format!("there are only {rows} entries"))
            }
            _ => self.item(row),
        }
    }

    fn item(&mut self, item: usize) -> Result<()> {
        match self.pop() {
            (Shape::Generators(mut generators), _)
                if generators.meaning != Meaning::Cokernel && item < generators.columns.len() =>
            {
                self.push(generators.column_shape(), generators.columns.swap_remove(item).terms);
            }
            (Shape::Generators(generators), _) => {
                return invalid(format!("there are only {} items", generators.columns.len()));
            }
            (Shape::Polynomial, _) => return invalid("c2z does not take a polynomial apart"),
            (_, terms) => self.push(Shape::Polynomial, self.algebra.vector(terms).entry(item).terms),
        }
        Ok(())
    }

    /// Replaces a whole column, which may be a new one, or its entry in `row`.
    fn set(&mut self, row: Option<Component>, column: usize) -> Result<Generators<F>> {
        let (mut value, mut generators) = (self.pop_generators(), self.pop_generators());
        let fits =
            value.columns.len() == 1 && (value.is_ideal() || (row.is_none() && !generators.is_ideal()));
        let Some(mut vector) = value.columns.pop().filter(|_| fits) else {
            return invalid("this value does not fit that place");
        };
        if let Some(row) = row {
            let Some(old) = generators.columns.get_mut(column).filter(|_| row.index() < generators.rows)
            else {
                return invalid("this place lies outside the matrix");
            };
            self.allowance.spend(old.terms.len() / 8)?;
            let mut terms = std::mem::take(&mut old.terms);
            terms.retain(|term| term.component != row);
            terms.extend(vector.terms.into_iter().map(|term| Term { component: row, ..term }));
            vector = self.algebra.vector(terms);
        }
        self.allowance.spend(column.saturating_sub(generators.columns.len()))?;
        generators.columns.resize(generators.columns.len().max(column + 1), self.algebra.zero());
        (generators.columns[column], generators.rows) = (vector, generators.rows.max(value.rows));
        Ok(generators)
    }
}
