//! What a run is asked for, and the degrees that steer it.

use std::sync::Arc;

use crate::algebra::{Algebra, Component, MAX_EXPONENT, Monomial, Term, TermOrder, exponent_limit};
use crate::algorithms::grading::Grading;
use crate::order::{Block, Lex, TermOverPosition, Weighted};
use crate::sorting::sorted_positions;
use crate::{Certainty, Field, Options, RawSyzygies, Result, Statistics, Vector};

pub(super) type Degree = i128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Syzygies,
    /// Only the Gröbner basis, so nothing is lifted to the generators and nothing ends the run early.
    Basis,
}

pub(super) struct Job<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    pub generators: &'a [Vector<F>],
    pub options: &'a Options,
    pub goal: Goal,
    /// Whether all terms lie in one component, so that any two elements have a Koszul syzygy.
    pub is_ideal: bool,
    grading: Option<Grading>,
    /// The last degree that matters.
    limit: Degree,
}

impl<'a, F: Field> Job<'a, F> {
    pub fn new(
        algebra: &'a Algebra<F>,
        generators: &'a [Vector<F>],
        options: &'a Options,
        goal: Goal,
    ) -> Result<Self> {
        let mut components = generators.iter().flat_map(|vector| &vector.terms).map(|term| term.component);
        let first = components.next();
        let is_ideal = components.all(|component| Some(component) == first);
        let grading = Grading::find(algebra.variables.len(), generators);
        let mut job = Self { algebra, generators, options, goal, is_ideal, grading, limit: Degree::MAX };
        if let (Some(entries), Some(grading), Goal::Syzygies) = (options.max_degree, &job.grading, goal) {
            let highest = generators.iter().map(|vector| job.sugar(vector)).max().unwrap_or(0);
            job.limit = highest + Degree::from(entries) * Degree::from(grading.heaviest());
        }
        Ok(job)
    }

    pub fn is_graded(&self) -> bool {
        self.grading.is_some()
    }

    /// The degree in the grading if there is one, and else the total degree.
    pub fn degree(&self, (monomial, component): (&Monomial, Component)) -> Degree {
        let Some(Grading { weights, shifts }) = &self.grading else { return monomial.degree().into() };
        let weight = weights.as_ref().map_or(monomial.degree().into(), |weights| monomial.weight(weights));
        weight + Degree::from(shifts[component.index()])
    }

    /// The largest degree of a term.
    pub fn sugar(&self, vector: &Vector<F>) -> Degree {
        vector.terms.iter().map(|term| self.degree(term.place())).max().unwrap_or(0)
    }

    pub fn limit(&self) -> Degree {
        self.limit
    }

    /// The positions of the generators: zeros, and then the others from the lowest up.
    pub fn ascending(&self) -> Vec<usize> {
        sorted_positions(self.generators.len(), &|a, b| match (
            self.generators[a].lead(),
            self.generators[b].lead(),
        ) {
            (Some(a), Some(b)) => {
                let degree = |term: &Term<_>| self.is_graded().then(|| self.degree(term.place()));
                degree(a).cmp(&degree(b)).then_with(|| self.algebra.order.compare(a.place(), b.place()))
            }
            (a, b) => a.is_some().cmp(&b.is_some()),
        })
    }

    /// The result of a run. Without a basis it counts as cut.
    pub fn outcome(
        &self,
        mut vectors: Vec<Vector<F>>,
        basis: Option<Vec<Vector<F>>>,
        mut statistics: Statistics,
    ) -> RawSyzygies<F> {
        vectors.retain(|vector| !vector.is_zero());
        statistics.syzygies_after_pruning = vectors.len() as u64;
        statistics.syzygies_before_pruning = statistics.syzygies_before_pruning.max(vectors.len() as u64);
        let vectors = vectors.into_iter().map(|vector| self.algebra.normalize(vector)).collect();
        RawSyzygies { vectors, truncated: basis.is_none(), certainty: Certainty::Proved, basis, statistics }
    }

    /// Runs `algorithm` on the generators made homogeneous by one more variable. A syzygy of low degree stays
    /// one of low degree there, so the run can be cut, which no degree allows on the generators themselves.
    pub fn homogenized(
        &self,
        algorithm: fn(&Job<'_, F>) -> Result<RawSyzygies<F>>,
    ) -> Result<RawSyzygies<F>> {
        let Algebra { field, variables, order, .. } = self.algebra;
        let extra = variables.len();
        let monomials = Weighted::new(vec![1; extra + 1], Block::new(extra, order.monomials.clone(), Lex));
        let order =
            TermOrder { monomials: Arc::new(monomials), module: Arc::new(TermOverPosition::default()) };
        let wider =
            Algebra::new(field.clone(), variables.iter().cloned().chain(["@h".to_owned()]).collect(), order);
        let homogenize = |vector: &Vector<F>| {
            let degree = vector.degree().unwrap_or(0);
            let raise = |term: &Term<F::Element>| {
                let missing =
                    u32::try_from(degree - term.monomial.degree()).ok().filter(|&e| e <= MAX_EXPONENT);
                let powers = term.monomial.powers().chain([(extra, missing.ok_or_else(exponent_limit)?)]);
                Ok(Term { monomial: Monomial::from_powers(powers), ..term.clone() })
            };
            Ok(wider.vector(vector.terms.iter().map(raise).collect::<Result<_>>()?))
        };
        let generators: Vec<_> = self.generators.iter().map(homogenize).collect::<Result<_>>()?;
        let raw = algorithm(&Job::new(&wider, &generators, self.options, self.goal)?)?;
        let restore = |vector: Vector<F>| {
            let lower = |term: Term<F::Element>| Term {
                monomial: Monomial::from_powers(term.monomial.powers().filter(|&(v, _)| v != extra)),
                ..term
            };
            self.algebra.normalize(self.algebra.vector(vector.terms.into_iter().map(lower).collect()))
        };
        Ok(RawSyzygies { vectors: raw.vectors.into_iter().map(restore).collect(), basis: None, ..raw })
    }
}
