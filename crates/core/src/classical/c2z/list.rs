//! The list f₁, f₂, … that a run grows: the generators, and then what the performed pairs leave.

use c2z_algebra::{Component, Monomial, Term};

use super::barriers::Barriers;
use super::explain::{Name, Narrator, list};
use crate::classical::basis::TrackedBasis;
use crate::classical::pairs::Pair;
use crate::classical::reducers::{Depth, Reduction, Steps};
use crate::classical::setup::{Setup, WideDegree};
use crate::{Field, RawSyzygies, Result, Statistics, Vector};

/// A syzygy of the generators, under the name of its row.
pub(super) type Named<F> = (Name, Vector<F>);

pub(super) struct List<'a, F: Field> {
    pub setup: &'a Setup<'a, F>,
    pub narrator: Narrator<'a, F>,
    pub basis: TrackedBasis<'a, F>,
    /// The generator behind each of the first elements.
    pub given: Vec<usize>,
    /// The syzygies of the generators that reduced to zero. Each has a constant entry where no other syzygy of the
    /// answer has a term, so they are never redundant and make no other so.
    pub dependencies: Vec<Named<F>>,
    pub barriers: Barriers,
    pub statistics: Statistics,
}

/// The row that a performed pair gives. Its first term is its leading term.
pub(super) struct Performed<F: Field> {
    pub name: Name,
    pub steps: Steps<F>,
    /// Whether the row defines a new element, which is now the last of the list.
    pub is_definition: bool,
}

/// Why a main loop stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    NoPairIsPermitted,
    RegularSequence,
    DegreeLimit,
}

impl<'a, F: Field> List<'a, F> {
    /// Sorts the generators and reduces each by those before it.
    pub fn new(setup: &'a Setup<'a, F>) -> Result<Self> {
        let mut list = Self {
            setup,
            narrator: Narrator::new(setup),
            basis: TrackedBasis::new(setup),
            given: Vec::new(),
            dependencies: Vec::new(),
            barriers: Barriers::default(),
            statistics: Statistics::default(),
        };
        list.narrator.say(|_| "Level 0: the generators, sorted and reduced by each other".to_owned());
        setup.ascending().into_iter().try_for_each(|index| list.take_generator(index))?;
        Ok(list)
    }

    fn take_generator(&mut self, index: usize) -> Result<()> {
        let reduction = self.basis.reduce(self.setup.generators[index].clone().into(), Depth::AllTerms)?;
        if reduction.value.is_zero() {
            self.statistics.reductions_to_zero += 1;
            let name = self.next_name();
            self.narrator.say(|_| {
                format!("  generator {} reduces to zero, which gives {name}, a T syzygy", index + 1)
            });
            self.dependencies.push((name, self.basis.lift(Some(index), reduction.steps)?));
        } else {
            let new = self.basis.push(Some(index), reduction, 0);
            let element = &self.basis.elements[new];
            self.narrator
                .say(|n| format!("  f{} = {}, from generator {}", new + 1, n.vector(element), index + 1));
            self.given.push(index);
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.basis.elements.len()
    }

    pub fn next_name(&mut self) -> Name {
        self.statistics.syzygies_before_pruning += 1;
        Name::Marked(self.statistics.syzygies_before_pruning)
    }

    /// Reduces the pair's S-vector. What is left of it joins the list.
    pub fn perform(&mut self, pair: &Pair, sugar: WideDegree) -> Result<Performed<F>> {
        let s_vector = self.basis.s_vector(pair)?;
        if let Some(steps) = self.divide_by_the_pair(pair, &s_vector)? {
            self.statistics.skipped_by_common_factor += 1;
            return Ok(
                self.syzygy(steps, &|| format!("a common factor of f{} and f{}", pair.old + 1, pair.new + 1))
            );
        }
        let reduction = self.basis.reduce(s_vector, Depth::AllTerms)?;
        let Some(lead) = reduction.value.lead() else {
            self.statistics.reductions_to_zero += 1;
            return Ok(self.syzygy(reduction.steps, &|| format!("{pair} reduces to zero, which")));
        };
        let (name, new) = (Name::Definition(pair.old, pair.new), self.len());
        let mut steps = reduction.steps.clone();
        let coefficient = self.setup.algebra.field.neg(&lead.coefficient);
        steps.push(Term { coefficient, monomial: Monomial::one(), component: Component::new(new) });
        self.basis.push(None, reduction, sugar);
        self.narrator.say(|n| {
            let (level, element) = (new + 1 - self.given.len(), n.vector(&self.basis.elements[new]));
            let row = n.row_and_barrier(&steps, new + 1);
            format!("\nLevel {level}: {pair} gives f{} = {element}\n  {name} = {row}", new + 1)
        });
        Ok(Performed { name, steps, is_definition: true })
    }

    /// The rank-2 syzygy of a pair whose common factor holds all that their leading monomials share. Just then the
    /// two elements alone divide the S-vector, and otherwise that fails within a step or two.
    fn divide_by_the_pair(&self, pair: &Pair, s_vector: &Reduction<F>) -> Result<Option<Steps<F>>> {
        let criteria = self.setup.options.criteria;
        let is_of_the_pair = |index: usize| index == pair.old || index == pair.new;
        let starts = |lead: &Term<_>| self.basis.leads.divisors(lead.place()).any(is_of_the_pair);
        if !(criteria.common_factors && criteria.barriers && s_vector.value.lead().is_none_or(starts)) {
            return Ok(None);
        }
        let left =
            self.basis.reduce_if(s_vector.clone(), Depth::LeadingTerm, &|index, _| is_of_the_pair(index))?;
        Ok(left.value.is_zero().then_some(left.steps))
    }

    /// Names a syzygy whose first term is its leading term.
    pub fn syzygy(&mut self, steps: Steps<F>, cause: &dyn Fn() -> String) -> Performed<F> {
        let name = self.next_name();
        self.narrator
            .say(|n| format!("  {} gives {name} = {}", cause(), n.row_and_barrier(&steps, self.len())));
        Performed { name, steps, is_definition: false }
    }

    /// The principal syzygy of the generators behind two of the first elements, as they were given.
    pub fn principal_of_generators(&self, old: usize, new: usize) -> Vector<F> {
        let placed = |element: usize| {
            (Component::new(self.given[element]), &self.setup.generators[self.given[element]])
        };
        self.setup.algebra.koszul(placed(old), placed(new))
    }

    /// All principal syzygies of the generators. They are simpler than any set that a run has found.
    pub fn all_principal(&mut self) -> Vec<Named<F>> {
        let pairs = (0..self.given.len()).flat_map(|new| (0..new).map(move |old| (old, new)));
        pairs.map(|(old, new)| (self.next_name(), self.principal_of_generators(old, new))).collect()
    }

    /// Tells why the main loop stopped, and returns the Gröbner basis if it went to the end.
    pub fn groebner_basis(&self, ending: Ending) -> Option<Vec<Vector<F>>> {
        let has_no_unit_barrier =
            |&column: &usize| self.barriers.blocking(column, &Monomial::one()).is_none();
        let needed = || (0..self.len()).filter(has_no_unit_barrier);
        self.narrator.say(|_| match ending {
            Ending::NoPairIsPermitted => format!(
                "\nNo pair is permitted. The elements without the barrier 1 are a Gröbner basis: {}.",
                list(needed().map(|column| format!("f{}", column + 1)))
            ),
            Ending::RegularSequence => format!(
                "\nThe leading terms have codimension {}, so the principal syzygies generate all.",
                self.given.len()
            ),
            Ending::DegreeLimit => "\nThe limit on the degree is reached.".to_owned(),
        });
        (ending == Ending::NoPairIsPermitted)
            .then(|| needed().map(|column| self.basis.elements[column].clone()).collect())
    }

    /// The result of a run, whose Top-syzygy set is the dependencies and `top`.
    pub fn conclude(
        self,
        ending: Ending,
        basis: Option<Vec<Vector<F>>>,
        top: Vec<Named<F>>,
    ) -> RawSyzygies<F> {
        let all: Vec<_> = self.dependencies.into_iter().chain(top).collect();
        self.narrator.say(|n| {
            let generators = self.setup.generators.len();
            let lines =
                all.iter().map(|(name, vector)| format!("\n  {name} = {}", n.row(&vector.terms, generators)));
            let head =
                "The last step puts in the definitions, and gives the Top-syzygy set in terms of the generators:";
            head.to_owned() + &lines.collect::<String>()
        });
        let vectors = all.into_iter().map(|(_, vector)| vector).collect();
        RawSyzygies {
            truncated: ending == Ending::DegreeLimit,
            ..self.setup.outcome(vectors, basis, self.statistics)
        }
    }
}
