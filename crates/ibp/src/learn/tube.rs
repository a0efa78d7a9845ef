//! Seeds near the paths from a few far targets to the corner.
//!
//! The integrals around any point of the lattice satisfy enough identities to be written in those around its
//! neighbour. So a tube of fixed width along one path reduces a target, and its size grows only linearly with the
//! rank or the dots. The idea is that of tube seeding.

use c2z_algebra::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::seeds::seeds;
use crate::identities::Identities;
use crate::integral::{DotsAndRank, FamilyId, Indices, IntegralKey, Sector, shifted};
use crate::tuning::{TUBE_GAIN, USUAL_TUBE_WIDTH};

/// For each propagator its dots, or minus its power in the numerator.
type Offset = Indices;

fn offset_of(key: &IntegralKey) -> Offset {
    key.indices.map(|index| index - i8::from(index > 0))
}

/// The next point towards the corner. The smallest entry goes first, so that most of a path runs along an axis.
fn towards_corner(mut offset: Offset) -> Option<Offset> {
    let entry = offset.iter_mut().filter(|entry| **entry != 0).min_by_key(|entry| entry.abs())?;
    *entry -= entry.signum();
    Some(offset)
}

fn path_from(offset: Offset) -> impl Iterator<Item = Offset> {
    std::iter::successors(Some(offset), |offset| towards_corner(*offset))
}

/// The number of monomials up to a degree.
fn monomials(degree: u32, variables: usize) -> f64 {
    (1..=degree).map(|k| (variables as f64 + f64::from(k)) / f64::from(k)).product()
}

/// The points of the paths of all targets, each with its family. The corner comes first.
pub(super) struct Paths(Vec<(FamilyId, Offset)>);

impl Paths {
    /// `None` unless the targets are so far and so few that tubes have fewer seeds.
    pub fn of(targets: &[IntegralKey], identities: &Identities<'_>) -> Option<Self> {
        // Both are counted two lines below the target, where the rank has fallen by two.
        let seeds_of = |key: &IntegralKey| {
            let (DotsAndRank { dots, rank }, lines) = (key.dots_and_rank(), usize::from(key.sector().size));
            let lost = if rank > 2 { lines.min(2) } else { 0 };
            let others = identities.family(key.family).geometry.size() - lines + lost;
            let directions = others + if dots > 0 { lines - lost } else { 0 };
            let without_tube = monomials(dots, lines - lost) * monomials(rank - lost as u32, others);
            (without_tube, monomials(USUAL_TUBE_WIDTH, directions.saturating_sub(1)))
        };
        let (without_tube, for_each_point) =
            targets.iter().map(seeds_of).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let most_points = (without_tube / for_each_point / TUBE_GAIN) as usize;
        let mut points = FxHashSet::default();
        for target in targets {
            path_from(offset_of(target))
                .take_while(|&point| points.insert((target.family, point)))
                .for_each(drop);
            if points.len() > most_points {
                return None;
            }
        }
        let mut points = Vec::from_iter(points);
        points.sort_by_key(|&(family, point)| {
            (point.map(i8::unsigned_abs).map(u32::from).iter().sum::<u32>(), family, point)
        });
        Some(Self(points))
    }
}

/// How wide a tube around `point` must be to hold `offset`. Staying behind widens it more than going beyond.
fn distance(offset: &Offset, point: &Offset) -> i32 {
    let excess = offset.iter().zip(point).map(|(own, other)| i32::from(own.abs()) - i32::from(other.abs()));
    excess.map(|excess| excess.max(-2 * excess)).sum()
}

/// A way to widen a tube. Dots and rank count from the paths.
#[derive(Clone, Copy)]
pub(crate) enum TubeStep {
    Syzygies {
        degree: u32,
        rank: u32,
    },
    Plain {
        dots: u32,
        rank: u32,
    },
    /// The same seeds once more, around points that lie one step further behind the paths.
    FurtherBack,
}

/// The part of the paths that one sector needs.
pub(super) struct Tube {
    sector: Sector,
    size: usize,
    /// The seeds lie around these points: those of the paths, and some behind them.
    centres: Vec<Offset>,
    /// The number of each seed so far, and the seeds with their numbers for some dots and rank beyond a centre.
    numbers: FxHashMap<IntegralKey, u32>,
    groups: FxHashMap<DotsAndRank, Vec<(IntegralKey, u32)>>,
}

impl Tube {
    /// `None` if all of `requested` lie near the corner.
    pub fn new(paths: &Paths, sector: Sector, size: usize, requested: &[(IntegralKey, u64)]) -> Option<Self> {
        // A line that is gone has lost its dots.
        let in_sector = |point: Offset| -> Offset {
            std::array::from_fn(|line| if (point[line] > 0) == sector.has(line) { point[line] } else { 0 })
        };
        let points = paths.0.iter().filter(|(family, _)| *family == sector.family);
        let points: Vec<_> = points.map(|&(_, point)| (point, in_sector(point))).collect();
        let mut needed = FxHashSet::default();
        for offset in requested.iter().map(|(key, _)| offset_of(key)) {
            let &(nearest, _) = points.iter().min_by_key(|(_, point)| distance(&offset, point))?;
            path_from(nearest).take_while(|point| needed.insert(*point)).for_each(drop);
        }
        let mut centres: Vec<_> = needed.into_iter().map(in_sector).collect();
        centres.sort_unstable();
        centres.dedup();
        let is_far = |centre: &Offset| distance(centre, &Offset::default()) > USUAL_TUBE_WIDTH as i32;
        let (numbers, groups) = Default::default();
        centres.iter().any(is_far).then_some(Self { sector, size, centres, numbers, groups })
    }

    pub fn has_dots(&self) -> bool {
        self.centres.iter().flatten().any(|&entry| entry > 0)
    }

    /// Lets the seeds stay one step further behind the paths.
    pub fn reach_further_back(&mut self) {
        let mut centres = self.centres.clone();
        for centre in &self.centres {
            for line in (0..self.size).filter(|&line| centre[line] != 0) {
                let mut before = *centre;
                before[line] -= before[line].signum();
                centres.push(before);
            }
        }
        centres.sort_unstable();
        centres.dedup();
        self.centres = centres;
        self.groups.clear();
    }

    /// The seeds with exactly these dots and this rank beyond some centre, each with a number that it keeps.
    pub fn seeds(&mut self, beyond: DotsAndRank) -> Result<&[(IntegralKey, u32)]> {
        if !self.groups.contains_key(&beyond) {
            let mut group = Vec::new();
            for seed in seeds(self.sector, self.size, beyond)? {
                for centre in &self.centres {
                    let key = IntegralKey { indices: shifted(&seed.indices, centre), ..seed };
                    let next = self.numbers.len() as u32;
                    group.push((key, *self.numbers.entry(key).or_insert(next)));
                }
            }
            self.groups.insert(beyond, group);
        }
        Ok(&self.groups[&beyond])
    }
}
