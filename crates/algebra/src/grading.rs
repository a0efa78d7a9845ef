//! Finds weights for the variables and shifts for the components that make some vectors homogeneous.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Term;
use crate::simplex::{positive_solution, solutions};
use crate::{Field, Monomial, Vector};

/// A weighted degree.
pub type Degree = i64;

/// Larger weights count as no grading, so that degrees stay far from overflow.
const MAX_WEIGHT: Degree = 1 << 16;

/// Degrees in which each of some vectors is homogeneous.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Grading {
    /// The positive weight of each variable, unless all are 1.
    pub weights: Option<Arc<[Degree]>>,
    /// The degree of each component.
    pub shifts: Arc<[Degree]>,
}

impl Grading {
    /// A grading of `vectors`, by the standard weights if they will do.
    pub fn find<'a, F: Field>(
        variables: usize,
        vectors: impl IntoIterator<Item = &'a Vector<F>>,
    ) -> Option<Self> {
        Self::find_preferring(None, variables, vectors)
    }

    /// The same, but by the `preferred` weights if they will do.
    pub fn find_preferring<'a, F: Field>(
        preferred: Option<Arc<[Degree]>>,
        variables: usize,
        vectors: impl IntoIterator<Item = &'a Vector<F>>,
    ) -> Option<Self> {
        let vectors: Vec<_> = vectors.into_iter().map(|vector| &vector.terms[..]).collect();
        Self::of_terms(preferred, variables, &vectors)
    }

    /// The work is apart from the iterator, so that it is compiled once for each type of coefficient.
    fn of_terms<E>(
        preferred: Option<Arc<[Degree]>>,
        variables: usize,
        vectors: &[&[Term<E>]],
    ) -> Option<Self> {
        let forest = Forest::new(vectors);
        let try_weights = |weights: Option<Arc<[Degree]>>| {
            let degree = |monomial: &Monomial| {
                weights.as_ref().map_or(monomial.degree().into(), |w| monomial.weight(w))
            };
            let shifts = forest.shifts(degree);
            let total = |term: &Term<_>| degree(&term.monomial) + shifts[term.component.index()];
            let homogeneous =
                vectors.iter().all(|terms| terms.iter().all(|term| total(term) == total(&terms[0])));
            let small = |shift: i128| Degree::try_from(shift).ok().filter(|shift| shift.abs() < 1 << 60);
            let shifts = homogeneous.then(|| shifts.iter().copied().map(small).collect::<Option<_>>())??;
            Some(Self { weights, shifts })
        };
        let by_preferred = preferred.and_then(|weights| try_weights(Some(weights)));
        by_preferred.or_else(|| try_weights(None)).or_else(|| {
            let weights = positive_solution(variables, forest.constraints(variables, vectors))?;
            try_weights(Some(
                weights.into_iter().map(|w| (w <= MAX_WEIGHT).then_some(w)).collect::<Option<_>>()?,
            ))
        })
    }

    /// Gradings of `vectors` whose combinations are all that there are. Their weights may have any sign. `None` if the
    /// search is too large.
    pub fn finest<'a, F: Field>(
        variables: usize,
        vectors: impl IntoIterator<Item = &'a Vector<F>>,
    ) -> Option<Vec<Self>> {
        let vectors: Vec<_> = vectors.into_iter().map(|vector| &vector.terms[..]).collect();
        let forest = Forest::new(&vectors);
        let with_shifts = |weights: Vec<Degree>| {
            let shifts = forest.shifts(|monomial| monomial.weight(&weights));
            let shifts = shifts.into_iter().map(|shift| shift.try_into().ok()).collect::<Option<_>>()?;
            Some(Self { weights: Some(weights.into()), shifts })
        };
        solutions(variables, forest.constraints(variables, &vectors))?.into_iter().map(with_shifts).collect()
    }

    /// The same grading of `vectors` on a free module of this rank, in which the lowest shift is 0 among any components
    /// that the vectors tie to each other.
    pub fn from_zero<F: Field>(self, rank: usize, vectors: &[Vector<F>]) -> Self {
        let terms: Vec<_> = vectors.iter().map(|vector| &vector.terms[..]).collect();
        let mut roots = Vec::from_iter(0..rank);
        for (known, new) in Forest::new(&terms).edges {
            roots[new.component.index()] = roots[known.component.index()];
        }
        let shift = |component: usize| self.shifts.get(component).copied().unwrap_or(0);
        let mut lowest = vec![Degree::MAX; rank];
        (0..rank).for_each(|at| lowest[roots[at]] = lowest[roots[at]].min(shift(at)));
        Self {
            shifts: (0..rank).map(|at| shift(at) - lowest[roots[at]]).collect(),
            weights: self.weights.clone(),
        }
    }

    /// The degree of a term.
    pub fn degree(&self, monomial: &Monomial, component: usize) -> Degree {
        let weight =
            self.weights.as_ref().map_or(monomial.degree().into(), |weights| monomial.weight(weights));
        weight as Degree + self.shifts.get(component).unwrap_or(&0)
    }

    /// The largest weight of a variable.
    pub fn heaviest(&self) -> Degree {
        self.weights.iter().flat_map(|weights| weights.iter().copied()).max().unwrap_or(1)
    }
}

/// A spanning forest of the components, where two are joined if they share a vector. Given the weights, it
/// fixes the shifts.
struct Forest<'a, E> {
    rank: usize,
    /// Two terms of one vector: the first in a component that is placed, the second in a new one.
    edges: Vec<(&'a Term<E>, &'a Term<E>)>,
}

impl<'a, E> Forest<'a, E> {
    fn new(vectors: &[&'a [Term<E>]]) -> Self {
        let rank =
            vectors.iter().copied().flatten().map(|term| term.component.index() + 1).max().unwrap_or(0);
        let mut edges = Vec::new();
        if rank < 2 {
            return Self { rank, edges };
        }
        let mut meetings: Vec<Vec<(usize, &Term<E>)>> = vec![Vec::new(); rank];
        for (index, terms) in vectors.iter().enumerate() {
            for term in *terms {
                let met = &mut meetings[term.component.index()];
                if met.last().is_none_or(|&(last, _)| last != index) {
                    met.push((index, term));
                }
            }
        }
        let (mut placed, mut visited) = (vec![false; rank], vec![false; vectors.len()]);
        for root in 0..rank {
            let mut stack = Vec::from_iter((!std::mem::replace(&mut placed[root], true)).then_some(root));
            while let Some(component) = stack.pop() {
                for &(index, known) in meetings[component]
                    .iter()
                    .filter(|(index, _)| !std::mem::replace(&mut visited[*index], true))
                {
                    for term in vectors[index]
                        .iter()
                        .filter(|term| !std::mem::replace(&mut placed[term.component.index()], true))
                    {
                        edges.push((known, term));
                        stack.push(term.component.index());
                    }
                }
            }
        }
        Self { rank, edges }
    }

    fn shifts(&self, degree: impl Fn(&Monomial) -> i128) -> Vec<i128> {
        let mut shifts = vec![0; self.rank];
        for (known, new) in &self.edges {
            shifts[new.component.index()] =
                shifts[known.component.index()] + degree(&known.monomial) - degree(&new.monomial);
        }
        shifts
    }

    /// Linear forms that vanish at the weights of every grading.
    fn constraints(&self, variables: usize, vectors: &'a [&'a [Term<E>]]) -> impl Iterator<Item = Vec<i128>> {
        let mut shifts: FxHashMap<usize, Vec<i128>> = FxHashMap::default();
        let form = move |shifts: &FxHashMap<usize, Vec<i128>>, term: &Term<E>, less: Option<&Monomial>| {
            let mut form = shifts.get(&term.component.index()).cloned().unwrap_or_else(|| vec![0; variables]);
            term.monomial.powers().for_each(|(v, exponent)| form[v] += i128::from(exponent));
            less.into_iter()
                .flat_map(Monomial::powers)
                .for_each(|(v, exponent)| form[v] -= i128::from(exponent));
            form
        };
        for (known, new) in &self.edges {
            shifts.insert(new.component.index(), form(&shifts, known, Some(&new.monomial)));
        }
        // The last term is the likeliest to differ from the first in a way that no weights can mend.
        let differences =
            vectors.iter().flat_map(|terms| terms.iter().skip(1).rev().map(|term| (&terms[0], term)));
        differences.map(move |(a, b)| {
            form(&shifts, a, None).into_iter().zip(form(&shifts, b, None)).map(|(a, b)| a - b).collect()
        })
    }
}
