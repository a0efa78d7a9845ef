//! Rewrites many rows of one degree together.
//!
//! They meet the same terms and need the same multiples of known rows. So each term gets a number, each multiple is
//! formed once, and what remains is arithmetic on numbered terms, which the field does with its own row kernel.

use c2z_algebra::control::Control;
use c2z_algebra::{Monomial, Term};
use c2z_field::{BLOCK_ROWS, Pivots, Row, SparseRow};
use rustc_hash::FxHashSet;

use super::echelon::Echelon;
use super::products::{Code, Coding, Products, TermNumber};
use crate::classical::c2z::explain::Name;
use crate::classical::leads::Leads;
use crate::classical::place::Place;
use crate::classical::reducers::Steps;
use crate::{Field, Result};

/// A row of the syzygy matrix, with its leading term first. The component of a term is its column.
pub(super) struct StoredRow<F: Field> {
    pub name: Name,
    pub terms: Vec<Place>,
    pub codes: Vec<Code>,
    pub values: Vec<F::Element>,
}

impl<F: Field> StoredRow<F> {
    pub fn new(name: Name, steps: &[Term<F::Element>], coding: Coding) -> Self {
        Self {
            name,
            terms: steps.iter().map(Place::of).collect(),
            codes: steps.iter().map(|step| coding.code(step.place())).collect(),
            values: steps.iter().map(|step| step.coefficient.clone()).collect(),
        }
    }
}

/// A monomial times a row.
struct Multiple<'a, F: Field> {
    row: &'a StoredRow<F>,
    terms: Vec<TermNumber>,
}

impl<F: Field> Multiple<'_, F> {
    fn entries_from(&self, first: usize) -> Row<'_, F::Element> {
        Row { columns: &self.terms[first..], values: &self.row.values[first..] }
    }
}

/// What became of an input.
pub(super) struct Rewritten<F: Field> {
    /// Monic with its leading term first, or empty for zero.
    pub steps: Steps<F>,
    /// The known rows that were subtracted, if they were asked for.
    pub used_rows: Vec<Name>,
    /// The earlier inputs that were subtracted, as they came out.
    pub used_inputs: Vec<usize>,
}

type TermTest<'a> = &'a dyn Fn(&Place) -> Result<bool>;

pub(super) struct Layout<'a, F: Field> {
    control: &'a Control,
    rows: &'a [StoredRow<F>],
    leads: &'a Leads,
    products: Products,
    /// The vacancies have the first numbers, from the largest down.
    vacancies: usize,
    /// For each term, the multiple that cancels it.
    reducers: Vec<Option<Multiple<'a, F>>>,
    /// The halves of overlaps so far, each as its row and its leading term.
    halves: FxHashSet<(usize, TermNumber)>,
    inputs: Vec<Multiple<'a, F>>,
    is_below_vacancies: Option<TermTest<'a>>,
    /// Once the multiples are numbered anew for the kernel: the number that `products` gave each term.
    first_numbers: Vec<TermNumber>,
}

impl<'a, F: Field> Layout<'a, F> {
    /// `leads` are those of the known `rows`. The `vacancies` descend.
    pub fn new(
        control: &'a Control,
        (rows, leads): (&'a [StoredRow<F>], &'a Leads),
        mut products: Products,
        vacancies: &[Place],
    ) -> Result<Self> {
        vacancies.iter().try_for_each(|vacancy| products.number(vacancy).map(drop))?;
        let (reducers, halves, inputs, first_numbers) = Default::default();
        Ok(Self {
            control,
            rows,
            leads,
            products,
            vacancies: vacancies.len(),
            reducers,
            halves,
            inputs,
            is_below_vacancies: None,
            first_numbers,
        })
    }

    /// Only finds out which vacancies the inputs fill, and returns no other terms of a row. Rewriting only lowers
    /// terms, so those below all vacancies can then stay as they are, and they are often nine in ten.
    pub fn decide_only(&mut self, is_below_vacancies: TermTest<'a>) {
        self.is_below_vacancies = Some(is_below_vacancies);
    }

    fn multiple(&mut self, row: &'a StoredRow<F>, multiplier: &Monomial) -> Result<Multiple<'a, F>> {
        self.control.check()?;
        let terms = self.products.numbers(multiplier, &row.terms, &row.codes)?;
        self.reducers.resize_with(self.products.len(), || None);
        Ok(Multiple { row, terms })
    }

    pub fn add_input(&mut self, row: &'a StoredRow<F>) -> Result<()> {
        let input = self.multiple(row, &Monomial::one())?;
        self.inputs.push(input);
        Ok(())
    }

    /// Of the multiples of known rows that lead with one term, the first cancels that term in the others. It returns
    /// whether this one became an input.
    pub fn add_half_of_overlap(&mut self, row: usize, multiplier: &Monomial) -> Result<bool> {
        let multiple = self.multiple(&self.rows[row], multiplier)?;
        let lead = multiple.terms[0];
        if !self.halves.insert((row, lead)) {
            return Ok(false);
        }
        let reducer = &mut self.reducers[lead as usize];
        let is_input = reducer.is_some();
        if is_input {
            self.inputs.push(multiple);
        } else {
            *reducer = Some(multiple);
        }
        Ok(is_input)
    }

    /// Rewrites the inputs by the known rows and by each other, in their order, until the vacancies are filled. It
    /// also returns a bound on the number of products of coefficients that this takes.
    pub fn rewrite(mut self, field: &F, names_used_rows: bool) -> Result<(Vec<Rewritten<F>>, u64)> {
        self.prepare()?;
        let pivots = self.pivots(names_used_rows);
        // Most inputs become zero. Their entries at the vacancies show that, at a fraction of the cost.
        let (mut at_vacancies, mut whole_rows) = (Echelon::default(), Echelon::default());
        let mut results = Vec::new();
        for reduced in self.remainders(field, &pivots) {
            let (reduced, input) = (reduced?, results.len());
            let is_vacancy = |term: TermNumber| (self.first_numbers[term as usize] as usize) < self.vacancies;
            let (mut left, used_inputs) =
                at_vacancies.insert(field, input, entries_where(&reduced, is_vacancy));
            if left.is_some() && self.is_below_vacancies.is_none() {
                (left, _) = whole_rows.insert(
                    field,
                    input,
                    entries_where(&reduced, |term| self.reducer(term).is_none()),
                );
            }
            // Where a reducer cancelled a term, the kernel leaves its factor if it was asked to.
            let used_rows =
                reduced.columns.iter().map_while(|&term| Some(self.reducer(term)?.row.name)).collect();
            results.push(Rewritten {
                steps: left.map(|row| self.steps(row)).unwrap_or_default(),
                used_rows,
                used_inputs,
            });
            if at_vacancies.len() == self.vacancies {
                break;
            }
        }
        let entries: usize = self.reducers.iter().flatten().map(|reducer| reducer.terms.len()).sum();
        let work = (entries as u64).saturating_mul(results.len() as u64);
        Ok((results, work))
    }

    /// What the known rows leave of each input, with its terms in no order.
    pub fn rewrite_apart(mut self, field: &F) -> Result<Vec<Steps<F>>> {
        self.prepare()?;
        self.remainders(field, &self.pivots(false)).map(|remainder| Ok(self.steps(&remainder?))).collect()
    }

    fn prepare(&mut self) -> Result<()> {
        self.reducers.resize_with(self.products.len(), || None);
        let cancelled = self.find_reducers()?;
        self.first_numbers = self.renumber(cancelled);
        Ok(())
    }

    fn reducer(&self, term: TermNumber) -> Option<&Multiple<'a, F>> {
        self.reducers[self.first_numbers[term as usize] as usize].as_ref()
    }

    fn pivots(&self, keeps_factors: bool) -> Pivots<'_, F::Element> {
        let tail = |term| self.reducer(term).map(|multiple| multiple.entries_from(1));
        Pivots::new((0..self.reducers.len() as TermNumber).map(tail).collect(), keeps_factors)
    }

    /// A block of inputs goes to the kernel only when its first remainder is asked for.
    fn remainders(
        &self,
        field: &F,
        pivots: &Pivots<'_, F::Element>,
    ) -> impl Iterator<Item = Result<SparseRow<F::Element>>> {
        self.inputs.chunks(BLOCK_ROWS).flat_map(|block| {
            let rows: Vec<_> = block.iter().map(|input| input.entries_from(0)).collect();
            field
                .eliminate(pivots, &rows)
                .into_iter()
                .map(|remainder| self.control.check().map(|()| remainder))
        })
    }

    fn steps(&self, row: &SparseRow<F::Element>) -> Steps<F> {
        let step = |(term, value): (TermNumber, &F::Element)| {
            let Place { monomial, component } =
                self.products.place(self.first_numbers[term as usize]).clone();
            Term { coefficient: value.clone(), monomial, component }
        };
        row.as_row().entries().map(step).collect()
    }

    /// Gives each term that a known row can cancel a multiple of the shortest such row, which brings in more terms.
    /// It returns the cancelled terms, each after all that its reducer brings in: the search goes depth first.
    fn find_reducers(&mut self) -> Result<Vec<TermNumber>> {
        let (mut cancelled, mut is_visited) = (Vec::new(), Vec::new());
        // The terms whose reducers are being walked, each with the next position in its reducer.
        let mut path: Vec<(TermNumber, usize)> = Vec::new();
        let mut starts = 0..self.products.len() as TermNumber;
        loop {
            is_visited.resize(self.products.len(), false);
            let next = match path.last_mut() {
                None => match starts.find(|&start| !is_visited[start as usize]) {
                    Some(start) => start,
                    None => return Ok(cancelled),
                },
                Some((term, position)) => {
                    let rest = &self.reducers[*term as usize].as_ref().expect("it is on the path").terms
                        [*position..];
                    let Some(skipped) = rest.iter().position(|&other| !is_visited[other as usize]) else {
                        cancelled.push(*term);
                        path.pop();
                        continue;
                    };
                    *position += skipped + 1;
                    rest[skipped]
                }
            };
            is_visited[next as usize] = true;
            if self.gets_a_reducer(next)? {
                path.push((next, 1));
            }
        }
    }

    fn gets_a_reducer(&mut self, term: TermNumber) -> Result<bool> {
        if self.reducers[term as usize].is_none() {
            let place = self.products.place(term);
            let shortest = self.leads.divisors(place.parts()).min_by_key(|&row| self.rows[row].terms.len());
            let Some(row) = shortest else { return Ok(false) };
            if self.is_below_vacancies.map_or(Ok(false), |is_below| is_below(place))? {
                return Ok(false);
            }
            let multiplier = place.monomial.colon(&self.leads[row].monomial);
            self.reducers[term as usize] = Some(self.multiple(&self.rows[row], &multiplier)?);
        }
        Ok(true)
    }

    /// Numbers the terms as the kernel needs them, and returns their first numbers. First come the `cancelled`, each
    /// before the rest of its reducer, and then the vacancies. The other terms need no order, since what is left of
    /// a syzygy can only lead with a vacancy.
    fn renumber(&mut self, cancelled: Vec<TermNumber>) -> Vec<TermNumber> {
        let others = (0..).zip(&self.reducers).filter(|(_, reducer)| reducer.is_none()).map(|(term, _)| term);
        let old_numbers: Vec<_> = cancelled.into_iter().rev().chain(others).collect();
        let mut new_numbers = vec![0; old_numbers.len()];
        (0..).zip(&old_numbers).for_each(|(new, &old)| new_numbers[old as usize] = new);
        for multiple in self.reducers.iter_mut().flatten().chain(&mut self.inputs) {
            multiple.terms.iter_mut().for_each(|term| *term = new_numbers[*term as usize]);
        }
        old_numbers
    }
}

fn entries_where<E: Clone>(row: &SparseRow<E>, is_wanted: impl Fn(TermNumber) -> bool) -> SparseRow<E> {
    let wanted = row.as_row().entries().filter(|&(term, _)| is_wanted(term));
    let (columns, values) = wanted.map(|(term, value)| (term, value.clone())).unzip();
    SparseRow { columns, values }
}
