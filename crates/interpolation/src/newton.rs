//! Newton's interpolation, of sixteen polynomials at once.

use c2z_field::Field;
use c2z_field::univariate::Univariate;
use c2z_prime::lanes::{Band, Lanes};

use crate::finite::Lanewise;
use crate::sample_field::SampleField;

/// The two triangular matrices that lead from values to coefficients. They serve each prefix of the nodes.
pub(crate) struct Newton {
    /// From values to divided differences, and from those to coefficients.
    pub steps: [Vec<Band>; 2],
    /// The monic polynomial whose roots are the nodes.
    pub vanishing: Vec<u64>,
}

impl Newton {
    pub fn new(sampling: &SampleField, nodes: &[u64]) -> Self {
        let field = &sampling.field();
        let mut differences = Vec::new();
        let mut coefficients: Vec<_> = (0..nodes.len()).map(|start| sampling.band(start, [])).collect();
        let (mut products, mut vanishing) = (Vec::new(), vec![1]);
        for x in nodes {
            products
                .iter_mut()
                .zip(nodes)
                .for_each(|(product, y)| *product = field.mul(product, &field.sub(y, x)));
            products.push(Univariate(field).evaluate(&vanishing, x));
            let mut row = products.clone();
            field.invert_all(&mut row);
            differences.push(sampling.band(0, row));
            coefficients
                .iter_mut()
                .zip(&vanishing)
                .for_each(|(row, c)| row.weights.push(sampling.lanes.encode(*c)));
            vanishing = Univariate(field).mul(&vanishing, &[field.neg(x), 1]);
        }
        Self { steps: [differences, coefficients], vanishing }
    }

    /// The matrices for a degree along one axis.
    pub fn along(sampling: &SampleField, axis: usize, degree: u32) -> Self {
        Self::new(
            sampling,
            &(0..=degree as usize).map(|index| sampling.node(axis, index)).collect::<Vec<_>>(),
        )
    }
}

/// Monomials with all their divisors, in rows along each axis. A monomial's exponents also number a point's nodes.
pub(crate) struct Staircase {
    /// For each axis the places of the monomials, row after row, and the length of each row.
    rows: Vec<(Vec<u32>, Vec<usize>)>,
}

impl Staircase {
    /// `flat` has the exponents of one monomial after another, in falling lexicographic order.
    pub fn new(axes: usize, flat: &[u32]) -> Self {
        let monomial = |place: usize| &flat[place * axes..][..axes];
        let rows_along = |axis: usize| {
            let count = flat.len() / axes;
            // Lowering one exponent keeps the order, so one pass finds each monomial's lower neighbour.
            let (mut above, mut below) = (vec![None; count], 0);
            for place in (0..count).filter(|&place| monomial(place)[axis] > 0) {
                let lowered = || monomial(place).iter().enumerate().map(|(i, e)| e - u32::from(i == axis));
                while !lowered().eq(monomial(below).iter().copied()) {
                    below += 1;
                }
                above[below] = Some(place as u32);
            }
            let (mut places, mut lengths) = (Vec::new(), Vec::new());
            for start in (0..count).filter(|&place| monomial(place)[axis] == 0 && above[place].is_some()) {
                let before = places.len();
                places.extend(std::iter::successors(Some(start as u32), |place| above[*place as usize]));
                lengths.push(places.len() - before);
            }
            (places, lengths)
        };
        Self { rows: (0..axes).map(rows_along).collect() }
    }

    /// Turns the values at the points into the coefficients of the monomials.
    ///
    /// A divided difference needs only smaller points, and a coefficient only larger differences. So each
    /// step can run along the rows of one axis after another, whatever their lengths. And a lane may have
    /// fewer monomials than the others, and any values at the rest: `owners` has a bit for each lane that has one.
    pub fn interpolate(&self, lanes: &Lanewise, axes: &[Newton], values: &mut [Lanes], owners: &[u16]) {
        let (mut input, mut output) = (Vec::new(), Vec::new());
        for step in 0..2 {
            for (value, owners) in values.iter_mut().zip(owners) {
                (0..).zip(&mut value.0).for_each(|(lane, value)| *value *= u32::from(*owners) >> lane & 1);
            }
            for ((places, lengths), newton) in self.rows.iter().zip(axes) {
                let mut places = &places[..];
                for &length in lengths {
                    let row;
                    (row, places) = places.split_at(length);
                    input.clear();
                    input.extend(row.iter().map(|place| values[*place as usize]));
                    output.resize(output.len().max(length), Lanes::default());
                    lanes.apply(&newton.steps[step], &input, &mut output[..length]);
                    row.iter().zip(&output).for_each(|(place, value)| values[*place as usize] = *value);
                }
            }
        }
    }
}

/// Up to sixteen lists side by side, filled up with zeros to `length`.
pub(crate) fn side_by_side<'a>(lists: impl IntoIterator<Item = &'a [u32]>, length: usize) -> Vec<Lanes> {
    let mut block = vec![Lanes::default(); length];
    for (lane, list) in lists.into_iter().enumerate() {
        block.iter_mut().zip(list).for_each(|(target, value)| target.0[lane] = *value);
    }
    block
}
