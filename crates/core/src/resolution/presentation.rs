//! The graded free module that the generators lie in, and tables in its degrees.

use std::collections::BTreeMap;

use c2z_algebra::control::Listener;
use c2z_algebra::{Algebra, Grading};

use crate::betti_table::Entries;
use crate::{BettiTable, Certainty, Error, Field, Monomial, MultigradedTable, Options, Result, Vector};

/// For each basis vector of each step, a term of the first free module that has its degree in every grading.
pub(crate) type Origins = Vec<Vec<(Monomial, usize)>>;

pub(crate) struct Presentation {
    pub rank: usize,
    pub grading: Grading,
    pub weights: Vec<i64>,
    /// The gradings that make up the finest one, if the caller asks for that.
    finest: Option<Vec<Grading>>,
}

impl Presentation {
    /// `None` if the generators and the relations have no grading.
    pub fn find<F: Field>(
        algebra: &Algebra<F>,
        relations: &[Vector<F>],
        generators: &[Vector<F>],
        options: &Options,
    ) -> Result<Option<Self>> {
        let (variables, rank) = (algebra.variables.len(), options.rank_for(generators)?);
        let all = || relations.iter().chain(generators);
        let preferred = match &options.weights {
            Some(weights) => weights.iter().any(|&weight| weight > 1).then(|| weights.clone()),
            None => algebra.order.weights(variables),
        };
        let Some(grading) = Grading::find_preferring(preferred, variables, all()) else {
            return Ok(None);
        };
        let mut grading = grading.from_zero(rank, generators);
        if let Some(shifts) = &options.shifts {
            grading.shifts = shifts.iter().map(|&shift| shift.into()).collect();
            let degrees = |vector: &Vector<F>| {
                vector.terms().map(|(_, monomial, at)| grading.degree(monomial, at)).collect::<Vec<_>>()
            };
            if let Some(at) =
                generators.iter().position(|vector| degrees(vector).windows(2).any(|d| d[0] != d[1]))
            {
                return Err(Error::Invalid(format!(
                    "generator {} is not homogeneous with these shifts",
                    at + 1
                )));
            }
        }
        let too_large =
            || Error::Limit("the search for the finest grading passes its bound on work".to_owned());
        let finest = options
            .multigraded
            .then(|| Grading::finest(variables, all()).ok_or_else(too_large))
            .transpose()?;
        let weights = grading.weights.as_ref().map_or_else(|| vec![1; variables], |weights| weights.to_vec());
        Ok(Some(Self { rank, grading, weights, finest }))
    }

    /// The same for a question that has no answer without a grading.
    pub fn require<F: Field>(
        algebra: &Algebra<F>,
        relations: &[Vector<F>],
        generators: &[Vector<F>],
        options: &Options,
    ) -> Result<Self> {
        let message = "this needs a grading, and no positive weights of the variables make the input homogeneous; \
                       homogenise it with a new variable, or ask `res` for irredundant steps";
        Self::find(algebra, relations, generators, options)?.ok_or_else(|| Error::Invalid(message.to_owned()))
    }

    pub fn entries(&self, origins: &Origins) -> Entries {
        let mut entries = Entries::new();
        for (step, origins) in origins.iter().enumerate() {
            for (monomial, component) in origins {
                *entries
                    .entry((step, self.grading.degree(monomial, *component)))
                    .or_default()
                    .get_or_insert(0) += 1;
            }
        }
        entries
    }

    /// The table, of which nothing is certified yet. It is multigraded only where `origins` are known.
    pub fn table(&self, entries: Entries, origins: &Origins, truncated: bool) -> BettiTable {
        let multigraded = self.finest.as_ref().map(|finest| self.multigraded(finest, origins));
        BettiTable {
            entries,
            weights: self.weights.clone(),
            multigraded,
            certainty: Certainty::Unchecked,
            truncated,
        }
    }

    fn multigraded(&self, finest: &[Grading], origins: &Origins) -> MultigradedTable {
        let mut entries = BTreeMap::new();
        for (step, origins) in origins.iter().enumerate() {
            for (monomial, component) in origins {
                let multidegree = finest.iter().map(|grading| grading.degree(monomial, *component)).collect();
                entries
                    .entry((step, multidegree))
                    .or_insert((self.grading.degree(monomial, *component), 0))
                    .1 += 1;
            }
        }
        let weight =
            |grading: &Grading, variable: usize| grading.weights.as_ref().map_or(1, |all| all[variable]);
        let of_variable = |variable| finest.iter().map(|grading| weight(grading, variable)).collect();
        MultigradedTable { variables: (0..self.weights.len()).map(of_variable).collect(), entries }
    }

    /// Tells the caller what is known so far.
    pub fn publish(&self, options: &Options, entries: impl FnOnce() -> Entries) {
        if let Some(Listener(listener)) = &options.on_table {
            listener(&BettiTable { multigraded: None, ..self.table(entries(), &Origins::new(), true) });
        }
    }

    /// What shows before any work: a component stays unless a generator has a constant in its degree.
    pub fn first_entries<F: Field>(&self, generators: &[Vector<F>]) -> Entries {
        let mut entries = self.entries(&vec![(0..self.rank).map(|at| (Monomial::one(), at)).collect()]);
        for (_, monomial, component) in generators.iter().filter_map(Vector::leading_term) {
            entries.insert((1, self.grading.degree(monomial, component)), None);
        }
        for (_, monomial, component) in
            generators.iter().flat_map(Vector::terms).filter(|term| term.1.is_one())
        {
            entries.insert((0, self.grading.degree(monomial, component)), None);
        }
        entries
    }
}
