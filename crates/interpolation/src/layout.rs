//! Which points of a grid are sampled, in which order, and for which numerators.
//!
//! A numerator needs one point for each monomial of its support. The points that most numerators need come
//! first, so the black box can drop outputs as the work goes on.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::packed::Powers;
use crate::polynomial::Exponents;
use crate::support::Support;

/// One numerator that is sought.
pub(crate) struct Task<'a, S = Support> {
    pub output: u32,
    pub powers: &'a Powers,
    pub support: &'a S,
    /// A bound on its total degree.
    pub total: u32,
    /// Up to sixteen neighbours share this number, and take one lane each.
    pub lane_group: usize,
    /// Otherwise its group is sampled for another process of the team.
    pub mine: bool,
}

impl<'a, S> Task<'a, S> {
    pub fn on<T>(&self, support: &'a T) -> Task<'a, T> {
        let Self { output, powers, total, lane_group, mine, .. } = *self;
        Task { output, powers, support, total, lane_group, mine }
    }
}

/// A point as one group sees it.
#[derive(Clone, Copy)]
pub(crate) struct GroupPoint {
    /// Its number in the order of sampling.
    pub point: u32,
    /// Its place among the samples of the group: the monomials of any of the supports, then the controls.
    pub place: u32,
    /// A bit for each task that needs it.
    pub lanes: u16,
}

/// Tasks that are interpolated side by side.
pub(crate) struct LaneGroup<'a> {
    pub tasks: &'a [Task<'a>],
    /// In the order of sampling.
    pub points_used: Vec<GroupPoint>,
}

impl LaneGroup<'_> {
    pub fn points_in(&self, points: Range<usize>) -> &[GroupPoint] {
        if self.points_used.last().is_none_or(|last| (last.point as usize) < points.start) {
            return &[];
        }
        let before = |point| self.points_used.partition_point(|used| (used.point as usize) < point);
        &self.points_used[before(points.start)..before(points.end)]
    }

    /// Visits the rows of monomials in falling lexicographic order: all exponents but the last, and for each
    /// value of the last a bit for each task that has that monomial.
    pub fn for_each_row(&self, mut visit: impl FnMut(&[u32], &[u16])) {
        let supports: Vec<_> = self.tasks.iter().map(|task| task.support).collect();
        let mut lanes = Vec::new();
        Support::for_each_row(&supports, |head, extents| {
            lanes.clear();
            lanes.resize(extents.iter().map(|extent| extent.highest as usize + 1).max().unwrap_or(0), 0);
            extents.iter().for_each(|extent| lanes[extent.highest as usize] |= 1 << extent.support);
            (1..lanes.len()).rev().for_each(|exponent| lanes[exponent - 1] |= lanes[exponent]);
            visit(head, &lanes);
        });
    }

    /// For each task, the number of the first point from which on it needs no more.
    fn ends(&self) -> impl Iterator<Item = usize> {
        let end = |lane| self.points_used.iter().rfind(|used| used.lanes >> lane & 1 == 1);
        (0..self.tasks.len()).map(move |lane| end(lane).map_or(0, |used| used.point as usize + 1))
    }
}

/// The points of one interpolation. The first are controls, which lie off the grid and which every task needs.
pub(crate) struct Layout<'a> {
    pub lane_groups: Vec<LaneGroup<'a>>,
    controls: usize,
    axes: usize,
    /// The nodes of each monomial along each axis, and the monomial of each point after the controls.
    nodes: Vec<u32>,
    order: Vec<u32>,
    /// The outputs, those that need the latest points first, and where each of them ends.
    outputs: Vec<u32>,
    ends: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(tasks: &'a [Task<'a>], axes: usize, controls: usize) -> Self {
        let mut counts = FxHashMap::<&Support, u32>::default();
        tasks.iter().for_each(|task| *counts.entry(task.support).or_default() += 1);
        let (supports, counts): (Vec<_>, Vec<_>) = counts.into_iter().unzip();
        let (mut rows, mut nodes, mut demand) = (FxHashMap::<Exponents, usize>::default(), vec![], vec![]);
        Support::for_each_row(&supports, |head, extents| {
            let (start, highest) =
                (demand.len(), extents.iter().map(|extent| extent.highest).max().unwrap_or(0));
            rows.insert(head.into(), start);
            (0..=highest).for_each(|last| nodes.extend(head.iter().chain([&last])));
            demand.resize(start + highest as usize + 1, 0);
            extents
                .iter()
                .for_each(|extent| demand[start + extent.highest as usize] += counts[extent.support]);
            (start + 1..demand.len()).rev().for_each(|monomial| demand[monomial - 1] += demand[monomial]);
        });
        let mut order: Vec<_> = (0..demand.len() as u32).collect();
        order.sort_by_key(|&monomial| Reverse(demand[monomial as usize]));
        let mut numbers = demand;
        (controls as u32..).zip(&order).for_each(|(number, &monomial)| numbers[monomial as usize] = number);

        let lane_group = |tasks| {
            let (mut lane_group, mut points_used) =
                (LaneGroup { tasks, points_used: Vec::new() }, Vec::new());
            let mut add =
                |point, lanes| points_used.push(GroupPoint { point, place: points_used.len() as u32, lanes });
            lane_group.for_each_row(|head, lanes| {
                numbers[rows[head]..].iter().zip(lanes).rev().for_each(|(point, lanes)| add(*point, *lanes));
            });
            (0..controls as u32).for_each(|point| add(point, u16::MAX >> (u16::BITS as usize - tasks.len())));
            points_used.sort_unstable_by_key(|used| used.point);
            lane_group.points_used = points_used;
            lane_group
        };
        let groups: Vec<_> = tasks.chunk_by(|a, b| a.lane_group == b.lane_group).collect();
        let lane_groups: Vec<_> =
            groups.into_par_iter().with_min_len(4).with_max_len(16).map(lane_group).collect();
        let ends = lane_groups.iter().flat_map(LaneGroup::ends);
        let mut ends: Vec<_> = ends.zip(tasks.iter().map(|task| task.output)).collect();
        ends.sort_unstable_by_key(|end| Reverse(*end));
        let (ends, outputs) = ends.into_iter().unzip();
        Self { lane_groups, controls, axes, nodes, order, outputs, ends }
    }

    pub fn points(&self) -> usize {
        self.controls + self.order.len()
    }

    /// The number of a point's node along each axis. It is `None` for a control.
    pub fn nodes(&self, point: usize) -> Option<&[u32]> {
        Some(&self.nodes[self.order[point.checked_sub(self.controls)?] as usize * self.axes..][..self.axes])
    }

    /// The outputs that need `point` or a later one.
    pub fn open_from(&self, point: usize) -> &[u32] {
        &self.outputs[..self.ends.partition_point(|end| *end > point)]
    }
}
