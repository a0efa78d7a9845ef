//! Turning samples of the outputs into samples of their numerators.

use c2z_field::Field;
use c2z_prime::lanes::Lanes;
use smallvec::SmallVec;

use crate::finite::Lanewise;
use crate::packed::PackedPolynomial;
use crate::packed::Powers;
use crate::polynomial::Polynomial;

/// The powers of the factors that some outputs have, modulo one prime. A table holds their inverses.
pub(crate) struct Multipliers {
    lanes: Lanewise,
    factors: Vec<FactorPowers>,
}

struct FactorPowers {
    /// `None` if no output has it.
    polynomial: Option<Polynomial<u64>>,
    /// The highest power in a denominator, and in a numerator.
    below: i32,
    above: i32,
    /// The place of power zero in a table.
    origin: i32,
}

impl Multipliers {
    pub fn new<'a>(
        lanes: Lanewise,
        factors: &[PackedPolynomial],
        powers: impl Iterator<Item = &'a Powers>,
    ) -> Self {
        let mut ranges = vec![(0, 0); factors.len()];
        for &(factor, exponent) in powers.flatten() {
            let (below, above) = &mut ranges[factor as usize];
            (*below, *above) = ((-exponent).max(*below), exponent.max(*above));
        }
        let mut length = 0;
        let factor = |(factor, (below, above)): (&PackedPolynomial, (i32, i32))| {
            let polynomial = (below + above > 0).then(|| factor.modulo(lanes.field()));
            length += polynomial.as_ref().map_or(0, |_| below + 1 + above);
            FactorPowers { polynomial, below, above, origin: length - 1 - above }
        };
        Self { lanes, factors: factors.iter().zip(ranges).map(factor).collect() }
    }

    /// The table for up to sixteen points, and a bit for each point at which it would divide by zero.
    pub fn table(&self, points: &[Vec<u64>]) -> (Vec<Lanes>, u16) {
        let (lanes, field) = (&self.lanes, self.lanes.field());
        let (mut table, mut spoiled) = (Vec::new(), 0);
        for FactorPowers { polynomial, below, above, origin } in &self.factors {
            let Some(polynomial) = polynomial else { continue };
            let mut values: Vec<_> = points.iter().map(|point| polynomial.evaluate(field, point)).collect();
            table.resize((origin + 1 + above) as usize, lanes.splat(1));
            for (count, step) in [(*below, -1), (*above, 1)].into_iter().filter(|(count, _)| *count > 0) {
                if step == 1 {
                    spoiled |= (0..)
                        .zip(&values)
                        .fold(0, |mask, (lane, value)| mask | u16::from(*value == 0) << lane);
                    field.invert_all(&mut values);
                }
                let base =
                    Lanes(std::array::from_fn(|lane| values.get(lane).map_or(0, |x| lanes.encode(*x))));
                for place in (0..count).map(|power| origin + power * step) {
                    table[(place + step) as usize] = lanes.product(&base, &table, &[place as u32]);
                }
            }
        }
        (table, spoiled)
    }

    /// The entries of a table whose product removes `powers` from a value.
    pub fn places(&self, powers: &Powers) -> SmallVec<[u32; 32]> {
        powers
            .iter()
            .map(|&(factor, exponent)| (self.factors[factor as usize].origin + exponent) as u32)
            .collect()
    }
}
