//! Buchberger's algorithm with Schreyer's lifting: whatever reduces to zero is a syzygy. It is the yardstick
//! for the others, so it stays plain, with the chain criterion alone.

use super::basis::TrackedBasis;
use super::pairs::Queue;
use super::reducers::Depth;
use super::setup::Setup;
use crate::{Field, RawSyzygies, Result, Statistics};

pub(super) fn run<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    let (mut basis, mut queue) = (TrackedBasis::new(setup), Queue::new(&setup.algebra.order));
    let (mut syzygies, mut statistics) = (Vec::new(), Statistics::default());
    let mut generators = setup.ascending().into_iter();
    loop {
        setup.options.control.report(
            "pairs",
            statistics.pairs - queue.len() as u64,
            Some(statistics.pairs),
        )?;
        let generator = generators.next();
        let (start, sugar) = if let Some(index) = generator {
            (setup.generators[index].clone().into(), 0)
        } else if let Some((sugar, pair)) = queue.pop(setup.limit()) {
            if basis.leads.face(&pair).is_some() {
                statistics.skipped_by_cell_complex += 1;
                continue;
            }
            (basis.s_vector(&pair)?, sugar)
        } else {
            return Ok(setup.outcome(syzygies, queue.is_empty().then(|| basis.into_elements()), statistics));
        };
        let reduction = basis.reduce(start, Depth::AllTerms)?;
        if reduction.value.is_zero() {
            statistics.reductions_to_zero += 1;
            syzygies.push(basis.lift(generator, reduction.steps)?);
            continue;
        }
        let new = basis.push(generator, reduction, sugar);
        for pair in basis.leads.pairs(new) {
            statistics.pairs += 1;
            queue.push(basis.sugar(&pair), Some(pair.lcm.clone()), pair);
        }
    }
}
