//! Whether an invariant only sets the scale, so that nothing is lost or gained by setting it to 1.

use c2z_rational::{Rational, Rationals};

use super::Geometry;
use crate::linear::{self, Span};
use crate::scalars::{Exact, Scalar};

/// Whether the symbols and momenta have weights, that of `symbol` not zero, under which every external scalar
/// product and every propagator is homogeneous. The declared mass dimensions are not trusted.
pub(crate) fn sets_the_scale(geometries: &[&Geometry<Exact>], symbols: usize, symbol: usize) -> bool {
    // The unknowns are the weights of the symbols, of the external momenta, and of all loop momenta alike.
    let legs = geometries.first().map_or(0, |geometry| geometry.gram.len());
    let (width, of_loops) = (symbols + legs + 1, symbols + legs);
    let mut conditions = Span::new(&Rationals, width);
    // Each item is a coefficient with the unknowns of the momenta that it multiplies.
    let mut equalise = |items: Vec<(&Scalar, Vec<usize>)>, mut first: Option<Vec<i64>>| {
        for (scalar, momenta) in items {
            for mut weight in term_weights(scalar, width) {
                momenta.iter().for_each(|&momentum| weight[momentum] += 1);
                let first = first.get_or_insert_with(|| weight.clone());
                _ = conditions
                    .insert(weight.iter().zip(first).map(|(a, b)| Rational::from(a - *b)).collect());
            }
        }
    };
    for geometry in geometries {
        for (i, j) in (0..legs).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let product = (0..width).map(|k| i64::from(k == symbols + i) + i64::from(k == symbols + j));
            equalise(vec![(&geometry.gram[i][j], Vec::new())], Some(product.collect()));
        }
        let unknown =
            |momentum: usize| momentum.checked_sub(geometry.loops).map_or(of_loops, |leg| symbols + leg);
        for form in &geometry.propagators {
            let momenta = geometry.pairs().map(|(i, j)| vec![unknown(i), unknown(j)]).chain([Vec::new()]);
            equalise(form.iter().zip(momenta).collect(), None);
        }
    }
    conditions.insert(linear::unit(&Rationals, width, symbol)).is_ok()
}

/// The exponents of each term of the numerator, less those of each term of the denominator.
fn term_weights(scalar: &Scalar, width: usize) -> Vec<Vec<i64>> {
    let below: Vec<&[u32]> =
        scalar.denominator().map_or(vec![&[]], |terms| terms.map(|(exponents, _)| exponents).collect());
    let at = |exponents: &[u32], i: usize| exponents.get(i).map_or(0, |&exponent| i64::from(exponent));
    let difference = |above: &[u32], below: &[u32]| (0..width).map(|i| at(above, i) - at(below, i)).collect();
    scalar
        .numerator()
        .flat_map(|(above, _)| below.iter().map(move |below| difference(above, below)))
        .collect()
}
