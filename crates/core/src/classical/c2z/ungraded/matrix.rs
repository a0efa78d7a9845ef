//! The syzygy matrix of input without a grading. Its rows rewrite each other until no leading term divides another.
//!
//! Rows are vectors in Schreyer's order, so each term is kept multiplied by the leading monomial of its column.

use c2z_algebra::Term;

use crate::classical::c2z::barriers::{Barriers, Source};
use crate::classical::c2z::explain::{Name, Narrator, PrintedRow, by_rows};
use crate::classical::leads::Leads;
use crate::classical::place::Place;
use crate::classical::reducers::{Depth, Reducers, Reduction, Steps};
use crate::classical::schreyer::product_order;
use crate::classical::setup::Setup;
use crate::tuning::ROW_GROWTH;
use crate::{Field, Result, Vector};

pub(super) struct SyzygyMatrix<'a, F: Field> {
    setup: &'a Setup<'a, F>,
    narrator: Narrator<'a, F>,
    /// The leading term of each element.
    columns: Vec<Place>,
    rows: Reducers<'a, F>,
    names: Vec<Name>,
    /// The size of the largest row that came in.
    largest: usize,
}

impl<'a, F: Field> SyzygyMatrix<'a, F> {
    pub fn new(setup: &'a Setup<'a, F>) -> Self {
        let rows = Reducers::new(setup.algebra, &setup.options.control);
        Self {
            setup,
            narrator: Narrator::new(setup),
            columns: Vec::new(),
            rows,
            names: Vec::new(),
            largest: 0,
        }
    }

    /// Adds a column for each element that has none yet.
    pub fn widen(&mut self, elements: &Leads) {
        self.columns.extend((self.columns.len()..elements.len()).map(|element| elements[element].clone()));
        let components = self.columns.iter().map(|column| column.component).collect();
        self.rows.algebra =
            self.setup.algebra.with_order(product_order(&self.setup.algebra.order, components));
    }

    fn row_of(&self, steps: &[Term<F::Element>]) -> Result<Vector<F>> {
        let multiply = |step: &Term<F::Element>| {
            Ok(Term {
                monomial: step.monomial.mul(&self.columns[step.component.index()].monomial)?,
                ..step.clone()
            })
        };
        Ok(self.rows.algebra.vector(steps.iter().map(multiply).collect::<Result<_>>()?))
    }

    fn steps_of(&self, terms: &[Term<F::Element>]) -> Steps<F> {
        let divide = |term: &Term<F::Element>| Term {
            monomial: term.monomial.colon(&self.columns[term.component.index()].monomial),
            ..term.clone()
        };
        terms.iter().map(divide).collect()
    }

    pub fn in_schreyer_order(&self, steps: &[Term<F::Element>]) -> Result<Steps<F>> {
        Ok(self.steps_of(&self.row_of(steps)?.terms))
    }

    /// Rewrites a new row by the others, and them by it. It returns false if the new row became zero.
    pub fn insert(
        &mut self,
        name: Name,
        steps: &[Term<F::Element>],
        barriers: &mut Barriers,
    ) -> Result<bool> {
        let row = self.row_of(steps)?;
        if !self.setup.options.criteria.rewriting {
            self.push(name, row);
            return Ok(true);
        }
        self.largest = self.largest.max(self.size(&row));
        let mut displaced = Vec::new();
        let is_left = self.settle(name, row, barriers, &mut displaced)?;
        while let Some((name, row)) = displaced.pop() {
            self.settle(name, row, barriers, &mut displaced)?;
        }
        Ok(is_left)
    }

    fn push(&mut self, name: Name, row: Vector<F>) {
        self.rows.push(row);
        self.names.push(name);
    }

    fn size(&self, row: &Vector<F>) -> usize {
        row.terms.iter().map(|term| self.setup.algebra.field.size(&term.coefficient)).sum()
    }

    /// Rewrites a row and puts it in, unless it became zero. The rows that it can rewrite in turn go to `displaced`.
    fn settle(
        &mut self,
        name: Name,
        row: Vector<F>,
        barriers: &mut Barriers,
        displaced: &mut Vec<(Name, Vector<F>)>,
    ) -> Result<bool> {
        let Reduction { value: row, steps } = self.rows.reduce(row.into(), Depth::LeadingTerm)?;
        if !steps.is_empty() {
            self.narrator.say(|n| {
                let used = by_rows(&mut steps.iter().map(|step| self.names[step.component.index()]));
                let rewritten = self.steps_of(&row.terms);
                let result = if row.is_zero() {
                    "zero".to_owned()
                } else {
                    n.row_and_barrier(&rewritten, self.columns.len())
                };
                format!("  rewriting {name} {used} gives {result}")
            });
        }
        let Some(lead) = row.lead().map(Place::of) else { return Ok(false) };
        barriers.add_lead(&self.steps_of(&row.terms[..1])[0], Source::Rewriting);
        if self.size(&row) > ROW_GROWTH * self.largest {
            self.narrator.say(|_| format!("  {name} has grown too large, and leaves only its barrier"));
            return Ok(true);
        }
        for other in self.rows.leads.leading_in(lead.component).to_vec() {
            if lead.divides(&self.rows.leads[other]) {
                displaced.push((self.names[other], self.rows.take(other)));
            }
        }
        self.push(name, row);
        Ok(true)
    }

    pub fn printed_rows(
        &self,
        mark_of: &dyn Fn(Name) -> &'static str,
    ) -> impl Iterator<Item = PrintedRow<F>> {
        let present = self.names.iter().zip(&self.rows.elements).filter(|(_, row)| !row.is_zero());
        present.map(move |(&name, row)| PrintedRow {
            name,
            mark: mark_of(name),
            steps: self.steps_of(&row.terms),
        })
    }
}
