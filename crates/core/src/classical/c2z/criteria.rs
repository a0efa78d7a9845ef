//! The criteria that forbid a pair or end a run. Each counts the pairs that it skips.

use super::barriers::Source;
use super::list::List;
use crate::classical::pairs::Pair;
use crate::codimension::supports_reach_codimension;
use crate::{Field, Vector};

impl<F: Field> List<'_, F> {
    /// Whether a barrier or a face of the cell complex forbids the pair.
    pub fn skips(&mut self, pair: &Pair) -> bool {
        let (criteria, leads) = (self.setup.options.criteria, &self.basis.leads);
        let barrier = self.barriers.blocking(pair.old, &leads.multiplier(pair, pair.old));
        if let Some((barrier, source)) = barrier.filter(|_| criteria.barriers) {
            self.narrator.say(|n| format!("  {pair} is blocked by the {}", n.barrier(pair.old, barrier)));
            *match source {
                Source::Pair => &mut self.statistics.skipped_by_barrier,
                Source::RankTwo => &mut self.statistics.skipped_by_common_factor,
                Source::Rewriting => &mut self.statistics.skipped_by_rewriting,
            } += 1;
        } else if let Some(third) = criteria.cell_complex.then(|| leads.face(pair)).flatten() {
            self.skip_for_face(pair, third);
        } else {
            return false;
        }
        true
    }

    pub fn skip_for_face(&mut self, pair: &Pair, third: usize) {
        self.narrator.say(|n| {
            let label = n.monomial(&pair.lcm.monomial);
            format!("  {pair} is reducible: its face with f{} has the same label {label}", third + 1)
        });
        self.statistics.skipped_by_cell_complex += 1;
    }

    /// If the pair is of polynomials whose leading monomials are coprime, their principal syzygy blocks it. That
    /// needs no row, since the principal syzygies of the generators generate it.
    pub fn block_if_coprime(&mut self, pair: &Pair) {
        let multiplier = self.basis.leads.multiplier(pair, pair.old);
        let is_coprime = self.setup.is_ideal && multiplier == self.basis.leads[pair.new].monomial;
        if is_coprime && self.barriers.blocking(pair.old, &multiplier).is_none() {
            self.narrator.say(|n| {
                let barrier = n.barrier(pair.old, &multiplier);
                format!(
                    "  the principal syzygy of f{} and f{} gives the {barrier}",
                    pair.old + 1,
                    pair.new + 1
                )
            });
            self.barriers.add(pair.old, multiplier, Source::RankTwo);
        }
    }

    /// Whether the leading terms show that the principal syzygies generate all.
    pub fn is_regular_sequence(&self) -> bool {
        let (count, variables) = (self.given.len(), self.setup.algebra.variables.len());
        let applies = self.setup.options.criteria.regular_sequence
            && self.setup.is_ideal
            && self.setup.aim.wants_syzygies();
        let support =
            |element: &Vector<F>| element.terms[0].monomial.powers().map(|(variable, _)| variable).collect();
        applies
            && (2..=variables).contains(&count)
            && supports_reach_codimension(variables, self.basis.elements.iter().map(support).collect(), count)
    }

    /// Counts the pairs that a regular sequence spares: those `waiting`, and those of the elements from `unpaired` on.
    pub fn skip_the_rest(&mut self, waiting: usize, unpaired: usize) {
        let unmade: usize = (unpaired..self.len()).sum();
        self.statistics.pairs += unmade as u64;
        self.statistics.skipped_by_regular_sequence = (waiting + unmade) as u64;
    }
}
