//! Transposed Vandermonde systems, sixteen at once and in quadratic time.
//!
//! The sums `sⱼ = Σ cᵢ·vᵢʲ` are the series of `Σ cᵢ/(1 − vᵢ·z) = N/P`, with `P = Π (1 − vᵢ·z)`. So `N` is the start of
//! the product of `P` and that series. At `z = 1/vᵢ` it is `cᵢ` times the `N` that belongs to `c = (1, …, 1)`.

use std::array::from_fn;

use c2z_field::Field;
use c2z_prime::lanes::{LaneField, Lanes};

use crate::newton::side_by_side;

/// For each list of `sums`, the numerators of the `cᵢ`, and then their denominators. A denominator is zero where two
/// nodes are equal.
///
/// Each lane has its own `nodes`, and reads as many sums as it has nodes. The sums come from the last down to `s₀`.
pub(crate) fn solve(
    lanes: &LaneField,
    nodes: &[Vec<u32>],
    sums: &[&[Lanes]],
) -> (Vec<Vec<Lanes>>, Vec<Lanes>) {
    let (count, zero, one) =
        (nodes.iter().map(Vec::len).max().unwrap_or(0), Lanes::default(), lanes.splat(1));
    let own_count = |lane: usize| nodes.get(lane).map_or(0, Vec::len);
    let nodes = side_by_side(nodes.iter().map(Vec::as_slice), count);

    let (mut product, mut before) = (vec![one], Vec::new());
    for node in &nodes {
        before.clone_from(&product);
        product.push(zero);
        lanes.mix(&mut product, &one, &before, &lanes.neg(node), 1);
    }
    // These hold their coefficients from the highest down, so that they are polynomials in 1/z.
    let of_sums = |sums: &&[Lanes]| {
        let coefficient = |power: usize| {
            let all = lanes.dot(&product, &sums[sums.len().saturating_sub(power + 1)..]);
            Lanes(from_fn(|lane| if power < own_count(lane) { all.0[lane] } else { 0 }))
        };
        Vec::from_iter((0..count).rev().map(coefficient))
    };
    let of_ones = |power: usize| {
        let times = |lane: usize| own_count(lane).saturating_sub(power) as u64;
        Lanes(from_fn(|lane| lanes.field().mul(&product[power].0[lane].into(), &times(lane)) as u32))
    };
    let (of_sums, of_ones) =
        (Vec::from_iter(sums.iter().map(of_sums)), Vec::from_iter((0..count).rev().map(of_ones)));

    let (mut numerators, mut denominators) = (vec![Vec::with_capacity(count); sums.len()], Vec::new());
    let mut powers = vec![one; count];
    for node in &nodes {
        let mut known = 1;
        while known < count {
            let (lower, higher) = powers.split_at_mut(known);
            let (factor, further) = (lanes.dot(&lower[known - 1..], &[*node]), known.min(count - known));
            lanes.mix(&mut higher[..further], &zero, lower, &factor, 0);
            known += further;
        }
        numerators.iter_mut().zip(&of_sums).for_each(|(values, own)| values.push(lanes.dot(own, &powers)));
        denominators.push(lanes.dot(&of_ones, &powers));
    }
    (numerators, denominators)
}
