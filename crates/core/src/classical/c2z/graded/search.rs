//! The main loop for graded input.
//!
//! Each pair would put a barrier on its older element. That term is a *vacancy* as long as no row leads with a
//! divisor of it, and a degree is done when all its vacancies are filled. Three kinds of row fill them, in this order:
//!
//! 1. What the rows of lower degree generate, found by rewriting their overlaps. These rows are F.
//! 2. The principal syzygies of the generators. Those that rewriting leaves are T.
//! 3. The rows of the pairs that are still permitted. Each defines a new element, or else is T.

use c2z_algebra::sorting::sort_by;
use c2z_algebra::{Component, Monomial};

use super::TopRow;
use super::matrix::GradedMatrix;
use super::waiting::Waiting;
use crate::classical::c2z::barriers::Source;
use crate::classical::c2z::explain::{Name, list};
use crate::classical::c2z::list::{Ending, List, Performed};
use crate::classical::pairs::Pair;
use crate::classical::place::Place;
use crate::classical::setup::{Setup, WideDegree};
use crate::tuning::PRINCIPAL_ROWS_AT_ONCE;
use crate::{Field, Result};

/// What a search did that gave an element or a T row.
pub(super) enum Move {
    Principal(usize, usize),
    Perform { pair: Pair, gave_element: bool },
}

pub(super) struct Search<'a, F: Field> {
    pub list: List<'a, F>,
    /// The elements before this one have their pairs.
    paired: usize,
    pairs: Waiting,
    pub matrix: GradedMatrix<'a, F>,
    pub top: Vec<(Name, TopRow<F>)>,
    /// The degree of the last T row.
    pub top_degree: Option<WideDegree>,
    pub moves: Vec<Move>,
}

impl<'a, F: Field> Search<'a, F> {
    pub fn new(setup: &'a Setup<'a, F>) -> Result<Self> {
        Ok(Self {
            list: List::new(setup)?,
            paired: 0,
            pairs: Waiting::default(),
            matrix: GradedMatrix::new(setup),
            top: Vec::new(),
            top_degree: None,
            moves: Vec::new(),
        })
    }

    /// Goes through the degrees up to `limit`.
    pub fn run(&mut self, limit: WideDegree) -> Result<Ending> {
        loop {
            if self.paired < self.list.len() && self.list.is_regular_sequence() {
                self.list.skip_the_rest(self.pairs.len(), self.paired);
                return Ok(Ending::RegularSequence);
            }
            self.pair_new_elements()?;
            let Some((degree, mut pairs)) = self.pairs.pop_lowest() else {
                return Ok(Ending::NoPairIsPermitted);
            };
            self.sort(&mut pairs);
            let vacancies = self.vacancies(&pairs);
            if !vacancies.is_empty() && degree > limit {
                return Ok(Ending::DegreeLimit);
            }
            self.list
                .narrator
                .say(|_| format!("\nDegree {degree}: pairs {}, vacancies {}", pairs.len(), vacancies.len()));
            let (known_top, known_rows) = (self.top.len(), self.matrix.leads.len());
            self.take_overlaps(degree, &vacancies)?;
            self.take_principal(degree, vacancies)?;
            self.add_barriers_of_rewriting(known_rows);
            self.perform_permitted(degree, pairs)?;
            if self.top.len() > known_top {
                self.top_degree = Some(degree);
            }
            self.show_matrix();
        }
    }

    fn pair_new_elements(&mut self) -> Result<()> {
        let setup = self.list.setup;
        for new in std::mem::replace(&mut self.paired, self.list.len())..self.list.len() {
            setup.options.control.check()?;
            for pair in self.list.basis.leads.pairs(new) {
                self.list.statistics.pairs += 1;
                match setup.options.criteria.cell_complex.then(|| self.pairs.face(&pair)).flatten() {
                    Some(third) => self.list.skip_for_face(&pair, third),
                    None => self.pairs.push(setup.degree(pair.lcm.parts()), pair),
                }
            }
        }
        Ok(())
    }

    /// The leading term of the row that the pair would give, if that is a vacancy.
    fn vacancy(&self, pair: &Pair) -> Option<Place> {
        let lead = Place {
            monomial: self.list.basis.leads.multiplier(pair, pair.old),
            component: Component::new(pair.old),
        };
        (!self.matrix.leads.divide(lead.parts())).then_some(lead)
    }

    /// Those of sorted pairs, from the largest down.
    fn vacancies(&self, pairs: &[Pair]) -> Vec<Place> {
        let mut vacancies: Vec<_> = pairs.iter().rev().filter_map(|pair| self.vacancy(pair)).collect();
        vacancies.dedup();
        vacancies
    }

    fn take_overlaps(&mut self, degree: WideDegree, vacancies: &[Place]) -> Result<()> {
        if vacancies.is_empty() {
            return Ok(());
        }
        let (overlaps, elements) = (self.matrix.take_overlaps(degree), &self.list.basis.leads);
        // The last degree is the dearest, and only a reader needs its rows.
        let is_covered = |later: Place| vacancies.iter().any(|vacancy| vacancy.divides(&later));
        let may_be_last = self.list.setup.options.explain.is_none()
            && overlaps.len() >= vacancies.len()
            && self.pairs.iter().filter_map(|pair| self.vacancy(pair)).all(is_covered);
        if may_be_last && self.matrix.fill_last(&overlaps, degree, vacancies, elements)? {
            return Ok(());
        }
        self.matrix.rewrite_overlaps(&overlaps, degree, vacancies, elements)
    }

    fn take_principal(&mut self, degree: WideDegree, mut vacancies: Vec<Place>) -> Result<()> {
        if vacancies.is_empty() || !self.list.setup.is_ideal {
            return Ok(());
        }
        for batch in self.principal_pairs(degree).chunks(PRINCIPAL_ROWS_AT_ONCE) {
            vacancies.retain(|vacancy| !self.matrix.leads.divide(vacancy.parts()));
            if vacancies.is_empty() {
                break;
            }
            let rows: Vec<_> = batch.iter().map(|&(old, new)| self.principal_row(old, new)).collect();
            for position in self.matrix.rewrite_rows(&rows, degree, &vacancies, &self.list.basis.leads)? {
                let (name, (old, new)) = (rows[position].name, batch[position]);
                self.list.narrator.say(|_| format!("  marked T: {name}"));
                self.top.push((name, TopRow::Principal(old, new)));
                self.moves.push(Move::Principal(old, new));
            }
        }
        Ok(())
    }

    /// The pairs of generators whose principal syzygy has this degree. No pair comes before one of earlier elements.
    fn principal_pairs(&self, degree: WideDegree) -> Vec<(usize, usize)> {
        let (setup, leads) = (self.list.setup, &self.list.basis.leads);
        let degrees: Vec<_> =
            (0..self.list.given.len()).map(|element| setup.degree(leads[element].parts())).collect();
        // Each of the two degrees holds the shift of the one component.
        let shift = setup.degree((&Monomial::one(), leads[0].component));
        let all = (0..degrees.len()).flat_map(|new| (0..new).map(move |old| (old, new)));
        all.filter(|&(old, new)| degrees[old] + degrees[new] - shift == degree).collect()
    }

    fn principal_row(&mut self, old: usize, new: usize) -> Performed<F> {
        let placed = |element: usize| (Component::new(element), &self.list.basis.elements[element]);
        let mut steps = self.list.setup.algebra.koszul(placed(old), placed(new)).terms;
        let lead = steps.iter().position(|step| step.component.index() == old).expect("no element is zero");
        steps.swap(0, lead);
        self.list.syzygy(steps, &|| format!("the principal syzygy of f{} and f{}", old + 1, new + 1))
    }

    fn add_barriers_of_rewriting(&mut self, first_row: usize) {
        if self.list.setup.options.criteria.rewriting {
            for row in first_row..self.matrix.leads.len() {
                let Place { monomial, component } = &self.matrix.leads[row];
                self.list.barriers.add(component.index(), monomial.clone(), Source::Rewriting);
            }
        }
    }

    /// From the lowest row up, in Schreyer's order. Then all below a pair is settled when its turn comes, so a pair
    /// that fills no vacancy can only give an F row.
    fn sort(&self, pairs: &mut [Pair]) {
        let order = &self.list.setup.algebra.order;
        sort_by(pairs, |a, b| order.compare(a.lcm.parts(), b.lcm.parts()).then(b.old.cmp(&a.old)));
    }

    fn perform_permitted(&mut self, degree: WideDegree, pairs: Vec<Pair>) -> Result<()> {
        let (made, waiting) = (self.list.statistics.pairs, self.pairs.len());
        for (left, pair) in (waiting..waiting + pairs.len()).rev().zip(pairs) {
            self.list.setup.options.control.report("pairs", made - left as u64, Some(made))?;
            self.list.block_if_coprime(&pair);
            if self.list.skips(&pair) {
                continue;
            }
            let fills_a_vacancy = self.vacancy(&pair).is_some();
            let row = self.list.perform(&pair, degree)?;
            self.list.barriers.add_lead(&row.steps[0], Source::Pair);
            if !fills_a_vacancy {
                assert!(!row.is_definition, "a settled pair reduces to zero");
                self.list.narrator.say(|_| format!("  {} is F: it fills no vacancy", row.name));
                continue;
            }
            self.matrix.push(row.name, &row.steps, &self.list.basis.leads);
            if !row.is_definition {
                self.list.narrator.say(|_| format!("  marked T: {}", row.name));
                self.top.push((row.name, TopRow::OfPair(row.steps)));
            }
            self.moves.push(Move::Perform { pair, gave_element: row.is_definition });
        }
        Ok(())
    }

    fn show_matrix(&self) {
        self.list.narrator.say(|n| {
            let columns = self.list.len();
            let matrix = n.matrix(columns, &mut self.matrix.printed_rows());
            let top = self
                .list
                .dependencies
                .iter()
                .map(|(name, _)| name)
                .chain(self.top.iter().map(|(name, _)| name));
            format!(
                "{matrix}\n  barriers: {}\n  Top-syzygy set: {}",
                n.barriers(&self.list.barriers, columns),
                list(top)
            )
        });
    }
}
