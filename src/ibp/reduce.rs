//! What can be asked of a project.

use std::collections::BTreeSet;
use std::time::Instant;

use c2z_rational::Rational;
use rustc_hash::FxHashSet;

use super::family::Externals;
use super::identities::{FamilyRules, Module};
use super::integral::{FamilyId, Key, Sector};
use super::learn::{Failure, Stage};
use super::plan::{Plan, attempt, free};
use super::record::{Record, record_scalars};
use super::scalars::{Exact, Point};
use super::solve::{Checkpoint, Program, Settings, Solution, solve};
use super::trace::trace;
use super::{Integral, Options, Project, System, Table, system};
use crate::parallel::with_threads;
use crate::{Error, Field, Rationals, Result, Ring, Vector};

/// The module whose syzygies are the vector fields that raise no propagator power in a sector.
///
/// Entry `i·m + j` of a syzygy multiplies `q_j·∂/∂l_i`, where `l_i` are the loop momenta and `q_j` all `m`
/// independent momenta, those of the loops first. One more entry follows for each line of the sector.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SectorModule {
    /// Polynomials in the propagators, over the invariants that are not set.
    pub ring: Ring<Exact>,
    /// The generators. They have one component for each line of the sector.
    pub generators: Vec<Vector<Exact>>,
    /// What each generator stands for, such as `p1.d/dl2` or `z3`.
    pub labels: Vec<String>,
}

impl Project {
    /// Writes each target as a sum of masters. A target that repeats gets one rule.
    ///
    /// The table is checked at a fresh prime and point, so it is right with a very high probability.
    ///
    /// ```
    /// use c2z::ibp::{Family, Integral, Kinematics, Options, Project};
    ///
    /// let tadpole = Family::new("T", ["k"]).propagator("k", "m2");
    /// let project = Project::new(&Kinematics::default().invariant("m2", 2), &[tadpole])?;
    /// let table = project.reduce(&[Integral::new("T", [2])], &Options::new())?;
    /// assert_eq!(table.masters(), [Integral::new("T", [1])]);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn reduce(&self, targets: &[Integral], options: &Options) -> Result<Table> {
        let start = Instant::now();
        let (targets, preferred) = (self.keys(targets)?, self.keys(&options.preferred)?);
        let all = [&targets[..], &preferred].concat();
        let checkpoint = self.checkpoint(&targets, options)?;
        with_threads(options.threads, || {
            attempt(self, &all.iter().map(|key| key.family).collect(), options, |plan| {
                let stages = plan.stages(&all)?;
                let (record, solution) =
                    self.coefficients(plan, &stages, &targets, &preferred, options, checkpoint.as_ref())?;
                trace!(1, "checked");
                Ok(Table {
                    symbols: free(&self.externals.symbols, plan.values),
                    targets: targets.iter().map(|key| self.integral(key)).collect(),
                    masters: record.masters.iter().map(|key| self.integral(key)).collect(),
                    rules: record
                        .rules
                        .into_iter()
                        .map(|terms| {
                            terms
                                .into_iter()
                                .filter(|term| !solution.functions.is_zero(term.1 as usize))
                                .collect()
                        })
                        .collect(),
                    functions: solution.functions,
                    equations: system::size(&plan.context(), &stages, &all)?,
                    samples: solution.samples,
                    time: start.elapsed(),
                })
            })
        })
    }

    /// The program that [`Project::reduce`] samples, for benchmarks.
    #[doc(hidden)]
    pub fn program(&self, targets: &[Integral], options: &Options) -> Result<Program> {
        let keys = self.keys(targets)?;
        attempt(self, &keys.iter().map(|key| key.family).collect(), options, |plan| {
            let stages = plan.stages(&keys)?;
            Ok(plan.record(&stages, &keys, &[], plan.values)?.program)
        })
    }

    /// Opens the checkpoint before any work, so that a foreign one is refused at once. It compares the
    /// identities themselves with its first sample.
    fn checkpoint(&self, targets: &[Key], options: &Options) -> Result<Option<Checkpoint>> {
        let Some(folder) = &options.checkpoint else { return Ok(None) };
        let values = self.values(options)?.into_iter().map(|value| value.map(|value| value.to_string()));
        let symbols = self.externals.symbols.iter().zip(values);
        let mut input = format!("{} {} {}", options.method as u8, options.symmetries, options.seed);
        input.extend(symbols.map(|(name, value)| format!(" {name}={}", value.unwrap_or_default())));
        input.extend(targets.iter().map(|key| format!(" {}", self.integral(key))));
        input.extend(options.preferred.iter().map(|master| format!(" prefer {master}")));
        Checkpoint::open(folder, &input).map(Some)
    }

    /// Records, solves and checks.
    fn coefficients(
        &self,
        plan: &mut Plan<'_>,
        stages: &[Stage],
        targets: &[Key],
        preferred: &[Key],
        options: &Options,
        checkpoint: Option<&Checkpoint>,
    ) -> Result<(Record, Solution), Failure> {
        let run = |program: &Program, values: &[Option<Rational>], checkpoint| {
            let weights = free(&self.externals.dimensions, values);
            solve(
                program,
                &Settings { weights, seed: options.seed, checkpoint, control: options.control.clone() },
            )
        };
        // The equations or the preferred masters may be dependent at the d that is set, though the table is
        // finite. The limit tells.
        let (all, invariants) = (plan.values, [&[None], &plan.values[1..]].concat());
        let (record, values) = match plan.record(stages, targets, preferred, all) {
            Err(Error::CheckFailed(_) | Error::Invalid(_)) if all[0].is_some() => {
                (plan.record(stages, targets, preferred, &invariants)?, &invariants[..])
            }
            record => (record?, all),
        };
        let solution = run(&record.program, values, checkpoint)?;
        plan.check(stages, values, &record, &solution.functions)?;
        let Some(dimension) = all[0].as_ref().filter(|_| values != all) else {
            return Ok((record, solution));
        };

        let field = Exact::new(Rationals, free(&self.externals.symbols, values));
        let scalars = solution.functions.elements(&field, 0..record.outputs);
        let program = record_scalars(&scalars, &free(all, values), &mut plan.random)?.map_err(|output| {
            let rule =
                record.rules.iter().position(|terms| terms.iter().any(|term| term.1 as usize == output));
            let target = self.integral(&targets[rule.unwrap_or(0)]);
            Error::Invalid(format!(
                "the reduction is singular at d = {dimension}: the rule for {target} has a pole there"
            ))
        })?;
        let limit = run(&program, all, None)?;
        Ok((record, Solution { samples: solution.samples + limit.samples, ..limit }))
    }

    /// The masters of all families, simplest first. Those that `options` prefers are among them.
    ///
    /// ```
    /// use c2z::ibp::{Options, Project};
    ///
    /// let masters = Project::load("examples/families/dbox")?.masters(&Options::new())?;
    /// assert_eq!(masters.len(), 8);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn masters(&self, options: &Options) -> Result<Vec<Integral>> {
        let preferred = self.keys(&options.preferred)?;
        let families: BTreeSet<_> = (0..self.topologies.len()).map(|family| FamilyId(family as u8)).collect();
        let masters = with_threads(options.threads, || {
            attempt(self, &families, options, |plan| {
                let found = plan.masters.independent.clone();
                let stages = plan.stages(&[&found[..], &preferred].concat())?;
                let invariants = [&[None], &plan.values[1..]].concat();
                Ok(plan.record(&stages, &found, &preferred, &invariants)?.masters)
            })
        })?;
        Ok(masters.iter().map(|key| self.integral(key)).collect())
    }

    /// Independent equations that reduce `targets`, and no others. Symmetries are substituted, so one appears
    /// as an equation only if it is solved for a target.
    ///
    /// ```
    /// use c2z::ibp::{Options, Project};
    ///
    /// let project = Project::load("examples/families/box1l")?;
    /// let system = project.system(&project.parse_integrals("box1l[2,0,0,0]")?, &Options::new())?;
    /// assert_eq!(system.equations.len(), 1);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn system(&self, targets: &[Integral], options: &Options) -> Result<System> {
        let keys = self.keys(&[targets, &options.preferred].concat())?;
        let Externals { field, symbols, .. } = &self.externals;
        with_threads(options.threads, || {
            attempt(self, &keys.iter().map(|key| key.family).collect(), options, |plan| {
                let stages = plan.stages(&keys)?;
                let mut equations: Vec<_> =
                    stages.iter().rev().flat_map(|stage| stage.equations.clone()).collect();
                let context = plan.context();
                // The relations among masters may repeat what the sectors have.
                if stages.last().is_some_and(|relations| !relations.equations.is_empty()) {
                    equations =
                        context.needed(equations, &context.mix(keys.iter().copied(), &mut plan.random))?;
                }
                let equations =
                    system::expand(&context, &Point::fixing(field, symbols, plan.values), &equations, &keys)?;
                let text = |(key, coefficient): &(Key, _)| (self.integral(key), field.format(coefficient));
                Ok(System {
                    equations: equations.iter().map(|terms| terms.iter().map(text).collect()).collect(),
                })
            })
        })
    }

    /// The module of a sector of `family`, by default of its first top sector. Bit `j − 1` of `sector` stands
    /// for propagator `j`.
    ///
    /// ```
    /// use c2z::ibp::{Options, Project};
    ///
    /// let module = Project::load("examples/families/box1l")?.module("box1l", Some(0b0101), &Options::new())?;
    /// let syzygies = module.ring.syzygies(&module.generators)?;
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn module(&self, family: &str, sector: Option<u32>, options: &Options) -> Result<SectorModule> {
        let (family, symbols, values) =
            (self.family(family)?, &self.externals.symbols, self.values(options)?);
        let topology = self.topology(family);
        let sector = Sector::new(family, sector.unwrap_or(topology.top_sectors[0]));
        if sector.mask == 0 || !topology.allows(sector.mask) {
            let (mask, tops) = (sector.mask, &topology.top_sectors);
            return Err(Error::Invalid(format!(
                "sector {mask} is empty or outside the `top_level_sectors` {tops:?}"
            )));
        }
        let field = Exact::new(Rationals, free(&symbols[1..], &values[1..]));
        let rules = FamilyRules::new(self, family, &Point::fixing(&field, symbols, &values))?;
        let ring = Module::ring(field, topology.geometry.size())?;
        let generators = Module::new(&rules, sector).generators(&ring, |c, line| vec![(c.clone(), line)])?;
        let loops = &topology.momenta[..topology.geometry.loops];
        let operators =
            loops.iter().flat_map(|l| topology.momenta.iter().map(move |q| format!("{q}.d/d{l}")));
        let labels = operators.chain(sector.lines().map(|line| ring.variables()[line].clone())).collect();
        Ok(SectorModule { ring, generators, labels })
    }

    /// Each integral once, in the order of its first mention.
    fn keys(&self, integrals: &[Integral]) -> Result<Vec<Key>> {
        let mut keys = integrals.iter().map(|integral| self.key(integral)).collect::<Result<Vec<_>>>()?;
        let mut seen = FxHashSet::default();
        keys.retain(|key| seen.insert(*key));
        Ok(keys)
    }
}
