//! What ties a checkpoint to its reduction.

use std::sync::Arc;

use c2z_algebra::Result;

use super::Reduction;
use crate::Basis;
use crate::learn::Journal;
use crate::solve::Checkpoint;

impl Reduction<'_> {
    /// Opens the checkpoint before any work, so that a foreign one is refused at once. `asked` tells
    /// what the command is for.
    pub fn with_checkpoint(mut self, asked: impl Iterator<Item = String>) -> Result<Self> {
        let (project, options) = (self.project, &self.options);
        let Some(folder) = &options.checkpoint else { return Ok(self) };
        // The digest of this text is stored, so its spelling is a part of the format.
        let mut input = format!("{} {} {}", options.method as u8, options.symmetries, options.seed);
        for (name, value) in project.externals.symbols.iter().zip(project.values(options)?.iter()) {
            input += &format!(" {name}={}", value.as_ref().map(ToString::to_string).unwrap_or_default());
        }
        input.extend(asked.map(|name| format!(" {name}")));
        input.extend(options.preferred.names().map(|master| format!(" prefer {master}")));
        let terms = options.preferred.combinations.iter().flatten();
        input.extend(terms.map(|(integral, coefficient)| format!(" {integral}*{}", coefficient.value)));
        input.extend((options.basis != Basis::Numerators).then(|| format!(" basis {}", options.basis as u8)));
        input.extend(options.expand.map(|order| format!(" expand {order}")));
        input.extend(options.layered.then_some(" layered"));
        let checkpoint = Checkpoint::open(folder, &input)?;
        if !checkpoint.has_first_format() {
            self.options.journal = Some(Arc::new(Journal::open(folder, project.digest())?));
        }
        self.options.as_first_format = checkpoint.has_first_format();
        Ok(Self { checkpoint: Some(checkpoint), ..self })
    }
}
