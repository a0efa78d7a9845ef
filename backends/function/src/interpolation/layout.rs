//! Which points of a grid are sampled, in which order, and for which numerators.
//!
//! A numerator needs one point for each monomial of its shape. The points that most numerators need come
//! first, so the black box can drop outputs as the work goes on.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::basis::Powers;
use super::shape::Shape;
use crate::polynomial::Exponents;

/// One numerator that is sought.
pub(super) struct Task<'a> {
    pub output: u32,
    pub powers: &'a Powers,
    pub shape: &'a Shape,
    /// Up to sixteen neighbours share this number, and take one lane each.
    pub block: usize,
    /// Otherwise its block is sampled for another process of the team.
    pub mine: bool,
}

/// A point as one block sees it.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// Its number in the order of sampling.
    pub point: u32,
    /// Its place among the samples of the block: the monomials of any of the shapes, then the controls.
    pub place: u32,
    /// A bit for each task that needs it.
    pub lanes: u16,
}

/// Tasks that are interpolated side by side.
pub(super) struct Block<'a> {
    pub tasks: &'a [Task<'a>],
    /// In the order of sampling.
    pub spots: Vec<Spot>,
}

impl Block<'_> {
    pub fn spots_in(&self, points: Range<usize>) -> &[Spot] {
        if self.spots.last().is_none_or(|last| (last.point as usize) < points.start) {
            return &[];
        }
        let before = |point| self.spots.partition_point(|spot| (spot.point as usize) < point);
        &self.spots[before(points.start)..before(points.end)]
    }

    /// Visits the rows of monomials in falling lexicographic order: all exponents but the last, and for each
    /// value of the last a bit for each task that has that monomial.
    pub fn for_each_row(&self, mut visit: impl FnMut(&[u32], &[u16])) {
        let shapes: Vec<_> = self.tasks.iter().map(|task| task.shape).collect();
        let mut lanes = Vec::new();
        Shape::for_each_row(&shapes, |head, reaches| {
            lanes.clear();
            lanes.resize(reaches.iter().map(|reach| reach.highest as usize + 1).max().unwrap_or(0), 0);
            reaches.iter().for_each(|reach| lanes[reach.highest as usize] |= 1 << reach.shape);
            (1..lanes.len()).rev().for_each(|exponent| lanes[exponent - 1] |= lanes[exponent]);
            visit(head, &lanes);
        });
    }

    /// For each task, the number of the first point from which on it needs no more.
    fn ends(&self) -> impl Iterator<Item = usize> {
        let end = |lane| self.spots.iter().rfind(|spot| spot.lanes >> lane & 1 == 1);
        (0..self.tasks.len()).map(move |lane| end(lane).map_or(0, |spot| spot.point as usize + 1))
    }
}

/// The points of one interpolation. The first are controls, which lie off the grid and which every task needs.
pub(super) struct Layout<'a> {
    pub blocks: Vec<Block<'a>>,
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
        let mut counts = FxHashMap::<&Shape, u32>::default();
        tasks.iter().for_each(|task| *counts.entry(task.shape).or_default() += 1);
        let (shapes, counts): (Vec<_>, Vec<_>) = counts.into_iter().unzip();
        let (mut rows, mut nodes, mut demand) = (FxHashMap::<Exponents, usize>::default(), vec![], vec![]);
        Shape::for_each_row(&shapes, |head, reaches| {
            let (start, highest) =
                (demand.len(), reaches.iter().map(|reach| reach.highest).max().unwrap_or(0));
            rows.insert(head.into(), start);
            (0..=highest).for_each(|last| nodes.extend(head.iter().chain([&last])));
            demand.resize(start + highest as usize + 1, 0);
            reaches.iter().for_each(|reach| demand[start + reach.highest as usize] += counts[reach.shape]);
            (start + 1..demand.len()).rev().for_each(|monomial| demand[monomial - 1] += demand[monomial]);
        });
        let mut order: Vec<_> = (0..demand.len() as u32).collect();
        order.sort_by_key(|&monomial| Reverse(demand[monomial as usize]));
        let mut numbers = demand;
        (controls as u32..).zip(&order).for_each(|(number, &monomial)| numbers[monomial as usize] = number);

        let block = |tasks| {
            let (mut block, mut spots) = (Block { tasks, spots: Vec::new() }, Vec::new());
            let mut add = |point, lanes| spots.push(Spot { point, place: spots.len() as u32, lanes });
            block.for_each_row(|head, lanes| {
                numbers[rows[head]..].iter().zip(lanes).rev().for_each(|(point, lanes)| add(*point, *lanes));
            });
            (0..controls as u32).for_each(|point| add(point, u16::MAX >> (u16::BITS as usize - tasks.len())));
            spots.sort_unstable_by_key(|spot| spot.point);
            block.spots = spots;
            block
        };
        let groups: Vec<_> = tasks.chunk_by(|a, b| a.block == b.block).collect();
        let blocks: Vec<_> = groups.into_par_iter().with_min_len(4).with_max_len(16).map(block).collect();
        let ends = blocks.iter().flat_map(Block::ends);
        let mut ends: Vec<_> = ends.zip(tasks.iter().map(|task| task.output)).collect();
        ends.sort_unstable_by_key(|end| Reverse(*end));
        let (ends, outputs) = ends.into_iter().unzip();
        Self { blocks, controls, axes, nodes, order, outputs, ends }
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
