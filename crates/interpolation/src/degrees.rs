//! The degrees of the numerators, which decide how many points each needs.

use c2z_field::Field;
use c2z_prime::lanes::LANES;

use crate::Failure;
use crate::factors::Outline;
use crate::grid::Grid;
use crate::layout::Task;
use crate::packed::PackedPolynomial;
use crate::sample_field::SampleField;
use crate::sampler::Sampler;
use crate::support::Support;

/// Cuts the support of each outline's numerator down to its degree in each variable, and in the weighted
/// variables together. Each of these degrees takes one line.
pub(crate) fn measure(
    sampler: &mut Sampler<'_>,
    sampling: &mut SampleField,
    factors: &[PackedPolynomial],
    outlines: &[Outline],
    supports: &mut [Support],
) -> Result<(), Failure> {
    let (axes, field) = (sampling.axes(), sampling.field());
    let highest = supports.iter().map(|support| support.total).max().unwrap_or(0);
    let points_on_lines = axes as f64 * f64::from(highest + 1);
    if Support::simplex(axes, highest).size() <= 2.0 * points_on_lines {
        return Ok(());
    }
    // The weighted axes are a group of their own only if there are several, and others besides.
    let weighted =
        Some(sampler.scaling.weighted_axes()).filter(|group| (2..axes as u32).contains(&group.count_ones()));
    let group_line = weighted.map(|group| (group.trailing_zeros() as usize, group));
    for (axis, group) in group_line.into_iter().chain((0..axes).map(|axis| (axis, 0))) {
        // The other axes of the group move along with this one.
        let moves = |other: usize| other != axis && other < 64 && group >> other & 1 == 1;
        let slopes: Vec<_> = (0..axes).map(|other| if moves(other) { sampling.draw() } else { 0 }).collect();
        let placement =
            |x: Vec<u64>| x.iter().zip(&slopes).map(|(y, b)| field.add(y, &field.mul(b, &x[axis]))).collect();
        let on_the_line = |support: &Support| {
            let degrees = (0..axes).map(|other| if other == axis { support.degrees[axis] } else { 0 });
            Support { degrees: degrees.collect(), ..Support::simplex(0, support.total) }
        };
        let restricted: Vec<_> = supports.iter().map(on_the_line).collect();
        let tasks = outlines.iter().zip(&restricted).enumerate().map(|(index, (outline, support))| Task {
            output: outline.output,
            powers: &outline.powers,
            support,
            total: support.total,
            lane_group: index / LANES,
            mine: true,
        });
        let grid = Grid { stage: "samples for degrees", factors, controls: 0, placement: &placement };
        let found = grid.interpolate(sampler, sampling, &tasks.collect::<Vec<_>>())?;
        for (support, coefficients) in supports.iter_mut().zip(found.into_iter().flatten()) {
            // The coefficients come from the highest power down.
            let degree = coefficients.iter().skip_while(|c| **c == 0).skip(1).count() as u32;
            support.degrees[axis] = degree;
            if group != 0 {
                (support.group, support.grouped) = (group, degree);
                (0..axes).filter(|other| moves(*other)).for_each(|other| support.degrees[other] = degree);
            }
        }
    }
    Ok(())
}
