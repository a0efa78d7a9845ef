//! The operations of [`LaneField`], in any [`FiniteField`] below 2³¹.

use std::array::from_fn;

use c2z_field::Field;
use c2z_prime::lanes::{Band, LANES, LaneField, Lanes};

use super::{FiniteField, Kind};

/// A prime field has the vector kernels. An extension keeps plain elements in the lanes, and takes them in turn.
#[derive(Clone, Copy, Debug)]
pub struct Lanewise {
    field: FiniteField,
    kernels: Option<LaneField>,
}

fn each(value: impl Fn(usize) -> u64) -> Lanes {
    Lanes(from_fn(|lane| value(lane) as u32))
}

impl Lanewise {
    /// It is `None` for a prime field that has no kernels.
    pub fn new(field: FiniteField) -> Option<Self> {
        match field.0 {
            Kind::Prime(prime) => Some(Self { field, kernels: Some(LaneField::new(prime)?) }),
            Kind::Galois(_) => Some(Self { field, kernels: None }),
            Kind::Large(_) => None,
        }
    }

    /// The kernels, if the field is a prime field.
    pub fn kernels(&self) -> Option<&LaneField> {
        self.kernels.as_ref()
    }

    /// The field.
    pub fn field(&self) -> &FiniteField {
        &self.field
    }

    /// An element as a lane holds it.
    #[inline]
    pub fn encode(&self, element: u64) -> u32 {
        self.kernels().map_or(element as u32, |kernels| kernels.encode(element))
    }

    /// The residue that a lane holds.
    #[inline]
    pub fn decode(&self, lane: u32) -> u64 {
        self.kernels().map_or(lane.into(), |kernels| kernels.decode(lane))
    }

    pub(crate) fn splat(&self, element: u64) -> Lanes {
        Lanes([self.encode(element); LANES])
    }

    pub(crate) fn neg(&self, a: &Lanes) -> Lanes {
        self.kernels()
            .map_or_else(|| each(|lane| self.field.neg(&a.0[lane].into())), |kernels| kernels.neg(a))
    }

    fn times(&self, a: u32, b: u32) -> u64 {
        self.field.mul(&a.into(), &b.into())
    }

    pub(crate) fn product(&self, first: &Lanes, table: &[Lanes], factors: &[u32]) -> Lanes {
        if let Some(kernels) = self.kernels() {
            return kernels.product(first, table, factors);
        }
        let factors = factors.iter().map(|factor| &table[*factor as usize]);
        factors.fold(*first, |a, b| each(|lane| self.times(a.0[lane], b.0[lane])))
    }

    pub(crate) fn apply(&self, matrix: &[Band], input: &[Lanes], output: &mut [Lanes]) {
        if let Some(kernels) = self.kernels() {
            return kernels.apply(matrix, input, output);
        }
        for (row, output) in matrix.iter().zip(output) {
            let terms = row.weights.iter().zip(input.get(row.start..).unwrap_or_default());
            *output = each(|lane| {
                terms.clone().fold(0, |sum, (a, b)| self.field.add(&sum, &self.times(*a, b.0[lane])))
            });
        }
    }

    pub(crate) fn mix(&self, target: &mut [Lanes], a: &Lanes, source: &[Lanes], b: &Lanes, shift: usize) {
        if let Some(kernels) = self.kernels() {
            return kernels.mix(target, a, source, b, shift);
        }
        for (index, target) in target.iter_mut().enumerate() {
            let source = source.get(index.wrapping_sub(shift)).copied().unwrap_or_default();
            *target =
                each(|i| self.field.add(&self.times(target.0[i], a.0[i]), &self.times(source.0[i], b.0[i])));
        }
    }
}
