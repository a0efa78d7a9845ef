//! One attempt at a reduction, and when to make another.
//!
//! An attempt finds the masters at a random point. A command then asks it to learn the equations of some
//! integrals, to record their solution, and to have the result checked.

use c2z_algebra::{Error, Result};
use c2z_field::Random;

use super::check::{Claim, Draw};
use super::identities::Identities;
use super::integral::{IntegralKey, Target};
use super::learn::{LearnError, Masters, NumericIdentities, SectorMasters, Stage, SyzygyUse, TopDown};
use super::log::log;
use super::preferred::Master;
use super::project::SymbolValues;
use super::record::{Recorder, Recording};
use super::scalars::Point;
use super::sectors::{Region, Symmetry, classify};
use super::tuning::{ATTEMPTS, MANY_NUMBERS, MASTER_LEVELS};
use super::{Method, Options, Project};

pub(crate) struct Attempt<'a> {
    pub identities: &'a Identities<'a>,
    pub options: &'a Options,
    pub values: &'a SymbolValues,
    /// The level of the search for masters.
    level: u32,
    pub masters: Masters,
    pub random: Random,
}

/// Finds the masters of `region` and hands them to `work`. It starts again at another point if a check fails,
/// and with a wider search for masters if an integral stays unreduced.
pub(crate) fn with_retries<T>(
    project: &Project,
    region: &Region,
    options: &Options,
    work: impl Fn(&mut Attempt<'_>) -> Result<T, LearnError>,
) -> Result<T> {
    if !options.symmetries && project.topologies.len() > project.declared.len() {
        return Err(Error::Invalid(
            "a family with dependent propagators needs the symmetries, which join its parts".to_owned(),
        ));
    }
    let (values, mut random) = (project.values(options)?, Random::new(options.seed));
    let setup = Setup::new(project, region, &values, options, &mut random)?;
    let (mut level, mut attempts) = (*MASTER_LEVELS.start(), 1);
    loop {
        let mut random = Random::new(random.word());
        let result = setup.find_masters(level, options, &mut random).and_then(|masters| {
            work(&mut Attempt {
                identities: &setup.identities,
                options,
                values: &values,
                level,
                masters,
                random,
            })
        });
        match result {
            Ok(result) => return Ok(result),
            Err(LearnError::Unreduced(_)) if level < *MASTER_LEVELS.end() => level += 1,
            Err(LearnError::Unreduced(key)) => {
                let integral = project.integral(&key);
                return Err(Error::Limit(format!(
                    "the widest seeds leave {integral}, which is not found to be a master"
                )));
            }
            Err(LearnError::Other(Error::CheckFailed(_))) if attempts < ATTEMPTS => attempts += 1,
            Err(LearnError::Other(error)) => return Err(error),
        }
    }
}

/// What all attempts share.
struct Setup<'a> {
    /// With the values of the invariants put in. Identities hold for generic `d` only, so that stays free.
    identities: Identities<'a>,
    /// If an invariant is set, those for generic invariants. They show whether its value is singular.
    generic: Option<Identities<'a>>,
    /// If the values make the Gram determinant vanish, the identities without the null products that this brings.
    /// Such values leave fewer masters without being singular, so these stand in for the comparison.
    without_null_products: Option<Identities<'a>>,
}

impl<'a> Setup<'a> {
    fn new(
        project: &'a Project,
        region: &Region,
        values: &SymbolValues,
        options: &Options,
        random: &mut Random,
    ) -> Result<Self> {
        let (field, symbols) = (&project.externals.field, &project.externals.symbols);
        let special = Point::fixing(field, symbols, &values.with_free_dimension());
        let is_finite = |symmetry: &Symmetry| special.matrix(&symmetry.momenta).is_some();
        let point = Point::random_wide(symbols.len(), random);
        let mut region = region.clone();
        region.asked.take_if(|_| options.as_first_format);
        let sectors =
            classify(project, &region, &point, options.symmetries.then_some(&is_finite), &options.control)?;

        let mut identities = Identities::new(project, &sectors, &special)?;
        identities.as_first_format = options.as_first_format;
        log!(1, "sectors {} unique {}", sectors.kinds.len(), identities.unique.len());
        let mut setup = Self { identities, generic: None, without_null_products: None };
        if values.fixes_an_invariant() {
            let generic = Identities::new(project, &sectors, &Point::symbolic(field))?;
            if setup.identities.has_null_products() && !generic.has_null_products() {
                setup.without_null_products =
                    Some(Identities::new(project, &sectors, &special)?.without_null_products());
            }
            setup.generic = Some(generic);
        }
        Ok(setup)
    }

    fn find_masters(
        &self,
        level: u32,
        options: &Options,
        random: &mut Random,
    ) -> Result<Masters, LearnError> {
        let mut at_a_point = |identities| NumericIdentities::new(identities, level, options, random);
        let numeric = at_a_point(&self.identities);
        let of_sectors = SectorMasters::find(&numeric)?;
        if let Some(generic) = &self.generic {
            let generic = SectorMasters::find(&at_a_point(generic))?;
            match &self.without_null_products {
                None => self.refuse_singular_values(&of_sectors, &generic)?,
                Some(other) => {
                    self.refuse_singular_values(&SectorMasters::find(&at_a_point(other))?, &generic)?
                }
            }
        }
        Masters::find(&numeric.with_masters(&of_sectors), of_sectors, random)
    }

    /// Where a sector has more or fewer masters than in general, the general table has a pole or no meaning.
    fn refuse_singular_values(&self, special: &SectorMasters, generic: &SectorMasters) -> Result<()> {
        for &sector in &self.identities.unique {
            let (here, usually) = (special.of(sector).len(), generic.of(sector).len());
            if here != usually {
                let corner = self.identities.project.integral(&sector.corner());
                return Err(Error::Invalid(format!(
                    "the reduction is singular at the values that are set: the number of masters in the sector of \
                     {corner} is {here} there and {usually} in general; choose other values, or write these into \
                     kinematics.yaml to reduce the special case"
                )));
            }
        }
        Ok(())
    }
}

impl<'a> Attempt<'a> {
    pub fn at_a_fresh_point(&mut self) -> NumericIdentities<'a> {
        NumericIdentities::new(self.identities, self.level, self.options, &mut self.random)
            .with_masters(&self.masters.of_sectors)
    }

    /// The stages that reduce `keys`, from the top down. The last relates the masters of the sectors.
    pub fn learn(&mut self, keys: &[IntegralKey]) -> Result<Vec<Stage>, LearnError> {
        let numeric = self.at_a_fresh_point();
        let mut top_down = TopDown::new(&numeric, numeric.random_sum(keys.iter().copied(), &mut self.random));
        top_down.reweighting = self.options.layered.then(|| Random::new(self.random.word()));
        let masters = &self.masters.of_sectors;
        let has_numbers = self.values[1..].iter().flatten().count() >= MANY_NUMBERS
            && !(self.options.as_first_format || self.options.wants_few_equations);
        match self.options.method {
            Method::Auto => {
                top_down.choose_by_sector(masters, SyzygyUse::for_targets(&numeric, keys, has_numbers))?
            }
            Method::Syzygy => top_down.choose_by_sector(masters, SyzygyUse::Everywhere)?,
            Method::Plain => top_down.choose_as_laporta(masters)?,
        }
        top_down.apply_relations(&self.masters.relations)?;
        log!(1, "equations {}", top_down.stages.iter().map(|stage| stage.equations.len()).sum::<usize>());
        if top_down.remainder.iter().any(|(key, _)| !self.masters.independent.contains(key)) {
            let message = "the relations among the masters do not hold at another point";
            return Err(Error::CheckFailed(message.to_owned()).into());
        }
        Ok(top_down.stages)
    }

    /// What records the solution of `stages`. The inputs of its program are the symbols that `values` leaves free.
    pub fn recorder<'r>(
        &self,
        stages: &'r [Stage],
        targets: &'r [Target],
        preferred: &'r [Master],
        values: &'r SymbolValues,
    ) -> Recorder<'r>
    where
        'a: 'r,
    {
        Recorder {
            identities: self.identities,
            stages,
            stages_of_preferred: &[],
            targets,
            preferred,
            values,
            last_inputs: &[],
        }
    }

    pub fn record(&mut self, recorder: &Recorder<'_>) -> Result<Recording> {
        let recording = recorder.record(&mut self.random, &self.options.control)?;
        log!(1, "operations {}", recording.program.operations());
        Ok(recording)
    }

    /// Has `claim` checked at a fresh prime and point, with the equations of `stages` as the certificate. With
    /// cross-checks, a sample of its rules is checked again, with plain identities that are chosen anew.
    pub fn check(&mut self, stages: &[Stage], claim: &Claim<'_>) -> Result<(), LearnError> {
        let mut rules: Vec<_> = (0..claim.rules.len()).collect();
        let (numeric, draw) = self.draw(claim, &rules)?;
        let mut top_down = TopDown::new(&numeric, draw.defect.clone());
        if let Some((relations, stages)) = stages.split_last() {
            top_down.follow(stages)?;
            top_down.apply_relations(&relations.equations)?;
        }
        log!(1, "certificate");
        draw.verify(&top_down.subtracted, &self.options.control)?;
        if self.options.cross_checks == 0 {
            return Ok(());
        }
        rules.sort_by_cached_key(|_| self.random.word());
        rules.truncate(self.options.cross_checks);
        let (numeric, draw) = self.draw(claim, &rules)?;
        let mut top_down = TopDown::new(&numeric, draw.defect.clone());
        top_down.choose_by_sector(&self.masters.of_sectors, SyzygyUse::Nowhere)?;
        top_down.apply_relations(&self.masters.relations)?;
        Ok(draw.verify(&top_down.subtracted, &self.options.control)?)
    }

    /// Some rules at a fresh point, and the identities at the same point.
    fn draw<'c>(&mut self, claim: &Claim<'c>, rules: &[usize]) -> Result<(NumericIdentities<'a>, Draw<'c>)> {
        let mut numeric = self.at_a_fresh_point();
        let draw = claim.draw(numeric.point.field, rules, &mut self.random)?;
        numeric.point.values.clone_from(&draw.point);
        Ok((numeric, draw))
    }
}
