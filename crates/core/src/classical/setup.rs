//! What a run is asked for, and the degrees that steer it.

use std::sync::Arc;

use crate::{Certainty, Field, Options, RawSyzygies, Result, Statistics, Vector};
use c2z_algebra::Grading;
use c2z_algebra::order::{Block, Lex, TermOverPosition, Weighted};
use c2z_algebra::sorting::sorted_positions;
use c2z_algebra::{Algebra, Component, MAX_EXPONENT, Monomial, Term, TermOrder, exponent_limit};

/// Wide enough that no weighted degree overflows.
pub(super) type WideDegree = i128;

/// A ring, with some vectors of it.
type Mapped<F> = (Algebra<F>, Vec<Vector<F>>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Syzygies,
    SyzygiesAndBasis,
    /// Only the Gröbner basis, so nothing is lifted to the generators and nothing ends the run early.
    GroebnerBasis,
}

impl Aim {
    pub fn wants_syzygies(self) -> bool {
        self != Self::GroebnerBasis
    }
}

pub(super) struct Setup<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    pub generators: &'a [Vector<F>],
    pub options: &'a Options,
    pub aim: Aim,
    /// Whether all terms lie in one component, so that any two elements have a Koszul syzygy.
    pub is_ideal: bool,
    grading: Option<Grading>,
    /// The last degree that matters.
    limit: WideDegree,
}

impl<'a, F: Field> Setup<'a, F> {
    pub fn new(
        algebra: &'a Algebra<F>,
        generators: &'a [Vector<F>],
        options: &'a Options,
        aim: Aim,
    ) -> Result<Self> {
        let mut components = generators.iter().flat_map(|vector| &vector.terms).map(|term| term.component);
        let first = components.next();
        let is_ideal = components.all(|component| Some(component) == first);
        let grading = Grading::find(algebra.variables.len(), generators);
        let mut setup = Self { algebra, generators, options, aim, is_ideal, grading, limit: WideDegree::MAX };
        if let (Some(entries), Some(grading), true) =
            (options.max_degree, &setup.grading, aim.wants_syzygies())
        {
            let highest = generators.iter().map(|vector| setup.sugar(vector)).max().unwrap_or(0);
            setup.limit = highest + WideDegree::from(entries) * WideDegree::from(grading.heaviest());
        }
        Ok(setup)
    }

    pub fn is_graded(&self) -> bool {
        self.grading.is_some()
    }

    /// The degree in the grading if there is one, and else the total degree.
    pub fn monomial_degree(&self, monomial: &Monomial) -> WideDegree {
        let weights = self.grading.as_ref().and_then(|grading| grading.weights.as_ref());
        weights.map_or_else(|| monomial.degree().into(), |weights| monomial.weight(weights))
    }

    /// The same for a term, whose component may have a shift.
    pub fn degree(&self, (monomial, component): (&Monomial, Component)) -> WideDegree {
        let shift = self.grading.as_ref().map_or(0, |grading| grading.shifts[component.index()]);
        self.monomial_degree(monomial) + WideDegree::from(shift)
    }

    /// The largest degree of a term.
    pub fn sugar(&self, vector: &Vector<F>) -> WideDegree {
        vector.terms.iter().map(|term| self.degree(term.place())).max().unwrap_or(0)
    }

    pub fn limit(&self) -> WideDegree {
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

    /// `vectors` at an image of the field, if it has images. Each `number` gives another.
    pub fn at_image(&self, vectors: &[&Vector<F>], number: u64) -> Option<Mapped<F::Image>> {
        self.algebra.confirming_image(vectors, vectors.len(), self.options.seed.wrapping_add(number))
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
        algorithm: fn(&Setup<'_, F>) -> Result<RawSyzygies<F>>,
    ) -> Result<RawSyzygies<F>> {
        let c2z_algebra::RingData { field, variables, order } = &**self.algebra;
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
        let raw = algorithm(&Setup::new(&wider, &generators, self.options, self.aim)?)?;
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
