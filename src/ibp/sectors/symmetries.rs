//! The search for symmetries. It runs at a random point, and what it picks is then derived exactly.

use rustc_hash::FxHashSet;

use super::momentum_map::{Matching, leg_symmetries};
use super::symanzik::Shape;
use crate::ibp::Project;
use crate::ibp::family::Geometry;
use crate::ibp::integral::{FamilyId, Sector};
use crate::ibp::linear::{self, Matrix};
use crate::ibp::scalars::{Exact, Point};
use crate::{Field, PrimeField};

/// Bounds on the search. A symmetry beyond them is not used, which is never wrong.
const LEG_SYMMETRIES: usize = 64;
const MATCHINGS_BETWEEN_SECTORS: usize = 12;
const MATCHINGS_WITHIN_A_SECTOR: usize = 5040;

/// A change of momenta that takes each line of a sector to a line of another, or of the same.
#[derive(Clone, Debug)]
pub(in crate::ibp) struct Symmetry {
    pub target: FamilyId,
    /// Each propagator as a form in those of the target.
    pub propagators: Matrix<Exact>,
    /// Each momentum in terms of those of the target. A mere renaming of the lines has none.
    pub momenta: Matrix<Exact>,
}

pub(super) struct Search<'a> {
    project: &'a Project,
    numeric: &'a [Geometry<PrimeField>],
    /// Permutations of the legs, with signs, that keep the kinematics: exactly, and at the point.
    leg_maps: Vec<(Matrix<Exact>, Matrix<PrimeField>)>,
    /// Tells whether a symmetry is finite at the values that the user has set.
    is_usable: &'a (dyn Fn(&Symmetry) -> bool + Sync),
}

/// What it takes to derive a symmetry again over another field.
struct Choice {
    terms: usize,
    lines: Vec<(usize, usize)>,
    signs: u32,
    leg_map: Option<usize>,
}

impl<'a> Search<'a> {
    pub fn new(
        project: &'a Project,
        numeric: &'a [Geometry<PrimeField>],
        point: &Point<PrimeField>,
        is_usable: &'a (dyn Fn(&Symmetry) -> bool + Sync),
    ) -> Option<Self> {
        let externals = &project.externals;
        let (field, count) = (&externals.field, externals.momenta.len());
        let mut legs = linear::identity(field, count);
        legs.push(
            externals.dependent.as_ref().map_or_else(|| vec![field.one(); count], |(_, sum)| sum.clone()),
        );
        legs.extend(legs.clone().into_iter().map(|leg| leg.iter().map(|a| field.neg(a)).collect()));
        let images = point.matrix(&legs)?;
        let maps = leg_symmetries(numeric.first()?, &images, LEG_SYMMETRIES);
        let both =
            |map: Vec<usize>| map.into_iter().map(|leg| (legs[leg].clone(), images[leg].clone())).unzip();
        Some(Self { project, numeric, leg_maps: maps.into_iter().map(both).collect(), is_usable })
    }

    /// The symmetry from one sector to another that expands numerators the least.
    pub fn between(&self, from: (Sector, &Shape), to: (Sector, &Shape)) -> Option<Symmetry> {
        let matchings = from.1.matchings(to.1, MATCHINGS_BETWEEN_SECTORS);
        self.simplest(
            from.0,
            to.0,
            matchings.iter().flat_map(|matching| self.choices(from.0, to.0, matching)).collect(),
        )
    }

    /// A renaming that makes two sectors equal as long as they have no numerator.
    pub fn twin(&self, from: (Sector, &Shape), to: (Sector, &Shape)) -> Option<(Sector, Symmetry)> {
        let matchings = from.1.matchings(to.1, MATCHINGS_BETWEEN_SECTORS);
        matchings.iter().find_map(|matching| self.renaming(from, to, matching))
    }

    fn renaming(
        &self,
        from: (Sector, &Shape),
        to: (Sector, &Shape),
        matching: &[usize],
    ) -> Option<(Sector, Symmetry)> {
        let [source, target] = [from.0, to.0].map(|sector| &self.project.topology(sector.family).geometry);
        from.1.becomes(to.1, matching).then(|| {
            let mut propagators = vec![target.zero_form(); source.size()];
            for (line, partner) in partners(from.0, to.0, matching) {
                propagators[line][partner] = target.field.one();
            }
            (to.0, Symmetry { target: to.0.family, propagators, momenta: Vec::new() })
        })
    }

    /// Generators of the group that permutes the lines of a sector: changes of momenta, then mere renamings.
    pub fn within(&self, sector: Sector, shape: &Shape) -> (Vec<Symmetry>, Vec<(Sector, Symmetry)>) {
        let matchings = shape.matchings(shape, MATCHINGS_WITHIN_A_SECTOR);
        let mut group = Group::new(sector.size.into());
        let symmetries = group.grow(&matchings, |matching| {
            self.simplest(sector, sector, self.choices(sector, sector, matching))
        });
        (
            symmetries,
            group.grow(&matchings, |matching| self.renaming((sector, shape), (sector, shape), matching)),
        )
    }

    fn choices(&self, from: Sector, to: Sector, matching: &[usize]) -> Vec<Choice> {
        let lines = partners(from, to, matching);
        let (source, target) = (&self.numeric[from.family.index()], &self.numeric[to.family.index()]);
        let matching = Matching { source, target, lines: &lines };
        let mut choices = Vec::new();
        // Reversing all momenta changes nothing, so the last sign stays.
        for signs in 0..1 << (source.loops - 1) {
            let Some(shifts) = matching.shifts(signs) else { continue };
            let choice = |leg_map: Option<usize>| {
                let momenta = matching.momenta(&shifts, leg_map.map(|map| &self.leg_maps[map].1))?;
                let terms = matching.propagators(&momenta)?.iter().flatten().filter(|&&a| a != 0).count();
                Some(Choice { terms, lines: lines.clone(), signs, leg_map })
            };
            choices.extend((0..self.leg_maps.len()).map(Some).chain([None]).filter_map(choice));
        }
        choices
    }

    fn simplest(&self, from: Sector, to: Sector, mut choices: Vec<Choice>) -> Option<Symmetry> {
        // Reflections bring denominators, so permutations of the legs go first.
        choices.sort_by_key(|choice| (choice.leg_map.is_none(), choice.terms));
        let (source, target) = (self.project.topology(from.family), self.project.topology(to.family));
        let exact = |choice: &Choice| {
            let matching =
                Matching { source: &source.geometry, target: &target.geometry, lines: &choice.lines };
            let legs = choice.leg_map.map(|map| &self.leg_maps[map].0);
            let momenta = matching.momenta(&matching.shifts(choice.signs)?, legs)?;
            let cuts_match = choice.lines.iter().all(|&(a, b)| source.cuts >> a & 1 == target.cuts >> b & 1);
            let propagators = matching.propagators(&momenta)?;
            Some(Symmetry { target: to.family, propagators, momenta })
                .filter(|symmetry| cuts_match && keeps_kinematics(&source.geometry, &symmetry.momenta))
        };
        choices.iter().filter_map(exact).find(self.is_usable)
    }
}

fn keeps_kinematics(geometry: &Geometry<Exact>, momenta: &Matrix<Exact>) -> bool {
    let legs: Matrix<Exact> =
        momenta[geometry.loops..].iter().map(|row| row[geometry.loops..].to_vec()).collect();
    let field = &geometry.field;
    linear::product(field, &linear::product(field, &legs, &geometry.gram), &linear::transpose(&legs))
        == geometry.gram
}

/// Each line of `from` with the line of `to` that `matching` gives it.
fn partners(from: Sector, to: Sector, matching: &[usize]) -> Vec<(usize, usize)> {
    let partners: Vec<_> = to.lines().collect();
    from.lines().zip(matching.iter().map(|&j| partners[j])).collect()
}

/// A group of permutations.
struct Group {
    elements: FxHashSet<Vec<usize>>,
    generators: Vec<Vec<usize>>,
}

impl Group {
    fn new(degree: usize) -> Self {
        Self { elements: FxHashSet::from_iter([(0..degree).collect()]), generators: Vec::new() }
    }

    /// Takes in each of `candidates` that is new and that `realise` has a witness for. Returns the witnesses.
    fn grow<T>(&mut self, candidates: &[Vec<usize>], realise: impl Fn(&[usize]) -> Option<T>) -> Vec<T> {
        let mut witnesses = Vec::new();
        for candidate in candidates {
            if self.elements.contains(candidate) || self.elements.len() > MATCHINGS_WITHIN_A_SECTOR {
                continue;
            }
            let Some(witness) = realise(candidate) else { continue };
            witnesses.push(witness);
            self.generators.push(candidate.clone());
            let mut fresh: Vec<_> = self.elements.iter().cloned().collect();
            while let Some(element) = fresh.pop() {
                let products =
                    self.generators.iter().map(|g| element.iter().map(|&i| g[i]).collect::<Vec<_>>());
                fresh.extend(products.filter(|product| self.elements.insert(product.clone())));
            }
        }
        witnesses
    }
}
