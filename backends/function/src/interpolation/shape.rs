//! The sets of monomials that a polynomial is sought in.

use crate::polynomial::Exponents;

/// The exponent vectors within some bounds on degrees. With a vector it holds all smaller ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Shape {
    pub total: u32,
    /// The bound on the total degree in the variables that have a bit in `group`.
    pub grouped: u32,
    pub group: u64,
    pub degrees: Exponents,
}

impl Shape {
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

    /// Visits the monomials in falling lexicographic order.
    pub fn for_each(&self, mut visit: impl FnMut(&[u32])) {
        self.descend(0, [self.total, self.grouped], &mut self.degrees.clone(), &mut visit);
    }

    fn descend(&self, axis: usize, room: [u32; 2], exponents: &mut [u32], visit: &mut impl FnMut(&[u32])) {
        let Some(&degree) = self.degrees.get(axis) else { return visit(exponents) };
        let grouped = self.in_group(axis);
        for exponent in (0..=degree.min(room[0]).min(room[usize::from(grouped)])).rev() {
            exponents[axis] = exponent;
            if axis + 1 == exponents.len() {
                visit(exponents);
            } else {
                let room = [room[0] - exponent, room[1] - exponent * u32::from(grouped)];
                self.descend(axis + 1, room, exponents, visit);
            }
        }
    }

    pub fn monomials(&self) -> Vec<Exponents> {
        let mut monomials = Vec::new();
        self.for_each(|exponents| monomials.push(Exponents::from_slice(exponents)));
        monomials
    }
}
