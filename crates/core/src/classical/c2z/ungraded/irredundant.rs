//! The exact test behind the marks: which vectors lie in the module of the others.

use std::sync::Arc;

use c2z_algebra::control::Control;
use c2z_algebra::order::{GrevLex, TermOverPosition};
use c2z_algebra::sorting::sorted_positions;
use c2z_algebra::{Algebra, TermOrder};

use crate::classical::setup::WideDegree;
use crate::classical::span::Span;
use crate::tuning::MARK_LOOKAHEAD;
use crate::{Field, Result, Vector};

/// The positions, in order, of an irredundant subset that generates as much as all `vectors`. Those of high degree
/// go first, and among those the long ones. No generating set has fewer than `least` vectors.
pub(super) fn irredundant<F: Field>(
    algebra: &Algebra<F>,
    vectors: &[&Vector<F>],
    least: usize,
    control: &Control,
) -> Result<Vec<usize>> {
    // Membership does not depend on the order, and this one has the smallest bases.
    let grevlex = algebra.with_order(TermOrder {
        monomials: Arc::new(GrevLex),
        module: Arc::new(TermOverPosition::default()),
    });
    let vectors: Vec<_> = vectors.iter().map(|vector| grevlex.vector(vector.terms.clone())).collect();
    let sizes: Vec<_> = vectors.iter().map(|vector| (vector.degree(), vector.terms.len())).collect();
    let ascending = sorted_positions(vectors.len(), &|a, b| sizes[a].cmp(&sizes[b]));

    let left = drop_readily_generated(Span::new(&grevlex, control), &vectors, &ascending)?;
    let mut tests = Tests { vectors: &vectors, droppable: left.len().saturating_sub(least) };
    let mut kept = tests.keep_needed(Span::new(&grevlex, control), &left)?;
    kept.sort_unstable();
    Ok(kept)
}

/// A cheap first pass: it drops what the vectors before it generate with pairs of little more than its degree.
fn drop_readily_generated<F: Field>(
    mut span: Span<'_, F>,
    vectors: &[Vector<F>],
    ascending: &[usize],
) -> Result<Vec<usize>> {
    let mut left = Vec::new();
    for &position in ascending {
        let vector = &vectors[position];
        if !span.contains(vector, WideDegree::from(vector.degree().unwrap_or(0) + MARK_LOOKAHEAD))? {
            span.add(vector)?;
            left.push(position);
        }
    }
    Ok(left)
}

struct Tests<'a, F: Field> {
    vectors: &'a [Vector<F>],
    /// How many more can go at most.
    droppable: usize,
}

impl<F: Field> Tests<'_, F> {
    /// Tests the vectors at `positions` from the last to the first, each against all others that are left.
    /// `others` holds those outside `positions`. Halving lets the tests of one half share the work on the other.
    fn keep_needed(&mut self, mut others: Span<'_, F>, positions: &[usize]) -> Result<Vec<usize>> {
        if self.droppable == 0 {
            return Ok(positions.to_vec());
        }
        if let [position] = *positions {
            let is_redundant = others.contains(&self.vectors[position], WideDegree::MAX)?;
            self.droppable -= usize::from(is_redundant);
            return Ok(if is_redundant { Vec::new() } else { vec![position] });
        }
        let (early, late) = positions.split_at(positions.len() / 2);
        let late = self.keep_needed(self.extended(others.clone(), early)?, late)?;
        let early = self.keep_needed(self.extended(others, &late)?, early)?;
        Ok([early, late].concat())
    }

    fn extended<'s>(&self, mut span: Span<'s, F>, positions: &[usize]) -> Result<Span<'s, F>> {
        positions.iter().try_for_each(|&position| span.add(&self.vectors[position]))?;
        Ok(span)
    }
}
