//! The table at a `d` where the equations are singular, as the limit of the general one.

use c2z_algebra::{Error, Result};
use c2z_rational::Rationals;

use super::Reduction;
use crate::attempt::Attempt;
use crate::integral::Target;
use crate::record::{Recording, record_scalars};
use crate::scalars::Exact;
use crate::solve::Solution;

impl Reduction<'_> {
    /// Puts the value of `d` into coefficients that were found for a free one. They are recorded and solved
    /// again, which brings them to lowest terms.
    pub(super) fn limit_in_dimension(
        &self,
        attempt: &mut Attempt<'_>,
        targets: &[Target],
        recording: &Recording,
        general: &Solution,
    ) -> Result<Solution> {
        let (values, general_values) = (attempt.values, attempt.values.with_free_dimension());
        let field = Exact::new(Rationals, general_values.of_free(&self.project.externals.symbols));
        let coefficients = general.functions.elements(&field, 0..recording.program.outputs());
        let pole_in = |output: usize| {
            let has_it = |terms: &Vec<_>| terms.iter().any(|&(_, other)| other as usize == output);
            let target = &targets[recording.rules.iter().position(has_it).unwrap_or(0)].name;
            let dimension = values.dimension().map(ToString::to_string).unwrap_or_default();
            Error::Invalid(format!(
                "the reduction is singular at d = {dimension}: the rule for {target} has a pole there"
            ))
        };
        let program =
            record_scalars(&coefficients, &general_values.of_free(values), &mut attempt.random, pole_in)?;
        self.solve(&program, values, false)
    }
}
