//! The search for symmetries. It runs at a random point, and what it picks is then derived exactly.

use std::collections::BTreeMap;

use c2z_field::Field;
use c2z_prime::PrimeField;
use rustc_hash::FxHashSet;

use super::momentum_map::{Matching, leg_symmetries};
use super::symanzik::{Fingerprint, Symanzik};
use crate::Project;
use crate::family::Geometry;
use crate::integral::{FamilyId, Sector};
use crate::linear::{self, Matrix};
use crate::scalars::{Exact, Point, Scalar};
use crate::tuning::{LEG_SYMMETRIES, MATCHINGS_BETWEEN_SECTORS, MATCHINGS_WITHIN_A_SECTOR, PERMUTATIONS};

/// A change of momenta that takes each line of a sector to a line of another, or of the same.
#[derive(Clone, Debug)]
pub(crate) struct Symmetry {
    pub target: FamilyId,
    /// Each propagator as a form in those of the target.
    pub propagators: Matrix<Exact>,
    /// Each momentum in terms of those of the target. A mere renaming of the lines has none.
    pub momenta: Matrix<Exact>,
    /// Cut lines that become combinations of cut lines, such as their own negatives. A dot on a cut line is a
    /// derivative of its delta function, so each comes with the derivative by it, in those by the target's lines.
    pub cut_derivatives: Vec<(usize, Vec<Scalar>)>,
}

/// Tells whether a symmetry may be used.
pub(crate) type SymmetryFilter<'a> = &'a (dyn Fn(&Symmetry) -> bool + Sync);

/// The fingerprints by which a sector is compared with others.
pub(super) struct Fingerprints {
    whole: Fingerprint,
    /// Without the cut lines that are linear or bilinear, if there are any. Their delta functions have no i0,
    /// so they may flip their signs and mix, which changes U + F.
    unmixed: Option<Fingerprint>,
}

impl Fingerprints {
    pub fn new(polynomial: &Symanzik, cuts: u32, mixed_cuts: u32) -> Self {
        let sector = polynomial.sector();
        let rest = Sector::new(sector.family, sector.mask & !mixed_cuts);
        Self {
            whole: polynomial.fingerprint(cuts),
            unmixed: (rest != sector).then(|| polynomial.restrict(rest).fingerprint(cuts)),
        }
    }

    pub fn sector(&self) -> Sector {
        self.whole.sector()
    }

    /// Equal for sectors between which there is a symmetry.
    pub fn summary(&self) -> u64 {
        self.unmixed.as_ref().unwrap_or(&self.whole).summary()
    }
}

pub(super) struct SymmetrySearch<'a> {
    project: &'a Project,
    numeric: &'a [Geometry<PrimeField>],
    /// Permutations of the legs, with signs, that keep the kinematics: exactly, and at the point.
    leg_maps: Vec<(Matrix<Exact>, Matrix<PrimeField>)>,
    /// Tells whether a symmetry is finite at the values that the user has set.
    is_usable: SymmetryFilter<'a>,
}

/// What it takes to derive a symmetry again over another field.
struct Candidate {
    /// The number of terms in the images of all propagators.
    terms: usize,
    lines: Vec<(usize, usize)>,
    /// See [`Matching::shifts`].
    signs: u32,
    /// One of the search's `leg_maps`, or else a product of reflections.
    leg_map: Option<usize>,
    mixing: Matrix<PrimeField>,
}

impl<'a> SymmetrySearch<'a> {
    pub fn new(
        project: &'a Project,
        numeric: &'a [Geometry<PrimeField>],
        point: &Point<PrimeField>,
        is_usable: SymmetryFilter<'a>,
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
    pub fn between(&self, from: &Fingerprints, to: &Fingerprints) -> Option<Symmetry> {
        let search = |from: &Fingerprint, to: &Fingerprint| {
            let matchings = from.matchings(to, MATCHINGS_BETWEEN_SECTORS);
            let (from, to) = (from.sector(), to.sector());
            self.simplest(
                from,
                to,
                matchings.iter().flat_map(|matching| self.candidates(from, to, matching)).collect(),
            )
        };
        search(&from.whole, &to.whole).or_else(|| search(from.unmixed.as_ref()?, to.unmixed.as_ref()?))
    }

    /// A renaming that makes two sectors equal as long as they have no numerator.
    pub fn renaming_between(&self, from: &Fingerprints, to: &Fingerprints) -> Option<(Sector, Symmetry)> {
        let matchings = from.whole.matchings(&to.whole, MATCHINGS_BETWEEN_SECTORS);
        matchings.iter().find_map(|matching| self.renaming(&from.whole, &to.whole, matching))
    }

    fn renaming(
        &self,
        from: &Fingerprint,
        to: &Fingerprint,
        matching: &[usize],
    ) -> Option<(Sector, Symmetry)> {
        let [source, target] =
            [from, to].map(|fingerprint| &self.project.topology(fingerprint.sector().family).geometry);
        from.becomes(to, matching).then(|| {
            let mut propagators = vec![target.zero_form(); source.size()];
            for (line, partner) in partners(from.sector(), to.sector(), matching) {
                propagators[line][partner] = target.field.one();
            }
            let target = to.sector().family;
            (to.sector(), Symmetry { target, propagators, momenta: Vec::new(), cut_derivatives: Vec::new() })
        })
    }

    /// Generators of the group of a sector: changes of momenta, then mere renamings.
    pub fn within(&self, fingerprints: &Fingerprints) -> (Vec<Symmetry>, Vec<(Sector, Symmetry)>) {
        let whole = &fingerprints.whole;
        let matchings = whole.matchings(whole, MATCHINGS_WITHIN_A_SECTOR);
        let mut group = Group::new(whole.sector().size.into());
        let mut symmetries = self.generators(whole.sector(), &matchings, &mut group);
        let renamings = group.grow(&matchings, |matching| self.renaming(whole, whole, matching));
        for symmetry in fingerprints.unmixed.iter().flat_map(|unmixed| self.mixing_generators(unmixed)) {
            if !symmetries.iter().any(|known| known.propagators == symmetry.propagators) {
                symmetries.push(symmetry);
            }
        }
        (symmetries, renamings)
    }

    /// Generators of the symmetries that take each propagator to just one other, unless the sector has few symmetries.
    pub fn permutations(&self, fingerprints: &Fingerprints) -> Vec<Symmetry> {
        let (whole, sector) = (&fingerprints.whole, fingerprints.sector());
        let (matchings, size) =
            (whole.matchings(whole, MATCHINGS_WITHIN_A_SECTOR), self.numeric[sector.family.index()].size());
        if matchings.len() < *PERMUTATIONS.start() {
            return Vec::new();
        }
        Group::new(sector.size.into()).grow(&matchings, |matching| {
            let mut candidates = self.candidates(sector, sector, matching);
            candidates.retain(|candidate| candidate.terms == size);
            self.simplest(sector, sector, candidates)
        })
    }

    /// A change of momenta for each of `matchings` that makes `group` grow.
    fn generators(&self, sector: Sector, matchings: &[Vec<usize>], group: &mut Group) -> Vec<Symmetry> {
        group.grow(matchings, |matching| {
            self.simplest(sector, sector, self.candidates(sector, sector, matching))
        })
    }

    /// Generators of the symmetries that may mix the cut lines: those that permute the other lines, and one for
    /// each mixing that leaves the other lines in place.
    fn mixing_generators(&self, unmixed: &Fingerprint) -> Vec<Symmetry> {
        let (sector, size) = (unmixed.sector(), usize::from(unmixed.sector().size));
        let matchings = unmixed.matchings(unmixed, MATCHINGS_WITHIN_A_SECTOR);
        let mut symmetries = self.generators(sector, &matchings, &mut Group::new(size));
        let mut by_mixing: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for candidate in self.candidates(sector, sector, &Vec::from_iter(0..size)) {
            by_mixing.entry(candidate.mixing.clone()).or_default().push(candidate);
        }
        let field = &self.numeric[sector.family.index()].field;
        by_mixing.remove(&linear::identity(field, self.mixed_cuts(sector).len()));
        symmetries.extend(
            by_mixing.into_values().filter_map(|candidates| self.simplest(sector, sector, candidates)),
        );
        symmetries
    }

    /// The cut lines that `matched` leaves out. A sector that is not zero has them all.
    fn mixed_cuts(&self, matched: Sector) -> Vec<usize> {
        let cuts = self.project.topology(matched.family).cuts;
        Sector::new(matched.family, cuts & !matched.mask).lines().collect()
    }

    fn candidates(&self, from: Sector, to: Sector, matching: &[usize]) -> Vec<Candidate> {
        let lines = partners(from, to, matching);
        let (source, target) = (&self.numeric[from.family.index()], &self.numeric[to.family.index()]);
        let mixed = [from, to].map(|sector| self.mixed_cuts(sector));
        let matching = Matching { source, target, lines: &lines, mixed: [&mixed[0], &mixed[1]] };
        let mut candidates = Vec::new();
        // Reversing all momenta changes nothing, so the last sign stays.
        for signs in 0..1 << (source.loops - 1) {
            let Some(shifts) = matching.shifts(signs) else { continue };
            let candidate = |leg_map: Option<usize>| {
                let momenta = matching.momenta(&shifts, leg_map.map(|map| &self.leg_maps[map].1))?;
                let propagators = matching.propagators(&momenta)?;
                let terms = propagators.iter().flatten().filter(|&&a| a != 0).count();
                Some(Candidate {
                    terms,
                    lines: lines.clone(),
                    signs,
                    leg_map,
                    mixing: matching.mixing(&propagators)?,
                })
            };
            candidates.extend((0..self.leg_maps.len()).map(Some).chain([None]).filter_map(candidate));
        }
        candidates
    }

    fn simplest(&self, from: Sector, to: Sector, mut candidates: Vec<Candidate>) -> Option<Symmetry> {
        // Reflections bring denominators, so permutations of the legs go first.
        candidates.sort_by_key(|candidate| (candidate.leg_map.is_none(), candidate.terms));
        candidates.iter().filter_map(|candidate| self.derive(from, to, candidate)).find(self.is_usable)
    }

    /// The exact symmetry of a candidate that was made at the random point.
    fn derive(&self, from: Sector, to: Sector, candidate: &Candidate) -> Option<Symmetry> {
        let (source, target) = (self.project.topology(from.family), self.project.topology(to.family));
        let mixed = [from, to].map(|sector| self.mixed_cuts(sector));
        let matching = Matching {
            source: &source.geometry,
            target: &target.geometry,
            lines: &candidate.lines,
            mixed: [&mixed[0], &mixed[1]],
        };
        let legs = candidate.leg_map.map(|map| &self.leg_maps[map].0);
        let momenta = matching.momenta(&matching.shifts(candidate.signs)?, legs)?;
        let cuts_match = candidate.lines.iter().all(|&(a, b)| source.cuts >> a & 1 == target.cuts >> b & 1);
        if !cuts_match || !keeps_kinematics(&source.geometry, &momenta) {
            return None;
        }
        let propagators = matching.propagators(&momenta)?;
        // By the chain rule, derivatives go with the transposed inverse.
        let inverse = linear::inverse(&source.geometry.field, &matching.mixing(&propagators)?)?;
        let as_form = |row: Vec<Scalar>| {
            let mut form = target.geometry.zero_form();
            mixed[1].iter().zip(row).for_each(|(&line, c)| form[line] = c);
            form
        };
        let cut_derivatives =
            mixed[0].iter().copied().zip(linear::transpose(&inverse).into_iter().map(as_form));
        Some(Symmetry { target: to.family, propagators, momenta, cut_derivatives: cut_derivatives.collect() })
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
