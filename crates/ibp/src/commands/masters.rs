//! The list of masters.

use c2z_algebra::Result;

use super::Reduction;
use crate::{Integral, Options, Project};

impl Project {
    /// The masters of all families, simplest first. Those that `options` prefers are among them, unless
    /// they are zero or depend on earlier ones.
    ///
    /// ```
    /// use c2z::ibp::{Options, Project};
    ///
    /// # std::env::set_current_dir("../..").unwrap();
    /// let masters = Project::load("examples/families/dbox")?.masters(&Options::new())?;
    /// assert_eq!(masters.len(), 8);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn masters(&self, options: &Options) -> Result<Vec<Integral>> {
        let reduction = Reduction::new(self, options)?;
        let masters = reduction
            .attempt(&reduction.region(&[]).and_all_families(self), |attempt| reduction.basis(attempt))?;
        Ok(self.master_names(&masters))
    }
}
