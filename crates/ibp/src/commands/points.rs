//! Many numerical tables from one learning.

use c2z_algebra::{Error, Result};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, reduce};

use super::Reduction;
use crate::input::{Place, Placed};
use crate::integral::Target;
use crate::output::Coefficients;
use crate::project::number;
use crate::{Options, Points, Project, Sums, Table};

impl Project {
    /// One table for each point, exact or modulo the prime of `points`.
    ///
    /// ```
    /// use c2z::ibp::{Family, Integral, Kinematics, Options, Points, Project};
    ///
    /// let tadpole = Family::new("T", ["k"]).propagator("k", "m2");
    /// let project = Project::new(&Kinematics::default().invariant("m2", 2), &[tadpole])?;
    /// let (targets, points) = (project.each_alone(&[Integral::new("T", [2])]), Points::parse("d=5 m2=1")?.modulo(101));
    /// let tables = project.reduce_at(&targets, &points, &Options::new())?;
    /// // That is 3/2.
    /// assert_eq!(tables[0].rules().next().unwrap().1[0].1, "52");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn reduce_at(&self, sums: &Sums, points: &Points, options: &Options) -> Result<Vec<Table>> {
        let options = &Options { set_by_points: points.symbols.clone(), ..options.clone() };
        let (targets, positions) = (self.sum_targets(sums)?, self.positions_of(points, options)?);
        let field = points.prime.map(PrimeField::new).transpose()?;
        let asked = points
            .rows
            .iter()
            .map(|row| format!("{:?}", row.value.iter().map(ToString::to_string).collect::<Vec<_>>()));
        let reduction = Reduction::new(self, options)?
            .with_checkpoint(targets.iter().map(|target| target.name.to_string()).chain(asked))?;
        let tables = reduction.attempt(&reduction.region(&targets), |attempt| {
            let learnt = reduction.learn(attempt, &targets)?;
            let recording = reduction.record_for_points(attempt, &learnt, &positions)?;
            reduction.check_program(attempt, &learnt, &recording, attempt.values, &positions)?;
            let residues = field.map(|field| {
                Ok::<_, Error>(
                    recording
                        .program
                        .evaluate_all(field, &residues(points, &field, recording.program.inputs())?),
                )
            });
            let (mut residues, mut tables) = (residues.transpose()?.map(Vec::into_iter), Vec::new());
            for (done, Placed { value: row, .. }) in (0..).zip(&points.rows) {
                options.control.report("points", done, Some(points.len() as u64))?;
                let values = attempt.values.with(&positions, row);
                let found = match &mut residues {
                    Some(residues) => {
                        residues.next().flatten().map(|outputs| (Coefficients::Residues(outputs), 1))
                    }
                    None => match reduction.coefficients(
                        attempt,
                        &recording.program.with_last_inputs(row),
                        &values,
                    ) {
                        Err(Error::Invalid(_) | Error::CheckFailed(_)) => None,
                        found => Some(found?),
                    },
                };
                let table = |(coefficients, samples)| {
                    Ok::<_, Error>(Table {
                        samples,
                        ..reduction.written(&targets, &recording, coefficients, &values)?
                    })
                };
                tables.push(found.map(table).transpose()?);
            }
            Ok(tables)
        })?;
        let or_alone = |(table, row): (Option<Table>, &Placed<Vec<Rational>>)| {
            table.map_or_else(
                || {
                    self.at_special_point(&targets, points, &row.value, options)
                        .map_err(|error| row.place.locate(error))
                },
                Ok,
            )
        };
        tables.into_iter().zip(&points.rows).map(or_alone).collect()
    }

    /// Of the symbols that `points` set.
    fn positions_of(&self, points: &Points, options: &Options) -> Result<Vec<usize>> {
        let Some(first) = points.rows.first() else {
            return Err(Error::Invalid("there is no point".to_owned()));
        };
        if options.layered {
            return Err(Error::Invalid("numerical tables are short, and do not come in layers".to_owned()));
        }
        let (values, mut positions) = (self.values(options)?, Vec::new());
        for name in &points.symbols {
            let position = self.position_of(name).map_err(|error| first.place.locate(error))?;
            if values[position].is_some() || positions.contains(&position) || self.is_replaced(position) {
                return Err(first.place.error(format_args!("`{name}` is set twice")));
            }
            positions.push(position);
        }
        if let Some(row) = points.rows.iter().find(|row| row.value.len() != positions.len()) {
            return Err(row.place.error(format_args!("expected {} values", positions.len())));
        }
        let is_open = |&position: &usize| {
            values[position].is_none() && !positions.contains(&position) && !self.is_replaced(position)
        };
        match (0..values.len()).find(is_open).filter(|_| points.prime.is_some()) {
            Some(open) => Err(first
                .place
                .error(format_args!("modulo a prime, `{}` needs a value too", self.externals.symbols[open]))),
            None => Ok(positions),
        }
    }

    /// A divisor of the program vanishes here. The table may be finite all the same, which equations of its own show.
    fn at_special_point(
        &self,
        targets: &[Target],
        points: &Points,
        row: &[Rational],
        options: &Options,
    ) -> Result<Table> {
        let own = Options { checkpoint: None, set_by_points: Vec::new(), ..options.clone() };
        let own = points.symbols.iter().zip(row).fold(own, |own, (name, value)| own.set(name, value.clone()));
        let table = self.table_of(
            targets,
            &Options { partial_fractions: own.partial_fractions && points.prime.is_none(), ..own },
        )?;
        let Some(field) = points.prime.map(PrimeField::new).transpose()? else { return Ok(table) };
        let residue = |text: String| reduce(&number(&text, &Place::default()).ok()?, &field);
        let residues =
            table.coefficients.texts(&table.symbols).into_iter().map(residue).collect::<Option<_>>();
        let pole = || Error::Invalid(format!("a coefficient has a pole here, modulo {}", field.modulus()));
        Ok(Table { coefficients: Coefficients::Residues(residues.ok_or_else(pole)?), ..table })
    }
}

/// The inputs of the program at each point. The symbols that were replaced come first, and are never read.
fn residues(points: &Points, field: &PrimeField, inputs: usize) -> Result<Vec<Vec<u64>>> {
    let of_row = |Placed { value, place }: &Placed<Vec<Rational>>| {
        let row: Option<_> = (value.len()..inputs)
            .map(|_| Some(1))
            .chain(value.iter().map(|number| reduce(number, field)))
            .collect();
        row.ok_or_else(|| place.error(format_args!("a value has the denominator {}", field.modulus())))
    };
    points.rows.iter().map(of_row).collect()
}
