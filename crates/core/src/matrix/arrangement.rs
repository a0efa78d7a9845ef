//! Chooses the order of the variables. The syzygies do not depend on it, but the size of the basis does, and with
//! it the work and the length of the answer.

use std::cmp::Reverse;

use crate::tuning::{FEWEST_ARRANGED_TERMS, TRIAL_DEGREES, TRIAL_UNITS};
use c2z_algebra::parallel;
use c2z_algebra::sorting::sorted_positions;
use c2z_engine::{Context, Degree, FreeModule, GrowingBasis, Packing, Poly, Run, Tag, Trace};

/// The place of each variable. Variables past the end stay where they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Arrangement(Vec<usize>);

impl Arrangement {
    /// Among a few arrangements of the first `variables`, the one whose basis starts smallest.
    pub fn choose(cx: Context<'_>, module: &FreeModule, generators: &[Poly], variables: usize) -> Run<Self> {
        let terms = || generators.iter().flat_map(Poly::terms);
        if !(FEWEST_ARRANGED_TERMS..TRIAL_UNITS as usize / 500).contains(&terms().count()) {
            return Ok(Self::default());
        }
        let mut counts = vec![0; cx.packing.variables];
        terms().flat_map(|term| cx.packing.powers(term)).for_each(|(variable, _)| counts[variable] += 1);
        // Dense and symmetric input looks the same in every arrangement.
        let fewest = counts[..variables].iter().copied().min().unwrap_or(0);
        if counts[..variables].iter().all(|&count| count <= fewest + fewest / 12) {
            return Ok(Self::default());
        }
        let rarest_first = Self(sorted_positions(variables, &|a, b| counts[a].cmp(&counts[b]))).inverse();
        let mut candidates = vec![Self::default(), Self((0..variables).rev().collect()), rarest_first];
        let trials =
            parallel::map(candidates.len(), &|at| candidates[at].trial(cx.unrecorded(), module, generators));
        let trials: Vec<_> = trials.into_iter().collect::<Run<_>>()?;
        // The trial that got furthest wins, and the caller's order gets a head start of a tenth.
        let score = |&at: &usize| {
            (Reverse(trials[at].len()), trials[at].last().unwrap_or(&0) * if at == 0 { 9 } else { 10 })
        };
        Ok(candidates.swap_remove((0..trials.len()).min_by_key(score).unwrap_or(0)))
    }

    /// The number of terms of the basis after each degree.
    fn trial(&self, cx: Context<'_>, module: &FreeModule, generators: &[Poly]) -> Run<Vec<usize>> {
        let (module, generators) = (self.of_module(module), self.of_vectors(cx.packing, generators.to_vec()));
        let highest = generators.iter().map(|generator| generator.degree(&module)).max().unwrap_or(0);
        let (mut basis, mut sizes) = (GrowingBasis::new(module, Trace::Nothing), Vec::new());
        cx.within(TRIAL_UNITS, |cx| {
            basis.absorb(cx, &generators, 0)?;
            for degree in highest + 1..=highest + TRIAL_DEGREES {
                basis.complete(cx, degree)?;
                sizes.push(basis.elements(0).map(Poly::len).sum());
            }
            Ok(())
        })?;
        Ok(sizes)
    }

    pub fn inverse(&self) -> Self {
        let mut places = vec![0; self.0.len()];
        self.0.iter().enumerate().for_each(|(variable, &place)| places[place] = variable);
        Self(places)
    }

    pub fn of_module(&self, module: &FreeModule) -> FreeModule {
        let sources = self.inverse();
        let moved =
            |weights: &[Degree]| (0..weights.len()).map(|place| weights[sources.place(place)]).collect();
        FreeModule { weights: module.weights.as_deref().map(moved), ..module.clone() }
    }

    pub fn of_vectors(&self, packing: Packing, vectors: Vec<Poly>) -> Vec<Poly> {
        if self.0.is_empty() {
            return vectors;
        }
        let change = |term: &mut [u64]| {
            let mut moved = packing.unit(Tag::of(term));
            packing.powers(term).for_each(|(variable, exponent)| {
                packing.set(&mut moved, self.place(variable), exponent.into())
            });
            term.copy_from_slice(&moved);
        };
        Poly::map_all(packing, &vectors, &change)
    }

    fn place(&self, variable: usize) -> usize {
        self.0.get(variable).copied().unwrap_or(variable)
    }
}
