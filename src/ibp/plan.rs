//! One attempt at a reduction: the masters, the equations for the targets, and the checks of the table.

use std::collections::BTreeSet;

use c2z_field::Random;
use c2z_function::interpolation::Functions;
use c2z_rational::Rational;

use super::identities::{Identities, sectors};
use super::integral::{FamilyId, Key};
use super::learn::{Combination, Context, Descent, Failure, Masters, SectorMasters, Stage, Syzygies};
use super::record::{Job, Record};
use super::scalars::{Numbers, Point, unlucky};
use super::trace::trace;
use super::{Method, Options, Project};
use crate::{Error, Field, Result};

/// The level of seeds at which the search for masters starts, and the last at which it may start again.
const LEVELS: std::ops::RangeInclusive<u32> = 2..=4;
/// A random point is unlucky less than once in a hundred times.
const ATTEMPTS: usize = 3;

pub(super) struct Plan<'a> {
    pub identities: &'a Identities<'a>,
    options: &'a Options,
    /// The value of each symbol that is set.
    pub values: &'a [Option<Rational>],
    level: u32,
    pub masters: Masters,
    pub random: Random,
}

/// Finds the masters of `families` and hands them to `work`. It starts again at another point if a check
/// fails, and with a wider search for masters if an integral stays unreduced.
pub(super) fn attempt<T>(
    project: &Project,
    families: &BTreeSet<FamilyId>,
    options: &Options,
    work: impl Fn(&mut Plan<'_>) -> Result<T, Failure>,
) -> Result<T> {
    let (values, externals) = (project.values(options)?, &project.externals);
    let generic = vec![None; values.len()];
    // Identities hold for generic d only, so d stays free until the equations are chosen.
    let invariants = [&[None], &values[1..]].concat();
    let [special, general] =
        [&invariants, &generic].map(|values| Point::fixing(&externals.field, &externals.symbols, values));
    let mut random = Random::new(options.seed);
    let sectors = sectors(project, families, &special, options, &mut random)?;
    let identities = Identities::new(project, &sectors, &special)?;
    let reference =
        (invariants != generic).then(|| Identities::new(project, &sectors, &general)).transpose()?;
    trace!(1, "sectors {} unique {}", sectors.len(), identities.unique.len());

    let (mut level, mut attempts) = (*LEVELS.start(), 1);
    loop {
        let mut random = Random::new(random.word());
        let mut context = |identities| Context::new(identities, level, &options.control, &mut random);
        let (context, reference) = (context(&identities), reference.as_ref().map(context));
        let result = find_masters(&context, reference.as_ref(), &mut random).and_then(|masters| {
            work(&mut Plan { identities: &identities, options, values: &values, level, masters, random })
        });
        match result {
            Ok(result) => return Ok(result),
            Err(Failure::Unreduced(_)) if level < *LEVELS.end() => level += 1,
            Err(Failure::Unreduced(key)) => {
                let integral = project.integral(&key);
                return Err(Error::Limit(format!(
                    "the widest seeds leave {integral}, which is not found to be a master"
                )));
            }
            Err(Failure::Error(Error::CheckFailed(_))) if attempts < ATTEMPTS => attempts += 1,
            Err(Failure::Error(error)) => return Err(error),
        }
    }
}

/// The masters, unless a sector has more or fewer than at the generic point of `reference`. There the general
/// table has a pole or no meaning.
fn find_masters(
    context: &Context<'_>,
    reference: Option<&Context<'_>>,
    random: &mut Random,
) -> Result<Masters, Failure> {
    let special = SectorMasters::find(context)?;
    if let Some(generic) = reference.map(SectorMasters::find).transpose()? {
        let mut counts = context
            .identities
            .unique
            .iter()
            .map(|&sector| (sector, special.of(sector).len(), generic.of(sector).len()));
        if let Some((sector, here, usually)) = counts.find(|(_, here, usually)| here != usually) {
            let corner = context.identities.project.integral(&sector.corner());
            return Err(Error::Invalid(format!(
                "the reduction is singular at the values that are set: the number of masters in the sector of {corner} \
                 is {here} there and {usually} in general; choose other values, or write these into kinematics.yaml \
                 to reduce the special case"
            )).into());
        }
    }
    Masters::find(context, special, random)
}

impl<'a> Plan<'a> {
    pub fn context(&mut self) -> Context<'a> {
        Context::new(self.identities, self.level, &self.options.control, &mut self.random)
    }

    /// The stages that reduce `keys`, from the top down. The last relates the masters of the sectors.
    pub fn stages(&mut self, keys: &[Key]) -> Result<Vec<Stage>, Failure> {
        let context = self.context();
        let mut descent = Descent::new(&context, context.mix(keys.iter().copied(), &mut self.random));
        let masters = &self.masters.of_sectors;
        match self.options.method {
            Method::Auto => descent.choose(masters, Syzygies::for_targets(&context, keys))?,
            Method::Syzygy => descent.choose(masters, Syzygies::Everywhere)?,
            Method::Plain => descent.choose_as_laporta(masters)?,
        }
        descent.relate(&self.masters.relations)?;
        trace!(1, "equations {}", descent.stages.iter().map(|s| s.equations.len()).sum::<usize>());
        if descent.remainder.iter().any(|(key, _)| !self.masters.independent.contains(key)) {
            return Err(Error::CheckFailed(
                "the relations among the masters do not hold at another point".to_owned(),
            )
            .into());
        }
        Ok(descent.stages)
    }

    pub fn record(
        &mut self,
        stages: &[Stage],
        targets: &[Key],
        preferred: &[Key],
        values: &[Option<Rational>],
    ) -> Result<Record> {
        let record = Job { identities: self.identities, stages, targets, preferred, values }
            .record(&mut self.random, &self.options.control)?;
        trace!(1, "operations {}", record.program.operations());
        Ok(record)
    }

    /// Shows at a fresh prime and point that every rule follows from the equations, and that a sample of them
    /// follows from plain identities. Neither the recorded program nor the reconstruction has a part in it.
    pub fn check(
        &mut self,
        stages: &[Stage],
        values: &[Option<Rational>],
        record: &Record,
        functions: &Functions,
    ) -> Result<(), Failure> {
        let mut rules: Vec<_> = (0..record.rules.len()).collect();
        let (context, defect) = self.defect(&rules, values, record, functions)?;
        let mut descent = Descent::new(&context, defect);
        if let Some((relations, stages)) = stages.split_last() {
            stages.iter().try_for_each(|stage| descent.follow(stage.scope, &stage.equations))?;
            descent.relate(&relations.equations)?;
        }
        descent.expect_zero("the table does not follow from its equations")?;
        if self.options.cross_checks == 0 {
            return Ok(());
        }
        rules.sort_by_cached_key(|_| self.random.word());
        rules.truncate(self.options.cross_checks);
        let (context, defect) = self.defect(&rules, values, record, functions)?;
        let mut descent = Descent::new(&context, defect);
        descent.choose(&self.masters.of_sectors, Syzygies::Nowhere)?;
        descent.relate(&self.masters.relations)?;
        Ok(descent.expect_zero("the table does not follow from plain identities")?)
    }

    /// A fresh point, and there a random combination of the left sides minus the right sides of some rules.
    fn defect(
        &mut self,
        rules: &[usize],
        values: &[Option<Rational>],
        record: &Record,
        functions: &Functions,
    ) -> Result<(Context<'a>, Combination)> {
        let mut context = self.context();
        let field = context.point.field;
        if let Some(dimension) = &values[0] {
            context.point.values[0] = field.number(dimension).ok_or_else(unlucky)?;
        }
        let outputs = functions.values(&field, &free(&context.point.values, values));
        let mut defect = context.mix(rules.iter().map(|&rule| record.targets[rule]), &mut self.random);
        let mut sums = vec![0; record.masters.len()];
        for (&rule, (_, weight)) in rules.iter().zip(&defect) {
            for (master, output) in &record.rules[rule] {
                let coefficient = outputs[*output as usize].ok_or_else(unlucky)?;
                sums[*master as usize] = field.sub(&sums[*master as usize], &field.mul(weight, &coefficient));
            }
        }
        defect.extend(record.masters.iter().copied().zip(sums));
        Ok((context, defect))
    }
}

/// The items of the symbols that have no value.
pub(super) fn free<T: Clone>(items: &[T], values: &[Option<Rational>]) -> Vec<T> {
    items.iter().zip(values).filter(|(_, value)| value.is_none()).map(|(item, _)| item.clone()).collect()
}
