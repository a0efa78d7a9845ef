//! The order of a family's lines, which decides between sectors that are equal by symmetry. Kira's jobs need Kira's.

use c2z_algebra::Result;
use c2z_field::Field;

use super::Geometry;
use crate::input::{Family, LineOrder};
use crate::linear::Matrix;
use crate::scalars::Exact;

/// The positions of the propagators, the simplest first.
pub(super) fn ordered_lines(
    family: &Family,
    forms: &Matrix<Exact>,
    geometry: &Geometry<Exact>,
    top_sectors: &[u32],
) -> Result<Vec<usize>> {
    let (given, mut lines) = (family.propagators.value.len(), Vec::from_iter(0..forms.len()));
    match &family.line_order {
        LineOrder::AsGiven => {}
        LineOrder::Listed(list) => {
            let mut sorted = list.value.clone();
            sorted.sort_unstable();
            if !sorted.into_iter().eq(1..=given) {
                return Err(list
                    .place
                    .error(format_args!("`permutation` must have each number from 1 to {given} once")));
            }
            lines.splice(..given, list.value.iter().map(|number| number - 1));
        }
        &LineOrder::ByCriteria { mass_first, reversed } => {
            let key = |&line: &usize| {
                // The lines of no top sector stay last, as they are.
                (line < given && top_sectors.iter().any(|top| top >> line & 1 == 1)).then(|| {
                    let sign = if reversed { -1 } else { 1 };
                    let mass = sign * i64::from(family.propagators.value[line].mass.value != "0");
                    (
                        if mass_first { mass } else { 0 },
                        lengths(&forms[line], geometry).map(|terms| sign * terms as i64),
                        mass,
                    )
                })
            };
            lines.sort_by_cached_key(|line| (key(line).is_none(), key(line)));
        }
    }
    Ok(lines)
}

/// The number of terms with two loop momenta, with one, and with none.
fn lengths(form: &[<Exact as Field>::Element], geometry: &Geometry<Exact>) -> [usize; 3] {
    let present =
        || geometry.pairs().zip(form).filter(|(_, coefficient)| !geometry.field.is_zero(coefficient));
    let with_two = present().filter(|&((_, second), _)| second < geometry.loops).count();
    [with_two, present().count() - with_two, form[geometry.size()].numerator().len()]
}
