//! The table of some integrals, or of sums of them.

use c2z_algebra::Result;

use super::Reduction;
use crate::integral::Target;
use crate::solve::Program;
use crate::{Integral, Options, Project, Sums, Table};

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
        self.table_of(&self.targets(targets)?, options)
    }

    /// Writes each sum as a sum of masters, and never finds the rules of its single integrals.
    ///
    /// ```
    /// use c2z::ibp::{Family, Kinematics, Options, Project};
    ///
    /// let tadpole = Family::new("T", ["k"]).propagator("k", "m2");
    /// let project = Project::new(&Kinematics::default().invariant("m2", 2), &[tadpole])?;
    /// let sums = project.parse_sums("{amplitude -> 2*m2*T[2] + (3-d)*T[1]}")?;
    /// let table = project.reduce_sums(&sums, &Options::new())?;
    /// assert_eq!(table.rules().next().unwrap().1[0].1, "1");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn reduce_sums(&self, sums: &Sums, options: &Options) -> Result<Table> {
        self.table_of(&self.sum_targets(sums)?, options)
    }

    pub(crate) fn table_of(&self, targets: &[Target], options: &Options) -> Result<Table> {
        let reduction = Reduction::new(self, options)?
            .with_checkpoint(targets.iter().map(|target| target.name.to_string()))?;
        reduction.attempt(&reduction.region(targets), |attempt| {
            let parts = reduction.parts_by_dimension(targets, attempt.values);
            let learnt = reduction.learn(attempt, &parts.targets)?;
            Ok(parts.added_up(reduction.table(attempt, &learnt)?))
        })
    }

    /// The program that [`Project::reduce`] samples, for benchmarks.
    #[doc(hidden)]
    pub fn program(&self, targets: &[Integral], options: &Options) -> Result<Program> {
        let (targets, reduction) = (self.targets(targets)?, Reduction::new(self, options)?);
        reduction.attempt(&reduction.region(&targets), |attempt| {
            let learnt = reduction.learn(attempt, &targets)?;
            Ok(reduction.record(attempt, &learnt)?.0.program)
        })
    }
}
