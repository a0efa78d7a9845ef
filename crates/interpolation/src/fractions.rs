//! The outputs along one line, as fractions in one variable.

use c2z_field::univariate::Univariate;
use c2z_prime::lanes::{LANES, Lanes};
use rayon::prelude::*;

use crate::newton::{Newton, side_by_side};
use crate::sample_field::{Line, SampleField, limit_special_points};
use crate::sampler::Sampler;
use crate::tuning::MOST_POINTS_ON_A_LINE;
use crate::{Failure, Outlook};

/// A fraction in lowest terms.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    /// The coefficients as lanes hold them, up to a constant factor.
    pub numerator: Vec<u32>,
    /// Monic.
    pub denominator: Vec<u64>,
}

impl Fraction {
    /// The number of points that decide it.
    pub fn unknowns(&self) -> usize {
        self.numerator.len() + self.denominator.len() - 1
    }
}

/// The outputs of `outlook` on `line`. It starts with enough points for so many unknowns, and takes more for
/// the outputs that need them.
pub(crate) fn on_line(
    sampler: &mut Sampler<'_>,
    sampling: &SampleField,
    line: &Line,
    outlook: Outlook<'_>,
    unknowns: usize,
) -> Result<Vec<Fraction>, Failure> {
    let (field, stride) = (sampling.field(), sampler.black_box.stride());
    let spare = if sampling.is_small() { 2 } else { 1 };
    let mut found = vec![None; outlook.outputs.len()];
    let mut open: Vec<(usize, Vec<u32>)> = (0..found.len()).map(|index| (index, Vec::new())).collect();
    let (mut nodes, mut tried, mut length) = (Vec::new(), 0, unknowns + spare);
    while !open.is_empty() {
        if length > MOST_POINTS_ON_A_LINE {
            return Err(Failure::TooLarge);
        }
        let outputs: Vec<_> = open.iter().map(|(index, _)| outlook.outputs[*index]).collect();
        while nodes.len() < length {
            let count = (length - nodes.len()).next_multiple_of(stride.min(LANES));
            let new: Vec<_> = (tried..tried + count).map(|index| sampling.node(0, index)).collect();
            let points: Vec<_> = new.iter().map(|t| line.at(&field, *t)).collect();
            // While more lines follow, the black box should keep all their outputs in view.
            let view = if outlook.batches > 0 { outlook.outputs } else { &outputs };
            let batches: Vec<_> =
                points.chunks(LANES).map(|x| sampler.batch(sampling, x, outputs.clone())).collect();
            let outlook = Outlook { outputs: view, batches: outlook.batches + batches.len() };
            for (answer, new) in sampler.black_box.evaluate(&batches, outlook)?.iter().zip(new.chunks(LANES))
            {
                nodes.extend(answer.good_lanes(new.len()).map(|lane| new[lane]));
                for ((_, values), lanes) in open.iter_mut().zip(&answer.values) {
                    values.reserve(length.saturating_sub(values.len()));
                    values.extend(answer.good_lanes(new.len()).map(|lane| lanes.0[lane]));
                }
            }
            tried += count;
            limit_special_points(tried - nodes.len(), nodes.len())?;
        }
        let newton = Newton::new(sampling, &nodes);
        let fit_block = |block: &[(usize, Vec<u32>)]| {
            let values = side_by_side(block.iter().map(|(_, values)| &values[..]), nodes.len());
            fit(sampling, &newton, values, block.len(), spare)
        };
        let fits: Vec<_> = open.par_chunks(LANES).with_min_len(8).map(fit_block).collect();
        open.iter().zip(fits.into_iter().flatten()).for_each(|((index, _), fit)| found[*index] = fit);
        open.retain(|(index, _)| found[*index].is_none());
        length = nodes.len() + stride.max(nodes.len() / 4);
    }
    Ok(found.into_iter().flatten().collect())
}

/// For each of `count` lanes, the fraction that takes `values` with `spare` of them left over.
///
/// Euclid's algorithm runs on the interpolant and the vanishing polynomial, without divisions and so in step
/// for all lanes. Each remainder is one degree lower than the last, until the numerator comes up.
fn fit(
    sampling: &SampleField,
    newton: &Newton,
    mut values: Vec<Lanes>,
    count: usize,
    spare: usize,
) -> Vec<Option<Fraction>> {
    let lanes = &sampling.lanes;
    let mut differences = values.clone();
    lanes.apply(&newton.steps[0], &values, &mut differences);
    lanes.apply(&newton.steps[1], &differences, &mut values);
    let (mut r0, mut r1): (Vec<_>, _) = (newton.vanishing.iter().map(|c| lanes.splat(*c)).collect(), values);
    let (mut t0, mut t1) = (Vec::new(), vec![lanes.splat(1)]);
    let (mut found, mut open) = (vec![None; count], u16::MAX >> (LANES - count));
    while r1.len() >= spare {
        let lead = r1[r1.len() - 1];
        let ended = r1.iter().rev().take(spare).fold(open, |mask, c| mask & c.zeros());
        for lane in (0..count).filter(|lane| ended >> lane & 1 == 1) {
            let length = r1.iter().rposition(|c| c.0[lane] != 0).map_or(0, |last| last + 1);
            let denominator = Univariate(lanes.field()).monic(t1.iter().map(|c| c.0[lane].into()).collect());
            let numerator = r1[..length].iter().map(|c| c.0[lane]).collect();
            found[lane] = (length > 0 || t1.len() == 1).then_some(Fraction { numerator, denominator });
        }
        open &= !lead.zeros();
        if open == 0 {
            break;
        }
        t0.resize(t1.len() + 1, Lanes::default());
        for shift in [1, 0] {
            let top = lanes.neg(&r0.pop().expect("r0 is longer than r1"));
            lanes.mix(&mut r0, &lead, &r1, &top, shift);
            lanes.mix(&mut t0, &lead, &t1, &top, shift);
        }
        (r0, r1, t0, t1) = (r1, r0, t1, t0);
    }
    found
}
