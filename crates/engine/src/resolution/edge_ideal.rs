//! The Betti numbers of the edge ideal of a graph, by Hochster's formula.
//!
//! Each set W of vertices adds the homology of its complex of independent sets: a class on faces of k vertices is a
//! generator of step |W| − k in degree |W|. For a vertex v of W, the faces without v are the complex of W − v, and those
//! with v are a cone over the complex of W without v and its neighbours. Both sets are smaller, and their long exact
//! sequence nearly always splits for some v. Only otherwise are ranks needed.

use rustc_hash::FxHashMap;

use super::Sizes;
use crate::numeric::{Gather, Row};
use crate::tuning::{MOST_GRAPH_VERTICES, SUBSET_UNITS, SUBSETS_OF_A_REPORT};
use crate::{Context, Degree, Poly, Run};

/// Vertices, as one bit for each.
type Set = u32;

/// The dimensions of reduced homology, by the number of vertices of a face and without trailing zeros.
type Homology = Vec<u64>;

/// The position of a homology among those that have occurred. They are few.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct HomologyId(u32);

const ACYCLIC: HomologyId = HomologyId(0);

/// The graph of an ideal that products of two variables generate.
pub struct Graph {
    neighbours: Vec<Set>,
}

impl Graph {
    /// For the reduced `basis` of an ideal in these `variables`. `None` unless it is an edge ideal for which running
    /// through all sets of vertices pays: with fewer edges than vertices, a frame is smaller.
    pub fn new(cx: Context<'_>, basis: &[Poly], variables: &[usize]) -> Option<Self> {
        if variables.len() > MOST_GRAPH_VERTICES || basis.len() < variables.len() {
            return None;
        }
        let mut neighbours = vec![0; variables.len()];
        for element in basis {
            let powers = Vec::from_iter(cx.packing.powers(element.term(0)));
            let (&[(first, 1), (second, 1)], 1) = (&powers[..], element.len()) else { return None };
            let [first, second] = [first, second].map(|variable| variables.binary_search(&variable).ok());
            neighbours[first?] |= 1 << second?;
            neighbours[second?] |= 1 << first?;
        }
        Some(Self { neighbours })
    }

    /// Those of the quotient ring, whose generator has degree 0.
    pub fn betti_numbers(&self, cx: Context<'_>) -> Run<Sizes> {
        let subsets = 1usize << self.neighbours.len();
        cx.spend(subsets * SUBSET_UNITS)?;
        let mut known = Homologies { all: vec![Vec::new()], ..Homologies::default() };
        let mut of_subset = Vec::with_capacity(subsets);
        of_subset.push(known.id(vec![1]));
        let mut occurrences: FxHashMap<(HomologyId, u32), u64> =
            FxHashMap::from_iter([((of_subset[0], 0), 1)]);
        for set in 1..subsets as Set {
            if (set as usize).is_multiple_of(SUBSETS_OF_A_REPORT) {
                cx.control.report("sets of vertices", set.into(), Some(subsets as u64))?;
            }
            let by_vertex = |vertex: usize| {
                let without = set & !(1 << vertex);
                let link = without & !self.neighbours[vertex];
                // A vertex without neighbours is the tip of a cone.
                if link == without {
                    return Some(ACYCLIC);
                }
                known.split_sum(of_subset[without as usize], of_subset[link as usize])
            };
            let id = match vertices(set).find_map(by_vertex) {
                Some(id) => id,
                None => known.id(self.homology_by_ranks(cx, set)?),
            };
            of_subset.push(id);
            if id != ACYCLIC {
                *occurrences.entry((id, set.count_ones())).or_default() += 1;
            }
        }
        let mut numbers = Sizes::new();
        for ((id, size), count) in occurrences {
            for (face, &dimension) in
                known.get(id).iter().enumerate().filter(|&(_, &dimension)| dimension > 0)
            {
                *numbers.entry((size as usize - face, Degree::from(size))).or_default() += count * dimension;
            }
        }
        Ok(numbers)
    }

    fn homology_by_ranks(&self, cx: Context<'_>, set: Set) -> Run<Homology> {
        let (mut homology, mut faces): (Homology, Vec<Set>) = (vec![1], vec![0]);
        loop {
            let larger = self.larger_faces(&faces, set);
            if larger.is_empty() {
                break;
            }
            let rank = cx.rank(faces.len(), &boundaries(cx, &larger, &faces))? as u64;
            *homology.last_mut().expect("it starts with the empty face") -= rank;
            homology.push(larger.len() as u64 - rank);
            faces = larger;
        }
        while homology.last() == Some(&0) {
            homology.pop();
        }
        Ok(homology)
    }

    /// The independent subsets of `set` with one vertex more than the `faces`. Both lists are sorted.
    fn larger_faces(&self, faces: &[Set], set: Set) -> Vec<Set> {
        let with_vertex = |vertex: usize| {
            let earlier = faces.iter().take_while(move |&&face| face < 1 << vertex);
            earlier
                .filter(move |&&face| face & self.neighbours[vertex] == 0)
                .map(move |face| face | 1 << vertex)
        };
        vertices(set).flat_map(with_vertex).collect()
    }
}

fn vertices(set: Set) -> impl DoubleEndedIterator<Item = usize> {
    (set.trailing_zeros()..Set::BITS - set.leading_zeros())
        .filter(move |vertex| set >> vertex & 1 == 1)
        .map(|vertex| vertex as usize)
}

/// The boundary of each of the `faces`, in the sorted list of the `smaller` ones.
fn boundaries(cx: Context<'_>, faces: &[Set], smaller: &[Set]) -> Vec<Row> {
    let (mut columns, mut signs, mut ends) = (Vec::new(), Gather::default(), Vec::new());
    for &face in faces {
        for (position, vertex) in vertices(face).rev().enumerate() {
            columns.push(smaller.partition_point(|&other| other < face & !(1 << vertex)) as u32);
            signs.append(cx.one, position % 2 == 1, 0..1);
        }
        ends.push(columns.len());
    }
    Row::new(columns, cx.gather(signs)).cut_at(ends)
}

#[derive(Default)]
struct Homologies {
    all: Vec<Homology>,
    ids: FxHashMap<Homology, HomologyId>,
    split_sums: FxHashMap<(HomologyId, HomologyId), Option<HomologyId>>,
}

impl Homologies {
    fn get(&self, id: HomologyId) -> &[u64] {
        &self.all[id.0 as usize]
    }

    fn id(&mut self, homology: Homology) -> HomologyId {
        if homology.is_empty() {
            return ACYCLIC;
        }
        *self.ids.entry(homology).or_insert_with_key(|homology| {
            self.all.push(homology.clone());
            HomologyId(self.all.len() as u32 - 1)
        })
    }

    /// The homology of a complex from that without a vertex and that of the vertex's link, unless they share a dimension.
    /// The map from the second to the first is then zero.
    fn split_sum(&mut self, without: HomologyId, link: HomologyId) -> Option<HomologyId> {
        if link == ACYCLIC {
            return Some(without);
        }
        if let Some(&sum) = self.split_sums.get(&(without, link)) {
            return sum;
        }
        let (mut sum, of_link) = (self.get(without).to_vec(), self.get(link));
        let splits = sum.iter().zip(of_link).all(|(&own, &other)| own == 0 || other == 0);
        sum.resize(sum.len().max(of_link.len() + 1), 0);
        sum[1..].iter_mut().zip(of_link).for_each(|(own, other)| *own += other);
        let sum = splits.then(|| self.id(sum));
        self.split_sums.insert((without, link), sum);
        sum
    }
}
