//! What the Feynman parameters show: that a sector is zero, or that two have the same integrals.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use c2z_field::{Field, Random};

use super::family::FamilyAtPoint;
use super::matrices::{self, Matrix, from_fn, total};
use crate::integral::{IntegralKey, Sector};

/// The Symanzik polynomials at some values of the parameters.
struct Symanzik {
    u: u64,
    /// F/U, up to its sign: `Σ xₐ·Dₐ` at the loop momenta where it is stationary.
    ratio: u64,
    /// For each line, the derivatives of log U and of the ratio by its parameter.
    slopes: Vec<(u64, u64)>,
}

impl Symanzik {
    /// `parameters` has lines with their values. The result is `None` where U vanishes.
    fn at(family: &FamilyAtPoint<'_>, parameters: &[(usize, u64)]) -> Option<Self> {
        let (field, loops, momenta) = (&family.field, family.loops, family.momenta());
        let weighted = from_fn(loops, momenta, |i, j| {
            total(field, parameters.iter().map(|(line, x)| field.mul(x, &family.propagators[*line].0[i][j])))
        });
        let (inverse, u) = matrices::invert(field, &from_fn(loops, loops, |i, j| weighted[i][j]))?;
        // Each momentum at the stationary point, in the external ones.
        let stationary = from_fn(momenta, momenta - loops, |i, leg| match inverse.get(i) {
            Some(row) => {
                field.neg(&total(field, (0..loops).map(|k| field.mul(&row[k], &weighted[k][loops + leg]))))
            }
            None => u64::from(i == loops + leg),
        });
        let products = match family.gram.len() {
            0 => vec![vec![0; momenta]; momenta],
            _ => matrices::pull_back(field, &family.gram, &matrices::transpose(&stationary)),
        };
        let contract =
            |a: &Matrix, b: &Matrix| total(field, a.iter().zip(b).map(|(a, b)| field.dot(a, &b[..a.len()])));
        let slopes = parameters.iter().map(|(line, _)| {
            let (quadratic, constant) = &family.propagators[*line];
            (contract(&inverse, quadratic), field.add(constant, &contract(&products, quadratic)))
        });
        let slopes: Vec<_> = slopes.collect();
        let ratio =
            total(field, parameters.iter().zip(&slopes).map(|((_, x), (_, slope))| field.mul(x, slope)));
        Some(Self { u, ratio, slopes })
    }
}

fn random_parameters(family: &FamilyAtPoint<'_>, sector: Sector, random: &mut Random) -> Vec<(usize, u64)> {
    sector.lines().map(|line| (line, random.below(family.field.modulus()))).collect()
}

/// Lee's criterion: some numbers `kₐ` give `Σ kₐ·xₐ·∂G/∂xₐ = G` for `G = U + F`. Each random point gives one
/// linear equation for them, and there are more equations than unknowns.
fn is_scaleless(family: &FamilyAtPoint<'_>, sector: Sector, random: &mut Random) -> bool {
    let (field, unknowns) = (&family.field, usize::from(sector.size));
    let equation = |_| {
        let parameters = random_parameters(family, sector, random);
        let Symanzik { ratio, slopes, .. } = Symanzik::at(family, &parameters)?;
        // Both sides are divided by U.
        let g = field.add(&1, &ratio);
        let entry = |((_, x), (of_log_u, of_ratio)): (&(usize, u64), &(u64, u64))| {
            field.mul(x, &field.add(&field.mul(of_log_u, &g), of_ratio))
        };
        Some(parameters.iter().zip(&slopes).map(entry).chain([g]).collect())
    };
    let mut equations: Matrix = (0..unknowns + 2).filter_map(equation).collect();
    // If U vanishes everywhere, a loop momentum is in no square, and its integral has no scale.
    if equations.len() <= unknowns {
        return equations.is_empty();
    }
    let (rank, _) = matrices::eliminate(field, &mut equations, unknowns);
    equations[rank..].iter().all(|equation| equation[unknowns] == 0)
}

/// One of `integrals` that is not zero by a cut, by declaration, or for want of a scale.
pub(super) fn first_nonzero(
    integrals: impl Iterator<Item = IntegralKey>,
    families: &[FamilyAtPoint<'_>],
    random: &mut Random,
) -> Option<IntegralKey> {
    let from_the_top: BTreeMap<_, _> = integrals.map(|key| (Reverse(key.sector()), key)).collect();
    let mut scaleless: Vec<Sector> = Vec::new();
    for (Reverse(sector), key) in from_the_top {
        let family = &families[sector.family.index()];
        let lies_within = |mask: u32| sector.mask & !mask == 0;
        let is_known_zero = family.topology.cuts & !sector.mask != 0
            || family.topology.zero_sectors.contains(&sector.mask)
            || family.topology.zero_up_to.iter().copied().any(lies_within)
            || scaleless.iter().any(|above| above.family == sector.family && lies_within(above.mask));
        if !is_known_zero {
            if !is_scaleless(family, sector, random) {
                return Some(key);
            }
            scaleless.push(sector);
        }
    }
    None
}

/// Whether U and F of a sector become those of another, if each line is renamed to `partner(line)`.
pub(super) fn have_equal_polynomials(
    [source, target]: [&FamilyAtPoint<'_>; 2],
    sector: Sector,
    partner: impl Fn(usize) -> usize,
    random: &mut Random,
) -> bool {
    let parameters = random_parameters(source, sector, random);
    let renamed: Vec<_> = parameters.iter().map(|&(line, x)| (partner(line), x)).collect();
    let both = Symanzik::at(source, &parameters).zip(Symanzik::at(target, &renamed));
    source.loops == target.loops && both.is_some_and(|(a, b)| (a.u, a.ratio) == (b.u, b.ratio))
}
