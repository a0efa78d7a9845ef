//! Finds the syzygies of simpler generators, and carries them back to the given ones.

use super::generate::Found;
use super::matrix::interreduce::best_changes;
use super::matrix::moves::Effort;
use crate::algebra::{Algebra, Component};
use crate::control::Listener;
use crate::engine::{Context, Job, Poly, Solved};
use crate::{Field, Monomial, Options, Result, Vector};

/// The given generators after an invertible change.
pub(super) struct Simplified<F: Field> {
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
        let effort = Effort::new(options.fewest);
        let mut job = Job::new(algebra, given, options);
        (job.homogenizes, job.normalizes) = (true, false);
        if job.cost_of_inputs() > effort.units {
            return Ok(None);
        }
        let program = |cx: Context<'_>, generators: &[Poly]| {
            let changes = best_changes(cx, generators, effort)?;
            Ok(changes.into_iter().map(|change| (change.factors, change.target)).unzip())
        };
        let Solved { vectors: factors, notes: targets, .. }: Solved<F, Vec<usize>> =
            job.solve(&program, &|_| Ok(true))?;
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

    /// Turns syzygies of the simpler generators into those of the given ones. Each vanished generator adds a
    /// free summand, and every lower bound is a count at one point, so the bound grows with the set.
    pub fn restore(self, algebra: &Algebra<F>, found: &mut Found<F>) -> Result<()> {
        let carried = found.vectors.iter().map(|vector| algebra.combine(vector, &self.columns));
        let carried = carried.collect::<Result<Vec<_>>>()?;
        found.lower_bound += self.vanished.len();
        found.statistics.syzygies_before_pruning += self.vanished.len() as u64;
        found.vectors =
            self.vanished.into_iter().chain(carried).map(|vector| algebra.normalize(vector)).collect();
        Ok(())
    }
}
