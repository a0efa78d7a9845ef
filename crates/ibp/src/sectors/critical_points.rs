//! The number of masters of a sector without its symmetries, from no identity at all.
//!
//! By Lee and Pomeransky (arXiv:1308.6676) it is the number of critical points of U + F, or of Baikov's polynomial on the
//! maximal cut, at which that polynomial is not zero. This fails where such points are not isolated or lie at infinity, so
//! the count only confirms what a search has found.

use c2z_algebra::order::GrevLex;
use c2z_algebra::{Error, Monomial, Result, control::Control};
use c2z_field::Field;
use c2z_prime::PrimeField;
use c2z_ring::Ring;
use c2z_ring::compiled::leading_monomials_within;
use rustc_hash::FxHashSet;

use super::symanzik::{Polynomial, Symanzik, determinant, exponent};
use crate::family::Geometry;
use crate::integral::Sector;
use crate::linear;
use crate::tuning::{COUNTING_UNITS, MOST_CRITICAL_POINTS};

/// Exponents with their coefficient.
type Terms = Vec<(Vec<u64>, u64)>;

/// The count of the polynomial with fewer variables, or else of the other, if either has one.
pub(crate) fn critical_points(
    geometry: &Geometry<PrimeField>,
    sector: Sector,
    control: &Control,
) -> Result<Option<usize>> {
    let lines = usize::from(sector.size);
    let mut by_baikov = [true, false];
    by_baikov.rotate_left(usize::from(lines < geometry.size() - lines));
    for is_baikov in by_baikov {
        let terms = if is_baikov {
            baikov(geometry, sector)
        } else {
            Symanzik::new(geometry, sector).terms().collect()
        };
        if let Some(found) = of_polynomial(geometry.field, &terms, control)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The Gram determinant of all momenta on the maximal cut, in the other propagators.
fn baikov(geometry: &Geometry<PrimeField>, sector: Sector) -> Terms {
    if !geometry.null_momenta().is_empty() {
        return Vec::new();
    }
    let (size, unit) =
        (geometry.size(), |momentum| linear::unit(&geometry.field, geometry.momenta(), momentum));
    let product = |i: usize, j: usize| -> Polynomial {
        let form = geometry.in_propagators(&geometry.dot(&unit(i), &unit(j))).into_iter().enumerate();
        let on_cut = form.filter(|&(line, c)| c != 0 && (line == size || !sector.has(line)));
        on_cut.map(|(line, c)| (if line == size { 0 } else { 1 << (4 * line) }, c)).collect()
    };
    let exponents =
        |all| (0..size).filter(|&line| !sector.has(line)).map(|line| exponent(all, line)).collect();
    determinant(&geometry.field, geometry.momenta(), &product)
        .into_iter()
        .map(|(all, c)| (exponents(all), c))
        .collect()
}

/// With their multiplicities. `None` if they are not isolated, or too dear to count.
fn of_polynomial(field: PrimeField, terms: &Terms, control: &Control) -> Result<Option<usize>> {
    let Some(variables) = terms.first().map(|(exponents, _)| exponents.len()) else { return Ok(None) };
    // The last variable is the inverse of the polynomial.
    let ring = Ring::new(field, (0..=variables).map(|i| format!("x{i}")), GrevLex)?;
    let monomial =
        |exponents: &[u64]| Monomial::from_powers(exponents.iter().map(|&power| power as u32).enumerate());
    let derivative = |variable: usize| {
        ring.vector(terms.iter().filter(|(exponents, _)| exponents[variable] > 0).map(|(exponents, c)| {
            let mut lowered = exponents.clone();
            lowered[variable] -= 1;
            (field.mul(c, &exponents[variable]), monomial(&lowered), 0)
        }))
    };
    let with_inverse = terms.iter().map(|(exponents, c)| (*c, monomial(&[&exponents[..], &[1]].concat()), 0));
    let is_invertible = ring.vector(with_inverse.chain([(field.neg(&1), Monomial::one(), 0)]));
    let generators =
        (0..variables).map(derivative).chain([is_invertible]).collect::<Result<Vec<_>, Error>>()?;
    let Some(leads) = leading_monomials_within(&ring, &generators, COUNTING_UNITS, control)? else {
        return Ok(None);
    };

    let (mut standard, mut open) = (FxHashSet::default(), vec![Monomial::one()]);
    while let Some(next) = open.pop().filter(|_| standard.len() <= MOST_CRITICAL_POINTS) {
        if !leads.iter().any(|lead| lead.divides(&next)) && standard.insert(next.clone()) {
            for variable in 0..=variables {
                open.push(next.mul(&Monomial::variable(variable))?);
            }
        }
    }
    Ok(Some(standard.len()).filter(|&count| count <= MOST_CRITICAL_POINTS))
}
