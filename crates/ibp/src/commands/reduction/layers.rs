//! A table in layers, each of which reduces what the ones before it leave.

use super::{Learnt, Reduction};
use crate::Table;
use crate::attempt::Attempt;
use crate::integral::Target;
use crate::learn::LearnError;

impl Reduction<'_> {
    /// A layer for the sums, one for the sectors of each size that map to others, one for the rest of that size, and a
    /// last one for the change of masters.
    pub(super) fn layers(&self, attempt: &mut Attempt<'_>, learnt: &Learnt<'_>) -> Result<Table, LearnError> {
        let is_plain = |target: &&Target| matches!(&target.terms[..], [(key, _)] if attempt.identities.is_nonzero(key.sector()) && self.project.integral(key) == target.name);
        let mut targets: Vec<_> = learnt.targets.iter().filter(|target| !is_plain(target)).cloned().collect();
        let last = self.each_alone(learnt.stages.last().map_or(&[], |relations| &relations.wanted));
        let recorder = attempt.recorder(&learnt.stages, &last, &learnt.preferred, attempt.values);
        let (recording, left_sides) =
            recorder.record_layers(&targets, &mut attempt.random, &self.options.control)?;
        let mut ends = vec![targets.len()];
        for (pair, keys) in learnt.stages.windows(2).zip(left_sides) {
            targets.extend(self.each_alone(&keys));
            ends.extend((!pair[0].shares_layer_with(&pair[1], attempt.identities)).then_some(targets.len()));
        }
        targets.extend(last);
        ends.push(targets.len());
        let Learnt { preferred, stages, integrals, .. } = learnt;
        let all = Learnt {
            targets: &targets,
            preferred: preferred.clone(),
            stages: stages.clone(),
            stages_of_preferred: Vec::new(),
            integrals: integrals.clone(),
        };
        Ok(Table { layer_ends: ends, ..self.solved(attempt, &all, &recording, attempt.values)? })
    }
}
