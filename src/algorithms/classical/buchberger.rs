//! Buchberger's algorithm with Schreyer's lifting.

use super::basis::{Basis, Tracked};
use super::pairs::Pairs;
use crate::algebra::Algebra;
use crate::{Field, Options, RawSyzygies, Result, Statistics, Vector};

pub(super) fn run<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<RawSyzygies<F>> {
    let (mut basis, mut pairs) = (Basis::new(algebra, &options.control), Pairs::default());
    let (mut vectors, mut statistics) = (Vec::new(), Statistics::default());
    let mut inputs = 0..generators.len();
    for done in 0.. {
        options.control.report("pairs", done, None)?;
        let (vector, sugar) = if let Some(index) = inputs.next() {
            (Tracked::generator(algebra, generators, index), 0)
        } else if let Some(pair) = pairs.pop(&algebra.order) {
            (basis.s_vector(&pair)?, pair.sugar)
        } else {
            break;
        };
        let reduced = basis.reduce(vector)?;
        if let Some(degree) = reduced.value.degree() {
            pairs.add(basis.push(reduced), sugar.max(degree));
        } else {
            statistics.reductions_to_zero += 1;
            if !reduced.cofactors.is_zero() {
                vectors.push(algebra.normalize(reduced.cofactors));
            }
        }
    }
    (statistics.pairs, statistics.skipped_by_cell_complex) = (pairs.made, pairs.skipped);
    statistics.syzygies_before_pruning = vectors.len() as u64;
    statistics.syzygies_after_pruning = vectors.len() as u64;
    Ok(RawSyzygies { vectors, basis: Some(basis.into_values()), truncated: false, statistics })
}
