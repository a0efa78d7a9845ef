//! Arithmetic on sixteen residues at once: the replay of straight-line code, and the steps of interpolation.
//!
//! `loops` holds each loop once. `portable` and `x86` give it the few vector operations that it needs.

mod code;
#[macro_use]
mod loops;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use c2z_field::Field;
pub use code::{Code, Store, Term};

use crate::PrimeField;

/// How many residues are handled at once.
pub const LANES: usize = 16;

/// Sixteen residues, each [encoded](LaneField::encode). They fill one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, align(64))]
pub struct Lanes(pub [u32; LANES]);

impl Lanes {
    /// A bit for each lane that holds zero.
    #[inline]
    pub fn zeros(&self) -> u16 {
        self.0.iter().enumerate().fold(0, |mask, (lane, value)| mask | u16::from(*value == 0) << lane)
    }
}

/// One row of a matrix of encoded residues. It is zero outside `weights`.
#[derive(Clone, Debug)]
pub struct Band {
    /// The column of the first weight.
    pub start: usize,
    /// The entries from there on.
    pub weights: Vec<u32>,
}

/// A prime field with an odd modulus below 2³¹, in Montgomery's form: x is kept as x·2³².
#[derive(Clone, Copy, Debug)]
pub struct LaneField {
    field: PrimeField,
    modulus: u32,
    /// The inverse of the modulus, modulo 2³².
    inverse: u32,
    /// 2⁻³² in the field.
    unit: u64,
    /// −2⁶⁴ in the field.
    minus_square: u32,
}

macro_rules! on_kernel {
    ($self:ident.$name:ident($($argument:expr),*)) => {
        match $self.field.kernel() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `PrimeField` names only a kernel that this processor has.
            crate::Kernel::Avx512 => unsafe { x86::avx512::$name($self, $($argument),*) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            crate::Kernel::Avx2 => unsafe { x86::avx2::$name($self, $($argument),*) },
            _ => portable::$name($self, $($argument),*),
        }
    };
}

impl LaneField {
    /// The lanes of `field`, or `None` if its modulus is 2 or above 2³¹.
    pub fn new(field: PrimeField) -> Option<Self> {
        let modulus = u32::try_from(i32::try_from(field.modulus()).ok()?).ok()?;
        let unit = field.inv(&field.reduce(1 << 32))?;
        // Each of Newton's steps doubles the number of right bits, from three.
        let inverse =
            (0..4).fold(modulus, |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(modulus.wrapping_mul(x))));
        let minus_square = field.neg(&field.reduce(field.reduce(1 << 32) << 32)) as u32;
        Some(Self { field, modulus, inverse, unit, minus_square })
    }

    /// The field of a single lane.
    #[inline]
    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    /// The form that a residue has in a lane. The map is linear.
    #[inline]
    pub fn encode(&self, residue: u64) -> u32 {
        self.field.reduce(residue << 32) as u32
    }

    /// The residue that a lane holds.
    #[inline]
    pub fn decode(&self, lane: u32) -> u64 {
        self.field.reduce(u64::from(lane) * self.unit)
    }

    /// The same residue in every lane.
    pub fn splat(&self, residue: u64) -> Lanes {
        Lanes([self.encode(residue); LANES])
    }

    /// `-a`.
    #[inline]
    pub fn neg(&self, a: &Lanes) -> Lanes {
        Lanes(a.0.map(|a| if a == 0 { 0 } else { self.modulus - a }))
    }

    /// Runs `code` on `slots`. Returns a bit for each lane in which zero was inverted; no other lane suffers.
    pub fn run(&self, code: &Code, slots: &mut [Lanes]) -> u16 {
        self.run_side_by_side::<1>(code, slots.as_chunks_mut().0)[0]
    }

    /// The same for several vectors in each slot, which share the reading of the code and the inversions.
    pub fn run_side_by_side<const N: usize>(&self, code: &Code, slots: &mut [[Lanes; N]]) -> [u16; N] {
        on_kernel!(self.run(code, slots))
    }

    /// `−Σ weight·table[place]`, where each entry is a place and a weight that is a plain residue.
    pub fn negated_combination(&self, entries: &[(u32, u32)], table: &[Lanes]) -> Lanes {
        on_kernel!(self.combine(entries, table, self.minus_square))
    }

    /// `first` times the entries of `table` that `factors` names.
    pub fn product(&self, first: &Lanes, table: &[Lanes], factors: &[u32]) -> Lanes {
        on_kernel!(self.product(first, table, factors))
    }

    /// `output[i] = Σ matrix[i][j]·input[j]`, over the rows and columns that both sides have.
    pub fn apply(&self, matrix: &[Band], input: &[Lanes], output: &mut [Lanes]) {
        on_kernel!(self.apply(matrix, input, output))
    }

    /// `Σ left[i]·right[i]`, as far as both reach.
    pub fn dot(&self, left: &[Lanes], right: &[Lanes]) -> Lanes {
        on_kernel!(self.dot(left, right))
    }

    /// `target[i] = a·target[i] + b·source[i − shift]`, where `source` is zero beyond its ends.
    pub fn mix(&self, target: &mut [Lanes], a: &Lanes, source: &[Lanes], b: &Lanes, shift: usize) {
        on_kernel!(self.mix(target, a, source, b, shift))
    }
}
