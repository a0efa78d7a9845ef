//! One level after another: perform the lowest permitted pair, and take in the syzygies that it shows.

use super::barriers::Source;
use super::explain::{Name, Narrator, list};
use super::matrix::Matrix;
use super::top::TopSet;
use crate::algebra::{Component, Monomial, Term};
use crate::algorithms::classical::basis::Basis;
use crate::algorithms::classical::job::{Degree, Goal, Job};
use crate::algorithms::classical::pairs::{Pair, Queue};
use crate::algorithms::classical::place::Place;
use crate::algorithms::classical::rank_two;
use crate::algorithms::classical::reducers::{Depth, Steps};
use crate::algorithms::matrix::regular::supports_reach_codimension;
use crate::{Criteria, Field, RawSyzygies, Result, Statistics, Vector};

/// A syzygy of the elements that waits for its mark.
struct Candidate<F: Field> {
    name: Name,
    steps: Steps<F>,
    row: Vector<F>,
}

struct C2z<'a, F: Field> {
    job: &'a Job<'a, F>,
    criteria: Criteria,
    narrator: Narrator<'a, F>,
    basis: Basis<'a, F>,
    /// The generator behind each of the first elements.
    given: Vec<usize>,
    pairs: Queue<'a, Pair>,
    matrix: Matrix<'a, F>,
    unmarked: Queue<'a, Candidate<F>>,
    top: TopSet<'a, F>,
    statistics: Statistics,
}

pub(in crate::algorithms::classical) fn run<F: Field>(job: &Job<'_, F>) -> Result<RawSyzygies<F>> {
    let mut c2z = C2z {
        job,
        criteria: job.options.criteria,
        narrator: Narrator::new(job),
        basis: Basis::new(job),
        given: Vec::new(),
        pairs: Queue::new(&job.algebra.order),
        matrix: Matrix::new(job),
        unmarked: Queue::new(&job.algebra.order),
        top: TopSet::new(job),
        statistics: Statistics::default(),
    };
    c2z.take_generators()?;
    let mut known = 0;
    loop {
        if c2z.is_regular() {
            return c2z.finish_regular();
        }
        c2z.open_level(known)?;
        known = c2z.basis.elements.len();
        if !c2z.find_element()? {
            return c2z.finish();
        }
    }
}

impl<F: Field> C2z<'_, F> {
    fn next_name(&mut self) -> Name {
        self.statistics.syzygies_before_pruning += 1;
        Name::Marked(self.statistics.syzygies_before_pruning)
    }

    /// Sorts the generators and reduces each by those before it.
    fn take_generators(&mut self) -> Result<()> {
        self.narrator.say(|_| "Level 0: the generators, sorted and reduced by each other".to_owned());
        for index in self.job.ascending() {
            let reduction = self.basis.reduce(self.job.generators[index].clone().into(), Depth::AllTerms)?;
            if reduction.value.is_zero() {
                self.statistics.reductions_to_zero += 1;
                let name = self.next_name();
                self.narrator.say(|_| {
                    format!("  generator {} reduces to zero, which gives {name}, a T syzygy", index + 1)
                });
                self.top.add_dependency((name, self.basis.lift(Some(index), reduction.steps)?));
                continue;
            }
            let new = self.basis.push(Some(index), reduction, 0);
            self.narrator.say(|n| {
                format!(
                    "  f{} = {}, from generator {}",
                    new + 1,
                    n.vector(&self.basis.elements[new]),
                    index + 1
                )
            });
            self.matrix.add_column(Place::of(self.basis.lead(new)));
            self.given.push(index);
        }
        Ok(())
    }

    /// Takes in the pairs and the rank-2 syzygies of the elements from `first` on.
    fn open_level(&mut self, first: usize) -> Result<()> {
        for new in first..self.basis.elements.len() {
            for pair in self.basis.pairs(new) {
                self.job.options.control.check()?;
                self.statistics.pairs += 1;
                self.take_rank_two(&pair)?;
                if !self.skips(&pair) {
                    // The degree comes first, which changes nothing in an order that goes by degree.
                    let vector = self.basis.s_vector(&pair)?.value;
                    let degree =
                        if self.job.is_graded() { self.basis.sugar(&pair) } else { self.job.sugar(&vector) };
                    self.pairs.push(degree, vector.lead().map(Place::of), pair);
                }
            }
        }
        if !self.job.is_graded() {
            self.mark(Degree::MAX)?;
        }
        self.narrator.say(|n| {
            let barriers = n.barriers(&self.matrix.barriers, self.basis.elements.len());
            format!("  barriers: {barriers}\n  Top-syzygy set: {}", self.top.names())
        });
        Ok(())
    }

    /// In an ideal, every principal syzygy of the generators is taken. They generate those of the later
    /// elements, which therefore give their barriers without becoming rows.
    fn take_rank_two(&mut self, pair: &Pair) -> Result<()> {
        let Job { algebra, options, is_ideal, .. } = *self.job;
        let multiplier = self.basis.multiplier(pair, pair.old);
        let is_open =
            self.matrix.barriers.blocking(pair.old, &multiplier).is_none() && self.basis.face(pair).is_none();
        let two = [pair.old, pair.new].map(|index| (index, &self.basis.elements[index]));
        let mut syzygy = None;
        if is_open && self.criteria.common_factors {
            syzygy =
                rank_two::from_common_factor(algebra, two, &options.control)?.map(|s| (s, "a common factor"));
        }
        if syzygy.is_none() && if is_ideal { pair.new < self.given.len() } else { is_open } {
            syzygy = rank_two::koszul(algebra, two)?.map(|s| (s, "the principal syzygy"));
        }
        if let Some((syzygy, cause)) = syzygy {
            let cause = || format!("{cause} of f{} and f{}", pair.old + 1, pair.new + 1);
            self.add_candidate(syzygy.terms, Source::RankTwo, &cause)?;
        } else if is_ideal && is_open && multiplier == self.basis.lead(pair.new).monomial {
            self.narrator.say(|n| {
                format!(
                    "  the principal syzygy of f{} and f{} gives the {}",
                    pair.old + 1,
                    pair.new + 1,
                    n.barrier(pair.old, &multiplier)
                )
            });
            self.matrix.barriers.add(pair.old, multiplier, Source::RankTwo);
        }
        Ok(())
    }

    fn add_candidate(&mut self, steps: Steps<F>, source: Source, cause: &dyn Fn() -> String) -> Result<()> {
        let (name, row) = (self.next_name(), self.matrix.row(&steps)?);
        self.narrator.say(|_| format!("  {} gives {name} = {}", cause(), self.matrix.describe(&row)));
        self.matrix.block(&row, source);
        self.unmarked.push(
            self.matrix.degree(&Place::of(&row.terms[0])),
            None,
            Candidate { name, steps, row },
        );
        Ok(())
    }

    /// Marks the candidates up to `limit`. A graded one must wait for its degree, when all that could
    /// generate it is known.
    fn mark(&mut self, limit: Degree) -> Result<()> {
        let mut fresh = Vec::new();
        while let Some((degree, Candidate { name, steps, row })) = self.unmarked.pop(limit) {
            self.matrix.complete(degree)?;
            if self.matrix.insert(name, row)? {
                fresh.push((name, self.basis.lift(None, steps)?));
            } else {
                self.narrator.say(|_| format!("  {name} is F: rewriting takes it to zero"));
            }
        }
        self.top.offer(fresh)
    }

    /// Whether a criterion forbids the pair. It counts the pair then.
    fn skips(&mut self, pair: &Pair) -> bool {
        let name = || format!("  pair {{{},{}}}", pair.old + 1, pair.new + 1);
        let barrier = self.matrix.barriers.blocking(pair.old, &self.basis.multiplier(pair, pair.old));
        if let Some((barrier, source)) = barrier.filter(|_| self.criteria.barriers) {
            self.narrator.say(|n| format!("{} is blocked by the {}", name(), n.barrier(pair.old, barrier)));
            *match source {
                Source::Pair => &mut self.statistics.skipped_by_barrier,
                Source::RankTwo => &mut self.statistics.skipped_by_common_factor,
                Source::Rewriting => &mut self.statistics.skipped_by_rewriting,
            } += 1;
        } else if let Some(third) = self.criteria.cell_complex.then(|| self.basis.face(pair)).flatten() {
            self.narrator.say(|n| {
                format!(
                    "{} is reducible: its face with f{} has the same label {}",
                    name(),
                    third + 1,
                    n.monomial(&pair.lcm.monomial)
                )
            });
            self.statistics.skipped_by_cell_complex += 1;
        } else {
            return false;
        }
        true
    }

    /// Performs permitted pairs until one gives a new element, or none is left.
    fn find_element(&mut self) -> Result<bool> {
        while let Some((degree, pair)) = self.pairs.pop(self.job.limit()) {
            let made = self.statistics.pairs;
            self.job.options.control.report("pairs", made - self.pairs.len() as u64, Some(made))?;
            if self.skips(&pair) {
                continue;
            }
            if self.job.is_graded() {
                self.mark(degree)?;
                self.matrix.complete(degree)?;
                if self.skips(&pair) {
                    continue;
                }
            }
            if self.perform(&pair, degree)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reduces the S-polynomial, and says whether a new element is left.
    fn perform(&mut self, pair: &Pair, degree: Degree) -> Result<bool> {
        let field = &self.job.algebra.field;
        let reduction = self.basis.reduce(self.basis.s_vector(pair)?, Depth::AllTerms)?;
        let mut steps = reduction.steps.clone();
        let name = format!("pair {{{},{}}}", pair.old + 1, pair.new + 1);
        let Some(lead) = reduction.value.lead() else {
            self.statistics.reductions_to_zero += 1;
            self.add_candidate(steps, Source::Pair, &|| format!("{name} reduces to zero, which"))?;
            self.mark(if self.job.is_graded() { degree } else { Degree::MAX })?;
            return Ok(false);
        };
        let component = Component::new(self.basis.elements.len());
        steps.push(Term { coefficient: field.neg(&lead.coefficient), monomial: Monomial::one(), component });
        self.matrix.add_column(Place::of(lead));
        let new = self.basis.push(None, reduction, degree);
        let (row, row_name) = (self.matrix.row(&steps)?, Name::Pair(pair.old, pair.new));
        self.narrator.say(|n| {
            let (level, element) = (new + 1 - self.given.len(), n.vector(&self.basis.elements[new]));
            format!(
                "\nLevel {level}: {name} gives f{} = {element}\n  {row_name} = {}",
                new + 1,
                self.matrix.describe(&row)
            )
        });
        self.matrix.block(&row, Source::Pair);
        self.matrix.insert(row_name, row)?;
        Ok(true)
    }

    fn is_regular(&self) -> bool {
        let count = self.given.len();
        let applies = self.criteria.regular_sequence && self.job.is_ideal && self.job.goal == Goal::Syzygies;
        let variables = self.job.algebra.variables.len();
        let support = |element: &Vector<F>| element.terms[0].monomial.powers().map(|(v, _)| v).collect();
        applies
            && (2..=variables).contains(&count)
            && supports_reach_codimension(variables, self.basis.elements.iter().map(support).collect(), count)
    }

    /// The principal syzygies of the generators as given are simpler than any set found so far.
    fn finish_regular(mut self) -> Result<RawSyzygies<F>> {
        self.narrator.say(|_| {
            format!(
                "\nThe leading terms have codimension {}, so the principal syzygies generate all.",
                self.given.len()
            )
        });
        let newest =
            if self.basis.elements.len() == self.given.len() { 0 } else { self.basis.elements.len() - 1 };
        let unopened: usize = (newest..self.basis.elements.len()).sum();
        self.statistics.pairs += unopened as u64;
        self.statistics.skipped_by_regular_sequence = (self.pairs.len() + unopened) as u64;
        let mut given = std::mem::take(&mut self.given);
        given.sort_unstable();
        let mut principal = Vec::new();
        for (position, &j) in given.iter().enumerate() {
            for &i in &given[..position] {
                let syzygy =
                    rank_two::koszul(self.job.algebra, [i, j].map(|k| (k, &self.job.generators[k])))?;
                principal.extend(syzygy.map(|syzygy| (self.next_name(), syzygy)));
            }
        }
        self.top.clear();
        self.top.offer(principal)?;
        Ok(RawSyzygies { truncated: false, ..self.conclude(None)? })
    }

    fn finish(mut self) -> Result<RawSyzygies<F>> {
        self.mark(self.job.limit())?;
        if !self.pairs.is_empty() || !self.unmarked.is_empty() {
            self.narrator.say(|_| "\nThe limit on the degree is reached.".to_owned());
            return self.conclude(None);
        }
        let is_free = |&column: &usize| self.matrix.barriers.blocking(column, &Monomial::one()).is_none();
        let free: Vec<_> = (0..self.basis.elements.len()).filter(is_free).collect();
        self.narrator.say(|_| {
            let names = list(free.iter().map(|column| format!("f{}", column + 1)));
            format!(
                "\nNo pair is permitted. The elements without the barrier 1 are a Gröbner basis: {names}."
            )
        });
        let basis = free.iter().map(|&column| self.basis.elements[column].clone()).collect();
        self.conclude(Some(basis))
    }

    fn conclude(self, basis: Option<Vec<Vector<F>>>) -> Result<RawSyzygies<F>> {
        let (vectors, certainty) = self.top.finish()?;
        Ok(RawSyzygies { certainty, ..self.job.outcome(vectors, basis, self.statistics) })
    }
}
