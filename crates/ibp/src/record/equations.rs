//! The solution of equations that a user has written, recorded.

use c2z_algebra::Result;
use c2z_algebra::control::Control;
use c2z_field::Random;
use c2z_rational::Rational;

use super::lu::SparseRow;
use super::stages::{RowSum, solve_system};
use super::tracer::{Traced, Tracer};
use super::{Outputs, RuleTerm};
use crate::scalars::{Arithmetic, Point, Scalar, pole_at_random_point};
use crate::solve::Program;

/// A square system. Its integrals are numbers that rise with their complexity.
pub(crate) struct SquareSystem<'a> {
    pub equations: Vec<Vec<(u32, &'a Scalar)>>,
    /// Both are sorted. Any other integral cancels.
    pub unknowns: Vec<u32>,
    pub masters: Vec<u32>,
}

impl SquareSystem<'_> {
    /// The program, and the rule of each target in positions among the masters.
    pub fn record(
        &self,
        targets: &[u32],
        values: &[Option<Rational>],
        random: &mut Random,
        control: &Control,
    ) -> Result<(Program, Vec<Vec<RuleTerm>>)> {
        let mut tracer = Tracer::new(values, &[], &Point::random_wide(values.len(), random))
            .ok_or_else(pole_at_random_point)?;
        let units: Vec<SparseRow> =
            (0..self.masters.len() as u32).map(|master| vec![(master, Traced::ONE)]).collect();
        let (mut rows, mut right_sides) = (Vec::new(), Vec::new());
        for equation in &self.equations {
            let (mut row, mut right_side) = (SparseRow::new(), Vec::new());
            for (integral, coefficient) in equation {
                let value = tracer.scalar(coefficient).ok_or_else(pole_at_random_point)?;
                row.extend(
                    self.unknowns
                        .binary_search(integral)
                        .ok()
                        .filter(|_| !value.is_zero())
                        .map(|column| (column as u32, value)),
                );
                right_side.extend(
                    self.masters.binary_search(integral).map(|master| (tracer.neg(value), &units[master])),
                );
            }
            row.sort_unstable_by_key(|&(column, _)| column);
            rows.push(row);
            right_sides.push(right_side);
        }
        let wanted =
            targets.iter().filter_map(|target| Some(self.unknowns.binary_search(target).ok()? as u32));
        let solved =
            solve_system(&mut tracer, rows, right_sides, wanted, &mut RowSum::new(units.len()), control)?;
        let mut outputs = Outputs::default();
        let rule = |target: &u32| {
            let row = self.unknowns.binary_search(target).map(|column| &solved[column]);
            let row = row.or_else(|_| self.masters.binary_search(target).map(|master| &units[master]));
            row.into_iter().flatten().rev().map(|&(master, value)| (master, outputs.of(value))).collect()
        };
        let rules = targets.iter().map(rule).collect();
        Ok((tracer.builder.finish(&outputs.values)?, rules))
    }
}
