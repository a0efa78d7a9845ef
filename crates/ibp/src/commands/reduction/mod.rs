//! The way from some targets to their table: learn, record, solve, check.

mod checkpoint;
mod dimensions;
mod layers;
mod limit;
mod written;

use std::time::Instant;

use c2z_algebra::parallel::with_threads;
use c2z_algebra::{Error, Result};
use c2z_field::Field;
use c2z_prime::PrimeField;

use super::basis::chosen_masters;
use super::system::count_equations;
use crate::attempt::{Attempt, with_retries};
use crate::check::{Claim, Coefficients as Values};
use crate::integral::{IntegralKey, Target};
use crate::learn::{LearnError, Stage};
use crate::log::log;
use crate::output::{Coefficients, EPSILON};
use crate::preferred::{Master, with_integrals_of};
use crate::project::SymbolValues;
use crate::record::{Recorder, Recording, expand};
use crate::sectors::Region;
use crate::solve::{Checkpoint, Program, Settings, Solution, solve};
use crate::tuning::TARGETS_FOR_EACH_PREFERRED;
use crate::{Options, Project, Table};

/// One command, with its input checked.
pub(crate) struct Reduction<'a> {
    pub project: &'a Project,
    options: Options,
    /// The relations, and then the masters that the caller prefers.
    preferred: Vec<Master>,
    checkpoint: Option<Checkpoint>,
    start: Instant,
}

/// The equations of some targets.
pub(crate) struct Learnt<'t> {
    pub targets: &'t [Target],
    /// With those that the choice of a basis adds.
    pub preferred: Vec<Master>,
    pub stages: Vec<Stage>,
    /// Those of the preferred masters alone, if they are worth having.
    stages_of_preferred: Vec<Stage>,
    /// All that are reduced: the change to preferred masters needs those, too.
    integrals: Vec<IntegralKey>,
}

impl<'a> Reduction<'a> {
    pub fn new(project: &'a Project, options: &Options) -> Result<Self> {
        let mut preferred = Vec::new();
        for relation in &options.relations {
            preferred.push(Master::Combination {
                number: Master::RELATION,
                terms: project.combination(relation)?.0,
                roots: Vec::new(),
            });
        }
        preferred.extend(project.checked_masters(&options.preferred)?);
        if options.expand.is_some()
            && (project.values(options)?.dimension().is_some()
                || options.set_by_points.iter().any(|name| name == "d"))
        {
            return Err(Error::Invalid("an expansion around d = 4 needs `d` free".to_owned()));
        }
        if options.expand.is_some() && project.position_of(EPSILON).is_ok() {
            return Err(Error::Invalid(
                "an expansion needs the name `eps`, which an invariant has".to_owned(),
            ));
        }
        if options.expand.is_some() && options.layered {
            let message = "an expansion cannot be layered, since later poles would need its higher terms";
            return Err(Error::Invalid(message.to_owned()));
        }
        Ok(Self { project, options: options.clone(), preferred, checkpoint: None, start: Instant::now() })
    }

    /// The sectors that `targets` and the preferred masters reach.
    pub fn region(&self, targets: &[Target]) -> Region {
        Region::around(self.project, &with_integrals_of(&keys_of(targets), &self.preferred))
    }

    pub fn attempt<T: Send>(
        &self,
        region: &Region,
        work: impl Fn(&mut Attempt<'_>) -> Result<T, LearnError> + Sync,
    ) -> Result<T> {
        with_threads(self.options.threads, || with_retries(self.project, region, &self.options, &work))
    }

    pub fn preference(&self, attempt: &mut Attempt<'_>) -> Result<Vec<Master>, LearnError> {
        Ok(self
            .preferred
            .iter()
            .cloned()
            .chain(chosen_masters(attempt)?.into_iter().map(Master::Integral))
            .collect())
    }

    pub fn learn<'t>(
        &self,
        attempt: &mut Attempt<'_>,
        targets: &'t [Target],
    ) -> Result<Learnt<'t>, LearnError> {
        let preferred = self.preference(attempt)?;
        self.learn_in(attempt, targets, preferred)
    }

    pub fn learn_in<'t>(
        &self,
        attempt: &mut Attempt<'_>,
        targets: &'t [Target],
        preferred: Vec<Master>,
    ) -> Result<Learnt<'t>, LearnError> {
        let integrals = with_integrals_of(&keys_of(targets), &preferred);
        let (stages, of_preferred) = (attempt.learn(&integrals)?, with_integrals_of(&[], &preferred));
        // With fewer free symbols, homogeneity may leave a single variable, and so few samples.
        let is_worth_it = attempt.values.iter().filter(|value| value.is_none()).count() > 2
            && targets.len() >= TARGETS_FOR_EACH_PREFERRED * of_preferred.len()
            && of_preferred.iter().any(|key| !attempt.masters.independent.contains(key))
            && !self.options.as_first_format;
        let stages_of_preferred = if is_worth_it { attempt.learn(&of_preferred)? } else { Vec::new() };
        Ok(Learnt { targets, preferred, stages, stages_of_preferred, integrals })
    }

    /// The rules of `targets` without their coefficients, which tell the masters that each one needs.
    pub fn outline(&self, attempt: &mut Attempt<'_>, targets: &[Target]) -> Result<Recording, LearnError> {
        let (learnt, values) = (self.learn(attempt, targets)?, attempt.values.with_free_dimension());
        Ok(attempt.record(&attempt.recorder(&learnt.stages, targets, &learnt.preferred, &values))?)
    }

    /// All masters. Writing those that were found in the preferred ones shows which of them stay.
    pub fn basis(&self, attempt: &mut Attempt<'_>) -> Result<Vec<Master>, LearnError> {
        let found = self.each_alone(&attempt.masters.independent);
        Ok(self
            .outline(attempt, &found)?
            .masters
            .into_iter()
            .filter(|master| !master.is_relation())
            .collect())
    }

    pub fn each_alone(&self, keys: &[IntegralKey]) -> Vec<Target> {
        let one = self.project.externals.field.one();
        keys.iter()
            .map(|key| Target { name: self.project.integral(key), terms: vec![(*key, one.clone())] })
            .collect()
    }

    pub fn table(&self, attempt: &mut Attempt<'_>, learnt: &Learnt<'_>) -> Result<Table, LearnError> {
        if self.options.layered {
            return self.layers(attempt, learnt);
        }
        let (recording, values) = self.record(attempt, learnt)?;
        self.solved(attempt, learnt, &recording, &values)
    }

    /// The program, and the values that it has built in.
    ///
    /// The equations or the preferred masters may be dependent at a `d` that is set, though the table is finite
    /// there. Then `d` stays free, and the limit is taken afterwards.
    pub fn record(
        &self,
        attempt: &mut Attempt<'_>,
        learnt: &Learnt<'_>,
    ) -> Result<(Recording, SymbolValues)> {
        let (values, general) = (attempt.values.clone(), attempt.values.with_free_dimension());
        let mut record = |values| {
            let recorder = attempt.recorder(&learnt.stages, learnt.targets, &learnt.preferred, values);
            attempt.record(&Recorder { stages_of_preferred: &learnt.stages_of_preferred, ..recorder })
        };
        match record(&values) {
            recording if values.dimension().is_none() => Ok((recording?, values)),
            Ok(special) if special.skipped.is_empty() => Ok((special, values)),
            special @ (Ok(_) | Err(Error::CheckFailed(_) | Error::Invalid(_))) => {
                let recording = record(&general)?;
                let skips_alike = |special: &Recording| {
                    self.project.master_names(&special.skipped)
                        == self.project.master_names(&recording.skipped)
                };
                Ok(special.ok().filter(skips_alike).map_or((recording, general), |special| (special, values)))
            }
            Err(error) => Err(error),
        }
    }

    /// The table of a recording that has these `values` built in.
    pub fn solved(
        &self,
        attempt: &mut Attempt<'_>,
        learnt: &Learnt<'_>,
        recording: &Recording,
        values: &SymbolValues,
    ) -> Result<Table, LearnError> {
        let equations = count_equations(&attempt.at_a_fresh_point(), &learnt.stages, &learnt.integrals)?;
        if self.options.expand.is_some() {
            self.check_program(attempt, learnt, recording, values, &[])?;
            let (coefficients, samples) = self.coefficients(attempt, &recording.program, values)?;
            return Ok(Table {
                equations,
                samples,
                ..self.written(learnt.targets, recording, coefficients, values)?
            });
        }
        let mut solution = self.solve(&recording.program, values, true)?;
        let functions = |field: &PrimeField, point: &[u64]| solution.functions.values(field, point);
        let claim = self.claim(learnt.targets, recording, values, &functions);
        attempt.check(&learnt.stages, &claim)?;
        if values != attempt.values {
            let limit = self.limit_in_dimension(attempt, learnt.targets, recording, &solution)?;
            claim.verify_limit(attempt.values, &limit.functions, &mut attempt.random)?;
            solution = Solution { samples: solution.samples + limit.samples, ..limit };
        }
        log!(1, "checked");
        let (samples, coefficients) = (solution.samples, Coefficients::Functions(solution.functions));
        Ok(Table {
            equations,
            samples,
            ..self.written(learnt.targets, recording, coefficients, attempt.values)?
        })
    }

    fn claim<'c>(
        &'c self,
        targets: &'c [Target],
        recording: &'c Recording,
        values: &'c SymbolValues,
        functions: &'c Values<'c>,
    ) -> Claim<'c> {
        Claim {
            project: self.project,
            values,
            targets,
            masters: &recording.masters,
            rules: &recording.rules,
            functions,
        }
    }

    /// Checks the rules with the program's own outputs, where those will not be reconstructed as they are.
    pub fn check_program(
        &self,
        attempt: &mut Attempt<'_>,
        learnt: &Learnt<'_>,
        recording: &Recording,
        values: &SymbolValues,
        last_inputs: &[usize],
    ) -> Result<(), LearnError> {
        let free = values.of_free(&Vec::from_iter(0..values.len()));
        let functions = |field: &PrimeField, point: &[u64]| {
            let mut inputs: Vec<_> = free.iter().zip(point).collect();
            inputs.sort_by_key(|(symbol, _)| last_inputs.iter().position(|last| last == *symbol));
            let outputs = recording
                .program
                .evaluate(field, &inputs.into_iter().map(|(_, value)| *value).collect::<Vec<_>>());
            outputs.map_or(vec![None; recording.program.outputs()], |outputs| {
                outputs.into_iter().map(Some).collect()
            })
        };
        attempt.check(&learnt.stages, &self.claim(learnt.targets, recording, values, &functions))
    }

    /// The outputs of `program` or their expansions, and the number of samples that they took.
    pub fn coefficients(
        &self,
        attempt: &mut Attempt<'_>,
        program: &Program,
        values: &SymbolValues,
    ) -> Result<(Coefficients, u64)> {
        let Some(order) = self.options.expand else {
            let Solution { functions, samples } = self.solve(program, values, true)?;
            return Ok((Coefficients::Functions(functions), samples));
        };
        attempt.options.control.report("expanding", 0, None)?;
        let (program, powers) = expand(program, order, &mut attempt.random)?;
        let invariants = values.with(&[0], &[4.into()]);
        let Solution { functions, samples } = self.solve(&program, &invariants, true)?;
        Ok((
            Coefficients::series(&functions, &invariants.of_free(&self.project.externals.symbols), &powers),
            samples,
        ))
    }

    pub fn solve(&self, program: &Program, values: &SymbolValues, keeps_samples: bool) -> Result<Solution> {
        let (weights, checkpoint) = (
            values.of_free(&self.project.externals.dimensions),
            self.checkpoint.as_ref().filter(|_| keeps_samples),
        );
        solve(
            program,
            &Settings { weights, seed: self.options.seed, checkpoint, control: self.options.control.clone() },
        )
    }

    /// The program whose last inputs are the symbols at these positions.
    pub fn record_for_points(
        &self,
        attempt: &mut Attempt<'_>,
        learnt: &Learnt<'_>,
        last_inputs: &[usize],
    ) -> Result<Recording> {
        attempt.record(&Recorder {
            last_inputs,
            ..attempt.recorder(&learnt.stages, learnt.targets, &learnt.preferred, attempt.values)
        })
    }
}

fn keys_of(targets: &[Target]) -> Vec<IntegralKey> {
    targets.iter().flat_map(|target| &target.terms).map(|(key, _)| *key).collect()
}
