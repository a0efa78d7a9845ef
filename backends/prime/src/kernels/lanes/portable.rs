//! Lanes in plain Rust.

use std::array::from_fn;

use super::LANES;

type Vector = [u32; LANES];
type Sum = [u64; LANES];

#[inline]
fn load(lanes: &Lanes) -> Vector {
    lanes.0
}

#[inline]
fn store(a: Vector) -> Lanes {
    Lanes(a)
}

#[inline]
fn splat(a: u32) -> Vector {
    [a; LANES]
}

#[inline]
fn distance(a: Vector, b: Vector) -> Vector {
    from_fn(|i| a[i].abs_diff(b[i]))
}

#[inline]
fn times(a: Vector, b: Vector) -> Sum {
    from_fn(|i| u64::from(a[i]) * u64::from(b[i]))
}

#[inline]
fn plus(field: &LaneField, a: Sum, b: Sum) -> Sum {
    let bound = u64::from(field.modulus) << 32;
    from_fn(|i| (a[i] + b[i]).min((a[i] + b[i]).wrapping_sub(bound)))
}

#[inline]
fn reduce(field: &LaneField, sum: Sum) -> Vector {
    sum.map(|sum| {
        let multiple = u64::from((sum as u32).wrapping_mul(field.inverse)) * u64::from(field.modulus);
        let high = (sum.wrapping_sub(multiple) >> 32) as u32;
        high.min(high.wrapping_add(field.modulus))
    })
}

#[inline]
fn prefetch(_: &[Lanes], _: usize) {}

lane_loops!();
