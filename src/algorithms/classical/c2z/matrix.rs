//! The syzygy matrix: a column for each element, and a row for each known syzygy among them.
//!
//! Rows are in Schreyer's order, with their terms multiplied out. No leading term of a row divides another.
//! For graded input the rows are also completed to a Gröbner basis, as far as the degree at hand, so that
//! rewriting alone decides whether a syzygy is new.

use std::collections::BTreeMap;

use super::barriers::{Barriers, Source};
use super::explain::{Name, Narrator};
use crate::algebra::{Component, Monomial, Term};
use crate::algorithms::classical::job::{Degree, Job};
use crate::algorithms::classical::pairs::{Pair, Queue};
use crate::algorithms::classical::place::Place;
use crate::algorithms::classical::reducers::{Depth, Reducers, Reduction, Steps};
use crate::algorithms::classical::schreyer::product_order;
use crate::{Field, Result, Vector};

/// A row that is not graded serves only for barriers, and is set aside once rewriting makes it so many times
/// larger than any row that came in. Without a bound its coefficients can double in length at each step.
const GROWTH: usize = 8;

pub(super) struct Matrix<'a, F: Field> {
    job: &'a Job<'a, F>,
    narrator: Narrator<'a, F>,
    /// The leading term of each element.
    columns: Vec<Place>,
    rows: Reducers<'a, F>,
    names: Vec<Name>,
    /// The pairs of rows that the completion has yet to take.
    overlaps: Queue<'a, Pair>,
    /// By degree, where the pairs of elements would put a barrier, unless a row leads there. Whatever new row
    /// is still to come leads at one of them.
    vacancies: BTreeMap<Degree, Vec<Place>>,
    /// The size of the largest row that came in.
    largest: usize,
    pub barriers: Barriers,
}

impl<'a, F: Field> Matrix<'a, F> {
    pub fn new(job: &'a Job<'a, F>) -> Self {
        Self {
            job,
            narrator: Narrator::new(job),
            columns: Vec::new(),
            rows: Reducers::new(job.algebra, &job.options.control),
            names: Vec::new(),
            overlaps: Queue::new(&job.algebra.order),
            vacancies: BTreeMap::new(),
            largest: 0,
            barriers: Barriers::default(),
        }
    }

    pub fn add_column(&mut self, lead: Place) {
        if self.job.is_graded() {
            for (old, column) in
                self.columns.iter().enumerate().filter(|(_, old)| old.component == lead.component)
            {
                let vacancy =
                    Place { monomial: column.monomial.lcm(&lead.monomial), component: Component::new(old) };
                if !self.rows.reduces(&vacancy) {
                    self.vacancies.entry(self.degree(&vacancy)).or_default().push(vacancy);
                }
            }
        }
        self.columns.push(lead);
        let components = self.columns.iter().map(|column| column.component).collect();
        self.rows.algebra.order = product_order(&self.job.algebra.order, components);
    }

    /// The row of a syzygy that is not zero.
    pub fn row(&self, steps: &Steps<F>) -> Result<Vector<F>> {
        let multiply = |step: &Term<F::Element>| {
            Ok(Term {
                monomial: step.monomial.mul(&self.columns[step.component.index()].monomial)?,
                ..step.clone()
            })
        };
        Ok(self.rows.algebra.vector(steps.iter().map(multiply).collect::<Result<_>>()?))
    }

    pub fn degree(&self, lead: &Place) -> Degree {
        self.job.degree((&lead.monomial, self.columns[lead.component.index()].component))
    }

    fn multiplier(&self, term: &Term<F::Element>) -> Monomial {
        term.monomial.colon(&self.columns[term.component.index()].monomial)
    }

    /// Makes the leading term of `row` a barrier.
    pub fn block(&mut self, row: &Vector<F>, source: Source) {
        if source != Source::Rewriting || self.job.options.criteria.rewriting {
            let lead = &row.terms[0];
            self.barriers.add(lead.component.index(), self.multiplier(lead), source);
        }
    }

    /// A row and its barrier, for the reader.
    pub fn describe(&self, row: &Vector<F>) -> String {
        let terms: Vec<_> =
            row.terms.iter().map(|term| Term { monomial: self.multiplier(term), ..term.clone() }).collect();
        let barrier = self.narrator.barrier(terms[0].component.index(), &terms[0].monomial);
        format!("{}, {barrier}", self.narrator.row(&terms, self.columns.len()))
    }

    /// Rewrites a new row by the others, and them by it. It returns false if the new row became zero.
    pub fn insert(&mut self, name: Name, row: Vector<F>) -> Result<bool> {
        if !self.job.options.criteria.rewriting && !self.job.is_graded() {
            return Ok(true);
        }
        self.largest = self.largest.max(self.size(&row));
        let mut displaced = Vec::new();
        let is_left = self.settle(name, row, &mut displaced)?;
        while let Some((name, row)) = displaced.pop() {
            if !self.settle(name, row, &mut displaced)? {
                self.narrator.say(|_| format!("  rewriting takes {name} to zero"));
            }
        }
        Ok(is_left)
    }

    fn size(&self, row: &Vector<F>) -> usize {
        row.terms.iter().map(|term| self.job.algebra.field.size(&term.coefficient)).sum()
    }

    fn lowest_vacancy(&self, degree: Degree) -> Option<&Place> {
        self.vacancies
            .get(&degree)?
            .iter()
            .min_by(|a, b| self.rows.algebra.order.compare(a.parts(), b.parts()))
    }

    /// The reduced row, unless it is zero. A graded row that falls below all vacancies is bound to be zero.
    fn rewrite(&self, row: Vector<F>) -> Result<Option<Reduction<F>>> {
        let Some(lead) = row.lead().filter(|_| self.job.is_graded()).map(Place::of) else {
            return Ok(
                Some(self.rows.reduce(row.into(), Depth::LeadingTerm)?).filter(|left| !left.value.is_zero())
            );
        };
        let Some(floor) = self.lowest_vacancy(self.degree(&lead)) else { return Ok(None) };
        let is_above =
            |place: (&Monomial, Component)| self.rows.algebra.order.compare(place, floor.parts()).is_ge();
        let allows = |index, monomial: &Monomial| is_above((monomial, self.rows.lead(index).component));
        let reduction = self.rows.reduce_if(row.into(), Depth::LeadingTerm, &allows)?;
        if !reduction.value.lead().is_some_and(|lead| is_above(lead.place())) {
            return Ok(None);
        }
        // Reduced tails make the later rewriting several times shorter.
        self.rows.reduce(reduction, Depth::AllTerms).map(Some)
    }

    /// Reduces a row and puts it in, in place of the rows that it can reduce.
    fn settle(&mut self, name: Name, row: Vector<F>, displaced: &mut Vec<(Name, Vector<F>)>) -> Result<bool> {
        let Some(reduction) = self.rewrite(row)? else { return Ok(false) };
        let lead = Place::of(&reduction.value.terms[0]);
        if !reduction.steps.is_empty() || matches!(name, Name::Derived(_)) {
            self.narrator.say(|_| format!("  rewriting gives {name} = {}", self.describe(&reduction.value)));
        }
        self.block(&reduction.value, Source::Rewriting);
        if !self.job.is_graded() && self.size(&reduction.value) > GROWTH * self.largest {
            self.narrator.say(|_| format!("  {name} has grown too large, and leaves only its barrier"));
            return Ok(true);
        }
        for other in self.rows.leading_in(lead.component).to_vec() {
            if lead.monomial.divides(&self.rows.lead(other).monomial) {
                displaced.push((self.names[other], self.rows.take(other)));
            }
        }
        self.rows.push(reduction.value);
        self.names.push(name);
        // Graded rows arrive by rising degree, so none is ever displaced while its pairs wait.
        if self.job.is_graded() {
            self.vacancies.values_mut().for_each(|all| all.retain(|vacancy| !lead.divides(vacancy)));
            for pair in self.rows.pairs(self.names.len() - 1) {
                self.overlaps.push(self.degree(&pair.lcm), None, pair);
            }
        }
        Ok(true)
    }

    /// Makes graded rows a Gröbner basis up to `degree`.
    pub fn complete(&mut self, degree: Degree) -> Result<()> {
        while let Some((degree, pair)) = self.overlaps.pop(degree) {
            self.job.options.control.check()?;
            if self.lowest_vacancy(degree).is_some() && self.rows.face(&pair).is_none() {
                self.insert(Name::Derived(self.names.len()), self.rows.s_vector(&pair)?.value)?;
            }
        }
        Ok(())
    }
}
