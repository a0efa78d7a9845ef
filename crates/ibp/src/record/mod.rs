//! Recording the learnt elimination as a straight-line program, whose inputs are `d` and the invariants and
//! whose outputs are the coefficients of the table.
//!
//! The `tracer` is an arithmetic that writes itself down. In it, `stages` solves the systems from the bottom up, each
//! by an `lu` factorisation, and `basis_change` brings in the preferred masters. For a few targets the
//! upper ones are solved `transposed`. `expansion` turns a program into one for series, and `equations` records a user's own system.

mod basis_change;
mod equations;
mod expansion;
mod lu;
mod stages;
mod tracer;
mod transposed;

use basis_change::BasisChange;
use c2z_field::Field;
use c2z_field::Random;
use c2z_rational::Rational;
pub(crate) use equations::SquareSystem;
pub(crate) use expansion::{Powers, expand};
use lu::SparseRow;
use rustc_hash::FxHashMap;
use stages::{RowSum, Solved, solve_stage};
use tracer::{Traced, Tracer};
use transposed::Weights;

use super::identities::{Expander, Identities, Scope};
use super::integral::{IntegralKey, Sum, Target};
use super::learn::Stage;
use super::preferred::Master;
use super::scalars::{Arithmetic, Point, Scalar, pole_at_random_point};
use super::solve::{Program, Value};
use super::tuning::{TERMS_OF_AN_EQUATION, TRANSPOSED_SHARE};
use crate::log::log;
use c2z_algebra::control::Control;
use c2z_algebra::{Error, Result};

/// The position of a master in [`Recording::masters`], and the output that is its coefficient.
pub(crate) type RuleTerm = (u32, u32);

/// A table whose coefficients are the outputs of a program.
pub(crate) struct Recording {
    pub program: Program,
    /// The masters that occur, simplest first.
    pub masters: Vec<Master>,
    /// The preferred masters that are zero, or depend on those before them.
    pub skipped: Vec<Master>,
    /// For each target its terms, the most complex master first.
    pub rules: Vec<Vec<RuleTerm>>,
}

/// What is to be recorded.
pub(crate) struct Recorder<'a> {
    pub identities: &'a Identities<'a>,
    /// From the top down. The last one relates the masters of the others.
    pub stages: &'a [Stage],
    /// Further stages that reduce just the preferred masters, or none.
    pub stages_of_preferred: &'a [Stage],
    pub targets: &'a [Target],
    pub preferred: &'a [Master],
    /// The value of each symbol that has one.
    pub values: &'a [Option<Rational>],
    /// The positions of the symbols that are to be the last inputs.
    pub last_inputs: &'a [usize],
}

/// The integrals that rules are written in, the preferred masters that are none of those, and the rules.
struct Rows {
    basis: Vec<Master>,
    skipped: Vec<Master>,
    targets: Vec<SparseRow>,
}

/// The outputs of a program. Equal coefficients share one.
#[derive(Default)]
struct Outputs {
    values: Vec<Value>,
    numbers: FxHashMap<Value, u32>,
}

impl Outputs {
    fn of(&mut self, coefficient: Traced) -> u32 {
        *self.numbers.entry(coefficient.value).or_insert_with(|| {
            self.values.push(coefficient.value);
            self.values.len() as u32 - 1
        })
    }
}

impl<'a> Recorder<'a> {
    pub fn record(&self, random: &mut Random, control: &Control) -> Result<Recording> {
        let mut expander = self.expander(random)?;
        let rows = self.rows(&mut expander, control)?;
        rows.compiled(expander.arithmetic)
    }

    /// The rules of the sums and of each stage, each in the integrals that the stages after it reduce, and last those of
    /// the recorder's own targets. It returns the left sides of the stages' rules too.
    pub fn record_layers(
        &self,
        sums: &[Target],
        random: &mut Random,
        control: &Control,
    ) -> Result<(Recording, Vec<Vec<IntegralKey>>)> {
        let mut expander = self.expander(random)?;
        let Rows { mut basis, skipped, targets: last } = self.rows(&mut expander, control)?;
        let (mut positions, mut targets, mut left_sides) = (FxHashMap::default(), Vec::new(), Vec::new());
        let mut position = |key: IntegralKey| {
            *positions.entry(key).or_insert_with(|| {
                basis.push(Master::Integral(key));
                basis.len() as u32 - 1
            })
        };
        for sum in sums {
            let mut row: FxHashMap<u32, Traced> = FxHashMap::default();
            for (key, factor) in self.traced(&mut expander.arithmetic, &sum.terms, sum.name.to_string())? {
                if self.identities.is_nonzero(key.sector()) {
                    let entry = row.entry(position(key)).or_insert(Traced::ZERO);
                    *entry = expander.arithmetic.add_product(*entry, factor, Traced::ONE);
                }
            }
            targets.push(row.into_iter().collect());
        }
        for stage in &self.stages[..self.stages.len() - 1] {
            let mut known = stage.masters.clone();
            for equation in &stage.equations {
                let terms = expander.terms(equation, Scope::All)?.into_iter();
                known.extend(terms.map(|(key, _)| key).filter(|key| !stage.scope.has(key.sector())));
            }
            known.sort_by_cached_key(|key| (key.family, key.indices));
            known.dedup();
            let units = units(&known);
            let mut solved =
                solve_stage(&mut expander, stage, &units, &units, &mut RowSum::new(known.len()), control)?;
            let reduced: Vec<_> =
                stage.wanted.iter().copied().filter(|key| !stage.masters.contains(key)).collect();
            for row in reduced.iter().map(|key| solved.remove(key).unwrap_or_default()) {
                targets
                    .push(row.into_iter().map(|(at, value)| (position(known[at as usize]), value)).collect());
            }
            left_sides.push(reduced);
        }
        targets.extend(last);
        Ok((Rows { basis, skipped, targets }.compiled(expander.arithmetic)?, left_sides))
    }

    fn expander(&self, random: &mut Random) -> Result<Expander<'a, Tracer>> {
        let point = Point::random_wide(self.values.len(), random);
        let mut tracer =
            Tracer::new(self.values, self.last_inputs, &point).ok_or_else(pole_at_random_point)?;
        tracer.as_first_format = self.identities.as_first_format;
        Ok(Expander::new(self.identities, tracer))
    }

    fn traced(&self, tracer: &mut Tracer, terms: &Sum, name: String) -> Result<Vec<(IntegralKey, Traced)>> {
        let term = |(key, coefficient): &(IntegralKey, Scalar)| {
            Some((
                *key,
                if self.identities.field().is_one(coefficient) {
                    Traced::ONE
                } else {
                    tracer.scalar(coefficient)?
                },
            ))
        };
        let pole =
            || Error::Invalid(format!("a coefficient of {name} has a pole at the values that are set"));
        terms.iter().map(term).collect::<Option<_>>().ok_or_else(pole)
    }

    fn rows(&self, expander: &mut Expander<'_, Tracer>, control: &Control) -> Result<Rows> {
        let (project, tracer) = (self.identities.project, &mut expander.arithmetic);
        let found = &self.stages.last().ok_or_else(pole_at_random_point)?.masters;
        let mut sums = Vec::new();
        for master in self.preferred {
            let name = format!("the preferred master {}", project.master_name(master));
            sums.push(self.traced(tracer, &master.terms(self.identities.field()), name)?);
        }
        for target in self.targets {
            sums.push(self.traced(tracer, &target.terms, target.name.to_string())?);
        }
        let sum = &mut RowSum::new(found.len() + self.preferred.len());
        let transposed = self.stages_to_transpose(found, sums.len());
        let starts_from_preferred = transposed == 0 && !self.stages_of_preferred.is_empty();
        let later = if starts_from_preferred { sums.split_off(self.preferred.len()) } else { Vec::new() };
        let mut rows = if starts_from_preferred {
            rows_from_the_bottom(expander, self.stages_of_preferred, &units(found), sums, sum, control)?
        } else {
            let (upper, lower) = self.stages.split_at(transposed);
            let sums = sums_below(expander, upper, lower, sums, control)?;
            rows_from_the_bottom(expander, lower, &units(found), sums, sum, control)?
        };
        let (tracer, mut change) = (&mut expander.arithmetic, BasisChange::new(found.len()));
        let (mut basis, mut skipped) =
            (Vec::from_iter(found.iter().copied().map(Master::Integral)), Vec::new());
        for (master, row) in self.preferred.iter().zip(rows.drain(..self.preferred.len())) {
            let list = if change.prefer(tracer, sum, &row) { &mut basis } else { &mut skipped };
            list.push(master.clone());
        }
        let targets = if starts_from_preferred {
            let masters = found.iter().copied().zip(change.into_rows()).collect();
            rows_from_the_bottom(expander, self.stages, &masters, later, sum, control)?
        } else {
            rows.iter().map(|row| change.apply(tracer, sum, row)).collect()
        };
        Ok(Rows { basis, skipped, targets })
    }

    /// How many stages are solved from the top. Each equation carries all the sums on the way down, and the masters
    /// below its sector on the way up. Low sectors have few of those, so the two ways may meet in the middle.
    fn stages_to_transpose(&self, masters: &[IntegralKey], sums: usize) -> usize {
        if self.identities.as_first_format {
            return 0;
        }
        let below = |stage: &Stage| match stage.scope {
            Scope::Sector(sector) => {
                masters.iter().filter(|master| master.sector().mask & !sector.mask == 0).count().max(1)
            }
            Scope::All => masters.len() / 4,
        };
        // The relations among the masters come last, and are always solved from the bottom.
        let stages = &self.stages[..self.stages.len() - 1];
        let (mut transposed, mut cost, mut best) = (0, 0.0, (0.0, 0));
        for layer in stages.chunk_by(|a, b| a.shares_layer_with(b, self.identities)) {
            let up: usize = layer.iter().map(|stage| stage.equations.len() * below(stage)).sum();
            let down: usize = layer.iter().map(|stage| stage.equations.len() * sums).sum();
            cost += down as f64 - TRANSPOSED_SHARE * up as f64;
            transposed += layer.len();
            let lines = |stage: &Stage| stage.wanted.first().map_or(0, |key| key.sector().size);
            let next = stages[transposed..].iter().take_while(|stage| lines(stage) + 1 >= lines(&layer[0]));
            let meeting: usize = next.map(|stage| stage.wanted.len() * below(stage) * sums).sum();
            let total = cost + meeting as f64 / TERMS_OF_AN_EQUATION;
            if total < best.0 {
                best = (total, transposed);
            }
        }
        best.1
    }
}

type TracedSum = Vec<(IntegralKey, Traced)>;

/// What the stages `upper` make of `sums`, in the integrals that the stages `lower` reduce.
fn sums_below(
    expander: &mut Expander<'_, Tracer>,
    upper: &[Stage],
    lower: &[Stage],
    sums: Vec<TracedSum>,
    control: &Control,
) -> Result<Vec<TracedSum>> {
    if upper.is_empty() {
        return Ok(sums);
    }
    let (mut weights, mut below, sum) =
        (Weights::default(), vec![TracedSum::new(); sums.len()], &mut RowSum::new(sums.len()));
    sums.into_iter().zip(0..).for_each(|(terms, number)| weights.add(vec![(number, Traced::ONE)], terms));
    for (done, stage) in upper.iter().enumerate() {
        control.report("stages recorded", done as u64, Some(upper.len() as u64))?;
        weights.pass_through(expander, stage, sum, control)?;
    }
    // Any other integral cancels against what the lower stages leave. The last stage has no sector of its own.
    let of_lower = lower[..lower.len() - 1].iter().flat_map(|stage| &stage.wanted);
    for key in upper.iter().flat_map(|stage| &stage.masters).chain(of_lower) {
        let own = weights.take(&mut expander.arithmetic, sum, key);
        own.into_iter().for_each(|(number, weight)| below[number as usize].push((*key, weight)));
    }
    Ok(below)
}

/// First the masters of the sectors are written in the independent ones, whose rows are `masters`, and then all else.
fn rows_from_the_bottom(
    expander: &mut Expander<'_, Tracer>,
    stages: &[Stage],
    masters: &Solved,
    sums: Vec<TracedSum>,
    sum: &mut RowSum,
    control: &Control,
) -> Result<Vec<SparseRow>> {
    let (relations, stages) = stages.split_last().ok_or_else(pole_at_random_point)?;
    let mut solved = Solved::default();
    let sector_masters = solve_stage(expander, relations, masters, &solved, sum, control)?;
    for (done, stage) in stages.iter().rev().enumerate() {
        control.report("stages recorded", done as u64, Some(stages.len() as u64))?;
        let rows = solve_stage(expander, stage, &sector_masters, &solved, sum, control)?;
        solved.extend(rows);
    }
    let known =
        |(key, factor): &(IntegralKey, Traced)| Some((*factor, solved.get(key).or(sector_masters.get(key))?));
    Ok(sums.iter().map(|terms| sum.of(&mut expander.arithmetic, terms.iter().filter_map(known))).collect())
}

/// Each of `keys` as the row that has only its own position.
fn units(keys: &[IntegralKey]) -> Solved {
    keys.iter().zip(0..).map(|(key, position)| (*key, vec![(position, Traced::ONE)])).collect()
}

impl Rows {
    /// The table lists only the masters that occur.
    fn compiled(self, tracer: Tracer) -> Result<Recording> {
        let Self { basis, skipped, targets } = self;
        let mut used: Vec<_> = targets.iter().flatten().map(|&(master, _)| master).collect();
        used.sort_unstable();
        used.dedup();
        used.sort_by_key(|&master| basis[master as usize].order());
        let positions: FxHashMap<u32, u32> = used.iter().copied().zip(0..).collect();
        let mut outputs = Outputs::default();
        let rule = |mut row: SparseRow| {
            row.sort_by_key(|(master, _)| std::cmp::Reverse(positions[master]));
            row.into_iter()
                .map(|(master, coefficient)| (positions[&master], outputs.of(coefficient)))
                .collect()
        };
        let rules = targets.into_iter().map(rule).collect();
        let masters = used.into_iter().map(|master| basis[master as usize].clone()).collect();
        log!(1, "outputs {}", outputs.values.len());
        Ok(Recording { program: tracer.builder.finish(&outputs.values)?, masters, skipped, rules })
    }
}

/// A program for `scalars` with some of their symbols set. `pole_in` has the error for one that has a pole there.
pub(crate) fn record_scalars(
    scalars: &[Scalar],
    values: &[Option<Rational>],
    random: &mut Random,
    pole_in: impl Fn(usize) -> Error,
) -> Result<Program> {
    let mut tracer = Tracer::new(values, &[], &Point::random_wide(values.len(), random))
        .ok_or_else(pole_at_random_point)?;
    let outputs = scalars
        .iter()
        .enumerate()
        .map(|(i, scalar)| Ok(tracer.scalar(scalar).ok_or_else(|| pole_in(i))?.value));
    let outputs = outputs.collect::<Result<Vec<_>>>()?;
    tracer.builder.finish(&outputs)
}
