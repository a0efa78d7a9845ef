//! Simpler generators of the same module, and the way back from their syzygies to those of the given ones.

use crate::matrix::effort::Effort;
use crate::matrix::interreduce::best_changes;
use crate::{Field, Monomial, Options, Result, Vector};
use c2z_algebra::control::Listener;
use c2z_algebra::{Algebra, Component};
use c2z_engine::{Context, Output, Poly};

/// The given generators after an invertible change.
pub(crate) struct Simplified<F: Field> {
    /// Those that did not become zero.
    pub generators: Vec<Vector<F>>,
    /// Each of them in terms of the given ones.
    columns: Vec<Vector<F>>,
    /// The combinations that became zero.
    vanished: Vec<Vector<F>>,
}

impl<F: Field> Simplified<F> {
    /// `None` if no change is seen to help. The changes are carried out exactly, and are invertible whatever
    /// their factors, so an unlucky image can do no harm.
    pub fn find(algebra: &Algebra<F>, given: &[Vector<F>], options: &Options) -> Result<Option<Self>> {
        let effort = Effort::new(options);
        let mut executor = options.executor(algebra, given);
        (executor.homogenizes, executor.normalizes) = (true, false);
        if executor.cost_of_inputs() > effort.units {
            return Ok(None);
        }
        let program = |cx: Context<'_>, generators: &[Poly]| {
            let changes = best_changes(cx, generators, effort)?;
            Ok(changes.into_iter().map(|change| (change.factors, change.target)).unzip())
        };
        let Output { vectors: factors, facts: targets, .. }: Output<F, Vec<usize>> =
            executor.solve(&program, &|_| Ok(true))?;
        if targets.is_empty() {
            return Ok(None);
        }
        if let Some(Listener(explain)) = &options.explain {
            explain(
                "The generators are first reduced by each other. At the end the syzygies are carried back.",
            );
        }
        let mut generators = given.to_vec();
        let mut columns: Vec<_> = (0..given.len()).map(|index| algebra.unit(Component::new(index))).collect();
        let minus = algebra.field.integer(-1);
        for (factors, target) in factors.iter().zip(targets) {
            for vectors in [&mut generators, &mut columns] {
                let taken = algebra.combine(factors, vectors)?;
                let own = std::mem::replace(&mut vectors[target], algebra.zero());
                vectors[target] = algebra.add_multiple(own, &minus, &Monomial::one(), &taken)?;
            }
        }
        let (vanished, left): (Vec<_>, Vec<_>) =
            generators.into_iter().zip(columns).partition(|(generator, _)| generator.is_zero());
        let (generators, columns) = left.into_iter().unzip();
        Ok(Some(Self {
            generators,
            columns,
            vanished: vanished.into_iter().map(|(_, column)| column).collect(),
        }))
    }

    /// The highest degree that `syzygies` have once they are restored.
    pub fn restored_degree(&self, algebra: &Algebra<F>, syzygies: &[Vector<F>]) -> Result<u64> {
        Ok(self.restore(algebra, syzygies)?.iter().filter_map(Vector::degree).max().unwrap_or(0))
    }

    /// Turns syzygies of the simpler generators into those of the given ones. Each vanished generator adds one.
    pub fn restore(&self, algebra: &Algebra<F>, syzygies: &[Vector<F>]) -> Result<Vec<Vector<F>>> {
        let carried = syzygies.iter().map(|vector| algebra.combine(vector, &self.columns));
        self.vanished
            .iter()
            .cloned()
            .map(Ok)
            .chain(carried)
            .map(|vector| Ok(algebra.normalize(vector?)))
            .collect()
    }
}
