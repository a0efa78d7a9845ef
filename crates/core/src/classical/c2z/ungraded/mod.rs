//! The main loop for input without a grading, as the paper has it. Each *level* performs the lowest permitted pair,
//! and takes in the syzygies that the new element shows.
//!
//! The `matrix` rewrites each new row, which gives barriers and shows some rows to be F. The others go to the
//! Top-syzygy set in `top`, where the exact test in `irredundant` marks them.

mod irredundant;
mod matrix;
mod top;

use rustc_hash::FxHashSet;

use self::matrix::SyzygyMatrix;
use self::top::TopSet;
use super::barriers::Source;
use super::explain::list;
use super::list::{Ending, List, Performed};
use crate::classical::pairs::{Pair, Queue};
use crate::classical::place::Place;
use crate::classical::rank_two::{self, Factors};
use crate::classical::setup::{Setup, WideDegree};
use crate::{Field, RawSyzygies, Result};

struct Levels<'a, F: Field> {
    list: List<'a, F>,
    /// The elements before this one have their pairs.
    paired: usize,
    pairs: Queue<'a, Pair>,
    matrix: SyzygyMatrix<'a, F>,
    unmarked: Vec<Performed<F>>,
    top: TopSet<'a, F>,
}

pub(super) fn run<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    let mut levels = Levels {
        list: List::new(setup)?,
        paired: 0,
        pairs: Queue::new(&setup.algebra.order),
        matrix: SyzygyMatrix::new(setup),
        unmarked: Vec::new(),
        top: TopSet::new(setup),
    };
    levels.matrix.widen(&levels.list.basis.leads);
    loop {
        if levels.list.is_regular_sequence() {
            levels.list.skip_the_rest(levels.pairs.len(), levels.paired);
            return levels.finish(Ending::RegularSequence);
        }
        levels.open_level()?;
        if !levels.find_element()? {
            return levels.finish(Ending::NoPairIsPermitted);
        }
    }
}

impl<F: Field> Levels<'_, F> {
    /// Takes in the pairs and the rank-2 syzygies of the new elements.
    fn open_level(&mut self) -> Result<()> {
        let setup = self.list.setup;
        for new in std::mem::replace(&mut self.paired, self.list.len())..self.list.len() {
            for pair in self.list.basis.leads.pairs(new) {
                setup.options.control.check()?;
                self.list.statistics.pairs += 1;
                self.take_rank_two(&pair)?;
                if !self.list.skips(&pair) {
                    // The paper takes the lowest S-vector first. Its degree comes before its leading term, which
                    // changes nothing in an order that goes by degree.
                    let s_vector = self.list.basis.s_vector(&pair)?.value;
                    self.pairs.push(setup.sugar(&s_vector), s_vector.lead().map(Place::of), pair);
                }
            }
        }
        self.mark()?;
        self.list.narrator.say(|n| {
            let columns = self.list.len();
            let matrix = n.matrix(columns, &mut self.matrix.printed_rows(&|name| self.top.mark_of(name)));
            let top = list(self.list.dependencies.iter().map(|(name, _)| *name).chain(self.top.names()));
            format!(
                "{matrix}\n  barriers: {}\n  Top-syzygy set: {top}",
                n.barriers(&self.list.barriers, columns)
            )
        });
        Ok(())
    }

    /// Takes the syzygy that the two elements have by themselves, if the pair is open or the answer may need it.
    fn take_rank_two(&mut self, pair: &Pair) -> Result<()> {
        let Setup { algebra, options, is_ideal, .. } = *self.list.setup;
        let leads = &self.list.basis.leads;
        let is_blocked = self.list.barriers.blocking(pair.old, &leads.multiplier(pair, pair.old)).is_some();
        let is_open = !is_blocked && leads.face(pair).is_none();
        let are_generators = pair.new < self.list.given.len();
        let two = [pair.old, pair.new].map(|index| (index, &self.list.basis.elements[index]));

        let mut found = None;
        if is_open && options.criteria.common_factors {
            let factors = if are_generators { Factors::Polynomials } else { Factors::Monomials };
            let syzygy = rank_two::from_common_factor(algebra, two, factors, &options.control)?;
            found = syzygy.map(|syzygy| (syzygy, "a common factor"));
        }
        // In an ideal, the principal syzygies of the generators generate those of the later elements.
        let needs_principal = if is_ideal { are_generators } else { is_open };
        if found.is_none() && needs_principal {
            found = rank_two::koszul(algebra, two)?.map(|syzygy| (syzygy, "the principal syzygy"));
        }
        if let Some((syzygy, cause)) = found {
            let steps = self.matrix.in_schreyer_order(&syzygy.terms)?;
            let row =
                self.list.syzygy(steps, &|| format!("{cause} of f{} and f{}", pair.old + 1, pair.new + 1));
            self.list.barriers.add_lead(&row.steps[0], Source::RankTwo);
            self.unmarked.push(row);
        } else if is_open {
            self.list.block_if_coprime(pair);
        }
        Ok(())
    }

    /// Rewrites the new rows. Those that are left go to the Top-syzygy set, in terms of the generators.
    fn mark(&mut self) -> Result<()> {
        let mut fresh = Vec::new();
        for Performed { name, steps, .. } in std::mem::take(&mut self.unmarked) {
            let is_left = self.matrix.insert(name, &steps, &mut self.list.barriers)?;
            if is_left && self.list.setup.aim.wants_syzygies() {
                fresh.push((name, self.list.basis.lift(None, steps)?));
            }
        }
        self.top.offer(fresh)
    }

    /// Performs permitted pairs until one gives a new element, or none is left.
    fn find_element(&mut self) -> Result<bool> {
        while let Some((sugar, pair)) = self.pairs.pop(WideDegree::MAX) {
            let made = self.list.statistics.pairs;
            self.list.setup.options.control.report("pairs", made - self.pairs.len() as u64, Some(made))?;
            if self.list.skips(&pair) {
                continue;
            }
            let row = self.list.perform(&pair, sugar)?;
            self.list.barriers.add_lead(&row.steps[0], Source::Pair);
            if row.is_definition {
                self.matrix.widen(&self.list.basis.leads);
                self.matrix.insert(row.name, &row.steps, &mut self.list.barriers)?;
                return Ok(true);
            }
            self.unmarked.push(row);
            self.mark()?;
        }
        Ok(false)
    }

    fn finish(mut self, ending: Ending) -> Result<RawSyzygies<F>> {
        let basis = self.list.groebner_basis(ending);
        if ending == Ending::RegularSequence {
            self.top = TopSet::new(self.list.setup);
            self.top.offer(self.list.all_principal())?;
        }
        // The rank of the elements' module is the number of components in which they lead.
        let leads = &self.list.basis.leads;
        let rank = (0..leads.len()).map(|element| leads[element].component).collect::<FxHashSet<_>>().len();
        let (top, certainty) = self.top.finish(self.list.given.len().saturating_sub(rank))?;
        Ok(RawSyzygies { certainty, ..self.list.conclude(ending, basis, top) })
    }
}
