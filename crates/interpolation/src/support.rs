//! The sets of monomials that a polynomial is sought in.

use c2z_field::Field;

use crate::FiniteField;
use crate::polynomial::Exponents;

/// The exponent vectors within some bounds on degrees. With a vector it holds all smaller ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Support {
    /// The bound on the total degree.
    pub total: u32,
    /// The bound on the total degree in the variables that have a bit in `group`.
    pub grouped: u32,
    pub group: u64,
    /// The bound on the degree in each variable.
    pub degrees: Exponents,
}

/// How far one of several supports goes along an axis.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub support: usize,
    pub highest: u32,
    /// What the earlier axes leave of the total degree, and of that of the group.
    room: [u32; 2],
}

impl Extent {
    fn new(supports: &[&Support], support: usize, axis: usize, room: [u32; 2]) -> Self {
        Self { support, highest: supports[support].highest(axis, room), room }
    }
}

impl Support {
    /// All monomials up to a total degree.
    pub fn simplex(axes: usize, total: u32) -> Self {
        Self { total, grouped: total, group: 0, degrees: Exponents::from_elem(total, axes) }
    }

    fn in_group(&self, axis: usize) -> bool {
        axis < 64 && self.group >> axis & 1 == 1
    }

    /// The number of monomials, or about that if it is huge.
    pub fn size(&self) -> f64 {
        let mut by_degree = vec![0.0; self.total as usize + 1];
        by_degree[0] = 1.0;
        for grouped in [true, false] {
            for axis in (0..self.degrees.len()).filter(|axis| self.in_group(*axis) == grouped) {
                // Multiplies the generating series by (1 − x^width) / (1 − x).
                let width = self.degrees[axis] as usize + 1;
                (width..by_degree.len()).rev().for_each(|k| by_degree[k] -= by_degree[k - width]);
                (1..by_degree.len()).for_each(|k| by_degree[k] += by_degree[k - 1]);
            }
            by_degree.iter_mut().skip(self.grouped as usize + 1).filter(|_| grouped).for_each(|n| *n = 0.0);
        }
        by_degree.iter().sum()
    }

    pub fn is_larger_than(&self, limit: usize) -> bool {
        let box_size = self.degrees.iter().map(|degree| f64::from(degree + 1)).product::<f64>();
        box_size > limit as f64 && self.size() > limit as f64
    }

    /// The highest exponent along `axis`, with so much `room` left in the total and in the group.
    fn highest(&self, axis: usize, room: [u32; 2]) -> u32 {
        self.degrees[axis].min(room[0]).min(room[usize::from(self.in_group(axis))])
    }

    fn room_after(&self, axis: usize, room: [u32; 2], exponent: u32) -> [u32; 2] {
        [room[0] - exponent, room[1] - exponent * u32::from(self.in_group(axis))]
    }

    /// Visits the rows along the last axis that any of `supports` meets, in falling lexicographic order. A row
    /// comes as its other exponents, with how far those supports reach in it.
    pub fn for_each_row(supports: &[&Self], mut visit: impl FnMut(&[u32], &[Extent])) {
        let start = |(number, support): (usize, &&Self)| {
            Extent::new(supports, number, 0, [support.total, support.grouped])
        };
        let extents: Vec<_> = supports.iter().enumerate().map(start).collect();
        if let Some(first) = supports.first() {
            Self::rows_from(supports, 0, &extents, &mut first.degrees.clone()[1..], &mut visit);
        }
    }

    fn rows_from(
        supports: &[&Self],
        axis: usize,
        extents: &[Extent],
        head: &mut [u32],
        visit: &mut impl FnMut(&[u32], &[Extent]),
    ) {
        if axis == head.len() {
            return visit(head, extents);
        }
        let mut inner = Vec::with_capacity(extents.len());
        for exponent in (0..=extents.iter().map(|extent| extent.highest).max().unwrap_or(0)).rev() {
            inner.clear();
            inner.extend(extents.iter().filter(|extent| extent.highest >= exponent).map(
                |&Extent { support, room, .. }| {
                    Extent::new(
                        supports,
                        support,
                        axis + 1,
                        supports[support].room_after(axis, room, exponent),
                    )
                },
            ));
            head[axis] = exponent;
            Self::rows_from(supports, axis + 1, &inner, head, visit);
        }
    }

    /// Visits the monomials in falling lexicographic order.
    pub fn for_each(&self, mut visit: impl FnMut(&[u32])) {
        self.descend(0, [self.total, self.grouped], &mut self.degrees.clone(), &mut visit);
    }

    fn descend(&self, axis: usize, room: [u32; 2], exponents: &mut [u32], visit: &mut impl FnMut(&[u32])) {
        if axis == exponents.len() {
            return visit(exponents);
        }
        for exponent in (0..=self.highest(axis, room)).rev() {
            exponents[axis] = exponent;
            if axis + 1 == exponents.len() {
                visit(exponents);
            } else {
                self.descend(axis + 1, self.room_after(axis, room, exponent), exponents, visit);
            }
        }
    }

    /// The value at `point` of the polynomial whose coefficients come in the order of [`Self::for_each`].
    pub fn horner(&self, field: &FiniteField, point: &[u64], next: &mut impl FnMut() -> u64) -> u64 {
        self.horner_from(0, [self.total, self.grouped], field, point, next)
    }

    fn horner_from(
        &self,
        axis: usize,
        room: [u32; 2],
        field: &FiniteField,
        point: &[u64],
        next: &mut impl FnMut() -> u64,
    ) -> u64 {
        (0..=self.highest(axis, room)).rev().fold(0, |high, exponent| {
            let low = match axis + 1 == point.len() {
                true => next(),
                false => {
                    self.horner_from(axis + 1, self.room_after(axis, room, exponent), field, point, next)
                }
            };
            field.add(&field.mul(&high, &point[axis]), &low)
        })
    }

    pub fn monomials(&self) -> Vec<Exponents> {
        let mut monomials = Vec::new();
        self.for_each(|exponents| monomials.push(Exponents::from_slice(exponents)));
        monomials
    }
}
