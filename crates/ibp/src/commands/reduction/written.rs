//! From a recording and its coefficients to the table that the caller sees.

use c2z_algebra::Result;
use c2z_field::Field;

use super::Reduction;
use crate::integral::Target;
use crate::output::{Coefficients, EPSILON};
use crate::preferred::Master;
use crate::project::SymbolValues;
use crate::record::Recording;
use crate::scalars::{Arithmetic, Point};
use crate::{Basis, Table};

impl Reduction<'_> {
    /// The table without its counts. Terms that are zero go, and so do those on relations.
    pub fn written(
        &self,
        targets: &[Target],
        recording: &Recording,
        mut coefficients: Coefficients,
        values: &SymbolValues,
    ) -> Result<Table> {
        let project = self.project;
        let mut symbols = values.of_free(&project.externals.symbols);
        if self.options.expand.is_some() {
            symbols[0] = EPSILON.to_owned();
        }
        let mixed_denominators = match (&coefficients, self.options.basis) {
            (Coefficients::Functions(functions), Basis::Factorised) if values.dimension().is_none() => {
                functions.inseparable_denominators(&symbols, 0)
            }
            _ => Vec::new(),
        };
        if self.options.partial_fractions {
            coefficients = coefficients.in_partial_fractions(&symbols, &self.options.control)?;
        }
        let kept: Vec<_> = (0..recording.masters.len() as u32)
            .filter(|&at| !recording.masters[at as usize].is_relation())
            .collect();
        let term = |&(master, output): &(u32, u32)| {
            Some((kept.binary_search(&master).ok()? as u32, output)).filter(|_| !coefficients.is_zero(output))
        };
        let masters = || kept.iter().map(|&at| &recording.masters[at as usize]);
        let is_asked_for =
            |name: &crate::Integral| self.options.preferred.names().any(|asked| asked == *name);
        let mut skipped: Vec<_> =
            project.master_names(&recording.skipped).into_iter().filter(is_asked_for).collect();
        // The choice of a basis may name a preferred master again.
        skipped.retain(|name| !masters().any(|master| project.master_name(master) == *name));
        Ok(Table {
            symbols,
            targets: targets.iter().map(|target| target.name.clone()).collect(),
            masters: masters().map(|master| project.master_name(master)).collect(),
            master_roots: masters().map(|master| self.radicands(master, values)).collect::<Result<_>>()?,
            skipped,
            families: project.families().map(str::to_owned).collect(),
            rules: recording.rules.iter().map(|terms| terms.iter().filter_map(term).collect()).collect(),
            coefficients,
            mixed_denominators,
            time: self.start.elapsed(),
            ..Table::empty()
        })
    }

    /// What stands under the square roots of a master, at these values.
    pub fn radicands(&self, master: &Master, values: &SymbolValues) -> Result<Vec<String>> {
        let externals = &self.project.externals;
        let at_values = |radicand| {
            let value = (&Point::fixing(&externals.field, &externals.symbols, values)).scalar(radicand);
            value.filter(|value| !externals.field.is_zero(value)).map(|value| externals.field.format(&value))
        };
        master
            .roots()
            .iter()
            .map(at_values)
            .collect::<Option<_>>()
            .ok_or_else(|| self.project.pole_of(master))
    }
}
